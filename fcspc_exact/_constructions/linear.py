"""Linear codes: one weight for each word settles all distances."""

from collections.abc import Callable, Sequence
from random import Random

import numpy as np

from fcspc_exact._problems.metric import Metric, plane_weights
from fcspc_exact._problems.supports import weight


def span(basis: Sequence[int]) -> list[int]:
    words = [0]
    for vector in basis:
        words += [word ^ vector for word in words]
    return words


def random_basis(
    dimension: int, length: int, distance: int, metric: Metric, random: Random, tries: int, systematic: bool = False
) -> list[int] | None:
    """A basis grown one random vector at a time, or None if `tries` vectors in a row do not fit.

    If `systematic`, vector i counts with message bit i set in front of it.
    """
    k = dimension if systematic else 0
    words = metric.planes([0], k + length)
    messages = [0]
    basis = []
    for bit in range(dimension):
        lead = 1 << bit if systematic else 0
        if tries >> length:
            vectors = random.sample(range(1 << length), 1 << length)
        else:
            vectors = [random.getrandbits(length) for _ in range(tries)]
        planes = metric.planes([lead << length | vector for vector in vectors], k + length)
        alive = np.arange(len(vectors))
        for start in range(0, min(len(words), 256), 32):  # a cheap sieve before the full test
            alive = alive[plane_weights(planes[alive, None] ^ words[start : start + 32]).min(axis=1) >= distance]
        chosen = next((i for i in alive if plane_weights(words ^ planes[i]).min() >= distance), None)
        if chosen is None:
            return None
        basis.append(vectors[chosen])
        shifted = words ^ planes[chosen]
        if k > 8 and distance < k:
            # A message that is far from zero by itself stays so when more bits are set.
            near = [i for i, message in enumerate(messages) if weight(message | lead, k, metric.b) < distance]
            messages += [messages[i] | lead for i in near]
            shifted = shifted[near]
        words = np.concatenate([words, shifted])
    return basis


def shortest_found(attempt: Callable[[int], list[int] | None], least: int, guess: int) -> tuple[int, list[int]]:
    """The least length from `least` on at which `attempt` succeeded, by galloping up from `guess` and bisecting."""
    length, step = max(guess, least), 1 + guess // 32
    while (found := attempt(length)) is None:
        least, length, step = length + 1, length + step, 2 * step
    while least + length // 64 < length:  # the last bits of a long word are left to the search
        middle = (least + length) // 2
        if (shorter := attempt(middle)) is None:
            least = middle + 1
        else:
            length, found = middle, shorter
    return length, found


def shift_register_basis(taps: int, dimension: int, length: int) -> list[int]:
    """The sequences of a linear recurrence: a cyclic code if its polynomial divides x^n - 1, else a shortened one."""
    sequence = 1
    for _ in range(length - 1):
        sequence = sequence << 1 | (sequence & taps).bit_count() & 1
    return [sequence >> shift for shift in range(dimension)]


def has_distance(basis: Sequence[int], length: int, distance: int, metric: Metric) -> bool:
    words = metric.planes([0], length)
    for vector in metric.planes(basis, length):
        shifted = words ^ vector
        if plane_weights(shifted).min() < distance:
            return False
        words = np.concatenate([words, shifted])
    return True
