import errno
import io
import json
import os
import pickle
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import replace
from pathlib import Path

import pytest
from threadpoolctl import threadpool_info, threadpool_limits

import bedfast
from bedfast.reliability import failure_probability
from bedfast.studies.cli import main
from tests.studies.runs.studies import on_route, plain, saved, with_events, with_record
from tests.support import OIL_LINE

RESULTS = {
    **{
        f"{command} {study.__name__}": lambda command=command, study=study: getattr(bedfast, command)(study())
        for command in ("evaluate", "run", "design", "sweep", "sensitivity")
        for study in (with_record, on_route)
    },
    "evaluate a pipe": lambda: bedfast.evaluate(bedfast.example("sandy-seabed")),
    "evaluate a table": lambda: bedfast.evaluate(OIL_LINE, table="cases.csv"),
    "review": lambda: bedfast.review(with_events()),
    "confluence": lambda: bedfast.confluence(with_events()),
    "extremes": lambda: bedfast.extremes("maxima.csv", method="simulate", samples=100),
    "calibrate": lambda: bedfast.calibrate("forces.csv", diameter=0.3),
    "presets": bedfast.presets,
    "schema": bedfast.schema,
    "example": lambda: bedfast.example("oil-line"),
}


@pytest.mark.parametrize("name", RESULTS)
def test_a_result_comes_back_from_a_pickle(name, data):
    result = RESULTS[name]()
    back = pickle.loads(pickle.dumps(result))
    assert back == result != bedfast.example()
    assert back.to_json() == result.to_json() and back.to_frame().equals(result.to_frame())


@pytest.mark.parametrize("name", bedfast.example().titles)
def test_a_study_comes_back_from_a_pickle(name):
    study = bedfast.load(bedfast.example(name))
    back = pickle.loads(pickle.dumps(study))
    assert back == study != replace(study, inputs={}) and hash(back) == hash(study)
    assert back.document == study.document and back.inputs.keys() == study.inputs.keys()


def test_a_pickled_study_runs_in_another_process(data):
    study = with_record()
    study["checks"]["own"]["margin"] += " + maximum(b, 0) * (a > 5)"
    loaded = bedfast.load(study)
    pf = bedfast.run(loaded).checks["own"].pf
    code = "import sys, pickle, bedfast; print(bedfast.run(pickle.load(sys.stdin.buffer)).checks['own'].pf)"
    assert float(subprocess.check_output([sys.executable, "-c", code], input=pickle.dumps(loaded))) == pf


@pytest.mark.parametrize("command", ["run", "design", "sweep", "sensitivity", "review"])
def test_a_result_that_leaves_out_the_events_says_so(command):
    for study, expected in ((with_events(), command != "review"), (plain(), False)):
        warnings = getattr(bedfast, command)(study).warnings
        assert any("(storm, quake)" in text and "bedfast confluence" in text for text in warnings) == expected


def test_runs_that_overlap_keep_one_blas_thread_and_then_restore_the_rest(request):
    """The first to begin is the first to end, which is the order that nested limits get wrong."""
    from scipy import stats

    def threads():
        return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}

    began, released, seen = [threading.Event() for _ in "ab"], [threading.Event() for _ in "ab"], set()

    def run(index):
        def margin(x):
            began[index].set()
            assert released[index].wait(60)
            seen.update(threads())
            return 2 - x

        failure_probability(margin, {"x": stats.norm()}, method="mc", samples=1000, jobs=1)

    with ThreadPoolExecutor(1) as passing:
        original = passing.submit(threadpool_limits, 2).result()
    request.addfinalizer(original.restore_original_limits)
    with ThreadPoolExecutor(2) as pool:
        before, runs = threads(), []
        for index in (0, 1):
            runs.append(pool.submit(run, index))
            assert began[index].wait(60)
        for index in (0, 1):
            released[index].set()
            runs[index].result()
        assert seen == {1} and threads() == before


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs /dev/full")
@pytest.mark.parametrize("arguments", [["--help"], ["example"], ["example", "oil-line", "--json"]])
@pytest.mark.parametrize("cause", ["No space left on device", "Broken pipe"])
def test_output_that_cannot_be_written_is_one_line(arguments, cause):
    if cause == "Broken pipe":
        reader, out = os.pipe()
        os.close(reader)
    else:
        out = os.open("/dev/full", os.O_WRONLY)
    command = [sys.executable, "-c", "from bedfast.studies.cli import main; main()", *arguments]
    finished = subprocess.run(command, stdout=out, stderr=subprocess.PIPE, text=True)
    os.close(out)
    assert (finished.returncode, finished.stderr) == (
        2,
        f"error: cannot write to standard output: {cause}.\n",
    )


def test_a_log_that_cannot_be_written_does_not_cost_the_result(tmp_path):
    class Full(io.StringIO):
        def write(self, text):
            raise OSError(errno.ENOSPC, "No space left on device")

    out = io.StringIO()
    with redirect_stdout(out), redirect_stderr(Full()), pytest.raises(SystemExit) as stop:
        main(["run", saved(with_events(), tmp_path / "study.toml").as_posix(), "--json"])
    assert stop.value.code == 2 and json.loads(out.getvalue())["warnings"]


@pytest.mark.parametrize(
    "fault", [{"design.vary": "nothing"}, {"sweep.between": [1]}, {"confluence.events.storm.duration": "3 m"}]
)
def test_a_review_reads_every_table_before_it_samples(fault, evaluations):
    with pytest.raises(bedfast.InputError, match=next(iter(fault))):
        bedfast.review(with_events(), overrides=fault)
    assert not evaluations
