"""The result of `diff`."""

import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from ...display.blocks import Block, Cell, Interval, Plot, Probability, Quantity, ReportSection, Table, Text
from ...display.cells import number
from ...display.result import Result, plain
from ...display.units import Units
from .changes import Change
from .effects import Effect
from .verdicts import Outcome, Subject

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MOST_BARS = 20


@dataclass(frozen=True)
class DiffResult(Result):
    """`changes` are dicts with the JSON's fields. Their ratios are of the pf named by `subject`."""

    kind = "diff"
    names: tuple[str, str]
    differences: Sequence[Change] = field(repr=False)
    effects: Sequence[Effect] = field(repr=False)
    subject: Subject | None
    before: Mapping[Subject, Outcome] = field(repr=False)
    after: Mapping[Subject, Outcome] = field(repr=False)
    html: str = field(default="", repr=False)

    @property
    def changes(self) -> list[dict[str, Any]]:
        """Of changes that stand only together, the first has their ratio and the others have none."""
        rows = [
            {"path": each.path, "old": each.old, "new": each.new, "unit": each.unit}
            | dict.fromkeys(("pf_ratio", "interval"))
            | {"details": [dict(zip(("path", "old", "new"), own, strict=True)) for own in each.details]}
            for each in self.differences
        ]
        for effect in self.effects:
            rows[effect.together[0]] |= {"pf_ratio": effect.ratio, "interval": effect.interval}
            for index in effect.together if len(effect.together) > 1 else ():
                rows[index]["together_with"] = [
                    rows[other]["path"] for other in effect.together if other != index
                ]
        return rows

    @property
    def pf_ratio(self) -> float | None:
        old, new = (each[self.subject].value if self.subject else None for each in (self.before, self.after))
        return new / old if old and new is not None else None

    @property
    def subjects(self) -> list[Subject]:
        return list(dict.fromkeys((*self.after, *self.before)))

    def fields(self) -> dict[str, Any]:
        results = [
            {**each._asdict(), "old": _fields(self.before.get(each)), "new": _fields(self.after.get(each))}
            | {"verdict_changed": self._has_turned(each)}
            for each in self.subjects
        ]
        subject = self.subject._asdict() if self.subject else None
        return {"changes": self.changes, "pf_ratio": self.pf_ratio, "pf_of": subject, "results": results}

    def verdicts(self) -> Iterable[str | None]:
        return [each.verdict for each in self.after.values()]

    def files(self) -> dict[str, str]:
        return {**super().files(), "diff.html": self.html}

    @property
    def summary(self) -> str:
        count, turned = len(self.differences), [each for each in self.subjects if self._has_turned(each)]
        text = f"{count} change{'s' * (count > 1)}." if count else "Nothing changed."
        if count and self.subject and self.pf_ratio:
            text += f" Now {self.subject.label} is {number(self.pf_ratio, 3)} times what it was."
        if turned:
            return f"{text} The verdict changed for {'; '.join(each.label for each in turned)}."
        return f"{text} No verdict changed."

    def sections(self) -> list[ReportSection]:
        blocks: list[Block] = [Text(self.summary), *self._change_tables(), *self._result_tables()]
        if drawn := [each for each in self.effects if each.ratio and each.ratio != 1]:
            caption = "The factor by which each change moved pf. Together they multiply to the whole."
            blocks.append(Plot(caption, self._draw, 0.8 + 0.25 * min(len(drawn), MOST_BARS)))
        return [ReportSection(f"What changed from {self.names[0]} to {self.names[1]}", blocks)]

    def _has_turned(self, subject: Subject) -> bool:
        old, new = (own.verdict if (own := each.get(subject)) else None for each in (self.before, self.after))
        return old != new

    def _change_tables(self) -> Iterator[Table]:
        rows: list[Sequence[Cell]] = [
            (
                each["path"],
                _cell(each["old"], each["unit"]),
                _cell(each["new"], each["unit"]),
                None if each["pf_ratio"] is None else Probability(each["pf_ratio"]),
                Interval(*each["interval"]) if each["interval"] else None,
                ", ".join(each.get("together_with", ())) or None,
            )
            for each in self.changes
        ]
        columns = ["changed", "old", "new", "pf ratio", "95% interval", "together with"]
        width = len(columns) - (not any(row[-1] for row in rows))
        caption = f"Each change, and its factor on {self.subject.label}." if self.subject else "Each change."
        if rows:
            yield Table("diff", caption, columns[:width], [row[:width] for row in rows])
        if details := [
            (place, _cell(old), _cell(new)) for each in self.differences for place, old, new in each.details
        ]:
            yield Table("diff-route", "Within the route's file, in SI.", ("changed", "old", "new"), details)

    def _result_tables(self) -> Iterator[Table]:
        if rows := [
            (each.label, *_cells(self.before.get(each)), *_cells(self.after.get(each)))
            for each in self.subjects
        ]:
            yield Table("diff-results", "", ("result", "old", "old verdict", "new", "new verdict"), rows)

    def _draw(self, figure: "Figure", _: Units) -> None:
        import numpy as np

        ratios = {each.together: each.ratio for each in self.effects if each.ratio and each.ratio != 1}
        largest = sorted(ratios, key=lambda key: -abs(np.log(ratios[key])))[:MOST_BARS]
        sizes, axes = np.array([ratios[key] for key in largest]), figure.subplots()
        axes.barh(range(sizes.size), sizes - 1, left=1, color=["C3" if each > 1 else "C2" for each in sizes])
        labels = [" + ".join(self.differences[index].path for index in key)[:45] for key in largest]
        axes.set_yticks(range(sizes.size), labels)
        axes.axvline(1, color="black", linewidth=0.8)
        axes.set(xscale="log", xlabel="new pf / old pf", ylim=(sizes.size - 0.5, -0.5))
        axes.set_xlim(min(sizes.min(), 1) / 1.3, max(sizes.max(), 1) * 1.3)


def _fields(outcome: Outcome | None) -> dict[str, Any] | None:
    return asdict(outcome) if outcome else None


def _cells(outcome: Outcome | None) -> tuple[Cell, Cell]:
    if outcome is None:
        return None, None
    return None if outcome.value is None else Probability(outcome.value), outcome.verdict


def _cell(value: Any, unit: str = "") -> Cell:
    if isinstance(value, str | bool | None):
        return value
    if isinstance(value, int | float):
        return Quantity(value, unit)
    return json.dumps(plain(value), ensure_ascii=False, default=str).replace('"', "")
