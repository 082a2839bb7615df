"""What each word would cost one vertex: the number of its edges that forbid the word.

An edge forbids a ball of words around the word of its other end. The balls are bitsets, and they are added up in
binary, for a block of 512 words at once, with one bitset for each digit of the sums (Harley and Seal's adder). That is
so quick that costs are counted afresh whenever they are needed, and a move has no table of costs to bring up to date.
"""

from typing import Any, NamedTuple

import numpy as np

from fcspc_exact._jit import step
from fcspc_exact._search.kernels.compile import bitsets
from fcspc_exact._search.kernels.lanes import LANES, LIMBS, aligned_zeros, complement, empty_set, is_empty, load, store
from fcspc_exact._search.kernels.layout import Layout
from fcspc_exact._spaces.words import Array

AT_ONCE = 8  # balls
# The worth of each digit. The last marks a sum of 64 or more: that is dearer than any below, but is not known exactly.
_WORTHS = (1, 2, 4, 8, 16, 32, 2**20)
UNCOUNTED = _WORTHS[-1]


class Tally(NamedTuple):
    balls: Array  # [row, kind, limb]: one block of a ball. Row 0 is empty, for a vertex that has no word
    route: Array  # [head, block]: which of its tail's rows a word has there
    stride: int  # slots for each head
    rows_a_tail: int
    filled: Array  # the bitset of the slots that hold a word
    places: Array  # [block, vertex]: the limb at which the row of the vertex's word starts
    digits: Array  # [digit, limb] of the sums


def tally_for(vertices: int, forbidden: Array, layout: Layout) -> Tally:
    """From forbidden[kind, profile]."""
    by_tails = layout.bit_rows(forbidden)[:, : layout.places]
    rows_a_tail = by_tails.shape[2] // LIMBS
    balls = aligned_zeros(1 + layout.places * rows_a_tail, len(forbidden), LIMBS)
    balls[1:] = by_tails.reshape(len(forbidden), -1, LIMBS).swapaxes(0, 1)
    places = np.zeros((layout.width // LANES, vertices), dtype=np.uint32)
    digits = aligned_zeros(len(_WORTHS), layout.width // 64)
    return Tally(balls, layout.route, layout.stride, rows_a_tail, bitsets(layout.filled), places, digits)


@step
def centre_balls(tally: Tally, vertex: int, slot: int) -> None:
    """On the vertex's new word."""
    head, tail = slot // tally.stride, slot % tally.stride
    first_row = 1 + tail * tally.rows_a_tail
    for block in range(len(tally.places)):
        tally.places[block, vertex] = (first_row + tally.route[head, block]) * tally.balls.shape[1] * LIMBS


@step
def forbids(tally: Tally, other: Any, kind: Any, slot: int) -> bool:
    """Whether an edge of this kind to the other vertex does."""
    block, limb, bit = np.uint64(slot // LANES), np.uint64(slot % LANES // 64), np.uint64(slot % 64)
    return bool(tally.balls.flat[_ball_at(tally, block, other, kind) + limb] & np.uint64(1) << bit)


@step
def _ball_at(tally: Tally, block: Any, other: Any, kind: Any) -> Any:
    """Indices are unsigned, which spares Numba a test for negative ones."""
    return tally.places[block, other] + kind * np.uint64(LIMBS)


@step
def clear(tally: Tally) -> None:
    for limb in range(0, tally.digits.size, LIMBS):
        store(tally.digits, limb, empty_set())


@step
def add_balls(tally: Tally, others: Array, kinds: Array) -> None:
    """Those of the edges with these other ends and kinds. Their number must be a multiple of AT_ONCE."""
    digits, width = tally.digits, tally.digits.shape[1]
    for block in range(np.uint64(len(tally.places))):
        at = np.int64(block) * LIMBS
        ones, twos, fours = load(digits, at), load(digits, at + width), load(digits, at + 2 * width)
        eights, sixteens = load(digits, at + 3 * width), load(digits, at + 4 * width)
        thirty_twos, more = load(digits, at + 5 * width), load(digits, at + 6 * width)
        for i in range(0, len(others), AT_ONCE):
            a, b, c, d, e, f, g, h = _eight_balls(tally, block, others, kinds, i)
            two_a, one_a = _add_three(a, b, c)
            two_b, one_b = _add_three(d, e, f)
            two_c, one_c = _add_three(one_a, one_b, g)
            two_d, ones = _add_three(one_c, h, ones)
            four_a, two_e = _add_three(two_a, two_b, two_c)
            four_b, twos = _add_three(two_d, two_e, twos)
            carry, fours = _add_three(four_a, four_b, fours)
            carry, eights = eights & carry, eights ^ carry
            carry, sixteens = sixteens & carry, sixteens ^ carry
            carry, thirty_twos = thirty_twos & carry, thirty_twos ^ carry
            more = more | carry
        for digit, lanes in enumerate((ones, twos, fours, eights, sixteens, thirty_twos, more)):
            store(digits, at + digit * width, lanes)


@step
def _eight_balls(tally: Tally, block: Any, others: Array, kinds: Array, first: int) -> tuple[Any, ...]:
    def ball(i: int) -> Any:
        edge = np.uint64(first + i)
        return load(tally.balls, _ball_at(tally, block, others[edge], kinds[edge]))

    return ball(0), ball(1), ball(2), ball(3), ball(4), ball(5), ball(6), ball(7)


@step
def _add_three(a: Any, b: Any, c: Any) -> tuple[Any, Any]:
    """A full adder: the carry and the sum."""
    differ = a ^ b
    return (differ & c) | (complement(differ) & a), differ ^ c


@step
def has_slot(bitset: Array, slot: int) -> Any:
    """1 or 0."""
    return np.int64(bitset[np.uint64(slot >> 6)] >> np.uint64(slot & 63)) & 1


@step
def cost_of(tally: Tally, slot: int) -> int:
    cost = 0
    for digit in range(len(_WORTHS)):
        cost += _WORTHS[digit] * has_slot(tally.digits[digit], slot)
    return cost


@step
def take_all(tally: Tally, slots: Array) -> None:
    for limb in range(0, len(slots), LIMBS):
        store(slots, limb, load(tally.filled, limb))


@step
def take_the_allowed(tally: Tally, other: Any, kind: Any, slots: Array) -> None:
    """Fill a bitset with the slots that an edge of this kind to the other vertex allows."""
    for block in range(len(tally.places)):
        ball = load(tally.balls, _ball_at(tally, block, other, kind))
        store(slots, block * LIMBS, load(tally.filled, block * LIMBS) & complement(ball))


@step
def keep_the_cheapest(tally: Tally, slots: Array) -> int:
    """Of a bitset of slots. From the highest digit down, those with a 0 there are kept, if any. Returns their cost."""
    cost = 0
    for digit in range(len(_WORTHS) - 1, -1, -1):
        ones, with_zero = tally.digits[digit], empty_set()
        for limb in range(0, len(slots), LIMBS):
            with_zero = with_zero | load(slots, limb) & complement(load(ones, limb))
        if is_empty(with_zero):
            cost += _WORTHS[digit]
            continue
        for limb in range(0, len(slots), LIMBS):
            store(slots, limb, load(slots, limb) & complement(load(ones, limb)))
    return cost
