"""Arithmetic on symbols: the field of that size if there is one, and otherwise the integers mod q."""

from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from fcspc_exact._spaces.words import Array, all_digits

# q: its prime, and x^m in lower powers of x, highest first.
_EXTENSIONS = {4: (2, (1, 1)), 8: (2, (0, 1, 1)), 9: (3, (0, 2)), 16: (2, (0, 0, 1, 1))}
_CONWAY_ROOTS = {4: 2, 8: 2, 9: 5, 16: 2}  # of x^2 + x + 1, x^3 + x + 1, x^2 + 2x + 2 and x^4 + x + 1


@dataclass(frozen=True, eq=False)
class Ring:
    add: Array
    times: Array

    @property
    def size(self) -> int:
        return len(self.add)

    @cached_property
    def units(self) -> Array:
        return np.flatnonzero((self.times == 1).any(axis=1))

    @property
    def is_field(self) -> bool:
        return len(self.units) == self.size - 1

    @cached_property
    def characteristic(self) -> int:
        return _EXTENSIONS[self.size][0] if self.is_field and self.size in _EXTENSIONS else self.size

    @property
    def negative(self) -> Array:
        return np.asarray(self.add.argmin(axis=1), dtype=np.uint8)

    def __str__(self) -> str:
        return f"GF({self.size})" if self.is_field else f"Z{self.size}"

    @cached_property
    def names(self) -> list[str]:
        """Of the symbols, as computer algebra reads them: numbers, or powers of a root `a` of the Conway polynomial."""
        names = [str(symbol) for symbol in range(self.size)]
        if self.characteristic < self.size:
            root = power = _CONWAY_ROOTS[self.size]
            for exponent in range(1, self.size - 1):
                names[power] = f"a^{exponent}" if exponent > 1 else "a"
                power = self.times[power, root]
        return names

    def multiples(self, symbol: int, length: int) -> Array:
        """Each word of this length times the symbol."""
        return np.asarray(self.times[symbol][all_digits(length, self.size)] @ self.size ** np.arange(length)[::-1])

    def extend(self, words: Array, row: Array) -> Array:
        """The words, and then the words plus each other multiple of the row."""
        if self.size == 2:
            return np.concatenate([words, words ^ row])
        return np.concatenate([self.add[words, multiple] for multiple in self.times[:, row]])

    def span(self, generator: Array) -> Array:
        """Row u of the result is the codeword of the message u."""
        words = np.zeros((1, generator.shape[1]), dtype=np.uint8)
        for row in generator[::-1]:
            words = self.extend(words, row)
        return words

    def starting_with_zero(self, generator: Array) -> Array:
        """Over a field, a generator of the codewords whose first symbol is zero."""
        first_column = generator[:, 0]
        if not first_column.any():
            return generator
        pivot = int(first_column.argmax())
        multiples = self.times[:, generator[pivot]]
        cancelling = multiples[np.argsort(self.negative[multiples[:, 0]])]  # for each first symbol
        return np.delete(self.add[generator, cancelling[first_column]], pivot, axis=0)


@cache
def integers_mod(q: int) -> Ring:
    symbols = np.arange(q, dtype=np.uint8)
    return Ring((symbols[:, None] + symbols) % q, symbols[:, None] * symbols % q)


@cache
def ring_of(q: int) -> Ring:
    if q not in _EXTENSIONS:
        return integers_mod(q)
    prime, power = _EXTENSIONS[q]
    digits, values = all_digits(len(power), prime).astype(int), prime ** np.arange(len(power))[::-1]
    product = np.zeros((q, q, len(power)), dtype=int)
    for digit in digits.T:  # Horner's rule
        times_x = np.dstack([product[..., 1:], np.zeros((q, q), dtype=int)]) + product[..., :1] * power
        product = (times_x + digit[:, None, None] * digits) % prime
    return Ring(((digits[:, None] + digits) % prime @ values).astype(np.uint8), (product @ values).astype(np.uint8))
