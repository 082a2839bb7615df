"""The ways in which two messages of any length can be too close, found by walking along both at once.

A state is what a rule can read of the two, and the gap between their weights. It keeps the least distance so far, and
the least weight at each distance. There are finitely many, so the walk ends. It shares no code with the checker's.
"""

from collections import defaultdict
from collections.abc import Generator
from functools import cache
from heapq import heappop, heappush
from itertools import product
from math import inf
from typing import NamedTuple

import numpy as np

from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._spaces.words import Array

_MOST_STEPS = 1_000_000  # a second or two; the checker could seldom follow a longer walk
_STEPS_BETWEEN_PAUSES = 1000
_STEPS_FOR_TWO_SYMBOLS = 4  # working out their move costs as much
_ALL_ZERO = -1


class _Margins(NamedTuple):
    """The zeros at the start and at the end of a word, counted up to one less than a window."""

    lead: int = 0
    trail: int = _ALL_ZERO

    def then(self, value: int, window: int) -> tuple["_Margins", int]:
        """With one more symbol; and what that adds to the weight, if zeros stand all around the word."""
        if value:
            new_windows = window if self.trail == _ALL_ZERO else self.trail + 1
            return _Margins(self.lead, 0), value * new_windows
        if self.trail == _ALL_ZERO:
            return _Margins(min(self.lead + 1, window - 1), _ALL_ZERO), 0
        return _Margins(self.lead, min(self.trail + 1, window - 1)), 0

    def counted_twice(self, window: int) -> int:
        """The windows that hold both the last and the first nonzero symbol, once the word is closed to a cycle."""
        return 0 if self.trail == _ALL_ZERO else max(window - 1 - self.lead - self.trail, 0)


class _Message(NamedTuple):
    margins: _Margins = _Margins()
    first: tuple[int, ...] = ()
    last: tuple[int, ...] = ()


class _Pair(NamedTuple):
    one: _Message = _Message()
    other: _Message = _Message()
    difference: _Margins = _Margins()
    sum_gap: int = 0
    stretches: bool = False  # they have agreed in b - 1 symbols in a row, so they can be made as long as one likes


class _Move(NamedTuple):
    """One more symbol for each message."""

    following: int  # the number of the pair
    cost: int  # in the distance
    gain: int  # in the first message's weight
    widening: int  # of the gap
    too_far: int  # the distance from which the pair asks nothing of any words


class ClosePairs(NamedTuple):
    """Those in which the second message is heavier by some gap. Each field has an entry for each."""

    weight: Array  # the least that the first message can have
    ends: Array
    other_ends: Array
    sum_gap: Array
    shape: Array  # with the need, what they ask of their words, as in graph.py
    need: Array


class _Walk:
    def __init__(self, problem: FunctionProblem, ends: int, has_sum: bool) -> None:
        assert problem.function.weight
        self.problem, self.space, self.weight = problem, problem.space, problem.function.weight
        self.ends, self.sums = ends, problem.space.q if has_sum else 1
        self.pairs, self.numbers = [_Pair()], {_Pair(): 0}  # a pair's number is quicker to compare
        self.moves, self.then = cache(self._moves), cache(self._then)
        self.steps = 0
        # Two symbols stand for all that are read alike.
        read = range(self.space.q) if ends or has_sum else self.weight.values
        pairs = product(range(self.space.q), repeat=2)
        self.symbol_pairs = {(read[x], read[y], self.space.symbol_weights[y - x]): (x, y) for x, y in pairs}.values()

    def _then(self, message: _Message, symbol: int) -> tuple[_Message, int]:
        margins, gain = message.margins.then(self.weight.values[symbol], self.weight.window)
        first, last = (*message.first, symbol)[: self.ends], (symbol, *message.last)[: self.ends]
        return _Message(margins, first, last), gain

    def _moves(self, number: int) -> set[_Move]:
        pair, space, moves = self.pairs[number], self.space, set()
        for x, y in self.symbol_pairs:
            (one, gain), (other, other_gain) = self.then(pair.one, x), self.then(pair.other, y)
            difference, cost = pair.difference.then(space.symbol_weights[y - x], space.b)
            stretches = pair.stretches or space.overlap in difference
            following = _Pair(one, other, difference, (pair.sum_gap + y - x) % self.sums, stretches)
            if following not in self.numbers:
                self.numbers[following] = len(self.pairs)
                self.pairs.append(following)
            # Around a short word, the windows before the first difference may be those behind the last one.
            too_far = self.problem.distance + space.overlap - difference.lead
            moves.add(_Move(self.numbers[following], cost, gain, other_gain - gain, too_far))
        self.steps += _STEPS_FOR_TWO_SYMBOLS * len(self.symbol_pairs)
        return moves

    def run(self) -> Generator[None, None, dict[int, ClosePairs] | None]:
        """Dijkstra's algorithm, in which a state comes again at a greater distance if it is lighter there."""
        waiting, lightest = [(0, 0, 0, 0)], dict[tuple[int, int], int]()
        reached, next_pause = [], _STEPS_BETWEEN_PAUSES
        while waiting:
            distance, weight, number, gap = entry = heappop(waiting)
            if weight >= lightest.get((number, gap), inf):
                continue
            lightest[number, gap] = weight
            reached.append(entry)
            for following, cost, gain, widening, too_far in self.moves(number):
                if distance + cost < too_far and weight + gain < lightest.get((following, gap + widening), inf):
                    heappush(waiting, (distance + cost, weight + gain, following, gap + widening))
            self.steps += len(self.moves(number))
            if self.steps > _MOST_STEPS:
                return None
            if self.steps > next_pause:
                next_pause = self.steps + _STEPS_BETWEEN_PAUSES
                yield
        return self._as_whole_messages(reached)

    def _as_whole_messages(self, reached: list[tuple[int, int, int, int]]) -> dict[int, ClosePairs]:
        problem, b, window = self.problem, self.space.b, self.weight.window
        by_gap = defaultdict(set)
        for least_distance, weight, number, gap in reached:
            one, other, difference, sum_gap, stretches = self.pairs[number]
            lead, trail = difference
            # A difference with no zeros to spare must span all k symbols, which leaves out what only short ones can do.
            distance = least_distance if stretches else problem.k - lead - trail + b - 1
            weight_gap = gap + one.margins.counted_twice(window) - other.margins.counted_twice(window)
            is_close = distance - difference.counted_twice(b) < problem.distance
            if weight_gap > 0 and is_close and least_distance <= distance and len(one.first) == self.ends:
                least_weight = weight - one.margins.counted_twice(window)
                need = problem.distance - distance + b - 1 - trail - lead
                by_gap[weight_gap].add(
                    (least_weight, self._ends_of(one), self._ends_of(other), sum_gap, trail * b + lead, need)
                )
        return {gap: ClosePairs(*np.array(list(entries)).T) for gap, entries in by_gap.items()}

    def _ends_of(self, message: _Message) -> int:
        number = 0
        for symbol in (*message.first, *reversed(message.last)):
            number = number * self.space.q + symbol
        return number


def close_pairs(
    problem: FunctionProblem, ends: int, has_sum: bool
) -> Generator[None, None, dict[int, ClosePairs] | None]:
    """By their gap, for rules that read so many symbols at each end, and perhaps the sum. None if they are too many."""
    return _Walk(problem, ends, has_sum).run()
