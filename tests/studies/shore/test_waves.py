"""Wave theories, shoaling, refraction and the current, as a study's checks see them."""

import tomllib

import numpy as np
import pytest
from scipy.optimize import brentq

import bedfast
from bedfast.models.base import GRAVITY
from bedfast.models.waves import stream
from bedfast.studies.errors import InputError
from tests.support import oil_line

pytestmark = pytest.mark.filterwarnings("ignore::bedfast.BedfastWarning")

DIAMETER, WEIGHT, DENSITY = 0.55, 3053.611, 1025.0
DRAG, INERTIA, LIFT, FRICTION = 0.9, 3.29, 1.5, 0.55
FIXED = {
    "site.depth": 10,
    "waves.height": 4,
    "waves.period": 10,
    "waves.angle": None,
    "current.speed": 0,
    "current.angle": None,
    "coefficients": {"drag": DRAG, "inertia": INERTIA, "lift": LIFT},
    "seabed.friction": FRICTION,
}
OBLIQUE = {"waves.deep_water": True, "site.contour_bearing": 0, "pipe.heading": 0}


def sheet(changes):
    return bedfast.evaluate({**oil_line(), "correlations": []}, overrides=FIXED | changes)


def sliding(changes):
    return sheet(changes).checks["sliding"]


def wave_number(depth, period=10.0):
    return brentq(
        lambda k: GRAVITY * k * np.tanh(k * depth) - (2 * np.pi / period) ** 2, 1e-4, 10, xtol=1e-14
    )


def group_velocity(depth):
    k = wave_number(depth)
    return np.pi / (10 * k) * (1 + 2 * k * depth / np.sinh(2 * k * depth))


def margin_of(u, a):
    drag = 0.5 * DENSITY * DIAMETER * u * u
    horizontal = DRAG * drag * np.sign(u) + DENSITY * INERTIA * np.pi * DIAMETER**2 / 4 * a
    return (FRICTION * (WEIGHT - LIFT * drag) - np.abs(horizontal)).min()


@pytest.mark.parametrize(
    ("height", "depth", "current", "doppler"),
    [(4, 10, 0, False), (3, 5, -0.8, False), (12, 30, 0.5, False), (4, 10, 1.2, True), (4, 10, -1.2, True)],
)
def test_stream_margin_is_that_of_a_direct_solve(height, depth, current, doppler):
    wave = stream.solve(height, 10.0, depth, current * doppler)
    x, z = np.linspace(0, wave.wavelength, 4001), -depth
    u = wave.velocity(x, z)[0] + current * (not doppler)
    given = {"waves.height": height, "site.depth": depth, "current.speed": current, "waves.doppler": doppler}
    found = sliding(given | {"waves.theory": "stream"})
    expected = margin_of(u, wave.acceleration(x, z)[0])
    assert found.margin == pytest.approx(expected, abs=0.005 * found.details["load"])
    assert found.details["wavelength"] == pytest.approx(wave.wavelength, rel=0.002)


def test_stokes_margin_is_that_of_the_textbook_formula():
    k, omega, phase = wave_number(15), 2 * np.pi / 10, np.linspace(0, 2 * np.pi, 20_001)
    first = np.pi * 0.4 * np.cosh(k * DIAMETER / 2) / np.sinh(15 * k)
    second = 3 / 16 * omega * k * 16 * np.cosh(k * DIAMETER) / np.sinh(15 * k) ** 4
    u = first * np.cos(phase) + second * np.cos(2 * phase)
    a = (omega - k * u) * (first * np.sin(phase) + 2 * second * np.sin(2 * phase))
    found = sliding({"waves.theory": "stokes2", "site.depth": 15})
    assert found.margin == pytest.approx(margin_of(u, a), abs=0.05)


