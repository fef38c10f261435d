"""The result of `design` on a route."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from ....reliability.curves.crossings import Crossing
from ...checks.shared.restraints import SPACING
from ...display.blocks import ReportSection
from ...display.result import Result
from ..code.code_check import CodeCheck
from ..limit_states import NEEDS_PROTECTION
from ..probability.places import Stretch, left_out_stretches
from ..probability.route_result import RouteResult
from .governing import Governing
from .route_tables import route_sections
from .search import SectionDesign
from .spacing import unit_count
from .variation import Variation
from .zones import Zone, section_edges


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
        return cls(end, end, (end, end), design.governing) if design.meets_throughout else None


_NOTHING = dict.fromkeys(("value", "required", "interval", "governing"))


@dataclass(frozen=True)
class RouteDesign(Result):
    """`runs` has the route as designed in each condition, or under "" where the study has none.

    Each section is checked at its entry of `values`: its zone's, or else its own. `code` has its code checks
    there, in all the conditions. For a whole route, `shares` are the parts of the targets that a section may
    use, by condition and check.

    As `advice` in a report it is about another pipe than the one under review, and so gives no verdict.
    """

    kind = "design"
    variation: Variation
    designs: Sequence[SectionDesign] = field(repr=False)
    runs: Mapping[str, RouteResult] = field(repr=False)
    values: Sequence[float] = field(repr=False)
    code: Sequence[Sequence[CodeCheck]] = field(default=(), repr=False)
    zones: Sequence[Zone] = ()
    shares: Mapping[tuple[str | None, str], float] = field(default_factory=dict, repr=False)
    advice: bool = field(default=False, repr=False)

    @property
    def conditions(self) -> dict[str, RouteResult]:
        return {name: run for name, run in self.runs.items() if name}

    @cached_property
    def built(self) -> RouteResult:
        """In the condition that governs the route, or else the most sections."""
        own = [self.governing] if self.governing else self.designs
        names = Counter(name for each in own if (name := each.governing.get("condition")))
        return self.runs[max(reversed(list(self.runs)), key=names.__getitem__)]

    @cached_property
    def statuses(self) -> list[str | None]:
        """A section is called buried only if it is so in every condition."""
        every = zip(*([each.status for each in run.route] for run in self.runs.values()), strict=True)
        return [
            (design.left_out or NEEDS_PROTECTION) if not design.is_held else own[0] if all(own) else None
            for design, own in zip(self.designs, every, strict=True)
        ]

    @property
    def left_out(self) -> list[Stretch]:
        return left_out_stretches(self.built.route, self.statuses)

    @property
    def required_values(self) -> list[RequiredValue | None]:
        return list(map(RequiredValue.of, self.designs))

    @cached_property
    def _searched(self) -> list[SectionDesign]:
        return [each for each in self.designs if not each.left_out]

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
        values, owners = np.array([end.value for end, _ in unique]), np.array([id(own) for _, own in unique])
        serves = np.full(values.shape, True)
        for each in self._searched:
            serves &= each.holds_at(values) | (owners == id(each))
        return list(compress(unique, serves))

    @property
    def crossings(self) -> list[Crossing]:
        return [crossing for crossing, _ in self._common]

    @property
    def governing(self) -> RequiredValue | None:
        """The lowest value that would serve every section."""
        if self._common:
            return RequiredValue.of(self._common[0][1], self._common[0][0])
        serves_all = all(each.meets_throughout for each in self._searched)
        return next(filter(None, self.required_values), None) if serves_all else None

    @property
    def value(self) -> float | None:
        return self.governing.value if self.governing else None

    @property
    def interval(self) -> tuple[float, float] | None:
        return self.governing.interval if self.governing else None

    @property
    def count(self) -> int | None:
        """Of the restraints in all the zones."""
        counts = [zone.count for zone in self.zones if zone.count is not None]
        return sum(counts) if counts else None

    @property
    def counts(self) -> list[int | None]:
        """The restraints in each section. They sum to their zone's count."""
        counts: list[int | None] = [0 if each.is_held else None for each in self.designs]
        edges = section_edges([section.kp for section in self.built.route])
        for zone in self.zones:
            length, before = 0.0, 0
            for index in zone.sections:
                length += 1000 * (edges[index + 1] - edges[index])
                so_far = 0 if zone.count is None else unit_count([length], zone.value)
                counts[index], before = None if zone.count is None else so_far - before, so_far
        return counts

    def fields(self) -> dict[str, Any]:
        built, variation, spaced = self.built.fields(), self.variation, self.variation.path == SPACING
        for index, (section, count) in enumerate(zip(built["sections"], self.counts, strict=True)):
            units = {"count": count, "holds_bare": self.designs[index].holds_bare}
            section.update(self._section_fields(index), **(units if spaced else {}))
        shares = [{"condition": own[0], "check": own[1], "share": part} for own, part in self.shares.items()]
        own = {name: {**run.fields(), "warnings": run.warnings} for name, run in self.conditions.items()}
        return {
            "vary": variation.path,
            "unit": variation.unit,
            "between": (variation.low, variation.high),
            "step": variation.step,
            **(vars(self.governing) if self.governing else _NOTHING),
            "crossings": list(map(vars, self.crossings)),
            "zones": [self._zone_fields(zone) for zone in self.zones],
            **({"count": self.count} if spaced else {}),
            "whole_route": variation.whole_route,
            **({"target_shares": shares} if variation.whole_route else {}),
            **built,
            "left_out": self.left_out,
            **({"conditions": own} if own else {}),
        }

    def left_out_of(self, zone: Zone) -> list[Stretch]:
        """The stretches between a zone's ends for which its value does not count."""
        members, span = set(zone.sections), range(zone.sections[0], zone.sections[-1] + 1)
        statuses = [None if index in members else self.statuses[index] or "no restraints" for index in span]
        return left_out_stretches([self.built.route[index] for index in span], statuses)

    def verdicts(self) -> Iterable[str | None]:
        unmet = NEEDS_PROTECTION in self.statuses or any(each.falls_short for each in self._searched)
        own = (verdict for run in self.runs.values() for verdict in run.verdicts())
        return () if self.advice else [*own, *["fails"] * unmet]

    def sections(self) -> list[ReportSection]:
        return route_sections(self)

    def _section_fields(self, index: int) -> dict[str, Any]:
        design = self.designs[index]
        required, made = RequiredValue.of(design), self.code[index] if self.code else ()
        code = [
            {**({"condition": each.scenario.condition} if self.conditions else {}), **each.to_dict()}
            for each in made
        ]
        return {
            **(vars(required) if required else _NOTHING),
            "status": self.statuses[index],
            "crossings": list(map(vars, design.crossings)),
            "checked_at": None if design.left_out else self.values[index],
            **({} if required or design.left_out else {"critical": design.governing}),
            **({"code_checks": code} if code else {}),
        }

    def _zone_fields(self, zone: Zone) -> dict[str, Any]:
        amounts = {name: each for name in ("volume", "count") if (each := getattr(zone, name)) is not None}
        ends = {"from_kp": zone.from_kp, "to_kp": zone.to_kp}
        return {**ends, "value": zone.value, **amounts, "left_out": self.left_out_of(zone)}
