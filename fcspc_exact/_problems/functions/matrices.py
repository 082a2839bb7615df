"""The matrices D^(1) and D^(2) that bracket a function's redundancy, on all messages and on its values."""

from itertools import accumulate, islice

import numpy as np

from fcspc_exact._limits import MAX_WORDS, whole
from fcspc_exact._problems.functions.function import Function
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array, longest_within


def on_all_messages(problem: FunctionProblem, which: int) -> Array:
    whole("k, for a matrix on all messages,", problem.k, 1, longest_within(MAX_WORDS, problem.space.q))
    return problem.on_messages(which, range(problem.size))


def on_values(problem: FunctionProblem, which: int, apart: Array) -> Array:
    """D^(which) on function values, from the distances between them."""
    matrix = problem.requirement(which, apart)
    np.fill_diagonal(matrix, 0)
    return matrix


def value_distances(function: Function, space: WordSpace) -> Array:
    """The least distance between each two values, in the order of `function.classes`."""
    table, weights = function.table, space.weights(function.k)
    index = np.arange(len(table))
    apart = np.full((function.image_size,) * 2, -1)
    for distance in np.unique(weights):
        steps = np.flatnonzero(weights == distance)
        met = np.zeros_like(apart, dtype=bool)
        for part in np.array_split(steps, 1 + len(steps) * len(table) // 2**18):
            met[table, table[space.minus(index, part[:, None])]] = True
        apart[met & (apart < 0)] = distance
        if apart.min() >= 0:
            break
    return apart


def weight_gaps(function: Function, space: WordSpace) -> Array:
    """Lower bounds on `value_distances` for a function of a weight, with no step over all messages."""
    weights = np.arange(len(function.values))
    gaps = distances_for_gaps(np.abs(weights[:, None] - weights), function, space)
    apart = np.full((function.image_size,) * 2, space.diameter(function.k))
    np.minimum.at(apart, (function.classes[:, None], function.classes), gaps)
    return apart


def distances_for_gaps(gaps: Array, function: Function, space: WordSpace) -> Array:
    """The least that two different messages can be apart, if the function's weight differs by so much."""
    assert function.weight
    slope = function.weight.slope(space)
    return np.asarray(np.maximum(-(-gaps * slope.denominator // slope.numerator), min(space.b, function.k)))


def chain(k: int, count: int, q: int = 2, top: int = 1) -> list[int]:
    """The first `count` messages on the way that raises each symbol in turn to `top`. For 1 they are 1^i 0^(k-i)."""
    steps = (q**place for place in reversed(range(k)) for _ in range(top))
    return list(islice(accumulate(steps, initial=0), count))
