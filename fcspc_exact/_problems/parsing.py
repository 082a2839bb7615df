"""Problems, codes and evidence from the JSON that holds them. Its form has been checked before."""

from typing import Any

from fcspc_exact._claims.code import Code, Goal, Rule
from fcspc_exact._claims.evidence import RULES, Evidence
from fcspc_exact._problems.functions.function import DONT_CARE, FunctionLike, weight_function
from fcspc_exact._problems.functions.redundancy import function_problem
from fcspc_exact._problems.linear import from_two_of, restricted
from fcspc_exact._problems.matrix import matrix_problem
from fcspc_exact._problems.problem import Json, Problem
from fcspc_exact._spaces.metrics import space_named
from fcspc_exact._spaces.words import from_text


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


def code_from_record(problem: Problem, record: Json, origin: str) -> Code:
    if problem.is_linear:
        words = [row[problem.k :] for row in record["generator"]]
        length = len(words[0]) if words else problem.to_record().get("length", 0)
        return Code(length, tuple(from_text(word, problem.space.q) for word in words), origin)
    held, rule = record.get("encoder", record), None
    if "period" in held:
        rule = Rule(space_named(held["weight"]).b, held["period"], held["ends"], held["parity"])
    return Code(len(held["words"][0]), tuple(from_text(word, problem.space.q) for word in held["words"]), origin, rule)


def evidence_from_record(problem: Problem, record: Json) -> Evidence:
    held = dict(record)
    kind, value = RULES[held.pop("rule")], held.pop(problem.question.quantity)
    if "vertices" in held:
        held["vertices"] = tuple(int(v, problem.space.q) if isinstance(v, str) else v for v in held["vertices"])
    if "through" in held:
        held["through"] = Goal(**held["through"])
    return kind(value, **held)
