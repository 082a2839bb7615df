"""The whole problem as CNF, in CaDiCaL. It runs in slices of conflicts, and only a definite answer is reported."""

import time
from collections.abc import Callable, Generator, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import Any

from pysat.solvers import Cadical195

from fcspc_exact._claims.code import WordList
from fcspc_exact._claims.evidence import Subgraph
from fcspc_exact._encodings.cnf import Cnf
from fcspc_exact._encodings.size import graph_size
from fcspc_exact._limits import MAX_MODEL_SIZE
from fcspc_exact._problems.problem import GraphProblem, Instance
from fcspc_exact._search.board import Board
from fcspc_exact._search.technique import Fit, Steps, Technique, is_tiny_and_cold, on_the_hardest

_MOST_VERTICES, MOST_CLAUSES_BESIDE_OTHERS = 1024, 1_000_000  # a larger model would hold up the other techniques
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
    graph = board.graph_of(instance)
    if graph is None or graph_size(graph, instance.length) > most_clauses:
        return
    cnf = Cnf(graph, instance.length)
    with Cadical195() as solver:
        solver.configure({"seed": board.seed() % 10**9})
        if (yield from solve_in_slices(solver, cnf.clauses())):
            board.found(WordList(cnf.length, tuple(cnf.words(solver.get_model() or [])), "CaDiCaL"))
        else:
            board.refuted(Subgraph(instance.value, solver="CaDiCaL"))


def _beside_the_others(board: Board) -> Steps:
    return on_the_hardest(board, partial(sat_attempt, board, most_clauses=MOST_CLAUSES_BESIDE_OTHERS))


def _fit(board: Board) -> Fit:
    """It needs no compiled code, and it is the only complete search where words are long and not few."""
    if not isinstance(board.problem, GraphProblem) or board.problem.size > _MOST_VERTICES:
        return Fit.NONE
    return Fit.GOOD if is_tiny_and_cold(board) else Fit.LONG_SHOT


SAT = Technique("sat", _beside_the_others, _fit)
