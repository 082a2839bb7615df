"""The last step of a sweep: what comes of each task goes to the sweep file and its proof folder."""

import sys
from dataclasses import replace
from pathlib import Path

from fcspc_exact._errors import InputError
from fcspc_exact._interrupts import uninterrupted
from fcspc_exact._results.proof_folder import replace_proof_folder
from fcspc_exact._results.record import AnyRecord, to_json
from fcspc_exact._solving import checkpoint
from fcspc_exact._sweeps import sweep_file
from fcspc_exact._sweeps.grid import Task
from fcspc_exact._sweeps.knowledge import Knowledge


class Store:
    def __init__(self, path: Path, proofs: Path | None = None) -> None:
        self.path, self.proofs = path, proofs
        self.knowledge = Knowledge(sweep_file.stored(path))

    def append(self, record: AnyRecord) -> None:
        try:
            sweep_file.append(self.path, record)
        except InputError:
            sys.stdout.write(to_json(record))  # a finished result is not lost with the disk
            raise
        self.knowledge.add_line(record)

    def with_one_label(self, task: Task) -> Task:
        """The file and the task must agree. A label that the user gives wins, and otherwise the file's does."""
        lines = self.knowledge.lines[task.problem.id]
        stored = next((line.label for line in reversed(lines) if line.label is not None), None)
        if not task.is_labelled or task.label is None:
            return replace(task, label=stored or task.label)
        if lines and stored != task.label:
            self.append(replace(lines[-1], label=task.label).with_run(seconds=0))
        return task

    def keep(self, task: Task, record: AnyRecord, proof_files: dict[str, bytes]) -> None:
        with uninterrupted():
            self.append(record)
            if self.proofs and proof_files:
                replace_proof_folder(self.proofs / task.problem.id, proof_files)
            drop_checkpoint(task)


def drop_checkpoint(task: Task) -> None:
    """Once the sweep file holds what it did."""
    if task.checkpoint:
        checkpoint.discard(task.checkpoint)
