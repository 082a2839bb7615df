"""Runs the search's techniques in the calling process, within a time limit."""

import time
from collections.abc import Callable, Generator
from typing import TypeVar

from fcspc_exact._checker.effort import keep_time
from fcspc_exact._claims.known import Known
from fcspc_exact._search.board import Board
from fcspc_exact._search.messages import Job, Reply

T = TypeVar("T")


def finished(steps: Generator[None, None, T]) -> T:
    """What the steps return. Within `until`, it raises Unchecked when the time is over."""
    while True:
        keep_time()
        try:
            next(steps)
        except StopIteration as end:
            result: T = end.value
            return result


def board_for(known: Known, send: Callable[[Reply], None] = lambda reply: None) -> Board:
    """Its seed is fixed, so a theorem comes out the same whenever the time is enough."""
    return Board(Job(known), send)


def share_of(deadline: float, share: float) -> float:
    """The moment at which this share of the time that is left has passed."""
    now = time.monotonic()
    return now + share * (deadline - now)
