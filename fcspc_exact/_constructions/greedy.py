"""The greedy code of the Gilbert-Varshamov proof: each word in turn avoids the balls of the earlier ones."""

from collections.abc import Sequence
from random import Random

import numpy as np

from fcspc_exact._problems.graph import Graph
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array


def first_fit(graph: Graph, length: int, order: Sequence[int]) -> list[int] | None:
    """Give each vertex the first word that fits, or None if one is left with none."""
    allowed = graph.demands.allowed(length)
    kinds = graph.kinds[np.ix_(order, order)]
    fits = np.ones((graph.size, graph.space.count(length)), dtype=bool)  # [place in the order, word]
    words = [0] * graph.size
    for place, vertex in enumerate(order):
        word = words[vertex] = int(fits[place].argmax())
        if not fits[place, word]:
            return None
        beside_it = allowed.take(graph.space.profiles_from(word, length), axis=1)
        fits[place + 1 :] &= beside_it[kinds[place, place + 1 :]]
    return words


def random_fit(
    distances: Array, space: WordSpace, length: int, order: Sequence[int], random: Random, tries: int
) -> list[int] | None:
    """As `first_fit`, for words too long to list: each vertex takes the first random word that fits."""
    words = [0] * len(distances)
    packed = space.packed(words, length).copy()
    for placed, vertex in enumerate(order):
        needs = distances[vertex, order[:placed]]
        for _ in range(tries):
            words[vertex] = random.randrange(space.count(length))
            packed[placed] = space.packed([words[vertex]], length)[0]
            if (space.packed_distances(packed[:placed], packed[placed]) >= needs).all():
                break
        else:
            return None
    return words
