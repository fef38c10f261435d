"""A load case at the sectors, the directions and the water level that load the pipe most."""

from collections.abc import Mapping

import numpy as np

from ....models.base import Array, Values
from ....reliability.running import stream
from ...checks.binding import BoundCheck, Outcome
from ...study.levels import DEPTH
from .load_cases import LoadCase

# Each round searches a third of the last one's width, so a full circle is resolved to about 0.01°.
POINTS, ROUNDS, NARROWING = 512, 7, 3.0
_CRITERIA = ("lateral_utilisation", "vertical_utilisation")


def utilisations(check: BoundCheck, values: Mapping[str, Values], count: int) -> Array:
    return _utilisations(check.explain(values), count)


def _utilisations(outcome: Outcome, count: int) -> Array:
    return np.broadcast_to(np.where(np.isnan(outcome.margin), np.nan, outcome.utilisation), count)  # type: ignore[arg-type]


def worst_values(check: BoundCheck, case: LoadCase) -> dict[str, float]:
    """The case's values, with the sectors, directions and depth that give the check its highest utilisation.

    Square on need not be the worst: refraction shrinks oblique waves, and lift can fall as the current rises.
    """
    return worst_with_peaks(check, case)[0]


def worst_with_peaks(check: BoundCheck, case: LoadCase) -> tuple[dict[str, float], dict[str, float]]:
    """Also the highest of each criterion's own utilisation, where there is more than one candidate."""
    trials = candidates(check, case)
    if (count := candidate_count(trials)) < 2:
        return _candidate(trials, 0), {}
    outcome = check.explain(trials)
    details = outcome.case.explanation.details
    peaks = {name: float(np.max(details[name][0])) for name in _CRITERIA if name in details}
    return _candidate(trials, int(_utilisations(outcome, count).argmax())), peaks


def candidates(check: BoundCheck, case: LoadCase) -> dict[str, Values]:
    """The case's values, with arrays over its sectors and depths, each at its worst directions."""
    trials: dict[str, Values] = {**case.values, **case.sectors}
    if case.depths:
        pairs = candidate_count(case.sectors) or 1
        trials |= {path: np.tile(values, len(case.depths)) for path, values in case.sectors.items()}
        trials[DEPTH] = np.repeat(case.depths, pairs)
    if case.directions:
        indices = range(candidate_count(trials) or 1)
        worst = [_worst_directions(check, _candidate(trials, index), case.directions) for index in indices]
        trials |= {path: np.array([each[path] for each in worst]) for path in case.directions}
    return trials


def candidate_count(values: Mapping[str, Values]) -> int:
    return next((np.size(each) for each in values.values() if np.ndim(each)), 0)


def _candidate(values: Mapping[str, Values], index: int) -> dict[str, float]:
    return {path: float(np.take(each, index) if np.ndim(each) else each) for path, each in values.items()}


def _worst_directions(
    check: BoundCheck, values: Mapping[str, float], ranges: Mapping[str, tuple[float, float]]
) -> dict[str, float]:
    """A cloud of points closes in on its best. A local optimiser would stall on the tables' kinks."""
    low, high = np.array(list(ranges.values())).T[:, :, None]
    cloud = stream(0, "worst directions").uniform(-1, 1, (len(ranges), POINTS * len(ranges)))
    cloud[:, 0] = 0
    # The first cloud overlaps the ranges, so that their ends are tried.
    best, reach = (low + high) / 2, 0.6 * (high - low)
    for _ in range(ROUNDS):
        points = np.clip(best + reach * cloud, low, high)
        ratios = utilisations(check, {**values, **dict(zip(ranges, points, strict=True))}, cloud.shape[1])
        best, reach = points[:, [ratios.argmax()]], reach / NARROWING
    return dict(zip(ranges, best[:, 0].tolist(), strict=True))
