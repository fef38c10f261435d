import numpy as np
import pytest

from bedfast.models.waves.spectrum import bed_flow, flow_spectrum, jonswap, peak_enhancement, spreading_factor
from tests.storms import velocity_spectrum

from .direct import direct_bed_flow


def test_the_table_matches_direct_integration_from_the_surf_to_the_deep_sea():
    rng = np.random.default_rng(1)
    period, depth, gamma = rng.uniform(3, 25, 80), 10 ** rng.uniform(-0.5, 3.3, 80), rng.uniform(1, 7, 80)
    direct = np.array([direct_bed_flow(2.0, *case) for case in zip(period, depth, gamma, strict=True)])
    np.testing.assert_allclose(np.transpose(bed_flow(2.0, period, depth, gamma)), direct, rtol=1e-3)


@pytest.mark.parametrize("gamma", [1, 3.3, 7])
def test_the_spectrum_holds_its_significant_height(gamma):
    frequency = np.linspace(0.05, 10, 20_000)
    assert 4 * np.trapezoid(jonswap(frequency, 6, 11, gamma), frequency) ** 0.5 == pytest.approx(6, rel=0.01)


def test_a_calm_or_a_ripple_over_an_abyss_moves_no_water():
    assert bed_flow(0.0, 10.0, 30.0, peak_enhancement(0.0, 10.0))[0] == 0
    velocity, period = bed_flow(1.0, 0.5, 11_000.0, 3.3)
    assert velocity < 1e-100
    assert period > 0


def test_nan_comes_out_as_nan():
    assert np.isnan(bed_flow(1.0, np.array([np.nan, 9.0]), 30.0, 1.0)[0]).tolist() == [True, False]


@pytest.mark.parametrize("angle", [0.0, 0.6, np.pi / 2])
@pytest.mark.parametrize("spreading", [2.0, 8.0])
def test_the_spreading_factor_is_the_rms_of_the_cross_flow(angle, spreading):
    direction = np.linspace(-np.pi / 2, np.pi / 2, 2001)
    mean_square = np.average(np.sin(angle - direction) ** 2, weights=np.cos(direction) ** spreading)
    assert spreading_factor(angle, spreading) == pytest.approx(mean_square**0.5)


def test_the_flow_at_any_level_matches_the_integrals():
    rng, omega = np.random.default_rng(2), np.geomspace(0.1, 40, 4000)
    period, depth = rng.uniform(6, 18, 40), np.exp(rng.uniform(np.log(5), np.log(300), 40))
    level, height = depth * rng.uniform(0, 0.99, 40) ** 2, 6.0
    found = np.transpose(flow_spectrum(height, period, depth, peak_enhancement(height, period), level))
    for row, sea in zip(found, zip(period, depth, level, strict=True), strict=True):
        m = [np.trapezoid(omega**n * velocity_spectrum(omega, height, *sea), omega) for n in range(5)]
        direct = [2 * m[0] ** 0.5, 2 * np.pi * (m[0] / m[2]) ** 0.5, 2 * np.pi * (m[2] / m[4]) ** 0.5]
        np.testing.assert_allclose(row[[0, 1, 3]], direct, rtol=3e-3)
        np.testing.assert_allclose(row[2], (1 - m[1] ** 2 / (m[0] * m[2])) ** 0.5, rtol=1e-2)


def test_a_level_s_digits_do_not_depend_on_the_others_in_its_block():
    levels = np.array([0.1, 20.0, np.nan])
    together = flow_spectrum(4.0, 10.0, 30.0, 2.0, levels).velocity
    alone = [flow_spectrum(4.0, 10.0, 30.0, 2.0, level).velocity for level in levels]
    np.testing.assert_array_equal(together, alone)
