"""Complete search with forward checking, where the words left to a vertex are a bitset.

It branches on the vertex with the fewest words for its weight, and a vertex gains weight when it runs out of words,
so restarts drift to the part of the graph that is hard.

Symmetry: the first vertex gets the zero word. Later, a word is skipped if a symmetry that fixes all earlier words maps
it to a smaller one: a map of one column's symbols, exchanging equal columns if columns may move, or otherwise
rotating and reflecting a matrix's code. It maps every remaining bitset to itself, so the two subtrees are images of
each other.
"""

from typing import NamedTuple

import numpy as np

from fcspc_exact._caches import cache_within
from fcspc_exact._jit import kernel, step
from fcspc_exact._problems.graph import Graph
from fcspc_exact._search.kernels.compile import bitsets, lowest_bit, popcount
from fcspc_exact._search.kernels.layout import layout
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array

_UNDECIDED, _SOLVED, _REFUTED = range(3)
# The counters. The first _FIXED vertices keep their places, and the search pauses at the depth _HALT.
_DEPTH, _NODES, _FIXED, _HALT = range(4)
_NONE = -1  # in place of a slot, an index or a set of symmetries


class _Tables(NamedTuple):
    kinds: Array  # [vertex, vertex]
    allowed: Array  # [kind, tail, limb], as `Layout.bit_rows` gives it
    route: Array
    digits: Array  # [slot, column]
    images: Array  # [rotation or reflection, slot]; empty where those are not used
    least_symbols: Array  # as the space gives them
    columns_may_move: bool


class _Path(NamedTuple):
    """All but the weights, `touched` and the counters go by depth."""

    vertices: Array
    slots: Array  # of the words being tried
    domains: Array  # [depth, vertex, limb]
    cursors: Array  # the limb at which the scan for the next word starts
    # Where columns may move, bit p says that p and p + 1 are still equal; otherwise, that image p still fixes all.
    symmetries: Array
    symbols_used: Array  # [depth, column]: a bit for each. It has no columns if words are bits
    weights: Array
    touched: Array  # whether a vertex has been placed or has run out of words
    counters: Array


@cache_within(megabytes=32, entries=4)
def _images(space: WordSpace, length: int) -> Array:
    slots, rotations = layout(space, length, 64).slots, space.rotations(length)
    images = np.zeros((len(rotations), slots[-1] + 1), dtype=np.int32)
    images[:, slots] = slots[rotations]
    return images


def _first_weights(graph: Graph, allowed: Array, length: int) -> Array:
    """A vertex is heavy if its edges allow few words."""
    words_of_profile = np.bincount(graph.space.profiles_from(0, length), minlength=allowed.shape[1]).astype(float)
    tightness = -np.log((allowed @ words_of_profile / graph.space.count(length)).clip(1e-9))
    load = (tightness**2).astype(np.float32)[graph.kinds].sum(axis=1).astype(float)
    return np.asarray(1 + 20 * load / (load.max() + 1e-9))


class Backtrack:
    def __init__(self, graph: Graph, length: int) -> None:
        size, space = graph.size, graph.space
        allowed, self.layout = graph.demands.allowed(length), layout(space, length, 64)
        may_turn = graph.demands.cyclic and not space.columns_may_move
        images = _images(space, length) if may_turn else np.zeros((0, 1), np.int32)
        self.tables = _Tables(
            graph.kinds.astype(np.int32),
            self.layout.bit_rows(allowed),
            self.layout.route,
            self.layout.digits,
            images,
            space.least_symbols(),
            space.columns_may_move,
        )
        self.all_symmetries = (1 << (max(length - 1, 0) if space.columns_may_move else len(images))) - 1
        self.every_word = bitsets(self.layout.filled)
        self.weights = _first_weights(graph, allowed, length)
        self.path = _Path(
            vertices=np.arange(size),
            slots=np.zeros(size + 1, dtype=np.int64),
            domains=np.empty((size + 1, size, len(self.every_word)), dtype=np.uint64),
            cursors=np.zeros(size + 1, dtype=np.int64),
            symmetries=np.zeros(size + 1, dtype=np.int64),
            symbols_used=np.zeros((size + 1, 0 if space.is_binary else length), dtype=np.uint16),
            weights=self.weights,
            touched=np.zeros(size, dtype=np.int8),
            counters=np.zeros(4, dtype=np.int64),
        )
        self.restart()

    def restart(self) -> None:
        self.weights **= 0.8  # so that recent dead ends count for more
        self.start([(int(self.weights.argmax()), 0)])

    def start(self, placed: list[tuple[int, int]]) -> None:
        """Search only the solutions in which these vertices, taken in this order, have these words."""
        path, ranks = self.path, -self.weights
        path.domains[0] = self.every_word
        for depth, (vertex, word) in enumerate(placed):
            ranks[vertex] = depth - 1e15
            limb, bit = divmod(int(self.layout.slots[word]), 64)
            path.domains[0, vertex] = 0
            path.domains[0, vertex, limb] = 1 << bit
        path.vertices[:] = np.argsort(ranks, kind="stable")
        path.symmetries[0], path.cursors[0] = self.all_symmetries, 0
        path.touched[:] = 0
        path.counters[:] = 0, 0, len(placed), _NONE

    def options(self, placed: list[tuple[int, int]], vertex: int | None = None) -> tuple[int, list[int]]:
        """A vertex to place next, or the given one, and the words that are left to it."""
        self.start(placed)
        self.path.counters[_HALT] = len(placed)
        if self.run(2**62) is not None:
            return 0 if vertex is None else vertex, []
        vertex = int(self.path.vertices[len(placed)]) if vertex is None else vertex
        left = np.unpackbits(self.path.domains[len(placed), vertex].view(np.uint8), bitorder="little")
        return vertex, self.layout.words(np.flatnonzero(left))

    @property
    def nodes(self) -> int:
        return int(self.path.counters[_NODES])

    def run(self, work: int) -> bool | None:
        """True if solved, False if there is no solution, and None if the work ran out first."""
        status = _search(self.tables, self.path, work)
        return None if status == _UNDECIDED else status == _SOLVED

    def words(self) -> list[int]:
        return self.layout.words(self.path.slots[np.argsort(self.path.vertices)])

    def core(self) -> Array:
        """After a refutation, the vertices that it used. They have no solution by themselves."""
        used = np.flatnonzero(self.path.touched)
        return np.asarray(used[np.argsort(-self.weights[used], kind="stable")])


