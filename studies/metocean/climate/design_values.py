"""Each sector's values of one return period, as a code check takes them."""

from typing import NamedTuple

import numpy as np

from ....models.base import Array
from .classes import Curves, Indices, StormClasses

_LEVELS = 512
_ASSOCIATED = ("periods", "currents", "water_levels")


class DesignValues(NamedTuple):
    """An entry for each class, and for each sector's seasons together. `sectors` are NaN for no direction."""

    sectors: Array
    widths: Array
    values: Array
    periods: Array | None
    currents: Array | None
    water_levels: Array | None


def design_values(classes: StormClasses, kp: float, years: float) -> DesignValues:
    """As printed wherever the table has the return period.

    Several seasons add their rates, which gives a higher value than any has alone. Each season's own is kept
    beside it, since a lower sea with a longer period can load the pipe more.
    """
    curves, every = classes.at_kp(kp), np.arange(classes.count)
    columns = {"sectors": classes.bearings, "widths": classes.widths} | {
        name: curves.at(table, every, np.log(years))
        for name in ("values", *_ASSOCIATED)
        if (table := getattr(curves, name)) is not None
    }
    if len(classes.parts) > 1:
        kinds = np.unique(
            np.nan_to_num([classes.bearings, classes.widths], nan=-1), axis=1, return_inverse=True
        )
        groups = (np.flatnonzero(kinds[1].ravel() == kind) for kind in range(kinds[0].shape[1]))
        added = [_together(curves, columns, members, years) for members in groups if members.size > 1]
        columns = {name: np.append(own, [each[name] for each in added]) for name, own in columns.items()}
    return DesignValues(**(dict.fromkeys(_ASSOCIATED) | columns))  # type: ignore[arg-type]


def _together(curves: Curves, alone: dict[str, Array], members: Indices, years: float) -> dict[str, float]:
    """What goes with the value is the seasons' mean, each weighted by its rate there."""
    highest = curves.at(curves.values, members, np.log(years * members.size)).max()
    levels = np.linspace(alone["values"][members].max(), highest, _LEVELS)
    rates = np.array([curves.rates(member, levels) for member in members])
    level = min(int(np.count_nonzero(rates.sum(axis=0) > 1 / years)), _LEVELS - 1)
    weights = np.maximum(rates[:, level], 1e-300)
    together = {name: float(alone[name][members[0]]) for name in ("sectors", "widths")}
    together["values"] = float(levels[level])
    for name in alone.keys() & _ASSOCIATED:
        own = (
            curves.period_of(members, levels[level])
            if name == "periods"
            else curves.at(getattr(curves, name), members, -np.log(weights))
        )
        together[name] = float(np.average(own, weights=weights))
    return together


def loading_bearings(sectors: Array, widths: Array, heading: float, others: int = 0) -> Array:
    """A row for each sector: its bearing nearest to square on, and then `others` from edge to edge.

    >>> loading_bearings(np.array([0.0, 90.0, 135.0]), np.full(3, 45.0), 100.0)[:, 0].tolist()
    [10.0, 67.5, 157.5]
    """
    centres = np.where(np.isnan(sectors), heading + 90, sectors)[:, None]
    half = np.where(np.isnan(sectors), 0.0, widths / 2)[:, None]
    to_square = np.mod(heading - centres, 180.0) - 90
    offsets = np.hstack([np.clip(to_square, -half, half), half * np.linspace(-1, 1, others)])
    return np.asarray(np.mod(centres + offsets, 360.0))
