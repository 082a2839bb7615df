"""The requirement graph: every vertex gets a word, and every edge asks something of x, which marks where
its two words differ.

An edge asks that the gain of x, its length less its all-zero windows, reaches a need. For a matrix the windows are
cyclic and the gain is the weight. For two messages they are the windows of 0^a x 0^c, where a and c count the zeros,
up to b - 1, at the end and at the start of the support of u - v. No other window of the codewords depends on x.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from fcspc_exact._problems.space import WordSpace
from fcspc_exact._problems.words import Array

Shape = tuple[int, int] | None  # (a, c), or None for cyclic windows
NO_NEED = -100  # below every gain


@lru_cache(maxsize=256)
def windows(shape: Shape, length: int, b: int) -> list[list[int]]:
    """For each window that may be all zero, the positions of x in it, counted from the left."""
    if shape is None:
        return [sorted({(start + i) % length for i in range(b)}) for start in range(length)]
    before, after = shape
    return [list(range(max(start, 0), min(start + b, length))) for start in range(-before, length + after - b + 1)]


@lru_cache(maxsize=128)
def _gains(shape: Shape, length: int, b: int) -> Array:
    words = np.arange(1 << length, dtype=np.int32)
    gains = np.full(1 << length, length, dtype=np.int8)
    for window in windows(shape, length, b):
        gains -= (words & sum(1 << (length - 1 - position) for position in window)) == 0
    return gains


@dataclass(frozen=True, eq=False)
class Demands:
    """What each kind of edge asks: `needs[kind, shape]`. Kind 0 asks nothing; a quotient's may ask several shapes."""

    space: WordSpace
    shapes: tuple[Shape, ...]
    needs: Array

    @property
    def cyclic(self) -> bool:
        return self.shapes == (None,)

    def of(self, kind: int) -> list[tuple[Shape, int]]:
        return [(shape, int(need)) for shape, need in zip(self.shapes, self.needs[kind], strict=True) if need > NO_NEED]

    @cached_property
    def excess(self) -> Array:
        """For each kind, the distance still missing when both words are equal, if they have b - 1 symbols or more."""
        of_zero = [0 if shape is None else self.space.overlap - sum(shape) for shape in self.shapes]
        return np.asarray((self.needs - of_zero).max(axis=1).clip(0))

    def allowed(self, length: int) -> Array:
        """allowed[kind, x] for every support x of this length."""
        allowed = np.ones((len(self.needs), 1 << length), dtype=bool)
        for column, shape in enumerate(self.shapes):
            allowed &= _gains(shape, length, self.space.b) >= self.needs[:, column, None]
        return allowed


@dataclass(frozen=True, eq=False)
class Graph:
    """The kind of edge between each two vertices. `names` are the rows, messages or classes that they stand for."""

    demands: Demands
    kinds: Array
    names: Sequence[int]

    @property
    def space(self) -> WordSpace:
        return self.demands.space

    @property
    def size(self) -> int:
        return len(self.kinds)

    def induced(self, vertices: Sequence[int] | Array) -> "Graph":
        return Graph(self.demands, self.kinds.take(vertices, 0).take(vertices, 1), [self.names[v] for v in vertices])

    def edges(self) -> Iterator[tuple[int, int, Shape, int]]:
        asked = [self.demands.of(kind) for kind in range(len(self.demands.needs))]
        for j in range(self.size):
            for i in np.flatnonzero(self.kinds[j, :j]).tolist():
                for shape, need in asked[self.kinds[j, i]]:
                    yield i, j, shape, need


def merged_graph(space: WordSpace, needs: Array) -> Graph | None:
    """The graph with `needs[i, j, shape]`, or None if a class asks for distance from itself."""
    size = len(needs)
    flat = needs.reshape(size * size, -1)
    edges = np.flatnonzero(flat.max(axis=1) > NO_NEED)
    rows = np.ascontiguousarray(flat[edges])
    keys = rows.view(f"V{rows.shape[1] * rows.itemsize}").ravel()
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    kinds = np.zeros((size, size), dtype=np.int32)
    kinds.flat[edges] = inverse + 1
    merged = Demands(space, message_shapes(space.b), np.vstack([np.full(flat.shape[1], NO_NEED), rows[first]]))
    if merged.excess[kinds.diagonal()].any():
        return None
    # What a loop still asks is met once words have b - 1 symbols, and quotients are searched only from there.
    np.fill_diagonal(kinds, 0)
    return Graph(merged, kinds, range(size))


def message_shapes(b: int) -> tuple[Shape, ...]:
    return tuple((before, after) for before in range(b) for after in range(b))
