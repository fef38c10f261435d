"""The thrust on a bend against its anchor."""

from math import inf
from typing import Annotated

import numpy as np
from pydantic import Field

from ....models.base import Values
from ....models.conduit import bends, friction
from ...study.keys import Number, Option
from ..case import Case
from ..check import Balance, Check
from ..shared.alternatives import given_or, one_of
from ..shared.approach import direction
from ..shared.data_sheet import data_sheet
from ..shared.pipe import clear_water_density, section, water_density
from .raised import centre_height, current_at

_KEYS = (
    Number("resistance", "N", "The level force that the anchor can resist"),
    Number("angle", "degree", "The angle through which the pipe turns", high=180),
    Number("radius", "m", "The centreline's radius; one bore if left out"),
    Option(
        "segments",
        Annotated[int, Field(ge=0, le=10_000)] | None,
        "The number of straight lengths within a mitred bend, 0 for one mitre; a smooth curve if left out",
    ),
    Number("head", "m", "The level above the sea's to which the contents would rise at the bend", low=-inf),
    Number("pressure", "Pa", "In place of head: the pressure inside less that outside", low=-inf),
    Number("velocity", "m/s", "The mean speed of the contents"),
    Number("discharge", "m^3/s", "In place of velocity: the rate of flow"),
    Number("roughness", "m", "The inside wall's roughness", 0),
    Number("viscosity", "m^2/s", "The contents' kinematic viscosity", 1.31e-6, positive=True),
    Number("friction_factor", "", "Darcy's f, in place of Colebrook's from the roughness and viscosity"),
    Number("loss_coefficient", "", "The bend's own loss in velocity heads, in place of that from its shape"),
    Number("straight_length", "m", "Straight pipe upstream whose skin friction the anchor also takes"),
    Number("manning", "", "Manning's n for the outside of that pipe", friction.FOULED_MANNING),
)


def bend(case: Case) -> Balance:
    bore, density = _bore(case), case["pipe.contents_density"]
    case.forbid(bore <= 0, "pipe.inner_diameter", "a bend with no bore", "Give the pipe's inside diameter.")
    area, angle = np.pi / 4 * bore * bore, case.radians(case.own("angle"))
    given = one_of(case, "velocity", "discharge")
    velocity = case[case.own(given)] / (area if given == "discharge" else 1.0)
    factor, pressure = _friction_factor(case, bore, velocity), _pressure(case)
    loss = _bend_loss(case, bore, angle, velocity, factor)

    pulls: list[Values] = [0.0]
    lost = loss
    if case.own("straight_length") in case:
        length = case[case.own("straight_length")]
        inside, outside = (
            friction.skin_friction(factor, length, bore, velocity, density),
            _outside(case, length),
        )
        # The current may run either way along the pipe.
        pulls = [inside + outside, inside - outside]
        lost = loss + (straight_loss := friction.head_loss(factor, length, bore, velocity))
        case.note("straight_head_loss", straight_loss, "m")
        case.note("inside_skin_friction", inside, "N")
        case.note("outside_skin_friction", outside, "N")
    thrusts = [bends.thrust(angle, bore, pressure, velocity, density, loss, pull) for pull in pulls]
    thrust = np.maximum(thrusts[0], thrusts[-1])
    case.note("pumping_power", friction.pumping_power(density, velocity * area, lost), "W")
    case.note("thrust", thrust, "N")
    return Balance(case[case.own("resistance")], thrust)


def _bore(case: Case) -> Values:
    """A bend's thrust needs no wall, unless the bore follows from it."""
    if "pipe.outer_diameter" in case or "pipe.corrosion" in case:
        return data_sheet(case).bore
    return case["pipe.inner_diameter"]


def _pressure(case: Case) -> Values:
    if one_of(case, "head", "pressure") == "pressure":
        return case[case.own("pressure")]
    submergence = case["site.depth"] - centre_height(case)
    pressure = bends.effective_pressure(
        case[case.own("head")], submergence, case["pipe.contents_density"], clear_water_density(case)
    )
    case.note("effective_pressure", pressure, "Pa")
    return pressure


def _friction_factor(case: Case, bore: Values, velocity: Values) -> Values:
    if case.own("friction_factor") in case:
        return case[case.own("friction_factor")]
    reynolds, roughness = velocity * bore / case[case.own("viscosity")], case[case.own("roughness")]
    case.forbid(
        roughness >= bore / 2, case.own("roughness"), "a roughness that fills the bore", "Check its unit."
    )
    factor = friction.friction_factor(reynolds, roughness / bore)
    case.note("reynolds_number", reynolds)
    case.note("friction_factor", factor)
    return factor


def _bend_loss(case: Case, bore: Values, angle: Values, velocity: Values, factor: Values) -> Values:
    segments = case.option(case.own("segments"))
    radius = bore if segments == 0 else given_or(case, case.own("radius"), bore)
    case.forbid(
        radius < bore / 2, case.own("radius"), "a bend tighter than the pipe's own radius", "Check its unit."
    )
    if case.own("loss_coefficient") in case:
        coefficient = case[case.own("loss_coefficient")]
    elif segments is not None:
        case.forbid(
            (segments == 0) & (angle > np.pi / 2),
            case.own("segments"),
            "one mitre of more than 90°",
            "Give more segments, or a loss_coefficient.",
        )
        coefficient = bends.mitred_loss_coefficient(angle, segments)
    else:
        coefficient = bends.curve_loss_coefficient(radius / bore)
    along = friction.head_loss(factor, bends.bend_length(angle, radius, segments), bore, velocity)
    loss = along + coefficient * friction.velocity_head(velocity)
    case.note("loss_coefficient", coefficient)
    case.note("bend_head_loss", loss, "m")
    return loss


def _outside(case: Case, length: Values) -> Values:
    diameter = section(case).diameter
    along = current_at(case, centre_height(case)) * np.cos(direction(case, "current.angle"))
    factor = friction.outside_friction_factor(diameter, case[case.own("manning")])
    return friction.skin_friction(factor, length, diameter, along, water_density(case))


CHECKS = {
    "bend": Check(
        bend, "N", "Pressure, momentum and friction at a bend exceed its anchor's resistance", _KEYS
    )
}
