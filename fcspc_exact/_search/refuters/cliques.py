"""Complete search for a uniform problem, as a clique among all words.

Translation and column symmetries keep distances. So if some two words of a code differ by a word of an orbit, they
may be taken to be zero and that orbit's representative; once that case is done, no two words may differ so. The third
word is treated alike, under the symmetries that keep the first two as a set.
"""

from collections.abc import Iterator

import numpy as np

from fcspc_exact._problems.code import Code
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._problems.metric import Metric
from fcspc_exact._problems.words import Array
from fcspc_exact._search.board import SLICE, Board, Steps, follow

_LONGEST = 14
_MOST_CANDIDATES = 4096


def _orbits(length: int, metric: Metric, second: int) -> Array:
    """A label for each word, shared by those that a symmetry of {0, second} maps to each other."""
    words = np.arange(1 << length)
    if metric.ignores_order:
        inside = np.bitwise_count(words & second).astype(int)
        return np.asarray(
            np.minimum(inside, second.bit_count() - inside) + 64 * np.bitwise_count(words & ~second).astype(int)
        )
    images = metric.rotations(length)
    images = images[images[:, second] == second]
    return np.asarray(np.minimum(images, images ^ second).min(axis=0))


def _representatives(candidates: Array, orbits: Array, weights: Array) -> Iterator[int]:
    """One candidate of each orbit, light ones first. Its orbit stops being a candidate when the next is asked for."""
    while len(left := np.flatnonzero(candidates)):
        word = int(left[weights[left].argmin()])
        yield word
        candidates &= orbits != orbits[word]


def _attempt(board: Board, problem: MatrixProblem, length: int) -> Iterator[None]:
    from fcspc_exact._search.kernels.clique import Clique

    if length > _LONGEST:
        return
    words, weights = np.arange(1 << length), problem.metric.weights(length)
    far = weights >= problem.largest
    for second in _representatives(far, _orbits(length, problem.metric, 0), weights):
        common = far & far[words ^ second]
        for third in _representatives(
            common, _orbits(length, problem.metric, second), weights + weights[words ^ second]
        ):
            rest = np.flatnonzero(common & far[words ^ third]).astype(np.uint16)
            if len(rest) > _MOST_CANDIDATES:
                return
            if len(rest) < problem.size - 3:
                continue
            search = Clique(far[rest[:, None] ^ rest], problem.size - 3)
            while (answer := search.run(SLICE)) is None:
                yield
            if answer:
                board.found(Code(length, (0, second, third, *rest[search.members()].tolist()), "clique search"))
                return
            yield
    board.refuted(length, "subgraph", solver="clique search")


def clique_search(board: Board) -> Steps:
    """For a uniform problem with at least four words."""
    problem = board.problem
    assert isinstance(problem, MatrixProblem)
    return follow(board, lambda: board.lower, lambda length: _attempt(board, problem, length))
