"""Each condition is the plain study with what it sets."""

import pickle

import pytest
import tomli_w

import bedfast
from bedfast.studies.loading.route import read_conditions
from tests.studies.basis.basis import (
    CONCRETE,
    HEIGHT,
    SPEED,
    basis,
    height,
    pipe,
    speed,
    wave_table,
    write,
    written_in,
)
from tests.support import cli, formula_study

CONTENTS = "pipe.contents_density"
FLOODED = {"exposure": "9 month", "set": {"pipe": {"contents_density": 1025}}}
SUMMER = {"all": 1.0, "Apr-Sep": 0.7}
STRENGTH = formula_study(
    "R + extra - S",
    R={"distribution": "normal", "mean": 10, "std": 1},
    S={"distribution": "gumbel", "mode": 5.5, "scale": 0.6, "yearly": True},
    extra=0,
)


def with_conditions(study=STRENGTH, **conditions):
    return {**study, "conditions": conditions}


def omni(folder, seasons=None, **conditions):
    return pipe(metocean={"waves": wave_table(folder, {"omni": 1.0}, seasons)}, conditions=conditions)


def test_a_condition_gives_the_digits_of_the_plain_study():
    study = with_conditions(weak={"set": {"extra": -1}}, usual={})
    own = {"checks.own.target": 1e-2, "analysis.design_life": 20}
    result = bedfast.run(study, overrides=own)
    for name, extra in (("weak", -1), ("usual", 0)):
        plain = bedfast.run(STRENGTH, overrides={**own, "extra": extra})
        assert result.conditions[name].checks["own"].to_dict() == plain.checks["own"].to_dict()
    fields = result.to_dict()
    assert (fields["format"], fields["governing"], fields["verdict"]) == ("bedfast.run", "weak", "fails")
    assert fields["checks"] == fields["conditions"]["weak"]["checks"]
    assert result.checks["own"].pf == fields["checks"]["own"]["pf"]
    assert result.to_frame()["condition"].unique().tolist() == ["weak", "usual"]
    assert pickle.loads(pickle.dumps(result)).to_dict() == fields


def test_the_condition_furthest_above_its_own_target_governs():
    study = with_conditions(
        weak={"set": {"extra": -1, "checks": {"own": {"target": 0.1}}}},
        usual={"set": {"checks.own.target": 1e-3}},
    )
    assert bedfast.run(study).governing == "usual"
    assert list(bedfast.run(study, condition="weak").conditions) == ["weak"]
    with pytest.raises(bedfast.InputError, match=r"no condition wek\. Did you mean weak"):
        bedfast.run(study, condition="wek")


def test_a_long_exposure_counts_each_year_that_it_touches():
    study = with_conditions(laid={"exposure": "26 month"}, short={"exposure": "1 day"})
    result = bedfast.run(study, overrides={"checks.own.target": 3e-3}, cov=0.02)
    plain = bedfast.run(STRENGTH, overrides={"analysis.design_life": 3}, cov=0.02).checks["own"]
    laid, short = (result.conditions[name].checks["own"] for name in ("laid", "short"))
    assert (laid.pf, short.pf) == pytest.approx((plain.lifetime.pf, plain.pf), rel=0.08)
    assert (laid.verdict, short.verdict) == ("fails", "meets")
    assert any("in laid" in text and "3 whole years" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("condition", "size", "years", "seasons", "warning"),
    [
        ({"exposure": "4 month", "season": ["Apr", "Sep"]}, 0.7, 10, 1, None),
        ({"exposure": "6 month", "season": [0.25, 0.75]}, 0.7, 10, 1, None),
        ({"exposure": "7 month", "season": ["Apr", "Sep"]}, 0.7, 10, 2, None),
        ({"exposure": "3 month", "season": ["Jun", "Jul"]}, 0.7, 10, 2, "those of Apr-Sep are used"),
        ({"exposure": "4 month", "season": ["Mar", "Sep"]}, 1.0, 10, 1, "those of the whole year are used"),
        ({"exposure": "12 month"}, 1.0, 10, 1, None),
        ({"exposure": "13 month"}, 1.0, 100, 2, None),
        ({"load_cases": [[50, 5]]}, 1.0, 50, 1, None),
        ({"season": ["Apr", "Sep"]}, 0.7, 100, 1, "only in Apr-Sep"),
    ],
)
def test_the_season_and_the_exposure_choose_the_storms(condition, size, years, seasons, warning, tmp_path):
    study = omni(tmp_path, SUMMER, laid=condition)
    result = bedfast.code_check(study)
    assert result.rows[0]["significant_height"] == pytest.approx(height(years, size))
    assert read_conditions(bedfast.load(study)).routes[0].sections[0].exposure == seasons
    assert warning is None or any(warning in text for text in result.warnings)


def test_a_season_that_the_table_lacks_is_refused(tmp_path):
    summer = {"exposure": "2 month", "season": ["May", "Aug"]}
    assert bedfast.code_check(omni(tmp_path, {"Apr-Sep": 0.7}, laid=summer)).rows
    with pytest.raises(bedfast.InputError, match=r"conditions\.operation.*do not make up the whole year"):
        bedfast.load(omni(tmp_path, {"Apr-Sep": 0.7}, laid=summer, operation={}))


def test_a_temporary_condition_takes_a_plain_studys_shorter_return_periods():
    tables = {
        path: {"return_values": [[years, own(years)] for years in (1, 10, 100)]}
        for path, own in ((HEIGHT, height), (SPEED, speed))
    }
    study = pipe(conditions={"laid": {"exposure": "4 month", "season": ["May", "Aug"]}})
    result = bedfast.code_check(study, overrides={**tables, "waves.peak_period": 11}, sheet="worst")
    cases = result.to_dict()["sheets"][0]["load_cases"]
    loads = [each["inputs"][path] for each in cases for path in (HEIGHT, SPEED)]
    assert loads == pytest.approx([height(10), speed(1), height(1), speed(10)])
    assert any("the season is the whole year" in text for text in result.warnings)


