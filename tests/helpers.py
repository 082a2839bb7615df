"""What tests in several folders share."""

import subprocess
import sys
import time
from pathlib import Path

import fcspc_exact as fx
from fcspc_exact._problems.words import to_text

ROOT = Path(__file__).parents[1]
DATA = ROOT / "tests" / "data"
FCSPC = [sys.executable, "-m", "fcspc_exact"]
# Far from closing in any test's time, and busy on both sides.
ENDLESS = ["code", "--size", "73", "--distance", "3", "--metric", "hamming"]


def solve(case, **options):
    if case.matrix is not None:
        return fx.shortest_code(case.matrix, metric=case.metric, **options)
    return fx.optimal_redundancy(case.values, case.k, case.t, metric=case.metric, **options)


def texts(words, length):
    return [to_text(word, length) for word in words]


def python(source, *arguments, **options):
    return subprocess.run(
        [sys.executable, "-c", source, *map(str, arguments)], capture_output=True, text=True, **options
    )


def wait_for(condition):
    """The time allowed only keeps a broken test from hanging."""
    deadline = time.monotonic() + 90
    while not (outcome := condition()):
        assert time.monotonic() < deadline, "the awaited condition never came"
        time.sleep(0.02)
    return outcome
