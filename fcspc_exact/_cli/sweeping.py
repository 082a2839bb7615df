"""The commands about many problems."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from fcspc_exact._cli import arguments as flag
from fcspc_exact._cli.arguments import emit
from fcspc_exact._errors import InputError
from fcspc_exact._files import check_output
from fcspc_exact._reports import plots, tables
from fcspc_exact._sweeps import run

Files = Annotated[list[str], typer.Argument(help="Sweep files or result files.")]


def _repeatable(metavar: str, help: str) -> typer.models.OptionInfo:
    option: typer.models.OptionInfo = typer.Option(metavar=metavar, help=f"{help} May be repeated.")
    return option


def sweep(
    out: Annotated[str, typer.Option(metavar="FILE", help="The sweep file, with one result a line.")],
    spec: Annotated[str | None, typer.Argument(help="A TOML file of grids. Flags replace its keys.")] = None,
    function: Annotated[list[str] | None, _repeatable("NAME", flag.FUNCTION_HELP)] = None,
    k: Annotated[str | None, typer.Option("-k", metavar="RANGE", help="Such as 2..10, 4,8,16 or all.")] = None,
    t: Annotated[str | None, typer.Option("-t", metavar="RANGE", help="The numbers of errors.")] = None,
    sandwich: Annotated[bool, typer.Option("--sandwich", help="Also solve each function's D^(1) and D^(2).")] = False,
    size: Annotated[str | None, typer.Option(metavar="RANGE", help="The numbers of words, for N_p(M, d).")] = None,
    distance: Annotated[
        str | None, typer.Option(metavar="RANGE", help="Their distances; or a function's, in place of -t.")
    ] = None,
    length: Annotated[
        str | None, typer.Option(metavar="RANGE", help="With sizes or distances: the other is computed.")
    ] = None,
    data_distance: Annotated[str | None, typer.Option(metavar="RANGE", help="Between any two codewords.")] = None,
    alphabet: Annotated[str | None, typer.Option(metavar="RANGE", help="The numbers of symbols.")] = None,
    random: Annotated[
        int | None, typer.Option(metavar="N", help="N seeded random matrices for each size and largest distance.")
    ] = None,
    matrix: Annotated[list[str] | None, _repeatable("FILE", "A matrix file.")] = None,
    metric: Annotated[list[str] | None, _repeatable("NAME", "pair (the default), hamming, 3-symbol and so on.")] = None,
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
    quiet: flag.Quiet = False,
) -> None:
    """Solve a grid of problems. Run it again to resume, or with more time to narrow its intervals."""
    try:
        results = run.sweep(
            spec,
            out=out,
            function=function or None,
            k=k,
            t=t,
            sandwich=sandwich,
            size=size,
            distance=distance,
            length=length,
            data_distance=data_distance,
            alphabet=alphabet,
            random=random,
            matrix=matrix or None,
            metric=[name for names in metric or () for name in names.split(",")] or None,
            method=[name for names in method or () for name in names.split(",")] or None,
            time_limit=run.FROM_FILE if time_limit is None else time_limit,
            seed=seed,
            jobs=jobs,
            scheduler=scheduler,
            progress=not quiet,
            proof=proof,
            checkpoint=checkpoint,
            layout=layout,
            sheet=sheet,
            outputs=outputs,
            dont_care=dont_care,
        )
    except KeyboardInterrupt:
        print(f"What was reached is in {out}; run the same command to resume.", file=sys.stderr)
        raise
    proved = sum(result.status == "optimal" for result in results)
    emit(f"{out}: {proved} of {len(results)} proved optimal, {len(results) - proved} left as intervals")


def table(
    files: Files,
    format: Annotated[str, typer.Option(metavar="NAME", help="markdown, csv or latex.")] = "markdown",
    layout: Annotated[str, typer.Option(metavar="NAME", help="grid, or rows to show bounds and gaps.")] = "grid",
    timings: Annotated[bool, typer.Option("--timings", help="Add each problem's running time.")] = False,
    out: flag.Out = None,
) -> None:
    """Make a table of results."""
    _spare(files, out)
    emit(tables.table(files, format=format, layout=layout, timings=timings), out)


def plot(files: Files, out: Annotated[str, typer.Option(metavar="FILE", help="Ends in .png, .svg or .pdf.")]) -> None:
    """Draw exact values between their bounds."""
    _spare(files, out)
    plots.plot(files, out)


def _spare(files: list[str], out: str | None) -> None:
    if out is not None:
        check_output(out)
        if Path(out).resolve() in (Path(file).resolve() for file in files):
            raise InputError(f"--out would overwrite the results in {out}")
