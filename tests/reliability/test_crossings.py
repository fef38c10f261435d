"""The limit search, on curves whose crossings are known."""

import math

import pytest

from bedfast.reliability.curves.crossings import (
    SCAN_POINTS,
    Crossing,
    Excess,
    brackets,
    crossing,
    crossing_from_doubt,
    exact_crossings,
    overall,
    scan,
)

ERROR = 0.02


def noisy(curve):
    return lambda value: Excess(curve(value), curve(value) - ERROR, curve(value) + ERROR)


def search(curve, near=None):
    scanned = overall(scan(lambda value: {"own": noisy(curve)(value)}, 1.0, 9.0, near=near))
    ends = [{end: scanned[end] for end in pair} for pair in brackets(scanned)]
    return [crossing(noisy(curve), each, near or ()) for each in ends], len(scanned)


def test_a_warm_start_finds_the_same_crossing_from_fewer_values():
    (cold,), many = search(lambda x: (4.2 - x) / 10)
    (warm,), few = search(lambda x: (4.2 - x) / 10, [Crossing(3.1, 3.0, (2.9, 3.1), True)])
    assert few == 3 and many >= SCAN_POINTS
    for each in (cold, warm):
        assert (each.required, each.value) == pytest.approx((4.2, 4.4), abs=0.05)


@pytest.mark.parametrize("near", [[], [Crossing(3.1, 3.0, (2.9, 3.1), True)]], ids=["none", "one"])
def test_a_warm_start_that_does_not_fit_gives_way_to_the_whole_scan(near):
    window, _ = search(lambda x: abs(x - 7.1) - 0.3, near)
    assert [each.required for each in window] == pytest.approx([6.8, 7.4], abs=0.01)


def test_from_an_undecided_end_the_value_is_where_the_target_is_surely_met():
    limit = crossing_from_doubt(noisy(lambda x: (0.95 - x) / 10), 1.0, 2.0)
    assert 1.15 <= limit.value < 1.4 and limit.required == 1.0


def test_an_exact_margin_s_crossings_lie_on_the_safe_side():
    crossings = exact_crossings(math.sin, 1.0, 7.0)
    assert [each.value for each in crossings] == pytest.approx([math.pi, 2 * math.pi], abs=1e-7)
    assert all(math.sin(each.value) >= 0 for each in crossings)
    assert exact_crossings(lambda x: math.nan if x < 2 else 1.0, 1.0, 7.0)[0].value == pytest.approx(
        2, abs=1e-6
    )
