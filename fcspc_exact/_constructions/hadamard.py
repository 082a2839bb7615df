"""Codes from Hadamard matrices, whose rows differ in exactly half of their positions."""

import numpy as np

from fcspc_exact._bounds.hadamard_orders import constructible, is_prime
from fcspc_exact._claims.code import WordList
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array


def hadamard_matrix(order: int) -> Array:
    """A matrix of 1 and -1 with orthogonal rows, for an order that is `constructible`."""
    double = np.array([[1, 1], [1, -1]], dtype=np.int8)
    if order == 1:
        return double[:1, :1]
    if constructible(order // 2):
        return np.kron(double, hadamard_matrix(order // 2))
    first_kind = is_prime(order - 1)
    q = order - 1 if first_kind else order // 2 - 1
    character = np.full(q, -1, dtype=np.int8)
    character[np.arange(q) ** 2 % q] = 1
    character[0] = 0
    core = np.zeros((q + 1, q + 1), dtype=np.int8)
    core[1:, 1:] = character[np.subtract.outer(np.arange(q), np.arange(q)) % q]
    core[0, 1:], core[1:, 0] = 1, -1 if first_kind else 1
    identity = np.eye(q + 1, dtype=np.int8)
    if first_kind:
        return core + identity
    return np.kron(core, double) + np.kron(identity, np.array([[1, -1], [-1, -1]], dtype=np.int8))


def hadamard_code(size: int, distance: int, space: WordSpace, below: int) -> WordList | None:
    """The shortest repeated and punctured Hadamard code for `size` > 2 words, if it is shorter than `below`."""
    hamming = max(space.hamming_distance_for(distance), 1)
    best = None
    for order in filter(constructible, range(max((size + 1) // 2, 2), 2 * size + 2 * hamming + 4)):
        # Rows whose first `dropped` positions agree lose nothing without them.
        dropped = 0 if size > order else 1 if 2 * size > order or order < 4 else 2
        copies = -(-hamming // (order // 2))
        length = copies * (order - dropped - order // 2) + hamming
        if length < below:
            best, below = (order, dropped), length
    if best is None:
        return None
    order, dropped = best
    matrix = hadamard_matrix(order)
    rows = np.vstack([matrix, -matrix]) < 0
    rows = rows[~rows[:, :dropped].any(axis=1)][:size, dropped:]
    bits = np.packbits(np.tile(rows, -(-below // rows.shape[1]))[:, :below], axis=1)
    return WordList(below, tuple(int.from_bytes(row.tobytes()) >> (-below % 8) for row in bits), "Hadamard code")
