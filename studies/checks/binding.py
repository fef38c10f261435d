"""A study's check as a margin function that any estimator can use."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...models.base import Values
from ...reliability.estimate import Estimate
from ...reliability.problem import Mode, Problem
from ...reliability.running import Runner
from ..errors import InputError
from ..study.inputs import Derived
from ..study.study import CheckSpec, Study
from ..study.validation import at
from .burial import buried_checks
from .case import Case
from .check import Assess, Balance, Check
from .constants import Constants, Traced

WARN_ABOVE_SHARE = 0.01
# Of a costly check's failed samples, enough to tell the shares within a few points.
_COSTLY_SAMPLES = 256
_SLIGHT = 1e-9
_UNUSED = "no requested check uses"


def _own_formula(case: Case) -> Values:
    formula = case.spec.formula
    assert formula is not None
    return formula({name: case[name] for name in formula.names})


def _never_fails(_: Case) -> Values:
    return np.float64(np.inf)


FORMULA = Check(_own_formula, "", "The user's own formula", safe_to_fork=True)


@dataclass(frozen=True)
class Outcome:
    margin: Values
    utilisation: Values | None
    case: Case


@dataclass(frozen=True)
class BoundCheck:
    """One check of one study. One that is `left_out`, for that reason, reads no input and never fails."""

    study: Study
    spec: CheckSpec
    assess: Assess
    left_out: str = ""

    @property
    def check(self) -> Check:
        check: Check = self.spec.check
        return check

    def margin(self, values: Mapping[str, Values]) -> Values:
        """The margin with `values` in place of the study's own. Other random inputs are at their medians."""
        if known := self._constants.get(paths := tuple(values)):
            case = known.case(self.study, self.spec, values)
            return self._margin(case, self.assess(case))
        traced = Traced(self.study, self.spec, values)
        margin = self._margin(traced, self.assess(traced))
        self._constants[paths] = traced.constants()
        return margin

    @cached_property
    def _constants(self) -> dict[tuple[str, ...], Constants]:
        """A search asks for a few margins at a time, and would spend half its time on the pipe's weight."""
        return {}

    def explain(self, values: Mapping[str, Values], *, nominal: bool = False) -> Outcome:
        """The same, with details and flags. Where the values are `nominal`, an impossible one is an error."""
        case = Case(self.study, self.spec, values, explaining=True, nominal=nominal)
        with at(self.study.origin), np.errstate(all="ignore"):
            result = self.assess(case)
            return Outcome(
                self._margin(case, result), result.utilisation if isinstance(result, Balance) else None, case
            )

    @cached_property
    def at_medians(self) -> Outcome:
        return self.explain({}, nominal=True)

    @property
    def needs(self) -> tuple[str, ...]:
        """The paths of the inputs that the margin depends on."""
        return tuple(self.at_medians.case.read)

    def problem(self) -> Problem:
        """Over what it needs and all that is correlated with that, through which its years can be linked."""
        inputs = self.study.random_inputs(self.study.with_correlated(self.needs))
        modes = (Mode(self.margin, self.guide),) if self.is_guided and inputs.dimension else ()
        seeds = frozenset(self.check.seeded_by).intersection(inputs.names)
        return Problem(inputs, self.margin, self.spec.name, modes=modes, seeds=seeds)

    @property
    def is_guided(self) -> bool:
        return bool(self.check.guide and not self.left_out)

    def guide(self, values: Mapping[str, Values]) -> Values:
        """ln(resistance/load) of the check's guide."""
        assert self.check.guide
        balance = self.check.guide(Case(self.study, self.spec, values))
        return np.log(np.maximum(balance.resistance, _SLIGHT) / np.maximum(balance.load, _SLIGHT))

    def shares(self, problem: Problem, estimate: Estimate) -> dict[str, float]:
        """The share of the failure probability that lies outside each of the models' valid ranges."""
        if not estimate.weights.size:
            return {}
        estimate = estimate.thinned(_COSTLY_SAMPLES) if self.is_guided else estimate
        with np.errstate(all="ignore"):
            flags = self.explain(problem.inputs.from_normal(estimate.points)).case.explanation.flags
        total = estimate.weights.sum()
        return {label: float((estimate.weights * where).sum() / total) for label, where in flags.items()}

    def _margin(self, case: Case, result: Balance | Values) -> Values:
        margin = result.margin if isinstance(result, Balance) else result
        if self.spec.formula is None:
            # A model's clip or table could swallow a formula's NaN, which would then count as safe.
            for path, values in case.read.items():
                if isinstance(self.study.inputs.get(path), Derived) and np.isnan(values).any():
                    margin = np.where(np.isnan(values), np.nan, margin)
        return margin


