"""The estimator for costly margins that are random within a sample, against quadrature and counting."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import special

from bedfast.reliability.along.union import Place, any_place
from bedfast.reliability.compound.lifetime import lifetime
from bedfast.reliability.compound.system import any_of, system, system_life
from bedfast.reliability.errors import ReliabilityError
from bedfast.reliability.estimate import Settings
from bedfast.reliability.estimators import estimate
from bedfast.reliability.problem import Mode, Problem, UndefinedMargin
from bedfast.reliability.running import Runner
from bedfast.reliability.running.packing import pack, unpack
from bedfast.reliability.sensitivity import rank
from bedfast.reliability.sensitivity.failure import rank_failure
from tests.reliability.guided_problems import NODES, WEIGHTS, Noisy
from tests.sampling import near

RUNNER, SETTINGS = Runner(1), Settings(seed=1)
CLASSES = (0.0, 0.3, 0.1, 2.0)


def over(problem, years, settings=SETTINGS):
    annual = estimate(problem, settings, RUNNER)
    return lifetime(problem, annual, years, settings, RUNNER)


def guided_by(problem, guide):
    return replace(problem, modes=(Mode(problem.margin, guide),))


@pytest.mark.parametrize(
    ("noisy", "years"),
    [
        (Noisy(-1.0), 1),
        (Noisy(2.7), 1),
        (Noisy(5.5, offset=-0.8), 1),
        (Noisy(4.5, both_ways=True, offset=1.0), 1),
        (Noisy(4.5, steps=CLASSES), 1),
        (Noisy(4.4), 30),
        (Noisy(2.0), 30),
        (Noisy(11.0, lasting=3.0), 30),
        (Noisy(4.0, steps=CLASSES), 10),
    ],
)
def test_years_and_lives_against_quadrature(noisy, years):
    result = over(noisy.problem, years)
    assert (result.method, result.converged) == ("guided", True)
    assert result.pf == near(noisy.pf(years), result.cov)


def test_it_is_unbiased_and_its_intervals_hold_the_truth():
    noisy = Noisy(4.4)
    results = [estimate(noisy.problem, Settings(cov=0.1, seed=seed), RUNNER) for seed in range(40)]
    assert np.mean([each.pf for each in results]) == near(noisy.pf(), 0.1 / np.sqrt(40))
    assert sum(each.interval[0] <= noisy.pf() <= each.interval[1] for each in results) >= 34
    assert np.median([each.evaluations for each in results]) < 4000


@pytest.mark.parametrize("guide", [lambda draws: 0.0 * draws["S"], lambda draws: 0.5 + 0.2 * draws["S"]])
def test_a_guide_that_says_nothing_or_the_opposite_gives_no_false_interval(guide):
    noisy = Noisy(2.7)
    low, high = estimate(guided_by(noisy.problem, guide), SETTINGS, RUNNER).interval
    assert low < 1.05 * noisy.pf() and high > 0.95 * noisy.pf()


def test_with_no_failure_there_is_only_a_bound():
    problem = Noisy(3.0).problem
    safe = replace(problem, modes=(Mode(lambda draws: 1.0, problem.modes[0].guide),))
    result = estimate(safe, SETTINGS, RUNNER)
    assert (result.pf, result.converged) == (0, False)
    assert result.interval[1] > 0 and "only an upper bound" in result.warnings[0]


def test_the_budget_is_of_costly_evaluations():
    noisy, counts = Noisy(5.5), []

    def margin(draws):
        counts.append(draws["S"].size)
        return noisy.margin(draws)

    problem = replace(noisy.problem, margin=margin, modes=(Mode(margin, noisy.guide),))
    result = estimate(problem, Settings(cov=0.01, budget=3000), RUNNER)
    assert not result.converged
    assert 3000 <= sum(counts) == result.evaluations < 3000 + 700


def test_an_undefined_margin_stops_the_run():
    noisy = Noisy(3.0)
    undefined = Mode(lambda draws: np.where(draws["S"] > 2.5, np.nan, noisy.margin(draws)), noisy.guide)
    with pytest.raises(UndefinedMargin):
        estimate(replace(noisy.problem, modes=(undefined,)), SETTINGS, RUNNER)


@pytest.mark.parametrize("method", ["form", "sorm", "is", "subset"])
def test_methods_that_search_the_margin_are_refused(method):
    with pytest.raises(ReliabilityError, match="random within a sample"):
        estimate(Noisy(3.0).problem, Settings(method), RUNNER)


def test_a_system_of_costly_and_cheap_modes_over_a_life():
    costly = [Noisy(3.6, steps=CLASSES).problem, Noisy(3.5, lasting=-0.5, steps=CLASSES).problem]
    inputs = costly[0].inputs
    cheap = [Problem(inputs, lambda draws: 3.1 + draws["S"]), Problem(inputs, lambda draws: 2.0 - draws["R"])]
    joint = any_of([*costly, *cheap], inputs)
    parts = [(each, estimate(each, SETTINGS, RUNNER)) for each in (*costly, *cheap)]
    annual = system(joint, parts, SETTINGS, RUNNER)
    lives = [(each, lifetime(each, own, 5, SETTINGS, RUNNER)) for each, own in parts]
    life = system_life(joint, annual, lives, 5, SETTINGS, RUNNER)
    for result, years in ((annual, 1), (life, 5)):
        plain = over(replace(joint, modes=()), years, Settings("mc", cov=0.015))
        assert result.method == "guided"
        assert result.pf == near(plain.pf, plain.cov, result.cov)


@pytest.mark.parametrize("years", [1, 4])
def test_a_line_of_places_against_whole_lines_counted(years):
    noisy = [Noisy(level, lasting=1.0, steps=CLASSES) for level in (4.4, 4.2, 4.3, 4.8)]
    places = [Place(100.0 * at, each.problem, over(each.problem, years)) for at, each in enumerate(noisy)]
    result = any_place(places, {"R": 150.0}, SETTINGS, RUNNER, years)

    rng, lines = np.random.default_rng(0), 200_000
    correlations = np.exp(-np.abs(np.subtract.outer(np.arange(4), np.arange(4))) * 100 / 150)
    strengths = np.linalg.cholesky(correlations) @ rng.standard_normal((4, lines))
    weakest = (np.array([[each.level] for each in noisy]) - strengths).min(axis=0)
    loads = np.hypot(1, 0.4) * rng.standard_normal((years, 4, lines)) - np.array(CLASSES)[:, None]
    counted = np.mean(loads.max(axis=(0, 1)) > weakest)
    assert result.pf == near(counted, result.cov, 1 / np.sqrt(counted * lines))


def test_a_line_whose_correlation_a_measurement_has_broken():
    noisy = Noisy(8.0, lasting=3.0)
    places = []
    for at in range(3):
        problem = noisy.problem
        # Side by side on the line, and far apart in R's own positions.
        measured = type("Measured", (type(problem.inputs),), {"positions": {"R": 1e4 * at}})
        problem = replace(problem, inputs=measured(problem.inputs.marginals, yearly=problem.inputs.yearly))
        places.append(Place(float(at), problem, estimate(problem, SETTINGS, RUNNER)))
    result = any_place(places, {"R": 150.0}, SETTINGS, RUNNER)
    safe = special.ndtr((noisy.level - np.hypot(1, noisy.noise) * NODES) / noisy.lasting)
    assert result.pf == near(1 - WEIGHTS @ safe**3, result.cov)


def test_rankings_leave_out_the_seed_or_refuse():
    problem = Noisy(4.4).problem
    ranking = rank_failure(problem, estimate(problem, SETTINGS, RUNNER))
    shifts = {name: index.value for name, index in ranking.indices["shift"].items()}
    # Each is its share of the mean of the sum beyond its level.
    assert shifts == pytest.approx({"S": 3.32, "R": 1.66}, abs=0.15)
    with pytest.raises(ReliabilityError, match="takes slopes"):
        rank(problem, RUNNER, method="morris")


def test_the_digits_do_not_depend_on_the_workers_and_a_checkpoint_can_hold_them():
    problem = Noisy(4.5, steps=CLASSES).problem
    alone = estimate(problem, SETTINGS, RUNNER)
    assert estimate(problem, SETTINGS, Runner(2)) == alone
    assert pack(unpack(pack(alone))) == pack(alone)
