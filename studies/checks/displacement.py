"""How far the pipe moves in an irregular storm, by bedfast's own time-domain model."""

from math import inf
from typing import Annotated

import numpy as np
from pydantic import Field

from ...models.base import Array, Values
from ...models.displacement import pipe as model
from ...models.displacement.pipe import DIGGING, Pipe, Storm
from ...models.f109 import generalised as curves
from ...models.f109.loads import peak_loads
from ...models.seabed.resistance import sand_resistance
from ...reliability.running import stream
from ..errors import InputError
from ..study.inputs import Random
from ..study.keys import Document, Number, Option
from ..study.study import PHASES
from .case import Case, shared
from .check import Balance, Check
from .shared.bed_sea import bed_sea, current_across
from .shared.pipe import section, submerged_weight, water_density
from .shared.restraints import restrained_weight, restraints, unit_factors, within_spacing
from .shared.soil import load_reductions, passive_resistance, penetration, soil_unit_weight
from .shared.wave import storm_score

MODE = "displacement"
# A week. Longer, a series would fill the memory, and no sea state lasts so long.
LONGEST_STORM = 7 * 86_400.0
# Makes the guide's load equal its resistance at the curves' own weight and friction.
_SHARE_OF_WEIGHT = curves.FRICTION / (1 + curves.FRICTION)


def _phases(document: Document) -> Document | None:
    asked = any(table.get("mode", name) == MODE for name, table in document.get("checks", {}).items())
    return storm_score(document) if asked else None


KEYS = (
    Number(
        PHASES,
        "",
        "Seeds the phases of the storm in the check displacement; by default each storm has its own",
        _phases,
        low=-inf,
    ),
)
OWN_KEYS = (
    Number("diameters", "", "The displacement that is allowed in a storm, in diameters", 10, positive=True),
    Number("limit", "m", "The same as a length, in place of diameters", positive=True),
    Number(
        "model_factor",
        "",
        "Multiplies the loads, for the model's own error",
        {
            "distribution": "lognormal",
            "mean": model.FACTOR_MEAN,
            "cov": model.FACTOR_COV,
            "source": "bedfast's residuals against DNV-RP-F109's curves for sand",
        },
    ),
    Option("seeds", Annotated[int, Field(ge=1, le=10_000)], "The storms over which evaluate averages", 7),
    Option("digging", bool, 'The pipe digs in as it rocks, where seabed.passive_resistance is "sand"', True),
)

OWN_MODEL = (
    "this is bedfast's own model of one rigid section in one storm, fitted to DNV-RP-F109's tables and not "
    "to measurements. Displacement does not add up from storm to storm."
)


def displacement(case: Case) -> Balance:
    """With the phases at their median, as in `evaluate`, it is the mean over the `seeds`."""
    from ...models.displacement.storms import respond

    pipe, storm = simulated(case)
    limit, averaged = allowed(case), case.is_at_median(PHASES)
    if averaged:
        seeds = evaluate_seeds(case)
        storm = storm._replace(seed=seeds.reshape(-1, *[1] * np.broadcast(*pipe, *storm).ndim))
    moved, sunk = respond(pipe, storm)
    if averaged:
        if seeds.size > 1:
            case.note("displacement_std", moved.std(axis=0, ddof=1), "m")
        case.note("largest_displacement", moved.max(axis=0), "m")
        moved, sunk = moved.mean(axis=0), sunk.mean(axis=0)
    if case.explaining:
        case.note("displacement", moved, "m")
        case.note("displacement_in_diameters", moved / pipe.diameter)
        case.note("limit", limit, "m")
        case.note("final_penetration", sunk, "m")
        _explain(case, pipe, storm, moved)
    # A pipe that floats is not held even in still water.
    moved = np.where(restrained_weight(case) < 0, np.maximum(moved, 2 * limit), moved)
    return within_spacing(case, Balance(limit, moved))


def evaluate_seeds(case: Case) -> Array:
    count = int(case.option(case.own("seeds")))
    return stream(case.study.settings.seed, "storms").standard_normal(count)


def allowed(case: Case) -> Values:
    """The limit in m."""
    limit, diameters = case.own("limit"), case.own("diameters")
    if limit not in case:
        return case[diameters] * section(case).diameter
    if diameters in case.study.given:
        raise InputError(f"{limit}: diameters also gives the limit. Keep one or the other.")
    return case[limit]


def digs(case: Case) -> bool:
    return bool(case.option(case.own("digging")) and case.option("seabed.passive_resistance") == "sand")


