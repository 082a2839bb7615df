"""The rule that shares a worker's time, on a clock that only the techniques move."""

from collections import Counter
from types import SimpleNamespace

import pytest

from fcspc_exact._claims.code import WordList
from fcspc_exact._claims.evidence import Edge
from fcspc_exact._problems.matrix import UniformProblem
from fcspc_exact._search import schedule
from fcspc_exact._search.plan import Plan
from fcspc_exact._search.technique import Fit, Pause, Technique
from fcspc_exact._spaces.window_space import PAIR
from tests.helpers import board_with

STEP = 0.01


class Stage:
    """Runs techniques for 20 s. After 10 s a length is refuted, which wakes those that sleep."""

    def __init__(self, monkeypatch):
        self.now, self.steps, self.monkeypatch = 0, [], monkeypatch
        self.board = board_with(UniformProblem(40, 9, PAIR), WordList(30, (), ""), 5, print)
        monkeypatch.setattr(schedule, "time", SimpleNamespace(monotonic=lambda: self.now))
        monkeypatch.setattr(schedule, "time_but_for_compiling", lambda: self.now)

    def technique(self, name, fit=Fit.GOOD, sleeps_from=10, first_step=STEP):
        def steps(board):
            seconds = first_step
            while True:
                if sleeps_from <= self.now < 10:
                    yield Pause.IDLE
                    continue
                self.steps.append((self.now, name))
                self.now, seconds = self.now + seconds, STEP
                board.learn(Edge(5 if self.now < 10 else 6))
                board.cancelled = self.now > 20
                yield

        return Technique(name, steps, lambda board: fit)

    def run(self, own, spare=()):
        self.monkeypatch.setattr(schedule, "plan", lambda board: Plan(own, spare))
        schedule.run(self.board)

    def shares(self, start, end):
        counts = Counter(name for at, name in self.steps if start <= at < end)
        return {name: count / counts.total() for name, count in counts.items()}


@pytest.fixture
def stage(monkeypatch):
    return Stage(monkeypatch)


def test_time_goes_by_fit_and_a_long_shot_joins_late(stage):
    stage.run([stage.technique(fit.name, fit) for fit in Fit])
    assert set(stage.shares(0, 0.29)) == {"BEST", "GOOD", "FAIR"}
    expected = {"BEST": 24 / 32, "GOOD": 6 / 32, "FAIR": 1 / 32, "LONG_SHOT": 1 / 32}
    assert stage.shares(1, 20) == pytest.approx(expected, abs=0.005)


def test_sleeping_earns_no_credit(stage):
    stage.run([stage.technique("a", sleeps_from=0), stage.technique("b", sleeps_from=0), stage.technique("c")])
    assert stage.shares(0, 9.9) == {"c": 1}
    assert stage.shares(10, 11) == pytest.approx(dict.fromkeys("abc", 1 / 3), abs=0.03)


def test_the_other_side_joins_when_there_is_nothing_to_do_and_starves_nobody(stage):
    stage.run([stage.technique("own", sleeps_from=9)], [stage.technique("spare")])
    assert (stage.shares(0, 8.9), stage.shares(9.1, 9.9)) == ({"own": 1}, {"spare": 1})
    assert stage.shares(10, 11) == pytest.approx({"own": 0.5, "spare": 0.5}, abs=0.03)


def test_loading_a_library_is_not_held_against_a_late_technique(stage):
    stage.run([stage.technique("first"), stage.technique("late", Fit.LONG_SHOT, first_step=2)])
    assert "late" in stage.shares(2.5, 3)
