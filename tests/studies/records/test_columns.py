"""Columns are known by what their names mean, and values are checked by their role."""

import numpy as np
import pytest

from bedfast.studies.errors import InputError
from bedfast.studies.metocean.records.meanings import name_meaning

from .sea import HEIGHTS, PERIODS, assert_is_the_sea, read, warnings_of, written

LAYOUTS = {
    "a coastal buoy": (
        "Date/Time (GMT)\tLatitude\tFlag\tHs (Hm0)(m)\tHmax (m)\tTp (s)\tTz (Tm)(s)\tDirp (degrees)",
        "  {t:%d-%b-%Y %H:%M:%S}\t50.1\t0\t{hs}\t{hmax}\t{tp}\t{tz}\t{d}",
    ),
    "a bare direction beside a current's": (
        "Site, Seconds, DateTime, Hsig, Hmax, Tp, Tz, Direction, Current Speed, Current Direction",
        "Bay,{epoch},{iso},{hs},{hmax},{tp},{tz},{d},0.2,{other}",
    ),
    "ERDDAP, in centimetres": (
        "time,station_id,PeakPeriod,PeakDirection,SignificantWaveHeight,THmax,MeanCurDirTo\n"
        "UTC,,s,degrees_true,cm,s,degrees",
        "{iso},Berth A,{tp},{d},{cm},9,{other}",
    ),
    "CF names": (
        "date_time,sea_surface_swell_wave_significant_height,sea_surface_wave_significant_height,"
        "sea_surface_wave_period_at_variance_spectral_density_maximum,wind_from_direction,"
        "sea_surface_wave_to_direction",
        "{iso},0.4,{hs},{tp},{other},{to}",
    ),
    "Copernicus": (
        "time,VHM0_SW1,VAVH,VHM0,VHM0_QC,VMDR_SW1,VMDR,VTM10,VTPK",
        "{t},0.3,{low},{hs},1,{other},{d},{tz},{tp}",
    ),
    "French": ("DateHeure;H13D;HMAXD;HM0;TP;T02;THETAP;SIGMAP", "{t};{low};{hmax};{hs};{tp};{tz};{d};20"),
    "Spanish words": (
        "Fecha (GMT)\tAltura Signif. del Oleaje(m)\tPeriodo Medio(s)\tPeriodo de Pico(s)\t"
        "Direcc. Media de Proced.(0=N,90=E)",
        "{t:%Y %m %d %H}\t{hs}\t{tz}\t{tp}\t{d}",
    ),
    "Spanish symbols": (
        "AA MM DD HH Hm0 Tm02 Tp DirM Hm0_V DirM_V Hm0_F1",
        "{t:%Y %m %d %H} {hs} {tz} {tp} {d} 0.3 {other} 0.4",
    ),
    "groups of columns": (
        "         TOTAL SEA    WIND SEA     SWELL\nYEAR M D H HS TP DIRP HS TP DIRP HS TP DIRP",
        "{t:%Y %m %d %H} {hs} {tp} {d} 0.3 4 {other} 0.4 11 {other}",
    ),
    "MIKE": (
        "Point series\nTime\tSign. Wave Height\tPeak Wave Period\tMean Wave Direction\n"
        "Unit\t100078\t1007\t0\t100079\t1400\t0\t100090\t2401\t0",
        "{t}\t{cm}\t{tp}\t{d}",
    ),
    "numbered points": (
        "time_index,significant_wave_height_0,energy_period_0,peak_period_0,mean_wave_direction_0",
        "{t}+00:00,{hs},{tz},{tp},{d}",
    ),
    "Unix times": (
        "Power (W) ,Epoch Time ,Significant Wave Height (m) ,Mean Period (s) ,Peak Period (s) ,"
        "Peak Direction (deg) ",
        "-0.2 ,{epoch} ,{hs} ,{tz} ,{tp} ,{d} ",
    ),
    "NDBC's spectral summary": (
        "#YY MM DD hh mm WVHT SwH SwP WWH WWP SwD APD MWD\n#yr mo dy hr mn m m sec m sec - sec degT",
        "{t:%Y %m %d %H %M} {hs} 0.4 12 0.3 4 ENE {tz} {d}",
    ),
    "the swell first": ("time,SwH (m),Significant wave height (m),Tp,MWD", "{t},0.4,{hs},{tp},{d}"),
    "a peak frequency": (",hs,t02,fp,dp,spr,dpt,ucur,vcur", "{t},{hs},{tz},{fp},{d},30,50,0.1,0.2"),
    "a date in parts and a time of day": (
        "Year,Month,Day,Time [UTC],Significant wave height [m],Direction of waves [°],Modal period [s]",
        "{t:%Y,%m,%d,%H:%M},{hs},{d},{tp}",
    ),
    "initials and a time of day": ("Year,m,d,Time,Hs,Tp,MWD", "{t:%Y,%m,%d,%H:%M},{hs},{tp},{d}"),
    "a time in two halves": ("CCYYMM,DDHHmm,WD,WS,TP,VMD,HS", "{t:%Y%m,%d%H%M},{other},5,{tp},{to},{hs}"),
    "abbreviations": ("Date,SigWaveHt_m,PeakPer_s,WaveDir_degN", "{t},{hs},{tp},{d}"),
}


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_is_read_with_no_option(name):
    record = read(written(*LAYOUTS[name]))
    assert_is_the_sea(record)
    assert warnings_of(record) == ""


