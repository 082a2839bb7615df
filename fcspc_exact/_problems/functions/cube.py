"""The requirement graph of a function's messages. An edge's kind follows from the profile of its two messages."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from fcspc_exact._problems.graph import NO_NEED, Demands, Graph, message_shapes
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array


def separated(one: Array, other: Array) -> Array:
    """Whether messages of these classes need the function's distance. A don't-care has the class -1."""
    return np.asarray((one != other) & ((one | other) >= 0))


def edge_kinds(space: WordSpace, k: int, distances: Sequence[int], profiles: Sequence[int]) -> tuple[Demands, Array]:
    """kinds[i, j] is the edge between messages that need distances[i] and have profiles[j]."""
    b = space.b
    seen = {(0, NO_NEED): 0}
    kinds = np.zeros((len(distances), len(profiles)), dtype=np.int16)
    surroundings = space.surroundings(profiles, k)
    for row, distance in zip(kinds, distances, strict=True):
        if distance == 0:
            continue
        for j, (before, after, weight) in enumerate(surroundings):
            need = distance - weight + b - 1 - before - after
            binds = weight != 0 and need > min(0, b - 1 - before - after)  # the least gain, over all lengths
            if binds:
                row[j] = seen.setdefault((before * b + after, need), len(seen))
    needs = np.full((len(seen), b * b), NO_NEED, dtype=np.int16)
    for (shape, need), kind in seen.items():
        needs[kind, shape] = need
    return Demands(space, message_shapes(b), needs), kinds


class Cube:
    """Messages that take `radix` symbols in a row at each of some positions. A vertex is a word of that many digits.

    `kinds[separated, profile]` gives an edge from the classes of its ends and from the profile of their digits.
    """

    def __init__(self, demands: Demands, kinds: Array, radix: int, names: Sequence[int], classes: Array) -> None:
        self.demands, self.kinds, self.radix, self.names, self.classes = demands, kinds, radix, names, classes
        self.space, self.size = demands.space, len(names)

    @cached_property
    def steps(self) -> Array:
        """The differences of a vertex and its neighbours, in a cube that takes every symbol."""
        assert self.radix == self.space.q
        return np.flatnonzero(self.kinds[1][self.space.profile(np.arange(self.size), 0)])

    @property
    def most_edges(self) -> int:
        """If every class were separated from every other, and each edge were counted from both its ends."""
        return len(self.steps) * self.size

    def kinds_between(self, one: Array, other: Array) -> Array:
        apart, needed = self.space.profile(one, other, self.radix), separated(self.classes[one], self.classes[other])
        far = self.kinds[1][apart]
        return np.asarray(np.where(needed, far, self.kinds[0][apart]) if self.kinds[0].any() else far * needed)

    def explicit(self) -> Graph:
        index = np.arange(self.size, dtype=np.uint16)
        return Graph(self.demands, self.kinds_between(index[:, None], index), self.names)
