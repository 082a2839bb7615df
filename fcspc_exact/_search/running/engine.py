"""Squeezes an interval: starts the workers, takes in what they find, passes it on, and keeps the time limit.

A lower bound rises only when a worker sends evidence, or when the ledger has accounted for every case. A time-out or a
dead worker does neither.
"""

import queue
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING

from fcspc_exact._checker import effort
from fcspc_exact._checker.effort import Unchecked
from fcspc_exact._errors import SearchError, UpdatedError
from fcspc_exact._options import Options
from fcspc_exact._problems.code import Evidence
from fcspc_exact._search.board import Job
from fcspc_exact._search.refuters.splitting import CASES
from fcspc_exact._search.running.dispatch import Dispatcher
from fcspc_exact._search.running.interval import Interval
from fcspc_exact._search.running.pool import own_pool
from fcspc_exact._version import BUILD, source_hash

if TYPE_CHECKING:
    from fcspc_exact._search.running.cluster import Cluster

_RESTARTS = 4  # in a row, of a worker that dies before it has done anything
_SOUND_LIFE = 5.0  # seconds; a worker that lived so long, or that reported, did not die of starting
_GRACE = 0.5  # seconds past the time limit for checking what has arrived
_TICK = 0.1
_LONG_RUN = 30 * 86400  # seconds that a run with no limit, or with a checkpoint, is taken to have


def squeeze(
    interval: Interval,
    options: Options,
    deadline: float,
    tick: Callable[[], None],
    cluster: "Cluster[int] | None" = None,
    to_certify: Evidence | None = None,
) -> None:
    """Narrow the interval until it closes or `deadline` passes. `tick` is called often, and may raise to stop."""

    def horizon() -> float:
        return _LONG_RUN if options.checkpoint else min(deadline - time.monotonic(), _LONG_RUN)

    if not interval.is_open or time.monotonic() >= deadline:
        return
    if cluster:
        cluster.connect(options.seconds_left())
    cases = Dispatcher(interval, 1 if to_certify else options.lanes, cluster, horizon, options.warn)
    try:
        _Run(interval, options, cases, to_certify).until(deadline, tick)
    finally:
        cases.recall()


class _Run:
    def __init__(self, interval: Interval, options: Options, cases: Dispatcher, to_certify: Evidence | None) -> None:
        self.interval, self.options, self.cases, self.to_certify = interval, options, cases, to_certify
        self.pool, self.lanes = own_pool(), range(cases.lanes)
        self.ticket = self.pool.ticket = self.pool.ticket + 1
        self.deaths: Counter[int] = Counter()
        self.early_deaths: Counter[int] = Counter()  # in a row
        self.last_moment = options.deadline() + _GRACE
        self.started_at: dict[int, float] = {}
        self.resting: dict[int, tuple[int, int] | None] = {}  # lanes with nothing to do: at that interval, or for good

    @property
    def levels(self) -> tuple[int, int]:
        return self.interval.working_lower, self.interval.upper

    def until(self, deadline: float, tick: Callable[[], None]) -> None:
        try:
            self.pool.fill(self.lanes)
            for lane in self.lanes:
                self._start(lane)
            told = self.levels
            while self.interval.is_open and time.monotonic() < deadline and self._is_anyone_working():
                tick()
                alive = [lane for lane in self.lanes if self.resting.get(lane, ()) is not None]
                self.cases.hand_out(alive, lambda lane, cases: self._tell(lane, "cases", cases))
                self._receive(min(_TICK / 10 if self.cases.cluster else _TICK, max(deadline - time.monotonic(), 0)))
                for lane in self.lanes if self.levels != told else ():
                    self._tell(lane, "interval", (self.levels[0], self.interval.code))
                told = self.levels
            for _ in range(self.pool.replies.qsize()):  # the last words may be an error, or cross the bound
                self._receive(0)
        except BaseException:
            for lane in self.lanes:
                self.pool.discard(lane)
            raise
        for lane in self.lanes:
            self._tell(lane, "stop", None)

    def _is_anyone_working(self) -> bool:
        states = [self.resting.get(lane, ()) for lane in self.lanes]
        can_take_cases = self.cases.has_cluster or any(state is not None for state in states)
        return any(state not in (None, self.levels) for state in states) or bool(self.cases.is_busy and can_take_cases)

    def _start(self, lane: int) -> None:
        interval, options = self.interval, self.options
        job = Job(
            interval.problem,
            options.method,
            lane,
            len(self.lanes),
            options.seed + self.deaths[lane],
            interval.working_lower,
            self.to_certify,
            interval.code,
            options.without,
            interval.progress.level if interval.progress else None,
        )
        self.started_at[lane] = time.monotonic()
        self.pool.worker(lane).send((self.ticket, "job", job))

    def _tell(self, lane: int, kind: str, payload: object) -> None:
        if lane in self.pool.workers:
            self.pool.workers[lane].send((self.ticket, kind, payload))

    def _receive(self, seconds: float) -> None:
        try:
            name, (about, kind, payload) = self.pool.replies.get(timeout=seconds)
        except queue.Empty:
            return
        lane = next((lane for lane, worker in self.pool.workers.items() if worker.name is name), -1)
        if kind == "died" and lane >= 0:
            self._replace(lane)
        elif kind == "error" and about != self.ticket:
            self.options.warn(f"a search technique failed as an earlier search ended: {payload.splitlines()[-1]}")
        elif about != self.ticket:
            return
        elif kind == "error":
            raise SearchError(f"a search technique failed:\n{payload}")
        elif kind == "out of memory":
            self._do_without(payload, lane)
        elif kind in ("done", "idle") and lane >= 0:
            self.resting[lane] = payload
        elif kind == "report":
            self.early_deaths[lane] = 0
            self.cases.settle(*payload)
        elif kind == "split":
            self.cases.offer(payload)
        elif kind == "code":
            with self._in_time():
                self.interval.offer_code(payload)
        elif kind == "bound":
            with self._in_time():
                self.interval.offer_bound(payload)

    @contextmanager
    def _in_time(self) -> Iterator[None]:
        """What cannot be checked soon after the time limit is not taken."""
        with suppress(Unchecked), effort.until(self.last_moment):
            yield

    def _do_without(self, technique: str, lane: int) -> None:
        if technique != CASES:
            self.options.warn(f"the technique {technique!r} ran out of memory, and the search goes on without it")
        elif lane >= 0:  # left as it is, this worker would hold its cases for ever
            self.options.warn("a worker ran out of memory in the cases of a refutation, and is given up")
            self.pool.discard(lane)
            self.cases.lose(lane)
            self.resting[lane] = None

    def _replace(self, lane: int) -> None:
        status = self.pool.discard(lane)
        if lane not in self.lanes or not self.interval.is_open:
            return
        self.cases.lose(lane)
        if source_hash() != BUILD:
            raise UpdatedError("fcspc-exact was replaced by another version while it was running; start it again")
        if status and not self.deaths:
            self.options.warn(
                f"a worker process ended with status {status}, perhaps for want of memory; it is replaced"
            )
        self.deaths[lane] += 1
        died_early = time.monotonic() - self.started_at[lane] < _SOUND_LIFE
        self.early_deaths[lane] = self.early_deaths[lane] + 1 if died_early else 0
        if self.early_deaths[lane] > _RESTARTS:
            self.options.warn("a worker process keeps dying, so the search goes on without it")
            self.resting[lane] = None
        else:
            self.resting.pop(lane, None)
            self._start(lane)
