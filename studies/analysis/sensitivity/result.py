"""The result of `sensitivity`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from ....reliability.sensitivity import Index, Ranking
from ....reliability.sensitivity.failure import FailureRanking
from ...display.blocks import Cell, Interval, Probability, Quantity, ReportSection, Table
from ...display.result import Result

# Each method's heading, the measures in its main table, and their meaning. The first orders the rows.
LAYOUTS = {
    "sobol": (
        "What drives the margin's variance",
        ("total", "first"),
        "Sobol' indices: the share of the margin's variance that an input explains with its interactions "
        "(total) and alone (first).",
    ),
    "morris": (
        "What moves the margin",
        ("mu_star", "mu", "sigma"),
        "Morris effects: the mean size (mu_star), mean (mu) and spread (sigma) of the change in the margin, "
        "per unit of an input's cumulative probability.",
    ),
    "pawn": (
        "What shifts the margin's distribution",
        ("median", "maximum"),
        "PAWN indices: how far the margin's distribution shifts, from 0 to 1, when an input is held in a "
        "tenth of its own. The median and the maximum are over the ten tenths.",
    ),
    "failure": (
        "What drives failure",
        ("first", "shift"),
        "The share of the failure event's variance that an input explains alone (first), and where the "
        "input lies on average at failure, in standard normal units (shift).",
    ),
}


@dataclass(frozen=True)
class SensitivityResult(Result):
    """`unread` has, for each check, the study's random inputs that its margin does not depend on."""

    kind = "sensitivity"
    method: str
    seed: int
    checks: Mapping[str, Ranking]
    unread: Mapping[str, Sequence[str]] = field(repr=False)
    margin_units: Mapping[str, str] = field(repr=False)
    input_units: Mapping[str, str] = field(repr=False)
    where: str = field(default="", repr=False)

    def fields(self) -> dict[str, Any]:
        checks = {name: ranking.to_dict() for name, ranking in self.checks.items()}
        for name, ranking in self.checks.items():
            zeros = {path: {"value": 0.0, "interval": [0.0, 0.0]} for path in self.unread[name]}
            for measure, indices in ranking.indices.items():
                if indices and measure != "second":
                    checks[name][measure] |= zeros
        return {"method": self.method, "seed": self.seed, "checks": checks}

    def sections(self) -> list[ReportSection]:
        heading, measures, meaning = LAYOUTS[self.method]
        main = self._table(self.method, f"{meaning} Intervals are 95%.", measures)
        further = [table for table in self._further_tables() if table.rows]
        return [ReportSection(heading + self.where, [main, *further])]

    def _further_tables(self) -> Iterator[Table]:
        caption = "The share of the margin's variance that two inputs explain only together."
        yield self._table("second-order", caption, ("second",))
        caption = (
            "The percent change in pf when an input's mean, or its standard deviation (spread), rises 1%."
        )
        yield self._table("elasticities", caption, ("mean", "spread"))
        rows = [
            (name, path, Quantity(ranking.point[path], self.input_units.get(path, "")))
            for name, ranking in self.checks.items()
            if isinstance(ranking, FailureRanking)
            for path in ranking.indices["first"]
        ]
        yield Table(
            "sensitivity-failure-point", "The most likely failure.", ("check", "input", "value"), rows
        )

    def _table(self, name: str, caption: str, measures: tuple[str, ...]) -> Table:
        rows = []
        for check, ranking in self.checks.items():
            unit = self.margin_units[check] if self.method == "morris" else ""
            for path in ranking.indices.get(measures[0], ()):
                cells = (_cells(ranking.indices[measure].get(path), unit) for measure in measures)
                rows.append([check, path, *(cell for pair in cells for cell in pair)])
        columns = [column for measure in measures for column in (measure, f"{measure} interval")]
        return Table(f"sensitivity-{name}", caption, ["check", "input", *columns], rows)


def _cells(index: Index | None, unit: str) -> tuple[Cell, Cell]:
    if index is None:
        return None, None
    # An index is sampled as a probability is, and is good to as few figures.
    return Quantity(index.value, unit) if unit else Probability(index.value), Interval(*index.interval, unit)
