"""The result of `run` on a route."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from itertools import groupby
from typing import TYPE_CHECKING, Any

from ...display.blocks import Block, Cell, Interval, Probability, Quantity, ReportSection, Table, Text
from ...display.spreadsheet import flat_columns
from ..conditions import worst_verdict
from ..limit_states import NEEDS_PROTECTION, SYSTEM, shown
from .limiting_depth import BOTH, LOAD_CASES, MEDIANS, TARGET, Limit
from .places import Stretch, left_out_stretches, left_out_tables, place_columns, place_fields
from .results import CheckResult
from .run_result import RunResult
from .tables import pf_cells, probability_tables

if TYPE_CHECKING:
    import pandas as pd

# A governing section has at least this share of the worst one's pf.
GOVERNING_SHARE, MOST_GOVERNING = 0.1, 10
_LIMIT_NAMES = {
    MEDIANS: "every input at its median",
    LOAD_CASES: "the code's load cases",
    BOTH: "the code's load cases, and medians in the other checks",
    TARGET: "pf at the target",
}


def limit_table(depths: Mapping[str, Mapping[str, Limit]]) -> Table:
    rows = [
        (
            shown(name),
            _LIMIT_NAMES[limit.basis],
            None if limit.depth is None else Quantity(limit.depth, "m"),
            Interval(*limit.interval, "m") if limit.interval else None,
            limit.status,
        )
        for name, limits in depths.items()
        for limit in limits.values()
    ]
    caption = "The limiting depth: seaward of it, every section holds with no protection."
    return Table("limiting-depth", caption, ("check", "with", "depth", "95% interval", "where"), rows)


@dataclass(frozen=True)
class SectionResult:
    """`kp` is in kilometres, and `inputs` are what the route gives this section, in SI."""

    kp: float
    name: str
    inputs: Mapping[str, Any]
    results: Mapping[str, CheckResult]
    status: str | None = None
    position: Mapping[str, float] = field(default_factory=dict)

    @property
    def depth(self) -> float:
        return float(self.inputs["site.depth"])

    @property
    def is_assessed(self) -> bool:
        """Whether it can be designed: some check applies, and none is left out for breaking waves."""
        statuses = [result.status for result in self.results.values()]
        return NEEDS_PROTECTION not in statuses and not all(statuses)

    def to_dict(self) -> dict[str, Any]:
        checks = {name: result.to_dict() for name, result in self.results.items()}
        system = {"system": checks.pop(SYSTEM)} if SYSTEM in checks else {}
        return {
            **place_fields(self),
            "status": self.status,
            "inputs": self.inputs,
            "checks": checks,
            **system,
        }


@dataclass(frozen=True, kw_only=True)
class RouteResult(RunResult):
    """`checks` and `system` are for the whole route, and `route` has each section's own."""

    route: Sequence[SectionResult] = field(repr=False)
    limits: Mapping[str, Mapping[str, Limit]] = field(default_factory=dict)
    shared: Sequence[str]
    correlation_lengths: Mapping[str, float]
    own_targets: bool

    @property
    def names(self) -> list[str]:
        return list(self.route[0].results)

    @property
    def left_out(self) -> list[Stretch]:
        return left_out_stretches(self.route, [section.status for section in self.route])

    def governing(self, name: str) -> list[SectionResult]:
        assessed = (section for section in self.route if not section.results[name].status)
        ranked = sorted(assessed, key=lambda section: -section.results[name].pf)[:MOST_GOVERNING]
        least = GOVERNING_SHARE * max((section.results[name].pf for section in ranked), default=0.0)
        return [section for section in ranked if section.results[name].pf >= least > 0]

    def stretches(self, name: str) -> list[tuple[float, float]]:
        """The first and last KP of each run of sections whose pf is above a target."""
        runs = groupby(self.route, key=lambda section: section.results[name].over_target > 1)
        failing = [list(run) for fails, run in runs if fails]
        return [(run[0].kp, run[-1].kp) for run in failing]

    def bounds(self, name: str) -> tuple[float, float] | None:
        if all(section.results[name].status for section in self.route):
            return None
        own = [section.results[name].pf for section in self.route]
        return max(own), min(sum(own), 1.0)

    def verdicts(self) -> Iterable[str | None]:
        """A section that has a target of its own can miss it while the whole route meets the study's."""
        own = (
            each
            for section in self.route
            for result in section.results.values()
            for each in result.verdicts()
        )
        return [*super().verdicts(), *own] if self.own_targets else super().verdicts()

    def fields(self) -> dict[str, Any]:
        fields = super().fields()
        for name in self.names:
            limits = {kind: asdict(limit) for kind, limit in self.limits.get(name, {}).items()}
            (fields["system"] if name == SYSTEM else fields["checks"][name]).update(
                bounds=self.bounds(name),
                governing=[section.kp for section in self.governing(name)],
                above_target=self.stretches(name),
                **({"limiting_depth": limits} if limits else {}),
            )
        sharing = {"shared": self.shared, "correlation_lengths": self.correlation_lengths}
        return {
            **fields,
            **sharing,
            "left_out": self.left_out,
            "sections": [section.to_dict() for section in self.route],
        }

    def to_frame(self) -> "pd.DataFrame":
        """One row for each section."""
        import pandas as pd

        frame = pd.DataFrame(dict(flat_columns(self.section_table())))
        axes = {axis for section in self.route for axis in section.position}
        return frame.assign(**{axis: [each.position.get(axis) for each in self.route] for axis in axes})

    def sections(self) -> list[ReportSection]:
        return [
            ReportSection("Failure probability of the whole route", self.whole_route("run")),
            ReportSection("Along the route", [*self._limit_tables(), *self._governing_tables()]),
            ReportSection("Every section", [self.section_table()]),
            *self._evidence_sections(),
            *self._code_sections(),
        ]

    def whole_route(self, table_name: str) -> list[Block]:
        bounds: list[Sequence[Cell]] = [
            (shown(name), *map(Probability, ends)) for name in self.names if (ends := self.bounds(name))
        ]
        count = sum(not all(each.status for each in section.results.values()) for section in self.route)
        scope = f"any of {count:,} sections failing" if count else "every section is left out"
        if 0 < count < len(self.route):
            scope += f", with {len(self.route) - count:,} more left out"
        tables = list(probability_tables(table_name, f"{self.title}: {scope}", self.rows))
        if not bounds:
            return [*tables]
        return [
            *tables,
            Text(self.sharing),
            Table(
                f"{table_name}-bounds",
                "The whole route's pf lies between these.",
                ("check", "worst section", "sum"),
                bounds,
            ),
        ]

    @property
    def sharing(self) -> str:
        varying = ", ".join(f"{path} ({length:g} m)" for path, length in self.correlation_lengths.items())
        parts = [
            f"Fully correlated along the route: {', '.join(self.shared)}." if self.shared else "",
            f"These vary along it, with the correlation length shown: {varying}."
            if varying
            else "No input varies along it by chance.",
            "This choice can move the whole route's pf more than tenfold; route.correlation_lengths sets it.",
        ]
        return " ".join(filter(None, parts))

    def section_table(self) -> Table:
        columns, rows = place_columns(self.route, [section.status for section in self.route])
        for name, first in self.route[0].results.items():
            own = [section.results[name] for section in self.route]
            prefix = f"{shown(name)} " if len(self.names) > 1 else ""
            judged = any(any(result.verdicts()) for result in own if not result.status)
            columns += [f"{prefix}pf", f"{prefix}95% interval"]
            columns += [f"{prefix}lifetime pf"] * bool(first.lifetime) + [f"{prefix}verdict"] * judged
            for row, result in zip(rows, own, strict=True):
                row += pf_cells(result)
                row += pf_cells(result.lifetime)[:1] if result.lifetime else []
                row += [worst_verdict(result.verdicts())] * judged
        return Table("sections", "Each section on its own.", columns, rows)

    def _limit_tables(self) -> Iterator[Table]:
        yield from left_out_tables(self.left_out)
        yield limit_table(self.limits)
        if stretches := [
            (shown(name), Quantity(first, "km"), Quantity(last, "km"))
            for name in self.names
            for first, last in self.stretches(name)
        ]:
            yield Table(
                "above-target",
                "Sections whose own pf is above the target.",
                ("check", "from KP", "to KP"),
                stretches,
            )

    def _governing_tables(self) -> Iterator[Table]:
        if rows := [
            (
                shown(name),
                Quantity(section.kp, "km"),
                Quantity(section.depth, "m"),
                Probability(section.results[name].pf),
            )
            for name in self.names
            for section in self.governing(name)
        ]:
            yield Table(
                "governing", "The governing sections, worst first.", ("check", "KP", "depth", "pf"), rows
            )