@kernel
def _search(tables: _Tables, path: _Path, work: int) -> int:
    size, limbs = path.domains.shape[1], path.domains.shape[2]
    tail_bits = 6 + lowest_bit(np.uint64(limbs // len(tables.route)))  # of a slot
    depth, fixed, halt = path.counters[_DEPTH], path.counters[_FIXED], path.counters[_HALT]
    while work > 0 and depth != halt:
        slot = _take_next_word(path, depth)
        if slot == _NONE:
            if depth == 0:
                return _REFUTED
            depth -= 1
            continue
        work -= 4
        symmetries = _symmetries_left(tables, path, depth, slot)
        if symmetries == _NONE:
            continue
        path.counters[_NODES] += 1
        path.touched[path.vertices[depth]] = 1
        path.slots[depth] = slot
        if depth + 1 == size:
            return _SOLVED
        survived, index = _strike_out(tables, path, depth, tail_bits)
        work -= (size - 1 - depth if survived else index - depth) * (limbs + 4)
        if depth + 1 >= fixed:  # the tightest goes next; so does one that failed, since it will probably fail again
            path.vertices[index], path.vertices[depth + 1] = path.vertices[depth + 1], path.vertices[index]
        if survived:
            depth += 1
            path.symmetries[depth], path.cursors[depth] = symmetries, 0
    path.counters[_DEPTH] = depth
    return _UNDECIDED


@step
def _take_next_word(path: _Path, depth: int) -> int:
    vertex = path.vertices[depth]
    for limb in range(path.cursors[depth], path.domains.shape[2]):
        if path.domains[depth, vertex, limb]:
            path.cursors[depth] = limb
            bit = lowest_bit(path.domains[depth, vertex, limb])
            path.domains[depth, vertex, limb] ^= np.uint64(1) << np.uint64(bit)
            return 64 * limb + bit
    return _NONE


@step
def _symmetries_left(tables: _Tables, path: _Path, depth: int, slot: int) -> int:
    """Those that also fix this word, or _NONE if one of them lowers it."""
    is_lowered = False
    for p in range(path.symbols_used.shape[1]):
        symbol, used = np.uint8(tables.digits[slot, p]), path.symbols_used[depth, p]
        is_lowered |= tables.least_symbols[used, symbol] < symbol
        path.symbols_used[depth + 1, p] = used | 1 << symbol
    left: int = path.symmetries[depth]
    if left and tables.columns_may_move:
        for p in range(tables.digits.shape[1] - 1):
            if left >> p & 1 and tables.digits[slot, p] != tables.digits[slot, p + 1]:
                is_lowered |= tables.digits[slot, p] > tables.digits[slot, p + 1]
                left ^= 1 << p
    elif left:
        for p in range(len(tables.images)):
            if left >> p & 1 and tables.images[p, slot] != slot:
                is_lowered |= tables.images[p, slot] < slot
                left ^= 1 << p
    return _NONE if is_lowered else left


@step
def _strike_out(tables: _Tables, path: _Path, depth: int, tail_bits: int) -> tuple[bool, int]:
    """Write the next depth's domains. Returns whether none is empty, and the index of the tightest or the empty one."""
    vertex, slot = path.vertices[depth], path.slots[depth]
    head, tail = slot >> tail_bits, slot & (1 << tail_bits) - 1
    tightest, fewest = depth + 1, np.inf
    for index in range(depth + 1, len(path.vertices)):
        other = path.vertices[index]
        kind = tables.kinds[vertex, other]
        count = 0
        for limb in range(path.domains.shape[2]):
            kept = path.domains[depth, other, limb] & tables.allowed[kind, tail, tables.route[head, limb]]
            path.domains[depth + 1, other, limb] = kept
            count += popcount(kept)
        if count == 0:
            path.touched[other] = 1
            path.weights[other] += 1
            path.weights[vertex] += 1
            return False, index
        if count < fewest * path.weights[other]:
            tightest, fewest = index, count / path.weights[other]
    return True, tightest
