"""Complete search by backtracking. A quick refutation also names the few vertices that it needed."""

from collections.abc import Generator, Iterator
from functools import lru_cache
from math import inf, isqrt
from typing import TYPE_CHECKING

from fcspc_exact._problems.code import Code
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.progress import Progress
from fcspc_exact._problems.space import WordSpace
from fcspc_exact._search.board import SLICE, Board, Steps, follow
from fcspc_exact._search.cases import Path, Stopwatch, scattered
from fcspc_exact._search.subgraphs import subgraphs

if TYPE_CHECKING:
    from fcspc_exact._search.kernels.backtrack import Backtrack

SOLVER = "backtracking"
_MOST_SLOTS = 2**17
_TABLE_BITS = 2**32  # for the kinds of edge, and again for the stack: a bitset a vertex at each depth
_SLICES_A_NODE = 40  # before a case is split


def most_vertices(length: int, space: WordSpace) -> int:
    slots = space.count(min(length, 18)) * (1 if space.subtracts_by_xor else 1.5)
    # An edge may have b^2 shapes and about `length` needs, and each such kind takes 64 bitsets.
    fits = length <= 17 and slots <= _MOST_SLOTS and 64 * space.b**2 * length << length <= _TABLE_BITS
    return min(1024, isqrt(int(_TABLE_BITS // slots))) if fits else 0


class Restarts:
    """A search of one graph that can be carried on. Restarts let it drift to the part that is hard."""

    def __init__(self, graph: Graph, length: int) -> None:
        from fcspc_exact._search.kernels.backtrack import Backtrack

        self.search, self.nodes, self.work = Backtrack(graph, length), 200.0, SLICE // 16

    def run(self, slices: float) -> Generator[None, None, bool | None]:
        """Whether the graph has a solution, or None if the slices ran out."""
        while (answer := self.search.run(self.work)) is None and slices > 0:
            if self.search.nodes > self.nodes:
                self.nodes *= 1.5
                self.search.restart()
            slices, self.work = slices - self.work / SLICE, min(self.work + self.work // 4, SLICE)
            yield
        return answer


def decide(graph: Graph, length: int, slices: float) -> Generator[None, None, tuple[bool | None, "Backtrack"]]:
    restarts = Restarts(graph, length)
    return (yield from restarts.run(slices)), restarts.search


class BacktrackTree:
    """A path is a vertex, its word, the next vertex, its word, and so on."""

    step = 2

    def __init__(self, graph: Graph, length: int, weights: tuple[int, ...]) -> None:
        self.search, self.length = Restarts(graph, length).search, length
        self.search.weights[:] = self.hint = weights
        self.first = int(self.search.weights.argmax())
        self.children = lru_cache(maxsize=256)(self._children)

    def _placed(self, path: Path) -> list[tuple[int, int]]:
        return list(zip((self.first, *path[1::2]), path[::2], strict=False))

    def attempt(self, path: Path) -> Generator[None, None, Code | bool | None]:
        # What one case teaches should help the next, but not drown what holds for the whole graph.
        self.search.weights += (self.hint - self.search.weights) / 8
        self.search.start(self._placed(path))
        for _ in range(_SLICES_A_NODE):
            if (answer := self.search.run(SLICE)) is not None:
                return answer and Code(self.length, tuple(self.search.words()), SOLVER)
            yield
        return None

    def stem(self, path: Path) -> Path:
        return (*path, self.search.options(self._placed(path))[0])

    def _children(self, stem: Path) -> list[int]:
        return scattered(self.search.options(self._placed(stem[:-1]), stem[-1])[1] if stem else [0])


def _report(board: Board, graph: Graph, length: int, answer: bool | None, search: "Backtrack") -> None:
    if answer is False:
        board.refuted(length, "subgraph", [graph.names[v] for v in search.core()], solver=SOLVER)
    elif answer and graph.size == board.size:
        words = dict(zip(graph.names, search.words(), strict=True))
        board.found(Code(length, tuple(words[vertex] for vertex in range(graph.size)), SOLVER))


def backtrack_whole(board: Board) -> Steps:
    def attempt(length: int) -> Iterator[None]:
        if board.size > most_vertices(length, board.space):
            return
        restarts, watch, answer = Restarts(board.graph, length), Stopwatch(), None
        yield from restarts.run(0)  # loads the kernel
        restarts.search.restart()
        while answer is None and watch.seconds < 2 * board.seconds_before_splitting:
            answer = yield from watch.timing(restarts.run(20))
        if answer is None:  # the restarts go on beside the cases, as they may yet find a small core
            board.split(Progress(SOLVER, length, tuple(int(weight) + 1 for weight in restarts.search.weights)))
            answer = yield from restarts.run(inf)
        _report(board, board.graph, length, answer, restarts.search)

    return follow(board, lambda: board.lower, attempt)


def backtrack_parts(board: Board) -> Steps:
    def attempt(length: int) -> Iterator[None]:
        most = min(most_vertices(length, board.space), board.size // 4)
        if most < 16 or board.size <= min(256 if board.problem.k else 64, most_vertices(length, board.space)):
            return
        for turn, graph in enumerate(subgraphs(board, most)):
            _report(board, graph, length, *(yield from decide(graph, length, 30 * 1.07 ** min(turn, 200))))
            yield

    return follow(board, lambda: board.lower, attempt)
