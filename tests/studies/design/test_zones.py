"""Zones against every way of cutting the route, and the whole route's target against a closed form."""

from itertools import combinations, pairwise, product

import numpy as np
import pytest
from scipy import optimize, stats

import bedfast
from bedfast.studies.analysis.design.zones import cheapest_choices
from bedfast.studies.errors import InputError
from tests.studies.bed.studies import gas_line
from tests.support import cli

CONCRETE = "pipe.layers.concrete.thickness"
NEEDS = "needs burial or restraints"
NORMAL = {"distribution": "normal", "mean": 0, "std": 1}


@pytest.fixture
def routed(tmp_path):
    def route(text, study, **more):
        (tmp_path / "route.csv").write_text(text, encoding="utf-8")
        return {**study, "route": {"file": str(tmp_path / "route.csv"), **more}}

    return route


def formula(margin="t - need - x / 100", **variables):
    inputs = {"t": 1, "need": 0, "x": NORMAL, **variables}
    return {"variables": inputs, "checks": {"own": {"margin": margin, "target": 1e-2}}}


def needing(*needs):
    return "kp,depth,need\n" + "".join(f"{kp},30,{need}\n" for kp, need in enumerate(needs))


def designed(study, between=(0, 10), **options):
    return bedfast.design(study, "t", between, **{"cov": 0.2, "jobs": 1, **options})


def spans(design):
    return [(each["from_kp"], each["to_kp"], each["value"]) for each in design.to_dict()["zones"]]


@pytest.mark.parametrize("seed", range(60))
def test_the_choices_are_the_cheapest_of_all(seed):
    rng = np.random.default_rng(seed)
    costs = np.where(rng.random((6, 3)) < 0.25, np.inf, rng.integers(1, 9, (6, 3)))
    most, breaks = int(rng.integers(1, 5)), [3] * (seed % 3 == 0)

    def total(choices):
        runs = len({0, *breaks, *(np.flatnonzero(np.diff(choices)) + 1)})
        return costs[range(6), choices].sum() if runs <= most else np.inf

    least, chosen = min(map(total, product(range(3), repeat=6))), cheapest_choices(costs, most, breaks)
    assert (np.inf if chosen is None else total(chosen)) == least
    assert (chosen is None) == np.isinf(least)


@pytest.mark.parametrize("most", [1, 2, 3])
def test_no_other_cut_of_a_route_takes_less_concrete(routed, most):
    kps, depths = [0, 1, 4, 4.5, 9, 10, 16], [100, 72, 85, 66, 90, 75, 110]
    text = "kp,depth\n" + "".join(f"{kp},{depth}\n" for kp, depth in zip(kps, depths, strict=True))
    study = routed(text, gas_line())
    design = bedfast.design(study, CONCRETE, (0.03, 0.3), step=0.001, zones=most, cov=0.5, jobs=1).to_dict()
    own = [each["value"] for each in design["sections"]]
    edges = [0, *(sum(pair) / 2 for pair in pairwise(kps)), 16]
    pipe = bedfast.evaluate(gas_line(), overrides={CONCRETE: 0.0}).to_dict()["inputs"]
    under = pipe["pipe.inner_diameter"] + 2 * sum(v for k, v in pipe.items() if k.endswith(".thickness"))

    def volume(first, last):
        thickness = max(own[first:last])
        return 1000 * (edges[last] - edges[first]) * np.pi * thickness * (under + thickness)

    cuts = combinations(range(1, len(kps)), most - 1)
    least = min(sum(volume(*pair) for pair in pairwise((0, *cut, len(kps)))) for cut in cuts)
    assert sum(each["volume"] for each in design["zones"]) == pytest.approx(least)
    assert len(design["zones"]) == most
    for section in design["sections"]:
        (zone,) = (each for each in design["zones"] if each["from_kp"] <= section["kp"] <= each["to_kp"])
        assert section["value"] <= section["checked_at"] == zone["value"]
        assert {each["verdict"] for each in section["code_checks"]} == {"meets"}


def test_a_zone_keeps_within_each_section_s_window(routed):
    study = routed(needing(1, 2, 7), formula("minimum(t - need, need + 3 - t) - x / 100"))
    assert spans(designed(study, step=0.5, zones=2)) == [(0, 1.5, 2.5), (1.5, 2, 7.5)]
    single = designed(study, step=0.5, zones=1)
    assert not spans(single) and any("no 1 zones serve" in text for text in single.warnings)


def test_a_failure_that_the_search_stepped_over_is_met_in_the_zone(routed):
    study = formula("minimum(minimum(t - need, 0.5), 1e3 * (abs(t - hole) - 0.01)) - x / 100", hole=-5)
    design = designed(routed("kp,depth,need,hole\n0,30,1,6.5\n1,30,6.2,-5\n", study), step=0.5, zones=1)
    assert len(design.to_dict()["sections"][0]["crossings"]) == 1
    assert spans(design) == [(0, 1, 7)]
    assert set(design.verdicts()) == {"meets"}


def test_a_section_that_nothing_holds_gets_no_number_and_no_zone(routed):
    study = routed(needing(1, 2, 50, 2, 3), formula())
    design = designed(study, step=0.5, zones=2)
    fields = design.to_dict()
    assert spans(design) == [(0, 1.5, 2.5), (2.5, 4, 3.5)]
    section = fields["sections"][2]
    assert (section["status"], section["value"], section["checks"]["own"]["pf"]) == (NEEDS, None, None)
    assert fields["left_out"] == [{"from_kp": 2, "to_kp": 2, "status": NEEDS}]
    assert fields["checks"]["own"]["incomplete"] and fields["checks"]["own"]["pf"] < 1e-2
    assert "fails" in design.verdicts()

    single = designed(study, step=0.5, zones=1)
    assert single.to_dict()["zones"][0]["left_out"] == fields["left_out"]
    assert any("does not hold the pipe there" in text for text in single.warnings)


