"""The code that some rows span, or that they check. The rows need not be independent, nor the code free."""

from math import gcd

import numpy as np

from fcspc_exact._spaces.rings import Ring
from fcspc_exact._spaces.words import Array


def independent_rows(matrix: Array, field: Ring) -> Array:
    """Those that are no combination of the rows before them."""
    columns, kept = matrix.T, []
    for i in range(len(matrix)):
        if columns[:, 0].any():
            kept.append(i)
        columns = field.starting_with_zero(columns)[:, 1:]
    return matrix[kept]


def words_of(generator: Array, ring: Ring, most: int) -> Array | None:
    """Each once, or None if there are more than `most`. For independent rows, they are in the order of the messages."""
    words = np.zeros((1, generator.shape[1]), dtype=np.uint8)
    known = {bytes(words[0])}
    for row in generator[::-1]:
        cosets = [words]
        for multiple in ring.times[1:, row]:
            if bytes(multiple) not in known:
                cosets.append(ring.add[words, multiple])
                known.update(map(bytes, cosets[-1]))
            if len(known) > most:
                return None
        words = np.concatenate(cosets)
    return words


def kernel(checks: Array, ring: Ring) -> Array:
    """A generator of the words whose product with every check is zero."""
    rows = np.hstack([checks.T, np.eye(checks.shape[1], dtype=np.uint8)])  # each word behind its syndrome
    for _ in checks:
        rows = (ring.starting_with_zero(rows) if ring.is_field else _starting_with_zero_mod(rows, ring.size))[:, 1:]
    return rows


def _starting_with_zero_mod(generator: Array, q: int) -> Array:
    """Euclid's algorithm leaves one row that starts with some g other than 0. Of that, the multiples of q / g stay."""
    rows = generator.astype(int)
    while np.count_nonzero(rows[:, 0]) > 1:
        pivot = np.where(rows[:, 0], rows[:, 0], q).argmin()
        quotients = rows[:, 0] // rows[pivot, 0]
        quotients[pivot] = 0
        rows = (rows - np.outer(quotients, rows[pivot])) % q
    factors = [q // gcd(first, q) for first in rows[:, 0].tolist()]
    return np.asarray(rows * np.array(factors)[:, None] % q, dtype=np.uint8)
