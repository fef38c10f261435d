import math

import numpy as np
import pytest
from scipy import stats

from bedfast.reliability.classes import EventClasses
from bedfast.reliability.decisions.alternatives import Alternative, Mode, Phase, Term
from bedfast.reliability.decisions.weigh import weigh
from bedfast.reliability.distributions import Normal, Uniform
from bedfast.reliability.estimate import Settings
from bedfast.reliability.estimators import estimate
from bedfast.reliability.inputs import RandomInputs
from bedfast.reliability.problem import Problem
from bedfast.reliability.running import Runner

RUNNER, SETTINGS = Runner(1), Settings()
LOSS = Term(Problem(RandomInputs({}), lambda _: 1.0))


def mode(problem):
    year = estimate(problem, SETTINGS, RUNNER)
    return Mode(Term(problem), year, year)


def test_a_year_of_several_events_fails_once():
    sizes, classes = np.array([0.0, 0.5, 0.6]), EventClasses("class", 3, frozenset({"class", "load"}))
    marginals = {"strength": Normal(4, 1), "class": Uniform(0, 3), "load": Normal(0, 0.5)}
    inputs = RandomInputs(marginals, yearly=classes.own, classes=classes)
    problem = Problem(
        inputs, lambda x: x["strength"] - x["load"] - sizes[np.minimum(x["class"], 2).astype(int)]
    )
    discounts = 0.9 ** np.arange(1, 11)
    phase = Phase([mode(problem)], discounts, LOSS)
    (outcome,) = weigh([Alternative([phase])], (), SETTINGS, RUNNER).outcomes

    strengths = np.linspace(-4, 12, 1601)
    chances = stats.norm.pdf(strengths, 4) * 0.01
    safe = stats.norm.cdf(strengths[:, None], sizes, 0.5).prod(axis=1)
    risk = sum(each * (1 - safe) * safe**year for year, each in enumerate(discounts))
    assert outcome.years[0].mean == pytest.approx((1 - safe) @ chances, rel=0.04)
    assert outcome.risk.mean == pytest.approx(risk @ chances, rel=0.04)


def test_samples_that_miss_what_another_estimate_saw_widen_the_interval():
    inputs = RandomInputs({"x": Normal(0, 1)})
    seen, missed = (mode(Problem(inputs, lambda x, at=at: at - x["x"])) for at in (4.0, 3.0))
    (outcome,) = weigh(
        [Alternative([Phase([seen], [1.0], LOSS, missed.whole)])], (), SETTINGS, RUNNER
    ).outcomes
    assert not outcome.converged
    assert outcome.risk.amount.interval[1] > 0.95 * math.erfc(3 / math.sqrt(2)) / 2
