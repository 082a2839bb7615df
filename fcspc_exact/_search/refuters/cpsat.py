"""The whole problem in CP-SAT. It keeps no proof, so its lower bounds are a solver's word."""

import threading
from collections.abc import Callable, Iterator

from ortools.sat.python import cp_model

from fcspc_exact._encodings.cpsat import build
from fcspc_exact._encodings.size import TooLarge, model_for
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
    try:
        model = model_for(board.problem, instance.value, as_cnf=False)
    except TooLarge:
        return
    target = cp_model.CpModel()
    yield from build(model, target)
    response = run_solver(board, target, lambda: board.is_open(instance.value)).response_proto
    if response.status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        true_variables = {number for number, value in enumerate(response.solution, 1) if value}
        board.found(model.code(true_variables, "CP-SAT"))
    elif response.status == cp_model.INFEASIBLE:
        board.refuted(model.refutation("CP-SAT"))
