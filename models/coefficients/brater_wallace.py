"""The inertia coefficient against depth of submergence, from Brater and Wallace's wave tank tests."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from ..base import Array, ValidRange, Values

# cm is fitted to the force at the peak acceleration, cmm to the mean of the two peak forces, and cmmm to the
# larger peak. The last two include drag, so they go with C_D = 0.
Fit: TypeAlias = Literal["cm", "cmm", "cmmm"]

SOURCE = "Brater and Wallace"
DEPTH_RANGE = ValidRange("depth over wavelength", 0.149, 0.385, SOURCE)
# Below this, drag matters. The sentence before the paper's eq. 26 has the inequality the wrong way round.
INERTIA_RANGE = ValidRange("D²/(HL)", 0.02, np.inf, SOURCE)


@dataclass(frozen=True)
class Regression:
    """The intercept and slope of each fit, and the residual standard deviation of cmm where it is given."""

    lines: dict[Fit, tuple[float, float]]
    residual: float | None


HALF_BURIED_RESIDUAL = 0.25

# Lines 5 (all diameters), 7 and 8 of Table 2, and eq. 35.
REGRESSIONS = {
    "midwater": Regression({"cm": (1.38, 6.36), "cmm": (1.73, 5.37), "cmmm": (1.97, 4.87)}, 0.32),
    "bed": Regression({"cm": (2.59, 4.83), "cmm": (3.07, 4.13), "cmmm": (3.20, 4.16)}, 0.52),
    "half-buried": Regression(
        {"cm": (0.83, 3.11), "cmm": (1.01, 2.85), "cmmm": (1.14, 2.78)}, HALF_BURIED_RESIDUAL
    ),
    "trench": Regression({"cmm": (1.0, 1.4)}, None),
}


def inertia_coefficient(submergence: Values, wavelength: Values, position: str, fit: Fit = "cmm") -> Array:
    """C_M = b + m (−z/L), for a centre that lies `submergence` below still water, with L from linear theory.

    It applies to the whole pipe's volume, also where the pipe is half buried.
    Both lengths are in m. Table 2 and eq. 35 of the paper, tested for d/L from 0.149 to 0.385.

    >>> float(inertia_coefficient(25.0, 100.0, "bed").round(4))
    4.1025
    """
    intercept, slope = REGRESSIONS[position].lines[fit]
    return np.asarray(intercept + slope * submergence / wavelength)
