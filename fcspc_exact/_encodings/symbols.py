"""Clauses on symbols, each held as the literals "at least 1" to "at least q - 1"."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import groupby, pairwise

from fcspc_exact._encodings.model import Clause
from fcspc_exact._spaces.space import WordSpace

_ORDERED_WORDS = 64  # by then a column has used all its symbols


def at_least_apart(xs: list[int], ys: list[int], weight: int, space: WordSpace) -> Iterator[Clause]:
    """That their difference has this weight or more: if the first is s, the second is in no run of symbols near s."""
    for s, first, last in _near_runs(space, weight):
        too_low = [-cell[least - 1] for cell, least in ((xs, s), (ys, first)) if least > 0]
        yield [*too_low, *xs[s : s + 1], *ys[last : last + 1]]


@lru_cache(maxsize=64)
def _near_runs(space: WordSpace, weight: int) -> list[tuple[int, int, int]]:
    """Each symbol, with the first and the last of each run of symbols that are less than this weight from it."""
    found = []
    for s in range(space.q):
        near = [space.symbol_weights[s - t] < weight for t in range(space.q)]
        for is_near, run in groupby(range(space.q), near.__getitem__):
            symbols = list(run)
            if is_near:
                found.append((s, symbols[0], symbols[-1]))
    return found


def column_clauses(column: Sequence[list[int]], space: WordSpace) -> Iterator[Clause]:
    """Each cell holds a symbol, and the first holds 0. Symbols that may be renamed first occur in rising order.

    Otherwise the column may still be scaled, so its first nonzero symbol is a leader.
    """
    yield [-column[0][0]]
    for v, cell in enumerate(column):
        for s, (lower, higher) in enumerate(pairwise(cell)):
            yield [-higher, lower]
            if v >= _ORDERED_WORDS:
                continue
            if space.has_renamings:
                yield [-higher, *(earlier[s] for earlier in column[:v])]
            elif not space.is_leader[s + 2]:
                yield [-higher, *cell[s + 2 : s + 3], *(earlier[0] for earlier in column[:v])]
