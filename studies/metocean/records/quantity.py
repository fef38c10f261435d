"""Which column holds a record's values, and what they are checked as."""

from dataclasses import dataclass

import numpy as np

from ....reliability.arrays import Array
from ...errors import InputError
from ...tables import Column, Table
from ...tables.cells import quote
from .clock import Clock
from .columns import chosen, holding, list_columns, usual
from .layout import Layout, Role
from .meanings import QUALIFIED, meaning
from .values import bare_numbers

# Two measures of one sea, such as Hm0 and H1/3, differ by less than this.
_SAME_SEA = 0.85
_ROLES: dict[str, Role] = {"height": "height", "largest wave": "wave"}


@dataclass(frozen=True, eq=False)
class Quantity:
    """One column, or a current's components to the east and the north."""

    columns: tuple[Column, ...]
    role: Role | None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def candidates(table: Table, role: Role | None) -> list[Column]:
    """The columns whose names fit the role, the likeliest first. With none, waves come before a current."""
    heights = [column for column in holding(table, "height") if not meaning(column).is_partition]
    currents = [*holding(table, "speed"), *holding(table, "east"), *holding(table, "north")]
    named = [column for column in currents if "current" in meaning(column).ideas]
    if role == "current":
        return named or [column for column in currents if meaning(column).rank < QUALIFIED]
    if role == "wave":
        return heights or holding(table, "largest wave")
    return heights or (named if role is None and not holding(table, "height") else [])


def find_quantity(table: Table, layout: Layout, clock: Clock, role: Role | None) -> Quantity:
    if layout.column is not None:
        return _as_role(chosen(table, layout.column), role)
    fitting = candidates(table, role)
    if not fitting:
        return _as_role(_only_column(table, clock, role), role)
    if meaning(fitting[0]).quantity in ("east", "north"):
        return _components(table, fitting)
    fitting = [column for column in fitting if meaning(column).quantity == meaning(fitting[0]).quantity]
    column = _likeliest(table, fitting)
    others = ", ".join(quote(other.header) for other in fitting if other.header != column.header)
    notes = (f"{quote(column.header)} was preferred to {others}. Choose with --column.",) if others else ()
    return _as_role(column, role, notes)


def _as_role(column: Column, role: Role | None, notes: tuple[str, ...] = ()) -> Quantity:
    named, header = meaning(column), quote(column.header)
    own = _ROLES.get(named.quantity)
    if named.quantity == "speed" and "current" in named.ideas:
        own = "current"
    warnings = []
    if named.quantity == "height" and named.is_partition:
        warnings.append(f"{header} is the swell or the wind sea alone. The whole sea is higher.")
    if role == "height" and own == "wave":
        warnings.append(f"{header} holds the largest waves, and was taken as significant heights.")
    if role == "current" and named.quantity in ("east", "north"):
        warnings.append(f"{header} is one component of the current. Name no column, to use both.")
    # A study is told of a column of the wrong kind by its unit.
    return Quantity((column,), own if own == "height" or role is None else role, notes, tuple(warnings))


def _likeliest(table: Table, fitting: list[Column]) -> Column:
    if len(fitting) == 1:
        return fitting[0]
    numbers = {column: _plausible(column) for column in fitting}
    counts = {column: int(np.isfinite(values).sum()) for column, values in numbers.items()}
    plain = [column for column in fitting if meaning(column).rank < QUALIFIED and counts[column]]
    usable = plain or [column for column in fitting if counts[column]] or fitting
    usable = [column for column in usable if 2 * counts[column] >= max(map(counts.__getitem__, usable))]
    best, rank = usable[0], meaning(usable[0]).rank
    tied = [column for column in usable if meaning(column).rank == rank]
    # Under a row that groups them as total sea, wind sea and swell, the total is the one that is never lower.
    if len({column.header for column in tied}) == 1 and "swell" in " ".join(table.remarks).lower():
        highest = [c for c in tied if all(np.mean(numbers[c] < numbers[other]) < 0.01 for other in tied)]
        best, tied = (highest[0], []) if highest else (best, tied)
    rivals = [c for c in tied if not np.array_equal(numbers[c], numbers[best], equal_nan=True)]
    rivals += [c for c in usable if c not in tied and _is_far_above(c, best, numbers)]
    if rivals:
        names = " and ".join(quote(column.header) for column in [best, *rivals][:5])
        what = "current's speed" if meaning(best).quantity == "speed" else "wave height"
        raise InputError(f"{table.source}: {names} could each be the {what}. Choose with --column.")
    return best


def _plausible(column: Column) -> Array:
    numbers = bare_numbers(column)
    return np.where((numbers >= 0) & ~np.isin(numbers, (99, 99.9, 99.99)) & (numbers < 999), numbers, np.nan)


def _is_far_above(other: Column, best: Column, numbers: dict[Column, Array]) -> bool:
    """A short name may hide a partition, which a significant height beside it gives away."""
    both = np.isfinite(numbers[other] + numbers[best])
    alike = other.with_suffix_as_unit().unit == best.with_suffix_as_unit().unit
    lower = numbers[best][both].sum() < _SAME_SEA * numbers[other][both].sum()
    return bool(alike and lower and meaning(other).rank <= 2)


def _components(table: Table, fitting: list[Column]) -> Quantity:
    pair = []
    for quantity in ("east", "north"):
        own = [column for column in fitting if meaning(column).quantity == quantity]
        own = [column for column in own if meaning(column).rank == meaning(own[0]).rank]
        if len(own) != 1:
            names = ", ".join(quote(column.header) for column in fitting[:8])
            raise InputError(
                f"{table.source}: a current needs one component to the east and one to the north, and there "
                f"are {names}. Keep one pair, or give a column of speeds."
            )
        pair += own
    return Quantity(tuple(pair), "current")


def _only_column(table: Table, clock: Clock, role: Role | None) -> Column:
    """Where no name fits: one that says only "value", or the one column of numbers in a list of events."""
    columns = holding(table, "value") or usual(table, "height")
    if not columns and role is None:
        columns = holding(table, "water level")
    if not columns and (clock.years_only or not table.has_header or clock.is_sparse):
        columns = [c for c in table.columns if c not in clock.columns and np.isfinite(bare_numbers(c)).any()]
    if len(columns) == 1:
        return columns[0]
    raise no_column(table, role)


def no_column(table: Table, role: Role | None) -> InputError:
    advice = "Choose any column by its name or number with --column."
    if role == "current":
        return InputError(
            f"{table.source}: no current was found among {list_columns(table)}. The usual names are speed, "
            f"or u and v. {advice}"
        )
    if others := holding(table, "height", "largest wave"):
        return InputError(
            f"{table.source}: no column is the significant height of the whole sea. "
            f"{', '.join(quote(c.header) for c in others[:5])} can only be the swell, the wind sea or the "
            f"largest wave. {advice}"
        )
    return InputError(
        f"{table.source}: no wave height column was found among {list_columns(table)}. The usual names are "
        f"Hs, Hm0, WVHT and swh. {advice}"
    )
