"""Linear codes, as generator matrices: one weight for each word settles all distances."""

from collections.abc import Callable
from random import Random
from typing import TypeVar

import numpy as np

from fcspc_exact._spaces.rings import Ring
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array, all_digits, from_digits, to_digits

T = TypeVar("T")
_CHECKS_WORK = 2**26


def span(generator: Array, ring: Ring) -> tuple[int, ...]:
    """The word of each message, in their order."""
    if ring.size > 2:
        return tuple(from_digits(ring.span(generator), ring.size))
    words = [0]
    for row in from_digits(generator[::-1], 2):
        words += [word ^ row for word in words]
    return tuple(words)


def systematic(generator: Array, ring: Ring) -> Array:
    """The same code, from rows of which each starts with a 1, one place later than the row before."""
    rows = generator.copy()
    for i in range(1, len(rows)):
        rows[:i] = ring.add[rows[:i], ring.times[ring.negative[rows[:i, i, None]], rows[i]]]
    return rows


def least_weight(words: Array, space: WordSpace) -> int:
    """Among all but the first of these rows of digits."""
    return int(space.packed_distances(space.packed_digits(words[1:])).min(initial=space.diameter(words.shape[1])))


def greedy_checks(space: WordSpace, dimension: int, length: int, distance: int) -> Array | None:
    """A systematic generator, from a parity check matrix that starts with the identity.

    Each further column is the least syndrome that no light error on the earlier columns has. In the Hamming metric
    that gives the lexicodes, the Hamming and Golay codes among them.
    """
    b, q, checks, ring = space.b, space.q, length - dimension, space.ring
    if checks < 0 or distance > space.diameter(length) or not ring.is_field:
        return None
    if length * b * b * q ** (checks + 1) > _CHECKS_WORK:
        return None
    beyond_one = [weight - 1 for weight in space.symbol_weights]  # what a nonzero symbol weighs more than its gap
    syndromes, caps = np.arange(q**checks), np.arange(b, dtype=np.uint8)[:, None]
    # By leading zeros, zeros since the last nonzero symbol, and syndrome: the least weight between the two.
    inner = np.full((b, b, len(syndromes)), 128, dtype=np.uint8)
    columns: list[int] = []
    for position in range(length):
        closed = (inner + caps + 1).min(axis=1)
        closed[min(position, b - 1), 0] = 0
        if position < checks:
            columns.append(q**position)
        else:
            around = np.minimum(caps + min(length - position, b), b)
            lightest = (closed + around).min(axis=0)  # for each column: of a codeword that has the symbol 1 there
            is_free = lightest + beyond_one[1] >= distance
            for c in space.nonzero_leaders[1:]:
                is_free &= lightest[ring.multiples(c, checks)] + beyond_one[c] >= distance
            if not is_free.any():
                return None
            columns.append(int(is_free.argmax()))
        multiples = columns[-1:]
        if not space.is_binary:
            multiples = from_digits(ring.times[1:, to_digits(multiples, checks, q)[0]], q)
        before = [closed.take(space.minus(syndromes, multiple), axis=1) for multiple in multiples]
        ending = np.minimum.reduce([weights + beyond_one[c] for c, weights in enumerate(before, 1)])
        aged = np.concatenate([ending[:, None].clip(max=128), inner], axis=1)
        aged[:, b - 1] = aged[:, b - 1 :].min(axis=1)
        inner = aged[:, :b]
    return np.hstack([np.eye(dimension, dtype=np.uint8), to_digits(columns[checks:], checks, q)[:, ::-1]])


def random_generator(
    space: WordSpace, dimension: int, length: int, distance: int, random: Random, tries: int
) -> Array | None:
    """A systematic generator grown one random row at a time, or None if `tries` rows in a row do not fit."""
    q, ring, checks = space.q, space.ring, length - dimension
    if checks < 0 or distance > space.diameter(length):
        return None
    noise, apart = np.random.default_rng(random.getrandbits(32)), space.packed_distances
    words, generator = np.zeros((1, length), dtype=np.uint8), np.zeros((dimension, length), dtype=np.uint8)
    packed = space.packed_digits(words)
    for lead in reversed(range(dimension)):
        listed = q**checks <= tries
        tails = noise.permutation(all_digits(checks, q)) if listed else noise.integers(q, size=(tries, checks))
        rows = np.zeros((len(tails), length), dtype=np.uint8)
        rows[:, lead], rows[:, dimension:] = 1, tails
        multiples = np.stack([space.packed_digits(ring.times[c, rows]) for c in space.nonzero_leaders], axis=1)
        alive = np.arange(len(rows))
        for start in range(0, min(len(packed), 256), 32):  # a cheap sieve before the full test
            alive = alive[apart(multiples[alive, :1], packed[start : start + 32]).min(axis=1) >= distance]
        fitting = (i for i in alive if all(apart(packed, one).min() >= distance for one in multiples[i]))
        if (chosen := next(fitting, None)) is None:
            return None
        generator[lead] = rows[chosen]
        if space.is_binary and (dimension <= 8 or distance >= dimension):
            packed = np.concatenate([packed, packed ^ multiples[chosen, 0]])
        elif lead:
            words = ring.extend(words, rows[chosen])
            # A message that is far from zero by itself stays so when more symbols are set.
            words = words[apart(space.packed_digits(words[:, :dimension])) < distance]
            packed = space.packed_digits(words)
    return generator


def shortest_found(attempt: Callable[[int], T | None], least: int, guess: int) -> tuple[int, T]:
    """The least length from `least` on at which `attempt` succeeded, by galloping up from `guess` and bisecting."""
    length, step = max(guess, least), 1 + guess // 32
    while (found := attempt(length)) is None:
        least, length, step = length + 1, length + step, 2 * step
    while least + length // 64 < length:  # the last symbols of a long word are left to the search
        middle = (least + length) // 2
        if (shorter := attempt(middle)) is None:
            least = middle + 1
        else:
            length, found = middle, shorter
    return length, found


def shift_register(taps: int, dimension: int, length: int) -> Array:
    """The sequences of a binary recurrence: a cyclic code if its polynomial divides x^n - 1, else a shortened one."""
    sequence = 1
    for _ in range(length - 1):
        sequence = sequence << 1 | (sequence & taps).bit_count() & 1
    return to_digits([sequence >> shift for shift in range(dimension)], length, 2)
