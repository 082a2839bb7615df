import os
import signal
import subprocess

import pytest
from distributed import LocalCluster

import fcspc_exact as fx
from tests.helpers import FCSPC, wait_for


@pytest.mark.filterwarnings("ignore")
def test_a_sweep_survives_a_killed_dask_worker(tmp_path):
    out = tmp_path / "sweep.jsonl"
    # The larger sizes use their whole time limit, so both workers are busy when one is killed.
    flags = ["--size", "69..80", "--distance", "3", "--metric", "hamming", "--time-limit", "0.7", "--quiet"]
    options = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, local_directory=tmp_path, **options) as cluster:
        command = [*FCSPC, "sweep", *flags, "--scheduler", cluster.scheduler_address, "--out", out]
        with subprocess.Popen(command, stdout=subprocess.DEVNULL) as sweep:
            wait_for(lambda: out.exists() and out.read_text().count("\n") >= 2)
            os.kill(cluster.workers[0].pid, signal.SIGKILL)
            finished_before = out.read_text().count("\n")
    assert (sweep.returncode, len(fx.load_sweep(out))) == (0, 12)
    assert finished_before < 12
    assert fx.verify(out)


def test_a_malformed_address_is_refused(tmp_path):
    with pytest.raises(fx.InputError, match="cannot reach the scheduler"):
        fx.sweep(out=tmp_path / "s.jsonl", size=2, distance=2, scheduler="nonsense://127.0.0.1:1")
