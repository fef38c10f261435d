"""A storm's flow at the bed: JONSWAP's spectrum there, with random phases, as a cubic spline."""

from functools import cache
from typing import Any

import numpy as np
from scipy import fft

from ..base import GRAVITY, Array
from ..waves import spectrum
from ..waves.dispersion import relative_depth
from .compiled import compiled
from .pipe import Storm

# To each mean period T_u. The spline then gives the acceleration at that period within 0.3%.
KNOTS = 8
# The waves grow over this many periods, before the storm's own duration begins.
RAMP = 3
# The spectrum is worked out at these frequencies, as shares of the highest, and is linear between.
_NODES = np.linspace(0.0, 1.0, 193)
# Beyond this √(d/g)/T_p the bed hardly feels the waves, and their spectrum keeps its shape.
_DEEPEST = 1.0
_SHORTEST_SERIES = 512
_TURNS = np.exp(2j * np.pi * np.arange(1024) / 1024).astype(np.complex64)


def mean_period(storm: Storm) -> Array:
    """T_u in s."""
    return spectrum.bed_flow(1.0, storm.peak_period, _felt_depth(storm), storm.enhancement)[1]


def knot_count(storm: Storm, period: Array) -> Array:
    """With the ramp, and the three more that a cubic needs."""
    return np.asarray(np.ceil(KNOTS * (storm.duration / period + RAMP)) + 3)


def flow_spline(storm: Storm, period: Array, lanes: int) -> Array:
    """The coefficients in m/s, with a row to a knot and a column to each of the storms, which are arrays.

    A series is no shorter than its storm, so it never repeats. It does not depend on the other storms.
    """
    counts = knot_count(storm, period).astype(np.intp)
    lengths = np.maximum(2 ** np.ceil(np.log2(counts)).astype(np.intp), _SHORTEST_SERIES)
    shapes = _amplitudes(Storm(*(np.asarray(each)[:, None] for each in storm)), period[:, None])
    # The last bits are dropped, since they can differ between processors.
    keys = np.ascontiguousarray(storm.seed, dtype=np.float64).view(np.uint64) >> np.uint64(20)
    spline = np.zeros((counts.max(), lanes), dtype=np.float32)
    for length in np.unique(lengths).tolist():
        own = np.flatnonzero(lengths == length)
        terms = _terms(shapes[own], keys[own], np.asarray(storm.velocity)[own], _spline_gain(length), _TURNS)
        spline[:length, own] = fft.irfft(terms, length, norm="forward")[:, : len(spline)].T
    rising = np.maximum(np.arange(KNOTS * RAMP) - 2, 0) / (KNOTS * RAMP - 2)
    spline[: KNOTS * RAMP] *= np.square(np.sin(np.pi / 2 * rising))[:, None]
    return spline


def _felt_depth(storm: Storm) -> Array:
    return np.asarray(np.minimum(storm.depth, GRAVITY * np.square(_DEEPEST * storm.peak_period)))


def _amplitudes(storm: Storm, period: Array) -> Array:
    """The root of S_U = (ω / sinh kd)² S at each of the nodes, to any scale."""
    frequency = np.maximum(_NODES, 1e-3) * np.pi * KNOTS / period
    kd = np.minimum(relative_depth(2 * np.pi / frequency, _felt_depth(storm)), 300.0)
    with np.errstate(under="ignore"):
        surface = spectrum.jonswap(frequency, 1.0, storm.peak_period, storm.enhancement)
        amplitudes = frequency / np.sinh(kd) * np.sqrt(surface)
        # Single precision is slow with numbers near its least.
        return np.where(amplitudes > 1e-8 * amplitudes.max(axis=1, keepdims=True), amplitudes, 0.0)


@cache
def _spline_gain(length: int) -> Array:
    """What each term must be raised by, since a cubic B-spline smooths its coefficients."""
    return np.asarray(np.sinc(np.arange(length // 2 + 1) / length) ** -4)


@compiled
def _terms(shapes: Array, keys: Any, velocities: Array, gain: Array, turns: Any) -> Any:
    """Each storm's Fourier terms, with the variance (U_s/2)², and phases by SplitMix64 from its key."""
    count, nodes = len(gain) - 1, shapes.shape[1] - 1
    terms, amplitudes = np.zeros((len(keys), count + 1), dtype=np.complex64), np.zeros(count)
    for storm in range(len(keys)):
        variance = 0.0
        for term in range(1, count):
            place = term * (nodes / count)
            below, above = shapes[storm, int(place)], shapes[storm, int(place) + 1]
            amplitudes[term] = below + (place - int(place)) * (above - below)
            variance += 2 * amplitudes[term] ** 2
        scale, state = velocities[storm] / 2 / np.sqrt(variance), _mixed(keys[storm])
        for term in range(1, count):
            state += np.uint64(0x9E3779B97F4A7C15)
            turn = turns[_mixed(state) >> np.uint64(54)]
            terms[storm, term] = np.float32(scale * amplitudes[term] * gain[term]) * turn
    return terms


@compiled
def _mixed(bits: np.uint64) -> np.uint64:
    bits = (bits ^ bits >> np.uint64(30)) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ bits >> np.uint64(27)) * np.uint64(0x94D049BB133111EB)
    return bits ^ bits >> np.uint64(31)
