"""Second-order Stokes waves near the bed."""

import numpy as np

from ..base import Array, Values
from .cycle import BedCycle

# Past 8π²/3 the second harmonic of a long wave is over a quarter of the first, and adds a false second crest.
MOST_URSELL = 26.0


def ursell_number(height: Values, wave_number: Values, depth: Values) -> Values:
    """H L²/d³, which measures how far a wave in shallow water is from a sine wave.

    H and d are in m, and k = 2π/L in 1/m.
    """
    return height * (2 * np.pi / (wave_number * depth)) ** 2 / depth


def harmonics(
    height: Values, period: Values, wave_number: Values, depth: Values, elevation: Values = 0.0
) -> tuple[Array, Array]:
    """u₁ and u₂ of u = u₁ cos φ + u₂ cos 2φ in m/s, at a height z above the bed.

    u₁ = (πH/T) cosh kz / sinh kd and u₂ = (3/8) kH (πH/T) cosh 2kz / sinh⁴ kd (Gao and others 2006, eq. 6).
    H, d and z are in m, T in s and k in 1/m. For an Ursell number up to 26.

    >>> [round(float(u), 4) for u in harmonics(3.0, 10.0, 0.068019, 10.0)]
    [1.2843, 0.2486]
    """
    decay = np.exp(-wave_number * depth)
    over_sinh = 2 * decay / (1 - decay * decay)
    rise = np.exp(wave_number * (elevation - depth))
    # cosh kz / sinh kd, in a form that cannot overflow.
    shape = (rise + decay * np.exp(-wave_number * elevation)) / (1 - decay * decay)
    orbit = np.pi * height / period
    second = 0.375 * wave_number * height * orbit * over_sinh**2 * (2 * shape * shape - over_sinh**2)
    return np.asarray(orbit * shape), np.asarray(second)


def bed_cycle(
    height: Values, period: Values, wave_number: Values, depth: Values, elevation: Values = 0.0
) -> BedCycle:
    """The cycle in x = cos φ, with the total acceleration (1 − u/c) ∂u/∂t.

    Units, range and source are those of `harmonics`.
    """
    first, second = harmonics(height, period, wave_number, depth, elevation)
    omega = 2 * np.pi / period
    velocity = (-second, first, 2 * second)
    # a / sin φ = (ω − ku)(u₁ + 4 u₂ x), a cubic in x.
    drift = (omega + wave_number * second, -wave_number * first, -2 * wave_number * second)
    cubic = _product(drift, (first, 4 * second))
    return BedCycle(velocity, _product(cubic, cubic))


def _product(left: tuple[Values, ...], right: tuple[Values, ...]) -> tuple[Values, ...]:
    terms: list[Values] = [0.0] * (len(left) + len(right) - 1)
    for i, a in enumerate(left):
        for j, b in enumerate(right):
            terms[i + j] = terms[i + j] + a * b
    return tuple(terms)
