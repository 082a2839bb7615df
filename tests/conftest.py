from types import SimpleNamespace

import pytest
from hypothesis import settings

from fcspc_exact._cli.main import run
from tests.oracle import METRICS

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(params=METRICS)
def metric(request):
    return request.param


@pytest.fixture
def fcspc(capsys, tmp_path, monkeypatch):
    """Runs the command in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)

    def command(line, *more):
        status = run([*line.split(), *map(str, more)])
        return SimpleNamespace(status=status, **capsys.readouterr()._asdict())

    return command
