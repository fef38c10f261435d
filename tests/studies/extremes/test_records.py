import gzip

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from bedfast.studies.errors import InputError
from bedfast.studies.metocean.records import Layout, Scatter, read_record
from bedfast.studies.metocean.records.quality import quality_warnings
from bedfast.studies.tables.reader import parse_table
from tests.studies.tables.test_reader import workbook

ROWS = [(30, 22, 1.5, 8.0, 99), (30, 23, 2.25, 9.0, 180), (31, 0, 3.0, 10.0, 270), (31, 1, 2.5, 9.5, 10)]
TIMES = np.array([f"1997-12-{day}T{hour:02}" for day, hour, *_ in ROWS], dtype="datetime64[s]")
NDBC = "#YY  MM DD hh mm WDIR WVHT DPD APD MWD\n#yr  mo dy hr mn degT m sec sec deg"
LAYOUTS = {
    "NDBC to 1998": ("YY MM DD hh WD WVHT DPD APD MWD", "97 12 {d} {h:02} 200 {hs:05.2f} {tp} 6.0 {dir}"),
    "NDBC with tabs": ("YY\tMM\tDD\thh\tWVHT\tDPD\tMWD", "97\t12\t{d}\t{h}\t{hs}\t{tp}\t{dir}"),
    "NDBC with no tide": ("YYYY MM DD hh WVHT DPD MWD TIDE", "1997 12 {d} {h} {hs} {tp} {dir}"),
    "NDBC since 2007": (NDBC, "1997 12 {d} {h:02} 00 MM {hs} {tp} 99.00 {dir}"),
    "NDBC in capitals": (NDBC.upper(), "1997 12 {d} {h:02} 00 MM {hs} {tp} 99.00 {dir}"),
    "reanalysis": ("#ERA5,a,b,c\n#swh,-,Height,m\ntime,pp1d,swh,mwd",
                   "1997-12-{d} {h:02}:00:00,{tp},{hs},{dir}"),
    "words": ("time (YYYY-MM-DD-HH); Significant Wave Height (m); peak period; direction",
              "1997-12-{d}-{h:02}; {hs}; {tp}; {dir}"),
    "date and time": ("Date;Time;Hm0;Tp;Mdir", "{d}.12.1997;{h}:00;{hs};{tp};{dir}"),
    "date and hour": ("date,hour,Hs,Tp,mwd", "1997-12-{d},{h},{hs},{tp},{dir}"),
    "parts": ("mwd,tp,hs,hour,day,month,year", "{dir},{tp},{hs},{h},{d},12,1997"),
    "hours and minutes as one": ("date,time,Hs,Tp,mwd", "199712{d},{h:02}00,{hs},{tp},{dir}"),
    "named months": ("year,month,day,hour,hs,tp,mwd", "1997,Dec,{d},{h},{hs},{tp},{dir}"),
    "dashes throughout": ("time,hs,tp,mwd", "1997-12-{d}-{h:02}-00,{hs},{tp},{dir}"),
    "a zone's name": ("time;hs;tp;mwd", "1997 12 {d} {h:02}:00 CET;{hs};{tp};{dir}"),
    "a date beside the time": ("date,time,hs,tp,mwd", "1997-12-{d},1997-12-{d} {h:02}:00,{hs},{tp},{dir}"),
    "symbol and unit": ("time;Wave height (Hm0, cm);tp;mwd", "1997-12-{d} {h:02}:00;{cm};{tp};{dir}"),
    "spaces": ("time hs tp mwd", "1997-12-{d} {h:02}:00 {hs} {tp} {dir}"),
    "unit in brackets": ("when,HS [CM],tp,mwd", "1997-12-{d}T{h:02}:00Z,{cm},{tp},{dir}"),
    "unit as a suffix": ("time,wave_height_cm,tp_s,mwd", "199712{d}{h:02},{cm},{tp},{dir}"),
}  # fmt: skip


