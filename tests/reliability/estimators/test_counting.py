import math
from dataclasses import replace

import numpy as np
import pytest
from scipy import special, stats

from bedfast.reliability.estimate import Settings
from bedfast.reliability.estimators import estimate
from bedfast.reliability.estimators.points import scrambled_points, stratified_points
from bedfast.reliability.estimators.tally import KEPT_FAILURES
from bedfast.reliability.problem import UndefinedMargin
from bedfast.reliability.running import Runner, stream
from tests.reliability.problems import standard, tail

METHODS = ("mc", "lhs", "qmc")


def plane(beta, dimension=2):
    return standard(dimension, lambda x: beta - x.sum(axis=0) / math.sqrt(dimension))


def counted(problem, method, jobs=1, **settings):
    return estimate(problem, Settings(method, **settings), Runner(jobs))


@pytest.mark.parametrize(("method", "samples"), [("mc", None), ("mc", 8192), ("lhs", 8192), ("qmc", 8192)])
def test_intervals_cover_the_truth_in_93_to_97_percent_of_1000_runs(method, samples):
    problem = plane(2.0)
    intervals = (counted(problem, method, samples=samples, seed=seed).interval for seed in range(1000))
    assert 930 <= sum(low <= tail(2.0) <= high for low, high in intervals) <= 970


@pytest.mark.parametrize("method", METHODS)
def test_sampling_stops_soon_after_the_cov_is_met(method):
    result = counted(plane(3.0), method, cov=0.04)
    assert result.converged and not result.warnings
    assert 0.037 < result.cov <= 0.04
    assert result.pf == pytest.approx(tail(3.0), rel=3.5 * 0.04)
    assert result.history[-1] == (result.evaluations, result.pf, *result.interval)


def test_even_points_are_more_precise_than_random_ones():
    mc, lhs, qmc = (counted(plane(0.5), method, samples=2**17).cov for method in METHODS)
    assert mc == pytest.approx(math.sqrt((1 - tail(0.5)) / tail(0.5) / 2**17), rel=0.02)
    assert qmc < 0.5 * lhs < 0.45 * mc


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("samples", [1, 77, 8193, 700_001])
def test_exactly_the_samples_asked_for_are_evaluated(method, samples):
    seen = []

    def margin(x):
        seen.append(x[0].copy())
        return x[0]

    result = counted(standard(1, margin), method, samples=samples)
    values = np.concatenate(seen)
    assert result.evaluations == samples == np.unique(values).size == values.size
    assert result.pf == (values < 0).mean()


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("effort", [{"cov": 0.01}, {"samples": 600_000}])
def test_any_number_of_workers_gives_the_same_digits(method, effort):
    alone, *others = (counted(plane(2.0), method, jobs, **effort) for jobs in (1, 2, 5))
    for other in others:
        assert other == alone
        assert np.array_equal(other.points, alone.points)
    assert counted(plane(2.0), method, seed=1, **effort).pf != alone.pf


@pytest.mark.parametrize("method", METHODS)
def test_no_failure_gives_an_upper_bound_and_says_so(method):
    result = counted(plane(9.0), method, budget=50_000)
    assert (result.pf, result.converged, result.evaluations) == (0, False, 50_000)
    assert result.interval == pytest.approx((0, stats.binomtest(0, 50_000).proportion_ci().high))
    assert "only an upper bound" in result.warnings[0]


@pytest.mark.parametrize("method", METHODS)
def test_certain_failure_keeps_a_width(method):
    result = counted(plane(-9.0), method)
    assert result.pf == 1 and result.converged
    assert result.interval[0] == pytest.approx(0.025 ** (1 / result.evaluations))


def test_a_budget_that_runs_out_is_reported():
    result = counted(plane(3.0), "mc", budget=20_000)
    assert not result.converged
    assert "the budget of 20,000 samples" in result.warnings[0]


def test_a_rare_nan_stops_the_run_at_the_same_sample_on_any_workers():
    problem = replace(standard(1, lambda x: np.sqrt(4.6 - x[0])), name="root")
    messages = set()
    for jobs in (1, 3):
        with pytest.raises(UndefinedMargin, match=r"root: .* at x0 = [45]\.") as error:
            counted(problem, "mc", jobs)
        messages.add(str(error.value))
    assert len(messages) == 1


def test_a_long_run_keeps_few_points_and_a_short_history():
    result = counted(plane(0.0, 1), "mc", samples=10_000_000)
    assert KEPT_FAILURES <= result.weights.size < 4 * KEPT_FAILURES
    assert len(result.history) < 80
    assert (result.points > 0).all()


@pytest.mark.parametrize("draw", [stratified_points, scrambled_points])
def test_each_stratum_of_each_input_holds_one_point(draw):
    strata = np.sort((special.ndtr(draw(stream(3), 40, 512)) * 512).astype(int), axis=1)
    assert (strata == np.arange(512)).all()


def test_scrambled_points_are_as_even_as_scipy_s():
    def discrepancy(cubes):
        return np.mean([stats.qmc.discrepancy(cube) for cube in cubes])

    ours = discrepancy(special.ndtr(scrambled_points(stream(seed), 6, 256)).T for seed in range(30))
    assert ours == pytest.approx(
        discrepancy(stats.qmc.Sobol(6, rng=s).random(256) for s in range(30)), rel=0.1
    )


def test_each_scrambled_point_alone_is_uniform():
    cubes = special.ndtr([scrambled_points(stream(seed), 2, 4)[:, 3] for seed in range(2000)])
    assert stats.chisquare(np.histogram2d(*cubes.T, bins=6, range=[[0, 1]] * 2)[0].ravel()).pvalue > 1e-3
