"""The dimensionless design quantities for a pipe under shoaling waves.

From chapters 3 and 4 of the thesis Stability of Pipelines under Shoaling Finite Amplitude Waves.
They describe a wave that meets the pipe square on, with no current.
"""

import numpy as np

from ..base import Array, Values

# Beyond these ratios of drag to inertia, the lesser force is under 5% of the greater.
DRAG_DOMINATES, INERTIA_DOMINATES = 20.0, 0.05


def drag_over_inertia(drag: Values, inertia: Values, height: Values, diameter: Values, kd: Values) -> Array:
    """α = C_D H / (π C_M D sinh kd), the ratio of the two peak forces in linear theory (eq. 3.2.6).

    `drag` and `inertia` are C_D and C_M. H and D are in m.

    >>> float(drag_over_inertia(1.0, 3.29, 4.0, 0.5, 0.6).round(3))
    1.216
    """
    with np.errstate(all="ignore"):
        return np.asarray(np.divide(drag * height, np.pi * inertia * diameter * np.sinh(kd)))


def region(ratio: float) -> str:
    """A where drag dominates, C where inertia does, and B where both count (Fig. 3.2.1).

    >>> region(1.2)
    'B'
    """
    return "A" if ratio > DRAG_DOMINATES else "B" if ratio >= INERTIA_DOMINATES else "C"


def force_ratio(
    drag: Values,
    inertia: Values,
    lift: Values,
    friction: Values,
    height: Values,
    diameter: Values,
    slope: Values = 0.0,
) -> Array:
    """W′ = C_M D / ((C_D + μ C_L cos β) H), the weight of inertia against drag and lift (eq. 4.3.7).

    The first four are C_D, C_M, C_L and μ. H and D are in m, and the bed's `slope` β in radians.

    >>> float(force_ratio(0.446, 3.29, 1.9, 0.55, height=0.34, diameter=1.0).round(2))
    6.49
    """
    with np.errstate(all="ignore"):
        return np.asarray(np.divide(inertia * diameter, (drag + friction * lift * np.cos(slope)) * height))


def bed_force_factors(ratio: Values, height: Values, period: Values) -> tuple[Values, Values, Values]:
    """The drag, inertia and lift factors for which a flow's worst load is P′_B (eq. 4.3.6).

    P′_B is the largest, over phase, of u′² + (π/2) W′ a′, with u′ = u/(H/T) and a′ = a/(H/T²).
    `ratio` is W′, H is in m and T in s.
    """
    scale = np.square(period / height)
    return scale, scale * (np.pi / 2) * ratio * height, 0.0
