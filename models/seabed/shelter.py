"""Factors by which the bed reduces the flow's load on a pipe. DNV-RP-F109, second-hand.

Each function gives the horizontal factor and the vertical one. Factors from several causes multiply.
"""

import numpy as np

from ..base import Array, ValidRange, Values

# Flow through a permeable bed relieves the lift, and leaves the horizontal load as it is.
PERMEABLE_LIFT_FACTOR = 0.7

TRENCH_SLOPE_RANGE = ValidRange("trench slope in degrees", 5.0, 45.0, "DNV-RP-F109")
# The fits fall without bound, and that of the lift reaches zero at 2.3 diameters. The limit is ours.
TRENCH_DEPTH_RANGE = ValidRange(
    "trench depth over diameter", -np.inf, 1.0, "the pipe is below the bed's level"
)


def penetration_factors(penetration: Values, diameter: Values) -> tuple[Array, Array]:
    """r_y = max(0.3, 1 − 1.4 z/D) and r_z = 1 − 1.3 (z/D − 0.1), within 0 to 1.

    The penetration z and D are in m, for z up to D/2.

    >>> [float(factor.round(2)) for factor in penetration_factors(0.1, 0.5)]
    [0.72, 0.87]
    """
    sunk = penetration / diameter
    return np.asarray(np.maximum(1 - 1.4 * sunk, 0.3)), np.asarray(np.clip(1 - 1.3 * (sunk - 0.1), 0.0, 1.0))


def trench_factors(depth: Values, slope: Values, diameter: Values) -> tuple[Array, Array]:
    """r_y = 1 − 0.18 (θ − 5)^0.25 (z_t/D)^0.42 and r_z = 1 − 0.14 (θ − 5)^0.43 (z_t/D)^0.46, at least 0.

    The wall's `slope` is in radians, and θ is that in degrees, held within 5 to 45.
    The trench's depth z_t and D are in m, for z_t up to D.

    >>> [float(factor.round(3)) for factor in trench_factors(0.5, np.radians(21), 0.5)]
    [0.64, 0.539]
    """
    steepness = np.clip(np.degrees(slope), TRENCH_SLOPE_RANGE.low, TRENCH_SLOPE_RANGE.high) - 5
    sunk = depth / diameter
    horizontal = 1 - 0.18 * steepness**0.25 * np.power(sunk, 0.42)
    vertical = 1 - 0.14 * steepness**0.43 * np.power(sunk, 0.46)
    return np.asarray(np.maximum(horizontal, 0.0)), np.asarray(np.maximum(vertical, 0.0))
