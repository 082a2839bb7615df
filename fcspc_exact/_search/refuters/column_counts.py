"""A linear instance in CP-SAT, by how often each column occurs in its generator."""

from collections.abc import Iterator
from functools import partial
from itertools import count

from fcspc_exact._claims.evidence import NoGenerator
from fcspc_exact._claims.generator import code_of_generator
from fcspc_exact._encodings.column_counts import column_counts, has_column_counts
from fcspc_exact._problems.linear_instance import linear_instance
from fcspc_exact._problems.problem import Instance
from fcspc_exact._search.board import Board
from fcspc_exact._search.row_searches import can_refute
from fcspc_exact._search.technique import Technique, on_the_hardest

_FIRST_SECONDS = 0.5  # of the ILP; each later turn is twice as long


def _counts_attempt(board: Board, posed: Instance) -> Iterator[None]:
    instance = linear_instance(posed)
    if not has_column_counts(instance) or can_refute(instance):
        return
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


# CP-SAT does not pause, so even the long shots get a first turn. What they refute is quicker to check.
COLUMN_COUNTS = Technique("column counts", partial(on_the_hardest, _counts_attempt), head_start=0.4)
