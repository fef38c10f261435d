"""The linear dispersion relation and the breaking limit."""

import numpy as np

from ..base import GRAVITY, Array, Values

BREAKING_STEEPNESS = 0.142
BREAKING_DEPTH_RATIO = 0.78
# With x = ω²d/g, (kd)² = x² + x / (1 + c₁x + … + c₇x⁷). These c, from c₇ down, are fitted: kd to 3e-5.
_SERIES = (0.0225656, -0.1120189, 0.2969241, -0.2460242, 0.3298194, 0.3153524, 0.6696413)


def relative_depth(period: Values, depth: Values) -> Array:
    """kd, the root of ω² = g k tanh kd, to 1e-12 at any depth.

    The period 2π/ω is in s and d in m. Linear theory: the shoaling-wave thesis, eq. 3.1.11.

    >>> round(float(relative_depth(10.0, 40.0)), 6)
    1.717509
    """
    deep = (4 * np.pi**2 / GRAVITY) * depth / np.square(period)
    # Every sample of every wave comes through here, and a step in place takes half the time.
    series = _SERIES[0] * deep
    for coefficient in _SERIES[1:]:
        series += coefficient
        series *= deep
    series += 1
    square = 1 / series
    square += deep
    square *= deep
    kd = np.sqrt(square)
    # Halley's step, f / (f′ − f f″/2f′), cubes the error. Here f″/2 = (1 − kd tanh kd) sech² kd.
    tanh = np.tanh(kd)
    residual, minus_sech2 = kd * tanh, tanh * tanh
    minus_sech2 -= 1
    bend = residual - 1
    residual -= deep
    slope = tanh
    slope -= kd * minus_sech2
    bend *= minus_sech2
    bend *= residual
    residual *= slope
    slope *= slope
    slope -= bend
    residual /= slope
    kd -= residual
    return np.asarray(kd)


def wave_number(period: Values, depth: Values) -> Array:
    """k in 1/m, for a period in s and a depth in m."""
    return relative_depth(period, depth) / depth


def breaking_height(wave_number: Values, depth: Values) -> Array:
    """The highest wave in m: min(0.142 L tanh kd, 0.78 d), with the linear wavelength L.

    k is in 1/m and d in m. These are the customary limits of steepness and of depth, for a level bed.

    >>> float(breaking_height(0.02, 5.0).round(3))
    3.9
    """
    steepest = np.tanh(wave_number * depth)
    steepest /= wave_number
    steepest *= 2 * np.pi * BREAKING_STEEPNESS
    return np.asarray(np.minimum(steepest, BREAKING_DEPTH_RATIO * depth))
