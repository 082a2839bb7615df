"""The flags that commands share, and the problem that they describe."""

from dataclasses import dataclass, field, replace
from typing import Annotated

import typer

from fcspc_exact._cli.output import emit, say
from fcspc_exact._errors import InputError, brief
from fcspc_exact._files import as_path
from fcspc_exact._input.function_argument import resolve_function
from fcspc_exact._input.layouts import Hints
from fcspc_exact._input.matrices.file import matrix_reading
from fcspc_exact._problems.functions.every_k import long_problem
from fcspc_exact._problems.functions.function import NAMES, is_meant_as_a_name, make_function
from fcspc_exact._problems.functions.redundancy import FunctionProblem, function_problem
from fcspc_exact._problems.linear import from_two_of, restricted
from fcspc_exact._problems.matrix import matrix_problem
from fcspc_exact._problems.problem import GraphProblem, Problem
from fcspc_exact._spaces.space import WordSpace

FUNCTION_HELP = (
    f"A name ({', '.join(NAMES)}), a table file, or file.py:function. "
    "A weight may have an ending, as in pair-weight-mod:3."
)

Either = Annotated[
    str | None,
    typer.Argument(metavar="MATRIX_FILE | FUNCTION", help="A matrix file, or with -t or --distance a function."),
]
Size = Annotated[int | None, typer.Option("--size", metavar="M", help="The number of words, for N_p(M, d).")]
Distance = Annotated[
    int | None, typer.Option("--distance", metavar="D", help="Between each two words; for a function, in place of -t.")
]
DataDistance = Annotated[int | None, typer.Option(metavar="D", help="For a function: between any two codewords.")]
Alphabet = Annotated[
    int | None, typer.Option(metavar="Q", help="The number of symbols, from 2 to 16.  [default: 2, or one a weight]")
]
K = Annotated[int | None, typer.Option("-k", metavar="K", help="The message length. A table file gives its own.")]
KOrAll = Annotated[
    str | None, typer.Option("-k", metavar="K|all", help="The message length. A table file gives its own.")
]
T = Annotated[int | None, typer.Option("-t", metavar="T", help="The number of errors to correct.")]
MetricName = Annotated[
    str, typer.Option(metavar="NAME", help="pair, hamming, 3-symbol and so on, lee, or weights:0,1,2,1.")
]
Method = Annotated[str, typer.Option(metavar="NAME", help="auto (every technique), sat or cpsat.")]
TimeLimit = Annotated[float, typer.Option(metavar="SECONDS", help="Then the answer is an interval. inf for no limit.")]
Seed = Annotated[int, typer.Option(metavar="N", help="Varies the search, but never a proved value.")]
Workers = Annotated[int | None, typer.Option(metavar="N", help="Processes that search side by side.  [default: 2]")]
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]
Out = Annotated[str | None, typer.Option(metavar="FILE", help="Write to this file.")]
Save = Annotated[str | None, typer.Option(metavar="FILE", help="Also save the result, as JSON.")]
Proof = Annotated[str | None, typer.Option(metavar="DIR", help="Write evidence there for fcspc verify to check.")]
LayoutName = Annotated[
    str | None, typer.Option("--layout", metavar="NAME", help="The layout of a file that is in doubt.")
]
Sheet = Annotated[str | None, typer.Option(metavar="NAME", help="The sheet of a workbook.")]
Outputs = Annotated[
    list[str] | None, typer.Option(metavar="NAMES", help="A table's value columns, by name or from 1. May be repeated.")
]
DontCare = Annotated[str | None, typer.Option(metavar="MARK", help="What marks a don't-care in a table, or none.")]
Length = Annotated[int | None, typer.Option(metavar="N", help="The length, to ask for the size or the distance.")]
CheckpointFile = Annotated[
    str | None, typer.Option("--checkpoint", metavar="FILE", help="Keep progress there, and carry on from it.")
]
Scheduler = Annotated[str | None, typer.Option(metavar="ADDRESS", help="Share long refutations on this Dask cluster.")]
Label = Annotated[str | None, typer.Option(metavar="TEXT", help="Its name in tables, plots and theorems.")]
Verify = Annotated[bool, typer.Option("--verify", help="Then check the result, as fcspc verify --strict does.")]
Linear = Annotated[bool, typer.Option("--linear", help="Ask about linear codes alone.")]
Quiet = Annotated[bool, typer.Option("--quiet", help="Show no progress.")]


