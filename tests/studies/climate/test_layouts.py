import numpy as np
import pytest
from numpy.testing import assert_allclose

from bedfast.studies.metocean.climate.reader import read_metocean_table
from bedfast.studies.metocean.seasons import MONTHS

from .tables import HS, POINTS, TP, YEARS, joined, long, read, wide, workbook

SPEEDS = "Direction,Return period,Speed [m/s]"
PAIRS = np.stack([HS, TP], axis=2)


def by_sector(header, row):
    pairs = (("Hs", "m", HS), ("Tp", "s", TP))
    rows = [
        joined(row.format(r=years if name == "Hs" or "," not in row else "", q=name, u=unit), values[:, j])
        for j, years in enumerate(YEARS)
        for name, unit, values in pairs
    ]
    return "\n".join([header, *rows])


def each_year(form):
    return "Sector," + ",".join(
        form.format(q=q, u=u, r=r) for q, u in (("Hs", "m"), ("Tp", "s")) for r in YEARS
    )


LAYOUTS = {
    "long": long(),
    "plain names": long("dir,rp,hm0,tp"),
    "suffixes": long("wave_dir_deg,return_period_yr,hs_m,tp_s", (0, 90, 180, 270)),
    "upper case": long("SECTOR,RETURN_PERIOD,HS_M,TP_S"),
    "camel case": long("WaveDirection,ReturnPeriod,SignificantWaveHeight,PeakPeriod"),
    "in words": long("Sector (°N),ARI (years),Significant wave height Hs (m),Associated peak period Tp (s)"),
    "row of units": long("Direction,Return period,Hs,Tp\ndeg,years,m,s"),
    "comment": long("# Direction,Return period,Hs,Tp"),
    "years in words": long(row="{s},{r}-year,{h},{t}"),
    "written once": long(row="{s},{r},{h},{t}").replace("N,10", ",10").replace("W,10", ",10"),
    "on its own row": "KP,Direction,RP,Hs,Tp\nKP 0\n" + long("", row=",{s},{r},{h},{t}"),
    "a name and a date": "Prepared by Jan de Nul, March 2021\n" + long(),
    "a remark among the rows": long().replace("S,1,", "Hs, Tp from another hindcast\nS,1,"),
    "one column of values": "Sector,RP,Parameter,Value\n" + long("", row="{s},{r},Hs,{h}\n,,Tp,{t}"),
    "probabilities": long("Sector,Annual exceedance probability,Hs,Tp")
    .replace(",1,", ",0.63,")
    .replace(",10,", ",0.1,")
    .replace(",100,", ",1e-2,"),
    "only a sense": long("Coming from [deg],RP,Hs,Tp", (0, 90, 180, 270)),
    "semicolons": long().replace(",", ";").replace(".", ","),
    "titles": "Project:,North field\nWater depth,45\nTable 3, extreme waves, all-year\n"
    "Hindcast Jan 1979 - Dec 2020\n\n"
    + long()
    + "\nNote: 3-hour sea states, derived from 40 years\nDirections are coming from, clockwise from north\n",
    "both bounds": long("Sector from,Sector to,RP,Hs,Tp", ("315,45", "45,135", "135,225", "225,315")),
    "both senses": long("Direction from,Direction to,RP,Hs,Tp", ("0,180", "90,270", "180,0", "270,90")),
    "numbered": long("Sector,Centre direction,RP,Hs,Tp", ("1,0", "2,90", "3,180", "4,270")),
    "toward": long("Direction (going to),RP,Hs,Tp", ("S", "W", "N", "E")),
    "toward in a note": long(sectors=(180, 270, 360, 90)) + "Waves travel towards; currents come from\n",
    **{
        form: wide(each_year(form), HS, TP)
        for form in (
            "{q}[{u}] [{r} years]",
            "{q} {r}yr ({u})",
            "{r}-year {q}",
            "{q}_{r}",
            "{q}{r}",
            "{q} RP{r}",
        )
    },
    "pairs": wide("Sector,Hs 1 yr,Tp,Hs 10 yr,Tp,Hs 100 yr,Tp", PAIRS),
    "two rows": wide("Direction,Hs [m],,,Tp [s],,\n,1,10,100,1,10,100", HS, TP),
    "corner below": wide(",Hs [m],,,Tp [s],,\nDirection,1 yr,10 yr,100 yr,1 yr,10 yr,100 yr", HS, TP),
    "three rows": wide("Direction,1-year,,10-year,,100-year,\n,Hs,Tp,Hs,Tp,Hs,Tp\n[deg],m,s,m,s,m,s", PAIRS),
    "years above": wide(",Return period [years],,,,,\n,1,,10,,100,\nSector,Hs,Tp,Hs,Tp,Hs,Tp", PAIRS),
    "stacked": wide("Significant wave height [m]\nDirection,1,10,100")
    + wide("\nTp [s]\nDirection,1,10,100", TP),
    "corners": wide("Hs [m],1,10,100") + wide("Tp [s],1,10,100", TP),
    "by point": by_sector("Return period,Parameter,N,E,S,W", "{r},{q} [{u}]"),
    "by degrees": by_sector("Return period,Parameter,Unit,0,90,180,270", "{r},{q},{u}"),
    "by range": by_sector(",315-45,45-135,135-225,225-315", "{r}-year {q} ({u})"),
    "under its axis": by_sector("Direction [deg],0,90,180,270", "{q}_{r}"),
    "subtitles": "Direction,Hs,Tp\n"
    + "".join(
        f"{years}-year return period\n"
        + "".join(f"{p},{HS[i, j]},{TP[i, j]}\n" for i, p in enumerate(POINTS))
        for j, years in enumerate(YEARS)
    ),
}


