"""The quotient of a weight function by a rule, with no step of size 2^k.

A dynamic program over bit positions lists how two messages within 2t can differ: their end bits, the difference of
their weights, and what they ask of their words. It runs to a fixed point, so the list covers every k above b.
It may hold pairs that a particular k cannot realise, which only makes the quotient stricter.
"""

from collections import deque
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from math import lcm
from typing import NamedTuple

import numpy as np

from fcspc_exact._problems.code import Rule
from fcspc_exact._problems.graph import NO_NEED, Graph, merged_graph
from fcspc_exact._problems.problem import FunctionProblem


class _State(NamedTuple):
    firsts: tuple[int, int]
    lasts: tuple[int, int]
    lead: int  # zeros before the XOR's first 1, up to b - 1
    trail: int  # zeros since its last 1, up to b - 1, or -1 if it has none yet
    gap: int  # the second weight less the first


class _Least(NamedTuple):
    """Minima over all pairs in a state, each taken by itself."""

    covered: int  # windows that the XOR reaches, if zeros surround it
    weight: int  # of the first message
    lacking: int  # positions that add nothing to that weight


def _successors(state: _State, least: _Least, b: int, pairs: bool) -> Iterator[tuple[_State, _Least]]:
    for u, v in product((0, 1), repeat=2):
        gain, other = (u | state.lasts[0], v | state.lasts[1]) if pairs else (u, v)
        lead, trail, covered = state.lead, state.trail, least.covered
        if u != v:
            trail, covered = 0, covered + (b if trail < 0 else trail + 1)
        elif trail < 0:
            lead = min(lead + 1, b - 1)
        else:
            trail = min(trail + 1, b - 1)
        yield (
            _State(state.firsts, (u, v), lead, trail, state.gap + other - gain),
            _Least(covered, least.weight + gain, least.lacking + 1 - gain),
        )


@lru_cache(maxsize=8)
def _close_pairs(t: int, b: int, pairs: bool) -> dict[_State, _Least]:
    frontier = []
    for u, v in product((0, 1), repeat=2):
        counted = 0 if pairs else 1  # a first bit's pair is counted when the word wraps around
        state = _State((u, v), (u, v), 0 if u != v else min(1, b - 1), 0 if u != v else -1, counted * (v - u))
        frontier.append((state, _Least(b * (u != v), counted * u, counted * (1 - u))))
    for _ in range(b):
        frontier = [after for before in frontier for after in _successors(*before, b, pairs)]
    reached: dict[_State, _Least] = {}
    queue = deque(frontier)
    while queue:
        state, least = queue.popleft()
        if least.covered > 2 * t:
            continue
        merged = _Least(*map(min, least, reached.get(state, least)))
        if merged != reached.get(state):
            reached[state] = merged
            queue.extend(_successors(state, merged, b, pairs))
    return reached


def class_graph(problem: FunctionProblem, rule: Rule) -> Graph | None:
    """The quotient for words of at least b - 1 bits and k above b, or None if the rule cannot work."""
    function, k, b = problem.function, problem.k, problem.b
    pairs, period = function.weight_window == 2, function.period or 1
    needs = np.full((rule.size, rule.size, b * b), NO_NEED, dtype=np.int16)
    for state, least in _close_pairs(problem.t, b, pairs).items():
        if state.trail < 0:
            continue
        wrap, other_wrap = (state.firsts[i] | state.lasts[i] if pairs else 0 for i in (0, 1))
        gap = state.gap + other_wrap - wrap
        if problem.all_k:  # the values repeat with `period`, so each weight may be read in the first one
            weights = np.arange(lcm(rule.period, period)) + lcm(rule.period, period) * abs(gap)
            lighter = np.minimum(weights, weights + gap) % period
            weights = weights[function.classes[lighter] != function.classes[lighter + abs(gap)]]
        else:
            most = k - least.lacking - (pairs and not wrap)
            weights = np.arange(max(least.weight + wrap, -gap), min(most, k - gap) + 1)
            weights = weights[function.classes[weights] != function.classes[weights + gap]]
            weights = weights[(weights != 1) & (weights + gap != 1)] if pairs else weights
        one = rule.index(weights, state.firsts[0], state.lasts[0])
        other = rule.index(weights + gap, state.firsts[1], state.lasts[1])
        need = problem.distance - least.covered + b - 1 - state.trail - state.lead
        for cells in ((one, other, state.trail * b + state.lead), (other, one, state.trail * b + state.lead)):
            needs[cells] = np.maximum(needs[cells], need)
    return merged_graph(b, needs)
