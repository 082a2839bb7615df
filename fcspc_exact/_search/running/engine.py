"""Squeezes an interval: starts the workers, checks what they find, passes it on, and keeps the time limit.

A lower bound rises only when a worker sends evidence. A time-out or a dead worker sends none.
"""

import queue
import time
import warnings
from collections import Counter
from collections.abc import Callable

from fcspc_exact._checker.codes import check_code
from fcspc_exact._checker.counting import RULES
from fcspc_exact._checker.definition import Definition, Fault
from fcspc_exact._problems.code import Code, Evidence
from fcspc_exact._problems.problem import Problem
from fcspc_exact._problems.redundancy import FunctionProblem
from fcspc_exact._search.board import Job
from fcspc_exact._search.running.pool import own_pool

_RESTARTS = 4
_TICK = 0.1


class Interval:
    """The best of each side. Whatever can be checked without a proof is checked on its way in."""

    def __init__(self, problem: Problem, code: Code) -> None:
        self.problem = problem
        self._definition = Definition(problem.to_record())
        self.evidence = Evidence("trivial", -1)
        self.code = self._checked(code)

    @property
    def lower(self) -> int:
        return self.evidence.level + 1

    @property
    def upper(self) -> int:
        return self.problem.level(self.code)

    def _checked(self, code: Code) -> Code:
        onward = isinstance(self.problem, FunctionProblem) and self.problem.all_k
        try:
            check_code(self._definition, self.problem.code_record(code), onward)
        except Fault as fault:
            raise RuntimeError(f"the code from {code.origin} is wrong: {fault}") from None
        return code

    def offer_code(self, code: Code) -> None:
        if self.problem.level(code) < self.upper:
            self._require_order(self.evidence, code)
            self.code = self._checked(code)

    def offer_bound(self, evidence: Evidence) -> None:
        if evidence.level >= self.lower and self.problem.admits(evidence):
            self._require_order(evidence, self.code)
            stated = self.problem.evidence_record(evidence)
            if not evidence.needs_search and not RULES[evidence.rule](self._definition, stated, evidence.level):
                raise RuntimeError(f"the {evidence.rule} bound does not rule out length {evidence.level}")
            self.evidence = evidence

    def _require_order(self, evidence: Evidence, code: Code) -> None:
        if self.problem.level(code) <= evidence.level:
            source = evidence.solver or evidence.rule
            raise RuntimeError(f"bounds cross: {source} refutes length {evidence.level}, {code.origin} has a code")


def squeeze(
    interval: Interval,
    method: str,
    deadline: float,
    seed: int,
    lanes: int,
    tick: Callable[[], None],
    *,
    to_certify: Evidence | None = None,
    without: frozenset[str] = frozenset(),
) -> None:
    """Narrow the interval until it closes or `deadline` passes. `tick` is called often, and may raise to stop."""
    goal = to_certify.level + 1 if to_certify else None

    def unfinished() -> bool:
        return interval.lower < (goal or interval.upper) and time.monotonic() < deadline

    if not unfinished():
        return
    pool = own_pool()
    ticket = pool.ticket = pool.ticket + 1
    deaths: Counter[int] = Counter()
    resting: dict[int, tuple[int, int] | None] = {}  # lanes with nothing to do: at that interval, or for good

    def start(lane: int) -> None:
        fields = lane, lanes, seed + deaths[lane], interval.lower, to_certify, interval.code, without
        pool.worker(lane).send((ticket, "job", Job(interval.problem, method, *fields)))

    def tell_all(kind: str, payload: object) -> None:
        for lane in range(lanes):
            if lane in pool.workers:
                pool.workers[lane].send((ticket, kind, payload))

    try:
        for lane in range(lanes):
            start(lane)
        while unfinished() and sum(at in (None, (interval.lower, interval.upper)) for at in resting.values()) < lanes:
            tick()
            try:
                name, (about, kind, payload) = pool.replies.get(timeout=min(_TICK, max(deadline - time.monotonic(), 0)))
            except queue.Empty:
                continue
            lane = next((lane for lane, worker in pool.workers.items() if worker.name is name), -1)
            if kind == "died" and lane >= 0:
                pool.discard(lane)
                deaths[lane] += 1
                if lane < lanes and deaths[lane] > _RESTARTS:
                    warnings.warn("a worker process keeps dying, so the search goes on without it", stacklevel=2)
                    resting[lane] = None
                elif lane < lanes:
                    start(lane)
            elif about != ticket:
                continue
            elif kind == "error":
                raise RuntimeError(f"a search technique failed:\n{payload}")
            elif kind in ("done", "idle"):
                resting[lane] = payload
            else:
                (interval.offer_code if kind == "code" else interval.offer_bound)(payload)
                tell_all("interval", (interval.lower, interval.code))
    except BaseException:
        for lane in range(lanes):
            pool.discard(lane)
        raise
    tell_all("stop", None)
