"""Rock bags, mattresses or collars at a spacing along the pipe."""

from typing import NamedTuple

import numpy as np

from ....models.base import GRAVITY, Mask, Values
from ....models.stability.morison import ForceFactors
from ....models.stability.restraints import Contact, unit_weight
from ...study.keys import Number
from ..case import Case, shared
from ..check import Balance
from .data_sheet import is_cable
from .pipe import section, submerged_weight, water_density
from .soil import bed_weight

SPACING, MAX_SPACING = "restraints.spacing", "restraints.max_spacing"
KEYS = (
    Number("restraints.mass", "kg", "The mass in air of one bag, mattress or collar; 0 where there is none"),
    Number("restraints.density", "kg/m^3", "The density of its solid rock or concrete", positive=True),
    Number("restraints.height", "m", "Its height", positive=True),
    Number("restraints.width", "m", "Its size across the pipe", positive=True),
    Number("restraints.length", "m", "Its size along the pipe", positive=True),
    Number("restraints.friction", "", "The coefficient of friction between it and the bed"),
    Number("restraints.drag", "", "Its drag coefficient, on height × length"),
    Number("restraints.inertia", "", "Its inertia coefficient, on its own volume, mass / density"),
    Number("restraints.lift", "", "Its lift coefficient, on width × length"),
    Number(SPACING, "m", "The distance from one to the next, centre to centre", positive=True),
    Number(
        MAX_SPACING,
        "m",
        "The most that the pipe's bending or sag allows; beyond it the checks fail",
        positive=True,
    ),
)
RESTRAINED_MODES = ("f109", "spectral", "sliding", "uplift", "displacement")

# A spacing that a change of unit puts this share above its limit is still at that limit.
_ROUNDING = 1e-9


class Restraints(NamedTuple):
    """For each metre of pipe. Where none is `placed`, as in some rows of a table, all the rest are zero."""

    placed: Mask
    per_metre: Values
    volume: Values
    weight: Values
    lift: Values


@shared
def restraints(case: Case) -> Restraints | None:
    """None for a bare pipe."""
    if case.nominal and is_cable(case) and _speaks_for_all(case):
        case.warn(
            "for thin cables on rock these methods are known to be very conservative "
            "(Griffiths et al., OMAE2018-77130)."
        )
    if not any(key.path in case for key in KEYS):
        return None
    mass = case["restraints.mass"]
    placed = np.greater(mass, 0)
    if not np.any(placed):
        # Those of units that are not yet placed are no mistake, so they count as read.
        for key in KEYS:
            if key.path in case:
                case[key.path]
        return None
    density, water = case["restraints.density"], water_density(case)
    case.forbid(
        placed & (density <= water),
        "restraints.density",
        "restraints no denser than water",
        "Give the solid's density: about 2400 kg/m^3 for concrete, or 2650 for rock.",
    )
    count, each = placed / case[SPACING], unit_weight(mass, density, water)
    area = case["restraints.width"] * case["restraints.length"]
    lift = count * water / 2 * case["restraints.lift"] * area
    units = Restraints(placed, count, count * mass / density, count * each, lift)
    if case.explaining:
        _explain(case, units, each)
    return units


def restrained_weight(case: Case) -> Values:
    """w + W/s, the submerged weight of a metre of pipe with its share of any restraints."""
    units = restraints(case)
    if units is None:
        return bed_weight(case)
    weight = submerged_weight(case) + units.weight
    if case.explaining and np.any(weight < 0):
        case.flag("a pipe that floats", weight < 0)
        if np.all(weight < 0):
            case.warn("the pipe floats, since even with its restraints it is lighter than water.")
    return weight


def restrained_buoyancy(case: Case) -> Values:
    """The weight of the water that a metre of pipe and its share of any restraints displace."""
    return _buoyancy(case, restraints(case))


def _buoyancy(case: Case, units: Restraints | None) -> Values:
    water = water_density(case)
    buoyancy = section(case).buoyancy(water)
    return buoyancy if units is None else buoyancy + GRAVITY * water * units.volume


