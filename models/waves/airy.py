"""Linear wave kinematics."""

import numpy as np

from ..base import Array, Values


def velocity_amplitude(
    height: Values, period: Values, wave_number: Values, depth: Values, elevation: Values
) -> Array:
    """The horizontal velocity's amplitude in m/s, at `elevation` z above the bed: (πH/T) cosh kz / sinh kd.

    Written with decaying exponentials, so that deep water cannot overflow. A point above still water takes
    the surface's value.
    H, d and z are in m, T in s and k in 1/m. For an Ursell number up to 26. The shoaling-wave thesis, eqs.
    3.1.10, 3.1.13 and 3.1.15.

    >>> round(float(velocity_amplitude(2.0, 10.0, 0.05, 30.0, 0.0)), 4)
    0.2951
    """
    z = np.minimum(elevation, depth)
    decay = np.exp(wave_number * (z - depth))
    decay += np.exp(wave_number * (-z - depth))
    decay /= np.expm1(wave_number * (-2 * depth))
    decay *= -np.pi
    return np.asarray(height / period * decay)