@pytest.mark.parametrize(
    ("example", "check", "table"),
    [
        ("sandy-seabed", "sliding", {}),
        ("sandy-seabed", "uplift", {}),
        ("sandy-seabed", "breakout", {}),
        ("aqueduct", "tether", None),
        ("aqueduct", "slack", None),
        ("aqueduct", "erosion", {}),
        ("aqueduct", "scour", {"allowable_depth": 3}),
    ],
)
def test_every_check_follows_the_theory_and_all_agree_for_a_small_wave(example, check, table):
    study = tomllib.loads(bedfast.example(example).path.read_text(encoding="utf-8"))
    study["checks"] = {check: study["checks"][check] if table is None else table}
    depth, gap = (12, {}) if example == "sandy-seabed" else (35, {"pipe.gap": 1, "current.speed": 0})

    def margins(height):
        return [
            bedfast.evaluate(
                study,
                overrides={"waves": {"theory": theory, "height": height, "period": 12}, "site.depth": depth}
                | gap,
            )
            .checks[check]
            .margin
            for theory in ("airy", "stokes2", "stream")
        ]

    still, small, steep = margins(1e-6)[0], margins(0.002 * depth), margins(0.45 * depth)
    assert np.ptp(small) <= 0.02 * abs(small[0] - still) + 1e-9
    assert np.diff(np.sort(steep)).min() > 1e-3 * abs(steep[0] - still)


@pytest.mark.parametrize(
    ("theory", "depth", "warned"),
    [("airy", 8, True), ("stokes2", 8, True), ("stream", 8, False), ("stokes2", 40, False)],
)
def test_a_theory_outside_its_range_for_the_failing_waves_is_warned_of(theory, depth, warned):
    result = bedfast.run(oil_line(), overrides={"waves.theory": theory, "site.depth": depth}, jobs=1)
    assert any(f"outside the range of the {theory}" in text for text in result.warnings) == warned


def test_the_share_above_the_table_is_reported():
    given = {"waves.theory": "stream", "site.depth": 5, "waves.height": 9}
    result = bedfast.run({**oil_line(), "correlations": []}, overrides=given, jobs=1)
    shares = result.to_dict()["checks"]["sliding"]["out_of_range"]
    assert shares["waves above the highest in the stream function table"] > 0.99
    assert shares["waves held at the breaking limit"] == 1


@pytest.mark.parametrize("theory", ["airy", "stokes2", "stream"])
def test_a_blocking_current_gives_a_number_and_a_warning(theory):
    given = {"waves.theory": theory, "waves.doppler": True, "waves.period": 4, "waves.height": 1}
    result = sheet(given | {"current.speed": -2.5})
    assert np.isfinite(result.checks["sliding"].margin)
    assert any("blocks" in text for text in result.warnings)
    speed = {"distribution": "normal", "mean": -1.6, "std": 0.3}
    run = bedfast.run({**oil_line(), "correlations": []}, overrides=FIXED | given | {"current.speed": speed})
    assert any("blocks" in text for text in run.warnings)


@pytest.mark.parametrize("reference", [None, 25.0, 6.0])
def test_shoaling_keeps_the_flux_of_energy(reference):
    start = {"waves.reference_depth": reference} if reference else {"waves.deep_water": True}
    before = group_velocity(reference) if reference else GRAVITY * 10 / (4 * np.pi)
    height = 4 * np.sqrt(before / group_velocity(10))
    found = sliding(start)
    assert found.details["wave_height"] == pytest.approx(height)
    assert found.margin == pytest.approx(sliding({"waves.height": height}).margin)


def test_a_wave_shoals_first_and_then_breaks():
    found = sliding({"waves.deep_water": True, "site.depth": 4, "waves.height": 2.9}).details
    assert found["shoaling_coefficient"] * 2.9 > found["breaking_height"] > 2.9
    assert found["wave_height"] == pytest.approx(0.78 * 4)


@pytest.mark.parametrize(("contour", "source", "normal"), [(0, 225, 90), (180, 315, 90), (70, 10, 160)])
def test_refraction_turns_the_wave_toward_the_shore_by_snells_law(contour, source, normal):
    deep = np.radians(source + 180 - normal)
    local = np.arcsin(np.sin(deep) * np.tanh(10 * wave_number(10)))
    shoaled = 4 * np.sqrt(GRAVITY * 10 / (4 * np.pi) / group_velocity(10))
    plain = {
        "waves.height": shoaled * np.sqrt(np.cos(deep) / np.cos(local)),
        "waves.angle": normal + np.degrees(local) - 40,
    }
    compass = {"site.contour_bearing": contour, "waves.from_bearing": source, "pipe.heading": 40}
    current = {"current.speed": 0.4}
    found = sliding(OBLIQUE | compass | current | {"current.toward_bearing": 100})
    assert found.margin == pytest.approx(sliding(plain | current | {"current.angle": 60}).margin)


