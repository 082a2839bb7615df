"""A long refutation outlives a kill of the run, or of a cluster's worker."""

import json
import os
import signal
import subprocess
from fractions import Fraction
from random import Random

import pytest

import fcspc_exact as fx
from fcspc_exact._claims import progress
from fcspc_exact._options import Options
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._running import dispatch
from fcspc_exact._running.cluster import Cluster
from fcspc_exact._running.ledger import Ledger
from fcspc_exact._running.worker_group import WorkerGroup
from fcspc_exact._solving.solve import Search
from tests.helpers import FCSPC, local_cluster, wait_for

LONG = fx.uniform(17, 8)  # 12; refuting 11 takes a few seconds


def done(path):
    lines = path.read_text().split("\n")[1:-1] if path.exists() else []
    entries = [entry["progress"]["done"] for entry in map(json.loads, lines) if entry["kind"] == "progress"]
    return Fraction(entries[-1] if entries else 0)


@pytest.fixture
def finished(monkeypatch):
    """The share of the tree that each report says it did."""
    shares, settle = [], Ledger.settle
    monkeypatch.setattr(Ledger, "settle", lambda *given: (shares.append(given[2].done), settle(*given)))
    return shares


def begun(path, problem=LONG):
    def stop(lower, upper):
        if done(path):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        fx.shortest_code(problem, checkpoint=path, progress=stop)
    return caught.value.result


def saved(path):
    return fx.shortest_code(LONG, checkpoint=path, time_limit=0).to_dict()


@pytest.mark.filterwarnings("ignore")
def test_kills_of_the_run_and_of_a_clusters_worker_cost_no_finished_case(tmp_path, finished, monkeypatch):
    path, random, remote = tmp_path / "run", Random(0), []
    for workers in (1, 3):
        command = [*FCSPC, "code", "--size", "17", "--distance", "8", "--workers", str(workers), "--checkpoint", path]
        moment = done(path) + random.uniform(0.02, 0.15)
        with subprocess.Popen(command) as run:
            wait_for(lambda: done(path) > moment)  # noqa: B023
            run.kill()
    before = done(path)
    moments = [(1 - before) * random.uniform(0.1, 0.4)]

    def kill(lower, upper):
        if moments and sum(finished) > moments[0] and moments.pop():
            os.kill(cluster.workers[0].pid, signal.SIGKILL)

    monkeypatch.setattr(dispatch, "_REMOTE_SECONDS", 0.2)
    monkeypatch.setattr(Cluster, "submit", spy(Cluster.submit, remote))
    monkeypatch.setattr(
        WorkerGroup, "start", lambda workers: None
    )  # a search for codes here would take a core from the cluster
    with local_cluster(tmp_path) as cluster:
        options = {"scheduler": cluster.scheduler_address, "workers": 1, "time_limit": 600}
        assert fx.shortest_code(LONG, checkpoint=path, progress=kill, **options).value == 12
    assert (moments, len(remote)) == ([], len(finished))
    assert 0 < sum(finished) == 1 - before < 1
    assert saved(path)["status"] == "optimal"


def spy(function, calls):
    return lambda *given: (calls.append(given), function(*given))[1]


def test_a_torn_checkpoint_loses_only_its_last_entry(tmp_path):
    path = tmp_path / "run"
    assert "to narrow it: deciding length 11" in repr(begun(path))
    whole = path.read_bytes()
    for end in [0, 9, *Random(0).sample(range(len(whole)), 12), len(whole) - 5]:
        path.write_bytes(whole[: whole.rfind(b"\n", 0, end + 1) + 1])
        expected = saved(path)
        path.write_bytes(whole[:end])
        assert saved(path) | {"run": 0} == expected | {"run": 0}


def test_a_checkpoint_is_never_misused(tmp_path, monkeypatch):
    path = tmp_path / "run"
    begun(path)
    assert Fraction(saved(path)["progress"]["done"]) == done(path) > 0
    whole = path.read_text()
    with pytest.raises(fx.InputError, match=r"another problem, N_p\(17, 8\)"):
        fx.shortest_code(fx.uniform(18, 8), checkpoint=path)
    assert path.read_text() == whole

    path.write_text(whole.replace(f'"done":"{done(path)}"', '"done":"1"') + whole.splitlines(True)[1])
    with pytest.warns(UserWarning, match="damaged"):
        assert "progress" not in saved(path)

    path.write_text(whole)
    monkeypatch.setattr(progress, "SPLITTING", 99)
    with pytest.warns(UserWarning, match="another version"):
        assert "progress" not in saved(path)

    path.write_text("my notes\n")
    with pytest.raises(fx.InputError, match="not a checkpoint"):
        saved(path)
    assert path.read_text() == "my notes\n"


def test_two_runs_cannot_share_a_checkpoint(tmp_path):
    with pytest.raises(fx.InputError, match="another run is using"):
        fx.shortest_code(LONG, checkpoint=tmp_path / "run", progress=lambda *_: saved(tmp_path / "run"))


@pytest.mark.parametrize("sizes", ["18", "17..18"])
def test_a_sweep_carries_on_from_the_cases_in_its_line(sizes, tmp_path):
    record = begun(tmp_path / "run", fx.uniform(18, 8)).to_dict()
    record["run"]["time_limit"] = 0
    (out := tmp_path / "s.jsonl").write_text(json.dumps(record) + "\n")
    fx.sweep(out=out, size=sizes, distance=8, time_limit=1e-6, checkpoint=tmp_path / "c")
    again = [line for line in map(json.loads, out.read_text().splitlines()) if line["problem"]["size"] == 18]
    assert [line["progress"] for line in again] == [record["progress"]] * 2
    assert list((tmp_path / "c").iterdir()) == []


def test_the_cases_of_an_unknown_tree_are_dropped():
    problem = problem_from_record({"metric": "pair", "size": 17, "distance": 8})
    interval = Search(problem, Options()).interval
    interval.set_progress(progress.Progress("a later tree", interval.lower))
    assert not dispatch.Dispatcher(interval, 2, None, lambda: 60).has_cases
    assert interval.known.progress is None
