import numpy as np
import pytest

import bedfast
from tests.independent import oil_line as plain
from tests.reliability.problems import either, tail
from tests.sampling import cov_of, near
from tests.studies.design.test_design import CONCRETE, study
from tests.support import OIL_LINE, cli


def pfs(found, name="c0"):
    return np.array([point.rows[name].pf for point in found.points.values()])


def assert_curve(found, exact, name="c0"):
    for point, pf in zip(found.points.values(), exact, strict=True):
        assert point.rows[name].pf == near(pf, point.rows[name].estimate.cov)


def test_the_curve_is_right_from_certain_failure_to_1e_9():
    found = bedfast.sweep(study("t - x"), "t", (-4, 6))
    for value, point in found.points.items():
        result = point.checks["c0"]
        assert result.pf == pytest.approx(tail(value), rel=4 * result.estimate.cov + 1e-4)
    assert (np.diff(pfs(found)) < 0).all()


@pytest.mark.parametrize("between", [(2.4, 2.7), (4, 4.01)])
def test_steps_far_smaller_than_the_sampling_error_still_fall(between):
    assert (np.diff(pfs(bedfast.sweep(study("t - x"), "t", between, points=41))) <= 0).all()


def test_a_region_that_takes_over_is_followed():
    found = bedfast.sweep(study("minimum(t - x, 1000*(10 - t - y))"), "t", (4, 6), points=9)
    assert_curve(found, [either(tail(t), tail(10 - t)) for t in found.points])


def test_a_fragility_curve_is_conditional_on_correlated_inputs_and_has_no_target():
    linked = study("5 - x - y", correlations=[{"between": ["x", "y"], "value": 0.6}])
    found = bedfast.sweep(linked, "x", (0, 3), points=4, overrides={"x.yearly": True})
    assert_curve(found, [tail((5 - 1.6 * x) / 0.8) for x in found.points])
    assert found.to_dict()["conditional"]
    assert found.points[0].checks["c0"].verdict is None


def test_the_fragility_curve_averages_to_the_annual_pf():
    found = bedfast.sweep(OIL_LINE, "waves.height", (4, 16), points=13)
    reduced = (np.array(list(found.points)) - 5.5) / 0.6
    density = np.exp(-reduced - np.exp(-reduced)) / 0.6
    assert pfs(found, "sliding") @ density == pytest.approx(plain.pf(40), rel=0.07)


def test_system_and_lifetime_and_a_spread_that_starts_from_nothing():
    changes = {"x.yearly": True, "analysis.design_life": 10}
    found = bedfast.sweep(study("4 - x", "4 - y"), "y.std", (0, 2), points=3, overrides=changes)
    assert_curve(found, [tail(4), 2 * tail(4), either(tail(4), tail(2))], "system")
    assert found.points[1].system.lifetime.pf == pytest.approx(11 * tail(4), rel=0.1)


def test_other_methods_and_values_with_no_failure():
    assert pfs(bedfast.sweep(study("t - x"), "t", (2, 4), points=2, method="form")) == pytest.approx(
        [tail(2), tail(4)]
    )
    found = bedfast.sweep(study("t - tanh(x)"), "t", (0, 3), points=4)
    assert pfs(found)[0] == pytest.approx(0.5, abs=0.02)
    assert any("and 2 more: no failure" in text for text in found.warnings)


def test_the_command_line_gives_the_same_digits_on_any_workers():
    asked = ("sweep", OIL_LINE, "--vary", CONCRETE, "--between", "70 mm", "90 mm", "--points", 3, "--json")
    found = cli(*asked, "--jobs", 1).json
    assert found == cli(*asked, "--jobs", 2).json
    assert [point["value"] for point in found["points"]] == [0.07, 0.08, 0.09]
    as_built = found["points"][1]["checks"]["sliding"]
    assert as_built["pf"] == near(plain.pf(40), cov_of(as_built))
    assert "from 2 to 201" in cli(*asked, "--points", 1).err


def test_a_wave_height_from_a_record_keeps_the_period_that_came_with_it():
    recorded = bedfast.load(bedfast.example("buoy-to-pipe").path)
    found = bedfast.sweep(recorded, "waves.significant_height", (5, 9), points=2, cov=0.2)
    low, high = pfs(found, "sliding")
    assert 0 < low < high
    assert found.points[5].checks["sliding"].target is None
    with pytest.raises(bedfast.InputError, match="is random"):
        bedfast.design(recorded, "waves.significant_height", (5, 9))
