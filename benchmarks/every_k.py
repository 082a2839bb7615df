"""The cases for every k at once, each in a new process. Run as a module, this solves the one on standard input."""

import json
import sys
import time

import fcspc_exact as fx
from benchmarks import cases, measure

_SECONDS = 20


def _solved(case):
    started = time.perf_counter()
    posed = {"metric": case["metric"], "alphabet": case["alphabet"]}
    result = fx.redundancy_for_all_k(case["function"], case["t"], time_limit=_SECONDS, **posed)
    middle, tail = time.perf_counter(), result.ranges[-1]
    report = fx.verify(result, strict=True)
    if report.faults:
        raise SystemExit(f"{case['id']}: {report.faults[0]}")
    for k, (lower, upper) in case["at_k"].items():
        if result.at(int(k)).lower > upper or result.at(int(k)).upper < lower:
            raise SystemExit(f"{case['id']}: it misses the known value at k = {k}")
    times = {"search": middle - started, "check": time.perf_counter() - middle}
    return {"lower": tail.lower, "upper": tail.upper, "rule": case["rule"], "verified": report.ok, **times}


def figures():
    for case in cases.known("every-k"):  # so that every kernel is compiled
        _solved(case)
    return measure.each(cases.known("every-k"), lambda case: measure.cold(case, _SECONDS, module=__name__))


if __name__ == "__main__":
    print(json.dumps(_solved(json.load(sys.stdin))))
