"""The first release and this checkout, each in its own process, taking turns on the same cases."""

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

from benchmarks.pages import ROOT

COMMIT = "3d1f164"
_SERVER = """
import json, sys, time, fcspc_exact as fx
for case, options in map(json.loads, sys.stdin):
    options["metric"], started = case["metric"], time.perf_counter()
    if "k" in case:
        result = fx.optimal_redundancy(case.get("table") or case["function"], case["k"], case["t"], **options)
    else:
        result = fx.shortest_code(case["matrix"], **options)
    assert result.value == case.get("lower", result.value)
    print(json.dumps({"lower": result.lower, "upper": result.upper, "seconds": time.perf_counter() - started}))
"""
_COMMANDS = ("redundancy pair-weight -k 10 -t 3", "redundancy hamming-weight -k 9 -t 4", "code --size 21 --distance 5")


@contextmanager
def _checkouts():
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.run(["git", "archive", COMMIT, "fcspc_exact"], cwd=ROOT, capture_output=True, check=True)
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        for place in (folder, ROOT):
            compileall.compile_dir(f"{place}/fcspc_exact", quiet=1)
        yield {"then": folder, "now": ROOT}


def _command(line, folder):
    started = time.perf_counter()
    subprocess.run([sys.executable, "-m", "fcspc_exact", *line.split()], cwd=folder, capture_output=True, check=True)
    return time.perf_counter() - started


def _in_turns(names, times, seconds):
    runs = [{name: seconds(name, turn) for name in names} for turn in range(times)]
    return {name: statistics.geometric_mean(run[name] for run in runs) for name in names}


def side_by_side(hard, large, seeds):
    """Warm times of the hard cases, the intervals of the large ones after 5 s, and the times of whole commands."""
    with ExitStack() as stack:
        folders = stack.enter_context(_checkouts())
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        servers = {
            name: stack.enter_context(subprocess.Popen([sys.executable, "-uc", _SERVER], cwd=folder, **pipes))
            for name, folder in folders.items()
        }

        def solved(name, case, **options):
            print(json.dumps([case, options]), file=servers[name].stdin, flush=True)
            return json.loads(servers[name].stdout.readline())

        def warm(case, times):
            return _in_turns(servers, times, lambda name, seed: solved(name, case, seed=seed)["seconds"])

        def cold(line, times):
            return _in_turns(folders, times, lambda name, _: _command(line, folders[name]))

        def rough(case):
            return {name: solved(name, case, time_limit=5) for name in servers}

        # Each is first run unmeasured, so that every kernel is compiled.
        for case in hard:
            warm(case, 2)
        rough(large[-1])
        for line in _COMMANDS:
            cold(line, 2)
        return {
            "hard": {case["id"]: warm(case, seeds) for case in hard},
            "large": {case["id"]: rough(case) for case in large},
            "commands": {line: cold(line, 9) for line in _COMMANDS},
        }
