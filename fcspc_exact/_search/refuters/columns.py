"""Few words at large distances: the column ILP in CP-SAT, on the problem and on subgraphs."""

from collections.abc import Generator, Iterator
from itertools import count, cycle, islice
from typing import TYPE_CHECKING

from fcspc_exact._claims.code import WordList
from fcspc_exact._claims.evidence import Subgraph
from fcspc_exact._encodings.columns import Columns, most_words
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.problem import GraphProblem
from fcspc_exact._search.board import Board
from fcspc_exact._search.refuters.columns_tree import certificate
from fcspc_exact._search.refuters.plotkin import heavy_list
from fcspc_exact._search.subgraphs import subgraphs
from fcspc_exact._search.technique import Fit, Steps, Technique

if TYPE_CHECKING:
    from ortools.sat.python import cp_model

SOLVER = "CP-SAT (column ILP)"
_SHORT = 2**10  # words in the space; up to here the searches over words do better
_POOL = 256  # vertices, from which a part is chosen
_FEWEST_IN_A_PART, _PARTS = 4, 200


def _refute(board: Board, graph: Graph, length: int, seconds: float) -> Iterator[None]:
    """With a tree that the checker can test, if one is found in time."""
    if not board.undecided.is_unrefuted(length):
        return
    vertices = tuple(graph.names)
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


def _minimise(board: Board, graph: Graph, seconds: float, is_whole: bool) -> Generator[None, None, bool]:
    """Report what the ILP shows in this time, and say whether it was solved. Only the whole graph gives codes.

    The pair model is first tried without its condition that the steps are connected, which most solutions meet anyway.
    """
    from ortools.sat.python import cp_model

    from fcspc_exact._search.refuters.cpsat import run_solver

    for connected in (False, True):
        shortest, longest = board.undecided.hardest, board.undecided.easiest
        if not 1 <= shortest <= longest:
            return True
        columns = Columns(graph, longest, connected)
        yield
        model = _model(columns, shortest)
        yield
        solver = run_solver(board, model, lambda: not board.is_over, seconds)
        status, solution = solver.response_proto.status, list(solver.response_proto.solution)
        if status == cp_model.INFEASIBLE:
            yield from _refute(board, graph, longest, 1 + solver.wall_time)
            return True
        words = columns.words(solution) if is_whole and status in (cp_model.OPTIMAL, cp_model.FEASIBLE) else None
        if words is not None:
            board.found(WordList(solution[0], tuple(words), "column ILP"))
        if status != cp_model.OPTIMAL:
            return False
        yield from _refute(board, graph, solution[0] - 1, 1 + solver.wall_time)
        if words is not None or not is_whole:
            return True
    return True


def columns_whole(board: Board) -> Steps:
    for turn in count():
        if (yield from _minimise(board, board.graph, 2.0**turn, is_whole=True)):
            return
        yield None


def columns_parts(board: Board) -> Steps:
    """The subgraphs are those that ask most in the sense of Plotkin's bound. Their sizes take turns."""
    most = min(most_words(board.space), board.graph_problem.size) - 1
    sizes = cycle(range(_FEWEST_IN_A_PART, max(most, _FEWEST_IN_A_PART) + 1))
    seen = set()
    for turn, graph in enumerate(islice(subgraphs(board, _POOL), _PARTS)):
        missing = graph.demands.excess[graph.kinds]
        part = graph.induced(sorted(heavy_list(board, missing, min(next(sizes), graph.size), [], repeats=False)))
        demands = graph.demands.needs[part.kinds].tobytes()
        if demands not in seen:
            seen.add(demands)
            seconds = 1 + turn / 10  # slowly rising, for the parts that earlier turns could not finish
            yield from _minimise(board, part, seconds, is_whole=False)
        yield None


def _has_long_words(board: Board) -> bool:
    return isinstance(board.problem, GraphProblem) and board.space.count(board.undecided.reached) > _SHORT


def _fit_of_whole(board: Board) -> Fit:
    return Fit.GOOD if _has_long_words(board) and board.graph_problem.size <= most_words(board.space) else Fit.NONE


def _fit_of_parts(board: Board) -> Fit:
    applies = _has_long_words(board) and most_words(board.space) and board.graph_problem.size > _FEWEST_IN_A_PART + 1
    return Fit.LONG_SHOT if applies else Fit.NONE


# CP-SAT does not pause. The others get the time that it takes to load, or that a subgraph's ILP takes with that.
COLUMNS = Technique("columns", columns_whole, _fit_of_whole, head_start=0.2)
SUBGRAPH_COLUMNS = Technique("subgraph columns", columns_parts, _fit_of_parts, head_start=0.5)
