"""Where to sample one way of failing, and what its guide says of a sample."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from scipy import optimize, special

from ..arrays import Array, Mask
from .regions import Region

# What is believed of a guide before any sample: the median and the spread of ln(scatter), and the spreads
# of its offset and of each input's tilt.
_SCATTER, _SCATTER_SPREAD = 0.25, 0.7
_OFFSET_SPREAD, _TILT_SPREAD = 0.7, 0.04
# A fit is used with a wider scatter than its own, since too narrow a one makes a few failures very heavy.
_CAUTION, _LEAST_SCATTER = 1.1, 0.02
_LARGEST_GUIDE = 20.0


@dataclass(frozen=True)
class Probit:
    """A sample fails with the chance Φ(−index), where index = (guide − `offset` + `tilt` · u)/`scatter`."""

    offset: float
    scatter: float
    tilt: Array

    @classmethod
    def unfitted(cls, dimension: int) -> "Probit":
        return cls(0.0, _SCATTER, np.zeros(dimension))

    @classmethod
    def fitted(cls, guides: Array, u: Array, failed: Mask) -> "Probit":
        """The likeliest, given these outcomes and the beliefs above, which hold it where all are alike."""
        guides, sides = _bounded(guides), np.where(failed, -1.0, 1.0)
        spreads = np.array([_OFFSET_SPREAD, _SCATTER_SPREAD, *[_TILT_SPREAD] * len(u)])

        def probit(scores: Array) -> Probit:
            offset, log_scatter, *tilt = (scores * spreads).tolist()
            return cls(offset, _SCATTER * float(np.exp(log_scatter)), np.array(tilt))

        def cost(scores: Array) -> tuple[float, Array]:
            trial = probit(scores)
            index = trial.index(guides, u)
            logs = special.log_ndtr(sides * index)
            pulls = sides * np.exp(-index * index / 2 - logs) / np.sqrt(2 * np.pi)
            tilts = np.einsum("in,n->i", u, pulls) / trial.scatter
            slopes = np.array([-pulls.sum() / trial.scatter, -(pulls * index).sum(), *tilts])
            return float(np.square(scores).sum() / 2 - logs.sum()), scores - spreads * slopes

        bounds = [(-5.0, 5.0)] * spreads.size
        best = optimize.minimize(cost, np.zeros(spreads.size), jac=True, bounds=bounds, method="L-BFGS-B")
        # Rounded, so that no last digit of the optimiser's decides which samples are run.
        likeliest = probit(best.x.round(3))
        return replace(likeliest, scatter=max(_CAUTION * likeliest.scatter, _LEAST_SCATTER))

    def index(self, guides: Array, u: Array) -> Array:
        return np.asarray(
            (_bounded(guides) - self.offset + np.einsum("i,in->n", self.tilt, u)) / self.scatter
        )


@dataclass(frozen=True)
class Guidance:
    """One mode's `regions`, with none where failure is common, and its probability as far as it is known.

    A costly mode has a `probit`. Its candidates are run for sure once their weight times the root of their
    chance reaches `sure`, and one that is run and fails has about the weight `usual`. The `run_share` of them
    are run. It may be that no failure was `seen` when the probit was fitted.
    """

    regions: tuple[Region, ...]
    mass: float
    probit: Probit | None = None
    sure: float = 1.0
    usual: float = 1.0
    run_share: float = 0.2
    seen: bool = True

    def among(self, regions: Sequence[Region], rows: Sequence[int], dimension: int) -> "Guidance":
        """With its `regions` in a space with more inputs, of which its own are the `rows`."""
        tilt = np.zeros(dimension)
        tilt[list(rows)] = self.probit.tilt if self.probit else 0.0
        return replace(self, regions=tuple(regions), probit=self.probit and replace(self.probit, tilt=tilt))


def _bounded(guides: Array) -> Array:
    """NaN counts as the worst, so that the sample is run and its margin can stop the estimate."""
    return np.clip(np.nan_to_num(guides, nan=-_LARGEST_GUIDE), -_LARGEST_GUIDE, _LARGEST_GUIDE)
