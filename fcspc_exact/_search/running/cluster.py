"""A Dask cluster: it takes a few tasks at a time, and its faults are told in one line."""

import logging
import secrets
import time
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import Any, Generic, TypeVar

from fcspc_exact._errors import InputError, import_extra

Key = TypeVar("Key")
_POLL = 0.5  # seconds between questions to the scheduler
_PATIENCE = 2.0  # before a cluster with no workers is reported; it may be waiting for its machines


def _one_line(error: BaseException) -> str:
    return f"{type(error).__name__}: {' '.join(str(error).split())[:200]}"


def stop_signal(name: str) -> Callable[[], bool]:
    """For a task: whether its caller has asked it to stop. Closing the client would not stop it."""
    event, asked_at = import_extra("distributed", "cluster").Event(name), -_POLL

    def is_set() -> bool:
        nonlocal asked_at
        if time.monotonic() - asked_at < _POLL:
            return False
        asked_at = time.monotonic()
        return bool(event.is_set())

    return is_set


class Cluster(Generic[Key]):
    def __init__(self, address: str, client: Any) -> None:
        self.address, self.client, self.signal = address, client, f"fcspc-{secrets.token_hex(8)}"
        self.running: dict[Any, Key] = {}
        self._threads, self._asked_at, self._empty_since = 0, -_POLL, time.monotonic()

    def _ask(self, question: Callable[[], Any]) -> Any:
        with suppress(Exception):
            if self.client.status == "running":
                return question()
        raise InputError(f"lost the scheduler at {self.address}")

    @property
    def threads(self) -> int:
        if (now := time.monotonic()) - self._asked_at > _POLL:
            self._threads, self._asked_at = sum(self._ask(self.client.nthreads).values()), now
            if self._threads:
                self._empty_since = now
            elif now - self._empty_since > _PATIENCE:
                self._empty_since = float("inf")
                warnings.warn(f"the cluster at {self.address} has no workers; waiting for one to join", stacklevel=2)
        return self._threads

    def submit(self, key: Key, function: Callable[..., Any], *arguments: Any) -> None:
        self.running[self._ask(lambda: self.client.submit(function, *arguments, pure=False))] = key

    def finished(self) -> Iterator[tuple[Key, Any, str | None]]:
        """Each task that has ended, with its value or with why it has none. A dead worker's tasks go to another."""
        for future in [future for future in self.running if future.done()]:
            self._ask(int)  # a lost scheduler cancels every task
            try:
                value, failure = future.result(timeout=1), None
            except TimeoutError:  # its worker has just died, and it is being solved again
                continue
            except Exception as error:
                value, failure = None, f"the cluster lost it ({_one_line(error)})"
            yield self.running.pop(future), value, failure

    def stop_tasks(self) -> None:
        with suppress(Exception):
            self._ask(lambda: import_extra("distributed", "cluster").Event(self.signal, self.client).set())


@contextmanager
def connected(address: str) -> Iterator[Cluster[Any]]:
    distributed = import_extra("distributed", "cluster")
    logs = {logging.getLogger(name): logging.getLogger(name).level for name in ("distributed", "distributed.client")}
    for log in logs:
        log.setLevel(logging.CRITICAL + 1)  # they would repeat each fault that is reported here, with its traceback
    try:
        try:
            client = distributed.Client(address, timeout=5, set_as_default=False)
        except (OSError, ValueError, TypeError) as error:
            raise InputError(f"cannot reach the scheduler at {address}: {' '.join(str(error).split())}") from None
        try:
            yield Cluster(address, client)
        finally:
            with suppress(Exception):
                client.close(timeout=2)
    finally:
        for log, level in logs.items():
            log.setLevel(level)
