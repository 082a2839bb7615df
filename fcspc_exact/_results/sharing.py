"""Results help each other, where that is sound. Each line that is bettered carries its own code and evidence.

Classical codes help along the size, the distance and the length, and in the Hamming metric between even and odd
distances. One function at one k helps along its distances. A single k and every k help each other. Nothing passes from
one k to another, as the redundancy is not monotone in k.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from fcspc_exact._checker.claims import check_evidence
from fcspc_exact._checker.definition import Definition, Fault
from fcspc_exact._checker.effort import Unchecked
from fcspc_exact._errors import CrossingError
from fcspc_exact._problems.code import Code, Evidence, Goal
from fcspc_exact._problems.implications import derived_size, derived_words
from fcspc_exact._problems.problem import Problem, content_id
from fcspc_exact._problems.redundancy import FunctionProblem
from fcspc_exact._results.record import AllKRecord, AnyRecord, Record


def family(problem: Problem) -> object:
    """Equal for problems that can help each other."""
    if isinstance(problem, FunctionProblem):
        return problem.space, problem.function.name or content_id(problem.function.to_record())
    return problem.space if problem.is_uniform else problem.id


def _leading(levels: range, holds: Callable[[int], bool]) -> int:
    """How many of the levels in a row, from the first on, have the property. If one lacks it, the later ones do."""
    low, high = 0, abs(levels.stop - levels.start)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if holds(levels[middle]) else (low, middle)
    return low


def _from_a_classical_code(record: Record, other: Record) -> Iterator[Code | Evidence]:
    problem, space = record.problem, record.problem.space
    lower, upper = record.evidence.level + 1, problem.level(record.code)
    known = other.problem.goal(other.problem.level(other.code))
    refuted = other.evidence.through or other.problem.goal(other.evidence.level)

    def gives(first: Goal, second: Goal) -> bool:
        return derived_size(first, second.length, second.distance, space) >= second.size

    if steps := _leading(range(upper - 1, lower - 2, -1), lambda level: gives(known, problem.goal(level))):
        length, _, distance = problem.goal(upper - steps)
        words = derived_words(other.code.words, known, length, distance, space)
        yield problem.fitted(Code(length, tuple(words), other.code.origin))
    usable = refuted.size > 1 and refuted.distance > 0 and refuted.length >= 0
    if usable and (steps := _leading(range(lower, upper + 1), lambda level: gives(problem.goal(level), refuted))):
        same = problem.goal(level := lower + steps - 1) == refuted
        yield replace(other.evidence, level=level, through=None if same else refuted, proof=None)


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
        evidence = replace(part.evidence, lengthen_at=None, proof=None)
        if max(harder) <= 0 and _stands(problem, evidence):
            yield evidence


def _stands(problem: Problem, evidence: Evidence) -> bool:
    """A bound for smaller distances is true, but its count may not come out the same."""
    try:
        check_evidence(Definition(problem.to_record()), problem.evidence_record(evidence), evidence.level)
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
            if isinstance(offer, Code) and problem.level(offer) < problem.level(record.code):
                record, sources["code"] = replace(record, code=offer), other.problem.symbol
            elif isinstance(offer, Evidence) and offer.level > record.evidence.level:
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
                own = Record(other.problem, other.code, replace(other.evidence, proof=None), other.bounds)
                singles[k] = _helped_record(own, [replace(record, results=tuple(singles.values()))])[0]
                sources.append(other.problem.symbol)
    return replace(record, results=tuple(singles[k] for k in sorted(singles))) if sources else record, sources


def helped(record: AnyRecord, others: Sequence[AnyRecord]) -> AnyRecord:
    """The record with the best of each side that its family gives, or the record itself if that is nothing."""
    better: AnyRecord
    better, sources = (
        _helped_record(record, others) if isinstance(record, Record) else _helped_for_every_k(record, others)
    )
    if not sources:
        return record
    return replace(better, run=better.run and replace(better.run, helped_by="; ".join(dict.fromkeys(sources))))


def shared(records: Sequence[AnyRecord]) -> list[AnyRecord]:
    families = defaultdict(list)
    for record in records:
        families[family(record.problem)].append(record)
    return [
        helped(record, families[family(record.problem)]) if record.status != "optimal" else record for record in records
    ]
