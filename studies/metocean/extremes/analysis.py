"""A record's fitted tail, with its intervals, its goodness of fit and its warnings."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple, TypeAlias

import numpy as np

from ....reliability.arrays import Array
from ....reliability.errors import ReliabilityError
from ....reliability.extremes.fitting.bootstrap import Refits, anderson_darling, refit
from ....reliability.extremes.fitting.fit import Fit, fit_tail
from ....reliability.extremes.fitting.profile import Region, likelihood_region
from ....reliability.extremes.tail import Tail
from ....reliability.running import Runner
from ...errors import InputError
from ..records import Record
from ..records.quality import quality_warnings
from .choices import Choices
from .events import Events, select_events

IntervalMethod: TypeAlias = Literal["profile", "bootstrap"]

BOOTSTRAP_SAMPLES = 1000
MOST_EVENTS = 20_000
# A return period beyond this many record lengths gets a warning.
LONGEST_REACH = 4
EVENTS_FOR_A_SHAPE = 25
STABILITY_YEARS = 100.0


class Trial(NamedTuple):
    """The fit at one threshold. Its shape and its 100-year level are each a value, a low and a high."""

    threshold: float
    events: int
    shape: tuple[float, float, float]
    level: tuple[float, float, float]


@dataclass(frozen=True, eq=False)
class Analysis:
    record: Record
    events: Events
    fit: Fit
    refits: Refits
    interval: IntervalMethod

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
        return f"{self.tail.family.label} by {by} on {len(self.fit.events):,} {self.events.description}"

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
            rate = len(peaks) / self.record.observed_years
            if threshold >= min(used, self.record.values.min()) and rate * STABILITY_YEARS > 1:
                with suppress(ReliabilityError):
                    trials += _trial(fit_tail(self.tail.family, peaks, threshold=threshold, rate=rate))
        return trials

    def warnings(self, longest_period: float) -> list[str]:
        fit, tail, years = self.fit, self.tail, self.record.observed_years
        warnings = [*quality_warnings(self.record), *self.events.warnings]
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
        end = tail.location - tail.scale / tail.shape if tail.shape < 0 else np.inf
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
) -> Analysis:
    if interval == "profile" and choices.fit != "likelihood":
        raise InputError("interval: a profile needs a fit by likelihood. With L-moments, use bootstrap.")
    events = select_events(record, choices)
    fit = _fit(record, events, choices)
    refits = refit(
        fit.tail, len(fit.events), fit.estimator, samples=samples, seed=seed, runner=runner or Runner(1)
    )
    by_likelihood = fit.estimator == "likelihood" and not fit.ran_away
    return Analysis(record, events, fit, refits, (interval or "profile") if by_likelihood else "bootstrap")


def _fit(record: Record, events: Events, choices: Choices) -> Fit:
    values, family = record.values[events.indices], choices.family
    rate = len(values) / record.observed_years if choices.by_peaks else None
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
