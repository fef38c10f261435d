"""From a section's checks to their rankings."""

from collections.abc import Mapping
from dataclasses import replace

from ....reliability.estimate import Estimate
from ....reliability.running import Runner
from ....reliability.sensitivity import Ranking, rank
from ....reliability.sensitivity.failure import COSTLY_RANKING_COV, RANKING_COV, rank_failure
from ...checks.binding import input_warnings, without_unused
from ...study.scenario import Route, Scenario
from ...study.validation import at
from ..evidence.applied import applied, evidence_warnings
from ..limit_states import limit_states, median_warnings, most_loaded, single_section_warnings
from ..probability.assessor import Assessor
from ..screening import assessable
from .result import SensitivityResult


def rank_route(
    route: Route, runner: Runner, method: str, samples: int | None, *, second_order: bool
) -> SensitivityResult:
    """At its most loaded section."""
    route = assessable(route)
    section, rankings = most_loaded(route.sections), {}
    seed = route.study.settings.seed
    for name in limit_states(section, runner).applied:
        if method == "failure":
            rankings[name] = by_failure(section, name, runner, samples=samples)
        else:
            problem = limit_states(section, runner).problems[name]
            with at(route.study.origin):
                rankings[name] = rank(
                    problem, runner, method=method, samples=samples, second_order=second_order, seed=seed
                )
    result = gathered(method, section, rankings, runner)
    own = (
        [*median_warnings(route, runner), *without_unused(result.warnings)]
        if route.has_kp
        else result.warnings
    )
    return replace(result, warnings=tuple(dict.fromkeys([*single_section_warnings(route, section), *own])))


def by_failure(
    section: Scenario, name: str, runner: Runner, *, samples: int | None = None, known: Estimate | None = None
) -> Ranking:
    """From the failed samples of `known`, an estimate of this check's pf, or else of a new estimate."""
    own = section.study.settings
    sharper = replace(own, method="auto", cov=min(own.cov, RANKING_COV), costly_cov=COSTLY_RANKING_COV)
    assessor = Assessor(replace(sharper, samples=samples), runner)
    estimate = assessor.annual(section, name) if known is None or known.approximate else known
    with at(section.study.origin):
        return rank_failure(assessor.problem(section, name), estimate, section.exposure)


def gathered(
    method: str, section: Scenario, rankings: Mapping[str, Ranking], runner: Runner
) -> SensitivityResult:
    study, states = section.study, limit_states(section, runner)
    random = study.random_inputs(study.inputs).names
    own = [f"{name}: {text}" for name, ranking in rankings.items() for text in ranking.warnings]
    if study.classes and method != "failure":
        own.append(
            "the ranking by the margin's variance is for one storm drawn at random from any sector, which is "
            "seldom a severe one. For what brings failure, use the method failure."
        )
    for posterior, names in applied(section, runner).parts:
        if tied := [names[row] for row in posterior.tied_rows]:
            own.append(f"the evidence ties {', '.join(tied)} together, so each one's index is approximate.")
    return SensitivityResult(
        method,
        study.settings.seed,
        rankings,
        unread={
            name: [path for path in random if path not in states.problems[name].inputs.names]
            for name in states.applied
        },
        margin_units={name: check.check.unit for name, check in states.checks.items()},
        input_units={path: item.unit for path, item in study.inputs.items()},
        where=section.where,
        warnings=(*input_warnings(list(states.checks.values())), *evidence_warnings([section], runner), *own),
    )
