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
from fcspc_exact._solving.solve import solve


def each(group, figures):
    rows = {}
    for case in group:
        rows[case["id"]] = figures(case) | ({"known": [case["lower"], case["upper"]]} if "lower" in case else {})
        print(case["id"], rows[case["id"]], file=sys.stderr, flush=True)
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


def _start(module, argument, case, **options):
    command = [sys.executable, "-m", module, str(argument)]
    process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, **options)
    with process.stdin:
        json.dump(case, process.stdin)
    return process


def cold(case, seconds, cache=None):
    """A new process, with its start-up and the peak memory of it and its workers. `cache` replaces Numba's."""
    import psutil

    started, peak = time.perf_counter(), 0
    environment = os.environ | ({"NUMBA_CACHE_DIR": cache} if cache else {})
    with _start("benchmarks.measure", seconds, case, env=environment) as process:
        parent = psutil.Process(process.pid)
        while process.poll() is None:
            with suppress(psutil.Error):
                peak = max(peak, sum(one.memory_info().rss for one in [parent, *parent.children()]))
            time.sleep(0.03)
        return json.load(process.stdout) | {"seconds": time.perf_counter() - started, "megabytes": peak // 2**20}


def baseline(names, case, seconds, module="benchmarks.baselines"):
    """The first of these baselines to finish, each on its own core. A time-out counts as `seconds`."""
    processes = {name: _start(module, name, case) for name in names}
    try:
        for process in processes.values():
            process.stdout.readline()
        deadline = time.perf_counter() + seconds
        while time.perf_counter() < deadline:
            for name, process in processes.items():
                if process.poll() is not None:
                    answer = json.load(process.stdout)
                    if not case["lower"] <= answer["value"] <= case["upper"]:
                        raise SystemExit(f"{case['id']}: plain {name} gives {answer['value']}")
                    return {"solver": name, "seconds": min(answer["seconds"], seconds)}
            time.sleep(0.02)
        return {"solver": None, "seconds": seconds}
    finally:
        for process in processes.values():
            process.kill()
            process.wait()


@contextmanager
def one_core():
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


if __name__ == "__main__":
    given = json.load(sys.stdin)
    print(json.dumps(once(given, float(sys.argv[1]), without=frozenset(given.get("without", ())))))
