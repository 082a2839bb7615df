"""The order of a sweep's work: first the few problems that decide many, and then each that is left."""

import sys
from collections import defaultdict
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import cast

from fcspc_exact._errors import InputError
from fcspc_exact._files import lock_path, make_folder, write_file
from fcspc_exact._options import Options
from fcspc_exact._problems.matrix import UniformProblem
from fcspc_exact._results.merge import merge
from fcspc_exact._results.proof_folder import RESULT_NAME, clear_proofs
from fcspc_exact._results.record import AnyRecord, Record, to_json
from fcspc_exact._solving.solve import Search, signed
from fcspc_exact._sweeps import store
from fcspc_exact._sweeps.deciders import deciders, passed_on
from fcspc_exact._sweeps.execute import Collect, Outcome, Start
from fcspc_exact._sweeps.grid import Task
from fcspc_exact._sweeps.knowledge import Knowledge

Execute = Callable[[list[Task], Start, Collect], None]


class Campaign:
    def __init__(self, path: Path, tasks: list[Task], proofs: Path | None, checkpoints: Path | None) -> None:
        self.path, self.tasks, self.proofs, self.checkpoints = path, tasks, proofs, checkpoints
        self.knowledge = Knowledge(store.stored(path))
        self.left = [task for task in tasks if self.knowledge.is_left_to_do(task) or self._lacks_proof(task)]
        self.failures: list[str] = []
        self.advance: Callable[[str, int], None] = lambda text, steps: None
        self.starts: dict[Task, Record] = {}  # of uniform problems that are not saved yet

    def _lacks_proof(self, task: Task) -> bool:
        return self.proofs is not None and not (self.proofs / task.problem.id / RESULT_NAME).exists()

    def run(self, execute: Execute, advance: Callable[[str, int], None]) -> None:
        self.advance = advance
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
        name = f"{task.problem.symbol} ({task.label or task.problem.subject})"
        if isinstance(outcome, str):
            self.failures.append(f"{name}: {outcome}")
            self.advance(f"{name} failed", 1)
            return
        record, files = outcome
        self._save(record)
        if self.proofs:
            clear_proofs(folder := make_folder(self.proofs / task.problem.id))
            for file, content in files.items():
                write_file(folder / file, content)
        _drop_checkpoint(task)
        self.advance(f"{name}: " + ", ".join(map(str, record.spans)), 1)

    def _save(self, record: AnyRecord) -> None:
        try:
            store.append(self.path, record)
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

        def start(task: Task) -> AnyRecord:
            record = cast(Record, self.knowledge.bettered(task, _unsearched(task)))
            level, members = (
                int(max(record.evidence.level + 1, task.wanted[0])),
                filter(None, map(self.starts.get, groups[task])),
            )
            begun = (passed_on(member.progress, member, record, level) for member in members)
            return replace(record, progress=next(filter(None, begun), None))

        def collect(task: Task, outcome: Outcome) -> None:
            if isinstance(outcome, str) or not isinstance(record := outcome[0], Record) or not record.run:
                return  # its problems are then solved one by one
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
        except KeyboardInterrupt:
            for task in searched.keys() & self.starts.keys():  # the next sweep tries them again
                record = self.starts[task]
                self._save(replace(record, run=record.run and replace(record.run, time_limit=0)))
            raise
        for task, record in list(self.starts.items()):
            if searched[task] >= set(range(*record.span)):
                self._collect(task, (self.starts.pop(task), {}))
        for task in groups:
            _drop_checkpoint(task)
        return set(uniform) - self.starts.keys()

    def _refresh(self) -> None:
        """Let the waiting problems learn from all results, and save those that are now proved."""
        for task in list(self.starts):
            self.starts[task] = cast(Record, self.knowledge.bettered(task, self.starts[task]))
            if self.starts[task].status == "optimal":
                self._collect(task, (self.starts.pop(task), {}))


def _drop_checkpoint(task: Task) -> None:
    """Once the sweep file holds what it did."""
    for path in (task.checkpoint, lock_path(task.checkpoint)) if task.checkpoint else ():
        path.unlink(missing_ok=True)


def _unsearched(task: Task) -> Record:
    """What the bounds and a first code give."""
    options = Options(task.method, task.time_limit, task.seed)
    return replace(signed(Search(task.problem, options).record(), options), label=task.label)
