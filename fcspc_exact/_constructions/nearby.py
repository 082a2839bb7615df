"""The messages whose codewords may be near a read, likeliest first, without listing the others.

A message's symbols are chosen from the left. Each contradicts some of the windows that were read over it. A backward
pass, as in Viterbi's algorithm, finds the fewest errors with which a message can still end, so no choice leads nowhere.
"""

from collections.abc import Hashable, Iterator
from functools import cache
from typing import NamedTuple

from fcspc_exact._claims.rule import WeightClasses
from fcspc_exact._spaces.space import WordSpace


class _Choice(NamedTuple):
    symbol: int
    errors: int  # that it adds
    wrong: int  # bit i says whether the window that starts i places before this one is contradicted by now


class _Summary(NamedTuple):
    """Of a prefix. Two with one summary and the same errors give codewords that a rule cannot tell apart."""

    head: tuple[int, ...] = ()
    tail: tuple[int, ...] = ()
    tail_values: tuple[int, ...] = ()
    weight: int = 0
    total: int = 0

    def then(self, symbol: int, classes: WeightClasses, b: int) -> "_Summary":
        weight = classes.weight
        window = (weight.values[symbol], *self.tail_values)
        return _Summary(
            (*self.head, symbol)[: max(classes.ends, b - 1, weight.window - 1)],
            (symbol, *self.tail)[: classes.ends],
            window[: weight.window - 1],
            self.weight + max(window),
            (self.total + symbol) % classes.sums,
        )


class _Trellis:
    def __init__(self, windows: list[list[int]], k: int, space: WordSpace) -> None:
        """Only the windows that start within the message are counted."""
        self.space, self.k, self.choices = space, k, cache(self._choices)
        self.read_over = [tuple(windows[i - back][back] for back in range(min(space.b, i + 1))) for i in range(k)]
        states = range(2 ** (space.b - 1))
        self.fewest = [[0] * len(states) for _ in range(k + 1)]  # by position and state, the errors from there on
        for position in reversed(range(k)):
            for state in states:
                choices = self.choices(self.read_over[position], state)
                self.fewest[position][state] = min(self.at_best(position, choice) for choice in choices)

    def _choices(self, read: tuple[int, ...], wrong_before: int) -> list[_Choice]:
        weights, choices = self.space.symbol_weights, []
        for symbol in range(self.space.q):
            errors, wrong = 0, wrong_before << 1
            for back, seen in enumerate(read):
                if seen != symbol and not wrong >> back & 1:
                    errors, wrong = errors + weights[symbol - seen], wrong | 1 << back
            choices.append(_Choice(symbol, errors, wrong % 2 ** (self.space.b - 1)))
        return choices

    def at_best(self, position: int, choice: _Choice) -> int:
        return choice.errors + self.fewest[position + 1][choice.wrong]

    def messages(self, errors: int, classes: WeightClasses | None) -> Iterator[int]:
        """Those with just so many errors."""
        seen = set[Hashable]()
        stack = [(0, 0, 0, errors, _Summary())]
        while stack:
            position, prefix, wrong, left, summary = stack.pop()
            if position == self.k:
                if not left:
                    yield prefix
                continue
            if classes:
                if (position, wrong, left, summary) in seen:
                    continue
                seen.add((position, wrong, left, summary))
            for choice in self.choices(self.read_over[position], wrong):
                if self.at_best(position, choice) <= left:
                    longer = prefix * self.space.q + choice.symbol
                    its_summary = summary.then(choice.symbol, classes, self.space.b) if classes else summary
                    stack.append((position + 1, longer, choice.wrong, left - choice.errors, its_summary))


def nearby_messages(
    windows: list[list[int]], k: int, space: WordSpace, errors: int, classes: WeightClasses | None = None
) -> Iterator[int]:
    """With the `classes` of a rule, only one of all those whose codewords are equally far for the same reasons."""
    trellis = _Trellis(windows, k, space)
    for made in range(trellis.fewest[0][0], errors + 1):
        yield from trellis.messages(made, classes)
