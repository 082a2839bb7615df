import os
import signal
from types import SimpleNamespace

import pytest
from hypothesis import settings

from fcspc_exact._cli.main import run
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
