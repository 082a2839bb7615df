"""What a rule means: it sorts the messages into classes, and has a word for each class."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from fcspc_exact._checker.definition import Definition, Json, require, weight_named
from fcspc_exact._checker.metric import digits_of
from fcspc_exact._checker.weights import Weight


class Cycle(NamedTuple):
    """A way to count: 0, 1, 2 and so on, and from `start` + `period` back to `start`."""

    start: int
    period: int

    @property
    def size(self) -> int:
        return self.start + self.period

    def place(self, number: Any) -> Any:
        """Of a number, or of each of an array."""
        return np.where(number < self.start, number, self.start + (number - self.start) % self.period)


@dataclass(frozen=True)
class Rule:
    q: int
    weight: Weight
    cycle: Cycle  # in which the weight is counted
    ends: int  # the symbols that it reads at each end of the message
    sums: int  # it reads the sum of the symbols mod this: q, or 1 if it does not read it
    words: list[str]

    def index(self, weight: Any, ends: Any, total: Any) -> Any:
        """Of the word for a message. `ends` is its first and its last symbols, read as one number."""
        return (self.cycle.place(weight) * self.q ** (2 * self.ends) + ends) * self.sums + total % self.sums

    def ends_of(self, message: str) -> int:
        return int(message[: self.ends] + message[-self.ends :], self.q) if self.ends else 0

    def words_for(self, messages: list[str]) -> list[str]:
        ends = np.array([self.ends_of(message) for message in messages])
        totals = digits_of(messages).sum(axis=1, dtype=np.int64)
        return [self.words[index] for index in self.index(self.weight.of(messages), ends, totals)]


def rule_of(problem: Definition, encoder: Json) -> Rule:
    q, words = problem.q, encoder["words"]
    cycle, ends = Cycle(encoder.get("start", 0), encoder["period"]), int(encoder["ends"])
    sums = q if encoder["parity"] else 1
    classes = cycle.size * q ** (2 * ends) * sums
    require(len(words) == classes, f"the rule has {len(words)} words for {classes} classes")
    return Rule(q, weight_named(encoder["weight"], q), cycle, ends, sums, words)
