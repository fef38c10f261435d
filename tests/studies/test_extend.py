"""A user's own check, from a script or from an installed package."""

import os
import pickle
import subprocess
import sys
from typing import Literal

import pytest
from scipy import stats

import bedfast
from bedfast.extend import Balance, Check, Number, Option, register
from bedfast.reliability.running import forks
from bedfast.studies.checks import registry
from tests.support import ROOT

CAPACITY = {"distribution": "normal", "mean": 50, "std": 5}


def collapse(case):
    factor = {"dry": 1.0, "Flooded": 0.5}[case.option(case.own("state"))]
    case.note("state", case.option(case.own("state")))
    return Balance(case[case.own("capacity")], factor * (case["site.depth"] + case["waves.height"]))


def check(**flags):
    keys = (
        Number("capacity", "m", "The head that the wall bears"),
        Option("state", Literal["dry", "Flooded"], "", "dry"),
    )
    return Check(collapse, "m", "Water pressure crushes the pipe", keys, **flags)


def study(**own):
    return {
        "site": {"depth": 30},
        "waves": {"height": 5},
        "checks": {"collapse": {"capacity": CAPACITY, "target": 1e-4, **own}},
    }


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setattr(registry, "_registered", {})
    register("collapse", check())


def test_it_gains_every_command(tmp_path):
    assert bedfast.evaluate(study(state="Flooded")).checks["collapse"].utilisation == 0.35
    run = bedfast.run(study()).checks["collapse"]
    assert run.pf == pytest.approx(stats.norm.sf(3), rel=4 * run.estimate.cov)
    design = bedfast.design(study(), "checks.collapse.capacity", (40, 70))
    assert design.required == pytest.approx(35 + 5 * stats.norm.isf(1e-4), abs=0.1)
    assert len(bedfast.sweep(study(), "site.depth", (20, 40), points=3).points) == 3
    assert "checks.collapse.capacity" in bedfast.sensitivity(study()).to_json()
    assert bedfast.review(study(), out=tmp_path).verdict == "fails"
    assert "capacity" in bedfast.schema().to_dict()["$defs"]["check_collapse"]["properties"]
    storm = {"duration": "1 day", "set": {"waves.height": 10}}
    events = bedfast.confluence(study() | {"confluence": {"horizon": "1 year", "events": {"storm": storm}}})
    assert events.to_dict()["horizon_pf"] == pytest.approx(stats.norm.sf(2), rel=0.2)
    (tmp_path / "route.csv").write_text(
        "kp,depth,checks.collapse.state\n0,30,dry\n1,75,flooded\n", encoding="utf-8"
    )
    route = bedfast.run(study() | {"route": {"file": str(tmp_path / "route.csv")}}).checks["collapse"]
    assert route.pf == pytest.approx(stats.norm.sf(2), rel=4 * route.estimate.cov)


def test_as_a_code_check_it_is_made_at_the_load_cases():
    register("collapse", check(code_check=True))
    tables = study(capacity=40) | {"waves": {"height": {"return_values": {"10": 8, "100": 12}}}}
    del tables["checks"]["collapse"]["target"]
    assert bedfast.evaluate(tables).to_dict()["checks"]["collapse"]["load_cases"]["utilisation"] == 42 / 40
    assert bedfast.design(tables, "checks.collapse.capacity", (30, 60), step=0.5).value in (42, 42.5)
    assert bedfast.review(tables, cov=0.3).verdict == "fails"


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")
@pytest.mark.parametrize("safe", [False, True])
def test_it_is_forked_only_if_it_says_that_this_is_safe(safe, monkeypatch):
    asked = []
    monkeypatch.setattr(forks, "can_fork", lambda: asked.append(True))
    register("collapse", check(safe_to_fork=safe))
    bedfast.run(study(), method="mc", samples=200_000, jobs=2)
    assert bool(asked) == safe


def test_a_code_check_that_reads_no_depth_fails_along_a_route(tmp_path):
    register("heavy", Check(lambda case: Balance(1.0, case["load"]), "", "", code_check=True))
    (tmp_path / "route.csv").write_text("kp,depth,load\n0,30,2\n1,40,3\n", encoding="utf-8")
    tables = {
        "variables": {"load": 0},
        "route": {"file": str(tmp_path / "route.csv")},
        "checks": {"heavy": {}},
    }
    assert "the deepest at KP 1" in " ".join(bedfast.evaluate(tables).warnings)


def test_a_loaded_study_carries_its_check(monkeypatch):
    stored = pickle.dumps(bedfast.load(study()))
    monkeypatch.setattr(registry, "_registered", {})
    assert (
        bedfast.evaluate(pickle.loads(stored), overrides={"site.depth": 20}).checks["collapse"].margin == 25
    )


@pytest.mark.parametrize(
    ("name", "given", "message"),
    [
        ("sliding", check(), "bedfast's own"),
        ("a.b", check(), "no dot"),
        ("own", collapse, "must be a bedfast.extend.Check"),
        ("own", Check(collapse, "m", "", (Number("target", "", ""),)), "each key"),
    ],
)
def test_a_bad_registration_is_refused(name, given, message):
    with pytest.raises(bedfast.InputError, match=message):
        register(name, given)


def test_an_installed_package_adds_checks_to_the_command_line(tmp_path):
    (tmp_path / "acme-1.dist-info").mkdir()
    files = {
        "acme-1.dist-info/METADATA": "Metadata-Version: 2.1\nName: acme\nVersion: 1\n",
        "acme-1.dist-info/entry_points.txt": "[bedfast.checks]\ncrush = acme:CRUSH\nbroken = missing:CHECK\n",
        "acme.py": "from bedfast.extend import *\n"
        "CRUSH = Check(lambda case: Balance(50, case['site.depth']), 'm', '')\n",
        "crush.toml": "site.depth = 30\n[checks.crush]\n",
        "broken.toml": "[checks.broken]\n",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text, encoding="utf-8")
    path = os.pathsep.join([str(tmp_path), str(ROOT / "src")])

    def evaluate(name):
        command = [
            sys.executable,
            "-c",
            "from bedfast.studies.cli import main; main()",
            "evaluate",
            name,
            "--json",
        ]
        return subprocess.run(
            command, cwd=tmp_path, env=os.environ | {"PYTHONPATH": path}, capture_output=True, text=True
        )

    assert '"utilisation": 0.6' in evaluate("crush.toml").stdout
    refused = evaluate("broken.toml")
    assert refused.returncode == 2 and "the installed check broken (missing:CHECK)" in refused.stderr
