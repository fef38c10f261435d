"""`code-check` against the same pipe under each sea state in turn."""

import csv
import itertools
import pickle

import numpy as np
import pytest
import tomli_w

import bedfast
from tests.studies.basis.basis import (
    CURRENT_SIZES,
    HEIGHT,
    PERIOD,
    SPEED,
    WAVE_SIZES,
    YEARS,
    basis,
    current_table,
    height,
    period,
    pipe,
    speed,
    wave_table,
    write,
    written_in,
)
from tests.support import cli


def nearest_to_square(centre, heading=70):
    bearings = np.linspace(centre - 45, centre + 45, 91)
    return float(bearings[np.abs(np.sin(np.radians(bearings - heading))).argmax()])


def test_the_governing_case_is_the_worst_of_every_pair_of_sectors(tmp_path):
    cases = {}
    for (wave_years, current_years), waves, current in itertools.product(
        ((100, 10), (10, 100)), WAVE_SIZES, CURRENT_SIZES
    ):
        bearings = nearest_to_square(waves), nearest_to_square(current)
        sheet = written_in(
            height(wave_years, WAVE_SIZES[waves]),
            speed(current_years, CURRENT_SIZES[current]),
            dict(zip(("waves.from_bearing", "current.toward_bearing"), bearings, strict=True)),
        )
        cases[wave_years, current_years, bearings[0] % 360, bearings[1] % 360] = sheet
    worst = max(cases, key=lambda case: cases[case].utilisation)

    result = bedfast.code_check(basis(tmp_path), sheet="worst").to_dict()
    (row,) = result["rows"]
    assert result["utilisation"] == row["utilisation"] == pytest.approx(cases[worst].utilisation, rel=1e-9)
    named = ("wave_years", "current_years", "wave_bearing", "current_bearing")
    assert tuple(row[name] for name in named) == pytest.approx(worst)
    for name in ("lateral_utilisation", "vertical_utilisation"):
        assert row[name] == pytest.approx(max(sheet.details[name] for sheet in cases.values()))
    assert row["specific_gravity"] == pytest.approx(cases[worst].details["specific_gravity"])
    listed = [pair["utilisation"] for case in result["sheets"][0]["load_cases"] for pair in case["sectors"]]
    assert sorted(listed) == pytest.approx(sorted(sheet.utilisation for sheet in cases.values()))


def test_a_table_with_no_directions_is_the_plain_study(tmp_path):
    tables = {"waves": wave_table(tmp_path, {"omni": 1.0}), "current": current_table(tmp_path, {"omni": 1.0})}
    columns = {HEIGHT: height, PERIOD: lambda years: period(height(years)), SPEED: speed}
    plain = {
        path: {"return_values": [[years, own(years)] for years in YEARS]} for path, own in columns.items()
    }
    assert (
        bedfast.code_check(pipe(metocean=tables)).utilisation
        == pytest.approx(bedfast.code_check(pipe(), overrides=plain).utilisation, rel=1e-6)
        == pytest.approx(written_in(height(100), speed(10)).utilisation, rel=1e-6)
    )


def test_values_are_linear_between_kps_and_held_beyond_them(tmp_path):
    route = write(tmp_path / "route.csv", "kp,depth", [(kp, 55) for kp in (0, 10, 15, 30, 40)])
    table = wave_table(tmp_path, {"omni": 1.0}, kps={10: 1.0, 30: 0.6})
    result = bedfast.code_check(pipe(route={"file": route}, metocean={"waves": table}))
    sizes = np.array([1, 1, 0.9, 0.6, 0.6])
    assert [row["significant_height"] for row in result.rows] == pytest.approx(height(100, sizes))
    assert result.rows[2]["peak_period"] == pytest.approx(
        period(height(100, np.array([1, 0.6]))) @ [0.75, 0.25]
    )
    assert any("2 of the 5 sections" in text and "beyond" in text for text in result.warnings)

    one_place = bedfast.code_check(pipe(metocean={"waves": table}), overrides={"site.kp": "15000 m"})
    assert one_place.utilisation == result.rows[2]["utilisation"]
    with pytest.raises(bedfast.InputError, match=r"site\.kp"):
        bedfast.code_check(pipe(metocean={"waves": table}))


def test_seasons_add_their_rates(tmp_path):
    """Two equal half-years exceed their 200-year value once in 100 years."""
    table = wave_table(tmp_path, {"omni": 1.0}, {"Apr-Sep": 1.0, "Oct-Mar": 1.0})
    (row,) = bedfast.code_check(pipe(metocean={"waves": table})).rows
    assert row["significant_height"] == pytest.approx(height(200), rel=1e-3)
    assert row["peak_period"] == pytest.approx(period(height(200)), rel=1e-3)


def test_a_season_with_lower_but_longer_waves_can_govern(tmp_path):
    rows = [("Oct-Mar", years, height(years), 0.8 * period(height(years))) for years in YEARS]
    rows += [("Apr-Sep", years, height(years, 0.7), 15) for years in YEARS]
    table = write(tmp_path / "waves.csv", "Season,Return period [years],Hs [m],Tp [s]", rows)
    swell = written_in(height(100, 0.7), overrides={PERIOD: 15})
    assert bedfast.code_check(pipe(metocean={"waves": table})).utilisation == pytest.approx(swell.utilisation)


