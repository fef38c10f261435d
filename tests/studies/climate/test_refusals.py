import pytest

from bedfast.studies.errors import InputError

from .tables import HS, long, read, wide

WIDE = "Sector,Hs_1,Hs_10,Hs_100"
WAVES = [
    (long(sectors=("N", "E", "W")), "line 5.*centred on 180°, is missing"),
    (long(sectors=("345-15", "75-105", "165-195", "255-285")), "line 2.*centred on 30°, is missing"),
    (long(sectors=(0, 90, 180, 360)), "line 11.*twice, also at line 2"),
    (long(sectors=(0, 90, 200, 270)), "line [58].*not equal"),
    (long(sectors=("0-60", "60-180", "180-270", "270-360")), "line [25].*not equal"),
    (long(sectors=("W",)), "only one sector"),
    (long(sectors=(1, 2, 3, 4)), "only numbered"),
    (long(sectors=(0, 90, 180, 999)), "line 11.*not a direction"),
    (long().replace("E,10,2.6,7.3\n", ""), "Hs for sector 90°, 10 years is missing"),
    ("KP,RP,Hs\n0,1,2\n0,10,3\n5,1,2", "line 4.*KP 5, 10 years is missing"),
    ("KP,Season,Hs_1,Hs_10\n0,all,2,3\n5,all,2,3\n0,JJA,1,2", "line 4.*no values for KP 5"),
    ("KP,Hs_1,Hs_10\n0,2,3\n5,,", "line 3.*no Hs for KP 5"),
    ("KP,Hs_1,Hs_10\n0-20,2,3\n15-30,2,3", "line 3.*overlaps"),
    (long().replace("6.3", "7.7"), "line 13.*less than the 10-year value, 7.7 on line 12"),
    ("RP,Hs\n100,7", "only one return period"),
    ("Sector,Hs\nN,7\nS,6", "no return period is given"),
    ("Year,Hs\n1996,7\n1997,8", "line 2.*not a return period"),
    (long("Direction (from/to),RP,Hs,Tp"), "from or toward"),
    (long("Waves going towards\nDirection from,RP,Hs,Tp"), "from or toward.*going towards"),
    (
        long("Directions: coming from\nDirection,RP,Hs,Tp") + "Note: oceanographic convention",
        "from or toward",
    ),
    (long("Direction (counter-clockwise from east),RP,Hs,Tp"), "compass bearings"),
    (long("Sector,RP,Hmax [m],Tp"), "'Hmax .m.' may be the height of the largest wave"),
    (long("Sector,RP,Wave height,Tp"), "largest wave"),
    (wide("Maximum individual wave height\nSector,1,10,100"), "largest wave"),
    (long("Sector,RP,Hs swell,Tp"), "names the significant wave height. It has 'Hs swell'"),
    (wide("Table 2: swell Hs at the landfall\nSector,1,10,100"), "names the significant wave height"),
    (long("Direction from,Direction to,RP,Hs,Tp", ("0,0", "90,90")), "line 2.*not the sector that"),
    (long("Sector,RP,Hs,Tp low"), "lower bound"),
    (long("Sector,RP,Hs [furlongs/s],Tp"), "furlongs"),
    (long().replace("7.6", "45"), "line 13.*'45' is no credible Hs"),
    (long().replace("7.6", "-999"), "line 13.*no credible Hs"),
    ("RP,Hs [cm]\n1,300\n10,999", "line 3.*no credible Hs"),
    (long().replace("12.4", "99"), "line 13.*no credible period"),
    (long().replace("12.4", "6"), "line 13.*no sea is as steep"),
    (long().replace("12.4", ""), "line 13.*no period"),
    (long().replace("7.6", "7.6x6"), "line 13"),
    (long().replace("7.6", "7,6"), "line 13.*beyond the last"),
    (wide(WIDE).replace("2.0,2.6,3.1", "-,-,-"), "line 3.*or 0 if the sector is sheltered"),
    (wide(WIDE).replace("5.0,6.3,7.6", ",,"), "missing|sheltered"),
    ("Season,RP,Hs\nSummer,1,2\n,10,3", "line 2.*differ from place to place"),
    ("Summer extremes\nRP,Hs\n1,2\n10,3", "differ from place to place"),
    ("RP,Hs summer,Hs winter\n1,2,3\n10,3,4", "differ from place to place"),
    ("Season,Hs_1,Hs_10\n1,2,3\n2,2,3", "seasons or months"),
    ("Season,Hs_1,Hs_10\nJan/Mar,2,3", "not a season"),
    ("Location,RP,Hs\nNorth,1,2\n,10,3\nSouth,1,3\n,10,4", "line 4.*differ in 'Location'"),
    (
        wide(",Platform,,,Landfall,,\nSector,Hs_1,Hs_10,Hs_100,Hs_1,Hs_10,Hs_100", HS, HS),
        "could each be the Hs",
    ),
]
CURRENTS = [
    ("RP,Surface speed,Near-bed speed\n1,1,0.4\n10,1.2,0.5", "'Surface speed', 'Near-bed speed' could each"),
    ("RP,Speed,Speed 1 m asb\n1,1,0.4\n10,1.2,0.5", "could each"),
    ("RP,Speed [m/s],\n,Surface,Bottom\n1,1,0.4\n10,1.2,0.5", "could each"),
    ("Height [m],RP,Speed\n1,1,0.4\n1,10,0.5\n20,1,0.8\n20,10,1", "line 4.*differ in 'Height"),
    ("RP,Speed\n1,60\n10,79", "line 2.*no credible current in m/s"),
    ("RP,Wind speed\n1,6\n10,7", "It has 'Wind speed'"),
    ("RP,Hs,Associated current\n1,4,0.3\n10,5,0.4", "names the extreme current speed"),
]


@pytest.mark.parametrize(
    ("kind", "text", "message"),
    [("waves", *case) for case in WAVES] + [("current", *case) for case in CURRENTS],
    ids=[message for _, message in WAVES + CURRENTS],
)
def test_a_doubtful_table_is_refused_with_its_place(tmp_path, kind, text, message):
    with pytest.raises(InputError, match=f"t0.csv.*(?:{message})"):
        read(tmp_path, text, kind=kind)


def test_files_must_agree(tmp_path):
    with pytest.raises(InputError, match=r"t1.csv, line 3.*twice, also at .*t0.csv, line 3"):
        read(tmp_path, "RP,Hs\n1,2\n10,3", "RP,Hs\n1,2\n10,4")
    with pytest.raises(InputError, match="no associated period for Jun-Aug"):
        read(tmp_path, "RP,Hs,Tp\n1,2,7\n10,3,8", "Season,RP,Hs\nJJA,1,1\n,10,2")
