"""Groups of isometries to prescribe. A generator is the image of every word under a column map and a renaming."""

from itertools import pairwise
from random import Random

import numpy as np

from fcspc_exact._problems.problem import Goal
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array, to_digits


def _image(q: int, places: list[int], renamings: Array) -> Array:
    """Column p moves to places[p], and its symbol s becomes renamings[p, s]."""
    image = np.zeros(1, dtype=np.int64)
    for place, renaming in zip(places, renamings.astype(np.int64), strict=True):
        image = (image[:, None] + renaming * q ** (len(places) - 1 - place)).ravel()
    return image


def _places(space: WordSpace, length: int, random: Random) -> list[int]:
    if not space.columns_may_move:
        shift, direction = random.randrange(length), random.choice((1, 1, -1))
        return [(shift + direction * p) % length for p in range(length)]
    order, places = random.randint(2, max(length, 2)), list[int]()
    divisors = [size for size in range(1, order + 1) if order % size == 0]
    while (start := len(places)) < length:
        fitting = [size for size in divisors if start + size <= length]
        size = fitting[-1] if random.random() < 0.8 else random.choice(fitting)
        places += [start + (p + 1) % size for p in range(size)]
    return places


def _normaliser(places: list[int], random: Random) -> list[int]:
    """Multiplies the positions within each cycle, where that is a permutation, or turns cycles of one length round."""
    starts = [0, *(p + 1 for p, place in enumerate(places) if place <= p)]
    cycles = [range(start, end) for start, end in pairwise(starts)]
    longest = [cycle for cycle in cycles if len(cycle) == len(cycles[0])]
    moved = dict(zip(longest, longest[1:] + longest[:1], strict=True)) if random.random() < 0.5 else {}
    factor = random.choice(
        [m for m in range(1, len(places) + 1) if all(np.gcd(m, len(cycle)) == 1 for cycle in cycles)]
    )
    return [moved.get(cycle, cycle)[factor * i % len(cycle)] for cycle in cycles for i in range(len(cycle))]


def group(space: WordSpace, goal: Goal, turn: int, even: bool, random: Random) -> list[Array]:
    """First the smallest and commonest symmetries, and then random ones. If `even`, they keep each word's parity."""
    q, length, ring = space.q, goal.length, space.ring
    words, weights, same = np.arange(space.count(length)), space.weights(length), list(range(length))
    allowed = weights % 2 == 0 if even else weights >= 0

    def generator(places: list[int], scaled: bool, step: int) -> Array:
        factors = [random.choice(space.scalings) if scaled else 1 for _ in places]
        return _image(q, places, ring.add[ring.times[factors], to_digits([step], length, q).T])

    ones = int(words[-1]) // (q - 1)
    if not allowed[ones]:
        ones -= 1
    turned, reflected = same[1:] + same[:1], list(reversed(same))
    simplest = [(same, ones), (turned, 0), (reflected, 0), (turned, ones)]
    if turn < len(simplest):
        places, step = simplest[turn]
        return [generator(places, False, step)]
    places = _places(space, length, random)
    steps = [0, ones, *random.choices(np.flatnonzero(allowed), k=2)]
    generators = [generator(places, random.random() < 0.5, random.choice(steps))]
    if space.columns_may_move and random.random() < 0.3:
        generators.append(generator(_normaliser(places, random), random.random() < 0.5, random.choice([0, *steps])))
    moved = generator(places, False, 0)
    kernel = np.flatnonzero(allowed & (weights >= goal.distance) & ((moved[moved] == words) | (random.random() < 0.2)))
    for _ in range(random.choice((0, 0, 1, 1, 2, 3)) if len(kernel) else 0):
        generators.append(space.minus(words, ones if random.random() < 0.3 else random.choice(kernel)))
    return generators
