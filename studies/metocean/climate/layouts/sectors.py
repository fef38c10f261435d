"""Directions: whether they are from or toward, and whether the sectors make a whole circle."""

from collections.abc import Mapping, Sequence

import numpy as np

from .....models.base import Array
from ....errors import InputError
from ....tables.cells import quote
from .axes import Sector, apart
from .entries import Entry
from .roles import Field
from .titles import senses_in
from .words import describe

_USUAL = {"waves": "from", "current": "toward"}
# Tables round 22.5 to 22 or 23, and write 346-15 for 345-15.
_ROUNDING = 1.01


def turn(entries: Sequence[Entry], fields: Sequence[Field], clauses: Sequence[str], kind: str) -> float:
    """The angle to add, so that waves come from a block's directions and a current flows toward them."""
    source = entries[0].column.source
    if not any(entry.label.sector for entry in entries):
        return 0.0
    headers = [field.column.header for field in fields if field.role != "unknown"]
    for text in (*headers, *clauses):
        if describe(text).frame:
            raise InputError(
                f"{source}: {quote(text)} does not give compass bearings. Give them clockwise from north."
            )
    header = next((field.column.header for field in fields if field.role == "sector"), None)
    said = {sense: header or entry.column.header for entry in entries for sense in entry.label.senses}
    said = {sense: clause for clause in clauses for sense in senses_in(clause)} | said
    if len(said) > 1:
        texts = " and ".join(map(quote, dict.fromkeys(said.values())))
        raise InputError(
            f"{source}, line {entries[0].line}: the directions may be from or toward, by {texts}. Say "
            "only one, "
            'as in "Direction from" or "Direction toward".'
        )
    return 180.0 if said and _USUAL[kind] not in said else 0.0


def whole_circle(sectors: Mapping[Sector, Entry]) -> Array:
    """The exact centres of `sectors`, in their order. Each has an entry of its own, for messages."""
    ordered = sorted(sectors, key=lambda sector: sector.centre)
    centres = np.array([sector.centre for sector in ordered])
    gaps = np.diff(centres, append=centres[0] + 360)
    stated = [sector.width for sector in ordered if sector.width]
    if len(ordered) == 1:
        raise InputError(
            f"{sectors[ordered[0]].where}: there is only one sector. Give all of them, with 0 for any "
            "that is "
            "sheltered, or write omni."
        )
    usual = float(np.median(stated)) if stated else float(np.sort(gaps)[(len(gaps) - 1) // 2])
    width = 360 / max(round(360 / (usual + 0.5 * bool(stated))), 1)
    if np.ptp(gaps) <= _ROUNDING and all(abs(each - 360 / len(gaps)) <= _ROUNDING for each in stated):
        width = 360 / len(gaps)
    for sector, gap in zip(ordered, gaps, strict=True):
        entry, skipped = sectors[sector], round(gap / width) - 1
        if (
            abs((sector.width or width) - width) > _ROUNDING
            or abs(gap - (skipped + 1) * width) > _ROUNDING
            or skipped < 0
        ):
            raise InputError(
                f"{entry.where}: the sectors are not equal. This one is centred on {as_written(entry)}°, "
                f"{gap:g}° from the next, where most are {usual:g}° wide. Give equal sectors that "
                "fill the circle."
            )
        if skipped:
            raise InputError(
                f"{entry.where}: the sector after this one, centred on "
                f"{(float(as_written(entry)) + width) % 360:g}°, is missing. Give every sector, with "
                "0 for any "
                "that is sheltered."
            )
    start = float(np.mean(centres - width * np.arange(len(centres))))
    if abs(start - (nearest := round(2 * start / width) * width / 2)) <= _ROUNDING / 2:
        start = nearest
    exact = (start + width * np.arange(len(centres))).round(9) % 360
    return np.array([min(exact, key=lambda centre: apart(centre, sector.centre)) for sector in sectors])


def as_written(entry: Entry) -> str:
    return f"{entry.label.sector.centre:g}" if entry.label.sector else ""
