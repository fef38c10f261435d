"""A record's fitted tail, with its intervals, its goodness of fit and its warnings."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, partial
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ....reliability.arrays import Array
from ....reliability.errors import ReliabilityError
from ....reliability.extremes.families import FAMILIES
from ....reliability.extremes.fitting.bootstrap import Refits, anderson_darling, refit
from ....reliability.extremes.fitting.fit import Fit, fit_tail
from ....reliability.extremes.fitting.profile import Region, likelihood_region
from ....reliability.extremes.predictive import predictive_tail
from ....reliability.extremes.series import YEAR
from ....reliability.extremes.tail import Tail
from ....reliability.extremes.trend import Trend, mann_kendall
from ....reliability.extremes.uncertainty import Uncertain, UncertainTail
from ....reliability.running import Runner
from ...errors import InputError
from ..records import Record
from ..records.quality import quality_warnings
from ..seasons import WHOLE_YEAR, Season
from .choices import Choices
from .events import Events, select_events
from .exposure import own_season, season_warning, times_observed

IntervalMethod: TypeAlias = Literal["profile", "bootstrap"]

BOOTSTRAP_SAMPLES = 1000
MOST_EVENTS = 20_000
# A return period beyond this many record lengths gets a warning.
LONGEST_REACH = 4
EVENTS_FOR_A_SHAPE = 25
STABILITY_YEARS = 100.0
# The trend test takes the latest years, if there are enough.
FEWEST_TREND_YEARS, MOST_TREND_YEARS = 8, 1000


class Trial(NamedTuple):
    """The fit at one threshold. Its shape and its 100-year level are each a value, a low and a high."""

    threshold: float
    events: int
    shape: tuple[float, float, float]
    level: tuple[float, float, float]


@dataclass(frozen=True, eq=False)
class Analysis:
    """The fit to all of a record. Its `season` is the whole year, unless it holds only some months."""

    record: Record
    events: Events
    fit: Fit
    refits: Refits
    interval: IntervalMethod
    choices: Choices
    season: Season
    # How the fit differs from the one asked for.
    changes: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.record.name

    @property
    def tail(self) -> Tail:
        return self.fit.tail

    @property
    def unit(self) -> str:
        return self.record.unit or ""

    @property
    def method(self) -> str:
        return "peaks" if self.fit.anchored else "annual"

    @property
    def estimator(self) -> str:
        return "l-moments" if self.fit.ran_away else self.fit.estimator

    @property
    def description(self) -> str:
        by = "likelihood" if self.estimator == "likelihood" else "L-moments"
        only = "" if self.season.is_whole_year else f", for {self.season.name} only"
        return f"{self.tail.family.label} by {by} on {len(self.fit.events):,} {self.events.description}{only}"

    @property
    def exposure(self) -> float:
        """The years observed, or the seasons."""
        return times_observed(self.record, self.season.months)

    @property
    def uncertain(self) -> Uncertain:
        if self.tail.family.shapes:
            return UncertainTail.from_errors(self.tail, self.refits.errors)
        return predictive_tail(self.tail, len(self.fit.events), self.fit.estimator)

    @cached_property
    def trend(self) -> Trend | None:
        """Of the annual maxima, whatever was fitted: a rising climate adds peaks more than it raises them."""
        record, peaks = self.record, self.events.indices
        if not record.is_dated:
            return None
        if self.events.years:
            covered = (year for year in self.events.years if year.coverage >= self.choices.min_coverage)
            peaks = np.array([year.peak for year in covered if year.peak is not None], dtype=np.intp)
        peaks = peaks[-MOST_TREND_YEARS:]
        if len(peaks) < FEWEST_TREND_YEARS:
            return None
        return mann_kendall(record.series.seconds[peaks] / YEAR, record.values[peaks])

    @cached_property
    def goodness(self) -> tuple[float, float]:
        """Anderson and Darling's A², and the share of the refits that did as badly."""
        statistic = anderson_darling(self.fit)
        return statistic, self.refits.p_value(statistic)

    @cached_property
    def _spread(self) -> Region | Refits:
        return likelihood_region(self.fit) if self.interval == "profile" else self.refits

    def intervals(self, years: Array) -> tuple[Array, Array]:
        return self._spread.return_levels(years)

    @cached_property
    def stability(self) -> list[Trial]:
        """The fit at thresholds from a little below the one used to the one that leaves a quarter."""
        used, separation = self.events.threshold, self.events.separation
        if used is None or separation is None:
            return []
        top = float(np.quantile(self.fit.events, 0.75))
        trials = []
        for threshold in used + (top - used) * np.arange(-3, 9) / 8:
            peaks = self.record.values[self.record.series.storms(threshold, separation)]
            rate = len(peaks) / self.exposure
            if threshold >= min(used, self.record.values.min()) and rate * STABILITY_YEARS > 1:
                with suppress(ReliabilityError):
                    trials += _trial(fit_tail(self.tail.family, peaks, threshold=threshold, rate=rate))
        return trials

    def warnings(self, longest_period: float) -> list[str]:
        fit, tail, years = self.fit, self.tail, self.exposure
        warnings = [] if self.season.is_whole_year else [season_warning(self.season)]
        warnings += [*quality_warnings(self.record), *self.events.warnings, *self.changes]
        if (trend := self.trend) and trend.p_value < 0.05:
            way, effect = ("rise", "low") if trend.slope > 0 else ("fall", "high")
            slope = f"{abs(trend.slope):.2g} {self.unit}".strip()
            warnings.append(
                f"The annual maxima have a trend: they {way} by {slope} a year (Mann–Kendall p = "
                f"{trend.p_value:.2g}). The fit takes the climate as steady, so its levels may be too "
                f"{effect} for the years ahead. Look for a change of instrument or model, and compare the "
                "later years alone (--from-date)."
            )
        if fit.ran_away:
            warnings.append(
                f"The {tail.family.label} likelihood diverged: it has no maximum at a credible shape. This "
                "fit is by L-moments. A distribution with no shape (gumbel, or exponential for peaks) is "
                "steadier."
            )
        if fit.irregular:
            limit = "2" if tail.family.name == "weibull" else "−0.5"
            warnings.append(
                f"The fit is irregular: its shape, {tail.shape:.3g}, is below {limit}, where likelihood "
                "estimates and their intervals are not reliable."
            )
        if tail.family.shapes and len(fit.events) < EVENTS_FOR_A_SHAPE:
            warnings.append(f"{len(fit.events)} events are few for a shape, which steers the rare levels.")
        end = fit.upper_end
        if end - fit.events[-1] < fit.events[-1] - np.median(fit.events):
            warnings.append(
                f"The fit allows nothing above {end:.4g}, and the largest event was {fit.events[-1]:.4g}. "
                "A rarer kind of storm than the record holds would pass that limit."
            )
        if self.goodness[1] < 0.05:
            warnings.append(
                f"The {tail.family.label} distribution fits these events poorly (Anderson–Darling "
                f"p = {self.goodness[1]:.2g}). Compare another distribution or threshold."
            )
        if longest_period > LONGEST_REACH * years:
            warnings.append(
                f"A return period of {longest_period:g} years is long for a record of {years:.3g} observed "
                "years. The interval covers chance, but not a wrong distribution or a changing climate."
            )
        return warnings