def test_swans_table_is_read_and_its_directions_are_doubted():
    header = "%\n% Run:001   Table:P1   SWAN version:41.31\n%\n%  Time  Hsig  RTpeak  Dir"
    record = read(written(header, "  {t:%Y%m%d.%H%M%S}  {hs}  {tp}  {d}"))
    assert_is_the_sea(record)
    assert "SET NAUTICAL" in warnings_of(record)


@pytest.mark.parametrize(
    ("name", "quantity"),
    [
        ("height of significant waves", "height"),
        ("WAVE_HT_SIG", "height"),
        ("Max wave height", "largest wave"),
        ("wind_dir_avg", ""),
        ("Speed (meters per second)", "speed"),
        ("Hs_std", ""),
        ("return period", ""),
        ("VHM0_QC", "flag"),
    ],
)
def test_words_count_in_any_order(name, quantity):
    assert name_meaning(name).quantity == quantity


@pytest.mark.parametrize("name", ["mwp", "mean_wave_period", "wave_period"])
def test_an_ambiguous_period_is_warned_of_until_its_kind_is_given(name):
    text = written(f"time,hs,{name}", "{t},{hs},{tp}")
    assert "--period-kind" in warnings_of(read(text))
    settled = read(text, period_kind="energy")
    assert settled.periods == pytest.approx(1.107 * PERIODS) and warnings_of(settled) == ""


def test_the_sense_of_a_direction_can_be_given():
    text = written("time,hs,tp,thq", "{t},{hs},{tp},{to}")
    assert "--direction-sense" in warnings_of(read(text))
    assert_is_the_sea(read(text, direction_sense="toward"))


def test_the_swell_alone_is_never_taken_for_the_sea_in_silence():
    text = written("time,swell_wave_height", "{t},{hs}")
    with pytest.raises(InputError, match="no column is the significant height of the whole sea"):
        read(text)
    assert "swell or the wind sea alone" in warnings_of(read(text, column=2))


def test_a_height_is_checked_under_any_header():
    text = written("time,x7", "{t},{hs}") + "2011-03-01 00:00:00,45\n"
    assert read(text, column="x7").values.max() == 45
    assert read(text, role="height", column="x7").values.max() == HEIGHTS.max()


def test_currents_in_centimetres_need_their_unit():
    text = written("Date Time, Speed, Direction", "{t},{cm},{d}")
    with pytest.raises(InputError, match='unit = "cm/s"'):
        read(text, role="current")
    assert read(text, role="current", unit="cm/s").values == pytest.approx(HEIGHTS)


def test_a_currents_components_give_its_speed_and_where_it_goes():
    record = read(written("time,uo,vo", "{t},-{hs},{hs}"), role="current")
    assert record.values == pytest.approx(np.sqrt(2) * HEIGHTS)
    assert record.directions == pytest.approx(315)
