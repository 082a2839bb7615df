"""Few words at large distances: the column ILP in CP-SAT."""

from collections.abc import Generator, Iterator
from itertools import count
from typing import TYPE_CHECKING

from fcspc_exact._claims.code import WordList
from fcspc_exact._claims.evidence import Subgraph
from fcspc_exact._encodings.columns import Columns, most_words
from fcspc_exact._problems.problem import GraphProblem
from fcspc_exact._search.board import Board
from fcspc_exact._search.refuters.columns_tree import certificate
from fcspc_exact._search.technique import Fit, Steps, Technique

if TYPE_CHECKING:
    from ortools.sat.python import cp_model

SOLVER = "CP-SAT (column ILP)"
_SHORT = 2**10  # words in the space; up to here the searches over words do better


def _refute(board: Board, length: int, seconds: float) -> Iterator[None]:
    """With a tree that the checker can test, if one is found in time."""
    if not board.undecided.is_unrefuted(length):
        return
    vertices = tuple(board.graph.names)
    tree = yield from certificate(board.graph_problem, vertices, length, seconds)
    board.refuted(tree or Subgraph(length, vertices, solver=SOLVER))


def _model(columns: Columns, shortest: int) -> "cp_model.CpModel":
    from ortools.sat.python import cp_model

    model = cp_model.CpModel()
    variables = [model.new_int_var(0, limit, "") for limit in columns.limits]
    for row in columns.rows:
        terms = [variables[v] for v in row.variables.tolist()]
        total = cp_model.LinearExpr.weighted_sum(terms, row.coefficients.tolist())
        model.add(total >= row.bound if row.sense == ">=" else total == row.bound)
    model.add(variables[0] >= shortest)
    model.minimize(variables[0])
    return model


def _minimise(board: Board, seconds: float) -> Generator[None, None, bool]:
    """Report what the ILP shows in this time, and say whether it was solved.

    The pair model is first tried without its condition that the steps are connected, which most solutions meet anyway.
    """
    from ortools.sat.python import cp_model

    from fcspc_exact._search.refuters.cpsat import run_solver

    for connected in (False, True):
        shortest, longest = board.undecided.hardest, board.undecided.easiest
        if not 1 <= shortest <= longest:
            return True
        columns = Columns(board.graph, longest, connected)
        yield
        model = _model(columns, shortest)
        yield
        solver = run_solver(board, model, lambda: not board.is_over, seconds)
        status, solution = solver.response_proto.status, list(solver.response_proto.solution)
        if status == cp_model.INFEASIBLE:
            yield from _refute(board, longest, 1 + solver.wall_time)
            return True
        words = columns.words(solution) if status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
        if words is not None:
            board.found(WordList(solution[0], tuple(words), "column ILP"))
        if status != cp_model.OPTIMAL:
            return False
        yield from _refute(board, solution[0] - 1, 1 + solver.wall_time)
        if words is not None:
            return True
    return True


def column_ilp(board: Board) -> Steps:
    for turn in count():
        if (yield from _minimise(board, 2.0**turn)):
            return
        yield None


def _fit(board: Board) -> Fit:
    problem = board.problem
    has_few_words = isinstance(problem, GraphProblem) and problem.size <= most_words(board.space)
    return Fit.GOOD if has_few_words and board.space.count(board.undecided.reached) > _SHORT else Fit.NONE


# CP-SAT does not pause. The others get the time that it takes to load.
COLUMNS = Technique("columns", column_ilp, _fit, head_start=0.2)
