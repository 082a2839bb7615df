"""The searches that can be split into cases, and the work on those cases in a worker or on a cluster."""

import threading
import time
from collections.abc import Generator

from fcspc_exact._claims.evidence import Evidence, NoGenerator, Subgraph
from fcspc_exact._claims.progress import Progress
from fcspc_exact._problems.problem import Problem
from fcspc_exact._search import row_searches
from fcspc_exact._search.board import Board
from fcspc_exact._search.cases import CaseReport, Tree, explore
from fcspc_exact._search.messages import Assignment, Worked
from fcspc_exact._search.refuters import backtracking, cliques, generators
from fcspc_exact._search.technique import Pause, Steps, Technique

_ONE_NODE = 1e-9  # seconds, since `explore` always finishes the node that it has begun
_REPLY_SECONDS = 0.03
_own = threading.local()  # a tree keeps the state of its search, so threads must not share one


def _tree(problem: Problem, assignment: Assignment) -> Tree:
    if assignment.technique == generators.TREE:
        return generators.RowTree(problem, assignment.value, assignment.hint)
    instance = problem.instance(assignment.value)
    if assignment.technique == backtracking.TREE:
        return backtracking.BacktrackTree(instance.problem.graph(), instance.length, assignment.hint)
    return cliques.CliqueTree(problem.space, instance.goal)


def work(problem: Problem, assignment: Assignment) -> Generator[None, None, CaseReport]:
    key = problem.id, assignment.technique, assignment.value, assignment.hint
    if getattr(_own, "key", None) != key:
        tree = _tree(problem, assignment)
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


def evidence(progress: Progress) -> Evidence:
    """For a refutation whose cases are all done. The heaviest vertices go first, which helps the checker."""
    if progress.technique == generators.TREE:
        return NoGenerator(progress.value, solver=row_searches.SOLVER, order=list(progress.hint))
    if progress.technique != backtracking.TREE:
        return Subgraph(progress.value, solver=cliques.SOLVER)
    order = sorted(range(len(progress.hint)), key=lambda vertex: -progress.hint[vertex])
    return Subgraph(progress.value, tuple(order), solver=backtracking.SOLVER)
