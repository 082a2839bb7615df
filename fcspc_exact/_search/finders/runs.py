"""Runs of local search on one graph at one length. A failure says nothing about lower bounds."""

from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np

from fcspc_exact._caches import bytes_in
from fcspc_exact._problems.functions.cube import Cube
from fcspc_exact._problems.graph import Graph
from fcspc_exact._search.board import Board
from fcspc_exact._search.technique import SLICE
from fcspc_exact._spaces.words import Array, longest_within

MOST_EDGES = 2**26  # of a cube, from both ends; also bounds the time to check the code
_MOST_BALLS = 2**21  # words times kinds of edge; each takes 64 bytes
_WORDS_A_VERTEX, _MOST_WORDS = 64, 2**16  # that are tabulated for a large graph
_LEAST_PATIENCE, _PATIENCE_A_VERTEX = 4000, 80  # steps
_FLIPS_A_STEP = 10  # a change of one symbol does that much less


class Outcome(NamedTuple):
    """The nearest that a run came to a code."""

    broken: float  # edges
    words: Array


Run = Generator[None, None, Outcome]


def longest_tabulated(graph: Graph | Cube) -> int:
    """The longest words for which bitsets of all words fit, and pay. They pay sooner in a large graph."""
    paying = max(2**13 if graph.space.is_binary else 20_000, _WORDS_A_VERTEX * graph.size)
    return longest_within(min(paying, _MOST_WORDS, _MOST_BALLS // len(graph.demands.needs)), graph.space.q)


def least_patience(size: int) -> int:
    """The steps that a run on a graph of this size may take without coming nearer to a code."""
    return _LEAST_PATIENCE + _PATIENCE_A_VERTEX * size


def patiences(size: int) -> Iterator[int]:
    """For each run in turn. Luby's 1, 1, 2, 1, 1, 2, 4, ... is within a logarithmic factor of the best fixed number."""
    index, factor = 1, 1
    while True:
        yield factor * least_patience(size)
        if factor == index & -index:  # Knuth's reluctant doubling: up to the largest power of 2 that divides the index
            index, factor = index + 1, 1
        else:
            factor *= 2


class WordRuns:
    """Each move gives a vertex its best word."""

    def __init__(self, board: Board, graph: Graph | Cube, length: int) -> None:
        from fcspc_exact._search.kernels.repair import Repair

        self.search = Repair(graph, length, board.seed())
        self.nbytes = bytes_in(self.search.tally) + self.search.state.gains.nbytes

    def run(self, patience: int, start: Array | None = None) -> Run:
        self.search.restart(start)
        while not self.search.run(SLICE, patience):
            yield
        return Outcome(self.search.fewest_broken, np.array(self.search.best_words))


class SymbolRuns:
    """Each move changes one symbol, for words too long to tabulate. A run that fails does not say how near it came."""

    def __init__(self, board: Board, graph: Graph, length: int) -> None:
        from fcspc_exact._search.kernels.bitflip import BitFlip

        self.board, self.size, self.length = board, graph.size, length
        self.search = BitFlip(graph, length, board.seed())
        self.nbytes = 32 * graph.size**2

    def run(self, patience: int, start: Array | None = None) -> Run:
        self.search.restart(self._random_words() if start is None else start.tolist())
        while (words := self.search.run(SLICE)) is None and self.search.moves < _FLIPS_A_STEP * patience:
            yield
        return Outcome(np.inf if words is None else 0, np.array(words or [], dtype=object))

    def _random_words(self) -> list[int]:
        count = self.board.space.count(self.length)
        return [self.board.random.randrange(count) for _ in range(self.size)]
