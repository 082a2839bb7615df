"""The first step of a sweep: which of its tasks are left to do. Nothing is searched or written."""

import math
from pathlib import Path

from fcspc_exact._errors import InputError
from fcspc_exact._results.load import load
from fcspc_exact._results.merge import merge
from fcspc_exact._results.proof_folder import has_its_proofs
from fcspc_exact._sweeps.grid import Task
from fcspc_exact._sweeps.knowledge import Knowledge


def left_to_do(tasks: list[Task], knowledge: Knowledge, proofs: Path | None = None) -> list[Task]:
    return [task for task in tasks if _could_gain(task, knowledge) or _lacks_proof(task, knowledge, proofs)]


def _could_gain(task: Task, knowledge: Knowledge) -> bool:
    """Unless this method has proved the problem, or has already had as much time."""
    lines = knowledge.own_lines(task)
    if not lines:
        return True
    longest = max(_seconds(line.run.time_limit) for line in lines if line.run)
    return merge(lines).status != "optimal" and _seconds(task.time_limit) > longest


def _seconds(time_limit: float | None) -> float:
    return math.inf if time_limit is None else time_limit


def _lacks_proof(task: Task, knowledge: Knowledge, proofs: Path | None) -> bool:
    """Whether its folder is missing or damaged, or shows less than the sweep file does."""
    if proofs is None:
        return False
    folder, own = proofs / task.problem.id, knowledge.own(task)
    try:
        proved = load(folder)._record
    except InputError:
        return True
    return not own or not has_its_proofs(folder, proved) or merge([proved, own]).spans != proved.spans
