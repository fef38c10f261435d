"""The value of an input at which every check meets its targets, and the code checks pass."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from ...reliability.curves.crossings import Crossing, Excess, brackets, crossing, scan
from ...reliability.running import Runner
from ..checks.binding import share_warnings
from ..errors import InputError
from ..probability.results import CheckResult
from ..seabed.code_check import Place, code_names, code_warnings, worst_of
from ..study.study import Request, Study
from .code import CodeSeries, Governing, governed_by
from .curve import Curve
from .result import DesignResult
from .series import Estimates, Series
from .variation import Variation, rounded

# Near a crossing, pf is estimated with the study's cov over these. A life can cost far more than a year.
SHARPER, SHARPER_LIFE = 5, 2
# A check this far from its target, in the reliability index, needs no sharper estimate.
_CLEAR = 0.15


Judge = Callable[..., Excess]


def targeted(study: Study, requests: Mapping[str, Request]) -> list[str]:
    """The names that have a target. A study with none must have a code check."""
    names = [name for name, request in requests.items() if request.target or request.lifetime_target]
    if not (names or code_names(study)):
        raise InputError(
            f"{study.origin}: checks: a design needs a target or a code check. Give a check a target, "
            "such as target = 1e-4."
        )
    return names


def design_study(study: Study, runner: Runner, variation: Variation) -> DesignResult:
    """For a study with no route. The method is always `auto`, since an approximation gives no verdict."""
    series, code = Series(study, variation, runner), CodeSeries(study, variation)
    with_target = targeted(study, series.requests)
    names = [name for name in series.requests if name in (*with_target, *code.names)]
    settings = replace(study.settings, method="auto", samples=None)
    rough = Estimates(series, settings)
    sharp = Estimates(series, replace(settings, cov=settings.cov / SHARPER), settings.cov / SHARPER_LIFE)
    roughly, sharply = partial(_judged, rough, code), partial(_judged, sharp, code)

    def scanned_at(value: float) -> dict[str, Excess]:
        found = {name: roughly(value, [name]) for name in names}
        return {name: each if each.decided else sharply(value, [name]) for name, each in found.items()}

    current = variation.current(study)
    scanned = {value: scanned_at(value) for value in scan(scanned_at, variation.low, variation.high, current)}
    overall = {value: Excess.worst(found.values()) for value, found in scanned.items()}
    crossings = [
        replace(found, value=rounded(found.value, variation.step, up=found.meets_above))
        for found in _crossings(sharply, scanned, names)
    ]
    meets = all(excess.low <= 0 for excess in overall.values())
    # With no crossing, the checks are given where they come nearest to the other verdict.
    nearest = (max if meets else min)(overall, key=lambda value: overall[value].best)
    chosen = crossings[0].value if crossings else nearest
    results = _results(rough, sharp, chosen, with_target)
    made = code.at(chosen)
    governing = _governing(rough, sharp, code, crossings[0].required if crossings else chosen, with_target)

    warnings = [*_outcome(variation, crossings, overall), *series.warnings(chosen)]
    if made:
        warnings += code_warnings(Place(study, f" at {variation.text(chosen)}", made))
    verdicts = [*(v for r in results.values() for v in r.verdicts()), *(each.verdict for each in made)]
    if crossings and not set(verdicts) <= {None, "meets"}:
        warnings.append(
            f"not every target is met at {variation.text(chosen)}. Narrow the range, or the step."
        )
    for name, result in results.items():
        warnings += [f"{name}: {text}" for text in result.warnings()] + share_warnings(name, result.shares)
    if study.settings.method != "auto" or study.settings.samples:
        warnings.append(
            "design uses the method auto, whatever method or number of samples the study asks for."
        )
    lived = {name: bool(series.requests[name].lifetime_target) for name in with_target}
    points = {
        value: series.point({name: rough.result(value, name, with_life=lived[name]) for name in lived})
        for value in scanned
    }
    return DesignResult(
        Curve(variation, points, current, targets_only=True),
        crossings,
        chosen,
        series.point(results),
        {name: _alone(roughly, sharply, variation, scanned, name, crossings) for name in names},
        governing,
        made,
        code_points={value: code.at(value) for value in scanned},
        warnings=tuple(warnings),
    )


Scanned = Mapping[float, Mapping[str, Excess]]


def _excess(estimates: Estimates, value: float, names: Sequence[str]) -> Excess:
    found = []
    for name in names:
        request = estimates.series.requests[name]
        if request.target:
            found.append(Excess.of(estimates.year(value, name), request.target))
        if request.lifetime_target:
            found.append(Excess.of(estimates.life(value, name), request.lifetime_target))
    return Excess.worst(found)


def _judged(estimates: Estimates, code: CodeSeries, value: float, names: Sequence[str]) -> Excess:
    """The worst of the named checks, against their targets and against the code."""
    found = [code.excess(value, name) for name in names if name in code.names]
    requests = estimates.series.requests
    if with_target := [name for name in names if requests[name].target or requests[name].lifetime_target]:
        found.append(_excess(estimates, value, with_target))
    return Excess.worst(found)


def _governing(
    rough: Estimates, sharp: Estimates, code: CodeSeries, value: float, names: Sequence[str]
) -> Governing:
    """What comes nearest to its limit at `value`, or lies furthest beyond it."""
    rivals = len(names) + len(code.names) > 1
    found = []
    for name in names:
        size = _excess(rough, value, [name]).best if rivals else np.inf
        found.append((_excess(sharp, value, [name]).best if abs(size) < _CLEAR else size, governed_by(name)))
    found += [
        (code.excess(value, name).best, governed_by(name, worst_of(code.at(value), name)))
        for name in code.names
    ]
    return max(found, key=lambda each: each[0])[1]


def _crossings(judge: Judge, scanned: Scanned, names: Sequence[str]) -> Iterator[Crossing]:
    worst = {value: Excess.worst(found[name] for name in names) for value, found in scanned.items()}
    for ends in brackets(worst):
        live = [name for name in names if any(scanned[end][name].high > -_CLEAR for end in ends)]
        yield crossing(partial(judge, names=live), {end: worst[end] for end in ends})


def _alone(
    roughly: Judge,
    sharply: Judge,
    variation: Variation,
    scanned: Scanned,
    name: str,
    crossings: Sequence[Crossing],
) -> Crossing | None:
    """The first crossing of one check, which is the design's own if that check governs it."""
    own = brackets({value: found[name] for value, found in scanned.items()})
    if not own:
        return None
    for found in crossings:
        inside = own[0][0] <= found.required <= own[0][1]
        if inside and sharply(found.required, [name]).high > 0:
            return found
    found = next(_crossings(roughly, scanned, [name]))
    return replace(found, value=rounded(found.value, variation.step, up=found.meets_above))


