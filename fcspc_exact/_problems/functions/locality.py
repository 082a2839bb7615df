"""Locally binary functions: those that take at most two values in every ball of a radius."""

import numpy as np

from fcspc_exact._problems.functions.function import Function
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._spaces.supports import all_weights
from fcspc_exact._spaces.words import Array

_QUICK_WORK = 2**25  # pairs of messages that a bound may look at


def rival_classes(function: Function, radius: int, b: int, most_work: int | None = None) -> Array | None:
    """For each message, the other class in its ball, or its own if there is none.

    None if some ball holds three classes, or if more than `most_work` pairs would have to be looked at.
    """
    table, weights = function.table, all_weights(function.k, b)
    index = np.arange(len(table))
    rival = table.copy()
    steps = np.flatnonzero(weights <= radius)
    for done, step in enumerate(steps[np.argsort(weights[steps], kind="stable")]):
        other = table[index ^ step]
        fresh = (other != table) & (other != rival)
        if (fresh & (rival != table)).any() or (most_work is not None and done * len(table) > most_work):
            return None
        rival[fresh] = other[fresh]
    return rival


def local_maxima(problem: FunctionProblem) -> tuple[Array, bool] | None:
    """A bit that tells apart any two messages within 2t whose values differ, if f is seen to be locally binary.

    Returns the bits, and whether they are indexed by weight and not by message.
    """
    if not problem.is_plain:
        return None
    function = problem.function
    classes, by_weight = function.classes, problem.reads_a_weight
    if function.image_size <= 2:
        return classes, by_weight
    if by_weight:
        near = [classes[max(w - problem.reach, 0) : w + problem.reach + 1] for w in range(len(classes))]
        if all(len(set(ball.tolist())) <= 2 for ball in near):
            return classes == [ball.max() for ball in near], True
        if problem.k > 12:
            return None
    rival = rival_classes(function, problem.distance - 1, problem.space.b, _QUICK_WORK)
    return None if rival is None else (function.table >= rival, False)
