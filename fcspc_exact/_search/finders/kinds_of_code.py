"""Which kind of code a problem of many words calls for. Local search and the row search take their shares by it."""

from enum import Enum

from fcspc_exact._problems.linear_instance import linear_instance
from fcspc_exact._search.board import Board

_MANY_WORDS = 512  # with fewer, both searches are quick whatever the share


class Wanted(Enum):
    LINEAR = "many words all need one distance, which local search does not reach"
    NONLINEAR = "many messages need little of each other, but a linear encoder would have to keep them all apart"
    EITHER = "both searches have a chance"


def kind_wanted(board: Board) -> Wanted:
    problem, instance = board.problem, board.problem.instance(board.undecided.easiest)
    if instance.problem.size < _MANY_WORDS:
        return Wanted.EITHER
    if problem.is_uniform or problem.classical_distance == instance.goal.distance:
        return Wanted.LINEAR
    if problem.k and not problem.classical_distance and linear_instance(instance).needs is None:
        return Wanted.NONLINEAR
    return Wanted.EITHER