def assert_is_the_climate(table):
    (part,) = table.parts
    assert part.season.is_whole_year
    assert (part.bearings.tolist(), part.years.tolist()) == ([0, 90, 180, 270], [1, 10, 100])
    assert_allclose(part.values, [HS])
    assert_allclose(part.periods, [TP])
    assert table.warnings == ()


@pytest.mark.parametrize("name", LAYOUTS)
def test_every_layout_gives_the_same_climate(tmp_path, name):
    assert_is_the_climate(read(tmp_path, LAYOUTS[name]))
    if name != "semicolons":
        path = workbook(tmp_path / "t.xlsx", {"Sheet1": LAYOUTS[name]})
        assert_is_the_climate(read_metocean_table([path], "waves"))


def test_a_row_that_adds_up_the_sectors_is_not_for_all_directions(tmp_path):
    table = read(tmp_path, wide("Sector,Hs_1,Hs_10,Hs_100") + joined("Total", HS.sum(axis=0).round(1)))
    assert [part.bearings.tolist() for part in table.parts] == [[0, 90, 180, 270]]
    assert "line 6 sums up the table" in table.warnings[0]


def test_merged_headings(tmp_path):
    merges = ("A1:G1", "A2:A3", "B2:D2", "E2:G2")
    path = workbook(tmp_path / "t.xlsx", {"Data": "Extreme waves\n" + LAYOUTS["two rows"]}, merges)
    assert_is_the_climate(read_metocean_table([path], "waves"))


def test_a_workbook_has_a_sheet_for_each_kp_and_one_of_currents(tmp_path):
    header = "Sector,Hs_1,Hs_10,Hs_100"
    sheets = {
        "KP 0": wide(header),
        "KP 12.5": wide(header, 2 * HS),
        "Currents": long(SPEEDS, row="{s},{r},{u}"),
    }
    path = workbook(tmp_path / "t.xlsx", sheets)
    (waves,), (current,) = (read_metocean_table([path], kind).parts for kind in ("waves", "current"))
    assert waves.kps.tolist() == [0, 12.5]
    assert waves.currents is None
    assert_allclose(waves.values, [HS, 2 * HS])
    assert_allclose(current.values, [HS / 10])


def test_titles_give_each_table_its_kp(tmp_path):
    tables = [
        wide(f"Table 4.{n} - Hs (m) at KP {kp}, water depth 20 m\nSector,1,10,100", n * HS)
        for n, kp in ((1, 0), (2, 30))
    ]
    (part,) = read(tmp_path, "\n".join(tables)).parts
    assert part.kps.tolist() == [0, 30]
    assert_allclose(part.values, [HS, 2 * HS])


def test_return_periods_along_the_top(tmp_path):
    (part,) = read(tmp_path, "Return period [years],1,10,100\nHs [m],4,5,6\nTp [s],9,10,11\n").parts
    assert part.bearings is None
    assert (part.values.tolist(), part.periods.tolist()) == ([[[4, 5, 6]]], [[[9, 10, 11]]])


