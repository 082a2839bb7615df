"""Symmetry breaking for the complete back ends.

Read the words row by row as one string. The least solution is no greater than its image under any symmetry, so all
such comparisons may be imposed at once. Renaming each column's symbols gives the clauses in symbols.py.
"""

from collections.abc import Iterator

import numpy as np

from fcspc_exact._problems.graph import Graph

Cell = tuple[int, int]  # a vertex and a position


def lex_orders(graph: Graph, length: int) -> Iterator[list[tuple[Cell, Cell]]]:
    """Lists of cell pairs. In each, the left cells read no greater than the right ones."""
    size, positions = graph.size, list(range(length))
    if graph.space.columns_may_move:
        for p in range(length - 1):
            yield [((v, p), (v, p + 1)) for v in range(1, size)]
    elif graph.demands.cyclic and size > 1:  # a message in front would pin the word's ends
        for side in (positions, positions[::-1]):
            for shift in positions:
                yield [((1, p), (1, q)) for p, q in enumerate(side[shift:] + side[:shift]) if p != q]
    for first, second in _twins(graph):
        yield [((first, p), (second, p)) for p in positions]


def _twins(graph: Graph) -> Iterator[tuple[int, int]]:
    """Each vertex with the next one that every other vertex treats alike."""
    kinds = graph.kinds
    sums = kinds.sum(axis=1)
    for first in range(graph.size):
        later = first + 1 + np.flatnonzero(sums[first + 1 :] == sums[first])[:32]
        unlike = (kinds[later] != kinds[first]).sum(axis=1) - 2 * (kinds[first, later] != 0)
        if (unlike == 0).any():
            yield first, int(later[unlike == 0][0])
