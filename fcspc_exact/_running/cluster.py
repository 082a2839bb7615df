"""A Dask cluster as the search sees it: no call waits on it for long, and its faults are told in one line."""

import asyncio
import logging
import math
import pickle
import secrets
import threading
import time
import warnings
from collections.abc import Callable, Coroutine, Iterator
from concurrent.futures import Future, wait
from typing import Any, Generic, Self, TypeVar

from fcspc_exact._errors import InputError
from fcspc_exact._running.link import CONNECTING, Link

Key = TypeVar("Key")
_PATIENCE = 2.0  # seconds before a cluster with no workers is reported; it may be waiting for its machines
_BRIEFLY = 0.5  # seconds that connecting or closing may take past the time limit
_THREAD = "fcspc cluster"


def _is_from_elsewhere(record: logging.LogRecord) -> bool:
    """What Dask logs of our client would repeat each fault that is told here, with a traceback."""
    return record.threadName != _THREAD


class Cluster(Generic[Key]):
    """A context manager. Nothing is loaded or reached before `connect`."""

    def __init__(
        self,
        address: str,
        warn: Callable[[str], object] = warnings.warn,
        allowed_seconds: Callable[[Key], float] = lambda key: math.inf,
    ) -> None:
        """A worker that takes more than a task's `allowed_seconds` has stalled, and the task goes to another."""
        self._allowed_seconds = allowed_seconds
        self.address, self.signal, self._warn = address, f"fcspc-{secrets.token_hex(8)}", warn
        self.running: dict[Future[Any], Key] = {}
        self._told: set[str] = set()  # warnings, and the workers that have been named in one
        self._ended: asyncio.Event | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._ended:
            self.cancel()
            wait([self._start(self._link.close())], _BRIEFLY)
            self._loop.call_soon_threadsafe(self._ended.set)

    def connect(self, seconds: float = CONNECTING) -> None:
        if self._ended:
            return
        self._link, self._loop, self._ended = Link(self.address), asyncio.new_event_loop(), asyncio.Event()
        for name in [name for name in logging.root.manager.loggerDict if name.startswith(("distributed", "tornado"))]:
            logging.getLogger(name).addFilter(_is_from_elsewhere)
        threading.Thread(target=self._serve, args=(self._ended,), name=_THREAD, daemon=True).start()
        deadline = time.monotonic() + min(seconds, CONNECTING)
        try:
            self._start(self._link.connect()).result(min(seconds, CONNECTING) + _BRIEFLY)
        except (OSError, ValueError, TypeError) as error:
            cause = " ".join(str(error).split()) or "it does not answer"
            raise InputError(f"cannot reach the scheduler at {self.address}: {cause}") from None
        wait([self._start(self._link.meet_workers())], max(deadline - time.monotonic(), 0) / 2)
        self._seen_workers_at = time.monotonic()

    def _serve(self, ended: asyncio.Event) -> None:
        with asyncio.Runner(loop_factory=lambda: self._loop) as runner:  # it cancels whatever is left
            asyncio.set_event_loop(self._loop)
            runner.run(ended.wait())

    def _start(self, coroutine: Coroutine[Any, Any, Any]) -> Future[Any]:
        return asyncio.run_coroutine_threadsafe(coroutine, self._loop)

    @property
    def is_lost(self) -> bool:
        return self._link.is_lost

    @property
    def silence(self) -> float:
        """The seconds for which the scheduler has not answered."""
        return self._link.silence

    @property
    def has_only_strangers(self) -> bool:
        workers = self._link.workers
        return bool(workers) and workers.keys() <= set(self._link.strangers)

    def naming_strangers(self) -> str:
        """One line on the workers that have other code."""
        first, *more = sorted(self._link.strangers) or ["an address that has gone"]
        self._told.update([first, *more])
        who = f"the worker at {first}" + (f" and {len(more)} more have" if more else " has")
        return (
            f"{who} another version of fcspc-exact and can get no work; install the same commit there, and restart it"
        )

    def warn_once(self, message: str) -> None:
        if message not in self._told:
            self._told.add(message)
            self._warn(message)

    @property
    def threads(self) -> int:
        """Of the workers that have our build. What keeps the number down is reported."""
        workers, now = self._link.workers, time.monotonic()
        if workers or self.is_lost:
            self._seen_workers_at = now
        elif now - self._seen_workers_at > _PATIENCE:
            self.warn_once(f"the cluster at {self.address} has no workers; waiting for one to join")
        trusted = self._link.trusted
        if trusted and not self._told.issuperset(self._link.strangers):
            self._warn(self.naming_strangers())
        return sum(workers.get(worker, 0) for worker in trusted)

    def submit(self, key: Key, function: Callable[..., Any], *arguments: Any) -> None:
        call = pickle.dumps((function, arguments))
        self.running[self._start(self._link.solve(call, self._allowed_seconds(key)))] = key

    def name_stalled_workers(self) -> None:
        for worker in sorted(self._link.stalls.ever_stalled):
            self.warn_once(
                f"the worker at {worker} has stalled or is busy with other work, well past its problem's time limit; "
                "its problems go to another worker, as soon as there is one"
            )

    def finished(self) -> Iterator[tuple[Key, Any]]:
        """Each task that has ended, with its value or its Failure."""
        for future in [future for future in self.running if future.done()]:
            yield self.running.pop(future), future.result()

    def cancel(self) -> list[Key]:
        """Gives up on the running tasks, and returns their keys."""
        keys = list(self.running.values())
        for future in self.running:
            future.cancel()
        self.running.clear()
        return keys

    def stop_tasks(self) -> None:
        """Asks the tasks that listen for `signal` to return what they have."""
        self._start(self._link.set_event(self.signal))
