"""The waves and the current at any height above the bed."""

from dataclasses import replace

import numpy as np

from ....models.base import Values
from ....models.conduit.orbit import Orbit, linear_orbit, stokes_orbit
from ...study.keys import Number
from ..case import Case, shared
from ..shared.alternatives import given_or
from ..shared.approach import direction
from ..shared.flow import LocalWave, check_theory, local_wave, stream_wave
from ..shared.pipe import section
from ..shared.spreading import angle_to_pipe

KEYS = (Number("pipe.gap", "m", "The clearance from the bed to the pipe's underside; none if left out"),)

_CLOSED_FORMS = {"airy": linear_orbit, "stokes2": stokes_orbit}
STILL = Orbit((0.0,), (0.0,), 1.0)
# A harmonic's acceleration, over the first's: left out below the one share, and too few above the other.
NEGLIGIBLE_HARMONIC, UNRESOLVED_HARMONIC = 1e-4, 0.05


def gap(case: Case) -> Values:
    return given_or(case, "pipe.gap", 0.0)


@shared
def centre_height(case: Case) -> Values:
    diameter = section(case).diameter
    case.forbid(
        gap(case) + diameter >= case["site.depth"],
        "site.depth",
        "a pipe that reaches above the water",
        "Check the depth, the gap, the pipe's diameter and their units.",
    )
    return gap(case) + diameter / 2


@shared
def raised_wave(case: Case) -> LocalWave:
    """The wave that loads the pipe at its centre."""
    return local_wave(case, centre_height(case))


def has_waves(case: Case) -> bool:
    return any(f"waves.{key}" in case for key in ("height", "period", "significant_height", "peak_period"))


def current_at(case: Case, height: Values) -> Values:
    """The speed as given, or carried along the logarithmic profile from where it was measured."""
    speed = case["current.speed"]
    if "current.height" not in case:
        return speed
    roughness = case["seabed.roughness"]
    return np.asarray(speed * np.log1p(height / roughness) / np.log1p(case["current.height"] / roughness))


def flow_across(case: Case, *, with_waves: bool) -> tuple[Orbit, Values, Values]:
    """At the pipe's centre: the orbit, the sine of the wave's angle, and the current across the pipe."""
    height = centre_height(case)
    current = current_at(case, height) * np.sin(direction(case, "current.angle"))
    case.note("current_across", current, "m/s")
    if not with_waves:
        return STILL, 0.0, current
    wave = raised_wave(case)
    orbit = _orbit_at(case, wave, height)
    orbit = replace(orbit, vertical=tuple(wave.vertical_gain * each for each in orbit.vertical))
    if case.explaining:
        top = height + section(case).diameter / 2
        case.flag("wave troughs that uncover the pipe", top > case["site.depth"] - wave.height / 2)
        case.note("wave_velocity", orbit.peak_velocity, "m/s")
    return orbit, np.sin(angle_to_pipe(case, wave.angle, current)), current


def _orbit_at(case: Case, wave: LocalWave, height: Values) -> Orbit:
    """The wave's orbit by the study's theory."""
    depth, theory = case["site.depth"], case.option("waves.theory")
    elevation = np.minimum(height, depth)
    if theory == "stream":
        return _stream_orbit(case, wave, elevation)
    check_theory(case, wave)
    return _CLOSED_FORMS[theory](wave.height, wave.period, wave.wave_number, depth, elevation)


def _stream_orbit(case: Case, wave: LocalWave, height: Values) -> Orbit:
    place = stream_wave(case, wave)
    horizontal, vertical = place.harmonics(wave.period, height)
    sizes = [order * np.abs(amplitude) for order, amplitude in enumerate(horizontal, 1)]
    case.flag("waves too long and steep for the tabulated orbit", sizes[-1] > UNRESOLVED_HARMONIC * sizes[0])
    kept = len(sizes)
    while kept > 1 and np.all(sizes[kept - 1] <= NEGLIGIBLE_HARMONIC * sizes[0]):
        kept -= 1
    frequency = 2 * np.pi / wave.period
    celerity = frequency / (wave.wave_number * place.wave_number_ratio)
    return Orbit(horizontal[:kept], vertical[:kept], frequency, celerity)
