"""Morison's drag and inertia, and lift, on a metre of pipe."""

from typing import NamedTuple

import numpy as np

from ..base import Values


class ForceFactors(NamedTuple):
    """With q and a the flow's velocity and acceleration: F = drag q|q| + inertia a, and F_L = lift q²."""

    drag: Values
    inertia: Values
    lift: Values


def force_factors(
    density: Values, diameter: Values, drag: Values, inertia: Values, lift: Values
) -> ForceFactors:
    """½ρ C_D D, ρ C_M πD²/4 and ½ρ C_L D, from the three coefficients.

    ρ in kg/m³ and D in m give loads in N/m. Morison's equation, as eqs. 2.1.1 to 2.1.4 of the shoaling-wave
    thesis. It holds for D under a fifth of the wavelength.

    >>> force_factors(1000.0, 2.0, 0.9, 0.0, 1.5)
    ForceFactors(drag=900.0, inertia=0.0, lift=1500.0)
    """
    half = density * diameter / 2
    return ForceFactors(half * drag, (half * diameter * np.pi / 2) * inertia, half * lift)
