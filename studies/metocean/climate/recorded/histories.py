"""All the sea states of a storm as one, which gives the same largest flow at the bed.

It has the height of the storm's peak. Its period is that which then gives the storm's strongest significant
velocity U, and it lasts Σ Δt exp(−L (U²/Uᵢ² − 1)), so that it holds as many waves beyond the level
2u²/U² = L as the sea states i do together. Both depend on the depth, since a deep bed feels long waves most.
"""

from dataclasses import dataclass

import numpy as np

from .....models.base import Array, Mask, Values
from .....models.waves import spectrum
from .....reliability.extremes.series import Indices
from ...records import Record

DEPTHS = 4 * np.sqrt(2) ** np.arange(16)
# L, for the largest of two or three thousand waves.
_LEVEL = 8.0
# What all storms share is the mean over this part of them, those of the strongest flow.
_STRONGEST, _FEWEST_STORMS = 0.25, 10
# pf grows about as this power of the duration. It is averaged over so many headings, with this spreading.
_POWER, _HEADINGS, _SPREADING = 0.5, 18, 8.0
# Swell is a worry where it has moved the water nearly as much as all but so many storms.
_NEARLY, _ABOVE_SWELL = 0.95, 2


def depth_position(depth: Values) -> Values:
    """Where a depth lies among `DEPTHS`, counted from 0."""
    return np.interp(np.log(np.maximum(depth, 1e-3)), np.log(DEPTHS), np.arange(DEPTHS.size))


@dataclass(frozen=True, eq=False)
class Histories:
    """The storms' sea states, in order of time. Each has its row of the record, its storm and its span in s.

    `peaks` are the positions of the storms' peaks among them, and `starts` those of their first sea states.
    """

    rows: Indices
    storms: Indices
    heights: Array
    periods: Array
    spans: Array
    peaks: Indices
    starts: Indices

    def period(self, depth: float) -> Array:
        """Each storm's, by bisection between the period at its peak and that of its strongest flow."""
        flows, most = self._flows(depth)
        enough = np.maximum.reduceat(np.where(flows == most[self.storms], self.periods, 0.0), self.starts)
        too_weak = self.periods[self.peaks]
        for _ in range(10):
            middle = (too_weak + enough) / 2
            reached = _flow(self.heights[self.peaks], middle, depth) >= most
            too_weak, enough = np.where(reached, too_weak, middle), np.where(reached, middle, enough)
        return enough

    def duration(self, depth: float, in_season: Mask, bearings: Array | None = None) -> float:
        """With the sea states' `bearings` in degrees it is longer, as a veering storm crosses more pipes.

        The factor makes the mean of pf over all headings that of the veering storm.
        """
        logs, most = self._log_spans(depth)
        spans = np.exp(logs)
        durations = np.add.reduceat(spans, self.starts)
        if bearings is not None:
            turns = np.radians(np.nan_to_num(bearings - bearings[self.peaks][self.storms]))
            steady, veering = 0.0, np.zeros(durations.size)
            for heading in np.linspace(0, np.pi, _HEADINGS, endpoint=False):
                steady += float(_share_across(heading)) ** _POWER
                veering += np.add.reduceat(spans * _share_across(heading + turns), self.starts) ** _POWER
            durations = np.maximum(durations, (veering / steady) ** (1 / _POWER))
        kept = in_season | (in_season.sum() < 2 * _FEWEST_STORMS)
        return float(durations[kept][_strongest(most[kept])].mean())

    def steady_current(self, depth: float, speeds: Array) -> Array:
        """For each storm, that which with its waves passes the level as often as the sea states' `speeds` do.

        A current V multiplies the number of such waves by exp(kV), with k = √(8L)/U. So this is the current
        at the peak, unless a tide or the like makes it vary over the hours of the highest seas.
        """
        logs, most = self._log_spans(depth)
        gain = np.sqrt(8 * _LEVEL) / max(float(most[_strongest(most)].mean()), 1e-3)
        with_current, alone = (np.logaddexp.reduceat(logs + x, self.starts) for x in (gain * speeds, 0.0))
        return np.asarray((with_current - alone) / gain)

    def swell_depth(self, record: Record) -> float:
        """From which down, seas that belong to no storm are among those that load the pipe most."""
        heights, periods = (np.delete(each, self.rows) for each in (record.values, record.periods))
        order = np.flatnonzero(periods > 0)
        order = order[np.argsort(-periods[order], kind="stable")]
        # Only a sea that is higher than all those of a longer period can be the worst.
        front = order[np.diff(np.maximum.accumulate(heights[order]), prepend=0.0) > 0]
        for depth in DEPTHS if front.size else ():
            storm = np.sort(self._flows(depth)[1])[-1 - _ABOVE_SWELL]
            if _flow(heights[front], periods[front], depth).max() > _NEARLY * storm:
                return float(depth)
        return np.inf

    def _flows(self, depth: float) -> tuple[Array, Array]:
        """Each sea state's significant velocity, and each storm's strongest."""
        flows = _flow(self.heights, self.periods, depth)
        return flows, np.maximum.reduceat(flows, self.starts)

    def _log_spans(self, depth: float) -> tuple[Array, Array]:
        """The logarithm of what each sea state adds to its storm's duration, and each storm's U."""
        flows, most = self._flows(depth)
        return np.log(self.spans) - _LEVEL * ((most[self.storms] / flows) ** 2 - 1), most


def storm_histories(record: Record, threshold: float, separation: float, sea_state: float) -> Histories:
    """A storm has the rows within half the `separation` of its own. In a list, each lasts `sea_state` s."""
    series, peaks = record.series, record.series.storms(threshold, separation)
    above = series.seconds[record.values > threshold]
    begins = np.append(True, np.diff(above) > separation)
    first, last = above[begins] - separation / 2, above[np.append(begins[1:], True)] + separation / 2
    storms = np.searchsorted(first, series.seconds, side="right") - 1
    rows = np.flatnonzero((storms >= 0) & (series.seconds <= last[storms]))
    storms, heights, tops = storms[rows], np.maximum(record.values[rows], 0.01), record.values[peaks]
    # A sea state with no period has the steepness of its peak, and a peak with none a usual one.
    known = record.periods[peaks] > 0
    steep = np.where(known, record.periods[peaks] / np.sqrt(tops), 4.5)[storms] * np.sqrt(heights)
    return Histories(
        rows,
        storms,
        heights,
        np.where(known[storms] & (record.periods[rows] > 0), record.periods[rows], steep),
        np.full(rows.size, sea_state) if series.is_list_of_events else series.spans[rows],
        np.searchsorted(rows, peaks),
        np.searchsorted(storms, np.arange(peaks.size)),
    )


def _share_across(angle: Values) -> Values:
    """Of the waves that would pass the level if they came square on."""
    return spectrum.spreading_factor(angle, _SPREADING) ** (2 * _LEVEL)


def _strongest(flows: Array) -> Indices:
    return np.argsort(-flows)[: max(round(_STRONGEST * flows.size), _FEWEST_STORMS)]


def _flow(heights: Array, periods: Array, depth: float) -> Array:
    velocity, _ = spectrum.bed_flow(heights, periods, depth, spectrum.peak_enhancement(heights, periods))
    return np.maximum(velocity, 1e-100)
