"""The worker processes of one search: what each is doing, and what happens when one dies."""

import queue
import time
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum

from fcspc_exact._errors import UpdatedError
from fcspc_exact._problems.question import Undecided
from fcspc_exact._running.pool import own_pool
from fcspc_exact._search.messages import Died, Failed, Job, Order, Reply, Stop
from fcspc_exact._version import BUILD, source_hash

_SOUND_LIFE = 5.0  # seconds; a worker that dies later than this is always replaced
_RESTARTS = 4  # of one that dies sooner each time. The engine starts the count again when it reports on cases


class State(Enum):
    WORKING = "at work on the job"
    IDLE = "has nothing to do until the undecided values change, but can take cases"
    GONE = "does no more in this search"


@dataclass
class Member:
    state: State = State.WORKING
    idle_at: Undecided | None = None
    started_at: float = 0
    crashes: int = 0
    early_deaths: int = 0  # in a row


class WorkerGroup:
    """Workers are numbered from 0. `job_for` is given a worker's number, and how often it has crashed."""

    def __init__(self, size: int, job_for: Callable[[int, int], Job], warn: Callable[[str], object]) -> None:
        self.members = [Member() for _ in range(size)]
        self._job_for, self._warn = job_for, warn
        self._pool = own_pool()
        self._run = self._pool.begin_run()  # a warm worker may still be talking about an earlier one

    def start(self) -> None:
        self._pool.fill(range(len(self.members)))
        for worker in range(len(self.members)):
            self._start(worker)

    def _start(self, worker: int) -> None:
        member = self.members[worker]
        member.state, member.started_at = State.WORKING, time.monotonic()
        self._pool.worker(worker).send(self._run, self._job_for(worker, member.crashes))

    def present(self) -> list[int]:
        return [worker for worker, member in enumerate(self.members) if member.state is not State.GONE]

    def is_anyone_working(self, undecided: Undecided) -> bool:
        """An idle worker wakes when it hears of other values. It sends all that it finds, so the two views meet."""
        return any(
            member.state is State.WORKING or (member.state is State.IDLE and member.idle_at != undecided)
            for member in self.members
        )

    def tell(self, worker: int, order: Order) -> None:
        if worker in self._pool.workers:
            self._pool.workers[worker].send(self._run, order)

    def tell_all(self, order: Order) -> None:
        for worker in range(len(self.members)):
            self.tell(worker, order)

    def unread(self) -> int:
        return self._pool.replies.qsize()

    def receive(self, seconds: float) -> tuple[int | None, Reply] | None:
        """The next reply and its worker, or None if none came that concerns this run.

        In the pair, the worker is None if its process has since been discarded.
        """
        try:
            sender, run, reply = self._pool.replies.get(timeout=seconds)
        except queue.Empty:
            return None
        worker = self._pool.number_of(sender)
        if isinstance(reply, Died):
            if worker is not None and worker >= len(self.members):  # it was left from a search with more workers
                self._pool.discard(worker)
                return None
        elif run != self._run:
            if isinstance(reply, Failed):
                self._warn(f"a search technique failed as an earlier search ended: {reply.traceback.splitlines()[-1]}")
            return None
        return worker, reply

    def give_up(self, worker: int) -> None:
        self._pool.discard(worker)
        self.members[worker].state = State.GONE

    def replace(self, worker: int) -> None:
        """Start another process for one that died, unless they keep dying."""
        status, member = self._pool.discard(worker), self.members[worker]
        if source_hash() != BUILD:
            raise UpdatedError("fcspc-exact was replaced by another version while it was running; start it again")
        if status:  # with 0 it left by itself, as one does that has waited long for a job
            if not any(one.crashes for one in self.members):
                self._warn(f"a worker process ended with status {status}, perhaps for want of memory; it is replaced")
            member.crashes += 1
        died_early = time.monotonic() - member.started_at < _SOUND_LIFE
        member.early_deaths = member.early_deaths + 1 if died_early else 0
        if member.early_deaths > _RESTARTS:
            self._warn("a worker process keeps dying, so the search goes on without it")
            member.state = State.GONE
        else:
            self._start(worker)

    def stop(self) -> None:
        """The processes stay warm for the next search."""
        self.tell_all(Stop())

    def kill(self) -> None:
        for worker in range(len(self.members)):
            self.give_up(worker)
