"""From labelled numbers to whole arrays by KP, sector and return period."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise, product

import numpy as np

from .....models.base import GRAVITY, Array
from ....errors import InputError
from ....tables.cells import quote
from ...records.values import too_steep
from ...seasons import Season
from ..table import ReturnValues
from .axes import ALL_DIRECTIONS, Sector, Stretch
from .entries import Entry, filled_down
from .quantities import Quantity
from .sectors import as_written, whole_circle

# A KP or None, a sector's centre, and a return period.
Key = tuple[Stretch | None, float, float]
Cell = tuple[float, Entry]
# In km: the length over which one range's values give way to the next's.
_STEP = 0.001
# No wave is steeper than this, though a low sea's rounded numbers may pass the limit for storms.
_BREAKING = 1 / 7


@dataclass
class Part:
    """One season's numbers, by sector or for all directions. `cells` are by the field of `ReturnValues`."""

    season: Season
    directional: bool
    sectors: dict[Sector, Entry] = field(default_factory=dict)
    cells: dict[str, dict[Key, Cell]] = field(default_factory=dict)

    @property
    def first(self) -> Entry:
        return next(iter(next(iter(self.cells.values())).values()))[1]

    @property
    def stretches(self) -> list[Stretch | None]:
        return sorted({key[0] for key in self.cells["values"]}, key=lambda stretch: stretch or (-math.inf,))

    @property
    def name(self) -> str:
        season = "the whole year" if self.season.is_whole_year else self.season.label
        return f"{season} {'by sector' if self.directional else 'in all directions'}"

    def add(self, target: str, sector: Sector, value: float, entry: Entry) -> None:
        if not any(known.centre == sector.centre for known in self.sectors):
            self.sectors[sector] = entry
        key = (entry.label.kp, sector.centre, entry.label.years or 0.0)
        earlier, other = self.cells.setdefault(target, {}).setdefault(key, (value, entry))
        # A table of sectors and one of months may both give the whole year in all directions.
        if other is not entry and (other.block is entry.block or not math.isclose(earlier, value)):
            raise self._doubled(key, entry, other)

    def place(self, key: Key) -> str:
        stretch, centre, years = key
        entry = next(entry for sector, entry in self.sectors.items() if sector.centre == centre)
        return ", ".join(
            [f"KP {kp_text(stretch)}"] * (stretch is not None)
            + [self.season.label] * (not self.season.is_whole_year)
            + [f"sector {as_written(entry)}°"] * self.directional
            + [f"{years:g} year{'s' * (years != 1)}"]
        )

    def _doubled(self, key: Key, entry: Entry, other: Entry) -> InputError:
        same_block = other.block is entry.block
        earlier = f"line {other.line}" if same_block and other.column is entry.column else other.where
        text = f"{entry.where}: the value for {self.place(key)} is given twice, also at {earlier}."
        for column in map(filled_down, entry.unread if same_block else ()):
            if (one := column.cells[other.row]) != (two := column.cells[entry.row]):
                return InputError(
                    f"{text} The rows differ in {quote(column.header or column.name)} ({quote(one)} and "
                    f"{quote(two)}), which is not a KP, season, sector or return period. If it is "
                    "one, rename "
                    "it; otherwise keep the rows of one of its values."
                )
        return InputError(f"{text} Keep one, or label each with its KP, season and sector.")


def kp_text(stretch: Stretch | None) -> str:
    return "-".join(f"{end:g}" for end in dict.fromkeys(stretch or ())) or "none"


def return_values(part: Part, quantities: Mapping[str, Quantity]) -> ReturnValues:
    given = part.cells["values"]
    # A season may stop short of the rarest return periods, and leave their cells blank.
    years = sorted({key[2] for key, (value, _) in given.items() if not math.isnan(value)})
    stretches, centres = part.stretches, [sector.centre for sector in part.sectors]
    bearings = whole_circle(part.sectors) if part.directional else np.array([ALL_DIRECTIONS.centre])
    centres = [centres[index] for index in np.argsort(bearings)]
    if len(years) < 2:
        raise InputError(
            f"{part.first.where}: {part.name} has values for {'only one' if years else 'no'} return period. "
            "Give at least two, such as 10 and 100 years."
        )
    keys: list[Key] = list(product(stretches, centres, years))
    shape = (len(stretches), len(centres), len(years))
    arrays = {"values": _filled(part, "values", quantities["values"], keys, np.zeros(len(keys), dtype=bool))}
    _refuse_falls(part, keys, arrays["values"].reshape(shape))
    for target in quantities.keys() & part.cells.keys() - {"values"}:
        arrays[target] = _filled(part, target, quantities[target], keys, arrays["values"] == 0)
    if "periods" in arrays:
        _refuse_steep(part, keys, arrays["values"], arrays["periods"])
    kps, rows = _along(part, stretches)
    arrays = {target: array.reshape(shape)[rows].max(axis=1) for target, array in arrays.items()}
    return ReturnValues(
        part.season, kps, np.sort(bearings) if part.directional else None, np.array(years), **arrays
    )


