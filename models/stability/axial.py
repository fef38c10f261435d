"""Drag and lift from the whole velocity vector, its part along the pipe included."""

from collections.abc import Callable
from dataclasses import is_dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..base import Array, Mask, Values
from .flow import Flow

# A steep wave's crest is narrow, so the scan is finest there. The load has a corner at each end of the half
# cycle, and a phase just inside each brackets a peak that lies close to it.
_PHASES = np.sort(np.r_[np.pi * np.linspace(0, 1, 97) ** 1.5, 1e-4, np.pi - 1e-4])


def worst_whole_vector_load(flow: Flow, drag: Values, inertia: Values, lift: Values) -> Array:
    """The largest, over phase, of |drag |V| q + inertia a| + lift |V|² in N/m, for the whole velocity V.

    The factors are those of `force_factors`. The shoaling-wave thesis, eq. 2.1.14.
    """
    return worst_over_phase(_load, (flow, drag, inertia, lift))


def worst_over_phase(load: Callable[..., Array], inputs: tuple[Any, ...], where: Mask | None = None) -> Array:
    """The largest `load(phase, *inputs)` over half a cycle, for every sample or only those `where`.

    The load can peak on each side of a reversal of the flow, so every peak of a scan is refined.
    """
    from scipy.optimize.elementwise import find_minimum

    if where is not None:
        inputs = _mapped(lambda array: np.broadcast_to(array, where.shape)[where], inputs)
    scan = np.array([load(phase, *inputs) for phase in _PHASES])
    shape, scan = scan.shape[1:], scan.reshape(_PHASES.size, -1)
    flat = _mapped(lambda array: np.broadcast_to(array, shape).ravel(), inputs)

    def negative_load(phase: Array, samples: NDArray[np.intp]) -> Array:
        return -load(phase, *_mapped(lambda array: array[samples], flat))

    before, samples = np.nonzero((scan[1:-1] >= scan[:-2]) & (scan[1:-1] > scan[2:]))
    bracket = _PHASES[before], _PHASES[before + 1], _PHASES[before + 2]
    peaks = find_minimum(negative_load, bracket, args=(samples,), tolerances={"xatol": 1e-4, "frtol": 1e-8})
    largest = scan.max(axis=0)
    np.fmax.at(largest, samples, -peaks.f_x)
    return np.reshape(largest, shape)


def _load(phase: Values, flow: Flow, drag: Values, inertia: Values, lift: Values) -> Array:
    """Every wave is symmetric about its crest, with a reversed, so half a cycle with |a| covers it."""
    across, along, acceleration = flow.at(phase)
    squared = across * across + along * along
    return np.asarray(
        drag * np.sqrt(squared) * np.abs(across) + inertia * np.abs(acceleration) + lift * squared
    )


def _mapped(change: Callable[[Array], Array], value: Any) -> Any:
    """`value` with `change` applied to every array in its tuples and dataclasses."""
    if isinstance(value, tuple):
        # A named tuple keeps its class.
        return getattr(value, "_make", tuple)(_mapped(change, item) for item in value)
    if is_dataclass(value) and not isinstance(value, type):
        return replace(value, **{name: _mapped(change, item) for name, item in vars(value).items()})
    return change(value) if np.ndim(value) else value
