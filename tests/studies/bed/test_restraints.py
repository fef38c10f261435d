"""Restraints, against statics worked out phase by phase."""

import numpy as np
import pytest

import bedfast
from bedfast.studies.checks.binding import bind
from bedfast.studies.checks.shared.flow import bed_flow
from bedfast.studies.errors import InputError

G, WATER = 9.80665, 1025
MODES = ("sliding", "uplift", "spectral", "f109")
BAG = {"mass": "4 t", "density": 2650, "height": 0.7, "width": 2.4, "length": 2.2, "friction": 0.5}
BAG |= {"drag": 1.0, "inertia": 1.5, "lift": 0.3, "spacing": 20, "max_spacing": 40}
COLLAR = BAG | {"mass": 1500, "density": 2400, "height": 1.1, "width": 1.1, "length": 0.8, "spacing": 2}
CABLE = {"outer_diameter": 0.25, "mass": 90}
FULL_OF_AIR = {
    "outer_diameter": 0.63,
    "contents_density": 0,
    "layers": [{"name": "hdpe", "thickness": 0.037, "density": 960}],
}
PHASES = np.linspace(0, 2 * np.pi, 200_001)


def study(pipe=CABLE, units=BAG, changes=None):
    document = {
        "pipe": pipe,
        **({"restraints": units} if units else {}),
        "site": {"depth": 20},
        "waves": {"height": 6, "period": 9, "significant_height": 3.5, "peak_period": 9, "angle": 60},
        "current": {"speed": 0.6, "angle": 70},
        "seabed": {"friction": 0.6},
        "coefficients": {"drag": 0.9, "inertia": 3.29, "lift": 0.9},
        "checks": {
            "sliding": {},
            "uplift": {},
            "spectral": {"model_factor": 1},
            "f109": {"safety_factor": 1.3},
        },
    }
    return bedfast.load(document, changes)


def sheets(*given, **named):
    return bedfast.evaluate(study(*given, **named)).checks


def statics(loaded, steps, push, lift, unit_push, unit_lift, factor=1.0):
    """The lateral and vertical utilisations, from what presses on the bed under the pipe and under a unit."""

    def value(path):
        return float(loaded.value_of(path, {}))

    along, across = np.radians([value("site.slope"), value("site.cross_slope")])
    mu, mu_unit = np.cos(along) * value("seabed.friction"), np.cos(along) * value("restraints.friction")
    spacing, pipe = value("restraints.spacing"), steps["submerged_weight"]
    unit = value("restraints.mass") * G * (1 - WATER / value("restraints.density")) / spacing

    def grip(lift, unit_lift):
        net = pipe * np.cos(across) - lift
        return mu * np.maximum(net, 0) + mu_unit * (unit * np.cos(across) - unit_lift + np.minimum(net, 0))

    load = np.abs(push + unit_push / spacing) + grip(0, 0) - grip(lift, unit_lift / spacing)
    load = factor * np.max(load) + abs((pipe + unit) * np.sin(across))
    vertical = factor * np.max(lift + unit_lift / spacing) / ((pipe + unit) * np.cos(across))
    return load / (grip(0, 0) + steps.get("passive_resistance", 0)), vertical


def on_unit(loaded, velocity, speed, acceleration):
    mass, density, height, width, length, drag, inertia, lift = (
        float(loaded.value_of(f"restraints.{key}", {}))
        for key in ("mass", "density", "height", "width", "length", "drag", "inertia", "lift")
    )
    push = WATER * (drag * height * length * speed * velocity / 2 + inertia * mass / density * acceleration)
    return push, WATER * lift * width * length * speed**2 / 2


SAND = {"seabed.passive_resistance": "sand", "seabed.unit_weight": 9000, "pipe.mass": 180}
SETTINGS = {
    "bags": (CABLE, BAG, {}),
    "rougher bags": (CABLE, BAG, {"restraints.friction": 0.9}),
    "slopes": (CABLE, BAG, {"site.slope": 8, "site.cross_slope": -5}),
    "sheltered in sand": (CABLE, BAG, SAND | {"seabed.load_reductions": ["permeable", "penetration"]}),
    "collars on a pipe that floats": (FULL_OF_AIR, COLLAR, {}),
    "steep waves": (CABLE, BAG, {"waves.theory": "stream", "waves.height": 9, "waves.period": 12}),
    "axial flow": (CABLE, BAG, {"coefficients.axial_flow": True, "waves.angle": 25}),
    **{
        f"lifting near the worst phase, {mass} kg/m": (
            CABLE,
            BAG,
            {"pipe.mass": mass, "restraints.friction": 0.1, "seabed.friction": 1.2, "restraints.inertia": 6},
        )
        for mass in (70, 85, 92, 96)
    },
}


@pytest.mark.parametrize("name", SETTINGS)
def test_sliding_and_uplift_phase_by_phase(name):
    loaded = study(*SETTINGS[name])
    checks = bedfast.evaluate(loaded).checks
    steps = checks["sliding"].details
    velocity, along, acceleration = bed_flow(bind(loaded)["sliding"].at_medians.case).at(PHASES)
    speed = np.hypot(velocity, along * loaded.options["coefficients.axial_flow"])
    diameter = steps["outer_diameter"]
    push = WATER * diameter * (0.9 * speed * velocity / 2 + 3.29 * np.pi / 4 * diameter * acceleration)
    lift = WATER * diameter * 0.9 * speed**2 / 2
    push, lift = push * steps.get("horizontal_reduction", 1), lift * steps.get("vertical_reduction", 1)
    expected = statics(loaded, steps, push, lift, *on_unit(loaded, velocity, speed, acceleration))
    assert (checks["sliding"].utilisation, checks["uplift"].utilisation) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(("mode", "factor"), [("f109", 1.3), ("spectral", 1.0)])
