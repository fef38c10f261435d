"""Directional spreading, for the checks that take one wave."""

import numpy as np

from ....models.base import Mask, Values
from ....models.waves import spectrum
from ..case import Case
from .wave import is_single_wave


def angle_to_pipe(case: Case, angle: Values, current_across: Values) -> Values:
    """The angle in radians at which one wave gives the flow across a pipe of a sea whose mean is `angle`."""
    if "waves.spreading" not in case:
        warn_if_unspread(case, angle)
        return angle
    spreading, sine = case["waves.spreading"], np.sin(angle)
    spread = spectrum.spread_angle(angle, spreading)
    # Near the axis crests cross from both sides, and a steep one does most when it runs with the current.
    spread = np.where((spreading * sine * sine < 1) & (np.sin(spread) * current_across < 0), -spread, spread)
    if is_single_wave(case):
        # A wave that the user has chosen keeps its whole flow.
        spread = np.where(_near_axis(angle), spread, angle)
    case.note("spreading_factor", np.abs(np.sin(spread)))
    return spread


def angle_to_current(case: Case, angle: Values) -> Values:
    """The same for the flow along a current, from the mean `angle` between the two."""
    if "waves.spreading" not in case:
        return angle
    spread = spectrum.spread_angle(angle, case["waves.spreading"])
    return np.where(_near_axis(angle), angle, spread) if is_single_wave(case) else spread


def warn_if_unspread(case: Case, angle: Values) -> None:
    if case.nominal and "waves.spreading" not in case and np.any(_near_axis(angle)):
        case.warn(
            "the waves run within 45° of the pipe's axis, and with no waves.spreading they all have one "
            "direction. That leaves out a real sea's flow across the pipe, so pf may be far too low. "
            "Give waves.spreading, such as 4."
        )


def _near_axis(angle: Values) -> Mask:
    """Within 45°, any spreading raises the flow across a line."""
    return np.square(np.sin(angle)) < 0.5 - 1e-9
