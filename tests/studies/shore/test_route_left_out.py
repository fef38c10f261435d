"""Sections that are buried, or on which the waves break."""

import math
import tomllib

import pytest
from scipy import optimize, stats

import bedfast
from bedfast.studies.analysis.screening import screened
from bedfast.studies.errors import InputError
from bedfast.studies.loading.route import read_route
from tests.support import cli

pytestmark = pytest.mark.filterwarnings("ignore::bedfast.BedfastWarning")

NEEDS = "needs burial or restraints"
CONCRETE = "pipe.layers.concrete.thickness"
HS_100 = stats.gumbel_r.isf(0.01, 3.0, 0.3)
LINE = """
[pipe]
inner_diameter = 0.36
contents_density = 950
layers = [
  { name = "steel", thickness = 0.02, density = 7850 },
  { name = "concrete", thickness = 0.06, density = 3040 },
]
[waves]
significant_height = { distribution = "gumbel", mode = 3.0, scale = 0.3, yearly = true }
peak_period = 9
largest_wave = 0
[seabed]
friction = 0.6
[checks.spectral]
target = 1e-2
model_factor = 1
"""


def line(**checks):
    study = tomllib.loads(LINE)
    return {**study, "checks": checks or study["checks"]}


def coded():
    return line(f109={"safety_factor": 1.4})


def statuses(result):
    return [section["status"] for section in result.to_dict()["sections"]]


def breaking(study):
    return [bool(section.left_out) for section in screened(read_route(bedfast.load(study))).sections]


def test_a_buried_section_has_no_number_and_changes_no_other(routed):
    plain = bedfast.run(routed("kp,depth\n0,30\n", line())).to_dict()["checks"]["spectral"]
    result = bedfast.run(routed("kp,depth,buried\n0,30,\n1,12,yes\n2,3,yes\n", line()))
    fields = result.to_dict()
    whole, buried = fields["checks"]["spectral"], fields["sections"][1]["checks"]["spectral"]
    assert 0 < whole["pf"] == plain["pf"]
    assert (whole["verdict"], whole["governing"]) == ("meets", [0])
    assert [buried[key] for key in ("pf", "interval", "verdict", "status")] == [None, None, None, "buried"]
    assert fields["left_out"] == [{"from_kp": 1, "to_kp": 2, "status": "buried"}]
    assert whole["limiting_depth"]["at_target"]["status"] == "no section fails"
    assert set(result.verdicts()) == {"meets"}
    assert result.to_frame()["pf"].isna().tolist() == [False, True, True]


def test_burial_is_read_as_people_write_it(routed):
    cells = ["Yes", "TRUE", "1", "x", "1.0", "no", "False", "0", ""]
    text = "kp,depth,Buried?\n" + "".join(f"{kp},40,{cell}\n" for kp, cell in enumerate(cells))
    assert statuses(bedfast.evaluate(routed(text, line()))) == ["buried"] * 5 + [None] * 4


@pytest.mark.parametrize("cell", ["partly", "1.5", "2", "#N/A"])
def test_unclear_burial_is_refused(routed, cell):
    with pytest.raises(InputError, match="line 3"):
        bedfast.evaluate(routed(f"kp,depth,buried\n0,40,no\n1,40,{cell}\n", line()))


def test_a_buried_section_keeps_its_formulas_and_needs_no_friction(routed):
    study = line(spectral={}, cover={"margin": "site.depth - 5"})
    del study["seabed"]
    text = "kp,depth,buried,seabed.friction\n0,40,no,0.6\n1,4,yes,\n"
    section = bedfast.run(routed(text, study)).to_dict()["sections"][1]
    assert (section["status"], section["checks"]["spectral"]["pf"]) == ("buried", None)
    assert section["checks"]["cover"]["pf"] == section["system"]["pf"] == 1


def test_waves_break_at_the_load_case_and_the_lowest_water(routed):
    limit = HS_100 / 0.42
    text = f"kp,depth\n0,60\n1,{1.01 * limit}\n2,{0.99 * limit}\n"
    assert breaking(routed(text, line())) == [False, False, True]
    study = routed(text, line())
    study["site"] = {"depth": {"expression": "site.chart_depth + tide"}}
    study["variables"] = {"tide": {"distribution": "uniform", "low": 0, "high": 4}}
    assert breaking(study) == [False, False, True]


def test_waves_break_after_shoaling(routed):
    def ratio(depth):
        kd = optimize.brentq(lambda x: x * math.tanh(x) - (2 * math.pi / 16) ** 2 * depth / 9.80665, 1e-3, 9)
        return HS_100 / math.sqrt(math.tanh(kd) * (1 + 2 * kd / math.sinh(2 * kd))) / depth - 0.42

    limit, study = optimize.brentq(ratio, 5, 30), line()
    study["waves"] |= {"deep_water": True, "peak_period": 16}
    assert limit > 1.05 * HS_100 / 0.42
    assert breaking(routed(f"kp,depth\n0,{1.01 * limit}\n1,{0.99 * limit}\n", study)) == [False, True]


