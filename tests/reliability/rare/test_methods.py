import math

import numpy as np
import pytest
from scipy import stats

from bedfast.reliability import ReliabilityError, failure_probability
from bedfast.reliability.estimate import Settings
from bedfast.reliability.estimators import estimate
from bedfast.reliability.running import Runner
from tests.reliability.problems import PUBLIC, averaged, sign, standard, tail


def solved(problem, method, **settings):
    return estimate(problem, Settings(method, **settings), Runner(1))


def test_form_is_exact_for_a_plane_but_gives_no_verdict():
    inputs = {"R": stats.norm(10, 0.8), "S": stats.norm(5, 0.6)}
    result = failure_probability(lambda R, S: R - S, inputs, method="form")
    (design,) = result.details["design_points"]
    assert result.beta == pytest.approx(5, abs=1e-6)
    assert design["inputs"] == pytest.approx({"R": 6.8, "S": 6.8})
    assert design["importance"] == pytest.approx({"R": 0.64, "S": 0.36})
    assert result.verdict(0.1) == "undecided"
    assert "approximation" in result.warnings[0]


def test_form_reports_every_design_point():
    result = solved(PUBLIC["four-branch"][0], "form")
    betas = [design["beta"] for design in result.details["design_points"]]
    assert betas == pytest.approx([3, 3, 3.5, 3.5], abs=1e-3)
    assert "4 design points" in result.warnings[1]


def test_form_has_a_negative_index_where_the_medians_fail():
    assert solved(standard(2, lambda x: x[0] - 1.5), "form").beta == pytest.approx(-1.5, abs=1e-6)


def test_form_says_when_a_margin_gives_it_nothing_to_follow():
    result = solved(standard(2, lambda x: sign(3.3 - x[0])), "form")
    assert not result.converged
    assert "no design point" in result.warnings[1]


@pytest.mark.parametrize("curvature", [0.3, -0.08])
def test_sorm_corrects_for_curvature(curvature):
    result = solved(standard(2, lambda x: 4 - x[0] + curvature / 2 * x[1] ** 2), "sorm")
    assert result.pf == pytest.approx(averaged(lambda y: tail(4 + curvature / 2 * y * y)), rel=0.02)
    assert result.verdict(0.1) == "undecided"


@pytest.mark.parametrize("method", ["is", "subset"])
@pytest.mark.parametrize("name", ["RP28", "RP89", "RP111", "four-branch", "R-S"])
def test_sampling_methods_find_every_region(method, name):
    problem, pf = PUBLIC[name]
    result = solved(problem, method)
    assert result.converged
    assert result.pf == pytest.approx(pf, rel=4 * result.cov)


def test_correlated_lognormals_match_the_closed_form():
    sigma, pearson = 0.5, 0.6
    rho = math.log1p(pearson * math.expm1(sigma**2)) / sigma**2
    inputs = {"a": stats.lognorm(sigma), "b": stats.lognorm(sigma)}
    result = failure_probability(lambda a, b: 60 - a * b, inputs, correlations={("a", "b"): pearson})
    assert result.pf == pytest.approx(tail(math.log(60) / sigma / math.sqrt(2 + 2 * rho)), rel=4 * result.cov)


def test_the_correlation_is_that_of_the_variables_themselves():
    from bedfast.reliability.functions import as_problem

    inputs = {"a": stats.gumbel_r(), "b": stats.uniform(), "c": stats.expon()}
    problem = as_problem(lambda a, b, c: a, inputs, {("a", "b"): -0.7, ("c", "a"): 0.4})
    drawn = problem.inputs.from_normal(np.random.default_rng(0).standard_normal((3, 200_000)))
    assert np.corrcoef(list(drawn.values()))[[0, 0, 1], [1, 2, 2]] == pytest.approx([-0.7, 0.4, 0], abs=0.01)


@pytest.mark.parametrize(
    ("correlations", "words"),
    [
        ({("a", "b"): -0.9}, "a and b cannot have a correlation of -0.9.*-0.645"),
        ({("a", "b"): 0.9, ("b", "c"): 0.9}, "a and b at 0.9; b and c at 0.9"),
        ({("a", "z"): 0.5}, "z is not a random input"),
    ],
)
def test_an_impossible_correlation_names_its_pair(correlations, words):
    with pytest.raises(ReliabilityError, match=words):
        failure_probability(lambda a, b, c: a, dict.fromkeys("abc", stats.expon()), correlations=correlations)


@pytest.mark.parametrize(
    "options",
    [{"method": "magic"}, {"cov": 0}, {"samples": 1.5}, {"seed": -1}, {"yearly": ["y"]}, {"years": 0}],
)
def test_bad_options_are_refused(options):
    with pytest.raises(ReliabilityError):
        failure_probability(lambda x: 3 - x, {"x": stats.norm()}, **options)
