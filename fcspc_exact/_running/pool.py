"""Worker processes, kept warm between calls. Each thread has its own, as Linux ends them with the thread."""

import os
import pickle
import queue
import threading
import weakref
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import IO, NamedTuple

from fcspc_exact._running.processes import Process, started
from fcspc_exact._search.messages import Died, Order, Reply

_local = threading.local()


class Envelope(NamedTuple):
    sender: object  # the `name` of a worker process
    run: int  # the number of the engine's run that the reply is about
    reply: Reply


Outbox = queue.SimpleQueue[tuple[int, Order] | None]  # None closes it


class Worker:
    """One process. What it says goes to `replies`, and so does its death."""

    def __init__(self, process: Process, replies: queue.SimpleQueue[Envelope]) -> None:
        self.name, self.process = object(), process  # the threads hold its name, so that it can itself be collected
        self._outbox = Outbox()
        threading.Thread(target=_write, args=(self._outbox, self.process.stdin), daemon=True).start()
        threading.Thread(target=_read, args=(self.process.stdout, self.name, replies), daemon=True).start()
        self.kill = weakref.finalize(self, _kill, self.process, self._outbox, os.getpid())

    def send(self, run: int, order: Order) -> None:
        self._outbox.put((run, order))


def _write(outbox: Outbox, pipe: IO[bytes]) -> None:
    with suppress(OSError), pipe:
        while message := outbox.get():
            pickle.dump(message, pipe)
            pipe.flush()


def _read(pipe: IO[bytes], name: object, replies: queue.SimpleQueue[Envelope]) -> None:
    try:
        with suppress(EOFError, OSError, pickle.UnpicklingError), pipe:
            while True:
                run, reply = pickle.load(pipe)
                replies.put(Envelope(name, run, reply))
    finally:  # a worker that is not heard is as good as dead
        replies.put(Envelope(name, 0, Died()))


def _kill(process: Process, outbox: Outbox, owner: int) -> int:
    if os.getpid() != owner:  # a forked copy must leave its parent's workers alone
        return 0
    process.kill()
    outbox.put(None)
    return process.wait()


class Pool:
    def __init__(self) -> None:
        self.owner = os.getpid()
        self.replies: queue.SimpleQueue[Envelope] = queue.SimpleQueue()
        self.workers: dict[int, Worker] = {}
        self._runs = 0
        self._threads: list[ThreadPoolExecutor] = []

    def threads(self, count: int) -> list[ThreadPoolExecutor]:
        """For searches side by side. They are the same threads at each call, so their own workers stay warm too."""
        self._threads += [ThreadPoolExecutor(1) for _ in range(len(self._threads), count)]
        return self._threads[:count]

    def begin_run(self) -> int:
        """Its number."""
        self._runs += 1
        return self._runs

    def number_of(self, name: object) -> int | None:
        """None if that process has been discarded."""
        return next((number for number, worker in self.workers.items() if worker.name is name), None)

    def fill(self, numbers: Sequence[int]) -> None:
        """All processes start before any gets its threads, since a process with threads must not fork."""
        processes = {number: started() for number in numbers if number not in self.workers}
        self.workers |= {number: Worker(process, self.replies) for number, process in processes.items()}

    def worker(self, number: int) -> Worker:
        self.fill([number])
        return self.workers[number]

    def discard(self, number: int) -> int | None:
        """Returns the worker's exit status. It is 0 for one that left by itself, as an idle one does."""
        worker = self.workers.pop(number, None)
        return worker.kill() if worker else None


def own_pool() -> Pool:
    pool: Pool | None = getattr(_local, "pool", None)
    if pool is None or pool.owner != os.getpid():
        pool = _local.pool = Pool()
    return pool