@pytest.mark.parametrize("name", list(SETTINGS)[:5])
def test_the_peak_loads(name, mode, factor):
    loaded = study(*SETTINGS[name])
    sheet = bedfast.evaluate(loaded).checks[mode]
    steps = sheet.details
    velocity = steps["design_velocity"] * np.cos(PHASES) + steps["current_across"]
    acceleration = steps["design_velocity"] * 2 * np.pi / steps["design_period"] * np.sin(PHASES)
    peaks = [load.max() for load in on_unit(loaded, velocity, np.abs(velocity), acceleration)]
    expected = statics(loaded, steps, steps["horizontal_load"], steps["vertical_load"], *peaks, factor)
    assert (steps["lateral_utilisation"], steps["vertical_utilisation"]) == pytest.approx(expected, rel=1e-6)
    assert sheet.utilisation == pytest.approx(max(expected), rel=1e-6)


@pytest.mark.parametrize("pipe", [CABLE, FULL_OF_AIR])
def test_no_mass_is_the_bare_pipe(pipe):
    unplaced = study(pipe, BAG | {"mass": 0, "spacing": 100})
    bare, result = bedfast.evaluate(study(pipe, None)), bedfast.evaluate(unplaced)
    assert (result.checks, result.warnings) == (bare.checks, bare.warnings)
    for mode, check in bind(unplaced).items():
        mixed = check.margin({"restraints.mass": np.array([0.0, 4000.0])})
        assert mixed[0] == pytest.approx(bare.checks[mode].margin, rel=1e-9)


@pytest.mark.parametrize("changes", [{"pipe.mass": 400}, {"restraints.friction": 0.6}])
def test_restraints_far_apart_leave_the_bare_pipe(changes):
    far = sheets(changes=changes | {"restraints.spacing": 1e9, "restraints.max_spacing": None})
    bare = sheets(CABLE | {"mass": changes.get("pipe.mass", 90)}, None)
    for mode in MODES:
        assert far[mode].margin == pytest.approx(bare[mode].margin, rel=1e-5)


def test_collars_hold_a_pipe_that_would_float():
    calm = {"waves.height": 1, "waves.significant_height": 0.5}
    result = bedfast.evaluate(study(FULL_OF_AIR, COLLAR, calm))
    steps = result.checks["f109"].details
    mass = 960 * np.pi * 0.037 * (0.63 - 0.037) + 1500 / 2
    gravity = mass / (WATER * (np.pi / 4 * 0.63**2 + 1500 / 2400 / 2))
    assert steps["submerged_weight"] < 0 < min(sheet.margin for sheet in result.checks.values())
    assert (steps["specific_gravity"], steps["flotation_utilisation"]) == pytest.approx(
        (gravity, 1.1 / gravity)
    )
    assert result.to_dict()["weights"]["specific_gravity_with_restraints"] == pytest.approx(gravity)
    assert not any("floats" in warning or "flotation" in warning for warning in result.warnings)

    sparse = bedfast.evaluate(study(FULL_OF_AIR, COLLAR | {"spacing": 10, "friction": 0}, calm))
    assert max(sheet.margin for sheet in sparse.checks.values()) < 0
    assert any("even with its restraints" in warning for warning in sparse.warnings)


def test_a_spacing_above_the_limit_fails_in_still_water():
    still = {"waves.height": 0, "waves.significant_height": 0.01, "current.speed": 0}
    at_limit, beyond = (sheets(changes=still | {"restraints.spacing": spacing}) for spacing in (40, 50))
    for mode in MODES:
        assert at_limit[mode].utilisation < 0.01
        assert beyond[mode].margin < 0
        assert beyond[mode].utilisation == pytest.approx(1.25)


def test_design_finds_the_spacing_and_keeps_within_the_limit():
    changes = {f"checks.{mode}": None for mode in MODES[:3]} | {"restraints.mass": "8 t"}
    spacing = bedfast.design(study(changes=changes), vary="restraints.spacing", between=(3, 40)).value
    held = sheets(changes=changes | {"restraints.spacing": spacing})
    assert held["f109"].utilisation == pytest.approx(1, abs=5e-3)
    limited = study(changes=changes | {"restraints.max_spacing": spacing / 2})
    shorter = bedfast.design(limited, vary="restraints.spacing", between=(3, 40)).value
    assert 0.49 * spacing < shorter <= spacing / 2 * (1 + 1e-9)


@pytest.mark.parametrize("key", [key for key in BAG if key != "max_spacing"])
def test_nothing_has_a_default(key):
    with pytest.raises(InputError, match=f"restraints.{key}: the check .* needs"):
        sheets(changes={f"restraints.{key}": None})


def test_restraints_that_would_float_are_refused():
    with pytest.raises(InputError, match=r"restraints\.density: "):
        sheets(changes={"restraints.density": 2.65})


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({}, "very conservative"),
        ({"restraints.max_spacing": None}, "rigid between restraints"),
        ({"restraints.height": 0.07}, "does not fit"),
        ({"checks.flotation": {}}, "flotation: this check leaves out the restraints"),
        ({"checks.breakout": {}, "seabed.unit_weight": 9000}, "breakout: this check leaves out"),
    ],
)
def test_the_result_says_once_what_it_leaves_out(changes, words):
    assert sum(words in warning for warning in bedfast.evaluate(study(changes=changes)).warnings) == 1
