"""The requirement graph: every vertex gets a word, and every edge asks something of the XOR x of its two words.

An edge asks that the gain of x, its length less its all-zero windows, reaches a need. For a matrix the windows are
cyclic and the gain is the weight. For two messages they are the windows of 0^a x 0^c, where a and c count the zeros,
up to b - 1, at the end and at the start of u XOR v. No other window of the codewords depends on x.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._problems.metric import Array
from fcspc_exact._problems.redundancy import FunctionProblem, Problem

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

    b: int
    shapes: tuple[Shape, ...]
    needs: Array

    @property
    def cyclic(self) -> bool:
        return self.shapes == (None,)

    def of(self, kind: int) -> list[tuple[Shape, int]]:
        return [(shape, int(need)) for shape, need in zip(self.shapes, self.needs[kind], strict=True) if need > NO_NEED]

    @cached_property
    def excess(self) -> Array:
        """For each kind, the distance still missing when both words are equal, if they have b - 1 bits or more."""
        of_zero = [0 if shape is None else self.b - 1 - sum(shape) for shape in self.shapes]
        return np.asarray((self.needs - of_zero).max(axis=1).clip(0))

    def allowed(self, length: int) -> Array:
        """allowed[kind, x] for every x of this length."""
        allowed = np.ones((len(self.needs), 1 << length), dtype=bool)
        for column, shape in enumerate(self.shapes):
            allowed &= _gains(shape, length, self.b) >= self.needs[:, column, None]
        return allowed


@dataclass(frozen=True, eq=False)
class Graph:
    """The kind of edge between each two vertices. `names` are the rows, messages or classes that they stand for."""

    demands: Demands
    kinds: Array
    names: Sequence[int]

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


def merged_graph(b: int, needs: Array) -> Graph | None:
    """The graph with `needs[i, j, shape]`, or None if a class asks for distance from itself."""
    size = len(needs)
    flat = needs.reshape(size * size, -1)
    edges = np.flatnonzero(flat.max(axis=1) > NO_NEED)
    rows = np.ascontiguousarray(flat[edges])
    keys = rows.view(f"V{rows.shape[1] * rows.itemsize}").ravel()
    _, first, inverse = np.unique(keys, return_index=True, return_inverse=True)
    kinds = np.zeros((size, size), dtype=np.int32)
    kinds.flat[edges] = inverse + 1
    merged = Demands(b, message_shapes(b), np.vstack([np.full(flat.shape[1], NO_NEED), rows[first]]))
    if merged.excess[kinds.diagonal()].any():
        return None
    # What a loop still asks is met once words have b - 1 bits, and quotients are searched only from there.
    np.fill_diagonal(kinds, 0)
    return Graph(merged, kinds, range(size))


def message_shapes(b: int) -> tuple[Shape, ...]:
    return tuple((before, after) for before in range(b) for after in range(b))


def _kinds_of(problem: FunctionProblem, differences: Sequence[int]) -> tuple[Demands, Array]:
    """The kind of edge between messages with different values and each of these XORs."""
    k, b, distance = problem.k, problem.b, problem.distance
    seen = {(0, NO_NEED): 0}
    kinds = []
    for z in differences:
        before, after = min((z & -z).bit_length() - 1, b - 1), min(k - z.bit_length(), b - 1)
        covered = z
        for shift in range(1, b):
            covered |= z << shift
        need = distance - covered.bit_count() + b - 1 - before - after
        binds = z and need > min(0, b - 1 - before - after)  # the least gain, over all lengths
        kinds.append(seen.setdefault((before * b + after, need), len(seen)) if binds else 0)
    needs = np.full((len(seen), b * b), NO_NEED, dtype=np.int16)
    for (shape, need), kind in seen.items():
        needs[kind, shape] = need
    return Demands(b, message_shapes(b), needs), np.array(kinds, dtype=np.int16)


def message_graph(problem: FunctionProblem, messages: Sequence[int]) -> Graph:
    demands, kinds = _kinds_of(problem, [u ^ v for u in messages for v in messages])
    classes = problem.function.classes_of(messages)
    return Graph(demands, kinds.reshape(len(messages), -1) * (classes[:, None] != classes), messages)


class Cube:
    """The messages that agree with `base` outside the `free` bits. Edges are implicit: a kind follows from the XOR."""

    def __init__(self, problem: FunctionProblem, free: Sequence[int] | None = None, base: int = 0) -> None:
        differences = [0]
        for bit in range(problem.k) if free is None else free:
            differences += [difference | 1 << bit for difference in differences]
        self.names = [base ^ difference for difference in differences]
        self.classes = problem.function.table if free is None else problem.function.classes_of(self.names)
        self.demands, self.kind_of_difference = _kinds_of(problem, differences)
        self.size = len(differences)
        self.steps = np.flatnonzero(self.kind_of_difference)

    def explicit(self) -> Graph:
        index = np.arange(self.size, dtype=np.uint16)
        kinds = self.kind_of_difference[index[:, None] ^ index]
        kinds *= self.classes[:, None] != self.classes
        return Graph(self.demands, kinds, self.names)

    def quotient(self, labels: Array, count: int) -> Graph | None:
        """The graph left when messages with one label must share a word."""
        needs = np.full((len(self.demands.shapes), count * count), NO_NEED, dtype=np.int16)
        index = np.arange(self.size)
        strongest = self.demands.needs.max(axis=1)
        for kind in np.argsort(strongest)[1:]:  # weakest first, so the strongest is written last
            steps = np.flatnonzero(self.kind_of_difference == kind)
            for part in np.array_split(steps, 1 + len(steps) * self.size // 2**18):
                other = part[:, None] ^ index
                pairs = (labels[other].astype(np.int32) * count + labels)[self.classes[other] != self.classes]
                needs[self.demands.needs[kind].argmax(), pairs] = strongest[kind]
        return merged_graph(self.demands.b, needs.T.reshape(count, count, -1))


def whole_graph(problem: Problem) -> Graph:
    if not isinstance(problem, MatrixProblem):
        return Cube(problem).explicit()
    needs = np.arange(problem.largest + 1, dtype=np.int16)[:, None]
    needs[0] = NO_NEED
    return Graph(Demands(problem.b, (None,), needs), problem.distances, range(problem.size))
