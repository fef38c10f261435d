import math

import pytest
from scipy import special, stats

from bedfast.reliability import failure_probability
from tests.reliability.problems import averaged, tail

INPUTS = {"load": stats.norm(), "strength": stats.norm()}


def exact(gap, years, spread=1.0, slope=1.0):
    """Given the strength, the years are independent."""
    return averaged(lambda z: -math.expm1(years * special.log_ndtr((gap + slope * z) / spread)))


def life(gap, years, yearly=("load",), **options):
    return failure_probability(
        lambda load, strength: gap + strength - load, INPUTS, yearly=yearly, years=years, jobs=1, **options
    )


@pytest.mark.parametrize(("gap", "years"), [(1, 30), (3, 30), (5, 100), (8, 50)])
def test_common_and_rare_lives_match_quadrature(gap, years):
    estimate = life(gap, years)
    assert estimate.converged
    assert estimate.pf == pytest.approx(exact(gap, years), rel=4 * estimate.cov)
    assert estimate.pf < estimate.details["upper_bound"]


@pytest.mark.parametrize("method", ["mc", "qmc", "is", "subset"])
def test_every_sampling_method_gives_a_lifetime(method):
    estimate = life(4, 30, method=method)
    assert estimate.pf == pytest.approx(exact(4, 30), rel=4 * estimate.cov)


def test_a_yearly_input_follows_the_lasting_one_that_it_is_correlated_with():
    estimate = life(7, 30, correlations={("load", "strength"): -0.5})
    assert estimate.pf == pytest.approx(exact(7, 30, math.sqrt(0.75), 1.5), rel=4 * estimate.cov)


def test_all_inputs_yearly_and_none():
    annual = tail(5 / math.sqrt(2))
    assert life(5, 30, yearly=tuple(INPUTS)).pf == pytest.approx(1 - (1 - annual) ** 30, rel=0.05)
    assert life(5, 30, yearly=()).pf == pytest.approx(annual, rel=0.05)


def test_form_gives_only_the_upper_bound():
    estimate = life(5, 30, method="form")
    assert estimate.pf == estimate.details["upper_bound"]
    assert estimate.verdict(0.5) == "undecided"
