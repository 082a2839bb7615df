"""The order of a sweep's work: first the few problems that decide many, and then each that is left."""

import sys
import warnings
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import cast

from fcspc_exact._errors import InputError, SearchError, printable
from fcspc_exact._interrupts import uninterrupted
from fcspc_exact._options import Options
from fcspc_exact._problems.matrix import UniformProblem
from fcspc_exact._results.load import load
from fcspc_exact._results.merge import merge
from fcspc_exact._results.proof_folder import has_its_proofs, replace_proof_folder
from fcspc_exact._results.record import AnyRecord, Record, to_json
from fcspc_exact._solving import checkpoint
from fcspc_exact._solving.solve import Search, signed
from fcspc_exact._sweeps import sweep_file
from fcspc_exact._sweeps.deciders import deciders, passed_on
from fcspc_exact._sweeps.execute import Collect, Outcome, Start
from fcspc_exact._sweeps.grid import Task
from fcspc_exact._sweeps.knowledge import Knowledge

Execute = Callable[[list[Task], Start, Collect], None]


class Campaign:
    def __init__(self, path: Path, tasks: list[Task], proofs: Path | None, checkpoints: Path | None) -> None:
        self.path, self.tasks, self.proofs, self.checkpoints = path, tasks, proofs, checkpoints
        self.knowledge = Knowledge(sweep_file.stored(path))
        self.left = [task for task in tasks if self.knowledge.is_left_to_do(task) or self._lacks_proof(task)]
        self.failures: list[str] = []  # of the input or the machine
        self.faults: list[str] = []  # of our own
        self.advance: Callable[[str, int], None] = lambda text, steps: None
        self.starts: dict[Task, Record] = {}  # of uniform problems that are not saved yet

    def _lacks_proof(self, task: Task) -> bool:
        """Whether its folder is missing or damaged, or shows less than the sweep file does."""
        if self.proofs is None:
            return False
        folder, own = self.proofs / task.problem.id, self.knowledge.own(task)
        try:
            proved = load(folder)._record
        except InputError:
            return True
        return not own or not has_its_proofs(folder, proved) or merge([proved, own]).spans != proved.spans

    def run(self, execute: Execute, advance: Callable[[str, int], None]) -> None:
        self.advance = advance
        try:
            self._run(execute)
        finally:  # however the sweep ends
            if self.faults:
                raise SearchError("\n".join(self.faults))

    def _run(self, execute: Execute) -> None:
        served = self._decide(execute)
        if rest := [self._with_checkpoint(task) for task in self.left if task not in served]:
            execute(rest, self._start, self._collect)
        for task in self.left:  # what later problems have shown of earlier ones
            if (own := self.knowledge.own(task)) and (better := self.knowledge.bettered(task, own)) is not own:
                self._save(replace(better, run=better.run and replace(better.run, seconds=0, time_limit=0)))

    def _with_checkpoint(self, task: Task) -> Task:
        return replace(task, checkpoint=self.checkpoints and self.checkpoints / f"{task.problem.id}-{task.method}")

    def _start(self, task: Task) -> AnyRecord | None:
        own = self.starts.get(replace(task, checkpoint=None)) or self.knowledge.own(task)
        if not own and self.knowledge.relatives(task) and not getattr(task.problem, "all_k", False):
            own = _unsearched(task)
        return own and self.knowledge.bettered(task, own)

    def _collect(self, task: Task, outcome: Outcome) -> None:
        if record := outcome.record:
            with uninterrupted():
                self._save(record)
                if self.proofs and outcome.files:
                    replace_proof_folder(self.proofs / task.problem.id, outcome.files)
                _drop_checkpoint(task)
        self._tell(task, outcome)
        if outcome.failure and not outcome.failure.is_ours:
            self.failures.append(f"{_name(task)}: {outcome.failure.cause}")
        if outcome.failure:
            self.advance(f"{_name(task)} failed", 1)
        elif record:
            self.advance(f"{_name(task)}: " + ", ".join(map(str, record.spans)), 1)

    def _tell(self, task: Task, outcome: Outcome) -> None:
        """What must be seen of any search, whether its result is a line of the file or not."""
        if outcome.failure and outcome.failure.is_ours:
            self.faults.append(f"{_name(task)}: {outcome.failure.cause}")
        for message in outcome.warnings:
            warnings.warn(f"{_name(task)}: {message}", stacklevel=2)

    def _save(self, record: AnyRecord) -> None:
        try:
            sweep_file.append(self.path, record)
        except InputError:
            sys.stdout.write(to_json(record))  # a finished result is not lost with the disk
            raise
        self.knowledge.add(record)

    def _decide(self, execute: Execute) -> set[Task]:
        """Returns the problems that need no search of their own: they are proved, or their deciders had the time."""
        uniform = [task for task in self.left if isinstance(task.problem, UniformProblem) and task.method == "auto"]
        if len(uniform) < 2 or self.proofs:
            return set()
        for task in uniform:
            own, first = self.knowledge.own(task), _unsearched(task)
            self.starts[task] = replace(merge([own, first]), run=first.run) if isinstance(own, Record) else first
            self.knowledge.add(self.starts[task], is_a_line=False)
        self._refresh()
        groups = {self._with_checkpoint(task): members for task, members in deciders(self.starts).items()}
        searched: dict[Task, set[int]] = defaultdict(set)  # the lengths at which each has had its time
        collected: list[Task] = []

        def start(task: Task) -> AnyRecord:
            record = cast(Record, self.knowledge.bettered(task, _unsearched(task)))
            level, members = (
                min(record.span.upper, (task.wanted or record.span).upper),
                filter(None, map(self.starts.get, groups[task])),
            )
            begun = (passed_on(member.progress, member, record, level) for member in members)
            return replace(record, progress=next(filter(None, begun), None))

        def collect(task: Task, outcome: Outcome) -> None:
            self._tell(task, outcome)
            if outcome.failure and not outcome.failure.is_ours:
                warnings.warn(f"{_name(task)} did not serve its problems: {outcome.failure.cause}", stacklevel=2)
            if not isinstance(record := outcome.record, Record) or not record.run:
                return  # its problems are then solved one by one
            collected.append(task)
            self.knowledge.add(record, is_a_line=False)
            self.advance(f"{task.problem.symbol}, for {len(groups[task])} problems: {record.span}", 0)
            for member in (member for member in groups[task] if member in self.starts):
                own = cast(Record, self.knowledge.bettered(member, self.starts[member]))
                seconds = round((own.run.seconds if own.run else 0) + record.run.seconds / len(groups[task]), 3)
                begun = passed_on(record.progress, record, own, own.span.lower) or own.progress
                self.starts[member] = replace(own, run=own.run and replace(own.run, seconds=seconds), progress=begun)
                searched[member] |= {record.code.length} if record.run.time_limit == task.time_limit else set()
            self._refresh()

        try:
            if groups:
                execute(list(groups), start, collect)
        except BaseException:
            with uninterrupted():
                for task in searched.keys() & self.starts.keys():  # the next sweep tries them again
                    record = self.starts[task]
                    self._save(replace(record, run=record.run and replace(record.run, time_limit=0)))
            raise
        for task, record in list(self.starts.items()):
            if searched[task] >= set(range(*record.span)):
                self._collect(task, Outcome(self.starts.pop(task)))
        for task in collected:
            _drop_checkpoint(task)
        return set(uniform) - self.starts.keys()

    def _refresh(self) -> None:
        """Let the waiting problems learn from all results, and save those that are now proved."""
        for task in list(self.starts):
            self.starts[task] = cast(Record, self.knowledge.bettered(task, self.starts[task]))
            if self.starts[task].status == "optimal":
                self._collect(task, Outcome(self.starts.pop(task)))


def _drop_checkpoint(task: Task) -> None:
    """Once the sweep file holds what it did."""
    if task.checkpoint:
        checkpoint.discard(task.checkpoint)


def _name(task: Task) -> str:
    return printable(f"{task.problem.symbol} ({task.label or task.problem.subject})")


def _unsearched(task: Task) -> Record:
    """What the bounds and a first code give."""
    options = Options(task.method, task.time_limit, task.seed)
    return replace(signed(Search(task.problem, options).record(), options), label=task.label)
