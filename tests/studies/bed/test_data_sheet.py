"""Weights from a data sheet, against rings worked out one by one."""

import numpy as np
import pytest

import bedfast
from bedfast.studies.errors import InputError

G = 9.80665
STEEL = {"name": "steel", "thickness": "19.1 mm", "density": 7850}
COATING = {"name": "coating", "thickness": "3 mm", "density": 950}
CONCRETE = {"name": "concrete", "thickness": "80 mm", "density": 3040}
AS_LAID = {**CONCRETE, "absorption": "3 %", "cutback": "350 mm", "infill_density": 1100}
LINE = {"outer_diameter": "610 mm", "contents_density": 120, "layers": [STEEL, COATING, AS_LAID]}
CABLE = {"outer_diameter": "250 mm", "mass": "90 kg/m"}


def study(pipe, **checks):
    return {
        "pipe": pipe,
        "site": {"depth": 30},
        "waves": {"height": 4, "period": 9},
        "seabed": {"friction": 0.6},
        "coefficients": {"drag": 0.7, "inertia": 3.29, "lift": 0.9},
        "checks": checks or {"sliding": {}},
    }


def details(pipe, changes=None):
    return bedfast.evaluate(bedfast.load(study(pipe), changes)).checks["sliding"].details


def ring(outer, inner=0.0):
    return np.pi / 4 * (outer**2 - inner**2)


@pytest.mark.parametrize(
    ("changes", "weight"),
    [
        ({"pipe.contents_density": 0, "pipe.layers.concrete.absorption": 0}, 3053.3),
        ({"pipe.contents_density": 1025}, 5782.0),
        ({"pipe.corrosion": "1.5 mm"}, 3298.2),
    ],
)
def test_a_gas_line_in_its_three_conditions(changes, weight):
    steps = details(LINE, changes)
    assert steps["outer_diameter"] == pytest.approx(0.776)
    assert steps["submerged_weight"] == pytest.approx(weight, abs=0.05)
    assert steps["specific_gravity"] == pytest.approx(1 + weight / (1025 * G * ring(0.776)), abs=1e-4)


def test_either_diameter_gives_the_same_pipe():
    inner = {"pipe.outer_diameter": None, "pipe.inner_diameter": 0.610 - 2 * 0.0191}
    corroded = {"pipe.corrosion": "2 mm"}
    assert details(LINE, inner | corroded) == pytest.approx(details(LINE, corroded))


def test_a_cutback_with_no_infill_holds_sea_water():
    whole = details({**LINE, "layers": [STEEL, CONCRETE]})["submerged_weight"]
    cut = details({**LINE, "joint_length": 10, "layers": [STEEL, {**CONCRETE, "cutback": 0.5}]})
    assert whole - cut["submerged_weight"] == pytest.approx(0.1 * (3040 - 1025) * G * ring(0.77, 0.61))


@pytest.mark.parametrize(
    ("extra", "diameter", "added"),
    [
        ({}, 0.25, 0),
        ({"inner_diameter": 0, "contents_density": 0}, 0.25, 0),
        ({"inner_diameter": 0.1, "contents_density": 800}, 0.25, 800 * ring(0.1)),
        ({"growth": {"thickness": 0.02}}, 0.29, 1300 * ring(0.29, 0.25)),
        ({"layers": [{"name": "shell", "thickness": 0.01, "density": 7200}]}, 0.27, 7200 * ring(0.27, 0.25)),
    ],
)
def test_a_cable_and_what_is_added_to_it(extra, diameter, added):
    steps = details(CABLE | extra)
    assert steps["outer_diameter"] == pytest.approx(diameter)
    assert steps["submerged_weight"] == pytest.approx(G * (90 + added - 1025 * ring(diameter)))


