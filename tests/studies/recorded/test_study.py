"""`[metocean] record` in every command, and what it refuses."""

import shutil

import numpy as np
import pytest

import bedfast
from benchmarks.worst_storm import study_of, write_record
from tests.studies.basis.basis import HEIGHT, PERIOD, SPEED, current_table, pipe
from tests.support import cli


def utilisation(study, overrides=None):
    return bedfast.code_check(study, overrides=overrides).to_dict()["utilisation"]


def level(record, years, **choices):
    [row] = bedfast.extremes(record, method="peaks", return_periods=[years], **choices).to_dict()[
        "return_levels"
    ]
    return row


def test_the_code_check_takes_the_levels_that_extremes_prints_for_three_hours(record):
    def written_in(wave_years, current_years):
        waves, current = level(record, wave_years), level(record, current_years, column="Current speed [m/s]")
        sea = {HEIGHT: waves["value"], PERIOD: waves["period"], SPEED: current["value"]}
        return utilisation(pipe(), sea)

    study = pipe(metocean={"record": record, "current_record": record})
    assert utilisation(study) == pytest.approx(max(written_in(100, 10), written_in(10, 100)), rel=1e-6)


def test_a_table_of_currents_acts_square_on_in_the_code_check_beside_a_record(record, tmp_path):
    metocean = {"record": record, "sectors": 8, "current": current_table(tmp_path, {"omni": 1.0})}
    both = pipe(metocean=metocean | {"current_record": record})
    assert utilisation(both) == pytest.approx(utilisation(pipe(metocean=metocean)))


def test_a_season_meets_only_its_own_storms(record):
    seasons = {"summer": ["May", "Aug"], "winter": ["Sep", "Apr"]}
    conditions = {name: {"season": months, "exposure": "4 month"} for name, months in seasons.items()}
    study = {
        "metocean": {"record": record, "threshold": 2.6, "distribution": "exponential"},
        "checks": {"own": {"margin": f"6.5 - {HEIGHT}"}},
        "conditions": conditions | {"operation": {}},
    }
    result = bedfast.run(study, cov=0.02, jobs=1).conditions
    summer, winter, year = (result[name].checks["own"].pf for name in (*seasons, "operation"))
    assert summer < winter / 10
    assert winter + summer == pytest.approx(year, rel=0.35)


def test_a_routes_sections_are_the_study_at_their_depths(record, tmp_path):
    (tmp_path / "route.csv").write_text("KP,depth,heading\n0,32,20\n1,40,80\n", encoding="utf-8")
    alone = study_of(record)
    study = alone | {"route": {"file": str(tmp_path / "route.csv")}}
    study["pipe"], study["site"] = {k: v for k, v in alone["pipe"].items() if k != "heading"}, {}
    result = bedfast.run(study, jobs=1)
    first = bedfast.run(alone, overrides={"site.depth": 32}, jobs=1)
    assert result.route[0].results["sliding"].pf == pytest.approx(first.checks["sliding"].pf, rel=0.2)
    assert result.checks["sliding"].pf >= result.route[0].results["sliding"].pf

    shares = {row["bearing"]: row["share"] for row in first.to_dict()["checks"]["sliding"]["sectors"]}
    assert shares[270] + shares[315] > 0.8


def test_a_design_is_the_level_that_the_storms_exceed_at_the_target(record):
    metocean = {"record": record, "distribution": "exponential", "uncertainty": False}
    checks = {"own": {"margin": f"limit - {HEIGHT}", "target": 0.01}}
    study = {"metocean": metocean, "variables": {"limit": 5.0}, "checks": checks}
    exceeded_once = level(record, 100, distribution="exponential")["value"]
    assert bedfast.design(study, "limit", (5, 9), jobs=1).value == pytest.approx(exceeded_once, rel=0.01)


