import json
import math
import pickle
from functools import partial

import numpy as np
import pytest
from scipy import integrate, stats

from bedfast.reliability import ReliabilityError, Surrogate
from bedfast.reliability.distributions import FromScipy
from bedfast.reliability.errors import BedfastWarning
from bedfast.reliability.inputs import RandomInputs
from bedfast.reliability.surrogate import runs
from bedfast.reliability.surrogate.design import reach

fit = partial(Surrogate.fit, jobs=1)
SQUARE = {"x": (1, 3), "y": (0, 1)}


def smooth(x, y, weak=0.0):
    return x**1.5 * (2 + np.sin(3 * y)) + 0.01 * weak


class Counted:
    def __init__(self, model=smooth):
        self.model, self.calls = model, []

    def __call__(self, **arguments):
        self.calls.append(arguments)
        return self.model(**arguments)


def test_the_error_that_it_states_is_the_error_elsewhere():
    model = Counted()
    fast = fit(model, {**SQUARE, "weak": (0, 1)}, tolerance=0.005)
    x, y, weak = np.random.default_rng(1).uniform([1, 0, 0], [3, 1, 1], (5000, 3)).T
    actual = np.sqrt(np.mean((fast(x=x, y=y, weak=weak) / smooth(x, y, weak) - 1) ** 2))
    assert 0 < fast.error < fast.largest_error <= 0.005
    assert actual / 3 < fast.error < 3 * actual
    # It passes through the runs that it was fitted to, and through none of the others.
    exact = [abs(fast(**call) - smooth(**call)) < 1e-9 for call in model.calls]
    assert (sum(exact), len(exact) - sum(exact)) == (fast.runs, fast.test_runs)


def test_arrays_broadcast_and_the_models_axes_come_last():
    fast = fit(lambda x, y, c: c * np.array([[x, y, x * y]]), {**SQUARE, "c": 2})
    responses = pickle.loads(pickle.dumps(fast))(x=np.array([[1.5], [2.5]]), y=np.array([0.2, 0.4, 0.6, 0.8]))
    assert responses.shape == (2, 4, 1, 3)
    assert responses[1, 3, 0] == pytest.approx([5, 1.6, 4])
    assert fast(x=np.empty(0), y=0.5).shape == (0, 1, 3)
    with pytest.raises(ReliabilityError, match="c fixed at 2"):
        fast(x=2, y=0.5, c=[2, 3])


def test_a_skewed_distribution_is_fitted_in_both_tails():
    given = stats.lognorm(0.6)
    fast = fit(lambda x: 1 / x, {"x": given}, tolerance=0.01)
    x = given.ppf([1e-5, 0.5, 1 - 1e-5])
    assert fast(x=x) == pytest.approx(1 / x, rel=0.05)
    assert list(fast.outside(x=given.ppf([1e-8, 1e-6, 1 - 1e-6, 1 - 1e-8]))) == [True, False, False, True]


def test_failure_beyond_the_region_is_found_and_its_share_reported():
    fast = fit(lambda S: 10 + S, {"S": (-3, 3)})
    with pytest.warns(BedfastWarning, match="outside the fitted region"):
        estimate = fast.failure_probability(lambda load: 12.5 - load, {"S": stats.norm()}, cov=0.01)
    assert estimate.pf == pytest.approx(stats.norm.sf(2.5), rel=0.04)
    share = estimate.details["surrogate"]["outside"]
    assert share == pytest.approx(stats.norm.sf(3) / stats.norm.sf(2.5), abs=0.04)


@pytest.mark.parametrize("level", [20, 0])
def test_the_measured_error_is_carried_into_pf(level):
    """A ripple that no design resolves leaves an error, which is absolute if the response changes sign."""
    with pytest.warns(BedfastWarning, match="misses an unseen run"):
        fast = fit(lambda S: level + S + 0.6 * math.sin(1e4 * S), {"S": (-5, 5)}, runs=40, tolerance=0.01)
    grid = np.linspace(-7, 7, 4001)
    response = fast(S=grid)
    if level:
        score = np.log((level + 3) / response) / fast.error
    else:
        score = (3 - response) / (fast.error * fast._fit.spread)
        assert fast._fit.spread == pytest.approx(5 / math.sqrt(2), rel=0.1)
    expected = integrate.trapezoid(stats.norm.pdf(grid) * stats.norm.sf(score), grid)
    estimate = fast.failure_probability(
        lambda load, R: R - load, {"S": stats.norm(), "R": level + 3}, method="mc", cov=0.005
    )
    assert estimate.pf == pytest.approx(expected, rel=0.02)
    assert estimate.pf > 1.04 * integrate.trapezoid(stats.norm.pdf(grid) * (score < 0), grid)


def test_a_lifetime_keeps_the_share_of_one_year():
    fast = fit(lambda S: 10 + S, {"S": (-3, 3)})
    estimate = fast.failure_probability(lambda load: 13.2 - load, {"S": stats.norm()}, yearly=["S"], years=20)
    assert estimate.pf == pytest.approx(1 - stats.norm.cdf(3.2) ** 20, rel=0.2)
    assert estimate.details["surrogate"]["outside"] == pytest.approx(1)


