"""Evidence that is about a classical code: some number of words of one length, all at one distance."""

from collections.abc import Iterator
from enum import Enum
from math import comb

from fcspc_exact._checker.counting import uniform_part
from fcspc_exact._checker.definition import divided_up, instance_at
from fcspc_exact._claims.evidence import Edge, Evidence, OnAClassicalCode, Plotkin, Subgraph, WeightedPlotkin
from fcspc_exact._limits import MAX_UNIFORM_WORDS
from fcspc_exact._problems.implications import even_form
from fcspc_exact._problems.problem import Goal, Problem
from fcspc_exact._spaces.space import WordSpace


class Step(Enum):
    """Of the derivation lemma and the residual lemma."""

    RESIDUAL = "taking a residual code"
    PARITY = "appending a parity bit"
    PUNCTURE = "deleting positions"
    SHORTEN = "keeping the words with the commonest symbol at a position and deleting it, as often as needed"
    WEAKEN = "dropping words and appending zeros, as needed"


def code_given(problem: Problem, evidence: Evidence) -> Goal:
    """The classical code that any solution would give."""
    definition, length = instance_at(problem.to_record(), evidence.value)
    if isinstance(evidence, OnAClassicalCode) and not evidence.through and not problem.is_uniform:
        return Goal(*uniform_part(definition, evidence.to_record(problem), length))
    return Goal(problem.k + length, definition.size, definition.classical_distance)


def code_refuted(problem: Problem, evidence: Evidence) -> Goal:
    goal = evidence.through or code_given(problem, evidence)
    if evidence.vertices and (problem.is_uniform or evidence.through):
        return goal._replace(size=len(set(evidence.vertices)))
    return goal


def derivation(space: WordSpace, code: Goal, smaller: Goal, is_linear: bool) -> Iterator[tuple[Step, Goal]]:
    """The steps from one code to a smaller one that the checker knows it to give, each with the code after it."""
    steps = list(_plain_steps(space, code, smaller))
    while is_linear and not _is_as_good(steps[-1][1] if steps else code, smaller):
        code = Goal(code.length - code.distance, code.size // space.q, divided_up(code.distance, space.q))
        yield Step.RESIDUAL, code
        steps = list(_plain_steps(space, code, smaller))
    yield from steps
    if (steps[-1][1] if steps else code) != smaller:
        yield Step.WEAKEN, smaller


def _is_as_good(code: Goal, smaller: Goal) -> bool:
    return code.length <= smaller.length and code.size >= smaller.size and code.distance >= smaller.distance


def _plain_steps(space: WordSpace, code: Goal, smaller: Goal) -> Iterator[tuple[Step, Goal]]:
    if not space.columns_may_move or (code.length <= smaller.length and code.distance >= smaller.distance):
        return
    even, heaviest = even_form(code, space), space.heaviest
    if even != code:
        yield Step.PARITY, even
    n, size, d = even
    if deleted := min(max(d - smaller.distance, 0) // heaviest, max(n - smaller.length, 0)):
        n, d = n - deleted, d - deleted * heaviest
        yield Step.PUNCTURE, Goal(n, size, d)
    if n > smaller.length:
        yield Step.SHORTEN, Goal(smaller.length, divided_up(size, space.count(n - smaller.length)), d)


def plainest_on_one_distance(problem: Problem, evidence: Evidence) -> Evidence:
    """For a problem with no messages and one distance: Plotkin's count on the fewest words, if that refutes it."""
    if not isinstance(evidence, Edge | Plotkin | WeightedPlotkin | Subgraph):
        return evidence
    own, metric = code_given(problem, evidence), instance_at(problem.to_record(), evidence.value)[0].metric
    for n, size, d in dict.fromkeys([own, code_refuted(problem, evidence), even_form(own, problem.space)]):
        for fewer in range(2, min(size, MAX_UNIFORM_WORDS) + 1):
            if d * comb(fewer, 2) > n * metric.most_apart(fewer, metric.b):
                return Plotkin(evidence.value, through=Goal(n, fewer, d))
    return evidence
