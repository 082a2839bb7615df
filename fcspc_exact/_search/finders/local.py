"""Codes by local search, on the whole graph or a quotient. A failure says nothing about lower bounds."""

from collections.abc import Callable, Generator, Iterator
from functools import cached_property, partial
from itertools import count
from typing import TYPE_CHECKING

from fcspc_exact._problems.code import Code
from fcspc_exact._problems.cube import Cube
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.limits import MAX_WORDS
from fcspc_exact._problems.words import longest_within
from fcspc_exact._search.board import SLICE, Board, Steps, follow, luby

if TYPE_CHECKING:
    from fcspc_exact._search.kernels.bitflip import BitFlip
    from fcspc_exact._search.kernels.tabu import Tabu

_TABLE_ENTRIES = 2**26
IMPLICIT_EDGES = 2**26  # also bounds the time to check the code

# Memory for edge weights, tenure, and vertices that compete for a move. Restarts take them in turn.
_SETTINGS = ((40, 2, 64), (200, 4, 8), (0, 10, 64), (40, 2, 64), (200, 4, 8), (10, 4, 8), (1000, 4, 8))


def longest_tabulated(graph: Graph | Cube) -> int:
    """The longest words for which tables of all words pay, and fit."""
    rows = graph.size + 32 * len(graph.demands.needs)
    widest = 2**13 if graph.space.is_binary else 20_000
    return longest_within(min(widest, _TABLE_ENTRIES // rows), graph.space.q)


class Attempts:
    """Restarts of local search on one graph at one length. `lift` turns its words into a code of the problem."""

    def __init__(
        self,
        board: Board,
        graph: Graph | Cube,
        length: int,
        lift: Callable[[int, list[int]], Code],
        level: int | None = None,
    ) -> None:
        self.board, self.graph, self.length, self.lift = board, graph, length, lift
        self.level, self.restarts = length if level is None else level, count()
        self.fewest_conflicts = 2**62

    def run(self, moves: int, start: Code | None = None) -> Generator[None, None, None]:
        tabulated = self.length <= longest_tabulated(self.graph)
        words = yield from (self._tabu(moves) if tabulated else self._flips(20 * moves, start))
        if words is not None:
            self.board.found(self.lift(self.length, words))

    def release(self) -> None:
        """Free the tables until the next run."""
        for name in ("_table", "_bits"):
            self.__dict__.pop(name, None)

    @cached_property
    def _table(self) -> "Tabu":
        from fcspc_exact._search.kernels.tabu import Tabu

        return Tabu(self.graph, self.length, self.board.seed())

    @cached_property
    def _bits(self) -> "BitFlip":
        from fcspc_exact._search.kernels.bitflip import BitFlip

        assert isinstance(self.graph, Graph)
        return BitFlip(self.graph, self.length, self.board.seed())

    def _tabu(self, moves: int) -> Generator[None, None, list[int] | None]:
        search = self._table
        search.restart(*_SETTINGS[next(self.restarts) % len(_SETTINGS)])
        work = SLICE // 16  # a tiny graph has used its moves long before a full slice
        while (words := search.run(work)) is None and search.moves < moves and self.board.is_open(self.level):
            work = min(2 * work, SLICE)
            yield
        self.fewest_conflicts = min(self.fewest_conflicts, search.fewest_conflicts)
        return words

    def _flips(self, moves: int, start: Code | None) -> Generator[None, None, list[int] | None]:
        search, random, length, space = self._bits, self.board.random, self.length, self.board.space
        # Mostly, cut some columns out of the best code. The other worker may just have shortened it this far.
        if start and start.length > length and next(self.restarts) % 3:
            kept, cut = random.randint(0, length), start.length - length
            before, after = space.count(kept + cut), space.count(kept)
            search.restart([word // before * after + word % after for word in start.words])
        else:
            search.restart([random.randrange(space.count(length)) for _ in range(self.graph.size)])
        while (words := search.run(SLICE)) is None and search.moves < moves and self.board.is_open(self.level):
            yield
        return words


def _whole(board: Board, level: int) -> Iterator[None]:
    if not (posed := (board.cube, level) if board.problem.k else board.graph_at(level)):
        return
    graph, length = posed
    tabulated = length <= longest_tabulated(graph)
    if not tabulated:
        if graph.size > MAX_WORDS or length < board.space.b:
            return
        graph = board.graph if isinstance(graph, Cube) else graph
    elif isinstance(graph, Cube) and len(graph.steps) * graph.size > IMPLICIT_EDGES:
        return
    origin = "tabu search" if tabulated else "local search"
    attempts = Attempts(board, graph, length, lambda length, words: Code(length, tuple(words), origin), level)
    for budget in luby():
        yield from attempts.run(budget * (2000 + 40 * graph.size), None if board.code.rule else board.code)
        yield


def sparse_descent(board: Board) -> Steps:
    """For a large matrix."""

    def attempt(length: int) -> Iterator[None]:
        from fcspc_exact._search.kernels.conflicts import MinConflicts

        if board.space.count(length) * len(board.graph.demands.needs) > _TABLE_ENTRIES // 16:
            return
        search = MinConflicts(board.graph, length, board.seed())
        while (words := search.run(4 * SLICE)) is None:
            yield
        board.found(Code(length, tuple(words), "min-conflicts search"))

    return follow(board, lambda: board.upper - 1, attempt)


def descend(board: Board) -> Steps:
    """Better the best code by one step."""
    return follow(board, lambda: board.upper - 1, partial(_whole, board))


def leap(board: Board) -> Steps:
    """Try the lower bound itself, or in a wide gap a point well inside it."""

    def pick() -> int:
        gap = board.upper - board.lower
        return board.lower if gap <= 6 else board.upper - gap // 4 - 1

    return follow(board, pick, partial(_whole, board))
