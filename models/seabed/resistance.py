"""Passive resistance of the soil that a partly sunken pipe must push aside, in N/m.

`contact` is the submerged weight less the lift, in N/m. A pipe that is lifted clear meets no resistance.
The sand and clay forms are those of DNV-RP-F109, second-hand.
"""

import numpy as np

from ..base import Array, ValidRange, Values

# Past half its diameter a pipe is buried, and no longer pushes a berm. The limit is ours.
PENETRATION_RANGE = ValidRange("penetration over diameter", -np.inf, 0.5, "the pipe is more than half buried")


def wagner_resistance(contact: Values, coefficient: Values, unit_weight: Values, area: Values) -> Array:
    """F_R = β γ′ A_T, with γ′ the buoyant unit weight in N/m³ and A_T in m².

    Wagner et al. (1987), as eq. 1 of Gao et al. (2006) gives it, with no values for β or A_T.

    >>> float(wagner_resistance(1000.0, 40.0, 9000.0, 0.002))
    720.0
    """
    return np.where(contact > 0, coefficient * unit_weight * area, 0.0)


def sand_resistance(contact: Values, diameter: Values, penetration: Values, unit_weight: Values) -> Array:
    """F_R = γ′D² max(5 − 0.15 κ, 1) (z/D)^1.25, with κ = γ′D²/F_C and γ′ the buoyant unit weight.

    F_C is `contact`. D and z are in m, and γ′ in N/m³. For z up to D/2.

    >>> float(sand_resistance(1000.0, 0.5, 0.05, 10000.0).round(1))
    650.2
    """
    soil = unit_weight * np.square(diameter)
    factor = np.maximum(5 - 0.15 * soil / np.maximum(contact, 1e-30), 1.0)
    return np.where(contact > 0, soil * factor * np.power(penetration / diameter, 1.25), 0.0)


def clay_resistance(
    contact: Values, diameter: Values, penetration: Values, shear_strength: Values, dry_unit_weight: Values
) -> Array:
    """F_R = 4.1 s_u D G^−0.39 (z/D)^1.31, with G = s_u/(D γ_s), s_u in Pa and γ_s in N/m³.

    D and z are in m, for z up to D/2. It rests on one weak source.

    >>> float(clay_resistance(1000.0, 0.5, 0.05, 4500.0, 18000.0).round(1))
    592.1
    """
    # s_u G^−0.39, written so that a clay of no strength gives zero and not 0 × ∞.
    strength = np.power(shear_strength, 0.61) * np.power(diameter * dry_unit_weight, 0.39)
    return np.where(contact > 0, 4.1 * strength * diameter * np.power(penetration / diameter, 1.31), 0.0)


def sand_penetration(weight: Values, diameter: Values, unit_weight: Values) -> Array:
    """How far in m a pipe sinks into sand under its own weight: z/D = 0.037 κ^−⅔, with κ = γ′D²/w.

    w is in N/m, D in m and γ′ in N/m³. There is no lift, and z is held to D.

    >>> float(sand_penetration(2500.0, 0.5, 10000.0).round(4))
    0.0185
    """
    load = np.maximum(weight, 0.0) / (unit_weight * np.square(diameter))
    return np.asarray(diameter * np.minimum(0.037 * np.square(np.cbrt(load)), 1.0))


def clay_penetration(
    weight: Values, diameter: Values, shear_strength: Values, dry_unit_weight: Values
) -> Array:
    """How far in m a pipe sinks into clay: z/D = 0.0071 x^3.2 + 0.062 x^0.7, with x = G^0.3 w/(s_u D).

    Verley and Lund's fit, from one public implementation. It runs away in very soft clay, so z is held to D.
    w is in N/m, D in m, s_u in Pa and γ_s in N/m³, with G = s_u/(D γ_s). Fitted for x below 2.5.

    >>> float(clay_penetration(4500.0, 0.5, 9000.0, 18000.0).round(5))
    0.03455
    """
    strength = np.power(shear_strength, 0.7) * np.power(diameter * dry_unit_weight, 0.3)
    load = np.maximum(weight, 0.0) / np.maximum(strength * diameter, 1e-30)
    return np.asarray(diameter * np.minimum(0.0071 * load**3.2 + 0.062 * load**0.7, 1.0))
