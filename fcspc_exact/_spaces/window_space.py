"""The b-symbol metrics, which count the cyclic windows of b symbols in which two words differ."""

from collections import deque
from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import count
from math import comb
from typing import Any

import numpy as np

from fcspc_exact._caches import cache_within
from fcspc_exact._spaces import supports
from fcspc_exact._spaces.rings import Ring, ring_of
from fcspc_exact._spaces.space import Shape, WordSpace
from fcspc_exact._spaces.words import Array, differ, minus_mod, support

_MOST_DIGITS = 10  # a larger alphabet needs letters, and so a later file format


@cache_within(megabytes=8, entries=256)
def windows(shape: Shape, length: int, b: int) -> list[list[int]]:
    """For each window that may be all zero, the positions of the word in it, counted from the left."""
    if shape is None:
        return [sorted({(start + i) % length for i in range(b)}) for start in range(length)]
    before, after = shape
    return [list(range(max(start, 0), min(start + b, length))) for start in range(-before, length + after - b + 1)]


@cache_within(megabytes=64, entries=128)
def _gains(shape: Shape, length: int, b: int) -> Array:
    words = np.arange(1 << length, dtype=np.int32)
    gains = np.full(1 << length, length, dtype=np.int8)
    for window in windows(shape, length, b):
        gains -= (words & sum(1 << (length - 1 - position) for position in window)) == 0
    return gains


@cache
def _least_symbols(q: int) -> Array:
    is_used = np.arange(2**q)[:, None] >> np.arange(q) & 1 == 1
    return np.where(is_used, np.arange(q), is_used.argmin(axis=1)[:, None]).astype(np.int8)


