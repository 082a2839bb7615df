"""Shows whether this checkout is slower than an earlier commit. The two take turns on the same cases."""

import argparse
import compileall
import io
import json
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from contextlib import ExitStack, contextmanager

from benchmarks import cases, measure
from benchmarks.pages import ROOT, grid

# Through the public calls alone, which both have.
_SERVER = """
import json, sys, time, fcspc_exact as fx
for case, options in map(json.loads, sys.stdin):
    options |= {name: case[name] for name in ("metric", "alphabet", "linear", "method") if name in case}
    started = time.perf_counter()
    if case.get("k") == "all":
        result = fx.redundancy_for_all_k(case["function"], case["t"], **options)
    elif "k" in case:
        options |= {name: case[name] for name in ("t", "distance", "data_distance") if name in case}
        table = [fx.DONT_CARE if isinstance(value, dict) else value for value in case.get("table", [])]
        result = fx.optimal_redundancy(table or case["function"], case["k"], **options)
    elif "length" in case and "size" in case:
        result = fx.best_distance(case["length"], case["size"], **options)
    elif "length" in case:
        result = fx.largest_code(case["length"], case["distance"], **options)
    else:
        result = fx.shortest_code(case.get("matrix") or fx.uniform(case["size"], case["distance"]), **options)
    found = result.ranges[-1] if case.get("k") == "all" else result
    assert found.lower <= case["upper"] and case["lower"] <= found.upper, case["id"]
    print(json.dumps({"status": result.status, "seconds": time.perf_counter() - started}))
"""
_SECONDS_TO_QUALIFY = 5


def _by_one_solver(method):
    return [case | {"method": method} for case in cases.known("core", "alphabet", "lee", "linear")[::3]]


GROUPS = {name: cases.known(name) for name in ("hard", "alphabet", "data", "linear", "linear-codes", "lee", "reach")}
GROUPS |= {"every-k": cases.binary_for_every_k()}
GROUPS |= {method: _by_one_solver(method) for method in ("sat", "cpsat")}


@contextmanager
def _checkouts(commit):
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", commit, "fcspc_exact"], cwd=ROOT, capture_output=True, check=True)
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        for place in (folder, ROOT):
            compileall.compile_dir(f"{place}/fcspc_exact", quiet=1)
        yield {"then": folder, "now": ROOT}


def _cold(case, seed, folder):
    """From the start of a new process to its end."""
    started, line = time.perf_counter(), json.dumps([case, {"seed": seed}])
    printed = subprocess.check_output([sys.executable, "-c", _SERVER], input=line, cwd=folder, text=True)
    _require_proved(case, json.loads(printed))
    return time.perf_counter() - started


def _require_proved(case, run):
    if run["status"] != "optimal":
        raise SystemExit(f"{case['id']} ran out of time, so it has no time to compare")


def _in_turns(names, seeds, seconds):
    runs = [{name: seconds(name, seed) for name in names} for seed in range(seeds)]
    return {name: statistics.geometric_mean(run[name] for run in runs) for name in names}


def side_by_side(commit, groups, warm_seeds, cold_seeds):
    """For each group, the mean times of both, warm and cold, on each case that the commit proves quickly."""
    with ExitStack() as stack:
        folders = stack.enter_context(_checkouts(commit))
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        servers = {
            name: stack.enter_context(subprocess.Popen([sys.executable, "-uc", _SERVER], cwd=folder, **pipes))
            for name, folder in folders.items()
        }

        def solved(name, case, **options):
            print(json.dumps([case, options]), file=servers[name].stdin, flush=True)
            return json.loads(servers[name].stdout.readline())

        def warm(name, case, seed):
            _require_proved(case, run := solved(name, case, seed=seed))
            return run["seconds"]

        def qualifies(case):
            for name in servers:  # so that its kernels are compiled
                solved(name, case, time_limit=_SECONDS_TO_QUALIFY)
            return solved("then", case, time_limit=_SECONDS_TO_QUALIFY)["status"] == "optimal"

        def both_ways(case):
            return {
                "warm": _in_turns(servers, warm_seeds, lambda name, seed: warm(name, case, seed)),
                "cold": _in_turns(folders, cold_seeds, lambda name, seed: _cold(case, seed, folders[name])),
            }

        chosen = {group: list(filter(qualifies, groups[group])) for group in groups}
        return {group: {case["id"]: measure.shown(case, both_ways(case)) for case in chosen[group]} for group in groups}


def _now_over_then(runs, way):
    return f"{statistics.geometric_mean(run[way]['now'] / run[way]['then'] for run in runs.values()):.2f}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"any of {', '.join(GROUPS)}; all by default")
    given = parser.parse_args()
    if unknown := set(given.groups) - set(GROUPS):
        parser.error(f"unknown group {min(unknown)!r}")
    groups = {name: GROUPS[name] for name in given.groups or GROUPS}
    rows = [
        [group, f"{len(runs)} of {len(groups[group])}", _now_over_then(runs, "warm"), _now_over_then(runs, "cold")]
        for group, runs in side_by_side(given.commit, groups, warm_seeds=6, cold_seeds=2).items()
    ]
    print(grid(["group", "cases", "now over then, warm", "now over then, cold"], rows))


if __name__ == "__main__":
    main()
