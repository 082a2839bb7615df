"""Results for one problem merge to the best of each side, whatever their order. The last label stands."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import reduce
from typing import cast

from fcspc_exact._claims.evidence import Searched
from fcspc_exact._errors import InputError, brief
from fcspc_exact._files import PathLike
from fcspc_exact._options import one_or_several
from fcspc_exact._problems.problem import content_id
from fcspc_exact._results.load import locate, read_records, require_agreement
from fcspc_exact._results.record import AllKRecord, AnyRecord, R, Record
from fcspc_exact._results.result import AllKResult, Result, Saved, result_of

Source = PathLike | Result | AllKResult | Iterable[PathLike | Result | AllKResult]


def merge(records: Sequence[R]) -> R:
    if len(records) == 1:
        return records[0]
    require_agreement(records)
    label = next((record.label for record in reversed(records) if record.label is not None), None)
    records = sorted(records, key=lambda record: content_id(record.to_dict()))
    singles = [record for record in records if isinstance(record, Record)]
    merged = _merge_sides(singles) if singles else _merge_all_k(cast(list[AllKRecord], records))
    seconds = round(sum(record.seconds for record in records), 3)
    return cast(R, replace(merged, label=label).with_run(seconds=seconds))


def _merge_sides(records: Sequence[Record]) -> Record:
    """Of equally good evidence, a count is kept, as it is quicker to check. Its record's notes go with it."""
    records = sorted(records, key=lambda record: isinstance(record.evidence, Searched))
    best = reduce(Record.meet, records)
    return next(record for record in records if record.evidence is best.evidence).meet(best)


def _merge_all_k(records: list[AllKRecord]) -> AllKRecord:
    longest = max((record.tail for record in records), key=lambda tail: tail.problem.k)
    restated = (record.tail_at(longest.problem.k) for record in records)
    tails = [replace(longest, code=tail.code, evidence=tail.evidence, progress=None) for tail in restated]
    singles = merged_records(part for record in records for part in record.results)
    return replace(records[0], results=tuple(singles), tail=_merge_sides(tails))


def merged_records(records: Iterable[R]) -> list[R]:
    """One record for each problem, in an order that the problems alone decide."""
    groups = defaultdict(list)
    for record in records:
        groups[record.problem.id].append(record)
    return sorted((merge(group) for _, group in sorted(groups.items())), key=lambda one: one.problem.place(one.label))


def gather(source: Source) -> list[AnyRecord]:
    """The merged records of files, results, or a list of either."""
    return merged_records(records_in(source))


def records_in(source: Source) -> list[AnyRecord]:
    """As they come. They have been found to agree."""
    found: list[AnyRecord] = []
    for item in one_or_several(source):
        if not isinstance(item, Saved | str) and not hasattr(item, "__fspath__"):
            raise InputError(f"expected results or the paths of their files, not {brief(item)}")
        found += [item._record] if isinstance(item, Saved) else read_records(locate(item)[0])
    require_agreement(found)
    return found


def load_sweep(path: PathLike) -> list[Result | AllKResult]:
    """The results in a sweep file, merged to one for each problem."""
    return [result_of(record) for record in gather(path)]
