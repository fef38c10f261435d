"""The largest wave of a sea state."""

from typing import Literal, TypeAlias

import numpy as np
from scipy import special

from ..base import Array, Values

HeightDistribution: TypeAlias = Literal["rayleigh", "forristall"]

# P(H > h) = exp(−(h/(a H_s))^b), as (a, b). Forristall (1978, second-hand) fitted Gulf of Mexico storms.
HEIGHT_DISTRIBUTIONS = {"rayleigh": (0.5**0.5, 2.0), "forristall": (8.42 ** (1 / 2.126) / 4, 2.126)}

# T_p over each mean period, for a JONSWAP spectrum with γ = 3.3.
PEAK_PERIOD_RATIOS = {"peak": 1.0, "zero-crossing": 1.286, "mean": 1.199, "energy": 1.107}

# The largest wave's period over T_p (DNV-RP-C205, second-hand).
ASSOCIATED_PERIOD_RATIO = 0.9


def largest_height(
    significant_height: Values,
    peak_period: Values,
    duration: Values,
    score: Values,
    distribution: HeightDistribution = "rayleigh",
) -> Array:
    """The largest height in m among the N = duration/T_z waves of a sea state, before any breaking.

    P(H_max < h) = (1 − exp(−(h/(a H_s))^b))^N = Φ(score), so a standard normal `score` draws it and 0 gives
    the median. H_s is in m, and T_p and the duration in s. Both forms are for deep water, and overstate
    heights where the depth limits them. a and b are Rayleigh's, or Forristall's (1978, second-hand). For
    1,000 waves:

    >>> [round(float(largest_height(1.0, 12.86, 1e4, 0.0, d)), 3) for d in ("rayleigh", "forristall")]
    [1.907, 1.732]
    """
    waves = duration * PEAK_PERIOD_RATIOS["zero-crossing"] / peak_period
    return np.asarray(significant_height * largest_of(waves, special.log_ndtr(score), distribution))


def largest_of(count: Values, log_share: Values, distribution: HeightDistribution = "rayleigh") -> Array:
    """The largest of `count` sizes over the significant one, where ln P(it is smaller) is `log_share`.

    That is a (−ln(1 − P^(1/N)))^(1/b), with a and b as in `largest_height` and N at least 1.
    """
    scale, power = HEIGHT_DISTRIBUTIONS[distribution]
    one_exceeds = -np.expm1(log_share / np.maximum(count, 1.0))
    return np.asarray(scale * (-np.log(np.maximum(one_exceeds, 1e-300))) ** (1 / power))
