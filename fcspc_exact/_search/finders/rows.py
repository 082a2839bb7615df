"""Finds a linear code by the row search. It serves any problem, since a linear code is a code.

The search in the natural order of the words builds on lexicodes, and is mostly the quickest. Short runs from random
beginnings take turns with it, in case its first rows lead nowhere.
"""

from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from fcspc_exact._limits import MAX_MESSAGES
from fcspc_exact._problems.linear_instance import LinearInstance
from fcspc_exact._search.board import Board
from fcspc_exact._search.finders.generators import Proposals, from_generators
from fcspc_exact._search.finders.kinds_of_code import Wanted, kind_wanted
from fcspc_exact._search.row_searches import SOLVER, can_search, order_of_rows, row_search
from fcspc_exact._search.technique import SLICE, Fit, Technique

_SHORTEST_RUN = 2  # slices


def _generators(board: Board, instance: LinearInstance) -> Proposals:
    pivots, order = tuple(range(instance.dimension)), order_of_rows(instance)
    in_order, at_random = row_search(instance, pivots, order), None
    noise = np.random.default_rng(board.seed())
    for run in count(1):
        slices = _SHORTEST_RUN * (run & -run)  # mostly short, and now and then long
        for _ in range(slices):
            if (is_solved := in_order.run(SLICE)) is not None:
                yield (in_order.generator(), SOLVER) if is_solved else None
                return
            yield None
        at_random = at_random or row_search(instance, pivots, order)
        at_random.start_at_random(noise)
        for _ in range(slices):
            if is_solved := at_random.run(SLICE):
                yield at_random.generator(), SOLVER
                return
            if is_solved is not None:
                break
            yield None


def _fit(board: Board) -> Fit:
    problem = board.problem
    if problem.reads_a_weight:
        return Fit.NONE
    if problem.k:
        return Fit.FAIR if kind_wanted(board) is Wanted.NONLINEAR else Fit.GOOD
    if problem.is_uniform:
        return Fit.GOOD if kind_wanted(board) is Wanted.LINEAR else Fit.FAIR
    return Fit.NONE


def _fit_for_a_weight(board: Board) -> Fit:
    return Fit.LONG_SHOT if board.problem.reads_a_weight and board.graph_problem.size <= MAX_MESSAGES else Fit.NONE


ROWS = Technique("rows", partial(from_generators, _generators, is_in_reach=can_search), _fit, is_compiled=True)
# A quotient mostly gives a function of a weight a shorter code, and does so before this kernel would be compiled.
ROWS_FOR_A_WEIGHT = replace(ROWS, fit=_fit_for_a_weight, head_start=2)
