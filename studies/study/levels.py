"""The return level of an input, and the values of the random inputs behind it that give that level."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.special import ndtri

from ...reliability.arrays import Array
from ...reliability.inputs import RandomInputs
from ...reliability.running import stream
from .study import Study

DEPTH, CHART_DEPTH = "site.depth", "site.chart_depth"
DIRECTIONS = (
    "waves.from_bearing",
    "current.toward_bearing",
    "waves.angle",
    "current.angle",
    "pipe.heading",
    "site.contour_bearing",
)
# For a formula of several random inputs: its 100-year value is then known to 0.007 standard scores.
SAMPLES = 2**18
_GRID = np.linspace(-6, 6, 2401)
_WEIGHTS = np.exp(-np.square(_GRID) / 2) / np.exp(-np.square(_GRID) / 2).sum()


@dataclass(frozen=True)
class ReturnLevel:
    """An input is at `level` when those behind it have these `values`, and these normal `scores`."""

    level: float
    values: Mapping[str, float]
    scores: Mapping[str, float]


def load_sources(study: Study, path: str) -> RandomInputs:
    """What makes a height or a current rare: the yearly inputs behind it, or with none, the lasting ones.

    A direction or a water level in its formula is not one of them.
    """
    behind = study.upstream([path], stop=[DEPTH]) - {DEPTH}
    sources = study.random_inputs(
        name for name in behind if name in study.inputs and study.inputs[name].unit != "degree"
    )
    names = set(sources.yearly or sources.names)
    return study.random_inputs(names - study.upstream(DIRECTIONS) or names)


def return_levels(
    study: Study, path: str, sources: RandomInputs, chances: Mapping[float, float]
) -> dict[float, ReturnLevel]:
    """By return period, where the size of `path` has that period's chance of being exceeded.

    A table of return values counts as printed, and not as fitted, wherever it has the period.
    """
    points = (_of_one if sources.dimension == 1 else _of_several)(study, path, sources, chances.values())
    levels = {}
    for years, u in zip(chances, points, strict=True):
        values = {name: float(value[0]) for name, value in sources.from_normal(u[:, None]).items()}
        scores = dict(zip(sources.names, sources.correlated(u[:, None])[:, 0].tolist(), strict=True))
        for name, score in scores.items():
            own = name.removesuffix(".fitted")
            values[own] = float(study.value_of(own, values))
            if sources.dimension == 1 and np.isclose(score, -ndtri(chances[years])):
                values[own] = _as_printed(study.inputs[own].return_values, years, values[own])
        levels[years] = ReturnLevel(float(study.value_of(path, values)), values, scores)
    return levels


def _as_printed(table: Mapping[float, float], years: float, fitted: float) -> float:
    """A poor fit may pass below the value of a shorter return period."""
    return table.get(years, max([fitted, *(value for period, value in table.items() if period < years)]))


def _sizes(study: Study, path: str, sources: RandomInputs, u: Array) -> Array:
    """A current is as severe whichever way it runs."""
    with np.errstate(all="ignore"):
        return np.broadcast_to(np.abs(study.value_of(path, sources.from_normal(u))), u.shape[1])


def _of_one(study: Study, path: str, source: RandomInputs, chances: Iterable[float]) -> Sequence[Array]:
    sizes = _sizes(study, path, source, _GRID[None])
    low, high = np.interp([-2.5, 2.5], _GRID, sizes)
    points = []
    for chance in chances:
        u = np.array([ndtri(chance) * (1 if high < low else -1)])
        # A formula such as a tide's sine is not largest where its source is.
        if _WEIGHTS[sizes > _sizes(study, path, source, u[None])].sum() > 1.05 * chance:
            falling = np.argsort(-sizes)
            u = _GRID[falling[[np.searchsorted(np.cumsum(_WEIGHTS[falling]), chance)]]]
        points.append(u)
    return points


def _of_several(study: Study, path: str, sources: RandomInputs, chances: Iterable[float]) -> Sequence[Array]:
    """The likeliest of the samples that lie just beyond each level."""
    u = stream(0, "load cases").standard_normal((sources.dimension, SAMPLES))
    falling = np.argsort(-_sizes(study, path, sources, u))
    points = []
    for chance in chances:
        rank = int(np.clip(chance * SAMPLES, 1, SAMPLES))
        near = u[:, falling[rank - 1 - min(rank, SAMPLES - rank) // 40 : rank]]
        points.append(near[:, np.square(near).sum(axis=0).argmin()])
    return points
