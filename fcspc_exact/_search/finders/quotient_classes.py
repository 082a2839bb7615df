"""The quotient of a weight function by a rule, with no step of size 2^k.

A dynamic program over bit positions lists how two messages within 2t can differ: their end bits, the difference of
their weights, and what they ask of their words. It runs to a fixed point, so the list covers every length.
It may hold pairs that a particular k cannot realise, which only makes the quotient stricter.
"""

from collections import deque
from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from fcspc_exact._claims.rule import WeightClasses
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.graph import NO_NEED, Graph, merged_graph
from fcspc_exact._spaces.words import Array


class _State(NamedTuple):
    firsts: tuple[int, int]
    lasts: tuple[int, int]
    lead: int  # zeros before the XOR's first 1, up to b - 1
    trail: int  # zeros since its last 1, up to b - 1, or -1 if it has none yet
    gap: int  # the second weight less the first
    odd: int  # the parity of the XOR
    stretches: bool  # the XOR has had b - 1 zeros in a row, so the same pair occurs at every larger length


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
        stretches = state.stretches or b - 1 in (lead, trail)
        yield (
            _State(state.firsts, (u, v), lead, trail, state.gap + other - gain, state.odd ^ u ^ v, stretches),
            _Least(covered, least.weight + gain, least.lacking + 1 - gain),
        )


@lru_cache(maxsize=8)
def _close_pairs(distance: int, b: int, pairs: bool, widest_gap: int) -> dict[_State, _Least]:
    frontier = []
    for u, v in product((0, 1), repeat=2):
        counted = 0 if pairs else 1  # a first bit's pair is counted when the word wraps around
        lead, trail = (0, 0) if u != v else (min(1, b - 1), -1)
        state = _State((u, v), (u, v), lead, trail, counted * (v - u), u ^ v, lead == b - 1)
        frontier.append((state, _Least(0 if u == v else b, counted * u, counted * (1 - u))))
    reached: dict[_State, _Least] = {}
    queue = deque(frontier)
    while queue:
        state, least = queue.popleft()
        if least.covered >= distance or abs(state.gap) > widest_gap:
            continue
        merged = _Least(*map(min, least, reached.get(state, least)))
        if merged != reached.get(state):
            reached[state] = merged
            queue.extend(_successors(state, merged, b, pairs))
    return reached


class ClosePairs:
    """Every close pair of messages with different values, by what a rule can read of them."""

    def __init__(self, problem: FunctionProblem) -> None:
        self.space, b = problem.space, problem.space.b
        pairs = problem.function.weight_window == 2
        weights, traits = [np.zeros(0, dtype=int)], [(0,) * 8]
        for state, least in _close_pairs(problem.distance, b, pairs, min(problem.k, problem.reach)).items():
            # An XOR that cannot stretch has no spare zeros, so it must span all k bits.
            covered = least.covered if state.stretches else problem.k - state.lead - state.trail + b - 1
            if state.trail >= 0 and least.covered <= covered < problem.distance:
                wrap, other_wrap = (state.firsts[i] | state.lasts[i] if pairs else 0 for i in (0, 1))
                gap = state.gap + other_wrap - wrap
                most = problem.k - least.lacking - (1 - wrap if pairs else 0)
                weights.append(_differing(problem, gap, least.weight + wrap, most))
                need = problem.distance - covered + b - 1 - state.trail - state.lead
                traits.append((gap, *state.firsts, *state.lasts, state.odd, state.trail * b + state.lead, need))
        self.weights = np.concatenate(weights)
        self.traits = np.repeat(np.array(traits, dtype=np.int16), list(map(len, weights)), axis=0).T.copy()

    def quotient(self, rule: WeightClasses) -> Graph | None:
        """For words of at least b - 1 bits. None if the rule cannot work."""
        gap, first, other_first, last, other_last, odd, shape, need = self.traits
        needs = np.full((rule.size, rule.size, self.space.b**2), NO_NEED, dtype=np.int16)
        for parity in (0, 1) if rule.parity else (0,):
            one = rule.index(self.weights, first, last, parity)
            other = rule.index(self.weights + gap, other_first, other_last, odd ^ parity)
            np.maximum.at(needs.reshape(-1), (one * rule.size + other) * self.space.b**2 + shape, need)
        return merged_graph(self.space, np.maximum(needs, needs.transpose(1, 0, 2)))


def longest_period(problem: FunctionProblem) -> int:
    return max(2 * problem.reach + 4, 2 * (problem.function.period or 0))


def only_periodic(problem: FunctionProblem) -> bool:
    """Whether k is so long that a word for each weight would gain nothing over a period."""
    return problem.all_k or (problem.function.period is not None and problem.k > 2 * longest_period(problem))


def _differing(problem: FunctionProblem, gap: int, least: int, most: int) -> Array:
    """The weights w from `least` to `most` whose value differs from that of w + gap."""
    function = problem.function
    if problem.all_k:
        # No weight is out of reach, and these meet every residue of each rule's period and the function's.
        period = function.period or 1
        weights = np.arange(longest_period(problem) * period)
        lighter = np.minimum(weights, weights + gap) % period + 2 * period  # clear of the missing pair weight 1
        return np.asarray(weights[function.classes[lighter] != function.classes[lighter + abs(gap)]])
    weights = np.arange(max(least, -gap), min(most, problem.k - gap) + 1)
    weights = weights[function.classes[weights] != function.classes[weights + gap]]
    if function.weight_window == 2:
        weights = weights[(weights != 1) & (weights + gap != 1)]
    if only_periodic(problem):  # later weights repeat the residues of these
        weights = weights[weights <= weights[:1].sum() + (longest_period(problem) + 1) * (function.period or 1) + 4]
    return np.asarray(weights)
