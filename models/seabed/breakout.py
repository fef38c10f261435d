"""Breakout of a pipe from a sandy bed under waves, after Gao, Jeng and Wu (2006)."""

from typing import Literal, TypeAlias

import numpy as np

from ..base import GRAVITY, Array, ValidRange, Values

Section: TypeAlias = Literal["common", "special"]

SOURCE = "Gao et al. 2006"
# Intercept and slope of eq. 5 (the pipe cannot roll) and eq. 4 (its ends are free).
CRITERIA: dict[Section, tuple[float, float]] = {"common": (0.069, 0.62), "special": (0.042, 0.38)}
# The design coating is this many times the thickness at which the criterion is just met (eq. 9).
COATING_FACTOR = 1.1

KEULEGAN_CARPENTER_RANGE = ValidRange("Keulegan-Carpenter number", 5.0, 20.0, SOURCE)
FROUDE_RANGE = ValidRange("Froude number", 0.1, 0.3, SOURCE)


def froude_number(velocity: Values, diameter: Values) -> Array:
    """U_m/√(gD), for the peak flow across the pipe in m/s and its outer diameter in m."""
    return np.asarray(velocity / np.sqrt(GRAVITY * diameter))


def critical_froude_number(weight: Values, diameter: Values, unit_weight: Values, section: Section) -> Array:
    """The Froude number at which the pipe breaks out: a + b w/(γ′D²).

    w is the submerged weight in N/m and γ′ the sand's buoyant unit weight in N/m³. Fitted to smooth pipes
    of 14 to 30 mm on medium sand in oscillating flow, square on and with no current.
    D is in m. Eqs. 4 and 5, tested for Froude numbers from 0.1 to 0.3 and KC from 5 to 20.

    >>> float(critical_froude_number(450.0, 0.5, 9000.0, "common").round(3))
    0.193
    """
    intercept, slope = CRITERIA[section]
    return np.asarray(intercept + slope * weight / (unit_weight * np.square(diameter)))


def required_weight(velocity: Values, diameter: Values, unit_weight: Values, section: Section) -> Array:
    """The submerged weight in N/m that just meets the criterion, or zero where any pipe that sinks does.

    w = γ′D² (U_m/√(gD) − a)/b, with U_m in m/s. Units and range are those of `critical_froude_number`.

    >>> float(required_weight(0.55, 0.5, 9000.0, "special").round())
    1222.0
    """
    intercept, slope = CRITERIA[section]
    excess = np.maximum(froude_number(velocity, diameter) - intercept, 0.0)
    return np.asarray(excess / slope * unit_weight * np.square(diameter))
