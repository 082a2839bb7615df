"""The commands about many problems."""

import math
import re
from collections import defaultdict
from typing import Annotated

import typer

from fcspc_exact._cli import arguments as flag
from fcspc_exact._cli.arguments import together
from fcspc_exact._cli.delivery import check_strictly
from fcspc_exact._cli.output import emit, say, spare
from fcspc_exact._errors import InputError, brief, printable
from fcspc_exact._reports import plots, tables
from fcspc_exact._reports.records import BOUNDS
from fcspc_exact._spaces.metrics import split_names
from fcspc_exact._sweeps import call

Files = Annotated[list[str], typer.Argument(help="Sweep files or result files.")]


def _repeatable(metavar: str, help: str, *names: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(*names, metavar=metavar, help=f"{help} May be repeated.")
    return option


Where = Annotated[list[str] | None, _repeatable("NAME=VALUES", "Only these results, as in k=2..8 or function=or.")]
Bounds = Annotated[list[str] | None, _repeatable("NAMES", f"Those beside the value: {', '.join(BOUNDS)}, or none.")]


def sweep(
    out: Annotated[str, typer.Option(metavar="FILE", help="The sweep file, with one result a line.")],
    spec: Annotated[str | None, typer.Argument(help="A TOML file of grids. Flags replace its keys.")] = None,
    function: Annotated[list[str] | None, _repeatable("NAME", flag.FUNCTION_HELP)] = None,
    k: Annotated[list[str] | None, _repeatable("RANGE", "Such as 2..10, 4,8,16 or all.", "-k")] = None,
    t: Annotated[list[str] | None, _repeatable("RANGE", "The numbers of errors.", "-t")] = None,
    sandwich: Annotated[bool, typer.Option("--sandwich", help="Also solve each function's D^(1) and D^(2).")] = False,
    size: Annotated[list[str] | None, _repeatable("RANGE", "The numbers of words, for N_p(M, d).")] = None,
    distance: Annotated[
        list[str] | None, _repeatable("RANGE", "Their distances; or a function's, in place of -t.")
    ] = None,
    length: Annotated[list[str] | None, _repeatable("RANGE", "With sizes or distances: the other is computed.")] = None,
    data_distance: Annotated[list[str] | None, _repeatable("RANGE", "Between any two codewords.")] = None,
    alphabet: Annotated[list[str] | None, _repeatable("RANGE", "The numbers of symbols.")] = None,
    linear: flag.Linear = False,
    random: Annotated[
        int | None, typer.Option(metavar="N", help="N seeded random matrices for each size and largest distance.")
    ] = None,
    matrix: Annotated[list[str] | None, _repeatable("FILE", "A matrix file.")] = None,
    metric: Annotated[
        list[str] | None, _repeatable("NAME", "pair (the default), hamming, 3-symbol, lee and so on.")
    ] = None,
    method: Annotated[list[str] | None, _repeatable("NAME", "auto (the default), sat or cpsat.")] = None,
    time_limit: Annotated[
        float | None, typer.Option(metavar="SECONDS", help="For each problem.  [default: 60]")
    ] = None,
    seed: Annotated[int | None, typer.Option(metavar="N", help="For the search, and the first random matrix.")] = None,
    jobs: Annotated[int, typer.Option(metavar="N", help="Problems solved at once on this machine.")] = 1,
    scheduler: Annotated[str | None, typer.Option(metavar="ADDRESS", help="Solve on this Dask cluster.")] = None,
    proof: Annotated[
        str | None, typer.Option(metavar="DIR", help="Keep a proof folder for each problem there.")
    ] = None,
    checkpoint: Annotated[
        str | None, typer.Option(metavar="DIR", help="Keep running problems' progress there.")
    ] = None,
    layout: flag.LayoutName = None,
    sheet: flag.Sheet = None,
    outputs: flag.Outputs = None,
    dont_care: flag.DontCare = None,
    label: Annotated[list[str] | None, _repeatable("TEXT", "A name for each function, then each matrix.")] = None,
    verify: flag.Verify = False,
    quiet: flag.Quiet = False,
) -> None:
    """Solve a grid of problems. Run it again to resume, or with more time to narrow its intervals."""
    try:
        results = call.sweep(
            spec,
            out=out,
            function=function or None,
            k=together(k),
            t=together(t),
            sandwich=sandwich,
            size=together(size),
            distance=together(distance),
            length=together(length),
            data_distance=together(data_distance),
            alphabet=together(alphabet),
            linear=linear or None,
            random=random,
            matrix=matrix or None,
            metric=[name for names in metric or () for name in split_names(names)] or None,
            method=[name for names in method or () for name in names.split(",")] or None,
            time_limit=call.FROM_FILE if time_limit is None else time_limit,
            seed=seed,
            jobs=jobs,
            scheduler=scheduler,
            progress=not quiet,
            proof=proof,
            checkpoint=checkpoint,
            layout=layout,
            sheet=sheet,
            outputs=together(outputs),
            dont_care=dont_care,
            label=label or None,
        )
    except KeyboardInterrupt:
        say(f"What was reached is in {out}; run the same command to resume.")
        raise
    proved = sum(result.status == "optimal" for result in results)
    emit(f"{printable(out)}: {proved} of {len(results)} proved optimal, {len(results) - proved} left as intervals")
    if verify:
        limits = [one._record.run.time_limit for one in results if one._record.run]
        seconds = sum(math.inf if limit is None else limit for limit in limits)
        check_strictly([out] if proof is None else [out, proof], seconds, None, quiet)


def table(
    files: Files,
    format: Annotated[str, typer.Option(metavar="NAME", help="markdown, csv or latex.")] = "markdown",
    layout: Annotated[str, typer.Option(metavar="NAME", help="grid, or rows to show bounds and gaps.")] = "grid",
    rows: Annotated[
        str | None, typer.Option(metavar="NAME", help="The parameter down a grid, such as k, alphabet or function.")
    ] = None,
    columns: Annotated[
        str | None, typer.Option(metavar="NAME", help="The parameter across a grid, such as t or data-distance.")
    ] = None,
    where: Where = None,
    bounds: Bounds = None,
    timings: Annotated[bool, typer.Option("--timings", help="Add each problem's running time.")] = False,
    out: flag.Out = None,
) -> None:
    """Make a table of results."""
    spare(files, out)
    text = tables.table(
        files,
        format=format,
        layout=layout,
        rows=rows,
        columns=columns,
        timings=timings,
        where=_conditions(where),
        bounds=_names(bounds),
    )
    emit(text, out)


def plot(
    files: Files,
    out: Annotated[str, typer.Option(metavar="FILE", help="Ends in .png, .svg or .pdf.")],
    where: Where = None,
    bounds: Bounds = None,
    overlay: Annotated[
        str | None, typer.Option(metavar="NAME", help="A parameter whose values share a panel, such as function.")
    ] = None,
    size: Annotated[str | None, typer.Option(metavar="WxH", help="The width and the height, in inches.")] = None,
) -> None:
    """Draw exact values between their bounds."""
    spare(files, out)
    plots.plot(files, out, where=_conditions(where), bounds=_names(bounds), overlay=overlay, size=_inches(size))


def _conditions(given: list[str] | None) -> dict[str, list[str]]:
    """The values of a repeated name add up."""
    conditions = defaultdict(list)
    for condition in given or ():
        name, equals, value = condition.partition("=")
        if not equals:
            raise InputError(f"--where takes a name and its values, as in k=2..8, not {brief(condition)}")
        conditions[name.strip()].append(value.strip())
    return dict(conditions)


def _names(given: list[str] | None) -> list[str] | None:
    if not given:
        return None
    return [name.strip() for names in given for name in names.split(",") if name.strip() != "none"]


def _inches(given: str | None) -> tuple[float, float] | None:
    if given is None:
        return None
    if not (match := re.fullmatch(r"([0-9]*\.?[0-9]+)[x,] ?([0-9]*\.?[0-9]+)", given)):
        raise InputError(f"--size is a width and a height in inches, as in 4.8x3, not {brief(given)}")
    return float(match[1]), float(match[2])
