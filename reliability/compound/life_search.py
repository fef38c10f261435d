"""A life's own search for failure regions, and the samples that serve it.

A mode that the yearly inputs drive has a new chance every year, and one that the lasting inputs drive has
only one. So a mode that one year's estimate rightly neglects can govern the life. In the same way a mode
that an event's own inputs drive has a chance in every class, and can govern the year.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
from scipy import special

from ..arrays import Array
from ..estimate import Estimate
from ..estimators.reuse import reaches
from ..estimators.weighted import HEAVIEST_SHARE, Sampler
from ..inputs import RandomInputs
from ..problem import BLOCK_SIZE, Problem
from ..running import stream
from ..search.explore import adapt, explore, failures_in
from ..search.probe import Probe
from ..search.regions import Region, chief, pooled
from .years import gains

_WIDEST = 2.0


@dataclass(frozen=True)
class Plan:
    """At least the `fewest` samples are to be drawn from `sampler`. The search took `evaluations`."""

    sampler: Sampler
    fewest: int
    own_regions: tuple[Region, ...]
    evaluations: int = 0


@dataclass
class _Widened(Probe):
    """The margin with each input's spread multiplied by its one of `scales`."""

    scales: Array = field(kw_only=True)

    def __call__(self, u: Array) -> Array:
        return super().__call__(self.scales[:, None] * u)


def plan_samples(
    problem: Problem, annual: Estimate, like: Estimate | None, years: int, usual: float, cov: float, seed: int
) -> Plan:
    """`usual` is at most the mean gain over the `years` of a draw that fails.

    `annual` is the estimate for one draw, or for one year.
    """
    pf, dimension = (annual.single or annual).pf * usual, problem.dimension
    most = years * problem.inputs.events_per_year
    # The samples of the annual estimate come first, so that the two differ by the later years alone.
    fewest = annual.samples or (0 if annual.regions else annual.evaluations)
    plans = [Plan(Sampler.over(annual.regions, dimension, seed), fewest, annual.own_regions)]
    # No mode's share of the life is more than most / usual times its share of the year. Where that is
    # small, the year's search was the life's. Nor can a count miss a mode, if no one sample weighs much.
    if most < 2 * usual or (not annual.regions and most < HEAVIEST_SHARE * pf * fewest):
        return plans[0]
    if like:
        plans.append(Plan(Sampler.over(like.regions, dimension, seed), like.samples, ()))

    rng, probe = stream(seed, "life search"), Probe(problem)
    regions = widened_regions(probe, pf, years, chief((like or annual).own_regions), rng)
    own_regions = tuple(pooled([annual.own_regions or [Region(np.zeros(dimension), 1.0)], regions]))
    own = failures_in(probe, own_regions, rng, even=0.6)

    # As in any search, NaN far out counts as failure and does not stop the run.
    tolerant = replace(problem, margin=lambda draws: np.nan_to_num(problem.margin(draws), nan=-1.0))

    def gain(points: Array) -> Array:
        each, evaluations = gains(tolerant, points, years)
        probe.evaluations += evaluations
        return each

    for plan in plans:
        samples = plan.fewest or plan.sampler.block_size
        if reaches(plan.sampler, samples, own, pf, cov, gain=gain, most_gain=most):
            return replace(plan, own_regions=own_regions, evaluations=probe.evaluations)
    return Plan(Sampler.over(own_regions, dimension, seed), 0, own_regions, probe.evaluations)


def _scales(inputs: RandomInputs, pf: float, years: int) -> Array:
    """Each input's spread at which a mode that it drives has in one draw what it has in all of them."""

    def widening(draws: int) -> float:
        return min(float(special.ndtri(pf / draws) / special.ndtri(pf)), _WIDEST)

    scales, own = np.ones(inputs.dimension), inputs.event_rows
    scales[inputs.yearly_rows] = widening(years)
    scales[own] = inputs.spreads(widening(years * inputs.events_per_year))[own, 0]
    return scales


def widened_regions(
    probe: Probe, pf: float, years: int, near: Sequence[Region], rng: np.random.Generator
) -> list[Region]:
    """The regions of one year with widened yearly inputs, in which each mode weighs much as over the life."""
    scales = _scales(probe.problem.inputs, pf, years)
    widened = _Widened(probe.problem, scales=scales)
    u = rng.standard_normal((probe.dimension, BLOCK_SIZE))
    regions = explore(widened, u, widened(u), rng, [replace(r, centre=r.centre / scales) for r in near])[0]
    fitted = adapt(widened, regions, rng).regions if regions else ()
    probe.evaluations += widened.evaluations
    return [replace(region, centre=region.centre * scales) for region in fitted]
