"""The year's worst current, from the classes of a table."""

from functools import lru_cache

import numpy as np

from ....models.base import Array, Values
from .classes import MILDEST, Curves, StormClasses

_SPEEDS, _BEARINGS = 256, 16
# Half the speeds lie below those of this severity, which a pf of 1e-5 seldom passes.
_USUAL = 12.0
# An uncertain heading is interpolated between these.
_HEADING_STEP = 5.0


def worst_current(
    classes: StormClasses, kp: Values, severity: Values, heading: Values | None = None
) -> Values:
    """The speed in m/s that all the classes together exceed e^−severity times a year.

    With a `heading` in degrees it is the part across a pipe, each class's bearing being uniform in its
    sector. A class for all directions acts square on.
    """

    def at(curves: Curves) -> Values:
        if heading is None or not np.ndim(heading):
            return np.interp(severity, *_levels(classes, curves, None if heading is None else float(heading)))
        steps = np.mod(heading, 180.0) / _HEADING_STEP
        total: Values = 0.0
        for step in np.unique([np.floor(steps), np.floor(steps) + 1]):
            speeds = np.interp(severity, *_levels(classes, curves, float(step) * _HEADING_STEP))
            total = total + np.maximum(1 - np.abs(steps - step), 0.0) * speeds
        return total

    return classes.along(kp, at)


@lru_cache(maxsize=4096)
def _levels(classes: StormClasses, curves: Curves, heading: float | None) -> tuple[Array, Array]:
    """Severities, and the speeds that have them."""
    if classes.count == 1 and (heading is None or not classes.is_directional):
        return curves.severities, curves.values[0]
    usual = curves.at(curves.values, np.arange(classes.count), _USUAL).max()
    rarer = np.linspace(usual, curves.values.max(), _SPEEDS // 4)
    speeds = np.concatenate([np.linspace(0, usual, _SPEEDS, endpoint=False), rarer]) * (1 + 1e-6) + 1e-6
    offsets, rates = (np.arange(_BEARINGS) + 0.5) / _BEARINGS - 0.5, np.zeros(speeds.size)
    for index, (centre, width) in enumerate(zip(classes.bearings, classes.widths, strict=True)):
        shares = np.ones(1)
        if heading is not None and not np.isnan(centre):
            shares = np.maximum(np.abs(np.sin(np.radians(centre + width * offsets - heading))), 1e-9)
        rates += curves.rates(index, speeds / shares[:, None]).mean(axis=0)
    # Where a class's values are bounded, the rate drops to nothing, and the speed above it is the safe one.
    severities = np.maximum(-np.log(np.maximum(rates, 1e-300)), MILDEST)
    ends = np.flatnonzero(np.diff(severities) > 10)
    severities[ends + 1] = np.where(rates[ends + 1] > 0, severities[ends + 1], severities[ends])
    return np.maximum.accumulate(severities), speeds
