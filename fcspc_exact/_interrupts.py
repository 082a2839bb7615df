"""Ctrl-C, and the signals by which a batch system or a closed terminal asks the same."""

import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

ENDING = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]


@contextmanager
def _handled_by(handler: Any, numbers: list[int]) -> Iterator[None]:
    """A signal that is ignored, as under nohup, stays so. Only the main thread gets signals."""
    if threading.current_thread() is not threading.main_thread():
        numbers = []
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
    """The ENDING signals raise KeyboardInterrupt. Gives the list of those that have come."""
    received: list[int] = []

    def interrupt(number: int, frame: object) -> None:
        received.append(number)
        raise KeyboardInterrupt

    with _handled_by(interrupt, ENDING):
        yield received


@contextmanager
def uninterrupted() -> Iterator[None]:
    """For saving finished work: a signal waits until that is done."""
    received: list[int] = []
    try:
        with _handled_by(lambda number, frame: received.append(number), [signal.SIGINT, *ENDING]):
            yield
    finally:
        if received:
            signal.raise_signal(received[0])
