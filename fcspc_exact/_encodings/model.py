"""A model is one stream of clauses and counts. Variables are numbered from 1, and -v is the negation of v."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from fcspc_exact._claims.code import Code
from fcspc_exact._claims.evidence import Evidence

Clause = list[int]


class AtLeast(NamedTuple):
    """So many of the literals hold. One that is listed twice counts twice."""

    number: int
    literals: list[int]


Constraint = Clause | AtLeast


class Model(ABC):
    variables: int  # so far; the stream and the back end both add more

    @abstractmethod
    def constraints(self) -> Iterator[Constraint]:
        """They have a solution exactly if the instance has a code."""

    @abstractmethod
    def code(self, true_variables: set[int], solver: str) -> Code: ...

    @abstractmethod
    def refutation(self, solver: str) -> Evidence: ...

    @abstractmethod
    def legend(self) -> Iterator[str]:
        """Which variables hold the code, by their numbers."""

    @abstractmethod
    def names(self) -> tuple[str, dict[int, str]]:
        """What the names mean, and a name for each variable that holds the code."""

    def fresh(self) -> int:
        self.variables += 1
        return self.variables

    def no_greater(self, pairs: Iterable[tuple[int, int]]) -> Iterator[Clause]:
        """The left literals, read as a string of bits, are no greater than the right ones."""
        unless_decided: Clause = []
        for x, y in pairs:
            still_tied = self.fresh()
            yield [*unless_decided, -x, y]
            yield [*unless_decided, -x, still_tied]
            yield [*unless_decided, y, still_tied]
            unless_decided = [-still_tied]
