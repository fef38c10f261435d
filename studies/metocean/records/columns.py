"""Finding a record's columns by what their names mean."""

import re
from dataclasses import replace

from ...errors import InputError, suggest
from ...tables import Column, Table, plain_name
from ...tables.cells import quote
from ...tables.header import is_unit
from .meanings import meaning, name_meaning

_SPELLED = {"sec": "s", "secs": "s", "second": "s", "seconds": "s", "feet": "ft"} | dict.fromkeys(
    ("meter", "meters", "metre", "metres"), "m"
)
_DATUM = re.compile(
    r"[ ,_]+(?:(?:above|rel\w*\.?(?: to)?) .*|[+]?(?:NAVD|NGVD|IGLD|RH) ?\d*"
    r"|M[SLH]L?[LWH]?[WS]?|LAT|CD|ODN?|AHD|NAP)$"
)


def with_unit_apart(column: Column) -> Column:
    """Also reads a unit in `hs_ft`, `HS (M)`, `Height (Hm0, ft)` or `[m NAVD88]`, and none in `(Hm0)`."""
    column = column.with_suffix_as_unit()
    unit = column.unit
    if unit and not is_unit(first := unit.partition(",")[0]) and _is_remark(first):
        unit = unit.partition(",")[2].strip() or None
    if unit:
        unit = _DATUM.sub("", unit)
        unit = _SPELLED.get(
            unit.lower(), unit.lower() if unit.lower() in ("m", "cm", "mm", "ft", "s") else unit
        )
    return replace(column, unit=unit)


def _is_remark(text: str) -> bool:
    ideas = name_meaning(text).ideas
    return bool(ideas) and "unknown" not in ideas and "/" not in text.replace("1/3", "")


def with_descriptions(table: Table) -> Table:
    """Gives each column the line above the header that explains it: `#thq,sea_surface_wave_to_direction`."""
    columns = []
    for column in table.columns:
        begins = re.compile(rf"[#%\s]*{re.escape(column.name)}[\s,;:=]+(\S.*)")
        lines = [match[1] for remark in table.remarks if (match := begins.fullmatch(remark))]
        if len(lines) == 1 and table.has_header:
            last = lines[0].split()[-1].strip("()[]")
            unit = column.unit or (last if last in ("m", "cm", "mm", "ft", "m/s", "cm/s", "mm/s") else None)
            unit = unit if column.with_suffix_as_unit().unit is None else column.unit
            column = replace(column, unit=unit, descriptions=(*column.descriptions, lines[0]))
        columns.append(column)
    # Beside NDBC's other names for the swell and the wind sea, SWH in any letter case is the swell's height.
    if any(plain_name(column.name) in ("swp", "wwh") for column in columns):
        columns = [
            replace(c, descriptions=("swell height",)) if plain_name(c.name) == "swh" else c for c in columns
        ]
    return replace(table, columns=tuple(columns))


def holding(table: Table, *quantities: str) -> list[Column]:
    """The columns of these quantities, the likeliest first."""
    return sorted(
        (c for c in table.columns if meaning(c).quantity in quantities), key=lambda c: meaning(c).rank
    )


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


def where_flag(name: str, *values: str) -> str:
    """The option that keeps these values, as it is typed in a shell."""
    condition = f"{name}={','.join(values)}"
    return f"--where {condition}" if re.fullmatch(r"[\w=,.:+-]+", condition) else f'--where "{condition}"'
