"""Which techniques a problem gets, by its shape."""

import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial

from fcspc_exact._encodings.columns import most_words
from fcspc_exact._problems.limits import MAX_TABLE_K
from fcspc_exact._problems.redundancy import FunctionProblem
from fcspc_exact._search.board import Board, Steps, follow
from fcspc_exact._search.finders import local
from fcspc_exact._search.finders.greedy import greedy_search
from fcspc_exact._search.finders.groups import group_search
from fcspc_exact._search.finders.linear import linear_search
from fcspc_exact._search.finders.quotients import search_quotients
from fcspc_exact._search.refuters import backtracking, columns
from fcspc_exact._search.refuters.cliques import clique_descent, clique_search
from fcspc_exact._search.refuters.delsarte import delsarte
from fcspc_exact._search.refuters.pigeonhole import pigeonhole
from fcspc_exact._search.refuters.plotkin import weighted_plotkin
from fcspc_exact._search.refuters.proof import grow_tree, prove
from fcspc_exact._search.refuters.sat import sat_attempt

_LONG = 2**10  # the column ILP is for lengths with more words than this


@dataclass(frozen=True)
class Task:
    technique: str
    start: Callable[[Board], Steps]
    share: float = 1  # of its worker's time, relative to the others; 0 for the cases that are assigned to it
    delay: float = 0  # seconds before it first runs, for one that is slow to set up


def plan(board: Board) -> tuple[list[Task], list[Task]]:
    """The tasks that work from above, and those that work from below."""
    method = board.job.method
    if claimed := board.job.evidence:
        proofs = (
            Task("proof", partial(prove, claimed=claimed), delay=0.3),
            Task("columns", partial(grow_tree, claimed=claimed)),
        )
        return [], [Task("plotkin", weighted_plotkin), Task("delsarte", delsarte), *proofs]
    if method == "auto":
        above, below = (
            [task for task in side(board) if task.technique not in board.job.without] for side in (_above, _below)
        )
        return above, below
    attempt: Callable[[Board, int], Iterator[None]] = sat_attempt
    if method == "cpsat":
        from fcspc_exact._search.refuters.cpsat import cpsat_attempt

        attempt = cpsat_attempt
    rising = Task(method, lambda board: follow(board, lambda: board.lower, partial(attempt, board)))
    falling = Task(method, lambda board: follow(board, lambda: board.upper - 1, partial(attempt, board)))
    return [falling] if board.job.lanes > 1 else [], [rising]


def _compiled_delay(board: Board) -> float:
    """A tiny problem is usually settled before Numba would have loaded."""
    return 0.15 if 0 < board.size <= 32 and "numba" not in sys.modules else 0


def _complete_sat(board: Board) -> Steps:
    return follow(board, lambda: board.lower, partial(sat_attempt, board, most_clauses=1_000_000))


def _above(board: Board) -> Iterator[Task]:
    problem, wait = board.problem, _compiled_delay(board)
    by_weight = isinstance(problem, FunctionProblem) and bool(problem.function.weight_window)
    if isinstance(problem, FunctionProblem):
        yield Task("quotients", search_quotients, 4 if by_weight else 0.3, wait)
        if board.space.count(board.lower) > _LONG and 0 < most_words(board.space) < board.size:
            yield Task("columns", columns.columns_quotients, 0.3, 0.5)
        if problem.all_k or problem.k > (13 if by_weight else MAX_TABLE_K):
            return
    share = 0.25 if by_weight and problem.size > 512 else 1  # there the quotients find nearly every code
    yield Task("local", local.leap, share, wait)
    yield Task("local", local.descend, share, wait)
    if not by_weight:
        yield Task("linear", linear_search, 1 if problem.is_uniform or problem.classical_distance else 0.2)
    if not problem.k and problem.size > 1024 and board.space.count(board.upper) > 2**16:
        yield Task("greedy", greedy_search, 2)
    if not problem.k and not problem.is_uniform and problem.size > 128 and board.space.subtracts_by_xor:
        yield Task("conflicts", local.sparse_descent, 2)
    if problem.is_uniform:
        yield Task("groups", group_search, 2, wait)


def _below(board: Board) -> Iterator[Task]:
    problem, wait = board.problem, _compiled_delay(board)
    if problem.is_uniform:
        yield Task("cliques", clique_search, 4, wait)
        yield Task("cliques", clique_descent, 1, wait + 0.02)
        yield Task("delsarte", delsarte, 2, 0.02)
        if not board.size:  # the rest work on one graph
            return
    else:
        yield Task("backtracking", backtracking.backtrack_whole, 2, wait + (0.02 if board.size > 256 else 0))
        yield Task("backtracking", backtracking.backtrack_parts, 1, wait)
        yield Task("delsarte", delsarte, 0.3, 0.3)
    if isinstance(problem, FunctionProblem) and problem.function.weight_window:
        yield Task("quotients", search_quotients, 4, 0.5)  # a refutation that takes this long seldom comes at all
    if not problem.k and not problem.is_uniform and board.size > 256:
        yield Task("pigeonhole", pigeonhole, 4)
    yield Task("plotkin", weighted_plotkin, 0.3)
    if board.space.count(board.upper) > _LONG and most_words(board.space):
        if board.size <= most_words(board.space):
            yield Task("columns", columns.columns_whole, 2, 0.2)
        if board.size > 5:
            yield Task("columns", columns.columns_parts, 0.3, 0.5)
    if board.size <= 1024:
        yield Task("sat", _complete_sat, 0.3, 0 if wait else 0.3)
