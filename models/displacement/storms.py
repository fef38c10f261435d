"""Storms run through the time-domain model. Importing this imports Numba."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ..base import Array, Values
from . import series
from .motion import HISTORY, LANES, Lanes, integrate
from .pipe import DIGGING, Digging, Pipe, Storm

# The steps to a knot that storms are sorted into, since those side by side must take the same number.
_STEPS = np.array([8, 12, 16, 20, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512])
# The most diameters that a flow of 2 U_s + V passes in one step. A pipe with L/(2 + M)² below `_LIGHT`
# crosses its trench at nearly the flow's speed, so one that digs takes shorter steps.
_TRAVEL, _LIGHT_TRAVEL, _LIGHT = 0.6, 0.38, 1.6
# The lanes in the widest vector. Spare ones cost less than a remainder that is stepped one by one.
_VECTOR = 8


class Response(NamedTuple):
    """The largest distance from the start, and the penetration at the end, both in m."""

    displacement: Array
    penetration: Array


class History(NamedTuple):
    """One storm at each knot, in SI. The `flow` is the waves' alone, and the `time` starts with the ramp."""

    time: Array
    flow: Array
    horizontal_load: Array
    lift: Array
    position: Array
    penetration: Array


def respond(pipe: Pipe, storm: Storm, digging: Digging = DIGGING, *, finer: int = 1) -> Response:
    """For each storm of the broadcast fields, with the step divided by `finer`. NaN gives NaN.

    A steady current that passes a pipe's friction moves it at V − √(μw/(½ρD (1 + 0.9 μ))):

    >>> pipe = Pipe(diameter=0.5, mass=240.0, water_density=1025.0, weight=400.0, friction=0.6)
    >>> storm = Storm(0.0, 1.0, peak_period=10.0, depth=50.0, enhancement=1.0, duration=10_800.0, seed=0.0)
    >>> round(float(respond(pipe, storm).displacement) / 10_800, 2)
    0.22
    """
    shape = np.broadcast(*pipe, *storm).shape
    fields = np.array([np.broadcast_to(each, shape).ravel() for each in (*pipe, *storm)], dtype=float)
    results = np.full((2, fields.shape[1]), np.nan)
    for chosen, steps in _batches(fields):
        own = _split(fields[:, chosen])
        lanes = _run(*own, finer * steps, digging, np.empty((0, len(HISTORY))))
        results[:, chosen] = lanes["furthest"][0, : chosen.size], lanes["sunk"][0, : chosen.size]
    return Response(results[0].reshape(shape), results[1].reshape(shape) * pipe.diameter)


def history(pipe: Pipe, storm: Storm, digging: Digging = DIGGING) -> History:
    """Of one storm."""
    pipe, storm = _split(np.array([*pipe, *storm], dtype=float)[:, None])
    period = series.mean_period(storm)
    record = np.empty((int(series.knot_count(storm, period)[0]) - 3, len(HISTORY)))
    _run(pipe, storm, int(_steps(pipe, storm, period)[0]), digging, record)
    flow, horizontal, lift, position, sunk = record.T
    time = np.arange(len(record)) * period / series.KNOTS
    return History(time, flow, horizontal, lift, position, sunk * pipe.diameter)


def at_rest(pipe: Pipe, current: Values, knot_interval: Values, duration: Values, count: int = 1) -> Any:
    """A record of `Lanes` for `count` storms. The spare lanes hold the last pipe, and have no time to run."""
    lanes = np.zeros(1, Lanes)
    given = {**pipe._asdict(), "current": current, "knot_interval": knot_interval}
    for name, values in given.items():
        lanes[name][0] = np.ravel(values)[-1]
        lanes[name][0, :count] = values
    lanes["duration"][0, :count] = duration
    return lanes


def _split(fields: Array) -> tuple[Pipe, Storm]:
    return Pipe(*fields[: len(Pipe._fields)]), Storm(*fields[len(Pipe._fields) :])


def _steps(pipe: Pipe, storm: Storm, period: Array) -> Array:
    speed = 2 * storm.velocity + np.abs(storm.current)
    light = pipe.weight < _LIGHT * 0.5 * pipe.water_density * pipe.diameter * np.square(speed)
    travel = np.where(light & (pipe.deepest > 0), _LIGHT_TRAVEL, _TRAVEL)
    needed = speed * period / (series.KNOTS * travel * pipe.diameter)
    return np.asarray(_STEPS[np.searchsorted(_STEPS[:-1], needed)])


def _batches(fields: Array) -> Iterator[tuple[Any, int]]:
    """Storms that take the same step and are of like length, and that number of steps to a knot."""
    defined = np.flatnonzero(np.isfinite(fields).all(axis=0))
    pipe, storm = _split(fields[:, defined])
    period = series.mean_period(storm)
    steps, order = _steps(pipe, storm, period), np.argsort(series.knot_count(storm, period))
    for each in np.unique(steps).tolist():
        alike = defined[order[steps[order] == each]]
        yield from ((alike[start : start + LANES], each) for start in range(0, alike.size, LANES))


def _run(pipe: Pipe, storm: Storm, steps: int, digging: Digging, record: Array) -> Any:
    period = series.mean_period(storm)
    whole = storm.duration + series.RAMP * period
    lanes = at_rest(pipe, storm.current, period / series.KNOTS, whole, period.size)
    integrate(
        lanes, series.flow_spline(storm, period, -(-period.size // _VECTOR) * _VECTOR), steps, digging, record
    )
    return lanes
