"""Tabu search over whole words, on a table of what each word would cost each vertex."""

from typing import Any

import numpy as np

from fcspc_exact._problems.graph import Cube, Graph
from fcspc_exact._problems.metric import Array
from fcspc_exact._search.kernels.compile import below, inlined, kernel

_BLOCK = 32  # words that are translated together; a row is at least this long
_BARRED = 16384  # added to a vertex's current word, and left on for a while after it moves
_HEAVIEST = 16000  # the weight of one vertex's edges, which bounds its costs
_QUEUE = 256
_PLACED, _CONFLICTS, _MOVES, _FEWEST, _BUMPS = range(5)


class Tabu:
    """One search at one length. A cube's edges stay implicit: a neighbour is the vertex XOR a step."""

    def __init__(self, graph: Graph | Cube, length: int, seed: int) -> None:
        size, space = graph.size, 1 << length
        width = max(space, _BLOCK)
        forbidden = np.zeros((len(graph.demands.needs), width), dtype=np.int16)
        forbidden[:, :space] = ~graph.demands.allowed(length)
        binds = forbidden.any(axis=1)
        self.shifted = np.ascontiguousarray(forbidden[:, np.arange(_BLOCK)[:, None] ^ np.arange(width)])
        if isinstance(graph, Cube):
            ends = np.flatnonzero(binds[graph.kind_of_difference])
            kinds, twins, labels = graph.kind_of_difference[ends], np.arange(len(ends)), graph.classes
            starts = np.arange(size + 1) * len(ends)
        else:
            rows, ends = np.nonzero(binds[graph.kinds])
            kinds, twins, labels = graph.kinds[rows, ends], np.argsort(ends.astype(np.uint16), kind="stable"), np.arange(size)
            starts = np.searchsorted(rows, np.arange(size + 1))
        self.edges = tuple(np.asarray(part, dtype=np.int32) for part in (starts, ends, kinds, twins, labels))
        self.implicit, self.space = isinstance(graph, Cube), space
        self.weights = np.ones(starts[-1], dtype=np.int16)
        self.costs = np.empty((size, width), dtype=np.int16)
        self.vertices = np.empty((3, size), dtype=np.int32)  # word, conflicts, weight of edges
        self.queue = np.empty((_QUEUE, 2), dtype=np.int32)
        self.counters = np.zeros(5, dtype=np.int64)
        self.seed = np.array([seed], dtype=np.int64)
        self.restart(True)

    def restart(self, weighted: bool, words: Array | None = None, tenure: int = 4) -> None:
        """Start again, from the given words or from a greedy code."""
        self.weighted, self.tenure = weighted, tenure
        self.weights[:] = 1
        self.costs[:] = _BARRED
        self.costs[:, : self.space] = 0
        self.vertices[0] = -1 if words is None else words
        self.vertices[1], self.vertices[2] = 0, np.diff(self.edges[0])
        self.queue[:] = -1
        self.counters[:] = 0
        self.counters[_FEWEST] = 2**62

    @property
    def moves(self) -> int:
        return int(self.counters[_MOVES])

    @property
    def fewest_conflicts(self) -> int:
        return int(self.counters[_FEWEST])

    def run(self, work: int) -> list[int] | None:
        state = self.weights, self.costs, self.vertices, self.queue, self.counters, self.seed
        solved = _search(*self.edges, self.implicit, self.shifted, *state, self.weighted, self.tenure, work)
        return self.vertices[0].tolist() if solved else None


@inlined
def _add(costs: Any, vertex: int, rows: Any, row: int, factor: int) -> None:
    for x in range(costs.shape[1]):
        costs[vertex, x] += np.int16(factor) * rows[row, x]


