"""The thinnest coating at which a margin is met."""

from collections.abc import Callable

import numpy as np

from ...models.base import Values
from ...reliability.curves.crossings import exact_crossings
from ..errors import InputError, suggest
from ..study.study import Study


def coating_path(study: Study, layer: str | None, place: str) -> str:
    """The path of the named layer's thickness, or else the outermost's. `place` is where it was named."""
    if layer is not None and layer not in study.layers:
        raise InputError(f"{place}: the pipe has no layer named {layer[:80]}. {suggest(layer, study.layers)}")
    return f"pipe.layers.{layer or study.layers[-1]}.thickness"


def thickest(diameter: Values, depth: Values) -> float:
    """Where a search stops: at the pipe's diameter or half a metre, and well below the water's surface."""
    return float(np.clip((depth - diameter) / 4, 0.0, np.maximum(diameter, 0.5)).item())


def least_thickness(margin: Callable[[float], Values], high: float) -> float | None:
    """The thinnest layer whose margin is not negative, or None if none up to `high` is enough.

    A thicker coat also catches more load, so the margin need not rise all the way.
    """
    with np.errstate(all="ignore"):
        if margin(0.0) >= 0:
            return 0.0
        crossings = exact_crossings(lambda thickness: np.asarray(margin(thickness)).item(), 0.0, high)
    return crossings[0].value if crossings else None