def bind(
    study: Study, runner: Runner | None = None, left_out: Mapping[str, str] | None = None
) -> dict[str, BoundCheck]:
    """The study's checks by name. Give a `runner` to sample them: a costly model then fits its surrogate.

    `left_out` has the reasons of those that do not apply. By default they are those that burial rules out.
    """
    if not study.checks:
        events = " For its events alone, use `bedfast confluence`." if study.options["confluence"] else ""
        raise InputError(
            f"{study.origin}: checks: the study asks for no check. Add one, such as [checks.sliding].{events}"
        )
    bound, reasons = {}, buried_checks(study) if left_out is None else left_out
    for name, spec in study.checks.items():
        if name in reasons:
            bound[name] = BoundCheck(study, spec, _never_fails, reasons[name])
            continue
        check: Check = spec.check
        with at(study.origin):
            assess = check.prepare(study, spec, runner) if runner and check.prepare else check.assess
        bound[name] = BoundCheck(study, spec, assess)
    return bound


def max_utilisation(checks: Iterable[BoundCheck]) -> float:
    """At the medians. Where no check has a utilisation, it is minus the least margin."""
    outcomes = [check.at_medians for check in checks]
    ratios = [outcome.utilisation for outcome in outcomes if outcome.utilisation is not None]
    sizes = np.array(ratios or [-outcome.margin for outcome in outcomes])
    # A section whose margin is NaN must come first, to be reported.
    return float(np.where(np.isnan(sizes), np.inf, sizes).max())


def input_warnings(
    checks: Sequence[BoundCheck], also: Sequence[str] = (), elsewhere: Sequence[BoundCheck] = ()
) -> list[str]:
    """Warnings from reading the study, from each check at the medians, and for inputs that nothing uses.

    `also` are inputs that the user wrote elsewhere than among the study's own. `elsewhere` are the
    checks of a route's other sections, which may use what these do not.
    """
    every = (*checks, *elsewhere)
    used = {path for check in every for path in check.needs}
    used |= checks[0].study.upstream(checks[0].study.decision_inputs)
    unused = [path for path in (*checks[0].study.given, *also) if path not in used]
    # What a check would read is not known where it is left out.
    if {check.spec.name for check in every} != {check.spec.name for check in every if not check.left_out}:
        unused = []
    warnings = [text for check in checks for text in check.study.warnings]
    for check in checks:
        warnings += [f"{check.spec.name}: {text}" for text in check.at_medians.case.explanation.warnings]
    if unused:
        warnings.append(f"{_UNUSED} {', '.join(unused)}, which may be a mistake.")
    return list(dict.fromkeys(warnings))


def without_unused(warnings: Iterable[str]) -> tuple[str, ...]:
    """For a result at one section of a route, where the others may use an input that it does not."""
    return tuple(text for text in warnings if not text.startswith(_UNUSED))


def share_warnings(name: str, shares: Mapping[str, float]) -> list[str]:
    return [
        f"{name}: {share:.0%} of the failure probability comes from {label}."
        for label, share in shares.items()
        if share >= WARN_ABOVE_SHARE
    ]
