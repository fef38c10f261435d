import math

import numpy as np
import pytest
from scipy import integrate, special

from bedfast.reliability.distributions import GEV, Lognormal, Uniform
from bedfast.reliability.errors import ReliabilityError
from bedfast.reliability.problem import UndefinedMargin
from bedfast.reliability.running import Runner
from bedfast.reliability.sensitivity import METHODS, NoVariance, rank
from tests.published.sensitivity import ishigami_indices
from tests.reliability.problems import standard

ALONE = Runner(1)
ISHIGAMI = standard(
    3, lambda x: np.sin(x[0]) * (1 + 0.1 * x[2] ** 4) + 7 * np.sin(x[1]) ** 2, Uniform(-math.pi, math.pi)
)
FEW = {"sobol": 4096, "morris": 64, "pawn": 4096}


def values(ranking, measure):
    return {name: index.value for name, index in ranking.indices[measure].items()}


def test_sobol_intervals_cover_the_exact_indices():
    exact = ishigami_indices()
    covered = []
    for seed in range(100):
        indices = rank(ISHIGAMI, ALONE, samples=2048, seed=seed).indices
        for measure, row in (("first", 0), ("first", 1), ("total", 0), ("total", 1), ("total", 2)):
            low, high = indices[measure][f"x{row}"].interval
            covered.append(low <= exact[measure, f"x{row + 1}"] <= high)
    assert 0.92 <= np.mean(covered) <= 0.98


@pytest.mark.parametrize(("offset", "scale"), [(0, 1), (1e9, 1), (0, 1e-30), (0, 1e30)])
def test_a_margin_s_size_and_offset_do_not_matter(offset, scale):
    ranking = rank(standard(3, lambda x: offset + scale * (x[0] + 2 * x[1])), ALONE)
    assert ranking.converged and list(ranking.indices["total"]) == ["x1", "x0", "x2"]
    for measure in ("first", "total"):
        assert values(ranking, measure) == pytest.approx({"x0": 0.2, "x1": 0.8, "x2": 0}, abs=0.005)


def test_lognormal_inputs_keep_their_own_moments():
    """For a product of two with unit mean and variance v, the first order is v / ((1 + v)² − 1)."""
    ranking = rank(standard(2, lambda x: x[0] * x[1], Lognormal(1, 0.5)), ALONE, second_order=True)
    first = 0.25 / (1.25**2 - 1)
    assert values(ranking, "first") == pytest.approx({"x0": first, "x1": first}, abs=0.01)
    assert values(ranking, "second") == pytest.approx({"x0 & x1": 1 - 2 * first}, abs=0.01)


def test_correlated_inputs_are_ranked_as_one_group_and_that_is_said():
    problem = standard(4, lambda x: x.sum(axis=0), correlations={("x0", "x2"): 0.5})
    ranking = rank(problem, ALONE)
    for measure in ("first", "total"):
        assert values(ranking, measure) == pytest.approx({"x0 + x2": 0.6, "x1": 0.2, "x3": 0.2}, abs=0.005)
    assert ranking.groups == {"x0 + x2": ("x0", "x2")}
    assert ranking.warnings == ("x0 and x2 are correlated, so they are ranked as one group.",)
    screened = rank(problem, ALONE, method="morris", samples=64)
    assert set(screened.indices["mu_star"]) == {"x0 + x2", "x1", "x3"}
    assert set(screened.indices["mu"]) == {"x1", "x3"}


def test_morris_effects_of_a_plane_are_its_slopes():
    ranking = rank(
        standard(3, lambda x: 3 * x[0] - 5 * x[1], Uniform(0, 2)), ALONE, method="morris", samples=64
    )
    assert values(ranking, "mu") == pytest.approx({"x0": 6, "x1": -10, "x2": 0}, abs=1e-9)
    assert values(ranking, "mu_star") == pytest.approx({"x0": 6, "x1": 10, "x2": 0}, abs=1e-9)
    assert max(values(ranking, "sigma").values()) < 1e-9


def test_morris_stays_finite_on_an_unbounded_input():
    gumbel, step = GEV(0, 1), (3 - math.sqrt(5)) / 2
    rise = integrate.quad(lambda p: gumbel.quantile(p + step) - gumbel.quantile(p), 0, 1 - step)[0]
    indices = rank(standard(1, lambda x: x[0], gumbel), ALONE, method="morris").indices["mu_star"]["x0"]
    assert indices.value == pytest.approx(rise / (1 - step) / step, abs=np.ptp(indices.interval))


def test_pawn_equals_the_distance_between_the_exact_distributions():
    """With x0 in its top tenth, the distribution of x0 + x1 is an average of normal ones."""
    y, top = np.linspace(-4, 5, 901)[:, None], special.ndtri(np.linspace(0.9, 1, 2001)[1::2])
    largest = np.abs(special.ndtr(y - top).mean(axis=1) - special.ndtr(y[:, 0] / math.sqrt(2))).max()
    indices = rank(standard(3, lambda x: x[0] + x[1]), ALONE, method="pawn", samples=32_768).indices[
        "maximum"
    ]
    assert indices["x0"].interval[0] <= largest <= indices["x0"].interval[1]
    assert indices["x0"].value == pytest.approx(largest, abs=0.03)
    assert indices["x2"].interval[0] == 0


@pytest.mark.parametrize("method", METHODS)
def test_the_seed_alone_decides_the_digits(method):
    before = np.random.get_state()[1].copy()  # noqa: NPY002
    zero, again, one = (
        rank(ISHIGAMI, Runner(jobs), method=method, samples=FEW[method], seed=seed)
        for jobs, seed in ((1, 0), (3, 0), (1, 1))
    )
    assert zero == again != one
    assert np.array_equal(np.random.get_state()[1], before)  # noqa: NPY002


@pytest.mark.parametrize("method", METHODS)
def test_nan_stops_the_analysis(method):
    with pytest.raises(UndefinedMargin, match="x0 = -"):
        rank(standard(2, lambda x: np.sqrt(x[0] + 2) + x[1]), ALONE, method=method)


@pytest.mark.parametrize("method", METHODS)
def test_a_flat_margin_and_no_input_have_no_ranking(method):
    for problem, reason in (
        (standard(2, lambda x: 0 * x[0] + 3), "did not vary"),
        (standard(0, len), "no input"),
    ):
        ranking = rank(problem, ALONE, method=method, samples=FEW[method])
        assert not any(ranking.indices.values())
        assert reason in ranking.warnings[0]


def test_an_infinite_margin_is_refused_with_a_method_that_takes_it():
    problem = standard(2, lambda x: np.where(x[0] > 1, np.inf, x[1]))
    with pytest.raises(NoVariance, match="pawn"):
        rank(problem, ALONE)
    assert next(iter(rank(problem, ALONE, method="pawn", samples=4096).indices["median"])) == "x1"


def test_too_few_samples_are_refused_and_few_are_not_converged():
    with pytest.raises(ReliabilityError, match="at least 256"):
        rank(ISHIGAMI, ALONE, samples=100)
    ranking = rank(ISHIGAMI, ALONE, samples=256)
    assert (ranking.samples, ranking.evaluations, ranking.converged) == (256, 256 * 5, False)
    assert "not converged" in ranking.warnings[0]
