"""The worst phase of a sinusoidal flow on a steady current."""

import numpy as np

from ..base import Array, Values

NEWTON_STEPS = 2


def worst_sinusoidal_load(quadratic: Values, inertia: Values, amplitude: Values, current: Values) -> Array:
    """The largest, over φ, of quadratic (amplitude cos φ + current)² + inertia |sin φ|, to 1e-8.

    Drag and lift share the first term. They peak with the velocity and inertia a quarter cycle away, so
    adding the two peaks would overstate the load. `quadratic` and `inertia` are zero or more.
    For a load in N/m, the speeds are in m/s, `quadratic` in kg/m² and `inertia` in N/m.

    >>> round(float(worst_sinusoidal_load(1.0, 1.0, 1.0, 0.0)), 6)
    1.25
    """
    amplitude, current = np.abs(amplitude), np.abs(current)
    speed = amplitude + current
    speed += 1e-100
    scale = quadratic * speed
    scale *= amplitude
    scale += 1e-100
    # The load is flat at its peak, so single precision finds the phase well enough, in half the time.
    # The bounds keep that in range with no current or no flow, and move the load by under 1e-9.
    tangent = _worst_tangent(
        np.maximum((current / speed).astype(np.float32), 1e-7),
        np.minimum(inertia / scale, 2e5).astype(np.float32) / 2,
    ).astype(np.float64)
    # Steps in place take half the time.
    secant = tangent * tangent
    secant += 1
    cosine = 1 / np.sqrt(secant)
    load = amplitude * cosine
    load += current
    load *= load
    load *= quadratic
    tangent *= cosine
    tangent *= inertia
    load += tangent
    return np.asarray(load)


def _worst_tangent(steady: Array, half: Array) -> Array:
    """The root of tan φ (steady + (1 − steady) cos φ) = half, where the load is stationary.

    That is concave in tan φ, so Newton's method cannot diverge. The start blends the roots with no current
    and with no wave.
    """
    wave = 1 - steady
    cosine = np.sqrt(np.maximum(1 - half * half, 0) + np.sqrt(steady) / 2)
    least = np.maximum(half, (half - wave) / steady)
    tangent = np.maximum(half / (steady + wave * cosine), least)
    for _ in range(NEWTON_STEPS):
        cosine_squared = 1 / (1 + tangent * tangent)
        bend = np.sqrt(cosine_squared)
        bend *= wave
        slope = bend * cosine_squared
        tangent *= slope - bend
        tangent += half
        slope += steady
        tangent /= slope
        tangent = np.maximum(tangent, least)
    return tangent
