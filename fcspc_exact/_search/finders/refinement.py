"""Local search on a function's quotients at one length, which makes use of the runs that miss.

A quotient is quick to search, and its words have the order that a code for many messages needs. So the words of a miss
are **refined**: they are the start for the finest quotient, and those for all messages, where each may go its own way.
If that comes unusually near, the words go back to some quotient, where one move changes many messages, and are refined
again. Which quotients lead to near misses depends on the function, so one that has done so is drawn more often.
"""

from bisect import bisect_left
from collections.abc import Iterator
from functools import cached_property, partial

import numpy as np

from fcspc_exact._caches import cache_within
from fcspc_exact._claims.code import Code
from fcspc_exact._claims.rule import RuleCode
from fcspc_exact._problems.graph import Graph
from fcspc_exact._search.board import Board
from fcspc_exact._search.finders.quotient_choice import Quotient, all_messages
from fcspc_exact._search.finders.runs import Outcome, Run, SymbolRuns, WordRuns, least_patience, longest_tabulated
from fcspc_exact._spaces.words import Array

_REFINING_PATIENCE = 1000  # steps; nearly all that a finer graph gains, it gains at once
_PROMISING = 0.15  # the fraction of the refined misses, the nearest, that go back to a quotient
_FRUITLESS_RETURNS = 16  # in a row, after which a miss is given up
_SETBACK = 1.5  # a return is kept if it breaks at most so many times the fewest edges yet, which lets a miss wander


class QuotientRuns:
    """A run that finds a code reports it."""

    def __init__(self, board: Board, length: int) -> None:
        self.board, self.length = board, length
        self._runs_on = cache_within(megabytes=128, entries=16)(partial(_runs_on, board, length))

    def run(self, quotient: Quotient, patience: int, start: Array | None = None) -> Run:
        outcome = yield from self._runs_on(quotient).run(patience, start)
        if not outcome.broken:
            self._report(quotient.lift(self.length, outcome.words.tolist()))
        return outcome

    def _report(self, code: Code) -> None:
        """A rule that reads much may be beyond the checker, and then the search goes on as if it had not been found."""
        if not isinstance(code, RuleCode) or code.can_be_checked(self.board.problem):
            self.board.found(code)


def _runs_on(board: Board, length: int, quotient: Quotient) -> WordRuns | SymbolRuns:
    graph = quotient.graph
    if isinstance(graph, Graph) and length > longest_tabulated(graph):
        return SymbolRuns(board, graph, length)
    return WordRuns(board, graph, length)


class Refinement:
    """Here every outcome has a word for each message."""

    def __init__(self, runs: QuotientRuns, quotients: list[Quotient]) -> None:
        self.runs, self.board = runs, runs.board
        self.quotients = [quotient for quotient in quotients if self._can_take_part(quotient)]
        self.urn = list(self.quotients)  # with one more copy of a quotient for each promising miss of its own
        self.misses: list[float] = []  # the edges that each broke once it was refined, rising

    def _can_take_part(self, quotient: Quotient) -> bool:
        if quotient.labels is None:
            return False
        return self.runs.length <= min(longest_tabulated(quotient.graph), longest_tabulated(self.board.cube))

    def try_afresh(self) -> Iterator[None]:
        quotient, patience = self._draw()
        coarse = yield from self.runs.run(quotient, patience)
        yield
        refined = yield from self._refine(coarse.words[quotient.labels])
        nearer = bisect_left(self.misses, refined.broken)
        self.misses.insert(nearer, refined.broken)
        if nearer <= _PROMISING * len(self.misses):
            self.urn.append(quotient)
            yield from self._go_back_and_forth(refined)

    def _draw(self) -> tuple[Quotient, int]:
        """With the patience for a run on it. Many short runs do as well as longer ones, since each is refined."""
        quotient = self.board.random.choice(self.urn)
        return quotient, least_patience(quotient.graph.size)

    def _go_back_and_forth(self, miss: Outcome) -> Iterator[None]:
        fewest, fruitless = miss.broken, 0
        while fruitless < _FRUITLESS_RETURNS:
            coarse = yield from self._search_on(miss.words, *self._draw())
            refined = yield from self._refine(coarse.words)
            fruitless = 0 if refined.broken < fewest else fruitless + 1
            fewest = min(fewest, refined.broken)
            if refined.broken <= _SETBACK * fewest:
                miss = refined

    def _refine(self, words: Array) -> Run:
        finest = max(self.quotients, key=lambda quotient: quotient.graph.size)
        finer = yield from self._search_on(words, finest, _REFINING_PATIENCE)
        return (yield from self._search_on(finer.words, self.whole, _REFINING_PATIENCE))

    @cached_property
    def whole(self) -> Quotient:
        return all_messages(self.board)

    def _search_on(self, words: Array, quotient: Quotient, patience: int) -> Run:
        """Each class starts with the word of a random member."""
        assert quotient.labels is not None
        order = np.random.default_rng(self.board.seed()).permutation(len(words))
        start = np.zeros(quotient.graph.size, dtype=np.int64)
        start[quotient.labels[order]] = words[order]
        outcome = yield from self.runs.run(quotient, patience, start)
        yield
        return Outcome(outcome.broken, outcome.words[quotient.labels])
