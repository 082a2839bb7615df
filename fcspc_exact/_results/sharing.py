"""Results help each other, where that is sound. Each line that is bettered carries its own code and evidence.

Classical codes help along the size, the distance and the length, and in the Hamming metric between even and odd
distances. One function at one k helps along its distances. A single k and every k help each other. Nothing passes from
one k to another, as the redundancy is not monotone in k.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import cast

from fcspc_exact._checker.claims import check_evidence
from fcspc_exact._checker.definition import Definition, Fault
from fcspc_exact._checker.effort import Unchecked
from fcspc_exact._errors import CrossingError
from fcspc_exact._problems.code import Code, Goal
from fcspc_exact._problems.evidence import Evidence
from fcspc_exact._problems.implications import derived_size, derived_words
from fcspc_exact._problems.problem import Problem, content_id
from fcspc_exact._problems.redundancy import FunctionProblem
from fcspc_exact._results.record import AllKRecord, AnyRecord, R, Record


def family(problem: Problem) -> object:
    """Equal for problems that can help each other."""
    if isinstance(problem, FunctionProblem):
        return problem.space, problem.function.name or content_id(problem.function.to_record())
    return problem.space if problem.is_uniform else problem.id


def _farthest(start: int, end: int, holds: Callable[[int], bool]) -> int | None:
    """The value nearest to `end` that has the property, if `start` has it. Those that have it come first."""
    if not holds(start):
        return None
    if holds(end):
        return end
    while abs(end - start) > 1:  # `bisect` would not do, since sizes of codes can pass sys.maxsize
        middle = (start + end) // 2
        if holds(middle):
            start = middle
        else:
            end = middle
    return start


def _from_a_classical_code(record: Record, other: Record) -> Iterator[Code | Evidence]:
    """Each side is followed one value past the record's own, so that bounds which cross are seen."""
    problem, undecided = record.problem, record.undecided
    known = other.problem.instance(other.undecided.reached).goal
    refuted = other.evidence.through or other.problem.instance(other.evidence.value).goal

    def goal(value: int) -> Goal:
        return problem.instance(value).goal

    def gives(first: Goal, second: Goal) -> bool:
        return derived_size(first, second.length, second.distance, problem.space) >= second.size

    value = _farthest(undecided.easiest, undecided.refuted, lambda value: gives(known, goal(value)))
    if value is not None:
        length, _, distance = goal(value)
        words = derived_words(other.code.words, known, length, distance, problem.space)
        yield problem.fitted(Code(length, tuple(words), other.code.origin))
    if refuted.size > 1 and refuted.distance > 0 and refuted.length >= 0:
        value = _farthest(undecided.hardest, undecided.reached, lambda value: gives(goal(value), refuted))
        if value is not None:
            through = None if goal(value) == refuted else refuted
            yield replace(other.evidence.without_proof(), value=value, through=through)


def _from_a_function(problem: FunctionProblem, other: AnyRecord) -> Iterator[Code | Evidence]:
    if isinstance(other, AllKRecord):
        parts = [part for part in other.results if part.problem.k == problem.k]
        if problem.k >= other.tail.problem.k:
            parts.append(replace(other.tail, evidence=other.tail_evidence(problem.k)))
    else:
        parts = [other] if other.problem.k == problem.k else []
    for part in parts:
        assert isinstance(part.problem, FunctionProblem)
        harder = [theirs - ours for theirs, ours in zip(part.problem.distances, problem.distances, strict=True)]
        if min(harder) >= 0:
            yield part.code
        evidence = replace(part.evidence.without_proof(), lengthen_at=None)
        if max(harder) <= 0 and _stands(problem, evidence):
            yield evidence


def _stands(problem: Problem, evidence: Evidence) -> bool:
    """A bound for smaller distances is true, but its count may not come out the same."""
    try:
        check_evidence(Definition(problem.to_record()), problem.evidence_record(evidence), evidence.value)
    except Fault:
        return False
    except Unchecked:  # a search that fails for smaller distances fails for these
        pass
    return True


def _helped_record(record: Record, others: Iterable[AnyRecord]) -> tuple[Record, list[str]]:
    problem, sources = record.problem, {}
    for other in others:
        if record.status == "optimal":
            break
        offers: Iterable[Code | Evidence] = ()
        if isinstance(problem, FunctionProblem):
            offers = _from_a_function(problem, other)
        elif problem.is_uniform and isinstance(other, Record):
            offers = _from_a_classical_code(record, other)
        for offer in offers:
            if isinstance(offer, Code) and record.undecided.is_unreached(problem.value_of(offer)):
                record, sources["code"] = replace(record, code=offer), other.problem.symbol
            elif isinstance(offer, Evidence) and record.undecided.is_unrefuted(offer.value):
                record, sources["evidence"] = replace(record, evidence=offer, progress=None), other.problem.symbol
        if record.span.lower > record.span.upper:
            raise CrossingError(f"the bounds for {problem.symbol} and {other.problem.symbol} cross; run fcspc verify")
    if record.status == "optimal" and record.progress:
        record = replace(record, progress=None)
    return record, list(sources.values())


def _helped_for_every_k(record: AllKRecord, others: Sequence[AnyRecord]) -> tuple[AllKRecord, list[str]]:
    singles, sources = {part.problem.k: part for part in record.results}, []
    for other in others:
        if (
            isinstance(other, Record)
            and (k := other.problem.k) > 1
            and other.problem.to_record() | {"k": "all"} == record.problem.posed()
        ):
            stated = next(part for part in record.ranges if part.k_from <= k <= (part.k_to or k))
            if other.span.lower > stated.lower or other.span.upper < stated.upper:
                own = Record(other.problem, other.code, other.evidence.without_proof(), other.bounds)
                singles[k] = _helped_record(own, [replace(record, results=tuple(singles.values()))])[0]
                sources.append(other.problem.symbol)
    return replace(record, results=tuple(singles[k] for k in sorted(singles))) if sources else record, sources


def helped(record: R, others: Sequence[AnyRecord]) -> R:
    """The record with the best of each side that its family gives, or the record itself if that is nothing."""
    better: AnyRecord
    better, sources = (
        _helped_record(record, others) if isinstance(record, Record) else _helped_for_every_k(record, others)
    )
    if not sources:
        return record
    return cast(R, better.with_run(helped_by="; ".join(dict.fromkeys(sources))))


def shared(records: Sequence[AnyRecord]) -> list[AnyRecord]:
    families = defaultdict(list)
    for record in records:
        families[family(record.problem)].append(record)
    return [
        helped(record, families[family(record.problem)]) if record.status != "optimal" else record for record in records
    ]
