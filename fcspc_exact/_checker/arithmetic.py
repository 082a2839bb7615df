"""How symbols add and multiply in a linear code: in GF(q) if there is such a field, and otherwise mod q.

A symbol of GF(p^m) is a polynomial in x, whose coefficients are its digits in base p.
"""

from functools import cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

# q: its prime p, and the symbol that x^m is. The moduli are x^2 + x + 1, x^3 + x + 1 and x^2 + 1.
_EXTENSIONS = {4: (2, 0b11), 8: (2, 0b011), 9: (3, 2)}


class Arithmetic(NamedTuple):
    plus: Array  # [symbol, symbol]
    times: Array

    @property
    def is_field(self) -> bool:
        return bool((self.times[1:] == 1).any(axis=1).all())

    @property
    def negatives(self) -> Array:
        return np.asarray(self.plus.argmin(axis=1))


@cache
def arithmetic(q: int) -> Arithmetic:
    p, x_to_the_m = _EXTENSIONS.get(q, (q, 0))
    places = [place for place in (1, p, p * p) if place < q]

    def plus(a: int, b: int) -> int:
        return sum((a // place + b // place) % p * place for place in places)

    def repeated(a: int, count: int) -> int:
        return plus(a, repeated(a, count - 1)) if count else 0

    def times_x(a: int) -> int:
        overflow, shifted = divmod(a * p, q)
        return plus(shifted, repeated(x_to_the_m, overflow))

    def times(a: int, b: int) -> int:
        higher, lowest = divmod(b, p)
        return plus(repeated(a, lowest), times(times_x(a), higher)) if b else 0

    symbols = range(q)
    tables = ([[operation(a, b) for b in symbols] for a in symbols] for operation in (plus, times))
    return Arithmetic(*(np.array(table, dtype=np.uint8) for table in tables))


def span(rows: Array, q: int) -> Array:
    """[message, position]: the sum of the rows, each times that symbol of the message."""
    plus, times = arithmetic(q)
    words = np.zeros((1, rows.shape[1]), dtype=np.uint8)
    for row in reversed(rows):
        words = np.concatenate([plus[multiple, words] for multiple in times[:, row]])
    return words


@cache
def sums(q: int, length: int) -> Array:
    """[word, other word]: their sum. Words are numbers in base q, and there are at most 2^16."""
    of_symbols = arithmetic(q).plus
    table = np.zeros((1, 1), dtype=np.uint16)
    for _ in range(length):
        longer = q * table[:, None, :, None] + of_symbols[:, None, :]  # [word, its last symbol, other, its last]
        table = longer.reshape(q * len(table), -1)
    return table


def all_words_plus(steps: Array | int, q: int, length: int) -> Array:
    """[step, word], or for one step [word]: their sum. The halves are added apart, which keeps the tables small."""
    head_sums, tail_sums = sums(q, length // 2), sums(q, length - length // 2)
    heads, tails = np.divmod(steps, len(tail_sums))
    totals = head_sums[heads, :, None].astype(np.int64) * len(tail_sums) + tail_sums[tails, None, :]
    return np.asarray(totals.reshape(*np.shape(steps), q**length))
