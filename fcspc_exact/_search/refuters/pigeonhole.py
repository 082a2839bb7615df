"""More rows than words: some word then serves M / q^n rows, and those rows must ask nothing of each other."""

from collections.abc import Iterator

import numpy as np

from fcspc_exact._checker.searches.pigeonhole import MOST_SHARING
from fcspc_exact._search.board import Board, Steps, follow

_WORK = 20_000_000  # for one row's neighbours; where that is not enough, nothing is claimed


def pigeonhole(board: Board) -> Steps:
    def attempt(length: int) -> Iterator[None]:
        if (sharing := min(-(-board.size // board.space.count(length)), MOST_SHARING)) < 2:
            return
        from fcspc_exact._search.kernels.clique import clique_with_quotas
        from fcspc_exact._search.kernels.compile import bitsets

        free = (board.graph.demands.excess == 0)[board.graph.kinds] & ~np.eye(board.size, dtype=bool)
        for row in range(board.size):
            earlier = np.flatnonzero(free[row, :row])
            if len(earlier) >= sharing - 1:
                among = bitsets(free[earlier][:, earlier])
                if clique_with_quotas(among, np.array([len(earlier)]), np.array([sharing - 1]), _WORK) is not False:
                    return
            if row % 8 == 0:
                yield
        board.refuted(length, "subgraph", solver="the pigeonhole principle")

    return follow(board, lambda: board.lower, attempt)
