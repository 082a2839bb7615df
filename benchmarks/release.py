"""An earlier commit and this checkout, each warm in its own process, taking turns on the same cases."""

import io
import json
import statistics
import subprocess
import sys
import tarfile
import tempfile
from contextlib import ExitStack

from benchmarks.pages import ROOT

COMMIT = "3d1f164"
_SERVER = """
import json, sys, time, fcspc_exact as fx
for case, seed in map(json.loads, sys.stdin):
    options, started = {"metric": case["metric"], "seed": seed}, time.perf_counter()
    if "k" in case:
        result = fx.optimal_redundancy(case.get("table") or case["function"], case["k"], case["t"], **options)
    else:
        result = fx.shortest_code(case["matrix"], **options)
    assert result.value == case["lower"]
    print(time.perf_counter() - started, flush=True)
"""


def side_by_side(cases, seeds):
    """For each case, the geometric mean of its times then and now."""
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        archive = subprocess.run(["git", "archive", COMMIT, "fcspc_exact"], cwd=ROOT, capture_output=True, check=True)
        with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
            files.extractall(folder, filter="data")
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
        servers = {
            name: stack.enter_context(subprocess.Popen([sys.executable, "-c", _SERVER], cwd=where, **pipes))
            for name, where in (("then", folder), ("now", ROOT))
        }

        def seconds(name, case, seed):
            print(json.dumps([case, seed]), file=servers[name].stdin, flush=True)
            return float(servers[name].stdout.readline())

        for case in cases * 2:  # so that every kernel is loaded
            for name in servers:
                seconds(name, case, seeds)
        runs = {
            case["id"]: [{name: seconds(name, case, seed) for name in servers} for seed in range(seeds)]
            for case in cases
        }
    return {
        case: {name: statistics.geometric_mean(run[name] for run in own) for name in servers}
        for case, own in runs.items()
    }
