"""Every check takes every numeric key as an array, and gives what it gives for each value alone."""

from functools import cache

import numpy as np
import pytest

import bedfast
from bedfast.studies.checks.binding import bind
from bedfast.studies.checks.registry import BUILT_IN
from bedfast.studies.checks.rubble import setting
from tests.support import oil_line

BED = {"seabed.unit_weight": 9000, "seabed.grain_size": 3e-4, "site.slope": 2, "site.cross_slope": 1}
SEA = {"waves.height": None, "waves.period": None, "waves.significant_height": 4, "waves.peak_period": 11}
BOTH = {"waves.significant_height": 4, "waves.peak_period": 11}
DATA_SHEET = {
    "pipe.inner_diameter": None,
    "pipe.outer_diameter": 0.38,
    "pipe.corrosion": 0.002,
    **{
        f"pipe.layers.{layer}.{key}": value
        for layer in ("steel", "coating", "concrete")
        for key, value in {"absorption": 0.03, "cutback": 0.3, "infill_density": 1100}.items()
    },
}
BAG = {"mass": 4000, "density": 2650, "height": 0.7, "width": 2.4, "length": 2.4, "friction": 0.5}
BAG |= {"drag": 1, "inertia": 1.5, "lift": 0.3, "spacing": 20, "max_spacing": 21}
RESTRAINTS = {f"restraints.{key}": value for key, value in BAG.items()}
# Between them, these take every branch that reads a number.
SITES = {
    "plain": BOTH,
    "sea state, shoaling on sand": {
        **SEA,
        **DATA_SHEET,
        "waves.theory": "stream",
        "waves.doppler": True,
        "waves.spreading": 4,
        "waves.peak_enhancement": 2,
        "waves.reference_depth": 80,
        "waves.from_bearing": 250,
        "current.toward_bearing": 20,
        "pipe.heading": 280,
        "site.contour_bearing": 10,
        "current.height": 3,
        "seabed.roughness": 1e-4,
        "seabed.passive_resistance": "sand",
        "seabed.shields": 0.04,
        "site.water_density": None,
        "site.salinity": 34,
        "pipe.growth.thickness": 0.02,
        "pipe.tether_inclination": 30,
    },
    "stated period, in a trench in clay": {
        **SEA,
        "waves.period_ratio": 0.9,
        **RESTRAINTS,
        "waves.theory": "stokes2",
        "waves.angle": 60,
        "current.angle": 70,
        "seabed.passive_resistance": "clay",
        "seabed.shear_strength": 5000,
        "seabed.dry_unit_weight": 18_000,
        "seabed.erosion_class": "compact clay",
        "seabed.load_reductions": ["penetration", "trench"],
        "seabed.penetration": 0.05,
        "seabed.trench_depth": 0.3,
        "seabed.trench_slope": 20,
        "site.suspended_sediment": 2,
        "pipe.growth.weight": 50,
    },
    "presets and axial flow": {
        **BOTH,
        "coefficients.axial_flow": True,
        "coefficients.drag": {"preset": "drag-bed"},
        "waves.spreading": 6,
        "waves.angle": 20,
        "seabed.passive_resistance": "wagner",
        "seabed.wagner_coefficient": 40,
        "seabed.wagner_area": 0.003,
        "seabed.penetration": 0.04,
    },
}
RUBBLE = {"cover": 0.5, "crest_width": 3, "bedding": 0.2, "stone_size": 0.25, "friction": 0.6}
ANCHOR = {"resistance": 1e6, "angle": 30}
# Each check's own table, in each of its forms.
FORMS = {
    "f109": [{"safety_factor": 1.4}],
    "generalised": [{"diameters": 4}],
    "displacement": [{"diameters": 4, "seeds": 2}, {"limit": 2, "seeds": 1, "digging": False}],
    "flotation": [{}, {"liquefied_density": 1800, "embedment": 0.3, "hold_down": 100}],
    "tether": [{"capacity": 1e6, "spacing": 30}],
    "bend": [
        {**ANCHOR, "head": 10, "velocity": 2, "radius": 5, "roughness": 1e-4, "straight_length": 100},
        {**ANCHOR, "pressure": 1e5, "discharge": 0.2, "friction_factor": 0.02, "loss_coefficient": 0.3},
        {**ANCHOR, "head": 10, "velocity": 2, "segments": 0},
        {**ANCHOR, "head": 10, "velocity": 2, "segments": 2, "radius": 5},
    ],
    "vortex": [
        {"natural_frequency": 0.12},
        {"span": 30, "stiffness": 4e7, "added_mass": 1.1},
        {"span": 30, "modulus": 2e11},
    ],
    "scour": [{"allowable_depth": 1}, {"allowable_depth": 1, "block_width": 2}],
    "rubble": [{"gas_fraction": 0.1}],
}
RAISED = ("tether", "slack", "vortex", "bend")
# A route turns the one into site.depth, and only the tank's surrogate reads the other.
READ_ELSEWHERE = {"site.kp", "site.chart_depth", "rubble.surrogate_error"}


