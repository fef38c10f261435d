"""The period and the direction that go with each of a record's values."""

from dataclasses import dataclass

import numpy as np

from ....models.waves.largest import PEAK_PERIOD_RATIOS
from ....reliability.arrays import Array
from ...errors import InputError
from ...tables import Column, Table
from ...tables.cells import quote
from ...tables.table import distinct
from .columns import chosen, holding, with_unit_apart
from .flags import rejected
from .layout import Layout
from .meanings import QUALIFIED, meaning
from .quantity import Quantity
from .values import LONGEST_PERIOD, bare_numbers

_KINDS = tuple(PEAK_PERIOD_RATIOS)
_POINTS = "N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW"
_COMPASS = {point: 22.5 * index for index, point in enumerate(_POINTS.split())}
_CARTESIAN = (
    "The directions were taken as compass bearings. SWAN writes those only with SET NAUTICAL, and otherwise "
    "counts counter-clockwise from east."
)


@dataclass(frozen=True, eq=False)
class Companion:
    """`numbers` are NaN where unknown."""

    numbers: Array
    columns: tuple[Column, ...] = ()
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def period_columns(table: Table, values: Column) -> list[Column]:
    """Of the whole sea, the peak period first."""

    def order(column: Column) -> tuple[bool, int, bool, int, int]:
        named = meaning(column)
        kind = _KINDS.index(named.period_kind) if named.sure or named.period_kind != "peak" else len(_KINDS)
        return named.rank >= QUALIFIED, kind, not named.sure, named.rank, _after(table, values, column)

    return sorted((c for c in holding(table, "period") if not meaning(c).is_partition), key=order)


def direction_columns(table: Table, values: Column, *, of_current: bool) -> list[Column]:
    def fits(column: Column) -> bool:
        named, place = meaning(column), table.columns.index(column)
        if of_current:
            return not named.ideas & {"wave", "peak", "period", "partition", "wind"} and (
                "current" in named.ideas or named.rank < QUALIFIED
            )
        # A bare "direction" after a speed is that speed's.
        before = table.columns[max(place - 1, 0)]
        after_speed = before is not values and "speed" in meaning(before).ideas
        bare = not named.ideas & {"wave", "peak", "period"}
        unclear = bare and (after_speed or named.rank >= QUALIFIED)
        return not (named.is_partition or "current" in named.ideas or unclear)

    def order(column: Column) -> tuple[bool, int, int]:
        named = meaning(column)
        return of_current and "current" not in named.ideas, named.rank, _after(table, values, column)

    return sorted(filter(fits, holding(table, "direction")), key=order)


def _after(table: Table, values: Column, column: Column) -> int:
    """Of columns with one name, the first after the values is theirs. Others keep the file's order."""
    place = table.columns.index
    repeated = sum(other.header == column.header for other in table.columns) > 1
    return place(column) + len(table.columns) * (repeated and place(column) < place(values))


def read_periods(table: Table, layout: Layout, quantity: Quantity) -> Companion:
    """Peak periods, from the first column that has any."""
    given = layout.period_column not in (None, "")
    if given:
        columns = [chosen(table, str(layout.period_column))]
    else:
        columns = [] if quantity.role == "current" else period_columns(table, quantity.columns[0])
        # The stated kind picks its own column, or else describes one whose name leaves it open.
        columns.sort(key=lambda c: layout.period_kind is not None and _misfit(c, layout.period_kind))
    for column in columns:
        try:
            periods = np.where(rejected(table, column, layout), np.nan, _seconds(column))
        except InputError:
            if given or "s" in (with_unit_apart(column).unit or "s").lower():
                raise
            continue  # ERA5's tp is the total precipitation, in metres.
        periods[~((periods > 0) & (periods < LONGEST_PERIOD))] = np.nan
        if np.isfinite(periods).any() and (given or np.nanmax(periods) > 0.5):
            return _as_peak_periods(column, periods, layout)
    return Companion(np.full(len(table), np.nan))


