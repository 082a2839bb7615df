"""A problem from the JSON that holds it. Its form has been checked before."""

from typing import Any

from fcspc_exact._problems.functions.function import DONT_CARE, FunctionLike, weight_function
from fcspc_exact._problems.functions.redundancy import function_problem
from fcspc_exact._problems.linear import from_two_of, restricted
from fcspc_exact._problems.matrix import matrix_problem
from fcspc_exact._problems.problem import Json, Problem
from fcspc_exact._spaces.metrics import space_named


def problem_from_record(record: Json) -> Problem:
    space, linear = space_named(record["metric"], record.get("alphabet")), record.get("linear", False)
    if "matrix" in record:
        return matrix_problem(record["matrix"], space)
    if "k" not in record:
        return from_two_of(space, record.get("size"), record.get("distance"), record.get("length"), linear)
    function: FunctionLike
    if "table" in record:
        function = _frozen(record["table"])
    elif "values" in record:
        function = weight_function(_frozen(record["values"]).__getitem__, weight=record["weight"])
    else:
        function = record["function"]
    problem = function_problem(
        function, record["k"], record.get("t"), space, record.get("distance"), record.get("data_distance")
    )
    return restricted(problem, linear)


def _frozen(value: Any) -> Any:
    if isinstance(value, dict):
        return DONT_CARE
    return tuple(map(_frozen, value)) if isinstance(value, list) else value