class WindowSpace(WordSpace):
    """A distance depends only on where two words differ, so a profile is a support. Make one with `window_space`."""

    profile_base = 2
    counts_windows = True

    @property
    def name(self) -> str:
        return {1: "hamming", 2: "pair"}.get(self.b, f"{self.b}-symbol")

    @property
    def mark(self) -> str:
        return {1: "", 2: "_p"}.get(self.b, f"_{self.b}")

    @property
    def title(self) -> str:
        return f"{self.name.replace('hamming', 'Hamming')} metric"

    @property
    def format(self) -> int:
        if self.is_binary:
            return 1
        return 2 if self.q <= _MOST_DIGITS else 3

    @property
    def ring(self) -> Ring:
        return ring_of(self.q)

    def minus(self, one: Any, other: Any) -> Any:
        """A symbol of GF(p^m) is m digits in base p."""
        return one ^ other if self.subtracts_by_xor else minus_mod(one, other, self.ring.characteristic)

    def profile(self, one: Any, other: Any, radix: int | None = None) -> Any:
        return differ(one, other, radix or self.q)

    def profiles_of_digits(self, one: Array, other: Array) -> list[int]:
        return support(one != other)

    def profile_weights(self, profiles: Any, length: int) -> Any:
        nonzero_windows = supports.covered(profiles, length, self.b)
        return nonzero_windows.bit_count() if isinstance(profiles, int) else np.bitwise_count(nonzero_windows)

    def profiles_within(self, places: Sequence[int]) -> list[int]:
        whole = [0]
        for place in places:
            whole += [z | 1 << place for z in whole]
        return whole

    def gains(self, shape: Shape, length: int) -> Array:
        return _gains(shape, length, self.b)

    def surroundings(self, profiles: Sequence[int], length: int) -> list[tuple[int, int, int]]:
        found, most = [], self.b - 1
        for z in profiles:
            covered = z
            for shift in range(1, self.b):
                covered |= z << shift
            found.append(
                (min((z & -z).bit_length() - 1, most), min(length - z.bit_length(), most), covered.bit_count())
            )
        return found

    def gains_at(self, columns: Array, profiles: Array, length: int) -> tuple[Array, Array]:
        """The columns add those of their windows that the word leaves zero."""
        added = np.zeros(1, dtype=np.int64)  # the nonzero windows, by the support at the columns
        for column in reversed(columns.tolist()):
            added = np.concatenate([added, added | supports.covered(1 << (length - 1 - column), length, self.b)])
        nonzero, groups = np.unique(supports.covered(profiles, length, self.b) & added[-1], return_inverse=True)
        return groups, np.bitwise_count(added & ~nonzero[:, None])

    def distances(self, one: Any, other: Any, length: int) -> Array:
        return np.asarray(supports.all_weights(length, self.b)[self.profile(one, other)])

    def packed_digits(self, digits: Array) -> Array:
        """[word, plane, limb], with a plane for each bit of each symbol of a window."""
        bits, length = (self.q - 1).bit_length(), digits.shape[1]
        packed = np.zeros((len(digits), self.b, bits, 8 * (length // 64 + 1)), dtype=np.uint8)
        moved = digits.take((np.arange(length) + np.arange(self.b)[:, None]) % max(length, 1), axis=1)
        for bit in range(bits):
            packed[:, :, bit, : (length + 7) // 8] = np.packbits(moved & 1 << bit, axis=2)
        return packed.reshape(len(digits), self.b * bits, -1).view(np.uint64)

    def packed_distances(self, one: Array, other: Array | None = None) -> Array:
        planes = one if other is None else one ^ other
        covered = planes[..., 0, :]
        for plane in range(1, planes.shape[-2]):
            covered = covered | planes[..., plane, :]
        return np.asarray(np.bitwise_count(covered).sum(axis=-1, dtype=np.int32))

    @property
    def mean_weight(self) -> Fraction:
        return Fraction(self.window_values - 1, self.window_values)

    @property
    def detour_factor(self) -> Fraction:
        return Fraction(1)

    def balls_by_length(self, radius: int) -> Iterator[tuple[int, Array]]:
        """The weight enumerator W_n(y) is the trace of the n-th power of a transfer matrix.

        Its characteristic polynomial gives
        W_n = W_(n-1) + (q - 1) (y W_(n-1) + sum over j = 2..b of (y^j - y^(j-1)) W_(n-j)).
        That is W_n = W_(n-1) + (q - 1) (y (W_(n-1) + S_n) - S_n), where S_n is the sum of y^(j-1) W_(n-j) over those j.
        Ball sizes are its running sums, so they obey the same recurrence.
        """
        b, recent = self.b, list[Array]()

        def times_y(series: Array, power: int = 1) -> Array:
            return np.concatenate([np.zeros(power, dtype=object), series])[: radius + 2]

        for n in range(b + 1):
            recent.append(np.array([0] + [1 if d < n else self.count(n) for d in range(radius + 1)], dtype=object))
            yield n, recent[-1]
        earlier = sum((times_y(recent[-j], j - 1) for j in range(2, b + 1)), 0 * recent[-1])  # S_n
        for n in count(b + 1):
            raised = times_y(recent[-1] + earlier)
            balls = np.full(radius + 2, self.count(n), dtype=object)  # from the radius n on, a ball is everything
            balls[: n + 1] = recent[-1][: n + 1] + (self.q - 1) * (raised[: n + 1] - earlier[: n + 1])
            earlier = raised - times_y(recent[-b], b)
            recent = [*recent[-b:], balls]
            yield n, balls

    def ball_sizes(self, radius: int, start: int = 0) -> Iterator[tuple[int, int]]:
        return self._hamming_ball_sizes(radius, start) if self.b == 1 else super().ball_sizes(radius, start)

    def _hamming_ball_sizes(self, radius: int, start: int) -> Iterator[tuple[int, int]]:
        """The closed form is much quicker for long words."""
        volume = sum(comb(start, i) * (self.q - 1) ** i for i in range(radius + 1))
        for n in count(start):
            yield n, volume
            volume = self.q * volume - comb(n, radius) * (self.q - 1) ** (radius + 1)

    def pinned_ball_sizes(self, radius: int) -> Iterator[tuple[int, list[int]]]:
        """Such a word is a row of gaps. Each runs from a nonzero symbol to the next, and weighs min(its length, b)."""

        def after_a_gap(words: Array, weight: int) -> Array:
            return np.concatenate([np.zeros(weight, dtype=object), (self.q - 1) * words])[: radius + 1]

        # recent[-i][w] counts the rows of gaps of weight w that are i shorter than n.
        recent = deque([np.array([1] + [0] * radius, dtype=object)], maxlen=self.b)
        much_shorter = np.zeros(radius + 1, dtype=object)  # the same, for all that are shorter by b or more
        for n in count(1):
            if n >= self.b:
                much_shorter = much_shorter + recent[-self.b]
            words = after_a_gap(much_shorter, self.b)
            for gap in range(1, min(self.b - 1, n) + 1):
                words = words + after_a_gap(recent[-gap], gap)
            recent.append(words)
            yield n, [int(words.sum()) // (self.q - 1)] * (self.q - 1)

    def hamming_distance_for(self, distance: int) -> int:
        """Lemma 3.17: a support that leaves out some position meets one window more than it has positions."""
        return distance if self.b == 1 else distance - 1

    def least_symbols(self) -> Array:
        """An unused symbol may become the least unused one."""
        return _least_symbols(self.q)


class PackedWindowSpace(WindowSpace):
    """The same answers for bits, more quickly: a word is its own support."""

    def profiles_from(self, word: int, length: int) -> Array:
        return np.arange(1 << length) ^ word

    def weights(self, length: int) -> Array:
        return supports.all_weights(length, self.b)

    def packed(self, words: Sequence[int], length: int) -> Array:
        limbs, shifts = length // 64 + 1, range(self.b)
        raw = b"".join(supports.rotate(word, length, shift).to_bytes(8 * limbs) for word in words for shift in shifts)
        return np.frombuffer(raw, dtype=np.uint64).reshape(len(words), self.b, limbs)


@cache
def window_space(b: int, q: int = 2) -> WordSpace:
    symbol_weights = (0,) + (1,) * (q - 1)
    return PackedWindowSpace(b, symbol_weights) if q == 2 else WindowSpace(b, symbol_weights)


HAMMING, PAIR = window_space(1), window_space(2)
