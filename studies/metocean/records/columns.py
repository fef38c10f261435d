"""Finding a record's columns by their usual names."""

import re
from dataclasses import replace

from ...errors import InputError, suggest
from ...tables import Column, Table, plain_name
from ...tables.cells import quote

# Patterns for a name without its case, spaces and punctuation, the likeliest first.
HEIGHTS = (
    r"wvht|hs|hm0|hmo|swh|hsig|vhm0|h13|vavh|wavehs|whth|hsm0",
    r"(seasurface)?(wave)?sig(n|nificant)?(wave)?(height|ht)(hs|hm0)?|(hs|hm0)sig(nificant)?waveheight",
    r"significantheightofcombinedwindwavesandswell|waveheight(hs|hm0)?",
)
PERIODS = {
    "peak": r"dpd|tp|tpeak|pp1d|vtpk|wavetp|(wave)?(spectral)?(peak|dominant)(wave)?period(tp)?",
    "zero-crossing": r"apd|tz|tm02|t02|vtm02|mp2|((mean)?zero(up|down)?crossing|average)(wave)?period",
    "mean": r"tm|tm01|tm1|t01|mp1|mean(wave)?period",
    "energy": r"te|tm10|vtm10|mwp|(wave)?energyperiod",
}
PLAIN_PERIOD = r"(wave)?period"
DIRECTIONS = (r"mwd|vmdr|mdir|thq|dp|pdir|dirp|dm|wavedp|(mean|peak)?wave(from)?dir(ection)?", r"direction")
QUALITY = r".*(qc|flags?|quality)|(qc|flag|quality).*"


def with_unit_apart(column: Column) -> Column:
    """Also reads a unit in `hs_ft`, `HS (M)` or `Height (Hm0, ft)`, and none in `Height (Hm0)`."""
    column = column.with_suffix_as_unit()
    unit = column.unit
    symbols = "|".join([HEIGHTS[0], *PERIODS.values()])
    if unit and re.fullmatch(symbols, plain_name(unit.partition(",")[0])):
        unit = unit.partition(",")[2].strip() or None
    if unit and unit.lower() in ("m", "cm", "mm", "ft", "feet", "meters", "metres", "s", "sec"):
        unit = {"sec": "s", "meters": "m", "metres": "m"}.get(unit.lower(), unit.lower())
    return replace(column, unit=unit)


def matches(column: Column, *patterns: str) -> bool:
    name = plain_name(with_unit_apart(column).name)
    return any(re.fullmatch(pattern, name) for pattern in patterns)


def usual(table: Table, *patterns: str) -> list[Column]:
    """The columns that match the first pattern that any does."""
    for pattern in patterns:
        if matching := [column for column in table.columns if matches(column, pattern)]:
            return matching
    return []


def chosen(table: Table, wanted: str | int) -> Column:
    wanted = str(wanted)
    if named := table.find(wanted):
        return named
    if wanted.isdecimal() and len(wanted) < 5 and 1 <= int(wanted) <= len(table.columns):
        return table.columns[int(wanted) - 1]
    names = [column.name for column in table.columns]
    raise InputError(f"{table.source}: there is no column {quote(wanted)}. {suggest(wanted, names)}")


def list_columns(table: Table) -> str:
    names = [quote(column.header) for column in table.columns]
    return ", ".join(names[:25]) + (", ..." if len(names) > 25 else "")
