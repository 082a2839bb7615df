"""The tables that the row search reads. `rows.py` says what it does with them, and why its rules of symmetry hold."""

from typing import NamedTuple

import numpy as np

from fcspc_exact._caches import cache_within
from fcspc_exact._problems.linear_instance import LinearInstance
from fcspc_exact._search.kernels.compile import bitsets
from fcspc_exact._search.kernels.layout import layout
from fcspc_exact._search.kernels.light_messages import kinds_of, light_messages
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array, all_digits

BLOCK = 4  # tests made together, between two looks at which limbs are left


class Words(NamedTuple):
    """What depends on the length of the words alone. They are known by their slots, as in `Layout`."""

    tail_bits: int
    route: Array  # empty for bits, where it is an XOR
    head_differences: Array  # [head, head]; empty if words subtract by XOR
    tail_differences: Array
    multiples: Array  # [symbol, slot]
    # A bit for each column, by slot:
    nonzero: Array
    no_leader: Array  # a scaling would lower the symbol
    rises: Array  # the next column has a higher symbol
    falls: Array


class Tests(NamedTuple):
    allowed: Array  # [kind, tail, limb], as `Layout.bit_rows` gives it, but flat
    tails: int
    row_length: int
    first_messages: Array  # [depth]: the first whose last nonzero symbol is of that row
    messages: Array  # [message]: its parent, its last symbol, and its kind unless it is tested ahead
    first_ahead: Array  # [depth * k + later depth]: the first block of the messages that are tested ahead there
    ahead: Array  # [block, place]: the message's parent's parent, its parent's last symbol, and its own kind
    rows_are_alike: bool


@cache_within(megabytes=128, entries=8)
def words_of(space: WordSpace, length: int) -> Words:
    places, digits = layout(space, length, 64), all_digits(length, space.q)
    column_bits = 1 << np.arange(length, dtype=np.int32)

    def by_slot(by_word: Array) -> Array:
        table = np.zeros(places.width, dtype=np.int32)
        table[places.slots] = by_word
        return table

    def differences(count: int) -> Array:
        parts = np.arange(0 if space.subtracts_by_xor else count)
        return np.asarray(space.minus(parts[:, None], parts), dtype=np.int32)

    def columns(flags: Array) -> Array:
        return by_slot(flags @ column_bits[: flags.shape[1]])

    multiples = [by_slot(places.slots[space.ring.multiples(symbol, length)]) for symbol in range(2, space.q)]
    return Words(
        tail_bits=places.stride.bit_length() - 1,
        route=np.zeros((0, 0), dtype=np.uint16) if space.is_binary else places.route,
        head_differences=differences(places.heads),
        tail_differences=differences(places.places),
        multiples=np.array([by_slot(np.zeros(1)), by_slot(places.slots), *multiples]),
        nonzero=columns(digits > 0),
        no_leader=columns(~space.is_leader[digits]),
        rises=columns(digits[:, :-1] < digits[:, 1:]),
        falls=columns(digits[:, :-1] > digits[:, 1:]),
    )


def _in_blocks(tests: Array, groups: Array, group_count: int) -> tuple[Array, Array]:
    """The first block of each group, and the blocks. A group's last block is filled up with tests of kind 0."""
    sizes = np.bincount(groups, minlength=group_count)
    first_blocks = np.append(0, np.cumsum(-(-sizes // BLOCK)))
    place_in_group = np.arange(len(groups)) - (np.cumsum(sizes) - sizes)[groups]
    blocks = np.zeros((first_blocks[-1] * BLOCK, 3), dtype=np.uint32)
    blocks[first_blocks[groups] * BLOCK + place_in_group] = tests
    return first_blocks, blocks.reshape(-1, BLOCK, 3)


def tests_of(instance: LinearInstance, pivots: tuple[int, ...], order: tuple[int, ...]) -> tuple[Tests, Array]:
    """And for each row, the row of `allowed` that it has by itself."""
    k, space = instance.dimension, instance.space
    light = light_messages(instance, pivots, order)
    kinds, allowed = kinds_of(instance, pivots, light)
    ends_in_one = light.symbols == 1
    own_kinds, alone = np.zeros(k, dtype=np.int64), ends_in_one & (light.parents == 0)
    own_kinds[light.depths[alone]] = kinds[alone]
    ahead = np.flatnonzero(ends_in_one & (light.parents > 0) & (kinds > 0))
    groups = light.depths[light.parents[ahead]] * k + light.depths[ahead]
    ahead = ahead[np.lexsort([allowed.sum(axis=1)[kinds[ahead]], groups])]  # those that allow least come first
    parents, rows = light.parents[ahead], layout(space, instance.checks, 64).bit_rows(allowed)
    first_ahead, blocks = _in_blocks(
        np.column_stack([light.parents[parents], light.symbols[parents], kinds[ahead]]), np.sort(groups), k * k
    )
    words_must_differ = instance.distance > 2 * space.symbol_weights[1]  # else one row less another may be zero there
    tests = Tests(
        allowed=rows.ravel(),
        tails=rows.shape[1],
        row_length=rows.shape[2],
        first_messages=np.searchsorted(light.depths, np.arange(k + 1)),
        messages=np.column_stack([light.parents, light.symbols, np.where(ends_in_one, 0, kinds)]).astype(np.uint32),
        first_ahead=first_ahead,
        ahead=blocks,
        rows_are_alike=instance.needs is None and space.columns_may_move and words_must_differ,
    )
    return tests, rows[own_kinds, 0]


def first_domains(instance: LinearInstance, checks_in_front: Array, alone: Array) -> Array:
    """[depth, limb], for rows with so many checks in front of their pivots."""
    words, may_have = words_of(instance.space, instance.checks), layout(instance.space, instance.checks, 64).filled
    if instance.needs is None:
        first_nonzero = words.nonzero & -words.nonzero
        may_have = may_have & (words.no_leader & first_nonzero == 0)
    if instance.needs is None and instance.space.has_parity_bit and instance.distance % 2 == 0:
        may_have = may_have & (np.bitwise_count(words.nonzero) % 2 == 1)
    starts_at_its_pivot = words.nonzero & (1 << checks_in_front.astype(np.int32)[:, None]) - 1 == 0
    from_zero = words.route[0] if len(words.route) else slice(None)
    return np.asarray(bitsets(may_have & starts_at_its_pivot) & alone[:, from_zero])
