"""One pipe that could be built: its own results and verdicts, and what it is weighed as."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ....reliability.decisions.alternatives import Alternative, Correction, Mode, Phase, Term
from ....reliability.decisions.batches import Amount
from ....reliability.decisions.weigh import Outcome
from ....reliability.estimate import Estimate
from ....reliability.running import Runner
from ....reliability.updating.correction import CORRECTION
from ...errors import InputError
from ...study.scenario import Conditions, Route, Scenario
from ..code.code_check import CodeCheck, worst_of
from ..conditions import each_result, within, worst_verdict
from ..evidence.applied import applied
from ..limit_states import NEEDS_PROTECTION, limit_states, status
from ..probability.by_condition import run_conditions
from ..probability.results import CheckResult
from ..probability.route_result import RouteResult
from ..probability.run_result import RunResult
from ..probability.sharing import correlation_lengths
from ..screening import screened
from .costs import Price, discounts, is_temporary, position, section_metres, single_cost


@dataclass(frozen=True)
class Standing:
    """The verdicts on its `targets` and on its `code` check, each None where it has none."""

    targets: str | None
    code: str | None
    utilisation: float | None
    unprotected: bool

    @property
    def verdict(self) -> str | None:
        return worst_verdict([self.targets, self.code, "fails" if self.unprotected else None])

    @property
    def shortfall(self) -> str:
        """What it does not meet, as a predicate; or empty."""
        faults = {
            "fails the code check": self.code == "fails",
            "misses a target": self.targets == "fails",
            "is not shown to meet its targets": self.targets == "undecided" and not self.unprotected,
            "needs burial or restraints": self.unprotected,
        }
        return " and ".join(text for text, holds in faults.items() if holds)


@dataclass(frozen=True)
class Weighed:
    """`pfs` are by condition, and `pf` is the highest. `risk` and `total` need a cost of failure."""

    pfs: Mapping[str | None, Amount]
    lifetime_pf: Amount | None
    cost: Amount
    risk: Amount | None
    total: Amount | None
    converged: bool

    @property
    def pf(self) -> Amount:
        return max(self.pfs.values(), key=lambda each: each.value)

    def to_dict(self) -> dict[str, object]:
        fields: dict[str, object] = {}
        for name in ("pf", "lifetime_pf", "cost", "risk", "total"):
            fields |= amount_fields(name, getattr(self, name))
        return {**fields, "converged": self.converged}


def amount_fields(name: str, amount: Amount | None) -> dict[str, object]:
    return {name: amount and amount.value, f"{name}_interval": amount and amount.interval}


class TooCostly(InputError):
    """A review goes on without the part that raises this."""


def refuse_simulated(conditions: Conditions) -> None:
    """Common samples follow every failure through its years, with no guide to spare a costly check."""
    checks = (each for route in conditions.routes for each in route.study.checks.items())
    if name := next((name for name, spec in checks if spec.check.guide), None):
        raise TooCostly(
            f"{conditions.study.origin}: checks.{name}: compare and design --least-cost cannot weigh this "
            "check, since that would take millions of simulated storms. Use run with --set for each "
            "option, diff, or design to a target."
        )


class Candidate:
    """A fault in its costs is refused when it is made. Nothing is estimated until it is asked for.

    The cost is of the pipe as it is in the last condition. `metres` are its sections' lengths.
    """

    def __init__(
        self, conditions: Conditions, price: Price, runner: Runner, metres: Sequence[float] | None = None
    ) -> None:
        self.conditions = replace(conditions, routes=list(map(screened, conditions.routes)))
        self._runner, routes = runner, self.conditions.routes
        self.lengths: list[Mapping[str, float]] = []
        self._losses: list[Term | None] = []
        for route in routes:
            with within(route):
                self.lengths.append(correlation_lengths(route, runner))
                self._losses.append(self._loss(route, self.lengths[-1]))
        self._costs = price.terms(routes[-1], metres or section_metres(routes[-1]), self.lengths[-1])

    @cached_property
    def run(self) -> RunResult:
        """What `run` would give, but for the limiting depths."""
        return run_conditions(self.conditions, self._runner, brief=True)

    @cached_property
    def standing(self) -> Standing:
        runs = each_result(self.run).values()
        made: list[CodeCheck] = [each for run in runs for each in run.code_checks]
        worst = worst_of(made) if made else None
        return Standing(
            worst_verdict(each for run in runs for each in replace(run, code_checks=()).verdicts()),
            worst.verdict if worst else None,
            worst.severity if worst else None,
            any(status(section) == NEEDS_PROTECTION for section in self.conditions.joined.sections),
        )

    @property
    def renewed(self) -> list[str]:
        """The inputs that it gives anew, and so without what the evidence tells of them."""
        sections = self.conditions.joined.sections
        return list(dict.fromkeys(name for each in sections for name in applied(each, self._runner).renewed))

    @cached_property
    def alternative(self) -> Alternative:
        routes, runs, phases = self.conditions.routes, each_result(self.run).values(), []
        for route, run, lengths, loss, own in zip(
            routes, runs, self.lengths, self._losses, discounts(routes), strict=True
        ):
            modes = [
                Mode(Term(states.problems[name], position(section), lengths), *_estimates(results[name]))
                for section, results in by_section(route, run)
                for states in [limit_states(section, self._runner)]
                for name in states.applied
            ]
            year, whole = _estimates(run.system or next(iter(run.checks.values())))
            phases.append(Phase(modes, own, loss, whole, _correction(year, whole)))
        return Alternative(phases, self._costs)

    def places(self) -> Iterator[tuple[float, Scenario, Mapping[str, float]]]:
        """Each section in each condition, after its highest pf and before its correlation lengths."""
        runs = each_result(self.run).values()
        for route, run, lengths in zip(self.conditions.routes, runs, self.lengths, strict=True):
            for section, results in by_section(route, run):
                yield max(_estimates(each)[1].pf for each in results.values()), section, lengths

    def weighed(self, outcome: Outcome) -> Weighed:
        routes = self.conditions.routes
        pfs = {
            route.sections[0].condition: (whole if is_temporary(route.study) else year).amount.within(0, 1)
            for route, year, whole in zip(routes, outcome.years, outcome.wholes, strict=True)
        }
        has_life = all(route.study.design_life or is_temporary(route.study) for route in routes)
        priced = all(self._losses)
        return Weighed(
            pfs,
            outcome.ever.amount.within(0, 1) if has_life else None,
            outcome.cost.amount,
            outcome.risk.amount.within(0) if priced else None,
            outcome.total.amount.within(outcome.cost.amount.interval[0]) if priced else None,
            outcome.converged,
        )

    def _loss(self, route: Route, lengths: Mapping[str, float]) -> Term | None:
        study = route.study
        if (costs := study.options["costs"]) is None:
            return None
        problems = (p for each in route.sections for p in limit_states(each, self._runner).problems.values())
        if not (study.design_life or is_temporary(study)) and any(each.inputs.yearly for each in problems):
            raise InputError(
                f"{study.origin}: costs.failure: a risk needs a life. Add design_life, in years, to "
                "[analysis]."
            )
        return single_cost(route, costs.failure, "costs.failure", lengths)


def by_section(route: Route, run: RunResult) -> Iterator[tuple[Scenario, Mapping[str, CheckResult]]]:
    results = [each.results for each in run.route] if isinstance(run, RouteResult) else [run.rows]
    return zip(route.sections, results, strict=True)


def _estimates(result: CheckResult) -> tuple[Estimate, Estimate]:
    """For a year, and for the whole condition."""
    return result.estimate, (result.lifetime or result).estimate


def _correction(year: Estimate, whole: Estimate) -> Correction:
    """The common samples are drawn through the same map as these estimates, and need the same factors."""
    first, last = (each.details.get(CORRECTION, {}) for each in (year, whole))
    error = max(first.get("error", 0.0), last.get("error", 0.0))
    return Correction(first.get("factor", 1.0), (last or first).get("factor", 1.0), error)


def life_warnings(conditions: Conditions) -> Iterator[str]:
    """Where a risk counts other years than the user may take it to."""
    lasting = [
        name
        for name, each in zip(conditions.names, conditions.routes, strict=False)
        if not is_temporary(each.study)
    ]
    if len(lasting) > 1:
        yield (
            f"{' and '.join(lasting)} have no exposure, so the risk counts a whole design life in each. If "
            "they share the life, give each its exposure."
        )
    if left := [
        name for name in conditions.study.options["conditions"] or () if name not in conditions.names
    ]:
        yield f"this leaves out the risk and the verdicts in {' and '.join(left)}."
