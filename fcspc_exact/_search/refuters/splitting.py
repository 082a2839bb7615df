"""The searches that can be split into cases, and the work on those cases in a worker or on a cluster."""

import threading
from collections.abc import Generator
from dataclasses import dataclass

from fcspc_exact._problems.code import Evidence
from fcspc_exact._problems.problem import Problem
from fcspc_exact._problems.progress import Case, Progress
from fcspc_exact._search.board import IDLE, Board, Steps
from fcspc_exact._search.cases import Report, Tree, explore
from fcspc_exact._search.refuters import backtracking, cliques

CASES = "cases"  # the technique that works on what is assigned
_own = threading.local()  # a tree keeps the state of its search, so threads must not share one


@dataclass(frozen=True)
class Assignment:
    ticket: int
    technique: str
    level: int
    hint: tuple[int, ...]
    cases: tuple[Case, ...]
    seconds: float
    probing: float
    fraction: float  # of a worker's time


def work(problem: Problem, assignment: Assignment) -> Generator[None, None, Report]:
    key = problem.id, assignment.technique, assignment.level, assignment.hint
    if getattr(_own, "key", None) != key:
        tree: Tree
        if assignment.technique == backtracking.SOLVER:
            tree = backtracking.BacktrackTree(problem.graph(), assignment.level, assignment.hint)
        else:
            tree = cliques.CliqueTree(problem.space, problem.goal(assignment.level))
        yield from explore(tree, assignment.cases[-1:], 1e-9)  # loads the kernel, which is no part of the search's time
        _own.key, _own.tree = key, tree
    return (yield from explore(_own.tree, assignment.cases, assignment.seconds, assignment.probing))


def work_to_the_end(problem: Problem, assignment: Assignment) -> Report:
    steps = work(problem, assignment)
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            report: Report = stop.value
            return report


def assigned_cases(board: Board) -> Steps:
    """Whatever the calling process hands to this worker."""
    while True:
        while not board.assignments:
            yield IDLE
        assignment = board.assignments.popleft()
        board.case_fraction, steps = assignment.fraction, work(board.problem, assignment)
        try:
            while board.is_open(assignment.level):
                yield next(steps)
        except StopIteration as stop:
            board.send("report", (assignment.ticket, stop.value))


def evidence(progress: Progress) -> Evidence:
    """For a refutation whose cases are all done. The hardest vertices go first, as a hint to the checker."""
    if progress.technique != backtracking.SOLVER:
        return Evidence("subgraph", progress.level, solver=cliques.SOLVER)
    order = sorted(range(len(progress.hint)), key=lambda vertex: -progress.hint[vertex])
    return Evidence("subgraph", progress.level, tuple(order), solver=backtracking.SOLVER)
