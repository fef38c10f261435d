"""The one test of samples that were fitted to another problem: do they reach what its own search found?

The samples cannot tell by themselves. Where they never go they see no failure, and their weights look sound.
"""

from collections.abc import Callable

import numpy as np

from ..arrays import Array
from ..running import stream
from ..search.explore import Failures
from .weighted import HEAVIEST_SHARE, Sampler

_GAINS_TRIED = 128


def reaches(
    sampler: Sampler,
    samples: int,
    own: Failures,
    pf: float,
    cov: float,
    *,
    gain: Callable[[Array], Array] | None = None,
    most_gain: float = 1.0,
) -> bool:
    """Whether what so many `samples` would hardly meet, of the `own` failures, is less than half a `cov`.

    A failure is hardly met if one sample there would carry that much of `pf`. Where `pf` counts each failure
    several times, as a life's does, `gain` gives how often, which is costly and at most `most_gain`.
    """
    slight = min(cov / 2, HEAVIEST_SHARE) * pf
    carried = sampler.mixture.weights(own.points) / samples
    suspect = np.flatnonzero(carried * most_gain > slight)
    weights = own.weights[suspect]
    missed = float(weights.sum()) * most_gain
    if gain and missed > slight:
        # Not by weight alone, since the lightest failures can have the greatest gain.
        chances = (weights / weights.sum() + 1 / weights.size) / 2
        tried = stream(sampler.seed, "gains").choice(weights.size, _GAINS_TRIED, p=chances)
        gains = gain(own.points[:, suspect[tried]])
        hardly_met = carried[suspect[tried]] * gains > slight
        missed = float(np.mean(hardly_met * gains * weights[tried] / chances[tried]))
    return missed <= slight
