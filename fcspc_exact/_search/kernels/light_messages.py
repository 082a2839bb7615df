"""What the search for a generator must test, once the pivot columns and the order of the rows are chosen.

The other columns are the checks, and a row's word is its symbols there. Only a message that is too light by itself asks
anything of the checks.
"""

from typing import NamedTuple

import numpy as np

from fcspc_exact._problems.linear_instance import LinearInstance
from fcspc_exact._spaces.words import Array


class LightMessages(NamedTuple):
    """From zero on. Without its last nonzero symbol, in the order of the rows, each is an earlier one: its parent."""

    parents: Array
    depths: Array  # of the row of that symbol; -1 for zero
    symbols: Array
    numbers: Array  # the message, as an index of `needs`
    profiles: Array  # of its symbols at the pivots, with zeros at the checks


def light_messages(instance: LinearInstance, pivots: tuple[int, ...], order: tuple[int, ...]) -> LightMessages:
    n, k, space = instance.length, instance.dimension, instance.space
    light = LightMessages(*np.array([[0], [-1], [0], [0], [0]]))
    for depth, row in enumerate(order):
        of_symbols = np.array(space.symbol_weights[1:]) * space.profile_base ** (n - 1 - pivots[row])
        profiles = of_symbols[:, None] + light.profiles  # [symbol less 1, parent]
        is_light = space.profile_weights(profiles, n) < instance.distance
        below_symbols, parents = np.nonzero(is_light)
        symbols, place_value = below_symbols + 1, 0 if instance.needs is None else space.q ** (k - 1 - row)
        numbers = light.numbers[parents] + symbols * place_value
        new = parents, np.full(len(parents), depth), symbols, numbers, profiles[is_light]
        light = LightMessages(*map(np.concatenate, zip(light, new, strict=True)))
    return light


def kinds_of(instance: LinearInstance, pivots: tuple[int, ...], light: LightMessages) -> tuple[Array, Array]:
    """allowed[kinds[message], p] says whether its codeword may have the profile p at the checks. Kind 0 allows all."""
    n, space = instance.length, instance.space
    groups, gains = space.gains_at(np.delete(np.arange(n), pivots), light.profiles, n)
    needs = instance.distance if instance.needs is None else instance.needs[light.numbers]
    missing = (needs - space.profile_weights(light.profiles, n).astype(np.int64)).clip(0, space.diameter(n) + 1)
    missing[0] = 0
    distinct, kinds = np.unique(np.where(missing > 0, missing * len(gains) + groups, 0), return_inverse=True)
    least_gains, group_of_kind = np.divmod(distinct, len(gains))
    return kinds, gains[group_of_kind] >= least_gains[:, None].astype(gains.dtype)
