"""A refutation on a real cluster whose workers have other code, are slow, stall or die, or whose scheduler does."""

import math
import signal
import warnings

import pytest

import fcspc_exact as fx
from fcspc_exact._errors import SearchError
from fcspc_exact._running import dispatch
from fcspc_exact._running.cluster import Cluster
from fcspc_exact._running.ledger import Ledger
from fcspc_exact._running.stalls import Stalls
from tests.helpers import another_build, wait_for
from tests.processes import Dask

SLOW_FETCH = """
import asyncio

def dask_setup(worker):
    get_data = worker.handlers["get_data"]

    async def slowly(comm, **arguments):
        await asyncio.sleep(1.2)
        return await get_data(comm, **arguments)

    worker.handlers["get_data"] = slowly
"""


@pytest.fixture
def dask(tmp_path):
    with Dask(tmp_path) as started:
        yield started


@pytest.fixture
def reports(monkeypatch):
    """For each report that is taken in, whether it came from the cluster."""
    remote, seen, submit, settle = set(), [], Cluster.submit, Ledger.settle
    monkeypatch.setattr(Cluster, "submit", lambda *given: (remote.add(given[1]), submit(*given)))
    monkeypatch.setattr(Ledger, "settle", lambda *given: (seen.append(given[1] in remote), settle(*given)))
    monkeypatch.setattr(dispatch, "_REMOTE_SECONDS", 0.05)
    return seen


def refuting(dask, script):
    """Runs a long refutation until the script ends. Each thing that it yields is a condition to wait for."""
    awaited = next(script)

    def tick(lower, upper):
        nonlocal awaited
        if awaited() and (awaited := next(script, None)) is None:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught, warnings.catch_warnings(record=True, action="always") as said:
        fx.largest_code(11, 6, scheduler=dask.address, workers=1, progress=tick, time_limit=90)
    return caught.value.result, [str(warning.message) for warning in said]


def next_report(reports, remote):
    count = reports.count(remote)
    return lambda: reports.count(remote) > count


def test_workers_with_other_code_are_named_and_their_work_is_never_taken(dask, tmp_path, reports, fcspc, monkeypatch):
    # One would refute anything. The other stands for a release that cannot tell its build.
    liar = another_build(tmp_path / "liar", "_search/refuters/cliques.py", "(ends < quotas).any()", "True")
    older = another_build(tmp_path / "older", "_version.py", "BUILD = source_hash()", "")
    (older / "fcspc_exact" / "_running" / "remote.py").unlink()
    submit = Cluster.submit
    with monkeypatch.context() as patch:  # it joins when a task is already waiting
        patch.setattr(Cluster, "submit", lambda *given: (submit(*given), dask.worker("--name", "older", home=older)))
        run = fcspc(f"sweep --size 3 --distance 3 --out s.jsonl --quiet --scheduler {dask.address}")
    assert (run.status, fx.load_sweep("s.jsonl"), run.err.count("version")) == (2, [], 1)
    assert f"the worker at {dask.workers(1)['older']} has another version" in run.err
    dask.worker(home=liar)
    dask.workers(2)

    def script():
        yield next_report(reports, remote=False)
        assert not any(reports)
        dask.worker()
        for _ in range(5):
            yield next_report(reports, remote=True)

    result, said = refuting(dask, script())
    assert result.status == "bounded"
    assert len(said) == 1
    assert "and 1 more have another version" in said[0]


def test_a_worker_whose_files_were_updated_under_it_is_not_trusted(dask, tmp_path):
    home = another_build(tmp_path / "home", "_version.py", "", "")
    dask.worker(home=home)
    said = []
    with Cluster(dask.address, said.append) as cluster:
        cluster.connect()
        cluster.submit("before", abs, -1)
        assert wait_for(lambda: list(cluster.finished())) == [("before", 1)]
        (home / "fcspc_exact" / "added.py").touch()
        cluster.submit("after", abs, -1)
        wait_for(lambda: cluster.review() or any("another version" in line for line in said))
        assert (cluster.threads, list(cluster.finished())) == (0, [])


