"""A workbook is read as a spreadsheet shows it."""

import datetime as dt
import io
import re
import zipfile

import numpy as np
import openpyxl
import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

import bedfast
from bedfast.studies.errors import InputError
from bedfast.studies.loading.route_file import read_rows
from bedfast.studies.metocean.records import read_record
from bedfast.studies.tables import read_times
from bedfast.studies.tables.reader import parse_table
from tests.support import OIL_LINE, cli

ROUTE = [["kp", "depth", "seabed.friction"], [0, 44, 0.3], [0.5, 40, 0.4], [1, 36, 0.5]]


def saved(rows, *, merges=(), formats=None, change=None, xml=None):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    for span in merges:
        book.active.merge_cells(span)
    for span, code in (formats or {}).items():
        for (cell,) in book.active[span]:
            cell.number_format = code
    if change:
        change(book.active)
    book.save(file := io.BytesIO())
    with zipfile.ZipFile(file) as old, zipfile.ZipFile(edited := io.BytesIO(), "w") as new:
        for member in old.namelist():
            text = old.read(member).decode()
            new.writestr(member, re.sub(*xml, text) if xml and "sheet1" in member else text)
    return edited.getvalue()


def table(rows, **how):
    return parse_table(saved(rows, **how), "t.xlsx")


@pytest.fixture
def route(tmp_path):
    def read(rows, **how):
        (tmp_path / "r.xlsx").write_bytes(saved(rows, **how))
        return read_rows(bedfast.load(OIL_LINE, {"route.file": str(tmp_path / "r.xlsx")}))[0]

    return read


def cells(sheet):
    return [[column.name, column.unit, *column.cells] for column in sheet.columns]


@pytest.mark.parametrize(
    ("rows", "merges", "expected"),
    [
        ([["a", "b"], [1, 5], [2], [3]], ["B2:B900000"], [["a", None, "1", "2", "3"], ["b", None, *"555"]]),
        ([["a", "b"], [1, 2], [3]], ["A3:B3"], [["a", None, "1", "3"], ["b", None, "2", "3"]]),
        ([["Line (in)"], ["a", "b"], [1, 2]], ["A1:B1"], [["a", None, "1"], ["b", None, "2"]]),
        ([["a", "b"], [None, "ft"], [1, 2]], ["A1:A2"], [["a", None, "1"], ["b", "ft", "2"]]),
        ([["a", "b"], [None, "mm"], [1, 2]], ["A1:A2"], [["a", None, "1"], ["b", "mm", "2"]]),
        ([["a", "b"], ["ft"], [1, 2]], ["A2:B2"], [["a", "ft", "1"], ["b", "ft", "2"]]),
        ([["a", None, "b"], [1, None, 2]], ["A1:B1", "A2:B2"], [["a", None, "1"], ["b", None, "2"]]),
        ([["a", "b"], [1, 2], [], [3, 4]], ["A2:A3", "B2:B3"], [["a", None, *"13"], ["b", None, *"24"]]),
        (
            [["kp", "site.depth [ft]"], [None, "mean", "cov"], [1, 2, 3]],
            ["A1:A2", "B1:C1"],
            [["kp", None, "1"], ["site.depth.mean", "ft", "2"], ["site.depth.cov", None, "3"]],
        ),
        (
            [[None, "Sizes (in)"], ["kp", "a", "b"], [1, 2, 3]],
            ["B1:C1"],
            [["kp", None, "1"], ["a", "in", "2"], ["b", "in", "3"]],
        ),
    ],
)
def test_merged_cells(rows, merges, expected):
    merged = "".join(f'<mergeCell ref="{span}"/>' for span in merges)
    assert (
        cells(table(rows, xml=("</sheetData>", f"</sheetData><mergeCells>{merged}</mergeCells>"))) == expected
    )


def test_a_value_under_a_merge_does_not_show():
    merge = ("</sheetData>", '</sheetData><mergeCells><mergeCell ref="C2:C4"/></mergeCells>')
    assert table(ROUTE, xml=merge).columns[2].numbers().tolist() == [0.3] * 3


@pytest.mark.parametrize("value", ["<v />", "", "<v>0</v>"])
def test_a_formula_with_no_saved_value_is_refused(value):
    with pytest.raises(InputError, match="cell C5: the formula has no saved value"):
        table([*ROUTE, [2, 30, "=C4"]], xml=("<v ?/>|<v></v>", value))


