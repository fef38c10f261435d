"""The load cases, the code check in a review, and the methods side by side."""

import math

import pytest
from scipy import stats

import bedfast
from bedfast.reliability.running import Runner
from bedfast.studies.analysis.code.code_check import check_sections, code_checks, code_warnings, governing
from bedfast.studies.analysis.methods.comparison import compare_methods
from bedfast.studies.loading.route import read_route
from bedfast.studies.study.scenario import Scenario
from tests.sampling import SIGMAS, Z_95, cov_of, near

from .studies import CURRENT, HEIGHT, PERIOD, sandy_seabed, sheet, worked_case

CONCRETE = "pipe.layers.concrete.thickness"


def gumbel(mode, scale, years):
    return stats.gumbel_r(mode, scale).isf(1 / years)


def fixed_at(wave_years, current_years):
    return {HEIGHT: gumbel(1.3, 0.15, wave_years), CURRENT: gumbel(0.1, 0.02, current_years)}


def cases(overrides):
    made = code_checks(Scenario(bedfast.load(sandy_seabed(), overrides)))
    return [each.inputs for each in made]


def assert_designed_for(target, row, name, overrides):
    """A row's pf is only good to 10%, so a sharper estimate judges its coating, which `overrides` give.

    Near the answer, a design at a cov of 0.1 samples to a fifth of that. It gives the safe end of its 95%
    interval, so the true pf lies between 11% below the target and 4% above it.
    """
    design, referee = 0.1 / 5, 0.01
    study = bedfast.load(sandy_seabed(name), overrides)
    pf = bedfast.run(study, cov=referee, seed=99, jobs=1).checks[name].pf
    assert math.log(pf / target) == pytest.approx(-Z_95 * design, abs=SIGMAS * math.hypot(design, referee))
    assert row["checks"][name]["pf"] == near(pf, cov_of(row["checks"][name]), referee)


def compared(study, overrides=None, design=None):
    """This part of a review alone."""
    section = Scenario(bedfast.load(study, {"analysis.cov": 0.1, **(overrides or {})}))
    return compare_methods(section, Runner(1), {}, design).to_dict()


def test_a_correlated_period_follows_the_waves():
    normal = {"distribution": "normal", "yearly": True}
    first, _ = cases(
        {
            HEIGHT: {**normal, "mean": 2, "std": 0.2},
            PERIOD: {**normal, "mean": 10, "std": 1},
            "correlations": [{"between": [HEIGHT, PERIOD], "value": 0.6}],
        }
    )
    assert first[PERIOD] == pytest.approx(10 + 0.6 * stats.norm.isf(0.01), rel=1e-4)


def test_return_values_are_found_through_formulas_and_for_a_current_that_runs_backward():
    tide = {"distribution": "normal", "mean": -0.3, "std": 0.03, "yearly": True}
    first, second = cases(
        {
            "variables": {"tide": tide, "surge": {**tide, "std": 0.04}, "calm": tide},
            CURRENT: {"expression": "tide + surge"},
            HEIGHT: {"expression": "-5 * calm"},
        }
    )
    assert first[HEIGHT] == pytest.approx(1.5 + 0.15 * stats.norm.isf(0.01))
    assert second[CURRENT] == pytest.approx(-0.6 - 0.05 * stats.norm.isf(0.01), abs=0.0015)


def test_a_code_check_of_one_given_storm_fails_the_review_and_gains_no_other_check():
    result = bedfast.review(worked_case(), jobs=1)
    found = result.to_dict()["results"]["seabed"]
    (made,) = found["code_checks"]
    assert (made["utilisation"], made["verdict"]) == (pytest.approx(1.473, rel=1e-3), "fails")
    assert result.verdict == "fails"
    assert all(words in " ".join(result.warnings) for words in ("fails the code check", "no return values"))
    assert found["methods"][0]["checks"] == {} and "Add [checks.spectral]" in result.html


@pytest.fixture(scope="module")
def reviewed():
    brief = {
        "design": {"vary": CONCRETE, "between": [0, 0.15]},
        "sweep": {"vary": CURRENT, "between": [0, 1], "points": 2},
    }
    return bedfast.review(
        sandy_seabed(), overrides={"checks.breakout.target": 0.01, **brief}, cov=0.1, jobs=1
    )


