"""The three steps of a sweep, each alone."""

from concurrent.futures import Future
from contextlib import nullcontext
from dataclasses import replace

import pytest

import fcspc_exact as fx
from fcspc_exact._solving import solve
from fcspc_exact._sweeps.execute import Outcome, unsearched
from fcspc_exact._sweeps.grid import tasks_of
from fcspc_exact._sweeps.knowledge import Knowledge
from fcspc_exact._sweeps.plan import left_to_do
from fcspc_exact._sweeps.run import run
from fcspc_exact._sweeps.runners import OnThisMachine
from fcspc_exact._sweeps.store import Store


def pair_weight(**grid):
    return list(tasks_of({"function": "pair-weight", "time_limit": 5} | grid, []))


def test_the_plan_leaves_what_is_neither_proved_nor_tried_for_as_long():
    proved, tried, new = pair_weight(k=6, t=[1, 4, 5])
    knowledge = Knowledge([fx.optimal_redundancy("pair-weight", 6, 1)._record, unsearched(tried)])
    longer = [replace(task, time_limit=None) for task in (proved, tried)]
    assert left_to_do([proved, tried, new], knowledge) == [new]
    assert left_to_do(longer, knowledge) == longer[1:]


def test_the_store_appends_a_result_and_drops_its_checkpoint(tmp_path):
    task = replace(pair_weight(k=6, t=4)[0], checkpoints=tmp_path)
    task.checkpoint.touch()
    Store(tmp_path / "s.jsonl").keep(task, unsearched(task), {})
    assert Store(tmp_path / "s.jsonl").knowledge.own(task).span == unsearched(task).span
    assert not task.checkpoint.exists()


def test_the_run_starts_each_task_from_what_the_earlier_ones_showed(tmp_path):
    easier, harder = pair_weight(k=6, t=4, data_distance=[0, 2])
    exact, starts = fx.optimal_redundancy("pair-weight", 6, 4, data_distance=2)._record, {}

    class Scripted(OnThisMachine):
        def submit(self, task, start):
            starts[task] = start.record
            self._running[0] = task, Future()
            self._running[0][1].set_result(Outcome(start.record or exact))

    assert run([harder, easier], Store(tmp_path / "s.jsonl"), lambda: nullcontext(Scripted(jobs=1))) == []
    assert (starts[harder], starts[easier].code) == (None, exact.code)


def test_no_problem_gets_its_first_code_twice(tmp_path, monkeypatch):
    asked, starting_code = [], solve.starting_code
    monkeypatch.setattr(solve, "starting_code", lambda *given: (asked.append(given[0].id), starting_code(*given))[1])
    fx.sweep(function="pair-weight", k=5, t="1..3", size="19..21", distance=5, out=tmp_path / "s.jsonl")
    assert len(asked) == len(set(asked)) == 7  # six problems and one decider


def uniform(**grid):
    return list(tasks_of({"metric": "hamming", "distance": 3, "time_limit": 0} | grid, []))


def test_what_needs_no_search_is_saved_before_a_runner_is_opened(tmp_path):
    def unreachable():
        raise fx.InputError("cannot reach the scheduler")

    assert run(uniform(size="2..8"), Store(tmp_path / "a.jsonl"), unreachable) == []
    with pytest.raises(fx.InputError, match="cannot reach"):
        run(uniform(size="2..8,73,74"), Store(tmp_path / "b.jsonl"), unreachable)
    for name in ("a.jsonl", "b.jsonl"):
        assert [result.value for result in fx.load_sweep(tmp_path / name)] == [3, 5, 5, 6, 6, 6, 6]


def test_no_task_runs_beside_a_decider_whose_checkpoint_it_may_share(tmp_path):
    beside = []

    class Watched(OnThisMachine):
        def submit(self, task, start):
            beside.extend((bool(task.serves), bool(other.serves)) for other, _ in self._running.values())
            super().submit(task, start)

    tasks = [*uniform(size=[73, 74]), *uniform(length=10)]
    assert run(tasks, Store(tmp_path / "s.jsonl"), lambda: nullcontext(Watched(jobs=4))) == []
    assert set(beside) == {(False, False)}
