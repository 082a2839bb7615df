"""The flags that commands share, and the problem that they describe."""

import os
import sys
from dataclasses import dataclass
from typing import Annotated

import typer

from fcspc_exact._errors import InputError
from fcspc_exact._files import write_file
from fcspc_exact._input.function_argument import resolve_function
from fcspc_exact._input.matrices.file import read_matrix
from fcspc_exact._problems.functions import NAMES, make_function
from fcspc_exact._problems.matrix import UniformProblem, matrix_problem
from fcspc_exact._problems.metric import Metric
from fcspc_exact._problems.problem import Problem
from fcspc_exact._problems.redundancy import function_problem

FUNCTION_HELP = f"A name ({', '.join(NAMES)}), a table file, or file.py:function."

Either = Annotated[
    str | None,
    typer.Argument(metavar="MATRIX_FILE | FUNCTION", help="A matrix file, or with -t or --distance a function."),
]
Size = Annotated[int | None, typer.Option("--size", metavar="M", help="The number of words, for N_p(M, d).")]
Distance = Annotated[
    int | None, typer.Option("--distance", metavar="D", help="Between each two words; for a function, in place of -t.")
]
DataDistance = Annotated[int | None, typer.Option(metavar="D", help="For a function: between any two codewords.")]
Alphabet = Annotated[int, typer.Option(metavar="Q", help="The number of symbols, from 2 to 10.")]
K = Annotated[int | None, typer.Option("-k", metavar="K", help="The message length. A table file gives its own.")]
T = Annotated[int | None, typer.Option("-t", metavar="T", help="The number of errors to correct.")]
MetricName = Annotated[str, typer.Option(metavar="NAME", help="pair, hamming, 3-symbol and so on.")]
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


@dataclass(frozen=True)
class Flags:
    """What a command was told of its problem."""

    metric: Metric
    size: int | None = None
    distance: int | None = None
    k: int | None = None
    t: int | None = None
    data_distance: int | None = None

    def matrix(self, file: str | None) -> Problem:
        if file is not None and self.size is None and self.distance is None:
            return matrix_problem(read_matrix(file), self.metric)
        if file is None and self.size is not None and self.distance is not None:
            return UniformProblem(self.size, self.distance, self.metric)
        raise InputError("give either a matrix file, or both --size and --distance")

    def function(self, argument: str) -> Problem:
        function, own_k = resolve_function(argument)
        if self.k is not None and own_k not in (None, self.k):
            raise InputError(f"-k is {self.k}, but the table in {argument} has k = {own_k}")
        if (k := own_k or self.k) is None:
            if isinstance(function, str):
                make_function(function, 2)  # a misspelt name is the more useful complaint
            raise InputError("give the message length with -k")
        self.require_one_demand()
        return function_problem(function, k, self.t, self.metric, self.distance, self.data_distance)

    def require_one_demand(self) -> None:
        if (self.t is None) == (self.distance is None):
            raise InputError("give either -t, the number of errors, or --distance, which is 2t + 1")

    def either(self, argument: str | None) -> Problem:
        named = argument is not None and (":" in argument or argument in NAMES or self.distance is not None)
        if not named and (self.k, self.t, self.data_distance) == (None, None, None):
            return self.matrix(argument)
        if argument is None or self.size is not None:
            raise InputError("give either a function with -k and -t, a matrix file, or --size and --distance")
        return self.function(argument)
