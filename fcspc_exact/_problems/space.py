"""A word space: an alphabet with a metric. It says how two words subtract, what a difference weighs, and which
symmetries hold. Techniques, bounds and encodings ask it, and never work these out from q and b.

Words are integers in base q, as in words.py. A word is short if the space can list all words of its length.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from fcspc_exact._problems import words
from fcspc_exact._problems.rings import Ring
from fcspc_exact._problems.words import Array


@dataclass(frozen=True)
class WordSpace(ABC):
    b: int  # the neighbouring symbols that each term of a weight reads: a window
    q: int

    # Its names.

    @property
    @abstractmethod
    def name(self) -> str:
        """As the argument `metric` gives it."""

    @property
    @abstractmethod
    def mark(self) -> str:
        """What follows N, A or r in a formula."""

    def __str__(self) -> str:
        metric = f"{self.name.replace('hamming', 'Hamming')} metric"
        return metric if self.is_binary else f"{metric}, q = {self.q}"

    def to_record(self) -> dict[str, Any]:
        return {"metric": self.name} if self.is_binary else {"metric": self.name, "alphabet": self.q}

    # Its words, and how they subtract.

    @property
    def is_binary(self) -> bool:
        """For the constructions and the arguments that are about bits."""
        return self.q == 2

    @property
    def subtracts_by_xor(self) -> bool:
        return self.q.bit_count() == 1

    @property
    @abstractmethod
    def ring(self) -> Ring:
        """What a linear code is linear over."""

    def count(self, length: int) -> int:
        """The number of words of this length."""
        return int(self.q**length)

    def minus(self, one: Any, other: Any) -> Any:
        """The difference of arrays of short words. Its weight is their distance."""
        return words.minus(one, other, self.q)

    def support(self, one: Any, other: Any) -> Any:
        """For arrays of short words, the binary words that mark where they differ."""
        return words.differ(one, other, self.q)

    # What a difference weighs.

    @abstractmethod
    def weights(self, length: int) -> Array:
        """The weight of every word of this length."""

    @abstractmethod
    def distances(self, one: Any, other: Any, length: int) -> Array:
        """Between arrays of short words."""

    @abstractmethod
    def planes(self, words: Sequence[int], length: int) -> Array:
        """Words of any length as [word, plane, limb] arrays. `plane_weights` of an XOR of two is their distance."""

    @abstractmethod
    def digit_planes(self, digits: Array) -> Array:
        """The same, from [word, position]."""

    @abstractmethod
    def balls_by_length(self, radius: int) -> Iterator[tuple[int, Array]]:
        """For n = 0, 1, 2, ..., the exact sizes of the balls of radius -1 to `radius`, in that order."""

    def ball_sizes(self, radius: int, start: int = 0) -> Iterator[tuple[int, int]]:
        """The size of one ball at each length from `start` on."""
        return ((n, balls[-1]) for n, balls in self.balls_by_length(radius) if n >= start)

    def ball(self, length: int, radius: int) -> int:
        if radius < 0:
            return 0
        _, size = next(self.ball_sizes(min(radius, length), length))
        return int(size)

    @abstractmethod
    def pinned_ball_sizes(self, radius: int) -> Iterator[tuple[int, int]]:
        """For n = 1, 2, ..., how many words of weight at most `radius` have the symbol 1 in a given place."""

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

    # Which symmetries hold. Adding one word to all is always one, so the first word may be zero.

    @property
    @abstractmethod
    def has_renamings(self) -> bool:
        """Whether a column has several nonzero symbols, and they may be renamed in any way."""

    @property
    @abstractmethod
    def columns_may_move(self) -> bool:
        """Whether columns may be permuted freely. Otherwise a whole word may only be rotated and reflected."""

    @property
    @abstractmethod
    def has_parity_bit(self) -> bool:
        """Whether one more symbol can round every distance up to even."""

    @abstractmethod
    def rotations(self, length: int) -> Array:
        """The image of every word under each rotation and reflection, one symmetry a row."""
