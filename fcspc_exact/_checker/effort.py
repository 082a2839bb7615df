"""The time and the threads that a verification may use."""

import math
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field
from typing import TypeVar

Case = TypeVar("Case")
Words = list[int] | None  # a solution, or None if there is none


class Unchecked(Exception):
    """A claim was found neither true nor false. The message says why."""


@dataclass
class Effort:
    deadline: float = math.inf
    workers: int = 1
    show: Callable[[str], object] = len  # is told how far a long search has come
    refuted: set[object] = field(default_factory=set)  # what need not be searched twice
    _stopped: bool = False

    def seconds_left(self) -> float:
        """Raises Unchecked if there are none."""
        left = self.deadline - time.monotonic()
        if left <= 0 or self._stopped:
            raise Unchecked("the time limit came first")
        return left

    def first_solution(self, solve: Callable[[Case], Words], cases: Sequence[Case]) -> Words:
        """None only if `solve` has returned None for every case."""
        with ThreadPoolExecutor(self.workers) as threads:
            try:
                for done, future in enumerate([threads.submit(solve, case) for case in cases]):
                    while not wait([future], 0.2).done:
                        self.show(f"{done} of {len(cases)} cases")
                    if (words := future.result()) is not None:
                        return words
                return None
            finally:
                self._stopped = True
                threads.shutdown(cancel_futures=True)
                self._stopped = False
