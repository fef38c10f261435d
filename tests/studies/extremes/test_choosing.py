"""What helps to choose a fit: the candidates, the mean residual life, the trend and the contour."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import bedfast
from bedfast.studies.errors import InputError
from benchmarks._climate import record


def fitted(source, **options):
    return bedfast.extremes(source, samples=20, **options).to_dict()


def test_each_candidate_is_the_fit_that_its_own_options_give(sea):
    result = fitted(sea, threshold=2.5, compare=True, season=["Apr", "Sep"])
    candidates = {(each["method"], each["distribution"]): each for each in result["candidates"]}
    assert len(candidates) == len(result["candidates"]) == 6
    for method, name in (("annual", "gumbel"), ("peaks", "weibull")):
        own = fitted(sea, method=method, distribution=name, threshold=2.5)
        assert candidates[method, name]["parameters"] == own["parameters"]
    maxima = sea.hs.groupby(sea.index.year).max()
    likelihood = stats.gumbel_r.logpdf(maxima, *stats.gumbel_r.fit(maxima)).sum()
    assert candidates["annual", "gumbel"]["aic"] == pytest.approx(4 - 2 * likelihood)
    for point in result["mean_residual_life"][::13]:
        above = sea.hs[sea.hs > point["threshold"]]
        storms = (above.index.to_series().diff() > pd.Timedelta("48h")).cumsum()
        assert point["value"] == pytest.approx(above.groupby(storms).max().mean() - point["threshold"])


@pytest.mark.parametrize("rise", [0, 0.05])
def test_a_trend_is_that_of_scipy_and_is_warned_of(rise):
    years = np.arange(1981, 2021)
    maxima = (np.random.default_rng(0).gumbel(5, 0.4, 40) + rise * (years - 1981)).round(1)
    result = fitted(pd.DataFrame({"year": years, "Hs": maxima}))
    assert result["trend"]["slope"] == pytest.approx(stats.theilslopes(maxima, years).slope, abs=1e-5)
    assert result["trend"]["p_value"] == pytest.approx(stats.kendalltau(years, maxima).pvalue)
    assert any("have a trend: they rise" in text for text in result["warnings"]) == bool(rise)


def test_the_contour_is_a_circle_in_the_true_models_normal_space():
    random, times = np.random.default_rng(0), pd.date_range("2000", periods=100_000, freq="3h", unit="s")
    marginal = stats.weibull_min(1.5, 0.4, 2.0)

    def log_period(heights):
        return stats.norm(1.1 + 0.8 * heights**0.25, 0.05 + 0.15 * np.exp(-0.3 * heights))

    heights = marginal.rvs(len(times), random)
    sea = pd.DataFrame({"hs": heights, "tp": np.exp(log_period(heights).rvs(random_state=random))}, times)
    [contour] = fitted(sea, contour=True, return_periods=[20])["contours"]
    heights, periods = np.array([contour["heights"], contour["periods"]])[:, np.array(contour["heights"]) > 1]
    scores = stats.norm.isf([marginal.sf(heights), log_period(heights).sf(np.log(periods))])
    assert np.hypot(*scores) == pytest.approx(stats.norm.isf(3 / (20 * 8766)), rel=0.05)


def test_a_contour_needs_periods():
    with pytest.raises(InputError, match=r"contour.*--period-column"):
        fitted(record(6, 6, seed=0)["Hs [m]"], contour=True)
