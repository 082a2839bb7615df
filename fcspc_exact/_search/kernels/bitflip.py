"""Local search that changes one symbol at a time, for words too long to tabulate.

Its cost is the weighted missing distance.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fcspc_exact._jit import kernel
from fcspc_exact._problems.graph import NO_NEED, Graph
from fcspc_exact._problems.words import from_digits, to_digits
from fcspc_exact._search.kernels.compile import below, inlined

_MEASURED, _BROKEN, _MOVES = range(3)


class BitFlip:
    """One search at one length of at least b symbols."""

    def __init__(self, graph: Graph, length: int, seed: int) -> None:
        demands = graph.demands
        rows, ends, shapes = np.nonzero((demands.needs > NO_NEED)[graph.kinds])
        zeros = np.array([shape or (-1, -1) for shape in demands.shapes], dtype=np.int32)
        twins = np.argsort(ends.astype(np.uint16), kind="stable")
        parts = ends, twins, demands.needs[graph.kinds[rows, ends], shapes], zeros[shapes, 0], zeros[shapes, 1]
        self.edges = np.array(parts, dtype=np.int32)
        self.starts = np.searchsorted(rows, np.arange(graph.size + 1))
        self.b, self.q, self.length = demands.space.b, demands.space.q, length
        self.slacks = np.empty((2, len(ends)), dtype=np.int32)  # each edge's spare distance, and its weight
        self.digits = np.empty((graph.size, length), dtype=np.int8)
        self.free_from = np.empty((graph.size, length), dtype=np.int64)
        self.broken = np.empty(graph.size, dtype=np.int32)
        self.counters = np.empty(3, dtype=np.int64)
        self.seed = np.array([seed], dtype=np.int64)

    def restart(self, words: Sequence[int]) -> None:
        self.digits[:] = to_digits(words, self.length, self.q)
        self.slacks[1] = 1
        self.free_from[:] = self.broken[:] = self.counters[:] = 0

    @property
    def moves(self) -> int:
        return int(self.counters[_MOVES])

    def run(self, work: int) -> list[int] | None:
        state = self.slacks, self.digits, self.free_from, self.broken, self.counters, self.seed
        if not _search(self.starts, self.edges, self.b, self.q, *state, work):
            return None
        return from_digits(self.digits, self.q)


@inlined
def _differ(x: Any, digits: Any, u: int, v: int, before: int, after: int, b: int) -> None:
    """Where two words differ, with b - 1 places on each side: wrapped around, or zeros and then a 1."""
    length = digits.shape[1]
    for p in range(length):
        x[np.uint64(p + b - 1)] = digits[u, p] != digits[v, p]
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
    q: int,
    slacks: Any,
    digits: Any,
    free_from: Any,
    broken: Any,
    counters: Any,
    seed: Any,
    work: int,
) -> bool:
    size, length = digits.shape
    ends, twins, needs, befores, afters = edges[0], edges[1], edges[2], edges[3], edges[4]
    slack, weights = slacks[0], slacks[1]
    x = np.empty(length + 2 * b - 2, dtype=np.int8)
    sums = np.empty(length + b - 1, dtype=np.int8)
    swing = np.empty(length, dtype=np.int8)
    change = np.empty((q - 1, length), dtype=np.int32)  # by what is added to the symbol, less 1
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
            work -= 30 + length * (b + q - 2) // 8
            _differ(x, digits, v, ends[e], befores[e], afters[e], b)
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
            u = ends[e]
            for step in range(1, q):
                for p in range(length):
                    apart = digits[u, p] - digits[v, p]
                    after = spare + swing[p] * (int(apart == 0) - int((apart == step) | (apart == step - q)))
                    change[step - 1, p] += weight * (max(-after, 0) - max(-spare, 0))
        if measuring:
            counters[_MEASURED] += 1
            continue

        best, symbol, least, ties = -1, 0, 2**40, 0
        for step in range(q - 1):
            for p in range(length):
                if free_from[v, p] <= counters[_MOVES] and change[step, p] <= least:
                    ties = 1 if change[step, p] < least else ties + 1
                    if below(seed, ties) == 0:
                        best, symbol, least = p, (digits[v, p] + step + 1) % q, change[step, p]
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
            for side in (-1, 1):  # the zeros on both sides give the windows in which this place is alone
                zeros = 0
                while zeros < b - 1:
                    p = best + side * (zeros + 1)
                    outside = -p - 1 if p < 0 else p - length
                    if outside >= 0 and befores[e] >= 0:
                        if outside >= (befores[e] if side < 0 else afters[e]):
                            break
                    elif digits[v, p % length] != digits[u, p % length]:
                        break
                    zeros += 1
                alone += zeros
            now = slack[e] + max(alone, 0) * (int(digits[v, best] == digits[u, best]) - int(symbol == digits[u, best]))
            turned = int(now < 0) - int(slack[e] < 0)
            slack[e] = slack[twins[e]] = now
            broken[v] += turned
            broken[u] += turned
            counters[_BROKEN] += turned
        work -= 10 * (starts[v + 1] - starts[v]) + length
        digits[v, best] = symbol
        free_from[v, best] = counters[_MOVES] + 2 + below(seed, 8)
    return False
