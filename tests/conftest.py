import os
import signal
from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from functools import cache
from types import SimpleNamespace

import pytest
import typer
from hypothesis import settings

from fcspc_exact._cli.main import run
from fcspc_exact._sweeps import execute
from tests.oracle import METRICS, SYMBOL_WEIGHTS

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")

# A signal that is ignored here, as in a background job or under nohup, would be ignored by the commands under test.
if signal.getsignal(signal.SIGINT) is signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)
if signal.getsignal(signal.SIGHUP) is signal.SIG_IGN:
    signal.signal(signal.SIGHUP, lambda number, frame: None)

# Each command that a test starts would spend a tenth of a second on threads for NumPy that it never uses.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# Typer builds its parser anew for each command, which takes longer than most commands do.
typer.main.get_command = cache(typer.main.get_command)


@pytest.fixture(scope="session", autouse=True)
def warm_sweeps():
    """Workers end with their thread. So sweeps of one job share a thread here, or each would start its own workers."""
    with ThreadPoolExecutor(1) as shared, pytest.MonkeyPatch.context() as patch:
        patch.setattr(
            execute, "ThreadPoolExecutor", lambda jobs: nullcontext(shared) if jobs == 1 else ThreadPoolExecutor(jobs)
        )
        yield


@pytest.fixture(params=METRICS)
def metric(request):
    return request.param


@pytest.fixture(params=[*METRICS, SYMBOL_WEIGHTS])
def family(request):
    """For a test that takes its metrics from the oracle's cases."""
    return request.param


@pytest.fixture
def fcspc(capsys, tmp_path, monkeypatch):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(line, *more):
        status = run([*line.split(), *map(str, more)])
        return SimpleNamespace(status=status, **capsys.readouterr()._asdict())

    return command
