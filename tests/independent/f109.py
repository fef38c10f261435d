"""Absolute lateral stability of the oil line's pipe, square on, from the equations of docs/seabed.md."""

from pathlib import Path

import numpy as np
import pandas as pd
from scipy.integrate import quad
from scipy.interpolate import interpn

from tests.independent.oil_line import WATER, G, pipe
from tests.models.bed.direct import direct_bed_flow

TABLES = Path(__file__).parents[1] / "published" / "data"


def peak_coefficient(direction, current_ratio, keulegan_carpenter):
    table = pd.read_csv(TABLES / f"f109_peak_{direction}.csv", index_col=0)
    axes = table.index.to_numpy(float), table.columns.to_numpy(float)
    return interpn(axes, table.to_numpy(), (current_ratio, keulegan_carpenter)).item()


def calculation_sheet(*, depth, height, period, spreading, speed, measured_at, roughness, friction):
    """For a storm of 3 h and a safety factor of 1."""
    diameter, weight = pipe()
    gamma = np.clip(np.exp(5.75 - 1.15 * period / np.sqrt(height)), 1, 5)
    significant, mean_period = direct_bed_flow(height, period, depth, gamma)
    x = np.sqrt(2 * np.log(3 * 3600 / mean_period))
    velocity = np.sqrt((1 + spreading) / (2 + spreading)) * significant * (x + 0.5772 / x) / 2
    k_t = np.interp(gamma, (1, 3.3, 5), (1.25, 1.21, 1.17))
    design_period = mean_period * max(k_t - 5 * (k_t - 1) * np.sqrt(depth / G) / mean_period, 1)
    profile = quad(lambda z: np.log(1 + z / roughness), 0, diameter)[0] / diameter
    current = speed * profile / np.log(1 + measured_at / roughness)
    pressure = WATER * diameter / 2 * (velocity + current) ** 2
    horizontal, vertical = (
        pressure * peak_coefficient(direction, current / velocity, velocity * design_period / diameter)
        for direction in ("horizontal", "vertical")
    )
    return {
        "significant_velocity": significant,
        "zero_crossing_period": mean_period,
        "design_velocity": velocity,
        "design_period": design_period,
        "current_across": current,
        "horizontal_load": horizontal,
        "vertical_load": vertical,
        "utilisation": max((horizontal + friction * vertical) / (friction * weight), vertical / weight),
    }
