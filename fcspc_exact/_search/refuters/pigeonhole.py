"""More rows than words: some word then serves M / q^n rows, and those rows must ask nothing of each other."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from fcspc_exact._checker.searches.pigeonhole import FEWEST_ROWS, MOST_SHARING
from fcspc_exact._claims.evidence import Subgraph
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._problems.problem import Instance
from fcspc_exact._search.board import Board
from fcspc_exact._search.cases import Verdict
from fcspc_exact._search.technique import Fit, Technique, on_the_hardest

_WORK = 20_000_000  # for one row's neighbours; where that is not enough, nothing is claimed


def _attempt(board: Board, instance: Instance) -> Iterator[None]:
    size = instance.problem.size
    sharing = min(-(-size // board.space.count(instance.length)), MOST_SHARING)
    if sharing < 2:
        return
    from fcspc_exact._search.kernels.clique import clique_with_quotas
    from fcspc_exact._search.kernels.compile import bitsets

    may_share = (board.graph.demands.excess == 0)[board.graph.kinds] & ~np.eye(size, dtype=bool)
    for row in range(size):  # as the last of those that share
        earlier = np.flatnonzero(may_share[row, :row])
        if len(earlier) >= sharing - 1:
            among = bitsets(may_share[earlier][:, earlier])
            others = clique_with_quotas(among, np.array([len(earlier)]), np.array([sharing - 1]), _WORK)
            if others is not Verdict.NO_CODE:
                return
        if row % 8 == 0:
            yield
    board.refuted(Subgraph(instance.value, solver="the pigeonhole principle"))


def _fit(board: Board) -> Fit:
    """Just where the checker would try the same argument."""
    problem = board.problem
    applies = isinstance(problem, MatrixProblem) and not problem.is_uniform and problem.size >= FEWEST_ROWS
    return Fit.GOOD if applies else Fit.NONE


PIGEONHOLE = Technique("pigeonhole", partial(on_the_hardest, _attempt), _fit)
