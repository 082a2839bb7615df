"""Delsarte's bound for a classical code, from the multipliers of the LP's dual.

Let F be the sum of some nontrivial characters, each times its multiplier. Summed over all pairs of codewords, a
character of c - c' gives a square. So the sum of F(c - c') is at least 0. If the code is binary and its size is odd,
each square is at least 1, and the sum is at least F(0). There is no code if even the best differences fall short.
"""

from functools import cache
from math import comb
from typing import NamedTuple

import numpy as np

from fcspc_exact._checker.definition import Definition, distance, reads, require
from fcspc_exact._checker.effort import keep_time


class _Differences(NamedTuple):
    """A class of differences that two codewords may have."""

    value: int  # of F
    most: int  # codewords that can differ so from any one codeword


def refutes(problem: Definition, n: int, size: int, least: int, listed: list[tuple[int, int]]) -> bool:
    multipliers = dict(listed)
    require(len(multipliers) == len(listed), "a character has two multipliers")
    require(0 not in multipliers, "the trivial character has a multiplier")
    transform = _by_hamming_weight if problem.columns_may_move else _by_support
    at_zero, classes = transform(n, least, problem, multipliers)

    # One codeword's share of the sum is at most F(0) and the values of the size - 1 best differences.
    share, others = at_zero, size - 1
    for differences in sorted(classes, reverse=True):
        taken = min(differences.most, others)
        share += taken * differences.value
        others -= taken
    if others > 0:  # there are not even that many words far enough away
        return True
    least_sum = at_zero if problem.q == 2 and size % 2 == 1 else 0
    return size * share < least_sum


def _by_hamming_weight(
    n: int, least: int, problem: Definition, multipliers: dict[int, int]
) -> tuple[int, list[_Differences]]:
    """A character is a weight j, and stands for all of that weight. Their sum is the Krawtchouk polynomial K_j."""
    q = problem.q
    if problem.has_parity_bit and least % 2 == 1:  # by the parity lemma, all distances may then be taken to be even
        n, least = n + 1, least + 1
    require(n <= 200, "the length is too large for this rule")

    def krawtchouk(j: int, w: int) -> int:
        return sum((-1) ** i * (q - 1) ** (j - i) * comb(w, i) * comb(n - w, j - i) for i in range(min(j, w) + 1))

    def value(w: int) -> int:
        keep_time()
        return sum(multiplier * krawtchouk(j, w) for j, multiplier in multipliers.items() if j <= n)

    @cache
    def johnson(n: int, w: int) -> int:
        """A bound on the binary words of weight w at distance `least`."""
        if 2 * min(w, n - w) < least:
            return 1
        return min(n * johnson(n - 1, w - 1) // w, n * johnson(n - 1, w) // (n - w))

    if problem.has_parity_bit:
        return value(0), [_Differences(value(w), johnson(n, w)) for w in range(least, n + 1, 2)]
    return value(0), [_Differences(value(w), comb(n, w) * (q - 1) ** w) for w in range(least, n + 1)]


def _by_support(n: int, least: int, problem: Definition, multipliers: dict[int, int]) -> tuple[int, list[_Differences]]:
    """A character is a support, read as a binary number, and stands for all with that or a rotated or reflected one."""
    require(n <= 16 and max(multipliers, default=0) < 2**n, "the length or a character is too large for this rule")
    values = np.zeros(2**n, dtype=object)
    for character, multiplier in multipliers.items():
        keep_time()
        text = format(character, f"0{n}b")
        for image in {side[i:] + side[:i] for side in (text, text[::-1]) for i in range(n)}:
            values[int(image, 2)] += multiplier
    for _ in range(n):  # the Walsh-Hadamard transform, or its like over q symbols
        keep_time()
        values = np.concatenate([values[::2] + (problem.q - 1) * values[1::2], values[::2] - values[1::2]])
    weights = distance(reads([format(support, f"0{n}b") for support in range(2**n)], problem.b))
    far = np.flatnonzero(weights >= least).tolist()
    return values[0], [_Differences(values[support], (problem.q - 1) ** support.bit_count()) for support in far]
