"""Shares a worker's time among its techniques.

The rule: each technique has a clock, which runs at its seconds of work divided by its share, and the next step goes to
the one whose clock is earliest. A good fit has one share, the best fit four, and any other a sixth. A long shot joins
only when the others have had a first chance. One that joins or wakes sets its clock to the present, so waiting earns no
credit. When none has work, the late ones join one by one, and after them those of the other side, which then stay. The
cases of a split search get the fraction of the time that came with them.
"""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from fcspc_exact._jit import time_but_for_compiling
from fcspc_exact._problems.question import Undecided
from fcspc_exact._search.board import Board
from fcspc_exact._search.messages import Idle, OutOfMemory
from fcspc_exact._search.plan import plan
from fcspc_exact._search.splitting import CASES
from fcspc_exact._search.technique import Fit, Pause, Steps, Technique, is_tiny_and_cold

# With a sixth each, three poor fits together cost a good one a third of its speed.
_SHARES = {Fit.BEST: 4, Fit.GOOD: 1, Fit.FAIR: 1 / 6, Fit.LONG_SHOT: 1 / 6}
_FIRST_CHANCE = 0.3  # seconds; most problems are settled by then, and a long shot would only have slowed them
_LOADING_KERNELS = 0.15  # seconds, about what that takes; a tiny problem is first tried for as long without them
_FIRST_STEPS = 0.05  # seconds; the step in which a technique passes this has mostly loaded a library, which is free
_NAP = 0.002  # seconds between two looks at the board, while there is nothing to do


class _Waiting(NamedTuple):
    joins_after: float  # seconds
    technique: Technique
    share: float


@dataclass(eq=False)
class _Joined:
    technique: Technique
    steps: Steps
    share: float
    clock: float
    seconds: float = 0  # of work
    asleep_at: Undecided | None = None  # it has nothing to do while just these values are undecided


def run(board: Board) -> None:
    """Work until every value is decided, the job is cancelled, or every technique has ended.

    Techniques that only sleep keep the worker waiting. It says so, and the engine ends a job on which all are idle.
    """
    _Schedule(board).run()


class _Schedule:
    def __init__(self, board: Board) -> None:
        self.board, self.started = board, time_but_for_compiling()
        own, self.spare = plan(board)
        takes_cases = board.job.method == "auto" and not board.job.to_certify
        self.waiting = self._by_joining_time([*own, CASES] if takes_cases else own)
        self.joined: list[_Joined] = []
        self.present = 0.0  # the clock of the technique whose turn came last

    def run(self) -> None:
        while not self.board.is_over:
            undecided = self.board.undecided
            self._wake(undecided)
            awake = [entry for entry in self.joined if entry.asleep_at is None]
            if self.waiting and (not awake or self._is_next_one_due()):
                self._join_next()
            elif awake:
                self._step(min(awake, key=lambda entry: entry.clock), awake, undecided)
            elif self.spare:
                self.waiting, self.spare = self._by_joining_time(self.spare), ()
            elif self.joined:
                self._rest(undecided)
            else:
                return

    def _by_joining_time(self, techniques: Sequence[Technique]) -> list[_Waiting]:
        waiting = []
        for technique in techniques:
            fit, seconds = technique.fit(self.board), technique.head_start
            if fit is Fit.NONE:
                continue
            if fit is Fit.LONG_SHOT:
                seconds = max(seconds, _FIRST_CHANCE)
            if technique.is_compiled and is_tiny_and_cold(self.board):
                seconds += _LOADING_KERNELS
            waiting.append(_Waiting(seconds, technique, _SHARES[fit]))
        return sorted(waiting, key=lambda entry: entry.joins_after)

    def _is_next_one_due(self) -> bool:
        """A technique that waits for its kernel has not had its chance yet."""
        return time_but_for_compiling() - self.started >= self.waiting[0].joins_after

    def _join_next(self) -> None:
        _, technique, share = self.waiting.pop(0)
        self.joined.append(_Joined(technique, technique.steps(self.board), share, self.present))

    def _wake(self, undecided: Undecided) -> None:
        for entry in self.joined:
            has_new_cases = entry.technique is CASES and bool(self.board.assignments)
            if entry.asleep_at is not None and (entry.asleep_at != undecided or has_new_cases):
                entry.asleep_at, entry.clock = None, max(entry.clock, self.present)

    def _step(self, entry: _Joined, awake: list[_Joined], undecided: Undecided) -> None:
        self.present, before = entry.clock, time.monotonic()
        try:
            if next(entry.steps) is Pause.IDLE:
                entry.asleep_at = undecided
        except StopIteration:
            self.joined.remove(entry)
        except MemoryError:
            self.joined.remove(entry)
            self.board.send(OutOfMemory(entry.technique.name))
        spent = time.monotonic() - before
        charged = min(spent, _FIRST_STEPS) if entry.seconds < _FIRST_STEPS else spent
        entry.seconds += spent
        entry.clock += charged / self._share_of(entry, awake)

    def _share_of(self, entry: _Joined, awake: list[_Joined]) -> float:
        others = sum(other.share for other in awake if other is not entry)
        if entry.technique is CASES and others:
            fraction = self.board.case_fraction
            return others * fraction / (1 - fraction)
        return entry.share

    def _rest(self, undecided: Undecided) -> None:
        board = self.board
        board.send(Idle(undecided))
        while board.undecided == undecided and not board.cancelled and not board.assignments:
            time.sleep(_NAP)
