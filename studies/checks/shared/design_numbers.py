"""The region, W′ and P′_B of a sliding check, for its calculation sheet."""

from dataclasses import replace

import numpy as np

from ....models.stability import design_numbers
from ..case import Case
from .flow import bed_flow, bed_wave
from .pipe import section


def note_design_numbers(case: Case) -> None:
    """They are defined for a wave alone and square on, so the current and the angle do not enter."""
    if not case.nominal:
        return
    wave, diameter = bed_wave(case), section(case).diameter
    if np.size(wave.height) > 1 or not wave.height > 0:
        return
    drag, inertia, lift = (case[f"coefficients.{name}"] for name in ("drag", "inertia", "lift"))
    alpha = design_numbers.drag_over_inertia(
        drag, inertia, wave.height, diameter, wave.wave_number * case["site.depth"]
    )
    ratio = design_numbers.force_ratio(
        drag, inertia, lift, case["seabed.friction"], wave.height, diameter, case.radians("site.slope")
    )
    alone = replace(bed_flow(case), wave_angle=np.pi / 2, current=0.0)
    case.note("drag_over_inertia", alpha)
    if alpha.size == 1:
        case.note("region", design_numbers.region(alpha.item()))
    case.note("force_ratio", ratio)
    case.note(
        "bed_force", alone.worst_load(*design_numbers.bed_force_factors(ratio, wave.height, wave.period))
    )
