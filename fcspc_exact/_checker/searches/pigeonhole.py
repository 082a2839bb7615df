"""Some word serves at least M / q^n rows, and rows can share a word only if they ask nothing of each other."""

import numpy as np

from fcspc_exact._checker.definition import Array
from fcspc_exact._checker.effort import Effort

MOST_SHARING = 16  # asking for fewer rows than must share is sound, and keeps the search short


def is_crowded(required: Array, words: int, effort: Effort) -> bool:
    """True if no set of that many rows could share a word."""
    free = [int.from_bytes(np.packbits(row == 0, bitorder="little").tobytes(), "little") for row in required]

    def can_share(rows: int, count: int) -> bool:
        if count > 2:
            effort.seconds_left()
        while 0 < count <= rows.bit_count():
            rows ^= 1 << (last := rows.bit_length() - 1)
            if (rest := rows & free[last]).bit_count() >= count - 1 and can_share(rest, count - 1):
                return True
        return count == 0

    return not can_share((1 << len(required)) - 1, min(-(-len(required) // words), MOST_SHARING))