def test_screening_twice_changes_nothing(routed):
    once = screened(read_route(bedfast.load(routed("kp,depth\n0,40\n1,5\n", line()))))
    twice = screened(once)
    assert (twice.sections, twice.warnings) == (once.sections, once.warnings)


def test_a_route_with_surf_never_meets(routed, tmp_path):
    result = bedfast.run(routed("kp,depth\n0,30\n1,8\n1.5,4\n", line()))
    whole = result.to_dict()["checks"]["spectral"]
    assert whole["interval"][1] < whole["target"]
    assert (whole["verdict"], whole["governing"]) == ("undecided", [0])
    assert statuses(result) == [None, NEEDS, NEEDS]
    assert any("waves break at KP 1 to 1.5" in text for text in result.warnings)
    # With no target either.
    file = tmp_path / "study.toml"
    file.write_text(LINE.replace("target = 1e-2", "") + '[route]\nfile = "route.csv"\n')
    assert (cli("run", file).status, cli("run", file, "--strict").status != 0) == (0, True)


def test_the_limiting_depth_is_no_less_than_where_the_waves_break(routed):
    study = line()
    study["seabed"]["friction"], study["pipe"]["contents_density"] = 1.0, 60_000
    limits = bedfast.run(routed("kp,depth\n0,30\n1,5\n", study)).to_dict()["checks"]["spectral"]
    depths = [limit["depth"] for limit in limits["limiting_depth"].values()]
    assert depths == pytest.approx([HS_100 / 0.42] * 2, rel=1e-3)


def test_a_code_checks_limiting_depth_is_that_of_its_load_cases(routed):
    sheet = bedfast.evaluate(routed("kp,depth\n0,60\n1,15\n2,5\n", coded())).to_dict()
    limit = sheet["checks"]["f109"]["limiting_depth"]["deterministic"]
    there = bedfast.evaluate({**coded(), "site": {"depth": limit["depth"]}}).to_dict()["checks"]["f109"]
    assert there["load_cases"]["utilisation"] == pytest.approx(1, abs=2e-3)
    assert (limit["basis"], sheet["kp"]) == ("load cases", 1)
    assert sheet["sections"][2]["checks"]["f109"]["load_cases"]["utilisation"] is None


@pytest.mark.parametrize(("text", "status"), [("0,40,yes\n1,30,yes\n", "buried"), ("0,4,\n1,3,x\n", NEEDS)])
def test_a_route_that_is_wholly_left_out(routed, text, status):
    study = routed(f"kp,depth,buried\n{text}", line(f109={"safety_factor": 1.4}, spectral={"target": 0.01}))
    study["analysis"] = {"design_life": 20}
    for command in (bedfast.run, bedfast.evaluate, bedfast.review):
        result = command(study)
        assert result.to_dict()["checks"]["spectral"]["status"] == status
        assert any(status in text for text in result.files().values())
    assert result.verdict == ("fails" if status == NEEDS else None)
    with pytest.raises(InputError, match="no check applies"):
        bedfast.design(study, vary=CONCRETE, between=(0.04, 0.2))


def test_one_place_can_be_buried():
    study = {**line(), "site": {"depth": 15}}
    study["pipe"]["buried"] = True
    for command in (bedfast.run, bedfast.evaluate, bedfast.review):
        assert command(study).to_dict()["checks"]["spectral"]["status"] == "buried"


def test_a_review_looks_past_the_sections_that_nothing_holds(routed):
    study = line(spectral={"target": 1e-2, "model_factor": 1})
    study["design"] = {"vary": CONCRETE, "between": [0.04, 0.1], "step": 0.01}
    result = bedfast.review(routed("kp,depth,buried\n0,40,\n1,28,\n2,11,\n3,6,\n4,2,x\n", study))
    assert result.headline.startswith("Needs burial or restraints at KP 2 to 3.")
    assert statuses(result.results["run"]) == [None, None, NEEDS, NEEDS, "buried"]
    assert result.results["evaluate"].to_dict()["kp"] == 1
    assert "Inputs by KP" in result.html


def test_an_input_that_only_other_sections_use_is_not_called_unused(routed):
    study = coded()
    study["seabed"]["unit_weight"] = 9500
    result = bedfast.evaluate(routed("kp,depth,seabed.passive_resistance\n0,60,sand\n1,15,\n", study))
    assert not [text for text in result.warnings if "seabed.unit_weight" in text]


def test_an_angle_between_bearings_is_shown_within_a_turn(routed):
    study = line()
    study["waves"]["from_bearing"] = 315
    assert bedfast.evaluate(routed("kp,depth,heading\n0,40,90\n", study)).inputs["waves.angle"] == 45
