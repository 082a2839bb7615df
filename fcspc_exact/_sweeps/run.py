"""The second step of a sweep: each task runs once its deciders have, and starts from all that is known by then."""

from collections import deque
from contextlib import ExitStack
from graphlib import TopologicalSorter

from fcspc_exact._errors import SearchError
from fcspc_exact._interrupts import uninterrupted
from fcspc_exact._sweeps.collector import Advance, Collector
from fcspc_exact._sweeps.deciders import deciders_for
from fcspc_exact._sweeps.grid import Task
from fcspc_exact._sweeps.runners import Runner
from fcspc_exact._sweeps.store import Store, drop_checkpoint


def run(tasks: list[Task], store: Store, runner: Runner, advance: Advance = lambda text, steps: None) -> list[str]:
    """Returns why some tasks gave no result. A fault of our own is raised, once all that can be saved is saved."""
    collector = Collector(store, advance)
    deciders = deciders_for(tasks, store.knowledge)
    try:
        _schedule([*deciders, *tasks], runner, collector)
        _better_the_earlier_ones(tasks, store)
        for decider in collector.ended_deciders:
            drop_checkpoint(decider)
    finally:  # however the sweep ends
        if collector.faults:
            raise SearchError("\n".join(collector.faults))
    return collector.failures


def _schedule(tasks: list[Task], runner: Runner, collector: Collector) -> None:
    order, ready = TopologicalSorter[Task](), deque[Task]()
    for task in tasks:
        order.add(task)
        for served in task.serves:
            order.add(served, task)
    order.prepare()
    try:
        while order.is_active():
            ready.extendleft(reversed(order.get_ready()))  # what a decider has just settled is saved first
            while ready and runner.has_room:
                task = ready.popleft()
                runner.submit(task, collector.store.knowledge.start(task))
            runner.wait()
            with uninterrupted():
                for task, outcome in runner.finished():
                    collector.collect(task, outcome)
                    order.done(task)
    except BaseException:  # after Ctrl-C or a failed write, keep what has been reached
        try:
            runner.stop()
        finally:
            _save_the_rest(runner, collector)
        raise


def _save_the_rest(runner: Runner, collector: Collector) -> None:
    """Each of them, even if another cannot be written."""
    with uninterrupted(), ExitStack() as last_first:
        last_first.callback(collector.save_what_deciders_showed)
        for task, outcome in reversed(list(runner.finished())):
            last_first.callback(collector.collect, task, outcome)


def _better_the_earlier_ones(tasks: list[Task], store: Store) -> None:
    """By what the later ones have shown."""
    for task in tasks:
        if own := store.knowledge.own(task):
            better = store.knowledge.bettered(task, own)
            if better is not own:
                store.append(better.with_run(seconds=0, time_limit=0))