def test_a_saved_review_finds_its_records(record, tmp_path):
    for name in ("waves.csv", "current.csv"):
        shutil.copy(record, tmp_path / name)
    (tmp_path / "study.toml").write_text(
        '[metocean]\nrecord = "waves.csv"\nto_date = 1995-12-31\nuncertainty = false\n'
        'current_record = "current.csv"\n'
        f'[checks.own]\nmargin = "5 - {HEIGHT} - {SPEED}"\n[analysis]\ncov = 0.2\n',
        encoding="utf-8",
    )
    finished = cli("review", tmp_path / "study.toml", "--out", tmp_path / "out", "--jobs", 1)
    assert finished.status == 0, finished.err
    assert "pf counts every storm" in (tmp_path / "out" / "report.html").read_text(encoding="utf-8")
    saved, first = (
        cli("evaluate", tmp_path / name, "--json").json for name in ("out/review-study.toml", "study.toml")
    )
    assert saved["checks"] == first["checks"]


def test_what_an_event_adds_to_the_current_crosses_the_pipe(record):
    events = {"surge": {"duration": "3 day", "add": {SPEED: 0.5}}}
    study = study_of(record) | {"confluence": {"horizon": "50 year", "events": events}}
    failure = bedfast.confluence(study, overrides={"site.depth": 35}, cov=0.2, jobs=1).pipe.checks["sliding"]
    assert failure.combinations["surge",].pf > 3 * failure.combinations[()].pf


def test_a_record_input_says_what_it_leaves_out(record):
    study = {
        "waves": {"significant_height": {"record": record}},
        "current": {"speed": {"record": record}},
        "checks": {"own": {"margin": f"7 - {HEIGHT} - {SPEED}"}},
    }
    [warning] = [text for text in bedfast.run(study, cov=0.2, jobs=1).warnings if "[metocean]" in text]
    assert "only each year's highest sea state" in warning
    assert "the year's strongest current" in warning


def test_a_short_current_record_leans_on_lesser_storms(record):
    current = {"record": record, "from_date": 1991, "to_date": 1991}
    study = pipe(metocean={"record": record, "current_record": current})
    assert any("takes in lesser ones" in text for text in bedfast.load(study).climate.probability_warnings)


def test_swell_that_is_no_storm_gets_a_warning_where_it_reaches_the_bed(seas, tmp_path):
    swell = seas.assign(**{"Tp [s]": np.where(seas["Hs [m]"].between(2, 2.02), 20, seas["Tp [s]"])})
    study = pipe(metocean={"record": write_record(swell, tmp_path / "swell.csv")})
    for depth, warned in ((12, False), (150, True)):
        assert (
            any("long swell" in text for text in bedfast.load(study, {"site.depth": depth}).warnings)
            == warned
        )


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"metocean.record": None}, "metocean.sectors: this belongs to metocean.record"),
        ({"metocean.record": "nowhere.csv"}, "metocean.record: .*nowhere.csv"),
        ({"metocean.waves": "table.csv"}, "metocean.waves gives the waves too"),
        ({"metocean.sectors": 100}, "metocean.sectors: must be less than or equal to 36"),
        ({"metocean.from_date": "soon"}, "metocean.from_date: 'soon' is not a date"),
        ({"metocean.current_record": {"record": "a.csv", "colum": 2}}, "current_record.colum: unknown key"),
        ({"metocean.season": "May", "conditions.laying": {}}, "give each condition its own season"),
        ({HEIGHT: 5}, "metocean.record gives this too"),
        ({"waves.angle": 30}, "metocean.record gives this too"),
        ({SPEED: 0.3}, "metocean.current_record gives this too"),
    ],
)
def test_a_fault_is_named(overrides, message, record):
    with pytest.raises(bedfast.InputError, match=message):
        bedfast.load(study_of(record), overrides)


def test_records_that_cannot_give_the_storms_are_refused(seas, record, tmp_path):
    def load(frame, **keys):
        path = write_record(frame, tmp_path / f"{len(frame)}.csv")
        return bedfast.load(pipe(metocean={"record": path, **keys}))

    with pytest.raises(bedfast.InputError, match="holds only July"):
        load(seas[seas.index.month == 7])
    assert load(seas[seas.index.month == 7], season="July").climate.is_seasonal
    with pytest.raises(bedfast.InputError, match="no direction at any storm's peak"):
        load(seas.iloc[:9000, :2], sectors=8)
    with pytest.raises(bedfast.InputError, match="a current at the peak of only 0 storms"):
        load(seas[:"1993"], current_record={"record": record, "from_date": 1999})
