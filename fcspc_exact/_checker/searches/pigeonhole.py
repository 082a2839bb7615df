"""Refutes a length for a large matrix by the pigeonhole lemma.

Among M rows and q^n words, some word serves M / q^n rows, rounded up. Rows can share a word only if they ask nothing of
each other. So there is no code if no set of that many rows asks nothing of each other.
"""

import numpy as np

from fcspc_exact._checker.definition import Array, divided_up
from fcspc_exact._checker.effort import Effort

FEWEST_ROWS = 257  # a smaller matrix is left to the exhaustive search
MOST_SHARING = 16  # asking for fewer rows than must share is sound, and keeps the search short


def is_crowded(required: Array, word_count: int, effort: Effort) -> bool:
    """True if the rows cannot be served by so few words. False proves nothing."""
    may_share_with = [_as_set(row <= 0) for row in required]

    def can_share(rows: int, wanted: int) -> bool:
        """Whether `wanted` of these rows ask nothing of each other."""
        if wanted == 0:
            return True
        if wanted > 2:  # the other calls are too many and too short to look at the clock
            effort.stop_if_over()
        while rows.bit_count() >= wanted:
            last = rows.bit_length() - 1
            rows ^= 1 << last
            partners = rows & may_share_with[last]
            if partners.bit_count() >= wanted - 1 and can_share(partners, wanted - 1):
                return True
        return False

    all_rows = (1 << len(required)) - 1
    must_share = divided_up(len(required), word_count)
    return not can_share(all_rows, min(must_share, MOST_SHARING))


def _as_set(members: Array) -> int:
    """A set of rows is an integer, with bit i for row i."""
    return int.from_bytes(np.packbits(members, bitorder="little").tobytes(), "little")
