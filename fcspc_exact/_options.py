"""The options that every solving call takes."""

import math
import numbers
import os
import time
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from fcspc_exact._errors import InputError, brief, unknown
from fcspc_exact._files import PathLike
from fcspc_exact._limits import whole
from fcspc_exact._remarks import Remarks

_OVERRUN = 2  # seconds
METHODS = ("auto", "sat", "cpsat")
ShowProgress = bool | Callable[[int, int], object] | None

may_fork = False  # true in the command, for as long as its process holds nothing of a user's


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def one_or_several(given: Any) -> list[Any]:
    """Text is one thing, and any other iterable is several."""
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]


def one_of(what: str, given: object, names: Collection[str]) -> str:
    """The name that a user means, who may write a hyphen for its underscore."""
    if not isinstance(given, str) or given.replace("-", "_") not in names:
        raise unknown(what, given, names)
    return given.replace("-", "_")


def require_a_label(label: object) -> None:
    if not isinstance(label, str) or not label.strip():
        raise InputError(f"a label is some text, not {brief(label)}")


@dataclass
class Options:
    """Checked when made, which is also when the time limit starts to run."""

    method: str = "auto"
    time_limit: float | None = 60
    seed: int = 0
    workers: int | None = None
    progress: ShowProgress = False
    checkpoint: PathLike | None = None
    scheduler: str | None = None
    without: frozenset[str] = frozenset()
    warn: Callable[[str], object] = warnings.warn  # is told of faults that the search survives
    label: str | None = None  # the name of the function or the matrix in tables
    started: float = field(default_factory=time.monotonic, init=False)

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise unknown("method", self.method, METHODS)
        if (limit := self.time_limit) is not None:
            if isinstance(limit, bool) or not isinstance(limit, numbers.Real) or not limit >= 0:
                raise InputError(f"the time limit must be a number of seconds, at least 0, not {brief(limit)}")
            self.time_limit = None if limit == math.inf else float(limit)
        self.seed = whole("the seed", self.seed)
        if self.label is not None:
            require_a_label(self.label)
        self.worker_count = min(cores(), 2)
        if self.workers is not None:
            self.worker_count = whole("the number of workers", self.workers, 1, 256)
        if not isinstance(self.scheduler, str | None):
            raise InputError(f"the scheduler is an address, such as tcp://host:8786, not {brief(self.scheduler)}")
        if not (self.progress is None or isinstance(self.progress, bool) or callable(self.progress)):
            raise InputError(f"progress must be True, False, None or a function, not {brief(self.progress)}")

    def seconds_left(self, share: float = 1) -> float:
        """A share of the time that remains."""
        if self.time_limit is None:
            return math.inf
        return share * max(self.started + self.time_limit - time.monotonic(), 0)

    @property
    def is_overdue(self) -> bool:
        """Whether the time limit is so long past that even the work which takes no search should be spared."""
        return self.time_limit is not None and time.monotonic() > self.started + self.time_limit + _OVERRUN

    def deadline(self, share: float = 1) -> float:
        return time.monotonic() + self.seconds_left(share)

    @contextmanager
    def reporter(self, subject: str) -> Iterator[Callable[[int, int, str], object]]:
        """A function to tell the interval and a remark to. It calls the user's, or keeps a line on standard error."""
        if callable(own := self.progress):
            yield lambda lower, upper, remark: own(lower, upper)
            return
        with self.status_line() as show:
            yield lambda lower, upper, remark: show(f"{subject}: {lower}..{upper}{remark}")

    @contextmanager
    def status_line(self) -> Iterator[Callable[[str], None]]:
        """A function that keeps its text on a line of standard error, if progress is wanted."""
        terminal = Remarks().isatty()
        shown = ""

        def show(text: str) -> None:
            nonlocal shown
            elapsed = time.monotonic() - self.started
            line = text + (f" after {elapsed:.0f} s" if terminal else "")
            if line != shown and (self.progress or (self.progress is None and terminal and elapsed > 0.7)):
                shown = line
                Remarks().write(f"\r{line}\x1b[K" if terminal else f"{line}\n")

        try:
            yield show
        finally:
            if shown and terminal:
                Remarks().write("\r\x1b[K")