@pytest.mark.parametrize("months", [[name[:3].title() for name in MONTHS], range(1, 13)])
@pytest.mark.parametrize("whole", ["Year", "All-year", "Annual", "All"])
def test_a_file_of_sectors_and_one_of_months(tmp_path, months, whole):
    sectors = wide("Sector,Hs_1,Hs_10,Hs_100") + "Total,5.5,6.5,8\n"
    rows = [
        joined(years, top - 0.1 * np.arange(12), top) for years, top in zip(YEARS, (5.5, 6.5, 8), strict=True)
    ]
    parts = read(
        tmp_path, sectors, "\n".join(["Hs [m]", joined("Return period", list(months), whole), *rows])
    ).parts
    omni = {part.season.label: part.values[0, 0] for part in parts if part.bearings is None}
    assert (len(parts), len(omni)) == (14, 13)
    assert_allclose([omni["all"], omni["Mar"]], [[5.5, 6.5, 8], [5.3, 6.3, 7.8]])


@pytest.mark.parametrize(
    ("text", "label"),
    [
        *[(text, "all") for text in ("all", "All-year", "ANNUAL", "Jan-Dec", "All year (Jan-Dec)")],
        *[
            (text, "Dec-Feb")
            for text in ("DJF", "Dec–Feb", "12-2", "Winter (December to February)", "Dec/Jan/Feb")
        ],
        ("7", "Jul"),
        ("Sept.", "Sep"),
    ],
)
def test_seasons(tmp_path, text, label):
    (part,) = read(tmp_path, f"Season,RP,Hs\n{text},1,2\n,10,3\n").parts
    assert part.season.label == label


@pytest.mark.parametrize(
    "text",
    [
        "Season,Months,RP,Hs\nSummer,Apr-Sep,1,2\n,,10,3",
        "First month,Last month,RP,Hs\n4,9,1,2\n,,10,3",
        "Table 2: annual maxima for summer (April to September)\nRP,Hs\n1,2\n10,3",
        "Hindcast, Apr-Sep 1979-2020\nRP,Hs\n1,2\n10,3",
        "Season:,Apr-Sep\nRP,Hs,Tp\n1,2,7\n10,3,8",
        "Period,RP,Hs\nApr-Sep,1,2\n,10,3",
        "RP,Hs summer (Apr-Sep)\n1,2\n10,3",
    ],
)
def test_a_season_is_seen_wherever_it_stands(tmp_path, text):
    assert [part.season.label for part in read(tmp_path, text).parts] == ["Apr-Sep"]


@pytest.mark.parametrize(
    "sectors",
    [
        ("360", "90°", "180 deg", "270.0"),
        ("-45 to 45", "45 to 135", "135 to 225", "225 to 315"),
        ("316–45", "46–135", "136–225", "226–315"),
        ("North", "East", "South", "West"),
        ("N (315°-45°)", "E 90", "180 (S)", "270±45"),
    ],
)
def test_sectors(tmp_path, sectors):
    assert_is_the_climate(read(tmp_path, long(sectors=sectors)))


@pytest.mark.parametrize(
    ("names", "first"),
    [
        ("N NNE NE ENE E ESE SE SSE S SSW SW WSW W WNW NW NNW".split(), 0),  # noqa: SIM905
        ([round(22.5 * n) for n in range(16)], 0),
        ([f"{(45 * n - 22.5) % 360}–{45 * n + 22.5}" for n in range(8)], 0),
        ([f"{30 * n}-{30 * n + 30}" for n in range(12)], 15),
    ],
)
def test_many_sectors(tmp_path, names, first):
    heights = 1 + np.arange(len(names))[:, None] / 10 + [0, 1]
    down = wide("Sector,Hs_1,Hs_10", heights, sectors=names)
    across = "\n".join(
        [joined("Parameter", names), joined("Hs_1", heights[:, 0]), joined("Hs_10", heights[:, 1])]
    )
    for text in (down, across):
        (part,) = read(tmp_path, text).parts
        assert_allclose(part.bearings, first + np.arange(len(names)) * 360 / len(names))
        assert_allclose(part.values[0], heights)


