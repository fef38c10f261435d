"""Importance sampling from a mixture, each failure weighted so that the estimate is unbiased."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..arrays import Array
from ..estimate import Estimate, Settings
from ..problem import BLOCK_SIZE, Problem
from ..running import Runner, stream
from ..search.mixture import Mixture
from ..search.probe import REACH
from ..search.regions import Region
from .tally import Sums, Tally

Z95 = 1.959964
# Where one sample carries more of the estimate than this, heavier ones are probably still unseen.
HEAVIEST_SHARE = 0.015
# NaN in a sample with less than this share of the estimate counts as a failure, and does not stop the run.
_WEIGHTLESS = 1e-7
# Past this variance of one sample, over pf squared, the mixture fits badly. The weights then have a long
# tail, their variance is underrated, and the interval needs more standard errors to cover the true pf.
_UNEVEN, _UNEVEN_QUANTILE = 100, 3.0

# New weights for a block's failed points, given them and their own.
Reweigh = Callable[[Array, Array], Array]


@dataclass(frozen=True)
class Sampler:
    """Numbered blocks from the mixture over `regions`. Problems that share one share their samples."""

    regions: tuple[Region, ...]
    mixture: Mixture
    seed: int

    @classmethod
    def over(cls, regions: Sequence[Region], dimension: int, seed: int) -> "Sampler":
        return cls(tuple(regions), Mixture(regions, dimension), seed)

    @property
    def block_size(self) -> int:
        return BLOCK_SIZE if self.mixture.plain or self.mixture.dimension > 128 else 2 * BLOCK_SIZE

    def draw(self, index: int, size: int) -> Array:
        # Keyed by the regions' number too, so that a second fit is tried on samples that did not shape it.
        key = ("mc",) if self.mixture.plain else ("mixture", len(self.regions))
        return self.mixture.draw(stream(self.seed, *key, index), size)

    def failures(self, problem: Problem, u: Array) -> NDArray[np.bool_]:
        """Which columns of `u` fail."""
        if self.mixture.plain:
            return problem.margins(u) < 0
        within = np.clip(u, -REACH, REACH)
        margins = problem.unchecked_margins(within)
        undefined, failed = np.isnan(margins), ~(margins >= 0)
        if undefined.any():
            weights = self.mixture.weights(u) * failed
            if (weights * undefined).sum() > _WEIGHTLESS * weights.sum():
                raise problem.undefined_at(within[:, (weights * undefined).argmax()])
        return failed


def sample(
    problem: Problem,
    sampler: Sampler,
    settings: Settings,
    runner: Runner,
    *,
    stage: str,
    fewest: int = 0,
    reweigh: Reweigh | None = None,
) -> Tally:
    """Sample until the cov is met by sound weights, or the budget is spent, or for exactly `samples`."""
    total, size = settings.samples or settings.budget, sampler.block_size

    def block(index: int) -> Tally:
        u = sampler.draw(index, min(size, total - index * size))
        points = u[:, sampler.failures(problem, u)]
        weights = sampler.mixture.weights(points)
        return Tally.of_block(u.shape[1], points, reweigh(points, weights) if reweigh else weights)

    def completion(tally: Tally) -> float:
        if settings.samples or not tally.sums.weight:
            return 0.0
        precision = (settings.cov / max(cov_of(tally.sums), 1e-12)) ** 2
        return min(precision, HEAVIEST_SHARE / heaviest_share(tally), tally.sums.samples / max(fewest, 1))

    return runner.accumulate(
        block,
        Tally.merged,
        Tally(),
        blocks=-(-total // size),
        completion=completion,
        stage=f"{problem.name}: {stage}",
        exhaustive=bool(settings.samples),
    )


def cov_of(sums: Sums) -> float:
    if not sums.weight**2 > 0:
        return math.inf
    return math.sqrt(max(sums.weight_squared / sums.weight**2 - 1 / sums.samples, 0.0))


def heaviest_share(tally: Tally) -> float:
    """The largest share of the estimate that one sample carries. Squares bound it for those not kept."""
    if not tally.sums.weight:
        return 1.0
    unkept = max(tally.sums.weight_squared - float(np.square(tally.weights).sum()), 0.0)
    return max(float(tally.weights.max()), math.sqrt(unkept) / 2) / tally.sums.weight


def log_interval(pf: float, cov: float, quantile: float = Z95) -> tuple[float, float]:
    """Even on a logarithmic scale, since a mean of weights is skewed upward."""
    if not math.isfinite(cov):
        return 0.0, 1.0
    factor = math.exp(quantile * cov)
    return min(pf / factor, 1.0), min(pf * factor, 1.0)


def summarise(tally: Tally, sampler: Sampler, settings: Settings, method: str, spent: int = 0) -> Estimate:
    """The estimate from `tally`, after a search that `spent` evaluations."""
    sums = tally.sums
    cov, share = cov_of(sums), heaviest_share(tally)
    first = tally.weights[: tally.history[0].failures]
    quantile = _UNEVEN_QUANTILE if sampler.regions and sums.samples * cov**2 > _UNEVEN else Z95
    warnings: tuple[str, ...] = ()
    if not sums.weight:
        warnings = (f"no failure in {sums.samples:,} weighted samples, so pf is not known.",)
    elif cov > settings.cov:
        warnings = (
            f"not converged: {sums.samples:,} samples gave a cov of {cov:.2g}, "
            f"not the {settings.cov:g} asked for.",
        )
    elif share > HEAVIEST_SHARE:
        warnings = (f"not converged: one sample carries {share:.0%} of the estimate.",)
    return Estimate(
        pf=min(sums.pf, 1.0),
        interval=log_interval(sums.pf, cov, quantile),
        cov=cov,
        method=method,
        evaluations=spent + sums.samples,
        converged=not warnings,
        points=np.clip(tally.points, -REACH, REACH),
        weights=tally.weights,
        history=tuple(
            (spent + stage.samples, stage.pf, *log_interval(stage.pf, cov_of(stage), quantile))
            for stage in dict.fromkeys((*early_stages(tally.history[0].samples, first), *tally.history, sums))
        ),
        warnings=warnings,
        regions=sampler.regions,
        samples=sums.samples,
        own_regions=sampler.regions,
    )


def early_stages(samples: int, weights: Array) -> list[Sums]:
    """The sums part of the way through a first block, given its failures' weights, in a random order."""
    places = stream(0, "order").permutation(samples)[: weights.size]
    counts = [int(samples * 0.7**step) for step in range(10, 0, -1)]
    parts = [(count, weights[places < count]) for count in counts]
    return [Tally.of_block(count, part[None, :], part).sums for count, part in parts if part.size > 1]
