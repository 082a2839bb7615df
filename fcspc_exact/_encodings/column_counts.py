"""A linear instance whose columns may move, as an ILP: how often each possible column stands among the checks.

The order of the columns changes no weight, and neither does scaling one. A zero column is never needed.
"""

from typing import NamedTuple

import numpy as np

from fcspc_exact._problems.linear_instance import LinearInstance
from fcspc_exact._spaces.words import Array, all_digits

MOST_MESSAGES = 2**10


class ColumnCounts(NamedTuple):
    """The counts add up to the number of checks, and `gains @ counts >= missing`."""

    columns: Array  # [column, row]
    gains: Array  # [message, column]: the weight of its symbol there, for the messages that ask something
    missing: Array  # [message]

    def generator(self, counts: list[int]) -> Array:
        identity = np.eye(self.columns.shape[1], dtype=np.uint8)
        return np.hstack([identity, np.repeat(self.columns, counts, axis=0).T])


def has_column_counts(instance: LinearInstance) -> bool:
    return instance.space.columns_may_move and instance.checks >= 0 and 1 < instance.goal.size <= MOST_MESSAGES


def column_counts(instance: LinearInstance) -> ColumnCounts:
    space, k = instance.space, instance.dimension
    vectors = all_digits(k, space.q)
    multiples = space.ring.times[space.scalings][:, vectors] @ space.q ** np.arange(k - 1, -1, -1)
    leaders = np.unique(multiples.min(axis=0))[1:]  # the least of each nonzero vector's scalings
    missing = (instance.all_needs()[multiples].max(axis=0) - space.weights(k))[leaders]
    gains = space.weights(1)[space.ring.span(vectors[leaders].T)[leaders]]
    return ColumnCounts(vectors[leaders], gains[missing > 0], missing[missing > 0])
