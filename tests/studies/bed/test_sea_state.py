"""The single wave that stands for a sea state."""

import numpy as np
import pytest

import bedfast
from bedfast.studies.checks.binding import bind
from bedfast.studies.checks.conduit.raised import flow_across
from tests.storms import storms, velocity_spectrum, wave_number

from .against_storms import FLOWS, pipe_study, ratios

DEEP = {"significant_height": 6, "peak_period": 10}


def assert_within_half_again(found):
    assert (found > 1 / 1.5).all() and (found < 1.5).all(), found


def sheet(study, check="sliding"):
    result = bedfast.evaluate(study)
    return result.to_dict()["checks"][check], " ".join(result.warnings)


# With 1,500 storms, a pf of 0.1 has a standard error of 8%.
@pytest.mark.parametrize("flow", FLOWS)
@pytest.mark.parametrize("relative_depth", [0.05, 0.2, 0.6])
def test_sliding_agrees_with_simulated_storms(relative_depth, flow):
    assert_within_half_again(ratios(relative_depth, flow, 1500, [0.1], duration=3600))


@pytest.mark.parametrize(
    "sea",
    [{"angle": 0, "spreading": 4}, {"angle": 25, "spreading": 10}, {"spreading": 2}, {"shoaled": True}],
    ids=str,
)
def test_so_it_does_in_a_spread_or_a_shoaled_sea(sea):
    assert_within_half_again(ratios(0.06, "mixed", 1500, [0.1], duration=3600, **sea))


@pytest.mark.parametrize(("depth", "gap"), [(15, 6), (120, 8), (120, 90), (2000, 1970)])
def test_a_raised_pipe_feels_the_storm_at_its_own_level(depth, gap):
    study = pipe_study(-500, 2, depth, significant_height=3, peak_period=11, duration=3600)
    study["pipe"]["gap"], study["checks"] = gap, {"slack": {}}
    case = bind(bedfast.load(study))["slack"].at_medians.case
    orbit = flow_across(case, with_waves=True)[0]
    velocity, acceleration = orbit.horizontal[0], orbit.horizontal[0] * orbit.frequency

    largest = np.abs(list(storms(300, 3, 11, depth, gap + 1, duration=3600))).max(axis=2)
    # The median of 300 storms is known to 0.6%.
    assert [velocity, acceleration] == pytest.approx(np.median(largest, axis=0), rel=0.025)
    omega = np.linspace(0.2, 5, 2000)
    spectrum = omega**2 * velocity_spectrum(omega, 3, 11, depth, gap + 1)
    vertical = np.average(np.tanh(wave_number(omega, depth) * (gap + 1)) ** 2, weights=spectrum) ** 0.5
    assert orbit.vertical[0] / velocity == pytest.approx(vertical, rel=0.01)


def test_every_check_on_the_bed_takes_the_storm_s_largest_velocity():
    study = pipe_study(336, 0.55, 80, **DEEP)
    study["seabed"] |= {"unit_weight": 9000, "grain_size": 3e-4}
    study["checks"] = {"uplift": {}, "breakout": {}, "erosion": {}, "scour": {"allowable_depth": 1}}
    largest = np.median([np.abs(velocity).max() for velocity, _ in storms(300, 6, 10, 80, 0.275)])
    for name, check in bedfast.evaluate(study).to_dict()["checks"].items():
        assert check["details"]["wave_velocity"] == pytest.approx(largest, rel=0.02), name


def test_in_shallow_water_the_wave_is_steep_and_breaks():
    sea = {"significant_height": 3, "peak_period": 12}
    steep = sheet(pipe_study(5000, 0.55, 10, theory="stream", **sea))[0]
    wave = {"height": steep["details"]["wave_height"], "period": steep["details"]["associated_period"]}
    assert wave["height"] == pytest.approx(steep["details"]["largest_wave_height"], rel=0.15)
    same, linear = (sheet(pipe_study(5000, 0.55, 10, theory=each, **wave))[0] for each in ("stream", "airy"))
    assert steep["margin"] == pytest.approx(same["margin"]) != pytest.approx(linear["margin"], rel=0.02)
    surf = sheet(pipe_study(5000, 0.55, 4, theory="stream", **sea))[0]
    assert surf["details"]["wave_height"] == pytest.approx(0.78 * 4)


@pytest.mark.parametrize("stated", [{"period_ratio": 0.9}, {"period": 9}])
def test_a_stated_period_is_kept_and_warned_of_where_it_is_unsafe(stated):
    deep, warnings = sheet(pipe_study(336, 0.55, 80, **DEEP, **stated))
    assert deep["details"]["associated_period"] == 9 and "far too low" in warnings
    assert "far too low" not in sheet(pipe_study(336, 0.55, 20, **DEEP, **stated))[1]


def test_forristall_s_heights_lower_the_load_with_a_warning():
    usual, lower = (
        sheet(pipe_study(336, 0.55, 80, **DEEP, height_distribution=each))
        for each in ("rayleigh", "forristall")
    )
    assert lower[0]["utilisation"] < usual[0]["utilisation"]
    assert "far too low" in lower[1] and not usual[1]


def test_waves_along_the_pipe_with_no_spreading_are_warned_of():
    assert "Give waves.spreading" in sheet(pipe_study(336, 0.55, 80, **DEEP, angle=170))[1]
    assert not sheet(pipe_study(336, 0.55, 80, **DEEP, angle=170, spreading=4))[1]


def test_spreading_never_lowers_the_load_of_a_wave_that_the_user_chose():
    def load(**waves):
        return sheet(pipe_study(336, 0.55, 30, height=6, period=10, **waves))[0]["utilisation"]

    assert load(spreading=2) == load()
    assert load(spreading=2, angle=0) == pytest.approx(load(angle=30))


def test_a_steep_sea_spread_about_the_axis_is_as_bad_from_either_side():
    sea = {"significant_height": 3, "peak_period": 12, "theory": "stream", "spreading": 4}
    left, right = (sheet(pipe_study(5000, 0.55, 10, 0.5, angle=each, **sea))[0] for each in (-3, 3))
    assert left["utilisation"] == pytest.approx(right["utilisation"])


def test_a_calm_or_a_sea_far_above_the_pipe_loads_nothing():
    for depth, height in ((30, 0), (11_000, 1)):
        found = sheet(pipe_study(336, 0.55, depth, significant_height=height, peak_period=2))[0]
        assert found["utilisation"] == pytest.approx(0, abs=1e-9)
