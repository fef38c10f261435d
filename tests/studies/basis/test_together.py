"""Conditions, tables, events and surveyed routes in one study."""

import pytest

import bedfast
from bedfast.studies.analysis.screening import screened
from bedfast.studies.loading.events import during, read_events
from bedfast.studies.loading.route import read_conditions
from tests.studies.basis.basis import (
    HEIGHT,
    SPEED,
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
from tests.support import formula_study

CONTENTS, FRICTION = "pipe.contents_density", "seabed.friction"
EMPTY = {"exposure": "4 month", "set": {CONTENTS: 0}}


def said(result, text):
    return any(text in each for each in result.warnings)


def with_event(study, **event):
    return {**study, "confluence": {"horizon": "10 year", "events": {"one": {"duration": "1 day", **event}}}}


def in_event(study, names=("one",)):
    """The study of each section while its event lasts."""
    (route,) = read_conditions(bedfast.load(study)).routes
    return [during(each, read_events(route.study).effects, names)[0].study for each in route.sections]


@pytest.mark.parametrize("event", [{"set": {SPEED: 3}}, {"add": {SPEED: 2}}])
def test_an_events_current_crosses_the_pipe_whatever_the_tables_sectors(event, tmp_path):
    study = with_event(basis(tmp_path), **event)
    assert in_event(study)[0].value_of("current.angle", {}) % 180 == 90
    ordinary = bedfast.load(study).value_of("current.angle", {})
    assert in_event(study, ())[0].value_of("current.angle", {}) == ordinary != 90
    study["checks"] = {"spectral": {}}
    assert bedfast.confluence(study, cov=0.3).pipe.whole.horizon.pf > 0.99


def test_an_events_waves_act_square_on_unless_it_gives_their_bearing(tmp_path):
    for bearing, angle in (({}, 90), ({"waves.from_bearing": 100}, 30)):
        (study,) = in_event(with_event(basis(tmp_path), set={HEIGHT: 9, **bearing}))
        assert study.value_of("waves.angle", {}) % 180 == angle


def test_a_swept_current_crosses_the_pipe_whatever_the_tables_sectors(tmp_path):
    margin = {"own": {"margin": "1 - current.speed * abs(sin(current.angle * pi / 180)) + 0.01 * noise"}}
    study = basis(
        tmp_path, checks=margin, variables={"noise": {"distribution": "normal", "mean": 0, "std": 1}}
    )
    points = bedfast.sweep(study, SPEED, [0.99, 1.01], points=2, method="form").to_dict()["points"]
    pf = [each["checks"]["own"]["pf"] for each in points]
    assert pf == pytest.approx([0.158655, 0.841345], rel=1e-2)


def test_set_means_the_same_in_an_event_as_in_a_condition(tmp_path):
    settings = {"seabed": {"friction": {"mean": 0.3}}, "variables": {"x": 2}, "pipe": {"buried": False}}
    study = basis(tmp_path, variables={"x": 1})
    study["seabed"]["friction"] = {"distribution": "lognormal", "mean": 0.6, "cov": 0.2}
    rows = [(0, 55, "yes", 0.2), (1, 55, "yes", 0.5)]
    study["route"] = {"file": write(tmp_path / "route.csv", f"kp,depth,buried,{FRICTION}.cov", rows)}
    (route,) = read_conditions(bedfast.load({**study, "conditions": {"one": {"set": settings}}})).routes
    for own in (in_event(with_event(study, set=settings)), [each.study for each in route.sections]):
        assert [each.value_of(FRICTION, {}) for each in own] == pytest.approx(
            [0.3 / 1.04**0.5, 0.3 / 1.25**0.5]
        )
        assert [(each.value_of("x", {}), each.options["pipe.buried"]) for each in own] == [(2, False)] * 2
    with pytest.raises(bedfast.InputError, match=r"one\.set\.checks\.f109\.target: .* no event can set it"):
        in_event(with_event(study, set={"checks.f109.target": 0.1}))


def test_an_event_that_uncovers_a_pipe_can_fail_it():
    study = with_event(pipe(checks={"spectral": {}}), set={"pipe.buried": False})
    result = bedfast.confluence(study, overrides={"pipe.buried": True, HEIGHT: 12, "waves.peak_period": 15})
    assert result.pipe.whole.horizon.pf == pytest.approx(1, abs=1e-3)
    assert "pipe.buried" in result.files()["confluence-effects.csv"]


def test_a_shoal_at_a_bend_is_checked_on_its_worse_leg(tmp_path):
    study = pipe(metocean={"waves": wave_table(tmp_path, {0: 1.0, 90: 0.4, 180: 0.4, 270: 0.4})})
    legs = [bedfast.code_check(study, overrides={"pipe.heading": leg}).utilisation for leg in (0, 90)]
    assert legs[1] > legs[0]
    del study["pipe"]["heading"]
    rows = [(0, 90, 1000, 1000), (1, 55, 1000, 2000), (2, 80, 2000, 2000)]
    study["route"] = {"file": write(tmp_path / "route.csv", "kp,depth,x,y", rows)}
    assert bedfast.code_check(study).rows[1]["utilisation"] == pytest.approx(legs[1])
    assert bedfast.evaluate(study).to_dict()["sections"][1]["inputs"]["pipe.heading"] == 90
    # As before a design has given it.
    del study["seabed"]["friction"]
    (route,) = read_conditions(bedfast.load(study)).routes
    assert screened(route).sections[1].changes["pipe.heading"] == 90


def test_an_uncertain_heading_turns_the_pipe_across_the_tables_current(tmp_path):
    sizes = {bearing: 3.0 if bearing == 90 else 0.1 for bearing in range(0, 360, 45)}
    study = pipe(metocean={"current": current_table(tmp_path, sizes)})
    heading = {"distribution": "uniform", "low": 60, "high": 100}
    sea = {HEIGHT: 0.5, "waves.peak_period": float(period(0.5)), "pipe.heading": heading}
    # From a heading of 60° to the sector's edge at 112.5°.
    expected = written_in(0.5, speed(100, 3.0), {"current.angle": 52.5}).utilisation
    assert bedfast.code_check(study, overrides=sea).utilisation == pytest.approx(expected, rel=1e-4)


def test_a_route_with_surf_fails_the_code_in_every_command(tmp_path):
    route = write(tmp_path / "route.csv", "kp,depth", [(0, 8), (1, 150)])
    study = basis(tmp_path, route={"file": route})
    sheet = bedfast.evaluate(study).to_dict()["checks"]["f109"]["load_cases"]
    assert (sheet["utilisation"] < 1, sheet["verdict"]) == (True, "fails")
    cases = bedfast.evaluate(study, table=write(tmp_path / "cases.csv", FRICTION, [(0.6,)]))
    assert cases.result_columns()["f109.code"] == ["fails"]
    run = bedfast.run({**study, "conditions": {"operation": {}}}, method="form")
    assert next(each for each in run.tables() if each.name == "code-conditions").rows[0][-1] == "fails"
    assert run.verdict == "fails"
    assert said(bedfast.code_check(study, sheet=0), "no calculation sheet")


def test_a_condition_keeps_what_it_sets_against_a_table_of_cases(tmp_path):
    study = pipe(
        metocean={"waves": wave_table(tmp_path, {"omni": 1.0})}, conditions={"laid": EMPTY, "used": {}}
    )
    table = write(tmp_path / "cases.csv", CONTENTS, [(1025,)])
    empty, full = (written_in(height(10), overrides={CONTENTS: each}).utilisation for each in (0, 1025))
    result = bedfast.evaluate(study, table=table)
    assert result.conditions["laid"].result_columns()["f109.load_cases"] == pytest.approx([empty])
    assert said(result, f"in laid: {CONTENTS}: the condition sets this")
    alone = bedfast.evaluate(study, table=table, condition="laid")
    assert alone.result_columns()["f109.load_cases"] == pytest.approx([full])


def test_the_code_check_says_what_a_condition_leaves_out(tmp_path):
    waves = wave_table(tmp_path, seasons={"all": 1.0, "Apr-Sep": 0.7})
    long = {**EMPTY, "exposure": "9 month", "season": ["Apr", "Sep"]}
    study = pipe(metocean={"waves": waves}, conditions={"laid": long, "used": {}})
    result = bedfast.code_check(study, overrides={CONTENTS: 50, "pipe.buried": True})
    assert said(result, f"in laid: {CONTENTS}: the condition sets this, so the value from --set is not used")
    assert said(result, "in laid: the exposure is longer than Apr-Sep")
    assert said(result, "in laid: the pipe is taken as already buried")
    study["conditions"]["used"] = {"set": {"checks": study.pop("checks")}}
    assert said(bedfast.code_check(study), "in laid: this condition has no code check")


def test_the_calculation_sheet_builds_up_each_conditions_weight(tmp_path):
    result = bedfast.code_check(basis(tmp_path, conditions={"laid": EMPTY, "used": {}}), sheet="worst")
    for sheet, row in zip(result.to_dict()["sheets"], result.rows, strict=True):
        assert sum(each["weight"] for each in sheet["weights"]["parts"]) == pytest.approx(
            row["submerged_weight"]
        )
    assert "sheet-laid-f109-weights" in [table.name for table in result.tables()]


def test_a_variable_keeps_its_unit_when_a_bare_number_changes_it(tmp_path):
    study = formula_study("R - S", R={"distribution": "normal", "mean": "10 kN", "cov": 0.1}, S="7 kN")
    route = write(tmp_path / "route.csv", "kp,depth,R.mean [kN]", [(0, 20, 9)])
    results = [
        bedfast.evaluate(study, overrides={"S": 6000, "R.mean": 9000}),
        bedfast.evaluate(bedfast.load(study), overrides={"variables.S": 6000}),
        bedfast.evaluate({**study, "conditions": {"one": {"set": {"S": 5000}}}}),
        bedfast.evaluate({**study, "route": {"file": route}}),
    ]
    for result in results:
        table = next(each for each in result.tables() if each.name in ("inputs", "one-inputs"))
        assert [row[1].unit for row in table.rows if row[0] in ("R", "S")] == ["N", "N"]