@pytest.fixture
def read(tmp_path):
    def write_and_read(*texts, **layout):
        for index, text in enumerate(texts):
            (tmp_path / f"r{index}.txt.gz").write_bytes(gzip.compress(text.encode()))
        return read_record([tmp_path / "r*.gz"], Layout(**layout))

    return write_and_read


def text(name, rows=ROWS):
    header, row = LAYOUTS[name]
    lines = [row.format(d=d, h=h, hs=hs, cm=100 * hs, tp=tp, dir=to) for d, h, hs, tp, to in rows]
    return "\n".join([header, *lines])


def hourly(header, values):
    times = np.datetime64("2000-01-01T00:00") + np.arange(len(values)) * 60
    return "\n".join(
        [f"time,{header}", *(f"{time},{value}" for time, value in zip(times, values, strict=True))]
    )


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_gives_the_same_record(read, name):
    record = read(text(name))
    np.testing.assert_equal(record.times, TIMES)
    np.testing.assert_allclose([record.values, record.periods, record.directions], np.array(ROWS).T[2:])
    assert (record.unit, record.dropped) == ("m", ())


def test_files_in_any_order_are_one_record_and_repeats_keep_the_higher(read):
    record = read(
        text("NDBC since 2007", ROWS[:0:-1]), text("NDBC to 1998", [ROWS[0], (30, 23, 2.0, 9.0, 0)])
    )
    assert record.values.tolist() == [1.5, 2.25, 3.0, 2.5]
    assert [(item.reason, item.rows) for item in record.dropped] == [("a repeated time", 1)]


def test_every_dropped_row_has_its_reason(read):
    record = read(hourly("hs", [1, "99.00", 999, -99.9, "MM", "", "fault", 45, 9.96921e36, 2]) + "\nsoon,3")
    assert record.values.tolist() == [1, 2]
    counts = {"no value": 2, "a missing-value code": 4, "not a number": 1, "over 30 m": 1, "no valid time": 1}
    assert {item.reason: item.rows for item in record.dropped} == counts
    warning = next(quality_warnings(record))
    assert "(not a number), the first at" in warning and warning.endswith("line 8.")


@pytest.mark.parametrize(
    ("header", "values", "kept"),
    [
        ("hs (cm)", [50, 99, 99, 300, 999, 999], [0.5, 0.99, 0.99, 3]),
        ("hs (ft)", [10, 20, 99], [3.048, 6.096]),
        ("rain", [0, 80, 99, 9999], [0, 80, 99]),
        ("surge", [-0.5, 1.2, -99.9, -9999], [-0.5, 1.2]),
        ("hs", [8.1, 9.99, 9.5], [8.1, 9.99, 9.5]),
        ("hs", [1.1, 9.99, 9.99, 9.99, 2.5], [1.1, 2.5]),
    ],
)
def test_nines_are_missing_only_when_they_stand_clear_of_the_data(read, header, values, kept):
    assert read(hourly(header, values), column="2").values == pytest.approx(kept)


def test_the_zero_crossing_period_stands_in_for_a_missing_peak_period(read):
    assert read(hourly("hs,dpd,apd", ["1,99,5", "2,99,10"])).periods == pytest.approx([6.43, 12.86])


@pytest.mark.parametrize(
    "content",
    [
        "4.1\n3.2\n5.3\n",
        "4.1, 3.2, 5.3",
        "Annual maximum\n4,1\n3,2\n5,3\n",
        "1990 4.1\n1991 3.2\n1992 5.3\n",
        "Year;Level\n1992;5,3\n1990;4,1\n1991;3,2\n",
        "winter,hs\n1990/91,4.1\n1991/92,3.2\n1992/93,5.3\n",
        "n,hs\n1,4.1\n2,3.2\n3,5.3\nMean,4.2\nStd dev,1.05\n",
        "4.1\n0\n3.2\n-9\n5.3\n",
        "year,hs\n1,4.1\n2,3.2\n3,5.3\n",
        "date,hs\n1991-01-15,4.1\n1991-12-20,3.2\n1993-02-02,5.3\n",
    ],
)
def test_lists_of_annual_maxima(read, content):
    record = read(content)
    assert (record.maxima, record.observed_years, record.values.tolist()) == (True, 3, [4.1, 3.2, 5.3])


