"""How the search for a generator, row by row, is set up for an instance. The finder and the refuters share this."""

from collections.abc import Generator
from typing import TYPE_CHECKING

import numpy as np

from fcspc_exact._problems.linear_instance import LinearInstance
from fcspc_exact._search.technique import SLICE
from fcspc_exact._spaces.words import Array, differ

if TYPE_CHECKING:
    from fcspc_exact._search.kernels.rows import RowSearch

SOLVER = "row search"
_LONGEST = 62  # a codeword's support is one machine word
_MOST_WORDS, _MOST_LIGHT_MESSAGES = 2**18, 2**18
_MOST_TABLE_BYTES = 2**28
_MOST_INFORMATION_SETS = 2**14


def _tables_fit(instance: LinearInstance, runs: int) -> bool:
    """If the checks stand in so many runs. A kind of message is a missing weight, and the zeros around each run."""
    space = instance.space
    kinds = min(space.profile_count(instance.dimension), instance.distance * space.b ** (2 * runs))
    return bool(8 * kinds * space.count(instance.checks) <= _MOST_TABLE_BYTES)


def can_search(instance: LinearInstance) -> bool:
    """Among the generators that start with the identity matrix."""
    space = instance.space
    if not 0 < instance.dimension <= instance.length <= _LONGEST or space.count(instance.checks) > _MOST_WORDS:
        return False
    return space.ball(instance.dimension, instance.distance - 1) <= _MOST_LIGHT_MESSAGES and _tables_fit(instance, 1)


def can_refute(instance: LinearInstance) -> bool:
    """Among all generators."""
    if not can_search(instance) or instance.information_set_count > _MOST_INFORMATION_SETS:
        return False
    return _tables_fit(instance, 1 + min(instance.checks_among_the_pivots, instance.dimension))


def order_of_rows(instance: LinearInstance) -> tuple[int, ...]:
    """Each next row is the one that the messages on the rows so far ask most of."""
    if instance.needs is None:  # an echelon form leaves least room to the last rows
        return tuple(reversed(range(instance.dimension)))
    k, space = instance.dimension, instance.space
    missing = (instance.needs - space.weights(k)).clip(0).astype(float)
    load = np.bincount(differ(np.arange(space.count(k)), 0, space.q), missing**3, minlength=2**k)
    order: list[int] = []
    supports = np.zeros(1, dtype=np.int64)  # of the messages on the chosen rows
    while len(order) < k:
        left = (row for row in range(k) if row not in order)
        order.append(max(left, key=lambda row: load[supports | 1 << (k - 1 - row)].sum()))
        supports = np.concatenate([supports, supports | 1 << (k - 1 - order[-1])])
    return tuple(order)


def row_search(instance: LinearInstance, pivots: tuple[int, ...], order: tuple[int, ...]) -> "RowSearch":
    from fcspc_exact._search.kernels.rows import RowSearch  # Numba is slow to load

    return RowSearch(instance, pivots, order)


def search_all(instance: LinearInstance, order: tuple[int, ...]) -> Generator[None, None, Array | None]:
    """A generator, or None if there is none. For an instance that it `can_refute`."""
    for pivots in instance.information_sets():
        search = row_search(instance, pivots, order)
        while (is_solved := search.run(SLICE)) is None:
            yield
        if is_solved:
            return search.generator()
        yield
    return None
