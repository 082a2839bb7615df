"""Runs tasks here or on a Dask cluster. Each search is a subprocess, so threads are enough to drive them."""

import tempfile
import threading
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import nullcontext
from dataclasses import replace
from pathlib import Path
from typing import cast

from fcspc_exact._errors import InputError, import_extra
from fcspc_exact._options import Options
from fcspc_exact._problems.redundancy import FunctionProblem
from fcspc_exact._results.record import AllKRecord, AnyRecord, Record, Run
from fcspc_exact._solving.all_k import solve_all_k
from fcspc_exact._solving.solve import solve
from fcspc_exact._sweeps.grid import Task

Work = list[tuple[Task, AnyRecord | None]]  # each task, with what is already known of it
Files = dict[str, bytes]
Outcome = tuple[AnyRecord, Files] | str  # a result with its proof folder, or why there is none
Collect = Callable[[Task, Outcome], None]


def run_task(task: Task, known: AnyRecord | None, workers: int | None, stop: threading.Event | None = None) -> Outcome:
    """Proofs travel with the result, since a cluster's workers need share no disk with the sweep."""
    with tempfile.TemporaryDirectory() if task.with_proof else nullcontext() as name:
        record = _solve(task, known, workers, stop, Path(name) if name else None)
        files = {path.name: path.read_bytes() for path in Path(name).iterdir()} if name else {}
    return record if isinstance(record, str) else (record, files)


def _solve(
    task: Task, known: AnyRecord | None, workers: int | None, stop: threading.Event | None, proofs: Path | None
) -> AnyRecord | str:
    def check_stop(lower: int, upper: int) -> None:
        if stop and stop.is_set():
            raise KeyboardInterrupt

    options, problem = Options(task.method, task.time_limit, task.seed, workers, check_stop), task.problem
    try:
        if isinstance(problem, FunctionProblem) and problem.all_k:
            record: AnyRecord = solve_all_k(problem, options, proofs, cast(AllKRecord | None, known))._record
        else:
            record = solve(problem, options, proofs, cast(Record | None, known))._record
    except KeyboardInterrupt as interrupt:
        record = vars(interrupt)["result"]._record
        # It did not get its time, so the next sweep tries it again.
        record = replace(record, run=replace(record.run or Run(), time_limit=0))
    except Exception as error:  # one problem's failure must not cost the others their results
        cause = str(error) if isinstance(error, InputError) else f"{type(error).__name__}: {error}"
        return cause.strip().splitlines()[-1]
    return replace(record, label=task.label)


def run_locally(work: Work, jobs: int, collect: Collect) -> None:
    stop = threading.Event()
    with ThreadPoolExecutor(jobs) as threads:
        futures = {}
        try:
            for task, known in work:
                futures[threads.submit(run_task, task, known, None if jobs == 1 else 1, stop)] = task
            for future in as_completed(list(futures)):
                collect(futures.pop(future), future.result())
        finally:  # after Ctrl-C or a failed write, keep what the running problems have reached
            stop.set()
            threads.shutdown(cancel_futures=True)
            for future, task in futures.items():
                if not future.cancelled():
                    collect(task, future.result())


def run_on_cluster(work: Work, address: str, collect: Collect) -> None:
    """Only this process writes the file. The scheduler gives a dead worker's tasks to another."""
    distributed = import_extra("distributed", "cluster")
    try:
        client = distributed.Client(address, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"cannot reach the scheduler at {address}: {' '.join(str(error).split())}") from None
    with client:
        futures = {client.submit(run_task, task, known, 1, pure=False): task for task, known in work}
        while futures:
            time.sleep(0.05)
            for future in [future for future in futures if future.done()]:
                try:
                    outcome = future.result(timeout=1)
                except TimeoutError:  # its worker has just died, and it is being solved again
                    continue
                except (Exception, distributed.CancelledError) as error:
                    outcome = f"the cluster lost it ({type(error).__name__}: {' '.join(str(error).split())[:200]})"
                collect(futures.pop(future), outcome)