def penetrations(study, **arguments):
    result = bedfast.evaluate(study, **arguments)
    return {name: each.checks["f109"].details["penetration"] for name, each in result.conditions.items()}


def test_the_deepest_penetration_carries_over_and_not_back(tmp_path):
    study = omni(tmp_path, laid={}, flooded=FLOODED, operation={})
    for concrete in (0.07, 0.12):
        light, heavy = (
            written_in(1, overrides={CONTENTS: density, CONCRETE: concrete}).details["penetration"]
            for density in (100, 1025)
        )
        own = penetrations(study, overrides={CONCRETE: concrete})
        assert list(own.values()) == pytest.approx([light, heavy, heavy])
    assert penetrations(study, overrides={CONCRETE: 0.12}, condition="operation") == {
        "operation": own["operation"]
    }
    given = {"conditions.operation.set.seabed.penetration": "5 mm"}
    assert penetrations(study, overrides=given)["operation"] == 0.005


def test_an_earlier_condition_shares_each_samples_soil_and_follows_formulas(tmp_path):
    study = omni(tmp_path, flooded={"set": {"water": 1}}, operation={})
    study["variables"] = {"water": 0}
    overrides = {CONTENTS: {"expression": "100 + 925 * water"}}
    table = write(tmp_path / "soils.csv", "seabed.unit_weight", [(6000,), (12_000,)])
    result = bedfast.evaluate(study, overrides=overrides, table=table)
    for soil, margin in zip((6000, 12_000), result.conditions["operation"].margins["f109"], strict=True):
        sunk = written_in(1, overrides={CONTENTS: 1025, "seabed.unit_weight": soil}).details["penetration"]
        fixed = {"seabed.unit_weight": soil, "seabed.penetration": sunk}
        alone = bedfast.evaluate(omni(tmp_path, operation={}), overrides=fixed)
        assert margin == pytest.approx(alone.checks["f109"].margin)
    assert result.to_csv().startswith("seabed.unit_weight,flooded.f109.margin,")


def test_a_condition_has_the_last_word_over_a_routes_column(tmp_path):
    route = write(tmp_path / "route.csv", f"kp,depth,{CONTENTS}", [(0, 55, 100), (1, 55, 600)])
    study = {**omni(tmp_path, flooded=FLOODED, operation={}), "route": {"file": route}}
    result = bedfast.code_check(study)
    sunk = written_in(1, overrides={CONTENTS: 1025}).details["penetration"]
    expected = [
        written_in(height(years), overrides={CONTENTS: density, "seabed.penetration": sunk}).utilisation
        for years, density in ((10, 1025), (10, 1025), (100, 100), (100, 600))
    ]
    assert [row["utilisation"] for row in result.rows] == pytest.approx(expected)
    assert any(text.startswith("in flooded") and "column is not used" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("setting", "median"),
    [
        ({"R": {"mean": 12}}, 12),
        ({"R": {"distribution": "uniform", "low": 3, "high": 5}}, 4),
        ({"R": {"distribution": "lognormal"}}, 10 / 1.01**0.5),
        ({"variables": {"R": 7}}, 7),
        ({"R": {"expression": "2 * extra + 9"}}, 9),
    ],
)
def test_set_takes_a_parameter_or_a_whole_form(setting, median):
    assert bedfast.evaluate(with_conditions(one={"set": setting})).inputs["R"] == pytest.approx(median)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ({"exposure": 4}, r'conditions\.laid: exposure: .*"4 month"'),
        ({"exposure": "4 m"}, r"conditions\.laid: exposure"),
        ({"season": ["Apr", "Smarch"]}, r"conditions\.laid: season: .*not a month"),
        ({"load_cases": [[100]]}, r"conditions\.laid\.load_cases"),
        ({"set": {"pipe": {"content_density": 0}}}, r"conditions\.laid: .*contents_density"),
        ({"set": {"design": {"step": 1}}}, r"no condition can set it"),
        ({"exposur": "1 month"}, r"conditions\.laid\.exposur"),
    ],
)
def test_a_fault_in_a_condition_is_refused_with_its_place(table, message):
    with pytest.raises(bedfast.InputError, match=message):
        bedfast.load(pipe(conditions={"laid": table}))


@pytest.mark.parametrize(
    "command",
    [
        ("evaluate",),
        ("code-check",),
        ("run", "--cov", 0.2),
        ("sensitivity", "--samples", 256),
        ("sweep", "--vary", CONCRETE, "--between", "60mm", "80mm", "--points", 2, "--cov", 0.2),
        ("design", "--vary", CONCRETE, "--between", "20mm", "200mm"),
    ],
    ids=lambda command: command[0],
)
def test_every_command_takes_conditions_and_can_pick_one(command, tmp_path):
    study = basis(tmp_path, conditions={"flooded": FLOODED, "operation": {}})
    (path := tmp_path / "line.toml").write_text(tomli_w.dumps(study), encoding="utf-8")

    def names(*flags):
        fields = cli(command[0], path, *command[1:], "--json", *flags).json
        return list(fields.get("conditions") or [row["condition"] for row in fields["rows"]])

    assert names("--out", tmp_path / "out") == ["flooded", "operation"]
    assert (tmp_path / "out" / f"{command[0]}.json").is_file()
    assert names("--condition", "flooded") == ["flooded"]
    assert "flooded" in cli(command[0], path, *command[1:], "--condition", "flooded").out