def test_waves_come_from_their_bearing_and_a_current_flows_toward_its_own():
    given = {"waves.theory": "stream", "current.speed": 0.5, "pipe.heading": 0, "waves.from_bearing": 270}
    with_crest, against = (sliding(given | {"current.toward_bearing": way}).margin for way in (90, 270))
    assert with_crest == pytest.approx(sliding({"waves.theory": "stream", "current.speed": 0.5}).margin)
    assert with_crest < against


def test_grazing_incidence_is_warned_of():
    for source, warned in ((184, True), (180, True), (240, False)):
        result = sheet(OBLIQUE | {"waves.from_bearing": source})
        assert np.isfinite(result.checks["sliding"].margin)
        assert any("grazing" in text for text in result.warnings) == warned


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"waves.deep_water": True, "waves.refraction": True}, "site.contour_bearing"),
        (OBLIQUE, "waves.from_bearing"),
        ({"waves.deep_water": True, "waves.reference_depth": 30}, "Keep one"),
        ({"waves.from_bearing": 200, "pipe.heading": 0, "waves.angle": 30}, "Keep one"),
        ({"waves.from_bearing": 200}, "pipe.heading"),
    ],
)
def test_directions_that_do_not_add_up_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        sheet(changes)


class TestClosedFormsOfTheThesis:
    """Section 3.3, square on, from deep water. It takes cosh(kD/2) as 1, which costs up to 4e-4 here."""

    k = wave_number(10)
    height = 4 * np.sqrt(GRAVITY * 10 / (4 * np.pi) / group_velocity(10))
    sinh = np.sinh(10 * k)
    speed = np.pi * height / (10 * sinh)
    quadratic = 0.5 * DENSITY * DIAMETER * (DRAG + FRICTION * LIFT)

    def load(self, changes):
        return sliding({"waves.deep_water": True} | changes).details["load"]

    def test_region_a_with_a_current(self):
        found = self.load({"coefficients.inertia": 0, "current.speed": 0.7})
        assert found == pytest.approx(self.quadratic * (self.speed + 0.7) ** 2, rel=5e-4)

    def test_region_b(self):
        sine = INERTIA * np.pi * DIAMETER * self.sinh / (2 * self.height * (DRAG + FRICTION * LIFT))
        assert self.load({}) == pytest.approx(self.quadratic * self.speed**2 * (1 + sine**2), rel=5e-4)

    def test_region_c(self):
        inertia = DENSITY * INERTIA * np.pi * DIAMETER**2 / 4 * self.speed * 2 * np.pi / 10
        assert self.load({"coefficients.drag": 0, "coefficients.lift": 0}) == pytest.approx(inertia, rel=5e-4)


@pytest.mark.parametrize("theory", ["airy", "stokes2", "stream"])
def test_the_design_numbers_give_the_load(theory):
    found = sliding({"waves.theory": theory}).details
    weight = DRAG + FRICTION * LIFT
    assert found["force_ratio"] == pytest.approx(INERTIA * DIAMETER / (weight * 4))
    assert found["load"] == pytest.approx(0.5 * DENSITY * DIAMETER * weight * 0.4**2 * found["bed_force"])


@pytest.mark.parametrize(("drag", "region"), [(25.0, "A"), (0.9, "B"), (0.03, "C")])
def test_regions(drag, region):
    found = sliding({"coefficients.drag": drag}).details
    alpha = drag * 4 / (np.pi * INERTIA * DIAMETER * np.sinh(10 * wave_number(10)))
    assert found["drag_over_inertia"] == pytest.approx(alpha)
    assert found["region"] == region


def test_against_a_current_the_load_dips_near_the_top_wave_as_a_direct_solve_does():
    found, exact = [], []
    for height in (2.9, 3.4):
        wave = stream.solve(height, 10.0, 5.0)
        x = np.linspace(0, wave.wavelength, 2001)
        exact.append(margin_of(wave.velocity(x, -5.0)[0] - 1, wave.acceleration(x, -5.0)[0]))
        changes = {"waves.theory": "stream", "waves.height": height, "site.depth": 5, "current.speed": -1}
        found.append(sliding(changes).margin)
    assert exact[1] > exact[0]
    assert found == pytest.approx(exact, abs=0.005 * (FRICTION * WEIGHT - exact[0]))
