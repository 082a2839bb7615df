"""Worker processes, kept warm between calls.

They are plain subprocesses. So they need no `__main__` guard, they start from a daemon process such as a Dask worker,
and they can be killed while a solver holds the GIL. Each thread has its own, since Linux ties them to it.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
import weakref
from contextlib import suppress
from pathlib import Path
from typing import IO, Any

Message = tuple[int, str, Any]  # a job's ticket, the kind of message, and its payload

# The package's __init__ is skipped, since a worker needs little of what it imports.
_START = """
import sys
sys.path[:] = sys.argv[3:]
sys.modules["fcspc_exact"] = package = type(sys)("fcspc_exact")
package.__path__ = [sys.argv[2]]
from fcspc_exact._search.running.worker import main
main(int(sys.argv[1]))
"""
_local = threading.local()


class Worker:
    """What it says goes to `replies`, beside its name. Its death is a message of the kind "died"."""

    def __init__(self, replies: "queue.SimpleQueue[tuple[object, Message]]") -> None:
        self.name = object()
        # Ctrl-C must go to the parent alone.
        apart: dict[str, Any] = {"start_new_session": True}
        if sys.platform == "win32":
            apart = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
        self.process = subprocess.Popen(
            [
                sys.executable,
                "-c",
                _START,
                str(os.getpid()),
                str(Path(__file__).parents[2]),
                *filter(None, map(str, sys.path)),
            ],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env={**os.environ, "OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"},
            **apart,
        )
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


def _kill(process: "subprocess.Popen[bytes]", outbox: "queue.SimpleQueue[Message | None]", owner: int) -> None:
    if os.getpid() == owner:  # a forked copy must leave its parent's workers alone
        process.kill()
        process.wait()
        outbox.put(None)


class Pool:
    def __init__(self) -> None:
        self.owner = os.getpid()
        self.replies: queue.SimpleQueue[tuple[object, Message]] = queue.SimpleQueue()
        self.workers: dict[int, Worker] = {}
        self.ticket = 0

    def worker(self, lane: int) -> Worker:
        if lane not in self.workers:
            self.workers[lane] = Worker(self.replies)
        return self.workers[lane]

    def discard(self, lane: int) -> None:
        if worker := self.workers.pop(lane, None):
            worker.kill()


def own_pool() -> Pool:
    pool: Pool | None = getattr(_local, "pool", None)
    if pool is None or pool.owner != os.getpid():
        pool = _local.pool = Pool()
    return pool
