"""A word space: an alphabet with a metric. It says how two words subtract, what a difference weighs, and which
symmetries hold. Techniques, bounds and encodings ask it, and never work these out from q and b.

Every metric here adds up, over the cyclic windows of b symbols, what the heaviest difference in the window weighs.
Words are integers in base q, as in words.py. A word is short if the space can list all words of its length.

The profile of two words is a number that holds all that their distance depends on, also within longer words. It is the
sum of each difference's weight times profile_base^i, where i counts the places from the last. So with the base 2 it is
their support, and with the base 1 it is the distance itself.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import Any, ClassVar

import numpy as np

from fcspc_exact._spaces.rings import Ring
from fcspc_exact._spaces.words import Array, to_digits

Shape = tuple[int, int] | None  # the zeros that stand before and after a word, or None if its windows are cyclic


def most_separated(size: Any, symbols: int) -> Any:
    """The most pairs that one window separates among `size` words: they split evenly over its symbols."""
    share, extra = size // symbols, size % symbols
    return (size * size - extra * (share + 1) ** 2 - (symbols - extra) * share**2) // 2


@dataclass(frozen=True)
class WordSpace(ABC):
    b: int  # the neighbouring symbols that each term of a weight reads: a window
    symbol_weights: tuple[int, ...]  # of each difference of two symbols

    profile_base: ClassVar[int]
    counts_windows: ClassVar[bool]  # for what is only stated where a distance is a number of windows

    @cached_property
    def q(self) -> int:
        return len(self.symbol_weights)

    # Its names.

    @property
    @abstractmethod
    def name(self) -> str:
        """As the argument `metric` gives it."""

    @property
    @abstractmethod
    def mark(self) -> str:
        """What follows N, A or r in a formula."""

    @property
    @abstractmethod
    def title(self) -> str: ...

    def __str__(self) -> str:
        return self.title if self.q == 2 else f"{self.title}, q = {self.q}"

    def to_record(self) -> dict[str, Any]:
        return {"metric": self.name} if self.q == 2 else {"metric": self.name, "alphabet": self.q}

    @property
    @abstractmethod
    def format(self) -> int:
        """The first file format that can name it."""

    # Its words, and how they subtract.

    @cached_property
    def is_binary(self) -> bool:
        """For the constructions and the arguments that are about windows of bits."""
        return self.counts_windows and self.q == 2

    @property
    @abstractmethod
    def ring(self) -> Ring:
        """What a linear code is linear over."""

    @property
    def subtracts_by_xor(self) -> bool:
        return self.ring.characteristic == 2

    def count(self, length: int) -> int:
        """The number of words of this length."""
        return int(self.q**length)

    @abstractmethod
    def minus(self, one: Any, other: Any) -> Any:
        """The difference of arrays of short words, in the ring. Its weight is their distance."""

    # Profiles.

    @abstractmethod
    def profile(self, one: Any, other: Any, radix: int | None = None) -> Any:
        """Of arrays of short words. With a `radix` they are in that base, and use only the first so many symbols."""

    def profiles_from(self, word: int, length: int) -> Array:
        """Of one word with every word of its length. Each half is looked at by itself, which spares most divisions."""
        half = length // 2
        head, tail = divmod(word, self.count(half))
        of_heads = self.profile(np.arange(self.count(length - half)), head) * self.profile_base**half
        return np.asarray(np.add.outer(of_heads, self.profile(np.arange(self.count(half)), tail)).ravel())

    @abstractmethod
    def profiles_of_digits(self, one: Array, other: Array) -> list[int]:
        """Of words of any length, as [word, position]."""

    def profile_count(self, length: int) -> int:
        """The profiles of this length are the numbers below this. The last is that of two words farthest apart."""
        return 1 + self.heaviest * sum(self.profile_base**place for place in range(length))

    @abstractmethod
    def profile_weights(self, profiles: Any, length: int) -> Any:
        """The distance for one profile, or for each of an array."""

    @abstractmethod
    def profiles_within(self, places: Sequence[int]) -> list[int]:
        """For each profile of the symbols at these places, which count from the last: that of the whole words."""

    @abstractmethod
    def gains(self, shape: Shape, length: int) -> Array:
        """For each profile, its gain in this shape, as graph.py defines it."""

    @abstractmethod
    def surroundings(self, profiles: Sequence[int], length: int) -> list[tuple[int, int, int]]:
        """For each: its last and its first zeros, up to b - 1, and its weight if zeros stood all around it."""

    @abstractmethod
    def gains_at(self, columns: Array, profiles: Array, length: int) -> tuple[Array, Array]:
        """gains[groups[i], p] is what the profile p, at these columns, adds to profiles[i], which is zero there."""

    # What a difference weighs.

    def weights(self, length: int) -> Array:
        """The weight of every word of this length."""
        return self.distances(np.arange(self.count(length)), 0, length)

    @abstractmethod
    def distances(self, one: Any, other: Any, length: int) -> Array:
        """Between arrays of short words."""

    def packed(self, words: Sequence[int], length: int) -> Array:
        """Words of any length, one a row, for `packed_distances`."""
        return self.packed_digits(to_digits(words, length, self.q))

    @abstractmethod
    def packed_digits(self, digits: Array) -> Array:
        """The same, from [word, position]."""

    @abstractmethod
    def packed_distances(self, one: Array, other: Array | None = None) -> Array:
        """With no other word, from zero."""

    @cached_property
    def heaviest(self) -> int:
        """The most that one window adds to a distance."""
        return max(self.symbol_weights)

    @cached_property
    def weight_steps(self) -> list[tuple[int, int]]:
        """Each weight that a nonzero symbol has, rising, and how much more it is than the one before."""
        weights = sorted(set(self.symbol_weights))
        return [(weight, weight - lighter) for lighter, weight in pairwise(weights)]

    def diameter(self, length: int) -> int:
        return self.heaviest * length

    def windows_apart(self, distance: int) -> int:
        """The fewest windows in which two words at this distance differ."""
        return -(-distance // self.heaviest)

    @property
    @abstractmethod
    def mean_weight(self) -> Fraction:
        """Of a random window."""

    def most_apart(self, size: Any) -> Any:
        """A bound on what one window adds to the sum of all distances among so many words, for Plotkin's count."""
        return self.heaviest * most_separated(size, self.window_values)

    @property
    @abstractmethod
    def detour_factor(self) -> Fraction:
        """The least c >= 1 for which always d(x, z) <= c (d(x, y) + d(y, z))."""

    @property
    def has_triangle_inequality(self) -> bool:
        return self.detour_factor == 1

    def packing_radius(self, distance: int) -> int:
        """Balls of this radius around words at this distance are disjoint."""
        return (distance - 1) // (2 * self.detour_factor)

    @abstractmethod
    def balls_by_length(self, radius: int) -> Iterator[tuple[int, Array]]:
        """For n = 0, 1, 2, ..., the exact sizes of the balls of radius -1 to `radius`, in that order."""

    def ball_sizes(self, radius: int, start: int = 0) -> Iterator[tuple[int, int]]:
        """The size of one ball at each length from `start` on."""
        return ((n, balls[-1]) for n, balls in self.balls_by_length(radius) if n >= start)

    def ball(self, length: int, radius: int) -> int:
        if radius < 0:
            return 0
        _, size = next(self.ball_sizes(min(radius, self.diameter(length)), length))
        return int(size)

    @abstractmethod
    def pinned_ball_sizes(self, radius: int) -> Iterator[tuple[int, list[int]]]:
        """For n = 1, 2, ... and each symbol but zero, how many words within the radius have it in a given place."""

    @abstractmethod
    def hamming_distance_for(self, distance: int) -> int:
        """A Hamming distance that gives this distance, between words that are long enough for it."""

    @property
    def window_values(self) -> int:
        return self.count(self.b)

    @property
    def overlap(self) -> int:
        """The most that joining two words moves the sum of their weights (Lemma 3.7 for pairs)."""
        return self.b - 1

    # Which symmetries hold. Adding one word to all is always one, so the first word may be zero. So are rotating and
    # reflecting all words.

    @property
    def has_renamings(self) -> bool:
        """Whether a column has several nonzero symbols, and they may be renamed in any way."""
        return self.counts_windows and self.q > 2

    @cached_property
    def scalings(self) -> Array:
        """The units by which a column may be multiplied, since they keep every weight."""
        weights, ring = np.array(self.symbol_weights), self.ring
        return np.asarray(ring.units[(weights[ring.times[ring.units]] == weights).all(axis=1)])

    @cached_property
    def is_leader(self) -> Array:
        """For each symbol, whether no scaling lowers it."""
        return np.asarray(self.ring.times[self.scalings].min(axis=0) == np.arange(self.q))

    @property
    def nonzero_leaders(self) -> list[int]:
        return list(np.flatnonzero(self.is_leader)[1:].tolist())

    @abstractmethod
    def least_symbols(self) -> Array:
        """[used, symbol]: its least image under the symmetries of a column that fix each symbol whose bit is set."""

    @property
    def columns_may_move(self) -> bool:
        """Whether columns may be permuted freely."""
        return self.b == 1

    @property
    def has_parity_bit(self) -> bool:
        """Whether one more symbol can round every distance up to even."""
        return self.is_binary and self.b == 1

    @property
    def has_residual_codes(self) -> bool:
        """Whether a linear [n, k, d] code gives an [n - d, k - 1, d / q] code."""
        return self.counts_windows and self.b == 1 and self.ring.is_field

    def rotations(self, length: int) -> Array:
        """The image of every word under each rotation and reflection, one symmetry a row."""
        words = np.arange(self.count(length), dtype=np.int32)
        mirrored = words.reshape((self.q,) * length).T.ravel()
        heads = [self.count(shift) for shift in range(max(length, 1))]  # exchanging head and tail is a rotation
        return np.array([side.reshape(head, -1).T.ravel() for side in (words, mirrored) for head in heads])
