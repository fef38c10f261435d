"""A pipe under a rubble mound, which the wave slides on its bedding."""

from collections.abc import Callable, Iterable
from functools import partial

import numpy as np

from ....models.base import GRAVITY, Mask, Values
from ....models.rubble.resistance import buoyant_unit_weight, column_area, worst_load
from ....reliability.running import Runner
from ...display.blocks import Block
from ...study.keys import Number
from ...study.study import CheckSpec, Study
from ..case import Case
from ..check import Assess, Balance, Check
from ..shared.data_sheet import data_sheet
from ..shared.pipe import submerged_weight, water_density
from ..shared.restraints import leave_out_restraints
from ..shared.soil import held_down
from .setting import setting, tank_runs


def _tank_load(case: Case, friction: Values) -> Values:
    """The wave's load in N/m, from a run of the wave tank for each sample."""
    given, density, runs = setting(case), water_density(case), tank_runs(case)
    shape = np.broadcast_shapes(*map(np.shape, given))
    cycle = np.reshape([run.cycle for run in runs], (*shape, 3, -1)) * np.expand_dims(density, (-2, -1))
    case.note("horizontal_force", np.abs(cycle[..., 0, :]).max(axis=-1), "N/m")
    case.note("upward_force", cycle[..., 1, :].max(axis=-1), "N/m")
    case.note("downward_force", -cycle[..., 1, :].min(axis=-1), "N/m")
    case.note("lift_on_cover", cycle[..., 2, :].max(axis=-1), "N/m")
    case.note("phase_difference", np.degrees([run.phase_difference for run in runs]).reshape(shape), "degree")
    return worst_load(cycle, friction)


def rubble(case: Case, wave_load: Callable[[Case, Values], Values] = _tank_load) -> Balance:
    leave_out_restraints(case)
    given = setting(case)
    weight = _pipe_weight(case) + _cover_weight(case)
    friction = case["rubble.friction"] * np.cos(case.radians("site.slope"))
    cross_slope, limit = case.radians("site.cross_slope"), given.breaking_height
    case.note("wave_height", given.height, "m")
    case.note("breaking_height", limit, "m")
    case.flag("exposed pipes, on which the wave tank leaves out drag", given.cover < 0)
    _warn_of_disagreement(case, given.cover < 0)
    load = wave_load(case, friction) + np.abs(weight * np.sin(cross_slope))
    resistance = held_down(friction * weight * np.cos(cross_slope), weight)

    # The tank gives no force for these, so nothing shows that the pipe would hold.
    breaks, misfit = given.height > limit, ~given.fits
    case.flag("breaking waves, which count as failure", breaks)
    case.flag("pipes that do not fit their mound, which count as failure", misfit)
    load = np.where(breaks | misfit, np.fmax(load, 2 * np.abs(resistance)), load)
    case.note("load", load, "N/m")
    case.note("resistance", resistance, "N/m")
    return Balance(resistance, load)


def _warn_of_disagreement(case: Case, exposed: Mask | bool) -> None:
    """A share of pf is not enough: too low a load may leave no failure to share."""
    if not case.nominal:
        case.flag("exposed pipes, whose lift may be too low beside that of McDougal et al.", exposed)
    elif np.any(exposed):
        case.warn(
            "for an exposed pipe the wave tank disagrees with McDougal et al. on the unsafe side: half "
            "exposed, its lift is about half of theirs, and less in phase with the horizontal force. "
            "Do not size the pipe on this check alone."
        )


def _pipe_weight(case: Case) -> Values:
    """In water, less the contents that gas has driven out. The gas itself weighs nothing."""
    full = submerged_weight(case)
    contents = GRAVITY * data_sheet(case).contents.mass
    weight = full - case[case.own("gas_fraction")] * contents
    case.note("pipe_weight", weight, "N/m")
    return weight


def _cover_weight(case: Case) -> Values:
    given, rock, water = setting(case), case["rubble.density"], water_density(case)
    case.forbid(
        rock < water, "rubble.density", "rock lighter than water", "Give the solid rock's, about 2650 kg/m^3."
    )
    area = column_area(given.diameter, given.cover, given.crest_width, given.side_slope)
    weight = area * np.maximum(buoyant_unit_weight(rock, water, given.porosity), 0.0)
    case.note("cover_weight", weight, "N/m")
    return weight


def _prepare(study: Study, spec: CheckSpec, runner: Runner) -> Assess:
    from .surrogate import fit_surrogate

    # A missing or impossible input must show before the runs are made, not after.
    rubble(Case(study, spec, {}, nominal=True), lambda *_: 0.0)
    return partial(rubble, wave_load=fit_surrogate(study, spec, runner))


def _illustrate(case: Case) -> Iterable[Block]:
    from .figures import figures

    # The flow is the same for every one of the study's rubble checks.
    first = next(spec for spec in case.study.checks.values() if spec.mode == "rubble")
    return figures(case) if case.spec is first else ()


CHECKS = {
    "rubble": Check(
        rubble,
        "N/m",
        "Waves slide or lift a pipe under rock, against friction, its weight and its cover's",
        (Number("gas_fraction", "", "The share of the bore that air or gas fills", 0, high=1),),
        prepare=_prepare,
        illustrate=_illustrate,
    )
}
