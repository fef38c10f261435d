"""What was written against a release keeps working."""

import json
import shlex
import shutil
from pathlib import Path

import pytest

import bedfast
from bedfast.reliability.problem import Problem
from bedfast.studies.checks import registry
from tests.release.surface import INTERFACES
from tests.release.uses import CHECKPOINTED, lay_out, outcome
from tests.support import cli

RELEASES = sorted(path.parent for path in Path(__file__).parent.glob("*/examples"))
# `inputs` lists what the checks read, and a sea state's wave takes no period ratio unless one is stated.
CORRECTED = {"evaluate.json.inputs.waves.period_ratio"}


def each(pattern):
    paths = [path for release in RELEASES for path in sorted(release.glob(pattern))]
    names = [path.relative_to(Path(__file__).parent).as_posix() for path in paths]
    return pytest.mark.parametrize("path", paths, ids=names)


def lost(path, statements):
    return sorted(set(path.read_text(encoding="utf-8").splitlines()) - set(statements) - CORRECTED)


@each("*.txt")
def test_names_arguments_flags_and_keys_remain(path):
    assert lost(path, INTERFACES[path.stem]()) == []


@each("outputs/*.txt")
def test_files_and_json_fields_remain(path, tmp_path, monkeypatch):
    lay_out(path.parents[1] / "examples", tmp_path)
    monkeypatch.chdir(tmp_path)
    assert lost(path, outcome(path.stem, tmp_path)) == []


@each("examples/*.toml")
def test_an_example_study_opens_whole(path):
    study = bedfast.load(path)
    assert study.checks and not [text for text in study.warnings if "may be a mistake" in text]


@each("run.checkpoint")
def test_a_checkpoint_resumes_to_the_same_count(path, tmp_path, monkeypatch):
    lay_out(path.parent / "examples", tmp_path)
    shutil.copy(path, tmp_path)
    monkeypatch.chdir(tmp_path)
    sizes, margins = [], Problem.margins
    monkeypatch.setattr(Problem, "margins", lambda self, u: sizes.append(u.shape[1]) or margins(self, u))
    command = (*shlex.split(CHECKPOINTED), 400_000, "--jobs", 1, "--json")

    resumed = cli(*command, "--out", ".", "--resume").json["checks"]["sliding"]
    assert sum(sizes) < 150_000
    released = json.loads(path.with_name("run.json").read_text(encoding="utf-8"))["checks"]["sliding"]
    assert resumed["pf"] == released["pf"] == cli(*command).json["checks"]["sliding"]["pf"]


LATER_TABLES = ("conditions", "costs", "evidence", "metocean", "options", "restraints", "surveys")


def test_a_variable_may_still_be_named_as_a_later_table():
    variables = dict.fromkeys(LATER_TABLES, 1) | {"load": {"distribution": "normal", "mean": 7, "std": 1}}
    check = {"margin": f"{' + '.join(LATER_TABLES)} - load", "target": 0.1}
    study = {"variables": variables, "checks": {"own": check}, "design": {"vary": "costs", "between": [0, 5]}}
    results = bedfast.review(study, overrides={"options": 2}, jobs=1).to_dict()["results"]
    assert results["run"]["checks"]["own"]["pf"] == pytest.approx(0.1587, rel=0.1)
    assert results["design"]["crossings"][0]["required"] == pytest.approx(1.2816, abs=0.05)
    with pytest.raises(bedfast.InputError, match=r"variables\.costs: that name is taken"):
        bedfast.load({**study, "costs": {"failure": 1}})


@pytest.mark.parametrize("name", ["displacement", "generalised"])
def test_a_users_check_keeps_a_name_that_was_built_in_later(name, monkeypatch):
    monkeypatch.setattr(registry, "_registered", {})
    bedfast.extend.register(name, bedfast.extend.Check(lambda case: 1 - case["load"], "m", "The user's own"))
    study = {"variables": {"load": {"distribution": "normal", "mean": 0, "std": 1}}, "checks": {name: {}}}
    assert bedfast.review(study, jobs=1).to_dict()["checks"][name]["pf"] == pytest.approx(0.1587, rel=0.1)
