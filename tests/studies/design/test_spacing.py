"""The spacing and the count of restraints, against the code check itself."""

import math

import pytest

import bedfast
from bedfast.studies.errors import InputError

SPACING = "restraints.spacing"
BAG = {"mass": "8 t", "density": 2650, "height": 0.7, "width": 3, "length": 3, "friction": 0.6}
BAG |= {"drag": 0.7, "inertia": 1.5, "lift": 0.2, "max_spacing": 60}


@pytest.fixture
def cable(tmp_path):
    def study(route=None, **more):
        (tmp_path / "route.csv").write_text(route or "", encoding="utf-8")
        return {
            "pipe": {"outer_diameter": 0.22, "mass": 80},
            "waves": {"significant_height": 7, "peak_period": 11.4, "spreading": 4},
            "current": {"speed": 0.5},
            "seabed": {"friction": 0.6},
            "restraints": BAG,
            "checks": {"f109": {"safety_factor": 1.4}},
            **({"route": {"file": str(tmp_path / "route.csv")}} if route else {"site": {"depth": 34}}),
            **more,
        }

    return study


def spaced(study, **options):
    return bedfast.design(study, SPACING, **{"step": 1, "jobs": 1, **options})


def test_each_stretch_gets_its_spacing_and_its_count(cable):
    study = cable("kp,depth\n0,150\n1,120\n2,40\n4,30\n")
    design = spaced(study)
    fields = design.to_dict()
    assert fields["between"] == [3, 60]
    for index, section in enumerate(fields["sections"]):
        for spacing, verdict in ((section["value"], "meets"), (section["value"] + 1, "fails")):
            rows = bedfast.code_check(study, overrides={SPACING: spacing}).to_dict()["rows"]
            assert rows[index]["verdict"] == verdict
    assert [(each["from_kp"], each["to_kp"]) for each in fields["zones"]] == [(0, 1.5), (1.5, 3), (3, 4)]
    counts = [
        math.ceil(length / each["value"])
        for length, each in zip((1500, 1500, 1000), fields["zones"], strict=True)
    ]
    assert [each["count"] for each in fields["zones"]] == counts
    assert fields["count"] == sum(counts) == sum(each["count"] for each in fields["sections"])
    assert [each["holds_bare"] for each in fields["sections"]] == [True, True, False, False]
    assert any("no restraints at KP 0 to 1. To save the 25 " in text for text in design.warnings)


def test_a_section_keeps_to_its_own_limit_and_one_without_units_has_none(cable):
    study = cable(
        "kp,depth,restraints.max_spacing,restraints.mass\n0,150,25,8000\n1,150,60,0\n2,150,40,8000\n"
    )
    sections = spaced(study, step=5).to_dict()["sections"]
    assert [(each["value"], each["count"]) for each in sections[::2]] == [(25, 20), (40, 13)]
    assert sections[0]["governing"]["criterion"] == "max_spacing" and sections[1]["count"] == 0
    assert [(each.value, each.count) for each in spaced(study, step=5, zones=1).zones] == [(25, 40)]


def test_one_place_that_holds_at_the_limit_is_given_it(cable):
    design = spaced(cable(site={"depth": 150}))
    assert design.value == 60 and not any("no answer" in text for text in design.warnings)


def test_restraints_placed_in_a_later_condition_are_spaced_there(cable):
    study = cable(conditions={"laid": {"set": {"waves.significant_height": 1}}, "used": {}})
    study["conditions"]["used"] = {"set": {"restraints": study.pop("restraints") | {"spacing": 10}}}
    design = spaced(study)
    assert design.value == spaced(cable()).value and design.governing["condition"] == "used"


def test_a_bare_pipe_has_nothing_to_space(cable):
    with pytest.raises(InputError, match="no restraints to space"):
        spaced(cable(restraints={}))
