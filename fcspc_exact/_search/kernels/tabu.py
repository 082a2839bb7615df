"""Tabu search over whole words, on a table of what each word would cost each vertex.

When no move helps, the broken edges of the stuck vertex gain weight. Only the latest gains are remembered.
"""

from typing import Any

import numpy as np

from fcspc_exact._jit import kernel
from fcspc_exact._problems.cube import Cube
from fcspc_exact._problems.graph import Graph
from fcspc_exact._search.kernels.compile import BLOCK, add_block, below, inlined

_BARRED = 16384  # added to a vertex's current word, and left on for a while after it moves
_QUEUE = 256
_PLACED, _CONFLICTS, _MOVES, _FEWEST, _BUMPS = range(5)


class Tabu:
    """One search at one length. A cube's edges stay implicit: a neighbour is the vertex XOR a step.

    A degree and `memory` must together stay below _BARRED, as costs have 16 bits.
    """

    def __init__(self, graph: Graph | Cube, length: int, seed: int) -> None:
        size, self.space = graph.size, 1 << length
        width = max(self.space, BLOCK)
        forbidden = np.zeros((len(graph.demands.needs), width), dtype=np.int16)
        forbidden[:, : self.space] = ~graph.demands.allowed(length)
        binds = np.asarray(forbidden.any(axis=1))
        self.shifted = forbidden.take(np.arange(BLOCK)[:, None] ^ np.arange(width), axis=1)
        if isinstance(graph, Cube):
            ends = np.flatnonzero(binds[graph.kinds[1]])
            kinds, twins, labels = graph.kinds[1][ends], np.arange(len(ends)), graph.classes
            starts = np.arange(size + 1) * len(ends)
        else:
            rows, ends = np.nonzero(binds[graph.kinds])
            kinds, labels = graph.kinds[rows, ends], np.arange(size)
            twins = np.argsort(ends.astype(np.uint16), kind="stable")
            starts = np.searchsorted(rows, np.arange(size + 1))
        self.edges = tuple(np.asarray(part, dtype=np.int32) for part in (starts, ends, kinds, twins, labels))
        self.implicit = isinstance(graph, Cube)
        self.weights = np.empty(starts[-1], dtype=np.int16)
        self.costs = np.empty((size, width), dtype=np.int16)
        self.vertices = np.empty((2, size), dtype=np.int32)  # each one's word, and its broken edges
        self.queue = np.empty((_QUEUE, 2), dtype=np.int32)  # barred words, by the move that frees them
        self.counters = np.zeros(5, dtype=np.int64)
        self.seed = np.array([seed], dtype=np.int64)

    def restart(self, memory: int, tenure: int, look: int) -> None:
        """Start from a new greedy code. `look` is how many vertices compete for a move; no `memory`, no weights."""
        self.settings = memory, tenure, look
        self.bumps = np.full((memory + 1, 2), -1)
        self.weights[:] = 1
        self.costs[:] = _BARRED
        self.costs[:, : self.space] = self.vertices[:] = self.counters[:] = 0
        self.queue[:] = -1
        self.counters[_FEWEST] = 2**62

    @property
    def moves(self) -> int:
        return int(self.counters[_MOVES])

    @property
    def fewest_conflicts(self) -> int:
        return int(self.counters[_FEWEST])

    def run(self, work: int) -> list[int] | None:
        state = self.weights, self.costs, self.vertices, self.queue, self.bumps, self.counters, self.seed
        solved = _search(*self.edges, self.implicit, self.shifted, *state, *self.settings, work)
        return self.vertices[0].tolist() if solved else None


@inlined
def _charge(costs: Any, vertex: int, shifted: Any, kind: int, word: int, amount: int) -> None:
    """Add `amount` to the cost of each word that this kind of edge forbids next to `word`."""
    width = costs.shape[1]
    row, high = (kind * BLOCK + (word & BLOCK - 1)) * width, word & -BLOCK
    for start in range(0, width, BLOCK):
        add_block(costs, vertex * width + start, shifted, row + (start ^ high), amount)


@inlined
def _least(costs: Any, vertex: int) -> int:
    least = np.int16(32767)
    for x in range(costs.shape[1]):
        least = min(least, costs[vertex, x])
    return least  # type: ignore[return-value]


