"""Runs one task, on whichever machine it is sent to."""

import tempfile
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, cast

from fcspc_exact._errors import UpdatedError
from fcspc_exact._options import Options
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._results.record import AllKRecord, AnyRecord, Record, Run
from fcspc_exact._running.remote import Failure, failure_of
from fcspc_exact._solving.all_k import solve_all_k
from fcspc_exact._solving.solve import Search, signed, solve
from fcspc_exact._sweeps.grid import Task


@dataclass
class Outcome:
    """What came of a task. All of it travels, since a cluster's workers share no disk or terminal with the sweep."""

    record: AnyRecord | None = None
    files: dict[str, bytes] = field(default_factory=dict)  # its proof folder, if that was finished
    failure: Failure | None = None
    warnings: list[str] = field(default_factory=list)


class Start(NamedTuple):
    """What is known of a task when its turn comes."""

    record: AnyRecord | None = None
    has_first_code: bool = False  # it grew from `unsearched`, so that work need not be done again
    seconds: float = 0  # spent on it ahead of its turn
    is_searched: bool = False  # its deciders have spent its time limit on every length that is still open


def unsearched(task: Task) -> Record:
    """What the bounds and a first code give."""
    options = Options(task.method, task.time_limit, task.seed)
    return replace(signed(Search(task.problem, options).record(), options), label=task.label)


def run_task(task: Task, known: Start, workers: int | None, stop: Callable[[], bool]) -> Outcome:
    def check_stop(lower: int, upper: int) -> None:
        if stop():
            raise KeyboardInterrupt

    outcome = Outcome()
    limit = 0 if known.is_searched else task.time_limit
    options = Options(task.method, limit, task.seed, workers, check_stop, task.checkpoint, warn=outcome.warnings.append)
    try:
        with tempfile.TemporaryDirectory() if task.with_proof else nullcontext() as name:
            record = _solve(task, known, options, Path(name) if name else None).with_run(time_limit=task.time_limit)
            outcome.files = {path.name: path.read_bytes() for path in Path(name).iterdir()} if name else {}
    except (KeyboardInterrupt, UpdatedError) as interrupt:
        record = _cut_short(vars(interrupt)["result"]._record)
        outcome.failure = failure_of(interrupt) if isinstance(interrupt, UpdatedError) else None
    except Exception as error:  # one problem's failure must not cost the others their results
        return replace(outcome, failure=failure_of(error))
    helped_by = known.record.run.helped_by if known.record and known.record.run else None
    seconds = round(known.seconds + record.seconds, 3)
    return replace(outcome, record=replace(record, label=task.label).with_run(helped_by=helped_by, seconds=seconds))


def _solve(task: Task, known: Start, options: Options, proofs: Path | None) -> AnyRecord:
    problem = task.problem
    if isinstance(problem, FunctionProblem) and problem.all_k:
        return solve_all_k(problem, options, proofs, cast(AllKRecord | None, known.record))._record
    resume = cast(Record | None, known.record)
    first = resume if known.has_first_code else None
    return solve(problem, options, proofs, resume, wanted=task.wanted, first=first)._record


def _cut_short(record: AnyRecord) -> AnyRecord:
    """It did not get its time, and its proof folder is not kept. So the next sweep tries it again."""

    def unproved(part: Record) -> Record:
        return replace(part, evidence=part.evidence.without_proof())

    if isinstance(record, Record):
        record = unproved(record)
    else:
        record = replace(record, results=tuple(map(unproved, record.results)), tail=unproved(record.tail))
    return replace(record, run=replace(record.run or Run(), time_limit=0))
