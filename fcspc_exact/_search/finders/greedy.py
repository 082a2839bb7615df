"""The greedy code for many long words, where one pass of local search would already take seconds."""

import numpy as np

from fcspc_exact._constructions.greedy import random_fit
from fcspc_exact._problems.code import Code
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._search.board import Board, Steps


def greedy_search(board: Board) -> Steps:
    problem = board.problem
    assert isinstance(problem, MatrixProblem)
    order = np.argsort(-problem.distances.sum(axis=1)).tolist()
    for tries in (8, 64):
        least = board.lower
        while least < board.upper:
            length = (least + board.upper) // 2
            if words := random_fit(problem.distances, problem.space, length, order, board.random, tries):
                board.found(Code(length, tuple(words), "greedy code"))
            else:
                least = length + 1
            yield None