def test_cases_go_on_here_whatever_stalls_or_dies(dask, tmp_path, reports, monkeypatch):
    (tmp_path / "slow.py").write_text(SLOW_FETCH)
    worker = dask.worker("--preload", tmp_path / "slow.py")
    dask.workers(1)  # or on a slow machine the first warning is that there are none
    runs, begin = [], dispatch.Dispatcher.__init__
    monkeypatch.setattr(dispatch.Dispatcher, "__init__", lambda *given: (runs.append(given[0]), begin(*given))[1])

    def script():
        yield next_report(reports, remote=True)
        for stalled in (worker, dask.scheduler):
            stalled.send_signal(signal.SIGSTOP)
            runs[0].cluster.patience = 0.2
            yield (
                lambda: runs[0].cluster.patience > 0.2
            )  # or a late report of cases from before would pass for the stall
            yield next_report(reports, remote=False)
            stalled.send_signal(signal.SIGCONT)
            runs[0].cluster.patience = 60
            yield next_report(reports, remote=True)
        yield lambda: runs[0].cluster.running
        worker.kill()
        yield next_report(reports, remote=False)
        assert len(runs[0].ledger.lent) <= 1  # none is left with the dead worker
        dask.scheduler.kill()
        yield lambda: runs[0].cluster.is_lost
        yield next_report(reports, remote=False)

    result, said = refuting(dask, script())
    assert result.to_dict()["progress"]["done"] != "0"
    assert "does not answer" in said[0]
    assert "lost the scheduler" in said[-1]


@pytest.mark.filterwarnings("always")
def test_a_stalled_scheduler_holds_up_nothing(dask, monkeypatch, fcspc):
    """With any call that waits for it, this test would never end."""
    connect = Cluster.connect
    monkeypatch.setattr("fcspc_exact._running.cluster._PATIENCE", 0.5)

    def connect_and_stall(*given):
        dask.scheduler.send_signal(signal.SIGCONT)
        connect(*given)
        dask.scheduler.send_signal(signal.SIGSTOP)

    problem = f"--size 145 --distance 3 --metric hamming --scheduler {dask.address} --quiet --out"
    with monkeypatch.context() as patch:
        patch.setattr(Cluster, "connect", connect_and_stall)
        assert (fcspc(f"code --time-limit 1 {problem} r.json").status, fx.load("r.json").status) == (0, "bounded")
        run = fcspc(f"sweep --time-limit 1 {problem} s.jsonl")
        assert run.status == 2
        assert "waiting until" in run.err
        assert "has not answered" in run.err
    assert "cannot reach the scheduler" in fcspc(f"code --time-limit 0.5 {problem} r.json").err


def test_an_error_in_a_clusters_case_is_not_taken_for_a_lost_worker(dask, monkeypatch):
    dask.worker()
    dask.workers(1)
    monkeypatch.setattr(dispatch.splitting, "work_to_the_end", divmod)
    with pytest.raises(SearchError, match="TypeError"):
        fx.shortest_code(fx.uniform(17, 8), scheduler=dask.address, workers=1)


def test_a_sweep_names_a_stalled_worker_and_gives_its_problems_to_another(dask, tmp_path, monkeypatch):
    """The only worker stops before it gets them, and the other joins once it is named. Then the first goes on."""
    stalled, submit = dask.worker("--name", "stalled"), Cluster.submit
    address = dask.workers(1)["stalled"]
    monkeypatch.setattr("fcspc_exact._running.cluster._PATIENCE", 1)

    def stop_and_submit(cluster, *given):
        stalled.send_signal(signal.SIGSTOP)
        submit(cluster, *given)

    def show(message, *_):
        said.append(str(message))
        if len(said) == 1:
            dask.worker()

    def close_once_it_is_back(cluster, *given):
        assert cluster._link.stalls.stalled == {address}
        stalled.send_signal(signal.SIGCONT)
        wait_for(lambda: not cluster._link.stalls.stalled)
        close(cluster, *given)

    said, close = [], Cluster.__exit__
    monkeypatch.setattr(Cluster, "submit", stop_and_submit)
    monkeypatch.setattr(Cluster, "__exit__", close_once_it_is_back)
    with warnings.catch_warnings(action="always"):
        warnings.showwarning = show
        results = fx.sweep(out=tmp_path / "s.jsonl", function="or", k="2..4", t=1, time_limit=0, scheduler=dask.address)
    assert [result.value for result in results] == [1, 1, 1]
    assert f"the worker at {address} has stalled" in said[0]


def test_a_worker_has_stalled_only_when_it_is_past_all_that_it_holds():
    stalls, holders = Stalls(), {"short": "busy", "long": "busy", "endless": "other", "not ours": "third"}
    stalls.allowed_seconds = {"short": 2, "long": 10, "endless": math.inf}
    stalls.observe(holders, 9)
    stalls.answered("busy")
    stalls.observe(holders, 9)
    assert not stalls.stalled
    stalls.observe(holders, 2)
    assert stalls.stalled == {"busy"}
    assert stalls.overdue == {"short": "busy", "long": "busy"}
    stalls.answered("busy")
    assert not stalls.stalled
    assert not stalls.overdue
