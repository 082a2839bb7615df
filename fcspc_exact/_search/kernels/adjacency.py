"""Which short words are far apart, as the rows of bits that the clique searches read."""

from functools import lru_cache
from typing import Any

import numpy as np

from fcspc_exact._jit import kernel
from fcspc_exact._search.kernels.compile import BLOCK, add_block, heavy_bits, large_bits
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array, all_digits


def adjacency(
    space: WordSpace,
    length: int,
    distance: int,
    words: Array,
    members: Array | None = None,
    starts: Array | None = None,
) -> Array:
    """Row i holds the words that are far from word i, or from all of members[starts[i] : starts[i + 1]]."""
    rows = np.empty((len(words), -(-len(words) // 64)), dtype=np.uint64)
    members, starts = words if members is None else members, np.arange(len(words) + 1) if starts is None else starts
    if space.counts_windows:
        _by_windows(_bit_planes(space, length), words, members, starts, length, space.b, distance, rows)
    else:
        _by_symbols(all_digits(length, space.q), _symbol_distances(space), words, members, starts, distance, rows)
    return rows


@lru_cache(maxsize=4)
def _bit_planes(space: WordSpace, length: int) -> Array:
    """[bit of a symbol, word]"""
    if space.is_binary:
        return np.arange(1 << length, dtype=np.uint32)[None]
    q, places = space.q, 2 ** np.arange(length)[::-1]
    return np.array(
        [(all_digits(length, q) >> bit & 1) @ places for bit in range((q - 1).bit_length())], dtype=np.uint32
    )


@kernel
def _by_windows(
    planes: Any, words: Any, members: Any, starts: Any, length: int, b: int, distance: int, rows: Any
) -> int:
    size, limbs = rows.shape
    own = np.zeros((len(planes), 64 * limbs), dtype=np.uint32)
    apart, covered = np.empty(64 * limbs, dtype=np.uint32), np.empty(64 * limbs, dtype=np.uint32)
    for plane in range(len(planes)):
        for u in range(size):
            own[plane, u] = planes[plane, words[u]]
    mask = np.uint32((1 << length) - 1)
    for v in range(size):
        for x in range(limbs):
            rows[v, x] = ~np.uint64(0) >> np.uint64(max(64 * (x + 1) - size, 0))
        for member in members[starts[v] : starts[v + 1]]:
            first = planes[0, member]
            for u in range(64 * limbs):
                covered[u] = apart[u] = own[0, u] ^ first
            for plane in range(1, len(planes)):
                word = planes[plane, member]
                for u in range(64 * limbs):
                    covered[u] = apart[u] = apart[u] | own[plane, u] ^ word
            for shift in range(1, min(b, length)):
                left, right = np.uint32(shift), np.uint32(length - shift)
                for u in range(64 * limbs):
                    covered[u] |= (np.uint32(apart[u] << left) | np.uint32(apart[u] >> right)) & mask
            for x in range(limbs):
                rows[v, x] &= heavy_bits(covered, 64 * x, distance)
    return 0


@lru_cache(maxsize=4)
def _symbol_distances(space: WordSpace) -> Array:
    return space.distances(np.arange(space.q)[:, None], np.arange(space.q), 1)


@kernel
def _by_symbols(digits: Any, apart: Any, words: Any, members: Any, starts: Any, distance: int, rows: Any) -> int:
    """added[p, s] holds what the symbol s at the position p adds to the distance from each word."""
    (size, limbs), length = rows.shape, digits.shape[1]
    added, sums = np.zeros((length, len(apart), 64 * limbs), dtype=np.int16), np.empty(64 * limbs, dtype=np.int16)
    for p in range(length):
        for s in range(len(apart)):
            for u in range(size):
                added[p, s, u] = apart[s, digits[words[u], p]]
    for v in range(size):
        for x in range(limbs):
            rows[v, x] = ~np.uint64(0) >> np.uint64(max(64 * (x + 1) - size, 0))
        for member in members[starts[v] : starts[v + 1]]:
            sums[:] = 0
            for p in range(length):
                for start in range(0, 64 * limbs, BLOCK):
                    add_block(sums, start, added, (p * len(apart) + digits[member, p]) * 64 * limbs + start)
            for x in range(limbs):
                rows[v, x] &= large_bits(sums, 64 * x, distance)
    return 0
