"""Every command on a route."""

import csv
import json
import tomllib

import pytest

import bedfast
from tests.independent import oil_line as plain
from tests.sampling import cov_of, near
from tests.support import cli, oil_line

pytestmark = pytest.mark.filterwarnings("ignore::bedfast.BedfastWarning")

EXAMPLE = bedfast.example("shore-approach").path


def example(name):
    return tomllib.loads(bedfast.example(name).path.read_text(encoding="utf-8"))


@pytest.mark.parametrize(("name", "depths"), [("sandy-seabed", (26, 30)), ("aqueduct", (110, 122))])
def test_each_check_gives_a_section_what_it_gives_the_same_study_alone(routed, name, depths):
    overrides = {"analysis.design_life": 3, "analysis.cov": 0.2}
    study = routed(f"kp,depth\n0,{depths[0]}\n1,{depths[1]}\n", example(name))
    route = bedfast.run(study, overrides=overrides).to_dict()
    alone = bedfast.run(example(name), overrides=overrides | {"site.depth": depths[1]}).to_dict()
    for check, expected in alone["checks"].items():
        whole, found = route["checks"][check], route["sections"][1]["checks"][check]
        for ours, theirs in ((found, expected), (found["lifetime"], expected["lifetime"])):
            if theirs["converged"]:
                assert ours["pf"] == pytest.approx(theirs["pf"], rel=4 * (ours["cov"] + theirs["cov"]))
        assert found["pf"] <= whole["pf"] <= min(whole["lifetime"]["pf"], route["system"]["pf"])


def test_the_example_from_the_command_line(tmp_path):
    assert cli("example", "shore-approach", "--out", tmp_path).status == 0
    found = cli("run", tmp_path / "shore-approach.toml", "--json", "--out", tmp_path).json
    limits = found["checks"]["sliding"]["limiting_depth"]
    assert 13 < limits["deterministic"]["depth"] < limits["at_target"]["depth"] < 52
    assert any("at KP 0 " in text and "breaking limit" in text for text in found["warnings"])
    with (tmp_path / "run-sections.csv").open(encoding="utf-8-sig") as file:
        written = [float(row["pf"]) for row in csv.DictReader(file)]
    assert written == [section["checks"]["sliding"]["pf"] for section in found["sections"]]


def test_commands_for_one_place_take_the_most_loaded_section_and_say_so(routed, tmp_path):
    study, alone = routed("kp,depth\n0,45\n1,30\n2,50\n"), bedfast.load(oil_line(), {"site.depth": 30})
    (tmp_path / "cases.csv").write_text("waves.height\n5\n9\n", encoding="utf-8")
    for command, options in (
        (bedfast.sensitivity, {"method": "morris"}),
        (bedfast.evaluate, {"table": tmp_path / "cases.csv"}),
    ):
        found = command(study, **options)
        assert found.to_frame().equals(command(alone, **options).to_frame())
        assert any("KP 1 (30 m deep)" in text for text in found.warnings)


def test_sweep_is_for_the_whole_route(routed):
    study = routed("kp,depth\n0,40\n1,30\n")
    found = bedfast.sweep(study, "pipe.layers.concrete.thickness", ("80 mm", "100 mm"), points=2).to_dict()
    result = found["points"][0]["checks"]["sliding"]
    assert result["pf"] == near(plain.pf(30), cov_of(result))


def test_the_report_shows_the_route_and_is_not_judged_by_its_design(routed):
    study = routed("kp,depth,name\n0,50,<b>rock</b>\n0.1,50,\n0.2,50,\n0.3,50,\n")
    study["waves"]["theory"] = "stream"
    study["route"]["correlation_lengths"] = {"seabed.friction": 1, "waves.height": 1}
    study["design"] = {"vary": "pipe.layers.concrete.thickness", "between": [0.02, 0.2]}
    found = bedfast.review(study)
    results = json.loads(found.to_json())["results"]
    assert (found.verdict, results["design"]["checks"]["sliding"]["verdict"]) == ("meets", "fails")
    for words in ("Design along the route", "seabed.friction (1 m)", "tenfold", "Design charts"):
        assert words in found.html
    assert "<b>rock" not in found.html
