import io
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path

import pytest

import bedfast
from bedfast.reliability.running import runner
from bedfast.studies.commands import progress
from tests.studies.runs.studies import NORMAL, RARE, contents, on_route, with_events, with_record
from tests.support import OIL_LINE, cli, formula_study

posix = pytest.mark.skipif(os.name != "posix", reason="needs signals and resource limits")


def start(*arguments, first=""):
    """The command line in a process of its own, which runs `first` before it."""
    code = f"{first}\nfrom bedfast.studies.cli import main\nmain()"
    command = [sys.executable, "-c", code, *map(str, arguments)]
    return subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


def saved_samples(checkpoint):
    if not checkpoint.exists():
        return 0
    ((_, (_, [(_, tally), _])),) = json.loads(checkpoint.read_bytes().split(b"\n")[2])["stages"].values()
    return tally["sums"][1]["samples"]


def wait_for(condition, process):
    deadline = time.monotonic() + 120
    while not condition():
        assert process.poll() is None, process.communicate()
        assert time.monotonic() < deadline
        time.sleep(0.02)


@posix
@pytest.mark.parametrize("name", ["SIGKILL", "SIGINT"])
def test_after_a_kill_or_ctrl_c_resume_gives_the_digits_of_an_unbroken_run(name, tmp_path, evaluations):
    command = ("run", OIL_LINE, "--method", "mc", "--json", "--samples")
    first = (
        "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "from bedfast.reliability.running import checkpoint; checkpoint.SECONDS_BETWEEN_SAVES = 0.2"
    )
    with start(*command, "1e11", "--out", tmp_path, first=first) as process:
        try:
            wait_for(lambda: saved_samples(tmp_path / "run.checkpoint") > 100_000, process)
            second = cli("evaluate", OIL_LINE, "--out", tmp_path)
            assert second.status == 2 and "another run is writing" in second.err
            process.send_signal(getattr(signal, name))
            out, err = process.communicate(timeout=60)
        finally:
            process.kill()
    assert process.returncode != 0 and not out and "Traceback" not in err
    assert ("add --resume" in err) == (name == "SIGINT")
    samples = saved_samples(tmp_path / "run.checkpoint") + 300_000
    resumed = cli(*command, samples, "--out", tmp_path, "--resume").json
    assert sum(evaluations) == 300_000 + 8192
    assert resumed == cli(*command, samples, "--jobs", 1).json


@pytest.mark.parametrize("method", ["auto", "mc", "lhs", "qmc", "is", "subset"])
def test_a_finished_run_can_be_extended(method, tmp_path):
    study = formula_study("4 - a - b", a=NORMAL, b=NORMAL | {"yearly": True}) | {
        "analysis": {"design_life": 5}
    }
    bedfast.run(study, method=method, out=tmp_path)
    extended = bedfast.run(study, method=method, cov=0.02, out=tmp_path, resume=True)
    assert extended.to_dict() == bedfast.run(study, method=method, cov=0.02, jobs=1).to_dict()


def test_a_ranking_can_be_extended(tmp_path, evaluations):
    bedfast.sensitivity(RARE, samples=2**16, out=tmp_path)
    evaluations.clear()
    extended = bedfast.sensitivity(RARE, samples=2**16 + 4096, out=tmp_path, resume=True)
    assert sum(evaluations) == 4 * 2048 * 4
    assert extended.to_dict() == bedfast.sensitivity(RARE, samples=2**16 + 4096).to_dict()


def test_a_checkpoint_of_format_1_still_resumes(tmp_path, evaluations):
    """Release 0.1.0 saved this file. Never write it again: users have its like."""
    shutil.copy(Path(__file__).with_name("format-1.checkpoint"), tmp_path / "run.checkpoint")
    resumed = bedfast.run(RARE, method="mc", samples=600_000, out=tmp_path, resume=True)
    assert sum(evaluations) < 150_000
    assert resumed.to_dict() == bedfast.run(RARE, method="mc", samples=600_000).to_dict()


@pytest.mark.parametrize(
    "change",
    [
        {"checks.own.target": 1e-5},
        {"checks.own.target": None, "title": "Another"},
        {"a.source": "A buoy", "b.source": "A guess"},
        {"t": {"value": "300 %", "source": "A drawing"}},
        {"design.step": 0.5, "sweep": None, "format": 1},
        {"a.record": "renamed.csv"},
    ],
)
def test_what_does_not_alter_the_samples_may_change(change, data, evaluations):
    shutil.copy("maxima.csv", "renamed.csv")
    options = {"method": "mc", "samples": 400_000}
    bedfast.run(with_record(), out="o", **options)
    evaluations.clear()
    resumed = bedfast.run(with_record(), overrides=change, out="o", resume=True, **options)
    assert sum(evaluations) < 100_000
    assert resumed == bedfast.run(with_record(), overrides=change, **options)


