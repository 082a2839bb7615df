"""The b-symbol metric over q symbols: its distance, its balls and its symmetries."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from math import comb
from typing import Any

import numpy as np

from fcspc_exact._errors import unknown
from fcspc_exact._problems import supports
from fcspc_exact._problems.limits import MAX_ALPHABET, MAX_WINDOW, whole
from fcspc_exact._problems.words import Array, all_digits, differ, to_digits


@dataclass(frozen=True)
class Metric:
    """Counts the cyclic windows of b symbols in which two words differ."""

    b: int
    q: int = 2

    @property
    def name(self) -> str:
        return {1: "hamming", 2: "pair"}.get(self.b, f"{self.b}-symbol")

    @property
    def mark(self) -> str:
        """What follows N, A or r in a formula."""
        return {1: "", 2: "_p"}.get(self.b, f"_{self.b}")

    def __str__(self) -> str:
        return f"{self.name.replace('hamming', 'Hamming')} metric" + (f", q = {self.q}" if self.q > 2 else "")

    def to_record(self) -> dict[str, Any]:
        return {"metric": self.name} | ({"alphabet": self.q} if self.q > 2 else {})

    @property
    def window_values(self) -> int:
        return int(self.q**self.b)

    @property
    def overlap(self) -> int:
        """The most that joining two words moves the sum of their weights (Lemma 3.7 for pairs)."""
        return self.b - 1

    @property
    def ignores_order(self) -> bool:
        """Whether columns may be permuted freely. Otherwise a whole word may only be rotated and reflected."""
        return self.b == 1

    @property
    def has_parity_bit(self) -> bool:
        """Whether one more symbol can round every distance up to even."""
        return self == HAMMING

    def space(self, length: int) -> int:
        return int(self.q**length)

    def weights(self, length: int) -> Array:
        """The weight of every word of this length."""
        by_support = supports.all_weights(length, self.b)
        return by_support if self.q == 2 else by_support[differ(np.arange(self.space(length)), 0, self.q)]

    def distances(self, one: Any, other: Any, length: int) -> Array:
        """Between arrays of short words."""
        return np.asarray(supports.all_weights(length, self.b)[differ(one, other, self.q)])

    def planes(self, words: Sequence[int], length: int) -> Array:
        """Words of any length as [word, plane, limb] arrays. `plane_weights` of an XOR of two is their distance."""
        if self.q > 2:
            return self.digit_planes(to_digits(words, length, self.q))
        limbs, shifts = length // 64 + 1, range(self.b)
        raw = b"".join(supports.rotate(word, length, shift).to_bytes(8 * limbs) for word in words for shift in shifts)
        return np.frombuffer(raw, dtype=np.uint64).reshape(len(words), self.b, limbs)

    def digit_planes(self, digits: Array) -> Array:
        bits, length = (self.q - 1).bit_length(), digits.shape[1]
        packed = np.zeros((len(digits), self.b, bits, 8 * (length // 64 + 1)), dtype=np.uint8)
        moved = digits.take((np.arange(length) + np.arange(self.b)[:, None]) % max(length, 1), axis=1)
        for bit in range(bits):
            packed[:, :, bit, : (length + 7) // 8] = np.packbits(moved & 1 << bit, axis=2)
        return packed.reshape(len(digits), self.b * bits, -1).view(np.uint64)

    def balls_by_length(self, radius: int) -> Iterator[tuple[int, Array]]:
        """For n = 0, 1, 2, ..., the exact sizes of the balls of radius -1 to `radius`, in that order.

        The weight enumerator W_n(y) is the trace of the n-th power of a transfer matrix, whose characteristic
        polynomial gives W_n = W_(n-1) + (q - 1) (y W_(n-1) + sum over j = 2..b of (y^j - y^(j-1)) W_(n-j)).
        That is W_n = W_(n-1) + (q - 1) (y (W_(n-1) + S_n) - S_n), where S_n is the sum of y^(j-1) W_(n-j) over those j.
        Ball sizes are its running sums, so they obey the same recurrence.
        """
        b, recent = self.b, list[Array]()

        def times_y(series: Array, power: int = 1) -> Array:
            return np.concatenate([np.zeros(power, dtype=object), series])[: radius + 2]

        for n in range(b + 1):
            recent.append(np.array([0] + [1 if d < n else self.space(n) for d in range(radius + 1)], dtype=object))
            yield n, recent[-1]
        earlier = sum((times_y(recent[-j], j - 1) for j in range(2, b + 1)), 0 * recent[-1])  # S_n
        for n in count(b + 1):
            raised = times_y(recent[-1] + earlier)
            balls = np.full(radius + 2, self.space(n), dtype=object)  # from the radius n on, a ball is everything
            balls[: n + 1] = recent[-1][: n + 1] + (self.q - 1) * (raised[: n + 1] - earlier[: n + 1])
            earlier = raised - times_y(recent[-b], b)
            recent = [*recent[-b:], balls]
            yield n, balls

    def ball_sizes(self, radius: int, start: int = 0) -> Iterator[tuple[int, int]]:
        """The size of one ball at each length from `start` on."""
        if not self.ignores_order:
            yield from ((n, balls[-1]) for n, balls in self.balls_by_length(radius) if n >= start)
        volume = sum(comb(start, i) * (self.q - 1) ** i for i in range(radius + 1))
        for n in count(start):
            yield n, volume
            volume = self.q * volume - comb(n, radius) * (self.q - 1) ** (radius + 1)

    def ball(self, length: int, radius: int) -> int:
        return 0 if radius < 0 else int(next(self.ball_sizes(min(radius, length), length))[1])

    def rotations(self, length: int) -> Array:
        """The image of every word under each rotation and reflection, one symmetry a row."""
        if self.q == 2:
            return supports.cyclic_symmetries(length)
        values = self.q ** np.arange(length)[::-1]
        orders = [np.roll(side, shift) for side in (values, values[::-1]) for shift in range(max(length, 1))]
        return np.asarray(np.array(orders) @ all_digits(length, self.q).T, dtype=np.int32)


HAMMING, PAIR = Metric(1), Metric(2)


def metric_named(metric: str, alphabet: int = 2) -> Metric:
    name, q = (
        metric.strip().lower() if isinstance(metric, str) else "",
        whole("the alphabet", alphabet, 2, MAX_ALPHABET),
    )
    if name in ("hamming", "pair"):
        return Metric(1 if name == "hamming" else 2, q)
    if match := re.fullmatch(r"([0-9]{1,9})-symbol", name):
        return Metric(whole("the metric's window", int(match[1]), 1, MAX_WINDOW), q)
    raise unknown("metric", metric, ["pair", "hamming", "3-symbol", "4-symbol"])


def plane_weights(planes: Array) -> Array:
    covered = planes[..., 0, :]
    for plane in range(1, planes.shape[-2]):
        covered = covered | planes[..., plane, :]
    return np.asarray(np.bitwise_count(covered).sum(axis=-1, dtype=np.int16))