@pytest.mark.parametrize(
    "content",
    [
        "Hs/Tp,4-6,6-8,8-10\n0-1,30,20,0\n1-2,5,30,10\n2-3,0,1,4",
        "Hs\\Tp,5,7,9,Sum\n2.5,,1,4,5\n1.5,5,30,10,45\n0.5,30,20,-,50\nSum,35,51,14,100",
        "Hs\t4-6 | 35%\t6-8 | 51%\t8-10 | 14%\n0-1 | 50%\t30\t20\t0\n1-2 | 45%\t5\t30\t10\n2-3 | 5%\t0\t1\t4",
        ";5;7;9\n0,5;30;20;0\n1,5;5;30;10\n2,5;0;1;4",
        "Tp/Hs,5,7,9,Remarks\n0-1,30,20,0,calm\n1-2,5,30,10,\n2-3,0,1,4,",
        ",0.5,1.5,2.5\n5,30,5,0\n7,20,30,1\n9,0,10,4",
        "Hs/Tp,5,7,9\n0-100 cm,30,20,0\n100-200 cm,5,30,10\n200-300 cm,0,1,4",
        "Tp/Hs,<1,1-2,>2\n4-6,30,5,0\n6-8,20,30,1\n8-10,0,10,4",
        "HS/TP,4-6 | 35%,6-8 | 51%,8-10 | 14%\n0-1 | 50%,30,20,0\n1-2 | 45%,5,30,10\n2.0-3.0 | 5%,0,1,4",
    ],
)
def test_scatter_diagrams(read, content):
    scatter = read(content)
    assert (scatter.upper_edges.tolist(), scatter.periods.tolist()) == ([1, 2, 3], [5, 7, 9])
    assert scatter.weights.tolist() == [[30, 20, 0], [5, 30, 10], [0, 1, 4]]
    assert scatter.totals.tolist() == [50, 45, 5]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (hourly("wind", [5, 6]), "no wave height column.*'wind'.*--column"),
        (hourly("hs,swh", ["1,2", "2,3"]), "could each be"),
        (hourly("hs", [2, 2, 2]), "constant"),
        (hourly("hs", [99, 99, 99]), "too few values"),
        (hourly("hs", [120, 250, 340]), "--unit cm"),
        (hourly("hs [s]", [1, 2]), "wrong kind"),
        ("Return period,Hs\n1-yr,5.2\n10-yr,6.9\n100-yr,8.3", r"return_values = \[\[1, 5.2\], \[10, 6.9\]"),
        ("Year,Hs\n10,6.9\n100,8.3\n1000,9.7\n10000,11", "table of return values"),
        ("Hs,percent\n0.5,40\n1.5,35\n2.5,15\n3.5,10", "evenly spaced classes"),
        ("Hs/Tp,5,7,9\n0.5,3.000,20,0\n1.5,5,300,10\n2.5,0,1,4", "line 2.*decimals or for thousands"),
        (hourly("hs [mm]", [850, "1.250"]), "line 3.*decimals or for thousands"),
        ("Wave heights in feet\n" + hourly("hs", [3, 4]), "speaks of feet.*--unit"),
        ("year,hs\n1990.0,1\n1990.25,2\n1990.5,3\n1990.75,2", "3 of 4 rows have no valid time"),
        ("year,doy,hs\n" + "1990,1,1\n1990,2,1\n1990,3,2\n" * 3, "another value for a time"),
        ("time,hs\n" + "".join(f"{hour},{hour % 7}\n" for hour in range(0, 20_000, 100)), "not dates"),
        (hourly("hs,tp", ["1,8", "2,9"]) + "\ntime,tp,hs\n2001-01-01,9,2", "line 4: a second header"),
        (hourly("hs [m]", [1, 2]) + "\n# time,hs [ft]\n2001-01-01,9", "line 4: a second header"),
        (hourly("hs\nUTC,m", [1, 2]) + "\ntime,hs\nUTC,ft\n2001-01-01,9", "line 6: a second header"),
        ("time,hs\n1,2\n2,3\n", "not dates"),
        ("date,hs\n" + "2000-01-01,1\n2000-01-01,2\n2000-01-02,3\n", "another value for a time"),
        ("hs\n" + "\n".join(f"{2 + np.sin(n / 9):.2f}" for n in range(99)), "no times"),
    ],
)
def test_a_refusal_names_the_file_and_the_cause(read, content, message):
    with pytest.raises(InputError, match=rf"r0\.txt\.gz.*{message}"):
        read(content)


