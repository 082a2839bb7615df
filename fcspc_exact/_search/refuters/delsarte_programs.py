"""Delsarte's linear program for each kind of metric. Words, and characters too, are grouped by its symmetries."""

from functools import lru_cache
from itertools import combinations_with_replacement
from math import comb, factorial, prod
from typing import NamedTuple

import numpy as np

from fcspc_exact._caches import cache_within
from fcspc_exact._problems.implications import even_form
from fcspc_exact._problems.problem import Goal
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.supports import all_weights
from fcspc_exact._spaces.window_space import PAIR
from fcspc_exact._spaces.words import Array, from_digits

# Beyond these the LP is too inexact, or too large.
_LONGEST_BY_WEIGHT, _LONGEST_BY_SUPPORT = 64, 13
_LONGEST_BY_COMPOSITION, _MOST_COMPOSITIONS = 32, 500


class Program(NamedTuple):
    characters: list[int]  # one of each orbit
    orbits: list[int]  # their sizes
    means: Array  # [character, class of neighbours]: the orbit's mean value there
    capacities: list[int]  # the most neighbours that a word can have in each class


def program_for(n: int, distance: int, space: WordSpace) -> Program | None:
    """None if the words are too long."""
    if not space.counts_windows:
        is_in_reach = n <= _LONGEST_BY_COMPOSITION and comb(n + space.q // 2, n) <= _MOST_COMPOSITIONS
        return _composition_program(n, distance, space) if is_in_reach else None
    if space.columns_may_move:
        return _hamming_program(n, distance, space) if n <= _LONGEST_BY_WEIGHT else None
    return _cyclic_program(n, distance, space) if n <= _LONGEST_BY_SUPPORT else None


@lru_cache(maxsize=2**16)
def _johnson(n: int, w: int, distance: int) -> int:
    if 2 * min(w, n - w) < distance:
        return 1
    return min(n * _johnson(n - 1, w - 1, distance) // w, n * _johnson(n - 1, w, distance) // (n - w))


def _hamming_program(n: int, distance: int, space: WordSpace) -> Program:
    q = space.q
    n, _, distance = even_form(Goal(n, 0, distance), space)
    weights, characters = range(distance, n + 1), list(range(1, n + 1))
    if space.has_parity_bit:  # on even weights, the characters j and n - j agree
        weights, characters = weights[::2], characters[: n // 2]
    spheres = [comb(n, j) * (q - 1) ** j for j in range(n + 1)]

    def krawtchouk(j: int, w: int) -> int:
        return sum((-1) ** (i % 2) * (q - 1) ** (j - i) * comb(w, i) * comb(n - w, j - i) for i in range(j + 1))

    means = np.array([[krawtchouk(j, w) / spheres[j] for w in weights] for j in characters])
    capacities = [_johnson(n, w, distance) if space.is_binary else spheres[w] for w in weights]
    return Program(characters, [spheres[j] for j in characters], means, capacities)


@lru_cache(maxsize=4)
def _orbit_means(n: int, q: int) -> tuple[Array, Array, Array]:
    """Words and characters both go by their supports, up to rotation and reflection."""
    images = PAIR.rotations(n)
    orbits, sizes = np.unique(images.min(axis=0), return_counts=True)
    powers = (-1 / (q - 1)) ** np.arange(n + 1)
    means = np.mean([powers[np.bitwise_count(image[orbits, None] & orbits)] for image in images], axis=0)
    return orbits, sizes * (q - 1) ** np.bitwise_count(orbits).astype(np.int64), means


def _cyclic_program(n: int, distance: int, space: WordSpace) -> Program:
    orbits, sizes, means = _orbit_means(n, space.q)
    far = all_weights(n, space.b)[orbits] >= distance
    return Program(orbits[1:].tolist(), sizes[1:].tolist(), means[1:, far], sizes[far].tolist())


@cache_within(megabytes=32, entries=64)
def _composition_means(n: int, q: int) -> tuple[Array, Array]:
    """A composition is a rising word of symbols up to q / 2, and stands for all that it gives in any order and signs.

    means[j, x] is the mean of the product of cos(2 pi j_i x_i / q), over the orders of j. Each symbol of j is equally
    likely to meet the last of x.
    """
    if n == 0:
        return np.zeros((1, 0), dtype=int), np.ones((1, 1))
    shorter, shorter_means = _composition_means(n - 1, q)
    index_of = {tuple(row): index for index, row in enumerate(shorter.tolist())}
    words = np.array(list(combinations_with_replacement(range(q // 2 + 1), n)))
    without = [[index_of[tuple(row)] for row in np.delete(words, i, axis=1).tolist()] for i in range(n)]
    means = np.zeros((len(words), len(words)))
    for i in range(n):
        cosines = np.cos(2 * np.pi * np.outer(words[:, i], words[:, -1]) / q)
        means += cosines * shorter_means[np.ix_(without[i], without[-1])] / n
    return words, means


def _composition_program(n: int, distance: int, space: WordSpace) -> Program:
    words, means = _composition_means(n, space.q)
    orders = [factorial(n) // prod(map(factorial, np.bincount(word).tolist())) for word in words]
    signs = 2 ** (2 * words % space.q != 0).sum(axis=1)
    far = np.flatnonzero(space.weights(1)[words].sum(axis=1) >= distance)
    capacities = [orders[x] * int(signs[x]) for x in far]
    return Program(from_digits(words[1:], space.q), orders[1:], means[1:, far], capacities)
