"""The environmental contours of significant height and peak period."""

from dataclasses import dataclass

import numpy as np

from ....reliability.arrays import Array
from ....reliability.errors import ReliabilityError
from ....reliability.extremes.contour import SeaStates, fit_sea_states
from ....reliability.extremes.series import YEAR
from ...errors import InputError
from ..records import Record, Scatter
from ..seasons import Season
from .exposure import months_of, share_of_year

_FEWEST_IN_A_CLASS = 50
WARN_ABOVE_SHORTFALL = 0.05


@dataclass(frozen=True, eq=False)
class Contours:
    """`lines` has the heights and periods for each return period. `heights` and `periods` were observed."""

    model: SeaStates
    season: Season
    duration: float
    lines: dict[float, tuple[Array, Array]]
    heights: Array
    periods: Array

    def warnings(self, longest_level: float) -> list[str]:
        years = max(self.lines)
        top = float(self.lines[years][0].max())
        if top >= (1 - WARN_ABOVE_SHORTFALL) * longest_level:
            return []
        return [
            f"The {years:g}-year contour reaches only {top:.3g} m, and the return level is "
            f"{longest_level:.3g} m. A contour is fitted to all sea states, not to the storms. Take the "
            "height from the return level."
        ]


def fit_contours(record: Record | Scatter, season: Season, years: Array, duration: float) -> Contours:
    if isinstance(record, Scatter):
        rows, columns = np.nonzero(record.weights)
        heights, periods, weights = (
            record.heights[rows],
            record.periods[columns],
            record.weights[rows, columns],
        )
    elif (
        not record.significant_heights
        or record.maxima
        or record.series.is_list_of_events
        or record.stated_years
    ):
        raise InputError(
            f"contour: it needs all the sea states, with their significant heights and periods, and "
            f"{record.name} is not such a record."
        )
    else:
        kept = np.isin(months_of(record, slice(None)), season.months)
        heights, periods, weights = record.values[kept], record.periods[kept], record.series.spans[kept]
        weights = weights / weights.mean()
    try:
        model = fit_sea_states(heights, periods, weights, _FEWEST_IN_A_CLASS * isinstance(record, Record))
    except ReliabilityError as error:
        raise InputError(
            f"contour: {record.name}: {error}. Name their column with --period-column."
        ) from None
    chances = duration / (years * YEAR * share_of_year(season))
    if chances.max() >= 0.5:
        raise InputError("contour: a return period must be longer than two sea states.")
    lines = {period: model.contour(chance) for period, chance in zip(years.tolist(), chances, strict=True)}
    return Contours(model, season, duration, lines, heights, periods)
