"""No estimate takes another's samples for a search of its own."""

import numpy as np
import pytest
from scipy import optimize

import bedfast
from bedfast.reliability.along.neighbours import Neighbours
from bedfast.reliability.compound.lifetime import lifetime
from bedfast.reliability.compound.system import any_of, system
from bedfast.reliability.distributions import Normal
from bedfast.reliability.estimate import Settings
from bedfast.reliability.estimators import estimate
from bedfast.reliability.inputs import RandomInputs
from bedfast.reliability.problem import Problem
from bedfast.reliability.running import Runner
from tests.reliability.problems import ball, either, in_ball, standard, tail
from tests.reliability.reuse_problems import REUSED, STORM, WIDE, Y, life, over, route, solved

ALONE = Runner(1)


def agrees(result, pf):
    low, high = result["interval"]
    return result["converged"] and abs(result["pf"] - pf) < high - low < 0.3 * pf


@pytest.mark.parametrize("name", REUSED)
def test_a_region_that_reused_samples_miss_is_found(name):
    solve, pf = REUSED[name]
    assert agrees(solve(1), pf)


@pytest.mark.parametrize("method", ["mc", "is", "subset"])
def test_a_life_has_its_own_search_whatever_the_method(method):
    result = life(["minimum(2.5 - x, 4.5 - s)"], STORM, 1000, 0, method=method)
    assert agrees(result, either(tail(2.5), over(1000, tail(4.5))))


def test_nan_that_only_a_lifes_search_meets_does_not_stop_it():
    problem = standard(2, lambda x: 4 - x[0] + 0 * np.sqrt(x[1] + 8.5) * np.sqrt(8.5 - x[0]), yearly={"x1"})
    annual = estimate(problem, Settings(), ALONE)
    assert lifetime(problem, annual, 100, Settings(), ALONE).pf == pytest.approx(tail(4), rel=0.06)


def test_neighbours_that_fail_alike_share_their_samples_and_so_their_error():
    neighbours = Neighbours(Settings(), ALONE)
    first, second = (neighbours.estimate(standard(3, lambda x, b=b: b - x[0])) for b in (5, 5.002))
    assert second.regions is first.regions
    assert second.pf / first.pf == pytest.approx(tail(5.002) / tail(5), rel=0.008)


def test_a_checks_region_is_moved_to_where_the_systems_correlations_put_it():
    unit = Normal(0.0, 1.0)
    plane = Problem(RandomInputs({"x": unit}), lambda draws: 4.5 - draws["x"])
    island = Problem(
        RandomInputs({"y": unit, "z": unit}),
        lambda draws: 1e4 * ball(np.array([draws["y"], draws["z"]]), 3.5, 0.05),
    )
    inputs = RandomInputs({"x": unit, "y": unit, "z": unit}, {("x", "y"): -0.8})
    parts = [(problem, estimate(problem, Settings(), ALONE)) for problem in (plane, island)]
    result = system(any_of([plane, island], inputs), parts, Settings(), ALONE)
    assert agrees(result.to_dict(), tail(4.5) + in_ball(2, 3.5, 0.05))


def test_a_design_is_governed_by_a_mode_that_appears_near_its_answer():
    margin, target = f"minimum(t - x, 2 * (where(t > 5.9, t - 0.2, 20) - {Y}))", tail(6)
    tables = {"checks": {"c0": {"margin": margin, "target": target}}}
    result = solved(bedfast.design, [], {"t": 6, **WIDE}, 1, "t", (5.5, 6.5), tables=tables)
    exact = optimize.brentq(lambda t: (tail(t) + tail(t - 0.2)) / target - 1, 6, 7)
    assert result["required"] == pytest.approx(exact, abs=0.01)


def test_the_limiting_depth_heeds_a_mode_that_only_depths_between_the_sections_have(tmp_path):
    file = tmp_path / "route.csv"
    file.write_text("kp,depth\n0,5.9\n1,6.5\n")
    margin = f"minimum(site.depth - x, 2 * (where(site.depth > 5.95, site.depth - 0.2, 20) - {Y}))"
    tables = {"route": {"file": str(file)}, "checks": {"c0": {"margin": margin, "target": tail(6)}}}
    limit = solved(bedfast.run, [], WIDE, 1, tables=tables)["checks"]["c0"]["limiting_depth"]
    exact = optimize.brentq(lambda d: (tail(d) + tail(d - 0.2)) / tail(6) - 1, 6, 7)
    assert limit["at_target"]["depth"] == pytest.approx(exact, abs=0.02)


def test_digits_do_not_depend_on_the_workers():
    rows = [(4 + 0.02 * index, 5.5 - 0.05 * index) for index in range(14)]
    one, two = (route(["minimum(a - x, b - s)"], STORM, rows, 1, years=20, jobs=jobs) for jobs in (1, 2))
    assert one == two
