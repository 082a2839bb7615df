"""The time and the threads that a verification may use."""

import math
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from enum import Enum
from queue import Empty, SimpleQueue
from typing import Final, TypeVar

Work = TypeVar("Work")
_SHOW_EVERY = 0.2  # seconds


class Refuted(Enum):
    """What a search returns when it has tried everything. No accident gives it, as one might give None or []."""

    NO_CODE = "no code"


NO_CODE: Final = Refuted.NO_CODE
Answer = list[int] | Refuted  # the words of a code, or that there is none


class Unchecked(Exception):
    """A claim was found neither true nor false. The message says why."""


_last_moment = ContextVar("last_moment", default=math.inf)


@contextmanager
def until(deadline: float) -> Iterator[None]:
    """Limits the checks that take no search, since on a large record these are slow too."""
    token = _last_moment.set(deadline)
    try:
        yield
    finally:
        _last_moment.reset(token)


def keep_time() -> None:
    """Called in each loop whose length a record decides."""
    if time.monotonic() > _last_moment.get():
        raise Unchecked("the time limit came first")


@dataclass
class Effort:
    """For the searches. They stop at the time limit itself, and the checks that take no search a little later."""

    deadline: float = math.inf
    workers: int = 1
    show: Callable[[str], object] = lambda text: None  # is told how far a long search has come
    refuted: set[object] = field(default_factory=set)  # what need not be searched twice
    _stopped: bool = False

    def seconds_left(self) -> float:
        return self.deadline - time.monotonic()

    def stop_if_over(self) -> None:
        """Ends a search whose time is up, or whose answer is no longer wanted."""
        if self.seconds_left() <= 0 or self._stopped:
            raise Unchecked("the time limit came first")

    def first_solution(self, solve: Callable[[Work], Answer], cases: Sequence[Work]) -> Answer:
        """The first code that any case gives. NO_CODE only if `solve` has returned it for every case."""
        ended: SimpleQueue[Future[Answer]] = SimpleQueue()
        with ThreadPoolExecutor(self.workers) as threads:
            try:
                for case in cases:
                    threads.submit(solve, case).add_done_callback(ended.put)
                refuted, shown_at = 0, time.monotonic()
                while refuted < len(cases):
                    if time.monotonic() > shown_at + _SHOW_EVERY:
                        self.show(f"{refuted} of {len(cases)} cases")
                        shown_at = time.monotonic()
                    try:
                        future = ended.get(timeout=_SHOW_EVERY)
                    except Empty:
                        continue
                    answer = future.result()
                    if answer is not NO_CODE:
                        return answer
                    refuted += 1
                return NO_CODE
            finally:
                self._stopped = True
                threads.shutdown(cancel_futures=True)
                self._stopped = False
