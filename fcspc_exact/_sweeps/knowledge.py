"""What a sweep knows so far: the lines of its file, and whatever else can help a problem."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from fcspc_exact._problems.question import Span
from fcspc_exact._results.load import require_agreement
from fcspc_exact._results.merge import merge
from fcspc_exact._results.record import AnyRecord, R, Record
from fcspc_exact._results.sharing import family, helped
from fcspc_exact._search.refuters.cliques import CliqueTree
from fcspc_exact._sweeps.execute import Start, unsearched
from fcspc_exact._sweeps.grid import Task


class Knowledge:
    def __init__(self, lines: Iterable[AnyRecord]) -> None:
        """The lines have been found to agree."""
        self.lines: dict[str, list[AnyRecord]] = defaultdict(list)  # by problem id
        self._families: dict[object, list[AnyRecord]] = defaultdict(list)
        self.begun: dict[Task, Record] = {}  # ahead of their turn
        self._decided: dict[Task, list[tuple[Task, Record]]] = defaultdict(list)  # its deciders, with their results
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

    def add_decided(self, decider: Task, record: Record) -> None:
        self.add_help(record)
        for task in decider.serves:
            self._decided[task].append((decider, record))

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

    def begin(self, task: Task) -> Record:
        """Work out its bounds and its first code ahead of its turn, so that they help others."""
        own, first = self.own(task), unsearched(task)
        if isinstance(own, Record):
            first = replace(merge([own, first]), run=first.run, bounds=first.bounds)
        self.begun[task] = first
        self.add_help(first)
        return first

    def start(self, task: Task) -> Start:
        """All that is known of a task when its turn comes."""
        if task.serves:
            record = self.bettered(task, unsearched(task))
            for served in task.serves:
                record = _with_the_cases_of(self.begun[served], record, task.wanted)
            return Start(record, has_first_code=True)
        if task in self.begun:
            return self._after_its_deciders(task)
        if own := self.own(task):
            return Start(self.bettered(task, own))
        if self.relatives(task) and not task.problem.all_k:
            return Start(self.bettered(task, unsearched(task)), has_first_code=True)
        return Start()

    def so_far(self, task: Task) -> Record:
        """For a task that was begun. Its time includes its share of its deciders'."""
        record = self.bettered(task, self.begun[task])
        for decider, result in self._decided[task]:
            seconds = record.seconds + result.seconds / len(decider.serves)
            record = _with_the_cases_of(result, record).with_run(seconds=round(seconds, 3))
        return record

    def _after_its_deciders(self, task: Task) -> Start:
        record, results = self.so_far(task), [result for _, result in self._decided[task]]
        not_cut_short = [result for result in results if result.run and result.run.time_limit == task.time_limit]
        is_searched = {result.code.length for result in not_cut_short} >= set(range(*record.span))
        return Start(record, has_first_code=True, seconds=record.seconds, is_searched=is_searched)


def _with_the_cases_of(source: Record, target: Record, wanted: Span | None = None) -> Record:
    """The cases of a clique search mean the same in either problem, if both instances ask for the same code."""
    progress, value = source.progress, target.undecided.within(wanted).hardest
    if progress is None or progress.technique != CliqueTree.name:
        return target
    is_same = source.problem.instance(progress.value).goal == target.problem.instance(value).goal
    return target.with_claim(replace(progress, value=value)) if is_same else target
