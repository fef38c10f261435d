"""The regular wave that gives a storm's largest velocity and acceleration at one level in the water."""

from typing import NamedTuple

import numpy as np
from scipy import special

from ..base import Array, Values
from . import airy, dispersion
from .largest import HeightDistribution, largest_of
from .spectrum import FlowSpectrum

# The counts are raised by this, so that pf errs to the safe side of simulated storms more often than not.
COUNT_FACTOR = 1.1


class Extremes(NamedTuple):
    """The amplitudes of a storm's largest horizontal velocity in m/s and acceleration in m/s²."""

    velocity: Array
    acceleration: Array
    period: Array


class EquivalentWave(NamedTuple):
    """In m and s. `vertical_gain` raises the wave's vertical motion to the storm's."""

    height: Array
    period: Array
    vertical_gain: Array


def storm_extremes(
    flow: FlowSpectrum,
    duration: Values,
    score: Values,
    current_ratio: Values = 0.0,
    distribution: HeightDistribution = "rayleigh",
) -> Extremes:
    """The largest of each over `duration` s, both drawn by one standard normal `score`.

    Each is the largest of N = 1.1 n erf(π q r / (n √2)) duration/T amplitudes. T and q are its own mean
    period and bandwidth, and r its level in standard deviations. The error function counts once the peaks
    that come together in one group of waves, whose length has a Rayleigh distribution.

    n is the number of peaks in a cycle that can be the largest. For the velocity it falls from 2 to 1 as
    `current_ratio`, the current across the pipe over the significant velocity across it, favours one
    direction. How far the current favours one acceleration depends on the pipe, so that n is midway, √(2n).
    This is bedfast's own model, checked against simulated linear storms for d/L₀ from 0.05 to 0.6.

    >>> flow = FlowSpectrum(*map(np.array, (1.0, 10.0, 0.15, 9.5, 0.15, 0.0)))
    >>> [round(float(value), 2) for value in storm_extremes(flow, 10_800.0, 0.0)]
    [1.96, 1.24, 9.97]
    """
    log_share = special.log_ndtr(score)
    level = 2 * largest_of(duration / flow.period, log_share)
    shift = 2 * np.abs(current_ratio)
    peaks = 1 + np.exp(-2 * shift * (level + shift))

    def largest(period: Values, bandwidth: Values, peaks: Values) -> Array:
        groups = peaks * special.erf((np.pi / np.sqrt(2)) * bandwidth * level / peaks)
        # A storm of a few waves has low peaks, which do not come in groups.
        groups = np.maximum(groups, 0.5)
        return largest_of(COUNT_FACTOR * groups * duration / period, log_share, distribution)

    velocity = largest(flow.period, flow.bandwidth, peaks)
    acceleration = largest(flow.acceleration_period, flow.acceleration_bandwidth, np.sqrt(2 * peaks))
    period = flow.period * (velocity + 1e-9) / (acceleration + 1e-9)
    velocity = flow.velocity * velocity
    return Extremes(velocity, 2 * np.pi * velocity / period, np.asarray(period))


def equivalent_wave(
    extremes: Extremes, flow: FlowSpectrum, depth: Values, elevation: Values
) -> EquivalentWave:
    """The linear wave with these extremes at z m above the bed: T = 2πU/A, H = U T sinh kd / (π cosh kz).

    The depth d is in m. This is bedfast's own model, with the range of `storm_extremes`.
    """
    k = dispersion.wave_number(extremes.period, depth)
    per_height = airy.velocity_amplitude(1.0, extremes.period, k, depth, elevation)
    own_share = np.maximum(np.tanh(k * np.minimum(elevation, depth)), 1e-12)
    return EquivalentWave(
        extremes.velocity / np.maximum(per_height, 1e-300),
        extremes.period,
        np.maximum(flow.vertical_share / own_share, 1.0),
    )
