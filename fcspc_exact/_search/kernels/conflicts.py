"""Min-conflicts search for many words whose edges each forbid few, where a table for every vertex would be too slow.

A move counts afresh what each word would cost one vertex, by walking the balls around its neighbours' words. Symbols
must be whole fields of bits, so that XOR moves a ball.
"""

from typing import Any

import numpy as np

from fcspc_exact._jit import kernel
from fcspc_exact._problems.graph import Graph
from fcspc_exact._search.kernels.compile import below

_PLACED, _CONFLICTS = range(2)


class MinConflicts:
    def __init__(self, graph: Graph, length: int, seed: int) -> None:
        space = graph.space
        supports = space.support(np.arange(space.count(length)), 0)
        self.forbidden = np.ascontiguousarray(~graph.demands.allowed(length)[:, supports])
        kinds, balls = np.nonzero(self.forbidden)
        self.balls, self.starts = balls.astype(np.uint32), np.searchsorted(kinds, np.arange(len(self.forbidden) + 1))
        self.kinds = np.ascontiguousarray(graph.kinds, dtype=np.uint16)
        self.costs = np.empty(len(supports), dtype=np.int16)
        self.vertices = np.zeros((2, graph.size), dtype=np.uint32)  # each one's word, and its broken edges
        self.counters, self.seed = np.zeros(2, dtype=np.int64), np.array([seed], dtype=np.int64)

    def run(self, work: int) -> list[int] | None:
        edges = self.kinds, self.forbidden, self.starts, self.balls
        solved = _search(*edges, self.costs, self.vertices, self.counters, self.seed, work)
        return self.vertices[0].tolist() if solved else None


@kernel
def _search(
    kinds: Any, forbidden: Any, starts: Any, balls: Any, costs: Any, vertices: Any, counters: Any, seed: Any, work: int
) -> bool:
    size, width = len(kinds), len(costs)
    words, conflicts = vertices[0], vertices[1]
    while work > 0:
        vertex = placed = counters[_PLACED]
        building = placed < size
        if not building:
            if counters[_CONFLICTS] == 0:
                return True
            vertex = below(seed, size)
            while conflicts[vertex] == 0:
                vertex = below(seed, size)
        costs[:] = 0
        for u in range(placed):
            word, first, last = words[u], starts[kinds[vertex, u]], starts[kinds[vertex, u] + 1]
            for i in range(np.uint64(first), np.uint64(last)):
                costs[word ^ balls[i]] += 1
            work -= last - first + 4
        old, least = words[vertex], np.int16(32767)
        costs[old] += not building
        for x in range(width):
            least = min(least, costs[x])
        # The first free word packs the code tightly, which leaves most room for the later ones.
        new = 0 if least == 0 else below(seed, width)
        while costs[new] != least:
            new = new + 1 if new + 1 < width else 0
        words[vertex] = new
        for u in range(placed):
            kind = kinds[vertex, u]
            change = np.int64(forbidden[kind, new ^ words[u]]) - (not building and forbidden[kind, old ^ words[u]])
            conflicts[u] += change
            conflicts[vertex] += change
            counters[_CONFLICTS] += change
        counters[_PLACED] += building
        work -= width // 4
    return False
