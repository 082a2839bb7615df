"""Words as rows of digits, and sets of words as bits."""

from typing import Any

import numba
import numpy as np

from fcspc_exact._checker.definition import Array

ONE = np.uint64(1)


def all_words(q: int, length: int) -> Array:
    """Row w holds the digits of w in base q, highest first."""
    return np.indices((q,) * length, dtype=np.int8).reshape(length, q**length).T.copy()


def where_different(q: int, length: int) -> Array:
    """For each two words, the binary word that marks where they differ."""
    marks = np.zeros((1, 1), dtype=np.uint16)
    for _ in range(length):
        marks = (2 * marks[:, None, :, None] + ~np.eye(q, dtype=bool)[:, None, :]).reshape(q * len(marks), -1)
    return marks


@numba.njit(inline="always")  # type: ignore[untyped-decorator]
def count(bits: Any) -> Any:
    total = 0
    while bits:  # LLVM makes one instruction of this loop
        bits &= bits - ONE
        total += 1
    return total


@numba.njit(inline="always")  # type: ignore[untyped-decorator]
def lowest(bits: Any) -> Any:
    return count(~bits & (bits - ONE))
