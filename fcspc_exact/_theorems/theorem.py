"""A result as a theorem: the few codes and the few refutations that prove it, each passed by the checker."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from fcspc_exact._bounds.listing import best_evidence, list_bounds
from fcspc_exact._checker.claims import check_evidence
from fcspc_exact._checker.definition import Fault, instance_at
from fcspc_exact._checker.effort import Effort, Unchecked, until
from fcspc_exact._claims.evidence import (
    NOTHING_REFUTED,
    ColumnTree,
    Edge,
    Evidence,
    Plotkin,
    Subgraph,
    Trivial,
    WeightedPlotkin,
)
from fcspc_exact._claims.rule import RuleCode, holds_from
from fcspc_exact._errors import SearchError
from fcspc_exact._problems.functions.every_k import at_length
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.problem import GraphProblem, Problem
from fcspc_exact._results.record import AllKRecord, AnyRecord, KRange, Record
from fcspc_exact._theorems.classical import plainest_on_one_distance
from fcspc_exact._theorems.construction import Construction, is_right, simplest_code, simplest_rule
from fcspc_exact._theorems.steps import share_of
from fcspc_exact._theorems.witness import lengthening_place, none_can_be_dropped, simplest_witness


@dataclass(frozen=True)
class Refutation:
    problem: Problem  # at the k of its messages
    evidence: Evidence  # it has a `lengthen_at` if it holds for every larger k too
    is_least: bool = False  # without any one of its vertices, the others have a code

    @property
    def is_on_vertices(self) -> bool:
        """Whether it is about messages or rows, and not about a classical code."""
        is_on_a_graph = isinstance(self.evidence, Edge | Plotkin | WeightedPlotkin | Subgraph | ColumnTree)
        return is_on_a_graph and not self.problem.is_uniform and not self.evidence.through


@dataclass(frozen=True)
class Theorem:
    record: AnyRecord  # with no claim that was left unchecked
    constructions: list[Construction]
    refutations: list[Refutation]
    unchecked: list[Refutation]  # what the result claims besides


def theorem_of(record: AnyRecord, unchecked: list[Record], deadline: float) -> Theorem:
    """The checker has passed the record, except for the evidence of the parts that are `unchecked`."""
    doubts = [Refutation(part.problem, _with_its_place(part.problem, part.evidence)) for part in unchecked]
    if isinstance(record, Record):
        record = _with_analytic_evidence(record) if unchecked else record
        refutation = _refutation(record, False, share_of(deadline, 0.6))
        return Theorem(record, [_construction(record, deadline)], [refutation], doubts)
    *results, tail = (_with_analytic_evidence(part) if part in unchecked else part for part in record.parts)
    if tail.evidence.lengthen_at is None:
        tail = replace(tail, evidence=NOTHING_REFUTED)
    record = replace(record, results=tuple(results), tail=tail) if unchecked else record
    refutations = list(_refutations_for_every_k(record, share_of(deadline, 0.5)))
    return Theorem(record, _constructions_for_every_k(record, deadline), refutations, doubts)


def _with_analytic_evidence(record: Record) -> Record:
    evidence = best_evidence(record.problem, list_bounds(record.problem))
    return replace(record, evidence=_checked(record.problem, evidence, time.monotonic()), progress=None)


def _with_its_place(problem: Problem, evidence: Evidence) -> Evidence:
    graph = problem.unrestricted
    return replace(
        evidence, lengthen_at=lengthening_place(graph, evidence) if isinstance(graph, GraphProblem) else None
    )


def _checked(problem: Problem, evidence: Evidence, deadline: float) -> Evidence:
    """Raises Unchecked if it takes a search that does not end in time."""
    if not isinstance(evidence, Trivial):
        definition, length = instance_at(problem.to_record(), evidence.value)
        try:
            check_evidence(definition, evidence.to_record(problem), length, None, Effort(deadline))
        except Fault as fault:
            raise SearchError(f"the evidence that was found to explain the result is wrong: {fault}") from None
    return _with_its_place(problem, evidence)


def _refutation(record: Record, for_every_k: bool, deadline: float) -> Refutation:
    problem, graph = record.problem, record.problem.unrestricted
    stored = Refutation(problem, _with_its_place(problem, record.evidence.without_proof()))
    if problem.is_uniform:
        plainest = plainest_on_one_distance(problem, stored.evidence)
        return stored if plainest is stored.evidence else Refutation(problem, _checked(problem, plainest, deadline))
    if not stored.is_on_vertices:
        return stored
    assert isinstance(graph, GraphProblem)
    with until(share_of(deadline, 0.6)):
        witness = simplest_witness(graph, stored.evidence, for_every_k)
    with suppress(Unchecked):
        if witness is not stored.evidence:
            stored = Refutation(problem, _checked(problem, witness, deadline))
    with until(deadline):
        return replace(stored, is_least=bool(stored.evidence.vertices) and none_can_be_dropped(graph, stored.evidence))


def _construction(record: Record, deadline: float) -> Construction:
    problem, value = record.problem, record.undecided.reached
    code = simplest_code(problem, record.code, share_of(deadline, 0.8))
    if isinstance(problem, FunctionProblem) and problem.function.ending and isinstance(code, RuleCode):
        with suppress(Unchecked), until(deadline):
            if is_right(problem, code, every_larger_k=True):
                return Construction(problem, code, value, min(holds_from(problem, code), problem.k), None)
    return Construction(problem, code, value, problem.k, problem.k)


def _bounds_by_k(record: AllKRecord) -> dict[int, KRange]:
    """Up to a k that stands for all larger ones."""
    last = max(*(part.problem.k for part in record.parts), record.ranges[-1].k_from)
    return {k: one for one in record.ranges for k in range(one.k_from, min(one.k_to or last + 1, last + 1) + 1)}


def _refutations_for_every_k(record: AllKRecord, deadline: float) -> Iterator[Refutation]:
    """With k rising, one is added wherever those that can be lengthened fall short."""
    singles, tail = {part.problem.k: part for part in record.results}, record.tail
    carried = 0  # the lower bound that holds from here on
    for k, bounds in _bounds_by_k(record).items():
        if bounds.lower > carried:
            part = tail if k >= tail.problem.k and tail.span.lower >= bounds.lower else singles[k]
            refutation = _refutation(part, True, share_of(deadline, 0.6))
            if part is tail and refutation.evidence.lengthen_at is None:  # its evidence names no messages
                refutation = Refutation(tail.problem, tail.evidence)
            yield refutation
            if refutation.evidence.lengthen_at is not None:
                carried = part.span.lower


def _constructions_for_every_k(record: AllKRecord, deadline: float) -> list[Construction]:
    """The rule for all large k; and with k falling, a code wherever the last one does not hold or is too long."""
    problem, rule, bounds = record.problem, record.tail.code, _bounds_by_k(record)
    first = max([holds_from(problem, rule), *(k + 1 for k in bounds if bounds[k].upper < rule.length)])
    rule = simplest_rule(problem, rule, first, share_of(deadline, 0.4))
    found = [Construction(at_length(problem, first), rule, rule.length, first, None)]
    for k in reversed(range(2, first)):
        last, single = found[-1], record.at(k)
        is_as_short = last.value <= single.span.upper
        if is_as_short and isinstance(last.code, RuleCode) and is_right(single.problem, last.code):
            found[-1] = replace(last, k_from=k)
        else:
            code = simplest_code(single.problem, single.code, share_of(deadline, 1 / min(k - 1, 3)))
            found.append(Construction(single.problem, code, code.length, k, k))
    return found[::-1]
