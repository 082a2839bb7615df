"""A certificate for what the column ILP refutes: branch and bound on its LP, kept as a tree that integers can check.

GLOP only proposes the multipliers. The tree counts only if the checker's exact rule accepts it.
"""

import time
from collections.abc import Generator
from functools import cache
from itertools import combinations
from typing import Any

import numpy as np

from fcspc_exact._checker import columns
from fcspc_exact._checker.definition import Array, Definition, Fault
from fcspc_exact._claims.evidence import ColumnTree
from fcspc_exact._problems.problem import GraphProblem

_MOST_NODES = 2000  # the tree is saved with the result
_SCALE = 720720  # a multiple of every small denominator


def certificate(
    problem: GraphProblem, vertices: tuple[int, ...], length: int, seconds: float
) -> Generator[None, None, ColumnTree | None]:
    """None if no tree was found in time."""
    definition, deadline = Definition(problem.to_record()), time.monotonic() + seconds
    for even in (False, True) if problem.space.has_parity_bit else (False,):
        arguments = {"vertices": problem.vertex_names(vertices), "even": even}
        tree = yield from _grow(definition, arguments, length, deadline)
        if tree and columns.refutes(definition, arguments | {"tree": tree}, length):
            return ColumnTree(length, vertices, tree=tree, even=even)
    return None


def _grow(
    problem: Definition, evidence: dict[str, Any], length: int, deadline: float
) -> Generator[None, None, list[Any] | None]:
    from ortools.linear_solver import pywraplp

    try:
        missing, adds, kinds = columns.patterns(problem, evidence, length)
    except Fault:  # too many patterns
        return None
    solver = pywraplp.Solver.CreateSolver("GLOP")
    solver.SetSolverSpecificParametersAsString("use_preprocessing: false use_dual_simplex: true")
    counts = [solver.NumVar(0, solver.infinity(), "") for _ in adds]
    shortfall = solver.NumVar(0, solver.infinity(), "")
    solver.Minimize(shortfall)
    for members, number in kinds:
        solver.Add(solver.Sum(counts[members]) == number)

    def new_row(counted: Array, sign: int, least: float) -> Any:
        row = solver.Constraint(least, solver.infinity())
        row.SetCoefficient(shortfall, 1)
        for pattern in np.flatnonzero(counted):
            row.SetCoefficient(counts[pattern], sign * int(counted[pattern]))
        return row

    demands = [new_row(counted, 1, need) for counted, need in zip(adds.T, missing.tolist(), strict=True)]
    # The windows that part the first vertex from one, two or three others. Their numbers carry the parity conditions.
    questions = [pairs for count in (1, 2, 3) for pairs in combinations(range(len(evidence["vertices"]) - 1), count)]
    forms = np.array([adds[:, pairs].min(axis=1) for pairs in questions])
    rank = np.array([4.0 ** -len(pairs) for pairs in questions])
    choice = cache(lambda question, sign: new_row(forms[question], sign, -solver.infinity()))

    tree: list[Any] = []
    cases: list[list[tuple[Any, int]]] = [[]]
    while cases:
        yield
        if len(tree) >= _MOST_NODES or time.monotonic() > deadline:
            return None
        path = cases.pop()
        for row, least in path:
            row.SetLb(least)
        if solver.Solve() != solver.OPTIMAL:
            return None
        if shortfall.solution_value() > 1e-4:
            tightest = dict(path)  # a row that is on the path twice has only its later bound in the LP
            duals = [row.dual_value() for row in demands]
            duals += [row.dual_value() if tightest[row] == least else 0 for row, least in path]
            tree.append([round(abs(dual) * _SCALE) for dual in duals])
        else:
            values = forms @ np.array([count.solution_value() for count in counts])
            off = np.abs(values - values.round())
            if off.max() < 1e-6:
                return None
            question = int((off * rank).argmax())
            most = int(values[question])
            tree.append({"pairs": list(questions[question]), "most": most})
            cases += [[*path, (choice(question, 1), most + 1)], [*path, (choice(question, -1), -most)]]
        for row, _ in path:
            row.SetLb(-solver.infinity())
    return tree
