"""What tests in several folders share."""

import shutil
import subprocess
import sys
import time
from dataclasses import replace
from itertools import islice
from pathlib import Path

import fcspc_exact as fx
from fcspc_exact._claims.evidence import NOTHING_REFUTED, Edge
from fcspc_exact._claims.interval import Interval
from fcspc_exact._claims.known import Known
from fcspc_exact._constructions.start import starting_code
from fcspc_exact._problems.question import Span
from fcspc_exact._search.board import Board
from fcspc_exact._search.messages import Job
from fcspc_exact._spaces.words import to_text
from tests import oracle

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
FCSPC = [sys.executable, "-m", "fcspc_exact"]
# Far from closing in any test's time, and busy on both sides.
ENDLESS = ["code", "--size", "145", "--distance", "3", "--metric", "hamming"]


def posed(case):
    """The case as the arguments and keywords of a public call."""
    options = {"metric": case.metric, "alphabet": case.q}
    if case.matrix is not None:
        return [case.matrix], options
    values = [fx.DONT_CARE if value == oracle.DONT_CARE else value for value in case.values]
    return [values, case.k], options | {"distance": case.distance, "data_distance": case.data}


def solve(case, **options):
    arguments, keywords = posed(case)
    return (fx.optimal_redundancy if case.matrix is None else fx.shortest_code)(*arguments, **keywords, **options)


def texts(words, length, q=2):
    return [to_text(word, length, q) for word in words]


def rewrite(path, text):
    """For a file that is written many times. Some file systems wait for the disk when one is overwritten in place."""
    path.unlink(missing_ok=True)
    path.write_text(text, encoding="utf-8")
    return path


def python(source, *arguments, **options):
    return subprocess.run(
        [sys.executable, "-c", source, *map(str, arguments)], capture_output=True, text=True, **options
    )


def wait_for(condition):
    """The time allowed only keeps a broken test from hanging."""
    deadline = time.monotonic() + 90
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "the awaited condition never came"
        time.sleep(0.05)
    return outcome


def another_build(folder, file, old, new):
    """A copy of the package with one change. A Python that starts in `folder` loads it."""
    shutil.copytree(ROOT / "fcspc_exact", folder / "fcspc_exact", ignore=shutil.ignore_patterns("*.nb?"))
    path = folder / "fcspc_exact" / file
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))
    return folder


def local_cluster(folder, workers=2):
    from distributed import LocalCluster

    loopback = {"host": "127.0.0.1", "dashboard_address": None, "worker_dashboard_address": "127.0.0.1:0"}
    return LocalCluster(n_workers=workers, threads_per_worker=1, local_directory=folder, **loopback)


def interval_with(problem, code, evidence=NOTHING_REFUTED):
    return Interval(Known(problem, code, evidence))


def board_with(problem, code, too_good, send):
    """It is told that this value, and so each better one, is not wanted."""
    wanted = Span(*[problem.question.worse(too_good)] * 2)
    refuted = Edge(problem.question.better(too_good)) if problem.question.more_is_better else NOTHING_REFUTED
    return Board(Job(Known(problem, code, refuted), wanted), send)


def padded(code):
    return replace(code, length=code.length + 2, origin="padding")


def alone(technique, problem, lower=0, steps=60, code=None):
    """The interval that it reaches. The checker sees each code and each counting bound."""
    interval = interval_with(problem, padded(code or starting_code(problem, 0)))
    board = board_with(problem, interval.known.code, lower - 1, lambda reply: interval.offer(*reply))
    for idle in islice(technique.steps(board), steps):
        if idle or board.is_over:
            break
    return interval
