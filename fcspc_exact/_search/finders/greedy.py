"""The greedy code for many long words, where one pass of local search would already take seconds."""

import numpy as np

from fcspc_exact._claims.code import WordList
from fcspc_exact._constructions.greedy import random_fit
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._search.board import Board
from fcspc_exact._search.technique import Fit, Steps, Technique

_MANY_ROWS, _MANY_WORDS = 1024, 2**16  # below either, local search gets there as soon
_TRIES = (8, 64)  # random words for each row: a quick bisection of the length, and then a better one


def greedy_search(board: Board) -> Steps:
    problem = board.problem
    assert isinstance(problem, MatrixProblem)
    order = np.argsort(-problem.distances.sum(axis=1)).tolist()
    for tries in _TRIES:
        least = board.undecided.hardest
        while least < board.undecided.reached:
            length = (least + board.undecided.reached) // 2
            if words := random_fit(problem.distances, problem.space, length, order, board.random, tries):
                board.found(WordList(length, tuple(words), "greedy code"))
            else:
                least = length + 1
            yield None


def _fit(board: Board) -> Fit:
    if not isinstance(board.problem, MatrixProblem) or board.problem.size <= _MANY_ROWS:
        return Fit.NONE
    return Fit.GOOD if board.space.count(board.undecided.reached) > _MANY_WORDS else Fit.NONE


GREEDY = Technique("greedy", greedy_search, _fit)
