"""The units of the trade, against factors built here from their legal definitions."""

import math

import pytest

import bedfast
from bedfast.studies.errors import InputError
from bedfast.studies.tables.reader import parse_table
from bedfast.studies.units import to_si

INCH, FOOT, POUND, GRAVITY, DAY = 0.0254, 0.3048, 0.45359237, 9.80665, 86400
LBF, GALLON, YEAR, KNOT = POUND * GRAVITY, 231 * INCH**3, 365.25 * DAY, 1852 / 3600
BARREL, PSI = 42 * GALLON, LBF / INCH**2

# For each SI unit: spellings, parted by |, and the size of one.
READ = {
    "m": {
        "m|M|metres|Meters|METRES|m LAT|m below MSL": 1,
        "mm|MM|millimetres": 1e-3,
        "km|Km|KM": 1e3,
        "in|IN|in.|inch|Inches|\"|″|''": INCH,
        "ft|FT|Ft|ft.|feet|FEET|'|′": FOOT,
        "mil|mils|MIL|thou": INCH / 1000,
        "micron|microns|um|µm|μm": 1e-6,
        "fathom|fathoms|fm|ftm": 6 * FOOT,
        "yd": 3 * FOOT,
        "mi|mile": 5280 * FOOT,
        "nmi|NM|nautical miles": 1852,
    },
    "m^2": {"ft2|sq ft|sq. ft|sqft|square feet": FOOT**2, "mm²": 1e-6},
    "m^3": {
        "bbl|BBL|barrels": BARREL,
        "kbbl": 1e3 * BARREL,
        "MMbbl|MM bbl": 1e6 * BARREL,
        "US gal|US_liquid_gallon": GALLON,
        "imp gal|imperial_gallon": 4.54609e-3,
        "cu ft|ft3|cubic feet": FOOT**3,
        "l|L|litres": 1e-3,
    },
    "s": {
        "s|S|sec|SECS|Seconds": 1,
        "min|mins|MIN": 60,
        "h|H|hr|hrs|HR|Hours": 3600,
        "d|day|Days": DAY,
        "mo|months": YEAR / 12,
        "a|y|yr|yrs|YR|Years": YEAR,
    },
    "kg": {
        "t|te|Te|MT|mt|tonne|Tonnes|metric ton|Mg": 1000,
        "lb|lbs|LB|lbm|pounds": POUND,
        "short_ton|short ton": 2000 * POUND,
        "long_ton|long tons": 2240 * POUND,
        "Kg|KG|kgs": 1,
        "slug": LBF / FOOT,
    },
    "kg/m": {"lb/ft|lbs/ft|LB/FT": POUND / FOOT, "te/m": 1000},
    "kg/m^3": {
        "kg/m3|Kg/m³|KG/M3|kg m-3|kg.m-3|kgm-3|kg m⁻³|g/L|kg per cubic metre": 1,
        "t/m3|te/m3|MT/m3|Mg/m3|g/cm3|g/cc|gm/cc|g/ml|kg/l": 1000,
        "pcf|PCF|lb/ft3|lb/cu ft": POUND / FOOT**3,
        "ppg|PPG|lb/US gal": POUND / GALLON,
        "mg/L|mg/l": 1e-3,
    },
    "N": {
        "kN|KN|Kn|kn": 1e3,
        "MN": 1e6,
        "daN": 10,
        "lbf|LBF|pound-force": LBF,
        "kip|kips|KIPS|klbf": 1000 * LBF,
        "kgf|KGF": GRAVITY,
        "tf|tef|tonne-force": 1000 * GRAVITY,
        "short_ton_force": 2000 * LBF,
        "long_ton_force": 2240 * LBF,
    },
    "N/m": {"kN/m|KN/M|kn/m|N/mm": 1e3, "lbf/ft|plf": LBF / FOOT, "kip/ft|klf": 1e3 * LBF / FOOT},
    "N/m^3": {"kN/m3|KN/M3|kN m-3": 1e3, "pcf|lbf/ft3": LBF / FOOT**3, "kcf": 1e3 * LBF / FOOT**3},
    "J": {"Nm|N.m|N-m|N m": 1, "kNm|kN·m|KNM": 1e3, "ft-lbf": FOOT * LBF, "kip-ft": 1e3 * FOOT * LBF},
    "N*m^2": {"Nm2|N.m2": 1, "kNm2|kN m²": 1e3, "MNm2": 1e6, "lbf-in2": LBF * INCH**2},
    "Pa": {
        "Pa|pa|PA|N/m2": 1,
        "kPa|KPa|kpa|KPA": 1e3,
        "MPa|Mpa|mpa|MPA|N/mm2": 1e6,
        "GPa|Gpa": 1e9,
        "bar|Bar|barg|bar(g)": 1e5,
        "mbar|mb|hPa": 100,
        "psi|PSI|psig|lb/in2|lbf/in²": PSI,
        "ksi|KSI": 1000 * PSI,
        "psf|PSF": PSI / 144,
        "ksf": 1000 * PSI / 144,
        "tsf": 2000 * PSI / 144,
        "kgf/cm2|kg/cm2": 1e4 * GRAVITY,
        "mH2O|mWC": 1000 * GRAVITY,
        "atm": 101325,
    },
    "m/s": {
        "m/s|M/S|m/sec|mps|m s-1|m.s-1|ms-1|m s**-1|m s^-1|m·s⁻¹|metres per second": 1,
        "cm/s|cm s-1|cms-1": 0.01,
        "kt|kts|KT|kn|KN|knot|Knots": KNOT,
        "fps|FPS|ft/s|ft/sec": FOOT,
        "mph|MPH": 5280 * FOOT / 3600,
        "km/h|km/hr|kph|kmh": 1 / 3.6,
        "mm/a|mm/y|mm/yr": 1e-3 / YEAR,
        "mpy": INCH / 1000 / YEAR,
    },
    "m^3/s": {
        "m3/s|m3 s-1|cumec|cumecs|cms": 1,
        "m3/h|m³/hr|M3/H": 1 / 3600,
        "l/s|L/S": 1e-3,
        "ML/d|Ml/day|MLD": 1000 / DAY,
        "cfs|CFS|cusec": FOOT**3,
        "cfm": FOOT**3 / 60,
        "gpm|GPM": GALLON / 60,
        "mgd|MGD": 1e6 * GALLON / DAY,
        "bbl/day|bbl/d|bpd|BPD|BOPD|b/d": BARREL / DAY,
        "kbpd|kbbl/d": 1e3 * BARREL / DAY,
        "MMbpd": 1e6 * BARREL / DAY,
    },
    "Pa*s": {"cP|cp|CP|mPa.s|mPa s|mPa*s": 1e-3, "Pa.s|Pa-s": 1, "P|poise": 0.1},
    "m^2/s": {"cSt|cst|CST|mm2/s": 1e-6, "St": 1e-4, "ft2/s": FOOT**2},
    "Hz": {"Hz|hz|HZ|1/s|s-1|/s|cps|cycles/s|rev/s": 1, "rpm|RPM|rev/min": 1 / 60},
    "rad/s": {"rad/s|rad s-1": 1, "rpm": math.tau / 60},
    "degree": {"deg|DEG|Degrees|°|º|°T|degT|deg N|degrees_true": 1, "rad|radians": 180 / math.pi},
    "g/kg": {"psu|PSU|ppt|‰|g/kg": 1, "%": 10, "ppm": 1e-3},
    "": {"%|percent|pct": 0.01},
}
CASES = [
    (text, si, size) for si, sizes in READ.items() for all_, size in sizes.items() for text in all_.split("|")
]
# These need an input's own kind.
OF_TWO_KINDS = {"kn", "Kn", "KN", "pcf", "cms", "cps", "rpm", "RPM", "cycles/s", "rev/s", "rev/min"}


