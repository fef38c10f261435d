"""Records that once gave a wrong level in silence."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import bedfast
from bedfast.studies.errors import InputError
from benchmarks._climate import record
from tests.support import formula_study

from .sea import HEIGHTS, TIMES, read, written

BOUNDED = [6.0, 6.9, 7.0, 7.05, 7.1, 7.1, 7.15, 7.2, 7.2, 7.25, 5.0, 7.6]


def fitted(source, **options):
    return bedfast.extremes(source, samples=20, **options).to_dict()


@pytest.mark.parametrize("code", ["999.999", "1e-35", "9.96921e36", "-99.9"])
def test_a_code_is_no_current(code):
    text = written("time,speed (m/s)", "{t},{hs}") + f"2011-03-01 00:00:00,{code}\n"
    assert read(text, column="speed").values == pytest.approx(HEIGHTS)


def test_a_code_in_single_precision_is_still_one():
    heights = pd.Series(np.where(np.arange(len(TIMES)) % 20, HEIGHTS, 9.99), TIMES, "float32", "hs")
    assert fitted(heights, threshold=1, separation=0)["record"]["maximum"] == pytest.approx(2.65, abs=0.02)


def test_a_last_line_cut_inside_a_code_is_dropped():
    text = written("YY MM DD hh WVHT DPD MWD", "{t:%Y %m %d %H} {hs} {tp} {d}") + "2011 01 21 00 9"
    assert read(text).values == pytest.approx(HEIGHTS)


def test_json_is_refused_by_name():
    with pytest.raises(InputError, match="this is JSON"):
        read('{"data": [{"t": "2020-01-01 00:00", "s": "1.5"}]}')


def test_a_datum_is_no_part_of_a_unit():
    text = "Year,Water Elevation [ft NAVD88]\n2001,5\n2002,6\n2003,4"
    assert read(text).values == pytest.approx(0.3048 * np.array([5, 6, 4]))


def test_every_winters_maximum_is_fitted_though_two_fall_in_one_year():
    dates = [f"{year}-12-10" if year % 2 else f"{year + 1}-01-20" for year in range(1980, 2000)]
    heights = stats.gumbel_r.rvs(6, 0.5, size=20, random_state=1)
    result = fitted(pd.Series(heights, pd.to_datetime(dates), name="hs"))
    assert result["events"] == 20
    assert result["parameters"]["location"] == pytest.approx(stats.gumbel_r.fit(heights)[0], abs=1e-3)


def test_a_storm_over_the_new_year_names_the_option_that_counts_it_once():
    heights = record(6, 6, seed=2)["Hs [m]"]
    heights.loc["1992-12-31 12:00":"1993-01-01 06:00"] = [7, 9, 8.9, 7]
    assert any("--start-month" in text for text in fitted(heights)["warnings"])
    assert not any("counted twice" in text for text in fitted(heights, start_month=7)["warnings"])


def test_no_fit_ends_below_an_event(tmp_path):
    (tmp_path / "maxima.txt").write_text("\n".join(map(str, BOUNDED)))
    height = {"record": str(tmp_path / "maxima.txt"), "distribution": "gev", "fit": "l-moments"}
    result = bedfast.run(formula_study("7.55 - H", H=height | {"uncertainty": False}))
    assert result.checks["own"].pf > 0.005
    assert any("below the 7.6 that was observed" in text for text in result.warnings)


def test_years_with_no_storm_are_within_a_variables_range(tmp_path):
    excess = stats.expon.rvs(scale=0.1, size=10, random_state=0)
    times = pd.date_range("2000", periods=10, freq="500D", name="time")
    pd.Series(0.5 + excess, times, name="speed (m/s)").to_csv(tmp_path / "storms.csv")
    speed = {"record": str(tmp_path / "storms.csv"), "column": "speed", "distribution": "exponential"}
    speed |= {"threshold": 0.5, "years": 20, "uncertainty": False}
    pf = bedfast.run(formula_study("0.9 - u", u=speed), cov=0.02).checks["own"].pf
    assert pf == pytest.approx(-np.expm1(-0.5 * np.exp(-0.4 / excess.mean())), rel=4 * 0.02)


@pytest.mark.parametrize("label", ["<{top}", "{bottom}-{top}"])
def test_a_cumulative_scatter_diagram_gives_the_level_of_its_weibull(tmp_path, label):
    below = 100 * stats.weibull_min.cdf(range(1, 9), 1.4, scale=1.6)
    rows = [f"{label.format(bottom=n, top=n + 1)},{x / 4},{x / 2},{x / 4}" for n, x in enumerate(below)]
    (tmp_path / "scatter.csv").write_text("\n".join(["Hs/Tp,6-8,8-10,10-12", *rows]))
    level = fitted(tmp_path / "scatter.csv")["return_levels"][-1]["value"]
    assert level == pytest.approx(stats.weibull_min.isf(1 / 292_200, 1.4, scale=1.6), rel=1e-4)


def test_a_rate_with_peaks_names_what_to_use():
    with pytest.raises(InputError, match=r"counted from the record.*--years"):
        fitted(record(2, 6, seed=0), method="peaks", rate=3)
