"""Levels by sector, season and month, and the design table that a study reads back."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats

import bedfast
from bedfast.studies.errors import InputError
from bedfast.studies.metocean.climate.reader import read_metocean_table
from benchmarks._climate import record, with_directions
from tests.support import cli, formula_study, oil_line

PEAKS = {"threshold": 3.0, "distribution": "exponential", "samples": 20}
# Each quarter's storms a year, and their mean height above 3 m.
RATES, SCALES = np.array([4.0, 1.5, 0.3, 0.8]), np.array([1.2, 0.9, 0.6, 0.9])


def stormy(years, seed):
    """Each storm lasts three days and veers by 90° a day, so it is in three sectors and peaks in one."""
    random = np.random.default_rng(seed)
    times = pd.date_range("1980", str(1980 + years), freq="1D", inclusive="left", name="time", unit="s")
    sectors = np.repeat(np.arange(4), random.poisson(years * RATES))
    days = random.choice(np.arange(2, len(times) - 2, 6), len(sectors), replace=False)
    peaks = 3 + SCALES[sectors] * random.standard_exponential(len(sectors))
    heights, bearings = random.uniform(1, 2, len(times)), random.uniform(0, 360, len(times))
    for step in (-1, 0, 1):
        heights[days + step] = 3 + (peaks - 3) / (1 + abs(step))
        bearings[days + step] = (90 * (sectors + step) + random.uniform(-44, 44, len(days))) % 360
    storms = pd.DataFrame({"sector": sectors, "excess": peaks - 3}, times[days])
    return pd.DataFrame({"hs": heights, "tp": 4.5 * heights**0.5, "mwd": bearings}, times), storms


def fitted(source, **options):
    return bedfast.extremes(source, **PEAKS | options).to_dict()


def values(part):
    return np.array([level["value"] for level in part["return_levels"]])


@pytest.fixture(scope="module")
def climate():
    return stormy(30, seed=0)


def test_storms_are_found_once_and_classed_by_their_peaks(climate):
    sea, storms = climate
    result = fitted(sea, sectors=4, by_month=True)
    assert [(each["bearing"], each["events"]) for each in result["sectors"]] == [
        (90 * sector, count) for sector, count in storms.groupby("sector").size().items()
    ]
    assert {each["month"]: each["events"] for each in result["months"]} == dict(
        storms.index.month.value_counts()
    )
    excess = storms.excess[storms.sector == 1]
    alone = 3 + excess.mean() * np.log(100 * len(excess) / 30)
    assert values(result["sectors"][1])[-1] == pytest.approx(alone, rel=0.01)


def test_a_seasons_rate_is_for_each_such_season_observed(climate, tmp_path):
    sea, storms = (each[(each.index.year > 1989) | (each.index.month > 3)] for each in climate)
    excess = storms.excess[storms.index.month <= 3]
    sea.to_csv(tmp_path / "sea.csv")
    flags = "--threshold 3 --distribution exponential --season Jan Mar --samples 20 --json"
    result = cli("extremes", tmp_path / "sea.csv", *flags.split()).json
    assert (result["season"], result["events"]) == ("January to March", len(excess))
    assert result["rate"] == pytest.approx(len(excess) / 20, rel=0.02)
    assert values(result)[-1] == pytest.approx(3 + excess.mean() * np.log(100 * len(excess) / 20), rel=0.03)
    height = {"record": str(tmp_path / "sea.csv"), "season": ["Jan", "Mar"], "uncertainty": False}
    height |= {"threshold": 3, "distribution": "exponential"}
    run = bedfast.run(formula_study(f"{values(result)[-1]} - H", H=height), cov=0.02)
    assert run.checks["own"].pf == pytest.approx(-np.expm1(-0.01), rel=4 * 0.02)
    assert any("one such season a year" in text for text in run.warnings)


def test_nine_in_ten_of_the_sectors_intervals_cover():
    truth, covered = 3 + SCALES * np.log(100 * RATES), []
    for seed in range(50):
        parts = bedfast.extremes(stormy(12, seed)[0], sectors=4, **PEAKS).parts
        low, high = np.hstack([each.intervals(np.array([100.0])) for each in parts.sectors])
        covered.append((low <= truth) & (truth <= high))
    assert np.mean(covered) >= 0.9


@pytest.mark.parametrize("distribution", ["exponential", "gpd", "weibull"])
@pytest.mark.parametrize("season", [None, ["Oct", "Mar"]])
def test_no_class_exceeds_the_whole_though_its_one_storm_is_the_worst(distribution, season):
    sea = stormy(10, seed=3)[0]
    sea.loc["1984-02-10"] = 13.0, 16.0, 135.0
    result = fitted(sea, sectors=8, by_month=True, distribution=distribution, season=season)
    assert (values(result) <= values(result.get("whole_year", result))).all()
    for part in result["sectors"] + result["months"]:
        assert (values(part) <= values(result)).all() and (np.diff(values(part)) >= 0).all()
        assert all(
            each["interval"][0] <= each["value"] <= each["interval"][1] for each in part["return_levels"]
        )


def test_storms_with_no_direction_still_count(climate):
    sea = climate[0].assign(mwd=climate[0].mwd.where(climate[0].index.year > 1989))
    result = fitted(sea, sectors=4)
    assert sum(each["rate"] for each in result["sectors"]) == pytest.approx(result["rate"])
    assert any("have no direction" in text for text in result["warnings"])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"sectors": 4}, "gives no direction"),
        ({"season": ["Jun", "Aug"]}, "next to no values in July, August"),
        ({"season": ["Jun", "Augst"]}, "not a month"),
        ({"sectors": 1}, "sectors"),
    ],
)
def test_a_class_that_the_record_cannot_give(climate, options, message):
    with pytest.raises(InputError, match=message):
        fitted(climate[0].hs[climate[0].index.month < 7], **options)


def test_each_level_has_its_periods_and_its_largest_wave(sea):
    levels = fitted(sea, threshold=2)["return_levels"]
    assert {1, 10, 100} <= {level["years"] for level in levels}
    for level in levels:
        assert level["period"] == pytest.approx(5 * level["value"] ** 0.4, rel=0.05)
        spread = np.log([level["period_high"] / level["period"], level["period"] / level["period_low"]])
        assert spread == pytest.approx(0.08 * stats.norm.ppf(0.95), rel=0.15)
        waves = 3 * 3600 * 1.286 / level["period"]
        median = stats.rayleigh.ppf(0.5 ** (1 / waves), scale=level["value"] / 2)
        assert level["largest_wave"] == pytest.approx(median, rel=1e-3)


def test_the_design_table_is_read_back_as_a_studys_waves(tmp_path):
    sea = with_directions(record(12, 6, seed=1), seed=1)
    options = {"sectors": 8, "season": ["Apr", "Sep"], "by_month": True}
    result = bedfast.extremes(sea, out=tmp_path, jobs=1, **PEAKS | options).to_dict()
    table = read_metocean_table([tmp_path / "extremes-waves.csv"], "waves")
    parts = {(part.season.label, part.bearings is not None): part for part in table.parts}
    assert table.warnings == () and len(parts) == 4 + 6
    summer = parts["Apr-Sep", True]
    assert summer.bearings.tolist() == [each["bearing"] for each in result["sectors"]]
    for array, name in ((summer.values, "value"), (summer.periods, "period")):
        shown = [[level[name] for level in each["return_levels"]] for each in result["sectors"]]
        np.testing.assert_allclose(array[0, :, :4], shown, atol=0.006)
    assert parts["all", False].values[0, 0, :4] == pytest.approx(values(result["whole_year"]), abs=1e-3)


def test_a_currents_design_table_is_of_where_it_flows_toward(climate, tmp_path):
    sea = climate[0]
    current = pd.DataFrame({"current speed (m/s)": sea.hs / 10, "current direction (from)": sea.mwd})
    result = bedfast.extremes(current, sectors=4, threshold=0.3, distribution="exponential", samples=20)
    (tmp_path / "current.csv").write_text(result.files()["extremes-current.csv"])
    parts = read_metocean_table([tmp_path / "current.csv"], "current").parts
    [speeds] = [part.values[0] for part in parts if part.bearings is not None]
    heights = np.array([values(each) for each in fitted(sea, sectors=4)["sectors"]])
    np.testing.assert_allclose(speeds, np.roll(heights / 10, 2, axis=0), atol=1e-3)


def test_a_study_on_the_design_table_has_the_records_own_pf(climate, tmp_path):
    result = bedfast.extremes(climate[0], sectors=4, out=tmp_path, jobs=1, **PEAKS).to_dict()
    limit = values(result)[-1]
    rates = [each["rate"] * np.exp((3 - limit) / each["parameters"]["scale"]) for each in result["sectors"]]
    rate = np.minimum(rates, 1 / 100).sum()  # No sector exceeds the whole.
    study = {key: table for key, table in oil_line().items() if key not in ("waves", "design")}
    study |= {"metocean": {"waves": str(tmp_path / "extremes-waves.csv")}}
    study["checks"] = {"own": {"margin": f"{limit} - waves.significant_height"}}
    pf = bedfast.run(study, cov=0.02).checks["own"].pf
    assert pf == pytest.approx(-np.expm1(-rate), rel=4 * 0.02)
