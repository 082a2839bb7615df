"""A Dask cluster as the search sees it: no call waits on it for long, and `review` deals with all its faults."""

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
_PATIENCE = 15.0  # seconds that a scheduler may be silent, or a worker be past its time; a first task may compile
_TO_JOIN = 2.0  # seconds before a cluster with no workers is reported; it may be waiting for its machines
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
        time_limit: Callable[[Key], float] = lambda key: math.inf,
        is_needed: bool = False,
    ) -> None:
        """A worker that is well past its task's `time_limit` has stalled, and the task goes to another.

        Unless the cluster `is_needed`, its tasks are short, and the caller can do them itself.
        """
        self._time_limit, self._is_needed, self.patience = time_limit, is_needed, _PATIENCE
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
        self._seen_workers_at = self._heard_at = self._left_alone_until = time.monotonic()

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
    def threads(self) -> int:
        """That may be given tasks now."""
        link = self._link
        if (self._is_needed and link.silence >= self.patience) or time.monotonic() < self._left_alone_until:
            return 0
        return sum(link.workers.get(worker, 0) for worker in link.trusted)

    def review(self) -> None:
        """Tells of each fault once. If the cluster is needed, one that stops all work for good is an error."""
        self._review_the_workers()
        if self._link.is_lost:
            self._cannot_work(f"lost the scheduler at {self.address}")
        elif self._is_needed:
            self._review_a_silent_scheduler()
        else:
            self._review_late_answers()

    def _review_the_workers(self) -> None:
        link, now = self._link, time.monotonic()
        workers, strangers = link.workers, sorted(link.strangers)
        if workers or link.is_lost:
            self._seen_workers_at = now
        elif now - self._seen_workers_at > _TO_JOIN:
            self._warn_once(f"the cluster at {self.address} has no workers; waiting for one to join")
        if workers and workers.keys() <= set(strangers):
            self._cannot_work(self._naming(strangers))
        elif link.trusted and not self._told.issuperset(strangers):
            self._warn(self._naming(strangers))
        for worker in sorted(link.stalls.ever_stalled):
            self._warn_once(
                f"the worker at {worker} has stalled or is busy with other work, well past its problem's time limit; "
                "its problems go to another worker, as soon as there is one"
            )

    def _review_a_silent_scheduler(self) -> None:
        """It may only be busy. It is waited for until the tasks that it holds are overdue."""
        silence = self._link.silence
        if silence < self.patience:
            return
        if all(self._time_limit(key) <= silence for key in self.running.values()):
            self._cannot_work(f"lost the scheduler at {self.address}: it has not answered for {silence:.0f} s")
        self._warn_once(f"the scheduler at {self.address} does not answer; waiting until the time limit")

    def _review_late_answers(self) -> None:
        """The scheduler or a worker has stalled, or is slower than we thought. It is left alone for a while."""
        now = time.monotonic()
        if not self.running:
            self._heard_at = now
        elif now - self._heard_at > self.patience:
            self._warn_once(f"the cluster at {self.address} does not answer; its cases are solved here meanwhile")
            self.patience *= 2
            self._left_alone_until = now + self.patience

    def _cannot_work(self, cause: str) -> None:
        if self._is_needed:
            raise InputError(cause)
        self._warn_once(f"{cause}; the search goes on here")

    def _naming(self, strangers: list[str]) -> str:
        """One line on the workers that have other code."""
        self._told.update(strangers)
        first, *more = strangers
        who = f"the worker at {first}" + (f" and {len(more)} more have" if more else " has")
        way_out = "install the same commit there, and restart it"
        return f"{who} another version of fcspc-exact and can get no work; {way_out}"

    def _warn_once(self, message: str) -> None:
        if message not in self._told:
            self._told.add(message)
            self._warn(message)

    def submit(self, key: Key, function: Callable[..., Any], *arguments: Any) -> None:
        call = pickle.dumps((function, arguments))
        self.running[self._start(self._link.solve(call, self._time_limit(key) + self.patience))] = key

    def finished(self) -> Iterator[tuple[Key, Any]]:
        """Each task that has ended, with its value or its Failure."""
        for future in [future for future in self.running if future.done()]:
            self._heard_at = time.monotonic()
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
