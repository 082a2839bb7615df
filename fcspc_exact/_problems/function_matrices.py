"""The matrices D^(1) and D^(2) that bracket a function's redundancy.

Joining two words moves the sum of their weights by at most b - 1, since only the two gaps at the joins change
(Lemma 3.7 for b = 2). So a code meets D^(1), and words that meet D^(2) make a code.
"""

from collections.abc import Sequence

import numpy as np

from fcspc_exact._problems.functions import Function
from fcspc_exact._problems.limits import MAX_WORDS, whole
from fcspc_exact._problems.metric import Array, all_weights, plane_weights, read_planes
from fcspc_exact._problems.redundancy import FunctionProblem


def requirement(problem: FunctionProblem, which: int, apart: Array | int) -> Array:
    """The entry of D^(which) for messages with different values that are this far apart."""
    slack = problem.b - 1 if which == 2 else 1 - problem.b
    return np.asarray(np.maximum(problem.distance + slack - apart, 0))


def on_messages(problem: FunctionProblem, which: int, messages: Sequence[int]) -> Array:
    if problem.k <= 12:
        words = np.array(messages, dtype=np.uint16)
        apart = all_weights(problem.k, problem.b)[words[:, None] ^ words]
    else:
        planes = read_planes(messages, problem.k, problem.b)
        apart = np.array([plane_weights(planes ^ row) for row in planes])
    classes = problem.function.classes_of(messages)
    return np.asarray(requirement(problem, which, apart) * (classes[:, None] != classes))


def on_all_messages(problem: FunctionProblem, which: int) -> Array:
    whole("k, for a matrix on all messages,", problem.k, 1, MAX_WORDS.bit_length() - 1)
    return on_messages(problem, which, range(1 << problem.k))


def on_values(problem: FunctionProblem, which: int, apart: Array) -> Array:
    """D^(which) on function values, from the distances between them."""
    matrix = requirement(problem, which, apart)
    np.fill_diagonal(matrix, 0)
    return matrix


def value_distances(function: Function, b: int) -> Array:
    """The least distance between each two values, in the order of `function.classes`."""
    table, weights = function.table, all_weights(function.k, b)
    index = np.arange(len(table))
    apart = np.full((function.image_size,) * 2, -1)
    for distance in np.unique(weights):
        steps = np.flatnonzero(weights == distance)
        met = np.zeros_like(apart, dtype=bool)
        for part in np.array_split(steps, 1 + len(steps) * len(table) // 2**18):
            met[table, table[part[:, None] ^ index]] = True
        apart[met & (apart < 0)] = distance
        if apart.min() >= 0:
            break
    return apart


def weight_gaps(function: Function, b: int) -> Array:
    """Lower bounds on `value_distances` for a function of a weight, with no step of size 2^k.

    Each unit of distance moves the weight by at most 1, or by 2 if the weight has the longer window.
    """
    weights = np.arange(function.k + 1)
    gaps = np.abs(weights[:, None] - weights)
    if function.weight_window > b:
        gaps = (gaps + 1) // 2
    apart = np.full((function.image_size,) * 2, function.k)
    np.minimum.at(apart, (function.classes[:, None], function.classes), gaps)
    return np.asarray(np.maximum(apart, min(b, function.k)))


def chain(k: int, count: int, start: int = 0) -> list[int]:
    """The messages 1^i 0^(k-i) for `count` values of i from `start`."""
    return [((1 << i) - 1) << (k - i) for i in range(start, min(start + count, k + 1))]