def test_a_formula_gives_its_saved_value_even_if_that_is_empty_text():
    rows = [*ROUTE, [2, 30, "=C4"]]
    assert table(rows, xml=("<v ?/>|<v></v>", "<v>0.5</v>")).columns[2].cells[-1] == "0.5"
    assert table(rows, xml=('r="C5"', 'r="C5" t="str"')).columns[2].cells[-1] == ""


@pytest.mark.parametrize("error", ["#N/A", "#REF!", "#DIV/0!", "#SPILL!"])
@pytest.mark.parametrize("column", [0, 2])
def test_an_error_in_a_route_is_no_blank(route, error, column):
    last = [2, 30, 0.5]
    last[column] = error
    with pytest.raises(InputError, match=f"line 5.*{error}"):
        route([*ROUTE, last])


@pytest.mark.parametrize(
    ("header", "value", "code", "unit", "expected"),
    [
        ("b", 100, '0.0" ft"', "m", 30.48),
        ("b", 100, r"0.0\ \f\t", "m", 30.48),
        ("b", 100, "0.0 mm", "m", 0.1),
        ("b", 100, 'General" ft"', "m", 30.48),
        ("b", 100, r"0\'", "m", 30.48),
        ("b", 2.5, r"# ?/8\"", "m", 0.0635),
        ("b", -100, '#,##0" ft"_);[Red](#,##0" ft")', "m", -30.48),
        ("b", 100, '"-"0.0" m LAT"', "m", -100),
        ("b [feet]", 100, '0" ft"', "m", 30.48),
        ("b", 1500, '0.0," km"', "m", 1500),
        ("b [km]", 1500, "0.000,", "m", 1500),
        ("b", 1500, '0.0,"k"', "m", 1500),
        ("b", 1500, "#,##0.00", "m", 1500),
        ("b", 1500, "0.00E+00", "m", 1500),
        ("b", 500, '[>=1000]0.0," km";0" m"', "m", 500),
        ("b", 12.34, '_(* #,##0_);_(* (#,##0);_(* "-"_);_(@_)', "m", 12.34),
        ("b", 0.15, "0%", "", 0.15),
        ("b [%]", 0.15, "0.0%", "", 0.15),
        ("b", 15, '0"%"', "", 0.15),
        ("b", 2, '"KP "0.000', "km", 2),
    ],
)
def test_number_formats(header, value, code, unit, expected):
    column = table([["a", header], [1, value]], formats={"B2:B2": code}).columns[1]
    assert column.numbers(unit) == pytest.approx([expected])


def test_formats_may_differ_within_a_column(route):
    rows = route(ROUTE, formats={"B2:B3": '0" m"', "B4:B4": '0" ft"'})
    assert [row.values["site.depth"] for row in rows] == pytest.approx([44, 40, 36 * 0.3048])


@pytest.mark.parametrize(
    ("header", "span", "cause"),
    [
        ("depth [m]", "B2:B4", "line 2.*shows ft, and the column is in m"),
        ("depth_m", "B3:B3", "line 3.*shows ft, and the column is in m"),
        ("depth", "B2:B3", "line 4.*shows no unit"),
    ],
)
def test_a_format_that_leaves_the_unit_in_doubt_is_refused(route, header, span, cause):
    with pytest.raises(InputError, match=cause):
        route([["kp", header, "seabed.friction"], *ROUTE[1:]], formats={span: '0" ft"'})


@pytest.mark.parametrize(
    ("header", "value", "code", "kp"),
    [
        ("kp", 500, "0+000", 0.5),
        ("KP [km]", 1500.5, r'"KP "0\+000.0', 1.5005),
        ("chainage", 1050, '#"+"##0', 1.05),
        ("station", 1234, "0+00", 1.234 * 0.3048),
        ("kp", "12+34.5", "@", 1.2345 * 0.3048),
        ("chainage [m]", "12+34", "@", 1.234),
    ],
)
def test_stations(route, header, value, code, kp):
    assert route([[header, "depth"], [value, 40]], formats={"A2:A2": code})[0].kp == pytest.approx(kp)


@pytest.mark.parametrize(("second", "cause"), [("1+50", "two kinds"), (1000, "may be in m or km")])
def test_stations_of_two_kinds_are_refused(route, second, cause):
    with pytest.raises(InputError, match=cause):
        route([["kp", "depth"], ["0+500", 40], [second, 41]])


