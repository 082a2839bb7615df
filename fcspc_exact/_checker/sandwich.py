"""The two sides of a function's sandwich. Each is a result about a matrix, which is derived here from the function."""

import numpy as np

from fcspc_exact._checker.definition import Array, Definition, Json

MATRICES = {"D1": "D^(1)", "D2": "D^(2)"}


def side_as_a_result(record: Json, side: str) -> Json:
    function = Definition(record["problem"])
    matrix = function.required_of_words(function.messages) if side == "D1" else _enough_for_words(function)
    problem = {"metric": record["problem"]["metric"], "alphabet": function.q, "matrix": matrix}
    return {"problem": problem, **record["sandwich"][side], **record["sandwich_evidence"][side]}


def _enough_for_words(function: Definition) -> Array:
    """D^(2): joining two words takes at most b - 1 from the sum of their weights."""
    required = function.required(function.messages)
    between_messages = function.metric.all_distances(function.messages)
    return np.where(required > 0, required - between_messages + (function.b - 1), 0).clip(0)
