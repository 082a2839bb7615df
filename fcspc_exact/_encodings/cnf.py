"""The requirement graph at one length as CNF."""

from collections.abc import Iterator, Sequence
from functools import lru_cache

from pysat.card import CardEnc, EncType

from fcspc_exact._encodings.symmetry import lex_orders
from fcspc_exact._problems.graph import Graph, Shape, windows


class Cnf:
    """Variable 1 + v * length + p is bit p of vertex v's word. All later variables are auxiliary."""

    def __init__(self, graph: Graph, length: int) -> None:
        self.graph, self.length = graph, length
        self.variables = graph.size * length

    def bit(self, vertex: int, position: int) -> int:
        return 1 + vertex * self.length + position

    def words(self, model: Sequence[int]) -> list[int]:
        true = {literal for literal in model[: self.graph.size * self.length] if literal > 0}
        return [
            sum(1 << (self.length - 1 - p) for p in range(self.length) if self.bit(v, p) in true)
            for v in range(self.graph.size)
        ]

    def clauses(self) -> Iterator[list[int]]:
        length = self.length
        for p in range(length):
            yield [-self.bit(0, p)]
        for i, j, shape, need in self.graph.edges():
            count, template = _edge_template(shape, need, length, self.graph.demands.metric.b)
            base = self.variables
            self.variables += count
            for p in range(min(length, count)):
                differs, x, y = base + 1 + p, self.bit(i, p), self.bit(j, p)
                yield from ([-differs, x, y], [-differs, -x, -y], [differs, -x, y], [differs, x, -y])
            for clause in template:
                yield [literal + base if literal > 0 else literal - base for literal in clause]
        for order in lex_orders(self.graph, length):
            tied: list[int] = []
            for left, right in order:
                x, y = self.bit(*left), self.bit(*right)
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
