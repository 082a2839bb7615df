"""Takes each task's outcome: its result goes to the store, and its warnings and failures to the user."""

import warnings
from collections.abc import Callable

from fcspc_exact._results.record import Record
from fcspc_exact._running.remote import Failure
from fcspc_exact._sweeps.execute import Outcome
from fcspc_exact._sweeps.grid import Task
from fcspc_exact._sweeps.store import Store

Advance = Callable[[str, int], None]  # is told what has happened, and how many problems that finishes


class Collector:
    def __init__(self, store: Store, advance: Advance) -> None:
        self.store, self.advance = store, advance
        self.failures: list[str] = []  # of the input or the machine
        self.faults: list[str] = []  # of our own
        self.ended_deciders: list[Task] = []
        self.saved: set[Task] = set()

    def collect(self, task: Task, outcome: Outcome) -> None:
        if outcome.record and not task.serves:
            self.store.keep(task, outcome.record, outcome.files)
            self.saved.add(task)
        for message in outcome.warnings:
            warnings.warn(f"{task.name}: {message}", stacklevel=2)
        if outcome.failure:
            self._note_failure(task, outcome.failure)
        if task.serves:
            if isinstance(outcome.record, Record):
                self._take_help(task, outcome.record)
        elif outcome.failure:
            self.advance(f"{task.name} failed", 1)
        elif outcome.record:
            self.advance(f"{task.name}: " + ", ".join(map(str, outcome.record.spans)), 1)

    def _note_failure(self, task: Task, failure: Failure) -> None:
        if failure.is_ours:
            self.faults.append(f"{task.name}: {failure.cause}")
        elif task.serves:  # its problems are then solved one by one
            warnings.warn(f"{task.name} did not serve its problems: {failure.cause}", stacklevel=2)
        else:
            self.failures.append(f"{task.name}: {failure.cause}")

    def _take_help(self, decider: Task, record: Record) -> None:
        self.ended_deciders.append(decider)
        self.store.knowledge.add_decided(decider, record)
        self.advance(f"{decider.problem.symbol}, for {len(decider.serves)} problems: {record.span}", 0)
        self.save_the_proved()

    def save_the_proved(self) -> None:
        """What bounds, first codes and deciders have settled does not wait for its turn, which may never come."""
        for task in self.store.knowledge.begun:
            if task not in self.saved and (record := self.store.knowledge.so_far(task)).status == "optimal":
                self.collect(task, Outcome(record))

    def save_what_deciders_showed(self) -> None:
        """To the problems whose turn did not come. The next sweep tries them again."""
        for task in dict.fromkeys(task for decider in self.ended_deciders for task in decider.serves):
            if task not in self.saved:
                self.store.append(self.store.knowledge.so_far(task).with_run(time_limit=0))
