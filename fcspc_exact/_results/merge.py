"""Results for one problem merge to the best of each side, whatever their order."""

import hashlib
import json
from collections import defaultdict
from collections.abc import Iterable

from fcspc_exact._errors import InputError, brief
from fcspc_exact._files import PathLike
from fcspc_exact._results.describe import Record
from fcspc_exact._results.load import locate, read_records, require_agreement
from fcspc_exact._results.ranges import all_k_record, lengthened
from fcspc_exact._results.result import AllKResult, Result, Saved, result_of

Source = PathLike | Result | AllKResult | Iterable[PathLike | Result | AllKResult]


def content_id(content: object) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]


def merge(records: list[Record]) -> Record:
    if len(records) == 1:
        merged = records[0]
    else:
        require_agreement(records)
        records = sorted(records, key=content_id)
        merged = _merge_all_k(records) if "ranges" in records[0] else _merge_sides(records)
        if labels := [str(record["label"]) for record in records if "label" in record]:
            merged["label"] = min(labels)
        seconds = round(sum(record.get("run", {}).get("seconds", 0) for record in records), 3)
        merged["run"] = {**merged.get("run", {}), "seconds": seconds}
    return merged


def _merge_sides(records: list[Record]) -> Record:
    below = max(records, key=lambda record: (record["lower"], record["lower_evidence"]["rule"] != "subgraph"))
    above = min(records, key=lambda record: record["upper"])
    code: Record = {key: above[key] for key in ("upper", "words", "encoder", "upper_evidence") if key in above}
    return {**below, **code, "status": "optimal" if below["lower"] == above["upper"] else "bounded"}


def _merge_all_k(records: list[Record]) -> Record:
    longest = max((record["tail"] for record in records), key=lambda tail: tail["problem"]["k"])
    shared = {"problem": longest["problem"], "bounds": longest["bounds"]}
    tails = [lengthened(record["tail"], longest["problem"]["k"]) | shared for record in records]
    singles = merged_records(part for record in records for part in record["results"])
    results = sorted(singles, key=lambda part: part["problem"]["k"])
    return records[0] | all_k_record(results, _merge_sides(tails))


def merged_records(records: Iterable[Record]) -> list[Record]:
    """One record for each problem, in an order that the problems alone decide."""
    groups = defaultdict(list)
    for record in records:
        groups[content_id(record["problem"])].append(record)
    return sorted((merge(group) for _, group in sorted(groups.items())), key=_place)


def _place(record: Record) -> tuple[object, ...]:
    problem = record["problem"]
    k = problem.get("k", 0)
    sizes = (
        k == "all",
        0 if k == "all" else k,
        problem.get("t", 0),
        problem.get("size", 0),
        problem.get("distance", 0),
    )
    name = problem.get("function") or ("" if "size" in problem else str(record.get("label", "")))
    return "t" not in problem, len(problem.get("matrix", ())), name, problem["metric"], *sizes


def gather(source: Source) -> list[Record]:
    """The merged records of files, results, or a list of either."""
    items = source if isinstance(source, Iterable) and not isinstance(source, str) else [source]
    found: list[Record] = []
    for item in items:
        if not isinstance(item, Saved | str) and not hasattr(item, "__fspath__"):
            raise InputError(f"expected results or the paths of their files, not {brief(item)}")
        found += [item._record] if isinstance(item, Saved) else read_records(locate(item)[0])
    require_agreement(found)
    return merged_records(found)


def load_sweep(path: PathLike) -> list[Result | AllKResult]:
    """The results in a sweep file, merged to one for each problem."""
    return [result_of(record) for record in gather(path)]
