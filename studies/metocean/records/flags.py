"""Quality flags. Those whose file says what they mean are applied; the rest are left to `where`."""

import re
from collections.abc import Iterator

import numpy as np

from ....reliability.arrays import Array
from ...tables import Column, Table, plain_name
from ...tables.cells import is_blank, quote
from ...tables.table import Rows, distinct
from .columns import chosen, holding, where_flag, with_unit_apart
from .layout import Layout
from .meanings import meaning

_REJECTING = re.compile(r"bad|questionable|suspect|doubtful|fail|erroneous|invalid|missing", re.IGNORECASE)
# The ideas in the name of a flag that is for the whole row.
_GENERAL = {"flag", "wave", "value", "label", "current"}
_LARGEST = 20


def flags_of(table: Table, column: Column) -> list[Column]:
    """The column's own, as VHM0_QC is VHM0's, or else those of the whole row."""
    flags, name = holding(table, "flag"), plain_name(with_unit_apart(column).name)
    own = re.compile(
        rf"(?:q[cf]?|flag|quality)*{re.escape(name)}(?:q[cf]?|flags?|quality|control|agg|primary)*"
    )
    own_flags = [flag for flag in flags if own.fullmatch(plain_name(flag.name))]
    others = {plain_name(other.name) for other in table.columns if other not in flags} - {name}
    general = [
        flag
        for flag in flags
        if meaning(flag).ideas <= _GENERAL | ({"unknown"} if not flag.descriptions else set())
        and not any(len(other) > 2 and other in plain_name(flag.name) for other in others)
    ]
    return own_flags or general


def _left_to_us(table: Table, column: Column, layout: Layout) -> list[Column]:
    filtered = [chosen(table, name) for name, _ in layout.conditions]
    return [flag for flag in flags_of(table, column) if flag not in filtered and flag is not column]


def rejected(table: Table, column: Column, layout: Layout) -> Rows:
    """The rows whose flag the file itself declares to be bad or doubtful."""
    rows = np.zeros(len(table), dtype=bool)
    for flag in _left_to_us(table, column, layout):
        if flag.flags:
            codes, texts = distinct(flag.cells)
            rows |= np.array([bool(_REJECTING.search(flag.flags.get(text, ""))) for text in texts])[codes]
    return rows


def flag_warnings(table: Table, column: Column, layout: Layout, values: Array, kept: Rows) -> Iterator[str]:
    """`values` still hold those that flags rejected."""
    if not kept.any():
        return
    for flag in _left_to_us(table, column, layout):
        codes, texts = distinct(flag.cells)
        texts = [text.strip() for text in texts]
        if flag.flags:
            higher = rejected(table, column, layout) & (values > values[kept].max())
            if higher.any() and any(_REJECTING.search(name) for name in flag.flags.values()):
                row = int(np.where(higher, values, -np.inf).argmax())
                code, every = texts[codes[row]], sorted({texts[n] for n in np.unique(codes[kept])} - {""})
                yield (
                    f"{quote(flag.header)} rejected values above the largest that was kept, up to "
                    f"{values[row]:.4g} ({flag.flags.get(code, code)}). If that was a real storm, the levels "
                    f"are too low: keep it with {where_flag(flag.name, *every, code)}."
                )
            continue
        counts = np.bincount(codes[kept], minlength=len(texts))
        usual = int(counts.argmax())
        if counts[usual] == counts.sum():
            continue
        rows = np.flatnonzero(kept)
        largest = rows[np.argsort(-values[rows], kind="stable")[:_LARGEST]]
        odd = largest[codes[largest] != usual]
        listed = ", ".join(f"{values[row]:.4g} has {_shown(texts[codes[row]])}" for row in odd[:3])
        among = (
            f"Among the {len(largest)} largest values, {listed}" if odd.size else "So have the largest values"
        )
        yield (
            f"The quality flags in {quote(flag.header)} were not applied. Most rows have "
            f"{_shown(texts[usual])}. {among}. Keep the good rows with "
            f"{where_flag(flag.name, texts[usual])}, adding any other good flag."
        )


def _shown(flag: str) -> str:
    return "no flag" if is_blank(flag) else f"the flag {flag[:30]}"
