"""The b-symbol metrics, which count the cyclic windows of b symbols in which two words differ."""

import re
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import count
from math import comb
from typing import Any

import numpy as np

from fcspc_exact._errors import unknown
from fcspc_exact._problems import supports
from fcspc_exact._problems.limits import MAX_ALPHABET, MAX_WINDOW, whole
from fcspc_exact._problems.rings import Ring, ring_of
from fcspc_exact._problems.space import WordSpace
from fcspc_exact._problems.words import Array, all_digits, to_digits


class WindowSpace(WordSpace):
    """A distance depends only on where two words differ. Make one with `window_space`."""

    @property
    def name(self) -> str:
        return {1: "hamming", 2: "pair"}.get(self.b, f"{self.b}-symbol")

    @property
    def mark(self) -> str:
        return {1: "", 2: "_p"}.get(self.b, f"_{self.b}")

    @property
    def ring(self) -> Ring:
        return ring_of(self.q)

    def weights(self, length: int) -> Array:
        return self.distances(np.arange(self.count(length)), 0, length)

    def distances(self, one: Any, other: Any, length: int) -> Array:
        return np.asarray(supports.all_weights(length, self.b)[self.support(one, other)])

    def planes(self, words: Sequence[int], length: int) -> Array:
        return self.digit_planes(to_digits(words, length, self.q))

    def digit_planes(self, digits: Array) -> Array:
        bits, length = (self.q - 1).bit_length(), digits.shape[1]
        packed = np.zeros((len(digits), self.b, bits, 8 * (length // 64 + 1)), dtype=np.uint8)
        moved = digits.take((np.arange(length) + np.arange(self.b)[:, None]) % max(length, 1), axis=1)
        for bit in range(bits):
            packed[:, :, bit, : (length + 7) // 8] = np.packbits(moved & 1 << bit, axis=2)
        return packed.reshape(len(digits), self.b * bits, -1).view(np.uint64)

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

    def pinned_ball_sizes(self, radius: int) -> Iterator[tuple[int, int]]:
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
            yield n, int(words.sum()) // (self.q - 1)

    def hamming_distance_for(self, distance: int) -> int:
        """Lemma 3.17: a support that leaves out some position meets one window more than it has positions."""
        return distance if self.b == 1 else distance - 1

    @property
    def has_renamings(self) -> bool:
        return not self.is_binary

    @property
    def columns_may_move(self) -> bool:
        return self.b == 1

    @property
    def has_parity_bit(self) -> bool:
        return self.is_binary and self.b == 1

    def rotations(self, length: int) -> Array:
        forwards = self.q ** np.arange(length - 1, -1, -1)
        orders = [np.roll(side, shift) for side in (forwards, np.flip(forwards)) for shift in range(max(length, 1))]
        return np.asarray(np.array(orders) @ all_digits(length, self.q).T, dtype=np.int32)


class PackedWindowSpace(WindowSpace):
    """The same answers for bits, more quickly: a word is its own support."""

    def minus(self, one: Any, other: Any) -> Any:
        return one ^ other

    def support(self, one: Any, other: Any) -> Any:
        return one ^ other

    def weights(self, length: int) -> Array:
        return supports.all_weights(length, self.b)

    def planes(self, words: Sequence[int], length: int) -> Array:
        limbs, shifts = length // 64 + 1, range(self.b)
        raw = b"".join(supports.rotate(word, length, shift).to_bytes(8 * limbs) for word in words for shift in shifts)
        return np.frombuffer(raw, dtype=np.uint64).reshape(len(words), self.b, limbs)

    def rotations(self, length: int) -> Array:
        return supports.cyclic_symmetries(length)


def window_space(b: int, q: int = 2) -> WordSpace:
    return PackedWindowSpace(b, q) if q == 2 else WindowSpace(b, q)


HAMMING, PAIR = window_space(1), window_space(2)


def space_named(metric: str, alphabet: int = 2) -> WordSpace:
    q = whole("the alphabet", alphabet, 2, MAX_ALPHABET)
    name = metric.strip().lower() if isinstance(metric, str) else ""
    if name in ("hamming", "pair"):
        return window_space(1 if name == "hamming" else 2, q)
    if match := re.fullmatch(r"([0-9]{1,9})-symbol", name):
        return window_space(whole("the metric's window", int(match[1]), 1, MAX_WINDOW), q)
    raise unknown("metric", metric, ["pair", "hamming", "3-symbol", "4-symbol"])


def plane_weights(planes: Array) -> Array:
    covered = planes[..., 0, :]
    for plane in range(1, planes.shape[-2]):
        covered = covered | planes[..., plane, :]
    return np.asarray(np.bitwise_count(covered).sum(axis=-1, dtype=np.int16))
