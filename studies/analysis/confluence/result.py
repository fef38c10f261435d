"""The probability that extreme events coincide, and that the pipe fails in them."""

import itertools
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

from ....reliability.confluence import (
    YEAR,
    Combination,
    Schedule,
    exact_probability,
    pivot_probability,
    simulated_probability,
)
from ....reliability.running import Runner, stream
from ...display.blocks import ReportSection
from ...display.result import Result
from ...loading.events import Effect, Events, label, read_events
from ...study.scenario import Conditions, Route
from ...study.validation import at
from ..conditions import in_each
from ..limit_states import NEEDS_PROTECTION, status
from ..screening import screened
from .failure import PipeFailure, pipe_failure
from .tables import Confluence, confluence_blocks, effects_table, failure_blocks, failure_fields

MOST_CONFLUENCES = 1100
SIMULATED_HORIZONS = 50_000


@dataclass(frozen=True)
class ConfluenceResult(Result):
    kind = "confluence"
    schedule: Schedule
    seed: int
    confluences: tuple[Confluence, ...]
    effects: Mapping[str, Effect]
    pipe: PipeFailure | None
    target: float | None
    # Whether pf leaves out sections that need burial or restraints.
    incomplete: bool = False

    @property
    def verdict(self) -> str | None:
        if self.pipe is None or self.target is None:
            return None
        low, high = self.pipe.whole.horizon.interval
        if low > self.target:
            return "fails"
        shown = high <= self.target and self.pipe.whole.sampled and not self.incomplete
        return "meets" if shown else "undecided"

    def verdicts(self) -> Iterable[str | None]:
        return [self.verdict, *["undecided"] * self.incomplete]

    def fields(self) -> dict[str, Any]:
        fields: dict[str, Any] = {
            "seed": self.seed,
            "years": self.schedule.horizon / YEAR,
            "confluences": [each.to_dict() for each in self.confluences],
        }
        if self.pipe:
            fields |= {**failure_fields(self.pipe.whole), "target": self.target, "verdict": self.verdict}
            fields["checks"] = {name: failure_fields(each) for name, each in self.pipe.checks.items()}
        return fields

    def sections(self) -> list[ReportSection]:
        sections = [
            ReportSection("Confluence of events", [*confluence_blocks(self.schedule, self.confluences)])
        ]
        if self.pipe:
            blocks = failure_blocks(self.schedule, self.pipe, self.target, self.verdict)
            sections.append(ReportSection("Failure over the horizon", [*blocks, effects_table(self.effects)]))
        return sections


def confluence_of(route: Route, events: Events, runner: Runner) -> ConfluenceResult:
    route = screened(route)
    study, (schedule, effects, notes) = route.study, events
    table, pipe, warnings = study.options["confluence"], None, list(notes)
    if study.condition and study.condition.exposure:
        warnings.append(
            "the events are counted over their whole horizon, and not over the condition's exposure."
        )
    with at(study.origin):
        if effects and study.checks:
            pipe = pipe_failure(route, schedule, effects, runner)
            warnings += pipe.warnings
        elif effects:
            warnings.append(
                "the events change inputs, but there is no pf in them: the study asks for no check."
            )
        elif study.checks or table.target:
            warnings.append("there is no pf over the horizon, since no event has inputs to `set` or `add`.")
        sets = _sets_of(list(table.events), warnings)
        values = runner.map(partial(_three_ways, schedule, study.settings.seed), sets, stage="confluences")
    confluences = tuple(Confluence(names, *each) for names, each in zip(sets, values, strict=True))
    warnings += [
        f"the simulation of {label(each.events)} does not confirm its exact probability."
        for each in confluences
        if not each.confirmed
    ]
    incomplete = bool(pipe) and NEEDS_PROTECTION in map(status, route.sections)
    return ConfluenceResult(
        schedule,
        study.settings.seed,
        confluences,
        effects,
        pipe,
        table.target,
        incomplete,
        warnings=tuple(warnings),
    )


def _sets_of(names: list[str], warnings: list[str]) -> list[Combination]:
    """Every set of two or more; or where those are too many, the smaller sets and the one of all."""
    sets: list[Combination] = []
    for size in range(2, len(names) + 1):
        if len(sets) + math.comb(len(names), size) > MOST_CONFLUENCES:
            warnings.append(
                f"{len(names)} events can meet in too many ways to list. "
                f"Sets of {size} to {len(names) - 1} are left out; none is likelier than a set that it holds."
            )
            return [*sets, tuple(names)]
        sets += itertools.combinations(names, size)
    return sets


def _three_ways(schedule: Schedule, seed: int, names: Combination) -> tuple[float, float, float, float]:
    simulated = simulated_probability(schedule, names, SIMULATED_HORIZONS, stream(seed, "confluence", *names))
    return exact_probability(schedule, names), pivot_probability(schedule, names), *simulated


def confluence_in_each(conditions: Conditions, runner: Runner) -> ConfluenceResult:
    return in_each(
        conditions,
        lambda route: confluence_of(route, read_events(route.study), runner),
        lambda _, result: result.pipe.whole.horizon.pf / (result.target or 1) if result.pipe else 0.0,
    )
