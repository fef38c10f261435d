"""One place is a route of one section, in every command."""

import tomllib

import pytest
from scipy import stats

import bedfast
from tests.studies.bed.studies import sandy_seabed
from tests.support import oil_line

CONCRETE = "pipe.layers.concrete.thickness"
NORMAL = {"distribution": "normal", "mean": 0, "std": 1}
EVENTS = tomllib.loads(bedfast.example("storm-and-tsunami").path.read_text(encoding="utf-8"))
TABLE = {"return_values": [[10, 6.8], [50, 7.9], [100, 8.3]], "record_years": 30}


def assert_holds(route, place, path=""):
    """Every field of the result for one place is in the route's, to the last digit."""
    if isinstance(place, dict):
        for key in place.keys() - {"warnings"}:
            assert_holds(route[key], place[key], f"{path}.{key}")
    elif isinstance(place, list):
        for index, (ours, theirs) in enumerate(zip(route, place, strict=True)):
            assert_holds(ours, theirs, f"{path}[{index}]")
    else:
        assert route == place, path


def both(routed, command, study, *arguments, **options):
    depth = bedfast.load(study).inputs["site.depth"].value
    place = command(study, *arguments, **options).to_dict()
    return command(routed(f"kp,depth\n0,{depth}\n", study), *arguments, **options).to_dict(), place


def lived():
    study = oil_line()
    study["waves"]["height"] = TABLE
    study["checks"]["uplift"] = {"lifetime_target": 1e-2}
    return study | {"analysis": {"design_life": 20, "cov": 0.2}}


@pytest.mark.parametrize(
    ("command", "study", "options"),
    [
        (bedfast.evaluate, sandy_seabed, {}),
        (bedfast.run, lived, {"jobs": 1}),
        (bedfast.run, lambda: sandy_seabed("f109"), {"jobs": 1, "cov": 0.2}),
        (bedfast.run, oil_line, {"method": "form"}),
        (bedfast.sensitivity, oil_line, {"samples": 256}),
        (bedfast.sensitivity, oil_line, {"method": "failure"}),
        (bedfast.sweep, oil_line, {"vary": CONCRETE, "between": (0.05, 0.1), "points": 3, "cov": 0.2}),
        (bedfast.sweep, oil_line, {"vary": "waves.height", "between": (7, 11), "points": 3, "cov": 0.2}),
        (bedfast.confluence, lambda: {**EVENTS, "site": {"depth": 35}}, {"cov": 0.3}),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_a_command_gives_the_same_digits(routed, command, study, options):
    assert_holds(*both(routed, command, study(), **options))


def test_so_does_a_table_of_cases(routed, tmp_path):
    (tmp_path / "cases.csv").write_text("waves.height,waves.theory\n5,airy\n9,stream\n", encoding="utf-8")
    assert_holds(*both(routed, bedfast.evaluate, oil_line(), table=tmp_path / "cases.csv"))


DESIGNED = ("vary", "unit", "value", "required", "interval", "crossings", "governing", "checks")


def formula(**margins):
    checks = {name: {"margin": margin, "target": 1e-3} for name, margin in margins.items()}
    return {"site": {"depth": 30}, "variables": {"t": 0.55, "x": NORMAL}, "checks": checks}


@pytest.mark.parametrize(
    ("study", "vary", "between"),
    [
        (oil_line, CONCRETE, (0.04, 0.2)),
        (lambda: sandy_seabed("f109"), CONCRETE, (0, 0.1)),
        (lambda: formula(own="4 - t * x"), "t", (0.5, 3)),
        (lambda: formula(thin="t - 0.5 - x / 100", thick="0.62 - t - x / 100"), "t", (0, 1)),
    ],
)
def test_so_does_a_design(routed, study, vary, between):
    route, place = both(routed, bedfast.design, study(), vary, between, cov=0.2, jobs=1)
    assert place["value"] is not None
    assert_holds(route, {key: place[key] for key in DESIGNED})


def test_so_does_a_review(routed):
    route, place = both(routed, bedfast.review, oil_line(), cov=0.2, jobs=1)
    place["results"]["design"] = {key: place["results"]["design"][key] for key in DESIGNED}
    assert_holds(route, {key: place[key] for key in ("verdict", "checks", "results")})


def test_each_section_finds_its_narrow_window_and_the_route_what_they_share(routed):
    study = formula(thin="t - low - x / 100", thick="0.62 - t - x / 100")
    study["variables"]["low"] = 0.5
    reach = stats.norm.isf(1e-3) / 100
    rows = "kp,depth,low\n0,30,0.5\n1,30,0.53\n2,30,-1\n"
    design = bedfast.design(routed(rows, study), "t", (0, 1), cov=0.1, jobs=1).to_dict()
    windows = [[each["required"] for each in own["crossings"]] for own in (*design["sections"], design)]
    expected = [[0.5 + reach, 0.62 - reach], [0.53 + reach, 0.62 - reach], [0.62 - reach]]
    for window, exact in zip(windows, [*expected, expected[1]], strict=True):
        assert window == pytest.approx(exact, abs=5e-4)
    assert design["value"] == design["sections"][1]["value"]


def test_sections_whose_windows_do_not_overlap_share_no_value(routed):
    study = formula(thin="t - low - x / 100", thick="low + 0.12 - t - x / 100")
    study["variables"]["low"] = 0.5
    design = bedfast.design(routed("kp,depth,low\n0,30,0.2\n1,30,0.6\n", study), "t", (0, 1), cov=0.2, jobs=1)
    assert design.value is None and None not in design.required_values
    assert any("no one t serves every section" in text for text in design.warnings)


def test_a_failing_range_that_the_neighbour_lacks_is_found(routed):
    study = formula(own="minimum(t - need, abs(t - hole) - 1) - x / 10")
    study["variables"] |= {"need": 0, "hole": 0}
    rows = "kp,depth,need,hole\n0,30,7,-50\n1,30,2,7.3\n"
    design = bedfast.design(routed(rows, study), "t", (0, 10), step=0.5, cov=0.2, jobs=1).to_dict()
    assert [each["value"] for each in design["sections"][1]["crossings"]] == [2.5, 5.5, 9]
    assert design["value"] == 9
