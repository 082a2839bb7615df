"""The greedy code of the Gilbert-Varshamov proof: each word in turn avoids the balls of the earlier ones."""

from collections.abc import Sequence
from random import Random

import numpy as np

from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.window_space import Metric, plane_weights
from fcspc_exact._problems.words import Array, differ


def first_fit(graph: Graph, length: int, order: Sequence[int]) -> list[int] | None:
    """Give each vertex the first word that fits, or None if one is left with none."""
    allowed = graph.demands.allowed(length)
    space = np.arange(graph.demands.metric.space(length))
    fits = np.ones((graph.size, len(space)), dtype=bool)
    words = [0] * graph.size
    for vertex in order:
        word = words[vertex] = int(fits[vertex].argmax())
        if not fits[vertex, word]:
            return None
        fits &= allowed[:, differ(space, word, graph.demands.metric.q)][graph.kinds[vertex]]
    return words


def random_fit(
    distances: Array, metric: Metric, length: int, order: Sequence[int], random: Random, tries: int
) -> list[int] | None:
    """As `first_fit`, for words too long to list: each vertex takes the first random word that fits."""
    words = [0] * len(distances)
    planes = metric.planes(words, length).copy()
    for placed, vertex in enumerate(order):
        needs = distances[vertex, order[:placed]]
        for _ in range(tries):
            words[vertex] = random.randrange(metric.space(length))
            planes[placed] = metric.planes([words[vertex]], length)[0]
            if (plane_weights(planes[:placed] ^ planes[placed]) >= needs).all():
                break
        else:
            return None
    return words