@shared
def simulated(case: Case) -> tuple[Pipe, Storm]:
    """The current runs down any slope across the pipe, which is the worse way."""
    sea, built, density = bed_sea(case), section(case), water_density(case)
    duration = case["waves.duration"]
    case.forbid(
        duration > LONGEST_STORM, "waves.duration", "a storm of over a week", "Give one sea state's duration."
    )
    storm = Storm(
        sea.velocity,
        current_across(case),
        case["waves.peak_period"],
        case["site.depth"],
        sea.enhancement,
        np.minimum(duration, LONGEST_STORM),
        case[PHASES],
    )
    factor, level = case[case.own("model_factor")], np.cos(case.radians("site.slope"))
    case.note("model_factor", factor)
    cross_slope = case.radians("site.cross_slope")
    across, upward = load_reductions(case, but="penetration" if digs(case) else "")
    pipe = Pipe(
        built.diameter,
        built.mass,
        density,
        submerged_weight(case) * np.cos(cross_slope),
        case["seabed.friction"] * level,
        downhill=np.abs(restrained_weight(case) * np.sin(cross_slope)),
        horizontal_factor=factor * across,
        lift_factor=factor * upward,
    )
    passive = passive_resistance(case, pipe.weight)
    if case.option("seabed.passive_resistance") == "sand":
        soil, first = soil_unit_weight(case) * np.square(built.diameter), penetration(case) / built.diameter
        sheltered = "penetration" in case.option("seabed.load_reductions")
        pipe = pipe._replace(sand=soil, penetration=first, unsheltered=0.0 if sheltered else first)
    else:
        pipe = pipe._replace(passive=passive)
    if units := restraints(case):
        loads = unit_factors(case, units)
        added = np.maximum(loads.inertia - density * units.volume, 0.0)
        pipe = pipe._replace(
            restraint_mass=units.per_metre * case["restraints.mass"] + added,
            restraint_weight=units.weight * np.cos(cross_slope),
            restraint_friction=case["restraints.friction"] * level,
            restraint_drag=factor * loads.drag,
            restraint_inertia=factor * loads.inertia,
            restraint_lift=factor * loads.lift,
        )
    return DIGGING.applied(pipe, storm) if digs(case) else pipe, storm


def static_guide(case: Case) -> Balance:
    """Roughly where the limit is passed, in N/m. It steers the sampling, and enters no result."""
    (pipe, storm), sea = simulated(case), bed_sea(case)
    diameters, water = allowed(case) / pipe.diameter, pipe.water_density
    flow = storm.current, pipe.diameter, water
    # The pipe bears the few largest waves, and more of them the further it may move.
    velocity = sea.velocity * np.maximum(1.9 - 0.16 * np.log1p(diameters), 1.0)
    held = pipe.friction * pipe.weight + pipe.restraint_friction * pipe.restraint_weight
    on_units = pipe.restraint_drag + pipe.restraint_friction * pipe.restraint_lift
    load = on_units * np.square(velocity + storm.current)
    load = load + pipe.restraint_inertia * velocity * 2 * np.pi / sea.period
    if digs(case):
        limit = np.clip(diameters, 0.25, 40.0)
        needed = curves.design_weights(sea.velocity, sea.period, *flow, sea.oscillations, limit).required
        load = load + (pipe.horizontal_factor + pipe.friction * pipe.lift_factor) * needed * _SHARE_OF_WEIGHT
    else:
        loads = peak_loads(velocity, sea.period, *flow)
        load = load + pipe.horizontal_factor * loads.horizontal
        load = load + pipe.friction * pipe.lift_factor * loads.vertical
        held = held + pipe.passive + sand_resistance(pipe.weight / 2, 1.0, pipe.penetration, pipe.sand)
    return within_spacing(case, Balance(held, load + pipe.downhill))


def _explain(case: Case, pipe: Pipe, storm: Storm, moved: Values) -> None:
    keulegan_carpenter = storm.velocity * bed_sea(case).period / pipe.diameter
    case.note("keulegan_carpenter", keulegan_carpenter)
    case.note("current_ratio", storm.current / np.maximum(storm.velocity, 1e-30))
    if digs(case):
        case.note("deepest_penetration", pipe.deepest * pipe.diameter, "m")
        for valid, value in (
            (model.KEULEGAN_CARPENTER_RANGE, keulegan_carpenter),
            (model.WEIGHT_RANGE, pipe.weight / pipe.sand),
            (model.LIMIT_RANGE, np.round(allowed(case) / pipe.diameter, 6)),
        ):
            # A pipe that never rocks does not dig, whatever the range.
            case.flag(valid.label, valid.excludes(value) & (moved > 0))
    if not case.nominal:
        return
    case.warn(OWN_MODEL)
    soil = case.option("seabed.passive_resistance")
    if soil == "clay":
        case.warn("nothing has been compared on clay. The pipe keeps its first penetration.")
    elif soil != "sand" and case.option(case.own("digging")):
        case.warn(
            'the pipe does not dig in, since seabed.passive_resistance is not "sand". On sand it would then '
            "need several times the weight that DNV-RP-F109's curves ask for."
        )
    if digs(case) and set(case.option("seabed.load_reductions")) - {"penetration"}:
        case.warn(
            "the digging was fitted to the code's curves with no permeable bed or trench. If the curves "
            "already take credit for one of those, seabed.load_reductions counts it twice."
        )
    if restraints(case):
        case.warn(
            "the restraints are taken to stay on the pipe and move with it, as collars do and bags may not."
        )
    if not isinstance(case.study.inputs[PHASES], Random):
        case.warn(
            f"{PHASES} is not random, so every storm has the same waves and pf leaves out their scatter."
        )


CHECKS = {
    MODE: Check(
        displacement,
        "m",
        "The pipe moves further than a limit in an irregular storm, by a simulation in time",
        OWN_KEYS,
        guide=static_guide,
        seeded_by=(PHASES,),
        exposed=True,
        unbroken=True,
    )
}
