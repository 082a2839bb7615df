"""A linear instance in a general solver: its generator in CaDiCaL or CP-SAT, or its column counts in CP-SAT."""

from collections.abc import Iterator
from functools import partial
from itertools import count, islice

from pysat.solvers import Cadical195

from fcspc_exact._claims.evidence import NoGenerator
from fcspc_exact._claims.generator import code_of_generator
from fcspc_exact._encodings.column_counts import column_counts, has_column_counts
from fcspc_exact._encodings.generator import GeneratorModel, model_size
from fcspc_exact._encodings.generator_back_ends import add_to_cpsat, as_clauses
from fcspc_exact._limits import MAX_MODEL_SIZE
from fcspc_exact._problems.linear_instance import linear_instance
from fcspc_exact._problems.problem import Instance
from fcspc_exact._search.board import Board
from fcspc_exact._search.refuters.generators import through_smaller_codes
from fcspc_exact._search.refuters.sat import MOST_CLAUSES_BESIDE_OTHERS, solve_in_slices
from fcspc_exact._search.row_searches import can_refute
from fcspc_exact._search.technique import Fit, Steps, Technique, is_tiny_and_cold, on_the_hardest

_STEPS_ON_SMALLER_CODES = 200
_FIRST_SECONDS = 0.5  # of the ILP; each later turn is twice as long


def sat_attempt(board: Board, posed: Instance, most_clauses: int = MAX_MODEL_SIZE) -> Iterator[None]:
    instance = linear_instance(posed)
    if model_size(instance) > most_clauses:
        return
    model = GeneratorModel(instance)
    with Cadical195() as solver:
        solver.configure({"seed": board.seed() % 10**9})
        if (yield from solve_in_slices(solver, as_clauses(model))):
            board.found(code_of_generator(board.problem, model.generator(set(solver.get_model())), "CaDiCaL"))
        else:
            board.refuted(NoGenerator(posed.value, solver="CaDiCaL"))


def cpsat_attempt(board: Board, posed: Instance) -> Iterator[None]:
    from ortools.sat.python import cp_model

    from fcspc_exact._search.refuters.cpsat import run_solver

    instance = linear_instance(posed)
    if model_size(instance) > MAX_MODEL_SIZE:
        return
    model, target = GeneratorModel(instance), cp_model.CpModel()
    yield from add_to_cpsat(model, target)
    response = run_solver(board, target, lambda: board.is_open(posed.value)).response_proto
    if response.status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        true_variables = {number for number, value in enumerate(response.solution, 1) if value}
        board.found(code_of_generator(board.problem, model.generator(true_variables), "CP-SAT"))
    elif response.status == cp_model.INFEASIBLE:
        board.refuted(NoGenerator(posed.value, solver="CP-SAT"))


def _counts_attempt(board: Board, posed: Instance) -> Iterator[None]:
    instance = linear_instance(posed)
    if not has_column_counts(instance) or can_refute(instance):
        return
    # Evidence about a smaller code is quicker to check.
    yield from islice(through_smaller_codes(board, posed), _STEPS_ON_SMALLER_CODES)
    from ortools.sat.python import cp_model

    from fcspc_exact._search.refuters.cpsat import run_solver

    ilp, model = column_counts(instance), cp_model.CpModel()
    counts = [model.new_int_var(0, instance.checks, "") for _ in ilp.columns]
    model.add(cp_model.LinearExpr.sum(counts) == instance.checks)
    for losses, missing in zip(board.space.heaviest - ilp.gains, ilp.missing.tolist(), strict=True):
        lossy = losses.nonzero()[0]  # in the Hamming metric these are the few at which the message is zero
        lost = cp_model.LinearExpr.weighted_sum([counts[column] for column in lossy], losses[lossy].tolist())
        model.add(lost <= board.space.diameter(instance.checks) - missing)
        yield
    for turn in count():
        solver = run_solver(board, model, lambda: board.is_open(posed.value), _FIRST_SECONDS * 2**turn)
        status, solution = solver.response_proto.status, list(solver.response_proto.solution)
        if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            board.found(code_of_generator(board.problem, ilp.generator(solution), "column ILP"))
        elif status == cp_model.INFEASIBLE:
            board.refuted(NoGenerator(posed.value, solver="CP-SAT (column ILP)"))
        yield


def count_columns(board: Board) -> Steps:
    return on_the_hardest(board, partial(_counts_attempt, board))


def _sat_beside_the_others(board: Board) -> Steps:
    """It needs no compiled code, and it is the only complete search where words are too long for the others."""
    is_first_to_try = is_tiny_and_cold(board)

    def attempt(posed: Instance) -> Iterator[None]:
        instance = linear_instance(posed)
        if is_first_to_try or not (can_refute(instance) or has_column_counts(instance)):
            yield from sat_attempt(board, posed, MOST_CLAUSES_BESIDE_OTHERS)

    return on_the_hardest(board, attempt)


# CP-SAT does not pause, so the others get the time that it takes to load.
COLUMN_COUNTS = Technique("column counts", count_columns, head_start=0.2)
GENERATOR_SAT = Technique("sat", _sat_beside_the_others, lambda board: Fit.FAIR)
