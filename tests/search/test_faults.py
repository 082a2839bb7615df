import json
import os
import pty
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from unittest import mock

import psutil
import pytest

import fcspc_exact as fx
from fcspc_exact._claims.code import WordList
from fcspc_exact._claims.evidence import Plotkin, Subgraph
from fcspc_exact._options import Options
from fcspc_exact._problems.matrix import matrix_problem
from fcspc_exact._running import engine, worker_group
from fcspc_exact._running.dispatch import Dispatcher
from fcspc_exact._running.pool import own_pool
from fcspc_exact._search.messages import Found
from fcspc_exact._spaces.metrics import space_named
from tests.helpers import ENDLESS, FCSPC, another_build, interval_with, python, wait_for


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
    with pytest.warns(UserWarning, match="ended with status -9"):
        result = fx.optimal_redundancy("pair-weight", 8, 4, progress=lambda *_: next(ticks, int)())
    assert result.value == 8


def test_workers_that_always_die_leave_the_first_interval():
    first = fx.optimal_redundancy("pair-weight", 10, 5, time_limit=0)
    kill_workers()
    with pytest.warns(UserWarning, match="keeps dying|ended with status") as said:
        result = fx.optimal_redundancy("pair-weight", 10, 5, time_limit=None, progress=lambda *_: kill_workers())
    assert (result.lower, result.upper) == (first.lower, first.upper)
    assert "keeps dying" in str(said[-1].message)


def test_deaths_that_are_far_apart_do_not_add_up(monkeypatch):
    monkeypatch.setattr(worker_group, "_SOUND_LIFE", 0)
    killed = set()

    def kill(lower, upper):
        killed.add(own_pool().workers[0].process.pid)
        if len(killed) == 2 * worker_group._RESTARTS:
            raise KeyboardInterrupt
        kill_workers()

    with pytest.raises(KeyboardInterrupt), pytest.warns(UserWarning, match="ended with status"):
        fx.optimal_redundancy("pair-weight", 10, 5, workers=1, progress=kill)


def test_a_code_that_arrives_after_the_time_is_up_is_not_taken(monkeypatch):
    interval = interval_with(matrix_problem(fx.uniform(2, 2), space_named("pair")), WordList(4, (0, 15), "a test"))
    clock = [time.monotonic()]
    monkeypatch.setattr(time, "monotonic", lambda: clock[0])
    run = engine._Engine(interval, Options(time_limit=1), Dispatcher(interval, 1, None, float), None)
    for length, seconds in ((3, 0), (2, 10)):
        clock[0] += seconds
        run.take_finding(Found(WordList(length, (0, 3), "a test")))
    assert interval.upper == 3


# Workers load this too, as it is found on the path.
SOLVER_WITHOUT_MEMORY = """
from pysat.solvers import Cadical195

def fail(*arguments):
    raise MemoryError

Cadical195.configure = fail
"""


def test_a_technique_that_runs_out_of_memory_is_named_in_a_sweep_too(tmp_path):
    (tmp_path / "sitecustomize.py").write_text(SOLVER_WITHOUT_MEMORY)
    environment = os.environ | {"PYTHONPATH": str(tmp_path)}
    for command in ("code", "sweep --out s.jsonl"):
        line = [*FCSPC, *command.split(), "--size", "5", "--distance", "7", "--quiet"]
        run = subprocess.run(line, cwd=tmp_path, env=environment, capture_output=True, text=True)
        assert run.returncode == 0, run
        assert "'sat' ran out of memory" in run.stderr, run


def test_no_worker_is_started_from_files_that_have_been_updated(tmp_path):
    script = """
import pathlib, sys
from fcspc_exact._cli.main import run
pathlib.Path("fcspc_exact/added.py").touch()
sys.exit(run("redundancy pair-weight -k 8 -t 4 --out r.json".split()))
"""
    run = python(script, cwd=another_build(tmp_path, "_version.py", "", ""))
    assert run.returncode == 2
    assert run.stderr.count("\n") == 1
    assert "another version" in run.stderr
    assert fx.load(tmp_path / "r.json").status == "bounded"


def test_ctrl_c_raises_with_the_best_so_far_and_the_next_call_works():
    with pytest.raises(KeyboardInterrupt) as caught:
        fx.shortest_code(fx.uniform(145, 3), metric="hamming", progress=lambda *_: os.kill(os.getpid(), signal.SIGINT))
    assert caught.value.result.status == "bounded"
    assert fx.optimal_redundancy("pair-weight", 6, 3).value == 6


@pytest.mark.parametrize(
    ("method", "ending"), [("auto", "SIGINT"), ("sat", "SIGINT"), ("cpsat", "SIGINT"), ("auto", "SIGTERM")]
)
def test_ctrl_c_and_sigterm_print_and_save(method, ending, tmp_path):
    with searching("--method", method, "--workers", 2, "--json", "--out", tmp_path / "r.json") as (process, workers):
        for _ in range(3):  # those that follow must not stop the saving
            process.send_signal(signal.Signals[ending])
            time.sleep(0.002)
        printed, errors = process.communicate()
    assert (process.returncode, errors) == ({"SIGINT": 130, "SIGTERM": 143}[ending], "")
    assert json.loads(printed) == fx.load(tmp_path / "r.json").to_dict()
    assert fx.verify(tmp_path / "r.json")
    assert all(map(gone, workers))


@pytest.mark.parametrize("command", ["code", "sweep"])
def test_a_terminal_that_closes_costs_no_result(command, tmp_path):
    ours, theirs = pty.openpty()
    line = [*FCSPC, command, *ENDLESS[1:], "--out", tmp_path / "r.json"]
    with subprocess.Popen(line, stdout=theirs, stderr=theirs) as process:
        os.close(theirs)
        os.read(ours, 100)  # its progress
        wait_for(psutil.Process(process.pid).children)
        os.close(ours)
        process.send_signal(signal.SIGHUP)
    assert (process.returncode, fx.load(tmp_path / "r.json").status) == (129, "bounded")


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
    interval = interval_with(matrix_problem(fx.uniform(2, 2), space_named("pair")), WordList(3, (0, 7), "a test"))
    with pytest.raises(RuntimeError, match="is wrong"):
        interval.offer(WordList(2, (0, 0), "a test"))
    with pytest.raises(RuntimeError, match="does not rule out"):
        interval.offer(Plotkin(2))
    with pytest.raises(RuntimeError, match="bounds cross"):
        interval.offer(Subgraph(3, solver="a test"))
    assert (interval.lower, interval.upper) == (0, 3)


def test_a_worker_that_left_by_itself_is_replaced_with_the_same_seed(monkeypatch):
    crashes, started = [], worker_group.WorkerGroup(1, lambda worker, count: crashes.append(count), pytest.fail)
    monkeypatch.setattr(started, "_pool", mock.Mock(discard=lambda worker: 0))
    started.replace(0)
    assert crashes == [0]
