"""The second step of a sweep: first the few searches that decide many problems, and then each problem that is left."""

from fcspc_exact._errors import SearchError
from fcspc_exact._problems.functions.redundancy import is_for_every_k
from fcspc_exact._results.record import Record
from fcspc_exact._sweeps.collector import Advance, Collector
from fcspc_exact._sweeps.deciders import Deciders
from fcspc_exact._sweeps.execute import Execute, Start, unsearched
from fcspc_exact._sweeps.grid import Task
from fcspc_exact._sweeps.knowledge import Knowledge
from fcspc_exact._sweeps.store import Store


def run(tasks: list[Task], store: Store, execute: Execute, advance: Advance = lambda text, steps: None) -> list[str]:
    """Returns why some tasks gave no result. A fault of our own is raised, once all that can be saved is saved."""
    collector = Collector(store, advance)
    try:
        deciders = Deciders(tasks, collector)
        deciders.run(execute)
        rest = [task for task in tasks if task not in deciders.served]
        if rest:
            execute(rest, lambda task: _start(task, store.knowledge, deciders.waiting.get(task)), collector.collect)
        _better_the_earlier_ones(tasks, store)
    finally:  # however the sweep ends
        if collector.faults:
            raise SearchError("\n".join(collector.faults))
    return collector.failures


def _start(task: Task, knowledge: Knowledge, begun: Record | None) -> Start:
    """All that is known of a task when its turn comes."""
    if begun:
        return Start(knowledge.bettered(task, begun), has_first_code=True)
    if own := knowledge.own(task):
        return Start(knowledge.bettered(task, own))
    if not is_for_every_k(task.problem) and knowledge.relatives(task):
        return Start(knowledge.bettered(task, unsearched(task)), has_first_code=True)
    return Start()


def _better_the_earlier_ones(tasks: list[Task], store: Store) -> None:
    """By what the later ones have shown."""
    for task in tasks:
        if own := store.knowledge.own(task):
            better = store.knowledge.bettered(task, own)
            if better is not own:
                store.append(better.with_run(seconds=0, time_limit=0))
