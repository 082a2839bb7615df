"""How many results `explain` turns into a script that checks both sides, and how long those scripts take.

`python -m benchmarks.scripts` runs every group, or those that are named, and keeps the figures in scripts.json.
"""

import json
import subprocess
import sys
import time
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import fcspc_exact as fx
from benchmarks.cases import FOLDER, known
from benchmarks.check import RESULTS
from benchmarks.pages import grid
from fcspc_exact._options import Options, cores
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._solving.solve import solve

FIGURES = FOLDER / "scripts.json"
CASES = ("core", "hard")
EVERY_K = "pair weight for every k"


def results_of(group):
    if group in CASES:
        return [solve(problem_from_record(case), Options()) for case in known(group)]
    if group == EVERY_K:
        return [result for result in fx.load_sweep(RESULTS / "pair-weight.jsonl") if isinstance(result, fx.AllKResult)]
    return fx.load_sweep(RESULTS / f"{group}.jsonl")


def outcome(result):
    """Of its script, in a Python that has only the standard library."""
    script = fx.explain(result, "python")
    started = time.perf_counter()
    run = subprocess.run([sys.executable, "-I", "-S", "-"], input=script, capture_output=True, text=True)
    seconds, problem = time.perf_counter() - started, result._record.problem
    name = f"{problem.symbol} ({problem.subject})"
    if "FAILED" in run.stdout or "Traceback" in run.stderr:
        raise RuntimeError(f"{name}: {run.stdout}{run.stderr}")
    reasons = {line.partition("not checked, as ")[2] for line in run.stdout.splitlines()} - {""}
    lines = [line for line in script.partition("# The data.")[0].splitlines() if line]
    print(name, f"{seconds:.1f} s", *reasons, sep="; ", file=sys.stderr, flush=True)
    return {"passed": run.returncode == 0, "seconds": seconds, "lines": len(lines), "timed out": "time" in str(reasons)}


def summary(outcomes):
    passed = [one for one in outcomes if one["passed"]]
    return {
        "results": len(outcomes),
        "both sides checked": len(passed),
        "out of time": sum(one["timed out"] for one in outcomes),
        "most seconds": round(max((one["seconds"] for one in passed), default=0), 1),
        "most lines": max(one["lines"] for one in outcomes),
    }


def table():
    figures = json.loads(FIGURES.read_text())
    sweeps = [figures.pop(group) for group in list(figures) if group not in (EVERY_K, *CASES)]
    figures["all stored sweeps"] = {
        name: (max if name.startswith("most") else sum)(row[name] for row in sweeps) for name in figures[EVERY_K]
    }
    return grid(["group", *figures[EVERY_K]], [[group, *row.values()] for group, row in figures.items()])


def main():
    figures = json.loads(FIGURES.read_text()) if sys.argv[1:] and FIGURES.exists() else {}
    groups = sys.argv[1:] or [EVERY_K, *CASES, *sorted(path.stem for path in RESULTS.glob("*.jsonl"))]
    with ProcessPoolExecutor(cores(), get_context("spawn")) as pool:
        for group in groups:
            figures[group] = summary(list(pool.map(outcome, results_of(group))))
            FIGURES.write_text(json.dumps(figures, indent=1) + "\n")


if __name__ == "__main__":
    main()
