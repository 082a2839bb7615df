"""Runs tasks here or on a Dask cluster. Each search is a subprocess, so threads are enough to drive them."""

import tempfile
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import cast

from fcspc_exact._errors import InputError
from fcspc_exact._options import Options
from fcspc_exact._problems.redundancy import FunctionProblem
from fcspc_exact._results.record import AllKRecord, AnyRecord, Record, Run
from fcspc_exact._search.running.cluster import connected, stop_signal
from fcspc_exact._solving.all_k import solve_all_k
from fcspc_exact._solving.solve import solve
from fcspc_exact._sweeps.grid import Task

_SECONDS_TO_STOP = 20

Files = dict[str, bytes]
Outcome = tuple[AnyRecord, Files] | str  # a result with its proof folder, or why there is none
Start = Callable[[Task], AnyRecord | None]  # what is known of a task when its turn comes
Collect = Callable[[Task, Outcome], None]


def run_task(task: Task, known: AnyRecord | None, workers: int | None, stop: Callable[[], bool]) -> Outcome:
    """Proofs travel with the result, since a cluster's workers need share no disk with the sweep."""
    with tempfile.TemporaryDirectory() if task.with_proof else nullcontext() as name:
        record = _solve(task, known, workers, stop, Path(name) if name else None)
        files = {path.name: path.read_bytes() for path in Path(name).iterdir()} if name else {}
    return record if isinstance(record, str) else (record, files)


def _solve(
    task: Task, known: AnyRecord | None, workers: int | None, stop: Callable[[], bool], proofs: Path | None
) -> AnyRecord | str:
    def check_stop(lower: int, upper: int) -> None:
        if stop():
            raise KeyboardInterrupt

    options = Options(task.method, task.time_limit, task.seed, workers, check_stop, task.checkpoint)
    try:
        if isinstance(problem := task.problem, FunctionProblem) and problem.all_k:
            record: AnyRecord = solve_all_k(problem, options, proofs, cast(AllKRecord | None, known))._record
        else:
            record = solve(problem, options, proofs, cast(Record | None, known), wanted=task.wanted)._record
    except KeyboardInterrupt as interrupt:
        record = vars(interrupt)["result"]._record
        # It did not get its time, so the next sweep tries it again.
        record = replace(record, run=replace(record.run or Run(), time_limit=0))
    except Exception as error:  # one problem's failure must not cost the others their results
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        return cause.strip().splitlines()[-1]
    run = record.run and replace(record.run, helped_by=known.run.helped_by if known and known.run else None)
    return replace(record, label=task.label, run=run)


def run_locally(tasks: list[Task], start: Start, collect: Collect, jobs: int) -> None:
    stop, waiting = threading.Event(), deque(tasks)
    running: dict[Future[Outcome], Task] = {}
    with ThreadPoolExecutor(jobs) as threads:
        try:
            while waiting or running:
                while waiting and len(running) < jobs:
                    task = waiting.popleft()
                    running[threads.submit(run_task, task, start(task), None if jobs == 1 else 1, stop.is_set)] = task
                for future in wait(running, 0.2, FIRST_COMPLETED).done:
                    collect(running.pop(future), future.result())
        finally:  # after Ctrl-C or a failed write, keep what the running problems have reached
            stop.set()
            for future, task in running.items():
                collect(task, future.result())


def _run_remotely(task: Task, known: AnyRecord | None, signal: str) -> Outcome | None:
    stop = stop_signal(signal)
    return None if stop() else run_task(task, known, 1, stop)


def run_on_cluster(tasks: list[Task], start: Start, collect: Collect, address: str) -> None:
    """Only this process writes the file."""
    waiting = deque(tasks)

    def collect_finished() -> None:
        time.sleep(0.02)
        for task, outcome, failure in cluster.finished():
            if outcome or failure:
                collect(task, outcome or str(failure))

    with connected(address) as cluster:
        try:
            while waiting or cluster.running:
                # A few tasks wait, so that a cluster which grows with its queue has one.
                while len(cluster.running) < 2 * cluster.threads + 4 and waiting:
                    task = waiting.popleft()
                    cluster.submit(task, _run_remotely, task, start(task), cluster.signal)
                collect_finished()
        finally:  # after Ctrl-C or a failed write, keep what the running problems have reached
            cluster.stop_tasks()
            deadline = time.monotonic() + _SECONDS_TO_STOP
            while cluster.running and cluster.threads and time.monotonic() < deadline:
                collect_finished()
