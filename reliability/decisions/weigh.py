"""Every alternative on one set of weighted samples, drawn where any of them fails."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Array
from ..errors import ReliabilityError
from ..estimate import Settings
from ..estimators.points import scrambled_points
from ..estimators.weighted import Z95
from ..problem import BLOCK_SIZE
from ..running import Runner, stream
from ..search.mixture import Mixture
from ..search.probe import REACH
from ..search.regions import Region, Shape, pooled
from .alternatives import Alternative, Signal, Term
from .batches import BATCHES, Amount, Batched, standard_error
from .information import BINS, value_of_information
from .lives import Life, Pruned, regions_of
from .space import ERROR_ROW, Space

_MOST_REGIONS = 200
# The share of the samples about the origin, which tell how likely each reading is.
_CENTRAL = 0.15
_BLOCK_EVALUATIONS, _BLOCK_VALUES, _SMALLEST_BLOCK = 2_000_000, 2_000_000, 128
# Over cov squared, this is a million samples at the usual cov.
_MOST_SAMPLES_BY_COV = 2500
# Standard errors by which the common samples may fall short of an estimate made another way.
_AGREEMENT = 4.0
_YEAR, _WHOLE, _FIRST, _RISK, _COST = range(5)

# The number of blocks; the sums by batch, alternative, phase and measure; the totals' sums by batch, signal,
# alternative and bin.
Sums = tuple[int, Array, Array]


@dataclass(frozen=True)
class Outcome:
    """`years` and `wholes` have each phase's pf for one year and for all. `ever` is that of any phase."""

    years: Sequence[Batched]
    wholes: Sequence[Batched]
    ever: Batched
    cost: Batched
    risk: Batched
    converged: bool

    @property
    def total(self) -> Batched:
        return self.cost + self.risk


@dataclass(frozen=True)
class Weighing:
    """An outcome for each alternative, and the value of information for each signal."""

    outcomes: Sequence[Outcome]
    values: Sequence[Amount]
    samples: int


def weigh(
    alternatives: Sequence[Alternative], signals: Sequence[Signal], settings: Settings, runner: Runner
) -> Weighing:
    """The alternatives must have the same number of phases."""
    scales = _Scales(alternatives, signals, settings.seed)

    def merge(sums: Sums, block: tuple[Array, Array]) -> Sums:
        count, measures, binned = sums[0], sums[1].copy(), sums[2].copy()
        measures[count % BATCHES] += block[0]
        binned[count % BATCHES] += block[1]
        return count + 1, measures, binned

    def completion(sums: Sums) -> float:
        if sums[0] < BATCHES:
            return sums[0] / BATCHES
        worst = max(scales.cov(index, own) for index, own in enumerate(sums[1].swapaxes(0, 1)))
        return min((settings.cov / max(worst, 1e-12)) ** 2, 0.99 if sums[0] % BATCHES else 1.0)

    most = min(_MOST_SAMPLES_BY_COV / settings.cov**2, settings.budget)
    nothing: Sums = (
        0,
        np.zeros((BATCHES, len(alternatives), len(alternatives[0].phases), _COST + 1)),
        np.zeros((BATCHES, len(signals), len(alternatives), BINS)),
    )
    blocks, measures, binned = runner.accumulate(
        scales.block,
        merge,
        nothing,
        blocks=BATCHES * math.ceil(most / scales.size / BATCHES),
        completion=completion,
        stage="common samples",
    )
    each = scales.size * blocks / BATCHES
    outcomes = [
        scales.outcome(index, own / each, settings.cov) for index, own in enumerate(measures.swapaxes(0, 1))
    ]
    now = int(np.argmin([outcome.total.mean for outcome in outcomes]))
    values = [value_of_information(own / each, now, outcomes[now].risk) for own in binned.swapaxes(0, 1)]
    return Weighing(outcomes, values, scales.size * blocks)


def expected(term: Term, seed: int) -> float:
    """The mean of a smooth function of the inputs."""
    dimension = term.problem.dimension
    u = scrambled_points(stream(seed, "mean"), dimension, BLOCK_SIZE) if dimension else np.empty((0, 1))
    return float(term.problem.margins(u).mean())


