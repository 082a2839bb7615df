"""What a sweep knows so far: the lines of its file, and whatever else can help a problem."""

from collections import defaultdict
from collections.abc import Iterable

from fcspc_exact._results.load import require_agreement
from fcspc_exact._results.merge import merge
from fcspc_exact._results.record import AnyRecord, R
from fcspc_exact._results.sharing import family, helped
from fcspc_exact._sweeps.grid import Task


class Knowledge:
    def __init__(self, lines: Iterable[AnyRecord]) -> None:
        """The lines have been found to agree."""
        self.lines: dict[str, list[AnyRecord]] = defaultdict(list)  # by problem id
        self._families: dict[object, list[AnyRecord]] = defaultdict(list)
        for line in lines:
            self.lines[line.problem.id].append(line)
            self.add_help(line)

    def add_line(self, line: AnyRecord) -> None:
        lines = self.lines[line.problem.id]
        lines.append(line)
        if len(lines) > 1:
            require_agreement(lines)  # bounds that cross stop the sweep
        self.add_help(line)

    def add_help(self, record: AnyRecord) -> None:
        if record.run and record.run.method == "auto":  # the other methods are asked for to be seen alone
            self._families[family(record.problem)].append(record)

    def own_lines(self, task: Task) -> list[AnyRecord]:
        """For its problem, by its method."""
        return [line for line in self.lines[task.problem.id] if line.run and line.run.method == task.method]

    def own(self, task: Task) -> AnyRecord | None:
        lines = self.own_lines(task)
        return merge(lines) if lines else None

    def relatives(self, task: Task) -> list[AnyRecord]:
        return self._families[family(task.problem)] if task.method == "auto" else []

    def bettered(self, task: Task, record: R) -> R:
        return helped(record, self.relatives(task))
