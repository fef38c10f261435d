"""What the evidence changed: pf before and after, and each input's prior beside its posterior."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

import numpy as np

from ....models.base import Array
from ....reliability.estimators.points import scrambled_points
from ....reliability.problem import Problem
from ....reliability.running import Runner, stream
from ....reliability.updating.inputs import updated
from ....reliability.updating.posterior import CONFLICT
from ...display.blocks import Block, Cell, Interval, Probability, Quantity, ReportSection, Table
from ...loading.evidence import EvidenceTable
from ...study.scenario import Route, Scenario
from ..evidence.applied import applied, without_evidence
from ..evidence.knowledge import knowledge_of
from ..limit_states import most_loaded, shown
from .along import Results, each_section, whole_route
from .results import Judged, marked_whole
from .tables import interval_cell

_SAMPLES, _SAMPLES_ALONG, _BINS = 32_768, 2048, 60


@dataclass(frozen=True)
class Spread:
    """`interval` holds the middle 90%."""

    mean: float
    std: float
    median: float
    interval: tuple[float, float]

    @classmethod
    def of(cls, values: Array) -> "Spread":
        low, median, high = np.quantile(values, [0.05, 0.5, 0.95]).tolist()
        return cls(float(values.mean()), float(values.std()), median, (low, high))


@dataclass(frozen=True)
class LearnedInput:
    """`histograms` are the densities and edges of the two. One that varies has both `along` KP."""

    unit: str
    prior: Spread
    posterior: Spread
    histograms: Sequence[tuple[Array, Array]] = field(repr=False)
    along: Sequence[tuple[float, Spread, Spread]] = ()

    def to_dict(self) -> dict[str, Any]:
        along = [{"kp": kp, "prior": asdict(one), "posterior": asdict(two)} for kp, one, two in self.along]
        return {"prior": asdict(self.prior), "posterior": asdict(self.posterior)} | (
            {"along": along} if along else {}
        )


@dataclass(frozen=True)
class Learned:
    """`observed` has each table with its chance. `inputs` are at the section that `where` names."""

    observed: Sequence[tuple[EvidenceTable, float]]
    before: Results
    after: Results
    inputs: Mapping[str, LearnedInput]
    where: str = ""

    def rows(self) -> Iterator[tuple[str, str, Judged, Judged]]:
        """Each check's name, the span of its pf, and that before and after."""
        for name, after in self.after.items():
            label, before = shown(name, self.after), self.before[name]
            if not after.status:
                yield label, after.span if after.annual else "any time", before, after
                if after.annual and before.lifetime and after.lifetime:
                    yield label, f"life of {after.lifetime.years}", before.lifetime, after.lifetime

    def to_dict(self) -> dict[str, Any]:
        def brief(result: Judged) -> dict[str, Any]:
            life = getattr(result, "lifetime", None)
            own = {
                key: value for key, value in result.to_dict().items() if key in ("pf", "interval", "verdict")
            }
            return own | ({"lifetime": brief(life)} if life else {})

        items = [
            {
                "kind": table.kind,
                "description": table.description,
                "chance": chance,
                "conflict": chance < CONFLICT,
            }
            for table, chance in self.observed
        ]
        return {
            "items": items,
            "before": {shown(name, self.after): brief(each) for name, each in self.before.items()},
            "after": {shown(name, self.after): brief(each) for name, each in self.after.items()},
            "inputs": {path: each.to_dict() for path, each in self.inputs.items()},
        }

    def section(self) -> ReportSection:
        observed: list[Sequence[Cell]] = [
            (number, table.description, Probability(chance), "conflict" * (chance < CONFLICT), table.source)
            for number, (table, chance) in enumerate(self.observed, start=1)
        ]
        changes = [
            (
                name,
                span,
                *(cell for each in pair for cell in (Probability(each.pf), interval_cell(each.estimate))),
            )
            for name, span, *pair in self.rows()
        ]
        inputs = [
            (
                path,
                label,
                Quantity(own.mean, each.unit),
                Quantity(own.std, each.unit),
                Interval(*own.interval, each.unit),
            )
            for path, each in self.inputs.items()
            for label, own in (("prior", each.prior), ("posterior", each.posterior))
        ]
        blocks: list[Block] = [
            Table(
                "evidence",
                "The chance is that of the survival, or of a measurement at least as far out.",
                ("number", "evidence", "chance", "note", "source"),
                observed,
            ),
            Table(
                "evidence-pf",
                "pf before and after the evidence. Every other result is after it.",
                ("check", "per", "pf before", "95% interval before", "pf after", "95% interval after"),
                changes,
            ),
        ]
        if inputs:
            columns = ("input", "distribution", "mean", "std", "middle 90%")
            blocks.append(Table("evidence-inputs", f"The lasting inputs{self.where}.", columns, inputs))
        return ReportSection("What the evidence changes", blocks)


def learned(route: Route, after: Results, lengths: Mapping[str, float], runner: Runner) -> Learned | None:
    """`after` are the whole route's results."""
    if (history := route.study.history) is None:
        return None
    knowledge, section = knowledge_of(history, runner), most_loaded(route.sections, runner)
    prior = replace(route, sections=list(map(without_evidence, route.sections)))
    before = whole_route(prior, each_section(prior.sections, runner), lengths, runner)
    measured = {each.measured.path for each in knowledge.observed if each.table.measured}
    told = {name for _, names in applied(section, runner).parts for name in names}
    study, inputs = section.study, {}
    # A measured input that follows from another stands for it.
    behind = {name for path in measured & study.inputs.keys() for name in study.upstream([path]) - {path}}
    for path in (path for path in study.inputs if path in measured or path in told - behind):
        pair = _samples(section, path, _SAMPLES)
        varies = not study.upstream([path]).isdisjoint(lengths) and len(route.sections) > 1
        along = [
            (each.kp or 0.0, Spread.of(one), Spread.of(two))
            for each in (route.sections if varies else ())
            if path in each.study.inputs
            for one, two in [_samples(each, path, _SAMPLES_ALONG)]
        ]
        histograms = [_histogram(each) for each in pair if np.ptp(each)]
        if len(histograms) == 2:
            inputs[path] = LearnedInput(
                study.inputs[path].unit, Spread.of(pair[0]), Spread.of(pair[1]), histograms, along
            )
    observed = [
        (each.table, chance)
        for each, chance in zip(knowledge.observed, knowledge.chances().values(), strict=True)
    ]
    light = [
        {name: each.thinned(0) for name, each in marked_whole(route, own).items()} for own in (before, after)
    ]
    return Learned(observed, light[0], light[1], inputs, section.where)


def _samples(section: Scenario, path: str, count: int) -> tuple[Array, Array]:
    """From the prior, and from the posterior."""
    study, evidence = section.study, applied(section)
    inputs = study.random_inputs(study.with_correlated(study.upstream([path])))
    prior = evidence.widened(Problem(inputs, lambda draws: study.value_of(path, draws)), study)
    posterior = updated(prior, evidence.parts)
    u = scrambled_points(stream(0, "learned"), max(posterior.dimension, 1), count)
    return prior.margins(u[: prior.dimension]), posterior.margins(u[: posterior.dimension])


def _histogram(values: Array) -> tuple[Array, Array]:
    low, high = np.quantile(values, [2e-4, 1 - 2e-4]).tolist()
    return np.histogram(values, _BINS, (low, high), density=True)
