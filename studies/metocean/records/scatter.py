"""A scatter diagram: how often each class of significant height meets each class of period."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from ....models.waves.largest import PEAK_PERIOD_RATIOS
from ....reliability.arrays import Array
from ...errors import InputError
from ...tables import Table, plain_name
from ...tables.cells import is_blank, is_value, points_may_be_thousands, quote, tidy
from ...units import convert
from .layout import Layout
from .meanings import name_meaning
from .values import LONGEST_PERIOD, refuse_remarked_unit, too_steep

_SIZE = r"(\d{1,3}(?:[.,]\d+)?)"
_CLASS = re.compile(
    rf"[\[(]?([<>≤≥]=?)? ?{_SIZE}(?: ?(?:-|to|;|, ) ?{_SIZE})?[\])]? ?(?:c?m|s|ft|\+)?\s*(?:\|.*)?"
)
_TOTALS = re.compile(r"(sum|total|all|acc|cum|mean|max|min)\w*")
_UNITS = {"m": "m", "cm": "cm", "ft": "ft", "feet": "ft", "foot": "ft"}
_NOT_PERIODS = (
    "The scatter diagram's other classes cannot be the periods of such heights, and were not used. If they "
    "are periods, check the heights' unit (--unit)."
)


class _Classes(NamedTuple):
    """`single` is whether each label is one number, and not a range."""

    labels: list[str]
    middles: Array
    uppers: Array
    single: bool


@dataclass(frozen=True, eq=False)
class Scatter:
    """`weights` has a row for each class of height, rising, and a column for each peak period.

    `totals` are the rows' shares as their labels give them, or else their sums.
    """

    name: str
    heights: Array
    upper_edges: Array
    periods: Array
    weights: Array
    totals: Array
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def read_scatter(table: Table, layout: Layout) -> Scatter | None:
    """None if the table is of another kind: its labels along the top and down the side must be classes."""
    if len(table) > 500 or table.times is not None:
        return None
    rows = [list(cells) for _, cells in table.rows()]
    for cells, label in zip(rows, table.columns[0].shown(), strict=True):
        cells[0] = label
    if not table.has_header:
        rows[0] = [column.shown()[0] for column in table.columns]
    lines = table.lines.tolist()
    if table.has_header:
        rows, lines = [[column.header for column in table.columns], *rows], [0, *lines]
    grid = np.array(rows, dtype=object)
    across = [
        n
        for n in range(1, grid.shape[1])
        if not _TOTALS.fullmatch(plain_name(grid[0, n])) and not _is_remarks(grid[:, n].tolist())
    ]
    down = [n for n in range(1, len(grid)) if not _TOTALS.fullmatch(plain_name(grid[n, 0]))]
    top, side = _classes(grid[0, across].tolist()), _classes(grid[down, 0].tolist())
    if top is None or side is None or (_CLASS.fullmatch(tidy(grid[0, 0])) and grid[0, 0].strip() != "0"):
        return None
    if points_may_be_thousands(grid[np.ix_(down, across)].ravel().tolist()):
        row, index = next((r, n) for r in down for n in across if "." in grid[r, n])
        raise table.columns[index].unclear_mark(row - table.has_header)
    weights = np.column_stack([_weights(table, n, grid[down, n], np.array(lines)[down]) for n in across])
    if layout.where or layout.from_date or layout.to_date:
        raise InputError(f"{table.source}: a scatter diagram has no rows to choose with --where or by date.")
    return _diagram(table, grid[0, 0], side, top, weights, layout)


def _diagram(
    table: Table, corner: str, side: _Classes, top: _Classes, weights: Array, layout: Layout
) -> Scatter:
    words = _words(corner)
    periods_named = [w for w in _words(corner, *table.remarks[::-1]) if _is_period(w)]
    kind = layout.period_kind or next((name_meaning(w).period_kind for w in periods_named), "peak")
    units = (_UNITS[w] for w in _words(corner, *side.labels, *top.labels) if w in _UNITS)
    unit = layout.unit or next(units, None)
    weights, down = _uncumulated(side, weights)
    turned_weights, across = _uncumulated(top, weights.T)
    weights = turned_weights.T
    if unit is None:
        refuse_remarked_unit(table)
    unit = unit or "m"

    def credible(heights: _Classes, periods: _Classes, cells: Array) -> bool:
        peak_periods = periods.middles * PEAK_PERIOD_RATIOS[kind]
        wrong = too_steep(convert(heights.middles, unit, "m")[:, None], peak_periods)
        return bool((cells * (wrong | (peak_periods > LONGEST_PERIOD))).sum() <= 0.25 * cells.sum())

    # Tp/Hs is written for either way round, so the seas themselves decide where they can.
    as_written, turned = credible(side, top, weights), credible(top, side, weights.T)
    periods_first = bool(words and _is_period(words[0]))
    turn = periods_first if as_written == turned else turned
    if turn:
        top, side, weights = side, top, weights.T
    if across if turn else down:
        side, weights = _with_remainder(side, weights)
    order = np.argsort(side.middles)
    notes = (
        f"A scatter diagram whose {'columns' if turn else 'rows'} were taken as {len(order)} classes of "
        f"significant height in {unit}, against {len(top.middles)} of {kind} period. Its cells sum to "
        f"{weights.sum():g}.",
        *(["Each class has one number, which was taken as its middle."] if side.single else []),
        *(["The cells are cumulative, so each class is the step from the last."] if down or across else []),
    )
    periods = top.middles * (PEAK_PERIOD_RATIOS[kind] if as_written or turned else np.nan)
    warnings = tuple(f"{table.source}: {note}" for note in table.notes)
    warnings += () if as_written or turned else (_NOT_PERIODS,)
    middles, uppers = (convert(edges[order], unit, "m") for edges in (side.middles, side.uppers))
    totals = _totals(side.labels, weights)[order]
    return Scatter(table.source, middles, uppers, periods, weights[order], totals, notes, warnings)


def _is_period(word: str) -> bool:
    named = name_meaning(word)
    return named.quantity == "period" and "wave" in named.ideas


def _uncumulated(classes: _Classes, weights: Array) -> tuple[Array, bool]:
    """Each row's own share, and whether the rows were running totals: all below a limit, or all above one."""
    order = np.argsort(classes.middles, kind="stable")
    signs = {tidy(label).lstrip("[(")[:1].replace("≥", ">") for label in classes.labels}
    order = order[::-1] if signs == {">"} else order
    steps = np.diff(weights[order], axis=0, prepend=0)
    # Counts can rise to the last class by chance in a small table, but not in a large one.
    labelled = signs in ({">"}, {"<"}, {"≤"})
    if (steps < 0).any() or not steps[1:].any() or not (labelled or len(order) > 5):
        return weights, False
    return steps[np.argsort(order)], True


