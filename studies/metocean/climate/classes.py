"""A table's sectors and seasons as classes of storms, each with its size against the return period.

A storm's severity is the natural logarithm of its return period in years, within its own class. So a class
has e^−severity worse storms a year, and the severity of its year's worst is a standard Gumbel variable.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ....models.base import Array, Values
from .table import ReturnValues

Indices = NDArray[np.intp]

# The severities to which the rows are extended: from 400 storms a year to a chance of 1e-35.
MILDEST, RAREST = -6.0, 80.0
_QUANTITIES = ("values", "periods", "currents", "water_levels")
_LEAST = 1e-3


@dataclass(frozen=True, eq=False)
class Curves:
    """The classes at one KP. The arrays have a row for each class, and a column for each of `severities`."""

    severities: Array
    values: Array
    periods: Array | None
    currents: Array | None
    water_levels: Array | None

    def at(self, table: Array, classes: Indices, severity: Values) -> Array:
        """One of the arrays, linear between its columns."""
        knots = self.severities
        position = np.interp(severity, knots, np.arange(knots.size, dtype=float))
        column = np.fmin(position, knots.size - 2).astype(np.intp)
        cell = classes * knots.size + column
        low = table.take(cell)
        return np.asarray(low + (position - column) * (table.take(cell + 1) - low))

    def period_of(self, classes: Indices, height: Values) -> Array:
        """T_p = a H_s^b from each row to the next. Rows of one height give it the rarest one's period."""
        heights, periods, exponents = self._power_laws
        size, cell = np.log(np.maximum(height, _LEAST)), classes * self.severities.size
        # The heights rise, so each comparison moves on by one row.
        for _ in range(self.severities.size - 2):
            cell = cell + (size >= heights.take(cell + 1))
        return np.asarray(np.exp(periods.take(cell) + exponents.take(cell) * (size - heights.take(cell))))

    def rates(self, index: int, values: Values) -> Array:
        """How many storms of one class exceed each value in a year."""
        # A flat run of rows has no inverse.
        rising = self.values[index] + 1e-9 * (self.severities - MILDEST)
        return np.asarray(np.exp(-np.interp(values, rising, self.severities, right=np.inf)))

    @cached_property
    def _power_laws(self) -> tuple[Array, Array, Array]:
        assert self.periods is not None
        heights, periods = np.log(np.maximum(self.values, _LEAST)), np.log(self.periods)
        rises = np.diff(heights, append=0.0)
        return heights, periods, np.diff(periods, append=0.0) / np.where(rises > 1e-9, rises, np.inf)


@dataclass(frozen=True, eq=False)
class StormClasses:
    """Each sector of each of `parts`. Nothing is fitted: the curves pass through the rows."""

    parts: Sequence[ReturnValues]
    _by_kp: dict[float, Curves] = field(default_factory=dict, init=False, repr=False)

    @cached_property
    def bearings(self) -> Array:
        """Each class's centre, or NaN for all directions."""
        return np.concatenate([[np.nan] if part.bearings is None else part.bearings for part in self.parts])

    @cached_property
    def widths(self) -> Array:
        sizes = [part.values.shape[1] for part in self.parts]
        return np.repeat(360 / np.array(sizes), sizes)

    @property
    def count(self) -> int:
        return self.bearings.size

    @cached_property
    def is_directional(self) -> bool:
        return any(part.bearings is not None for part in self.parts)

    @cached_property
    def kps(self) -> Array:
        return np.unique(np.concatenate([part.kps for part in self.parts]))

    @cached_property
    def varies_with_kp(self) -> bool:
        return any(part.kps.size > 1 for part in self.parts)

    @cached_property
    def years(self) -> Array:
        return np.unique(np.concatenate([part.years for part in self.parts]))

    def has(self, quantity: str) -> bool:
        return all(getattr(part, quantity) is not None for part in self.parts)

    def at_kp(self, kp: float) -> Curves:
        """Linear between the table's KPs, and held beyond them."""
        if kp not in self._by_kp:
            severities = np.concatenate([[MILDEST], np.log(self.years), [RAREST]])
            parts = [_extended(part, kp, severities) for part in self.parts]
            joined = (
                np.concatenate([part[name] for part in parts]) if self.has(name) else None
                for name in _QUANTITIES
            )
            self._by_kp[kp] = Curves(severities, *joined)  # type: ignore[arg-type]
        return self._by_kp[kp]

    def along(self, kp: Values, function: Callable[[Curves], Values]) -> Values:
        """`function` of the curves at `kp`, which is an array only in a table of cases."""
        if not np.ndim(kp):
            return function(self.at_kp(float(kp)))
        joined: Values = 0.0
        for each in np.unique(kp):
            joined = np.where(kp == each, function(self.at_kp(float(each))), joined)
        return joined


def _extended(part: ReturnValues, kp: float, severities: Array) -> dict[str, Array]:
    position = float(np.interp(kp, part.kps, np.arange(part.kps.size)))
    low, high, own = int(position), int(np.ceil(position)), np.log(part.years)
    rows = {
        name: table[low] + (position - low) * (table[high] - table[low])
        for name in _QUANTITIES
        if (table := getattr(part, name)) is not None
    }
    extended = {name: _through(own, rows[name], severities) for name in rows.keys() & {"values", "currents"}}
    if "water_levels" in rows:
        # A level that went on rising would shelter the pipe on no evidence.
        extended["water_levels"] = np.array([np.interp(severities, own, row) for row in rows["water_levels"]])
    if "periods" in rows:
        heights = (np.log(np.maximum(each, _LEAST)) for each in (rows["values"], extended["values"]))
        extended["periods"] = np.exp(_log_periods(own, np.log(rows["periods"]), severities, *heights))
    return extended


def _through(own: Array, rows: Array, severities: Array) -> Array:
    """Beyond the rows, with the end's own slope or the whole table's, whichever gives the larger value."""
    slopes, whole = np.diff(rows) / np.diff(own), (rows[:, -1:] - rows[:, :1]) / (own[-1] - own[0])
    below = np.maximum(np.minimum(slopes[:, :1], whole), 0.0) * np.minimum(severities - own[0], 0.0)
    above = np.maximum(np.maximum(slopes[:, -1:], whole), 0.0) * np.maximum(severities - own[-1], 0.0)
    within = np.array([np.interp(severities, own, row) for row in rows])
    return np.asarray(np.maximum(within + below + above, 0.0))


def _log_periods(own: Array, periods: Array, severities: Array, rows: Array, heights: Array) -> Array:
    """In logarithms. Beyond the rows, T_p follows H_s with the whole table's power, held within 0 to 1."""
    power = (periods[:, -1:] - periods[:, :1]) / np.maximum(rows[:, -1:] - rows[:, :1], 1e-9)
    beyond = np.minimum(heights - rows[:, :1], 0.0) + np.maximum(heights - rows[:, -1:], 0.0)
    within = np.array([np.interp(severities, own, row) for row in periods])
    return np.asarray(within + np.clip(power, 0.0, 1.0) * beyond)
