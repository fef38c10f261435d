import numpy as np
import pandas as pd
import pytest
from scipy import stats

import bedfast
from bedfast.reliability.errors import BedfastWarning
from tests.support import cli


def warned(result, words):
    return any(words in warning for warning in result.warnings)


def test_annual_maxima_are_fitted_as_scipy_fits_them(sea, sea_file):
    result = cli("extremes", sea_file, "--return-period", 20, "--return-period", 100, "--json").json
    location, scale = stats.gumbel_r.fit(sea.hs.groupby(sea.index.year).max())
    assert result["events"] == 8
    assert result["parameters"] == pytest.approx({"location": location, "scale": scale, "shape": 0}, abs=1e-4)
    assert result["record"]["rows"] == len(sea) and result["record"]["maximum"] == sea.hs.max()
    for level, years in zip(result["return_levels"], (20, 100), strict=True):
        assert level["value"] == pytest.approx(stats.gumbel_r.isf(1 / years, location, scale), abs=1e-3)
        assert level["interval"][0] < level["value"] < level["interval"][1]


def test_the_rate_of_storms_is_per_observed_year(sea):
    result = bedfast.extremes(sea[sea.index.year % 2 == 0], threshold="10 ft").to_dict()
    assert result["record"]["observed_years"] == pytest.approx(4, rel=2e-3)
    assert result["rate"] == pytest.approx(result["events"] / 4, rel=2e-3)
    location, scale, shape = result["parameters"].values()
    assert location == pytest.approx(3.048)
    expected = stats.genpareto.isf(1 / (100 * result["rate"]), shape, location, scale)
    assert result["return_levels"][-1]["value"] == pytest.approx(expected)


def test_the_default_threshold_is_stated_and_the_period_follows_the_height(sea):
    result = bedfast.extremes(sea, method="peaks")
    assert result.to_dict()["threshold"] == sea.hs.quantile(0.99, interpolation="higher")
    assert "exceeded 1% of the time" in result.tables()[0].caption
    model = bedfast.extremes(sea, threshold=2).to_dict()["period"]
    assert model == pytest.approx({"factor": 5, "exponent": 0.4, "scatter": 0.08}, rel=0.15)


@pytest.mark.parametrize("separation", ["48h", "2 day", "48", "172800"])
def test_spellings_of_the_separation(sea_file, separation):
    result = cli(
        "extremes", sea_file, "--method", "peaks", "--separation", separation, "--samples", 20, "--json"
    )
    assert result.json["separation"] == pytest.approx(48 * 3600)


def test_a_stub_is_never_a_year_and_poor_years_are_named(sea):
    heights = sea.hs.drop(sea.loc["1997-04":"1997-12"].index).drop(sea.loc["1999-04":"1999-12"].index)
    heights.loc["1997"] = heights.loc["1997"].clip(upper=3)
    heights.loc["1999-02-01 00:00"] = 9
    heights.loc[pd.Timestamp("2003-01-01")] = 12
    result = bedfast.extremes(heights)
    coverage = result.to_dict()["record"]["coverage"]
    assert [year["year"] for year in coverage if not year["used"]] == [1997, 2003]
    assert warned(result, "1997 (24%), 2003 (0.14%): left out") and warned(
        result, "1999 (24%): used, because"
    )
    assert warned(result, "largest value, 12 at 2003-01-01 00:00, is in a year that was left out")


def test_years_from_july(sea):
    winters = sea.hs.loc["1995-07":"2002-06"]
    result = bedfast.extremes(winters, start_month=7).to_dict()
    location, _ = stats.gumbel_r.fit(winters.groupby(winters.index.year - (winters.index.month < 7)).max())
    assert (result["events"], result["parameters"]["location"]) == (7, pytest.approx(location, abs=1e-4))


def test_a_gap_in_a_storm_and_a_long_return_period_are_warned_of(sea):
    peak = sea.hs.argmax()
    with pytest.warns(BedfastWarning):
        result = bedfast.extremes(sea.drop(sea.index[peak + 1 : peak + 20]))
    assert warned(result, f"may be too low: {sea.index[peak]:%Y-%m-%d}")
    assert warned(result, "100 years is long")
    assert not warned(bedfast.extremes(sea, return_periods=[10]), "is long")


