"""Results help each other, where that is sound. Each line that is bettered carries its own code and evidence.

Classical codes help along the size, the distance and the length, and in the Hamming metric between even and odd
distances. One function at one k helps along its distances, and a code for the identity serves every function. A single
k and every k help each other. Nothing passes from one k to another, as the redundancy is not monotone in k.

A linear code is a code, and what refutes all codes refutes the linear ones. Nothing passes the other way.
"""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import cast

from fcspc_exact._checker.claims import check_evidence
from fcspc_exact._checker.definition import Definition, Fault
from fcspc_exact._checker.effort import Unchecked
from fcspc_exact._claims.code import Code, WordList
from fcspc_exact._claims.evidence import Evidence
from fcspc_exact._claims.generator import GeneratorMatrix, code_of_generator
from fcspc_exact._claims.known import BoundsCross
from fcspc_exact._errors import CrossingError
from fcspc_exact._limits import MAX_MESSAGES
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.implications import derived_generator, derived_size, derived_words
from fcspc_exact._problems.problem import Goal, Problem
from fcspc_exact._results.record import AllKRecord, AnyRecord, R, Record
from fcspc_exact._spaces.words import length_for


def family(problem: Problem) -> object:
    """Equal for problems that can help each other."""
    problem = problem.unrestricted
    if isinstance(problem, FunctionProblem):
        return problem.space, "functions"
    return problem.space if problem.is_uniform else problem.id


def _farthest(start: int, end: int, holds: Callable[[int], bool], base: int | None = None) -> int | None:
    """The value nearest to `end` that has the property, if `start` has it. Those that have it come first.

    With a `base`, only its powers are values.
    """
    if base:
        exponent = _farthest(length_for(start, base), length_for(end, base), lambda exponent: holds(base**exponent))
        return None if exponent is None else int(base**exponent)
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


def _code_serves(problem: Problem, other: Record) -> bool:
    if other.problem.is_linear and not problem.is_linear:  # its words would have to be listed
        return bool(other.code.size(other.problem) <= MAX_MESSAGES)
    return other.problem.is_linear == problem.is_linear


def _evidence_serves(problem: Problem, other: Record) -> bool:
    return problem.is_linear or not other.problem.is_linear


def _derived_code(problem: Problem, code: Code, known: Goal, goal: Goal) -> Code:
    if isinstance(code, GeneratorMatrix):
        return code_of_generator(problem, derived_generator(code.rows, known, goal, problem.space), code.origin)
    assert isinstance(code, WordList)
    words = derived_words(code.words, known, goal.length, goal.distance, problem.space)
    return WordList(goal.length, tuple(words), code.origin).fitted(problem)


def _from_a_classical_code(record: Record, other: Record) -> Iterator[Code | Evidence]:
    """Each side is followed one value past the record's own, so that bounds which cross are seen."""
    problem, undecided, base = record.problem, record.undecided, record.problem.question.base
    known = other.problem.instance(other.undecided.reached).goal
    refuted = other.evidence.through or other.problem.instance(other.evidence.value).goal

    def goal(value: int) -> Goal:
        return problem.instance(value).goal

    def gives(first: Goal, second: Goal) -> bool:
        return derived_size(first, second.length, second.distance, problem.space) >= second.size

    if _code_serves(problem, other):
        value = _farthest(undecided.easiest, undecided.refuted, lambda value: gives(known, goal(value)), base)
        if value is not None:
            yield _derived_code(problem, other.code, known, goal(value))
    if _evidence_serves(problem, other) and refuted.size > 1 and refuted.distance > 0 and refuted.length >= 0:
        value = _farthest(undecided.hardest, undecided.reached, lambda value: gives(goal(value), refuted), base)
        if value is not None:
            through = None if goal(value) == refuted else refuted
            yield replace(other.evidence.without_proof(), value=value, through=through)


def _from_a_function(problem: Problem, other: AnyRecord) -> Iterator[Code | Evidence]:
    if isinstance(other, AllKRecord):
        parts = [part for part in other.results if part.problem.k == problem.k]
        if problem.k >= other.tail.problem.k:
            parts.append(other.tail_at(problem.k))
    else:
        parts = [other] if other.problem.k == problem.k else []
    for part in parts:
        own, others = problem.unrestricted, part.problem.unrestricted
        assert isinstance(own, FunctionProblem) and isinstance(others, FunctionProblem)
        is_same_function = own.function_id == others.function_id
        harder = [theirs - ours for theirs, ours in zip(others.distances, own.distances, strict=True)]
        is_far_enough = (is_same_function and min(harder) >= 0) or others.classical_distance >= own.distances[1]
        if is_far_enough and _code_serves(problem, part):
            yield part.code.fitted(problem)
        evidence = replace(part.evidence.without_proof(), lengthen_at=None)
        if is_same_function and max(harder) <= 0 and _evidence_serves(problem, part) and _stands(problem, evidence):
            yield evidence


def _stands(problem: Problem, evidence: Evidence) -> bool:
    """A bound for smaller distances is true, but its count may not come out the same."""
    try:
        check_evidence(Definition(problem.to_record()), evidence.to_record(problem), evidence.value)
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
        if problem.k:
            offers = _from_a_function(problem, other)
        elif problem.is_uniform and isinstance(other, Record):
            offers = _from_a_classical_code(record, other)
        before = record
        try:
            for offer in offers:
                record = record.with_claim(offer)
        except BoundsCross:
            names = f"{problem.symbol} and {other.problem.symbol}"
            raise CrossingError(f"the bounds for {names} cross; run fcspc verify") from None
        if record.code is not before.code:
            sources["code"] = other.problem.symbol
        if record.evidence is not before.evidence:
            sources["evidence"] = other.problem.symbol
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
