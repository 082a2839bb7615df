"""The requirement graph at one length as CNF."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from operator import neg

import numpy as np
from pysat.card import CardEnc, EncType

from fcspc_exact._encodings.symbols import column_clauses, unequal
from fcspc_exact._encodings.symmetry import lex_orders
from fcspc_exact._problems.graph import Graph, Shape, windows
from fcspc_exact._problems.words import from_digits


class Cnf:
    """A symbol is q - 1 variables, which say that it is at least 1, at least 2, and so on: for bits, the bit itself.

    They come first, in the order of vertex, position and symbol. All later variables are auxiliary.
    """

    def __init__(self, graph: Graph, length: int) -> None:
        self.graph, self.length, self.q = graph, length, graph.space.q
        self.variables = graph.size * length * (self.q - 1)

    def cell(self, vertex: int, position: int) -> range:
        first = 1 + (vertex * self.length + position) * (self.q - 1)
        return range(first, first + self.q - 1)

    def words(self, model: Sequence[int]) -> list[int]:
        true = np.zeros((self.graph.size, self.length, self.q - 1), dtype=bool)
        true.flat[[literal - 1 for literal in model[: true.size] if literal > 0]] = True
        return from_digits(true.sum(axis=2), self.q)

    def clauses(self) -> Iterator[list[int]]:
        length = self.length
        for p in range(length):
            yield from column_clauses([self.cell(v, p) for v in range(self.graph.size)], neg, self.graph.space)
        for i, j, shape, need in self.graph.edges():
            count, template = _edge_template(shape, need, length, self.graph.space.b)
            base = self.variables
            self.variables += count
            for p in range(min(length, count)):
                differs, xs, ys = base + 1 + p, self.cell(i, p), self.cell(j, p)
                yield from ([-differs, *clause] for clause in unequal(xs, ys, neg))
                for x, y in zip(xs, ys, strict=True):
                    yield from ([differs, -x, y], [differs, x, -y])
            for clause in template:
                yield [literal + base if literal > 0 else literal - base for literal in clause]
        for order in lex_orders(self.graph, length):
            tied: list[int] = []
            for left, right in order:
                for x, y in zip(self.cell(*left), self.cell(*right), strict=True):
                    self.variables += 1
                    yield from ([*tied, -x, y], [*tied, -x, self.variables], [*tied, y, self.variables])
                    tied = [-self.variables]


@lru_cache(maxsize=1024)
def _edge_template(shape: Shape, need: int, length: int, b: int) -> tuple[int, list[list[int]]]:
    """One edge's variable count and clauses, where variable 1 + p says that the words differ at position p."""
    spans = [[1 + p for p in window] for window in windows(shape, length, b)]
    wanted = len(spans) - (length - need)
    spans = [span for span in spans if span]
    if wanted <= 0:
        return 0, []
    if wanted > len(spans):
        return 0, [[]]
    if wanted == len(spans):
        return length, spans
    top, clauses, nonzero = length, [], []
    for span in spans:
        if len(span) > 1:
            top += 1
            clauses.append([-top, *span])
        nonzero.append(top if len(span) > 1 else span[0])
    counter = CardEnc.atleast(nonzero, wanted, top_id=top, encoding=EncType.seqcounter)
    return max(top, counter.nv), clauses + counter.clauses
