"""The requirement graph: every vertex gets a word, and every edge asks something of x, the difference of its words.

An edge asks that the gain of x reaches a need. For a matrix the windows are cyclic, and the gain is the weight. It is
the same for two messages, if a window is one symbol. Otherwise it is the length of x less the all-zero windows of
0^a x 0^c, where a and c count the zeros, up to b - 1, at the end and at the start of u - v. No other window of the
codewords depends on x. The pair (a, c) is the edge's shape.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from fcspc_exact._spaces.space import Shape, WordSpace
from fcspc_exact._spaces.words import Array

NO_NEED = -100  # below every gain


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
        """allowed[kind, x] for every profile x of this length."""
        allowed = np.ones((len(self.needs), self.space.profile_count(length)), dtype=bool)
        for column, shape in enumerate(self.shapes):
            allowed &= self.space.gains(shape, length) >= self.needs[:, column, None]
        return allowed


@dataclass(frozen=True, eq=False)
class Graph:
    """The kind of edge between each two vertices. `names` are the rows, messages or classes that they stand for."""

    demands: Demands
    kinds: Array
    names: Sequence[int]
    least_length: int = 0  # a quotient's graph is right only for words of at least so many symbols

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
    width = rows.shape[1] * rows.itemsize
    keys = rows.view(f"u{width}" if width in (2, 8) else f"V{width}").ravel()  # numbers sort faster than bytes
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    kinds = np.zeros((size, size), dtype=np.int32)
    kinds.flat[edges] = inverse + 1
    merged = Demands(space, message_shapes(space.b), np.vstack([np.full(flat.shape[1], NO_NEED), rows[first]]))
    if merged.excess[kinds.diagonal()].any():
        return None
    # Between equal words each symbol gains one, up to what the shape allows. So a loop asks only for a length.
    least_length = max(int(merged.needs[kinds.diagonal()].max()), 0)
    np.fill_diagonal(kinds, 0)
    return Graph(merged, kinds, range(size), least_length)


def message_shapes(b: int) -> tuple[Shape, ...]:
    return tuple((before, after) for before in range(b) for after in range(b))
