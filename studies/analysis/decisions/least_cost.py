"""`design --least-cost`: the value with the least total of cost and risk, within the targets and the code.

A route starts from the design that just meets them. One allowance is sought for all its sections, and then
its zones are moved one at a time while that lowers the total.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from ....reliability.decisions.choice import least
from ....reliability.decisions.weigh import expected
from ....reliability.running import Runner
from ...errors import InputError
from ...loading.options import searchable
from ...study.scenario import Conditions
from ...study.study import Study
from ..code.code_check import code_names
from ..conditions import merged_warnings
from ..design.route_result import RouteDesign
from ..design.schedule import Scheduler
from ..design.solve import design_conditions
from ..design.variation import Variation
from ..limit_states import specs
from ..screening import kp_ranges
from .candidate import life_warnings, refuse_simulated
from .costs import Price
from .family import Design, Family, Lightest, whole_verdict
from .least_cost_result import LeastCostDesign

_SCAN_POINTS, _ZOOMS = 7, 3
# Each design that is tried takes a whole run.
_MOST_ZONE_TRIALS = 40


def design_price(study: Study, path: str) -> tuple[Price, list[str]]:
    """That of `[design]`, or else the one formula among the options' that reads the input; and warnings."""
    if study.options["costs"] is None:
        raise InputError(
            f"{study.origin}: costs: the least cost needs that of a failure. Add [costs] failure."
        )
    price = Price("design", study.options["design.cost"], study.options["design.cost_per_metre"])
    if price.is_given:
        idle = f"the design's cost does not follow {path}, so only the risk decides."
        return price, [] if price.reads(study, path) else [idle]
    tables = (study.options["options"] or {}).items()
    prices = (Price(f"options.{name}", each.cost, each.cost_per_metre) for name, each in tables)
    following = {(each.cost, each.per_metre): each for each in prices if each.reads(study, path)}
    if len(following) != 1:
        raise InputError(
            f"{study.origin}: design.cost: the least cost needs the design's own, as a formula of {path}. "
            "Add cost, or on a route cost_per_metre, to [design]."
        )
    (price,) = following.values()
    return price, [f"[design] has no cost, so the formula of {price.place} is used, without what it sets."]


def design_least_cost(
    conditions: Conditions, runner: Runner, variation: Variation, lightest: Lightest | None = None
) -> LeastCostDesign:
    """`lightest` is the design that just meets the targets and the code, where that is known already."""
    refuse_simulated(conditions)
    price, warnings = design_price(conditions.study, variation.input_path(conditions.routes[-1].study))
    family = Family(searchable(conditions), variation, price, runner)
    studies = [route.study for route in conditions.routes]
    if any(code_names(each) or any(spec.has_target for spec in specs(each).values()) for each in studies):
        family.start_from(lightest or design_conditions(conditions, runner, variation))
    elif variation.zones:
        warnings.append("with no target and no code check, the whole route gets one value, and no zones.")
    tried, best = _searched(family)
    chosen, settled = (None, True) if best is None else _zone_by_zone(family, family.member(best))
    result = _result(conditions.study, family, tried, chosen)
    if not settled:
        warnings.append(
            "the search stopped while a step of one zone might still lower the total. "
            "Use fewer zones or a larger step."
        )
    warnings += [*family.grid.warnings(), *life_warnings(conditions), *_warnings(family, result)]
    return replace(result, warnings=tuple(dict.fromkeys(warnings)))


def _searched(family: Family) -> tuple[list[float], float | None]:
    """The numbers that were tried, in order, and the best of those that hold."""
    tried = nearby = family.snapped(
        [*np.linspace(*family.ends, _SCAN_POINTS).tolist(), *family.shown_to_meet]
    )
    for zoom in range(_ZOOMS + 1):
        if not (held := {family.member(each): each for each in nearby if family.holds(family.member(each))}):
            return tried, None
        best = held[_leading(family, [*held])[0]]
        index = tried.index(best)
        beside = tried[max(index - 1, 0) : index + 2]
        nearby = family.snapped([*beside, *((best + each) / 2 for each in beside)])
        if zoom == _ZOOMS or set(nearby) <= set(tried):
            break
        tried = sorted({*tried, *nearby})
    return tried, best


def _zone_by_zone(family: Family, design: Design) -> tuple[Design, bool]:
    """Also whether it came to rest. One zone alone has been searched already."""
    seen = {design}
    while isinstance(family.lightest, RouteDesign) and len(family.lightest.zones) > 1:
        fresh = [each for each in family.beside(design) if each not in seen]
        if len(seen) + len(fresh) > _MOST_ZONE_TRIALS:
            return design, False
        seen.update(fresh)
        leading = _leading(family, [design, *filter(family.holds, fresh)])
        if design in leading:
            break
        design = leading[0]
    return design, True


def _leading(family: Family, designs: Sequence[Design]) -> Sequence[Design]:
    if len(designs) == 1:
        return designs
    return least({design: each.total for design, each in family.weighed(designs).items()})


def _result(study: Study, family: Family, tried: Sequence[float], chosen: Design | None) -> LeastCostDesign:
    """From one last set of samples, so that the curve is smooth."""
    members = {number: family.member(number) for number in tried}
    outcomes = family.weighed([*members.values(), *([chosen] if chosen else [])])
    held = [number for number, design in members.items() if family.holds(design)]
    leading = least({number: outcomes[members[number]].total for number in held}) if held else []
    if chosen and outcomes[members[leading[0]]].total.mean < outcomes[chosen].total.mean:
        chosen = members[leading[0]]
    weighed = {design: family.candidate(design).weighed(each) for design, each in outcomes.items()}
    loss = family.candidate(members[tried[0]]).alternative.phases[-1].loss
    assert loss
    zones = family.lightest.zones if isinstance(family.lightest, RouteDesign) else ()
    return LeastCostDesign(
        family.grid.variation,
        study.options["costs"],
        expected(loss, study.settings.seed),
        {number: weighed[design] for number, design in members.items()},
        held,
        leading,
        weighed[chosen] if chosen else None,
        family.runs(chosen) if chosen else {},
        family.lightest,
        family.sign,
        {
            section.kp: chosen[index] if chosen and index in family.kept else None
            for index, section in enumerate(family.grid.sections)
            if section.kp is not None
        },
        [Scheduler(family.grid).zone(each.sections, chosen[each.sections[0]]) for each in zones if chosen],
    )


def _warnings(family: Family, result: LeastCostDesign) -> Iterator[str]:
    variation, kps = result.variation, [section.kp or 0.0 for section in family.grid.sections]
    span = f"{variation.label} from {variation.text(variation.low)} to {variation.text(variation.high)}"
    if result.chosen is None:
        yield f"no answer: no {span} is shown to meet the targets and the code. Change the range."
        return
    if result.governing == "range":
        yield f"the total is least at the end of the range, {span}. Widen it."
    if any(aside := [index not in family.kept for index in range(len(kps))]):
        yield (
            f"the pipe needs burial or restraints at {kp_ranges(kps, aside)}. The cost and the risk leave "
            "those sections out."
        )
    if len(kps) > 1 and {"fails", "undecided"} & set(map(whole_verdict, result.runs.values())):
        yield (
            "each section meets the targets on its own, but the whole route is not shown to. If they are for "
            "the whole route, design with --whole-route."
        )
    if not result.chosen.converged:
        yield "not converged: the common samples do not give the design's risk to the cov asked for."
    yield from merged_warnings({name: run.warnings for name, run in result.runs.items()})
