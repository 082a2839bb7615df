"""The second step of a sweep: the deciders run and then the tasks, each from all that is known by then."""

from collections import deque
from collections.abc import Callable
from contextlib import AbstractContextManager, ExitStack

from fcspc_exact._errors import SearchError
from fcspc_exact._interrupts import uninterrupted
from fcspc_exact._sweeps.collector import Advance, Collector
from fcspc_exact._sweeps.deciders import deciders_for
from fcspc_exact._sweeps.grid import Task
from fcspc_exact._sweeps.runners import Runner
from fcspc_exact._sweeps.store import Store, drop_checkpoint

OpenRunner = Callable[[], AbstractContextManager[Runner]]


def run(
    tasks: list[Task], store: Store, open_runner: OpenRunner, advance: Advance = lambda text, steps: None
) -> list[str]:
    """Returns why some tasks gave no result. A fault of our own is raised, once all that can be saved is saved."""
    collector = Collector(store, advance)
    deciders = deciders_for(tasks, store.knowledge)
    try:
        collector.save_the_proved()
        for stage in (deciders, tasks):
            if queue := deque(task for task in stage if task not in collector.saved):  # or no cluster is needed
                with open_runner() as runner:
                    _schedule(queue, runner, collector)
        _better_the_earlier_ones(tasks, store)
        for decider in collector.ended_deciders:
            drop_checkpoint(decider)
    except BaseException:
        with uninterrupted():
            collector.save_what_deciders_showed()
        raise
    finally:  # however the sweep ends
        if collector.faults:
            raise SearchError("\n".join(collector.faults))
    return collector.failures


def _schedule(queue: deque[Task], runner: Runner, collector: Collector) -> None:
    running = 0
    try:
        while queue or running:
            while queue and runner.has_room:
                task = queue.popleft()
                runner.submit(task, collector.store.knowledge.start(task))
                running += 1
            runner.wait()
            with uninterrupted():
                for task, outcome in runner.finished():
                    collector.collect(task, outcome)
                    running -= 1
    except BaseException:  # after Ctrl-C or a failed write, keep what has been reached
        try:
            runner.stop()
        finally:
            _save_the_rest(runner, collector)
        raise


def _save_the_rest(runner: Runner, collector: Collector) -> None:
    """Each of them, even if another cannot be written."""
    with uninterrupted(), ExitStack() as last_first:
        for task, outcome in reversed(list(runner.finished())):
            last_first.callback(collector.collect, task, outcome)


def _better_the_earlier_ones(tasks: list[Task], store: Store) -> None:
    """By what the later ones have shown."""
    for task in tasks:
        if own := store.knowledge.own(task):
            better = store.knowledge.bettered(task, own)
            if better is not own:
                store.append(better.with_run(seconds=0, time_limit=0))
