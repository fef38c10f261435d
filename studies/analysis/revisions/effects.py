"""The factor by which each change moved a probability."""

import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache

from ....models.base import ModelError
from ....reliability.attribution import Subset, attribution_weights
from ....reliability.errors import ReliabilityError
from ....reliability.estimate import Estimate
from ....reliability.estimators.weighted import Z95
from ....reliability.running import Runner
from ...errors import InputError
from ...loading.evidence import with_history
from ...loading.load import with_changes
from ...loading.route import read_conditions
from ...study.scenario import Route
from ...study.study import Study
from ..limit_states import SYSTEM, limit_states, specs
from ..probability.along import any_section
from ..probability.assessor import Assessor, searching
from ..probability.sharing import correlation_lengths
from ..screening import screened
from .changes import Change
from .verdicts import Subject

_REFUSALS = (InputError, ModelError, ReliabilityError)
_ABOUT_THE_RESULT = re.compile(
    r"(design|sweep|costs|options|surveys)\..*|(system|checks\.[^.]+)\.(lifetime_)?target"
)


@dataclass(frozen=True)
class Effect:
    """That of the changes with these indices, which make a valid study only `together`."""

    together: tuple[int, ...]
    ratio: float | None
    interval: tuple[float, float] | None = None


def effects(
    old: Study, new: Study, changes: Sequence[Change], subject: Subject, runner: Runner
) -> tuple[list[Effect], Estimate, Estimate]:
    """With the estimates before and after all the changes, whose ratio is the product of the effects'."""
    # One assessor lends each study the samples of the last, so that most of their error cancels.
    assessor, every = Assessor(searching(new.settings, sharper=2), runner), frozenset(range(len(changes)))

    @cache
    def route(made: Subset) -> Route:
        settings = {path: each for index in sorted(made) for path, each in changes[index].settings.items()}
        study = new if made else old
        if made and made != every:
            # Each step is a revision of its own, with its own evidence and its own pipe that gave it.
            study = with_history(with_changes(old, settings))
        (own,) = read_conditions(study, subject.condition).routes[-1:]
        if own.sections[0].condition != subject.condition or _name(own.study, subject) not in specs(
            own.study
        ):
            raise InputError(f"{subject.label}: the study no longer has this.")
        own = screened(own)
        for section in own.sections:
            limit_states(section)
        return own

    def is_valid(made: Subset) -> bool:
        with suppress(*_REFUSALS):
            return bool(route(made))
        return False

    @cache
    def estimate(made: Subset) -> Estimate:
        return _estimate(route(made), subject, assessor)

    unread = _unread(changes, subject, [route(frozenset()), route(every)])
    every -= unread
    alone = [index for index in sorted(every) if is_valid(frozenset({index})) and is_valid(every - {index})]
    groups = [*((index,) for index in alone), *filter(None, [tuple(sorted(every - {*alone}))])]

    def of_groups(groups: Sequence[tuple[int, ...]]) -> list[Effect]:
        def joined(chosen: Subset) -> Estimate:
            return estimate(frozenset(index for group in chosen for index in groups[group]))

        return [Effect((index,), 1.0) for index in sorted(unread)] + [
            _effect(group, [(joined(chosen), weight) for chosen, weight in weights.items()])
            for group, weights in zip(groups, attribution_weights(len(groups)), strict=True)
        ]

    before, after = estimate(frozenset()), estimate(every)
    try:
        return of_groups(groups), before, after
    except _REFUSALS:
        return of_groups([tuple(sorted(every))]), before, after


def _unread(changes: Sequence[Change], subject: Subject, routes: Sequence[Route]) -> Subset:
    """The changes that cannot move this pf, whose ratio is exactly 1."""
    study, name = routes[-1].study, _name(routes[-1].study, subject)
    sections = [section for route in routes for section in route.sections]
    states = list(map(limit_states, sections))
    read = {path for each in states for path in each.problems[name].inputs.names}
    read |= {
        path
        for each in states
        for own, check in each.checks.items()
        if name in (own, SYSTEM)
        for path in check.needs
    }
    # An earlier condition, or evidence, may read an input that the check itself does not.
    is_plain = not (study.earlier or any(route.study.document.get("evidence") for route in routes))
    inputs = {path for route in routes for path in route.study.given} if is_plain else set()
    return frozenset(
        index
        for index, change in enumerate(changes)
        if change.path in inputs - read or is_about_the_result(change)
    )


def is_about_the_result(change: Change) -> bool:
    """Whether it changes only what is made of the probabilities."""
    return bool(_ABOUT_THE_RESULT.fullmatch(change.path))


def _name(study: Study, subject: Subject) -> str:
    return SYSTEM if subject.check == "system" and "system" not in study.checks else subject.check


def _estimate(route: Route, subject: Subject, assessor: Assessor) -> Estimate:
    name, solved, for_life = _name(route.study, subject), [], subject.measure == "lifetime pf"
    for section in route.sections:
        own = (assessor.lifetime if for_life else assessor.annual)(section, name)
        solved.append((assessor.problem(section, name), own))
        assessor.forget()
    years = (for_life and route.study.design_life) or route.sections[0].exposure
    yearly, lengths = (
        any(each.inputs.yearly for each, _ in solved),
        correlation_lengths(route, assessor.runner),
    )
    return any_section(route.sections, solved, lengths, assessor.runner, years if yearly else 1).thinned(0)


def _effect(together: tuple[int, ...], terms: Sequence[tuple[Estimate, float]]) -> Effect:
    """The interval takes different estimates as independent, so it is too wide where they share samples."""
    weights: dict[tuple[float, float], float] = {}
    for each, weight in terms:
        weights[each.pf, each.cov] = weights.get((each.pf, each.cov), 0.0) + weight
    weights = {key: weight for key, weight in weights.items() if abs(weight) > 1e-12}
    if not all(pf for pf, _ in weights):
        return Effect(together, None)
    ratio = math.exp(sum(weight * math.log(pf) for (pf, _), weight in weights.items()))
    spread = Z95 * math.sqrt(sum((weight * cov) ** 2 for (_, cov), weight in weights.items()))
    return Effect(together, ratio, (ratio * math.exp(-spread), ratio * math.exp(spread)))
