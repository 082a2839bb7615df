"""Few words at large distances: the column ILP in CP-SAT, on the problem, on subgraphs and on quotients."""

from collections.abc import Callable, Generator, Iterator
from itertools import count, islice

from fcspc_exact._checker.definition import Definition
from fcspc_exact._encodings.columns import Columns, most_words
from fcspc_exact._problems.code import Code
from fcspc_exact._problems.graph import Graph
from fcspc_exact._search.board import Board, Steps
from fcspc_exact._search.finders.quotients import quotients
from fcspc_exact._search.refuters.columns_tree import certificate
from fcspc_exact._search.refuters.plotkin import heavy_list
from fcspc_exact._search.subgraphs import subgraphs


def _refute(board: Board, graph: Graph, length: int, seconds: float) -> Iterator[None]:
    """With a tree that the checker can test, if one is found in time."""
    if length < board.lower:
        return
    problem, vertices = Definition(board.problem.to_record()), board.problem.vertex_names(graph.names)
    if arguments := (yield from certificate(problem, vertices, length, seconds)):
        board.refuted(length, "columns", graph.names, **arguments)
    else:
        board.refuted(length, "subgraph", graph.names, solver="CP-SAT (column ILP)")


def _minimise(
    board: Board, graph: Graph, seconds: float, refutes: bool, lift: Callable[[int, list[int]], Code] | None
) -> Generator[None, None, bool]:
    """Report what the ILP shows in this time, and say whether it was solved. A quotient never `refutes`."""
    from ortools.sat.python import cp_model

    from fcspc_exact._search.refuters.cpsat import run_solver

    for connected in (False, True):
        shortest, longest = board.lower, board.upper - 1
        if not 1 <= shortest <= longest:
            return True
        columns, model = Columns(graph, longest, connected), cp_model.CpModel()
        yield
        variables = [model.new_int_var(0, limit, "") for limit in columns.limits]
        for row in columns.rows:
            total = cp_model.LinearExpr.weighted_sum(
                [variables[v] for v in row.variables.tolist()], row.coefficients.tolist()
            )
            model.add(total >= row.bound if row.sense == ">=" else total == row.bound)
        model.add(variables[0] >= shortest)
        model.minimize(variables[0])
        yield
        solver = run_solver(board, model, lambda: board.lower < board.upper, seconds)
        response, words = solver.response_proto, None
        solved = response.status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
        if response.status in (cp_model.OPTIMAL, cp_model.FEASIBLE) and lift:
            solution = list(response.solution)
            if (words := columns.words(solution)) is not None:
                board.found(lift(solution[0], words))
        if solved and refutes:
            length = longest if response.status == cp_model.INFEASIBLE else response.solution[0] - 1
            yield from _refute(board, graph, length, 1 + solver.wall_time)
        if not solved or not lift or words is not None or response.status == cp_model.INFEASIBLE:
            return solved
    return True


def columns_whole(board: Board) -> Steps:
    def lift(length: int, words: list[int]) -> Code:
        return Code(length, tuple(words), "column ILP")

    for turn in count():
        if (yield from _minimise(board, board.graph, 2.0**turn, True, lift)):
            return
        yield None


def columns_parts(board: Board) -> Steps:
    """The subgraphs are those that ask most in the sense of Plotkin's bound."""
    most, seen = min(most_words(board.space) - 1, board.size - 1), set()
    for turn, graph in enumerate(islice(subgraphs(board, 256), 200)):
        size = min(4 + turn % max(most - 3, 1), graph.size)
        chosen = sorted(heavy_list(board, graph.demands.excess[graph.kinds], size, [], repeats=False))
        part = graph.induced(chosen)
        if (key := graph.demands.needs[part.kinds].tobytes()) not in seen:
            seen.add(key)
            yield from _minimise(board, part, 1 + turn / 10, True, None)
        yield None


def columns_quotients(board: Board) -> Steps:
    for quotient in quotients(board, most_words(board.space) - 1):
        if quotient:
            yield from _minimise(board, quotient.graph, 2, False, quotient.lift)
        yield None