def together(lists: list[str] | None) -> str | None:
    """The lists of a repeated flag, as one."""
    return ",".join(lists) if lists else None


def one_k(given: str | None) -> int | None:
    """None also for all."""
    if given is None or given == "all":
        return None
    if not (given.removeprefix("-").isdecimal() and len(given) < 100):
        raise InputError(f"-k must be a whole number or all, not {brief(given)}; a range is for fcspc sweep")
    return int(given)


@dataclass(frozen=True)
class Flags:
    """What a command was told of its problem."""

    space: WordSpace
    size: int | None = None
    distance: int | None = None
    k: int | None = None
    t: int | None = None
    data_distance: int | None = None
    hints: Hints = field(default_factory=Hints)
    linear: bool = False
    shown: list[str] = field(default_factory=list)  # what was read from each file

    def tell(self, text: str, as_data: bool, out: str | None = None) -> None:
        """Print an answer with what was read, which stays out of the way of JSON and models."""
        if as_data:
            for line in self.shown:
                say(line)
            emit(text, out)
        else:
            first, _, rest = text.partition("\n")
            emit("\n".join(filter(None, [first, *(f"  {line}" for line in self.shown), rest])), out)

    def matrix(self, file: str | None, length: int | None = None) -> Problem:
        if file is not None and (self.size, self.distance, length) == (None, None, None):
            reading = matrix_reading(file, self.hints)
            self.shown.append(reading.summary)
            return restricted(matrix_problem(reading.content, self.space), self.linear)
        if file is None and (self.size, self.distance, length).count(None) == 1:
            return from_two_of(self.space, self.size, self.distance, length, self.linear)
        raise InputError("give either a matrix file, or two of --size, --distance and --length")

    def function(self, argument: str) -> Problem:
        function, own_k = resolve_function(argument, replace(self.hints, alphabet=self.space.q, k=self.k), self.shown)
        if (k := own_k or self.k) is None:
            if isinstance(function, str):
                make_function(function, 2, self.space.q, self.space)  # a misspelt name is the more useful complaint
            raise InputError("give the message length with -k")
        self.require_one_demand()
        problem = function_problem(function, k, self.t, self.space, self.distance, self.data_distance)
        return restricted(problem, self.linear)

    def for_every_k(self, argument: str) -> FunctionProblem:
        self.require_one_demand()
        function, _ = resolve_function(argument, replace(self.hints, alphabet=self.space.q), [])
        return long_problem(function, self.t, self.space, self.distance, self.data_distance)

    def require_one_demand(self) -> None:
        if (self.t is None) == (self.distance is None):
            raise InputError("give either -t, the number of errors, or --distance, which is 2t + 1")

    def either(self, argument: str | None, length: int | None = None) -> Problem:
        named = argument is not None and (
            is_meant_as_a_name(argument)
            or self.distance is not None
            or (":" in argument and not as_path(argument).is_file())
        )
        if not named and (self.k, self.t, self.data_distance) == (None, None, None):
            return self.matrix(argument, length)
        if argument is None or self.size is not None or length is not None:
            raise InputError("give either a function with -k and -t, a matrix file, or --size and --distance")
        return self.function(argument)

    def with_a_graph(self, argument: str | None, is_matrix: bool = False) -> GraphProblem:
        """For a command that is given no length to fix. It takes any code, linear or not."""
        problem = (self.matrix(argument) if is_matrix else self.either(argument)).unrestricted
        assert isinstance(problem, GraphProblem)
        return problem
