"""A worker process: it takes jobs on standard input and reports on standard output, until its parent goes."""

import ctypes
import gc
import os
import pickle
import queue
import sys
import threading
import time
import traceback
from contextlib import suppress
from functools import partial
from typing import BinaryIO

from fcspc_exact._claims.known import BoundsCross
from fcspc_exact._jit import COMPILING
from fcspc_exact._search import schedule
from fcspc_exact._search.board import Board
from fcspc_exact._search.messages import Assignment, Failed, Finished, Job, Narrowed, Reply, Stop
from fcspc_exact._version import is_one_build

_GRACE = 1.0  # seconds for a cancelled job to wind down before the process gives up
_IDLE_LIFE = 300.0
_PR_SET_PDEATHSIG, _SIGKILL = 1, 9


def _call_libc(name: str, *arguments: int) -> bool:
    """For what only Linux offers, and the search can do without."""
    with suppress(OSError, TypeError, AttributeError):
        if sys.platform == "linux":
            getattr(ctypes.CDLL(None), name)(*arguments)
            return True
    return False


class _Worker:
    def __init__(self, inbox: BinaryIO, outbox: BinaryIO) -> None:
        self.inbox, self.outbox = inbox, outbox
        self.boards: queue.SimpleQueue[Board] = queue.SimpleQueue()
        self.working_on: Board | None = None

    def send(self, run: int, reply: Reply) -> None:
        if not is_one_build():  # the parent then finds that the package has been updated
            os._exit(0)
        try:
            pickle.dump((run, reply), self.outbox)
            self.outbox.flush()
        except OSError:
            os._exit(0)

    def listen(self) -> None:
        board = None  # of the job that is not over
        while True:
            try:
                run, order = pickle.load(self.inbox)
            except (EOFError, OSError, pickle.UnpicklingError):
                os._exit(0)
            match order:
                case Job():
                    board = Board(order, partial(self.send, run))
                    self.boards.put(board)
                case Narrowed(code, evidence) if board:
                    with suppress(BoundsCross):  # the parent has been sent the other side, and reports it
                        board.learn(code)
                        board.learn(evidence)
                case Assignment() if board:
                    board.assignments.append(order)
                case Stop() if board:
                    board.cancelled = True
                    board = None

    def watch(self) -> None:
        """End the process if a cancelled job is stuck in a long step. The parent starts another when it needs one."""
        while True:
            time.sleep(_GRACE / 4)
            if (board := self.working_on) and board.cancelled:
                time.sleep(_GRACE)
                if self.working_on is board and not COMPILING.locked():
                    os._exit(0)

    def work(self) -> None:
        while True:
            try:
                board = self.working_on = self.boards.get(timeout=_IDLE_LIFE)
            except queue.Empty:
                os._exit(0)
            started = time.monotonic()
            try:
                schedule.run(board)
                board.send(Finished())
            except Exception:
                board.send(Failed(traceback.format_exc()))
            self.working_on = None
            del board
            if time.monotonic() - started > 1:  # only a long job has tables worth giving back
                gc.collect()
                _call_libc("malloc_trim", 0)


def main(parent: int) -> None:
    # Elsewhere the end of the input tells that the parent has gone, once no solver holds the GIL. Its id does not: on
    # Windows a launcher stands between the two.
    if _call_libc("prctl", _PR_SET_PDEATHSIG, _SIGKILL) and os.getppid() != parent:
        return
    gc.freeze()
    gc.set_threshold(100_000)  # collecting takes a fifth of the time that Numba needs to load
    gc.enable()
    outbox = os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # whatever a solver prints must not reach the parent's pipe
    worker = _Worker(os.fdopen(0, "rb"), outbox)
    for duty in (worker.listen, worker.watch):
        threading.Thread(target=duty, daemon=True).start()
    worker.work()
