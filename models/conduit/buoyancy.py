"""Buoyancy in one fluid or two, and the weight of marine growth (USBR 1972, section 3)."""

import numpy as np

from ..base import GRAVITY, Array, Values


def segment_area(diameter: Values, height: Values) -> Array:
    """The area in m² of a circle that lies below a level `height` m above its lowest point.

    (D²/4)(θ − sin θ cos θ), with cos θ = 1 − 2h/D and D in m.

    >>> round(float(segment_area(2.0, 1.0)), 4)
    1.5708
    """
    cosine = 1 - 2 * np.clip(height / diameter, 0.0, 1.0)
    return np.asarray(np.square(diameter) / 4 * (np.arccos(cosine) - cosine * np.sqrt(1 - cosine * cosine)))


def buoyant_force(
    diameter: Values, water_density: Values, soil_density: Values = 0.0, embedment: Values = 0.0
) -> Array:
    """Upward force in N/m on a pipe whose lowest `embedment` m lie in liquefied soil: g (ρ₁A₁ + ρ₂A₂).

    `soil_density` is the bulk density of soil and pore water together. USBR (1972), Fig. 3.4.
    D is in m and the densities in kg/m³.

    >>> round(float(buoyant_force(1.0, 1025.0, 2000.0, 0.5)))
    11649
    """
    in_soil = segment_area(diameter, embedment)
    in_water = np.pi / 4 * np.square(diameter) - in_soil
    return np.asarray(GRAVITY * (soil_density * in_soil + water_density * in_water))


def fouling_weight(diameter: Values, weight_per_area: Values) -> Values:
    """Submerged weight in N/m of growth that weighs `weight_per_area` N/m² in water: π D w.

    D is in m, and the growth is thin beside it.

    >>> round(fouling_weight(2.0, 100.0))
    628
    """
    return np.pi * diameter * weight_per_area