def unit_factors(case: Case, units: Restraints) -> ForceFactors:
    """For each metre of pipe. The bed's shelter is the pipe's own, and reduces none of these."""
    water, face = water_density(case), case["restraints.height"] * case["restraints.length"]
    drag = units.per_metre * water / 2 * case["restraints.drag"] * face
    return ForceFactors(drag, water * case["restraints.inertia"] * units.volume, units.lift)


def shared_contact(case: Case, units: Restraints, friction: Values) -> Contact:
    """`friction` is the pipe's own, already reduced for the slope along it."""
    of_units = case["restraints.friction"] * np.cos(case.radians("site.slope"))
    weight = submerged_weight(case) * np.cos(case.radians("site.cross_slope"))
    return Contact(weight, friction, np.where(units.placed, of_units, friction))


def note_unit_loads(case: Case, units: Restraints, horizontal: Values, lift: Values) -> None:
    """From the peak loads on the units of a metre of pipe."""
    case.note("restraint_horizontal_load", horizontal * case[SPACING], "N")
    case.note("restraint_lift", lift * case[SPACING], "N")
    case.flag(
        "restraints whose own peak loads exceed their friction, so that more of them do not help",
        horizontal > case["restraints.friction"] * (units.weight - lift),
    )


def within_spacing(case: Case, balance: Balance) -> Balance:
    """Beyond `max_spacing` the pipe is not rigid, and its utilisation is at least spacing / max_spacing."""
    units = restraints(case)
    if units is None or MAX_SPACING not in case:
        return balance
    ratio = case[SPACING] / case[MAX_SPACING]
    beyond = units.placed & (ratio > 1 + _ROUNDING)
    case.flag(f"a spacing above {MAX_SPACING}, which counts as failure", beyond)
    failing = np.maximum(balance.load, ratio * np.maximum(balance.resistance, _ROUNDING))
    return Balance(balance.resistance, np.where(beyond, failing, balance.load))


def has_restraints(case: Case) -> bool:
    """Whether any are placed. Asking does not make the check depend on them."""
    return "restraints.mass" in case and bool(np.any(case.apart()["restraints.mass"] > 0))


def leave_out_restraints(case: Case) -> None:
    if case.nominal and has_restraints(case):
        case.warn("this check leaves out the restraints: their weight, their size and the loads on them.")


def _explain(case: Case, units: Restraints, each: Values) -> None:
    weight = submerged_weight(case) + units.weight
    case.note("pipe_specific_gravity", section(case).specific_gravity(water_density(case)))
    case.note("specific_gravity", 1 + weight / _buoyancy(case, units))
    case.note("restraint_weight", each, "N")
    case.note("restrained_weight", weight, "N/m")
    length = case["restraints.length"]
    case.flag(
        "restraints longer than their spacing, which would overlap", units.per_metre * length > 1 + _ROUNDING
    )
    if not (case.nominal and _speaks_for_all(case)):
        return
    if MAX_SPACING not in case:
        case.warn(
            "the pipe is taken as rigid between restraints, however far apart. Give the spacing that its "
            f"bending or sag allows as {MAX_SPACING}."
        )
    if "restraints.height" in case:
        box = case.apart()["restraints.height"] * case["restraints.width"] * length
        if np.any(units.volume > 1.01 * units.per_metre * box):
            case.warn(
                "restraints.mass at that density does not fit in height × width × length, so the loads on "
                "a restraint are too low for its weight. Check all five, and their units."
            )


def _speaks_for_all(case: Case) -> bool:
    """What holds for every check on the bed is said by one: a code check, which is also made alone."""
    specs = [spec for spec in case.study.checks.values() if spec.mode in RESTRAINED_MODES]
    first = min(specs, key=lambda spec: RESTRAINED_MODES.index(spec.mode), default=case.spec)
    return first.name == case.spec.name