class _Scales:
    """Draws numbered blocks, and reads the alternatives' outcomes from their sums."""

    def __init__(self, alternatives: Sequence[Alternative], signals: Sequence[Signal], seed: int) -> None:
        self._alternatives, self._signals, self._seed = alternatives, signals, seed
        self._pruned = [list(map(Pruned.of, each.phases)) for each in alternatives]
        phases = [each.phase for own in self._pruned for each in own]
        terms = [mode.margin for phase in phases for mode in phase.modes]
        terms += [phase.loss for phase in phases if phase.loss]
        terms += [term for each in alternatives for term in each.costs]
        self._space = space = Space([*terms, *(signal.reading for signal in signals)])
        self._lives = [Life([each.phase for each in own], space) for own in self._pruned]

        regions = pooled(list(regions_of(phase, space, seed)) for phase in phases)[:_MOST_REGIONS]
        if any(region.centre.any() for region in regions):
            mass = _CENTRAL * sum(region.mass for region in regions)
            regions.append(Region(np.zeros(space.dimension), mass, Shape.round(space.dimension)))
            self._mixture = Mixture(regions, space.dimension)
        else:
            self._mixture = Mixture((), space.dimension)

        evaluations = max(sum(life.evaluations for life in self._lives), 1)
        fitting = min(_BLOCK_EVALUATIONS // evaluations, _BLOCK_VALUES // space.dimension, BLOCK_SIZE)
        self.size = max(fitting, _SMALLEST_BLOCK)
        # A cost is sampled about its value at the origin, so a fixed one has no error.
        origin = np.zeros((space.dimension, 1))
        self._usual_costs = [float(self._sum(each.costs, origin)[0]) for each in alternatives]
        # Each bin holds as many samples as the next, so bins are narrow where failures are sampled.
        pilot = self._mixture.draw(stream(seed, "bins"), min(BLOCK_SIZE, 8 * self.size))
        shares = np.arange(1, BINS) / BINS
        self._edges = [np.quantile(self._read(signal, pilot), shares) for signal in signals]

    def block(self, index: int) -> tuple[Array, Array]:
        u = self._mixture.draw(stream(self._seed, "common", index), self.size)
        weights, u = self._mixture.weights(u), np.clip(u, -REACH, REACH)
        pairs = zip(self._signals, self._edges, strict=True)
        bins = [np.searchsorted(edges, self._read(signal, u)) for signal, edges in pairs]
        measures = np.zeros((len(self._lives), len(self._lives[0].phases), _COST + 1))
        binned = np.zeros((len(bins), len(self._lives), BINS))
        for row, (life, alternative) in enumerate(zip(self._lives, self._alternatives, strict=True)):
            total = self._sum(alternative.costs, u)
            measures[row, 0, _COST] = (weights * (total - self._usual_costs[row])).sum()
            for column, phase in enumerate(life.phases):
                counts = life.counts(column, u)
                counts[_YEAR] *= phase.correction.year
                counts[_WHOLE:] *= phase.correction.whole
                counts[_RISK] *= self._sum([phase.loss], u) if phase.loss else 0.0
                measures[row, column, :_COST] = (weights * counts).sum(axis=1)
                total += counts[_RISK]
            for signal, own in enumerate(bins):
                binned[signal, row] = np.bincount(own, weights * total, BINS)
        return measures, binned

    def cov(self, index: int, measures: Array) -> float:
        """The largest of one alternative's, over each phase's pf and its risk."""
        sampled = [column for column, phase in enumerate(self._lives[index].phases) if phase.modes]
        every = [measures[:, column, measure] for column in sampled for measure in (_YEAR, _WHOLE)]
        covs = [standard_error(each) / each.mean() if each.any() else math.inf for each in every]
        if (risk := measures[..., _RISK].sum(axis=1)).any():
            covs.append(standard_error(risk) / abs(risk.mean()))
        return float(max(covs, default=0.0))

    def outcome(self, index: int, measures: Array, cov: float) -> Outcome:
        converged = self.cov(index, measures) <= cov
        years, wholes, ever, risk = [], [], Batched(np.zeros(BATCHES)), Batched(np.zeros(BATCHES))
        for own, pruned in zip(measures.swapaxes(0, 1), self._pruned[index], strict=True):
            phase, above, whole = pruned.phase, pruned.unsampled, own[:, _WHOLE]
            reach = whole.mean() + above + _AGREEMENT * standard_error(whole)
            if (known := phase.known) and reach < known.interval[0] * (1 - cov):
                above, converged = known.interval[1] - float(whole.mean()), False
            share = Z95 * phase.correction.error
            years.append(_doubted(own[:, _YEAR], above, share))
            wholes.append(_doubted(whole, above, share))
            ever += _doubted(own[:, _FIRST], above, share)
            dearest = max(phase.discounts) * expected(phase.loss, self._seed) if phase.loss and above else 0.0
            risk += _doubted(own[:, _RISK], above * dearest, share)
        cost = Batched(self._usual_costs[index] + measures[:, 0, _COST])
        return Outcome(years, wholes, ever, cost, risk, converged)

    def _read(self, signal: Signal, u: Array) -> Array:
        return np.asarray(self._space.values(signal.reading, u) + signal.std * u[ERROR_ROW])

    def _sum(self, terms: Sequence[Term], u: Array) -> Array:
        total = np.zeros(u.shape[1])
        for term in terms:
            total += self._space.values(term, u)
            if not np.isfinite(total).all():
                raise ReliabilityError(
                    f"{term.problem.name}: this is not a finite number for some values of its inputs. "
                    "Correct the formula, or bound the inputs with low and high."
                )
        return total


def _doubted(batches: Array, unsampled: float, share: float) -> Batched:
    """With room for what is `unsampled`, and for that `share` of itself either way."""
    doubt = share * abs(float(batches.mean()))
    return Batched(batches, unsampled + doubt, doubt)
