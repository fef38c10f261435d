"""C_D, C_M and C_L from one cycle of measured force, by the three methods of the thesis's section 2.2.2.

Each method asks that Morison's equation and the measured force agree in two weighted sums over the cycle,
and they differ only in the weights. For a sinusoid that gives the textbook formulas (eqs. 2.2.2 to 2.2.8);
unlike those, it also holds for a steep wave and with a current.
"""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from ..base import Array
from .cycles import Cycle

Method: TypeAlias = Literal["fourier", "least-squares", "maximum-force"]
METHODS: tuple[Method, ...] = ("fourier", "least-squares", "maximum-force")


@dataclass(frozen=True)
class MorisonFit:
    """The coefficients, the share of the force's variance that they explain, and peak drag over inertia."""

    drag: float
    inertia: float
    explained: float
    drag_over_inertia: float


def fit_morison(
    cycle: Cycle, force: Array, diameter: float, water_density: float, method: Method
) -> MorisonFit:
    """C_D and C_M in F = ½ρ C_D D u|u| + ρ C_M (πD²/4) a, for the force in N/m at the cycle's times.

    D is in m and ρ in kg/m³.
    """
    drag = 0.5 * water_density * diameter * cycle.velocity * np.abs(cycle.velocity)
    inertia = water_density * np.pi * diameter**2 / 4 * cycle.acceleration
    terms = np.stack([drag, inertia])
    if method == "fourier":
        phase = 2 * np.pi * (cycle.time - cycle.start) / cycle.period
        weights = np.stack([np.sin(phase), np.cos(phase)])
    elif method == "least-squares":
        weights = terms
    else:
        # Inertia vanishes under the crest and the trough, and drag is least where the acceleration peaks.
        weights = np.stack([_crest_less_trough(cycle.velocity), _crest_less_trough(cycle.acceleration)])
    coefficients = np.linalg.lstsq(weights @ terms.T, weights @ force)[0]
    peaks = np.abs(coefficients) * np.abs(terms).max(axis=1)
    unexplained = np.mean(np.square(force - coefficients @ terms)) / max(float(np.var(force)), 1e-300)
    return MorisonFit(
        float(coefficients[0]),
        float(coefficients[1]),
        1 - float(unexplained),
        float(peaks[0] / max(peaks[1], 1e-300)),
    )


def fit_lift(cycle: Cycle, lift: Array, diameter: float, water_density: float, method: Method) -> float:
    """C_L in F_L = ½ρ C_L D u², for the upward force in N/m at the cycle's times.

    The Fourier average matches the mean lift, and the maximum-force method the lift at the fastest flow.
    D is in m and ρ in kg/m³.
    """
    term = 0.5 * water_density * diameter * np.square(cycle.velocity)
    if method == "fourier":
        weights = np.ones_like(term)
    elif method == "least-squares":
        weights = term
    else:
        weights = np.abs(_crest_less_trough(cycle.velocity))
    return float(weights @ lift / (weights @ term))


def _crest_less_trough(signal: Array) -> Array:
    weights = np.zeros_like(signal)
    weights[np.argmax(signal)], weights[np.argmin(signal)] = 1.0, -1.0
    return weights
