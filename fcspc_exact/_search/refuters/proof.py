"""Turns a refuted subgraph into a DRAT proof: shrink it, then refute the checker's fixed formula in CaDiCaL."""

from collections.abc import Iterator
from contextlib import suppress
from math import inf
from pathlib import Path

from pysat.solvers import Cadical195

from fcspc_exact._checker.definition import Definition
from fcspc_exact._checker.drat import run_dratify
from fcspc_exact._checker.effort import Effort, Unchecked
from fcspc_exact._checker.formula import Formula
from fcspc_exact._claims.evidence import Subgraph
from fcspc_exact._encodings.size import graph_size
from fcspc_exact._search.board import Board
from fcspc_exact._search.refuters import columns
from fcspc_exact._search.refuters.columns_tree import certificate
from fcspc_exact._search.refuters.cores import small_core
from fcspc_exact._search.refuters.proof_log import BrokenProof, require_whole, write_drat
from fcspc_exact._search.refuters.sat import solve_in_slices
from fcspc_exact._search.technique import Technique

_MOST_CLAUSES = 2_000_000


def _claimed(board: Board) -> Subgraph:
    assert board.job.to_certify
    return board.job.to_certify


def prove(board: Board) -> Iterator[None]:
    claimed = _claimed(board)
    length = claimed.value
    graph = board.graph_problem.graph(claimed.vertices)
    graph = (yield from small_core(graph, length)) or graph
    if graph_size(graph, length) > _MOST_CLAUSES:
        return
    vertices = board.problem.vertex_names(graph.names)
    formula = Formula(Definition(board.problem.to_record()), vertices, length)
    draft = Path(str(claimed.draft))
    try:
        with Cadical195(with_proof=True) as solver:
            if (yield from solve_in_slices(solver, formula.clauses, require_whole)):
                raise RuntimeError(f"CaDiCaL found a code of length {length} for a subgraph reported to have none")
            yield from write_drat(solver, draft)
    except (BrokenProof, OSError):
        return
    with suppress(Unchecked):  # without dratify, the log's own form has to do
        if run_dratify(formula.dimacs(), draft, Effort()) != "refuted":
            return
    board.refuted(Subgraph(length, tuple(graph.names), solver="CaDiCaL", draft=str(draft)))


def grow_tree(board: Board) -> Iterator[None]:
    """What the column ILP refuted is too long for SAT, but may have a tree."""
    claimed = _claimed(board)
    if claimed.solver == columns.SOLVER:
        vertices = tuple(board.graph_problem.graph(claimed.vertices).names)
        if tree := (yield from certificate(board.graph_problem, vertices, claimed.value, inf)):
            board.refuted(tree)


DRAT_PROOF = Technique("proof", prove, head_start=0.3)  # a count would need no proof file
COLUMN_TREE = Technique("columns", grow_tree)
