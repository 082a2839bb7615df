"""Runs the sweeps afresh. A new file replaces the stored one only if no entry has become worse."""

import sys

import fcspc_exact as fx
from benchmarks.cases import FOLDER
from benchmarks.check import RESULTS
from fcspc_exact._problems.question import Span

FRESH = RESULTS / "fresh"  # an interrupted run resumes from here
# Most sweeps solve two problems at once. These have a few hard ones, which take both cores.
_ONE_AT_A_TIME = ("every-k", "hamming-weight", "lee-largest", "linear-largest", "linear-redundancy", "pair-weight")
_BEYOND_EVERY_RANGE = 30  # a k that stands for all larger ones


def _entries(path):
    """The interval of each problem. A result for every k has an entry for each k."""
    entries = {}
    for row in fx.records(path):
        ks = range(row["k"], (row["k_to"] or _BEYOND_EVERY_RANGE) + 1) if row["kind"] == "all-k" else [row["k"]]
        entries |= {(row["id"], k): Span(row["lower"], row["upper"]) for k in ks}
    return entries


def losses(stored, fresh):
    """The stored entries that the fresh file lacks, or leaves wider at either end."""
    now = _entries(fresh)
    for (problem, k), before in _entries(stored).items():
        after = now.get((problem, k))
        if after is None or after.lower < before.lower or after.upper > before.upper:
            yield f"{stored.stem}: the problem {problem} with k = {k} was {before}, and is now {after}"


def main():
    FRESH.mkdir(exist_ok=True)
    names = sys.argv[1:] or sorted(spec.stem for spec in (FOLDER / "sweeps").glob("*.toml"))
    worse = []
    for name in names:
        stored, fresh = RESULTS / f"{name}.jsonl", FRESH / f"{name}.jsonl"
        fx.sweep(FOLDER / "sweeps" / f"{name}.toml", out=fresh, jobs=1 if name in _ONE_AT_A_TIME else 2, progress=True)
        if stored.exists() and (lost := list(losses(stored, fresh))):
            worse += lost
        else:
            fresh.replace(stored)
    if worse:
        raise SystemExit("\n".join([*worse, f"Those sweeps' stored files were kept, and the new ones are in {FRESH}."]))


if __name__ == "__main__":
    main()
