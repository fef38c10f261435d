import numpy as np
import pytest

from bedfast.reliability.estimate import Settings
from bedfast.reliability.estimators import ESTIMATORS, estimate
from bedfast.reliability.problem import UndefinedMargin
from bedfast.reliability.running import Runner
from tests.reliability.problems import INVENTED, PUBLIC, ball, in_ball, sign, standard, tail, turned

# These take millions of samples, and are left to the benchmark.
SLOW = ("thin slab", "3 of 10")
PROBLEMS = {name: problem for name, problem in (PUBLIC | INVENTED).items() if name not in SLOW}


def solved(problem, jobs=1, **settings):
    return estimate(problem, Settings(**settings), Runner(jobs))


@pytest.mark.parametrize("name", PROBLEMS)
def test_auto_finds_the_known_answer(name):
    problem, pf = PROBLEMS[name]
    result = solved(problem, seed=1)
    assert result.converged
    assert result.pf == pytest.approx(pf, rel=4 * result.cov)


@pytest.mark.parametrize("name", ["RP110", "RP22"])
def test_intervals_cover_the_truth_and_are_no_wider_than_they_need_be(name):
    problem, pf = PUBLIC[name]
    runs = [solved(problem, seed=seed) for seed in range(40)]
    assert sum(run.interval[0] <= pf <= run.interval[1] for run in runs) >= 34
    assert 0.6 < np.std([run.pf / pf for run in runs]) / np.mean([run.cov for run in runs]) < 1.4


def test_a_budget_too_small_for_a_hard_problem_is_owned_up_to():
    problem, pf = INVENTED["3 of 10"]
    result = solved(problem, budget=200_000)
    assert not result.converged
    assert result.warnings
    assert result.interval[0] <= pf <= result.interval[1]


@pytest.mark.parametrize(
    "margin", [lambda x: 1 + x[0] ** 2, lambda x: np.ones(x.shape[1]), lambda x: 30 - x[0]]
)
def test_no_failure_gives_a_bound_and_never_converges(margin):
    result = solved(standard(2, margin))
    assert (result.pf, result.interval[0], result.converged) == (0, 0, False)
    assert 0 < result.interval[1] < 1e-5
    assert "upper bound" in result.warnings[0]


def test_an_island_that_gives_no_sign_lies_within_the_bound():
    result = solved(standard(6, lambda x: sign(ball(turned(x, 6), 5, 0.1))))
    assert not result.converged
    assert result.interval[1] > in_ball(6, 5, 0.1)


@pytest.mark.parametrize("method", ESTIMATORS)
def test_certain_failure_and_no_random_input(method):
    assert solved(standard(2, lambda x: -1 - x[0] ** 2), method=method).pf == 1
    for margin, pf in ((-1.0, 1), (0.0, 0), (1.0, 0)):
        assert solved(standard(0, lambda _, margin=margin: margin), method=method).interval == (pf, pf)


def test_nan_stops_the_run_only_where_it_could_change_pf():
    with pytest.raises(UndefinedMargin, match="x1 = -"):
        solved(standard(2, lambda x: 5 - x[0] + 0 * np.sqrt(x[1] + 4.8)))
    result = solved(standard(2, lambda x: 4 - x[0] + 0 * np.sqrt(x[1] + 9)))
    assert result.pf == pytest.approx(tail(4), rel=4 * result.cov)
    assert "NaN" in result.warnings[0]


@pytest.mark.parametrize("method", ["auto", "form", "sorm", "is", "subset"])
def test_digits_do_not_depend_on_the_workers(method):
    cov = 0.05 if method == "subset" else 0.004
    one, three = (solved(PUBLIC["four-branch"][0], jobs, method=method, cov=cov) for jobs in (1, 3))
    assert one == three


@pytest.mark.parametrize("name", ["RP55", "RP22", "RP107"])
def test_history_is_long_enough_to_plot_and_ends_at_the_result(name):
    result = solved(PUBLIC[name][0])
    evaluations = [row[0] for row in result.history]
    assert len(evaluations) >= 10
    assert evaluations == sorted(set(evaluations))
    assert result.history[-1] == (result.evaluations, result.pf, *result.interval)
