"""Codes by local search, on the whole graph or a quotient. A failure says nothing about lower bounds."""

from collections.abc import Callable, Generator, Iterator
from functools import cached_property, partial
from itertools import count
from typing import TYPE_CHECKING

from fcspc_exact._claims.code import Code, WordList
from fcspc_exact._limits import MAX_WORDS
from fcspc_exact._problems.functions.cube import Cube
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._problems.problem import Instance
from fcspc_exact._search.board import Board
from fcspc_exact._search.technique import SLICE, Fit, Technique, on_the_easiest
from fcspc_exact._spaces.words import longest_within

if TYPE_CHECKING:
    from fcspc_exact._search.kernels.bitflip import BitFlip
    from fcspc_exact._search.kernels.tabu import Tabu

_TABLE_ENTRIES = 2**26
IMPLICIT_EDGES = 2**26  # also bounds the time to check the code
_FIRST_MOVES, _MOVES_A_VERTEX = 2000, 40  # in the shortest run between two restarts
# For a function of a weight, the quotients find nearly every code above the first size, and all above the second.
_FEW_MESSAGES, _MANY_MESSAGES = 2**9, 2**13
_MANY_ROWS = 128  # up to here tabu search, with its table for each row, beats min-conflicts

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
        value: int | None = None,
    ) -> None:
        self.board, self.graph, self.length, self.lift = board, graph, length, lift
        self.value = length if value is None else value  # that a code would reach
        self.restarts = count()
        self.fewest_conflicts = 2**62

    def run(self, moves: int, start: WordList | None = None) -> Generator[None, None, None]:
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
        from fcspc_exact._search.kernels.tabu import Settings

        search = self._table
        search.restart(Settings(*_SETTINGS[next(self.restarts) % len(_SETTINGS)]))
        work = SLICE // 16  # a tiny graph has used its moves long before a full slice
        while (words := search.run(work)) is None and search.moves < moves and self.board.is_open(self.value):
            work = min(2 * work, SLICE)
            yield
        self.fewest_conflicts = min(self.fewest_conflicts, search.fewest_conflicts)
        return words

    def _flips(self, moves: int, start: WordList | None) -> Generator[None, None, list[int] | None]:
        search, random, length, space = self._bits, self.board.random, self.length, self.board.space
        # Mostly, cut some columns out of the best code. The other worker may just have shortened it this far.
        if start and start.length > length and next(self.restarts) % 3:
            kept, cut = random.randint(0, length), start.length - length
            before, after = space.count(kept + cut), space.count(kept)
            search.restart([word // before * after + word % after for word in start.words])
        else:
            search.restart([random.randrange(space.count(length)) for _ in range(self.graph.size)])
        while (words := search.run(SLICE)) is None and search.moves < moves and self.board.is_open(self.value):
            yield
        return words


def _luby() -> Iterator[int]:
    """1, 1, 2, 1, 1, 2, 4, ...: restart budgets within a logarithmic factor of the best fixed one."""
    index, budget = 1, 1
    while True:
        yield budget
        if budget == index & -index:  # Knuth's reluctant doubling: up to the largest power of 2 that divides the index
            index, budget = index + 1, 1
        else:
            budget *= 2


def _searchable(board: Board, instance: Instance) -> Graph | Cube | None:
    """The instance's graph in the form that its search takes, unless that is too large."""
    graph = board.cube if board.problem.k else board.graph_of(instance)
    if graph is None:
        return None
    if instance.length <= longest_tabulated(graph):
        return None if isinstance(graph, Cube) and len(graph.steps) * graph.size > IMPLICIT_EDGES else graph
    if graph.size > MAX_WORDS or instance.length < board.space.b:
        return None
    return board.graph if isinstance(graph, Cube) else graph


def _whole(board: Board, instance: Instance) -> Iterator[None]:
    graph = _searchable(board, instance)
    if graph is None:
        return
    origin = "tabu search" if instance.length <= longest_tabulated(graph) else "local search"

    def as_code(length: int, words: list[int]) -> Code:
        return WordList(length, tuple(words), origin)

    attempts = Attempts(board, graph, instance.length, as_code, instance.value)
    for budget in _luby():
        moves = budget * (_FIRST_MOVES + _MOVES_A_VERTEX * graph.size)
        best = board.known.code
        yield from attempts.run(moves, best if isinstance(best, WordList) else None)
        yield


def _min_conflicts(board: Board, instance: Instance) -> Iterator[None]:
    from fcspc_exact._search.kernels.conflicts import MinConflicts

    if board.space.count(instance.length) * len(board.graph.demands.needs) > _TABLE_ENTRIES // 16:
        return
    search = MinConflicts(board.graph, instance.length, board.seed())
    while (words := search.run(4 * SLICE)) is None:
        yield
    board.found(WordList(instance.length, tuple(words), "min-conflicts search"))


def _fit_of_tabu(board: Board) -> Fit:
    if not board.problem.reads_a_weight:
        return Fit.GOOD
    size = board.graph_problem.size
    if board.problem.all_k or size > _MANY_MESSAGES:
        return Fit.NONE
    return Fit.FAIR if size > _FEW_MESSAGES else Fit.GOOD


def _fit_of_min_conflicts(board: Board) -> Fit:
    problem = board.problem
    is_large_matrix = isinstance(problem, MatrixProblem) and not problem.is_uniform and problem.size > _MANY_ROWS
    return Fit.GOOD if is_large_matrix and board.space.subtracts_by_xor else Fit.NONE


LOCAL = Technique("local", partial(on_the_easiest, _whole), _fit_of_tabu, is_compiled=True)
CONFLICTS = Technique("conflicts", partial(on_the_easiest, _min_conflicts), _fit_of_min_conflicts, is_compiled=True)
