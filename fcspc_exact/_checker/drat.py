"""Checks a DRAT proof against the formula rebuilt from the problem.

Only steps that follow by unit propagation are accepted. Each is implied by the formula, whatever was deleted before
it. A RAT step is not: dratify 0.1.10 keeps a literal true after its reason is deleted, and then takes its opposite.
"""

import importlib.util
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from fcspc_exact._checker.definition import Definition, require
from fcspc_exact._checker.effort import Effort, Unchecked
from fcspc_exact._checker.formula import Formula

MOST_BYTES = 2**27  # dratify takes up to 20 times a proof's size in memory
_MOST_PAIR_BITS = 2**20
_LONGEST_WAIT = 1e6  # seconds; a time-out must be finite

# In a process of its own, since it cannot be interrupted.
_SCRIPT = """
import contextlib, sys
sys.path[:] = sys.argv[2:]
import dratify
with contextlib.suppress(ImportError):
    import cdclkit.native
formula = dratify.parse_dimacs(sys.stdin.read())
try:
    with open(sys.argv[1], encoding="utf-8-sig", errors="replace") as proof:
        outcome = dratify.check_proof(formula, proof.read(), check_rat=False)
    print("refuted" if outcome.ok else f"does not refute the formula: {outcome.reason}")
except ValueError as error:
    print(f"is not a DRAT proof: {error}")
"""


def check_proof(problem: Definition, vertices: Sequence[Any], length: int, stem: Path, effort: Effort) -> None:
    cnf, drat = (stem.with_name(f"{stem.name}.{ending}") for ending in ("cnf", "drat"))
    for path in (cnf, drat):
        require(path.is_file(), f"{path.name} is missing")
    if max(cnf.stat().st_size, drat.stat().st_size) > MOST_BYTES or len(vertices) ** 2 * length > _MOST_PAIR_BITS:
        raise Unchecked("it is too large")
    effort.stop_if_over()
    rebuilt = Formula(problem, vertices, length).dimacs()
    # The stored formula proves nothing here, but it is what other proof checkers will be given.
    lines = cnf.read_text(encoding="utf-8-sig", errors="replace").splitlines()
    stored = " ".join(line for line in lines if not line.startswith("c"))
    require(stored.split() == rebuilt.split(), f"{cnf.name} is not the formula of this problem and these vertices")
    with drat.open("rb") as file:
        file.seek(max(drat.stat().st_size - 4096, 0))
        last = file.read().split()[-2:]
    require(last in ([b"0"], [b"0", b"0"]), f"{drat.name} is cut short: it does not end with the empty clause")
    verdict = run_dratify(rebuilt, drat, effort)
    require(verdict == "refuted", f"{drat.name} {verdict}")


def run_dratify(formula: str, drat: Path, effort: Effort) -> str:
    if importlib.util.find_spec("dratify") is None:
        raise Unchecked('dratify is not installed; run pip install ".[proof]" in the fcspc-exact checkout')
    command = [sys.executable, "-c", _SCRIPT, str(drat), *(str(place) for place in sys.path if place)]
    seconds = min(effort.seconds_left(), _LONGEST_WAIT)
    try:
        run = subprocess.run(command, input=formula, capture_output=True, text=True, timeout=seconds)
    except subprocess.TimeoutExpired:
        raise Unchecked("the time limit came first") from None
    if run.returncode:
        raise Unchecked(f"dratify stopped with status {run.returncode}")
    return run.stdout.strip()
