"""Keeping the rows of one place, one variable and one span of time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ....reliability.extremes.series import Times
from ...errors import InputError
from ...tables import Column, Table
from ...tables.cells import is_blank, quote, split_number
from ...tables.header import split_header
from ...tables.table import Rows, distinct
from .clock import Clock, find_clock
from .columns import chosen, holding, where_flag
from .joining import with_columns_of
from .layout import Layout, Role
from .meanings import meaning, name_meaning
from .quantity import candidates

_MOST_PLACES = 1000


class NothingSelected(InputError):
    """One file of several may have no row that is wanted."""


@dataclass(frozen=True)
class Stay:
    """The span of the rows that one station gave."""

    column: str
    station: str
    first: np.datetime64
    last: np.datetime64


def holds_any(column: Column, wanted: Sequence[str]) -> Rows:
    """Letter case is ignored, 1.0 is 1, and a flag may be given by its declared meaning."""
    codes, texts = distinct(column.cells)
    keys = set(map(_key, wanted))
    spellings = ({text, column.flags.get(text, text)} for text in texts)
    return np.array([any(_key(each) in keys for each in own) for own in spellings], dtype=bool)[codes]


def _key(text: str) -> str | float:
    number = split_number(text)
    value = number.value(".") if number and not number.unit else None
    return value if value is not None else "" if is_blank(text) else text.strip().casefold()


def labels(column: Column) -> list[str]:
    return list(dict.fromkeys(text.strip() for text in distinct(column.cells)[1] if not is_blank(text)))


def listed(texts: Sequence[str]) -> str:
    return ", ".join(map(quote, texts[:12])) + (f" and {len(texts) - 12:,} more" if len(texts) > 12 else "")


def selected_rows(table: Table, layout: Layout) -> Rows:
    rows = np.ones(len(table), dtype=bool)
    for name, wanted in layout.conditions:
        column = chosen(table, name)
        rows &= (own := holds_any(column, wanted))
        if not own.any():
            raise NothingSelected(
                f"{table.source}: no row has {listed(wanted)} in {quote(column.header)}, which holds "
                f"{listed(labels(column)) or 'nothing'}. Correct --where."
            )
    if not rows.any():
        raise NothingSelected(f"{table.source}: no row meets all of the conditions of --where.")
    return rows


def outside_dates(table: Table, clock: Clock, layout: Layout) -> Rows:
    start, end = layout.dates
    outside = np.zeros(len(table), dtype=bool)
    if (start is not None or end is not None) and np.isnat(clock.times).all():
        raise InputError(
            f"{table.source}: the rows have no dates, so --from-date and --to-date cannot apply."
        )
    if start is not None:
        outside |= clock.times < start
    if end is not None:
        outside |= clock.times >= end
    return outside


def one_variable(table: Table, layout: Layout, role: Role | None) -> Table:
    """A long table names each row's variable beside its value. Each variable becomes a column."""
    values = holding(table, "value")
    names = [column for column in holding(table, "variable") if labels(column)]
    if (
        len(values) != 1
        or not names
        or (layout.column is not None and chosen(table, layout.column) not in values)
    ):
        return table
    asked = [column for name, _ in layout.conditions if (column := chosen(table, name)) in names]
    name = min(asked or names, key=lambda c: (-len(labels(c)), not name_meaning(labels(c)[0]).quantity))
    variables = labels(name)[:_MOST_PLACES]
    parts = [_as_variable(table.take(holds_any(name, [each])), values[0], each) for each in variables[:50]]
    if len(parts) == 1:
        return parts[0]
    place = table.columns.index(values[0])
    named = [_renamed(part.columns[place]) for part in parts]
    fitting = candidates(replace(table, columns=tuple(named)), role)
    main = parts[named.index(fitting[0])] if fitting else None
    if not asked or main is None:
        example = where_flag(name.name, (main or parts[0]).columns[place].descriptions[0])
        raise InputError(
            f"{table.source}: the column {quote(name.header)} holds {len(variables)} variables: "
            f"{listed(variables)}. Choose one with {example}, and add its period and direction after commas."
        )
    timed = [
        replace(part, columns=(_renamed(part.columns[place]),), times=find_clock(part, layout).times)
        for part in parts
        if part is not main
    ]
    return with_columns_of(main, find_clock(main, layout).times, timed)


