"""The record for every k, put together from single k and a tail that holds from some k on."""

from itertools import groupby

from fcspc_exact._results.describe import Record
from fcspc_exact._results.result import FORMAT


def _ranges(results: list[Record], tail: Record) -> list[Record]:
    first, single = tail["problem"]["k"], {part["problem"]["k"]: part for part in results}
    last = max([first, *single]) + 1

    def interval(k: int) -> tuple[int, int]:
        known = [part for part in (single.get(k), tail if k >= first else None) if part]
        return max(part["lower"] for part in known), min(part["upper"] for part in known)

    groups = [(list(ks), bounds) for bounds, ks in groupby(range(2, last + 1), interval)]
    return [
        {"k_from": ks[0], "k_to": None if ks[-1] == last else ks[-1], "lower": lower, "upper": upper}
        for ks, (lower, upper) in groups
    ]


def all_k_record(results: list[Record], tail: Record) -> Record:
    ranges = _ranges(results, tail)
    return {
        "format": FORMAT,
        "problem": {**tail["problem"], "k": "all"},
        "status": "optimal" if all(part["lower"] == part["upper"] for part in ranges) else "bounded",
        "ranges": ranges,
        "results": results,
        "tail": tail,
    }


def lengthened(tail: Record, k: int) -> Record:
    """The tail's two sides, restated for a k that is no smaller."""
    evidence = dict(tail["lower_evidence"])
    if (at := evidence.get("lengthen_at")) is not None:
        evidence["vertices"] = [u[:at] + "0" * (k - len(u)) + u[at:] for u in evidence["vertices"]]
    return {**tail, "lower_evidence": evidence}
