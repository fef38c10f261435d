"""A year of several classes of storms, against quadrature."""

from dataclasses import replace

import numpy as np
import pytest

from bedfast.reliability.along.neighbours import Neighbours
from bedfast.reliability.along.union import Place, any_place
from bedfast.reliability.compound.lifetime import lifetime
from bedfast.reliability.compound.system import any_of, system
from bedfast.reliability.curves.conditional import given
from bedfast.reliability.curves.shared import on_shared_samples
from bedfast.reliability.distributions import Normal
from bedfast.reliability.estimate import Settings
from bedfast.reliability.estimators import estimate
from bedfast.reliability.inputs import RandomInputs
from bedfast.reliability.problem import Problem, UndefinedMargin
from bedfast.reliability.running import Runner
from bedfast.reliability.running.packing import pack, unpack
from tests.reliability.class_problems import CLIMATES, Storms, storm_inputs

ALONE, USUAL = Runner(1), Settings(seed=3)
MIXED = replace(CLIMATES["all three matter"], strength=8.0)
CURRENT = Problem(
    RandomInputs({"y": Normal(0, 1)}, {}, frozenset("y")), lambda draws: 4 - draws["y"], "current"
)


def agrees(result, pf):
    low, high = result.interval
    return result.converged and abs(result.pf - pf) < high - low < 0.3 * pf


def shared_like(result, shares):
    return sum(result.class_shares) == pytest.approx(1) and np.abs(result.class_shares - shares).max() < 0.05


@pytest.mark.parametrize("name", list(CLIMATES)[:5])
def test_a_year_and_a_life_and_each_classes_share(name):
    storms = CLIMATES[name].at(1e-5)
    year = estimate(storms.problem, USUAL, ALONE)
    assert agrees(year, storms.pf())
    assert shared_like(year.thinned(0), storms.shares())
    assert agrees(lifetime(storms.problem, year.thinned(50), 30, USUAL, ALONE), storms.pf(30))


@pytest.mark.parametrize("method", ["auto", "mc", "lhs", "qmc", "is", "subset"])
def test_every_method_gives_the_years_pf(method):
    storms, settings = replace(MIXED, strength=7.0), replace(USUAL, method=method)
    year = estimate(storms.problem, settings, ALONE)
    assert agrees(year, storms.pf())
    assert shared_like(year, storms.shares())
    assert (storms.problem.margins(year.points) < 0).all()
    assert agrees(lifetime(storms.problem, year, 3, settings, ALONE), storms.pf(3))


@pytest.mark.parametrize("name", ["waves govern", "the current governs"])
def test_form_approximates_the_year_and_gives_no_verdict(name):
    storms = CLIMATES[name].at(1e-4)
    year = estimate(storms.problem, replace(USUAL, method="form"), ALONE)
    assert 0.5 < year.pf / storms.pf() < 3
    assert year.verdict(0.5) == "undecided"


def test_a_common_failure_is_counted_in_whole_years():
    storms = replace(MIXED, strength=4.0)
    year = estimate(storms.problem, USUAL, ALONE)
    assert storms.pf() > 0.4
    assert agrees(year, storms.pf())
    assert shared_like(year, storms.shares())


@pytest.mark.parametrize(("settings", "bound"), [(USUAL, 12e-12), (Settings(samples=10_000), 3.69e-4)])
def test_the_bound_on_an_unseen_failure_is_the_years(settings, bound):
    year = estimate(replace(MIXED, strength=1000.0).problem, settings, ALONE)
    assert year.interval == pytest.approx((0, bound), rel=1e-3, abs=0)
    assert f"below {bound:.2g}" in year.warnings[0]
    assert year.class_shares == ()


