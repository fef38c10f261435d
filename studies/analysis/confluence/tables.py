"""The confluences and the pipe's failure, as tables and as JSON."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ....reliability.confluence import YEAR, Combination, Schedule
from ...display.blocks import Block, Cell, Interval, Probability, Quantity, Table, Text
from ...display.cells import number
from ...loading.events import Effect, label
from ...study.inputs import Fixed, Input, Random
from .failure import Failure, PipeFailure

MOST_CASES_SHOWN = 12


@dataclass(frozen=True)
class Confluence:
    """The probability over the horizon that these events are all under way at once, estimate three ways."""

    events: Combination
    probability: float
    approximation: float
    simulated: float
    error: float

    @property
    def interval(self) -> tuple[float, float]:
        return max(self.simulated - 1.96 * self.error, 0.0), min(self.simulated + 1.96 * self.error, 1.0)

    @property
    def confirmed(self) -> bool:
        """A simulation that met no confluence has nothing to say."""
        return not self.simulated or math.isclose(self.simulated, self.probability, abs_tol=5 * self.error)

    def to_dict(self) -> dict[str, Any]:
        return {
            "events": self.events,
            "probability": self.probability,
            "approximation": self.approximation,
            "simulation": {
                "probability": self.simulated,
                "interval": self.interval if self.simulated else None,
            },
        }


def horizon_text(schedule: Schedule) -> str:
    years = schedule.horizon / YEAR
    return f"{number(years)} year{'' if years == 1 else 's'}"


def confluence_blocks(schedule: Schedule, confluences: Sequence[Confluence]) -> Iterator[Block]:
    rows = [
        (
            label(each.events),
            Quantity(each.probability),
            Quantity(each.approximation),
            Probability(each.simulated),
            Interval(*each.interval) if each.simulated else None,
        )
        for each in confluences
    ]
    caption = (
        f"The probability that the events are under way at once, per horizon of {horizon_text(schedule)}"
    )
    yield Table(
        "confluence", caption, ("events", "probability", "USBR eq. 20", "simulated", "95% interval"), rows
    )
    events = [
        (
            event.name,
            Quantity(event.duration / 3600, "h"),
            "all year" if event.season == (0, 1) else "{:.3g} to {:.3g}".format(*event.season),
            event.comes_with,
            event.share if event.comes_with else None,
        )
        for event in schedule.events
    ]
    columns = ("event", "duration", "season", "comes with", "share")
    yield Table("confluence-events", "Each event happens once in the horizon", columns, events)


def effects_table(effects: Mapping[str, Effect]) -> Table:
    rows: list[Sequence[Cell]] = [
        (name, verb, path, _median(item), item.description, item.source)
        for name, effect in effects.items()
        for verb, paths in (("sets", effect.sets), ("adds to", effect.adds))
        for path, own in paths.items()
        for item in [effect.inputs[own]]
    ]
    rows += [
        (name, "sets", path, None, json.dumps(value), "")
        for name, effect in effects.items()
        for path, value in effect.options.items()
    ]
    columns = ("event", "action", "input", "median", "given as", "source")
    return Table("confluence-effects", "What each event does while it lasts", columns, rows)


def _median(item: Input) -> Quantity | None:
    if isinstance(item, Random):
        return Quantity(item.distribution.median, item.unit)
    return Quantity(item.value, item.unit) if isinstance(item, Fixed) else None


def failure_blocks(
    schedule: Schedule, pipe: PipeFailure, target: float | None, verdict: str | None
) -> Iterator[Block]:
    failures = dict(pipe.checks) if len(pipe.checks) == 1 else {**pipe.checks, "any check": pipe.whole}
    totals = [
        (
            name,
            Probability(failure.horizon.pf),
            Interval(*failure.horizon.interval),
            *((target, verdict) if failure is pipe.whole else (None, None)),
        )
        for name, failure in failures.items()
    ]
    caption = (
        f"The probability of failure in these events, per horizon of {horizon_text(schedule)}: not annual"
    )
    yield Table(
        "confluence-horizon",
        caption,
        ("check", "pf per horizon", "95% interval", "target", "verdict"),
        totals,
    )
    given = [
        (name, label(names), Probability(estimate.pf), Interval(*estimate.interval))
        for name, failure in failures.items()
        for names, estimate in failure.combinations.items()
    ]
    columns = ("check", "under way", "pf given those", "95% interval")
    yield Table("confluence-combinations", "pf while just these events are under way", columns, given)
    yield from _case_blocks(pipe.whole)


def _case_blocks(failure: Failure) -> Iterator[Block]:
    cases = sorted(failure.horizon.cases, key=lambda each: -each.case.probability * each.pf)
    rows = [
        (
            "; ".join(label(group) for group in each.case.groups if len(group) > 1) or "none",
            Quantity(each.case.probability),
            Probability(each.pf),
            "estimate" if each.estimate else "upper bound",
            Probability(each.case.probability * each.pf),
        )
        for each in cases[:MOST_CASES_SHOWN]
    ]
    caption = "The disjoint cases, whose last column sums to pf per horizon. Other events pass alone."
    yield Table(
        "confluence-cases", caption, ("events that meet", "probability", "pf given it", "as", "product"), rows
    )
    if rest := cases[MOST_CASES_SHOWN:]:
        added = number(sum(each.case.probability * each.pf for each in rest), 3)
        yield Text(f"{len(rest)} further cases add {added}. The JSON lists them.")


def failure_fields(failure: Failure) -> Mapping[str, Any]:
    horizon = failure.horizon
    return {
        "horizon_pf": horizon.pf,
        "interval": horizon.interval,
        "combinations": [
            {
                "events": names,
                "pf": estimate.pf,
                "interval": estimate.interval,
                "converged": estimate.converged,
            }
            for names, estimate in failure.combinations.items()
        ],
        "cases": [
            {
                "groups": each.case.groups,
                "probability": each.case.probability,
                "pf": each.pf,
                "interval": each.interval,
                "bound": each.estimate is None,
            }
            for each in horizon.cases
        ],
    }
