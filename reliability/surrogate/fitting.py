"""Enlarges a design until the fit through it is good enough on runs that it has not seen."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import KDTree

from ..arrays import Array
from ..errors import ReliabilityError
from .design import Region, space_filling
from .interpolant import Interpolant, least_runs
from .runs import Solver

TOLERANCE = 0.03
MOST_RUNS = 300
TEST_RUNS = 24
LEAST_TEST_RUNS = 4
FITTED_SERIES, TEST_SERIES = 0, 1
# The ratio of a response's largest size to its least, from which its logarithm is tried too.
WIDE_RANGE = 100


@dataclass(frozen=True, eq=False)
class Fit:
    """`points` are all the runs in the unit cube, and `answered` marks those that the model could solve.

    `errors` has the largest error in each test run. It is a share of that run's own peak, or of `spread`
    where that is not None.
    """

    predict: Callable[[Array], Array]
    shape: tuple[int, ...]
    points: Array
    answered: Array
    errors: Array
    spread: float | None = None
    warnings: tuple[str, ...] = ()

    def outside(self, points: Array) -> Array:
        """Beyond the cube, or nearer to a run that has no answer than to any that has."""
        beyond = ((points < -1e-9) | (points > 1 + 1e-9)).any(axis=1)
        if self.answered.all():
            return np.asarray(beyond)
        nearest = KDTree(self.points).query(np.clip(np.nan_to_num(points), 0, 1))[1]
        return np.asarray(beyond | (self.answered[nearest] == 0))


@dataclass(frozen=True, eq=False)
class _Constant:
    response: Array

    def __call__(self, points: Array) -> Array:
        return np.tile(self.response, (len(points), 1))


@dataclass(frozen=True, eq=False)
class _Exponential:
    logarithm: Interpolant
    sign: float

    def __call__(self, points: Array) -> Array:
        return np.asarray(self.sign * np.exp(np.minimum(self.logarithm(points), 300.0)))


def fit(region: Region, solver: Solver, tolerance: float = TOLERANCE, most_runs: int = MOST_RUNS) -> Fit:
    fitted = _refined(region, solver, tolerance, most_runs) if region.axes else _single(region, solver)
    warnings = []
    if (largest := fitted.errors.max(initial=0.0)) > tolerance:
        warnings.append(
            f"the surrogate misses an unseen run by {largest:.1%}, where {100 * tolerance:g}% was asked for, "
            f"after {fitted.answered.size} runs. Allow it more runs, or narrow its inputs."
        )
    if not fitted.answered.all():
        warnings.append(
            f"the model had no answer in {np.count_nonzero(fitted.answered == 0)} of the surrogate's "
            f"{fitted.answered.size} runs. Samples near those count as outside the fitted region."
        )
    if solver.cache and solver.unsaved:
        warnings.append(
            f"the runs could not be saved in {solver.cache.folder}, and will be solved again next time. "
            "Set BEDFAST_CACHE to a folder that can be written."
        )
    return replace(fitted, warnings=tuple(warnings))


def _single(region: Region, solver: Solver) -> Fit:
    (response,) = solver.solve([dict(region.fixed)])
    if not np.isfinite(response).all():
        raise ReliabilityError("the model has no answer at its fixed inputs.")
    return Fit(_Constant(response.ravel()), response.shape, np.empty((1, 0)), np.ones(1), np.empty(0))


def _refined(region: Region, solver: Solver, tolerance: float, most_runs: int) -> Fit:
    dimension = len(region.axes)
    if most_runs < (least := 2 * least_runs(dimension) + LEAST_TEST_RUNS):
        raise ReliabilityError(
            f"a surrogate over {dimension} inputs needs {least} runs or more, not {most_runs}."
        )
    count = 1 << (least_runs(dimension, degree=2) + 1).bit_length()
    tests = min(TEST_RUNS, count, max(most_runs // 4, LEAST_TEST_RUNS))
    # An interpolant is weakest at the edges, so the fitted runs crowd there, as Chebyshev's points do.
    fitted = np.sin(np.pi / 2 * space_filling(dimension, most_runs - tests, FITTED_SERIES)) ** 2
    # The test runs come first, so that a longer design only adds to the end.
    design = np.vstack([space_filling(dimension, tests, TEST_SERIES), fitted])
    responses: list[Array] = []
    while True:
        points = design[: tests + count]
        responses += solver.solve([region.arguments(point) for point in points[len(responses) :]])
        measured, last = _measured(points, responses, tests), len(points) == most_runs
        if measured and (last or measured.errors.max() <= tolerance):
            return measured
        answered = sum(bool(np.isfinite(response).all()) for response in responses)
        if not measured and (last or 2 * answered < len(points)):
            raise ReliabilityError(
                f"the model answered only {answered} of {len(points)} runs, too few to fit and test a "
                "surrogate. Narrow its inputs to where the model works."
            )
        # By halves and thirds in turn, through the powers of two at which a Sobol' sequence is most even.
        count += 1 << (count.bit_length() - 2)


def _measured(points: Array, responses: list[Array], tests: int) -> Fit | None:
    """The fit to all but the first `tests` runs, or None if too few have an answer."""
    answered = np.array([np.isfinite(response).all() for response in responses])
    rows = np.flatnonzero(answered)
    unseen = rows < tests
    if unseen.sum() < max(tests // 3, 2) or (~unseen).sum() < least_runs(points.shape[1]):
        return None
    shape, *others = {responses[row].shape for row in rows}
    if others:
        raise ReliabilityError(f"the model must always return one shape, not both {shape} and {others[0]}.")
    values = np.array([responses[row].ravel() for row in rows])
    known = points[rows[~unseen]]
    fits: list[Callable[[Array], Array]] = [Interpolant(known, values[~unseen])]
    peaks = np.abs(values).max(axis=1)
    # A response that passes through zero, such as a margin, has no size of its own to be measured against.
    vanishes = not peaks.all() or (values.shape[1] == 1 and values.min() < 0 < values.max())
    spread = float(values.std() or 1.0) if vanishes else None
    # A plain fit misses the least of such values by many times their size, and that error would swamp pf.
    if not vanishes and values.shape[1] == 1 and peaks.max() > WIDE_RANGE * peaks.min():
        fits.append(_Exponential(Interpolant(known, np.log(np.abs(values[~unseen]))), np.sign(values[0, 0])))

    def errors(predict: Callable[[Array], Array]) -> Array:
        misses = np.abs(predict(points[rows[unseen]]) - values[unseen]).max(axis=1)
        return np.asarray(misses / (spread or peaks[unseen]))

    best = min(fits, key=lambda predict: errors(predict).max())
    return Fit(best, shape, points, answered.astype(float), errors(best), spread)
