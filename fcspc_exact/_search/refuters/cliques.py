"""Complete search for a uniform problem, as a clique among all words.

Quotas. Shift the first column so that 0 is its commonest symbol, then the second among those words, and so on. Then
at least M / q^j words start with j zeros. Words that share so many symbols must differ nearly everywhere else, so there
are few ways to choose them, and they leave few candidates for the rest.

Symmetry. Words are chosen in rising order, and of all codes that meet the quotas only the first in that order is
wanted. So no word may be mapped below the next one by a symmetry that fixes the earlier words and keeps the quotas:
a map of one column's symbols, or if columns may move, exchanging two equal ones if the quota between them is met.

A binary Hamming code may be given a parity bit, in place of its last bit if its distance is even already.
"""

from collections import Counter
from collections.abc import Generator, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from fcspc_exact._caches import cache_within
from fcspc_exact._claims.code import Code, WordList
from fcspc_exact._claims.evidence import Evidence, Subgraph
from fcspc_exact._problems.implications import even_form
from fcspc_exact._problems.problem import Instance, Problem
from fcspc_exact._search.board import Board
from fcspc_exact._search.cases import MEGABYTES_OF_CHILDREN, Path, Tree, Verdict, scattered
from fcspc_exact._search.technique import Fit, Technique, on_the_hardest, search_then_split
from fcspc_exact._spaces.words import Array, all_digits, longest_within

SOLVER = "clique search"
MOST_WORDS = 2**18  # in the space, since all are listed
_MOST_SIZE = 512
_MOST_CANDIDATES = 1536  # for the kernel
_WORK = 8_000_000  # for one node, before it is split
_RETRY_EVERY = 64  # nodes, at a depth where they keep proving too hard


class _Candidates(NamedTuple):
    """For the words after a path."""

    words: Array  # rising
    images: Array | None  # each one's least image, or None if no symmetry is left here or below


class CliqueTree(Tree):
    """A path is the first words of the code."""

    name = "cliques"

    def __init__(self, problem: Problem, value: int, hint: tuple[int, ...] = ()) -> None:
        space, goal = problem.space, problem.instance(value).goal
        self.space, self.asked = space, goal
        self.length, self.size, self.distance = even_form(goal, space)
        # At least quotas[i] words lie below limits[i]. Those are the words that start with `length - i` zeros.
        self.limits = space.q ** np.arange(self.length + 1)
        self.quotas = -(-self.size // np.flip(self.limits))
        self.failures: Counter[int] = Counter()  # in a row, by depth

    @staticmethod
    def evidence(value: int, hint: tuple[int, ...]) -> Evidence:
        return Subgraph(value, solver=SOLVER)

    @cache_within(megabytes=128, entries=256)  # for all the trees of a process together
    def _candidates(self, path: Path) -> _Candidates:
        if len(path) == 1:
            weights = self.space.weights(self.length)
            is_far = weights >= self.distance
            words = np.flatnonzero(is_far & (weights % 2 == 0) if self.space.has_parity_bit else is_far)
            return _Candidates(words, self._least_images(path, words))
        last = path[-1]
        words, images = self._candidates(path[:-1])
        later = words[words.searchsorted(last) :] if images is None else words[images >= last]
        far = later[self.space.distances(later, last, self.length) >= self.distance]
        return _Candidates(far, None if images is None else self._least_images(path, far))

    def _least_images(self, path: Path, words: Array) -> Array | None:
        space = self.space
        if space.is_binary and not space.columns_may_move:
            return None
        digits = all_digits(self.length, space.q)
        placed = digits[list(path)]
        least_symbols = space.least_symbols()[np.bitwise_or.reduce(1 << placed.astype(int))]  # [column, symbol]
        can_be_lowered = np.flatnonzero((least_symbols != np.arange(space.q)).any(axis=1))
        equals_next = (placed[:, 1:] == placed[:, :-1]).all(axis=0)
        if not len(can_be_lowered) and not equals_next.any():
            return None
        images = digits[words].astype(np.int16)
        for column in can_be_lowered:
            images[:, column] = least_symbols[column].take(images[:, column])
        if space.columns_may_move:
            quota_between_is_met = np.flip(self.quotas)[1:-1] <= len(path)
            images = _sorted_in_blocks(images, equals_next & quota_between_is_met, space.q)
        return np.asarray(images @ np.flip(self.limits[:-1]))

    @cache_within(MEGABYTES_OF_CHILDREN, entries=256)
    def children(self, stem: Path) -> list[int]:
        if not stem:
            return [0]
        words, images = self._candidates(stem)
        can_be_next = words < self.limits[self.quotas > len(stem)][0]
        if images is not None:
            can_be_next &= images == words
        return scattered(words[can_be_next].tolist())

    def attempt(self, path: Path) -> Generator[None, None, Code | Verdict]:
        yield from ()  # it is short enough to need no pause
        return self._search(path)

    def _search(self, path: Path) -> Code | Verdict:
        from fcspc_exact._search.kernels.adjacency import adjacency
        from fcspc_exact._search.kernels.clique import clique_with_quotas

        words, depth = self._candidates(path).words, len(path)
        if depth == self.size:
            return self._code(path)
        unmet = self.quotas > depth
        ends, quotas = words.searchsorted(self.limits[unmet]), self.quotas[unmet] - depth
        if (ends < quotas).any():
            return Verdict.NO_CODE
        # Where nodes keep proving too hard, they are tried less and less often.
        self.failures[depth] += 1
        is_due = self.failures[depth].bit_count() == 1 or self.failures[depth] % _RETRY_EVERY == 0
        if len(words) > _MOST_CANDIDATES or not is_due:
            return Verdict.TOO_HARD
        clique = clique_with_quotas(adjacency(self.space, self.length, self.distance, words), ends, quotas, _WORK)
        if clique is Verdict.TOO_HARD:
            return clique
        self.failures[depth] = 0
        return clique if isinstance(clique, Verdict) else self._code((*path, *words[clique].tolist()))

    def _code(self, words: Path) -> Code:
        parity_bits = self.length - self.asked.length
        return WordList(self.asked.length, tuple(word >> parity_bits for word in words), SOLVER)


def _sorted_in_blocks(digits: Array, joins_next: Array, q: int) -> Array:
    """Each row with its symbols in rising order within each block of joined columns."""
    if not joins_next.any():
        return digits
    block_of_column = np.cumsum(np.append(False, ~joins_next), dtype=np.int16)
    offsets = q * block_of_column  # these keep each symbol in its block, so that one sort does all blocks
    return np.asarray(np.sort(digits + offsets) - offsets)


def _attempt(board: Board, instance: Instance) -> Iterator[None]:
    goal = instance.goal
    if goal.size > _MOST_SIZE or goal.length > longest_within(MOST_WORDS, board.space.q):
        return
    import fcspc_exact._search.kernels.adjacency  # noqa: F401, so that loading it is not taken for the search's time

    yield from search_then_split(board, CliqueTree, instance.value)


def _fit(board: Board) -> Fit:
    return Fit.GOOD if board.problem.is_uniform else Fit.NONE


CLIQUES = Technique("cliques", partial(on_the_hardest, _attempt), _fit, is_compiled=True)
