import numpy as np
import pytest
from scipy import stats

from bedfast.reliability.errors import ReliabilityError
from bedfast.reliability.extremes.classes.fitting import UNKNOWN, fit_classes
from bedfast.reliability.extremes.families import FAMILIES
from bedfast.reliability.extremes.fitting.fit import fit_tail
from benchmarks.sectors import CLIMATES, one_record

YEARS = np.array([1.0, 10.0, 100.0])


def storms(counts, scales, seed=0, name="exponential", shape=0.0):
    classes = np.repeat(np.arange(len(counts)), counts)
    chances = np.random.default_rng(seed).random(len(classes))
    peaks = 3 + np.array(scales)[classes] * FAMILIES[name].quantile(chances, shape)
    return fit_tail(FAMILIES[name], peaks, threshold=3, rate=len(peaks) / 10).tail, peaks, classes


def test_a_full_class_has_its_own_fit_and_the_exact_interval_of_its_scale():
    whole, peaks, classes = storms([60, 80], [0.6, 1.2])
    fitted = fit_classes(whole, peaks, classes, np.array([10.0, 8.0]))
    excess = peaks[:60] - 3
    assert fitted.scales[0] == pytest.approx(excess.mean(), rel=1e-3)
    assert fitted.rates == pytest.approx([6, 10], rel=5e-3)
    _, scales, _ = fitted.parameters(0, 0.0, np.array([-2.0, 4.0]))
    assert scales == pytest.approx(excess.sum() / stats.gamma.isf(stats.norm.cdf([-2, 4]), 60), rel=5e-3)


@pytest.mark.parametrize(
    ("name", "shape"), [("exponential", 0), ("gpd", -0.3), ("gpd", 0.2), ("weibull", 1.4)]
)
def test_sparse_and_empty_classes_borrow_and_agree_with_the_whole(name, shape):
    whole, peaks, classes = storms([150, 40, 3, 1, 0], [1, 1, 1, 1, 1], 1, name, shape)
    fitted = fit_classes(whole, peaks, classes, np.full(5, 10.0))
    levels = fitted.return_levels(YEARS)
    assert fitted.shape == pytest.approx(whole.shape, abs=0.05)
    assert fitted.rates.sum() == pytest.approx(whole.rate) and fitted.rates[-1] > 0
    assert fitted.scales[2:] == pytest.approx(whole.scale, rel=0.35)
    assert (levels <= whole.return_level(YEARS)).all() and (np.diff(levels) >= 0).all()
    assert levels[-1, 0] == pytest.approx(3)
    assert 1 - 1e-9 < fitted.together(100) / whole.return_level(100) < 1.06
    (low, high), (sparse_low, sparse_high) = (fitted.intervals(index, YEARS[2:]) for index in (0, 2))
    assert (sparse_high - max(sparse_low, 3)) / (levels[2, 2] - 3) > (high - low) / (levels[0, 2] - 3)


def test_storms_of_no_known_sector_stay_in_their_seasons_rates():
    whole, peaks, sectors = storms([90, 30], [1, 1])
    seasons = np.arange(120) % 2
    sectors[(seasons == 0) & (np.arange(120) % 4 == 0)] = UNKNOWN
    exposures = np.array([[10.0, 10.0], [5.0, 5.0]])
    fitted = fit_classes(whole, peaks, np.array([seasons, sectors]), exposures)
    assert fitted.counts.sum() == 90
    assert fitted.rates == pytest.approx([6 * 22 / 30, 6 * 8 / 30, 9, 3], abs=0.2)
    assert fitted.rates @ exposures.ravel() == pytest.approx(120)
    with pytest.raises(ReliabilityError, match="no storm's class"):
        fit_classes(whole, peaks, np.full(120, UNKNOWN), np.ones(4))


def test_borrowing_in_full_draws_like_classes_closer():
    whole, peaks, classes = storms([40] * 8, [1] * 8)
    faded, full = (fit_classes(whole, peaks, classes, np.full(8, 10.0), fade=fade) for fade in (True, False))
    assert full.scales.std() < 0.7 * faded.scales.std()


def test_the_intervals_cover_and_the_severest_sector_is_not_shrunk():
    random = np.random.default_rng(0)
    records = [one_record(CLIMATES["Scales from 0.4 to 1.2, 20 years"], random) for _ in range(60)]
    covered, _, severest, _ = map(np.array, zip(*records, strict=True))
    assert covered.mean() > 0.9
    assert severest.mean() == pytest.approx(1, abs=3 * stats.sem(severest))