@pytest.mark.parametrize("command", ["run", "design"])
@pytest.mark.parametrize(
    "change", [{"checks.own.target": 1e-4}, {"system.target": 1e-4}, {"design.step": 0.5}]
)
def test_a_route_resumed_with_another_target_equals_a_fresh_one(command, change, data, monkeypatch):
    monkeypatch.setattr(runner, "SHORTEST_SAVED_MAP_SECONDS", 0)
    Path("route.csv").write_text("kp,depth\n" + "".join(f"{kp},{30 + kp}\n" for kp in range(12)))
    work = partial(getattr(bedfast, command), on_route(), jobs=1)
    work(out="o")
    assert work(overrides=change, out="o", resume=True) == work(overrides=change)


def test_a_simulation_may_be_resumed_with_other_samples_and_confidences(data, monkeypatch):
    monkeypatch.setattr(runner, "SHORTEST_SAVED_MAP_SECONDS", 0)
    work = partial(bedfast.extremes, "maxima.csv", method="simulate")
    work(samples=3000, out="o")
    more = {"samples": 3100, "confidences": [0.8]}
    assert work(out="o", resume=True, **more) == work(**more)


def test_an_event_s_changed_record_is_another_study(data):
    study = with_events({"record": "maxima.csv"})
    bedfast.confluence(study, out="o")
    Path("maxima.csv").write_text(Path("maxima.csv").read_text() + "\n7.5")
    with pytest.raises(bedfast.InputError, match="another study"):
        bedfast.confluence(study, out="o", resume=True)


@pytest.mark.parametrize("change", [("--set", "site.depth=39"), ("--seed", 2), ("--method", "lhs"), ()])
def test_another_study_s_checkpoint_or_a_damaged_one_is_refused(change, tmp_path):
    command = ("run", OIL_LINE, "--method", "mc", "--samples", 50_000, "--out", tmp_path)
    assert cli(*command).status == 0
    if not change:
        os.truncate(tmp_path / "run.checkpoint", 300)
    before = contents(tmp_path)
    refused = cli(*command, *change, "--resume")
    assert refused.status == 2 and ("another study" if change else "is damaged") in refused.err
    assert contents(tmp_path) == before


@posix
def test_a_full_disk_leaves_every_earlier_result_whole(tmp_path):
    """The limit on a file's size lets the table through, and stops the JSON and the checkpoint."""
    command = ("run", OIL_LINE, "--method", "mc", "--samples", 50_000, "--out", tmp_path)
    assert cli(*command).status == 0
    before = contents(tmp_path)
    limit = (
        "import resource, sys; sys.dont_write_bytecode = True\n"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (300, 300))"
    )
    process = start(*command, "--seed", 2, first=limit)
    out, err = process.communicate(timeout=120)
    assert out == cli(*command[:-2], "--seed", 2).out
    assert process.returncode == 2 and "Earlier results are whole" in err and "Traceback" not in err
    assert contents(tmp_path) == before


def test_what_cannot_work_is_refused_before_the_run(tmp_path, evaluations):
    (tmp_path / "file").touch()
    for arguments, message in (
        (("--resume",), "needs the --out folder"),
        (("--out", tmp_path / "file"), "it is a file"),
        (("--jobs", 5000), "from 1 to 1024"),
    ):
        refused = cli("run", OIL_LINE, *arguments)
        assert refused.status == 2 and message in refused.err
    with pytest.raises(TypeError, match="Did you mean jobs"):
        bedfast.run(OIL_LINE, job=2)
    assert not evaluations


@pytest.mark.parametrize("terminal", [True, False])
def test_only_a_terminal_shows_a_progress_bar(terminal, monkeypatch):
    screen = io.StringIO()
    screen.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", screen)
    monkeypatch.setattr(progress, "SECONDS_BEFORE_SHOWING", 0)
    monkeypatch.setenv("TERM", "xterm")
    bedfast.run(OIL_LINE, method="mc", samples=100_000)
    shown = screen.getvalue()
    assert ("sliding: mc" in shown and "100%" in shown) if terminal else not shown