def test_the_code_check_is_made_at_both_load_cases_and_shown_beside_pf(reviewed):
    results = reviewed.to_dict()["results"]
    made = results["seabed"]["code_checks"]
    assert [(each["wave_years"], each["current_years"]) for each in made] == [(100, 10), (10, 100)]
    for each in made:
        expected = sheet(sandy_seabed("f109"), fixed_at(each["wave_years"], each["current_years"]))
        assert each["utilisation"] == pytest.approx(expected.utilisation)
        assert each["details"] == pytest.approx(expected.details)
    for name, check in results["seabed"]["methods"][0]["checks"].items():
        assert check["pf"] == results["run"]["checks"][name]["pf"]
    for words in (
        "does not show compliance",
        "meets the code",
        "Wright (1976)",
        "Valent (1979)",
        "our assumption",
    ):
        assert words in reviewed.html


def test_each_method_is_just_met_by_the_coating_that_it_asks_for(reviewed):
    rows = {row["method"]: row for row in reviewed.to_dict()["results"]["seabed"]["methods"]}
    storm = fixed_at(100, 10)
    code = rows["f109: DNV-RP-F109"]
    met = sheet(sandy_seabed("f109"), {**storm, CONCRETE: code["thickness"]})
    assert (met.utilisation, met.details["submerged_weight"]) == pytest.approx((1, code["submerged_weight"]))
    gao = sheet(sandy_seabed("breakout"), storm).details["design_coating"]
    assert rows["breakout: Gao, coating × 1.1"]["thickness"] == pytest.approx(gao)
    assert (
        rows["sliding: Morison, no factor"]["thickness"] == rows["sliding: its target pf"]["thickness"] == 0
    )
    for name, target in (("breakout", 1e-2), ("spectral", 1e-3)):
        row = rows[f"{name}: its target pf"]
        assert_designed_for(target, row, name, {CONCRETE: row["thickness"]})
    crude = bedfast.run(
        sandy_seabed("spectral"), overrides={CONCRETE: code["thickness"]}, method="mc", jobs=1
    )
    assert code["checks"]["spectral"]["pf"] == pytest.approx(
        crude.checks["spectral"].pf, rel=3.5 * math.hypot(0.1, 0.05)
    )


def test_the_flotation_rule_sets_the_coating_in_a_calm_sea():
    calm = {HEIGHT: 0.1, "current.speed": 0.01, "pipe.contents_density": 0}
    row = compared(sandy_seabed("f109"), calm)["methods"][1]
    found = sheet(sandy_seabed("f109"), {**calm, CONCRETE: row["thickness"]})
    assert found.details["flotation_utilisation"] == pytest.approx(1)


def test_the_reviews_own_design_is_used_where_it_holds_the_answer():
    study = bedfast.load(sandy_seabed("breakout"), {"checks.breakout.target": 0.01})
    design = bedfast.design(study, vary=CONCRETE, between=(0, 0.1), cov=0.2, jobs=1)
    assert compared(study, design=design)["methods"][-1]["thickness"] == design.value


def test_a_random_coating_keeps_its_scatter_and_one_too_light_is_never_enough():
    scattered = {CONCRETE: {"distribution": "lognormal", "mean": 0.045, "cov": 0.05}}
    row = compared(sandy_seabed("breakout"), scattered)["methods"][-1]
    assert_designed_for(1e-3, row, "breakout", {CONCRETE: scattered[CONCRETE] | {"mean": row["thickness"]}})
    light = compared(sandy_seabed("breakout"), {"pipe.layers.concrete.density": 900})
    assert [row["thickness"] for row in light["methods"]] == [0.045, None, None]


def test_a_route_is_checked_where_the_load_cases_are_worst(tmp_path):
    route = tmp_path / "route.csv"
    route.write_text(f"kp,depth,{HEIGHT}.scale\n0,28,0.05\n1,30,0.5\n2,40,0.15\n")
    study = {**sandy_seabed("f109", "spectral"), "route": {"file": str(route)}}
    sections = read_route(bedfast.load(study, {"analysis.cov": 0.1})).sections
    made = check_sections(sections)
    found = compare_methods(governing(made)[0].scenario, Runner(1), {}, None).to_dict()
    storm = {HEIGHT: gumbel(1.3, 0.5, 100), CURRENT: gumbel(0.1, 0.02, 10)}
    assert found["code_checks"][0]["utilisation"] == pytest.approx(
        sheet(sandy_seabed("f109"), storm).utilisation
    )
    assert "fails the code check at KP 1" in next(code_warnings(made))
    row = found["methods"][-1]
    assert_designed_for(1e-3, row, "spectral", {CONCRETE: row["thickness"], f"{HEIGHT}.scale": 0.5})
