"""The worker processes of one search: what each is doing, and what happens when one dies."""

import queue
import time
from collections.abc import Callable
from dataclasses import dataclass
from enum import Enum

from fcspc_exact._errors import UpdatedError
from fcspc_exact._problems.question import Undecided
from fcspc_exact._search.messages import Died, Failed, Job, Order, Reply, Stop
from fcspc_exact._search.running.pool import own_pool
from fcspc_exact._version import BUILD, source_hash

_RESTARTS = 4  # in a row, of a worker that dies before it has done anything
_SOUND_LIFE = 5.0  # seconds; a worker that lived so long, or that reported, did not die of starting


class State(Enum):
    WORKING = "at work on the job"
    IDLE = "has nothing to do until the undecided values change, but can take cases"
    GONE = "does no more in this search"


@dataclass
class Member:
    state: State = State.WORKING
    idle_at: Undecided | None = None
    started_at: float = 0
    deaths: int = 0
    early_deaths: int = 0  # in a row


class Crew:
    """Workers are numbered from 0. `job_for` is given a worker's number, and how often that worker has died."""

    def __init__(self, size: int, job_for: Callable[[int, int], Job], warn: Callable[[str], object]) -> None:
        self.members = [Member() for _ in range(size)]
        self._job_for, self._warn = job_for, warn
        self._pool = own_pool()
        self._search = self._pool.begin_search()  # a warm worker may still be talking about an earlier one

    def start(self) -> None:
        self._pool.fill(range(len(self.members)))
        for worker in range(len(self.members)):
            self._start(worker)

    def _start(self, worker: int) -> None:
        member = self.members[worker]
        member.state, member.started_at = State.WORKING, time.monotonic()
        self._pool.worker(worker).send(self._search, self._job_for(worker, member.deaths))

    def present(self) -> list[int]:
        return [worker for worker, member in enumerate(self.members) if member.state is not State.GONE]

    def is_anyone_working(self, undecided: Undecided) -> bool:
        """A worker that was idle wakes by itself when it hears of other values."""
        return any(
            member.state is State.WORKING or (member.state is State.IDLE and member.idle_at != undecided)
            for member in self.members
        )

    def tell(self, worker: int, order: Order) -> None:
        if worker in self._pool.workers:
            self._pool.workers[worker].send(self._search, order)

    def tell_all(self, order: Order) -> None:
        for worker in range(len(self.members)):
            self.tell(worker, order)

    def unread(self) -> int:
        return self._pool.replies.qsize()

    def receive(self, seconds: float) -> tuple[int | None, Reply] | None:
        """The next reply that concerns this search, with its worker, or None for a process that was discarded."""
        try:
            sender, search, reply = self._pool.replies.get(timeout=seconds)
        except queue.Empty:
            return None
        worker = self._pool.number_of(sender)
        if isinstance(reply, Died):
            if worker is not None and worker >= len(self.members):  # it was left from a search with more workers
                self._pool.discard(worker)
                return None
        elif search != self._search:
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
        if status and not any(one.deaths for one in self.members):
            self._warn(f"a worker process ended with status {status}, perhaps for want of memory; it is replaced")
        member.deaths += 1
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