@pytest.mark.parametrize(
    ("pipe", "changes", "message"),
    [
        (LINE, {"pipe.inner_diameter": 0.57}, "pipe.outer_diameter: .*Keep one"),
        (LINE, {"pipe.layers.steel.thickness": 19.1}, "steel.thickness: a wall thicker"),
        (LINE, {"pipe.corrosion": 1.5}, "pipe.corrosion: corrosion through"),
        (LINE, {"pipe.layers.concrete.cutback": 350}, "concrete.cutback: "),
        (LINE, {"pipe.layers.concrete.absorption": 3}, 'concrete.absorption: .*"3 %"'),
        (CABLE, {"pipe.outer_diameter": None}, "pipe.mass: needs the outer_diameter"),
        (CABLE, {"pipe.mass": None}, "pipe.layers: .*for a cable"),
        (CABLE, {"pipe.corrosion": "1 mm"}, "pipe.corrosion: "),
        (CABLE, {"pipe.contents_density": 1025}, "pipe.contents_density: contents with no bore"),
        (CABLE, {"pipe.inner_diameter": 0.1}, "pipe.contents_density: a bore with no contents"),
        (CABLE, {"pipe.inner_diameter": 0.3}, "pipe.inner_diameter: a bore as wide"),
    ],
)
def test_impossible_or_doubled_input_is_refused_by_its_place(pipe, changes, message):
    with pytest.raises(InputError, match=message):
        details(pipe, changes)


@pytest.mark.parametrize(
    ("pipe", "words"),
    [
        (CABLE | {"mass": 90_000}, "solid steel"),
        (CABLE | {"layers": [COATING]}, "add to pipe.mass"),
        (LINE | {"layers": [STEEL, CONCRETE | {"absorption": 0.5}]}, "absorption adds 50%"),
    ],
)
def test_a_weight_that_may_be_overstated_is_warned_of(pipe, words):
    assert any(words in warning for warning in bedfast.evaluate(study(pipe)).warnings)


def test_the_build_up_adds_up_to_the_submerged_weight():
    result = bedfast.evaluate(study(LINE | {"corrosion": "1.5 mm", "growth": {"thickness": 0.02}}))
    weights = result.to_dict()["weights"]
    concrete, kept = ring(0.776, 0.616), 1 - 0.7 / 12.2
    assert {part["name"]: part["mass"] for part in weights["parts"]} == pytest.approx(
        {
            "contents": 120 * ring(0.5748),
            "steel, corroded": 7850 * ring(0.61, 0.5748),
            "coating": 950 * ring(0.616, 0.61),
            "concrete": 3040 * kept * concrete,
            "infill in concrete": 1100 * (1 - kept) * concrete,
            "water absorbed by concrete": 0.03 * 3040 * kept * concrete,
            "marine growth": 1300 * ring(0.816, 0.776),
            "buoyancy": -1025 * ring(0.816),
        }
    )
    total = sum(part["weight"] for part in weights["parts"])
    assert total == pytest.approx(weights["submerged_weight"])
    assert total == pytest.approx(result.checks["sliding"].details["submerged_weight"])


SOLID = {
    "inner_diameter": 0,
    "contents_density": 0,
    "layers": [{"name": "cable", "thickness": 0.125, "density": 1833}],
}


@pytest.mark.parametrize(("pipe", "path"), [(CABLE, "pipe.mass"), (SOLID, "pipe.layers.cable.density")])
def test_a_review_sizes_a_cable_by_its_mass(pipe, path):
    document = study(pipe, f109={"safety_factor": 1.3}) | {
        "waves": {"significant_height": 5, "peak_period": 9}
    }
    review = bedfast.review(document)
    methods = review.results["seabed"].to_dict()
    assert methods["vary"] == review.results["design"].to_dict()["vary"] == path
    sized = bedfast.evaluate(document, overrides={path: methods["methods"][1]["value"]})
    assert sized.checks["f109"].utilisation == pytest.approx(1, abs=1e-4)
    assert "bore" not in review.html


def test_a_direction_is_shown_within_one_turn():
    bearings = {"waves.from_bearing": 315, "current.toward_bearing": 20, "pipe.heading": 90, "site.slope": -2}
    inputs = bedfast.evaluate(study(LINE), overrides=bearings).inputs
    assert (inputs["waves.angle"], inputs["current.angle"], inputs["site.slope"]) == (45, 290, -2)
