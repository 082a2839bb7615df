"""The form of a record: each field has its type and its range, and no other field is there."""

import math
import re
from collections.abc import Callable
from typing import Any

from fcspc_exact._checker.definition import (
    MOST_LISTED,
    Json,
    listed_weights,
    metric_of,
    quantity,
    require,
    sides,
    weight_named,
)
from fcspc_exact._checker.generators import can_be_weighed
from fcspc_exact._checker.weights import FUNCTION_OF_A_WEIGHT, Ending, weight_and_ending

Test = Callable[[Any], object]
Fields = dict[str, Test]


def _whole(least: int, most: float = math.inf) -> Test:
    return lambda value: type(value) is int and least <= value <= most


def _text(pattern: str = "(?s).*") -> Test:
    return lambda value: type(value) is str and re.fullmatch(pattern, value)


def _line(value: Any) -> bool:
    """Text that a report repeats, so it must not be able to start a line of its own."""
    return type(value) is str and value.isprintable()


def _words(longest: int) -> Test:
    """Of at most a length that no problem within the limits needs."""
    return _list(lambda word: type(word) is str and len(word) <= longest, 1)


def _is(*kinds: type) -> Test:
    return lambda value: type(value) in kinds


def _list(item: Test, least: int = 0, most: float = math.inf) -> Test:
    return lambda value: type(value) is list and least <= len(value) <= most and all(item(part) for part in value)


def _or_null(test: Test) -> Test:
    return lambda value: value is None or test(value)


def _seconds(value: Any) -> bool:
    return type(value) in (int, float) and 0 <= value < math.inf


def _value(value: Any) -> bool:
    """A function's value."""
    return all(_value(part) for part in value) if type(value) is list else type(value) is not dict and value == value


def _value_or_dont_care(value: Any) -> bool:
    return _value(value) or repr(value) == "{'dont_care': True}"


def _node(node: Any) -> object:
    if type(node) is not dict:
        return _list(_whole(0, 2**32))(node)  # so that sums fit in 64 bits
    _fields(node, "the tree", {"pairs": _list(_COUNT), "most": _COUNT})
    return True


def _fields(held: Any, what: str, needed: Fields, optional: Fields | None = None) -> None:
    require(type(held) is dict, f"{what} is not an object")
    tests = needed | (optional or {})
    for name in needed:
        require(name in held, f"the field {name!r} is missing from {what}")
    for name, value in held.items():
        require(name in tests, f"the field {name[:40]!r} does not belong in {what}")
        require(tests[name](value), f"the field {name!r} is malformed in {what}")


_OBJECT, _FLAG, _COUNT = _is(dict), _is(bool), _whole(0)
_METRICS = "hamming|pair|[3-8]-symbol|lee|weights:0(,[1-9][0-9]?|,100){1,15}"
_METRIC, _WEIGHT = _text(_METRICS), _text(_METRICS + "|sum")
_ALPHABET: Fields = {"alphabet": _whole(3, 16)}
_VARIANT: Fields = _ALPHABET | {"linear": lambda value: value is True}
_FUNCTION = _text(FUNCTION_OF_A_WEIGHT + "|parity|or|majority|identity")
_HEAD: Fields = {"format": _whole(1, 5), "problem": _OBJECT, "status": _text("optimal|bounded")}
_NOTES: Fields = {"run": _OBJECT, "versions": _OBJECT, "label": _text()}
_SPAN: Fields = {"lower": _COUNT, "upper": _COUNT}

# For each rule, the arguments that it needs and those that it may have.
_VERTICES: Fields = {"vertices": _list(_is(int, str), 1)}
_PART: Fields = _VERTICES | {"codewords": _FLAG}
_ARGUMENTS: dict[str, tuple[Fields, Fields]] = {
    "trivial": ({}, {}),
    "edge": ({"vertices": _list(_is(int, str), 2, 2)}, {}),
    "plotkin": ({}, _VERTICES),
    "weighted-plotkin": ({"weights": _list(_COUNT)}, _VERTICES | {"even": _FLAG}),
    "singleton": ({}, _PART),
    "sphere-packing": ({}, _PART),
    "delsarte": ({"multipliers": _list(_list(_COUNT, 2, 2))}, _PART),
    "columns": ({"tree": _list(_node, 0, 4096)}, _VERTICES | {"even": _FLAG}),
    "subgraph": ({"solver": _line}, _VERTICES | {"proof": _text(r"\w+")}),
    "griesmer": ({}, {}),
    "no-generator": ({"solver": _line}, {"order": _list(_COUNT)}),
}


