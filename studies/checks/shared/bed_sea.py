"""A sea state's flow at the bed and the current, as they cross the pipe."""

from typing import NamedTuple

import numpy as np

from ....models.base import Values
from ....models.f109 import oscillation
from ....models.waves import spectrum
from ..case import Case, shared
from . import approach
from .current import current_at_pipe
from .flow import require_submerged
from .spreading import warn_if_unspread
from .wave import peak_enhancement, sea_duration, share_across


class BedSea(NamedTuple):
    """The significant velocity across the pipe, T_u, the number of oscillations, and JONSWAP's γ."""

    velocity: Values
    period: Values
    oscillations: Values
    enhancement: Values


@shared
def bed_sea(case: Case) -> BedSea:
    height, peak_period = case["waves.significant_height"], case["waves.peak_period"]
    depth = case["site.depth"]
    require_submerged(case)
    enhancement = peak_enhancement(case)
    height, angle = approach.arrive(case, height, peak_period)
    velocity, period = spectrum.bed_flow(height, peak_period, depth, enhancement)
    across = share_across(case, angle)
    warn_if_unspread(case, angle)
    count = oscillation.oscillation_count(sea_duration(case), period)
    if case.explaining:
        case.check_range(oscillation.UNBROKEN_RANGE, height / depth)
        case.note("peak_enhancement", enhancement)
        case.note("significant_velocity", velocity, "m/s")
        case.note("zero_crossing_period", period, "s")
        case.note("spreading_factor", across)
        case.note("oscillations", count)
    return BedSea(across * velocity, period, count, enhancement)


@shared
def current_across(case: Case) -> Values:
    """Whichever way it runs."""
    current = np.abs(current_at_pipe(case) * np.sin(approach.direction(case, "current.angle")))
    case.note("current_across", current, "m/s")
    return current
