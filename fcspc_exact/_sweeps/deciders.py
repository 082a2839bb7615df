"""Problems N_p(M, d) that are open at one length n and distance d are all decided by the most words there, A_p(n, d).

That search is their decider. It is no line of the sweep file: each problem that it serves gets its own code, its own
evidence and an equal part of its time.
"""

import warnings
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from fcspc_exact._claims.progress import Progress
from fcspc_exact._interrupts import uninterrupted
from fcspc_exact._problems.fixed_length import LargestCode
from fcspc_exact._problems.matrix import UniformProblem
from fcspc_exact._problems.question import Span
from fcspc_exact._results.merge import merge
from fcspc_exact._results.record import Record
from fcspc_exact._search.refuters import cliques
from fcspc_exact._spaces.words import longest_within
from fcspc_exact._sweeps.collector import Collector
from fcspc_exact._sweeps.execute import Execute, Outcome, Start, unsearched
from fcspc_exact._sweeps.grid import Task
from fcspc_exact._sweeps.store import drop_checkpoint


class Deciders:
    def __init__(self, tasks: list[Task], collector: Collector) -> None:
        self.collector, self.knowledge = collector, collector.store.knowledge
        uniform = [task for task in tasks if isinstance(task.problem, UniformProblem) and task.method == "auto"]
        wants_proofs = collector.store.proofs is not None  # which a decider does not give
        self.waiting = {} if len(uniform) < 2 or wants_proofs else {task: self._begun(task) for task in uniform}
        self.served: set[Task] = set()  # saved, as they are proved or their deciders have had the time
        self._members: dict[Task, list[Task]] = {}  # of each decider
        self._searched: dict[Task, set[int]] = {}  # the lengths at which each member has had its whole time
        self._ended: list[Task] = []

    def _begun(self, task: Task) -> Record:
        own, first = self.knowledge.own(task), unsearched(task)
        if isinstance(own, Record):
            first = replace(merge([own, first]), run=first.run, bounds=first.bounds)
        self.knowledge.add_help(first)
        return first

    def run(self, execute: Execute) -> None:
        self._serve_the_proved()
        self._members = deciders_for(self.waiting)
        try:
            if self._members:
                execute(list(self._members), self._start, self._collect)
        except BaseException:
            self._save_as_untried()
            raise
        for task, record in list(self.waiting.items()):
            if self._searched.get(task, set()).issuperset(range(record.span.lower, record.span.upper)):
                self._serve(task)
        for decider in self._ended:
            drop_checkpoint(decider)

    def _waiting_members(self, decider: Task) -> list[Task]:
        return [member for member in self._members[decider] if member in self.waiting]

    def _start(self, decider: Task) -> Start:
        """It takes up the cases of a member that has begun the same search."""
        record = self.knowledge.bettered(decider, unsearched(decider))
        hardest = min(record.span.upper, decider.wanted.upper) if decider.wanted else record.span.upper
        for member in self._waiting_members(decider):
            if progress := _passed_on(self.waiting[member], record, hardest):
                return Start(replace(record, progress=progress), has_first_code=True)
        return Start(record, has_first_code=True)

    def _collect(self, decider: Task, outcome: Outcome) -> None:
        self.collector.pass_on_troubles(decider, outcome)
        if outcome.failure and not outcome.failure.is_ours:
            warnings.warn(f"{decider.name} did not serve its problems: {outcome.failure.cause}", stacklevel=2)
        record, count = outcome.record, len(self._members[decider])
        if not isinstance(record, Record) or not record.run:
            return  # its problems are then solved one by one
        self._ended.append(decider)
        self.knowledge.add_help(record)
        self.collector.advance(f"{decider.problem.symbol}, for {count} problems: {record.span}", 0)
        for member in self._waiting_members(decider):
            own = self.knowledge.bettered(member, self.waiting[member])
            seconds = (own.run.seconds if own.run else 0) + record.run.seconds / count
            progress = _passed_on(record, own, own.span.lower) or own.progress
            self.waiting[member] = replace(own.with_run(seconds=round(seconds, 3)), progress=progress)
            searched = self._searched.setdefault(member, set())
            if record.run.time_limit == decider.time_limit:  # it was not cut short
                searched.add(record.code.length)
        self._serve_the_proved()

    def _serve_the_proved(self) -> None:
        """After letting each learn from all results."""
        for task in list(self.waiting):
            self.waiting[task] = self.knowledge.bettered(task, self.waiting[task])
            if self.waiting[task].status == "optimal":
                self._serve(task)

    def _serve(self, task: Task) -> None:
        self.served.add(task)
        self.collector.collect(task, Outcome(self.waiting.pop(task)))

    def _save_as_untried(self) -> None:
        """What a decider has given them is kept, and the next sweep tries them again."""
        with uninterrupted():
            for task, record in self.waiting.items():
                if task in self._searched:
                    self.collector.store.append(record.with_run(time_limit=0))


def deciders_for(waiting: Mapping[Task, Record]) -> dict[Task, list[Task]]:
    """Each search that would serve several of these problems, and those problems."""
    groups = defaultdict(list)
    for task, record in waiting.items():
        problem = task.problem
        assert isinstance(problem, UniformProblem)
        searchable = longest_within(cliques.MOST_WORDS, problem.space.q)
        for length in range(max(record.span.lower, 1), min(record.span.upper, searchable + 1)):
            groups[problem.space, length, problem.largest, task.time_limit].append((task, problem.size))
    deciders = {}
    for (space, length, distance, _), members in groups.items():
        if len(members) > 1:
            tasks, sizes = zip(*members, strict=True)
            largest_code, wanted = LargestCode(space, length, distance), Span(min(sizes), max(sizes))
            deciders[replace(tasks[0], problem=largest_code, label=None, wanted=wanted)] = list(tasks)
    return deciders


def _passed_on(source: Record, target: Record, value: int) -> Progress | None:
    """The cases of a clique search mean the same in either problem, if both instances ask for the same code."""
    progress = source.progress
    if progress is None or progress.technique != cliques.CliqueTree.name:
        return None
    is_same = source.problem.instance(progress.value).goal == target.problem.instance(value).goal
    return replace(progress, value=value) if is_same else None
