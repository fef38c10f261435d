import math

import pytest
from scipy import stats

from bedfast.reliability import rank_inputs
from tests.reliability.problems import averaged, tail


def near(index, value):
    """Within twice the half-width of its 95% interval, and 2% for the differences and bins."""
    return abs(index.value - value) <= index.interval[1] - index.interval[0] + 0.02 * abs(value)


@pytest.fixture(scope="module")
def plane():
    inputs = {"R": stats.norm(9, 0.8), "S": stats.norm(5, 0.6), "unread": stats.norm(1, 1)}
    return rank_inputs(lambda R, S, unread: R - S, inputs, method="failure")


def test_the_indices_of_the_failure_event_match_quadrature(plane):
    pf = tail(4)
    for name, own, other in (("R", 0.8, 0.6), ("S", 0.6, 0.8)):
        square = averaged(lambda z, own=own, other=other: tail((4 - own * z) / other) ** 2)
        assert near(plane.indices["first"][name], (square - pf**2) / (pf * (1 - pf)))
    assert plane.indices["first"]["unread"].value < 1e-5


def test_the_likeliest_failure_and_the_mean_one(plane):
    assert plane.point == pytest.approx({"R": 6.44, "S": 6.44, "unread": 1}, abs=0.01)
    assert near(plane.indices["shift"]["R"], -0.8 * stats.norm.pdf(4) / tail(4))


def test_elasticities_of_a_plane(plane):
    hazard = stats.norm.pdf(4) / tail(4)
    assert near(plane.indices["mean"]["R"], -9 * hazard)
    assert near(plane.indices["mean"]["S"], 5 * hazard)
    assert near(plane.indices["spread"]["R"], 4 * 0.64 * hazard)
    assert near(plane.indices["spread"]["unread"], 0)


def test_elasticities_where_the_end_of_a_distribution_moves():
    def log_pf(mean=0.5, width=1.0):
        low = mean - width / 2
        return math.log(averaged(lambda x: tail(4 - 2 * x), lambda _: 1 / width, low, low + width))

    ranking = rank_inputs(
        lambda x, z: 4 - 2 * x - z, {"x": stats.uniform(), "z": stats.norm()}, method="failure"
    )
    assert near(ranking.indices["mean"]["x"], (log_pf(mean=0.5005) - log_pf()) / 1e-3)
    assert near(ranking.indices["spread"]["x"], (log_pf(width=1.001) - log_pf()) / 1e-3)


def test_nothing_to_rank_without_a_failure():
    ranking = rank_inputs(lambda x: 1 + x**2, {"x": stats.norm()}, method="failure")
    assert not ranking.indices["first"]
    assert "nothing to rank" in ranking.warnings[0]
