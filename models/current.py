"""A steady current near the bed."""

import numpy as np

from .base import Array, Values


def mean_over_pipe(speed: Values, height: Values, roughness: Values, diameter: Values) -> Array:
    """The logarithmic profile's mean over a pipe on the bed, from the `speed` measured at `height` z_r.

    V = V_r ((1 + z0/D) ln(1 + D/z0) − 1) / ln(1 + z_r/z0), with z0 the bed's `roughness` length.
    Speeds in m/s and lengths in m. DNV-RP-F109, second-hand. It holds where z_r and D lie within the
    current's logarithmic layer.

    >>> round(float(mean_over_pipe(0.5, 3.0, 4e-5, 0.55)), 4)
    0.3799
    """
    profile = (1 + roughness / diameter) * np.log1p(diameter / roughness) - 1
    return np.asarray(speed * profile / np.log1p(height / roughness))
