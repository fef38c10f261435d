"""The safety factors of the code check. They enter no other margin."""

from typing import Literal, TypeAlias

import numpy as np

from ..base import Array, Values

SafetyClass: TypeAlias = Literal["low", "normal", "high"]
Soil: TypeAlias = Literal["sand", "rock", "clay"]

_FIRM: dict[SafetyClass, float] = {"low": 0.98, "normal": 1.32, "high": 1.67}
# γ_SC for winter storms in the North Sea. Other seas have their own.
NORTH_SEA_SAFETY_FACTORS: dict[Soil, dict[SafetyClass, float]] = {
    "sand": _FIRM,
    "rock": _FIRM,
    "clay": {"low": 1.00, "normal": 1.40, "high": 1.83},
}


def flotation_utilisation(weight: Values, buoyancy: Values) -> Array:
    """1.1 b/(w + b), which must not pass 1, from the submerged weight and the buoyancy in N/m.

    DNV-RP-F109, second-hand.

    >>> float(flotation_utilisation(1200.0, 1000.0).round(3))
    0.5
    """
    return np.asarray(1.1 * buoyancy / np.maximum(weight + buoyancy, 1e-30))
