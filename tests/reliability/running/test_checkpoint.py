import errno
import os

import numpy as np
import pytest

from bedfast.reliability.estimate import Settings
from bedfast.reliability.estimators import estimate
from bedfast.reliability.running import Checkpoint, CheckpointError, Runner, WorkerLost, checkpoint, runner
from bedfast.reliability.running.packing import NotStorable, pack, unpack
from tests.reliability.problems import standard
from tests.reliability.running.test_runner import draw, total


class Counted:
    """A block that notes its calls, and raises `error` at the block `stop`."""

    def __init__(self, stop=None, error=KeyboardInterrupt):
        self.calls, self.stop, self.error = [], stop, error

    def __call__(self, index):
        if index == self.stop:
            raise self.error
        self.calls.append(index)
        return draw(index)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "run.checkpoint"


def saved_total(path, block=draw, *, resume=False, release="1.0", **options):
    with Checkpoint(path, "study", "", release, resume=resume) as saved:
        return total(Runner(1, checkpoint=saved), block, **options)


def interrupt(path, error=KeyboardInterrupt):
    with pytest.raises(error):
        saved_total(path, Counted(40, error))


@pytest.mark.parametrize("error", [KeyboardInterrupt, WorkerLost, MemoryError])
def test_a_broken_run_goes_on_from_where_it_was(path, error):
    interrupt(path, error)
    block = Counted()
    assert saved_total(path, block, resume=True) == total(Runner(1))
    assert block.calls[:3] == [0, 39, 40]


@pytest.mark.parametrize(
    "effort", [{"until": 60}, {"until": 10}, {"blocks": 20}, {"blocks": 200, "exhaustive": True}]
)
def test_a_finished_run_resumed_with_another_effort_equals_a_fresh_one(path, effort):
    saved_total(path)
    assert saved_total(path, resume=True, **effort) == total(Runner(1), **effort)


def test_a_long_map_resumes_too(path, monkeypatch):
    monkeypatch.setattr(runner, "SHORTEST_SAVED_MAP_SECONDS", 0)
    with pytest.raises(KeyboardInterrupt), Checkpoint(path, "study") as saved:
        Runner(1, checkpoint=saved).map(Counted(6), range(9), stage="map")
    block = Counted()
    with Checkpoint(path, "study", resume=True) as saved:
        assert Runner(1, checkpoint=saved).map(block, range(9), stage="map") == list(map(draw, range(9)))
    assert block.calls == [6, 7, 8]


def test_a_later_release_goes_on_from_an_earlier_one(path, caplog):
    interrupt(path)
    block = Counted()
    assert saved_total(path, block, resume=True, release="2.0") == total(Runner(1))
    assert block.calls[1] == 39 and "'1.0' saved this progress" in caplog.text


def test_samples_of_a_changed_model_are_not_mixed_in(path, caplog):
    """Neither model fails in the first block, so that block cannot tell them apart."""
    settings = Settings("mc", samples=1_000_000)
    for resume, beta in ((False, 4.6), (True, 4.2)):
        problem = standard(1, lambda x, beta=beta: beta - x[0])
        with Checkpoint(path, "study", resume=resume) as saved:
            result = estimate(problem, settings, Runner(1, checkpoint=saved))
    assert result.history[0][1] == 0 < result.pf
    assert result == estimate(problem, settings, Runner(1))
    assert "starts again" in caplog.text


def test_any_cut_or_changed_byte_is_refused_and_the_file_is_left(path):
    interrupt(path)
    whole = path.read_bytes()
    changed = (whole[:at] + bytes([whole[at] ^ 1]) + whole[at + 1 :] for at in range(len(whole)))
    for damaged in (*changed, *(whole[:at] for at in range(0, len(whole), 7))):
        path.write_bytes(damaged)
        with pytest.raises(CheckpointError, match="Leave out --resume"):
            saved_total(path, resume=True)
        assert path.read_bytes() == damaged


def test_a_newer_format_is_named(path):
    path.write_bytes(b"bedfast checkpoint 2\n\n")
    with pytest.raises(CheckpointError, match="has format 2"):
        saved_total(path, resume=True)


def test_a_forgotten_resume_keeps_the_unfinished_run(path, caplog):
    interrupt(path)
    unfinished = path.read_bytes()
    saved_total(path)
    assert path.with_name("run.checkpoint.previous").read_bytes() == unfinished
    assert "run.checkpoint.previous" in caplog.text


def test_a_resume_forgotten_again_and_again_keeps_every_run(path):
    path.write_text("not a checkpoint")
    runs = []
    for stop in (40, 30, 20):
        runs.append(path.read_bytes())
        with pytest.raises(KeyboardInterrupt):
            saved_total(path, Counted(stop))
    assert [kept.read_bytes() for kept in sorted(path.parent.glob("*.previous*"))] == runs


def test_a_full_disk_keeps_the_last_save_and_the_run_goes_on(path, monkeypatch, caplog):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    interrupt(path)
    before = path.read_bytes()
    path.with_name(".run.checkpoint.123.partial").write_text("left by a kill")
    monkeypatch.setattr(os, "fsync", full)
    monkeypatch.setattr(checkpoint, "SECONDS_BETWEEN_SAVES", 0)
    assert saved_total(path, resume=True) == total(Runner(1))
    assert list(path.parent.iterdir()) == [path] and path.read_bytes() == before
    assert caplog.text.count("progress cannot be saved") == 1


def test_an_estimate_comes_back_bit_for_bit():
    result = estimate(standard(2, lambda x: 4 - x[0]), Settings(), Runner(1))
    back = unpack(pack(result))
    assert back == result and np.array_equal(back.points, result.points)
    assert np.array_equal(back.regions[0].centre, result.regions[0].centre)


def test_only_registered_records_are_stored_or_built():
    with pytest.raises(NotStorable):
        pack(Settings())
    with pytest.raises(KeyError):
        unpack(["Settings", {}])
