"""Where each word stands in a kernel's tables, for any alphabet.

A word is a head and a tail. The words of one head fill a run of slots, padded to whole units: limbs of a bitset, or
blocks of limbs. What an edge allows next to a word then depends only on that word's tail, and on the profile of the two
heads. So one row for each tail, read in the order that `route` gives for each head, serves every word.
"""

from functools import cached_property

import numpy as np

from fcspc_exact._caches import cache_within
from fcspc_exact._search.kernels.compile import bitsets
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array, all_digits


def _stride(places: int, unit: int) -> int:
    return max(unit, 1 << (places - 1).bit_length())


class Layout:
    def __init__(self, space: WordSpace, length: int, unit: int) -> None:
        self.space, self.length, self.unit = space, length, unit
        q = space.q
        tails = [tail for tail in range(length + 1) if q**tail <= (unit if space.is_binary else 256)]
        self.tail = max(tails, key=lambda tail: q**tail / _stride(q**tail, unit))
        self.places, self.heads = q**self.tail, q ** (length - self.tail)
        self.stride = _stride(self.places, unit)
        self.width = self.heads * self.stride
        words = np.arange(q**length)
        self.slots = words // self.places * self.stride + words % self.places
        self.filled = np.zeros(self.width, dtype=bool)
        self.filled[self.slots] = True

    @property
    def nbytes(self) -> int:
        """With the route and the digits, which are made when they are first needed."""
        return int(2 * self.heads**2 * (self.stride // self.unit) + self.width * (9 + self.length))

    def words(self, slots: Array) -> list[int]:
        return list((slots // self.stride * self.places + slots % self.stride).tolist())

    @cached_property
    def _head_profiles(self) -> Array:
        """Those that two heads can have, rising."""
        return np.unique(self.space.profile(np.arange(self.heads), 0))

    @cached_property
    def _tail_profiles(self) -> Array:
        """[tail, other tail]"""
        tails = np.arange(self.places)
        return np.asarray(self.space.profile(tails[:, None], tails), dtype=np.intp)

    @cached_property
    def route(self) -> Array:
        """[head, unit of the table]: the unit of a tail's row that belongs there."""
        heads, units = np.arange(self.heads, dtype=np.uint16), self.stride // self.unit
        places = self.space.profile(heads[:, None], heads)
        if self._head_profiles[-1] >= len(self._head_profiles):  # the rows leave out the profiles that cannot occur
            places = np.searchsorted(self._head_profiles, places)
        route = places[:, :, None] * units + np.arange(units, dtype=np.uint16)
        return np.asarray(route.reshape(self.heads, -1), dtype=np.uint16)

    @cached_property
    def digits(self) -> Array:
        """[slot, position]"""
        digits = np.zeros((self.width, self.length), dtype=np.int8)
        digits[self.slots] = all_digits(self.length, self.space.q)
        return digits

    def bit_rows(self, table: Array) -> Array:
        """From booleans table[kind, profile] to [kind, tail, limb], by the heads' profile and the other tail."""
        if not self.space.is_binary:
            return self._bit_rows_by_tails(table)
        padded = np.zeros((len(table), 1, self.width), dtype=bool)
        padded[:, 0, : table.shape[1]] = table
        moved = bitsets(padded)  # for bits, adding a tail just exchanges groups of them
        for step in (1, 2, 4, 8, 16, 32):
            low = np.uint64(sum(1 << bit for bit in range(64) if not bit & step))
            moved = np.concatenate([moved, (moved & low) << step | (moved >> step) & low], axis=1)
        if self.places <= 64:
            return np.ascontiguousarray(moved)
        exchanged = np.arange(self.places // 64)[:, None] ^ np.arange(moved.shape[2])
        return np.ascontiguousarray(moved[:, :, exchanged].swapaxes(1, 2)).reshape(len(table), self.places, -1)

    def _bit_rows_by_tails(self, table: Array) -> Array:
        """Many kinds and heads allow the same profiles of the tails, so each such set is laid out once."""
        by_heads = self._by_heads(table)
        as_bytes = np.ascontiguousarray(by_heads).view(f"V{by_heads.shape[2]}").ravel()
        _, firsts, sets = np.unique(as_bytes, return_index=True, return_inverse=True)
        flags = np.zeros((len(firsts), self.places, self.stride), dtype=bool)
        flags[..., : self.places] = by_heads.reshape(len(as_bytes), -1)[firsts].take(self._tail_profiles, axis=1)
        rows = bitsets(flags)[sets.reshape(len(table), -1)]  # [kind, profile of the heads, tail, limb]
        return np.ascontiguousarray(rows.swapaxes(1, 2)).reshape(len(table), self.places, -1)

    def _by_heads(self, table: Array) -> Array:
        """From table[kind, profile] to [kind, profile of the heads, profile of the tails]."""
        of_heads = self._head_profiles * self.space.profile_base**self.tail
        return np.asarray(table.take(of_heads[:, None] + np.arange(self.space.profile_count(self.tail)), axis=1))


layout = cache_within(megabytes=128, entries=16)(Layout)
