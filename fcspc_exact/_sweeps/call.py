"""The call for a sweep. Its three steps are in plan.py, run.py and store.py."""

import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any, TextIO, cast

from fcspc_exact._errors import InputError, printable
from fcspc_exact._files import PathLike, as_path, make_folder
from fcspc_exact._limits import whole
from fcspc_exact._remarks import Remarks
from fcspc_exact._results.merge import merged_records
from fcspc_exact._results.result import AllKResult, Result, result_of
from fcspc_exact._sweeps.grid import Grid, Task, read_grids, tasks_of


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
    length: Any = None,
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
    checkpoint: PathLike | None = None,
    layout: str | None = None,
    sheet: str | None = None,
    outputs: str | list[str | int] | None = None,
    dont_care: str | None = None,
    linear: bool | list[bool] | None = None,
    label: str | list[str] | None = None,
) -> list[Result | AllKResult]:
    """Solve a grid of problems, append each result to `out`, and return them. Running it again resumes.

    Args:
        spec: A TOML file of grids. A keyword given here replaces that key in each of them.
        out: The sweep file.
        function: A function or a list of them, solved for each `k` ("all" is allowed) and `t`.
        k, t, size, distance, length, data_distance, alphabet: A number, a list or range of numbers, or text such as
            "2..10". With no t, the functions are solved for each distance.
        sandwich: Also solve each function's D^(1) and D^(2).
        size: With `distance`, the uniform problems N_p(M, d).
        length: With `distance`, the largest codes; with `size`, the best distances.
        random: Take this many seeded random matrices, with entries up to `distance`, in place of each uniform one.
        matrix: A matrix or a file, or a list of them.
        metric, method: One, or a list.
        linear: Ask for linear codes; with [False, True], for both, which then help each other.
        label: A name for each function and then each matrix. It also renames the results that `out` holds already.
        time_limit: Seconds for each problem, or None.
        jobs: Problems solved at once on this machine.
        scheduler: The address of a Dask scheduler to solve them on.
        progress: Whether to report on standard error; None does so on a terminal.
        proof: A folder that gets a proof folder for each problem, named by its id.
        checkpoint: A folder that keeps the progress of the running problems against a kill. Not with a scheduler.
        layout, sheet, outputs, dont_care: For the files that are read, as in `read_table`.
    """
    from fcspc_exact._sweeps.labels import with_agreeing_labels
    from fcspc_exact._sweeps.plan import left_to_do  # these load the search
    from fcspc_exact._sweeps.run import run
    from fcspc_exact._sweeps.runners import runner_for
    from fcspc_exact._sweeps.store import Store

    problems = {"function": function, "k": k, "t": t, "size": size, "distance": distance, "random": random}
    problems |= {"data_distance": data_distance, "alphabet": alphabet, "length": length, "linear": linear}
    settings = {"sandwich": sandwich or None, "matrix": matrix, "metric": metric, "method": method, "seed": seed}
    settings |= {"layout": layout, "sheet": sheet, "outputs": outputs, "dont_care": dont_care, "label": label}
    given = {key: value for key, value in (problems | settings).items() if value is not None}
    given |= {} if time_limit is FROM_FILE else {"time_limit": time_limit}
    jobs = whole("the number of jobs", jobs, 1, 256)
    if checkpoint is not None and scheduler is not None:
        raise InputError("a sweep's checkpoint is a folder on this machine, so it cannot go with a scheduler")
    if function is not None or matrix is not None:
        given.setdefault("label", None)  # the file's labels are for its own functions and matrices
    grids = [grid | given for grid in ([{}] if spec is None else read_grids(spec))]
    tasks = _distinct_tasks(grids, progress)
    proofs, checkpoints = (None if folder is None else make_folder(folder) for folder in (proof, checkpoint))
    tasks = [replace(task, with_proof=proofs is not None, checkpoints=checkpoints) for task in tasks]

    store = Store(as_path(out), proofs)
    tasks = with_agreeing_labels(tasks, store)
    left = left_to_do(tasks, store.knowledge, proofs)
    with _progress(progress, len(tasks) - len(left), len(tasks)) as advance:
        failures = run(left, store, lambda: runner_for(jobs, scheduler), advance)
    if failures:
        raise InputError(
            f"{len(failures)} of {len(tasks)} problems gave no result, and the rest are saved: {failures[0]}"
        )
    ids = {task.problem.id for task in tasks}
    return [result_of(record) for record in merged_records(line for id in ids for line in store.knowledge.lines[id])]


def _distinct_tasks(grids: list[Grid], progress: bool | None) -> list[Task]:
    """One for each problem and method. What was read from files is shown, if progress is."""
    shown: list[str] = []
    tasks: dict[tuple[str, str], Task] = {}
    alike: dict[tuple[str | None, str | None], set[int]] = {}
    for grid in grids:
        for task in tasks_of(grid, shown):
            first = tasks.setdefault((task.problem.id, task.method), task)
            if task.problem.k and first.label != task.label and None not in (first.label, task.label):
                alike.setdefault((first.label, task.label), set()).add(task.problem.k)
    for (one, other), ks in alike.items():
        same = f"{one!r} and {other!r} are the same function at k = {', '.join(map(str, sorted(ks)))}"
        warnings.warn(f"{same}, so those results stand under {one!r} alone", stacklevel=3)
    if progress or (progress is None and Remarks().isatty()):
        Remarks().write("".join(f"{printable(line)}\n" for line in dict.fromkeys(shown)))
    return list(tasks.values())


@contextmanager
def _progress(wanted: bool | None, done: int, total: int) -> Iterator[Callable[[str, int], None]]:
    from rich import progress
    from rich.console import Console

    console = Console(file=cast(TextIO, Remarks()))
    columns = progress.BarColumn(), progress.MofNCompleteColumn(), progress.TimeElapsedColumn()
    latest = progress.TextColumn("{task.description}", markup=False)
    with progress.Progress(
        *columns, latest, console=console, disable=wanted is False or not console.is_terminal
    ) as bar:
        row = bar.add_task("", completed=done, total=total)

        def advance(text: str, steps: int) -> None:
            bar.update(row, advance=steps, description=text)
            if wanted and not console.is_terminal:
                Remarks().write(f"[{bar.tasks[0].completed:.0f}/{total}] {text}\n")

        yield advance
