"""Supports: binary words that mark where two words differ. A b-symbol distance depends on nothing else."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from fcspc_exact._caches import cache_within
from fcspc_exact._spaces.words import Array


def rotate(word: Any, length: int, shift: int) -> Any:
    """A cyclic shift to the left, of one support or of an array of them."""
    shift %= length or 1
    return (word << shift | word >> (length - shift)) & ((1 << length) - 1)


def covered(word: Any, length: int, b: int) -> Any:
    """A 1 for each cyclic window of b bits that is not all zero."""
    windows = word
    for shift in range(1, min(b, length)):
        windows = windows | rotate(word, length, shift)
    return windows


def weight(word: int, length: int, b: int) -> int:
    return int(covered(word, length, b).bit_count())


@cache_within(megabytes=32, entries=32)
def all_weights(length: int, b: int) -> Array:
    """The weight of every support of this length."""
    weights: Array = np.bitwise_count(covered(np.arange(1 << length), length, b)).astype(np.int16)
    weights.flags.writeable = False
    return weights


def light_words(length: int, radius: int, b: int) -> Iterator[int]:
    """The nonzero words of weight at most `radius`, at a cost that follows their number."""
    stack = [(0, 0)]
    while stack:
        word, start = stack.pop()
        for position in range(start, length):
            heavier = word | 1 << position
            if weight(heavier, length, b) <= radius:
                yield heavier
                stack.append((heavier, position + 1))
