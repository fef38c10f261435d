"""A study's `[metocean]` tables or record, in the season of its condition."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal

from ...errors import InputError
from ...files import file_stamp
from ...study.keys import Document, Key, Number, Option
from ...study.validation import at
from ..seasons import Season
from .classes import StormClasses
from .recorded import keys as record_keys
from .seasonal import classes_in
from .table import MetoceanTable

if TYPE_CHECKING:
    from .recorded.reading import RecordedClimate

KP = "site.kp"
KEYS: tuple[Key, ...] = (
    Option(
        "metocean.waves",
        str | list[str],
        "A CSV or xlsx table of Hs and Tp by return period, and by sector, season and KP; or several",
        names_a_file=True,
    ),
    Option("metocean.current", str | list[str], "The same for the current's speed", names_a_file=True),
    *record_keys.KEYS,
    Number(KP, "km", "Where the pipe lies among the metocean tables' KPs; a route gives it", low=-1e9),
)


@dataclass(frozen=True)
class Climate:
    """`is_seasonal` says that a table has values for less than the whole year.

    With a record, pf is from the `recorded` storms, and `waves` and `current` are its fits' return values.
    """

    waves: StormClasses | None
    current: StormClasses | None
    is_seasonal: bool
    warnings: tuple[str, ...]
    probability_warnings: tuple[str, ...] = (
        "pf takes the metocean tables' return values as exact, and extends them beyond their longest return "
        "period. The error of the fits behind them is left out, and would raise it.",
    )
    recorded: "RecordedClimate | None" = None

    @property
    def tables(self) -> Iterator[StormClasses]:
        return filter(None, (self.waves, self.current))

    @property
    def varies_with_kp(self) -> bool:
        return any(each.varies_with_kp for each in self.tables)


def read_climate(
    document: Document, options: Mapping[str, Any], folder: Path, season: Season | None
) -> Climate | None:
    """With no `season`, as for a study that is only used in its conditions, any of the tables' will do."""
    keys = record_keys.storm_record(document.get("metocean", {}))
    if keys is None:
        return _from_tables(options, folder, season)
    if keys.season is not None and options["conditions"]:
        raise InputError("metocean.season: give each condition its own season instead.")
    from .recorded.reading import read_recorded

    table = _from_tables(options, folder, season if keys.season is None else keys.months)
    recorded = read_recorded(keys, folder, season, tabled=table is not None)
    notes = table.probability_warnings if table and not recorded.storm_current else ()
    return Climate(
        recorded.waves.table,
        table.current if table else recorded.current.table if recorded.current else None,
        not recorded.waves.parts.during.is_whole_year,
        (*recorded.warnings, *(table.warnings if table else ())),
        (*recorded.probability_warnings, *notes),
        recorded,
    )


def _from_tables(options: Mapping[str, Any], folder: Path, season: Season | None) -> Climate | None:
    classes: dict[str, StormClasses] = {}
    warnings, is_seasonal = [], False
    for kind in ("waves", "current"):
        if (names := options[f"metocean.{kind}"]) is None:
            continue
        with at(f"metocean.{kind}"):
            paths = [folder / name for name in ([names] if isinstance(names, str) else names)]
            if not paths:
                raise InputError("name a file.")
            table = _read(tuple((path, file_stamp(path) if path.is_file() else None) for path in paths), kind)
            chosen = classes_in(table, season or table.parts[0].season)
        classes[kind], is_seasonal = chosen.classes, is_seasonal or chosen.is_seasonal
        warnings += [*table.warnings, *(chosen.warnings if season else ())]
    if not classes:
        return None
    return Climate(classes.get("waves"), classes.get("current"), is_seasonal, tuple(warnings))


@lru_cache(maxsize=16)
def _read(stamped: Sequence[tuple[Path, object]], kind: Literal["waves", "current"]) -> MetoceanTable:
    from .reader import read_metocean_table

    return read_metocean_table([path for path, _ in stamped], kind)
