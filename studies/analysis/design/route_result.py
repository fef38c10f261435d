"""The result of `design` on a route."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ....reliability.curves.crossings import Crossing
from ...display.blocks import Cell, Interval, Quantity, ReportSection, Table
from ...display.result import Result
from ..code.code_check import CodeCheck, worst_of
from ..code.tables import basis, code_fields
from ..limit_states import shown
from ..probability.route_result import RouteResult
from ..probability.tables import pf_cells
from .code import END_OF_RANGE, Governing, governing_text
from .search import SectionDesign
from .variation import Variation


@dataclass(frozen=True)
class RequiredValue:
    """`value` is the safe end of the interval, rounded to the step.

    At `required`, the `governing` check's pf equals its target, or its utilisation is 1.
    """

    value: float
    required: float
    interval: tuple[float, float]
    governing: Governing

    @classmethod
    def of(cls, design: SectionDesign, crossing: Crossing | None = None) -> "RequiredValue | None":
        """At `crossing`, or else at the section's lowest. None if nothing in the range serves it."""
        if crossing := crossing or next(iter(design.crossings), None):
            return cls(crossing.value, crossing.required, crossing.interval, design.governing)
        end = design.checked_at
        return cls(end, end, (end, end), END_OF_RANGE) if design.meets_throughout else None


_NOTHING = dict.fromkeys(("value", "required", "interval", "governing"))


@dataclass(frozen=True)
class RouteDesign(Result):
    """`built` is the route as designed, and `code` has each section's code checks.

    As `advice` in a report it is about another pipe than the one under review, and so gives no verdict.
    """

    kind = "design"
    variation: Variation
    designs: Sequence[SectionDesign] = field(repr=False)
    built: RouteResult = field(repr=False)
    code: Sequence[Sequence[CodeCheck]] = field(default=(), repr=False)
    advice: bool = field(default=False, repr=False)

    @property
    def required_values(self) -> list[RequiredValue | None]:
        pairs = zip(self.built.route, self.designs, strict=True)
        return [RequiredValue.of(design) if section.is_assessed else None for section, design in pairs]

    @cached_property
    def _common(self) -> list[tuple[Crossing, SectionDesign]]:
        """The ends of the ranges that serve every section, each with the section that sets it."""
        ends = [(each, design) for design in self.designs for each in design.crossings]
        # Of sections whose values round to the same, the most demanding comes last, and is kept.
        ends.sort(key=lambda end: end[0].required if end[0].meets_above else -end[0].required)
        unique = sorted(
            {(end[0].value, end[0].meets_above): end for end in ends}.values(),
            key=lambda end: end[0].required,
        )
        return [
            end for end in unique if all(own is end[1] or _meets(own, end[0].value) for own in self.designs)
        ]

    @property
    def crossings(self) -> list[Crossing]:
        return [crossing for crossing, _ in self._common]

    @property
    def governing(self) -> RequiredValue | None:
        """The lowest value that would serve every section."""
        if self._common:
            return RequiredValue.of(self._common[0][1], self._common[0][0])
        serves_all = all(each.meets_throughout for each in self.designs)
        return next(filter(None, self.required_values), None) if serves_all else None

    @property
    def value(self) -> float | None:
        return self.governing.value if self.governing else None

    @property
    def interval(self) -> tuple[float, float] | None:
        return self.governing.interval if self.governing else None

    def fields(self) -> dict[str, Any]:
        built, variation = self.built.fields(), self.variation
        for section, design, required in zip(
            built["sections"], self.designs, self.required_values, strict=True
        ):
            section.update(
                vars(required) if required else _NOTHING, crossings=list(map(vars, design.crossings))
            )
        for section, made in zip(built["sections"], self.code, strict=False):
            section.update(code_fields(made))
        return {
            "vary": variation.path,
            "unit": variation.unit,
            "between": (variation.low, variation.high),
            "step": variation.step,
            **(vars(self.governing) if self.governing else _NOTHING),
            "crossings": list(map(vars, self.crossings)),
            **built,
        }

    def verdicts(self) -> Iterable[str | None]:
        unmet = ["fails"] * (None in map(RequiredValue.of, self.designs))
        return () if self.advice else [*self.built.verdicts(), *unmet]

    def sections(self) -> list[ReportSection]:
        rows: list[list[Cell]] = [
            [
                Quantity(section.kp, "km"),
                Quantity(section.depth, "m"),
                *(self._cells(design) if section.is_assessed else [None, section.status, None, None, None]),
                *(pf_cells(result)[0] for result in section.results.values()),
            ]
            for section, design in zip(self.built.route, self.designs, strict=True)
        ]
        columns = ["KP", "depth", "value", "met", "required", "95% interval", "governed by"]
        columns += [f"{shown(name)} pf" for name in self.built.names]
        for row, made in zip(rows, self.code, strict=False):
            row += [round(worst_of(made).utilisation, 3), worst_of(made).verdict] if made else [None, None]
        columns += ["code utilisation", "code"] * bool(self.code)
        notes = [basis([each for made in self.code for each in made])] if self.code else []
        caption = (
            f"The {self.variation.label} within the range at which each section meets the targets and any "
            "code check, and its pf at the value chosen."
        )
        return [
            ReportSection("Design along the route", [Table("design", caption, columns, rows), *notes]),
            ReportSection("The whole route as designed", self.built.whole_route("design-route")),
        ]

    def _cells(self, design: SectionDesign) -> list[Cell]:
        if (own := RequiredValue.of(design)) is None:
            return [None, "no answer", None, None, None]
        value, required, low, high = map(self.variation.quantity, (own.value, own.required, *own.interval))
        side = (
            "throughout" if not design.crossings else "above" if design.crossings[0].meets_above else "below"
        )
        return [
            value,
            side,
            required,
            Interval(low.value, high.value, low.unit),
            governing_text(own.governing),
        ]


def _meets(design: SectionDesign, value: float) -> bool:
    """Whether the nearest crossing on each side of `value`, where there is one, faces it."""
    if not design.crossings:
        return design.meets_throughout
    below = [
        each for each in design.crossings if each.value < value or (each.value == value and each.meets_above)
    ]
    above = [each for each in design.crossings if each not in below]
    return all(each.meets_above for each in below[-1:]) and not any(each.meets_above for each in above[:1])
