"""Codes from quotients: messages of one class share a word. A quotient with no solution proves nothing."""

from collections.abc import Generator, Iterator
from math import sqrt

from fcspc_exact._problems.problem import Instance
from fcspc_exact._search.board import Board
from fcspc_exact._search.finders.quotient_choice import Quotient, quotients_of
from fcspc_exact._search.finders.refinement import QuotientRuns, Refinement
from fcspc_exact._search.finders.runs import least_patience, patiences
from fcspc_exact._search.technique import Fit, Steps, Technique, on_the_easiest

_BRIEF = 10  # a first try has this fraction of the usual patience


class _Search:
    def __init__(self, board: Board) -> None:
        self.board = board
        self.unbuilt = quotients_of(board)
        self.built: list[Quotient] = []  # they serve every length

    def attempt(self, board: Board, instance: Instance) -> Iterator[None]:
        runs = QuotientRuns(board, instance.length)
        fewest_broken = yield from self._try_each_briefly(runs)
        yield from self._keep_trying(runs, fewest_broken)

    def _each(self) -> Iterator[Quotient | None]:
        yield from list(self.built)
        for quotient in self.unbuilt:
            if quotient:
                self.built.append(quotient)
            yield quotient

    def _try_each_briefly(self, runs: QuotientRuns) -> Generator[None, None, dict[Quotient, float]]:
        fewest_broken = {}
        for quotient in self._each():
            if quotient and runs.length >= quotient.least_length:
                outcome = yield from runs.run(quotient, least_patience(quotient.graph.size) // _BRIEF)
                fewest_broken[quotient] = outcome.broken
                if not outcome.broken:  # it is the first to try at the next length
                    self.built.sort(key=lambda other: other is not quotient)
            yield
        return fewest_broken

    def _keep_trying(self, runs: QuotientRuns, fewest_broken: dict[Quotient, float]) -> Iterator[None]:
        """The quotients that can be refined take turns with the others."""
        refinement = Refinement(runs, list(fewest_broken))
        patience = {one: patiences(one.graph.size) for one in fewest_broken if one not in refinement.quotients}
        while fewest_broken:
            if refinement.quotients:
                yield from refinement.try_afresh()
            if patience:
                quotient = self._one_of({one: fewest_broken[one] for one in patience})
                outcome = yield from runs.run(quotient, next(patience[quotient]))
                fewest_broken[quotient] = min(fewest_broken[quotient], outcome.broken)
                yield

    def _one_of(self, fewest_broken: dict[Quotient, float]) -> Quotient:
        """The one with the n-th nearest miss has the odds 1/n. A coarse one breaks few edges since it has few."""
        ranked = sorted(fewest_broken, key=lambda quotient: fewest_broken[quotient] / sqrt(quotient.graph.size))
        return self.board.random.choices(ranked, [1 / rank for rank in range(1, len(ranked) + 1)])[0]


def search_quotients(board: Board) -> Steps:
    return on_the_easiest(_Search(board).attempt, board)


def _fit(board: Board) -> Fit:
    if not board.problem.k:
        return Fit.NONE
    return Fit.GOOD if board.problem.reads_a_weight else Fit.FAIR


QUOTIENTS = Technique("quotients", search_quotients, _fit, is_compiled=True)
