"""Two revisions of a study, against closed forms."""

import json

import numpy as np
import pytest
import tomli_w
from scipy import stats

import bedfast
from bedfast.reliability.attribution import attribution_weights
from tests.studies.basis.basis import basis, pipe, wave_table, write
from tests.support import ROOT, cli


def study(strength=10.0, load=5.0, **tables):
    variables = {
        "R": {"distribution": "normal", "mean": strength, "std": 1},
        "S": {"distribution": "normal", "mean": load, "std": 1},
        "spare": 1,
    }
    return {"variables": variables, "checks": {"holds": {"margin": "R - S", "target": 1e-3}}, **tables}


def pf(strength, load):
    return stats.norm.sf((strength - load) / np.sqrt(2))


def by_path(result):
    return {each["path"]: each for each in result.to_dict()["changes"]}


@pytest.mark.parametrize("count", [1, 3, 4, 7])
def test_the_parts_sum_to_the_whole_and_are_exact_for_pairs_of_changes(count):
    rng = np.random.default_rng(count)
    effects = rng.normal(size=(count, count))

    def value(made):
        return effects[np.ix_(list(made), list(made))].sum()

    parts = [sum(weight * value(made) for made, weight in own.items()) for own in attribution_weights(count)]
    assert parts == pytest.approx((effects.sum(axis=0) + effects.sum(axis=1)) / 2)


def test_each_change_gets_its_factor_in_either_order():
    new = study(9.0, 5.5)
    new["variables"]["spare"] = 2
    result = bedfast.diff(study(), new, jobs=1)
    changes = by_path(result)
    assert changes["R"]["pf_ratio"] == pytest.approx(
        np.sqrt(pf(9, 5) / pf(10, 5) * pf(9, 5.5) / pf(10, 5.5)), rel=0.06
    )
    assert changes["S"]["pf_ratio"] == pytest.approx(
        np.sqrt(pf(10, 5.5) / pf(10, 5) * pf(9, 5.5) / pf(9, 5)), rel=0.06
    )
    assert (changes["spare"]["old"], changes["spare"]["new"], changes["spare"]["pf_ratio"]) == (1, 2, 1)
    (line,) = result.to_dict()["results"]
    assert (line["old"]["verdict"], line["new"]["verdict"], line["verdict_changed"]) == (
        "meets",
        "fails",
        True,
    )


def test_units_and_spelling_are_no_change(tmp_path):
    (tmp_path / "old").mkdir(), (tmp_path / "new").mkdir()
    friction = {"distribution": "lognormal", "mean": 0.5}
    old, new = basis(tmp_path / "old"), basis(tmp_path / "new", title="Renamed", analysis={"seed": 4})
    for each, spread in ((old, {"cov": 0.1}), (new, {"std": 0.05, "source": "Cores"})):
        each["seabed"]["friction"] = friction | spread
    old["route"] = {"file": write(tmp_path / "old" / "a.csv", "kp,depth", [(0, 76.2)])}
    new["route"] = {"file": write(tmp_path / "new" / "b.csv", "KP [km],Depth [ft]", [(0, 250)])}
    waves = tmp_path / "new" / "waves.csv"
    waves.write_text(waves.read_text().replace(",", ";"))
    new["pipe"] |= {"outer_diameter": "500 mm", "joint_length": 12.2}
    new["waves"]["theory"] = "airy"
    old["conditions"] = {
        "laid": {"exposure": "1 day", "season": ["Apr", "May"], "set": {"pipe.corrosion": 1e-3}}
    }
    new["conditions"] = {
        "laid": {"exposure": "24 h", "season": ["April", "May"], "set": {"pipe": {"corrosion": "1 mm"}}}
    }
    old["checks"]["own"], new["checks"]["own"] = {"margin": "site.depth-1"}, {"margin": "(site.depth - 1.0)"}
    result = bedfast.diff(old, new, jobs=1, cov=0.3)
    assert (result.changes, result.summary) == ([], "Nothing changed. No verdict changed.")


def test_changes_that_stand_only_together_share_a_ratio():
    new = study()
    new["variables"]["Q"] = study(load=6)["variables"].pop("S")
    del new["variables"]["S"]
    new["checks"]["holds"]["margin"] = "R - Q"
    changes = bedfast.diff(study(), new, jobs=1).changes
    assert [each["path"] for each in changes] == ["Q", "S", "checks.holds.margin"]
    assert changes[0]["pf_ratio"] == pytest.approx(pf(10, 6) / pf(10, 5), rel=0.1)
    assert changes[1]["together_with"] == ["Q", "checks.holds.margin"]


