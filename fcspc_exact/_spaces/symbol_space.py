"""The Lee metric and its kin: symbols subtract mod q, and a word weighs the sum of its symbols' weights.

The weights are symmetric, and positive but for that of zero. They need not meet the triangle inequality.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from itertools import count, product
from typing import Any

import numpy as np

from fcspc_exact._caches import cache_within
from fcspc_exact._spaces.rings import Ring, integers_mod
from fcspc_exact._spaces.space import Shape, WordSpace
from fcspc_exact._spaces.words import Array, minus_mod, valued_difference


def lee_weights(q: int) -> tuple[int, ...]:
    return tuple(min(symbol, q - symbol) for symbol in range(q))


@dataclass(frozen=True)
class SymbolSpace(WordSpace):
    """A profile is the distance itself. Make one with `lee_space` or `symbol_space`."""

    is_named_lee: bool

    profile_base = 1
    counts_windows = False

    @property
    def name(self) -> str:
        return "lee" if self.is_named_lee else "weights:" + ",".join(map(str, self.symbol_weights))

    @property
    def mark(self) -> str:
        return "_L" if self.is_named_lee else "_w"

    @property
    def title(self) -> str:
        return "Lee metric" if self.is_named_lee else self.name.replace(":", " ")

    def __str__(self) -> str:
        """With q even if it is 2, which is what a user gets who forgot to give the alphabet."""
        return f"{self.title}, q = {self.q}"

    @property
    def format(self) -> int:
        return 3

    @property
    def ring(self) -> Ring:
        return integers_mod(self.q)

    def minus(self, one: Any, other: Any) -> Any:
        return minus_mod(one, other, self.q)

    def profile(self, one: Any, other: Any, radix: int | None = None) -> Any:
        return valued_difference(one, other, radix or self.q, self.symbol_weights, self.profile_base)

    def profiles_of_digits(self, one: Array, other: Array) -> list[int]:
        return list(self.packed_distances(self.packed_digits(one), self.packed_digits(other)).tolist())

    def profile_weights(self, profiles: Any, length: int) -> Any:
        return profiles

    def profiles_within(self, places: Sequence[int]) -> list[int]:
        return list(range(self.profile_count(len(places))))

    def gains(self, shape: Shape, length: int) -> Array:
        return np.arange(self.profile_count(length))

    def surroundings(self, profiles: Sequence[int], length: int) -> list[tuple[int, int, int]]:
        return [(0, 0, weight) for weight in profiles]

    def gains_at(self, columns: Array, profiles: Array, length: int) -> tuple[Array, Array]:
        return np.zeros_like(profiles), self.gains(None, len(columns))[None]

    def distances(self, one: Any, other: Any, length: int) -> Array:
        return np.asarray(self.profile(one, other), dtype=np.int16)

    def packed_digits(self, digits: Array) -> Array:
        return digits.astype(np.int8)

    def packed_distances(self, one: Array, other: Array | None = None) -> Array:
        differences = one if other is None else np.abs(one - other)  # a symbol weighs what its negative does
        return np.asarray(self._weight_table.take(differences).sum(axis=-1, dtype=np.int32))

    @cached_property
    def _weight_table(self) -> Array:
        return np.array(self.symbol_weights, dtype=np.int8)

    @property
    def mean_weight(self) -> Fraction:
        return Fraction(sum(self.symbol_weights), self.q)

    def most_apart(self, size: Any) -> Any:
        """The sum over all pairs is a quadratic form in how often each symbol occurs, and the weights' Fourier
        coefficients are its eigenvalues. If all but the first are at most 0, it is greatest at equal shares."""
        by_heaviest = super().most_apart(size)
        if not self._is_of_negative_type:
            return by_heaviest
        by_mean = size * size * sum(self.symbol_weights) // (2 * self.q)
        return min(by_heaviest, by_mean) if isinstance(size, int) else np.minimum(by_heaviest, by_mean)

    @cached_property
    def _is_of_negative_type(self) -> bool:
        """Exactly, as a coefficient may be 0. The matrix of w(x - y) less their mean has them as its eigenvalues. They
        are real, so none is positive just if its characteristic polynomial has no negative coefficient."""
        weights, symbols = np.array(self.symbol_weights, dtype=object), np.arange(self.q)
        matrix, identity = self.q * weights[symbols[:, None] - symbols] - weights.sum(), np.eye(self.q, dtype=object)
        horner = identity
        for power in range(1, self.q + 1):  # Faddeev and LeVerrier's recurrence
            coefficient = -np.trace(matrix @ horner) // power
            if coefficient < 0:
                return False
            horner = matrix @ horner + coefficient * identity
        return True

    @cached_property
    def detour_factor(self) -> Fraction:
        weights, q = self.symbol_weights, self.q
        steps = product(range(q), range(1, q))
        return max(Fraction(weights[(x + y) % q], weights[x] + weights[y]) for x, y in steps)

    def balls_by_length(self, radius: int) -> Iterator[tuple[int, Array]]:
        """A longer word is any symbol, and then a word in a ball that is smaller by that symbol's weight."""
        balls = np.array([0] + [1] * (radius + 1), dtype=object)
        weights, symbols = (part.tolist() for part in np.unique(self.symbol_weights, return_counts=True))
        for n in count():
            yield n, balls
            shorter, balls = balls, np.zeros_like(balls)
            for weight, number in zip(weights, symbols, strict=True):
                balls[weight:] += number * shorter[: max(len(balls) - weight, 0)]

    def pinned_ball_sizes(self, radius: int) -> Iterator[tuple[int, list[int]]]:
        for n, balls in self.balls_by_length(radius):
            yield n + 1, [balls[max(radius + 1 - weight, 0)] for weight in self.symbol_weights[1:]]

    def hamming_distance_for(self, distance: int) -> int:
        return -(-distance // min(self.symbol_weights[1:]))

    def least_symbols(self) -> Array:
        """An empty column may be shifted. Any column may be scaled, which in the Lee metric is to negate it."""
        return _least_symbols(self)


@cache_within(megabytes=4, entries=16)
def _least_symbols(space: SymbolSpace) -> Array:
    used, symbols = np.arange(2**space.q), np.arange(space.q)
    least = np.tile(symbols.astype(np.int8), (len(used), 1))
    for images in space.ring.times[space.scalings].astype(np.int8):
        moved = (2 ** symbols[images != symbols]).sum()
        fixes_all = used & moved == 0
        least[fixes_all] = np.minimum(least[fixes_all], images)
    least[0] = 0
    return least


@lru_cache(maxsize=16)
def symbol_space(symbol_weights: tuple[int, ...]) -> WordSpace:
    return SymbolSpace(1, symbol_weights, is_named_lee=False)


@cache
def lee_space(q: int) -> WordSpace:
    return SymbolSpace(1, lee_weights(q), is_named_lee=True)