def test_buried_and_surf_sections_are_shown_as_such(routed):
    study = routed("kp,depth,buried\n0,100,\n1,20,yes\n2,80,\n3,5,\n", gas_line())
    design = bedfast.design(study, CONCRETE, (0.03, 0.3), step=0.005, zones=4, cov=0.5, jobs=1)
    sections = design.to_dict()["sections"]
    assert [each["status"] for each in sections] == [None, "buried", None, NEEDS]
    assert [each["value"] is None for each in sections] == [False, True, False, True]
    assert spans(design) == [(0, 0.5, sections[0]["value"]), (1.5, 2.5, sections[2]["value"])]
    assert "buried" in design.files()["design.csv"] and "fails" in design.verdicts()


@pytest.mark.parametrize("zones", [0, 1.5, True])
def test_zones_are_counted_in_whole_numbers(routed, zones):
    with pytest.raises(InputError, match=r"design\.zones: must be a whole number"):
        designed(routed(needing(1, 2), formula()), zones=zones)


def test_the_table_s_zones_are_for_its_own_input(routed):
    study = routed(needing(1, 2), formula("t + other - need - x / 100", other=0))
    study["design"] = {"vary": "t", "between": [0, 10], "zones": 1}
    assert len(spans(bedfast.design(study, cov=0.2, jobs=1))) == 1
    assert not spans(bedfast.design(study, "other", (0, 10), cov=0.2, jobs=1))


def independent(routed, *needs):
    """Sections a kilometre apart, in which x is drawn afresh every metre."""
    return routed(needing(*needs), formula("t - need - x"), correlation_lengths={"x": 1})


def any_fails(values, needs):
    return 1 - np.prod(stats.norm.cdf(np.subtract(values, needs)))


@pytest.mark.parametrize("zones", [None, 1])
def test_the_whole_route_just_meets_its_target(routed, zones):
    needs = (1, 1.2, 1.1, 1.3, 0.9)
    design = designed(independent(routed, *needs), whole_route=True, zones=zones, cov=0.05)
    fields = design.to_dict()
    assert 0.7e-2 < any_fails([each["checked_at"] for each in fields["sections"]], needs) < 1e-2
    assert fields["checks"]["own"]["verdict"] == "meets" and fields["target_shares"][0]["share"] < 0.5
    if zones:
        exact = optimize.brentq(lambda t: any_fails(t, needs) - 1e-2, 0, 10)
        assert exact < fields["zones"][0]["value"] < exact + 0.12


def test_section_by_section_it_does_not(routed):
    design = designed(independent(routed, 1, 1.2, 1.1))
    assert design.to_dict()["checks"]["own"]["verdict"] == "fails"
    assert "--whole-route" in design.warnings[-1]


def test_a_section_at_the_range_s_end_stays_in_the_whole_route(routed):
    needs, high = (0, 0, 0, 2), 2 + stats.norm.isf(6e-3)
    design = designed(independent(routed, *needs), (0, high), whole_route=True, cov=0.05)
    values = [each["value"] for each in design.to_dict()["sections"]]
    assert values[-1] == high and 6e-3 < any_fails(values, needs) < 1e-2
    assert set(design.verdicts()) == {"meets"}


def test_a_route_that_the_range_cannot_hold_says_so(routed):
    design = designed(independent(routed, 2, 2, 2), (0, 2 + stats.norm.isf(6e-3)), whole_route=True, cov=0.1)
    assert "fails" in design.verdicts() and "whole route" in design.warnings[-1]


def test_the_flags(tmp_path):
    (tmp_path / "route.csv").write_text(needing(1, 2, 5), encoding="utf-8")
    (tmp_path / "s.toml").write_text(
        '[route]\nfile = "route.csv"\n[variables]\nt = 1\nneed = 0\n'
        'x = { distribution = "normal", mean = 0, std = 0.01 }\n'
        '[checks.own]\nmargin = "t - need - x"\ntarget = 0.01\n',
        encoding="utf-8",
    )
    flags = ("--vary", "t", "--between", 0, 10, "--step", 1, "--zones", 2, "--whole-route", "--jobs", 1)
    fields = cli("design", tmp_path / "s.toml", *flags, "--out", tmp_path / "out", "--json").json
    assert fields["whole_route"] and [each["value"] for each in fields["zones"]] == [3, 6]
    assert len((tmp_path / "out" / "design-zones.csv").read_text(encoding="utf-8").splitlines()) == 3


def test_a_zone_may_need_nothing(tmp_path):
    (tmp_path / "route.csv").write_text("KP,depth\n0,30\n1,40\n", encoding="utf-8")
    study = {
        "variables": {"R": {"distribution": "normal", "mean": 2, "std": 1}, "extra": 0},
        "checks": {"own": {"margin": "R + extra", "target": 0.1}},
        "route": {"file": str(tmp_path / "route.csv")},
    }
    result = bedfast.design(study, "extra", (0, 1), zones=1, jobs=1)
    assert [zone.value for zone in result.zones] == [0]
