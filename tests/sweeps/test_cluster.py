import json
import os
import signal
import subprocess

import psutil
import pytest

import fcspc_exact as fx
from tests.helpers import FCSPC, local_cluster, wait_for

pytestmark = pytest.mark.filterwarnings("ignore")
# Each uses its whole time limit, and none helps another.
ENDLESS = ["--size", "60", "--distance", "4", "--random"]


def sweeping(cluster, out, *flags):
    command = [*FCSPC, "sweep", *ENDLESS, *flags, "--quiet", "--scheduler", cluster.scheduler_address, "--out", out]
    return subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True)


def searching(cluster):
    return sum(bool(psutil.Process(worker.pid).children()) for worker in cluster.workers.values() if worker.pid)


def test_a_sweep_survives_a_killed_worker_and_leaves_no_task_running_however_it_is_ended(tmp_path):
    out = tmp_path / "sweep.jsonl"
    with local_cluster(tmp_path) as cluster:
        with sweeping(cluster, out, "9", "--time-limit", "inf") as sweep:
            wait_for(lambda: searching(cluster) == 2)
            sweep.send_signal(signal.SIGINT)
            assert "resume" in sweep.stderr.read()
        saved = [json.loads(line) for line in out.read_text().splitlines()]
        assert (sweep.returncode, [line["run"]["time_limit"] for line in saved]) == (130, [0, 0])
        assert wait_for(lambda: not searching(cluster))

        for ending, status, lines in ((signal.SIGTERM, 143, 2), (signal.SIGKILL, -9, 0)):
            with sweeping(cluster, other := tmp_path / f"{ending}.jsonl", "9", "--time-limit", "inf") as sweep:
                wait_for(lambda: searching(cluster) == 2)
                sweep.send_signal(ending)
            assert (sweep.returncode, len(fx.load_sweep(other))) == (status, lines)
            assert wait_for(lambda: not searching(cluster))

        with sweeping(cluster, out, "8", "--time-limit", "0.5") as sweep:
            wait_for(lambda: out.read_text().count("\n") >= 4)
            os.kill(cluster.workers[0].pid, signal.SIGKILL)
            finished_before = out.read_text().count("\n")
            sweep.communicate()
    assert sweep.returncode == 0
    assert len(fx.load_sweep(out)) == 8
    assert finished_before < 10


def test_no_workers_get_a_message_and_a_dead_scheduler_one_line(tmp_path):
    with local_cluster(tmp_path, workers=0) as cluster, sweeping(cluster, tmp_path / "s.jsonl", "2") as sweep:
        assert "has no workers" in sweep.stderr.readline()
        cluster.close()
        assert sweep.stderr.read().splitlines() == [f"fcspc: lost the scheduler at {sweep.args[-3]}"]
    assert sweep.returncode == 2


def test_a_malformed_address_is_refused(tmp_path):
    with pytest.raises(fx.InputError, match="cannot reach the scheduler"):
        fx.sweep(out=tmp_path / "s.jsonl", size=2, distance=2, scheduler="nonsense://127.0.0.1:1")