@inlined
def _translate(rows: Any, row: int, shifted: Any, kind: int, word: int, sign: int, keep: int) -> None:
    """rows[row] = keep * rows[row] + sign * (what this kind of edge forbids next to `word`)."""
    low, high = word % _BLOCK, word - word % _BLOCK
    for start in range(0, rows.shape[1], _BLOCK):
        to, source = np.uint64(start), np.uint64(start ^ high)
        for x in range(_BLOCK):
            at = np.uint64(x)
            rows[row, to + at] = np.int16(keep) * rows[row, to + at] + np.int16(sign) * shifted[kind, low, source + at]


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
    counters: Any,
    seed: Any,
    weighted: bool,
    tenure: int,
    work: int,
) -> bool:
    size, width = costs.shape
    words, conflicts, loads = vertices[0], vertices[1], vertices[2]
    scratch = len(shifted)
    changes = np.empty((scratch + 1, width), dtype=np.int16)
    ready = np.empty(scratch, dtype=np.int16)
    flip = -1 if implicit else 0
    while work > 0:
        placed = counters[_PLACED]
        building = placed < size
        if not building and counters[_CONFLICTS] == 0:
            return True

        # The best move among some vertices in conflict, or the best word for the next vertex.
        vertex, gain, target, ties = -1, 2 * _BARRED, 0, 0
        v = placed if building else below(seed, size)
        looked = 0
        for _ in range(1 if building else size):
            if building or conflicts[v] > 0:
                least = np.int16(32767)
                for x in range(width):
                    least = min(least, costs[v, x])
                change = least - (0 if building else costs[v, words[v]] - _BARRED)
                ties = 1 if change < gain else ties + (change == gain)
                if change <= gain and below(seed, ties) == 0:
                    vertex, gain, target = v, change, least
                looked += 1
                if looked == 64:
                    break
            v = v + 1 if v + 1 < size else 0
        work -= looked * (width // 32 + 4) + 40
        first = 0 if implicit else starts[vertex]
        degree = starts[vertex + 1] - starts[vertex]
        offset = starts[vertex] - first

        old = -1 if building else words[vertex]
        if weighted and gain >= 0 and not building:
            # Stuck: this vertex's broken edges count for more from now on.
            for e in range(first, first + degree):
                u = ends[e] ^ (vertex & flip)
                if shifted[kinds[e], 0, old ^ words[u]] and labels[u] != labels[vertex]:
                    if max(loads[u], loads[vertex]) >= _HEAVIEST:
                        continue
                    weights[offset + e] += 1
                    weights[twins[e] + (starts[u] & flip)] += 1
                    for side, word in ((np.int64(vertex), words[u]), (np.int64(u), np.int32(old))):
                        loads[side] += 1
                        _translate(costs, side, shifted, kinds[e], word, 1, 1)
                    counters[_BUMPS] += 1
            work -= degree // 2

        if not building:
            counters[_MOVES] += 1
            slot = counters[_MOVES] % _QUEUE
            if queue[slot, 0] >= 0:
                costs[queue[slot, 0], queue[slot, 1]] -= _BARRED
                queue[slot, 0] = -1
            if target >= _BARRED or (weighted and gain > 0):
                continue
            slot = (slot + 1 + below(seed, tenure) + (0 if weighted else looked * 6 // 10)) % _QUEUE
            while queue[slot, 0] >= 0:
                slot = (slot + 1) % _QUEUE
            queue[slot, 0], queue[slot, 1] = vertex, old

        new = words[vertex] if building else -1
        if new < 0:
            new = below(seed, width)
            stride = 2 * below(seed, width // 2) + 1
            for _ in range(width):
                if costs[vertex, new] <= target + (weighted and gain >= 0 and not building) * 0:
                    break
                new = (new + stride) & (width - 1)
            if costs[vertex, new] > target:  # the weights changed it
                for x in range(width):
                    if costs[vertex, x] < costs[vertex, new]:
                        new = x
        words[vertex] = new
        costs[vertex, new] += _BARRED

        for kind in range(scratch):
            ready[kind] = 0
        for e in range(first, first + degree):
            u, kind = ends[e] ^ (vertex & flip), kinds[e]
            if labels[u] == labels[vertex]:
                continue
            if not ready[kind]:
                ready[kind] = 1
                _translate(changes, kind, shifted, kind, new, 1, 0)
                if not building:
                    _translate(changes, kind, shifted, kind, old, -1, 1)
            _add(costs, u, changes, kind, weights[offset + e])
            if u < placed:
                broken = changes[kind, words[u]]
                conflicts[u] += broken
                conflicts[vertex] += broken
                counters[_CONFLICTS] += broken
        work -= degree * (width // 32 + 4)
        if building:
            counters[_PLACED] += 1
        else:
            counters[_FEWEST] = min(counters[_FEWEST], counters[_CONFLICTS])
    return False
