"""What a technique is: a generator that works on a board and pauses often, with a statement of when it applies."""

import sys
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from enum import Enum

from fcspc_exact._claims.progress import ROOT, Progress
from fcspc_exact._problems.problem import GraphProblem, Instance
from fcspc_exact._problems.question import Undecided
from fcspc_exact._search.board import Board
from fcspc_exact._search.cases import Tree, explore

SLICE = 500_000  # units of a kernel's work between two pauses, each unit about a nanosecond
SECONDS_BEFORE_SPLITTING = 0.3  # a shorter search is not worth the messages
_TINY = 32  # vertices; SAT mostly settles so few before the compiled kernels would have loaded


class Pause(Enum):
    IDLE = "it has nothing to do until the undecided values change"


Steps = Iterator[Pause | None]  # a plain `yield` lets the other techniques have their turn
Attempt = Callable[[Board, Instance], Iterator[None]]


class Fit(Enum):
    """How well a technique suits a problem."""

    NONE = "it does not apply"
    LONG_SHOT = "it seldom decides such a problem, and is costly to try"
    FAIR = "it sometimes decides such a problem, and is cheap to try"
    GOOD = "it often decides such a problem"
    BEST = "it finds most codes of such a problem, and needs far longer for one than a refutation mostly takes"


@dataclass(frozen=True)
class Technique:
    name: str
    steps: Callable[[Board], Steps]
    fit: Callable[[Board], Fit] = lambda board: Fit.GOOD
    is_compiled: bool = False
    head_start: float = 0  # seconds that the others get first, if its own first steps would hold them up


def is_tiny_and_cold(board: Board) -> bool:
    """Whether loading the compiled kernels would probably take longer than the whole search."""
    problem = board.problem
    if "numba" in sys.modules or not (problem.is_linear or isinstance(problem, GraphProblem)):
        return False
    return problem.instance(board.undecided.hardest).problem.size <= _TINY


def follow(board: Board, pick: Callable[[Undecided], int | None], attempt: Attempt) -> Steps:
    """Attempt the instance of the value that `pick` names, until that value is decided. Then pick again.

    An attempt that returns has given up, and is not repeated while `pick` names the same value.
    """
    while True:
        value = pick(board.undecided)
        if value is not None and board.is_open(value):
            steps = attempt(board, board.problem.instance(value))
            for _ in steps:
                yield None
                if not board.is_open(value):
                    break
            if isinstance(steps, Generator):
                steps.close()  # frees its tables and solvers now
        while pick(board.undecided) == value:
            yield Pause.IDLE


def on_the_easiest(attempt: Attempt, board: Board) -> Steps:
    """For most ways of finding codes: each one betters the best code."""
    return follow(board, lambda undecided: undecided.easiest, attempt)


def on_the_hardest(attempt: Attempt, board: Board) -> Steps:
    """For complete searches: that instance is the quickest to refute, and a code for it ends the search."""
    return follow(board, lambda undecided: undecided.hardest, attempt)


def search_then_split(board: Board, kind: type[Tree], value: int, hint: tuple[int, ...] = ()) -> Iterator[None]:
    """Search a tree briefly, and hand over what is left as cases."""
    if value == board.job.split_value:
        return
    yield
    report = yield from explore(kind(board.problem, value, hint), [ROOT], SECONDS_BEFORE_SPLITTING)
    if report.code:
        board.found(report.code)
    elif report.done == 1:
        board.refuted(kind.evidence(value, hint))
    else:
        board.split(Progress(kind.name, value, hint, report.left, report.done, report.seconds))
