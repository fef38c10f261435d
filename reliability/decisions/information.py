"""The value of a reading, from samples that were sorted into bins by it. No run is nested in another.

In each bin the alternative of the least total is chosen. A choice that is judged on the samples that made it
looks better than the best that there is, and one that is judged on other samples can only be worse. So the
value lies between the two.
"""

import numpy as np

from ..arrays import Array
from .batches import Amount, Batched

BINS = 128
# In bins. A reading that tells little needs wide ones, or chance would make the choice.
_BANDWIDTHS = (64.0, 32.0, 16.0, 8.0, 4.0, 2.0, 1.0, 0.1)
_NARROW = 1.0


def value_of_information(totals: Array, now: int, risk: Batched) -> Amount:
    """`totals` are each bin's part of the expected total, by batch, alternative and bin.

    `now` is the alternative that is best without the reading, and `risk` is its own. What the samples cannot
    show of that risk, they cannot show of the value either.
    """
    savings = totals[:, now : now + 1] - totals
    trials = {bandwidth: _savings(savings, bandwidth) for bandwidth in _BANDWIDTHS}
    held_out, fitted = max(trials.values(), key=lambda trial: trial[0].mean)
    # Wide bins could smooth a small saving away, so the interval holds what narrow ones promise.
    ends = (*held_out.amount.interval, *fitted.amount.interval, trials[_NARROW][1].amount.interval[1])
    interval = min(ends) - risk.below, max(ends) + risk.above
    return Amount((held_out.mean + fitted.mean) / 2, interval).within(0.0)


def _savings(savings: Array, bandwidth: float) -> tuple[Batched, Batched]:
    """What each batch saves by the choices of the other batches, and by those of all."""
    places = np.arange(savings.shape[2])
    kernel = np.exp(-0.5 * np.square(np.subtract.outer(places, places) / bandwidth))
    smooth = np.einsum("bak,kj->baj", savings, kernel)
    every = smooth.sum(axis=0, keepdims=True)

    def saved(evidence: Array) -> Batched:
        chosen = evidence.argmax(axis=1, keepdims=True)
        return Batched(np.take_along_axis(savings, chosen, axis=1).sum(axis=(1, 2)))

    return saved(every - smooth), saved(every)
