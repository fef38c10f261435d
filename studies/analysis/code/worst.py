"""A load case at the directions and the water level that load the pipe most."""

from collections.abc import Mapping

import numpy as np

from ....models.base import Array, Values
from ....reliability.running import stream
from ...checks.binding import BoundCheck
from ...study.levels import DEPTH
from .load_cases import LoadCase

# Each round searches a third of the last one's width, so a full circle is resolved to about 0.01°.
POINTS, ROUNDS, NARROWING = 512, 7, 3.0


def utilisations(check: BoundCheck, values: Mapping[str, Values], count: int) -> Array:
    outcome = check.explain(values)
    return np.broadcast_to(np.where(np.isnan(outcome.margin), np.nan, outcome.utilisation), count)  # type: ignore[arg-type]


def worst_values(check: BoundCheck, case: LoadCase) -> dict[str, float]:
    """The case's values, with the directions and the depth that give the check its highest utilisation.

    Square on need not be the worst: refraction shrinks oblique waves, and lift can fall as the current rises.
    """
    trials = [{**case.values, DEPTH: depth} for depth in case.depths] or [dict(case.values)]
    if case.directions:
        trials = [values | _worst_directions(check, values, case.directions) for values in trials]
    if len(trials) == 1:
        return trials[0]
    together = {path: np.array([values[path] for values in trials]) for path in trials[0]}
    return trials[int(utilisations(check, together, len(trials)).argmax())]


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