def variable(written, margin="x"):
    return bedfast.evaluate({"variables": {"x": written}, "checks": {"own": {"margin": margin}}})


@pytest.mark.parametrize(("text", "si_unit", "size"), CASES)
def test_a_unit_is_read_alike_everywhere(text, si_unit, size):
    expected = pytest.approx(3 * size, rel=1e-5, abs=0)
    assert to_si(f"3 {text}", si_unit) == expected
    assert parse_table(f"a\tb [{text}]\n1\t3\n".encode(), "t").columns[1].numbers(si_unit)[0] == expected
    if (" " not in text and text[0] not in "1/") or text in ("m s-1", "kg m⁻³", "m LAT"):
        assert parse_table(f"a\tb\n1\t3 {text}\n".encode(), "t").columns[1].numbers(si_unit)[0] == expected
    if text not in OF_TWO_KINDS and si_unit != "g/kg":
        assert to_si(f"3 {text}", None) == expected


@pytest.mark.parametrize(
    "text", ["10 C", "10°C", "10 deg C", "10 ℃", "50 F", "50 °F", "50 deg F", "283.15 K"]
)
def test_temperatures(text):
    assert to_si(text, "degC") == to_si(text, None) == pytest.approx(10)


@pytest.mark.parametrize(
    ("text", "si_unit", "choices"),
    [
        ("ton/m3", "kg/m^3", "t/m.3, short_ton/m.3 or long_ton"),
        ("TONS", None, "t, short_ton or long_ton"),
        ("T/m3", "kg/m^3", "short_ton"),
        ("tonf", "N", "tf, short_ton_force or long_ton_force"),
        ("kton", None, "short_ton"),
        ("gal/min", "m^3/s", "US_liquid_gallon/min or imperial_gallon/min"),
        ("lb/gal", "kg/m^3", "imperial_gallon"),
        ("Mgal/d", "m^3/s", "imperial_gallon"),
        ("gr/cm3", "kg/m^3", "g/cm.3 or grain"),
        ("nm", "m", "nmi or nanometer"),
        ("Mm", "m", "mm or megameter"),
        ("mPa", "Pa", "MPa or millipascal"),
        ("MG/L", "kg/m^3", "milligram"),
        ("grad", "degree", "degree or gon"),
        ("Mbbl/d", "m^3/s", "kbbl or MMbbl"),
        ("MBOPD", "m^3/s", "kbbl or MMbbl"),
        ("Mcf", None, "thousand"),
        ("MMscfd", "m^3/s", "standard volume"),
        ("Sm3/d", "m^3/s", "standard volume"),
        ("Nm3/h", None, "standard volume"),
        ("psia", "Pa", "absolute"),
        ("bar(a)", "Pa", "absolute"),
        ("SG", "kg/m^3", "fresh water, sea water or air"),
        ("g", None, "gram or standard_gravity"),
        ("rpm", None, "1/min or turn/min"),
    ],
)
def test_an_ambiguous_unit_is_refused_with_the_choices(text, si_unit, choices):
    with pytest.raises(InputError, match=f"ambiguous.*{choices}"):
        to_si(f"3 {text}", si_unit)


