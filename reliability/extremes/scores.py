"""Quantities tabulated against a standard normal score, for errors that are not normal."""

import numpy as np
from numpy.typing import NDArray
from scipy import special

from ..arrays import Array

SCORES = np.linspace(-7, 7, 141)


def at_score(table: Array, score: Array | float, row: NDArray[np.intp] | int = 0) -> Array:
    """From rows of values at `SCORES`: linear between them, and beyond the ends."""
    table = np.atleast_2d(table)
    position = (np.asarray(score) - SCORES[0]) / (SCORES[1] - SCORES[0])
    left = np.clip(np.nan_to_num(position), 0, len(SCORES) - 2).astype(np.intp)
    below = table[row, left]
    return np.asarray(below + (position - left) * (table[row, left + 1] - below))


def grid_quantiles(grid: Array, weights: Array, scores: Array = SCORES) -> Array:
    """The quantiles at `scores` of a distribution with these weights on an evenly spaced, rising grid."""
    half = (grid[1] - grid[0]) / 2
    edges, shares = np.append(grid - half, grid[-1] + half), weights / weights.sum()
    below, above = np.append(0, np.cumsum(shares)), np.append(np.cumsum(shares[::-1])[::-1], 0)
    # Each tail is summed from its own end, which keeps its precision.
    own = np.where(below < 0.5, 1, -1) * special.ndtri(np.clip(np.minimum(below, above), 1e-300, 0.5))
    return np.asarray(np.interp(scores, own, edges))


def log_gamma_quantiles(count: Array | float) -> Array:
    """At `SCORES`, the logarithm of a gamma variable with mean 1 and the variance 1/`count`."""
    count, tail = np.asarray(count)[..., None], special.ndtr(-np.abs(SCORES))
    gamma = np.where(SCORES < 0, special.gammaincinv(count, tail), special.gammainccinv(count, tail))
    return np.asarray(np.log(gamma / count))
