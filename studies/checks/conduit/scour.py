"""The onset of bed movement, and the depth of scour under a pipe or at an anchor block."""

from math import inf
from typing import Literal

import numpy as np

from ....models.base import Values
from ....models.conduit import scour as model
from ....models.conduit.sediment import GESSLER_SCATTER, moving_share
from ...study.keys import Number, Option
from ..case import Case
from ..check import Balance, Check
from ..shared.pipe import section, water_density
from ..shared.restraints import leave_out_restraints
from .bed import bed_shear, tabulated, wave_at_bed
from .raised import centre_height, current_at, gap, has_waves

_EROSION_KEYS = (
    Number(
        "scatter",
        "",
        "The shear on a grain over the mean shear; 1 for Shields' own criterion",
        {"distribution": "normal", "mean": 1, "std": GESSLER_SCATTER, "source": "Gessler, in USBR (1972)"},
        low=-inf,
    ),
)
_SCOUR_KEYS = (
    Number("allowable_depth", "m", "The deepest acceptable scour, below the undisturbed bed"),
    Number("block_width", "m", "An anchor block's width across the flow; scour under the pipe if left out"),
    Option("block_shape", Literal[tuple(model.BLOCK_SHAPES)], "The block's shape in plan", "rectangular"),
    Number("model_factor", "", "The true depth over the predicted one", 1),
)


def erosion(case: Case) -> Balance:
    shear = bed_shear(case)
    if tabulated(case):
        return Balance(shear.critical, shear.peak)
    if case.explaining:
        case.note("share_of_grains_moving", moving_share(shear.peak, shear.critical))
    return Balance(shear.critical, shear.peak * case[case.own("scatter")])


def scour(case: Case) -> Balance:
    leave_out_restraints(case)
    shear = bed_shear(case)
    mobility = shear.peak / shear.critical
    case.note("shear_over_critical", mobility)
    if case.own("block_width") in case:
        depth: Values = model.block_scour(
            case[case.own("block_width")], case.option(case.own("block_shape")), mobility
        )
        case.flag(
            "waves, at a block whose scour is taken to be that in a current", shear.peak > 2 * shear.current
        )
        if not tabulated(case):
            case.check_range(model.BLOCK_GRAIN_RANGE, case["seabed.grain_size"])
    else:
        depth = _under_pipe(case, mobility, shear.current / shear.critical)
    if tabulated(case):
        case.flag("scour in a tabulated soil, whose depth is taken to be that in sand", depth > 0)
    depth = depth * case[case.own("model_factor")]
    case.note("scour_depth", depth, "m")
    return Balance(case[case.own("allowable_depth")], depth)


def _under_pipe(case: Case, mobility: Values, current_mobility: Values) -> Values:
    diameter, embedded = section(case).diameter, "seabed.penetration" in case and "pipe.gap" not in case
    clearance = -case["seabed.penetration"] if embedded else gap(case)
    current, share = np.abs(current_at(case, centre_height(case))), np.asarray(1.0)
    velocity, period = wave_at_bed(case)
    # Waves can lessen the scour of a current, but the current is still there when they have gone.
    depth = model.pipe_scour(diameter, clearance, current_mobility, 0.0, 1.0)
    if has_waves(case):
        kc, share = velocity * period / diameter, np.asarray(current / np.maximum(current + velocity, 1e-300))
        with_waves = model.pipe_scour(diameter, clearance, mobility, kc, share)
        case.note("keulegan_carpenter", kc)
        case.flag(model.KC_RANGE.label, model.KC_RANGE.excludes(kc) & (with_waves > depth))
        depth = np.maximum(depth, with_waves)
    if embedded:
        relative_density = np.maximum(case["seabed.grain_density"] / water_density(case), 1.0)
        onset = model.tunnel_onset_speed(diameter, -clearance, case["seabed.porosity"], relative_density)
        case.note("tunnel_onset_speed", onset, "m/s")
        # The criterion is for currents: waves that can move grains open a tunnel at lower speeds.
        waves_harmless = (share > model.CURRENT_DOMINATES) | (mobility < model.LOCAL_ONSET)
        at_top = np.abs(current_at(case, np.maximum(diameter + clearance, 0.0)))
        sealed = waves_harmless & (at_top + velocity < onset)
        depth = np.where(sealed | (-clearance >= diameter), 0.0, depth)
    elif case.nominal and np.all(clearance > 0):
        case.note("speed_up_in_gap", model.gap_speed_up(clearance / diameter))
    case.flag(model.GAP_RANGE.label, model.GAP_RANGE.excludes(clearance / diameter) & (depth > 0))
    return depth


CHECKS = {
    "erosion": Check(erosion, "Pa", "Waves and current move the undisturbed bed", _EROSION_KEYS),
    "scour": Check(
        scour, "m", "Scour under the pipe or at an anchor block is too deep", _SCOUR_KEYS, exposed=True
    ),
}
