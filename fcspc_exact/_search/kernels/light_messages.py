"""What the search for a generator must test, once the pivot columns and the order of the rows are chosen.

The other columns are the checks, and a row's word is its symbols there. Only a message that is too light by itself asks
anything of the checks. They add to its weight those of their windows that it leaves zero.
"""

from typing import NamedTuple

import numpy as np

from fcspc_exact._problems.linear_instance import LinearInstance
from fcspc_exact._problems.supports import covered
from fcspc_exact._problems.words import Array


class LightMessages(NamedTuple):
    """From zero on. Without its last nonzero symbol, in the order of the rows, each is an earlier one: its parent."""

    parents: Array
    depths: Array  # of the row of that symbol; -1 for zero
    symbols: Array
    numbers: Array  # the message, as an index of `needs`
    windows: Array  # a bit for each window that it makes nonzero


def light_messages(instance: LinearInstance, pivots: tuple[int, ...], order: tuple[int, ...]) -> LightMessages:
    n, k, q = instance.length, instance.dimension, instance.space.q
    light = LightMessages(*np.array([[0], [-1], [0], [0], [0]]))
    for depth, row in enumerate(order):
        windows = light.windows | covered(1 << (n - 1 - pivots[row]), n, instance.space.b)
        parents = np.flatnonzero(np.bitwise_count(windows) < instance.distance)
        symbols, parents = np.repeat(np.arange(1, q), len(parents)), np.tile(parents, q - 1)
        place_value = 0 if instance.needs is None else q ** (k - 1 - row)
        numbers = light.numbers[parents] + symbols * place_value
        new = parents, np.full(len(parents), depth), symbols, numbers, windows[parents]
        light = LightMessages(*map(np.concatenate, zip(light, new, strict=True)))
    return light


def kinds_of(instance: LinearInstance, pivots: tuple[int, ...], light: LightMessages) -> tuple[Array, Array]:
    """allowed[kinds[message], s] says whether its codeword may have the support s at the checks. Kind 0 allows all."""
    n = instance.length
    windows_by_support = np.zeros(1, dtype=np.int64)
    for column in reversed(np.delete(np.arange(n), pivots).tolist()):
        with_it = windows_by_support | covered(1 << (n - 1 - column), n, instance.space.b)
        windows_by_support = np.concatenate([windows_by_support, with_it])
    needs = instance.distance if instance.needs is None else instance.needs[light.numbers]
    missing = (needs - np.bitwise_count(light.windows).astype(np.int64)).clip(0, n + 1)
    missing[0] = 0
    shapes, shape_of = np.unique(light.windows & windows_by_support[-1], return_inverse=True)
    distinct, kinds = np.unique(np.where(missing > 0, missing * len(shapes) + shape_of, 0), return_inverse=True)
    gains = np.bitwise_count(windows_by_support & ~shapes[:, None])
    least_gains, shape_of_kind = np.divmod(distinct, len(shapes))
    return kinds, gains[shape_of_kind] >= least_gains[:, None].astype(np.uint8)