@pytest.mark.parametrize(
    ("header", "kind", "factor"),
    [
        ("RP,Hs (ft)", "waves", 0.3048),
        ("RP,hs_cm", "waves", 0.01),
        ("RP,Hs [in]", "waves", 0.0254),
        ("All heights are in feet\nRP,Hs", "waves", 0.3048),
        ("RP,Current speed [cm/s]", "current", 0.01),
        ("RP,Current (knots)", "current", 1852 / 3600),
        ("RP,u_cm_s", "current", 0.01),
        ("RP,Speed [m s-1]", "current", 1),
        ("RP,Velocity\nyr,ft/s", "current", 0.3048),
    ],
)
def test_units(tmp_path, header, kind, factor):
    assert_allclose(
        read(tmp_path, f"{header}\n1,2\n10,3", kind=kind).parts[0].values, [[[2 * factor, 3 * factor]]]
    )


@pytest.mark.parametrize(
    ("header", "kp"), [("KP", "1.5"), ("KP [m]", "1500"), ("Chainage", "1+500"), ("Location", "KP 1.5")]
)
def test_kps(tmp_path, header, kp):
    assert read(tmp_path, f"{header},RP,Hs\n{kp},1,2\n,10,3").parts[0].kps.tolist() == [1.5]


@pytest.mark.parametrize(
    ("header", "stretches"),
    [("KP", ("KP 0-20", "KP 20-40", "KP 45-60")), ("KP from,KP to", ("0,20", "20,40", "45,60"))],
)
def test_no_value_is_understated_along_ranges_of_kp(tmp_path, header, stretches):
    rows = [f"{stretch},{height},{height + 1}" for stretch, height in zip(stretches, (3, 5, 2), strict=True)]
    (part,) = read(tmp_path, "\n".join([f"{header},Hs_1,Hs_10", *rows])).parts
    heights = np.interp([0, 19.9, 20, 30, 40, 44, 45, 45.1, 70], part.kps, part.values[:, 0, 0])
    assert_allclose(heights, [3, 3, 5, 5, 5, 5, 5, 2, 2])


def test_a_current_from_is_turned(tmp_path):
    text = long("Direction from,RP,Speed", row="{s},{r},{u}")
    assert_allclose(read(tmp_path, text, kind="current").parts[0].values[0], np.roll(HS / 10, 2, axis=0))
    text = long("Direction [deg from N],RP,Speed", row="{s},{r},{u}")
    assert_allclose(read(tmp_path, text, kind="current").parts[0].values[0], HS / 10)


def test_associated_values(tmp_path):
    header = "Sector,RP,Hs,Hmax,Tz,Associated current [m/s],Water level [m LAT],Wind speed,Remarks"
    table = read(tmp_path, long(header, row="{s},{r},{h},15,{t},{u},1.5,30,checked"))
    (part,) = table.parts
    assert_allclose([part.values[0], part.periods[0], part.currents[0]], [HS, 1.286 * TP, HS / 10])
    assert (part.water_levels == 1.5).all()
    assert "multiplied by 1.286" in table.warnings[0]
    assert all(name in table.warnings[1] for name in ("Hmax", "Wind speed", "Remarks"))


@pytest.mark.parametrize(
    ("names", "cells"),
    [("Tp low,Tp,Tp high", "5,6,{t}"), ("Tp 95%,Tp mean,Tp 5%", "{t},6,5"), ("Tp", "2.5-{t}")],
)
def test_of_a_range_of_periods_the_longest_is_used_and_named(tmp_path, names, cells):
    table = read(tmp_path, long(f"Sector,RP,Hs,{names}", row="{s},{r},{h}," + cells))
    assert_allclose(table.parts[0].periods[0], TP)
    assert "the longest is used" in table.warnings[0]


def test_a_sheltered_sector_has_zeros_and_needs_no_period(tmp_path):
    text = wide(each_year("{q}_{r}"), HS, TP).replace(joined("E", HS[1], TP[1]), "E,0,0,0,-,-,-")
    (part,) = read(tmp_path, text).parts
    assert (part.values[0, 1].tolist(), part.periods[0, 1].tolist()) == ([0] * 3, [TP.max()] * 3)


def test_a_season_may_stop_short_of_the_rarest_values(tmp_path):
    parts = read(tmp_path, "Season,Hs_1,Hs_10,Hs_100\nall,4,5,5\nJJA,2,3,-").parts
    assert [part.years.tolist() for part in parts] == [[1, 10, 100], [1, 10]]
