"""The flags that commands share, and the problem that they describe."""

import os
import sys
from typing import Annotated

import typer

from fcspc_exact._errors import InputError
from fcspc_exact._files import write_file
from fcspc_exact._input.function_argument import resolve_function
from fcspc_exact._input.matrix_file import read_matrix
from fcspc_exact._problems.functions import NAMES, FunctionLike, make_function
from fcspc_exact._problems.matrix import uniform
from fcspc_exact._problems.words import Array

FUNCTION_HELP = f"A name ({', '.join(NAMES)}), a table file, or file.py:function."

Either = Annotated[
    str | None, typer.Argument(metavar="MATRIX_FILE | FUNCTION", help="A matrix file, or with -t a function.")
]
Size = Annotated[int | None, typer.Option("--size", metavar="M", help="The number of words, for N_p(M, d).")]
Distance = Annotated[int | None, typer.Option("--distance", metavar="D", help="The distance between each two of them.")]
K = Annotated[int | None, typer.Option("-k", metavar="K", help="The message length. A table file gives its own.")]
T = Annotated[int | None, typer.Option("-t", metavar="T", help="The number of errors to correct.")]
Metric = Annotated[str, typer.Option(metavar="NAME", help="pair, hamming, 3-symbol and so on.")]
Method = Annotated[str, typer.Option(metavar="NAME", help="auto (every technique), sat or cpsat.")]
TimeLimit = Annotated[float, typer.Option(metavar="SECONDS", help="Then the answer is an interval. inf for no limit.")]
Seed = Annotated[int, typer.Option(metavar="N", help="Varies the search, but never a proved value.")]
Workers = Annotated[int | None, typer.Option(metavar="N", help="Processes that search side by side.  [default: 2]")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Out = Annotated[str | None, typer.Option(metavar="FILE", help="Write to this file.")]
Save = Annotated[str | None, typer.Option(metavar="FILE", help="Also save the result, as JSON.")]
Proof = Annotated[str | None, typer.Option(metavar="DIR", help="Write evidence there for fcspc verify to check.")]
Quiet = Annotated[bool, typer.Option("--quiet", help="Show no progress.")]

_BROKEN_PIPE = 141  # what a shell reports for SIGPIPE


def emit(text: str, out: str | None = None) -> None:
    text = text if text.endswith("\n") else text + "\n"
    if out is not None:
        write_file(out, text)
        return
    try:
        sys.stdout.write(text)
        sys.stdout.flush()
    except OSError as error:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python fails again as it exits
        if isinstance(error, BrokenPipeError):
            raise typer.Exit(_BROKEN_PIPE) from None
        raise InputError(f"cannot write to standard output: {error.strerror}") from None


def matrix_from(file: str | None, size: int | None, distance: int | None) -> Array:
    if file is not None and size is None and distance is None:
        return read_matrix(file)
    if file is None and size is not None and distance is not None:
        return uniform(size, distance)
    raise InputError("give either a matrix file, or both --size and --distance")


def function_from(argument: str, k: int | None) -> tuple[FunctionLike, int]:
    function, own_k = resolve_function(argument)
    if k is not None and own_k not in (None, k):
        raise InputError(f"-k is {k}, but the table in {argument} has k = {own_k}")
    if (k := own_k or k) is None:
        if isinstance(function, str):
            make_function(function, 2)  # a misspelt name is the more useful complaint
        raise InputError("give the message length with -k")
    return function, k


def either_from(
    argument: str | None, size: int | None, distance: int | None, k: int | None, t: int | None
) -> tuple[Array | FunctionLike, int | None, int | None]:
    """A matrix, or a function with its k and t."""
    if k is None and t is None and (argument is None or ":" not in argument) and argument not in NAMES:
        return matrix_from(argument, size, distance), None, None
    if argument is None or t is None or size is not None or distance is not None:
        raise InputError("give either a function with -k and -t, a matrix file, or --size and --distance")
    return *function_from(argument, k), t
