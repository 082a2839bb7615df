"""Clauses on symbols, each held as the literals "at least 1" to "at least q - 1", for either back end."""

from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise
from typing import TypeVar

from fcspc_exact._problems.space import WordSpace

L = TypeVar("L")
_ORDERED_WORDS = 64  # by then a column has used all its symbols


def unequal(xs: Sequence[L], ys: Sequence[L], negated: Callable[[L], L]) -> Iterator[list[L]]:
    """For each symbol, that the two are not both it."""
    yield [xs[0], ys[0]]
    for s in range(len(xs)):
        yield [negated(xs[s]), negated(ys[s]), *xs[s + 1 : s + 2], *ys[s + 1 : s + 2]]


def column_clauses(column: Sequence[Sequence[L]], negated: Callable[[L], L], space: WordSpace) -> Iterator[list[L]]:
    """Each cell holds a symbol, and the first holds 0. Symbols that may be renamed first occur in rising order."""
    yield [negated(column[0][0])]
    for v, cell in enumerate(column):
        for s, (lower, higher) in enumerate(pairwise(cell)):
            yield [negated(higher), lower]
            if space.has_renamings and v < _ORDERED_WORDS:
                yield [negated(higher), *(earlier[s] for earlier in column[:v])]
