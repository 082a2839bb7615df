"""Local search by single bit flips, for words too long to tabulate. Its cost is the weighted missing distance."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fcspc_exact._jit import kernel
from fcspc_exact._problems.graph import NO_NEED, Graph
from fcspc_exact._problems.words import to_text
from fcspc_exact._search.kernels.compile import below, inlined

_MEASURED, _BROKEN, _MOVES = range(3)


class BitFlip:
    """One search at one length of at least b bits."""

    def __init__(self, graph: Graph, length: int, seed: int) -> None:
        demands = graph.demands
        rows, ends, shapes = np.nonzero((demands.needs > NO_NEED)[graph.kinds])
        zeros = np.array([shape or (-1, -1) for shape in demands.shapes], dtype=np.int32)
        twins = np.argsort(ends.astype(np.uint16), kind="stable")
        parts = ends, twins, demands.needs[graph.kinds[rows, ends], shapes], zeros[shapes, 0], zeros[shapes, 1]
        self.edges = np.array(parts, dtype=np.int32)
        self.starts = np.searchsorted(rows, np.arange(graph.size + 1))
        self.b, self.length = demands.metric.b, length
        self.slacks = np.empty((2, len(ends)), dtype=np.int32)  # each edge's spare distance, and its weight
        self.bits = np.empty((graph.size, length), dtype=np.int8)
        self.free_from = np.empty((graph.size, length), dtype=np.int64)
        self.broken = np.empty(graph.size, dtype=np.int32)
        self.counters = np.empty(3, dtype=np.int64)
        self.seed = np.array([seed], dtype=np.int64)

    def restart(self, words: Sequence[int]) -> None:
        text = "".join(to_text(word, self.length) for word in words)
        self.bits[:] = np.frombuffer(text.encode(), dtype=np.int8).reshape(self.bits.shape) & 1
        self.slacks[1] = 1
        self.free_from[:] = self.broken[:] = self.counters[:] = 0

    @property
    def moves(self) -> int:
        return int(self.counters[_MOVES])

    def run(self, work: int) -> list[int] | None:
        state = self.slacks, self.bits, self.free_from, self.broken, self.counters, self.seed
        if not _search(self.starts, self.edges, self.b, *state, work):
            return None
        return [int((row + 48).tobytes(), 2) for row in self.bits]


@inlined
def _differ(x: Any, bits: Any, u: int, v: int, before: int, after: int, b: int) -> None:
    """The XOR of two words with b - 1 bits on each side: wrapped around, or zeros and then a 1."""
    length = bits.shape[1]
    for p in range(length):
        x[np.uint64(p + b - 1)] = bits[u, p] ^ bits[v, p]
    for i in range(b - 1):
        x[b - 2 - i] = x[b - 2 + length - i] if before < 0 else i >= before
        x[b - 1 + length + i] = x[b - 1 + i] if after < 0 else i >= after


@inlined
def _window_sums(sums: Any, x: Any, b: int) -> None:
    sums[:] = 0
    for i in range(b):
        for start in range(len(sums)):
            sums[start] += x[np.uint64(start + i)]


@kernel
def _search(
    starts: Any,
    edges: Any,
    b: int,
    slacks: Any,
    bits: Any,
    free_from: Any,
    broken: Any,
    counters: Any,
    seed: Any,
    work: int,
) -> bool:
    size, length = bits.shape
    ends, twins, needs, befores, afters = edges[0], edges[1], edges[2], edges[3], edges[4]
    slack, weights = slacks[0], slacks[1]
    x = np.empty(length + 2 * b - 2, dtype=np.int8)
    sums = np.empty(length + b - 1, dtype=np.int8)
    swing = np.empty(length, dtype=np.int8)
    change = np.empty(length, dtype=np.int32)
    while work > 0:
        v = counters[_MEASURED]
        measuring = v < size
        if not measuring:
            if counters[_BROKEN] == 0:
                return True
            counters[_MOVES] += 1
            v = below(seed, size)
            while broken[v] == 0:
                v = v + 1 if v + 1 < size else 0
        change[:] = 0
        for e in range(starts[v], starts[v + 1]):
            work -= 2
            if ends[e] > v if measuring else slack[e] >= b:
                continue
            work -= 30 + length * b // 8
            _differ(x, bits, v, ends[e], befores[e], afters[e], b)
            _window_sums(sums, x, b)
            if measuring:
                gain = length
                for start in range(length if befores[e] < 0 else len(sums)):
                    gain -= sums[start] == 0
                slack[e] = slack[twins[e]] = gain - needs[e]
                if gain < needs[e]:
                    broken[v] += 1
                    broken[ends[e]] += 1
                    counters[_BROKEN] += 1
                continue
            swing[:] = 0  # the windows whose only possible 1 is at p
            for i in range(b):
                for p in range(length):
                    swing[p] += sums[np.uint64(p + i)] == x[np.uint64(p + b - 1)]
            spare, weight = slack[e], weights[e]
            for p in range(length):
                after = spare + swing[p] * (1 - 2 * x[np.uint64(p + b - 1)])
                change[p] += weight * (max(-after, 0) - max(-spare, 0))
        if measuring:
            counters[_MEASURED] += 1
            continue

        best, least, ties = -1, 2**40, 0
        for p in range(length):
            if free_from[v, p] <= counters[_MOVES] and change[p] <= least:
                ties = 1 if change[p] < least else ties + 1
                if below(seed, ties) == 0:
                    best, least = p, change[p]
        if counters[_MOVES] % (40 * size) == 0:
            for e in range(len(weights)):
                weights[e] = (weights[e] + 1) // 2
        for e in range(starts[v], starts[v + 1]):
            if least >= 0 and slack[e] < 0:
                weights[e] += 1
                weights[twins[e]] += 1
        if least > 0:
            continue
        for e in range(starts[v], starts[v + 1]):
            u, alone = ends[e], 2 - b
            for side in (-1, 1):  # the zeros on both sides give the windows in which this bit is alone
                zeros = 0
                while zeros < b - 1:
                    p = best + side * (zeros + 1)
                    outside = -p - 1 if p < 0 else p - length
                    if outside >= 0 and befores[e] >= 0:
                        if outside >= (befores[e] if side < 0 else afters[e]):
                            break
                    elif bits[v, p % length] != bits[u, p % length]:
                        break
                    zeros += 1
                alone += zeros
            now = slack[e] + max(alone, 0) * (1 if bits[v, best] == bits[u, best] else -1)
            turned = int(now < 0) - int(slack[e] < 0)
            slack[e] = slack[twins[e]] = now
            broken[v] += turned
            broken[u] += turned
            counters[_BROKEN] += turned
        work -= 10 * (starts[v + 1] - starts[v]) + length
        bits[v, best] ^= 1
        free_from[v, best] = counters[_MOVES] + 2 + below(seed, 8)
    return False