def _filled(part: Part, target: str, quantity: Quantity, keys: Sequence[Key], calm: np.ndarray) -> Array:
    """Where it is `calm`, an associated value may be left out. It takes the largest, for the KPs between."""
    cells = part.cells[target]
    values = np.array([cells[key][0] if key in cells else np.nan for key in keys])
    absent = np.isnan(values) | ((values == 0) & (target == "periods"))
    if (missing := absent & ~calm).any():
        key = keys[int(missing.argmax())]
        if key in cells:
            advice = ", or 0 if the sector is sheltered" * (part.directional and target == "values")
            raise InputError(
                f"{cells[key][1].where}: there is no {quantity.name} for {part.place(key)}. Write it{advice}."
            )
        nearest = max(cells, key=lambda other: [one == two for one, two in zip(key, other, strict=True)])
        raise InputError(
            f"{cells[nearest][1].where}: this is for {part.place(nearest)}, and the {quantity.name} for "
            f"{part.place(key)} is missing. Give every KP, sector and return period."
        )
    return np.where(absent, values[~absent].max() if not absent.all() else 1.0, values)


def _refuse_falls(part: Part, keys: Sequence[Key], values: Array) -> None:
    if (falls := np.flatnonzero(np.diff(values, prepend=0.0) < -1e-12)).size:
        before, key = keys[falls[0] - 1], keys[falls[0]]
        lower, entry = (part.cells["values"][each][1] for each in (before, key))
        raise InputError(
            f"{entry.where}: {entry.text} for {part.place(key)} is less than the {before[2]:g}-year value, "
            f"{lower.text} on line {lower.line}. A value cannot fall as the return period rises: correct one."
        )


def _refuse_steep(part: Part, keys: Sequence[Key], heights: Array, periods: Array) -> None:
    breaking = 2 * np.pi * heights > _BREAKING * GRAVITY * periods**2
    if (steep := np.flatnonzero(breaking | (too_steep(heights, periods) & (heights > 1)))).size:
        index = steep[0]
        raise InputError(
            f"{part.cells['periods'][keys[index]][1].where}: no sea is as steep as Hs {heights[index]:.3g} m "
            f"with Tp {periods[index]:.3g} s. Check that the height is not Hmax or in feet, and that "
            "the period "
            "is not Tz."
        )


def _along(part: Part, stretches: Sequence[Stretch | None]) -> tuple[Array, list[tuple[int, int]]]:
    """The KPs, and for each the two stretches of whose values it takes the larger.

    A range's values hold all along it. Where two meet, and in any gap between them, the larger hold.
    """
    known = [stretch for stretch in stretches if stretch]
    if not known:
        return np.zeros(1), [(0, 0)]
    if len(known) < len(stretches):
        entry = next(entry for key, (_, entry) in part.cells["values"].items() if key[0] is None)
        raise InputError(
            f"{entry.where}: this has no KP, where other values for {part.name} have. Give it one."
        )
    points = {known[0][0]: (0, 0), known[-1][1]: (len(known) - 1,) * 2}
    for index, (one, other) in enumerate(pairwise(known)):
        if other[0] < one[1]:
            entry = next(entry for key, (_, entry) in part.cells["values"].items() if key[0] == other)
            raise InputError(f"{entry.where}: KP {kp_text(other)} overlaps KP {kp_text(one)}. Correct one.")
        for stretch, own, end, inward in ((one, index, one[1], -1), (other, index + 1, other[0], 1)):
            if length := stretch[1] - stretch[0]:
                points[end + inward * min(_STEP, length / 3)] = (own, own)
                points[end] = (index, index + 1)
            else:
                points.setdefault(end, (own, own))
    return np.array(sorted(points)), [points[kp] for kp in sorted(points)]