def _with_remainder(heights: _Classes, weights: Array) -> tuple[_Classes, Array]:
    """Running shares that stop just short of the whole leave the rest above the last class."""
    total, top = weights.sum(), int(heights.middles.argmax())
    rest = next((whole - total for whole in (1, 100, 1000) if 0.99 < total / whole < 1 - 1e-9), 0.0)
    if not rest or tidy(heights.labels[top]).lstrip("[(").startswith((">", "≥")):
        return heights, weights
    width = 2 * (heights.uppers[top] - heights.middles[top])
    middles, uppers = (np.append(each, each[top] + width) for each in (heights.middles, heights.uppers))
    highest = max(np.flatnonzero(weights.any(axis=1)), key=heights.middles.__getitem__)
    row = rest * weights[highest] / weights[highest].sum()
    return _Classes([*heights.labels, ""], middles, uppers, heights.single), np.vstack([weights, row])


def _is_remarks(cells: list[str]) -> bool:
    return not (_CLASS.fullmatch(tidy(cells[0])) or any(map(is_value, cells)))


def _words(*texts: str) -> list[str]:
    return [word for text in texts for word in re.findall(r"[a-z][a-z\d]*", tidy(text).lower())]


def _totals(labels: list[str], weights: Array) -> Array:
    """Rounded cells lose the rarest seas, which a total in a label such as `12-13 | 0.01%` still holds."""
    sums = weights.sum(axis=1)
    shares = [match for label in labels if (match := re.search(rf"\| *{_SIZE} *%", tidy(label)))]
    stated = np.array([float(match[1].replace(",", ".")) for match in shares])
    return stated if len(stated) == len(sums) and np.allclose(stated, sums, atol=0.5) else np.asarray(sums)


def _classes(labels: list[str]) -> _Classes | None:
    bounds = [match for label in labels if (match := _CLASS.fullmatch(tidy(label)))]
    if len(bounds) < max(len(labels), 3):
        return None
    first, second = (np.array([float((m[n] or "nan").replace(",", ".")) for m in bounds]) for n in (2, 3))
    steps = np.diff(first)
    if not ((steps >= 0).all() or (steps <= 0).all()) or not steps.any():
        return None
    width = np.median(np.abs(steps[steps != 0]))
    below = np.array([(match[1] or " ")[0] in "<≤" for match in bounds])
    single = bool(np.isnan(second).all() and not below.any())
    uppers = (
        first + width / 2 if single else np.where(below, first, np.where(second > 0, second, first + width))
    )
    return _Classes(labels, np.where(second > 0, (first + second) / 2, uppers - width / 2), uppers, single)


def _weights(table: Table, index: int, cells: Array, lines: Array) -> Array:
    texts = np.array(
        ["0" if is_blank(str(cell)) else str(cell).replace("%", "") for cell in cells], dtype=object
    )
    column = replace(table.columns[index], cells=texts, lines=lines.astype(np.int64), unit=None)
    weights = column.numbers()
    if (weights < 0).any():
        row = int(weights.argmin())
        raise InputError(f"{column.where(row)}: {quote(texts[row])} is negative. Give a count or a share.")
    return weights
