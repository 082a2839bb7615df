"""Sections 3 and 5: the matrices of a function, and the bounds on its redundancy that come from solving them."""

from collections.abc import Hashable, Iterable

import numpy as np

from fcspc_exact._errors import InputError, brief
from fcspc_exact._limits import MAX_T, MAX_WEIGHT_K, MAX_WORDS, whole
from fcspc_exact._options import Options
from fcspc_exact._problems.functions import matrices as core
from fcspc_exact._problems.functions.function import Function, FunctionLike, make_function
from fcspc_exact._problems.functions.redundancy import function_problem
from fcspc_exact._results.result import Result
from fcspc_exact._solving.calls import shortest_code
from fcspc_exact._spaces.metrics import binary_space
from fcspc_exact._spaces.words import Array, Word, parse_word


def message_matrix(
    function: FunctionLike, k: int, t: int, which: int, *, messages: Iterable[Word] | None = None, metric: str = "pair"
) -> Array:
    """Definition 3.4: D^(which), for `which` 1 or 2, on the given messages or on all of them in order."""
    problem = function_problem(function, k, t, binary_space(metric))
    if messages is None:
        return core.on_all_messages(problem, whole("which", which, 1, 2))
    chosen = [parse_word(message, "message", problem.k)[0] for message in messages]
    whole("the number of messages", len(chosen), 1, MAX_WORDS)
    return problem.on_messages(whole("which", which, 1, 2), chosen)


def image(function: FunctionLike, k: int) -> list[Hashable]:
    """The function's values, in the order of the rows of `value_matrix`."""
    return list(dict.fromkeys(make_function(function, k).values))


def value_distance(function: FunctionLike, k: int, first: Hashable, second: Hashable, *, metric: str = "pair") -> int:
    """Definition 3.9: the least distance between messages with these two values."""
    bound = make_function(function, k, metric=binary_space(metric))
    for value in (first, second):
        if value not in bound.values:
            raise InputError(f"the function never has the value {brief(value)}")
    sides = Function(bound.k, tuple((value == first, value == second) for value in bound.values), bound.weight)
    i, j = (sides.classes[bound.values.index(value)] for value in (first, second))
    return int(core.value_distances(sides, binary_space(metric))[i, j])


def value_matrix(function: FunctionLike, k: int, t: int, which: int, *, metric: str = "pair") -> Array:
    """Definition 3.10: D^(which) on the function's values."""
    problem = function_problem(function, k, t, binary_space(metric))
    whole("the number of values", problem.function.image_size, 1, MAX_WORDS)
    return core.on_values(problem, whole("which", which, 1, 2), core.value_distances(problem.function, problem.space))


def pair_weight_value_matrix(k: int, t: int) -> Array:
    """Lemma 5.1: the closed form of D^(2) on the pair weights 0, 2, 3, ..., k."""
    weights = np.array([0, *range(2, whole("k", k, 2, MAX_WEIGHT_K) + 1)])
    gaps = np.abs(weights[:, None] - weights)
    return np.where(gaps > 0, (2 * whole("t", t, 0, MAX_T) + 2 - gaps.clip(2)).clip(0), 0)


def pair_weight_chain_matrix(k: int, t: int) -> Array:
    """Lemma 5.2: the closed form of D^(1) on the messages 1^i 0^(k-i), for i = 0..k-1."""
    ones = np.arange(whole("k", k, 2, MAX_WEIGHT_K))
    gaps = np.abs(ones[:, None] - ones)
    return np.where(gaps > 0, (2 * whole("t", t, 0, MAX_T) - gaps - 1).clip(0), 0)


def sandwich(
    function: FunctionLike, k: int, t: int, *, metric: str = "pair", time_limit: float | None = 60
) -> tuple[Result, Result]:
    """Theorem 3.6: the results for D^(1) and D^(2) on all messages. The optimal redundancy lies between them."""
    clock, problem = Options(time_limit=time_limit), function_problem(function, k, t, binary_space(metric))
    below, above = (
        shortest_code(core.on_all_messages(problem, which), metric=metric, time_limit=clock.seconds_left(share))
        for which, share in ((1, 0.5), (2, 1))
    )
    return below, above


def subset_bound(
    function: FunctionLike,
    k: int,
    t: int,
    messages: Iterable[Word],
    *,
    metric: str = "pair",
    time_limit: float | None = 60,
) -> int:
    """Corollary 3.8: a lower bound on the redundancy, N_p(D^(1)) on these messages if it is found in time."""
    matrix = message_matrix(function, k, t, 1, messages=messages, metric=metric)
    return shortest_code(matrix, metric=metric, time_limit=time_limit).lower


def value_bound(function: FunctionLike, k: int, t: int, *, metric: str = "pair", time_limit: float | None = 60) -> int:
    """Theorem 3.11: an upper bound on the redundancy, N_p(D^(2)) on the values if it is found in time."""
    return shortest_code(value_matrix(function, k, t, 2, metric=metric), metric=metric, time_limit=time_limit).upper
