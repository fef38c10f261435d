"""A period given by return values, which belongs to the wave height of the same return period."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ...models.base import Values
from ..errors import InputError
from ..study.document import written_at
from ..study.formula import parse
from ..study.inputs import Correlation, Derived, Fixed, Input
from ..study.keys import Document
from ..study.levels import DEPTH, ReturnLevel, load_sources, return_levels
from ..study.study import Study, reachable

# Each period, and the heights that it may go with, the nearest first.
HEIGHTS = {
    "waves.peak_period": ("waves.significant_height", "waves.height"),
    "waves.period": ("waves.height", "waves.significant_height"),
}
_NOT_PERIODS = (*HEIGHTS["waves.period"], "current.speed", DEPTH)


def height_for(document: Document, path: str) -> str | None:
    """The height that a table at `path` goes with, if it gives a period or is a variable of its formula."""
    for period, heights in HEIGHTS.items():
        if path in _named_by(document, [period]) - _named_by(document, _NOT_PERIODS):
            return next((height for height in heights if written_at(document, height) is not None), None)
    return None


def _named_by(document: Document, paths: Iterable[str]) -> set[str]:
    """`paths` and all that their formulas name. A fault in a formula is reported where that is read."""

    def names(path: str) -> tuple[str, ...]:
        try:
            return parse(written_at(document, path)["expression"]).names
        except (InputError, KeyError, TypeError, AttributeError):
            return ()

    return reachable(paths, names)


def period_table(table: Sequence[tuple[float, float]]) -> Fixed:
    """The period of the rarest row, until `with_associated_periods` ties it to the height."""
    rows = dict(sorted(table))
    if len(rows) < len(table) or min(rows) < 0.05:
        raise InputError("return_values: each return period must be 0.05 years or more, and be given once.")
    if not all(0 < period < math.inf for period in rows.values()):
        raise InputError("return_values: each period must be above 0.")
    return Fixed(rows[max(rows)], description=f"the {max(rows):g}-year value", return_values=rows)


@dataclass(frozen=True)
class AssociatedPeriod:
    """T = a H^b from each row to the next, and beyond them with the whole table's b, held within 0 to 1.

    The rows' heights are found at each call, since a route may change a number in the height's formula.
    """

    study: Study
    height: str
    rows: Sequence[ReturnLevel]
    periods: Sequence[float]

    def __call__(self, values: Mapping[str, Values]) -> Values:
        others = {path: value for path, value in values.items() if path != self.height}
        heights = (self.study.value_of(self.height, {**others, **row.values}) for row in self.rows)
        x, *knots = (np.log(np.maximum(height, 1e-3)) for height in (values[self.height], *heights))
        logs = np.log(self.periods)
        exponent = np.clip((logs[-1] - logs[0]) / np.maximum(knots[-1] - knots[0], 1e-9), 0.0, 1.0)
        total = logs[0] + exponent * (np.minimum(x - knots[0], 0.0) + np.maximum(x - knots[-1], 0.0))
        for (low, high), rise in zip(pairwise(knots), np.diff(logs), strict=True):
            # Rows that share one height, as at a breaking limit, give it the rarest one's period.
            total = total + rise * np.clip(1 + (x - high) / np.maximum(high - low, 1e-9), 0.0, 1.0)
        return np.asarray(np.exp(total))


def with_associated_periods(study: Study) -> Study:
    inputs, warnings = dict(study.inputs), []
    for path, height in _tables(study.inputs, study.document):
        # A route may still have to supply a number of the height's formula.
        if not study.upstream([height]) <= study.inputs.keys():
            continue
        if load_sources(study, height).yearly:
            inputs[path] = _associated(study, study.inputs[path], height)
        else:
            warnings.append(
                f"{path}: its return values go with those of {height}, which is not yearly and has none. "
                f"It is held at {inputs[path].description}: give the period of that height instead."
            )
    return replace(study, inputs=inputs, warnings=(*study.warnings, *warnings))


def _tables(inputs: Mapping[str, Input], document: Document) -> Iterator[tuple[str, str]]:
    for path, item in inputs.items():
        if isinstance(item, Fixed) and item.return_values and (height := height_for(document, path)):
            yield path, height


def _associated(study: Study, item: Input, height: str) -> Derived:
    table = item.return_values
    # A table with a 1-year value counts storms. From 10 years the load cases' chance of 1/T is as good.
    chances = {
        years: -math.expm1(-1 / years) if min(table) < 2 and years < 10 else 1 / years for years in table
    }
    rows = list(return_levels(study, height, load_sources(study, height), chances).values())
    behind = study.upstream([height], stop=[DEPTH, *rows[0].values]) - rows[0].values.keys()
    numbers = [
        path for path in sorted(behind) if path == DEPTH or not isinstance(study.inputs[path], Derived)
    ]
    return Derived(
        (height, *numbers),
        AssociatedPeriod(study, height, rows, list(table.values())),
        unit=item.unit,
        description=f"that of {height} at the same return period, through {len(table)} return values",
        source=item.source,
    )


def through_heights(study: Study, entries: Sequence[Correlation]) -> tuple[list[Correlation], list[str]]:
    """The correlations with each such period replaced by its height, and a warning for each one changed."""
    heights = dict(_tables(study.inputs, study.document))
    names = {f"{path}.fitted": path for path in heights}
    entries = [e.model_copy(update={"between": [names.get(p, p) for p in e.between]}) for e in entries]
    kept = [entry for entry in entries if not heights.keys() & set(entry.between)]
    warnings = []
    for entry in entries:
        if not (periods := [path for path in entry.between if path in heights]):
            continue
        sources = load_sources(study, heights[periods[0]]).names
        own = sources[0].removesuffix(".fitted") if len(sources) == 1 else heights[periods[0]]
        pair = [own if path in (*heights, heights[periods[0]]) else path for path in entry.between]
        moved = (
            len(sources) == 1 and pair[0] != pair[1] and all(set(pair) != set(each.between) for each in kept)
        )
        kept += [entry.model_copy(update={"between": pair})] * moved
        warnings.append(
            f"correlations: {periods[0]} follows the height of the same return period, so that between "
            f"{' and '.join(entry.between)} is {f'given to {own}' if moved else 'left out'}."
        )
    return kept, warnings
