"""Every analytic bound whose hypotheses a problem meets."""

from collections.abc import Iterator
from functools import singledispatch

from fcspc_exact._bounds.at_one_length import on_distance, on_size
from fcspc_exact._bounds.bound import Listed
from fcspc_exact._bounds.on_length import on_length
from fcspc_exact._bounds.on_redundancy import on_redundancy
from fcspc_exact._problems.code import Evidence
from fcspc_exact._problems.fixed_length import BestDistance, LargestCode
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._problems.problem import Problem
from fcspc_exact._problems.redundancy import FunctionProblem


@singledispatch
def _bounds(problem: Problem) -> Iterator[Listed]:
    raise NotImplementedError


_bounds.register(MatrixProblem, on_length)
_bounds.register(FunctionProblem, on_redundancy)
_bounds.register(LargestCode, on_size)
_bounds.register(BestDistance, on_distance)


def list_bounds(problem: Problem) -> list[Listed]:
    return sorted(_bounds(problem), key=lambda listed: listed[0].side)


def best_evidence(listed: list[Listed]) -> Evidence:
    best = max((evidence for _, evidence in listed if evidence), key=lambda one: one.level)
    return Evidence("trivial", -1) if best.level == -1 else best
