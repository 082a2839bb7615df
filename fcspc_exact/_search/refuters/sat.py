"""The whole problem as CNF, in CaDiCaL. It runs in slices of conflicts, and only a definite answer is reported.

It needs no compiled code, and it is the only complete search where words are too long for the others.
"""

import time
from collections.abc import Callable, Generator, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import Any

from pysat.solvers import Cadical195

from fcspc_exact._encodings.cnf import clauses_of
from fcspc_exact._encodings.column_counts import has_column_counts
from fcspc_exact._encodings.size import TooLarge, model_for
from fcspc_exact._limits import MAX_MODEL_SIZE
from fcspc_exact._problems.linear_instance import linear_instance
from fcspc_exact._problems.problem import GraphProblem, Instance
from fcspc_exact._search.board import Board
from fcspc_exact._search.row_searches import can_refute
from fcspc_exact._search.technique import Fit, Steps, Technique, is_tiny_and_cold, on_the_hardest

_MOST_VERTICES, _MOST_CLAUSES_BESIDE_OTHERS = 1024, 1_000_000  # a larger model would hold up the other techniques
_CLAUSES_A_STEP, _FEWEST_CONFLICTS = 4000, 100  # each a few milliseconds
_SHORTEST_SLICE, _LONGEST_SLICE, _SLICE_SHARE = 0.005, 0.2, 1 / 20  # seconds, and the part of the run so far


def solve_in_slices(
    solver: Any, clauses: Iterable[list[int]], after_slice: Callable[[Any], object] = id
) -> Generator[None, None, bool]:
    remaining = iter(clauses)
    while batch := list(islice(remaining, _CLAUSES_A_STEP)):
        for clause in batch:
            solver.add_clause(clause)
        yield
    conflicts, started = _FEWEST_CONFLICTS, time.monotonic()
    while True:
        before = time.monotonic()
        solver.conf_budget(conflicts)
        if (answer := solver.solve_limited()) is not None:  # plain solve() would turn a spent budget into False
            return bool(answer)
        # Each call restarts the solver, so slices lengthen as the run does.
        aim = min(_SHORTEST_SLICE + (before - started) * _SLICE_SHARE, _LONGEST_SLICE)
        conflicts = 2 * conflicts if time.monotonic() - before < aim else max(conflicts * 3 // 4, _FEWEST_CONFLICTS)
        after_slice(solver)
        yield


def sat_attempt(board: Board, instance: Instance, most_clauses: int = MAX_MODEL_SIZE) -> Iterator[None]:
    try:
        model = model_for(board.problem, instance.value, as_cnf=True, most=most_clauses)
    except TooLarge:
        return
    with Cadical195() as solver:
        solver.configure({"seed": board.seed() % 10**9})
        if (yield from solve_in_slices(solver, clauses_of(model))):
            board.found(model.code(set(solver.get_model() or []), "CaDiCaL"))
        else:
            board.refuted(model.refutation("CaDiCaL"))


def _if_small(board: Board, instance: Instance) -> Iterator[None]:
    return sat_attempt(board, instance, _MOST_CLAUSES_BESIDE_OTHERS)


def _beside_the_linear_searches(board: Board) -> Steps:
    is_first_to_try = is_tiny_and_cold(board)

    def attempt(board: Board, posed: Instance) -> Iterator[None]:
        instance = linear_instance(posed)
        if is_first_to_try or not (can_refute(instance) or has_column_counts(instance)):
            yield from _if_small(board, posed)

    return on_the_hardest(attempt, board)


def _fit(board: Board) -> Fit:
    if not isinstance(board.problem, GraphProblem) or board.problem.size > _MOST_VERTICES:
        return Fit.NONE
    return Fit.GOOD if is_tiny_and_cold(board) else Fit.LONG_SHOT


SAT = Technique("sat", partial(on_the_hardest, _if_small), _fit)
GENERATOR_SAT = Technique("sat", _beside_the_linear_searches, lambda board: Fit.FAIR)