def check_form(record: Json) -> None:
    if "ranges" not in record:
        _result(record)
        return
    parts: Fields = {"ranges": _list(_OBJECT), "results": _list(_OBJECT), "tail": _OBJECT}
    _fields(record, "the result", _HEAD | parts, _NOTES)
    _notes(record)
    every: Fields = {"metric": _METRIC, "function": _FUNCTION, "k": _text("all")}
    _fields(record["problem"], "the problem", every | _demand(record["problem"]), _ALPHABET)
    _check_ending(record["problem"]["function"])
    for stated in record["ranges"]:
        _fields(stated, "a range", {"k_from": _COUNT, "k_to": _or_null(_COUNT)} | _SPAN)
    for part in [*record["results"], record["tail"]]:
        _result(part)
        require("k" in part["problem"] and "sandwich" not in part, "a part is not a plain result for one k")


def _check_ending(function: str) -> None:
    step, cap, _ = weight_and_ending(function, 2)[1] or Ending()
    if cap:
        require(step * cap <= 64, "for every k, the function's T times C is above the limit of 64")
    else:
        require(step <= 32, "for every k, the function's T is above the limit of 32")


def _result(record: Json) -> None:
    is_function = type(record.get("problem")) is dict and "k" in record["problem"]
    code: Fields = {"encoder": _OBJECT} if is_function else {"words": _words(10**4)}
    is_linear = type(record.get("problem")) is dict and "linear" in record["problem"]
    if is_linear:
        code = {"generator": _list(lambda row: type(row) is str and len(row) <= 10**4, 0, 256)}
    evidence: Fields = {"bounds": _list(_OBJECT), "lower_evidence": _OBJECT, "upper_evidence": _OBJECT}
    further: Fields = {"sandwich": _OBJECT, "sandwich_evidence": _OBJECT, "progress": _OBJECT}
    _fields(record, "the result", _HEAD | _SPAN | code | evidence, _NOTES | further)
    _notes(record)
    check_problem = _function if is_function else _matrix
    check_problem(record["problem"])
    _weights(record["problem"]["metric"], record["problem"])
    if is_function:
        _one_spelling(record["problem"])
    asked = quantity(record["problem"])
    reached, bounded = sides(record["problem"])
    found, refuting = record[f"{reached}_evidence"], record[f"{bounded}_evidence"]
    if is_linear:
        _check_linear(record)
    elif is_function:
        _check_encoder(record["encoder"], record["problem"])
    for bound in record["bounds"]:
        _fields(bound, "a bound", {"name": _line, "side": _text("lower|upper"), "value": _COUNT})
    _fields(found, "the code's evidence", {"origin": _line})
    _check_evidence(refuting, asked)
    if asked != "length":
        length, metric = record["problem"]["length"], metric_of(record["problem"])
        most = metric.q**length if asked == "size" else metric.heaviest * length
        require(record["lower"] >= 1 and record["upper"] <= most, f"a code's {asked} is from 1 to {most}")
    if "sandwich" in record:
        require(is_function and not is_linear, "only a function has a sandwich, and not for a linear encoder")
        _fields(record["sandwich"], "the sandwich", {"D1": _OBJECT, "D2": _OBJECT})
        for side in record["sandwich"].values():
            _fields(side, "the sandwich", _SPAN)
    if "sandwich_evidence" in record:
        _check_sandwich_evidence(record)


def _check_encoder(encoder: Json, problem: Json) -> None:
    words: Fields = {"words": _words(1000)}
    if "period" not in encoder:
        _fields(encoder, "the encoder", words)
        return
    rule: Fields = {"weight": _WEIGHT, "period": _whole(1), "ends": _ends, "parity": _FLAG}
    _fields(encoder, "the encoder", words | rule, {"start": _whole(1)})
    _weights(encoder["weight"], problem)


def _ends(value: Any) -> object:
    """No symbol and one symbol are written as false and true."""
    return _FLAG(value) or _whole(2, 4)(value)


def _check_evidence(evidence: Json, asked: str) -> None:
    needed, optional = _ARGUMENTS.get(str(evidence.get("rule")), ({}, {}))
    shared: Fields = {"rule": _text("|".join(_ARGUMENTS)), asked: _whole(-1, 16**257)}
    _fields(evidence, "the evidence", shared | needed, optional | {"lengthen_at": _COUNT, "through": _OBJECT})
    if "through" in evidence:
        smaller: Fields = {"length": _whole(0, 10**4), "size": _whole(2), "distance": _whole(1, 1001)}
        _fields(evidence["through"], "the smaller code", smaller)


