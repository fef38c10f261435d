import csv
import io
import json
import subprocess
import sys

import pytest

import bedfast
from tests.support import OIL_LINE, cli


def test_help_loads_no_numerical_library():
    script = "import sys, bedfast.studies.cli; print({'numpy', 'pydantic', 'pandas'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True).strip() == "set()"


def test_every_public_name_exists_and_every_command_has_its_function():
    from bedfast.studies.cli import COMMANDS

    assert all(callable(getattr(bedfast, name)) for name in bedfast.__all__)
    assert {name.replace("-", "_") for name in COMMANDS} <= set(bedfast.__all__)


def test_the_command_line_prints_what_python_returns():
    assert cli("run", OIL_LINE, "--json").json == bedfast.run(OIL_LINE).to_dict()


def test_results_are_frozen_and_give_a_frame():
    result = bedfast.evaluate(OIL_LINE)
    with pytest.raises(AttributeError):
        result.inputs = {}
    assert result.to_frame().loc[0, "margin"] == pytest.approx(1142.561, abs=1e-3)


@pytest.mark.parametrize(
    ("setting", "status"), [("site.depth=40", 0), ("site.depth=30", 1), ("checks.sliding={}", 1)]
)
def test_strict(setting, status):
    assert cli("run", OIL_LINE, "--strict", "--set", setting).status == status


def test_us_units_change_the_sheet_and_not_the_json():
    assert "78.29 lbf/ft" in cli("evaluate", OIL_LINE, "--units", "us").out
    assert cli("evaluate", OIL_LINE, "--units", "us", "--json").json["inputs"]["site.depth"] == 40


def test_out_writes_json_and_csv(tmp_path):
    printed = cli("evaluate", OIL_LINE, "--json", "--out", tmp_path).json
    assert json.loads((tmp_path / "evaluate.json").read_text()) == printed
    (row,) = csv.DictReader(io.StringIO((tmp_path / "evaluate.csv").read_text()))
    assert float(row["margin"]) == printed["checks"]["sliding"]["margin"]


def test_an_example_never_overwrites_the_user_s_changes(tmp_path):
    assert [cli("example", "oil-line", "--out", tmp_path).status for _ in range(2)] == [0, 0]
    (tmp_path / "oil-line.toml").write_text("mine")
    assert cli("example", "oil-line", "--out", tmp_path).status == 2
    assert (tmp_path / "oil-line.toml").read_text() == "mine"


def test_examples_are_listed_printed_and_suggested():
    assert "oil-line" in cli("example").out
    assert cli("example", "oil-line").out == OIL_LINE.read_text()
    assert "Did you mean oil-line?" in cli("example", "oilline").err


def cases(tmp_path, text, *more, name="cases.csv"):
    (tmp_path / name).write_text(text)
    return cli("evaluate", OIL_LINE, "--table", tmp_path / name, *more)


def test_a_table_of_cases_equals_one_sheet_each(tmp_path):
    finished = cases(tmp_path, "case,site.depth,pipe.layers.concrete.thickness [mm]\n=A1,30,60\nb,45,100\n")
    rows = list(csv.DictReader(io.StringIO(finished.out)))
    assert [row["case"] for row in rows] == ["'=A1", "b"]
    for row, (depth, coat) in zip(rows, [(30, 0.06), (45, 0.1)], strict=True):
        alone = bedfast.evaluate(
            OIL_LINE, overrides={"site.depth": depth, "pipe.layers.concrete.thickness": coat}
        )
        assert float(row["sliding.margin"]) == pytest.approx(alone.checks["sliding"].margin)
    assert cases(tmp_path, finished.out).out == finished.out


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("site.dept\n30\n", "Did you mean site.depth?"),
        ("depth,waves.height\n30,5\n", "Did you mean site.depth?"),
        ("site.depth\n30\n-4\n", "line 3"),
        ("site.depth\n30\n31\n0.3\n32\n", "line 4"),
        ("site.depth,waves.height\n30,5\n31,\n", "line 3"),
    ],
)
def test_bad_cases_are_named(tmp_path, text, cause):
    finished = cases(tmp_path, text)
    assert finished.status == 2
    assert cause in finished.err


def test_a_result_never_overwrites_its_own_input(tmp_path):
    assert cases(tmp_path, "site.depth\n30\n", "--out", tmp_path, name="evaluate-margins.csv").status == 2
    assert (tmp_path / "evaluate-margins.csv").read_text() == "site.depth\n30\n"
