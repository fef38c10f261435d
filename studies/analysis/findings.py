"""All that a review has worked out, for the report to draw."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import count

from ...models.base import Array
from ...reliability.sensitivity import Ranking
from ..display.result import Result
from ..study.scenario import Conditions, Route, Scenario
from .code.code_check import CodeCheck, check_sections, governing
from .conditions import each_result
from .confluence.result import ConfluenceResult
from .decisions.least_cost_result import LeastCostDesign
from .decisions.result import CompareResult
from .design.result import DesignResult, SweepResult
from .design.route_result import RouteDesign
from .displacement.result import DisplacementResult
from .methods.result import SeabedResult
from .probability.run_result import RunResult
from .revisions.result import DiffResult
from .sensitivity.result import SensitivityResult
from .sheets.medians import EvaluateResult
from .utilisation.result import CodeCheckResult


@dataclass
class Findings:
    """What applies to the study; the rest is None or empty.

    `route` is in the condition that is furthest above its target, and `section` is its most loaded. The
    samples of each check's `margins`, the rankings, the sweep and the sheet are for that section.
    `warnings` are those that belong to no result. `unprotected` are the sections, in every condition, that
    need burial or restraints: the waves break there, or they fail and no value in the design's range holds.
    """

    conditions: Conditions
    route: Route
    section: Scenario
    probabilities: RunResult | None = None
    code: CodeCheckResult | None = None
    sheet: EvaluateResult | None = None
    margins: dict[str, Array] = field(default_factory=dict)
    by_variance: dict[str, Ranking] = field(default_factory=dict)
    by_failure: dict[str, Ranking] = field(default_factory=dict)
    rankings: list[SensitivityResult] = field(default_factory=list)
    design: DesignResult | RouteDesign | None = None
    least_cost: LeastCostDesign | None = None
    comparison: CompareResult | None = None
    sweep: SweepResult | None = None
    methods: SeabedResult | None = None
    displacement: DisplacementResult | None = None
    confluence: ConfluenceResult | None = None
    changes: DiffResult | None = None
    warnings: list[str] = field(default_factory=list)
    unprotected: list[Scenario] = field(default_factory=list)

    @property
    def runs(self) -> Mapping[str | None, RunResult]:
        """By condition, which is None in a study that has none."""
        return each_result(self.probabilities) if self.probabilities else {}

    @property
    def run(self) -> RunResult | None:
        """That of `route`."""
        return self.runs.get(self.section.condition)

    @property
    def holdable(self) -> list[Scenario]:
        """In every condition."""
        unprotected = set(self.unprotected)
        return [section for section in self.conditions.joined.sections if section not in unprotected]

    @property
    def code_checks(self) -> list[CodeCheck]:
        """At the worst section and condition for the code, of those that need no burial or restraints."""
        return governing(check_sections(self.holdable))

    @property
    def results(self) -> Mapping[str, Result]:
        """Each under its kind, or under its kind and a number where there are several."""
        results: dict[str, Result] = {}
        every = (self.probabilities, self.code, *self.rankings, self.design, self.sweep, self.methods)
        later = (self.displacement, self.confluence, self.comparison, self.least_cost, self.changes)
        for result in filter(None, (*every, *later, self.sheet)):
            names = (f"{result.kind}-{number}" if number > 1 else result.kind for number in count(1))
            results[next(name for name in names if name not in results)] = result
        return results