def _check_sandwich_evidence(record: Json) -> None:
    require("sandwich" in record, "there is evidence for a sandwich, but the field 'sandwich' is missing")
    problem = record["problem"]
    require(problem.get("alphabet", 2) ** problem["k"] <= 2048, "k is too large for a sandwich")
    _fields(record["sandwich_evidence"], "the sandwich's evidence", {"D1": _OBJECT, "D2": _OBJECT})
    for side in record["sandwich_evidence"].values():
        _fields(side, "the sandwich's evidence", {"words": _words(10**4), "lower_evidence": _OBJECT})
        _check_evidence(side["lower_evidence"], "length")


def _check_linear(record: Json) -> None:
    problem = record["problem"]
    metric, q = metric_of(problem), problem.get("alphabet", 2)
    if "k" in problem:
        require(q ** problem["k"] <= 2**16, "k is too large for a linear encoder")
        return
    require(metric.ring.is_field, "a linear code with no message in front needs a field")
    rows = record["generator"]
    is_in_reach = not rows or can_be_weighed(len(rows), len(rows[0]), metric)
    require(is_in_reach, "the generator has too many words and too many syndromes to be checked")
    size = problem.get("size", record["upper"])
    require(size == 1 or problem.get("distance") != 0, "the words of a linear code are at distance 1 or more")
    require(size in [q**k for k in range(257)], f"no linear code has {size} words")


def _notes(record: Json) -> None:
    run: Fields = {"method": _text("auto|sat|cpsat"), "seed": _COUNT, "time_limit": _or_null(_seconds)}
    _fields(record.get("run", {}), "the run", {}, run | {"seconds": _seconds, "helped_by": _text()})
    versions = record.get("versions", {})
    _fields(versions, "the versions", dict.fromkeys(versions, _text()))


def _matrix(problem: Json) -> None:
    distance, most = _whole(0, 1000), 2**16 if "linear" in problem else 4096
    if "length" in problem:
        given: Fields = {"distance": _whole(1, 1000)} if "distance" in problem else {"size": _whole(2, most)}
        _fields(problem, "the problem", {"metric": _METRIC, "length": _whole(1, 256)} | given, _VARIANT)
        return
    if "matrix" not in problem:
        _fields(problem, "the problem", {"metric": _METRIC, "size": _whole(1, most), "distance": distance}, _VARIANT)
        return
    require("linear" not in problem, "a matrix has no linear form")
    _fields(problem, "the problem", {"metric": _METRIC, "matrix": _list(_list(distance), 1, 2048)}, _VARIANT)
    rows = problem["matrix"]
    require(rows == [list(column) for column in zip(*rows, strict=False)], "the matrix is not square and symmetric")
    require(not any(row[i] for i, row in enumerate(rows)), "the matrix has a nonzero diagonal")


def _demand(problem: Json) -> Fields:
    return {"t": _whole(0, 100)} if "t" in problem else {"distance": _whole(1, 201)}


def _one_spelling(problem: Json) -> None:
    """An odd distance is written as t just where it corrects t errors."""
    corrects_errors = metric_of(problem).detour_factor == 1
    require(corrects_errors or "t" not in problem, "without the triangle inequality, the problem has no t")
    require(not corrects_errors or problem.get("distance", 0) % 2 == 0, "an odd distance is written as t")


def _weights(name: str, problem: Json) -> None:
    """Of a metric or a weight that has this name."""
    if name.startswith("weights:"):
        weights = listed_weights(name)
        require(len(weights) == problem.get("alphabet", 2), "there is not one weight for each symbol")
        require(weights[1:] == tuple(reversed(weights[1:])), "the weights are not symmetric")


def _function(problem: Json) -> None:
    given: Fields = {"function": _FUNCTION}
    if "table" in problem:
        given = {"table": _list(_value_or_dont_care)}
    elif "values" in problem:
        given = {"weight": _METRIC, "values": _list(_value)}
    needed: Fields = {"metric": _METRIC, "k": _whole(1, 1000)}
    _fields(problem, "the problem", needed | _demand(problem) | given, _VARIANT | {"data_distance": _whole(2, 201)})
    k, q = problem["k"], problem.get("alphabet", 2)
    if "table" in problem:
        require(len(problem["table"]) == q**k, f"the field 'table' does not have {q**k} entries")
    if "values" in problem:
        _weights(problem["weight"], problem)
        count = k * max(weight_named(problem["weight"], q).values) + 1
        require(len(problem["values"]) == count, f"the field 'values' does not have {count} entries")
    t = problem.get("t", problem.get("distance", 0) // 2)
    require(q**k <= MOST_LISTED or t <= 20, "t is too large for so long a message")
