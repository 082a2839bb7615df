"""Tabu search over whole words, on a table of what each word would cost each vertex.

When no move helps, the broken edges of the stuck vertex gain weight. Only the latest gains are remembered.
"""

from typing import Any

import numpy as np

from fcspc_exact._jit import kernel
from fcspc_exact._problems.cube import Cube
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.words import differ, length_for, minus
from fcspc_exact._search.kernels.compile import BLOCK, add_block, below, inlined, lowest_bit
from fcspc_exact._search.kernels.layout import layout

_BARRED = 16384  # added to a vertex's current word, and left on for a while after it moves
_QUEUE = 256
_PLACED, _CONFLICTS, _MOVES, _FEWEST, _BUMPS = range(5)


class Tabu:
    """One search at one length. A cube's edges stay implicit: a neighbour is the vertex less a step.

    A degree and `memory` must together stay below _BARRED, as costs have 16 bits.
    """

    def __init__(self, graph: Graph | Cube, length: int, seed: int) -> None:
        self.layout = layout(graph.space, length, BLOCK)
        size, width, forbidden = graph.size, self.layout.width, ~graph.demands.allowed(length)
        binds = np.asarray(forbidden.any(axis=1))
        self.shifted = self.layout.rows(forbidden.astype(np.int16))
        differences = np.zeros((0, 0))  # of half a vertex's digits, where XOR will not do
        if isinstance(graph, Cube):
            near, kinds = (graph.kinds * binds[graph.kinds])[:, differ(graph.steps, 0, graph.radix)]
            ends, near, kinds = (part[kinds > 0] for part in (graph.steps, near, kinds))
            twins, labels = np.searchsorted(ends, minus(0, ends, graph.radix)), graph.classes
            starts = np.arange(size + 1) * len(ends)
            if graph.radix & (graph.radix - 1):
                halves = np.arange(graph.radix ** ((length_for(size, graph.radix) + 1) // 2))
                differences = minus(halves[:, None], halves, graph.radix)
        else:
            rows, ends = np.nonzero(binds[graph.kinds])
            near = kinds = graph.kinds[rows, ends]
            twins, labels = np.argsort(ends.astype(np.uint16), kind="stable"), np.arange(size)
            starts = np.searchsorted(rows, np.arange(size + 1))
        parts = starts, ends, kinds, near, twins, labels, differences
        self.edges = tuple(np.ascontiguousarray(part, dtype=np.int32) for part in parts)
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
        self.costs[:] = _BARRED * ~self.layout.filled
        self.vertices[:] = self.counters[:] = 0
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
        solved = _search(*self.edges, self.implicit, self.shifted, self.layout.route, *state, *self.settings, work)
        return self.layout.words(self.vertices[0]) if solved else None


@inlined
def _neighbour(differences: Any, vertex: int, step: int) -> Any:
    half, other = len(differences), vertex ^ step
    if half:
        other = differences[vertex // half, step // half] * half + differences[vertex % half, step % half]
    return other


@inlined
def _separated(one: int, other: int) -> bool:
    return (one != other) & ((one | other) >= 0)


@inlined
def _forbids(shifted: Any, route: Any, shift: int, kind: int, word: int, other: int) -> Any:
    block = np.uint64(route[np.uint64(word >> shift), np.uint64(other >> 5)])
    return shifted[
        np.uint64(kind), np.uint64(word & (1 << shift) - 1), block * np.uint64(BLOCK) + np.uint64(other & 31)
    ]


@inlined
def _charge(costs: Any, vertex: int, shifted: Any, route: Any, shift: int, kind: int, word: int, amount: int) -> None:
    """Add `amount` to the cost of each word that this kind of edge forbids next to `word`."""
    row, head = (kind * shifted.shape[1] + (word & (1 << shift) - 1)) * shifted.shape[2], np.uint64(word >> shift)
    for block in range(route.shape[1]):
        add_block(costs, vertex * costs.shape[1] + block * BLOCK, shifted, row + route[head, block] * BLOCK, amount)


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
    near: Any,
    twins: Any,
    labels: Any,
    differences: Any,
    implicit: bool,
    shifted: Any,
    route: Any,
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
    shift = lowest_bit(np.uint64(width // len(route)))  # from a slot to its head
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
                u = _neighbour(differences, vertex & flip, ends[e])
                kind = kinds[e] if _separated(labels[u], labels[vertex]) else near[e]
                if _forbids(shifted, route, shift, kind, old, words[u]):
                    # The oldest extra weight is withdrawn for each new one.
                    slot = counters[_BUMPS] % memory
                    for v, edge, amount in ((vertex, e, 1), (bumps[slot, 0], bumps[slot, 1], -1)):
                        if v >= 0:
                            u = _neighbour(differences, v & flip, ends[edge])
                            kind = kinds[edge] if _separated(labels[u], labels[v]) else near[edge]
                            weights[edge + (starts[v] & flip)] += amount
                            weights[twins[edge] + (starts[u] & flip)] += amount
                            _charge(costs, v, shifted, route, shift, kind, words[u], amount)
                            _charge(costs, u, shifted, route, shift, kind, words[v], amount)
                    bumps[slot, 0], bumps[slot, 1] = vertex, e
                    counters[_BUMPS] += 1
            if gain > 0:
                continue

        least = _least(costs, vertex)
        if least >= _BARRED:
            continue
        new, stride = below(seed, width), (210 * below(seed, width) + 1) % width  # coprime to the width
        while costs[vertex, new] != least:
            new += stride if new + stride < width else stride - width
        if not building:
            slot = (counters[_MOVES] + 1 + below(seed, tenure) + (0 if weighted else looked * 6 // 10)) % _QUEUE
            while queue[slot, 0] >= 0:
                slot = (slot + 1) % _QUEUE
            queue[slot, 0], queue[slot, 1] = vertex, old
        words[vertex] = new
        costs[vertex, new] += _BARRED

        for e in range(first, first + degree):
            u = _neighbour(differences, vertex & flip, ends[e])
            kind = kinds[e] if _separated(labels[u], labels[vertex]) else near[e]
            if kind == 0:
                continue
            _charge(costs, u, shifted, route, shift, kind, new, weights[offset + e])
            change = _forbids(shifted, route, shift, kind, new, words[u]) if u < placed else 0
            if not building:
                _charge(costs, u, shifted, route, shift, kind, old, -weights[offset + e])
                change -= _forbids(shifted, route, shift, kind, old, words[u])
            if change:
                conflicts[u] += change
                conflicts[vertex] += change
                counters[_CONFLICTS] += change
        if building:
            counters[_PLACED] += 1
        else:
            counters[_FEWEST] = min(counters[_FEWEST], counters[_CONFLICTS])
    return False
