"""The absolute lateral stability check of DNV-RP-F109, and its spectral loads as a probabilistic check."""

from typing import NamedTuple

import numpy as np

from ...models.base import Values
from ...models.f109 import criteria, oscillation
from ...models.f109.loads import TABLE_RANGE, peak_loads
from ...models.stability.flow import SinusoidalFlow
from ..errors import InputError
from ..study.inputs import Random
from ..study.keys import Number, Option
from .case import Case
from .check import Balance, Check
from .shared.bed_sea import bed_sea, current_across
from .shared.pipe import section, water_density
from .shared.restraints import (
    note_unit_loads,
    restrained_buoyancy,
    restrained_weight,
    restraints,
    shared_contact,
    unit_factors,
    within_spacing,
)
from .shared.soil import held_down, load_reductions, passive_resistance

CODE_KEYS = (
    Number("safety_factor", "", "The safety factor γ_SC for the region and the safety class", positive=True),
    Option("safety_class", criteria.SafetyClass, "With soil, chooses the North Sea's safety factor"),
    Option("soil", criteria.Soil, "With safety_class, chooses the North Sea's safety factor"),
)
PF_IS_OF_THE_RULE = (
    "this check holds the code's allowance for safety, so its pf, and any system's, is that of breaking the "
    "code's rule, not of the pipe moving. Neither that nor its margin at the medians is the code's verdict, "
    "which is at the load cases."
)
SPECTRAL_KEYS = (
    Number(
        "model_factor",
        "",
        "Multiplies both peak loads, for the method's own error",
        {"distribution": "lognormal", "mean": 1, "cov": 0.15, "source": "assumed by bedfast, not measured"},
    ),
)


class Sea(NamedTuple):
    """At the bed: the significant velocity across the pipe, the number of oscillations, and T*."""

    velocity: Values
    oscillations: Values
    period: Values


def f109(case: Case) -> Balance:
    sea = _sea(case)
    balance = _stability(
        case, sea, oscillation.expected_velocity_ratio(sea.oscillations), _safety_factor(case)
    )
    if case.explaining:
        explain_code(case, restrained_weight(case), restrained_buoyancy(case), restraints(case) is not None)
    return balance


def explain_code(case: Case, weight: Values, buoyancy: Values, restrained: bool = False) -> None:
    """What both of the code's methods share: its flotation rule, and what a pf of theirs means."""
    floating = criteria.flotation_utilisation(weight, buoyancy)
    case.note("flotation_utilisation", floating)
    if np.all(floating > 1):
        pipe = "the pipe with its restraints" if restrained else "the pipe"
        case.warn(f"{pipe} is less than 1.1 times as heavy as water, so it fails the code's flotation rule.")
    if case.nominal and any(isinstance(case.study.inputs.get(path), Random) for path in case.read):
        case.warn(PF_IS_OF_THE_RULE)


def spectral(case: Case) -> Balance:
    sea = _sea(case)
    ratio = oscillation.largest_velocity_ratio(sea.oscillations, case["waves.largest_wave"])
    factor = case[case.own("model_factor")]
    case.note("model_factor", factor)
    return _stability(case, sea, ratio, 1.0, factor)


def _sea(case: Case) -> Sea:
    sea, depth = bed_sea(case), case["site.depth"]
    stretch = oscillation.period_ratio(sea.period, depth, sea.enhancement)
    if case.explaining:
        case.note("reference_period", oscillation.reference_period(depth), "s")
        case.note("period_ratio", stretch)
    return Sea(sea.velocity, sea.oscillations, stretch * sea.period)


def _stability(
    case: Case, sea: Sea, velocity_ratio: Values, safety_factor: Values, model_factor: Values = 1.0
) -> Balance:
    velocity = velocity_ratio * sea.velocity
    current = current_across(case)
    loads = peak_loads(velocity, sea.period, current, section(case).diameter, water_density(case))
    if case.explaining:
        case.flag(TABLE_RANGE.label, TABLE_RANGE.excludes(loads.keulegan_carpenter) & (velocity > 1e-6))
        case.note("velocity_ratio", velocity_ratio)
        case.note("design_velocity", velocity, "m/s")
        case.note("design_period", sea.period, "s")
        case.note("keulegan_carpenter", loads.keulegan_carpenter)
        case.note("current_ratio", loads.current_ratio)
        case.note("horizontal_coefficient", loads.horizontal_coefficient)
        case.note("vertical_coefficient", loads.vertical_coefficient)
    across, upward = load_reductions(case)
    horizontal, lift = (across * model_factor) * loads.horizontal, (upward * model_factor) * loads.vertical
    case.note("horizontal_load", horizontal, "N/m")
    case.note("vertical_load", lift, "N/m")

    weight, units, cross_slope = restrained_weight(case), restraints(case), case.radians("site.cross_slope")
    friction = case["seabed.friction"] * np.cos(case.radians("site.slope"))
    contact = weight * np.cos(cross_slope)
    if units is None:
        resistance: Values = friction * contact + passive_resistance(case, contact - lift)
        load: Values = horizontal + friction * lift
    else:
        shares, factors = shared_contact(case, units, friction), unit_factors(case, units)
        # As on the pipe, the peaks of the two loads are taken together.
        flow = SinusoidalFlow(np.pi / 2, current, np.pi / 2, velocity, 2 * np.pi / sea.period)
        push = model_factor * flow.worst_load(factors.drag, factors.inertia, 0.0)
        pull = model_factor * factors.lift * np.square(flow.peak_speed)
        if case.explaining:
            note_unit_loads(case, units, push, pull)
        resistance = shares.resistance(units.weight * np.cos(cross_slope))
        resistance = resistance + passive_resistance(case, shares.weight - lift)
        load = horizontal + push + shares.friction_lost(lift) + shares.unit_friction * pull
        lift = lift + pull
    resistance = held_down(resistance, weight)
    load = within_spacing(
        case, Balance(resistance, safety_factor * load + np.abs(weight * np.sin(cross_slope)))
    ).load
    if case.explaining:
        case.note("resistance", resistance, "N/m")
        case.note("lateral_utilisation", Balance(resistance, load).utilisation)
        case.note("vertical_utilisation", Balance(contact, safety_factor * lift).utilisation)
    # The vertical criterion is scaled to the lateral resistance, so that the margin does not jump.
    lifting = safety_factor * lift * np.maximum(resistance, 0.0) / np.maximum(contact, 1e-30)
    return Balance(resistance, np.maximum(load, lifting))


def _safety_factor(case: Case) -> Values:
    path = case.own("safety_factor")
    safety_class, soil = case.option(case.own("safety_class")), case.option(case.own("soil"))
    if path in case:
        if safety_class or soil:
            raise InputError(f"{path}: safety_class and soil also choose this factor. Keep one or the other.")
        factor = case[path]
    elif safety_class and soil:
        factor = criteria.NORTH_SEA_SAFETY_FACTORS[soil][safety_class]
    else:
        raise InputError(
            f"{path}: the check {case.spec.name} needs this input. Give your region's factor, or for "
            "the North Sea give safety_class (low, normal or high) and soil (sand, rock or clay)."
        )
    case.note("safety_factor", factor)
    return factor


CHECKS = {
    "f109": Check(
        f109,
        "N/m",
        "DNV-RP-F109's absolute lateral stability, with its safety factor",
        CODE_KEYS,
        code_check=True,
        exposed=True,
        unbroken=True,
    ),
    "spectral": Check(
        spectral,
        "N/m",
        "Sliding under the storm's largest oscillation, by DNV-RP-F109's loads",
        SPECTRAL_KEYS,
        exposed=True,
        unbroken=True,
    ),
}