def _results(
    rough: Estimates, sharp: Estimates, value: float, names: Sequence[str]
) -> dict[str, CheckResult]:
    """Every check at `value`, sharply if it is near a target."""
    series = rough.series
    near = [name for name in names if abs(_excess(rough, value, [name]).best) < _CLEAR]
    return {
        name: (sharp if name in near else rough).result(value, name, with_life=bool(series.study.design_life))
        for name in series.requests
    }


def _outcome(
    variation: Variation, crossings: Sequence[Crossing], overall: Mapping[float, Excess]
) -> Iterator[str]:
    span = f"{variation.path} from {variation.text(variation.low)} to {variation.text(variation.high)}"
    unsure = [value for value, excess in overall.items() if not excess.decided]
    if len(crossings) > 1:
        listed = ", ".join(
            f"{'above' if found.meets_above else 'below'} {variation.text(found.value)}"
            for found in crossings
        )
        yield (
            f"there are {len(crossings)} answers for {span}: pf is not monotonic, and the targets are met "
            f"just {listed}. The value given is the lowest."
        )
    elif not crossings and all(excess.high <= 0 for excess in overall.values()):
        yield f"no answer: every {span} meets the targets. Widen the range to find the limit."
    elif not crossings and not unsure:
        yield (
            f"no answer: no {span} meets the targets, of the {len(overall)} values tried. "
            "Change the range, or vary another input."
        )
    if unsure := [value for value in unsure if not any(a < value < b for a, b in brackets(overall))]:
        where = " to ".join(dict.fromkeys(variation.text(value) for value in (min(unsure), max(unsure))))
        yield (
            f"{'' if crossings else 'no answer: '}pf cannot be told from its target with {variation.path} at "
            f"{where}. Widen the range, or ask for a smaller cov."
        )
