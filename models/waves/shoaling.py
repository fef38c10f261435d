"""Shoaling and refraction of a linear wave over straight, parallel depth contours.

The incidence is the angle between the direction of travel and the normal to the contours. A contour's bearing
does not say which side the shore is on, so every wave is taken as travelling toward shallower water.
"""

from dataclasses import dataclass

import numpy as np

from ..base import GRAVITY, Array, Values
from .dispersion import relative_depth

# Toward 90° the formula makes the wave vanish. A real sea spreads in direction, and does not.
GRAZING = 75.0


@dataclass(frozen=True)
class Speeds:
    """The phase and group velocity of a linear wave, in m/s."""

    phase: Values
    group: Values


def speeds(period: Values, depth: Values | None) -> Speeds:
    """c and c_g = nc, with n = ½(1 + 2kd / sinh 2kd). A depth of None is deep water.

    c = (gT/2π) tanh kd, with T in s and d in m.
    """
    deep = GRAVITY / (2 * np.pi) * period
    if depth is None:
        return Speeds(deep, deep / 2)
    kd = relative_depth(period, depth)
    tanh = np.tanh(kd)
    return Speeds(deep * tanh, deep / 2 * (tanh + kd * (1 - tanh * tanh)))


def shoaling_coefficient(reference: Speeds, local: Speeds) -> Array:
    """K_s = √(c_g,ref / c_g), which from deep water is (2nL/L₀)^−½.

    For unbroken waves on a gentle slope. The shoaling-wave thesis, section 3.3.

    >>> float(shoaling_coefficient(speeds(10.0, None), speeds(10.0, 5.0)).round(4))
    1.1107
    """
    return np.asarray(np.sqrt(reference.group / local.group))


def refract(incidence: Values, reference: Speeds, local: Speeds) -> tuple[Array, Array]:
    """K_r = √(cos θ_ref / cos θ) and the local incidence θ, from Snell's law sin θ / c = constant.

    Angles are in radians, within ±π/2. Seaward of the reference depth the ray is traced backward, and a very
    oblique one has no source there: θ is held at the grazing angle, or at θ_ref if that is larger.
    The shoaling-wave thesis, section 3.3.

    >>> factor, angle = refract(np.radians(45), speeds(10.0, None), speeds(10.0, 5.0))
    >>> float(factor.round(4)), float(np.degrees(angle).round(2))
    (0.8619, 17.85)
    """
    sine = np.sin(incidence)
    most = np.maximum(np.abs(sine), np.sin(np.radians(GRAZING)))
    turned = np.clip(sine * local.phase / reference.phase, -most, most)
    # At exactly 90° with no turn, both cosines vanish together.
    ratio = (1 - sine * sine + 1e-30) / (1 - turned * turned + 1e-30)
    return np.asarray(np.sqrt(np.sqrt(ratio))), np.asarray(np.arcsin(turned))


def incidence_on(contour: Values, direction: Values) -> Array:
    """The angle within ±π/2 from the contours' normal to a direction of travel, measured the same way.

    Both bearings are in radians.
    """
    return np.asarray(np.mod(direction - contour, np.pi) - np.pi / 2)
