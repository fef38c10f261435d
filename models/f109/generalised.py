"""The generalised method on sand: the weight that holds a pipe's displacement in a storm within a limit.

The tables hold L/(2 + M)², with L = w/(½ρ D U_s²). Their rows are M = V/U_s, and their columns are
K = U_s T_u/D or N = U_s/(g T_u). U_s is across the pipe.
"""

from typing import NamedTuple

import numpy as np

from ..base import GRAVITY, Array, ValidRange, Values
from ..interpolation import bilinear, locate

CURRENT_RATIO = np.array([0.2, 0.4, 0.5, 0.6, 0.8, 1, 1.5, 2, 4, 10])
# Under half a diameter. Two sources agree on every cell.
STABLE_K = np.array([10.0, 15, 20, 30, 40, 60])
STABLE = np.array(
    [
        [1.50, 1.42, 1.35, 1.25, 1.22, 1.22],
        [1.82, 1.70, 1.61, 1.53, 1.50, 1.50],
        [2.19, 1.97, 1.83, 1.69, 1.61, 1.61],
        [2.65, 2.35, 2.18, 1.99, 1.85, 1.72],
        [3.05, 2.55, 2.32, 2.13, 2.01, 1.90],
        [3.05, 2.55, 2.40, 2.20, 2.06, 1.95],
        [2.65, 2.45, 2.36, 2.24, 2.11, 2.09],
        [2.50, 2.40, 2.35, 2.27, 2.22, 2.19],
        [2.45, 2.40, 2.39, 2.37, 2.37, 2.37],
        [2.50, 2.50, 2.50, 2.50, 2.50, 2.50],
    ]
)
# The same for K up to 5, from one source.
SMALL_K = 5.0
SMALL_K_N = np.array([0.003, 0.006, 0.012, 0.024, 0.048])
STABLE_AT_SMALL_K = np.array(
    [
        [1.55, 1.45, 1.34, 1.24, 1.13],
        [2.00, 1.65, 1.34, 1.24, 1.13],
        [3.30, 2.60, 1.91, 1.24, 1.13],
        [3.75, 3.07, 2.38, 1.70, 1.13],
        [4.00, 3.45, 2.90, 2.36, 1.81],
        [3.90, 3.50, 3.10, 2.71, 2.31],
        [3.25, 3.13, 3.00, 2.88, 2.75],
        [2.75, 2.75, 2.75, 2.75, 2.75],
        [2.60, 2.60, 2.60, 2.60, 2.60],
        [2.50, 2.50, 2.50, 2.50, 2.50],
    ]
)
# Ten diameters in 1,000 waves, from one source.
TEN_DIAMETERS_K = np.array([5.0, 10, 15, 20, 30, 40, 60, 100])
TEN_DIAMETERS = np.array(
    [
        [0.20, 0.41, 0.61, 0.81, 0.69, 0.69, 0.69, 0.69],
        [0.31, 0.62, 0.93, 0.81, 0.75, 0.72, 0.70, 0.70],
        [0.34, 0.69, 1.03, 0.93, 0.83, 0.78, 0.75, 1.00],
        [0.79, 1.20, 1.13, 1.10, 1.07, 1.05, 1.03, 1.02],
        [0.85, 1.40, 1.37, 1.35, 1.33, 1.33, 1.32, 1.31],
        [1.60, 1.50, 1.47, 1.45, 1.43, 1.43, 1.42, 1.41],
        [1.80, 1.70, 1.67, 1.65, 1.63, 1.63, 1.62, 1.61],
        [1.90, 1.80, 1.77, 1.75, 1.73, 1.73, 1.72, 1.71],
        [2.10, 2.00, 1.97, 1.95, 1.93, 1.93, 1.92, 1.91],
        [2.50, 2.50, 2.50, 2.50, 2.50, 2.50, 2.50, 2.50],
    ]
)

STABLE_LIMIT, LARGEST_LIMIT = 0.5, 10.0
# The code's friction on sand, which the curves take for granted.
FRICTION = 0.6
ACCELERATION_RANGE = ValidRange("N", -np.inf, 0.048, "DNV-RP-F109's generalised method")
GRAVITY_RANGE = ValidRange("specific gravity", 1.05, 3.0, "DNV-RP-F109's generalised method")
# The rule between the tables asks for no weight at all as a storm shortens to 50 waves. The limit is ours.
FEWEST_WAVES = 500.0


class DesignWeights(NamedTuple):
    """K, M and N, and the submerged weights in N/m for half a diameter, for ten, and for the limit."""

    keulegan_carpenter: Array
    current_ratio: Array
    acceleration: Array
    stable: Array
    ten_diameters: Array
    required: Array


def design_weights(
    velocity: Values,
    period: Values,
    current: Values,
    diameter: Values,
    water_density: Values,
    waves: Values,
    diameters: Values,
) -> DesignWeights:
    """For a limit of Y `diameters` in τ `waves`: ln L_Y = ln L_0.5 + ln(L_10/L_0.5) ln(Y/0.5)/ln(0.01τ/0.5).

    The tables are bilinear, with their edges held, and the two for half a diameter are joined linearly from
    K = 5 to 10. U_s and V are in m/s and positive, T_u in s, D in m and ρ in kg/m³. For Y from 0.5 to 10.
    DNV-RP-F109, second-hand; the rule between the tables is recalled, and not confirmed.

    >>> weights = design_weights(1.0, 10.0, 0.5, 0.5, 1025.0, 1000.0, 10.0)
    >>> float(weights.stable.round()), float(weights.required.round())
    (2931.0, 1489.0)
    """
    velocity = np.maximum(velocity, 1e-30)
    keulegan_carpenter, ratio = velocity * period / diameter, current / velocity
    acceleration, row = velocity / (GRAVITY * period), locate(CURRENT_RATIO, ratio)
    stable = bilinear(STABLE, row, locate(STABLE_K, keulegan_carpenter))
    small = np.clip((STABLE_K[0] - keulegan_carpenter) / (STABLE_K[0] - SMALL_K), 0.0, 1.0)
    stable = stable + small * (bilinear(STABLE_AT_SMALL_K, row, locate(SMALL_K_N, acceleration)) - stable)
    ten = bilinear(TEN_DIAMETERS, row, locate(TEN_DIAMETERS_K, keulegan_carpenter))
    tabled = LARGEST_LIMIT * np.maximum(waves, FEWEST_WAVES) / 1000
    required = stable * (ten / stable) ** (np.log(diameters / STABLE_LIMIT) / np.log(tabled / STABLE_LIMIT))
    scale = 0.5 * water_density * diameter * np.square(2 * velocity + current)
    return DesignWeights(
        keulegan_carpenter, ratio, acceleration, scale * stable, scale * ten, scale * required
    )


def holding_weight(weight: Values, slope: Values, cross_slope: Values, friction: Values = FRICTION) -> Array:
    """The weight that would hold as well on a level bed: w (cos α cos β − |sin β|/μ), with β across.

    The angles are in radians. The curves are for a level bed, so this is our addition.

    >>> float(holding_weight(1000.0, 0.0, np.radians(5)).round())
    851.0
    """
    share = np.cos(slope) * np.cos(cross_slope) - np.abs(np.sin(cross_slope)) / friction
    return np.asarray(np.where(weight > 0, weight * share, weight))
