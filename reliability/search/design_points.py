"""Design points, the locally nearest points of the limit-state surface, from many starts at once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array
from .probe import REACH, Probe

_DIFFERENCE = 1e-3
_LONGEST_STEP = 4.0
_STEP_SHARES = np.array([1.0, 0.5, 0.2, 0.05, 0.01])
_SAME_POINT = 0.3


@dataclass(frozen=True)
class DesignPoint:
    """`direction` is the unit normal of the surface, toward failure; `slope` is the margin's along it."""

    point: Array
    direction: Array
    slope: float
    converged: bool

    @property
    def beta(self) -> float:
        """The distance from the origin, negative where the origin is in the failure domain."""
        return float(self.point @ self.direction)


def find_design_points(probe: Probe, starts: Array, *, steps: int, tolerance: float) -> list[DesignPoint]:
    """The distinct design points that the columns of `starts` lead to, nearest first.

    This is the Hasofer–Lind–Rackwitz–Fiessler step, with a line search on Zhang and Der Kiureghian's merit.
    A search that reached the surface but did not converge on it is kept, and marked.
    """
    designs: list[DesignPoint] = []
    u, margins = starts, probe(starts)
    with np.errstate(all="ignore"):
        for step in range(steps):
            gradient = _gradient(probe, u, margins, central=tolerance < 0.01)
            slope = np.linalg.norm(gradient, axis=0)
            direction, gap = -gradient / slope, margins / slope
            move = ((u * direction).sum(axis=0) + gap) * direction - u
            length = np.linalg.norm(move, axis=0)
            settled = length < tolerance
            moving = np.isfinite(length) & ~settled & (step < steps - 1)
            ahead, ahead_margins, better = _line_search(
                probe, u[:, moving], margins[moving], move[:, moving], slope[moving]
            )
            moving[moving] = better
            for column in np.flatnonzero(~moving & (np.abs(gap) < 0.1) & np.isfinite(length)):
                point = u[:, column] + gap[column] * direction[:, column]
                # At a corner of the surface the step never shrinks, though no move is better.
                done = settled[column] or (step < steps - 1 and abs(gap[column]) < 10 * tolerance)
                designs.append(DesignPoint(point, direction[:, column], float(slope[column]), bool(done)))
            u, margins = ahead[:, better], ahead_margins[better]
            if not margins.size:
                break
    return _distinct(designs)


def curvatures(probe: Probe, design: DesignPoint) -> Array:
    """The limit-state surface's principal curvatures, positive where it bends into the failure domain."""
    step, count = 0.05, probe.dimension - 1
    tangents = np.linalg.svd(design.direction[None, :])[2][1:].T
    first, second = np.triu_indices(count)
    offsets = step * (tangents[:, first] + tangents[:, second])
    centre = design.point[:, None]
    with np.errstate(all="ignore"):
        bends = (probe(centre + offsets) + probe(centre - offsets) - 2 * probe(centre)) / step**2
        along = bends[first == second] / 4
        hessian = np.zeros((count, count))
        hessian[first, second] = hessian[second, first] = (bends - along[first] - along[second]) / 2
    return np.linalg.eigvalsh(hessian / design.slope) if np.isfinite(hessian).all() else np.zeros(count)


def _gradient(probe: Probe, u: Array, margins: Array, *, central: bool) -> Array:
    dimension = len(u)

    def shifted(sign: int) -> Array:
        points = u[:, None, :] + sign * _DIFFERENCE * np.eye(dimension)[:, :, None]
        return probe(points.reshape(dimension, -1)).reshape(dimension, -1)

    return (shifted(1) - shifted(-1)) / (2 * _DIFFERENCE) if central else (shifted(1) - margins) / _DIFFERENCE


def _line_search(
    probe: Probe, u: Array, margins: Array, move: Array, slope: Array
) -> tuple[Array, Array, NDArray[np.bool_]]:
    move = move * np.minimum(1, _LONGEST_STEP / np.linalg.norm(move, axis=0))
    trials = np.clip(u[:, None, :] + _STEP_SHARES[:, None] * move[:, None, :], -REACH, REACH)
    trial_margins = probe(trials.reshape(len(u), -1)).reshape(trials.shape[1:])
    reach = np.maximum(np.linalg.norm(u, axis=0), np.linalg.norm(u + move, axis=0))
    penalty = (2 * reach + 1) / slope
    merits = np.square(trials).sum(axis=0) / 2 + penalty * np.abs(trial_margins)
    best, columns = merits.argmin(axis=0), np.arange(margins.size)
    better = merits[best, columns] < np.square(u).sum(axis=0) / 2 + penalty * np.abs(margins)
    return trials[:, best, columns], trial_margins[best, columns], better


def _distinct(designs: list[DesignPoint]) -> list[DesignPoint]:
    kept: list[DesignPoint] = []
    for design in sorted(designs, key=lambda design: float(np.linalg.norm(design.point))):
        if all(np.linalg.norm(design.point - other.point) > _SAME_POINT for other in kept):
            kept.append(design)
    return kept
