"""r_p^f(k, t) as a problem, and either problem read back from its record."""

from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import Any

from fcspc_exact._errors import InputError
from fcspc_exact._problems import limits
from fcspc_exact._problems.functions import Function, FunctionLike, make_function, weight_function
from fcspc_exact._problems.matrix import MatrixProblem, matrix_problem, uniform
from fcspc_exact._problems.metric import metric_name, to_text, window_size


@dataclass(frozen=True, eq=False)
class FunctionProblem:
    function: Function
    t: int
    b: int
    all_k: bool = False  # accept only codes and bounds that also hold for every larger k

    @property
    def k(self) -> int:
        return self.function.k

    @property
    def distance(self) -> int:
        return 2 * self.t + 1

    @property
    def reach(self) -> int:
        """The most that the function's weight can differ between messages at most 2t apart."""
        return 2 * self.t * (2 if self.function.weight_window > self.b else 1)

    @property
    def zero_run(self) -> int:
        """One more zero, among this many that all messages share, changes no weight and no distance."""
        return max(self.b, self.function.weight_window) - 1

    def to_record(self) -> dict[str, Any]:
        return {"metric": metric_name(self.b), **self.function.to_record(), "k": self.k, "t": self.t}


Problem = MatrixProblem | FunctionProblem


def function_problem(function: FunctionLike, k: int, t: int, metric: str) -> FunctionProblem:
    b = window_size(metric)
    t = limits.whole("t", t, 0, limits.MAX_T)
    bound = make_function(function, k)
    if bound.k > limits.MAX_TABLE_K:
        limits.whole(f"for k above {limits.MAX_TABLE_K}, t", t, 0, limits.MAX_LONG_T)
        limits.whole(f"for k above {limits.MAX_TABLE_K}, the metric's window", b, 1, limits.MAX_LONG_WINDOW)
    return FunctionProblem(bound, t, b)


def vertex_names(problem: Problem, vertices: Any) -> list[Any]:
    """Vertices as records hold them: row numbers from 0, or messages."""
    if isinstance(problem, MatrixProblem):
        return [int(vertex) for vertex in vertices]
    return [to_text(int(vertex), problem.k) for vertex in vertices]


def admits(problem: Problem, evidence: dict[str, Any]) -> bool:
    """Whether a bound counts for this problem. For every k, its messages must share a run of zeros to lengthen."""
    if not (isinstance(problem, FunctionProblem) and problem.all_k):
        return True
    used = reduce(or_, (int(message, 2) for message in evidence.get("vertices", ())), 0)
    return "vertices" in evidence and "0" * problem.zero_run in to_text(used, problem.k)


def problem_from_record(record: dict[str, Any]) -> Problem:
    metric = record["metric"]
    if "matrix" in record:
        return matrix_problem(record["matrix"], metric)
    if "size" in record:
        return matrix_problem(uniform(record["size"], record["distance"]), metric)
    function: FunctionLike
    if "table" in record:
        function = _frozen(record["table"])
    elif "values" in record:
        function = weight_function(_frozen(record["values"]).__getitem__, weight=record["weight"])
    elif "function" in record:
        function = record["function"]
    else:
        raise InputError("the problem has no matrix, size, function or table")
    return function_problem(function, record["k"], record["t"], metric)


def _frozen(value: Any) -> Any:
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
