"""What a worker's techniques share: the problem, the interval so far, and the way to report."""

import threading
from collections import deque
from collections.abc import Callable, Generator, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from math import inf
from random import Random
from typing import Any

from fcspc_exact._problems.code import Code, Evidence
from fcspc_exact._problems.cube import Cube
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.limits import MAX_WORDS
from fcspc_exact._problems.problem import Problem
from fcspc_exact._problems.progress import Progress
from fcspc_exact._problems.redundancy import FunctionProblem

# A technique yields every few milliseconds. It yields IDLE if it has nothing to do until the interval changes.
Steps = Iterator[bool | None]
IDLE = True
SLICE = 500_000  # units of a kernel's work, each about a nanosecond


@dataclass(frozen=True)
class Job:
    problem: Problem
    method: str
    lane: int
    lanes: int
    seed: int
    lower: int
    evidence: Evidence | None  # to find a proof of, in place of a search
    code: Code
    without: frozenset[str] = frozenset()  # techniques left out, to measure what they contribute
    split: int | None = None  # the level whose cases the calling process already holds


class Board:
    def __init__(self, job: Job, send: Callable[[str, Any], None]) -> None:
        self.job, self.problem, self.send = job, job.problem, send
        self.space = job.problem.space
        self.lower, self.code = job.lower, job.code
        self.random = Random(f"{job.seed}/{job.lane}")
        self.cancelled = False
        self.assignments: deque[Any] = deque()  # cases from the calling process, not yet begun
        self.case_fraction, self.seconds_before_splitting = 0.5, inf if "splitting" in job.without else 0.3
        self._lock = threading.Lock()

    @property
    def upper(self) -> int:
        return self.problem.level(self.code)

    @property
    def size(self) -> int:
        return self.problem.size

    @cached_property
    def cube(self) -> Cube:
        assert isinstance(self.problem, FunctionProblem)
        return self.problem.cube()

    @cached_property
    def graph(self) -> Graph:
        return self.cube.explicit() if self.problem.k else self.problem.graph()

    def graph_at(self, level: int) -> tuple[Graph, int] | None:
        """The graph and the length that decide a level, unless the graph is too large to write out."""
        if self.size:
            return self.graph, level
        if self.problem.goal(level).size > MAX_WORDS:
            return None
        problem, length = self.problem.at(level)
        return problem.graph(), length

    def is_open(self, level: int) -> bool:
        return self.lower <= level < self.upper and not self.cancelled

    def seed(self) -> int:
        return self.random.getrandbits(31)

    def learn(self, lower: int, code: Code) -> None:
        with self._lock:
            self.lower = max(self.lower, lower)
            self.code = min(self.code, code, key=self.problem.level)

    def is_split(self, level: int) -> bool:
        return level == self.job.split

    def split(self, progress: Progress) -> None:
        """Give a long refutation to the calling process, which shares it out."""
        self.send("split", progress)

    def found(self, code: Code) -> None:
        code = self.problem.fitted(code)
        if self.problem.level(code) < self.upper:
            self.learn(self.lower, code)
            self.send("code", code)

    def refuted(self, level: int, rule: str, vertices: Sequence[int] | None = None, **arguments: Any) -> None:
        """Report that no code has this level. Only a proof about the problem or a subgraph of it may call this."""
        evidence = Evidence(rule, level, None if vertices is None else tuple(map(int, vertices)), **arguments)
        if level >= self.lower and self.problem.admits(evidence):
            self.learn(level + 1, self.code)
            self.send("bound", evidence)


def follow(board: Board, pick: Callable[[], int], attempt: Callable[[int], Steps]) -> Steps:
    """Run `attempt` on the level that `pick` names, and move on when that level is settled."""
    while True:
        level = pick()
        steps = attempt(level) if board.is_open(level) else iter(())
        for _ in steps:
            yield None
            if not board.is_open(level):
                break
        if isinstance(steps, Generator):
            steps.close()
        while pick() == level:
            yield IDLE


def luby() -> Iterator[int]:
    """1, 1, 2, 1, 1, 2, 4, ...: restart budgets within a logarithmic factor of the best fixed one."""
    index, budget = 1, 1
    while True:
        yield budget
        index, budget = (index + 1, 1) if index & -index == budget else (index, 2 * budget)
