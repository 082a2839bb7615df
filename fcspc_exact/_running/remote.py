"""What runs on a cluster's worker. Dask does not compare our package between machines, so each task does."""

import pickle
import threading
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from fcspc_exact._errors import InputError, SearchError, import_extra
from fcspc_exact._version import BUILD, source_hash

POLL = 0.5  # seconds between questions to the scheduler


class Failure(NamedTuple):
    """Why a piece of work has no result."""

    cause: str
    is_ours: bool = False  # a fault in this package, and not in the input or the machine


def failure_of(error: Exception) -> Failure:
    if isinstance(error, InputError | OSError):
        return Failure(str(error))
    if isinstance(error, MemoryError):
        return Failure("it ran out of memory")
    cause = str(error) if isinstance(error, SearchError) else "".join(traceback.format_exception(error))
    return Failure(cause.strip(), is_ours=True)


class _Run(NamedTuple):
    build: str
    call: bytes

    def __reduce__(self) -> tuple[Callable[..., object], tuple[str, bytes]]:
        return _run, (self.build, self.call)


def task(call: bytes) -> tuple[Callable[[bytes], object], bytes]:
    """The function and the argument for Dask, which give what `_run` does.

    They name nothing of this package, since a worker that cannot unpack a task dies of it, and the scheduler unpacks it
    too. Unpickling the argument is what makes the call.
    """
    return pickle.loads, pickle.dumps(_Run(BUILD, call))


def _run(build: str, call: bytes) -> tuple[str, str | None, bytes]:
    """This worker's address, the build that did the work, and the call's value or Failure.

    The call and its outcome travel as bytes, so that no other build unpacks them. The files are compared before and
    after, since modules load late and search processes load them afresh.
    """
    address = import_extra("distributed", "cluster").get_worker().address
    if not build == BUILD == source_hash():
        return address, None, b""
    try:
        function, arguments = pickle.loads(call)
        outcome = function(*arguments)
    except Exception as error:
        outcome = failure_of(error)
    return address, source_hash(), pickle.dumps(outcome)


@contextmanager
def stop_signal(name: str) -> Iterator[Callable[[], bool]]:
    """For a task: whether its caller has asked it to stop, or has gone. Dask would let it run on."""
    distributed = import_extra("distributed", "cluster")
    worker = distributed.get_worker()
    own, event = worker.state.tasks.get(worker.get_current_task()), distributed.Event(name, distributed.get_client())
    asked, over = threading.Event(), threading.Event()

    def ask() -> None:
        with suppress(OSError):  # a worker that has lost its scheduler ends by itself
            if event.is_set():
                asked.set()

    def keep_asking() -> None:
        while not over.wait(POLL):
            ask()

    ask()
    threading.Thread(target=keep_asking, daemon=True).start()  # a stalled scheduler must not stall the search
    try:
        yield lambda: asked.is_set() or own is None or own.state == "cancelled"
    finally:
        over.set()
