"""Complete search with forward checking, where the words left to a vertex are a bitset.

It branches on the vertex with the fewest words for its weight, and a vertex gains weight when it runs out of words,
so restarts drift to the part of the graph that is hard.

Symmetry: the first vertex gets the zero word. Later, a word is skipped if a symmetry that fixes all earlier words maps
it to a smaller one: renaming a column's unused symbols, exchanging equal columns in the Hamming metric, or otherwise
rotating and reflecting a matrix's code. It maps every remaining bitset to itself, so the two subtrees are images of
each other.
"""

from functools import lru_cache
from typing import Any

import numpy as np

from fcspc_exact._jit import kernel
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.space import WordSpace
from fcspc_exact._problems.words import Array
from fcspc_exact._search.kernels.compile import bitsets, lowest_bit, popcount
from fcspc_exact._search.kernels.layout import layout

_UNDECIDED, _SOLVED, _REFUTED = range(3)
_DEPTH, _NODES, _FIXED, _HALT = range(4)


@lru_cache(maxsize=4)
def _images(space: WordSpace, length: int) -> Array:
    """[symmetry, slot]"""
    slots, rotations = layout(space, length, 64).slots, space.rotations(length)
    images = np.zeros((len(rotations), slots[-1] + 1), dtype=np.int32)
    images[:, slots] = slots[rotations]
    return images


class Backtrack:
    def __init__(self, graph: Graph, length: int) -> None:
        size, space = graph.size, graph.space
        allowed, self.layout = graph.demands.allowed(length), layout(space, length, 64)
        self.shifted = self.layout.bit_rows(allowed)
        self.kinds = graph.kinds.astype(np.int32)
        self.hamming = space.columns_may_move
        self.images = (
            _images(space, length) if graph.demands.cyclic and not self.hamming else np.zeros((0, 1), np.int32)
        )
        # For Hamming, bit p says that columns p and p + 1 are still equal; otherwise, that symmetry p still fixes all.
        self.symmetric = (1 << (max(length - 1, 0) if self.hamming else len(self.images))) - 1
        self.everything = bitsets(self.layout.filled)
        self.domains = np.empty((size + 1, size, len(self.everything)), dtype=np.uint64)
        self.levels = np.zeros((3, size + 1), dtype=np.int64)  # slot, symmetries left, limb to try next
        self.used = np.zeros((size + 1, length if space.has_renamings else 0), dtype=np.int8)  # symbols, in each column
        self.order = np.arange(size)
        words_with = (space.q - 1.0) ** np.bitwise_count(np.arange(1 << length))
        tightness = -np.log((allowed @ words_with / space.count(length)).clip(1e-9))
        load = (tightness**2).astype(np.float32)[self.kinds].sum(axis=1).astype(float)
        self.weights = 1 + 20 * load / (load.max() + 1e-9)
        self.touched = np.zeros(size, dtype=np.int8)
        self.counters = np.zeros(4, dtype=np.int64)
        self.restart()

    def restart(self) -> None:
        self.weights **= 0.8
        self.start([(int(self.weights.argmax()), 0)])

    def start(self, placed: list[tuple[int, int]]) -> None:
        """Search only the solutions in which these vertices, taken in this order, have these words."""
        ranks = -self.weights
        self.domains[0] = self.everything
        for depth, (vertex, word) in enumerate(placed):
            ranks[vertex], slot = depth - 1e15, int(self.layout.slots[word])
            self.domains[0, vertex] = 0
            self.domains[0, vertex, slot >> 6] = 1 << (slot & 63)
        self.order[:] = np.argsort(ranks, kind="stable")
        self.levels[1:, 0] = self.symmetric, 0
        self.touched[:] = 0
        self.counters[:] = 0, 0, len(placed), -1

    def options(self, placed: list[tuple[int, int]], vertex: int | None = None) -> tuple[int, list[int]]:
        """A vertex to place next, or the given one, and the words that are left to it."""
        self.start(placed)
        self.counters[_HALT] = len(placed)
        if self.run(2**62) is not None:
            return vertex or 0, []
        vertex = int(self.order[len(placed)]) if vertex is None else vertex
        left = np.unpackbits(self.domains[len(placed), vertex].view(np.uint8), bitorder="little")
        return vertex, self.layout.words(np.flatnonzero(left))

    @property
    def nodes(self) -> int:
        return int(self.counters[_NODES])

    def run(self, work: int) -> bool | None:
        """True if solved, False if there is no solution, and None if the work ran out first."""
        state = self.domains, self.levels, self.used, self.order, self.weights, self.touched, self.counters
        tables = self.kinds, self.shifted, self.layout.route, self.layout.digits, self.images
        status = _search(*tables, self.hamming, *state, work)
        return None if status == _UNDECIDED else status == _SOLVED

    def words(self) -> list[int]:
        return self.layout.words(self.levels[0, np.argsort(self.order)])

    def core(self) -> Array:
        """After a refutation, the vertices that it used. They have no solution by themselves."""
        used = np.flatnonzero(self.touched)
        return np.asarray(used[np.argsort(-self.weights[used], kind="stable")])


