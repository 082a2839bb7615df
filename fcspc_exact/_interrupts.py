"""Ctrl-C, and the signals by which a batch system or a closed terminal asks the same."""

import signal
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from math import inf
from typing import Any

ENDING = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
_SECONDS_TO_SAVE = 5


@contextmanager
def _handled_by(handler: Any) -> Iterator[None]:
    """A signal that is ignored, as under nohup, stays so. Only the main thread gets signals."""
    numbers = ENDING if threading.current_thread() is threading.main_thread() else []
    before = {number: signal.getsignal(number) for number in numbers}
    before = {number: own for number, own in before.items() if own not in (signal.SIG_IGN, None)}
    try:
        for number in before:
            signal.signal(number, handler)
        yield
    finally:
        for number, own in before.items():
            signal.signal(number, own)


@contextmanager
def ending_like_ctrl_c() -> Iterator[list[int]]:
    """Each of the signals raises KeyboardInterrupt. Gives the list of those that have.

    One that soon follows another is passed over, since it would stop the saving that the first has begun.
    """
    received: list[int] = []
    deaf_until = -inf

    def interrupt(number: int, frame: object) -> None:
        nonlocal deaf_until
        if time.monotonic() > deaf_until:
            deaf_until = time.monotonic() + _SECONDS_TO_SAVE
            received.append(number)
            raise KeyboardInterrupt

    with _handled_by(interrupt):
        yield received


@contextmanager
def uninterrupted() -> Iterator[None]:
    """For saving finished work: a signal waits until that is done."""
    received: list[int] = []
    try:
        with _handled_by(lambda number, frame: received.append(number)):
            yield
    finally:
        if received:
            signal.raise_signal(received[0])