@kernel
def _search(
    starts: Any,
    ends: Any,
    kinds: Any,
    twins: Any,
    labels: Any,
    implicit: bool,
    shifted: Any,
    weights: Any,
    costs: Any,
    vertices: Any,
    queue: Any,
    bumps: Any,
    counters: Any,
    seed: Any,
    memory: int,
    tenure: int,
    look: int,
    work: int,
) -> bool:
    size, width = costs.shape
    words, conflicts = vertices[0], vertices[1]
    weighted = memory > 0
    flip = -1 if implicit else 0
    while work > 0:
        placed = counters[_PLACED]
        building = placed < size
        vertex, gain, looked = placed, 4 * _BARRED, 0
        if not building:
            if counters[_CONFLICTS] == 0:
                return True
            counters[_MOVES] += 1
            slot = counters[_MOVES] % _QUEUE
            if queue[slot, 0] >= 0:
                costs[queue[slot, 0], queue[slot, 1]] -= _BARRED
                queue[slot, 0] = -1
            v, ties = below(seed, size), 0
            for _ in range(size):
                v = v + 1 if v + 1 < size else 0
                if conflicts[v] > 0:
                    change = _least(costs, v) - costs[v, words[v]] + _BARRED
                    ties = 1 if change < gain else ties + (change == gain)
                    if change <= gain and below(seed, ties) == 0:
                        vertex, gain = v, change
                    looked += 1
                    if looked == look:
                        break
        first = 0 if implicit else starts[vertex]
        degree = starts[vertex + 1] - starts[vertex]
        offset, old = starts[vertex] - first, words[vertex]
        work -= (looked + degree) * (width // BLOCK + 4) + 40

        if weighted and gain >= 0 and not building:  # stuck: this vertex's broken edges count for more from now on
            for e in range(first, first + degree):
                u = ends[e] ^ (vertex & flip)
                broken = shifted[kinds[e], 0, old ^ words[u]] and labels[u] != labels[vertex]
                if broken:
                    # The oldest extra weight is withdrawn for each new one.
                    slot = counters[_BUMPS] % memory
                    for v, edge, amount in ((vertex, e, 1), (bumps[slot, 0], bumps[slot, 1], -1)):
                        if v >= 0:
                            u = ends[edge] ^ (v & flip)
                            weights[edge + (starts[v] & flip)] += amount
                            weights[twins[edge] + (starts[u] & flip)] += amount
                            _charge(costs, v, shifted, kinds[edge], words[u], amount)
                            _charge(costs, u, shifted, kinds[edge], words[v], amount)
                    bumps[slot, 0], bumps[slot, 1] = vertex, e
                    counters[_BUMPS] += 1
            if gain > 0:
                continue

        least = _least(costs, vertex)
        if least >= _BARRED:
            continue
        new, stride = below(seed, width), 2 * below(seed, width // 2) + 1
        while costs[vertex, new] != least:
            new = (new + stride) & (width - 1)
        if not building:
            slot = (counters[_MOVES] + 1 + below(seed, tenure) + (0 if weighted else looked * 6 // 10)) % _QUEUE
            while queue[slot, 0] >= 0:
                slot = (slot + 1) % _QUEUE
            queue[slot, 0], queue[slot, 1] = vertex, old
        words[vertex] = new
        costs[vertex, new] += _BARRED

        for e in range(first, first + degree):
            u, kind = ends[e] ^ (vertex & flip), kinds[e]
            if labels[u] == labels[vertex]:
                continue
            _charge(costs, u, shifted, kind, new, weights[offset + e])
            change = shifted[kind, 0, new ^ words[u]] if u < placed else 0
            if not building:
                _charge(costs, u, shifted, kind, old, -weights[offset + e])
                change -= shifted[kind, 0, old ^ words[u]]
            if change:
                conflicts[u] += change
                conflicts[vertex] += change
                counters[_CONFLICTS] += change
        if building:
            counters[_PLACED] += 1
        else:
            counters[_FEWEST] = min(counters[_FEWEST], counters[_CONFLICTS])
    return False
