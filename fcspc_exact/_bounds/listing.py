"""Every analytic bound whose hypotheses a problem meets."""

from collections.abc import Iterator
from functools import singledispatch

from fcspc_exact._bounds.at_one_length import on_distance, on_size
from fcspc_exact._bounds.bound import Bound, Listed
from fcspc_exact._bounds.on_length import on_length
from fcspc_exact._bounds.on_linear import on_linear
from fcspc_exact._bounds.on_redundancy import on_redundancy
from fcspc_exact._bounds.substitutions import with_substitution_named
from fcspc_exact._claims.evidence import NOTHING_REFUTED, Evidence
from fcspc_exact._problems.fixed_length import BestDistance, LargestCode
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.linear import LinearProblem
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._problems.problem import Problem


@singledispatch
def _bounds(problem: Problem) -> Iterator[Listed]:
    raise NotImplementedError


_bounds.register(MatrixProblem, on_length)
_bounds.register(FunctionProblem, on_redundancy)
_bounds.register(LargestCode, on_size)
_bounds.register(BestDistance, on_distance)
_bounds.register(LinearProblem, on_linear)


def list_bounds(problem: Problem) -> list[Listed]:
    named = (Listed(with_substitution_named(bound, problem), evidence) for bound, evidence in _bounds(problem))
    return sorted(named, key=lambda listed: listed.bound.side)


def analytic_bounds(problem: Problem) -> tuple[Bound, ...]:
    return tuple(listed.bound for listed in list_bounds(problem))


def best_evidence(problem: Problem, bounds: list[Listed]) -> Evidence:
    """Refuting a value refutes all better ones, so the best evidence is about the worst value."""
    offered = [listed.evidence for listed in bounds if listed.evidence]
    value = problem.question.worst(*(evidence.value for evidence in offered))
    if value == NOTHING_REFUTED.value:
        return NOTHING_REFUTED
    return next(evidence for evidence in offered if evidence.value == value)
