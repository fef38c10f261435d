"""Reading a metocean table of return values, in any of the layouts that consultants deliver."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

from ...errors import InputError
from ...study.validation import at
from ...tables import Table, read_sheets
from ..seasons import WHOLE_YEAR, Season
from .layouts.arrays import Part, kp_text, return_values
from .layouts.axes import ALL_DIRECTIONS, Sector, unnamed_months
from .layouts.blocks import Block, find_blocks
from .layouts.entries import Entry, read_entries, without_totals
from .layouts.quantities import QUANTITIES, choose, listed, names, read_numbers
from .layouts.roles import UNKNOWN, VALUES, Field, read_fields
from .layouts.sectors import turn
from .layouts.titles import clauses, read_title
from .table import MetoceanTable

Kind = Literal["waves", "current"]

_HEADERS = {"waves": "Return period [years], Hs [m], Tp [s]", "current": "Return period [years], Speed [m/s]"}


def read_metocean_table(paths: Sequence[Path], kind: Kind) -> MetoceanTable:
    """The return values in `paths`, which are parts of one table."""
    reading = _Reading(kind)
    for path in paths:
        reading.add_file(path)
    parts = list(reading.parts.values())
    for part in parts:
        if "values" not in part.cells:
            raise InputError(f"{part.first.where}: there is no Hs for {part.name} to go with this. Give it.")
    arrays = tuple(return_values(part, QUANTITIES[kind]) for part in parts)
    warnings = (*reading.warnings, *_compare(parts, kind))
    return MetoceanTable(", ".join(map(str, paths)), arrays, tuple(dict.fromkeys(warnings)))


@dataclass
class _Reading:
    kind: Kind
    parts: dict[tuple[Season, bool], Part] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    # Of the file in hand: the entries that were passed over, and how many were used.
    unused: list[Entry] = field(default_factory=list)
    used: int = 0

    def add_file(self, path: Path) -> None:
        self.unused, self.used = [], 0
        for title, sheet in read_sheets(path).items():
            before = self.used
            self._add_sheet(title, sheet)
            if self.used == before:
                self.warnings.append(
                    f"{sheet.source}: passed over, as no table of {self.kind} was seen in it."
                )
        if not self.used:
            raise self._nothing_in(path)

    def _add_sheet(self, name: str, sheet: Table) -> None:
        self.warnings += [f"{sheet.source}: {note}" for note in sheet.notes]
        blocks, title = find_blocks(sheet), read_title(name)
        for block in blocks:
            fields = read_fields(sheet, block, self.kind)
            if (shorter := without_totals(block, fields)) is not block:
                self.warnings.append(
                    f"{sheet.source}: line {block.body[-1].line} sums up the table and was skipped."
                )
                block, fields = shorter, read_fields(sheet, shorter, self.kind)
            if not any(each.role == VALUES for each in fields):
                self.warnings.append(
                    f"{sheet.source}: the table at line {block.header[0].line} was passed over."
                )
                continue
            entries, title = read_entries(block, fields, title)
            # The first titles and the last notes are those of the whole sheet.
            texts = [
                row.text for row in (*blocks[0].titles, *block.titles, *block.asides, *blocks[-1].asides)
            ]
            self._add_block(block, fields, entries, clauses([name, *texts], self.kind), texts)

    def _add_block(
        self,
        block: Block,
        fields: Sequence[Field],
        entries: Sequence[Entry],
        said: list[str],
        texts: list[str],
    ) -> None:
        quantities = QUANTITIES[self.kind]
        chosen = {
            target: choose(entries, each, target == "values", self.warnings)
            for target, each in quantities.items()
        }
        if not chosen["values"] and any(not entry.label.associated for entry in chosen.get("currents", ())):
            # A table of extreme currents, in the same file as the waves.
            chosen = {}
        if not chosen.get("values") and any(entry.label.quantity == "largest wave" for entry in entries):
            chosen = {}
        used = [entry for own in chosen.values() for entry in own]
        unused = set(entries) - set(used)
        self.unused += [entry for entry in entries if entry in unused]
        self.used += len(chosen.get("values", ()))
        source = fields[0].column.source
        unread = [each.column.header or each.column.name for each in fields if each.role == UNKNOWN]
        if unread := unread + [entry.name for entry in entries if entry in unused]:
            self.warnings.append(f"{source}: passed over {listed(unread)}.")
        if not used:
            return
        angle = turn(used, fields, said, self.kind)
        for target, own in chosen.items():
            about = said if target != "currents" else clauses(texts, "current")
            for entry, value in read_numbers(own, quantities[target], about, self.warnings).items():
                self._add(target, entry, value, angle)
        if not any(entry.label.season for entry in used):
            self.warnings += [
                f"{source}: the values were read as those of the whole year, though a note says "
                f"{listed([text])}. "
                "If they are a season's, add a column for it."
                for text in texts
                if (note := read_title(text)).vague or (note.season and not note.season.is_whole_year)
            ]

    def _add(self, target: str, entry: Entry, value: float, angle: float) -> None:
        label = entry.label
        if label.vague and not label.season:
            with at(entry.where):
                raise unnamed_months(label.vague)
        if label.years is None:
            raise InputError(
                f"{entry.where}: no return period is given for this value. Add a column Return period "
                "[years], "
                "or put it in the header, as in Hs [m] [100 years]."
            )
        sector, season = label.sector or ALL_DIRECTIONS, label.season or WHOLE_YEAR
        if directional := sector != ALL_DIRECTIONS:
            sector = Sector((sector.centre + angle) % 360, sector.width)
        self.parts.setdefault((season, directional), Part(season, directional)).add(
            target, sector, value, entry
        )

    def _nothing_in(self, path: Path) -> InputError:
        wanted = "significant wave height" if self.kind == "waves" else "extreme current speed"
        heights = [entry for entry in self.unused if entry.label.quantity in ("largest wave", "wave height")]
        if self.kind == "waves" and heights:
            return InputError(
                f"{path}: {names(heights)} may be the height of the largest wave, which is nearly twice the "
                "significant height. Give the significant height, and name it Hs."
            )
        seen = f" It has {names(self.unused)}." if self.unused else ""
        return InputError(
            f"{path}: no column, row or title names the {wanted}.{seen} "
            f"A plain table has the header: Direction, {_HEADERS[self.kind]}."
        )


def _compare(parts: Sequence[Part], kind: Kind) -> list[str]:
    """Refuses a part that lacks what the others have. Those of other files may differ in KPs and sectors."""
    warnings = []
    for part in parts:
        alike = [other for other in parts if other.directional == part.directional]
        for other in alike:
            for target in other.cells.keys() - part.cells.keys():
                raise InputError(
                    f"{part.first.where}: there is no associated {QUANTITIES[kind][target].name} for "
                    f"{part.name}, "
                    f"as there is for {other.name}. Give it for both or for neither."
                )
            if len(other.sectors) > len(part.sectors) and other.first.block is part.first.block:
                raise InputError(
                    f"{part.first.where}: {part.name} has {len(part.sectors)} sectors, and {other.name} has "
                    f"{len(other.sectors)}. Give the missing ones."
                )
        for other in parts:
            if lacking := [each for each in other.stretches if each and each not in part.stretches]:
                text = f"{part.name} has no values for KP {kp_text(lacking[0])}, as {other.name} has."
                if other.first.block is part.first.block:
                    raise InputError(f"{part.first.where}: {text} Give every KP.")
                warnings.append(
                    f"{part.first.column.source}: {text} Those that it has stand for that KP too."
                )
                break
    return warnings
