"""`design`: the value that each section needs, and the route as designed."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ....reliability.curves.crossings import brackets
from ....reliability.running import Runner
from ...study.scenario import Route, Scenario, at_kp
from ..code.code_check import code_checks, code_warnings, governing
from ..limit_states import limit_states, shown
from ..probability.along import in_chains, whole_route
from ..probability.route_result import RouteResult
from ..probability.run import gathered
from ..probability.run_result import RunResult
from ..probability.sharing import correlation_lengths
from ..screening import assessable
from .curve import Curve
from .result import DesignResult
from .route_result import RouteDesign
from .search import Search, SectionDesign, assessors
from .series import Series, along, at_values
from .variation import Variation


def design_route(route: Route, runner: Runner, variation: Variation) -> DesignResult | RouteDesign:
    """The method is always `auto`, since an approximation gives no verdict."""
    route = assessable(route)
    study, lengths = route.study, correlation_lengths(route, runner)
    series = along(route, variation, runner, designing=True)
    if route.has_kp:
        designs = _each_section(route, series, runner)
    else:
        search = Search(series[route.sections[0]], *assessors(study, runner))
        designs = [search.design()]
    values, own = [each.checked_at for each in designs], [each.results for each in designs]
    code = [each.code_checks(value) for each, value in zip(series.values(), values, strict=True)]
    built, made = at_values(route, series, values), [each for section in code for each in section]
    run = gathered(built, own, whole_route(built, own, lengths, runner), lengths, runner)
    run = replace(run, code_checks=governing(made))
    warnings = [*variation.warnings, *run.warnings, *code_warnings(made), *_missed(built, designs, variation)]
    if study.settings.method != "auto" or study.settings.samples:
        warnings.append(
            "design uses the method auto, whatever method or number of samples the study asks for."
        )
    if isinstance(run, RouteResult):
        design = RouteDesign(variation, designs, run, code if made else ())
        return replace(design, warnings=(*warnings, *_route_outcome(route, design)))
    points = {
        value: RunResult.of(study, results, code_checks=search.series.code_checks(value))
        for value, results in search.curve().items()
    }
    return DesignResult(
        Curve(variation, points, variation.current(study), targets_only=True),
        designs[0].crossings,
        designs[0].checked_at,
        run,
        {shown(name, study.checks): search.alone(name) for name in search.names},
        designs[0].governing,
        warnings=(*_outcome(search), *warnings),
    )


def _each_section(route: Route, series: dict[Scenario, Series], runner: Runner) -> list[SectionDesign]:
    variation = series[route.sections[0]].variation
    low, high = (
        max(limit_states(each.at(end), runner).max_utilisation for each in series.values())
        for end in (variation.low, variation.high)
    )

    def less_safe_end(search: Search) -> float:
        """For a section that meets the targets throughout. The medians tell, unless they are equal."""
        if variation.path.endswith((".std", ".cov")):
            return variation.high
        if np.isclose(low, high, rtol=1e-9, atol=0):
            return max((variation.low, variation.high), key=lambda end: search.overall[end].best)
        return variation.low if low > high else variation.high

    def chain(members: list[Scenario]) -> Iterator[SectionDesign]:
        (rough, sharp), near = assessors(route.study, runner), None
        for section in members:
            search = Search(series[section], rough, sharp, near=near)
            yield search.design(less_safe_end(search) if search.meets_throughout else None)
            near = search.crossings if search.crossings or search.meets_throughout else None
            for each in (rough, sharp, series[section]):
                each.forget()

    # Sections are ranked at a value for which a costly model's surrogate is fitted already.
    ranked = {each.at(variation.low): section for section, each in series.items()}
    return in_chains([*ranked], lambda members: chain([ranked[each] for each in members]), runner, "design")


def _missed(built: Route, designs: Sequence[SectionDesign], variation: Variation) -> Iterator[str]:
    """Rounding to the step can leave a narrow range of values that meet the targets."""
    missed = {}
    for section, design in zip(built.sections, designs, strict=True):
        verdicts = RunResult.of(built.study, design.results, code_checks=code_checks(section)).verdicts()
        if design.crossings and not set(verdicts) <= {None, "meets"}:
            missed[section] = design.checked_at
    if missed:
        where = f" {at_kp([*missed])}" if built.has_kp else ""
        value = variation.text(next(iter(missed.values())))
        yield f"not every target is met at {value}{where}. Narrow the range, or the step."


def _route_outcome(route: Route, result: RouteDesign) -> Iterator[str]:
    variation, by_section = result.variation, dict(zip(route.sections, result.designs, strict=True))
    if several := [section for section, design in by_section.items() if len(design.crossings) > 1]:
        yield (
            f"pf is not monotonic in {variation.label} {at_kp(several)}, so there are several answers. "
            "The value given is the lowest, and crossings has them all."
        )
    if unmet := [
        section for section, each in by_section.items() if not (each.crossings or each.meets_throughout)
    ]:
        yield (
            f"no {variation.label} from {variation.text(variation.low)} to {variation.text(variation.high)} "
            f"is shown to meet the targets{' and the code' * bool(result.code)} {at_kp(unmet)}; "
            "pf there is given where it comes nearest. Widen the range, or protect those sections."
        )
    elif result.value is None:
        yield f"no one {variation.label} serves every section, though each has a value of its own."
    if not unmet and any("fails" in each.verdicts() for each in result.built.rows.values()):
        yield (
            "each section is designed to meet the targets on its own, but the whole route misses them. "
            "If they are for the whole route, design to lower ones."
        )


def _outcome(search: Search) -> Iterator[str]:
    variation, crossings, overall = search.series.variation, search.crossings, search.overall
    span = f"{variation.path} from {variation.text(variation.low)} to {variation.text(variation.high)}"
    unsure = [value for value, excess in overall.items() if not excess.decided]
    if len(crossings) > 1:
        listed = ", ".join(
            f"{'above' if each.meets_above else 'below'} {variation.text(each.value)}" for each in crossings
        )
        yield (
            f"there are {len(crossings)} answers for {span}: pf is not monotonic, and the targets are met "
            f"just {listed}. The value given is the lowest."
        )
    elif search.meets_throughout:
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
