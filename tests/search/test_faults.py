import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress

import psutil
import pytest

import fcspc_exact as fx
from fcspc_exact._problems.code import Code, Evidence
from fcspc_exact._problems.matrix import matrix_problem
from fcspc_exact._problems.metric import metric_named
from fcspc_exact._search.running.interval import Interval
from fcspc_exact._search.running.pool import own_pool
from tests.helpers import ENDLESS, FCSPC, wait_for


def kill_workers():
    for worker in own_pool().workers.values():
        worker.process.kill()


@contextmanager
def searching(*arguments):
    """A command that has reached its search, and its workers."""
    with subprocess.Popen(
        [*FCSPC, *ENDLESS, *map(str, arguments)], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as process:
        try:
            parent = psutil.Process(process.pid)
            wait_for(lambda: sum(child.cpu_times().user > 1 for child in parent.children()) == 2)
            yield process, parent.children()
        finally:
            process.kill()


def gone(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def test_a_killed_worker_is_replaced_and_changes_no_answer():
    ticks = iter([kill_workers])
    result = fx.optimal_redundancy("pair-weight", 8, 4, progress=lambda *_: next(ticks, int)())
    assert result.value == 8


def test_workers_that_always_die_leave_the_first_interval():
    first = fx.optimal_redundancy("pair-weight", 10, 5, time_limit=0)
    kill_workers()
    with pytest.warns(UserWarning, match="keeps dying"):
        result = fx.optimal_redundancy("pair-weight", 10, 5, time_limit=None, progress=lambda *_: kill_workers())
    assert (result.lower, result.upper) == (first.lower, first.upper)


def test_ctrl_c_raises_with_the_best_so_far_and_the_next_call_works():
    with pytest.raises(KeyboardInterrupt) as caught:
        fx.shortest_code(fx.uniform(145, 3), metric="hamming", progress=lambda *_: os.kill(os.getpid(), signal.SIGINT))
    assert caught.value.result.status == "bounded"
    assert fx.optimal_redundancy("pair-weight", 6, 3).value == 6


@pytest.mark.parametrize("method", ["auto", "sat", "cpsat"])
def test_ctrl_c_prints_and_saves_and_exits_130(method, tmp_path):
    with searching("--method", method, "--workers", 2, "--json", "--out", tmp_path / "r.json") as (process, workers):
        process.send_signal(signal.SIGINT)
        printed, errors = process.communicate()
    assert (process.returncode, errors) == (130, "")
    assert json.loads(printed) == fx.load(tmp_path / "r.json").to_dict()
    assert fx.verify(tmp_path / "r.json")
    assert all(map(gone, workers))


@pytest.mark.parametrize("method", ["auto", "sat"])
def test_no_worker_outlives_a_killed_parent(method):
    with searching("--method", method, "--workers", 2, "--time-limit", "inf") as (process, workers):
        process.kill()
        assert wait_for(lambda: all(map(gone, workers)))


@pytest.mark.skipif(sys.platform != "linux", reason="forking a threaded process is only dependable on Linux")
@pytest.mark.filterwarnings("ignore:.*fork.*:DeprecationWarning")
def test_a_forked_daemon_can_search():
    import multiprocessing

    fx.optimal_redundancy("pair-weight", 6, 3)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply(fx.optimal_redundancy, ("pair-weight", 6, 3)).value == 6


def test_a_wrong_code_a_wrong_count_and_crossing_bounds_are_never_accepted():
    interval = Interval(matrix_problem(fx.uniform(2, 2), metric_named("pair")), Code(3, (0, 7), "a test"))
    with pytest.raises(RuntimeError, match="is wrong"):
        interval.offer_code(Code(2, (0, 0), "a test"))
    with pytest.raises(RuntimeError, match="does not rule out"):
        interval.offer_bound(Evidence("plotkin", 2))
    with pytest.raises(RuntimeError, match="bounds cross"):
        interval.offer_bound(Evidence("subgraph", 3, solver="a test"))
    assert (interval.lower, interval.upper) == (0, 3)
