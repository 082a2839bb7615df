"""Bounds on the length of a code, one function each. A bound whose hypotheses fail is None."""

from collections.abc import Sequence
from decimal import Decimal, localcontext
from fractions import Fraction

import numpy as np

from fcspc_exact._bounds import hadamard_orders
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array, length_for


def plotkin(distances: Array, space: WordSpace) -> Fraction:
    """Lemma 3.13: the sum of all distances is at most the length times what one window adds to it."""
    return Fraction(int(distances.sum()) // 2, space.most_apart(len(distances)) or 1)


def singleton(size: int, distance: int, space: WordSpace) -> int:
    """Two words that differ in d windows cannot agree on n - d + b positions in a row, so those tell all."""
    if size < 2 or distance < 1:
        return 0
    windows = space.windows_apart(distance)
    return max(windows, length_for(size, space.q) + max(windows - space.b, 0))


def sphere_packing(size: int, distance: int, space: WordSpace) -> int:
    if size < 2 or distance < 1:
        return 0
    return next(n for n, ball in space.ball_sizes(space.packing_radius(distance)) if size * ball <= space.count(n))


def gilbert_varshamov_uniform(size: int, distance: int, space: WordSpace) -> int:
    """Remark 3.16."""
    if size < 2 or distance < 1:
        return 0
    balls = space.ball_sizes(distance - 1, space.windows_apart(distance))
    return next(n for n, ball in balls if (size - 1) * ball < space.count(n))


def gilbert_varshamov(distances: Array, space: WordSpace, order: Sequence[int] | None = None) -> tuple[int, list[int]]:
    """Lemma 3.15: the least length at which the earlier words' balls never cover the space, and the order used.

    With no order given, one is chosen for each length by smallest-last elimination, which is the best there is.
    Floating point only picks the order; the inequality is tested in integers.
    """
    size, largest = len(distances), int(distances.max())
    if not largest:
        return 0, list(range(size) if order is None else order)
    counts = np.array([np.bincount(row, minlength=largest + 1) for row in distances], dtype=float)
    totals = counts.sum(axis=0).astype(int).astype(object)
    for n, balls in space.balls_by_length(largest - 1):
        words = space.count(n)
        if balls[-1] >= words or totals @ balls >= 2 * size * words:  # the average word already fails
            continue
        chosen = _smallest_last(distances, counts, (balls / words).astype(float)) if order is None else order
        if chosen is not None and _leaves_room(distances, np.array(chosen), balls, words):
            return n, list(chosen)
    raise AssertionError("unreachable: balls of a fixed radius become negligible")


def _smallest_last(distances: Array, counts: Array, shares: Array) -> list[int] | None:
    load = counts @ shares
    order: list[int] = []
    while len(order) < len(distances):
        fitting = np.flatnonzero(load < 1)
        if not len(fitting):
            return None
        order += fitting.tolist()
        load -= shares[distances[fitting]].sum(axis=0)
        load[fitting] = np.inf
    return order[::-1]


def _leaves_room(distances: Array, order: Array, balls: Array, words: int) -> bool:
    # Each ball is first rounded up to 40 bits, so that most rows are settled in machine integers.
    shift = max(words.bit_length() - 41, 0)
    rounded = (-(-balls >> shift)).astype(np.int64)
    place = np.argsort(order)
    earlier = distances * (place[:, None] > place)  # an entry of 0 has an empty ball
    doubtful = np.flatnonzero(rounded.take(earlier).sum(axis=1) >= words >> shift)
    return all(balls[earlier[row]].sum() < words for row in doubtful)


def hadamard(size: int, distance: int, space: WordSpace) -> int | None:
    """Lemma 2.2, and Lemma 3.19 for b > 1: a Hadamard matrix's rows and their complements."""
    hamming = space.hamming_distance_for(distance)
    return 2 * hamming if hamming >= 1 and size <= 4 * hamming and hadamard_orders.known(2 * hamming) else None


def logarithmic(size: int, distance: int, space: WordSpace) -> int | None:
    """Lemma 2.3, and Lemma 3.20 for b > 1, rounded down because a length is whole."""
    hamming = space.hamming_distance_for(distance)
    if hamming < 10 or size > hamming**2:
        return None
    with localcontext(prec=60):
        d = Decimal(hamming)
        # The nudge exceeds any rounding error, and can only weaken the bound.
        return int((2 * d - 2) / (1 - 2 * (d.ln() / d).sqrt()) + Decimal("1e-40"))
