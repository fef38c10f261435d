import multiprocessing
import operator
import os
import threading
import time
from functools import partial

import pytest

from bedfast.reliability.running import WorkerLost, forks, runner, stream
from bedfast.reliability.running.workers import Job

Runner = partial(runner.Runner, may_fork=True)


@pytest.fixture(autouse=True, params=["forks", "threads"])
def kind(request):
    if request.param == "threads":
        request.getfixturevalue("threads")
    elif not forks.can_fork():
        pytest.skip("this process cannot fork")
    return request.param


def draw(index):
    return float(stream(7, "test", index).random())


def total(workers, block=draw, *, until=30.0, blocks=1000, **options):
    return workers.accumulate(
        block, operator.add, 0.0, blocks=blocks, completion=lambda sum: sum / until, stage="sum", **options
    )


def plain_total(until):
    summed, index = 0.0, 0
    while summed < until:
        summed, index = summed + draw(index), index + 1
    return summed, index


@pytest.mark.parametrize("jobs", [1, 2, 7, None])
def test_blocks_are_reduced_in_order_up_to_the_first_that_completes(jobs):
    assert total(Runner(jobs)) == plain_total(30)[0]
    assert Runner(jobs).map(draw, range(50), stage="map") == [draw(index) for index in range(50)]


def test_two_workers_run_at_once():
    both = multiprocessing.Barrier(2, timeout=30)
    assert sorted(Runner(2).map(lambda _: both.wait(), range(2), stage="meet")) == [0, 1]


def test_workers_that_join_a_stage_late_change_nothing(monkeypatch):
    def slow(index):
        time.sleep(0.001)
        return draw(index)

    monkeypatch.setattr(runner, "SECONDS_ALONE", 0.02)
    assert total(Runner(2), slow) == plain_total(30)[0]


def test_a_process_with_threads_of_its_own_is_not_forked():
    pids = []
    other = threading.Thread(
        target=lambda: pids.extend(Runner(2).map(lambda _: os.getpid(), range(4), stage=""))
    )
    other.start()
    other.join()
    assert pids == [os.getpid()] * 4


@pytest.mark.parametrize("jobs", [1, 4])
def test_an_error_counts_only_if_one_worker_would_have_reached_it(jobs):
    expected, needed = plain_total(30)

    def failing_from(first):
        def block(index):
            if index >= first:
                raise ValueError(f"block {index}")
            return draw(index)

        return block

    assert total(Runner(jobs), failing_from(needed)) == expected
    with pytest.raises(ValueError, match=f"block {needed - 9}$"):
        total(Runner(jobs), failing_from(needed - 9))


def test_progress_rises_to_one_and_is_silent_inside_a_task():
    seen = []
    watched = Runner(2, lambda stage, share: seen.append((stage, share)))
    assert watched.map(lambda _: total(watched), range(4), stage="outer") == [plain_total(30)[0]] * 4
    assert seen == [("outer", share) for share in (0.25, 0.5, 0.75, 1.0)]
    seen.clear()
    total(watched)
    shares = [share for _, share in seen]
    assert shares == sorted(shares) and shares[0] < 0.1 and shares[-1] == 1


def test_processes_give_the_same_digits_and_a_dead_one_is_an_error(kind):
    def dying(index):
        return os._exit(1) if index == 3 else index

    fresh = kind == "threads"
    assert Runner(2).map(draw, range(6), stage="map", processes=fresh) == [draw(index) for index in range(6)]
    with pytest.raises(WorkerLost, match="--resume"):
        Runner(2).map(dying, range(6), stage="map", processes=fresh)


def test_abandoning_a_job_adds_no_attribute_under_a_thread_that_is_pickling_it():
    assert "abandoned" in vars(Job(abs))
