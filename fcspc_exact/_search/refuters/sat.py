"""The whole problem as CNF, in CaDiCaL. It runs in slices of conflicts, and only a definite answer is reported."""

import time
from collections.abc import Callable, Generator, Iterable, Iterator
from itertools import islice
from typing import Any

from pysat.solvers import Cadical195

from fcspc_exact._encodings.cnf import Cnf
from fcspc_exact._encodings.size import graph_size
from fcspc_exact._problems.code import Code
from fcspc_exact._problems.limits import MAX_MODEL_SIZE
from fcspc_exact._search.board import Board


def solve_in_slices(
    solver: Any, clauses: Iterable[list[int]], after_slice: Callable[[Any], object] = id
) -> Generator[None, None, bool]:
    remaining = iter(clauses)
    while batch := list(islice(remaining, 4000)):
        for clause in batch:
            solver.add_clause(clause)
        yield
    conflicts, started = 100, time.monotonic()
    while True:
        before = time.monotonic()
        solver.conf_budget(conflicts)
        if (answer := solver.solve_limited()) is not None:  # plain solve() would turn a spent budget into False
            return bool(answer)
        # Each call restarts the solver, so slices lengthen as the run does.
        quick = time.monotonic() - before < min(0.005 + (before - started) / 20, 0.2)
        conflicts = 2 * conflicts if quick else max(conflicts * 3 // 4, 100)
        after_slice(solver)
        yield


def sat_attempt(board: Board, level: int, most_clauses: int = MAX_MODEL_SIZE) -> Iterator[None]:
    if not (posed := board.graph_at(level)) or graph_size(*posed) > most_clauses:
        return
    cnf = Cnf(*posed)
    with Cadical195() as solver:
        solver.configure({"seed": board.seed() % 10**9})
        if (yield from solve_in_slices(solver, cnf.clauses())):
            board.found(Code(cnf.length, tuple(cnf.words(solver.get_model() or [])), "CaDiCaL"))
        else:
            board.refuted(level, "subgraph", solver="CaDiCaL")
