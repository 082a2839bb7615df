"""The requirement graph at one length as CNF."""

from collections.abc import Iterator, Sequence
from operator import neg

import numpy as np
from pysat.card import CardEnc, EncType

from fcspc_exact._caches import cache_within
from fcspc_exact._encodings.symbols import at_least_apart, column_clauses
from fcspc_exact._encodings.symmetry import lex_orders
from fcspc_exact._problems.graph import Graph
from fcspc_exact._spaces.space import Shape, WordSpace
from fcspc_exact._spaces.window_space import windows
from fcspc_exact._spaces.words import from_digits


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
            count, template = _edge_template(shape, need, length, self.graph.space)
            base = self.variables
            self.variables += count
            for p in range(length if count else 0):
                yield from self._difference(self.cell(i, p), self.cell(j, p), base + 1 + p)
            for clause in template:
                yield [literal + base if literal > 0 else literal - base for literal in clause]
        for order in lex_orders(self.graph, length):
            tied: list[int] = []
            for left, right in order:
                for x, y in zip(self.cell(*left), self.cell(*right), strict=True):
                    self.variables += 1
                    yield from ([*tied, -x, y], [*tied, -x, self.variables], [*tied, y, self.variables])
                    tied = [-self.variables]

    def _difference(self, xs: range, ys: range, differs: int) -> Iterator[list[int]]:
        """`differs` says that two symbols differ. Each heavier weight has a variable one word's length further on."""
        space = self.graph.space
        for level, (weight, _) in enumerate(space.weight_steps):
            reaches = differs + level * self.length
            yield from ([-reaches, *clause] for clause in at_least_apart(xs, ys, weight, neg, space))
            if level > 0:
                yield [-reaches, reaches - self.length]
        for x, y in zip(xs, ys, strict=True):
            yield from ([differs, -x, y], [differs, x, -y])


@cache_within(megabytes=128, entries=1024)
def _edge_template(shape: Shape, need: int, length: int, space: WordSpace) -> tuple[int, list[list[int]]]:
    """One edge's variable count and clauses. The first variables are those of `_difference`, from 1 on.

    A span lists the variables of which any one adds 1 to the gain.
    """
    spans = [
        [1 + level * length + p for p in window]
        for level, (_, rise) in enumerate(space.weight_steps)
        for _ in range(rise)
        for window in windows(shape, length, space.b)
    ]
    wanted, top = len(spans) - (space.diameter(length) - need), len(space.weight_steps) * length
    spans = [span for span in spans if span]
    if wanted <= 0:
        return 0, []
    if wanted > len(spans):
        return 0, [[]]
    if wanted == len(spans):
        return top, spans
    clauses, nonzero = [], []
    for span in spans:
        if len(span) > 1:
            top += 1
            clauses.append([-top, *span])
        nonzero.append(top if len(span) > 1 else span[0])
    counter = CardEnc.atleast(nonzero, wanted, top_id=top, encoding=EncType.seqcounter)
    return max(top, counter.nv), clauses + counter.clauses
