"""What holds a covered pipe: friction on its bedding, under its own weight and the rock that stands on it.

The rock beside the pipe gives no support here, neither passive resistance nor shear on the column's sides.
"""

import numpy as np

from ..base import GRAVITY, Array, Values

# Between these a circle of forces is overstated by 0.2% at the most.
DIRECTIONS = 13
_STEP = np.pi / 2 / (DIRECTIONS - 1)


def column_area(diameter: Values, cover: Values, crest_width: Values, side_slope: Values) -> Array:
    """The area in m² of the mound that lies straight above the pipe's upper half.

    The three lengths are in m, and `side_slope` is the run for a unit rise.

    >>> round(float(column_area(diameter=1.0, cover=0.5, crest_width=3.0, side_slope=2.0)), 4)
    0.6073
    """
    radius = diameter / 2
    above_centre = np.maximum(radius + cover, 0.0)
    sine = np.minimum(above_centre / radius, 1.0)
    of_pipe = radius**2 * (sine * np.sqrt(1 - sine**2) + np.arcsin(sine))
    # Where the crest is narrower than the pipe, the side slopes cut off the column's two corners.
    corners = np.maximum(radius - crest_width / 2, 0.0) ** 2 / np.maximum(side_slope, 1e-9)
    return np.asarray(np.maximum(diameter * above_centre - of_pipe - corners, 0.0))


def buoyant_unit_weight(rock_density: Values, water_density: Values, porosity: Values) -> Values:
    """γ′ = (1 − n)(ρ_s − ρ) g in N/m³, from densities in kg/m³.

    >>> round(buoyant_unit_weight(2650, 1025, 0.4))
    9561
    """
    return GRAVITY * (1 - porosity) * (rock_density - water_density)


def worst_load(cycle: Array, friction: Values) -> Array:
    """The peak of |F_x| + μ (F_z + F_c) in N/m, which μ times the whole weight must exceed.

    The last two axes of `cycle` are F_x, F_z and the seepage's lift F_c on the cover, by phase.
    Forces are in N/m. The balance is bedfast's own.

    >>> float(worst_load(np.array([[3.0, -4.0], [2.0, -1.0], [1.0, 0.0]]), friction=0.5))
    4.5
    """
    horizontal, vertical, on_cover = np.moveaxis(cycle, -2, 0)
    return np.asarray(
        (np.abs(horizontal) + np.expand_dims(friction, -1) * (vertical + on_cover)).max(axis=-1)
    )


def envelope(cycle: Array) -> Array:
    """The peak force in each direction from level to straight up: a row with the wave, and one against it.

    It holds all that `worst_load` needs of a cycle, and changes more smoothly than the cycle with the wave.
    """
    angles = _STEP * np.arange(DIRECTIONS)[:, None]
    across, up = cycle[0] * np.cos(angles), (cycle[1] + cycle[2]) * np.sin(angles)
    return np.array([(up + across).max(axis=1), (up - across).max(axis=1)])


def enveloped_load(peaks: Array, friction: Values) -> Array:
    """`worst_load` from envelopes, on the last two axes. It is exact at their directions, and high between.

    >>> cycle = np.array([[3.0, -4.0], [2.0, -1.0], [1.0, 0.0]])
    >>> float(enveloped_load(envelope(cycle), friction=0.5).round(9))
    4.5
    """
    shape = np.broadcast_shapes(peaks.shape[:-2], np.shape(friction))
    angle = np.broadcast_to(np.arctan(friction), shape)[..., None, None]
    below = np.minimum((angle / _STEP).astype(int), DIRECTIONS - 2)
    past, peaks = angle - below * _STEP, np.broadcast_to(peaks, (*shape, 2, DIRECTIONS))
    first, second = (np.take_along_axis(peaks, index, axis=-1) for index in (below, below + 1))
    between = (first * np.sin(_STEP - past) + second * np.sin(past)) / (np.sin(_STEP) * np.cos(angle))
    return np.asarray(between.max(axis=(-2, -1)))
