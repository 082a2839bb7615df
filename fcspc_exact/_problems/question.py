"""The three questions, and the one place that knows which way is better.

A question is a line of instances, one for each value, from easy to impossible. A code for one value gives a code for
each worse one. So the answer is the best value with a code, and it lies between a value that a code has reached and
one that evidence has refuted.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeVar

T = TypeVar("T")
Side = Literal["lower", "upper"]


class Span(NamedTuple):
    """The values from `lower` to `upper`, both included."""

    lower: int
    upper: int

    def __str__(self) -> str:
        return str(self.lower) if self.lower == self.upper else f"{self.lower}..{self.upper}"


@dataclass(frozen=True)
class Question:
    quantity: Literal["length", "size", "distance"]
    more_is_better: bool
    base: int | None = None  # the values are its powers, as the sizes of linear codes are

    def is_better(self, value: int, other: int) -> bool:
        return value > other if self.more_is_better else value < other

    def better(self, value: int) -> int:
        """The next better value."""
        if self.base:
            return value * self.base
        return value + 1 if self.more_is_better else value - 1

    def worse(self, value: int) -> int:
        if self.base:
            return value // self.base
        return value - 1 if self.more_is_better else value + 1

    def best(self, *values: int) -> int:
        return max(values) if self.more_is_better else min(values)

    def worst(self, *values: int) -> int:
        return min(values) if self.more_is_better else max(values)

    def lower_and_upper(self, of_the_code: T, of_the_evidence: T) -> tuple[T, T]:
        """Two things in the order of the bounds that they belong to."""
        return (of_the_code, of_the_evidence) if self.more_is_better else (of_the_evidence, of_the_code)

    @property
    def side_of_the_code(self) -> Side:
        return "lower" if self.more_is_better else "upper"

    @property
    def side_of_the_evidence(self) -> Side:
        return "upper" if self.more_is_better else "lower"


LEAST_LENGTH = Question("length", more_is_better=False)
MOST_WORDS = Question("size", more_is_better=True)
BEST_DISTANCE = Question("distance", more_is_better=True)


@dataclass(frozen=True)
class Undecided:
    """The values strictly between one that is reached and one that is refuted. It is true while there are any."""

    question: Question
    reached: int
    refuted: int

    @property
    def easiest(self) -> int:
        """A code for it would better the best code."""
        return self.question.better(self.reached)

    @property
    def hardest(self) -> int:
        """A code for it would be optimal."""
        return self.question.worse(self.refuted)

    @property
    def span(self) -> Span:
        """Where the answer lies."""
        return Span(*self.question.lower_and_upper(self.reached, self.hardest))

    def within(self, wanted: Span | None) -> "Undecided":
        """Values better than any wanted one are passed over, as if they were refuted."""
        if wanted is None:
            return self
        too_good = self.question.better(self.question.best(*wanted))
        return Undecided(self.question, self.reached, self.question.worst(self.refuted, too_good))

    def __contains__(self, value: int) -> bool:
        return self.is_unreached(value) and self.is_unrefuted(value)

    def __bool__(self) -> bool:
        return self.easiest in self

    def __iter__(self) -> Iterator[int]:
        """From the easiest to the hardest."""
        value = self.easiest
        while value in self:
            yield value
            value = self.question.better(value)

    def is_unreached(self, value: int) -> bool:
        return self.question.is_better(value, self.reached)

    def is_unrefuted(self, value: int) -> bool:
        return self.question.is_better(self.refuted, value)
