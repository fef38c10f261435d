"""What the bed adds to friction, and how it shelters the pipe."""

from functools import reduce
from typing import Literal

import numpy as np

from ....models.base import Values
from ....models.seabed import resistance, shelter
from ...study.keys import Number, Option
from ..case import Case, shared
from .pipe import section, submerged_weight

KEYS = (
    Option(
        "seabed.passive_resistance",
        Literal["none", "wagner", "sand", "clay"],
        "The model of the soil's resistance beyond friction",
        "none",
    ),
    Option(
        "seabed.load_reductions",
        list[Literal["permeable", "penetration", "trench"]],
        "The kinds of shelter to take credit for",
        [],
    ),
    Number("seabed.penetration", "m", "How far the pipe has sunk into the bed"),
    Number("seabed.shear_strength", "Pa", "The clay's undrained shear strength"),
    Number("seabed.dry_unit_weight", "N/m^3", "The clay's dry unit weight", positive=True),
    Number("seabed.wagner_coefficient", "", "The empirical coefficient β of Wagner's passive resistance"),
    Number("seabed.wagner_area", "m^2", "Wagner's A_T, half of the pipe's cross-section below the bed"),
    Number("seabed.trench_depth", "m", "The depth of the open trench in which the pipe lies"),
    Number("seabed.trench_slope", "degree", "The slope of the trench's walls", high=90),
)

# In N/m³, from the softest mud to the densest gravel.
_USUAL_UNIT_WEIGHTS = (1000, 14_000)
# The code's friction coefficient is 0.2 on clay, and 0.6 on sand and rock.
_MOST_ON_CLAY, _LEAST_ON_SAND = 0.4, 0.3


@shared
def soil_unit_weight(case: Case) -> Values:
    """γ′. Too low a value makes a pipe safe from breakout, and too high a one adds passive resistance."""
    weight, (low, high) = case["seabed.unit_weight"], _USUAL_UNIT_WEIGHTS
    if case.nominal and np.any((weight < low) | (weight > high)):
        case.warn(
            f"seabed.unit_weight lies outside {low:,} to {high:,} N/m³, as no usual soil's does. It is the "
            'weight in water, and a bare number is in N/m³: for sand write about "9 kN/m^3".'
        )
    return weight


def load_reductions(case: Case, but: str = "") -> tuple[Values, Values]:
    """The factors on the horizontal force and on the lift, `but` for one that the check applies itself."""
    asked = set(case.option("seabed.load_reductions")) - {but}
    factors: list[tuple[Values, Values]] = []
    if "permeable" in asked:
        factors.append((1.0, shelter.PERMEABLE_LIFT_FACTOR))
    if "penetration" in asked:
        factors.append(shelter.penetration_factors(penetration(case), section(case).diameter))
    if "trench" in asked:
        depth, diameter = case["seabed.trench_depth"], section(case).diameter
        case.check_range(shelter.TRENCH_SLOPE_RANGE, case["seabed.trench_slope"])
        case.check_range(shelter.TRENCH_DEPTH_RANGE, depth / diameter)
        factors.append(shelter.trench_factors(depth, case.radians("seabed.trench_slope"), diameter))
    horizontal: Values = 1.0
    vertical: Values = 1.0
    for across, upward in factors:
        horizontal, vertical = horizontal * across, vertical * upward
        case.note("horizontal_reduction", horizontal)
        case.note("vertical_reduction", vertical)
    return horizontal, vertical


def has_passive_resistance(case: Case) -> bool:
    return bool(case.option("seabed.passive_resistance") != "none")


def passive_resistance(case: Case, contact: Values) -> Values:
    """F_R in N/m, where the pipe presses on the bed with `contact`: its weight less the largest lift."""
    diameter = section(case).diameter
    if case.nominal:
        _warn_of_mixed_soils(case)
    match case.option("seabed.passive_resistance"):
        case "wagner":
            force = resistance.wagner_resistance(
                contact,
                case["seabed.wagner_coefficient"],
                soil_unit_weight(case),
                case["seabed.wagner_area"],
            )
        case "sand":
            force = resistance.sand_resistance(contact, diameter, penetration(case), soil_unit_weight(case))
        case "clay":
            force = resistance.clay_resistance(contact, diameter, penetration(case), *_clay(case))
        case _:
            return 0.0
    case.note("contact_force", contact, "N/m")
    case.note("passive_resistance", force, "N/m")
    return force


