"""A command's result in each of a study's conditions."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Generic, TypeVar, cast

from ...reliability.confluence import YEAR
from ..display.blocks import Block, Cell, Plot, ReportSection, Table
from ..display.result import Result
from ..loading.conditions import probability_warnings, seasons_exposed
from ..metocean.seasons import Season
from ..study.scenario import Conditions, Route, Scenario
from ..study.study import Study
from ..study.validation import at

if TYPE_CHECKING:
    import pandas as pd

Own = TypeVar("Own", bound=Result)
VERDICTS = ("fails", "undecided", "meets")


def worst_verdict(verdicts: Iterable[str | None]) -> str | None:
    given = set(verdicts)
    return next((verdict for verdict in VERDICTS if verdict in given), None)


@dataclass(frozen=True)
class ByCondition(Result, Generic[Own]):
    """`conditions` has each one's result. Any other field is that of the `governing` condition.

    `overview` sets the conditions side by side.
    """

    conditions: Mapping[str, Own] = field(repr=False)
    governing: str
    overview: Sequence[Block] = field(default=(), repr=False)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or "conditions" not in vars(self):
            raise AttributeError(name)
        return getattr(self.conditions[self.governing], name)

    @property
    def verdict(self) -> str | None:
        """The worst of all, which the governing condition's need not be."""
        return worst_verdict(self.verdicts())

    def fields(self) -> dict[str, Any]:
        own = {name: {**each.fields(), "warnings": each.warnings} for name, each in self.conditions.items()}
        verdict = {"verdict": self.verdict} if self.verdict else {}
        top = self.conditions[self.governing].fields()
        return {**top, **verdict, "governing": self.governing, "conditions": own}

    def verdicts(self) -> Iterable[str | None]:
        return [verdict for each in self.conditions.values() for verdict in each.verdicts()]

    def sections(self) -> list[ReportSection]:
        own = (part for name, each in self.conditions.items() for part in in_condition(name, each.sections()))
        return [*([ReportSection("The conditions", self.overview)] if self.overview else []), *own]

    def to_frame(self) -> "pd.DataFrame":
        """Each condition's main table, one under another."""
        import pandas as pd

        frames = {name: each.to_frame() for name, each in self.conditions.items()}
        return pd.concat(frames, names=["condition"]).reset_index(level=0).reset_index(drop=True)


def each_result(result: Own) -> Mapping[str | None, Own]:
    """By condition, which is None in a study that has none."""
    return dict(result.conditions.items()) if isinstance(result, ByCondition) else {None: result}


def with_each(result: Own, change: Callable[[Own], Own]) -> Own:
    if not isinstance(result, ByCondition):
        return change(result)
    return replace(result, conditions={name: change(each) for name, each in result.conditions.items()})


def in_condition(name: str, sections: Iterable[ReportSection]) -> list[ReportSection]:
    """With the condition's name on each section, and on its tables' files."""

    def named(block: Block) -> Block:
        if isinstance(block, Plot):
            return replace(block, caption=f"In {name}. {block.caption}")
        return replace(block, name=f"{name}-{block.name}") if isinstance(block, Table) else block

    return [ReportSection(f"{each.title}: {name}", list(map(named, each.blocks))) for each in sections]


def within(route: Route | Scenario) -> AbstractContextManager[None]:
    """Names the route's condition in any error."""
    return at(f"in {route.study.condition.name}") if route.study.condition else nullcontext()


def in_each(
    conditions: Conditions,
    work: Callable[[Route], Own],
    severity: Callable[[Route, Own], Any],
    overview: Callable[[Conditions, Mapping[str, Own]], Sequence[Block]] | None = None,
    *,
    sampling: bool = True,
) -> Own:
    """`work` on each condition's route. The one of the highest `severity` governs.

    With conditions the result is a `ByCondition`, which has all the fields of the governing one's.
    """
    results = []
    for route in conditions.routes:
        with within(route):
            result = work(route)
        notes = probability_warnings(route.study) if sampling else ()
        results.append(replace(result, warnings=tuple(dict.fromkeys((*result.warnings, *notes)))))
    if not conditions.names:
        return results[0]
    own = dict(zip(conditions.names, results, strict=True))
    sizes = dict(zip(own, map(severity, conditions.routes, results), strict=True))
    blocks = overview(conditions, own) if overview else [conditions_table(conditions)]
    warnings = merged_warnings({name: each.warnings for name, each in own.items()})
    return cast(Own, ByCondition(own, max(sizes, key=sizes.__getitem__), blocks, warnings=warnings))


def merged_warnings(
    warnings: Mapping[str | None, Iterable[str]] | Mapping[str, Iterable[str]],
) -> tuple[str, ...]:
    """Each once, with the names of its conditions unless it holds in all of them."""
    names: dict[str, list[str]] = {}
    for name, texts in warnings.items():
        for text in dict.fromkeys(texts):
            names.setdefault(text, []).append(name or "")
    return tuple(
        text if len(own) == len(warnings) else f"in {' and '.join(own)}: {text}"
        for text, own in names.items()
    )


def span_of(study: Study) -> str:
    """The time for which a condition's pf holds, in words."""
    condition, count = study.condition, seasons_exposed(study)
    if condition and study.climate and study.climate.is_seasonal:
        return f"{f'{count} × ' * (count > 1)}{Season(*condition.season).label}"
    return "year" if count == 1 else f"{count} years"


def conditions_table(conditions: Conditions) -> Table:
    columns = ("condition", "exposure", "season", "pf is per", "load cases (waves, current)")
    return Table("conditions", "The conditions, in their order.", columns, list(_rows(conditions)))


def _rows(conditions: Conditions) -> Iterator[Sequence[Cell]]:
    for study in (route.study for route in conditions.routes):
        if condition := study.condition:
            exposure = "the design life" if condition.exposure is None else _duration(condition.exposure)
            cases = ", ".join(f"({waves:g}, {current:g})" for waves, current in condition.return_periods)
            yield condition.name, exposure, Season(*condition.season).label, span_of(study), cases


def _duration(seconds: float) -> str:
    units = ((2 * YEAR, YEAR, "year"), (YEAR / 12.01, YEAR / 12, "month"), (0.0, 86_400, "day"))
    count, unit = next((f"{seconds / size:.3g}", unit) for least, size, unit in units if seconds >= least)
    return f"{count} {unit}{'s' * (count != '1')}"