def _trial(fit: Fit) -> list[Trial]:
    if fit.ran_away:
        return []
    tail, region = fit.tail, likelihood_region(fit)
    [low], [high] = region.return_levels(np.array([STABILITY_YEARS]))
    shape = (tail.shape, float(region.edge[:, 2].min()), float(region.edge[:, 2].max()))
    return [
        Trial(tail.location, len(fit.events), shape, (float(tail.return_level(STABILITY_YEARS)), low, high))
    ]


def analyse(
    record: Record,
    choices: Choices,
    *,
    interval: IntervalMethod | None = None,
    samples: int = BOOTSTRAP_SAMPLES,
    seed: int = 0,
    runner: Runner | None = None,
    classed: bool = False,
) -> Analysis:
    """`classed` says that the events will be shared among sectors, months or seasons, which takes peaks."""
    if interval == "profile" and choices.fit != "likelihood":
        raise InputError("interval: a profile needs a fit by likelihood. With L-moments, use bootstrap.")
    season, changes = own_season(record, choices.months), []
    if classed or choices.months not in (WHOLE_YEAR, season):
        if choices.method == "annual" or choices.distribution in ("gumbel", "gev"):
            changes.append(
                "Annual maxima are too few to share among seasons, sectors or months, so storm peaks were "
                f"fitted, with the {choices.with_peaks().family.label} distribution."
            )
        choices = choices.with_peaks()
    elif record.stated_years and record.seems_filtered and not choices.by_peaks:
        choices = choices.with_peaks()
        changes.append(
            "Filtered rows do not show which years were observed, so storm peaks were fitted in place of "
            f"annual maxima, with the {choices.family.label} distribution."
        )
    events = select_events(record, choices, season)
    fit = _fit(record, events, choices, times_observed(record, season.months))
    if fit.upper_end <= fit.events[-1]:
        fit, change = _reaching_every_event(fit)
        changes.append(change)
    refits = refit(
        fit.tail, len(fit.events), fit.estimator, samples=samples, seed=seed, runner=runner or Runner(1)
    )
    by_likelihood = fit.estimator == "likelihood" and not fit.ran_away
    interval = (interval or "profile") if by_likelihood else "bootstrap"
    return Analysis(record, events, fit, refits, interval, choices, season, tuple(changes))


def _reaching_every_event(fit: Fit) -> tuple[Fit, str]:
    """In place of a fit by L-moments that ends below an event: one by likelihood, or else with no shape."""
    tail = fit.tail
    again = partial(
        fit_tail, events=fit.events, threshold=tail.location if fit.anchored else None, rate=tail.rate
    )
    other = again(tail.family)
    if other.ran_away:
        other = again(FAMILIES["exponential" if fit.anchored else "gumbel"])
    return other, (
        f"By L-moments the {tail.family.label} distribution ends at {fit.upper_end:.4g}, below the "
        f"{fit.events[-1]:.4g} that was observed"
        f"{', and its likelihood has no maximum' * (other.tail.family is not tail.family)}. The "
        f"{other.tail.family.label} distribution was fitted by likelihood instead."
    )


def _fit(record: Record, events: Events, choices: Choices, exposure: float) -> Fit:
    values, family = record.values[events.indices], choices.family
    rate = len(values) / exposure if choices.by_peaks else None
    try:
        if len(values) > MOST_EVENTS:
            raise ReliabilityError(f"{len(values):,} events are over the limit of {MOST_EVENTS:,}")
        return fit_tail(family, values, threshold=events.threshold, rate=rate, estimator=choices.fit)
    except ReliabilityError as error:
        advice = "Try another threshold" if choices.by_peaks else "Give more years, or use the method peaks"
        raise InputError(
            f"{record.name}: {error}. They are the {events.description}. The record has "
            f"{len(record.values):,} values of {record.columns['value']!r} from {record.when(0)} to "
            f"{record.when(len(record.values) - 1)} ({record.observed_years:.3g} observed years), and its "
            f"largest is {record.values.max():g}. {advice}."
        ) from None