def hide_a_sheet(sheet):
    other = sheet.parent.create_sheet("Old")
    other.append([1])
    other.sheet_state = "hidden"


@pytest.mark.parametrize(
    ("change", "note"),
    [
        (lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True), "hidden or filtered out.*: 3"),
        (lambda sheet: sheet.column_dimensions.group("B", "C", hidden=True), "hidden.*: B, C"),
        (hide_a_sheet, "not the hidden 'Old'"),
        (
            lambda sheet: (
                setattr(sheet.auto_filter, "ref", "A1:C4"),
                sheet.auto_filter.add_filter_column(0, ["1"]),
            ),
            "filter, which was not applied",
        ),
    ],
)
def test_what_is_hidden_is_named(change, note):
    estimate = table(ROUTE, change=change)
    assert cells(estimate) == cells(table(ROUTE))
    assert re.search(note, " ".join(estimate.notes))


@pytest.mark.parametrize("command", ["evaluate", "run", "sensitivity", "design", "sweep"])
def test_a_hidden_row_is_in_the_warnings_of_each_command(tmp_path, command):
    file = tmp_path / "r.xlsx"
    file.write_bytes(saved(ROUTE, change=lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True)))
    study = {
        "variables": {"r": 4, "s": {"distribution": "normal", "mean": 0, "std": 1}},
        "checks": {"own": {"margin": "r - s - site.depth / 40", "target": 0.01}},
        "route": {"file": str(file)},
    }
    varied = {"vary": "r", "between": (2, 6)} if command in ("design", "sweep") else {}
    assert "r.xlsx: Rows that are hidden" in " ".join(getattr(bedfast, command)(study, **varied).warnings)


@pytest.mark.parametrize("value", [dt.datetime(2001, 2, 3, 6), 35463.25])
def test_the_1904_calendar(value):
    sheet = table(
        [["time", "hs"], [value, 2]], change=lambda s: setattr(s.parent, "epoch", CALENDAR_MAC_1904)
    )
    assert read_times(sheet.columns[0])[0] == np.datetime64("2001-02-03T06:00")


def test_the_declared_size_and_far_empty_cells_do_not_count():
    far = "".join(f'<row r="{row}"><c r="XFD{row}" s="0"/></row>' for row in range(5, 50_000))
    for xml in [('<dimension ref="[^"]*"', '<dimension ref="A1:B2"'), ("</sheetData>", far + "</sheetData>")]:
        assert cells(table(ROUTE, xml=xml)) == cells(table(ROUTE))


def test_a_record_takes_its_units_from_the_formats():
    rows = [["time", "Hs", "MWD"], *([dt.datetime(2001, 1, 1, hour), 5 + hour, 270] for hour in range(4))]
    formats = {"B2:B4": '0.0" ft"', "B5:B5": '0.0" m"', "C2:C5": "0°"}
    record = read_record([table(rows, formats=formats)])
    assert record.values == pytest.approx([1.524, 1.8288, 2.1336, 8])
    assert record.directions.tolist() == [270] * 4


def test_a_scatter_diagram_takes_the_unit_of_its_classes_and_names_hidden_rows():
    rows = [["Hs/Tp", "6-8", "8-10", "10-12"], [2, 50, 30, 5], [4, 20, 30, 9], [6, 3, 9, 6], [8, 0, 2, 3]]
    hide = lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True)  # noqa: E731
    scatter = read_record([table(rows, formats={"A2:A5": '0" ft"'}, change=hide)])
    assert scatter.heights == pytest.approx(0.3048 * np.array([2, 4, 6, 8]))
    assert "hidden" in scatter.warnings[0]


def test_a_table_of_cases_is_printed_with_the_units_of_its_formats(tmp_path):
    (tmp_path / "c.xlsx").write_bytes(saved([["site.depth"], [100], [150]], formats={"A2:A3": '0" ft"'}))
    assert cli("evaluate", OIL_LINE, "--table", tmp_path / "c.xlsx").out.splitlines()[1].startswith("100 ft,")
    assert bedfast.evaluate(OIL_LINE, table=tmp_path / "c.xlsx").inputs["site.depth"][0] == pytest.approx(
        30.48
    )