def _as_variable(table: Table, values: Column, variable: str) -> Table:
    units = [unit for column in holding(table, "unit")[:1] for unit in labels(column)]
    if len(units) > 1:
        raise InputError(
            f"{table.source}: {quote(variable)} is in {listed(units)}. Keep one unit with --where."
        )
    unit = values.unit or next(iter(units), None) or split_header(variable)[1]
    columns = (
        replace(column, unit=unit, descriptions=(variable,)) if column.header == values.header else column
        for column in table.columns
    )
    return replace(table, columns=tuple(columns))


def _renamed(column: Column) -> Column:
    return replace(column, header=column.descriptions[0], name=split_header(column.descriptions[0])[0])


def stays(table: Table, times: Times, kept: Rows, layout: Layout) -> Iterator[Stay]:
    """Stations that the user chose together are one."""
    asked = [chosen(table, name) for name, _ in layout.conditions]
    columns = holding(table, "station")
    if not kept.any() or np.isnat(times[kept]).any() or any(column in asked for column in columns):
        return
    for column in columns:
        codes, texts = distinct(column.cells[kept])
        own = times[kept]
        for code, text in enumerate(texts[:_MOST_PLACES]):
            if not is_blank(text) and 2 * len(texts) <= len(codes):
                span = own[codes == code]
                yield Stay(column.name, text.strip(), span.min(), span.max())


def station_warnings(name: str, all_stays: Sequence[Stay]) -> Iterator[str]:
    """Stations that report over the same time are refused. One that follows another may be its successor."""
    for column in dict.fromkeys(stay.column for stay in all_stays):
        own = sorted((stay for stay in all_stays if stay.column == column), key=lambda stay: stay.first)
        stations = list(dict.fromkeys(stay.station for stay in own))
        if len(stations) < 2:
            continue
        fact = f"the column {quote(column)} holds {len(stations):,} stations: {listed(stations)}"
        advice = f"Choose one with {where_flag(column, stations[0])}."
        if any(a.station != b.station and b.first <= a.last for a, b in pairwise(own)):
            raise InputError(f"{name}: {fact}. {advice}")
        yield f"One record was made of stations that follow one another, for {fact}. {advice}"
        return


def refuse_several_places(table: Table, clock: Clock, kept: Rows, layout: Layout) -> None:
    """Rows that share their times may be of several depths or points, which some column then tells apart."""
    times = clock.times[kept]
    if clock.years_only or (times[1:] > times[:-1]).all() or len(np.unique(times)) > 0.75 * len(times):
        return
    asked = [chosen(table, name) for name, _ in layout.conditions]
    stamps = np.unique(times, return_inverse=True)[1]
    kinds = ("level", "latitude", "longitude", "variable")
    for column in sorted(table.columns, key=lambda column: meaning(column).quantity not in kinds):
        if column in (*clock.columns, *asked) or meaning(column).quantity not in ("", *kinds):
            continue
        codes, texts = distinct(column.cells[kept])
        named = meaning(column).quantity or not any(map(split_number, texts[:5]))
        if (
            named
            and len(texts) <= _MOST_PLACES
            and len(np.unique(stamps * len(texts) + codes)) > 1.3 * (stamps.max() + 1)
        ):
            raise InputError(
                f"{table.source}: each time has several rows, which differ in {quote(column.header)}: "
                f"{listed([text.strip() for text in texts])}. Choose one with "
                f"{where_flag(column.name, texts[0].strip())}."
            )
