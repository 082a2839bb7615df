"""Refutes linear codes by the row search: on the instance itself, or on a smaller code that it would give."""

from collections import deque
from collections.abc import Generator, Iterator
from dataclasses import replace
from functools import lru_cache, partial
from typing import TYPE_CHECKING

from fcspc_exact._caches import cache_within
from fcspc_exact._claims.code import Code
from fcspc_exact._claims.evidence import Evidence, NoGenerator
from fcspc_exact._claims.generator import code_of_generator
from fcspc_exact._problems.linear_instance import LinearInstance, classical_instance, linear_instance
from fcspc_exact._problems.problem import Goal, Instance, Problem
from fcspc_exact._search.board import Board
from fcspc_exact._search.cases import (
    MEGABYTES_OF_CHILDREN,
    SLICES_A_NODE,
    Path,
    Tree,
    Verdict,
    scattered,
)
from fcspc_exact._search.row_searches import SOLVER, can_refute, order_of_rows, row_search, search_all
from fcspc_exact._search.technique import SLICE, Technique, on_the_hardest, search_then_split

if TYPE_CHECKING:
    from fcspc_exact._search.kernels.rows import RowSearch


class RowTree(Tree):
    """A path is 0 for the root, the number of an information set, and then the word of each row in turn."""

    name = "rows"

    def __init__(self, problem: Problem, value: int, hint: tuple[int, ...]) -> None:
        self.problem, instance = problem, linear_instance(problem.instance(value))
        information_sets = list(instance.information_sets())

        # Neither cache refers to the tree, so their tables are freed as soon as it is dropped.
        @lru_cache(maxsize=2)
        def search_for(number: int) -> "RowSearch":
            return row_search(instance, information_sets[number], hint)

        @cache_within(MEGABYTES_OF_CHILDREN, entries=256)
        def next_rows(stem: Path) -> list[int]:
            return scattered(search_for(stem[1]).options(stem[2:]))

        self.numbers, self.search_for, self.next_rows = list(range(len(information_sets))), search_for, next_rows

    @staticmethod
    def evidence(value: int, hint: tuple[int, ...]) -> Evidence:
        return NoGenerator(value, solver=SOLVER, order=list(hint))

    def attempt(self, path: Path) -> Generator[None, None, Code | Verdict]:
        if len(path) == 1:
            return Verdict.TOO_HARD
        search = self.search_for(path[1])
        search.start(path[2:])
        for _ in range(SLICES_A_NODE):
            is_solved = search.run(SLICE)
            if is_solved is not None:
                return code_of_generator(self.problem, search.generator(), SOLVER) if is_solved else Verdict.NO_CODE
            yield
        return Verdict.TOO_HARD

    def children(self, stem: Path) -> list[int]:
        if not stem:
            return [0]
        return self.numbers if len(stem) == 1 else self.next_rows(stem)


def _whole(board: Board, posed: Instance) -> Iterator[None]:
    instance = linear_instance(posed)
    if can_refute(instance):
        import fcspc_exact._search.kernels.rows  # noqa: F401, so that loading it is not taken for the search's time

        yield from search_then_split(board, RowTree, posed.value, order_of_rows(instance))


def _smaller_codes(code: LinearInstance) -> Iterator[LinearInstance]:
    """Codes in the Hamming metric that this one would give: its residual codes, shortened to fit the search.

    Of an [n, k, d] code over GF(q), the places where a lightest codeword is zero hold an [n - d, k - 1, d / q] code.
    """
    q = code.space.q
    while code.distance >= 3 and code.dimension > 1:  # what is less is left to the Griesmer bound
        shortened = (replace(code, length=code.length - j, dimension=code.dimension - j) for j in range(code.dimension))
        if searchable := next(filter(can_refute, shortened), None):
            yield searchable
        code = replace(code, length=code.length - code.distance, dimension=code.dimension - 1)
        code = replace(code, distance=-(-code.distance // q))


def _through_smaller_codes(board: Board, posed: Instance) -> Iterator[None]:
    """They take turns, since it is not known which has no code, nor how long the others would take to find one."""
    if not board.space.has_residual_codes:
        return
    length, size, distance = posed.goal
    if board.problem.k:
        distance = board.problem.classical_distance
    own = linear_instance(posed)
    smaller = _smaller_codes(classical_instance(Goal(length, size, distance), board.space))
    searches = deque((code.goal, search_all(code, order_of_rows(code))) for code in smaller if code.goal != own.goal)
    while searches:
        goal, steps = searches.pop()
        try:
            yield next(steps)
            searches.appendleft((goal, steps))
        except StopIteration as stop:
            if stop.value is None:
                board.refuted(NoGenerator(posed.value, solver=SOLVER, through=goal))
                return


ALL_GENERATORS = Technique("all generators", partial(on_the_hardest, _whole), is_compiled=True)
RESIDUAL_CODES = Technique("residual codes", partial(on_the_hardest, _through_smaller_codes), is_compiled=True)
