"""What a sweep knows so far, and what that leaves to do."""

import math
from collections import defaultdict
from collections.abc import Iterable

from fcspc_exact._results.merge import merge
from fcspc_exact._results.record import AnyRecord
from fcspc_exact._results.sharing import family, helped
from fcspc_exact._sweeps.grid import Task


class Knowledge:
    def __init__(self, records: Iterable[AnyRecord]) -> None:
        self.lines: dict[str, list[AnyRecord]] = defaultdict(list)
        self._families: dict[object, list[AnyRecord]] = defaultdict(list)
        for record in records:
            self.add(record)

    def add(self, record: AnyRecord, is_a_line: bool = True) -> None:
        if is_a_line:
            self.lines[record.problem.id].append(record)
            merge(self.lines[record.problem.id])  # bounds that cross stop the sweep
        if record.run and record.run.method == "auto":  # the other methods are asked for to be seen alone
            self._families[family(record.problem)].append(record)

    def own(self, task: Task) -> AnyRecord | None:
        lines = [line for line in self.lines[task.problem.id] if line.run and line.run.method == task.method]
        return merge(lines) if lines else None

    def relatives(self, task: Task) -> list[AnyRecord]:
        return list(self._families[family(task.problem)]) if task.method == "auto" else []

    def is_left_to_do(self, task: Task) -> bool:
        """Unless this method has proved the problem, or has already had as much time."""
        if not (own := self.own(task)):
            return True
        limits = (
            line.run.time_limit for line in self.lines[task.problem.id] if line.run and line.run.method == task.method
        )
        most, offered = (
            max(math.inf if limit is None else limit for limit in group) for group in (limits, [task.time_limit])
        )
        return own.status != "optimal" and offered > most

    def bettered(self, task: Task, record: AnyRecord) -> AnyRecord:
        return helped(record, self.relatives(task))
