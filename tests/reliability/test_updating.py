"""The posterior's map, on problems with no study behind them."""

import numpy as np
import pytest
from scipy import stats

from bedfast.reliability.classes import EventClasses
from bedfast.reliability.distributions import Normal, Uniform
from bedfast.reliability.errors import ReliabilityError
from bedfast.reliability.estimate import Settings
from bedfast.reliability.inputs import RandomInputs
from bedfast.reliability.problem import Problem
from bedfast.reliability.updating.inputs import updated
from bedfast.reliability.updating.measurement import Measurement
from bedfast.reliability.updating.posterior import update
from bedfast.reliability.updating.survival import Survival

STANDARD = Normal(0.0, 1.0)
SCORES = np.linspace(-8, 8, 33)


def values_after(problem, evidence):
    (posterior,) = update([evidence], Settings())
    inputs = updated(problem, [(posterior, posterior.names)]).inputs
    return inputs.from_normal(np.tile(SCORES, (inputs.dimension, 1)))["x"]


def test_a_measurement_is_exact_far_into_both_tails():
    problem = Problem(RandomInputs({"x": STANDARD}), lambda draws: draws["x"])
    values = values_after(problem, Measurement("reading", problem, ((3.0, 1e-4),)))
    assert (values - 3 / (1 + 1e-8)) / 1e-4 == pytest.approx(SCORES, abs=1e-3)


def test_a_proof_load_truncates_however_far_out_it_lies():
    problem = Problem(RandomInputs({"x": STANDARD}), lambda draws: draws["x"] - 5)
    values = values_after(problem, Survival("proof", [[problem]]))
    assert values == pytest.approx(stats.norm.isf(stats.norm.sf(5) * stats.norm.sf(SCORES)), abs=1e-3)


def test_years_have_an_event_of_each_class_and_one_draw_of_the_rest():
    marginals = {"x": STANDARD, "class": Uniform(0.0, 2.0), "storm": STANDARD, "tide": STANDARD}
    classes = EventClasses("class", 2, frozenset({"class", "storm"}))
    inputs = RandomInputs(marginals, yearly=frozenset({"class", "storm", "tide"}), classes=classes)
    problem = Problem(inputs, lambda d: 3 + d["x"] - d["storm"] - d["tide"] - np.floor(d["class"]) / 2)
    (posterior,) = update([Survival("years", [[problem]], 5)], Settings())
    grid = np.linspace(-7, 7, 281)
    room, weights = 3 + np.subtract.outer(grid, grid), stats.norm.pdf(grid)
    a_year = np.average(stats.norm.cdf(room) * stats.norm.cdf(room - 0.5), weights=weights, axis=1)
    # Four standard errors of 8,192 lines.
    assert posterior.fits[0][1].chance == pytest.approx(np.average(a_year**5, weights=weights), abs=0.015)


def test_a_sharp_measurement_of_a_curve_is_refused():
    problem = Problem(RandomInputs({"x": STANDARD, "y": STANDARD}), lambda d: d["x"] + d["y"] ** 2)
    with pytest.raises(ReliabilityError, match="too narrow to follow"):
        update([Measurement("reading", problem, ((1.0, 0.01),))], Settings())
