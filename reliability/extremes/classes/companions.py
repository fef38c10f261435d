"""A quantity that comes with a storm, such as its period or its current, given the storm's size and class."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Any

import numpy as np
from scipy import special

from ...arrays import Array
from ..scores import SCORES, at_score
from ..series import Indices
from .fitting import UNKNOWN

# As if by so many more storms, a class's mean, slope and scatter are drawn toward those of the rest, and the
# residuals toward a normal distribution.
_LENT_TO_MEAN, _LENT_TO_SLOPE, _LENT_TO_SCATTER, _LENT_TO_RESIDUALS = 3, 20, 20, 50


@dataclass(frozen=True, eq=False)
class Companion:
    """y = mean + slope · x + scatter · (1 + widening · x) · residual, with x measured from `centre`.

    `residuals` are at `scores.SCORES`, and the other arrays have an entry for each class.
    """

    centre: float
    means: Array
    slopes: Array
    scatters: Array
    widening: float
    residuals: Array
    mean_errors: Array
    slope_errors: Array

    def value(self, index: Indices, size: Array | float, score: Array | float, error: Array | float) -> Array:
        """`score` draws the storm's own scatter, and `error` that of the fit. Both are standard normal."""
        x = size - self.centre
        scatter = self.scatters.take(index) * _widened(self.widening, x)
        unsure = np.sqrt(self.mean_errors.take(index) ** 2 + (self.slope_errors.take(index) * x) ** 2)
        mean = self.means.take(index) + self.slopes.take(index) * x + error * unsure
        return np.asarray(mean + scatter * at_score(self.residuals, score))


def nodes(position: Array | float) -> Sequence[tuple[int, Array | float]]:
    """The whole numbers on each side of `position`, with their shares in a linear interpolation."""
    if not np.ndim(position) and np.isfinite(position):
        low, share = divmod(float(position), 1.0)
        return [(int(low), 1 - share), (int(low) + 1, share)][: 1 + (share > 0)]
    known = np.nan_to_num(position)
    span = range(int(np.floor(np.min(known))), int(np.ceil(np.max(known))) + 1)
    return [(node, np.maximum(1 - np.abs(position - node), 0.0)) for node in span]


def mixture(
    parts: Sequence[tuple[Companion, Array | float]],
    index: Indices,
    size: Array | float,
    score: Array | float,
    error: Array | float,
) -> Array:
    """The value between fits to the same storms, each with its share."""
    if all(isinstance(share, float) for _, share in parts):
        # Neighbouring fits are so alike that one blend of them gives the same, in a fraction of the time.
        return _blend(tuple((each, float(share)) for each, share in parts)).value(index, size, score, error)
    return np.asarray(sum(share * each.value(index, size, score, error) for each, share in parts))


@lru_cache(maxsize=256)
def _blend(parts: tuple[tuple[Companion, float], ...]) -> Companion:
    names = (each.name for each in fields(Companion))
    sums: list[Any] = [sum(share * getattr(each, name) for each, share in parts) for name in names]
    return Companion(*sums)


def fit_companion(
    sizes: Array,
    values: Array,
    classes: Indices,
    shape: tuple[int, ...],
    *,
    steepest: float = np.inf,
    widens: bool = False,
) -> Companion:
    """By least squares, with a slope from 0 to `steepest`. If it `widens`, the scatter may grow with size.

    `classes` has a row for each axis of `shape`, as in `fit_classes`. The axes' effects add up.
    """
    centre = float(sizes.mean())
    x, every = sizes - centre, np.indices(shape).reshape(len(shape), -1)
    members, rows = _indicators(classes, shape), _indicators(every, shape)
    design, size = np.hstack([x[:, None] * members, members]), members.shape[1]
    lent = np.append(1e-9, np.ones(size - 1))
    penalties = np.concatenate([_LENT_TO_SLOPE * max(x.var(), 1e-9) * lent, _LENT_TO_MEAN * lent])
    normal = design.T @ design + np.diag(penalties)
    inverse = np.linalg.inv(normal)
    # The first effect is the slope that all classes share.
    slope = float(np.clip(inverse[0] @ design.T @ values, 0.0, steepest))
    effects = np.append(slope, np.linalg.solve(normal[1:, 1:], design[:, 1:].T @ (values - slope * x)))
    residuals = values - design @ effects
    widening = _widening(x, residuals) if widens else 0.0
    freedom = max(len(x) - np.trace(inverse @ design.T @ design), 1.0)
    residuals = residuals / _widened(widening, x) * np.sqrt(len(x) / freedom)
    variance = max(float(np.mean(residuals**2)), 1e-18)

    known, count = (classes != UNKNOWN).all(axis=0), every.shape[1]
    flat = np.full(len(x), count)
    flat[known] = np.ravel_multi_index(tuple(classes[:, known]), shape)
    squares, storms = np.bincount(flat, residuals**2, count + 1), np.bincount(flat, minlength=count + 1)
    scatters = np.sqrt((squares + _LENT_TO_SCATTER * variance) / (storms + _LENT_TO_SCATTER))
    slope_errors, mean_errors = (
        np.sqrt(variance * np.einsum("ij,jk,ik->i", rows, block, rows))
        for block in (inverse[:size, :size], inverse[size:, size:])
    )
    return Companion(
        centre,
        rows @ effects[size:],
        np.clip(rows @ effects[:size], 0.0, steepest),
        scatters[:-1],
        widening,
        _quantiles(residuals / scatters[flat]),
        mean_errors,
        # A slope that could be anywhere in its range has this error.
        np.minimum(slope_errors, steepest / np.sqrt(12)),
    )


def _indicators(classes: Indices, shape: tuple[int, ...]) -> Array:
    columns = (row[:, None] == np.arange(count) for row, count in zip(classes, shape, strict=True))
    return np.column_stack([np.ones(classes.shape[1]), *columns])


def _widening(x: Array, residuals: Array) -> float:
    sizes = np.abs(residuals)
    return max(float(x @ sizes / max(float(x @ x * sizes.mean()), 1e-18)), 0.0)


def _widened(widening: float, x: Array | float) -> Array | float:
    return np.maximum(1 + widening * x, 0.5) if widening else 1.0


def _quantiles(residuals: Array) -> Array:
    """The residuals' own, as far out as four of them lie, and then straight on against the normal score."""
    count = len(residuals)
    reach = max(np.floor(2 * special.ndtri(max(1 - 4 / count, 0.5))) / 2, 1.0)
    knots = np.arange(-reach, reach + 0.25, 0.5)
    own = np.quantile(residuals, special.ndtr(knots))
    beyond = (own[2] - own[0]) * np.minimum(SCORES + reach, 0)
    beyond += (own[-1] - own[-3]) * np.maximum(SCORES - reach, 0)
    trust = count / (count + _LENT_TO_RESIDUALS)
    return np.asarray(trust * (np.interp(SCORES, knots, own) + beyond) + (1 - trust) * SCORES)
