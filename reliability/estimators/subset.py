"""Subset simulation, with its interval from independent runs.

The usual formula for one run's error ignores the dependence between levels, and is far too small where
the margin leads the Markov chains away from the main failure region.
"""

import math

import numpy as np
from scipy import special

from ..estimate import Estimate, Settings
from ..problem import Problem
from ..running import Runner, stream
from ..search.levels import descend
from ..search.probe import REACH, Probe
from .counting import binomial_interval
from .tally import Sums, Tally
from .weighted import log_interval

LEVEL_SIZE = 4000
FEWEST_RUNS = 20
_KEPT_PER_RUN = 400


def subset_simulation(problem: Problem, settings: Settings, runner: Runner) -> Estimate:
    """In the tally a block is one run, its weight the run's pf, and its samples the run's evaluations."""

    def block(index: int) -> Tally:
        rng = stream(settings.seed, "subset", index)
        u = rng.standard_normal((problem.dimension, LEVEL_SIZE))
        probe = Probe(problem, evaluations=LEVEL_SIZE)
        descent = descend(probe, u, problem.margins(u), LEVEL_SIZE, rng)
        if probe.undefined is not None:
            raise problem.undefined_at(probe.undefined)
        points = descent.points[:, rng.permutation(descent.points.shape[1])[:_KEPT_PER_RUN]]
        weights = np.full(points.shape[1], descent.probability / max(points.shape[1], 1))
        return Tally.of_block(probe.evaluations, np.clip(points, -REACH, REACH), weights)

    def completion(tally: Tally) -> float:
        sums = tally.sums
        precision = (settings.cov / max(_cov(sums), 1e-12)) ** 2 if sums.failures else 1.0
        spent = sums.samples / (settings.samples or settings.budget)
        return max(0.0 if settings.samples else min(precision, sums.blocks / FEWEST_RUNS), spent)

    tally = runner.accumulate(
        block,
        Tally.merged,
        Tally(),
        blocks=-(-(settings.samples or settings.budget) // LEVEL_SIZE),
        completion=completion,
        stage=f"{problem.name}: subset",
    )
    sums = tally.sums
    cov, interval = _cov(sums), _interval(sums)
    warnings: tuple[str, ...] = ()
    if not sums.failures:
        warnings = (
            f"no failure in {sums.blocks} runs, so only their first levels' bound is known: "
            f"pf is below {interval[1]:.2g}.",
        )
    elif sums.blocks < FEWEST_RUNS:
        warnings = (f"not converged: the budget allowed {sums.blocks} runs, and {FEWEST_RUNS} are needed.",)
    elif cov > settings.cov:
        warnings = (
            f"not converged: the budget's {sums.blocks:,} runs gave a cov of {cov:.2g}, "
            f"not the {settings.cov:g} asked for.",
        )
    stages = [stage for stage in dict.fromkeys((*tally.history, sums)) if stage.blocks > 2]
    return Estimate(
        pf=_pf(sums),
        interval=interval,
        cov=cov,
        method="subset",
        evaluations=sums.samples,
        converged=not warnings,
        points=tally.points,
        weights=tally.weights,
        history=tuple((stage.samples, _pf(stage), *_interval(stage)) for stage in stages),
        warnings=warnings,
    )


def _pf(sums: Sums) -> float:
    return 1.0 if math.isclose(sums.weight, sums.blocks) else sums.weight / sums.blocks


def _cov(sums: Sums) -> float:
    if not sums.failures or sums.blocks < 2:
        return math.inf
    return math.sqrt(max(sums.blocks * sums.block_weight_squared / sums.weight**2 - 1, 0) / (sums.blocks - 1))


def _interval(sums: Sums) -> tuple[float, float]:
    crude = sums.blocks * LEVEL_SIZE
    if _pf(sums) in (0, 1):
        return binomial_interval(crude if sums.failures else 0, crude)
    return log_interval(_pf(sums), _cov(sums), float(special.stdtrit(max(sums.blocks - 1, 1), 0.975)))
