"""`compare`: the options on common random numbers, the best of them, and what is worth finding out."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from ....models.base import ModelError
from ....reliability.decisions.alternatives import Signal
from ....reliability.decisions.batches import Amount
from ....reliability.decisions.choice import least, switches
from ....reliability.decisions.weigh import expected, weigh
from ....reliability.errors import ReliabilityError
from ....reliability.running import Runner
from ...errors import InputError
from ...loading.decisions import option_settings
from ...loading.options import in_option
from ...study.scenario import Conditions
from ...study.study import Study
from ...study.validation import at
from ..conditions import merged_warnings
from ..limit_states import limit_states
from .candidate import Candidate, life_warnings, refuse_simulated
from .costs import Price, single_cost
from .result import BreakEven, CompareResult, OptionResult, SurveyResult
from .signals import exactly, lasting_inputs, reading_warnings, surveyed

_ROUGH_CORRECTION = 0.03


class Comparison:
    """Every fault in the tables is refused when it is made, before anything is estimated."""

    def __init__(self, study: Study, options: Mapping[str, Conditions], runner: Runner) -> None:
        self._study, self._runner, self._tables = study, runner, study.options["options"]
        self._candidates: dict[str, Candidate] = {}
        for conditions in options.values():
            refuse_simulated(conditions)
        for name, conditions in options.items():
            table = self._tables[name]
            with self._naming(name):
                price = Price(f"options.{name}", table.cost, table.cost_per_metre)
                self._candidates[name] = Candidate(conditions, price, runner)
            if bool(conditions.study.options["costs"]) != bool(study.options["costs"]):
                raise InputError(f"{study.origin}: options.{name}: set.costs: the study has no [costs].")
        surveyed(study, [(section, {}) for each in options.values() for section in each.joined.sections])

    def result(self) -> CompareResult:
        study, candidates, costs = self._study, self._candidates, self._study.options["costs"]
        alternatives = []
        for name, candidate in candidates.items():
            with self._naming(name):
                alternatives.append(candidate.alternative)
        exact, surveys = self._signals() if costs else ({}, {})
        with at(study.origin):
            weighing = weigh(alternatives, [*exact.values(), *surveys.values()], study.settings, self._runner)
        outcomes = dict(zip(candidates, weighing.outcomes, strict=True))
        has_conditions = bool(next(iter(candidates.values())).conditions.names)
        measures = {
            name: each.total if costs else each.ever if has_conditions else each.years[0]
            for name, each in outcomes.items()
        }
        allowed = [name for name, each in candidates.items() if each.standing.verdict != "fails"]
        allowed = allowed or list(candidates)
        failure = self._cost_of_failure() if costs else None
        information = dict(zip(exact, weighing.values, strict=False))
        tables = study.options["surveys"]
        result = CompareResult(
            study.title,
            study.settings.seed,
            weighing.samples,
            {
                name: OptionResult(each.weighed(outcomes[name]), each.standing, each.run, each.renewed)
                for name, each in candidates.items()
            },
            least({name: measures[name] for name in allowed}),
            least(measures)[0],
            costs,
            failure,
            [
                BreakEven(_scaled(each.factor, failure), each.below, each.above)
                for each in switches({name: outcomes[name] for name in allowed})
                if failure and each.factor.value > 0
            ],
            dict(sorted(information.items(), key=lambda item: -item[1].value)),
            {
                name: SurveyResult(tables[name].measures, tables[name].cost, value)
                for name, value in zip(surveys, weighing.values[len(exact) :], strict=True)
            },
        )
        read = {tables[name].measures: each for name, each in surveys.items()} | exact
        warnings = (*result.choice_warnings(), *self._warnings(result), *reading_warnings(read))
        return replace(result, warnings=tuple(dict.fromkeys(warnings)))

    def _signals(self) -> tuple[dict[str, Signal], dict[str, Signal]]:
        """For each lasting input by its path, and for each survey by its name."""
        ranked = sorted(
            (each for own in self._candidates.values() for each in own.places()), key=lambda p: -p[0]
        )
        places = [(section, lengths) for _, section, lengths in ranked]
        paths = lasting_inputs([each.alternative for each in self._candidates.values()])
        exact = {path: signal for path in paths if (signal := exactly(self._study, path, places))}
        return exact, surveyed(self._study, places)

    def _cost_of_failure(self) -> float:
        """Its mean, in the last condition of the first option that leaves it as it is written."""
        written = self._study.options["costs"].failure
        routes = [each.conditions.routes[-1] for each in self._candidates.values()]
        route = next((each for each in routes if each.study.options["costs"].failure == written), routes[0])
        cost = single_cost(route, route.study.options["costs"].failure, "costs.failure", {})
        return expected(cost, self._study.settings.seed)

    def _warnings(self, result: CompareResult) -> Iterator[str]:
        study, priced = self._study, self._study.options["costs"] is not None
        given = {
            name: (each.cost, each.cost_per_metre) != (None, None) for name, each in self._tables.items()
        }
        if not priced and (any(given.values()) or study.options["surveys"]):
            yield "with no [costs], only pf is compared: no cost counts, and no survey is valued."
        if study.settings.method != "auto" or study.settings.samples:
            yield "compare uses the method auto, whatever method or number of samples the study asks for."
        yield from life_warnings(next(iter(self._candidates.values())).conditions)
        phases = (phase for each in self._candidates.values() for phase in each.alternative.phases)
        if result.information and any(abs(each.correction.whole - 1) > _ROUGH_CORRECTION for each in phases):
            yield (
                "the values of information are approximate, beyond their intervals: the evidence ties "
                "several inputs together, and each option's risk is corrected for that only as a whole."
            )
        own = {}
        for name, candidate in self._candidates.items():
            settings, notes = option_settings(study.document, self._tables[name]), []
            states = [limit_states(each, self._runner) for each in candidate.conditions.joined.sections]
            if priced and settings and not given[name]:
                notes.append("it has no cost, so it is taken to cost nothing.")
            if candidate.standing.unprotected:
                notes.append("its pf and risk leave out the sections that need burial or restraints.")
            elif not any(each.applied for each in states):
                notes.append("no check applies to the buried pipe, so its pf is taken as 0.")
            if not result.options[name].weighed.converged:
                notes.append(
                    "not converged: the common samples do not give its pf and risk to the cov asked for."
                )
            own[name] = [*notes, *candidate.run.warnings]
        yield from merged_warnings(own)

    @contextmanager
    def _naming(self, name: str) -> Iterator[None]:
        try:
            yield
        except (InputError, ModelError, ReliabilityError) as error:
            raise in_option(self._study, name, error) from None


def _scaled(amount: Amount, factor: float) -> Amount:
    return Amount(amount.value * factor, (amount.interval[0] * factor, amount.interval[1] * factor))