@kernel
def _search(
    kinds: Any,
    shifted: Any,
    route: Any,
    digits: Any,
    images: Any,
    hamming: bool,
    domains: Any,
    levels: Any,
    used: Any,
    order: Any,
    weights: Any,
    touched: Any,
    counters: Any,
    work: int,
) -> int:
    size, limbs = domains.shape[1], domains.shape[2]
    words, symmetries, cursors = levels[0], levels[1], levels[2]
    shift = 6 + lowest_bit(np.uint64(limbs // len(route)))  # from a slot to its head
    depth, fixed, halt = counters[_DEPTH], counters[_FIXED], counters[_HALT]
    while work > 0 and depth != halt:
        vertex = order[depth]
        limb = cursors[depth]
        while limb < limbs and domains[depth, vertex, limb] == 0:
            limb += 1
        cursors[depth] = limb
        if limb == limbs:
            depth -= 1
            if depth < 0:
                return _REFUTED
            continue
        bit = lowest_bit(domains[depth, vertex, limb])
        domains[depth, vertex, limb] ^= np.uint64(1) << np.uint64(bit)
        word = 64 * limb + bit
        work -= 4

        left, smaller = symmetries[depth], False
        for p in range(used.shape[1]):
            smaller |= digits[word, p] > used[depth, p]
            used[depth + 1, p] = max(used[depth, p], digits[word, p] + 1)
        if left:
            for p in range(digits.shape[1] - 1 if hamming else 0):
                if left >> p & 1 and digits[word, p] != digits[word, p + 1]:
                    smaller |= digits[word, p] > digits[word, p + 1]
                    left ^= 1 << p
            for g in range(len(images)):
                if left >> g & 1 and images[g, word] != word:
                    smaller |= images[g, word] < word
                    left ^= 1 << g
        if smaller:
            continue

        counters[_NODES] += 1
        touched[vertex] = 1
        words[depth] = word
        if depth + 1 == size:
            return _SOLVED
        best, best_score = -1, np.inf
        head, tail = word >> shift, word & (1 << shift) - 1
        for place in range(depth + 1, size):
            u = order[place]
            kind = kinds[vertex, u]
            count = 0
            for x in range(limbs):
                kept = domains[depth, u, x] & shifted[kind, tail, route[head, x]]
                domains[depth + 1, u, x] = kept
                count += popcount(kept)
            work -= limbs + 4
            if count == 0:
                touched[u] = 1
                weights[u] += 1
                weights[vertex] += 1
                if depth + 1 >= fixed:  # the next word will probably fail here too
                    order[place], order[depth + 1] = order[depth + 1], u
                best = -1
                break
            if count < best_score * weights[u]:
                best, best_score = place, count / weights[u]
        if best >= 0:
            depth += 1
            if depth >= fixed:
                order[best], order[depth] = order[depth], order[best]
            symmetries[depth], cursors[depth] = left, 0
    counters[_DEPTH] = depth
    return _UNDECIDED
