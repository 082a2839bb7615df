"""Shares a worker's time among its techniques, so that none can stall the others.

The rule: the next step goes to the technique that has used the least time for its share. A good fit has a full share,
and any other a sixth. A long shot joins only when the others have had a first chance. A technique with nothing to do is
passed over, and earns no credit. If none has anything to do, the late ones join at once, and after them those of the
other side. The cases of a split search get the fraction of the time that came with them.
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fcspc_exact._problems.question import Undecided
from fcspc_exact._search.board import Board
from fcspc_exact._search.messages import Idle, OutOfMemory
from fcspc_exact._search.refuters.splitting import CASES
from fcspc_exact._search.running.plan import plan
from fcspc_exact._search.technique import Fit, Pause, Steps, Technique, is_tiny_and_cold

_SHARES = {Fit.GOOD: 1, Fit.FAIR: 1 / 6, Fit.LONG_SHOT: 1 / 6}
_FIRST_CHANCE = 0.3  # seconds; most problems are settled by then, and a long shot would only have slowed them
_LOADING_KERNELS = 0.15  # seconds, about what that takes; a tiny problem is first tried for as long without them
_LOADING_LIBRARIES = 0.05  # the most that a technique's first steps are charged, so that loading does not starve it
_NAP = 0.002  # seconds between two looks at the board, while there is nothing to do


class _Waiting(NamedTuple):
    joins_after: float  # seconds
    technique: Technique
    share: float


@dataclass(eq=False)
class _Running:
    technique: Technique
    steps: Steps
    share: float
    used: float  # seconds, divided by the share
    idle_at: Undecided | None = None  # it had nothing to do when these values were undecided


def run(board: Board) -> None:
    """Work until every value is decided, the job is cancelled, or no technique is left."""
    _Schedule(board).run()


class _Schedule:
    def __init__(self, board: Board) -> None:
        self.board, self.started = board, time.monotonic()
        own, self.spare = plan(board)
        takes_cases = board.job.method == "auto" and not board.job.to_certify
        self.waiting = self._by_joining_time([*own, CASES] if takes_cases else own)
        self.running: list[_Running] = []

    def run(self) -> None:
        while not self.board.is_over:
            undecided = self.board.undecided
            ready = [entry for entry in self.running if self._has_work(entry, undecided)]
            if self.waiting and (not ready or self._is_next_one_due()):
                self._join_next(ready)
            elif ready:
                self._step(min(ready, key=lambda entry: entry.used), ready, undecided)
            elif self.spare:
                self.waiting, self.spare = self._by_joining_time(self.spare), ()
            elif self.running:
                self._rest(undecided)
            else:
                return

    def _by_joining_time(self, techniques: Sequence[Technique]) -> list[_Waiting]:
        waiting = []
        for technique in techniques:
            fit, seconds = technique.fit(self.board), technique.head_start
            if fit is Fit.NONE:  # the values that it was meant for have been decided meanwhile
                continue
            if fit is Fit.LONG_SHOT:
                seconds = max(seconds, _FIRST_CHANCE)
            if technique.is_compiled and is_tiny_and_cold(self.board):
                seconds += _LOADING_KERNELS
            waiting.append(_Waiting(seconds, technique, _SHARES[fit]))
        return sorted(waiting, key=lambda entry: entry.joins_after)

    def _is_next_one_due(self) -> bool:
        return time.monotonic() - self.started >= self.waiting[0].joins_after

    def _join_next(self, ready: list[_Running]) -> None:
        _, technique, share = self.waiting.pop(0)
        as_the_others = min((entry.used for entry in ready), default=0)
        self.running.append(_Running(technique, technique.steps(self.board), share, as_the_others))

    def _has_work(self, entry: _Running, undecided: Undecided) -> bool:
        return entry.idle_at != undecided or (entry.technique is CASES and bool(self.board.assignments))

    def _step(self, entry: _Running, ready: list[_Running], undecided: Undecided) -> None:
        others = [other for other in ready if other is not entry]
        if entry.idle_at is not None and others:  # the time that it spent idle earns no credit
            entry.used = max(entry.used, min(other.used for other in others))
        before = time.monotonic()
        try:
            entry.idle_at = undecided if next(entry.steps) is Pause.IDLE else None
        except StopIteration:
            self.running.remove(entry)
        except MemoryError:
            self.running.remove(entry)
            self.board.send(OutOfMemory(entry.technique.name))
        spent = time.monotonic() - before
        if entry.used < _LOADING_LIBRARIES:
            spent = min(spent, _LOADING_LIBRARIES)
        if entry.technique is CASES and others:
            fraction = self.board.case_fraction
            entry.share = sum(other.share for other in others) * fraction / (1 - fraction)
        entry.used += spent / entry.share

    def _rest(self, undecided: Undecided) -> None:
        board = self.board
        board.send(Idle(undecided))
        while board.undecided == undecided and not board.cancelled and not board.assignments:
            time.sleep(_NAP)
