"""The searches that can be split into cases, and the work on those cases in a worker or on a cluster."""

import threading
import time
from collections.abc import Generator

from fcspc_exact._problems.problem import Problem
from fcspc_exact._search.board import Board
from fcspc_exact._search.cases import CaseReport, Tree, explore
from fcspc_exact._search.messages import Assignment, Worked
from fcspc_exact._search.refuters.backtracking import BacktrackTree
from fcspc_exact._search.refuters.cliques import CliqueTree
from fcspc_exact._search.refuters.generators import RowTree
from fcspc_exact._search.technique import Pause, Steps, Technique

TREES: dict[str, type[Tree]] = {tree.name: tree for tree in (BacktrackTree, CliqueTree, RowTree)}
_ONE_NODE = 1e-9  # seconds, since `explore` always finishes the node that it has begun
_REPLY_SECONDS = 0.03
_own = threading.local()  # a tree keeps the state of its search, so threads must not share one


def work(problem: Problem, assignment: Assignment) -> Generator[None, None, CaseReport]:
    key = problem.id, assignment.technique, assignment.value, assignment.hint
    if getattr(_own, "key", None) != key:
        tree = TREES[assignment.technique](problem, assignment.value, assignment.hint)
        # This loads the kernel, which is no part of the search's time. The node is searched again below.
        yield from explore(tree, assignment.cases[-1:], _ONE_NODE)
        _own.key, _own.tree = key, tree
    return (yield from explore(_own.tree, assignment.cases, assignment.seconds, assignment.probing))


def work_to_the_end(problem: Problem, assignment: Assignment) -> CaseReport:
    steps = work(problem, assignment)
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            report: CaseReport = stop.value
            return report


def assigned_cases(board: Board) -> Steps:
    """Whatever the calling process hands to this worker. Once the value is decided, no report is owed."""
    while True:
        while not board.assignments:
            yield Pause.IDLE
        assignment = board.assignments.popleft()
        board.case_fraction = assignment.fraction
        steps = work(board.problem, assignment)
        try:
            while board.is_open(assignment.value):
                yield next(steps)
        except StopIteration as stop:
            board.send(Worked(assignment.ticket, stop.value))
            _await_the_next(board)


def _await_the_next(board: Board) -> None:
    """More cases usually follow at once. Going idle would give another technique a step out of turn, and one step of
    SAT can be as long as all the work on the last cases.
    """
    give_up = time.monotonic() + _REPLY_SECONDS
    while not board.assignments and not board.is_over and time.monotonic() < give_up:
        time.sleep(_REPLY_SECONDS / 100)


CASES = Technique("cases", assigned_cases)