def _misfit(column: Column, kind: str) -> int:
    named = meaning(column)
    return 0 if named.sure and named.period_kind == kind else 2 if named.sure else 1


def _seconds(column: Column) -> Array:
    if (
        meaning(column).quantity == "period"
        and "frequency" in meaning(column).ideas
        and "period" not in meaning(column).ideas
    ):
        frequencies = bare_numbers(column)
        return np.asarray(1 / np.where(frequencies > 0, frequencies, np.nan))
    return with_unit_apart(column).numbers_or_nan("s")


def _as_peak_periods(column: Column, periods: Array, layout: Layout) -> Companion:
    named, header = meaning(column), quote(column.header)
    known = named.quantity == "period"
    kind = layout.period_kind or (named.period_kind if known else "peak")
    ratio, notes, warnings = PEAK_PERIOD_RATIOS[kind], [], []
    if kind != "peak":
        notes.append(f"The {kind} period was multiplied by {ratio} to give the peak period.")
    if layout.period_kind is None and not (known and named.sure):
        warnings.append(
            f"The name {header} does not say which period it is, and it was taken as the {kind} period. "
            f"Say which with --period-kind ({', '.join(_KINDS)}): they differ by up to 29%, and ERA5's mean "
            "wave period is the energy period."
        )
    elif known and named.sure and kind != named.period_kind:
        warnings.append(
            f"{header} names the {named.period_kind} period, and --period-kind made it the {kind}."
        )
    if known and named.is_partition:
        warnings.append(f"{header} is the period of the swell or the wind sea alone.")
    return Companion(periods * ratio, (column,), tuple(notes), tuple(warnings))


def read_directions(table: Table, layout: Layout, quantity: Quantity) -> Companion:
    """In degrees: where waves come from, and where a current goes."""
    of_current = quantity.role == "current"
    if layout.direction_column not in (None, ""):
        columns = [chosen(table, str(layout.direction_column))]
    else:
        columns = direction_columns(table, quantity.columns[0], of_current=of_current)
    for column in columns:
        degrees = np.where(rejected(table, column, layout), np.nan, _degrees(column))
        if not np.isfinite(degrees).any():
            continue
        named, header, usual = meaning(column), quote(column.header), "toward" if of_current else "from"
        if (sense := layout.direction_sense or named.sense or usual) != usual:
            note = f"The directions in {header} are {sense}, and were turned by 180° to be {usual}."
            return Companion((degrees + 180) % 360, (column,), (note,))
        doubt = (
            f"Wave models write {header} both ways, and it was taken as where the waves come from. Say which "
            "with --direction-sense from or toward."
        )
        doubts = [] if named.sure or layout.direction_sense else [doubt]
        if any("SWAN version" in remark for remark in table.remarks):
            doubts.append(_CARTESIAN)
        return Companion(degrees, (column,), (), tuple(doubts))
    return Companion(np.full(len(table), np.nan))


def _degrees(column: Column) -> Array:
    """Here 99 is a real value."""
    radians = (column.unit or column.format_unit or "").lower().startswith("rad")
    degrees = bare_numbers(column) * (180 / np.pi if radians else 1)
    if not column.holds_floats and np.isnan(degrees).all():
        codes, texts = distinct(column.cells)
        marked = (_COMPASS.get(text.strip().upper(), np.nan) for text in texts)
        degrees = np.array(list(marked))[codes]
        if np.isnan(degrees).all() and any("°" in text for text in texts):
            degrees = column.numbers_or_nan("degree")
    # Bearings from −180 to 180 have many negative values. Codes for a missing one are few.
    if len(np.unique(degrees[(degrees < 0) & (degrees >= -180)])) > 2 and not (degrees > 180).any():
        degrees = np.where((degrees < 0) & (degrees >= -180), degrees + 360, degrees)
    return np.where((degrees >= 0) & (degrees <= 360), degrees, np.nan)