def test_a_runaway_and_an_irregular_fit_say_so():
    result = bedfast.extremes(pd.Series([1.0, 3.0, 4.0, 4.5, 4.8, 4.9, 4.95, 5.0]), distribution="gev")
    assert warned(result, "diverged") and warned(result, "irregular")
    assert result.to_dict()["fit"].items() >= {"estimator": "l-moments", "interval": "bootstrap"}.items()


def test_simulation_from_a_stated_parent():
    parent = ("--distribution", "weibull", "--location", 3, "--scale", "200 cm", "--shape", 1.5, "--rate", 3)
    [bound] = cli("extremes", "--method", "simulate", *parent, "--confidence", 0.99, "--json").json["bounds"]
    assert bound["exact"] == pytest.approx(stats.weibull_min.ppf(0.99 ** (1 / 300), 1.5, 3, 2))
    assert bound["interval"][0] < 12.61 < bound["interval"][1]


def test_a_bound_from_a_fitted_parent_is_not_the_return_level(sea):
    result = bedfast.extremes(sea, method="simulate", confidences=[0.99**100, 0.99]).to_dict()
    level, (modal, high) = result["return_levels"][0]["value"], result["bounds"]
    assert modal["exact"] == pytest.approx(level)
    assert high["exact"] > level + 4 * result["parameters"]["scale"]


def test_a_scatter_diagram_gives_the_level_of_its_weibull(tmp_path):
    shares = np.diff(stats.weibull_min.cdf([*range(13), 99], 1.4, 0.4, 2.1))
    rows = [f"{n}-{n + 1},{share / 4},{share / 2},{share / 4}" for n, share in enumerate(shares)]
    (tmp_path / "scatter.csv").write_text("\n".join(["Hs/Tp,6-8,8-10,10-12", *rows]))
    level = bedfast.extremes(tmp_path / "scatter.csv").to_dict()["return_levels"][-1]
    assert level["value"] == pytest.approx(stats.weibull_min.isf(1 / 292_200, 1.4, 0.4, 2.1), rel=1e-4)
    assert level["interval"] is None


def test_out_writes_a_page_with_every_plot(sea_file, tmp_path):
    finished = cli("extremes", sea_file, "--method", "peaks", "--units", "us", "--out", tmp_path)
    assert "ft" in finished.out and "Coverage by year" in finished.out
    assert (tmp_path / "extremes.html").read_text(encoding="utf-8").count("<figure>") == 7
    assert pd.read_csv(tmp_path / "extremes-return-levels.csv")["years"].tolist() == [1, 10, 50, 100]


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--threshold 30", "sea.csv: too few events"),
        ("--column hz", "sea.csv: there is no column 'hz'"),
        ("--method peak", "Did you mean peaks?"),
        ("--method annual --distribution gpd", "does not describe annual maxima"),
        ("--return-period 1", "too short"),
        ("--return-period nan", "finite"),
        ("--threshold 3s", "threshold"),
        ("--fit l-moments --interval profile", "bootstrap"),
        ("--method simulate --scale 2", "either stated or fitted"),
    ],
)
def test_bad_flags(sea_file, flags, message):
    finished = cli("extremes", sea_file, *flags.split())
    assert (finished.status, finished.out) == (2, "")
    assert message in finished.err


def test_a_python_list_is_a_list_of_annual_maxima():
    maxima = [5.1, 6.2, 4.8, 7.0, 5.5, 5.9]
    for given in (maxima, np.array(maxima)):
        parameters = bedfast.extremes(given, samples=20).to_dict()["parameters"]
        assert (parameters["location"], parameters["scale"]) == pytest.approx(
            stats.gumbel_r.fit(maxima), rel=1e-4
        )


def test_a_frame_gives_the_fit_of_its_file(sea, sea_file):
    expected = bedfast.extremes(sea_file, samples=20).to_dict()
    for frame in (sea, sea.reset_index(), sea.tz_localize("UTC").tz_convert("Etc/GMT+9")):
        result = bedfast.extremes(frame, samples=20).to_dict()
        assert (result["parameters"], result["period"]) == (expected["parameters"], expected["period"])
        assert result["record"]["start"] == expected["record"]["start"]
    holed = bedfast.extremes(sea.hs.where(sea.index.day > 1), samples=20).to_dict()["record"]
    assert [(item["reason"], item["rows"]) for item in holed["dropped"]] == [("no value", 8 * 12 * 2)]