@pytest.mark.parametrize(
    ("text", "si_unit", "advice"),
    [
        ("kg/m", "N/m", "kgf"),
        ("te", "N", "tf"),
        ("LBS", "N", "lbf"),
        ("rad/s", "Hz", "2π"),
        ("pc", "m", "not a unit"),
        ("D", None, "not a unit"),
        ("cs", None, "not a unit"),
    ],
)
def test_a_unit_of_another_kind_is_refused(text, si_unit, advice):
    with pytest.raises(InputError, match=advice):
        to_si(f"3 {text}", si_unit)


@pytest.mark.parametrize(
    ("name", "si_unit", "size"),
    [
        ("u_kn", "m/s", KNOT),
        ("u knots", "m/s", KNOT),
        ("f_kN", "N", 1e3),
        ("f_lbf_per_ft", "N/m", LBF / FOOT),
    ],
)
def test_a_unit_at_the_end_of_a_name(name, si_unit, size):
    column = parse_table(f"a,{name}\n1,1\n".encode(), "t").columns[1]
    assert column.with_suffix_as_unit().numbers(si_unit) == pytest.approx([size])


def test_variables_hold_mils_and_salinity_as_the_inputs_do():
    assert variable("125 mil").inputs["x"] == pytest.approx(0.003175)
    assert variable("35 psu").inputs["x"] == pytest.approx(35)
    assert variable("90 delta_degF").inputs["x"] == pytest.approx(50)


@pytest.mark.parametrize("text", ["lb", "lb/ft", "pcf", "te", "kn", "degF"])
def test_a_variable_that_may_be_of_two_kinds_says_which_it_is(text):
    with pytest.warns(bedfast.BedfastWarning, match=f'x: "{text}" was read as'):
        variable(f"3 {text}")


@pytest.mark.parametrize("written", ["30 deg", "0.5235988 rad"])
def test_degrees_do_not_reach_a_sine(written):
    with pytest.raises(InputError, match=r"Write x \* pi / 180"):
        variable(written, "1 - sin(2 * x)")
    assert variable(written, "sin(x * pi / 180)").checks["own"].margin == pytest.approx(0.5)


def test_a_unit_in_a_formula_is_sent_to_the_variables():
    with pytest.raises(InputError, match=r"with a unit in \[variables\]"):
        variable(1, "x - 125 mil")
