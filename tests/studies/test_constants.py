"""What a check keeps from one block of samples to the next."""

import numpy as np
import pytest

import bedfast
from bedfast.studies.checks.binding import BoundCheck, bind
from bedfast.studies.checks.case import shared

STUDY = {
    "variables": {"load": 1, "strength": 4, "doubled": {"expression": "2 * load"}},
    "checks": {"own": {"margin": "strength - doubled"}},
}


@shared
def through_a_formula(case):
    return case["doubled"]


@shared
def through_another(case):
    return through_a_formula(case) + 1


@shared
def apart(case):
    return case.apart()["load"]


@shared
def as_one_number(case):
    return float(np.max(case["load"]))


@pytest.mark.parametrize("quantity", [through_a_formula, through_another, apart, as_one_number])
def test_nothing_that_follows_from_a_sample_is_kept(quantity):
    plain = bind(bedfast.load(STUDY))["own"]

    def assess(case):
        through_a_formula(case)
        return case["strength"] - quantity(case)

    check = BoundCheck(plain.study, plain.spec, assess)
    for values in ({"load": np.ones(2)}, {"load": np.arange(3.0)}, {"strength": np.ones(1)}, {"load": 7.0}):
        np.testing.assert_array_equal(check.margin(values), check.explain(values).margin)


def test_a_quantity_of_fixed_inputs_is_computed_once():
    plain, calls = bind(bedfast.load(STUDY))["own"], []

    @shared
    def capacity(case):
        calls.append(1)
        return 2 * case["strength"]

    check = BoundCheck(plain.study, plain.spec, lambda case: capacity(case) - case["load"])
    assert [check.margin({"load": load}) for load in (1.0, 2.0, 3.0)] == [7, 6, 5]
    assert len(calls) == 1
