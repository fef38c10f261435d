"""`design` and `sweep` in all of a study's conditions, against `code-check`, `run` and closed forms."""

import pytest
from scipy import optimize, stats

import bedfast
from tests.studies.bed.studies import gas_line

CONCRETE = "pipe.layers.concrete.thickness"
NORMAL = {"distribution": "normal", "mean": 0, "std": 1}
REACH = stats.norm.isf(1e-2)


def formula(margin="t - need - x", **conditions):
    study = {
        "variables": {"t": 5, "need": 0, "x": NORMAL},
        "checks": {"own": {"margin": margin, "target": 1e-2}},
    }
    return study | (
        {"conditions": {name: {"set": own} for name, own in conditions.items()}} if conditions else {}
    )


def designed(study, vary="t", between=(0, 10), **options):
    return bedfast.design(study, vary, between, **{"cov": 0.1, "jobs": 1, **options})


def flooded_first(**operation):
    """The flooded pipe sinks in, and the lighter one in operation keeps that depth."""
    study = gas_line()
    study["seabed"]["load_reductions"] = ["penetration"]
    flooded = {"exposure": "1 month", "set": {"pipe.contents_density": 1025}}
    return {**study, "conditions": {"flooded": flooded, "operation": {"set": operation}}}


def code_needs(study, path=CONCRETE, between=(0.03, 0.3), **options):
    def excess(value):
        return bedfast.code_check(study, overrides={path: value}, **options).to_dict()["utilisation"] - 1

    return optimize.brentq(excess, *between, rtol=1e-5)


def test_the_gas_line_s_coating_passes_the_code_and_a_little_less_does_not():
    study = bedfast.load(bedfast.example("gas-export").path, {"checks.spectral": None})
    design = bedfast.design(study, jobs=1).to_dict()
    limited = [each for each in design["sections"] if each["crossings"]]
    assert 1 < len(design["zones"]) <= 3
    for section in (limited[0], limited[-1]):
        assert 0 <= section["value"] - section["required"] < 0.005
        for change, failing in ((5e-5, []), (-5e-5, [section["governing"]["condition"]])):
            rows = bedfast.code_check(study, overrides={CONCRETE: section["required"] + change}).to_dict()[
                "rows"
            ]
            own = (each for each in rows if each["kp"] == section["kp"])
            assert [each["condition"] for each in own if each["verdict"] == "fails"] == failing


def test_one_condition_gives_the_plain_study_s_answer():
    plain, only = (designed(study).to_dict() for study in (formula(), formula(only={})))
    assert only["governing"] == {"condition": "only", **plain["governing"]}
    assert all(only[key] == plain[key] for key in ("value", "required", "interval", "checks", "points"))
    plain, only = (
        bedfast.sweep(study, "t", (1, 3), points=3, jobs=1).to_dict()
        for study in (formula(), formula(only={}))
    )
    assert only["points"] == only["conditions"]["only"]["points"] == plain["points"]


def test_the_most_demanding_condition_governs_wherever_it_comes():
    study = formula(laid={"need": 1}, tested={"need": 3}, used={"need": 2})
    design = designed(study, step=0.25)
    assert design.governing == {"condition": "tested", "check": "own", "criterion": "target"}
    assert design.required == pytest.approx(3 + REACH, abs=0.03)
    assert design.to_dict()["by_condition"] == {"laid": 3.5, "tested": 5.5, "used": 4.5}
    assert designed(study, step=0.25, condition="used").value == 4.5
    for value, verdict in ((design.value, "meets"), (design.value - 0.25, "fails")):
        assert bedfast.run(study, overrides={"t": value}, cov=0.02, jobs=1).to_dict()["verdict"] == verdict
    assert {"design-laid-checks.csv", "design-tested-checks.csv"} <= set(design.files())


def test_conditions_that_pull_opposite_ways_leave_a_window():
    study = formula(light={}, heavy={"checks.own.margin": "8 - t - x"})
    lower, upper = designed(study).crossings
    assert (lower.required, upper.required) == pytest.approx((REACH, 8 - REACH), abs=0.03)


def test_each_section_names_its_own_condition(tmp_path):
    (tmp_path / "route.csv").write_text("kp,depth,a,b\n0,30,3,1\n1,30,1,2\n2,30,1,4\n", encoding="utf-8")
    study = formula(laid={"need": {"expression": "a"}}, used={"need": {"expression": "b"}})
    study["variables"] |= {"a": 0, "b": 0}
    design = designed({**study, "route": {"file": str(tmp_path / "route.csv")}}, step=0.5).to_dict()
    answers = [(each["value"], each["governing"]["condition"]) for each in design["sections"]]
    assert answers == [(5.5, "laid"), (4.5, "used"), (6.5, "used")]
    pfs = [each["checks"]["own"]["pf"] for each in design["conditions"]["laid"]["sections"]]
    assert pfs == pytest.approx(stats.norm.sf([2.5, 3.5, 5.5]), rel=0.4)


def test_a_section_is_designed_for_the_conditions_in_which_it_is_exposed(tmp_path):
    (tmp_path / "route.csv").write_text("kp,depth\n0,70\n1,50\n", encoding="utf-8")
    study = {**flooded_first(**{"pipe.buried": True}), "route": {"file": str(tmp_path / "route.csv")}}
    study["conditions"]["flooded"]["set"] = {"pipe.contents_density": 0}
    design = designed(study, CONCRETE, (0.03, 0.3))
    assert design.governing.governing["condition"] == "flooded" and design.statuses == [None, None]
    assert design.value == pytest.approx(code_needs(study), rel=1e-3)


def test_the_penetration_that_carries_over_follows_the_value():
    design = designed(flooded_first(), CONCRETE, (0.03, 0.3))
    assert design.value == pytest.approx(code_needs(flooded_first()), rel=1e-3)
    assert design.value == designed(flooded_first(), CONCRETE, (0.03, 0.3), condition="operation").value
    alone = {key: each for key, each in flooded_first().items() if key != "conditions"}
    assert design.value < 0.99 * code_needs(alone)


def test_a_condition_that_sets_the_input_keeps_its_value_and_what_carries_over():
    study, contents = flooded_first(**{"pipe.contents_density": 100, CONCRETE: 0.1}), "pipe.contents_density"
    study["conditions"]["flooded"]["set"] = {CONCRETE: 0.1}
    held = bedfast.code_check(study, overrides={contents: 3000}).to_dict()["utilisation"]
    study["checks"]["f109"] = {"safety_factor": 1.4 / held}
    design = designed(study, contents, (100, 6000))
    assert design.governing["condition"] == "operation"
    assert design.value == pytest.approx(code_needs(study, contents, (100, 6000)), rel=2e-3)
    assert any("is not varied in operation" in text for text in design.warnings)


def test_a_sweep_has_a_line_for_each_condition():
    sweep = bedfast.sweep(formula(laid={"need": 1}, used={}), "t", (2, 3), points=2, jobs=1)
    assert sweep.governing == "laid" and list(sweep.drawn.lines) == ["own in laid", "own in used"]
    assert list(sweep.to_frame()["pf"]) == pytest.approx(stats.norm.sf([1, 2, 2, 3]), rel=0.2)
