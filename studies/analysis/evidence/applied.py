"""The evidence, as it applies to a scenario that may be of another pipe than the one that gave it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ....reliability.problem import Problem
from ....reliability.running import Runner
from ....reliability.updating.inputs import Part
from ...study.inputs import Random
from ...study.scenario import Scenario
from ...study.study import Study
from .knowledge import is_same, knowledge_of

# The names under which an event, or a new median, keeps an input's own distribution.
_ALIASES = ("", ".ordinary", ".as_given")
AS_WRITTEN = (
    "the evidence changes probabilities only. The code check and the calculation sheet take the inputs as "
    "they are written."
)


@dataclass(frozen=True)
class Applied:
    """`renewed` are inputs that the scenario gives anew, and so without what is known of the old ones."""

    parts: Sequence[Part] = ()
    renewed: Sequence[str] = ()

    def widened(self, problem: Problem, study: Study) -> Problem:
        """Over all that the evidence ties to its inputs, too."""
        own = set(problem.inputs.names)
        tied = {name for _, names in self.parts if own.intersection(names) for name in names}
        if own >= (tied := study.with_correlated(tied & study.inputs.keys())):
            return problem
        return self.widened(replace(problem, inputs=study.random_inputs(own | tied)), study)


def applied(scenario: Scenario, runner: Runner | None = None) -> Applied:
    history = scenario.study.history
    if history is None:
        return Applied()
    if applied not in scenario.memo:
        knowledge = knowledge_of(history, runner or Runner(1))
        index, parts, renewed = knowledge.index_of(scenario), [], []
        for posterior in knowledge.posteriors(index):
            names = []
            for name in posterior.names:
                then = knowledge.as_written(name, index)
                own = _kept_as(name, then, scenario)
                names.append(own or f"{name}.as_written")
                if (
                    not own
                    and isinstance(then.study.inputs.get(name), Random)
                    and name in scenario.study.inputs
                ):
                    renewed.append(name)
            parts.append((posterior, tuple(names)))
        scenario.memo[applied] = Applied(parts, renewed)
    result: Applied = scenario.memo[applied]
    return result


def without_evidence(scenario: Scenario) -> Scenario:
    return replace(scenario, study=replace(scenario.study, history=None), circumstance="before the evidence")


def evidence_warnings(scenarios: Sequence[Scenario], runner: Runner | None) -> Iterator[str]:
    """With no `runner`, for a result that samples nothing."""
    if (history := scenarios[0].study.history) is None:
        return
    if runner is None or any(spec.check.code_check for spec in history.study.checks.values()):
        yield AS_WRITTEN
    if runner is not None:
        yield from knowledge_of(history, runner).warnings()
        for name in dict.fromkeys(name for each in scenarios for name in applied(each, runner).renewed):
            yield f"{name} is not as the study writes it, so what the evidence tells of it is not used."


def _kept_as(name: str, then: Scenario, now: Scenario) -> str | None:
    """An input is still the one observed if it, and all that are correlated with it, are unchanged."""
    group = then.study.with_correlated([name])
    aliases = {path: _alias(path, now.study) for path in group}
    for path, alias in aliases.items():
        item = then.study.inputs.get(path)
        if path != name and getattr(item, "yearly", False):
            continue
        # A design that passes through the written value must not gain the evidence there alone.
        varied = any(each.startswith(f"{path}.") and each not in then.changes for each in now.changes)
        if not (alias and is_same(item, now.study.inputs[alias])) or varied:
            return None
    pairs = {
        (aliases[one], aliases[other]): value
        for (one, other), value in then.study.correlations.items()
        if value and one in group and aliases[one] and aliases[other]
    }
    kept = set(aliases.values())
    present = {
        pair: value for pair, value in now.study.correlations.items() if value and kept.intersection(pair)
    }
    return aliases[name] if pairs == present and kept.isdisjoint(now.held) else None


def _alias(path: str, study: Study) -> str | None:
    return next((path + end for end in _ALIASES if isinstance(study.inputs.get(path + end), Random)), None)