def test_a_condition_a_check_and_a_target_are_listed():
    old = study(conditions={"worn": {"set": {"R.mean": 9}}})
    new = study(conditions={"worn": {"set": {"R.mean": 8}}})
    new["checks"] = {"holds": {"margin": "R - S", "target": 1e-2}, "other": {"margin": "R"}}
    changes = by_path(bedfast.diff(old, new, jobs=1))
    assert changes.keys() == {"conditions.worn", "checks.holds.target", "checks.other"}
    assert changes["conditions.worn"]["new"] == {"set.R.mean": 8}
    assert changes["conditions.worn"]["pf_ratio"] == pytest.approx(pf(8, 5) / pf(9, 5), rel=0.12)


def test_a_data_file_that_was_edited_after_the_review_is_named(tmp_path):
    write(tmp_path / "route.csv", "kp,depth,R.mean", [(0, 30, 10), (1, 30, 11)])
    file = tmp_path / "study.toml"
    file.write_text(tomli_w.dumps(study(route={"file": "route.csv"})))
    bedfast.review(file, out=tmp_path / "b", jobs=1)
    assert bedfast.diff(tmp_path / "b", file, jobs=1).changes == []

    write(tmp_path / "route.csv", "kp,depth,R.mean", [(0, 30, 9), (1, 30, 11)])
    finished = cli(
        "diff", tmp_path / "b" / "review.json", file, "--out", tmp_path / "d", "--jobs", 1, "--strict"
    )
    assert finished.status == 1
    assert "changed after this review was saved" in finished.err
    (change,) = json.loads((tmp_path / "d" / "diff.json").read_text())["changes"]
    assert change["path"] == "route.csv"
    assert change["pf_ratio"] == pytest.approx(pf(9, 5) / pf(10, 5), rel=0.15)
    assert "<svg" in (tmp_path / "d" / "diff.html").read_text(encoding="utf-8")


def test_a_routes_changes_are_listed_by_kp(tmp_path):
    old = study(route={"file": write(tmp_path / "a.csv", "kp,depth,R.mean", [(0, 30, 10), (1, 30, 11)])})
    new = study(route={"file": write(tmp_path / "b.csv", "kp,depth,R.mean", [(0, 30, 9.5)])})
    (change,) = bedfast.diff(old, new, jobs=1).changes
    assert (change["path"], change["old"], change["new"]) == ("route.file", "a.csv", "b.csv")
    assert [tuple(each.values()) for each in change["details"]] == [
        ("KP 0: R.mean", 10, 9.5),
        ("KP 1", "a section", None),
    ]


def test_another_metocean_table_moves_the_code_check(tmp_path):
    tables = [wave_table(tmp_path, {"omni": size}, name=f"{size}.csv") for size in (1.0, 1.3)]
    result = bedfast.diff(*(pipe(metocean={"waves": each}) for each in tables), jobs=1)
    assert [each["path"] for each in result.changes] == ["metocean.waves"]
    code = next(each for each in result.to_dict()["results"] if each["measure"] == "utilisation")
    assert code["new"]["value"] == bedfast.code_check(pipe(metocean={"waves": tables[1]})).utilisation


def test_a_review_saved_by_the_first_release_is_compared():
    saved = ROOT / "tests" / "studies" / "review-0.1.0.json"
    new = bedfast.load(bedfast.example("oil-line"), {"site.depth": 45})
    result = bedfast.diff(saved, new, jobs=1)
    (change,) = result.changes
    assert (change["path"], change["old"], change["new"]) == ("site.depth", 40, 45)
    assert change["pf_ratio"] == pytest.approx(result.pf_ratio, rel=0.1)


def test_a_report_shows_what_changed_since_an_earlier_revision():
    review = bedfast.review(study(9.0), since=study(), jobs=1)
    assert review.to_dict()["results"]["diff"]["changes"][0]["path"] == "R"
    assert "The factor by which each change moved pf" in review.html


@pytest.mark.parametrize("text", ["", "[1]", '{"format": "bedfast.run"}'])
def test_another_json_file_is_refused(text, tmp_path):
    (tmp_path / "run.json").write_text(text)
    with pytest.raises(bedfast.InputError, match=r"run\.json: this is not a saved review"):
        bedfast.diff(tmp_path / "run.json", study())
