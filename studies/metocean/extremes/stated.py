"""Tails fitted to stated quantiles: a table of return values, or the classes of a scatter diagram."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from ....reliability.arrays import Array
from ....reliability.errors import ReliabilityError
from ....reliability.extremes.families import FOR_MAXIMA
from ....reliability.extremes.fitting.quantiles import fit_quantiles
from ....reliability.extremes.series import HOUR, YEAR
from ....reliability.extremes.tail import Tail
from ....reliability.extremes.uncertainty import estimation_errors
from ....reliability.running import stream
from ...errors import InputError
from ..records import Scatter
from .choices import Choices

WARN_ABOVE_MISFIT = 0.03


@dataclass(frozen=True, eq=False)
class Stated:
    """`values` have these `exceedances` for one event. `years` are their return periods, as stated."""

    name: str
    method: str
    description: str
    unit: str
    tail: Tail
    years: Array
    exceedances: Array
    values: Array
    notes: tuple[str, ...] = ()
    record_warnings: tuple[str, ...] = ()

    @property
    def fitted(self) -> Array:
        return self.tail.quantile(self.exceedances)

    @property
    def misfit(self) -> float:
        """The largest residual, over the largest value."""
        return float(np.abs(self.fitted - self.values).max() / np.abs(self.values).max())

    def warnings(self, longest_period: float) -> list[str]:
        warnings = list(self.record_warnings)
        if self.method == "scatter":
            warnings.append(
                "A scatter diagram has no times, so its sea states were taken as independent. That tends to "
                "overstate the levels, and gives no interval. A series of storms is better evidence."
            )
        if self.misfit > WARN_ABOVE_MISFIT:
            warnings.append(
                f"The {self.tail.family.label} fit misses a stated value by {self.misfit:.1%} of the "
                "largest. Check the values, or try another distribution."
            )
        if longest_period > self.years.max() * 1.001:
            warnings.append(
                f"The values fitted reach {self.years.max():.3g} years; rarer ones are extrapolated."
            )
        return warnings

    def misfit_errors(self, samples: int) -> Array | None:
        """The errors of fits to values that scatter as the stated ones do. None if the fit is exact."""
        tail, spare = self.tail, len(self.values) - (3 if self.tail.family.shapes else 2)
        if spare < 1 or self.misfit < 1e-6:
            return None
        scatter = np.sqrt(np.square(self.fitted - self.values).sum() / spare)
        noise = scatter * stream(0, "misfit").standard_normal((samples, len(self.values)))
        refitted = []
        for values in (self.fitted + noise - tail.location) / tail.scale:
            with suppress(ReliabilityError):
                refitted.append(fit_quantiles(tail.family, self.exceedances, values).parameters)
        return estimation_errors(tail, np.array(refitted))


def fit_return_values(years: Array, values: Array, distribution: str, name: str, unit: str) -> Stated:
    order = np.argsort(years)
    years, values = years[order], values[order]
    if not ((years >= 0.05).all() and np.diff(years).all()):
        raise InputError("return_values: each return period must be 0.05 years or more, and be given once.")
    if (np.diff(values) <= 0).any():
        raise InputError("return_values: each value must be above that of the shorter return period.")
    # No value has a chance of 1 in each year, so a table with a 1-year value counts storms, not years.
    by_storms = years[0] < 2
    exceedances = -np.expm1(-1 / years) if by_storms else 1 / years
    try:
        tail = fit_quantiles(FOR_MAXIMA[distribution], exceedances, values)
    except ReliabilityError as error:
        raise InputError(f"return_values: {error}.") from None
    meaning = "on average once in T years" if by_storms else "with a chance of 1/T in each year"
    description = f"{tail.family.label} by least squares on {len(years)} return values"
    note = f"A stated T-year value was taken as exceeded {meaning}."
    if by_storms:
        note += " The levels and the plot are for a chance of 1/T in each year: a 1-year value has 63%."
    return Stated(name, "return_values", description, unit, tail, years, exceedances, values, (note,))


def fit_scatter(scatter: Scatter, choices: Choices) -> Stated:
    if choices.by_peaks or not choices.months.is_whole_year:
        raise InputError(
            f"{scatter.name}: a scatter diagram has no storms to take the peaks of. Give no method, season, "
            "sectors or months."
        )
    duration = choices.sea_state_seconds
    above = np.cumsum(scatter.totals[::-1])[::-1]
    used = np.flatnonzero((above[1:] > 0) & (scatter.totals[:-1] > 0))
    exceedances, values, rate = above[1:][used] / above[0], scatter.upper_edges[used], YEAR / duration
    try:
        tail = fit_quantiles(FOR_MAXIMA[choices.distribution or "weibull"], exceedances, values, rate=rate)
    except ReliabilityError as error:
        raise InputError(f"{scatter.name}: too few classes of height hold sea states: {error}.") from None
    description = f"{tail.family.label} by least squares on classes of {duration / HOUR:g} h sea states"
    years = 1 / (rate * exceedances)
    said = scatter.notes, scatter.warnings
    return Stated(scatter.name, "scatter", description, "m", tail, years, exceedances, values, *said)