def test_runs_with_no_answer_leave_a_hole_in_the_region():
    with pytest.warns(BedfastWarning, match="no answer in"):
        fast = fit(lambda x, y: math.nan if x > 2.5 else smooth(x, y), SQUARE)
    assert 0.2 < fast.failed_runs / (fast.runs + fast.test_runs + fast.failed_runs) < 0.4
    assert list(fast.outside(x=np.array([1.5, 2.95]), y=0.5)) == [False, True]


def test_a_repeat_solves_nothing_and_a_tighter_fit_only_adds_runs(folder):
    first, again, tighter, renamed = (Counted() for _ in range(4))
    surrogate = fit(first, SQUARE, cache="model")
    assert fit(again, SQUARE, cache="model")(x=2.2, y=0.3) == surrogate(x=2.2, y=0.3)
    more = fit(tighter, SQUARE, cache="model", tolerance=1e-3)
    fit(renamed, SQUARE, cache="model 2")
    assert again.calls == []
    assert len(tighter.calls) == more.runs - surrogate.runs > 0
    assert renamed.calls == first.calls


@pytest.mark.parametrize("sign", [1, -1])
def test_a_load_that_all_but_vanishes_does_not_swamp_pf_with_its_error(sign):
    sea = {"height": stats.weibull_min(1.5)}
    fast = fit(lambda height: sign * height**2 * (1 + height), sea)
    assert fast.largest_error < 0.03
    estimate = fast.failure_probability(lambda load: 80 - sign * load, sea, cov=0.01)
    assert estimate.pf == pytest.approx(sea["height"].sf(4), rel=0.06)


def test_damaged_entries_are_solved_again(folder):
    surrogate = fit(Counted(), SQUARE, cache="model")
    files = sorted(folder.rglob("*.json"))
    altered = {**json.loads(files[0].read_text()), "response": 99.0}
    damage = [json.dumps(altered).encode(), b"", files[2].read_bytes()[:30], b"\xff\x00", b"[]", b"{}"]
    for file, content in zip(files, [*damage, files[-1].read_bytes()], strict=False):
        file.write_bytes(content)
    again = Counted()
    assert fit(again, SQUARE, cache="model")(x=2, y=0.3) == surrogate(x=2, y=0.3)
    assert len(again.calls) == 7


def test_an_interrupt_keeps_the_runs_that_were_done(folder, monkeypatch):
    def interrupted(model, *arguments):
        if len(first.calls) == 5:
            raise KeyboardInterrupt
        return solve(model, *arguments)

    first, second, solve = Counted(), Counted(), runs._run
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(runs, "_run", interrupted)
        fit(first, SQUARE, cache="model")
    surrogate = fit(second, SQUARE, cache="model")
    assert len(second.calls) == surrogate.runs + surrogate.test_runs - 5


def test_a_cache_that_cannot_be_written_costs_only_a_warning(folder):
    (folder / "runs").write_text("a file in the way")
    with pytest.warns(BedfastWarning, match="could not be saved"):
        assert fit(smooth, SQUARE, cache="model")(x=2, y=0.5) == pytest.approx(smooth(2, 0.5), rel=0.03)


def test_worker_processes_give_the_same_digits(folder):
    def model(x, y):
        return x * math.exp(y)

    assert Surrogate.fit(model, SQUARE, jobs=2, cache="m")(x=2, y=0.3) == fit(model, SQUARE)(x=2, y=0.3)


def test_a_derived_quantity_is_followed_five_deviations_out():
    inputs = RandomInputs({name: FromScipy(stats.norm()) for name in "abcd"})
    ranges = reach(
        lambda values: {"sum": sum(values.values()), "square": values["a"] ** 2, "one": 1.0}, inputs
    )
    assert ranges == {"sum": pytest.approx((-10, 10)), "square": pytest.approx((0, 25)), "one": 1.0}


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: fit(smooth, {"x": (3, 1), "y": 0}), "x: give a number"),
        (lambda: fit(smooth, {"x": "wide", "y": 0}), "x: give a number"),
        (lambda: fit(smooth, {"x": (0, math.inf), "y": 0}), "x: give a number"),
        (lambda: fit(smooth, [(0, 1)]), "by name"),
        (lambda: fit(smooth, SQUARE, runs=5), "needs 16 runs or more"),
        (lambda: fit(smooth, SQUARE, tolerance=3), "tolerance"),
        (lambda: fit(smooth, SQUARE, cache=True), "a name for the model"),
        (lambda: fit(smooth, SQUARE, version="1"), "needs a name in cache"),
        (lambda: fit(lambda x, y: None, SQUARE), "must return a number"),
        (lambda: fit(lambda x, y: math.nan, SQUARE), "answered only 0"),
        (lambda: fit(lambda x, y: [1] * round(x), SQUARE), "one shape"),
        (lambda: fit(smooth, SQUARE)(x=2), "needs a value for y"),
        (lambda: fit(smooth, SQUARE)(x=2, y=0, z=1), "z is not an input"),
        (lambda: fit(smooth, SQUARE).failure_probability(lambda r: r, {"x": 2, "y": 0, "z": 1}), "neither"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises(ReliabilityError, match=message):
        call()
