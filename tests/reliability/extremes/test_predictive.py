"""The far tail of a fit's uncertainty, against closed forms and against simulated records."""

import numpy as np
import pytest
from scipy import optimize, special, stats

from bedfast.reliability.extremes.classes.fitting import fit_classes
from bedfast.reliability.extremes.families import FOR_MAXIMA, FOR_PEAKS
from bedfast.reliability.extremes.fitting.estimate import Samples
from bedfast.reliability.extremes.fitting.fit import estimate, fit_tail
from bedfast.reliability.extremes.predictive import predictive_tail
from bedfast.reliability.extremes.tail import Tail

GRID = np.linspace(-6.5, 6.5, 131)
FIRST, SECOND = np.meshgrid(GRID, GRID)
WEIGHTS = stats.norm.pdf(FIRST) * stats.norm.pdf(SECOND) * (GRID[1] - GRID[0]) ** 2


def chance_above(uncertain, level):
    """The true value is linear in the fitted one, so the year's chance is known at each pair of scores."""
    tail = uncertain.tail
    low, high = (uncertain.yearly_largest(tail.location + x * tail.scale, FIRST, SECOND) for x in (50, 51))
    standard = 50 + (level - low) / (high - low)
    return (WEIGHTS * -np.expm1(-(tail.rate or 1) * np.exp(-standard))).sum()


def test_ten_maxima_give_the_exact_predictive_tail():
    """With a flat prior on the location and on the scale's logarithm, the location integrates out."""
    maxima = np.array([5.1, 6.2, 4.8, 7.0, 5.5, 5.9, 6.6, 5.2, 5.4, 6.0])
    scales, count = np.geomspace(0.05, 50, 4000), len(maxima)
    sums = np.exp(-(maxima[:, None] - maxima.mean()) / scales).sum(axis=0)
    posterior = special.softmax(-(count - 1) * np.log(scales) - count * np.log(sums))
    uncertain = predictive_tail(fit_tail(FOR_MAXIMA["gumbel"], maxima).tail, count, "likelihood")
    for level in (8.0, 11.0, 14.0):
        exact = posterior @ -np.expm1(-count * np.log1p(np.exp(-(level - maxima.mean()) / scales) / sums))
        assert chance_above(uncertain, level) == pytest.approx(exact, rel=0.06)


@pytest.mark.parametrize("estimator", ["likelihood", "l-moments"])
def test_over_many_records_a_level_is_exceeded_as_often_as_is_said(estimator):
    family = FOR_MAXIMA["gumbel"]
    records = np.sort(np.random.default_rng(0).gumbel(size=(40_000, 10)))
    location, scale = estimate(Samples(family, records, False), estimator)[0][:, :2].T
    uncertain = predictive_tail(Tail(family, 0.0, 1.0), 10, estimator)
    for chance in (1e-2, 1.58e-4):
        level = optimize.brentq(lambda x, chance=chance: chance_above(uncertain, x) - chance, 2, 40)
        true = stats.gumbel_r.sf(location + level * scale)
        # With L-moments the location's error is a little overstated, which is the safe side.
        least = 0.85 if estimator == "l-moments" else 1.0
        assert least * chance - 3 * stats.sem(true) < true.mean() < chance + 3 * stats.sem(true)


def test_exponential_peaks_give_the_lomax_tail():
    """n storms of mean excess s exceed x at (1 + x/ns)^−n of their rate, with one class as with none."""
    family, peaks = FOR_PEAKS["exponential"], 3 + np.random.default_rng(1).exponential(0.7, 10)
    tail = fit_tail(family, peaks, threshold=3.0, rate=0.5).tail
    level, exact = 3 + 12 * tail.scale, 0.5 * (1 + 12 / 10) ** -10
    assert chance_above(predictive_tail(tail, 10, "likelihood"), level) == pytest.approx(exact, rel=0.02)

    classes = fit_classes(tail, peaks, np.zeros((1, 10), dtype=int), np.array([20.0]), fade=False)
    rate, scale, _ = classes.parameters(0, FIRST, SECOND)
    assert (WEIGHTS * rate * np.exp(-(level - 3) / scale)).sum() == pytest.approx(exact, rel=0.05)
