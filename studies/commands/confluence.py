"""`confluence`: the probability that extreme events coincide, and that the pipe fails in them."""

import itertools
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Unpack

from ...reliability.confluence import (
    YEAR,
    Combination,
    Schedule,
    exact_probability,
    pivot_probability,
    simulated_probability,
)
from ...reliability.running import Runner, stream
from ..confluence.effects import Effect, read_effect
from ..confluence.failure import PipeFailure, label, pipe_failure
from ..confluence.keys import ConfluenceTable
from ..confluence.schedule import read_schedule
from ..confluence.tables import Confluence, confluence_blocks, effects_table, failure_blocks, failure_fields
from ..display.blocks import Section
from ..errors import InputError
from ..execution import Execution, running
from ..study.load import Source, with_analysis
from ..study.study import Study
from ..study.validation import at
from .result import Result, command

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

    @property
    def verdict(self) -> str | None:
        if self.pipe is None or self.target is None:
            return None
        low, high = self.pipe.whole.horizon.interval
        if low > self.target:
            return "fails"
        return "meets" if high <= self.target and self.pipe.whole.sampled else "undecided"

    def verdicts(self) -> Iterable[str | None]:
        return [self.verdict]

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

    def sections(self) -> list[Section]:
        sections = [Section("Confluence of events", [*confluence_blocks(self.schedule, self.confluences)])]
        if self.pipe:
            blocks = failure_blocks(self.schedule, self.pipe, self.target, self.verdict)
            sections.append(Section("Failure over the horizon", [*blocks, effects_table(self.effects)]))
        return sections


@command
def confluence(
    study: Source,
    *,
    overrides: Mapping[str, Any] | None = None,
    method: str | None = None,
    cov: float | None = None,
    samples: int | None = None,
    seed: int | None = None,
    **execution: Unpack[Execution],
) -> ConfluenceResult:
    """The probability that each set of the study's events coincides within its horizon.

    Where events change the inputs of the study's checks, also pf in each combination and over the horizon.
    `method`, `cov` and `samples` are for those.
    """
    loaded = with_analysis(study, overrides, method=method, cov=cov, samples=samples, seed=seed)
    with running(loaded, execution, "confluence") as runner:
        return confluence_study(loaded, runner)


def read_events(study: Study) -> tuple[Schedule, dict[str, Effect], list[str]]:
    """When the events happen, what they do, and the warnings from reading them."""
    table: ConfluenceTable | None = study.options["confluence"]
    with at(study.origin):
        if table is None:
            raise InputError(
                "confluence: the study has no such table. Add one with a horizon and events; "
                "`bedfast example storm-and-tsunami` shows how."
            )
        schedule, warnings = read_schedule(table)
        events = {name: event for name, event in table.events.items() if event.set or event.add}
        return schedule, {name: read_effect(study, name, event) for name, event in events.items()}, warnings


def confluence_study(study: Study, runner: Runner) -> ConfluenceResult:
    schedule, effects, warnings = read_events(study)
    table: ConfluenceTable = study.options["confluence"]
    with at(study.origin):
        pipe = _pipe(study, effects, schedule, runner, warnings)
        sets = _sets_of(list(table.events), warnings)
        values = runner.map(partial(_three_ways, schedule, study.settings.seed), sets, stage="confluences")
    found = tuple(Confluence(names, *each) for names, each in zip(sets, values, strict=True))
    warnings += [
        f"the simulation of {label(each.events)} does not confirm its exact probability."
        for each in found
        if not each.confirmed
    ]
    return ConfluenceResult(
        schedule, study.settings.seed, found, effects, pipe, table.target, warnings=tuple(warnings)
    )


def _pipe(
    study: Study, effects: Mapping[str, Effect], schedule: Schedule, runner: Runner, warnings: list[str]
) -> PipeFailure | None:
    if effects and study.checks and "route" not in study.document:
        pipe = pipe_failure(study, schedule, effects, runner)
        warnings += pipe.warnings
        return pipe
    if effects:
        lack = "this is not done for a route" if study.checks else "the study asks for no check"
        warnings.append(f"the events change inputs, but there is no pf in them: {lack}.")
    elif study.checks or study.options["confluence"].target:
        warnings.append("there is no pf over the horizon, since no event has inputs to `set` or `add`.")
    return None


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
