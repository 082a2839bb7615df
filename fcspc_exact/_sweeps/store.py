"""The last step of a sweep: what comes of each task goes to the sweep file and its proof folder."""

import sys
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
