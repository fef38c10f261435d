"""`design` on a route: the value that each section needs."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from ...reliability.along.crossing import Crossing, Shortfall, least_meeting
from ...reliability.curves.crossings import brackets, crossing, scan
from ...reliability.running import Runner
from ..commands.result import Result
from ..design.code import END_OF_RANGE, CodeSeries, Governing, code_fields, governed_by, governing_text
from ..design.solve import targeted
from ..design.variation import Variation, rounded
from ..display.blocks import Cell, Interval, Probability, Quantity, Table
from ..display.blocks import Section as Shown
from ..errors import InputError
from ..seabed.code_check import CodeCheck, Place, code_checks, code_names, route_warnings, worst_of
from ..seabed.tables import basis
from ..study.study import Study
from ..study.validation import at
from .assess import Assessor, in_chains
from .keys import CHART_DEPTH
from .result import RouteResult, shown
from .route import Route, Section, on_its_own, requests, where
from .run import run_sections
from .sheet import read_rows


@dataclass(frozen=True)
class Need:
    """`value` is the safe end of the interval, rounded to the step.

    At `required`, the `governing` check's pf equals its target, or its utilisation is 1.
    """

    value: float
    required: float
    interval: tuple[float, float]
    governing: Governing


@dataclass(frozen=True)
class RouteDesign(Result):
    """`needs` has None for a section that nothing in the range serves. `built` is the route as designed.

    `code` has each section's code checks as designed.
    """

    kind = "design"
    variation: Variation
    more_is_safer: bool
    needs: Sequence[Need | None] = field(repr=False)
    built: RouteResult = field(repr=False)
    code: Sequence[Sequence[CodeCheck]] = field(default=(), repr=False)

    @property
    def governing(self) -> Need | None:
        """What would serve every section."""
        known = [need for need in self.needs if need]
        safest = max if self.more_is_safer else min
        return safest(known, key=lambda need: need.value) if len(known) == len(self.needs) else None

    @property
    def value(self) -> float | None:
        return self.governing.value if self.governing else None

    @property
    def interval(self) -> tuple[float, float] | None:
        return self.governing.interval if self.governing else None

    def fields(self) -> dict[str, Any]:
        built, nothing = self.built.fields(), dict.fromkeys(("value", "required", "interval", "governing"))
        for section, need in zip(built["sections"], self.needs, strict=True):
            section.update(vars(need) if need else nothing)
        for section, made in zip(built["sections"], self.code, strict=False):
            section.update(code_fields(made))
        variation = self.variation
        asked = {"vary": variation.path, "between": (variation.low, variation.high), "step": variation.step}
        return {**asked, **(vars(self.governing) if self.governing else nothing), **built}

    def verdicts(self) -> Iterable[str | None]:
        code = (each.verdict for made in self.code for each in made)
        return [*self.built.verdicts(), *code, *(["fails"] if self.governing is None else [])]

    def sections(self) -> list[Shown]:
        rows: list[list[Cell]] = []
        quantity = self.variation.quantity
        for section, need in zip(self.built.route, self.needs, strict=True):
            cells: list[Cell] = [None] * 4
            if need:
                low, high = map(quantity, need.interval)
                cells = [
                    quantity(need.value),
                    quantity(need.required),
                    Interval(low.value, high.value, low.unit),
                    governing_text(need.governing),
                ]
            found = [Probability(result.pf) for result in section.results.values()]
            rows.append([Quantity(section.kp, "km"), Quantity(section.depth, "m"), *cells, *found])
        columns = ["KP", "depth", "value", "required", "95% interval", "governed by"]
        columns += [f"{shown(name)} pf" for name in self.built.names]
        for row, made in zip(rows, self.code, strict=False):
            row += [round(worst_of(made).utilisation, 3), worst_of(made).verdict]
        columns += ["code utilisation", "code"] * bool(self.code)
        notes = [basis([each for made in self.code for each in made])] if self.code else []
        caption = (
            f"The {'least' if self.more_is_safer else 'greatest'} {self.variation.label} within the range at "
            "which each section meets the targets and any code check, and its pf at the value chosen."
        )
        return [
            Shown("Design along the route", [Table("design", caption, columns, rows), *notes]),
            Shown("The whole route as designed", self.built.whole_route("design-route")),
        ]


def design_sections(study: Study, runner: Runner, variation: Variation) -> RouteDesign:
    names = targeted(study, requests(study))
    if variation.path in ("site.depth", CHART_DEPTH, "pipe.heading"):
        raise _fixed_by_route(study, variation.path)
    route = Route(study, runner)
    with at(study.origin):
        search = _Search(route, runner, variation, names, 1 if _more_is_safer(route, variation) else -1)
        needs = in_chains(route.sections, search.chain, runner, "design")
    safest = variation.high if search.sign > 0 else variation.low
    sections = [
        route.changed(section, {variation.path: need.value if need else safest})
        for section, need in zip(route.sections, needs, strict=True)
    ]
    built = run_sections(route, sections, runner, find_limits=False)
    warnings = [*variation.warnings, *built.warnings]
    code = [_code_at(study, section) for section in sections] if code_names(study) else []
    warnings += route_warnings(code)
    if unmet := [section for section, need in zip(sections, needs, strict=True) if need is None]:
        warnings.append(
            f"no {variation.label} from {variation.text(variation.low)} to {variation.text(variation.high)} "
            f"meets the targets{' and the code' * bool(code)} {where(unmet)}; "
            f"pf there is given at {variation.text(safest)}. Widen the range, or protect those sections."
        )
    elif "fails" in built.verdicts():
        warnings.append(
            "each section is designed to meet the targets on its own, but the whole route misses them. "
            "If they are for the whole route, design to lower ones."
        )
    return RouteDesign(
        variation, search.sign > 0, needs, built, [place.made for place in code], warnings=tuple(warnings)
    )


def _code_at(study: Study, section: Section) -> Place:
    alone = on_its_own(study, section.row)
    return Place(alone, f" at {section.label}", code_checks(alone))


def check_varied(study: Study, vary: str) -> None:
    """Refuse to sweep an input that the route's file overrides, where the study's value would do nothing."""
    for path in {CHART_DEPTH, *(path for row in read_rows(study)[0] for path in row.values)}:
        if f"{path}.".startswith(f"{vary}.") or vary.startswith(f"{path}."):
            raise _fixed_by_route(study, vary)


def _fixed_by_route(study: Study, vary: str) -> InputError:
    return InputError(
        f"{study.origin}: {vary}: the route gives this for its sections. Vary another input; "
        "run gives pf at each section's depth, and the limiting depth."
    )


def _more_is_safer(route: Route, variation: Variation) -> bool:
    """Judged at the medians. This also refuses an end of the range that some section cannot take."""
    low, high = (
        max(route.changed(section, {variation.path: end}).strain for section in route.sections)
        for end in (variation.low, variation.high)
    )
    # A spread leaves a symmetric distribution's median where it is.
    return high <= low and not variation.path.endswith((".std", ".cov"))


@dataclass(frozen=True)
class _Search:
    """Where less of the input is safer, `sign` is −1 and the search runs on its negative."""

    route: Route
    runner: Runner
    variation: Variation
    names: Sequence[str]
    sign: int

    def chain(self, sections: list[Section]) -> list[Need | None]:
        assessor, last, needs = Assessor(self.route, self.runner), None, list[Need | None]()
        low, high = sorted(self.sign * end for end in (self.variation.low, self.variation.high))
        for section in sections:
            found = [self._for_code(section)] if code_names(self.route.study) else []
            if self.names:
                last = least_meeting(partial(self._shortfall, assessor, section), low, high, last)
                governs = governed_by(self._nearest(assessor, section, last)) if last else {}
                found.append(self._need(last, governs) if last else None)
            known = [need for need in found if need]
            safest = max(
                known, key=lambda need: (self.sign * need.value, self.sign * need.required), default=None
            )
            needs.append(safest if len(known) == len(found) else None)
        return needs

    def _for_code(self, section: Section) -> Need | None:
        """The first value from the range's less safe end that passes every code check."""
        variation = self.variation
        code = CodeSeries(on_its_own(self.route.study, section.row), variation)
        value = variation.low if self.sign > 0 else variation.high
        if code.excess(value).best > 0:
            values = scan(
                lambda at: {name: code.excess(at, name) for name in code.names}, variation.low, variation.high
            )
            if not (pairs := brackets({each: code.excess(each) for each in values})[:: self.sign]):
                return None
            value = crossing(code.excess, {end: code.excess(end) for end in pairs[0]}).value
        worst, signed = worst_of(code.at(value)), self.sign * value
        return self._need(Crossing(signed, (signed, signed)), governed_by(worst.check, worst))

    def _need(self, found: Crossing, governs: Governing) -> Need:
        # Adding 0 turns −0 into 0.
        value, required, *ends = (
            self.sign * each + 0.0
            for each in (rounded(found.interval[1], self.variation.step), found.value, *found.interval)
        )
        at_end = found.interval[1] == min(
            self.sign * end for end in (self.variation.low, self.variation.high)
        )
        return Need(value, required, (min(ends), max(ends)), END_OF_RANGE if at_end else governs)

    def _nearest(self, assessor: Assessor, section: Section, found: Crossing) -> str:
        """The check whose pf is nearest to its target."""
        if len(self.names) == 1:
            return shown(self.names[0])
        sizes = {name: self._shortfall(assessor, section, found.value, [name]).size for name in self.names}
        return shown(max(sizes, key=sizes.__getitem__))

    def _shortfall(
        self, assessor: Assessor, section: Section, value: float, names: Sequence[str] = ()
    ) -> Shortfall:
        changed = self.route.changed(section, {self.variation.path: self.sign * value})
        return assessor.shortfall(changed, names or self.names)
