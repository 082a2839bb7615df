"""A sweep: find what is left to do, do it, and append each result as it comes."""

import math
import sys
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from fcspc_exact._errors import InputError
from fcspc_exact._files import PathLike, as_path, make_folder, write_file
from fcspc_exact._problems.limits import whole
from fcspc_exact._results.merge import merge, merged_records
from fcspc_exact._results.proof_folder import RESULT_NAME, clear_proofs
from fcspc_exact._results.record import AnyRecord, to_json
from fcspc_exact._results.result import AllKResult, Result, result_of
from fcspc_exact._sweeps import store
from fcspc_exact._sweeps.grid import Task, read_grids, tasks_of


class _FromFile:
    def __repr__(self) -> str:
        return "<the TOML file's, or 60>"


FROM_FILE: Any = _FromFile()


def sweep(
    spec: PathLike | None = None,
    *,
    out: PathLike,
    function: Any = None,
    k: Any = None,
    t: Any = None,
    sandwich: bool = False,
    size: Any = None,
    distance: Any = None,
    data_distance: Any = None,
    alphabet: Any = None,
    random: int | None = None,
    matrix: Any = None,
    metric: str | list[str] | None = None,
    method: str | list[str] | None = None,
    time_limit: float | None = FROM_FILE,
    seed: int | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
    progress: bool | None = None,
    proof: PathLike | None = None,
    layout: str | None = None,
    sheet: str | None = None,
    outputs: str | list[str | int] | None = None,
    dont_care: str | None = None,
) -> list[Result | AllKResult]:
    """Solve a grid of problems, append each result to `out`, and return them. Running it again resumes.

    Args:
        spec: A TOML file of grids. A keyword given here replaces that key in each of them.
        out: The sweep file.
        function: A function or a list of them, solved for each `k` ("all" is allowed) and `t`.
        k, t, size, distance, data_distance, alphabet: A number, a list or range of numbers, or text such as "2..10".
            With no t, the functions are solved for each distance.
        sandwich: Also solve each function's D^(1) and D^(2).
        size: With `distance`, the uniform problems N_p(M, d).
        random: Take this many seeded random matrices, with entries up to `distance`, in place of each uniform one.
        matrix: A matrix or a file, or a list of them.
        metric, method: One, or a list.
        time_limit: Seconds for each problem, or None.
        jobs: Problems solved at once on this machine.
        scheduler: The address of a Dask scheduler to solve them on.
        progress: Whether to report on standard error; None does so on a terminal.
        proof: A folder that gets a proof folder for each problem, named by its id.
        layout, sheet, outputs, dont_care: For the files that are read, as in `read_table`.
    """
    from fcspc_exact._sweeps.execute import Outcome, run_locally, run_on_cluster

    problems = {"function": function, "k": k, "t": t, "size": size, "distance": distance, "random": random}
    problems |= {"data_distance": data_distance, "alphabet": alphabet}
    settings = {"sandwich": sandwich or None, "matrix": matrix, "metric": metric, "method": method, "seed": seed}
    settings |= {"layout": layout, "sheet": sheet, "outputs": outputs, "dont_care": dont_care}
    given = {key: value for key, value in (problems | settings).items() if value is not None}
    given |= {} if time_limit is FROM_FILE else {"time_limit": time_limit}
    jobs = whole("the number of jobs", jobs, 1, 256)
    shown: list[str] = []
    tasks: dict[tuple[str, str], Task] = {}
    for grid in [{}] if spec is None else read_grids(spec):
        for task in tasks_of(grid | given, shown):
            tasks.setdefault((task.problem.id, task.method), replace(task, with_proof=proof is not None))

    if progress or (progress is None and sys.stderr and sys.stderr.isatty()):
        sys.stderr.writelines(f"{line}\n" for line in dict.fromkeys(shown))
    path, proofs = as_path(out), None if proof is None else make_folder(proof)
    known: dict[str, list[AnyRecord]] = defaultdict(list)
    for record in store.stored(path):
        known[record.problem.id].append(record)
    work = [
        (task, earlier)
        for (key, _), task in tasks.items()
        for earlier in _left_to_do(task, known[key], proofs and proofs / key)
    ]
    failures: list[str] = []

    def collect(task: Task, outcome: Outcome) -> None:
        name = f"{task.problem.symbol} ({task.label or task.problem.subject})"
        if isinstance(outcome, str):
            failures.append(f"{name}: {outcome}")
            advance(f"{name} failed")
            return
        record, files = outcome
        try:
            store.append(path, record)
        except InputError:
            sys.stdout.write(to_json(record))  # a finished result is not lost with the disk
            raise
        if proofs:
            clear_proofs(folder := make_folder(proofs / task.problem.id))
            for file, content in files.items():
                write_file(folder / file, content)
        (records := known[task.problem.id]).append(record)
        merge(records)
        advance(f"{name}: " + ", ".join(map(str, record.spans)))

    with _progress(progress, len(tasks) - len(work), len(tasks)) as advance:
        if scheduler is None:
            run_locally(work, jobs, collect)
        else:
            run_on_cluster(work, scheduler, collect)
    if failures:
        raise InputError(
            f"{len(failures)} of {len(tasks)} problems gave no result, and the rest are saved: {failures[0]}"
        )
    keys = {key for key, _ in tasks}
    return [result_of(record) for record in merged_records(record for key in keys for record in known[key])]


def _left_to_do(task: Task, records: list[AnyRecord], proofs: Path | None) -> Iterator[AnyRecord | None]:
    """What to start from, unless this method has proved the problem or already had as much time.

    A problem that lacks its proof folder is taken up again too.
    """
    own = [record for record in records if record.run and record.run.method == task.method]
    if not own:
        yield None
        return
    merged, limits = merge(own), [record.run.time_limit for record in own if record.run]
    most, offered = (
        max(math.inf if limit is None else limit for limit in group) for group in (limits, [task.time_limit])
    )
    if (merged.status != "optimal" and offered > most) or (proofs and not (proofs / RESULT_NAME).exists()):
        yield merged


@contextmanager
def _progress(wanted: bool | None, done: int, total: int) -> Iterator[Callable[[str], None]]:
    from rich import progress
    from rich.console import Console

    console = Console(stderr=True)
    columns = progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeElapsedColumn()
    latest = progress.TextColumn("{task.description}", markup=False)
    with progress.Progress(
        *columns, latest, console=console, disable=wanted is False or not console.is_terminal
    ) as bar:
        row = bar.add_task("", completed=done, total=total)

        def advance(text: str) -> None:
            bar.update(row, advance=1, description=text)
            if wanted and not console.is_terminal:
                print(f"[{bar.tasks[0].completed:.0f}/{total}] {text}", file=sys.stderr, flush=True)

        yield advance
