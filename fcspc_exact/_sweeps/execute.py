"""Runs tasks here or on a Dask cluster. Each search is a subprocess, so threads are enough to drive them."""

import math
import tempfile
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, nullcontext
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple, cast

from fcspc_exact._errors import UpdatedError
from fcspc_exact._interrupts import uninterrupted
from fcspc_exact._options import Options
from fcspc_exact._problems.functions.redundancy import is_for_every_k
from fcspc_exact._results.record import AllKRecord, AnyRecord, Record, Run
from fcspc_exact._running.cluster import Cluster
from fcspc_exact._running.remote import Failure, failure_of, stop_signal
from fcspc_exact._solving.all_k import solve_all_k
from fcspc_exact._solving.solve import Search, signed, solve
from fcspc_exact._sweeps.grid import Task

_SECONDS_TO_STOP = 20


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


Starter = Callable[[Task], Start]
Collect = Callable[[Task, Outcome], None]
Execute = Callable[[list[Task], Starter, Collect], None]


def unsearched(task: Task) -> Record:
    """What the bounds and a first code give."""
    options = Options(task.method, task.time_limit, task.seed)
    return replace(signed(Search(task.problem, options).record(), options), label=task.label)


def run_task(task: Task, known: Start, workers: int | None, stop: Callable[[], bool]) -> Outcome:
    def check_stop(lower: int, upper: int) -> None:
        if stop():
            raise KeyboardInterrupt

    outcome = Outcome()
    options = Options(
        task.method, task.time_limit, task.seed, workers, check_stop, task.checkpoint, warn=outcome.warnings.append
    )
    try:
        with tempfile.TemporaryDirectory() if task.with_proof else nullcontext() as name:
            record = _solve(task, known, options, Path(name) if name else None)
            outcome.files = {path.name: path.read_bytes() for path in Path(name).iterdir()} if name else {}
    except (KeyboardInterrupt, UpdatedError) as interrupt:
        record = _cut_short(vars(interrupt)["result"]._record)
        outcome.failure = failure_of(interrupt) if isinstance(interrupt, UpdatedError) else None
    except Exception as error:  # one problem's failure must not cost the others their results
        return replace(outcome, failure=failure_of(error))
    helped_by = known.record.run.helped_by if known.record and known.record.run else None
    return replace(outcome, record=replace(record, label=task.label).with_run(helped_by=helped_by))


def _solve(task: Task, known: Start, options: Options, proofs: Path | None) -> AnyRecord:
    problem = task.problem
    if is_for_every_k(problem):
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


def run_locally(tasks: list[Task], start: Starter, collect: Collect, jobs: int) -> None:
    stop, waiting = threading.Event(), deque(tasks)
    running: dict[Future[Outcome], Task] = {}

    def take(future: Future[Outcome]) -> None:
        outcome = future.result()
        with uninterrupted():
            collect(running.pop(future), outcome)

    with ThreadPoolExecutor(jobs) as threads:
        try:
            while waiting or running:
                while waiting and len(running) < jobs:
                    task = waiting.popleft()
                    running[threads.submit(run_task, task, start(task), None if jobs == 1 else 1, stop.is_set)] = task
                for future in wait(running, 0.2, FIRST_COMPLETED).done:
                    take(future)
        finally:  # after Ctrl-C or a failed write, keep what the running problems have reached
            stop.set()
            with ExitStack() as each:  # even if one of them fails too
                for future in reversed(running):
                    each.callback(take, future)


def _run_remotely(task: Task, known: Start, signal: str) -> Outcome:
    with stop_signal(signal) as stop:
        return Outcome() if stop() else run_task(task, known, 1, stop)


def _time_limit(task: Task) -> float:
    return math.inf if task.time_limit is None else task.time_limit


def run_on_cluster(tasks: list[Task], start: Starter, collect: Collect, address: str) -> None:
    """Only this process writes the file."""
    waiting = deque(tasks)

    def collect_finished() -> None:
        time.sleep(0.02)
        with uninterrupted():
            for task, outcome in cluster.finished():
                collect(task, Outcome(failure=outcome) if isinstance(outcome, Failure) else outcome)

    with Cluster(address, time_limit=_time_limit, is_needed=True) as cluster:
        cluster.connect()
        try:
            while waiting or cluster.running:
                cluster.review()
                # A few tasks wait, so that a cluster which grows with its queue has one.
                while len(cluster.running) < 2 * cluster.threads + 4 and waiting:
                    task = waiting.popleft()
                    cluster.submit(task, _run_remotely, task, start(task), cluster.signal)
                collect_finished()
        finally:  # after Ctrl-C or a failed write, keep what the running problems have reached
            cluster.stop_tasks()
            deadline = time.monotonic() + _SECONDS_TO_STOP
            while cluster.running:
                collect_finished()
                if not cluster.threads or time.monotonic() > deadline:
                    break
