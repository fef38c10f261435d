"""A metocean table's return values, once read."""

from dataclasses import dataclass

from ....models.base import Array
from ..seasons import Season


@dataclass(frozen=True, eq=False)
class ReturnValues:
    """One season's rows. Each array is indexed by KP, sector and return period.

    `kps`, in km, and `years` rise. A table with no KP has the one KP 0. `bearings` are the centres of equal
    sectors in degrees, rising within 0 to 360: where waves come from, and where a current flows toward.
    They are None for omnidirectional values, which fill one sector.

    `values` are H_s in m or a current's speed in m/s, and never fall with the return period. The associated
    peak `periods`, `currents` and `water_levels` above chart datum are None unless the table has them.
    """

    season: Season
    kps: Array
    bearings: Array | None
    years: Array
    values: Array
    periods: Array | None = None
    currents: Array | None = None
    water_levels: Array | None = None


@dataclass(frozen=True, eq=False)
class MetoceanTable:
    """`parts` has each season once by sector, once for all directions, or both. `source` names the file.

    An associated quantity is in every part by sector or in none, and likewise for all directions.
    """

    source: str
    parts: tuple[ReturnValues, ...]
    warnings: tuple[str, ...] = ()
