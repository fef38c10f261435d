"""Choosing the entries that give each quantity, and reading their numbers in SI."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from .....models.waves.largest import PEAK_PERIOD_RATIOS
from ....errors import InputError
from ....tables.cells import quote
from ....units import convert
from ...records.values import HIGHEST_SEA, LONGEST_PERIOD
from .axes import NUMBER, THROUGH
from .entries import Entry
from .titles import unit_in


class Quantity(NamedTuple):
    """`words` are the quantities of a label that may give it, the best first."""

    name: str
    words: tuple[str, ...]
    unit: str
    low: float
    high: float


HEIGHT = Quantity("Hs", ("height",), "m", 0.0, HIGHEST_SEA)
PERIOD = Quantity("period", (*PEAK_PERIOD_RATIOS, "period"), "s", 0.0, LONGEST_PERIOD)
# The fastest tidal races in open water reach about 5 m/s.
SPEED = Quantity("current", ("speed",), "m/s", 0.0, 8.0)
LEVEL = Quantity("water level", ("level",), "m", -10.0, 20.0)
# By the field of `ReturnValues` that each fills.
QUANTITIES = {
    "waves": {"values": HEIGHT, "periods": PERIOD, "currents": SPEED, "water_levels": LEVEL},
    "current": {"values": SPEED},
}
_UNITS = {"m": ("m", "cm", "mm", "ft"), "m/s": ("m/s", "cm/s", "mm/s", "ft/s", "knot", "km/h", "kph", "mph")}
_CODES = (999, 999.9, 999.99, 9999, 9999.9, 99999)


def names(entries: Iterable[Entry]) -> str:
    return listed(entry.name for entry in entries)


def listed(texts: Iterable[str]) -> str:
    quoted = [quote(text) for text in dict.fromkeys(texts)]
    return ", ".join(quoted[:12]) + (", ..." if len(quoted) > 12 else "")


def choose(entries: Sequence[Entry], quantity: Quantity, is_main: bool, warnings: list[str]) -> list[Entry]:
    """Those of one block that give `quantity`."""
    usable = [
        entry
        for entry in entries
        if entry.label.subject != "wind" and not entry.label.component
        if not (is_main and entry.label.associated)
        if not (quantity is SPEED and entry.label.subject == "waves" and is_main)
    ]
    word = next((word for word in quantity.words if any(e.label.quantity == word for e in usable)), None)
    chosen = [entry for entry in usable if word and entry.label.quantity == word]
    if not chosen:
        return []
    source = chosen[0].column.source
    bounds = {entry.label.bound for entry in chosen}
    order = ("high", None, "middle", "low") if quantity is PERIOD else (None, "middle", "high", "low")
    if quantity is SPEED and bounds >= {"middle", "high"}:
        raise _several(chosen, quantity)
    bound = min(bounds, key=order.index)
    chosen = [entry for entry in chosen if entry.label.bound == bound]
    if len({entry.label.rest for entry in chosen}) > 1 and _overlap(chosen):
        raise _several(chosen, quantity)
    if bound == "low" and quantity is not LEVEL:
        raise InputError(
            f"{source}: {names(chosen)} is a lower bound, which would understate the loads. Give the "
            f"{quantity.name} itself."
        )
    if quantity is PERIOD and len(bounds) > 1:
        warnings.append(
            f"{source}: of the range of periods, the longest is used ({names(chosen)}), since long waves "
            "reach the bed most strongly. In shallow water a shorter one can govern: try a table "
            "with that alone."
        )
    warnings += _cautions(chosen, quantity, is_main)
    return chosen


def _overlap(entries: Sequence[Entry]) -> bool:
    """Whether entries under different names are for the same place, season, sector and return period."""
    rests: dict[object, set[tuple[str, ...]]] = {}
    for label in (entry.label for entry in entries):
        rests.setdefault((label.kp, label.season, label.sector, label.years), set()).add(label.rest)
    return any(len(each) > 1 for each in rests.values())


def _several(entries: Sequence[Entry], quantity: Quantity) -> InputError:
    one_each = {(entry.label.rest, entry.label.bound): entry for entry in reversed(entries)}
    which = "the one nearest the bed, and give its height as current.height" if quantity is SPEED else "one"
    return InputError(
        f"{entries[0].column.source}: {names(reversed(one_each.values()))} could each be the "
        f"{quantity.name}. "
        f"Keep {which}."
    )


def _cautions(chosen: Sequence[Entry], quantity: Quantity, is_main: bool) -> list[str]:
    source, label, cautions = chosen[0].column.source, chosen[0].label, []
    if label.quantity == "period":
        cautions.append(
            f"{names(chosen)} was read as the peak period. If it is a mean period, name it Tz or Tm."
        )
    elif quantity is PERIOD and label.quantity != "peak":
        cautions.append(
            f"the {label.quantity} period ({names(chosen)}) was multiplied by "
            f"{PEAK_PERIOD_RATIOS[label.quantity or '']} to give Tp, as for a JONSWAP spectrum with γ = 3.3."
        )
    if quantity is LEVEL and label.datum:
        cautions.append(
            f"{names(chosen)} is added to the depths as it stands. Check that they are to the same datum, "
            f"{label.datum.upper()}."
        )
    if quantity is SPEED and not is_main and not label.associated:
        cautions.append(
            f"{names(chosen)} was read as the current that comes with each storm. Remove it if it is "
            "an extreme of its own."
        )
    if qualified := [entry for entry in chosen if entry.label.rest]:
        where = " at current.height" if quantity is SPEED else ""
        cautions.append(f"{names(qualified)} was read as the {quantity.name}{where}.")
    return [f"{source}: {text}" for text in cautions]


def read_numbers(
    entries: Sequence[Entry], quantity: Quantity, clauses: Sequence[str], warnings: list[str]
) -> dict[Entry, float]:
    """NaN for a blank cell. `clauses` are those of the titles and notes, which may give the unit."""
    groups: dict[object, list[Entry]] = {}
    for entry in entries:
        groups.setdefault((entry.column, entry.label.unit), []).append(entry)
    numbers: dict[Entry, float] = {}
    for group in groups.values():
        first, rows = group[0], [entry.row for entry in group]
        lines = first.column.lines[rows]
        formats = {unit: own for unit, own in first.column.formats.items() if np.isin(lines, own).any()}
        cells = np.array([_upper_end(entry, quantity, warnings) for entry in group], dtype=object)
        column = replace(first.column, cells=cells, lines=lines, formats=formats if any(formats) else {})
        column = replace(column, unit=_unit(first, quantity, clauses))
        values = column.numbers(quantity.unit, blanks=True)
        coded = np.isin(np.abs(column.numbers_or_nan()), _CODES)
        if (wrong := coded | (values < quantity.low) | (values > quantity.high)).any():
            entry = group[int(wrong.argmax())]
            raise InputError(
                f"{entry.where}: {quote(entry.text)} is no credible {quantity.name} in "
                f"{column.unit or quantity.unit}. If it is the code for a missing value, give the "
                "value; if it "
                "is in another unit, put that in the header."
            )
        ratio = PEAK_PERIOD_RATIOS.get(first.label.quantity or "", 1.0)
        numbers |= zip(group, (ratio * values).tolist(), strict=True)
    return {entry: numbers[entry] for entry in entries}


def _upper_end(entry: Entry, quantity: Quantity, warnings: list[str]) -> str:
    """Of "<0.5", or of a range of periods."""
    text = entry.text.rstrip("*†‡ ").lstrip("<≤ ")
    if quantity is PERIOD and (pair := re.fullmatch(f"({NUMBER})(?:{THROUGH}| ?– ?)({NUMBER})", text)):
        warnings.append(f"{entry.column.source}: of each range of periods, the longest is used.")
        return max(pair.groups(), key=lambda number: float(number.replace(",", ".")))
    return text


def _unit(entry: Entry, quantity: Quantity, clauses: Sequence[str]) -> str | None:
    label = entry.label
    if label.unit not in (None, "year", "degree"):
        return label.unit
    # A unit that is not among the usual ones must not pass for a remark.
    for text in re.findall(r"[\[(]([^\])]*)[\])]", entry.name):
        if label.rest and label.rest[-1] in text.lower():
            try:
                convert(1.0, text, quantity.unit)
            except InputError as error:
                if "/" not in text:
                    continue
                raise InputError(f"{entry.where}: {error}") from None
            return str(text)
    units = {unit for unit in map(unit_in, clauses) if unit in _UNITS.get(quantity.unit, ())}
    if len(units) > 1:
        raise InputError(
            f"{entry.where}: the header gives no unit, and the text around the table speaks of "
            f"{' and '.join(sorted(map(str, units)))}. Put the unit in the header."
        )
    return units.pop() if units else None
