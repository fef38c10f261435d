"""The nearest point at sea, in a regular or curvilinear grid, a mesh, or a list of stations."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .....reliability.arrays import Array
from ....errors import InputError
from ..meanings import meaning
from .variables import empty_column

EARTH_RADIUS = 6371.0  # km, as are all distances here
# A point further off than this is refused, unless the grid is so coarse that it is the next but one.
FARTHEST = 50.0
NEAR = 10.0
_MOST_TRIED = 400
_TIMES_SAMPLED = 12


@dataclass(frozen=True)
class Point:
    """`index` is its place along each of the dimensions of space."""

    index: dict[str, int] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()


def positions(dataset: Any, name: str, time_dimensions: set[str]) -> tuple[Any, Any] | None:
    """The latitudes and longitudes of a variable's points, over its dimensions of space."""
    import xarray as xr

    own, pair = set(dataset[name].dims) - time_dimensions, []
    for quantity, axis in (("latitude", "n"), ("longitude", "e")):
        fitting = [v for key, v in dataset.variables.items() if _is_position(v, str(key), quantity, axis)]
        if not fitting:
            return None
        variable = max(fitting, key=lambda v: (len(own & set(v.dims)), -v.ndim))
        # A buoy's position may be given for each time.
        others = [dimension for dimension in variable.dims if dimension not in own]
        pair.append(variable.median(others) if others else variable.to_base_variable())
    latitudes, longitudes = xr.broadcast(*map(xr.DataArray, pair))
    return latitudes.variable, longitudes.variable


def _is_position(variable: Any, name: str, quantity: str, axis: str) -> bool:
    unit = str(variable.attrs.get("units", "")).lower().replace("degrees", "degree").replace("_", "")
    if variable.dtype.kind not in "fiu" or str(variable.attrs.get("standard_name")).startswith("grid_"):
        return False
    named = meaning(empty_column(variable, name, ""))
    by_unit = unit in (f"degree{axis}", {"n": "degreenorth", "e": "degreeeast"}[axis]) and not named.quantity
    return "bnds" not in name and "bounds" not in name and (named.quantity == quantity or by_unit)


def nearest_sea_point(
    values: Any, grid: tuple[Any, Any] | None, at: list[float] | None, source: str
) -> Point:
    """`values` is the variable, not yet loaded, in which land has no numbers."""
    if grid is None or not np.isfinite(grid[0].values + grid[1].values).any():
        return Point(
            warnings=("--at was not used, since the file gives no latitude and longitude.",) if at else ()
        )
    dimensions, shape = grid[0].dims, grid[0].shape
    latitudes, longitudes = (np.asarray(each.values, dtype=float).ravel() for each in grid)
    extent = _place(np.nanmin(latitudes), np.nanmin(longitudes))
    if len(latitudes) > 1:
        corner = _place(np.nanmax(latitudes), np.nanmax(longitudes))
        extent = f"{len(latitudes):,} points, from {extent} to {corner}"
    if at is None:
        if len(latitudes) > 1:
            raise InputError(f"{source}: the file holds {extent}. Choose one with --at LAT LON.")
        return Point(dict.fromkeys(dimensions, 0), (f"The record is at {extent}.",))
    distances = np.nan_to_num(_distances(latitudes, longitudes, *at), nan=np.inf)
    order = np.argsort(distances, kind="stable")[:_MOST_TRIED]
    cell = _cell_size(latitudes, longitudes, shape, int(order[0]))
    reach = max(FARTHEST, 1.5 * cell)
    if distances[order[0]] > reach:
        raise InputError(
            f"{source}: the nearest point to {_place(*at)} is {distances[order[0]]:,.0f} km away. The "
            f"file holds {extent}. Give --at the latitude first, with south and west negative."
        )
    tried = order[distances[order] <= reach]
    places = dict(zip(dimensions, np.unravel_index(tried, shape) if shape else (), strict=True))
    chosen = _first_at_sea(values, places)
    if chosen is None:
        raise InputError(
            f"{source}: none of the {len(tried)} points nearest to {_place(*at)}, up to "
            f"{distances[tried[-1]]:.0f} km away, has any values, so it is on land. Give --at a position at "
            "sea."
        )
    point, distance = tried[chosen], distances[tried[chosen]]
    fact = (
        f"The record is of the nearest sea point to {_place(*at)}, which is "
        f"{_place(latitudes[point], longitudes[point])}, {distance:.1f} km away."
    )
    index = {str(dimension): int(own[chosen]) for dimension, own in places.items()}
    if chosen or distance > max(NEAR, 0.55 * cell):
        reason = "Nearer points have no values, as on land. " if chosen else ""
        return Point(index, (fact,), (f"{fact} {reason}Check that its sea is that of the site.",))
    return Point(index, (fact,))


def _first_at_sea(values: Any, places: dict[str, Any]) -> int | None:
    """Land is blank or zero. The nearest point is read whole, and those about it only at a few times."""

    def wet(numbers: Any) -> Any:
        return (np.abs(numbers) > 0) & (np.abs(numbers) < 1e19) & (numbers > -99)

    if wet(values.isel({name: int(own[0]) for name, own in places.items()}).values).any():
        return 0
    if not places:
        return None
    box = {name: np.unique(own) for name, own in places.items()}
    sample = {
        name: slice(None, None, -(-size // _TIMES_SAMPLED))
        for name, size in values.sizes.items()
        if name not in box
    }
    numbers = values.isel(sample | box).load().transpose(*box, ...).values
    at_sea = wet(numbers).any(axis=tuple(range(len(box), numbers.ndim)))
    at_sea = at_sea[tuple(np.searchsorted(box[name], own) for name, own in places.items())]
    return int(at_sea.argmax()) if at_sea.any() else None


def _cell_size(latitudes: Array, longitudes: Array, shape: tuple[int, ...], point: int) -> float:
    """The diagonal of a grid's cell at this point. Stations have none."""
    if len(shape) < 2:
        return 0.0
    sides = []
    for axis, size in enumerate(shape):
        index = list(np.unravel_index(point, shape))
        index[axis] += 1 if index[axis] + 1 < size else -min(size - 1, 1)
        other = np.ravel_multi_index(index, shape)
        sides.append(_distances(latitudes[other], longitudes[other], latitudes[point], longitudes[point]))
    return float(np.linalg.norm(np.nan_to_num(sides)))


def _distances(latitudes: Any, longitudes: Any, latitude: float, longitude: float) -> Array:
    """Along great circles, so that longitudes may run from −180 or from 0."""
    north, own = np.radians(latitudes), np.radians(latitude)
    across = np.cos(north) * np.cos(own) * np.sin(np.radians(longitudes - longitude) / 2) ** 2
    haversine = np.clip(np.sin((north - own) / 2) ** 2 + across, 0, 1)
    return np.asarray(2 * EARTH_RADIUS * np.arcsin(np.sqrt(haversine)))


def _place(latitude: float, longitude: float) -> str:
    """
    >>> _place(-33.5, 359.25)
    '33.5°S 0.75°W'
    """
    east = longitude - 360 * (longitude > 180)
    return (
        f"{round(abs(latitude), 3):g}°{'NS'[int(latitude < 0)]} {round(abs(east), 3):g}°{'EW'[int(east < 0)]}"
    )
