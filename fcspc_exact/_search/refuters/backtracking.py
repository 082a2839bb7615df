"""Complete search by backtracking. A quick refutation also names the few vertices that it needed."""

from collections.abc import Generator, Iterator
from functools import partial
from math import inf, isqrt
from typing import TYPE_CHECKING

from fcspc_exact._caches import cache_within
from fcspc_exact._claims.code import Code, WordList
from fcspc_exact._claims.evidence import Evidence, Subgraph
from fcspc_exact._claims.progress import Progress
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.problem import Instance, Problem
from fcspc_exact._search.board import Board
from fcspc_exact._search.cases import (
    MEGABYTES_OF_CHILDREN,
    SLICES_A_NODE,
    Path,
    Stopwatch,
    Tree,
    Verdict,
    scattered,
)
from fcspc_exact._search.subgraphs import subgraphs
from fcspc_exact._search.technique import SECONDS_BEFORE_SPLITTING, SLICE, Fit, Technique, on_the_hardest
from fcspc_exact._spaces.space import WordSpace

if TYPE_CHECKING:
    from fcspc_exact._search.kernels.backtrack import Backtrack

SOLVER = "backtracking"
_MOST_SLOTS = 2**17
_TABLE_BITS = 2**32  # for the kinds of edge, and again for the stack: a bitset a vertex at each depth
_SLICES_A_LOOK = 20  # between two looks at the time
_SMALLEST_PART, _PARTS_IN_THE_WHOLE = 16, 4  # vertices; a part above a quarter costs about as much as the whole
_QUICK_CUBE, _QUICK_MATRIX = 256, 64  # up to so many vertices, the search of the whole finds a small core by itself
_PART_SLICES, _PART_GROWTH = 30, 1.07  # the first subgraph's budget, and how it grows with each further one
_LAST_GROWTH = 200  # subgraphs; by then the budget is hours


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


class BacktrackTree(Tree):
    """A path is a vertex, its word, the next vertex, its word, and so on."""

    name, step = "backtracking", 2

    def __init__(self, problem: Problem, value: int, hint: tuple[int, ...]) -> None:
        instance = problem.instance(value)
        self.search, self.length = Restarts(instance.problem.graph(), instance.length).search, instance.length
        self.search.weights[:] = self.hint = hint
        self.first = int(self.search.weights.argmax())
        self._kept_children = cache_within(MEGABYTES_OF_CHILDREN, entries=256)(self._children)

    @staticmethod
    def evidence(value: int, hint: tuple[int, ...]) -> Evidence:
        """The heaviest vertices go first, which helps the checker."""
        return Subgraph(value, tuple(sorted(range(len(hint)), key=lambda vertex: -hint[vertex])), solver=SOLVER)

    def _placed(self, path: Path) -> list[tuple[int, int]]:
        return list(zip((self.first, *path[1::2]), path[::2], strict=False))

    def attempt(self, path: Path) -> Generator[None, None, Code | Verdict]:
        # What one case teaches should help the next, but not drown what holds for the whole graph.
        self.search.weights += (self.hint - self.search.weights) / 8
        self.search.start(self._placed(path))
        for _ in range(SLICES_A_NODE):
            is_solved = self.search.run(SLICE)
            if is_solved is not None:
                return WordList(self.length, tuple(self.search.words()), SOLVER) if is_solved else Verdict.NO_CODE
            yield
        return Verdict.TOO_HARD

    def stem(self, path: Path) -> Path:
        return (*path, self.search.options(self._placed(path))[0])

    def children(self, stem: Path) -> list[int]:
        return self._kept_children(stem)

    def _children(self, stem: Path) -> list[int]:
        return scattered(self.search.options(self._placed(stem[:-1]), stem[-1])[1] if stem else [0])


def _report(board: Board, graph: Graph, length: int, answer: bool | None, search: "Backtrack") -> None:
    if answer is False:
        board.refuted(Subgraph(length, tuple(graph.names[v] for v in search.core()), solver=SOLVER))
    elif answer and graph.size == board.graph_problem.size:
        words = dict(zip(graph.names, search.words(), strict=True))
        board.found(WordList(length, tuple(words[vertex] for vertex in range(graph.size)), SOLVER))


def _whole(board: Board, instance: Instance) -> Iterator[None]:
    """It starts with restarts, and not with the tree, since their weights are what shapes the tree."""
    length = instance.length
    if instance.problem.size > most_vertices(length, board.space):
        return
    restarts, watch, answer = Restarts(board.graph, length), Stopwatch(), None
    yield from restarts.run(0)  # loads the kernel
    restarts.search.restart()
    while answer is None and watch.seconds < 2 * SECONDS_BEFORE_SPLITTING:  # its weights also need time to settle
        answer = yield from watch.timing(restarts.run(_SLICES_A_LOOK))
    if answer is None:  # the restarts go on beside the cases, as they may yet find a small core
        weights = tuple(int(weight) + 1 for weight in restarts.search.weights)
        board.split(Progress(BacktrackTree.name, instance.value, weights))
        answer = yield from restarts.run(inf)
    _report(board, board.graph, length, answer, restarts.search)


def _parts(board: Board, instance: Instance) -> Iterator[None]:
    size, length = instance.problem.size, instance.length
    searchable = most_vertices(length, board.space)
    most = min(searchable, size // _PARTS_IN_THE_WHOLE)
    if most < _SMALLEST_PART or size <= min(_QUICK_CUBE if board.problem.k else _QUICK_MATRIX, searchable):
        return
    for turn, graph in enumerate(subgraphs(board, most)):
        answer, search = yield from decide(graph, length, _PART_SLICES * _PART_GROWTH ** min(turn, _LAST_GROWTH))
        _report(board, graph, length, answer, search)
        yield


def _fit(board: Board) -> Fit:
    """Clique search is far better where all words need one distance."""
    return Fit.NONE if board.problem.is_uniform else Fit.GOOD


BACKTRACKING = Technique("backtracking", partial(on_the_hardest, _whole), _fit, is_compiled=True)
SUBGRAPH_BACKTRACKING = Technique("subgraph backtracking", partial(on_the_hardest, _parts), _fit, is_compiled=True)
