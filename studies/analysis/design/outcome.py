"""What a design's reader must be told beside its numbers."""

from collections.abc import Iterator, Sequence

from ....reliability.curves.crossings import brackets
from ...errors import InputError
from ...study.scenario import at_kp
from ..limit_states import NEEDS_PROTECTION
from ..probability.results import CheckResult
from ..screening import kp_ranges
from .grid import Grid
from .route_result import RouteDesign
from .search import Search, SectionDesign


def nothing_applies(grid: Grid) -> InputError:
    return InputError(
        f"{grid.routes[0].study.origin}: checks: no check with a target, and no code check, applies to the "
        "pipe: it is buried."
    )


def at_one_place(search: Search) -> Iterator[str]:
    variation, crossings, overall = search.needs.variation, search.crossings, search.overall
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
    if variation.zones or variation.whole_route:
        yield "the study has no route, so zones and whole_route change nothing."


def missed(grid: Grid, designs: Sequence[SectionDesign]) -> Iterator[str]:
    """Rounding to the step can leave a narrow range of values that meet the targets."""
    pairs = zip(grid.sections, designs, strict=True)
    if short := {section: each.checked_at for section, each in pairs if each.crossings and each.falls_short}:
        where = f" {at_kp([*short])}" if grid.routes[0].has_kp else ""
        value = grid.variation.text(next(iter(short.values())))
        yield f"not every target is met at {value}{where}. Narrow the range, or the step."


def along_route(grid: Grid, result: RouteDesign) -> Iterator[str]:
    variation, kps = result.variation, [section.kp or 0.0 for section in grid.sections]
    pairs = zip(grid.sections, result.designs, strict=True)
    if several := [section for section, design in pairs if len(design.crossings) > 1]:
        yield (
            f"pf is not monotonic in {variation.label} {at_kp(several)}, so there are several answers. "
            "The value given is the lowest, and crossings has them all."
        )
    if any(unheld := [not (each.left_out or each.is_held) for each in result.designs]):
        yield (
            f"no {variation.label} from {variation.text(variation.low)} to {variation.text(variation.high)} "
            f"is shown to meet the targets{' and the code' * bool(result.code)} at {kp_ranges(kps, unheld)}, "
            "so the pipe needs burial or restraints there. Those sections get no number, and the zones and "
            "the whole route's pf leave them out. Widen the range, or protect them."
        )
    elif result.value is None and any(result.required_values):
        yield f"no one {variation.label} serves every section, though each has a value of its own."
    if variation.zones and not result.zones and any(result.required_values):
        yield f"no {variation.zones} zones serve every section, so each keeps its own value. Allow more."
    spanned = {index for zone in result.zones for index in range(zone.sections[0], zone.sections[-1])}
    inside = [index in spanned and own == NEEDS_PROTECTION for index, own in enumerate(result.statuses)]
    if any(inside):
        yield (
            f"with so few zones, one runs through {kp_ranges(kps, inside)}. Its value does not hold the pipe "
            "there."
        )
    spare = [
        (count or 0) * each.holds_bare for count, each in zip(result.counts, result.designs, strict=True)
    ]
    if any(spare):
        where = kp_ranges(kps, [each.holds_bare for each in result.designs])
        yield (
            f"the pipe holds with no restraints at {where}. To save the {sum(spare):,} counted there, give "
            "those sections 0 in a column restraints.mass."
        )
    yield from _whole_route([each for run in result.runs.values() for each in run.rows.values()], result)


def _whole_route(whole: Sequence[CheckResult], result: RouteDesign) -> Iterator[str]:
    judged = (each for own in whole if not own.status for each in (own, own.lifetime) if each)
    verdicts = {each.estimate.verdict(each.target) for each in judged if each.target}
    if result.variation.whole_route and verdicts - {"meets"}:
        yield (
            "no values in the range were shown to hold the whole route to its targets. Widen the range, or "
            "protect the sections that are at its end."
        )
    elif verdicts - {"meets"}:
        how = "misses them" if "fails" in verdicts else "is not shown to meet them"
        yield (
            f"each section is designed to meet the targets on its own, but the whole route {how}. "
            "If they are for the whole route, design with --whole-route."
        )