def _warn_of_mixed_soils(case: Case) -> None:
    """Each of these choices stands for a soil, and a mixture can take the best of each."""
    model, own = case.option("seabed.passive_resistance"), case.own("soil")
    soils: dict[str, tuple[str, ...]] = {}
    if stated := case.study.options.get(own):
        soils[f"the safety factor ({own})"] = (stated,)
    if model != "none":
        soils["seabed.passive_resistance"] = ("clay" if model == "clay" else "sand",)
    if "permeable" in case.option("seabed.load_reductions"):
        soils["the permeable bed of seabed.load_reductions"] = ("sand", "rock")
    # Only the code ties a friction coefficient to a soil.
    if own in case.study.options and soils:
        friction = case["seabed.friction"]
        if np.all(friction > _MOST_ON_CLAY):
            soils[f"a seabed.friction above {_MOST_ON_CLAY:g}"] = ("sand", "rock")
        elif np.all(friction < _LEAST_ON_SAND):
            soils[f"a seabed.friction below {_LEAST_ON_SAND:g}"] = ("clay",)
    if soils and not set.intersection(*map(set, soils.values())):
        listed = "; ".join(f"{choice} is for {' or '.join(kinds)}" for choice, kinds in soils.items())
        case.warn(f"the inputs are for different soils: {listed}. Give them all for the soil that is there.")


def held_down(resistance: Values, weight: Values) -> Values:
    """`resistance`, made negative where the pipe floats, so that it then fails even in still water."""
    if np.any(floats := weight < 0):
        return np.where(floats & (resistance >= 0), weight, resistance)
    return resistance


def bed_weight(case: Case) -> Values:
    """The submerged weight of a pipe that is meant to lie on the bed."""
    weight = submerged_weight(case)
    if case.explaining and np.any(weight < 0):
        case.flag("a pipe that floats", weight < 0)
        if np.all(weight < 0):
            case.warn("the pipe floats, since it is lighter than the water that it displaces.")
    return weight


@shared
def penetration(case: Case) -> Values:
    """As given, or else the deepest that the pipe has sunk in this condition or an earlier one."""
    diameter = section(case).diameter
    cases = [case] if "seabed.penetration" in case else [case, *case.in_earlier_conditions()]
    depths = [depth for each in cases if (depth := _own_penetration(each)) is not None]
    # A pipe that is wholly buried gains no more by going deeper.
    depth = np.minimum(reduce(np.maximum, depths or [case["seabed.penetration"]]), diameter)
    case.check_range(resistance.PENETRATION_RANGE, depth / diameter)
    case.note("penetration", depth, "m")
    return depth


def _own_penetration(case: Case) -> Values | None:
    """As given, or else how far the pipe sinks into sand or clay under its own weight."""
    if "seabed.penetration" in case:
        return case["seabed.penetration"]
    match case.option("seabed.passive_resistance"):
        case "sand":
            return resistance.sand_penetration(
                submerged_weight(case), section(case).diameter, soil_unit_weight(case)
            )
        case "clay":
            return resistance.clay_penetration(submerged_weight(case), section(case).diameter, *_clay(case))
    return None


def _clay(case: Case) -> tuple[Values, Values]:
    strength, weight = case["seabed.shear_strength"], case["seabed.dry_unit_weight"]
    if case.nominal and np.any(((strength > 0) & (strength < 100)) | (weight < 100)):
        case.warn(
            "seabed.shear_strength or seabed.dry_unit_weight is too low for any clay. A bare number is in Pa "
            'or N/m³: write the unit, as in "5 kPa" and "18 kN/m^3".'
        )
    return strength, weight
