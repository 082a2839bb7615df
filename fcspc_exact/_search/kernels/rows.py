"""Complete search for a generator in reduced echelon form, one row after another, with forward checking.

A message whose last nonzero symbol is 1 asks that this row's word be far from the opposite of its parent's word. So it
strikes words out of that row's domain as soon as the parent's rows are placed. Any other message is tested when its
last row is placed. A domain is a bitset, of which only the limbs that are not zero are kept.

Symmetry: read the rows' words, in the order of the search, as one string. Of the generators that give equivalent codes,
only the least is needed. So over a field each check column starts with 1, and in the Hamming metric the check columns
rise. If all messages need one distance, then over a field each row's word starts with 1, and in the Hamming metric the
rows rise too. If that distance is even and there is a parity bit, every codeword may be taken to have even weight.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from fcspc_exact._jit import kernel, step
from fcspc_exact._problems.linear_instance import LinearInstance
from fcspc_exact._problems.space import WordSpace
from fcspc_exact._problems.words import Array, all_digits, to_digits
from fcspc_exact._search.kernels.compile import bitsets, lowest_bit, popcount
from fcspc_exact._search.kernels.layout import layout
from fcspc_exact._search.kernels.light_messages import kinds_of, light_messages

_UNDECIDED, _SOLVED, _REFUTED = range(3)
# The counters. The first _FIXED rows keep their words, and the search pauses at the depth _HALT.
_DEPTH, _NODES, _FIXED, _HALT = range(4)
_BLOCK = 4  # tests made together, between two looks at which limbs are left
_NONE = -1  # in place of a slot or a depth


class _Words(NamedTuple):
    """What depends on the length of the words alone. They are known by their slots, as in `Layout`."""

    tail_bits: int
    route: Array  # empty for bits, where it is an XOR
    head_differences: Array  # [head, head]; empty if words subtract by XOR
    tail_differences: Array
    multiples: Array  # [symbol, slot]
    # A bit for each column, by slot:
    nonzero: Array
    above_one: Array
    rises: Array  # the next column has a higher symbol
    falls: Array


class _Tests(NamedTuple):
    allowed: Array  # [kind, tail, limb], as `Layout.bit_rows` gives it, but flat
    tails: int
    row_length: int
    first_messages: Array  # [depth]: the first whose last nonzero symbol is of that row
    messages: Array  # [message]: its parent, its last symbol, and its kind unless it is tested ahead
    first_ahead: Array  # [depth * k + later depth]: the first block of the messages that are tested ahead there
    ahead: Array  # [block, place]: the message's parent's parent, its parent's last symbol, and its own kind
    rows_are_alike: bool


class _Path(NamedTuple):
    """Up to `tied_columns`, all go by depth."""

    slots: Array  # of the words being tried
    limbs: Array  # [depth, later depth, entry]: which limb of the domain
    bits: Array  # and its bits
    entries: Array  # [depth, later depth]: how many
    cursors: Array  # the entry at which the scan for the next word starts
    zero_columns: Array  # a bit for each column that is zero so far, if columns may be scaled
    tied_columns: Array  # and for each that equals the next, if columns may move
    opposites: Array  # [message]: the slot of minus its word
    starts: Array  # [place in a block]: where that test reads `allowed`
    heads: Array
    counters: Array


@lru_cache(maxsize=8)
def _words(space: WordSpace, length: int) -> _Words:
    places, digits = layout(space, length, 64), all_digits(length, space.q)
    column_bits, values = 1 << np.arange(length, dtype=np.int32), space.q ** np.arange(length - 1, -1, -1)

    def by_slot(by_word: Array) -> Array:
        table = np.zeros(places.width, dtype=np.int32)
        table[places.slots] = by_word
        return table

    def differences(count: int) -> Array:
        parts = np.arange(0 if space.subtracts_by_xor else count)
        return np.asarray(space.minus(parts[:, None], parts), dtype=np.int32)

    def columns(flags: Array) -> Array:
        return by_slot(flags @ column_bits[: flags.shape[1]])

    multiples = [by_slot(places.slots[times[digits] @ values]) for times in space.ring.times[2:]]
    return _Words(
        tail_bits=places.stride.bit_length() - 1,
        route=np.zeros((0, 0), dtype=np.uint16) if space.is_binary else places.route,
        head_differences=differences(places.heads),
        tail_differences=differences(places.places),
        multiples=np.array([by_slot(np.zeros(1)), by_slot(places.slots), *multiples]),
        nonzero=columns(digits > 0),
        above_one=columns(digits > 1),
        rises=columns(digits[:, :-1] < digits[:, 1:]),
        falls=columns(digits[:, :-1] > digits[:, 1:]),
    )


def _in_blocks(tests: Array, groups: Array, group_count: int) -> tuple[Array, Array]:
    """The first block of each group, and the blocks. A group's last block is filled up with tests of kind 0."""
    sizes = np.bincount(groups, minlength=group_count)
    first_blocks = np.append(0, np.cumsum(-(-sizes // _BLOCK)))
    place_in_group = np.arange(len(groups)) - (np.cumsum(sizes) - sizes)[groups]
    blocks = np.zeros((first_blocks[-1] * _BLOCK, 3), dtype=np.uint32)
    blocks[first_blocks[groups] * _BLOCK + place_in_group] = tests
    return first_blocks, blocks.reshape(-1, _BLOCK, 3)


class RowSearch:
    """For one choice of the pivot columns. Its words go by depth: the word at depth i is that of row `order[i]`."""

    def __init__(self, instance: LinearInstance, pivots: tuple[int, ...], order: tuple[int, ...]) -> None:
        space, k, checks = instance.space, instance.dimension, instance.checks
        self.instance, self.pivots, self.order = instance, pivots, order
        self.check_columns = np.delete(np.arange(instance.length), pivots)
        self.layout, self.words = layout(space, checks, 64), _words(space, checks)
        self.tests, alone = self._tests()
        self.first_domains = self._first_domains(alone)
        limbs = self.first_domains.shape[1]
        self.path = _Path(
            slots=np.zeros(k, dtype=np.int64),
            limbs=np.empty((k, k, limbs), dtype=np.uint32),
            bits=np.empty((k, k, limbs), dtype=np.uint64),
            entries=np.full((k, k), limbs),
            cursors=np.zeros(k, dtype=np.int64),
            zero_columns=np.full(k, (1 << checks) - 1 if space.ring.is_field else 0),
            tied_columns=np.full(k, (1 << checks) - 1 if space.columns_may_move else 0),
            opposites=np.zeros(len(self.tests.messages), dtype=np.int32),
            starts=np.zeros(_BLOCK, dtype=np.uint32),
            heads=np.zeros(_BLOCK, dtype=np.uint32),
            counters=np.zeros(4, dtype=np.int64),
        )
        self.start()

    def _tests(self) -> tuple[_Tests, Array]:
        """And for each row, the row of `allowed` that it has by itself."""
        instance, k = self.instance, self.instance.dimension
        light = light_messages(instance, self.pivots, self.order)
        kinds, allowed = kinds_of(instance, self.pivots, light)
        ends_in_one = light.symbols == 1
        own_kinds, alone = np.zeros(k, dtype=np.int64), ends_in_one & (light.parents == 0)
        own_kinds[light.depths[alone]] = kinds[alone]
        ahead = np.flatnonzero(ends_in_one & (light.parents > 0) & (kinds > 0))
        groups = light.depths[light.parents[ahead]] * k + light.depths[ahead]
        ahead = ahead[np.lexsort([allowed.sum(axis=1)[kinds[ahead]], groups])]  # those that allow least come first
        parents, rows = light.parents[ahead], self.layout.bit_rows(allowed)
        first_ahead, blocks = _in_blocks(
            np.column_stack([light.parents[parents], light.symbols[parents], kinds[ahead]]), np.sort(groups), k * k
        )
        tests = _Tests(
            allowed=rows.ravel(),
            tails=rows.shape[1],
            row_length=rows.shape[2],
            first_messages=np.searchsorted(light.depths, np.arange(k + 1)),
            messages=np.column_stack([light.parents, light.symbols, np.where(ends_in_one, 0, kinds)]).astype(np.uint32),
            first_ahead=first_ahead,
            ahead=blocks,
            # Below the distance 3, two rows may have one word.
            rows_are_alike=instance.needs is None and instance.space.columns_may_move and instance.distance >= 3,
        )
        return tests, rows[own_kinds, 0]

    def _first_domains(self, alone: Array) -> Array:
        words, may_have = self.words, self.layout.filled
        if self.instance.needs is None and self.instance.space.ring.is_field:
            first_nonzero = words.nonzero & -words.nonzero
            may_have = may_have & (words.above_one & first_nonzero == 0)
        if self.instance.needs is None and self.instance.space.has_parity_bit and self.instance.distance % 2 == 0:
            may_have = may_have & (np.bitwise_count(words.nonzero) % 2 == 1)
        checks_in_front = np.searchsorted(self.check_columns, np.take(self.pivots, self.order))
        starts_at_its_pivot = words.nonzero & (1 << checks_in_front.astype(np.int32)[:, None]) - 1 == 0
        from_zero = words.route[0] if len(words.route) else slice(None)
        return np.asarray(bitsets(may_have & starts_at_its_pivot) & alone[:, from_zero])

    def start(self, placed: Sequence[int] = ()) -> None:
        """Search only the generators that begin with these words."""
        path = self.path
        path.limbs[0], path.bits[0], path.cursors[0] = np.arange(path.limbs.shape[2]), self.first_domains, 0
        path.slots[: len(placed)] = self.layout.slots[list(placed)]
        path.counters[:] = 0, 0, len(placed), _NONE

    def start_at_random(self, noise: np.random.Generator) -> None:
        """With the limbs in another order, and no rule for the columns. This can find a code, and refutes nothing."""
        self.start()
        path = self.path
        path.limbs[0] = noise.permuted(path.limbs[0], axis=1)
        path.bits[0] = np.take_along_axis(self.first_domains, path.limbs[0], axis=1)
        path.zero_columns[0] = path.tied_columns[0] = 0

    def options(self, placed: Sequence[int]) -> list[int]:
        """The words that are left to the next row, after the rules for the columns."""
        self.start(placed)
        path, depth = self.path, len(placed)
        path.counters[_HALT] = depth
        if self.run(2**62) is not None:
            return []
        entries = path.entries[depth, depth]
        flags = np.unpackbits(path.bits[depth, depth, :entries].view(np.uint8), bitorder="little").reshape(-1, 64)
        entry, bit = np.nonzero(flags)
        slots = 64 * path.limbs[depth, depth, entry] + bit
        return self.layout.words(slots[_lowered(self.words, path, depth, slots) == 0])

    @property
    def nodes(self) -> int:
        return int(self.path.counters[_NODES])

    def run(self, work: int) -> bool | None:
        """True if solved, False if there is no solution, and None if the work ran out first."""
        status = _search(self.words, self.tests, self.path, work)
        return None if status == _UNDECIDED else status == _SOLVED

    def generator(self) -> Array:
        instance = self.instance
        generator = np.zeros((instance.dimension, instance.length), dtype=np.uint8)
        generator[:, self.pivots] = np.eye(instance.dimension)
        words = to_digits(self.layout.words(self.path.slots), instance.checks, instance.space.q)
        generator[np.ix_(np.array(self.order), self.check_columns)] = words
        return generator


@kernel
def _search(words: _Words, tests: _Tests, path: _Path, work: int) -> int:
    k = len(path.slots)
    depth, fixed, halt = path.counters[_DEPTH], path.counters[_FIXED], path.counters[_HALT]
    while work > 0 and depth != halt:
        slot = _take_next_word(path, depth)
        if slot == _NONE:
            if depth <= fixed:
                return _REFUTED
            depth -= 1
            continue
        work -= 2
        if _lowered(words, path, depth, slot) or (depth < fixed and slot != path.slots[depth]):
            continue
        path.counters[_NODES] += 1
        path.slots[depth] = slot
        survived, spent = _look_ahead(words, tests, path, depth)
        work -= spent
        if not survived:
            continue
        work -= tests.first_messages[depth + 1] - tests.first_messages[depth]
        if not _encode(words, tests, path, depth):
            continue
        if depth + 1 == k:
            return _SOLVED
        path.zero_columns[depth + 1] = path.zero_columns[depth] & ~words.nonzero[slot]
        path.tied_columns[depth + 1] = path.tied_columns[depth] & ~words.rises[slot]
        depth += 1
        path.cursors[depth] = 0
    path.counters[_DEPTH] = depth
    return _UNDECIDED


@step
def _take_next_word(path: _Path, depth: int) -> int:
    for entry in range(path.cursors[depth], path.entries[depth, depth]):
        if path.bits[depth, depth, entry]:
            path.cursors[depth] = entry
            bit = lowest_bit(path.bits[depth, depth, entry])
            path.bits[depth, depth, entry] ^= np.uint64(1) << np.uint64(bit)
            return 64 * path.limbs[depth, depth, entry] + bit  # type: ignore[no-any-return]
    return _NONE


@step
def _lowered(words: _Words, path: _Path, depth: int, slot: Any) -> Any:
    """The columns in which scaling, or an exchange with the next, would lower this word and keep the earlier ones."""
    return words.above_one[slot] & path.zero_columns[depth] | words.falls[slot] & path.tied_columns[depth]


@step
def _opposite(words: _Words, path: _Path, parent: int, symbol: int, slot: Any) -> int:
    """For the message that has this symbol at the row with this word, and is otherwise its parent."""
    before, step = path.opposites[parent], words.multiples[symbol, slot]
    if len(words.head_differences) == 0:
        return before ^ step  # type: ignore[no-any-return]
    bits = words.tail_bits
    head = words.head_differences[before >> bits, step >> bits]
    tail = words.tail_differences[before & (1 << bits) - 1, step & (1 << bits) - 1]
    return head << bits | tail  # type: ignore[no-any-return]


@step
def _aim(words: _Words, tests: _Tests, path: _Path, place: int, kind: int, slot: int) -> None:
    """Make ready to read the words that a message of this kind allows beside this one."""
    head, tail = slot >> words.tail_bits, slot & (1 << words.tail_bits) - 1
    start = (kind * tests.tails + tail) * tests.row_length
    if len(words.route):
        path.starts[place], path.heads[place] = start, head
    else:
        path.starts[place] = start + head


@step
def _far_words(words: _Words, tests: _Tests, path: _Path, place: int, limb: Any) -> Any:
    """One limb of those words."""
    if len(words.route):
        return tests.allowed[path.starts[place] + words.route[path.heads[place], limb]]
    return tests.allowed[path.starts[place] ^ limb]


@step
def _look_ahead(words: _Words, tests: _Tests, path: _Path, depth: int) -> tuple[bool, int]:
    """Write the next depth's domains. Returns whether they leave enough words, and the work done."""
    k, spent = len(path.slots), 0
    if tests.rows_are_alike and depth + 1 < k:  # later rows have different words, that this one has not tried yet
        spent = _narrow(words, tests, path, depth, depth, depth + 1)
        words_left = 0
        for entry in range(path.entries[depth + 1, depth + 1]):
            words_left += popcount(path.bits[depth + 1, depth + 1, entry])
        return words_left >= k - depth - 1, spent
    for later in range(depth + 1, k):
        spent += _narrow(words, tests, path, depth, later, later)
        if path.entries[depth + 1, later] == 0:
            return False, spent
    return True, spent


@step
def _narrow(words: _Words, tests: _Tests, path: _Path, depth: int, source: int, later: int) -> int:
    """Give a later row those words of the source's domain that its messages allow. Returns the work done."""
    limbs, bits = path.limbs[depth + 1, later], path.bits[depth + 1, later]
    old_limbs, old_bits, entries = path.limbs[depth, source], path.bits[depth, source], path.entries[depth, source]
    group, spent = depth * len(path.slots) + later, 10
    if tests.first_ahead[group] == tests.first_ahead[group + 1]:
        for entry in range(entries):
            limbs[entry], bits[entry] = old_limbs[entry], old_bits[entry]
    slot = np.uint64(path.slots[depth])
    for block in range(tests.first_ahead[group], tests.first_ahead[group + 1]):
        for place in range(_BLOCK):
            test = tests.ahead[np.uint64(block), place]
            _aim(words, tests, path, place, test[2], _opposite(words, path, test[0], test[1], slot))
        kept = np.uint64(0)
        for entry in range(np.uint64(entries)):
            limb, left = old_limbs[entry], old_bits[entry]
            for place in range(_BLOCK):
                left &= _far_words(words, tests, path, place, limb)
            limbs[kept], bits[kept] = limb, left
            kept += np.uint64(left != 0)  # a branch here would mostly be mispredicted
        spent += _BLOCK * (entries + 2) // 2
        old_limbs, old_bits, entries = limbs, bits, np.int64(kept)
        if entries == 0:
            break
    path.entries[depth + 1, later] = entries
    return spent


@step
def _encode(words: _Words, tests: _Tests, path: _Path, depth: int) -> bool:
    """Work out the messages that end in this row. False if one that was not tested ahead is too light."""
    for message in range(tests.first_messages[depth], tests.first_messages[depth + 1]):
        parent, symbol, kind = tests.messages[message, 0], tests.messages[message, 1], tests.messages[message, 2]
        path.opposites[message] = _opposite(words, path, parent, symbol, path.slots[depth])
        if kind:
            _aim(words, tests, path, 0, kind, path.opposites[message])
            if not _far_words(words, tests, path, 0, np.uint32(0)) & np.uint64(1):
                return False
    return True
