"""Experiments in the wave tank whose answers are known, for the tests and for the manual."""

from dataclasses import replace
from itertools import islice

import numpy as np
from scipy.signal import resample

from bedfast.models.rubble.loads import simulate
from bedfast.models.rubble.section import Mound, Rock
from bedfast.models.rubble.stepping import frames_per_period, march
from bedfast.models.rubble.surface import Surface
from bedfast.models.rubble.tank import Tank
from bedfast.models.rubble.water import Water
from bedfast.models.waves import airy, dispersion

BASE_WAVE = (1.0, 9.0, 8.0)
BASE_MOUND = Mound(diameter=1.0, cover=0.5, crest_width=3.0, bedding=0.25, side_slope=2.0)
BASE_ROCK = Rock(porosity=0.4, stone_size=0.25)
# The paper does not say how it uncovers half of the pipe.
HALF_EXPOSED = {
    "mound cut down": replace(BASE_MOUND, cover=-0.5),
    "pipe raised": replace(BASE_MOUND, cover=-0.5, bedding=1.25),
}


def last_period(tank, gauge, periods, state=None):
    """What `gauge` reads from the flow in each frame of the last of `periods`."""
    frames = frames_per_period(tank)
    run = march(tank, tank.undisturbed(0.0) if state is None else state)
    return np.array([gauge(flow) for _, flow in islice(run, frames * (periods - 1), frames * periods)])


def extremes(cycle):
    fine = resample(cycle, 720)
    return fine.max(axis=0), fine.min(axis=0)


def empty_tank(height, period, depth, periods=8, from_rest=False):
    """The wave's height and its bed velocity from peak to peak, midway between the damping zones."""
    tank = Tank(height, period, depth)
    middle = tank.surface.x.size // 2

    def gauge(flow):
        return flow.surface[0, middle], tank.velocity(flow, np.array([0j]))[0].real

    state = np.zeros(2 * tank.surface.x.size) if from_rest else None
    return np.subtract(*extremes(last_period(tank, gauge, periods, state)))


def reflection(period, depth):
    """The share of a wave that comes back from the zones, when a patch of pressure sends one each way.

    The patch is off centre, so that both the even and the odd motions of the joined tank are driven.
    """
    tank = Tank(1e-9, period, depth)
    wave, plain = tank.wave, tank.rates
    # Three undamped wavelengths keep the gauges clear of the patch's own near field.
    tank.surface = Surface(wave, toe=wave.wavelength, top=0.0, refinement=1.0)
    tank.water, x = Water(tank.surface.length, np.empty(0, complex)), tank.surface.x
    patch = np.append(0 * x, 1e-3 * np.exp(-((12 * x / wave.wavelength + 1.5) ** 2)))
    tank.rates = lambda time, flow: plain(time, flow) + patch * np.sin(2 * np.pi * time / period)
    gauges = (x > wave.wavelength) & (x < 1.5 * wave.wavelength)
    first_harmonic = np.fft.rfft(last_period(tank, lambda flow: flow.surface[0, gauges], 12), axis=0)[1]
    both_ways = np.exp(1j * wave.wave_number * np.outer(x[gauges], (-1, 1)))
    outgoing, returning = np.abs(np.linalg.lstsq(both_ways, first_harmonic)[0])
    return returning / outgoing


def inertia_coefficient(gap, refinement=1.0):
    """C_M of a small pipe, `gap` diameters above the bed, in rubble that is almost all voids."""
    height, period, depth, diameter = 0.002, 9.0, 8.0, 0.2
    mound = Mound(diameter, diameter / 2, 2 * diameter, gap * diameter, side_slope=0.5)
    loads = simulate(height, period, depth, mound, Rock(0.999, 0.25), periods=3, refinement=refinement)
    k = dispersion.wave_number(period, depth)
    acceleration = airy.velocity_amplitude(height, period, k, depth, mound.centre.imag) * 2 * np.pi / period
    return float(np.ptp(loads.cycle[0]) / 2 / (1025 * np.pi / 4 * diameter**2 * acceleration))


def inertia_by_images(gap):
    """C_M of a cylinder beside a wall in potential flow, from the series of its images."""
    if gap == 0:
        return np.pi**2 / 3
    alpha = np.arccosh(1 + 2 * gap)
    return float(2 + 2 * np.sum((np.sinh(alpha) / np.sinh(alpha * np.arange(2, 100))) ** 2))


def peaks(loads):
    """The largest force with the wave, against it, upward and downward."""
    horizontal, vertical = loads.cycle[:2]
    return np.array([horizontal.max(), -horizontal.min(), vertical.max(), -vertical.min()])


# Table 1 of McDougal et al.: the wave, and the four readings in cm/s.
FLUME_RUNS = {
    "A180101": {
        "wave": (0.253, 3.65, 1.58),
        "measured": (28.5, -25.4, 25.3, -21.3),
        "paper": (28.0, -26.0, 30.0, -29.0),
    },
    "A1830209": {
        "wave": (0.543, 4.95, 1.58),
        "measured": (83.2, -51.8, 65.2, -35.4),
        "paper": (109.5, -57.9, 65.8, -36.5),
    },
}
FLUME_READINGS = ("largest offshore", "least offshore", "largest above the pipe", "least above the pipe")
# The paper gives no mound, so this is the base case's, scaled to the pipe.
FLUME_MOUND = Mound(0.114, 0.114 / 2, 3 * 0.114, 0.114 / 4, side_slope=2.0)
FLUME_ROCK = Rock(0.4, 0.02)
# Nor does it place the gauges. Its own model's speed-up over the pipe in the lower wave is that of mid-depth.
OFFSHORE, MID_DEPTH, NEAR_BED = -3.0, 0.79, 0.3


def flume_velocities(wave, heights=(MID_DEPTH, NEAR_BED), refinement=1.0):
    """The four readings in cm/s, in a row for each height of the gauges."""
    tank = Tank(*wave, (FLUME_MOUND, FLUME_ROCK), refinement)
    gauges = np.add.outer(1j * np.array(heights), [OFFSHORE, 0.0]).ravel()
    cycle = last_period(tank, lambda flow: tank.velocity(flow, gauges).real, periods=3)
    return 100 * np.transpose(extremes(cycle)).reshape(-1, 4)


def speed_up(readings):
    """The range of the velocity above the pipe, over its range offshore."""
    return (readings[2] - readings[3]) / (readings[0] - readings[1])