def test_the_associated_current_is_used_and_the_water_level_is_not_relied_on(tmp_path):
    rows = [(years, height(years), period(height(years)), speed(years), 3.0) for years in YEARS]
    header = "Return period [years],Hs [m],Tp [s],Associated current [m/s],Water level [m]"
    study = pipe(metocean={"waves": write(tmp_path / "waves.csv", header, rows)})
    result = bedfast.code_check(study)
    assert result.utilisation == pytest.approx(written_in(height(100), speed(100)).utilisation)
    assert result.rows[0]["current_years"] is None
    assert bedfast.evaluate(study).inputs["site.depth"] == pytest.approx(58)


def test_a_bearing_that_the_study_leaves_open_is_taken_at_its_worst(tmp_path):
    anywhere = {"distribution": "uniform", "low": 0, "high": 360, "yearly": True}
    study = pipe(metocean={"waves": wave_table(tmp_path)})
    open_ended = bedfast.code_check(study, overrides={SPEED: 0.5, "current.toward_bearing": anywhere})
    square_on = bedfast.code_check(study, overrides={SPEED: 0.5})
    assert open_ended.utilisation == pytest.approx(square_on.utilisation, rel=1e-3)


def test_refracted_waves_are_tried_across_each_sector(tmp_path):
    shoaling = {"waves.deep_water": True, "site.contour_bearing": 20, "site.depth": 25}
    fine = [
        written_in(
            height(100, size), overrides={**shoaling, "waves.from_bearing": centre + offset}
        ).utilisation
        for centre, size in WAVE_SIZES.items()
        for offset in range(-45, 46, 6)
    ]
    result = bedfast.code_check(pipe(metocean={"waves": wave_table(tmp_path)}), overrides=shoaling)
    assert result.utilisation == pytest.approx(max(fine), rel=5e-3)


@pytest.mark.parametrize(("omni", "warns"), [(1.0, False), (1.1, True)])
def test_sectors_that_are_milder_than_omni_get_a_warning(omni, warns, tmp_path):
    result = bedfast.code_check(pipe(metocean={"waves": wave_table(tmp_path, {**WAVE_SIZES, "omni": omni})}))
    assert any("milder than the omnidirectional" in text for text in result.warnings) == warns
    assert result.rows[0]["significant_height"] == pytest.approx(height(100))


@pytest.mark.parametrize("path", [HEIGHT, "waves.from_bearing", "waves.angle", SPEED, "current.angle"])
def test_what_a_table_gives_cannot_be_given_twice(path, tmp_path):
    with pytest.raises(bedfast.InputError, match=f"{path}: the table of metocean"):
        bedfast.load(basis(tmp_path), {path: 3})


def test_the_command_follows_strict_and_writes_its_rows(tmp_path):
    rows = [(0, 90, "no"), (1, 55, "no"), (2, 30, "yes"), (3, 9, "no")]
    study = basis(tmp_path, route={"file": write(tmp_path / "route.csv", "kp,depth,buried", rows)})
    (path := tmp_path / "line.toml").write_text(tomli_w.dumps(study), encoding="utf-8")
    finished = cli("code-check", path, "--json", "--sheet", 1, "--out", tmp_path / "out")
    deep, usual, buried, surf = finished.json["rows"]
    assert deep["utilisation"] < usual["utilisation"] == finished.json["utilisation"]
    assert (buried["status"], buried["utilisation"], buried["verdict"]) == ("buried", None, None)
    assert (surf["status"], surf["utilisation"], surf["verdict"]) == (
        "needs burial or restraints",
        None,
        "fails",
    )
    with (tmp_path / "out" / "code-check.csv").open(encoding="utf-8") as file:
        assert [row["verdict"] for row in csv.DictReader(file)] == ["meets", usual["verdict"], "", "fails"]

    heavy = ("--set", "pipe.layers.concrete.density=6000", "--strict")
    assert cli("code-check", path, *heavy).status == 1
    write(tmp_path / "route.csv", "kp,depth,buried", rows[:3])
    assert cli("code-check", path, *heavy).status == 0
    assert cli("code-check", path, "--set", "pipe.layers.concrete.density=1500", "--strict").status == 1
    assert "The nearest is at KP 1" in cli("code-check", path, "--sheet", 1.2).err


def test_a_pipe_that_floats_in_calm_water_fails(tmp_path):
    result = bedfast.code_check(
        basis(tmp_path), overrides={"site.depth": 900, "pipe.layers.concrete.density": 1000}
    )
    assert result.rows[0]["specific_gravity"] < 1.1
    assert result.verdict == "fails"


def test_a_result_pickles_and_needs_a_code_check(tmp_path):
    result = bedfast.code_check(basis(tmp_path))
    assert pickle.loads(pickle.dumps(result)) == result
    assert result.to_frame()["utilisation"].tolist() == [result.utilisation]
    with pytest.raises(bedfast.InputError, match="no code check"):
        bedfast.code_check(bedfast.example("oil-line"))
