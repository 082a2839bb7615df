"""The whole problem in CP-SAT. It keeps no proof, so its lower bounds are a solver's word."""

import threading
from collections.abc import Callable, Iterator

from ortools.sat.python import cp_model

from fcspc_exact._claims.code import WordList
from fcspc_exact._claims.evidence import Subgraph
from fcspc_exact._encodings.cpsat import CpModel
from fcspc_exact._encodings.size import graph_size
from fcspc_exact._limits import MAX_MODEL_SIZE
from fcspc_exact._problems.problem import Instance
from fcspc_exact._search.board import Board


def run_solver(
    board: Board, model: cp_model.CpModel, wanted: Callable[[], bool], seconds: float | None = None
) -> cp_model.CpSolver:
    """Solve on one core, for as long as the answer is `wanted`."""
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    solver.parameters.random_seed = board.seed()
    solver.parameters.catch_sigint_signal = False
    solver.parameters.cp_model_presolve = False  # 9.15's presolve is reported to give false INFEASIBLE (or-tools 5274)
    if seconds is not None:
        solver.parameters.max_time_in_seconds = seconds
    thread = threading.Thread(target=solver.solve, args=(model,), daemon=True)
    thread.start()
    while thread.is_alive():
        thread.join(0.01)
        if board.cancelled or not wanted():
            solver.stop_search()
    return solver


def cpsat_attempt(board: Board, instance: Instance) -> Iterator[None]:
    graph = board.graph_of(instance)
    if graph is None or graph_size(graph, instance.length, clauses=False) > MAX_MODEL_SIZE:
        return
    model = CpModel(graph, instance.length, graph.names)
    yield from model.build()
    solver = run_solver(board, model.model, lambda: board.is_open(instance.value))
    status = solver.response_proto.status
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        board.found(WordList(model.length, tuple(model.words(solver)), "CP-SAT"))
    elif status == cp_model.INFEASIBLE:
        board.refuted(Subgraph(instance.value, solver="CP-SAT"))
