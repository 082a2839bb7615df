"""Stronger peers. Each is told the value, and timed only on the two questions that prove it."""

import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from fcspc_exact._encodings.export import model_text
from fcspc_exact._errors import InputError
from fcspc_exact._problems.parsing import problem_from_record

_KISSAT = """
import sys, time
from pysat.formula import CNF
from pysat.solvers import Kissat404
solver = Kissat404(bootstrap_with=CNF(from_file=sys.argv[1]).clauses)
print(flush=True)
started = time.perf_counter()
print(solver.solve(), time.perf_counter() - started)
"""


def _both_lengths(ask, case, value, limit):
    """`ask` gives whether there is a code and the seconds taken. A time-out counts as `limit`."""
    problem, spent = problem_from_record(case), 0
    with tempfile.TemporaryDirectory() as folder:
        for length in (value - 1, value):
            try:
                found, seconds = ask(problem, length, Path(folder, "input"), limit - spent)
            except subprocess.TimeoutExpired:
                return {"seconds": limit, "finished": False}
            except InputError:  # the model is too large to export
                return None
            if found != (length == value):
                raise SystemExit(f"{case['id']}: a peer disagrees at length {length}")
            spent += seconds
    return {"seconds": spent, "finished": True}


def _ask_kissat(problem, length, path, limit):
    path.write_text(model_text(problem, length, "dimacs"))
    with subprocess.Popen([sys.executable, "-c", _KISSAT, path], stdout=subprocess.PIPE, text=True) as process:
        try:
            process.stdout.readline()
            process.wait(limit)
            answer, seconds = process.stdout.read().split()
        finally:
            process.kill()
    return answer == "True", float(seconds)


def _ask_cliquer(problem, length, path, limit):
    """The first word is zero, and the others are a clique among the words that are far from it."""
    (_, size, distance), space = problem.goal(length), problem.space
    far = space.weights(length) >= distance
    words = np.flatnonzero(far)
    edges = np.argwhere(np.triu(far[words[:, None] ^ words])) + 1
    path.write_text(f"p edge {len(words)} {len(edges)}\n" + "".join(f"e {i} {j}\n" for i, j in edges.tolist()))
    started = time.perf_counter()
    run = subprocess.run(["cliquer", "-uqq", "--min", str(size - 1), path], capture_output=True, timeout=limit)
    return b"size=" in run.stdout, time.perf_counter() - started


def kissat(case, value, limit):
    return _both_lengths(_ask_kissat, case, value, limit)


def cliquer(case, value, limit):
    return _both_lengths(_ask_cliquer, case, value, limit) if shutil.which("cliquer") else None
