"""A core is a subgraph that has no code by itself. Dropping one vertex at a time makes it small."""

from collections.abc import Generator
from random import Random

from fcspc_exact._problems.graph import Graph
from fcspc_exact._search.refuters.backtracking import decide, most_vertices

_SLICES_FOR_THE_WHOLE = 4000


def small_core(
    graph: Graph, length: int, slices: float = 100, random: Random | None = None
) -> Generator[None, None, Graph | None]:
    """Drops each vertex without which backtracking refutes the rest within `slices`. None if it cannot refute all.

    Those that caused the fewest dead ends go first, unless `random` is given to choose the order.
    """
    if graph.size > most_vertices(length, graph.space):
        return None
    answer, search = yield from decide(graph, length, max(slices, _SLICES_FOR_THE_WHOLE))
    if answer is not False:
        return None
    graph = graph.induced(search.core())
    order = sorted(graph.names, key=lambda name: random.random()) if random else graph.names[::-1]
    for name in order:
        if name in graph.names and graph.size > 2:
            rest = graph.induced([v for v, other in enumerate(graph.names) if other != name])
            answer, search = yield from decide(rest, length, slices)
            if answer is False:
                graph = rest.induced(search.core())
    return graph
