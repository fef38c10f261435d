"""Peak loads of the design oscillation with a current."""

from dataclasses import dataclass

import numpy as np

from ..base import Array, ValidRange, Values
from ..interpolation import bilinear, locate

# Columns are K* = U* T*/D, and rows are M* = V/U*.
KEULEGAN_CARPENTER = np.array([2.5, 5, 10, 20, 30, 40, 50, 60, 70, 100, 140])
CURRENT_RATIO = np.array([0, 0.1, 0.2, 0.3, 0.4, 0.6, 0.8, 1, 2, 5, 10])
HORIZONTAL = np.array(
    [
        [13.0, 6.80, 4.55, 3.33, 2.72, 2.40, 2.15, 1.95, 1.80, 1.52, 1.30],
        [10.7, 5.76, 3.72, 2.72, 2.20, 1.90, 1.71, 1.58, 1.49, 1.33, 1.22],
        [9.02, 5.00, 3.15, 2.30, 1.85, 1.58, 1.42, 1.33, 1.27, 1.18, 1.14],
        [7.64, 4.32, 2.79, 2.01, 1.63, 1.44, 1.33, 1.26, 1.21, 1.14, 1.09],
        [6.63, 3.80, 2.51, 1.78, 1.46, 1.32, 1.25, 1.19, 1.16, 1.10, 1.05],
        [5.07, 3.30, 2.27, 1.71, 1.43, 1.34, 1.29, 1.24, 1.18, 1.08, 1.00],
        [4.01, 2.70, 2.01, 1.57, 1.44, 1.37, 1.31, 1.24, 1.17, 1.05, 1.00],
        [3.25, 2.30, 1.75, 1.49, 1.40, 1.34, 1.27, 1.20, 1.13, 1.01, 1.00],
        [1.52, 1.50, 1.45, 1.39, 1.34, 1.20, 1.08, 1.03, 1.00, 1.00, 1.00],
        [1.11, 1.10, 1.07, 1.06, 1.04, 1.01, 1.00, 1.00, 1.00, 1.00, 1.00],
        [1.00, 1.00, 1.00, 1.00, 1.00, 1.00, 1.00, 1.00, 1.00, 1.00, 1.00],
    ]
)
VERTICAL = np.array(
    [
        [5.00, 5.00, 4.85, 3.21, 2.55, 2.26, 2.01, 1.81, 1.63, 1.26, 1.05],
        [3.87, 4.08, 4.23, 2.87, 2.15, 1.77, 1.55, 1.41, 1.31, 1.11, 0.97],
        [3.16, 3.45, 3.74, 2.60, 1.86, 1.45, 1.26, 1.16, 1.09, 1.00, 0.90],
        [3.01, 3.25, 3.53, 2.14, 1.52, 1.26, 1.10, 1.01, 0.99, 0.95, 0.90],
        [2.87, 3.08, 3.35, 1.82, 1.29, 1.11, 0.98, 0.90, 0.90, 0.90, 0.90],
        [2.21, 2.36, 2.59, 1.59, 1.20, 1.03, 0.92, 0.90, 0.90, 0.90, 0.90],
        [1.53, 1.61, 1.80, 1.18, 1.05, 0.97, 0.92, 0.90, 0.90, 0.90, 0.90],
        [1.05, 1.13, 1.28, 1.12, 0.99, 0.91, 0.90, 0.90, 0.90, 0.90, 0.90],
        [0.96, 1.03, 1.05, 1.00, 0.90, 0.90, 0.90, 0.90, 0.90, 0.90, 0.90],
        [0.91, 0.92, 0.93, 0.91, 0.90, 0.90, 0.90, 0.90, 0.90, 0.90, 0.90],
        [0.90, 0.90, 0.90, 0.90, 0.90, 0.90, 0.90, 0.90, 0.90, 0.90, 0.90],
    ]
)

TABLE_RANGE = ValidRange("K*", 2.5, np.inf, "DNV-RP-F109's peak load tables")


@dataclass(frozen=True)
class PeakLoads:
    """K*, M*, the coefficients C_Y and C_Z, and the loads in N/m before any reduction."""

    keulegan_carpenter: Array
    current_ratio: Array
    horizontal_coefficient: Array
    vertical_coefficient: Array
    horizontal: Array
    vertical: Array


def peak_loads(
    velocity: Values, period: Values, current: Values, diameter: Values, water_density: Values
) -> PeakLoads:
    """F = ½ρ D C (U* + V)², for the amplitude U* and the current V across the pipe, both positive.

    C is bilinear in the tables, whose edges are held. Below K* = 2.5 inertia rules, and C_Y grows as 2.5/K*.
    Taken at its word, that gives an infinite load for a current with no waves. So the load that the growth
    adds is found with V held to 10 U*, the tables' last row, and fades with the waves as inertia does.
    Speeds in m/s, T* in s, D in m and ρ in kg/m³. The tables span K* from 2.5 to 140 and M* from 0 to 10.
    DNV-RP-F109, second-hand.

    >>> loads = peak_loads(1.0, 10.0, 0.2, 0.5, 1025.0)
    >>> float(loads.horizontal.round(1)), float(loads.vertical.round(1))
    (848.7, 959.4)
    """
    velocity = np.maximum(velocity, 1e-30)
    keulegan_carpenter, current_ratio = velocity * period / diameter, current / velocity
    row, column = locate(CURRENT_RATIO, current_ratio), locate(KEULEGAN_CARPENTER, keulegan_carpenter)
    growth = np.maximum(KEULEGAN_CARPENTER[0] / keulegan_carpenter - 1, 0.0)
    fading = np.square(np.minimum((1 + CURRENT_RATIO[-1]) / (1 + current_ratio), 1.0))
    horizontal = bilinear(HORIZONTAL, row, column) * (1 + growth * fading)
    vertical = bilinear(VERTICAL, row, column)
    pressure = 0.5 * water_density * diameter * np.square(velocity + current)
    return PeakLoads(
        keulegan_carpenter, current_ratio, horizontal, vertical, pressure * horizontal, pressure * vertical
    )