WAVY = 2 + np.sin(np.arange(400) / 9).round(2)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (hourly("hs", [*WAVY, *[0] * 240]), "stands still for 10 days"),
        (hourly("hs", [*WAVY, 9.99, 9.99, *WAVY]), "1 spike"),
        (hourly("hs,tp", [f"{4 * hs},7" for hs in WAVY]), "too steep"),
        (hourly("hs,hs_qc", ["1,1", "2,4"]), "flags in 'hs_qc' were not applied"),
        (hourly("wind,hs,tp", ["5,1,8", "2,9", "5,2,8"]), "Line 3 has fewer cells"),
        ("date,hs\n2000-01-01,1\n2000-01-02,2\n2000-01-03,1", "24 h apart"),
        ("year,hs\n1950,5\n1960,6\n1970,4", "3 maxima span 21 years"),
        ("\n".join(map(str, np.sort(WAVY))), "400 values have no times"),
        ("Hs/Dir,0,90,180\n0-1,30,20,0\n1-2,5,30,10\n2-3,0,1,4", "cannot be the periods"),
    ],
)
def test_what_may_mislead_is_warned_of(read, content, message):
    record = read(content)
    [warning] = record.warnings if isinstance(record, Scatter) else quality_warnings(record)
    assert message in warning


def test_a_season_that_is_never_seen_is_named(read, sea):
    assert not any("months" in warning for warning in quality_warnings(read(sea.to_csv())))
    assert "sees January, February less" in next(quality_warnings(read(sea[sea.index.month > 2].to_csv())))


def test_a_text_file_pasted_into_a_sheet(tmp_path):
    lines = text("NDBC since 2007").splitlines()
    (tmp_path / "r.xlsx").write_bytes(workbook(Data=[[line] for line in lines]))
    assert read_record([tmp_path / "r.xlsx"]).values.tolist() == [1.5, 2.25, 3.0, 2.5]


def test_a_lone_spike_is_kept_and_named(read):
    record = read(hourly("hs", [*np.linspace(1, 2, 200), 12, 2]))
    assert record.values.max() == 12
    assert "12 m at 2000-01-09 08:00" in next(quality_warnings(record))


CELLS = st.sampled_from(
    ["", "0", "1", "2.5", "10", "100", "99", "-1", "1e300", "1.000", "1-2", "<3", "3 ft", "MM", "Sum", "1990",
     "1991", "2001-01-01", "2001-01-02 03:00", "13/01/02", "03:00", "0300", "Jan"]
)  # fmt: skip
NAMES = st.sampled_from(
    ["time", "date", "year", "month", "hour", "hs", "hs [ft]", "tp", "Hs/Tp", "5", "7", "9"]
)


@settings(derandomize=True, deadline=None, max_examples=400, database=None)
@given(
    st.integers(1, 4).flatmap(
        lambda width: st.tuples(
            st.lists(NAMES, min_size=width, max_size=width, unique=True),
            st.lists(st.lists(CELLS, min_size=width, max_size=width), max_size=5),
        )
    )
)
def test_any_table_gives_a_record_or_our_own_error(table):
    header, rows = table
    try:
        record = read_record([parse_table("\n".join(map(",".join, [header, *rows])).encode(), "t.csv")])
    except InputError as error:
        assert str(error).startswith("t.csv")
    else:
        assert np.isfinite(record.weights if isinstance(record, Scatter) else record.values).all()
        assert isinstance(record, Scatter) or all(quality_warnings(record))
