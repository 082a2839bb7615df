"""The commands that check: a result, a user's code, and the paper."""

import json
from dataclasses import asdict
from typing import Annotated

import typer

from fcspc_exact._cli import arguments as flag
from fcspc_exact._cli.arguments import Flags, emit
from fcspc_exact._errors import InputError
from fcspc_exact._input.code_file import read_words
from fcspc_exact._problems.metric import metric_named
from fcspc_exact._results import verify as checks
from fcspc_exact._results.own_codes import check_words


def verify(
    path: Annotated[str, typer.Argument(help="A result file, a proof folder, a sweep file, or your own code.")],
    strict: Annotated[bool, typer.Option("--strict", help="Fail if a claim is left unchecked.")] = False,
    matrix: Annotated[str | None, typer.Option(metavar="FILE", help="PATH lists words for this matrix.")] = None,
    size: flag.Size = None,
    distance: flag.Distance = None,
    function: Annotated[
        str | None, typer.Option(metavar="NAME", help="PATH lists codewords for this function.")
    ] = None,
    k: flag.K = None,
    t: flag.T = None,
    data_distance: flag.DataDistance = None,
    alphabet: flag.Alphabet = 2,
    metric: Annotated[str | None, typer.Option(metavar="NAME", help="For your own code.  [default: pair]")] = None,
    time_limit: Annotated[float, typer.Option(metavar="SECONDS", help="Then the rest is not checked. Or inf.")] = 60,
    workers: flag.Workers = None,
    quiet: flag.Quiet = False,
) -> None:
    """Check a result or a code from the definitions, with no solver. Exits with 1 if anything is false."""
    if all(given is None for given in (matrix, size, distance, function, k, t, data_distance, metric)):
        report = checks.verify(
            path, strict=strict, time_limit=time_limit, workers=workers, progress=False if quiet else None
        )
    elif matrix and (function or k or t or data_distance):
        raise InputError("give either --function with -k and -t, --matrix, or --size and --distance")
    else:
        flags = Flags(metric_named(metric or "pair", alphabet), size, distance, k, t, data_distance)
        report = check_words(flags.matrix(matrix) if matrix else flags.either(function), read_words(path))
    emit(repr(report))
    raise typer.Exit(0 if report.ok else 1)


def paper(as_json: flag.Json = False) -> None:
    """Try each bound, example and construction of the paper against exact values."""
    from fcspc_exact._paper.audit import codes, redundancy

    general = codes.section_2, redundancy.section_3, codes.section_3_3
    special = redundancy.section_4, redundancy.section_5, redundancy.section_6, redundancy.section_7
    verdicts = (verdict for section in (*general, *special) for verdict in section())
    if as_json:
        emit(json.dumps([asdict(verdict) for verdict in verdicts]))
        return
    for found in verdicts:
        emit(f"{found.statement}, {found.verdict}: {found.claim}\n    tried on: {found.tried_on}\n    {found.detail}")
