"""The oil line in its storm, and a storm's flow as SciPy's own spline."""

import numpy as np
from scipy.interpolate import BSpline

from bedfast.models.displacement import series
from bedfast.models.displacement.motion import HISTORY, integrate
from bedfast.models.displacement.pipe import DIGGING, Pipe, Storm
from bedfast.models.displacement.storms import at_rest
from bedfast.models.seabed.resistance import sand_penetration
from bedfast.models.waves import spectrum

ENHANCEMENT = float(spectrum.peak_enhancement(8.0, 13.0))
VELOCITY, PERIOD = map(float, spectrum.bed_flow(8.0, 13.0, 50.0, ENHANCEMENT))
STORM = Storm(VELOCITY, 0.38, 13.0, 50.0, ENHANCEMENT, 10_800.0, 1.0)


def pipe_of(weight=3053.6, diameter=0.55, **more):
    return Pipe(diameter, weight / 9.80665 + 1025 * np.pi / 4 * diameter**2, 1025.0, weight, 0.6, **more)


def on_sand(weight, storm=STORM, *, digging=True):
    first = float(sand_penetration(weight, 0.55, 10_000.0)) / 0.55
    pipe = pipe_of(weight, sand=10_000 * 0.55**2, penetration=first, unsheltered=first)
    return DIGGING.applied(pipe, storm) if digging else pipe


def flow_of(storm):
    """As a function of time, and the time for which it runs."""
    storm = Storm(*(np.array([each]) for each in storm))
    period = series.mean_period(storm)
    coefficients = series.flow_spline(storm, period, 1)[:, 0].astype(float)
    knots = (np.arange(coefficients.size + 4) - 3) * period[0] / series.KNOTS
    return BSpline(knots, coefficients, 3), float(storm.duration[0] + series.RAMP * period[0])


def fixed_pipe_coefficients(keulegan_carpenter, current_ratio):
    """The peak C_Y and C_Z of a pipe too heavy to move, in a regular flow of 1 m/s."""
    knots, cycles = 240, 8
    spline = np.sin(2 * np.pi * np.arange(knots * cycles + 3) / knots).astype(np.float32)[:, None]
    record = np.empty((knots * cycles, len(HISTORY)))
    lanes = at_rest(pipe_of(1e9, 1.0), current_ratio, keulegan_carpenter / knots, np.inf)
    integrate(lanes, spline, 2, DIGGING, record)
    peaks = np.abs(record[-knots:, [HISTORY.index("horizontal_load"), HISTORY.index("lift")]]).max(axis=0)
    return peaks / (0.5 * 1025 * (1 + current_ratio) ** 2)