@cache
def checks_of(mode, site):
    changes = {**BED, **SITES[site]}
    if mode in RAISED or (mode == "scour" and site == "plain"):
        changes["pipe.gap"] = 0.6
    if mode != "vortex" and site == "presets and axial flow":
        changes |= {"pipe.outer_diameter": 0.6, "pipe.mass": 100}
    if mode == "generalised" and "clay" in site:
        return []
    if mode == "displacement":
        changes |= {"waves.duration": 300, "site.depth": 15}
    if mode == "rubble":
        changes |= {f"rubble.{key}": value for key, value in RUBBLE.items()}
    tables = {f"{mode}{n}": {"mode": mode, **form} for n, form in enumerate(FORMS.get(mode, [{}]))}
    return list(bind(bedfast.load({**oil_line(), "checks": tables}, changes)).values())


@pytest.fixture(autouse=True)
def quick_tank(monkeypatch):
    """A force that follows every input, in place of minutes in the wave tank."""

    class Run:
        def __init__(self, one, _):
            self.cycle = np.outer([1, 0.3, 0.1], np.cos(np.linspace(0, 6, 8))) * sum(one) / 1000
            self.phase_difference = 1.0

    monkeypatch.setattr(setting, "solved", Run)


def assert_rows_agree(check, columns):
    rows = [{path: values[row] for path, values in columns.items()} for row in range(3)]
    expected = [float(check.margin(row)) for row in rows]
    assert np.isfinite(expected).all()
    for margins in (check.margin(columns), check.explain(columns, nominal=True).margin):
        np.testing.assert_allclose(np.broadcast_to(margins, 3), expected, rtol=1e-4, err_msg=str([*columns]))


@pytest.mark.parametrize("site", SITES)
@pytest.mark.parametrize("mode", BUILT_IN)
def test_each_number_as_an_array_and_all_together(mode, site):
    rng = np.random.default_rng(0)
    for check in checks_of(mode, site):
        read = check.at_medians.case.read
        columns = {path: (value or 0.01) * rng.uniform(0.8, 1.2, 3) for path, value in read.items()}
        for path, values in columns.items():
            assert_rows_agree(check, {path: values})
        assert_rows_agree(check, columns)


def test_no_numeric_key_is_left_out():
    checks = [check for mode in BUILT_IN for site in SITES for check in checks_of(mode, site)]

    def kind(check, path):
        return path.replace(f"checks.{check.spec.name}.", f"checks.{check.spec.mode}.")

    read = {kind(check, path) for check in checks for path in check.needs}
    keys = {
        kind(check, path)
        for check in checks
        for path in check.study.keys
        if not path.startswith("checks.") or path.startswith(f"checks.{check.spec.name}.")
    }
    assert keys - read == READ_ELSEWHERE
