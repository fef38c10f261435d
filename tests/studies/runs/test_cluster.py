import os
import pickle
import platform
import socket
import sys
from contextlib import nullcontext
from functools import partial
from importlib import metadata
from types import SimpleNamespace

import psutil
import pytest

import bedfast
from bedfast.reliability.running import Runner, WorkerLost, cluster
from bedfast.studies.commands import execution
from tests.studies.runs.local_cluster import HOST, local_cluster
from tests.support import OIL_LINE, cli, formula_study

LONG = {"method": "mc", "samples": 5_000_000}


def kill_part_way(monkeypatch, process):
    """Kill `process` when the next run is a fifth done."""

    def progress(_, share):
        if 0.2 < share < 0.9:
            process.kill()

    monkeypatch.setattr(execution, "progress_bar", lambda: nullcontext(progress))


def test_a_real_cluster_gives_the_same_digits_whatever_dies(monkeypatch, tmp_path):
    """One story, since a cluster takes seconds to start and each step leaves less of it."""
    unbroken = bedfast.run(OIL_LINE, jobs=1, **LONG).to_dict()
    with local_cluster(workers=2) as local:
        for process in (local.scheduler, *local.workers):
            assert {link.laddr.ip for link in psutil.Process(process.pid).net_connections()} == {HOST}
        with cluster.connect(local.address) as connected:
            pids = Runner(cluster=connected).map(lambda _: os.getpid(), range(16), stage="where")
        assert set(pids) == {worker.pid for worker in local.workers}

        for command in (("run", OIL_LINE, "--cov", 0.005), ("sensitivity", OIL_LINE, "--samples", 4096)):
            assert cli(*command, "--json", "--scheduler", local.address).json == cli(*command, "--json").json
        undefined = formula_study("sqrt(4.6 - a)", a={"distribution": "normal", "mean": 0, "std": 1})
        with pytest.raises(ValueError, match="not a number"):
            bedfast.run(undefined, scheduler=local.address, **LONG)

        kill_part_way(monkeypatch, local.workers[0])
        assert bedfast.run(OIL_LINE, scheduler=local.address, **LONG).to_dict() == unbroken
        assert local.workers[0].wait(10) != 0

        kill_part_way(monkeypatch, local.workers[1])
        monkeypatch.setattr(cluster, "SECONDS_WITHOUT_WORKERS", 0.5)
        with pytest.raises(WorkerLost, match="no worker"):
            bedfast.run(OIL_LINE, scheduler=local.address, out=tmp_path, **LONG)
    assert b'"sliding: mc #0' in (tmp_path / "run.checkpoint").read_bytes()
    assert bedfast.run(OIL_LINE, out=tmp_path, resume=True, **LONG).to_dict() == unbroken


def test_a_dead_scheduler_ends_the_run_with_advice(monkeypatch):
    monkeypatch.setattr(cluster, "SECONDS_TO_CONNECT", 3)
    with local_cluster(workers=1) as local:
        kill_part_way(monkeypatch, local.scheduler)
        with pytest.raises(WorkerLost, match="Run again"):
            bedfast.run(OIL_LINE, scheduler=local.address, **LONG)


def test_an_address_with_no_scheduler_is_bad_input(monkeypatch):
    monkeypatch.setattr("distributed.utils._get_ip", lambda *_, **__: HOST)
    monkeypatch.setattr(cluster, "SECONDS_TO_CONNECT", 0.3)
    with socket.socket() as held:
        held.bind((HOST, 0))
        for address, message in (
            (f"tcp://{HOST}:{held.getsockname()[1]}", "no Dask scheduler answers"),
            (HOST, "not a scheduler's address"),
            ("", "not a scheduler's address"),
        ):
            refused = cli("run", OIL_LINE, "--scheduler", address)
            assert refused.status == 2 and message in refused.err


@pytest.mark.parametrize(
    ("scheduler", "worker", "message"),
    [
        (platform.python_version(), "3.99.0", "the worker at w has version 3.99.0 of Python"),
        ("3.99.0", platform.python_version(), "the scheduler at s has version 3.99.0 of Python"),
        (platform.python_version(), platform.python_version() + "1", "w has version none of bedfast"),
    ],
)
def test_another_python_is_refused_first_and_is_sent_no_bytecode(scheduler, worker, message):
    def answer(python, function, *_, **__):
        # The standard pickle writes a function only by name.
        assert pickle.loads(pickle.dumps(function)).__module__.partition(".")[0] in sys.stdlib_module_names
        return python if function is platform.python_version else metadata.PackageNotFoundError()

    client = SimpleNamespace(
        run=lambda *arguments, **_: {"w": answer(worker, *arguments)},
        run_on_scheduler=partial(answer, scheduler),
    )
    with pytest.raises(ValueError, match=message):
        cluster.Cluster(client, "s").check_versions()
