"""For a Python user's own margin: a vectorised function, and a SciPy distribution for each argument."""

import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from numbers import Integral, Real
from typing import Any

from .arrays import Array, Draws
from .compound.lifetime import lifetime
from .distributions import Distribution, FromScipy
from .errors import BedfastWarning, ReliabilityError
from .estimate import Estimate, Settings
from .estimators import estimate
from .inputs import RandomInputs
from .problem import Problem
from .running import Runner
from .running.threads import one_thread
from .sensitivity import Ranking, rank
from .sensitivity.failure import RANKING_COV, rank_failure

Margin = Callable[..., Array | float]
Correlations = Mapping[tuple[str, str], float]


def failure_probability(
    margin: Margin,
    distributions: Mapping[str, Any],
    *,
    correlations: Correlations | None = None,
    yearly: Iterable[str] = (),
    years: int | None = None,
    method: str = "auto",
    cov: float = 0.05,
    samples: int | None = None,
    budget: int = Settings.budget,
    seed: int = 0,
    jobs: int | None = None,
) -> Estimate:
    """The probability that `margin` is negative, with its 95% interval.

    `margin` is called with an array for each name in `distributions`, as keywords, and from several threads
    at once unless `jobs` is 1. A plain number in `distributions` is a fixed input. `correlations` are
    Pearson's, by pair of names. With `years`, the result is for that many years, in each of which the
    `yearly` inputs are drawn afresh.

    >>> from scipy import stats
    >>> result = failure_probability(lambda R, S: R - S, {"R": stats.norm(10, 0.8), "S": stats.norm(5, 0.6)})
    >>> f"{result.pf:.0e}", round(result.beta, 1)
    ('3e-07', 5.0)
    """
    problem = as_problem(margin, distributions, correlations, yearly)
    if not (isinstance(cov, Real) and 0 < cov < 1):
        raise ReliabilityError(f"cov must lie between 0 and 1, not {cov!r}.")
    _require_whole(samples=samples, budget=budget, jobs=jobs, years=years, seed=seed)
    settings, runner = Settings(method, cov, samples, budget, seed), Runner(jobs)
    with one_thread():
        result = estimate(problem, settings, runner)
        if years is not None:
            life = lifetime(problem, result, years, settings, runner)
            result = replace(life, warnings=(*result.warnings, *life.warnings))
    _warn(result.warnings)
    return result


def rank_inputs(
    margin: Margin,
    distributions: Mapping[str, Any],
    *,
    correlations: Correlations | None = None,
    method: str = "sobol",
    samples: int | None = None,
    second_order: bool = False,
    seed: int = 0,
    jobs: int | None = None,
) -> Ranking:
    """Which inputs drive the margin (`sobol`, `morris`, `pawn`), or drive its being negative (`failure`)."""
    problem, runner = as_problem(margin, distributions, correlations), Runner(jobs)
    _require_whole(samples=samples, jobs=jobs, seed=seed)
    ranking: Ranking
    with one_thread():
        if method == "failure":
            settings = Settings(cov=RANKING_COV, samples=samples, seed=seed)
            ranking = rank_failure(problem, estimate(problem, settings, runner))
        else:
            ranking = rank(
                problem, runner, method=method, samples=samples, second_order=second_order, seed=seed
            )
    _warn(ranking.warnings)
    return ranking


def as_problem(
    margin: Margin,
    distributions: Mapping[str, Any],
    correlations: Correlations | None = None,
    yearly: Iterable[str] = (),
) -> Problem:
    if not isinstance(distributions, Mapping):
        raise ReliabilityError('give the distributions by name, as in {"R": scipy.stats.norm(10, 1)}.')
    fixed = {name: value for name, value in distributions.items() if isinstance(value, Real)}
    marginals = {name: _marginal(name, value) for name, value in distributions.items() if name not in fixed}
    yearly = frozenset([yearly] if isinstance(yearly, str) else yearly)
    if unknown := sorted(yearly - marginals.keys()):
        raise ReliabilityError(
            f"yearly: {unknown[0]} is not a random input. Choose from {', '.join(marginals)}."
        )

    def called(draws: Draws) -> Array | float:
        return margin(**fixed, **draws)

    return Problem(RandomInputs(marginals, correlations or {}, yearly), called)


def _marginal(name: str, given: Any) -> Distribution:
    if isinstance(given, Distribution):
        return given
    marginal = FromScipy(given)
    try:
        usable = marginal.quantile(0.1) <= marginal.quantile(0.9)
    except (AttributeError, TypeError, ValueError):
        usable = False
    if not usable:
        raise ReliabilityError(
            f"{name}: give a number, or one SciPy distribution with valid parameters, "
            "such as stats.norm(10, 1)."
        )
    return marginal


def _require_whole(**values: object) -> None:
    for name, value in values.items():
        least = 0 if name == "seed" else 1
        optional = value is None and name not in ("seed", "budget")
        if not (optional or (isinstance(value, Integral) and int(value) >= least)):
            raise ReliabilityError(f"{name} must be a whole number, {least} or more, not {value!r}.")


def _warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, BedfastWarning, stacklevel=3)
