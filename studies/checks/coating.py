"""What makes a pipe heavier, and the least of it at which a margin is met."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from ...models.base import Values
from ...reliability.curves.crossings import exact_crossings
from ..errors import InputError, suggest
from .case import Case
from .shared.alternatives import given_or
from .shared.data_sheet import STEEL_DENSITY, data_sheet
from .shared.pipe import section

# So that 1.1 times the thickest wall, as Gao's procedure asks, still leaves a bore.
_THICKEST_WALL = 0.45


class Ballast(NamedTuple):
    """The input that is sized for weight, and the range in which a search may move it."""

    path: str
    unit: str
    low: float
    high: float

    @property
    def is_coating(self) -> bool:
        return self.unit == "m"


def ballast(case: Case, layer: str | None = None, place: str = "coating") -> Ballast:
    """The named layer's thickness, or else the outermost's. `place` is where it was named.

    A bare cable has no coating, so it is its mass, or the density of its one layer: from a tenth of
    solid steel's, which floats, to all of it.
    """
    case, layers = case.apart(), case.study.layers
    if layer is not None and layer not in layers:
        raise InputError(f"{place}: the pipe has no layer named {layer[:80]}. {suggest(layer, layers)}")
    sheet = data_sheet(case)
    if sheet.core is not None and not layers:
        solid = _number(STEEL_DENSITY * (sheet.core.area - sheet.contents.area))
        return Ballast("pipe.mass", "kg/m", solid / 10, solid)
    name = layer or layers[-1]
    if layer is None and sheet.core is None and len(layers) == 1 and not sheet.bore > 0:
        return Ballast(f"pipe.layers.{name}.density", "kg/m^3", STEEL_DENSITY / 10, STEEL_DENSITY)
    diameter, low = section(case).diameter, 0.0
    # At the pipe's diameter or half a metre, and well below the water's surface.
    depth = given_or(case, "site.depth", np.inf)
    high = _number(np.clip((depth - diameter) / 4, 0.0, np.maximum(diameter, 0.5)))
    if sheet.core is None and name == layers[0]:
        low = 1.1 * _number(given_or(case, "pipe.corrosion", 0.0))
        if "pipe.outer_diameter" in case:
            high = _THICKEST_WALL * _number(case["pipe.outer_diameter"])
    return Ballast(f"pipe.layers.{name}.thickness", "m", low, high)


def least_ballast(margin: Callable[[float], Values], sized: Ballast) -> float | None:
    """The least value whose margin is not negative, or None if none in its range is enough.

    A thicker coat also catches more load, so the margin need not rise all the way.
    """
    with np.errstate(all="ignore"):
        if margin(sized.low) >= 0:
            return sized.low
        crossings = exact_crossings(lambda value: np.asarray(margin(value)).item(), sized.low, sized.high)
    return crossings[0].value if crossings else None


def _number(value: Values) -> float:
    return float(np.asarray(value).item())
