"""Complete search for a uniform problem, as a clique among all words.

Quotas. Rename the first column so that 0 is its commonest symbol, then the second among those words, and so on. Then
at least M / q^j words start with j zeros. Words that share so many symbols must differ nearly everywhere else, so there
are few ways to choose them, and they leave few candidates for the rest.

Symmetry. Words are chosen in rising order, and of all codes that meet the quotas only the first in that order is
wanted. So no word may be mapped below the next one by a symmetry that fixes the earlier words and keeps the quotas:
renaming a column's unused symbols, or in the Hamming metric exchanging equal columns if the quota between them is met.

A binary Hamming code may be given a parity bit, in place of its last bit if its distance is even already.
"""

from collections import Counter
from collections.abc import Generator, Iterator
from functools import lru_cache
from math import inf

import numpy as np

from fcspc_exact._problems.code import Code, Goal
from fcspc_exact._problems.implications import even_form
from fcspc_exact._problems.progress import ROOT, Progress
from fcspc_exact._problems.space import WordSpace
from fcspc_exact._problems.words import Array, all_digits
from fcspc_exact._search.board import Board, Steps, follow
from fcspc_exact._search.cases import Path, explore, scattered

SOLVER = "clique search"
_MOST_WORDS = 2**18
_MOST_SIZE = 512
_MOST_CANDIDATES = 1536  # for the kernel
_WORK = 8_000_000  # for one node, before it is split


class CliqueTree:
    step = 1

    def __init__(self, space: WordSpace, goal: Goal) -> None:
        self.space, self.asked = space, goal
        self.length, self.size, self.distance = even_form(goal, space)
        self.limits = space.q ** np.arange(self.length + 1)
        self.quotas = -(-self.size // self.limits[::-1])  # so many words lie below each limit
        self.failures: Counter[int] = Counter()  # in a row, by depth
        self._node = lru_cache(maxsize=256)(self._node_at)
        self.children = lru_cache(maxsize=256)(self._children)

    def _node_at(self, path: Path) -> tuple[Array, Array | None]:
        """The candidates for the later words, and each one's least image if any symmetry is left."""
        space = self.space
        if len(path) == 1:
            weights = space.weights(self.length)
            rest = np.flatnonzero((weights >= self.distance) & (weights % (1 + space.has_parity_bit) == 0))
        else:
            rest, images = self._node(path[:-1])
            rest = rest[rest.searchsorted(path[-1]) :] if images is None else rest[images >= path[-1]]
            rest = rest[space.distances(rest, path[-1], self.length) >= self.distance]
            if images is None:
                return rest, None
        if not space.has_renamings and not space.columns_may_move:
            return rest, None
        digits = all_digits(self.length, space.q)
        placed = digits[list(path)]
        tied = (np.diff(placed) == 0).all(axis=0) & (self.quotas[-2:0:-1] <= len(path)) & space.columns_may_move
        lowered = np.minimum(digits[rest], placed.max(axis=0) + 1).astype(np.int16)
        if tied.any():
            offsets = space.q * np.cumsum(np.append(False, ~tied), dtype=np.int16)
            lowered = np.sort(lowered + offsets) - offsets
        elif (placed.max(axis=0) + 2 >= space.q).all() and not (np.diff(placed) == 0).all(axis=0).any():
            return rest, None
        return rest, lowered @ self.limits[-2::-1]

    def _children(self, stem: Path) -> list[int]:
        if not stem:
            return [0]
        rest, images = self._node(stem)
        within = rest < self.limits[self.quotas > len(stem)][0]
        return scattered(rest[within if images is None else within & (images == rest)].tolist())

    def stem(self, path: Path) -> Path:
        return path

    def attempt(self, path: Path) -> Generator[None, None, Code | bool | None]:
        from fcspc_exact._search.kernels.clique import adjacency, clique_with_quotas

        rest, depth = self._node(path)[0], len(path)
        unmet = self.quotas > depth
        ends, quotas = rest.searchsorted(self.limits[unmet]), self.quotas[unmet] - depth
        if (ends < quotas).any():
            return False
        more: Array | bool | None = rest[:0]
        if depth < self.size:
            # Where nodes keep proving too hard, they are tried less and less often.
            self.failures[depth] += 1
            if len(rest) > _MOST_CANDIDATES or (
                self.failures[depth] & (self.failures[depth] - 1) and self.failures[depth] % 64
            ):
                return None
            more = clique_with_quotas(adjacency(self.space, self.length, self.distance, rest), ends, quotas, _WORK)
            self.failures[depth] *= more is None
        if not isinstance(more, np.ndarray):
            return more
        spare = self.length - self.asked.length
        return Code(self.asked.length, tuple(word >> spare for word in (*path, *rest[more].tolist())), SOLVER)
        yield  # makes it a generator, as a tree's attempt must be


def _attempt(board: Board, level: int, seconds: float) -> Iterator[None]:
    goal = board.problem.goal(level)
    if goal.size > _MOST_SIZE or board.space.count(min(goal.length, 64)) > _MOST_WORDS or board.is_split(level):
        return
    import fcspc_exact._search.kernels.clique  # noqa: F401, so that loading it is not taken for the search's time

    yield
    report = yield from explore(CliqueTree(board.space, goal), [ROOT], seconds)
    if report.code:
        board.found(report.code)
    elif report.done == 1:
        board.refuted(level, "subgraph", solver=SOLVER)
    else:
        board.split(Progress("cliques", level, (), report.left, report.done, report.seconds))


def clique_search(board: Board) -> Steps:
    return follow(board, lambda: board.lower, lambda level: _attempt(board, level, board.seconds_before_splitting))


def clique_descent(board: Board) -> Steps:
    """Next to the best code, while the interval is wider than that one level."""

    def pick() -> int:
        return board.upper - 1 if board.upper - 1 > board.lower else board.upper

    return follow(board, pick, lambda level: _attempt(board, level, inf))
