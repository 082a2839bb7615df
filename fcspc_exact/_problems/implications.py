"""How one classical code gives another."""

from collections.abc import Sequence

import numpy as np

from fcspc_exact._problems.problem import Goal
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array, from_digits, length_for, to_digits


def even_form(goal: Goal, space: WordSpace) -> Goal:
    """With a parity bit, if that raises the distance. Either code exists exactly if the other does."""
    if space.has_parity_bit and goal.distance % 2 == 1:
        return Goal(goal.length + 1, goal.size, goal.distance + 1)
    return goal


def derived_size(known: Goal, length: int, distance: int, space: WordSpace) -> int:
    """The words that are sure to remain after padding; or if columns may move, after puncturing and shortening."""
    if length >= known.length and distance <= known.distance:
        return known.size
    have = even_form(known, space)
    if not space.columns_may_move or not 0 < distance <= min(have.distance, space.diameter(length)):
        return 0
    return -(-have.size // space.count(_shortenings(have, length, distance, space)))


def _shortenings(known: Goal, length: int, distance: int, space: WordSpace) -> int:
    """The columns that must still go, once as many are punctured as the distance can spare."""
    punctured = (known.distance - distance) // space.heaviest
    return max(known.length - punctured - length, 0)


def derived_words(words: Sequence[int], known: Goal, length: int, distance: int, space: WordSpace) -> list[int]:
    """At least `derived_size` words."""
    digits: Array = to_digits(words, known.length, space.q)
    if (length < known.length or distance > known.distance) and even_form(known, space) != known:
        digits, known = np.column_stack([digits, digits.sum(axis=1) % 2]).astype(np.uint8), even_form(known, space)
    for _ in range(_shortenings(known, length, distance, space)):
        digits = digits[digits[:, 0] == np.bincount(digits[:, 0]).argmax(), 1:]
    return from_digits(np.pad(digits[:, :length], ((0, 0), (0, max(length - digits.shape[1], 0)))), space.q)


def derived_generator(generator: Array, known: Goal, goal: Goal, space: WordSpace) -> Array:
    """The same steps on a linear code over a field, for a goal that `derived_size` reaches."""
    if (goal.length < known.length or goal.distance > known.distance) and even_form(known, space) != known:
        parity_bits = generator.sum(axis=1) % 2
        generator, known = np.column_stack([generator, parity_bits]).astype(np.uint8), even_form(known, space)
    for _ in range(_shortenings(known, goal.length, goal.distance, space)):
        generator = space.ring.starting_with_zero(generator)[:, 1:]
    kept = generator[: length_for(goal.size, space.q), : goal.length]
    return np.pad(kept, ((0, 0), (0, goal.length - kept.shape[1])))
