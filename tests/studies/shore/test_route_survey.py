"""Routes with surveyed positions, and the headings that those give."""

import math

import pytest

import bedfast
from bedfast.studies.errors import InputError
from bedfast.studies.loading.route_file import read_rows
from tests.support import oil_line

pytestmark = pytest.mark.filterwarnings("ignore::bedfast.BedfastWarning")

# The legs are of 300 m east and 400 m north.
BEARING = math.degrees(math.atan2(3, 4))


@pytest.fixture
def surveyed(routed):
    def read(text, **tables):
        study = oil_line()
        for name, keys in tables.items():
            study[name] = study.get(name, {}) | keys
        rows, warnings = read_rows(bedfast.load(routed(text, study)))
        return rows, [row.values.get("pipe.heading") for row in rows], " ".join(warnings)

    return read


@pytest.mark.parametrize(
    ("header", "scale"),
    [
        ("Easting,Northing", 1),
        ("X,Y", 1),
        ("E (m),N (m)", 1),
        ("UTM E,UTM N", 1),
        ("easting_ft,northing_ft", 0.3048),
        ("Easting (US ft),Northing (US ft)", 1200 / 3937),
        ("Easting (UTM 31N),Northing (UTM 31N)", 1),
        ("Eastings [mE],Northings [mN]", 1),
    ],
)
def test_a_grid_gives_the_heading_toward_higher_kp(surveyed, header, scale):
    lines = [f"{n / 2},20,{(5e5 + 300 * n) / scale},{(6e6 + 400 * n) / scale}\n" for n in (2, 1, 0)]
    rows, headings, warnings = surveyed(f"kp,depth,{header}\n{''.join(lines)}")
    assert rows[1].position == pytest.approx({"easting": 500_300, "northing": 6_000_400}, abs=1e-3)
    assert headings == pytest.approx([BEARING] * 3, abs=1e-3)
    assert "grid north" in warnings
    assert "apart" not in warnings


def test_latitude_and_longitude_give_the_geodesic(surveyed):
    """Flinders Peak to Buninyong: 54,972 m, leaving at 306°52′05″ and arriving at 307°10′25″."""
    text = "kp,depth,Lat,Long\n0,20,37 57 03.72 S,144 25 29.52 E\n54.972,20,37 39 10.16 S,143 55 35.38 E\n"
    _, headings, warnings = surveyed(text)
    assert headings == pytest.approx([307.02] * 2, abs=0.01)
    assert "apart" not in warnings


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("lon", "-0.5125"),
        ("lon", "359.4875"),
        ("lon", "0.5125W"),
        ("lon", "-0 30 45"),
        ("lon", "0°30′45″W"),
        ("lon", "W 000° 30.75'"),
        ("lon", "0:30:45 w"),
        ("lon", "0d30m45sW"),
        ("lon", "-0,5125°"),
        ("Longitude (°W)", "0.5125"),
        ("Longitude (WGS84)", "000-30-45.0W"),
    ],
)
def test_a_longitude_as_surveys_write_it(surveyed, header, cell):
    rows, *_ = surveyed(f"kp;depth;heading;lat;{header}\n0;20;5;57;{cell}\n")
    assert rows[0].position == pytest.approx({"latitude": 57, "longitude": -0.5125})


@pytest.mark.parametrize("cell", ["91", "57 61 00 N", "57.5E", "-57.5S", "5730.25N", "57.5 30", "north"])
def test_a_bad_latitude_is_refused(surveyed, cell):
    with pytest.raises(InputError, match=r"line 3.*is not a latitude"):
        surveyed(f"kp,depth,lat,lon\n0,20,57,2\n1,20,{cell},2\n")


def test_the_date_line_is_crossed_the_short_way(surveyed):
    _, headings, warnings = surveyed("kp,depth,lat,lon\n0,20,0,179.99\n2.226,20,0,-179.99\n")
    assert headings == [90, 90]
    assert "apart" not in warnings


@pytest.mark.parametrize(
    ("waves", "heading"), [({"from_bearing": 10}, 90), ({"from_bearing": 260}, 0), ({}, 0)]
)
def test_a_bend_takes_the_leg_across_the_waves_or_toward_deeper_water(surveyed, waves, heading):
    text = "kp,depth,x,y\n0,30,1000,1000\n1,20,1000,2000\n2,10,2000,2000\n"
    _, headings, warnings = surveyed(text, waves=waves)
    assert headings == [0, heading, 90]
    assert "at KP 1." in warnings


def test_a_given_heading_is_kept_and_checked(surveyed):
    text = "kp,depth,easting,northing,Azimuth\n0,20,1000,0,217\n0.5,20,1300,400,{}\n1,20,1600,800,\n"
    _, headings, warnings = surveyed(text.format(40))
    assert headings == pytest.approx([217, 40, BEARING], abs=1e-3)
    assert "positions run" not in warnings
    assert "line 3: the heading is 53°, but the positions run at 37°" in surveyed(text.format(53))[2]
    _, headings, warnings = surveyed("kp,depth,x,y\n0,20,1000,0\n0.5,20,1300,400\n", pipe={"heading": 90})
    assert headings == [None, None]
    assert "the heading is 90°" in warnings


def test_positions_that_do_not_fit_the_kps(surveyed):
    assert "1640 m from that of KP 0" in surveyed("kp,depth,x,y\n0,20,1000,0\n0.5,20,1000,1640\n")[2]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("kp,depth,easting\n0,20,5\n", "needs a column for the northing"),
        ("kp,depth,x,y\n0,20,2.10,57.10\n1,20,2.11,57.11\n", "name the columns longitude and latitude"),
        ("kp,depth,x,y\n0,20,1000,0\n1,20,,\n2,20,3000,0\n", "line 3: the section has no heading"),
        ("kp,depth,x,y\n0,20,1000,0\n1,20,1000,0\n", "also its neighbour's"),
    ],
)
def test_positions_that_give_no_heading_are_refused(surveyed, text, message):
    with pytest.raises(InputError, match=message):
        surveyed(text)


def test_a_variable_named_x_is_no_easting(surveyed):
    rows, *_ = surveyed("kp,depth,x\n0,20,3\n", variables={"x": 1})
    assert (rows[0].values["x"], rows[0].position) == (3, {})
