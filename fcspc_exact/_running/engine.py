"""Narrows an interval: starts the workers, takes in what they find, passes it on, and keeps the time limit.

A value is refuted only when a worker sends evidence, or when the ledger has accounted for every case. A time-out or a
dead worker does neither.
"""

import time
from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from fcspc_exact._checker import effort
from fcspc_exact._checker.effort import Unchecked
from fcspc_exact._claims.evidence import Subgraph
from fcspc_exact._claims.interval import Interval
from fcspc_exact._errors import SearchError
from fcspc_exact._options import Options
from fcspc_exact._running.dispatch import Dispatcher
from fcspc_exact._running.worker_group import State, WorkerGroup
from fcspc_exact._search.messages import (
    Died,
    Failed,
    Finished,
    Found,
    Idle,
    Job,
    Narrowed,
    OutOfMemory,
    Refuted,
    Reply,
    Split,
    Worked,
)
from fcspc_exact._search.splitting import CASES

if TYPE_CHECKING:
    from fcspc_exact._running.cluster import Cluster

_GRACE = 0.5  # seconds past the time limit for checking what has arrived
_TICK = 0.1  # the longest wait for a reply, in seconds
_CLUSTER_TICK = 0.01  # a cluster's replies do not end the wait, so it is shorter
_LONG_RUN = 30 * 86400  # seconds that a run with no limit, or with a checkpoint, is taken to have


def narrow(
    interval: Interval,
    options: Options,
    deadline: float,
    tick: Callable[[], None],
    cluster: "Cluster[int] | None" = None,
    to_certify: Subgraph | None = None,
) -> None:
    """Narrow the interval until it closes or `deadline` passes. `tick` is called often, and may raise to stop."""

    def horizon() -> float:
        return _LONG_RUN if options.checkpoint else min(deadline - time.monotonic(), _LONG_RUN)

    if cluster:
        cluster.connect(options.seconds_left())
    dispatcher = Dispatcher(interval, 1 if to_certify else options.worker_count, cluster, horizon, options.warn)
    try:
        _Engine(interval, options, dispatcher, to_certify).run(deadline, tick)
    finally:
        dispatcher.recall()


class _Engine:
    def __init__(
        self, interval: Interval, options: Options, dispatcher: Dispatcher, to_certify: Subgraph | None
    ) -> None:
        self.interval, self.options, self.dispatcher, self.to_certify = interval, options, dispatcher, to_certify
        self.workers = WorkerGroup(dispatcher.workers, self._job_for, options.warn)
        self.last_moment = options.deadline() + _GRACE

    def _job_for(self, worker: int, crashes: int) -> Job:
        return Job(
            self.interval.known,
            self.interval.wanted,
            method=self.options.method,
            seed=self.options.seed + crashes,  # the same seed might crash again
            worker=worker,
            workers=self.dispatcher.workers,
            to_certify=self.to_certify,
            without=self.options.without,
        )

    def run(self, deadline: float, tick: Callable[[], None]) -> None:
        try:
            self.workers.start()
            while self.interval.is_open and time.monotonic() < deadline and self._can_go_on():
                tick()
                self._one_round(deadline)
            for _ in range(self.workers.unread()):  # the last words may be an error, or cross the bound
                self._receive(0)
        except BaseException:
            self.workers.kill()
            raise
        self.workers.stop()

    def _can_go_on(self) -> bool:
        if self.workers.is_anyone_working(self.interval.to_decide):
            return True
        return self.dispatcher.has_cases and (self.dispatcher.has_cluster or bool(self.workers.present()))

    def _one_round(self, deadline: float) -> None:
        """Hand out cases, wait for one reply, and tell all workers if the interval has narrowed."""
        before = self.interval.to_decide
        self.dispatcher.hand_out(self.workers.present(), self.workers.tell)
        longest_wait = _CLUSTER_TICK if self.dispatcher.cluster else _TICK
        self._receive(min(longest_wait, max(deadline - time.monotonic(), 0)))
        if self.interval.to_decide != before:
            self.workers.tell_all(Narrowed(self.interval.known.code, self.interval.known.evidence))

    def _receive(self, seconds: float) -> None:
        if received := self.workers.receive(seconds):
            worker, reply = received
            self.take_finding(reply)
            if worker is not None:
                self._take_news_of(worker, reply)

    def take_finding(self, reply: Reply) -> None:
        """What holds even if its sender has since been discarded."""
        match reply:
            case Found(claim) | Refuted(claim):
                # What cannot be checked soon after the time limit is not taken.
                with suppress(Unchecked), effort.until(self.last_moment):
                    self.interval.offer(claim)
            case Split(progress):
                self.dispatcher.offer(progress)
            case Worked(ticket, report):
                self.dispatcher.settle(ticket, report)
            case Failed(traceback):
                raise SearchError(f"a search technique failed:\n{traceback}")
            case OutOfMemory(technique) if technique != CASES.name:
                self.options.warn(f"the technique {technique!r} ran out of memory, and the search goes on without it")

    def _take_news_of(self, worker: int, reply: Reply) -> None:
        member = self.workers.members[worker]
        match reply:
            case Idle(undecided):
                member.state, member.idle_at = State.IDLE, undecided
            case Finished():
                member.state = State.GONE
                self.dispatcher.lose(worker)
            case Worked():
                member.early_deaths = 0
            case OutOfMemory(CASES.name):  # left as it is, this worker would hold its cases for ever
                self.options.warn("a worker ran out of memory in the cases of a refutation, and is given up")
                self.dispatcher.lose(worker)
                self.workers.give_up(worker)
            case Died() if self.interval.is_open:
                self.dispatcher.lose(worker)
                self.workers.replace(worker)
            case Died():
                self.workers.give_up(worker)
