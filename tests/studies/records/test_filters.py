"""Choosing rows by flag, station, variable and date, and rows that were chosen beforehand."""

import numpy as np
import pandas as pd
import pytest

import bedfast
from bedfast.studies.errors import InputError
from benchmarks._climate import record
from tests.support import cli, formula_study

from .sea import TIMES, assert_is_the_sea, read, warnings_of, written

STATIONS = written("station_id,time,hs,tp,mwd", "Inshore,{t},{hs},{tp},{d}\nOffshore,{t},{hmax},{tp},{d}")
LONG = written("variable,time,value,value_qc", "VHM0,{t},{hs},1\nVTPK,{t},{tp},1\nVMDR,{t},{d},1")
PEAKS = {"distribution": "exponential", "threshold": 2.5, "samples": 20}


@pytest.fixture(scope="module")
def years():
    """Six years, in which the waves come from one quarter for two days in every eight."""
    frame = record(6, 6, seed=2).loc[:"1995"]
    return frame.assign(MWD=90 * (np.arange(len(frame)) // 8 % 4) + np.arange(len(frame)) % 7)


def test_flags_on_the_largest_values_are_named_with_the_option_that_drops_them():
    text = written("time,Flag,hs,tp,mwd", "{t},0,{hs},{tp},{d}") + "2011-03-01 00:00:00,4,11.4,14,0\n"
    assert "11.4 has the flag 4" in warnings_of(read(text)) and "--where Flag=0" in warnings_of(read(text))
    for where in ("flag=0,1", {"Flag": [0.0, 1]}, ["Flag=0"]):
        assert_is_the_sea(kept := read(text, where=where))
        assert warnings_of(kept) == ""


def test_several_stations_are_refused_until_one_is_chosen():
    with pytest.raises(InputError, match=r"'station_id' holds 2 stations.*--where station_id=Inshore"):
        read(STATIONS)
    with pytest.raises(InputError, match="holds 'Inshore', 'Offshore'"):
        read(STATIONS, where="station_id=Harbour")
    assert_is_the_sea(read(STATIONS, where="station_id=inshore"))


def test_several_depths_are_refused_until_one_is_chosen():
    text = written("time,bin,speed (cm/s)", "{t},1,{tp}\n{t},2,{cm}")
    with pytest.raises(InputError, match="--where bin=1"):
        read(text, role="current")
    assert len(read(text, role="current", where="bin=2").values) == len(TIMES)


def test_a_long_tables_variables_become_columns():
    with pytest.raises(InputError, match="--where variable=VHM0"):
        read(LONG)
    assert_is_the_sea(read(LONG, where="variable=VHM0"), periods=False, directions=False)
    assert_is_the_sea(read(LONG, where="variable=VMDR,VTPK,VHM0"))


def test_a_range_of_dates_includes_all_of_its_last_day():
    text = written("time,hs,tp,mwd", "{t},{hs},{tp},{d}")
    assert_is_the_sea(read(text, from_date="2011-01-03", to_date="2011-01-10"), slice(16, 80))
    assert_is_the_sea(read(text, from_date=2011, to_date="2011-01"))


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--where flag", "flag=0,1"),
        ("--where flg=1", "no column 'flg'"),
        ("--from-date 03/01/2011", "is not a date"),
        ("--from-date 2012 --to-date 2011", "is after"),
        ("--from-date 2030", "outside the dates"),
        ("--years 0.01", "the rows themselves cover"),
        ("--period-kind modal", "period_kind"),
        ("--at 95 0", "latitude"),
    ],
)
def test_bad_filters(tmp_path, flags, message):
    (tmp_path / "r.csv").write_text(written("time,hs", "{t},{hs}"))
    finished = cli("extremes", tmp_path / "r.csv", *flags.split())
    assert finished.status == 2 and message in finished.err


def test_rows_filtered_beforehand_need_the_years_observed(years):
    sector = years[years.MWD < 45]
    [warning] = [text for text in bedfast.extremes(sector, **PEAKS).warnings if "is long" not in text]
    assert "too high" in warning and "--years 6" in warning
    stated = bedfast.extremes(sector, years=6, **PEAKS).to_dict()
    assert stated["rate"] == pytest.approx(stated["events"] / 6)
    assert not [text for text in stated["warnings"] if "is long" not in text]
    assert bedfast.extremes(sector, years=6, samples=20).to_dict()["method"] == "peaks"


def test_a_record_of_one_month_gives_that_months_levels_and_says_so(years):
    result = bedfast.extremes(years[years.index.month == 1], **PEAKS).to_dict()
    assert result["season"] == "January" and "only January" in result["warnings"][0]
    assert result["rate"] == pytest.approx(result["events"] / 6, rel=1e-3)
    stated = bedfast.extremes(years[years.index.month == 1], years=6, **PEAKS)
    assert any("for that season only" in text for text in stated.warnings)


def test_each_filter_is_a_key_of_a_record_input(years, tmp_path):
    stations = pd.concat([years.assign(station="A"), (2 * years).assign(station="B", MWD=0)])
    stations.rename(columns={"Tp [s]": "period"}).to_csv(tmp_path / "both.csv")
    keys = {"where": {"station": "A"}, "from_date": 1991, "to_date": "1994-12", "years": 5}
    keys |= {"period_kind": "energy", "record": str(tmp_path / "both.csv"), "threshold": 2.5}
    study = bedfast.load(formula_study("9 - H", H=keys))
    fitted, kept = study.inputs["H"].evidence.fitted, years.loc["1991":"1994"]
    assert fitted.record.values == pytest.approx(kept["Hs [m]"].to_numpy())
    assert fitted.record.periods == pytest.approx(1.107 * kept["Tp [s]"].to_numpy())
    assert fitted.tail.rate == pytest.approx(len(fitted.fit.events) / 5)
