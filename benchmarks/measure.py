"""The ways in which one case is timed. Run as a module, this solves the case on standard input, from a cold start."""

import json
import os
import statistics
import subprocess
import sys
import time
from contextlib import contextmanager, suppress

import fcspc_exact as fx
from fcspc_exact._options import Options
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._problems.question import Span
from fcspc_exact._solving.solve import solve


def shown(case, figures):
    print(case["id"], figures, file=sys.stderr, flush=True)
    return figures


def each(group, figures):
    rows = {}
    for case in group:
        known = {"known": [case["lower"], case["upper"]]} if "lower" in case else {}
        rows[case["id"]] = shown(case, figures(case) | known)
    return rows


def once(case, seconds, wanted=None, **options):
    started = time.perf_counter()
    result = solve(problem_from_record(case), Options(time_limit=seconds, **options), wanted=wanted)
    if result.lower > case.get("upper", result.lower) or result.upper < case.get("lower", 0):
        raise SystemExit(f"{case['id']}: {result.lower}..{result.upper} misses the known value")
    return {"lower": result.lower, "upper": result.upper, "seconds": time.perf_counter() - started}


def checked(case, seconds):
    """A search, and then `verify --strict` on its result."""
    started = time.perf_counter()
    result = solve(problem_from_record(case), Options(time_limit=seconds))
    middle = time.perf_counter()
    report = fx.verify(result, strict=True)
    if report.faults:
        raise SystemExit(f"{case['id']}: {report.faults[0]}")
    return {"search": middle - started, "check": time.perf_counter() - middle, "verified": report.ok}


def warm(case, seconds, seeds=3, **options):
    """The run with the median time, and the slowest time, over some seeds."""
    runs = [once(case, seconds, seed=seed, **options) for seed in range(seeds)]
    times = [run["seconds"] for run in runs]
    return runs[times.index(statistics.median_high(times))] | {"slowest": max(times)}


def until_reached(case):
    """Warm. The search stops once it has the case's code."""
    return warm(case, 10, wanted=Span(case["code"], case["code"])) | {"code": case["code"]}


def cold(case, seconds, cache=None, module="benchmarks.measure"):
    """A new process, with its start-up and the peak memory of it and its workers. `cache` replaces Numba's."""
    import psutil

    started, peak = time.perf_counter(), 0
    environment = os.environ | ({"NUMBA_CACHE_DIR": cache} if cache else {})
    command = [sys.executable, "-m", module, str(seconds)]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
    ) as process:
        with process.stdin:
            json.dump(case, process.stdin)
        parent = psutil.Process(process.pid)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(one.memory_info().rss for one in [parent, *parent.children()]))
            time.sleep(0.03)
        return json.load(process.stdout) | {"seconds": time.perf_counter() - started, "megabytes": peak // 2**20}


def cold_and_checked(case):
    return cold(case, 10) | checked(case, 10)


@contextmanager
def _one_core():
    """Pins this process and its workers to one core. Linux only."""
    import psutil

    def pin(cores):
        for process in (psutil.Process(), *psutil.Process().children()):
            for thread in process.threads():
                with suppress(ProcessLookupError):
                    os.sched_setaffinity(thread.id, cores)

    cores = os.sched_getaffinity(0)
    pin({min(cores)})
    try:
        yield
    finally:
        pin(cores)


def on_one_core_and_cold(case, seconds):
    with _one_core():
        single = warm(case, seconds, seeds=5, workers=1)
    return {"one_core": single, "cold": cold(case, seconds)}


if __name__ == "__main__":
    given = json.load(sys.stdin)
    chosen = {"without": frozenset(given.get("without", ())), "seed": given.get("seed", 0)}
    print(json.dumps(once(given, float(sys.argv[1]), **chosen)))
