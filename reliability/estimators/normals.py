"""Standard normal numbers, exact in distribution, in about half the time that NumPy's own take.

Drawing them is the largest cost of a sample of a simple model. The area under exp(-x²/2) is cut into `SLOTS`
equal shares. Nearly all are rectangles that lie wholly under the curve, so a point in one needs no test: one
random word picks the rectangle and the place in it, for a whole array at once. The few other shares stand for
the tail and the slivers beside the rectangles. This is the modified ziggurat (McFarland, 2016; second-hand).
"""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import special

from ..arrays import Array

# Eleven bits of a word pick the slot, and the other 53 fill a double.
SLOTS = 2048
_HALF_AREA = math.sqrt(math.pi / 2)


class _Ziggurat(NamedTuple):
    """From the bottom up. Rectangle i reaches out to `widths[i]` and up to `heights[i]`.

    The last entry is the curve's summit. `leftover` is the running area of the tail, and then of the box
    round each sliver, over their sum.
    """

    widths: Array
    heights: Array
    scales: Array
    leftover: Array


def standard_normals(rng: np.random.Generator, dimension: int, size: int) -> Array:
    """`size` points in standard normal space, one to a column."""
    ziggurat = _ziggurat()
    points = np.empty((dimension, size))
    # A row at a time stays in the processor's cache.
    for row in points:
        words = rng.bit_generator.random_raw(size).view(np.int64)
        ziggurat.scales.take(words & (SLOTS - 1), out=row, mode="clip")
        row *= words.astype(np.float64)
    flat = points.reshape(-1)
    unfilled = np.flatnonzero(np.isnan(flat))
    flat[unfilled] = _outside_rectangles(rng, ziggurat, unfilled.size)
    return points


def _outside_rectangles(rng: np.random.Generator, ziggurat: _Ziggurat, count: int) -> Array:
    """Points of the tail, and points of the boxes that fall under the curve, as about half do."""
    widths, heights = ziggurat.widths, ziggurat.heights
    accepted = np.empty(0)
    while accepted.size < count:
        choice, across, up, side = rng.random((4, 2 * count + 16))
        box = np.searchsorted(ziggurat.leftover, choice, side="right")
        x = widths[box] + across * (widths[box - 1] - widths[box])
        under = heights[box] + up * (heights[box - 1] - heights[box]) < np.exp(-x * x / 2)
        tail = box == 0
        x[tail] = -special.ndtri((1 - across[tail]) * special.ndtr(-widths[0]))
        accepted = np.concatenate([accepted, np.copysign(x, side - 0.5)[under | tail]])
    return accepted[:count]


@cache
def _ziggurat() -> _Ziggurat:
    share = _HALF_AREA / SLOTS
    corners: list[float] = []
    x, floor = 4.0, 0.0
    while (corner := _widest_rectangle(share, floor, x)) is not None:
        corners.append(corner)
        x, floor = corner, math.exp(-corner * corner / 2)
    widths = np.array([*corners, 0.0])
    heights = np.array([math.exp(-x * x / 2) for x in widths])
    scales = np.full(SLOTS, np.nan)
    scales[: len(corners)] = widths[:-1] / 2**63
    tail = 2 * _HALF_AREA * special.ndtr(-widths[0])
    areas = np.cumsum([tail, *(-np.diff(widths) * np.diff(heights))])
    return _Ziggurat(widths, heights, scales, areas / areas[-1])


def _widest_rectangle(area: float, floor: float, x: float) -> float | None:
    """The corner on the curve of a rectangle that stands on `floor`, by Newton's method from `x`."""
    for _ in range(100):
        height = math.exp(-x * x / 2)
        slope = height * (1 - x * x) - floor
        if slope >= 0 or x <= 0:
            return None
        step = (x * (height - floor) - area) / slope
        x -= step
        if abs(step) < 1e-12:
            return x
    return None
