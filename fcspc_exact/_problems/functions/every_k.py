"""The problem of every k at once, which is posed at one large k."""

from dataclasses import replace

import numpy as np

from fcspc_exact._errors import InputError
from fcspc_exact._limits import MAX_CONSTANT_FROM, MAX_STEP, MAX_WEIGHT_K, whole
from fcspc_exact._problems.functions.endings import ending_like
from fcspc_exact._problems.functions.function import FunctionLike, WeightFunction, evaluate, make_function, numbered
from fcspc_exact._problems.functions.redundancy import FunctionProblem, function_problem, require_a_limited_distance
from fcspc_exact._problems.functions.weights import weight_named
from fcspc_exact._spaces.space import WordSpace

_SPARE_ZEROS = 32


def long_problem(
    function: FunctionLike,
    t: int | None,
    space: WordSpace,
    distance: int | None = None,
    data_distance: int | None = None,
) -> FunctionProblem:
    """The problem at a k so large that the messages which matter share a long run of zeros."""
    name = _name_of(function, space)
    short = function_problem(name, 2, t, space, distance, data_distance)
    if short.data_distance:
        raise InputError(
            "protected data needs ever more redundancy as k grows, so every k at once takes no data distance"
        )
    weight, ending = short.function.weight, short.function.ending
    if weight is None or ending is None:
        cause = "is no function of a weight" if weight is None else "changes with k"
        raise InputError(f"{name} {cause}, so it cannot be solved for every k at once; give one k")
    if ending.constant_from:
        whole(
            f"for every k at once, the weight from which {name} is constant", ending.constant_from, 1, MAX_CONSTANT_FROM
        )
    else:
        whole("for every k at once, T", ending.step, 1, MAX_STEP)
    require_a_limited_distance(short, "for every k at once", is_given_t=t is not None)
    to_differ_in = max(4 * (short.distance // 2), -(-short.reach // weight.heaviest))
    k = 3 * ending.step + (ending.constant_from or 0) + to_differ_in + _SPARE_ZEROS
    return replace(at_length(short, k), all_k=True)


def at_length(problem: FunctionProblem, k: int) -> FunctionProblem:
    """The same named function at one k."""
    function = make_function(problem.function.name, k, problem.space.q, problem.space)
    return replace(problem, function=function, all_k=False)


def _name_of(function: FunctionLike, space: WordSpace) -> str:
    """A function of one's own is taken for the named one that separates the same weights, up to the largest k."""
    if isinstance(function, str):
        return function
    if not isinstance(function, WeightFunction):
        raise InputError("every k at once takes a name or a weight_function, since a table or a callable has one k")
    weight = weight_named(function.weight, space.q, space)
    name = "metric" if weight.name == space.name and ":" in space.name else weight.name
    # A message that is shorter than a window has its length as its weight, which no longer one has.
    weights = np.union1d(np.arange(2, weight.window), np.flatnonzero(weight.is_attained(MAX_WEIGHT_K)))
    classes = numbered(evaluate(function.of_weight, w, f"weight {w}") for w in weights.tolist())
    ending = ending_like(weights, classes) if classes.min() >= 0 else None
    if ending is None or ":" in name:
        raise InputError(
            "every k at once takes a weight_function only if it separates a named weight w as min(w // T, C) mod M "
            "does, for some T, C and M; give one k"
        )
    return f"{name}-weight{ending}"
