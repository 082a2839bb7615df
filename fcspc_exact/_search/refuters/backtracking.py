"""Complete search by backtracking. A refutation also names the few vertices that it needed."""

from collections.abc import Generator, Iterator
from math import inf, isqrt
from typing import TYPE_CHECKING

from fcspc_exact._problems.code import Code
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.metric import Metric
from fcspc_exact._search.board import SLICE, Board, Steps, follow
from fcspc_exact._search.subgraphs import subgraphs

if TYPE_CHECKING:
    from fcspc_exact._search.kernels.backtrack import Backtrack

_MOST_SLOTS = 2**17
_TABLE_BITS = 2**32  # for the kinds of edge, and again for the stack: a bitset a vertex at each depth


def most_vertices(length: int, metric: Metric) -> int:
    slots = metric.space(min(length, 18)) * (1 if metric.q in (2, 4, 8) else 1.5)
    # An edge may have b^2 shapes and about `length` needs, and each such kind takes 64 bitsets.
    fits = length <= 17 and slots <= _MOST_SLOTS and 64 * metric.b**2 * length << length <= _TABLE_BITS
    return min(1024, isqrt(int(_TABLE_BITS // slots))) if fits else 0


def decide(graph: Graph, length: int, slices: float) -> Generator[None, None, tuple[bool | None, "Backtrack"]]:
    """Whether the graph has a solution, or None if the slices ran out; and the finished search."""
    from fcspc_exact._search.kernels.backtrack import Backtrack

    search, nodes, work = Backtrack(graph, length), 200.0, SLICE // 16
    while (answer := search.run(work)) is None and slices > 0:
        if search.nodes > nodes:
            nodes *= 1.5
            search.restart()
        slices, work = slices - work / SLICE, min(work + work // 4, SLICE)
        yield
    return answer, search


def _settle(board: Board, graph: Graph, length: int, slices: float) -> Iterator[None]:
    answer, search = yield from decide(graph, length, slices)
    if answer is False:
        board.refuted(length, "subgraph", [graph.names[v] for v in search.core()], solver="backtracking")
    elif answer and graph.size == board.size:
        words = dict(zip(graph.names, search.words(), strict=True))
        board.found(Code(length, tuple(words[vertex] for vertex in range(graph.size)), "backtracking"))
    yield


def backtrack_whole(board: Board) -> Steps:
    def attempt(length: int) -> Iterator[None]:
        if board.size <= most_vertices(length, board.metric):
            yield from _settle(board, board.graph, length, inf)

    return follow(board, lambda: board.lower, attempt)


def backtrack_parts(board: Board) -> Steps:
    def attempt(length: int) -> Iterator[None]:
        most = min(most_vertices(length, board.metric), board.size // 4)
        if most < 16 or board.size <= min(256, most_vertices(length, board.metric)):
            return
        for turn, graph in enumerate(subgraphs(board, most)):
            yield from _settle(board, graph, length, 30 * 1.07 ** min(turn, 200))

    return follow(board, lambda: board.lower, attempt)
