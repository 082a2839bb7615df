"""The quotient of a function of a weight by a rule, with no step of size q^k.

It takes every weight from the least on as possible for a close pair. That can only make it stricter than the true one.
"""

from math import lcm

import numpy as np

from fcspc_exact._claims.rule import WeightClasses
from fcspc_exact._problems.functions.function import Function
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.graph import NO_NEED, Graph, merged_graph
from fcspc_exact._search.finders.close_pairs import ClosePairs
from fcspc_exact._spaces.words import Array

_NO_MESSAGE = -1


def rule_quotient(problem: FunctionProblem, rule: WeightClasses, pairs_by_gap: dict[int, ClosePairs]) -> Graph | None:
    """None if the rule cannot work."""
    if problem.all_k:
        values = _values_for_every_k(problem.function, rule, pairs_by_gap)
    else:
        values = _values_at_k(problem.function)
    needs = np.full((rule.size, rule.size, problem.space.b**2), NO_NEED, dtype=np.int16)
    for gap, pairs in pairs_by_gap.items():
        weights = _heaviest_that_differ(values, gap, rule)
        entry, place = np.nonzero(pairs.weight[:, None] <= weights)
        totals = np.arange(rule.sums)[:, None]
        one = rule.index(weights[place], pairs.ends[entry], totals)
        other = rule.index(weights[place] + gap, pairs.other_ends[entry], totals + pairs.sum_gap[entry])
        cells = np.ravel_multi_index((one, other, pairs.shape[entry]), needs.shape)
        np.maximum.at(needs.reshape(-1), cells.ravel(), np.tile(pairs.need[entry].astype(np.int16), rule.sums))
    return merged_graph(problem.space, np.maximum(needs, needs.transpose(1, 0, 2)))


def _values_at_k(function: Function) -> Array:
    assert function.weight
    return np.where(function.weight.is_attained(function.k), function.classes, _NO_MESSAGE)


def _values_for_every_k(function: Function, rule: WeightClasses, pairs_by_gap: dict[int, ClosePairs]) -> Array:
    """At enough weights: every heavier pair has the classes of one of these, and differs if that one does."""
    ending = function.ending
    assert ending
    heaviest_pair = max((int(pairs.weight.max()) + gap for gap, pairs in pairs_by_gap.items()), default=0)
    repeat_from = max(heaviest_pair, rule.start, ending.constant_from or 0, function.k)
    values = np.array(ending.of(np.arange(repeat_from + lcm(rule.period, ending.step) + max(pairs_by_gap, default=0))))
    values[: function.k] = _values_at_k(function)[: function.k]  # no longer message has a light weight that these lack
    return values


def _heaviest_that_differ(values: Array, gap: int, rule: WeightClasses) -> Array:
    """Of the weights w whose value is not that of w + gap, the greatest at each place of the rule."""
    lighter, heavier = values[:-gap], values[gap:]
    falling = np.flatnonzero((lighter != heavier) & (lighter != _NO_MESSAGE) & (heavier != _NO_MESSAGE))[::-1]
    return np.asarray(falling[np.unique(rule.place(falling), return_index=True)[1]])
