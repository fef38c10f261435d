"""The current at a storm's peak, from a record of the same time."""

from dataclasses import dataclass, field

import numpy as np

from .....models.base import Array, Mask, Values
from .....reliability.extremes.classes.companions import Companion, fit_companion, mixture, nodes
from .....reliability.extremes.series import HOUR, Indices
from ....errors import InputError
from ...extremes.breakdown import Breakdown
from ...records import Record
from .histories import DEPTHS, Histories, depth_position, storm_histories
from .storms import classing_of

FEWEST_STORMS, ENOUGH_STORMS = 10, 30
# The flow across a pipe is fitted at headings this many degrees apart.
_HEADING_STEP = 5
# Where few storms have a current, lesser ones are added: those above these quantiles of the heights.
_LOWER_THRESHOLDS = (0.98, 0.96, 0.93, 0.9, 0.85)
# A longer step would hide the tide.
_LONGEST_STEP = 6 * HOUR


@dataclass(frozen=True, eq=False)
class StormCurrent:
    """`speeds` in m/s and `toward` in degrees are those of each sea state, and hold for the storms `used`.

    `toward` is None where directions do not count. `classes` are those of the storms used, within `shape`.
    """

    histories: Histories
    speeds: Array
    toward: Array | None
    used: Mask
    classes: Indices
    shape: tuple[int, int]
    warnings: tuple[str, ...]
    _models: dict[tuple[int, int | None], Companion] = field(default_factory=dict, init=False, repr=False)

    @property
    def is_directional(self) -> bool:
        return self.toward is not None

    def speed(
        self,
        depth: Values,
        heading: Values | None,
        sector: Indices,
        height: Values,
        score: Values,
        error: Values,
    ) -> Array:
        """With a `heading`, the part across a pipe. The rest are the arguments of `Companion.value`."""
        steps = [(None, 1.0)] if heading is None else nodes(heading / _HEADING_STEP)
        parts = [
            (self._model(node, step), share * turned)
            for node, share in nodes(depth_position(depth))
            for step, turned in steps
        ]
        return np.maximum(mixture(parts, sector, height, score, error), 0.0)

    def _model(self, node: int, step: int | None) -> Companion:
        heading = None if step is None else step * _HEADING_STEP % 180
        if (node, heading) not in self._models:
            speeds, histories = self.speeds, self.histories
            if heading is not None and self.toward is not None:
                # A current of no known direction acts square on.
                speeds = speeds * np.nan_to_num(np.abs(np.sin(np.radians(self.toward - heading))), nan=1.0)
            steady = histories.steady_current(DEPTHS[node], speeds)[self.used]
            heights = histories.heights[histories.peaks[self.used]]
            self._models[node, heading] = fit_companion(
                heights, steady, self.classes, self.shape, widens=True
            )
        return self._models[node, heading]


def fit_storm_current(parts: Breakdown, current: Record) -> StormCurrent:
    analysis, classing, warnings = parts.analysis, classing_of(parts), []
    waves, choices, threshold = analysis.record, analysis.choices, analysis.tail.location

    def with_a_current(threshold: float) -> int:
        peaks = waves.series.storms(threshold, choices.separation_seconds)
        return int(_nearest(current, waves.series.seconds[peaks])[1].sum())

    count = own = with_a_current(threshold)
    for lower in () if waves.series.is_list_of_events else map(waves.series.quantile, _LOWER_THRESHOLDS):
        if count < ENOUGH_STORMS and lower < threshold and (more := with_a_current(lower)) > count:
            threshold, count = lower, more
    if count < FEWEST_STORMS:
        raise InputError(
            f"{current.name} has a current at the peak of only {count} storms, and {FEWEST_STORMS} are "
            f"needed. It runs from {_span(current)}, and the waves from {_span(waves)}. For a record of "
            'another time, give current.speed = { record = "..." }, which meets every storm with the '
            "year's worst current."
        )
    histories = storm_histories(waves, threshold, choices.separation_seconds, choices.sea_state_seconds)
    rows, seen = _nearest(current, waves.series.seconds[histories.rows])
    # A sea state with no current has that of its storm's peak.
    rows, used = np.where(seen, rows, rows[histories.peaks][histories.storms]), seen[histories.peaks]
    speeds, toward, peaks = np.abs(current.values[rows]), current.directions[rows], histories.peaks[used]
    if count > own:
        warnings.append(
            f"Only {own} storms have a current, so its fit takes in lesser ones, down to {threshold:.3g} m: "
            f"{count} in all, of which the highest is {histories.heights[peaks].max():.3g} m."
        )
    if current.series.step > _LONGEST_STEP:
        warnings.append(
            f"Its values are {current.series.step / HOUR:.3g} h apart. If they are means, they leave out the "
            "tide and the storm's own peak, and pf is too low."
        )
    if (strongest := np.abs(current.values).max()) > speeds[used[histories.storms]].max():
        warnings.append(
            f"Each storm meets the current that comes with it, which was at most {speeds[peaks].max():.2g} "
            f"m/s at a peak. pf leaves out the currents between storms, which reached {strongest:.2g} m/s."
        )
    directional = classing.sectors and np.isfinite(toward[peaks]).mean() > 0.5
    classes = classing.of(histories.rows[peaks])
    return StormCurrent(
        histories, speeds, toward if directional else None, used, classes, classing.shape, tuple(warnings)
    )


def _span(record: Record) -> str:
    return f"{record.when(0)} to {record.when(record.values.size - 1)}"


def _nearest(current: Record, seconds: Indices) -> tuple[Indices, Mask]:
    """The current's row that is nearest to each moment, and whether it is near enough to count."""
    times = current.series.seconds
    after = np.clip(np.searchsorted(times, seconds), 1, times.size - 1)
    rows = after - (seconds - times[after - 1] <= times[after] - seconds)
    return rows, np.abs(times[rows] - seconds) <= np.clip(current.series.step / 2, 1.5 * HOUR, 12 * HOUR)