@pytest.mark.parametrize("method", ["auto", "mc"])
def test_nan_in_one_class_stops_the_run(method):
    problem = Problem(storm_inputs(12), lambda draws: np.where(draws["sector"] // 1 == 7, np.nan, 1.0))
    with pytest.raises(UndefinedMargin, match=r"sector = 7\."):
        estimate(problem, replace(USUAL, method=method), ALONE)


def test_one_class_is_the_plain_problem():
    problem = Storms((1.0,), 1.0, 1.0, 9.0).problem
    plain = replace(problem, inputs=replace(problem.inputs, classes=None))
    year = estimate(problem, USUAL, ALONE)
    assert year.class_shares == (1.0,)
    assert replace(year, class_shares=()) == estimate(plain, USUAL, ALONE)


def test_a_system_in_which_one_check_reads_no_storm():
    waves = replace(CLIMATES["one sector governs"], yearly=0.0).at(3e-5)
    joint, both = any_of([waves.problem, CURRENT], waves.problem.inputs), replace(waves, cliff=4.0)
    parts = [(problem, estimate(problem, USUAL, ALONE)) for problem in (waves.problem, CURRENT)]
    year = system(joint, parts, USUAL, ALONE)
    assert agrees(year, both.pf())
    lives = [(problem, lifetime(problem, own, 30, USUAL, ALONE)) for problem, own in parts]
    assert agrees(Neighbours(USUAL, ALONE).lifetime(joint, year, 30, USUAL, lives), both.pf(30))


def line(problems, years, lengths=None, runner=ALONE):
    places = []
    for index, problem in enumerate(problems):
        year = estimate(problem, USUAL, ALONE)
        places.append(Place(1e3 * index, problem, lifetime(problem, year, years, USUAL, ALONE).thinned(200)))
    return any_place(places, lengths or {}, USUAL, runner, years)


class Worst(Storms):
    """Either of two headings."""

    def size(self, sector):
        return np.maximum(*(Storms.size(replace(self, heading=each), sector) for each in (100.0, 10.0)))


@pytest.mark.parametrize("years", [1, 30])
def test_a_line_meets_the_same_storms(years):
    storms = replace(MIXED, strength=10.0)
    places = [replace(storms, heading=10.0), storms, replace(storms, strength=10.2), storms]
    whole, worst = line([each.problem for each in places], years), Worst(storms.heights, 1.0, 1.0, 10.0)
    assert agrees(whole, worst.pf(years))
    assert years > 1 or shared_like(whole, worst.shares())


def test_a_line_in_which_one_place_reads_no_storm():
    waves = replace(CLIMATES["waves govern"], yearly=0.0).at(3e-5)
    assert agrees(line([CURRENT, waves.problem], 10), replace(waves, cliff=4.0).pf(10))


def test_places_whose_lasting_input_varies_fail_apart_with_the_same_digits_on_any_workers():
    storms = CLIMATES["a lasting input governs"].at(1e-4)
    whole = line([storms.problem] * 3, 5, {"x": 1.0})
    assert agrees(whole, 3 * storms.pf(5))
    assert whole == line([storms.problem] * 3, 5, {"x": 1.0}, Runner(2))


def test_neighbours_and_trials_and_curves_are_of_years():
    series, stronger = Neighbours(USUAL, ALONE), [replace(MIXED, strength=each) for each in (10.0, 10.1)]
    own = [series.estimate(each.problem) for each in stronger]
    assert own[1].single.regions is own[0].single.regions
    smooth = on_shared_samples([each.problem for each in stronger], own, USUAL, ALONE)
    assert all(agrees(year, each.pf()) for year, each in zip(smooth, stronger, strict=True))
    for years in (1, 3):
        trial = series.trial(stronger[1].problem, years)
        assert trial.pf == pytest.approx(stronger[1].pf(years), rel=0.2)
        assert not trial.converged


def test_an_input_that_is_held_leaves_the_classes():
    year = estimate(given(MIXED.problem, "x", 0.5), USUAL, ALONE)
    assert agrees(year, replace(MIXED, lasting=0.0, strength=7.5).pf())


def test_a_checkpoint_holds_the_year_and_opens_an_estimate_without_classes():
    year = estimate(MIXED.problem, USUAL, ALONE)
    tag, fields = pack(year)
    assert unpack([tag, fields]) == year
    assert unpack([tag, fields]).single == year.single
    del fields["class_shares"], fields["single"]
    assert unpack([tag, fields]) == replace(year, class_shares=())
