"""What a worker's techniques share: the problem, the values that are still undecided, and the way to report."""

import threading
from collections import deque
from collections.abc import Callable
from functools import cached_property
from random import Random

from fcspc_exact._claims.code import Code
from fcspc_exact._claims.evidence import Evidence
from fcspc_exact._claims.progress import Progress
from fcspc_exact._limits import MAX_WORDS
from fcspc_exact._problems.functions.cube import Cube
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.problem import GraphProblem, Instance
from fcspc_exact._search.messages import Assignment, Found, Job, Refuted, Reply, Split


class Board:
    """The worker's listening thread writes here too: it calls `learn`, adds assignments, and cancels."""

    def __init__(self, job: Job, send: Callable[[Reply], None]) -> None:
        self.job, self.send = job, send
        self.known, self.problem, self.space = job.known, job.known.problem, job.known.problem.space
        self.undecided = job.known.undecided.within(job.wanted)
        self.random = Random(f"{job.seed}/{job.worker}")
        self.cancelled = False
        self.assignments: deque[Assignment] = deque()  # not yet begun
        self.case_fraction = 0.5  # of the worker's time; each assignment sets it before its cases run
        self._lock = threading.Lock()

    @property
    def graph_problem(self) -> GraphProblem:
        """For a technique that applies only where all instances have one graph."""
        assert isinstance(self.problem.unrestricted, GraphProblem)
        return self.problem.unrestricted

    @cached_property
    def cube(self) -> Cube:
        assert isinstance(self.graph_problem, FunctionProblem)
        return self.graph_problem.cube()

    @cached_property
    def graph(self) -> Graph:
        return self.cube.explicit() if self.problem.k else self.graph_problem.graph()

    def graph_of(self, instance: Instance) -> Graph | None:
        """None if it is too large to write out."""
        if instance.problem is self.problem:
            return self.graph
        return instance.problem.graph() if instance.problem.size <= MAX_WORDS else None

    @property
    def is_over(self) -> bool:
        return self.cancelled or not self.undecided

    def is_open(self, value: int) -> bool:
        return value in self.undecided and not self.cancelled

    def seed(self) -> int:
        return self.random.getrandbits(31)

    def learn(self, claim: Code | Evidence) -> None:
        with self._lock:
            self.known = self.known.with_claim(claim)
            self.undecided = self.known.undecided.within(self.job.wanted)

    def found(self, code: Code) -> None:
        code = code.fitted(self.problem)
        if self.undecided.is_unreached(code.value_in(self.problem)):
            self.send(Found(code))
            self.learn(code)

    def refuted(self, evidence: Evidence) -> None:
        """Only a proof about the problem or a subgraph may call this. For every k, it must also survive lengthening."""
        if self.undecided.is_unrefuted(evidence.value) and evidence.counts_for(self.problem):
            self.send(Refuted(evidence))
            self.learn(evidence)

    def split(self, progress: Progress) -> None:
        """Give a long refutation to the calling process, which shares it out."""
        self.send(Split(progress))
