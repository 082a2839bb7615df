"""Worker processes, kept warm between calls. Each thread has its own, since Linux ties them to it."""

import os
import pickle
import queue
import threading
import weakref
from collections.abc import Sequence
from contextlib import suppress
from typing import IO, Any

from fcspc_exact._search.running.processes import Process, started

Message = tuple[int, str, Any]  # a job's ticket, the kind of message, and its payload

_local = threading.local()


class Worker:
    """What it says goes to `replies`, beside its name. Its death is a message of the kind "died"."""

    def __init__(self, process: Process, replies: "queue.SimpleQueue[tuple[object, Message]]") -> None:
        self.name, self.process = object(), process
        self._outbox: queue.SimpleQueue[Message | None] = queue.SimpleQueue()
        threading.Thread(target=_write, args=(self._outbox, self.process.stdin), daemon=True).start()
        threading.Thread(target=_read, args=(self.process.stdout, self.name, replies), daemon=True).start()
        self.kill = weakref.finalize(self, _kill, self.process, self._outbox, os.getpid())

    def send(self, message: Message) -> None:
        self._outbox.put(message)


def _write(outbox: "queue.SimpleQueue[Message | None]", pipe: IO[bytes]) -> None:
    with suppress(OSError), pipe:
        while message := outbox.get():
            pickle.dump(message, pipe)
            pipe.flush()


def _read(pipe: IO[bytes], name: object, replies: "queue.SimpleQueue[tuple[object, Message]]") -> None:
    with suppress(EOFError, OSError, pickle.UnpicklingError), pipe:
        while True:
            replies.put((name, pickle.load(pipe)))
    replies.put((name, (0, "died", None)))


def _kill(process: Process, outbox: "queue.SimpleQueue[Message | None]", owner: int) -> int:
    if os.getpid() != owner:  # a forked copy must leave its parent's workers alone
        return 0
    process.kill()
    outbox.put(None)
    return process.wait()


class Pool:
    def __init__(self) -> None:
        self.owner = os.getpid()
        self.replies: queue.SimpleQueue[tuple[object, Message]] = queue.SimpleQueue()
        self.workers: dict[int, Worker] = {}
        self.ticket = 0

    def fill(self, lanes: Sequence[int]) -> None:
        processes = {lane: started() for lane in lanes if lane not in self.workers}  # before any has its threads
        self.workers |= {lane: Worker(process, self.replies) for lane, process in processes.items()}

    def worker(self, lane: int) -> Worker:
        self.fill([lane])
        return self.workers[lane]

    def discard(self, lane: int) -> int | None:
        """Returns the worker's exit status. It is 0 for one that left by itself, as an idle one does."""
        worker = self.workers.pop(lane, None)
        return worker.kill() if worker else None


def own_pool() -> Pool:
    pool: Pool | None = getattr(_local, "pool", None)
    if pool is None or pool.owner != os.getpid():
        pool = _local.pool = Pool()
    return pool
