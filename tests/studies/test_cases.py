"""A table's columns give what the same paths give one at a time."""

import csv

import pytest

import bedfast
from bedfast.studies.loading.route_file import read_rows
from bedfast.studies.study.document import parse_value
from tests.support import OIL_LINE

SHORE = OIL_LINE.with_name("shore-approach.toml")
RETURN_VALUES = {
    "variables": {
        "load": {"return_values": {"1": 5.0, "10": 7.0, "100": 9.0}, "record_years": 40},
        "limit": 12,
        "heat": {"distribution": "gumbel", "mean": "10 degC", "std": 2},
    },
    "checks": {"own": {"margin": "limit - load - heat / 10"}},
}


def written(tmp_path, text):
    (tmp_path / "t.csv").write_text(text)
    return tmp_path / "t.csv"


@pytest.mark.parametrize(
    ("study", "text"),
    [
        (OIL_LINE, "waves.theory,site.depth\nairy,30\nstokes2,30\nairy,120 ft\n"),
        (OIL_LINE, "seabed.passive_resistance,seabed.unit_weight\nsand,60 pcf\nnone,60 pcf\n"),
        (OIL_LINE, "seabed.friction.mean,waves.doppler\n0.4,true\n0.6,false\n"),
        (OIL_LINE, "site.temperature,site.salinity\n40 F,35 psu\n20 C,10 ppt\n"),
        (SHORE, "waves.from_bearing\n200\n290\n"),
        (RETURN_VALUES, "load.return_values.100,limit,heat.std\n9.5,40 ft,9 degF\n10,11 m,1 degC\n"),
    ],
)
def test_each_row_equals_the_same_values_set_alone(tmp_path, study, text):
    frame = bedfast.evaluate(study, table=written(tmp_path, text)).to_frame()
    for index, row in enumerate(csv.DictReader(text.splitlines())):
        alone = bedfast.evaluate(study, overrides={path: parse_value(cell) for path, cell in row.items()})
        for name, sheet in alone.checks.items():
            assert frame.loc[index, f"{name}.margin"] == pytest.approx(sheet.margin)
            assert frame.loc[index].get(f"{name}.utilisation") == pytest.approx(sheet.utilisation)


def test_a_code_check_is_also_made_at_each_row_s_load_cases(tmp_path):
    sandy = OIL_LINE.with_name("sandy-seabed.toml")
    table = written(tmp_path, "checks.f109.safety_class\nlow\nhigh\n")
    frame = bedfast.evaluate(sandy, table=table).to_frame()
    for index, level in enumerate(["low", "high"]):
        alone = bedfast.evaluate(sandy, overrides={"checks.f109.safety_class": level})
        code = alone.to_dict()["checks"]["f109"]["load_cases"]
        assert frame.loc[index, "f109.load_cases"] == pytest.approx(code["utilisation"])
        assert frame.loc[index, "f109.code"] == code["verdict"]
        assert frame.loc[index, "f109.utilisation"] < code["utilisation"]


def test_a_row_overrules_the_route(tmp_path):
    (tmp_path / "r.csv").write_text("kp,depth,seabed.friction.mean\n0,40,0.2\n1,35,0.9\n")
    route = {"route.file": str(tmp_path / "r.csv")}
    result = bedfast.evaluate(OIL_LINE, overrides=route, table=written(tmp_path, "seabed.friction\n0.5\n"))
    alone = bedfast.evaluate(OIL_LINE, overrides={"site.depth": 35, "seabed.friction": 0.5})
    assert result.margins["sliding"] == pytest.approx([alone.checks["sliding"].margin])
    assert "KP 1" in " ".join(result.warnings)


def test_labels_and_options_are_kept(tmp_path):
    result = bedfast.evaluate(
        OIL_LINE, table=written(tmp_path, "case,waves.theory,site.depth\n-,-,-\nlow,Airy,30\nbest,airy,40\n")
    )
    assert result.to_frame()[["case", "waves.theory"]].values.tolist() == [["low", "airy"], ["best", "airy"]]
    assert result.to_dict()["labels"] == {"case": ["low", "best"]}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("waves.theory,site.depth\nairy,30\nary,31\n", "line 3.*waves.theory"),
        ("waves.theory,site.depth\nairy,30\n,31\n", "line 3.*empty"),
        ("seabed.friction.meen\n0.5\n", "mean"),
    ],
)
def test_a_bad_option_is_named(tmp_path, text, cause):
    with pytest.raises(bedfast.InputError, match=cause):
        bedfast.evaluate(OIL_LINE, table=written(tmp_path, text))


def test_a_route_takes_none_as_an_option_and_a_return_value_in_its_unit(tmp_path):
    text = "kp,depth,seabed.passive_resistance,waves.height.return_values.100 [ft]\n0,30,none,10\n1,30,,-\n"
    rows, warnings = read_rows(bedfast.load(OIL_LINE, {"route.file": str(written(tmp_path, text))}))
    assert rows[0].values["seabed.passive_resistance"] == "none"
    assert rows[0].values["waves.height.return_values.100"] == pytest.approx(3.048)
    assert rows[1].values == {"site.depth": 30}
    assert "'-' was read as a blank" in warnings[0]
