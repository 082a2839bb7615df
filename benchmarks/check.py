"""Checks every stored result strictly, with no time limit, and notes those that are too long for CI."""

import json
import sys

import fcspc_exact as fx
from benchmarks.cases import FOLDER
from fcspc_exact._jit import time_but_for_compiling
from fcspc_exact._problems.problem import content_id

RESULTS = FOLDER / "results"
NOTES = RESULTS / "checked.json"
ONE_BY_ONE = ("largest", "lee-largest", "linear-largest", "linear-redundancy")  # the sweeps with the long refutations
# Seconds. A claim on the list stays until it is well below the limit, so that the list does not follow a noisy machine.
_TOO_LONG, _STILL_TOO_LONG = 2, 1


def _seconds(source):
    started = time_but_for_compiling()
    if not (report := fx.verify(source, strict=True, time_limit=None)):
        raise SystemExit(repr(report))
    return time_but_for_compiling() - started


def _claim(result):
    """The side that the search has refuted."""
    problem = result._record.problem
    if problem.k:
        return f"{problem.symbol} >= {result.lower}, for {problem.unrestricted.function}"
    return f"{problem.symbol} <= {result.upper}"


def too_long():
    """By the hash of the whole record, so that a changed one is not passed over."""
    return json.loads(NOTES.read_text())["too long"]


def main():
    listed = {note["claim"] for note in too_long().values()}
    sweeps, long = json.loads(NOTES.read_text()).values() if sys.argv[1:] else ({}, {})
    for path in [RESULTS / f"{name}.jsonl" for name in sys.argv[1:]] or sorted(RESULTS.glob("*.jsonl")):
        if path.stem not in ONE_BY_ONE:
            sweeps[path.stem] = _seconds(path)
            continue
        sweeps[path.stem] = 0
        for result in fx.load_sweep(path):
            claim, seconds = _claim(result), _seconds(result)
            sweeps[path.stem] += seconds
            if seconds > (_STILL_TOO_LONG if claim in listed else _TOO_LONG):
                long[content_id(result.to_dict())] = {"claim": claim, "seconds": round(seconds, 1)}
    NOTES.write_text(
        json.dumps({"seconds": {name: round(s, 1) for name, s in sweeps.items()}, "too long": long}, indent=1) + "\n"
    )


if __name__ == "__main__":
    main()
