"""Sliding and uplift of a pipe that lies on the bed."""

import numpy as np

from ...models.base import Values
from ...models.stability.axial import worst_whole_vector_load
from ...models.stability.morison import force_factors
from ..study.keys import Option
from .case import Case
from .check import Balance, Check
from .presets.ranges import check_presets
from .shared.design_numbers import note_design_numbers
from .shared.flow import bed_flow, bed_wave
from .shared.pipe import section, water_density
from .shared.soil import bed_weight, has_passive_resistance, held_down, load_reductions, passive_resistance

KEYS = (
    Option(
        "coefficients.axial_flow",
        bool,
        "Take drag and lift from the whole velocity, its part along the pipe included",
        False,
    ),
)


def sliding(case: Case) -> Balance:
    weight = bed_weight(case)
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
    contact = weight * np.cos(cross_slope)
    load = _worst_load(
        case, horizontal * factors.drag, horizontal * factors.inertia, friction * vertical * factors.lift
    )
    load = load + np.abs(weight * np.sin(cross_slope))
    resistance: Values = friction * contact
    if has_passive_resistance(case):
        # The soil is taken at its weakest, under the largest lift, whichever phase the load peaks at.
        lift = _largest_lift(case, vertical * factors.lift)
        resistance = resistance + passive_resistance(case, contact - lift)
    resistance = held_down(resistance, weight)
    check_presets(case, bed_wave(case), on_bed=True)
    note_design_numbers(case)
    case.note("load", load, "N/m")
    case.note("resistance", resistance, "N/m")
    return Balance(resistance, load)


def uplift(case: Case) -> Balance:
    weight = bed_weight(case) * np.cos(case.radians("site.cross_slope"))
    factor = force_factors(
        water_density(case), section(case).diameter, 0.0, 0.0, case["coefficients.lift"]
    ).lift
    lift = _largest_lift(case, load_reductions(case)[1] * factor)
    check_presets(case, bed_wave(case), on_bed=True)
    case.note("lift", lift, "N/m")
    return Balance(weight, lift)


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
