"""Cyclic and constacyclic codes over a field or over Z4, shortened, punctured or extended to fit."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product

import numpy as np

from fcspc_exact._spaces.rings import Ring
from fcspc_exact._spaces.words import Array, all_digits

_MOST_TRIED = 2**13
_GRAY = np.array([[0, 0], [0, 1], [1, 1], [1, 0]], dtype=np.uint8)


@lru_cache(maxsize=256)
def divisors(ring: Ring, length: int, degree: int) -> Array:
    """The monic divisors of x^length - a, for each unit a, with their highest coefficients first.

    Every polynomial of this degree, or of the cofactor's if that is lower, is divided into x^length.
    """
    tried = min(degree, length - degree)
    if tried < 1 or ring.size**tried > _MOST_TRIED:
        return np.zeros((0, degree + 1), dtype=np.uint8)
    lower = all_digits(tried, ring.size)
    remainder, quotient = np.zeros_like(lower), []
    remainder[:, -1] = 1
    for _ in range(length):
        quotient.append(top := remainder[:, 0])
        remainder = ring.add[np.pad(remainder[:, 1:], ((0, 0), (0, 1))), ring.times[ring.negative[top][:, None], lower]]
    divides = ~remainder[:, :-1].any(axis=1) & np.isin(remainder[:, -1], ring.units)
    found = np.pad(lower, ((0, 0), (1, 0)), constant_values=1) if tried == degree else np.array(quotient[tried - 1 :]).T
    return found[divides]


def generators(ring: Ring, dimension: int, length: int) -> Iterator[Array]:
    """Fewer shifts of a polynomial shorten its code. Its last column may be dropped, or a check on the sum added."""
    for shortened, extra in product(range(5), (0, -1, 1)):
        degree = length - dimension + extra
        if degree <= 0:
            continue
        for polynomial in divisors(ring, dimension + shortened + degree, degree):
            rows = np.zeros((dimension, length + 2), dtype=np.uint8)
            for shift, row in enumerate(rows):
                row[shift : shift + degree + 1] = polynomial
            if extra < 0:
                for column in rows.T[: length - 1]:
                    rows[:, length - 1] = ring.add[rows[:, length - 1], ring.negative[column]]
            yield rows[:, :length]


def gray_image(words: Array) -> Array:
    """Bits whose Hamming distances are the Lee distances of these words over Z4."""
    return _GRAY[words].reshape(len(words), -1)
