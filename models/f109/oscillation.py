"""The single oscillation that stands for a sea state: its velocity amplitude U* and its period T*."""

import numpy as np
from scipy import special

from ..base import GRAVITY, Array, ValidRange, Values
from ..waves.largest import largest_of

# The largest of some thousand waves is about 1.86 H_s, and breaks at 0.78 d.
UNBROKEN_RANGE = ValidRange("significant height over depth", -np.inf, 0.42, "the storm's largest waves break")


def oscillation_count(duration: Values, period: Values) -> Array:
    """τ = duration/T_u, both in s. Held to two or more, below which the formulas fail."""
    return np.asarray(np.maximum(duration / period, 2.0))


def expected_velocity_ratio(count: Values) -> Array:
    """k_U = U*/U_s = (x + 0.5772/x)/2 with x = √(2 ln τ): the mean of the largest of τ amplitudes.

    An asymptote for many Rayleigh amplitudes. DNV-RP-F109, second-hand.

    >>> float(expected_velocity_ratio(1000.0).round(3))
    1.936
    """
    mode = np.sqrt(2 * np.log(count))
    return np.asarray(0.5 * (mode + 0.5772 / mode))


def largest_velocity_ratio(count: Values, score: Values) -> Array:
    """U*/U_s for the largest of τ Rayleigh amplitudes, drawn by a standard normal `score`.

    P(U* < u) = (1 − exp(−2u²/U_s²))^τ = Φ(score).

    >>> float(largest_velocity_ratio(1000.0, 0.0).round(3))
    1.907
    """
    return largest_of(count, special.log_ndtr(score))


def reference_period(depth: Values) -> Array:
    """T_n = √(d/g) in s, for a depth in m."""
    return np.asarray(np.sqrt(depth / GRAVITY))


def period_ratio(period: Values, depth: Values, enhancement: Values) -> Array:
    """k_T = T*/T_u = k_t − 5 (k_t − 1) T_n/T_u, and 1 once T_n/T_u passes 0.2.

    k_t is 1.25, 1.21 and 1.17 at a peak enhancement of 1, 3.3 and 5, linear between and held beyond.
    T_u is in s and the depth in m. DNV-RP-F109, second-hand.

    >>> float(period_ratio(10.0, 9.80665, 1.0).round(3))
    1.125
    """
    shallow = np.interp(enhancement, (1.0, 3.3, 5.0), (0.25, 0.21, 0.17))
    return np.asarray(1 + shallow * np.maximum(1 - 5 * reference_period(depth) / period, 0.0))
