"""Sliding and uplift of a pipe that lies on the bed."""

import numpy as np

from ...models.base import Values
from ...models.stability.axial import worst_whole_vector_load
from ...models.stability.morison import ForceFactors, force_factors
from ...models.stability.restraints import worst_restrained_load
from ..study.keys import Option
from .case import Case
from .check import Balance, Check
from .presets.ranges import check_presets
from .shared.design_numbers import note_design_numbers
from .shared.flow import bed_flow, bed_wave
from .shared.pipe import section, water_density
from .shared.restraints import (
    note_unit_loads,
    restrained_weight,
    restraints,
    shared_contact,
    unit_factors,
    within_spacing,
)
from .shared.soil import has_passive_resistance, held_down, load_reductions, passive_resistance

KEYS = (
    Option(
        "coefficients.axial_flow",
        bool,
        "Take drag and lift from the whole velocity, its part along the pipe included",
        False,
    ),
)


def sliding(case: Case) -> Balance:
    weight, units = restrained_weight(case), restraints(case)
    horizontal, vertical = load_reductions(case)
    factors = force_factors(
        water_density(case),
        section(case).diameter,
        case["coefficients.drag"],
        case["coefficients.inertia"],
        case["coefficients.lift"],
    )
    friction = case["seabed.friction"] * np.cos(case.radians("site.slope"))
    cross_slope = case.radians("site.cross_slope")
    pipe = ForceFactors(horizontal * factors.drag, horizontal * factors.inertia, vertical * factors.lift)
    if units is None:
        contact: Values = weight * np.cos(cross_slope)
        load = _worst_load(case, pipe.drag, pipe.inertia, friction * vertical * factors.lift)
        resistance: Values = friction * contact
    else:
        shares, on_units = shared_contact(case, units, friction), unit_factors(case, units)
        axial = case.option("coefficients.axial_flow")
        load = worst_restrained_load(bed_flow(case), pipe, on_units, shares, axial=axial)
        contact, resistance = shares.weight, shares.resistance(units.weight * np.cos(cross_slope))
        if case.explaining:
            push = _worst_load(case, on_units.drag, on_units.inertia, 0.0)
            note_unit_loads(case, units, push, _largest_lift(case, units.lift))
    load = load + np.abs(weight * np.sin(cross_slope))
    if has_passive_resistance(case):
        # The soil is taken at its weakest, under the largest lift, whichever phase the load peaks at.
        resistance = resistance + passive_resistance(case, contact - _largest_lift(case, pipe.lift))
    resistance = held_down(resistance, weight)
    check_presets(case, bed_wave(case), on_bed=True)
    note_design_numbers(case)
    case.note("load", load, "N/m")
    case.note("resistance", resistance, "N/m")
    return within_spacing(case, Balance(resistance, load))


def uplift(case: Case) -> Balance:
    weight = restrained_weight(case) * np.cos(case.radians("site.cross_slope"))
    factor = force_factors(
        water_density(case), section(case).diameter, 0.0, 0.0, case["coefficients.lift"]
    ).lift
    factor, units = load_reductions(case)[1] * factor, restraints(case)
    lift = _largest_lift(case, factor if units is None else factor + units.lift)
    check_presets(case, bed_wave(case), on_bed=True)
    case.note("lift", lift, "N/m")
    return within_spacing(case, Balance(weight, lift))


def _largest_lift(case: Case, factor: Values) -> Values:
    if case.option("coefficients.axial_flow"):
        return _worst_load(case, 0.0, 0.0, factor)
    return factor * np.square(bed_flow(case).peak_speed)


def _worst_load(case: Case, drag: Values, inertia: Values, lift: Values) -> Values:
    flow = bed_flow(case)
    if case.option("coefficients.axial_flow"):
        return worst_whole_vector_load(flow, drag, inertia, lift)
    return flow.worst_load(drag, inertia, lift)


CHECKS = {
    "sliding": Check(
        sliding, "N/m", "Drag, inertia and lift overcome friction, at the wave's worst phase", exposed=True
    ),
    "uplift": Check(uplift, "N/m", "The largest lift exceeds the submerged weight", exposed=True),
}
