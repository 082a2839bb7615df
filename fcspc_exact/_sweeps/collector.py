"""Takes each task's outcome: its result goes to the store, and its warnings and failures to the user."""

import warnings
from collections.abc import Callable

from fcspc_exact._sweeps.execute import Outcome
from fcspc_exact._sweeps.grid import Task
from fcspc_exact._sweeps.store import Store

Advance = Callable[[str, int], None]  # is told what has happened, and how many problems that finishes


class Collector:
    def __init__(self, store: Store, advance: Advance) -> None:
        self.store, self.advance = store, advance
        self.failures: list[str] = []  # of the input or the machine
        self.faults: list[str] = []  # of our own

    def collect(self, task: Task, outcome: Outcome) -> None:
        record, failure = outcome.record, outcome.failure
        if record:
            self.store.keep(task, record, outcome.files)
        self.pass_on_troubles(task, outcome)
        if failure and not failure.is_ours:
            self.failures.append(f"{task.name}: {failure.cause}")
        if failure:
            self.advance(f"{task.name} failed", 1)
        elif record:
            self.advance(f"{task.name}: " + ", ".join(map(str, record.spans)), 1)

    def pass_on_troubles(self, task: Task, outcome: Outcome) -> None:
        """What must be seen of any search, whether its result is a line of the file or not."""
        if outcome.failure and outcome.failure.is_ours:
            self.faults.append(f"{task.name}: {outcome.failure.cause}")
        for message in outcome.warnings:
            warnings.warn(f"{task.name}: {message}", stacklevel=2)
