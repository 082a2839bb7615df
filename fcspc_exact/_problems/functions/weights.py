"""The weights that a function or a rule can read of a message."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations

import numpy as np

from fcspc_exact._caches import cache_within
from fcspc_exact._errors import InputError, unknown
from fcspc_exact._limits import MAX_ALPHABET
from fcspc_exact._spaces.metrics import space_named
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array, all_digits

_NAMES = ("pair", "hamming", "3-symbol", "lee", "metric", "sum")


@dataclass(frozen=True)
class Weight:
    """Each cyclic window adds the greatest value of a symbol in it. If windows are longer than 1, values are 0 or 1."""

    name: str  # that of the metric in which it is the distance from zero, or "sum"
    window: int
    values: tuple[int, ...]  # of each symbol

    @property
    def q(self) -> int:
        return len(self.values)

    @property
    def heaviest(self) -> int:
        """The most that one position adds."""
        return max(self.values)

    @property
    def is_of_the_paper(self) -> bool:
        return self.q == 2 and self.name in ("pair", "hamming")

    def __str__(self) -> str:
        if self.name == "sum":
            return "the sum of the symbols"
        if self.name.startswith("weights:"):
            return f"the weight {self.name.removeprefix('weights:')}"
        return f"the {self.name.replace('hamming', 'Hamming').replace('lee', 'Lee')} weight"

    def of(self, digits: Array) -> Array:
        """From [message, position]."""
        of_symbols = of_windows = np.array(self.values, dtype=np.uint8).take(digits)
        for place in range(1, self.window):
            of_windows = of_windows | np.roll(of_symbols, place, axis=1)
        return np.asarray(of_windows.sum(axis=1, dtype=np.int32))

    def of_all(self, k: int) -> Array:
        return _of_all(self, k)

    def is_attained(self, k: int) -> Array:
        """For each number up to the greatest weight, whether a message of length k has it as its weight."""
        if self.window > 1:  # a nonzero symbol lies in so many windows, and each further one can add one
            weights = np.arange(k + 1)
            return np.asarray((weights == 0) | (weights >= min(self.window, k)))
        sums = _sums(self.values, k)[k]
        return np.array([bit == "1" for bit in reversed(f"{sums:b}")])

    def symbols_adding_to(self, total: int, length: int) -> int:
        """A word whose symbols' values add up to the total, or to the nearest sum below it. Its zeros come first."""
        sums = _sums(self.values, length)
        left = (sums[length] % 2 ** (total + 1)).bit_length() - 1
        heaviest_first = sorted(range(self.q), key=lambda symbol: -self.values[symbol])
        word = place = 0
        while left:
            rest = sums[length - place - 1]
            symbol = next(x for x in heaviest_first if self.values[x] <= left and rest >> (left - self.values[x]) & 1)
            word += symbol * self.q**place
            left, place = left - self.values[symbol], place + 1
        return word

    def slope(self, space: WordSpace) -> Fraction:
        """The most by which it differs between two messages, for each unit of their distance.

        A changed symbol moves each of its windows by at most the change in its value. A set of positions meets at most
        c / b times as many windows of c symbols as windows of b < c symbols.
        """
        changes = combinations(range(self.q), 2)
        of_a_symbol = (Fraction(abs(self.values[x] - self.values[y]), space.symbol_weights[y - x]) for x, y in changes)
        return max(of_a_symbol) * max(Fraction(self.window, space.b), Fraction(1))


@cache_within(megabytes=16, entries=16)
def _of_all(weight: Weight, k: int) -> Array:
    weights = weight.of(all_digits(k, weight.q))
    weights.flags.writeable = False
    return weights


@cache_within(megabytes=32, entries=16)
def _sums(values: tuple[int, ...], most: int) -> list[int]:
    """For each number of symbols up to `most`, an integer in which bit s is set if their values can add up to s."""
    sums = [1]
    for _ in range(most):
        longer = 0
        for value in set(values):
            longer |= sums[-1] << value
        sums.append(longer)
    return sums


def weight_name(given: object) -> str:
    """As a file holds it, except for "metric". It may be given with "-weight" behind it."""
    name = given.strip().lower().removesuffix("-weight") if isinstance(given, str) else ""
    if name in ("metric", "sum"):
        return name
    if name not in _NAMES and not name.startswith("weights:") and not name.endswith("-symbol"):
        raise unknown("weight", given, _NAMES)
    return space_named(name).name


def weight_named(name: str, q: int, metric: WordSpace | None = None) -> Weight:
    """Over q symbols. `metric` is the problem's, if there is one."""
    if name == "sum":
        return Weight(name, 1, tuple(range(q)))
    space = metric if name == "metric" else space_named(name, q)
    if space is None:
        raise InputError("the weight in the problem's metric needs a problem; name the weight itself")
    return Weight(space.name, space.b, space.symbol_weights)


def weight_over_any_alphabet(name: str) -> Weight:
    """For a message that comes without its problem."""
    if name in ("lee", "metric"):
        raise InputError(f"the weight {name!r} depends on the problem, so the function cannot be called by itself")
    return weight_named(name, space_named(name).q if name.startswith("weights:") else MAX_ALPHABET)
