"""Complete search for a generator in reduced echelon form, one row after another, with forward checking.

A message whose last nonzero symbol is 1 asks that this row's word be far from the opposite of its parent's word. So it
strikes words out of that row's domain as soon as the parent's rows are placed. Any other message is tested when its
last row is placed. A domain is a bitset, of which only the limbs that are not zero are kept.

Symmetry: read the rows' words, in the order of the search, as one string. Of the generators that give equivalent codes,
only the least is needed. So each check column starts with a leader, which is a symbol that no scaling lowers, and if
columns may move they rise. If all messages need one distance, each row's word starts with a leader too, and if columns
may move the rows rise. If that distance is even and there is a parity bit, all codewords may be taken to be even.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fcspc_exact._jit import kernel, step
from fcspc_exact._problems.linear_instance import LinearInstance
from fcspc_exact._search.kernels.compile import lowest_bit, popcount
from fcspc_exact._search.kernels.layout import layout
from fcspc_exact._search.kernels.row_tables import BLOCK, Tests, Words, first_domains, tests_of, words_of
from fcspc_exact._spaces.words import Array, to_digits

_UNDECIDED, _SOLVED, _REFUTED = range(3)
# The counters. The first _FIXED rows keep their words, and the search pauses at the depth _HALT.
_DEPTH, _FIXED, _HALT = range(3)
_NONE = -1  # in place of a slot or a depth


class _Path(NamedTuple):
    """Up to `tied_columns`, all go by depth."""

    slots: Array  # of the words being tried
    limbs: Array  # [depth, later depth, entry]: which limb of the domain
    bits: Array  # and its bits
    entries: Array  # [depth, later depth]: how many
    cursors: Array  # the entry at which the scan for the next word starts
    zero_columns: Array  # a bit for each column that is zero so far
    tied_columns: Array  # and for each that equals the next, if columns may move
    opposites: Array  # [message]: the slot of minus its word
    starts: Array  # [place in a block]: where that test reads `allowed`
    heads: Array
    counters: Array


class RowSearch:
    """For one choice of the pivot columns. Its words go by depth: the word at depth i is that of row `order[i]`."""

    def __init__(self, instance: LinearInstance, pivots: tuple[int, ...], order: tuple[int, ...]) -> None:
        space, k, checks = instance.space, instance.dimension, instance.checks
        self.instance, self.pivots, self.order = instance, pivots, order
        self.check_columns = np.delete(np.arange(instance.length), pivots)
        self.layout, self.words = layout(space, checks, 64), words_of(space, checks)
        self.tests, alone = tests_of(instance, pivots, order)
        self.first_domains = first_domains(instance, np.searchsorted(self.check_columns, np.take(pivots, order)), alone)
        limbs = self.first_domains.shape[1]
        self.path = _Path(
            slots=np.zeros(k, dtype=np.int64),
            limbs=np.empty((k, k, limbs), dtype=np.uint32),
            bits=np.empty((k, k, limbs), dtype=np.uint64),
            entries=np.full((k, k), limbs),
            cursors=np.zeros(k, dtype=np.int64),
            zero_columns=np.full(k, (1 << checks) - 1),
            tied_columns=np.full(k, (1 << checks) - 1 if space.columns_may_move else 0),
            opposites=np.zeros(len(self.tests.messages), dtype=np.int32),
            starts=np.zeros(BLOCK, dtype=np.uint32),
            heads=np.zeros(BLOCK, dtype=np.uint32),
            counters=np.zeros(3, dtype=np.int64),
        )
        self.start()

    def start(self, placed: Sequence[int] = ()) -> None:
        """Search only the generators that begin with these words."""
        path = self.path
        path.limbs[0], path.bits[0], path.cursors[0] = np.arange(path.limbs.shape[2]), self.first_domains, 0
        path.slots[: len(placed)] = self.layout.slots[list(placed)]
        path.counters[:] = 0, len(placed), _NONE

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
def _search(words: Words, tests: Tests, path: _Path, work: int) -> int:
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
def _lowered(words: Words, path: _Path, depth: int, slot: Any) -> Any:
    """The columns in which scaling, or an exchange with the next, would lower this word and keep the earlier ones."""
    return words.no_leader[slot] & path.zero_columns[depth] | words.falls[slot] & path.tied_columns[depth]


@step
def _opposite(words: Words, path: _Path, parent: int, symbol: int, slot: Any) -> int:
    """For the message that has this symbol at the row with this word, and is otherwise its parent."""
    before, step = path.opposites[parent], words.multiples[symbol, slot]
    if len(words.head_differences) == 0:
        return before ^ step  # type: ignore[no-any-return]
    bits = words.tail_bits
    head = words.head_differences[before >> bits, step >> bits]
    tail = words.tail_differences[before & (1 << bits) - 1, step & (1 << bits) - 1]
    return head << bits | tail  # type: ignore[no-any-return]


@step
def _aim(words: Words, tests: Tests, path: _Path, place: int, kind: int, slot: int) -> None:
    """Make ready to read the words that a message of this kind allows beside this one."""
    head, tail = slot >> words.tail_bits, slot & (1 << words.tail_bits) - 1
    start = (kind * tests.tails + tail) * tests.row_length
    if len(words.route):
        path.starts[place], path.heads[place] = start, head
    else:
        path.starts[place] = start + head


@step
def _far_words(words: Words, tests: Tests, path: _Path, place: int, limb: Any) -> Any:
    """One limb of those words."""
    if len(words.route):
        return tests.allowed[path.starts[place] + words.route[path.heads[place], limb]]
    return tests.allowed[path.starts[place] ^ limb]


@step
def _look_ahead(words: Words, tests: Tests, path: _Path, depth: int) -> tuple[bool, int]:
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
def _narrow(words: Words, tests: Tests, path: _Path, depth: int, source: int, later: int) -> int:
    """Give a later row those words of the source's domain that its messages allow. Returns the work done."""
    limbs, bits = path.limbs[depth + 1, later], path.bits[depth + 1, later]
    old_limbs, old_bits, entries = path.limbs[depth, source], path.bits[depth, source], path.entries[depth, source]
    group, spent = depth * len(path.slots) + later, 10
    if tests.first_ahead[group] == tests.first_ahead[group + 1]:
        for entry in range(entries):
            limbs[entry], bits[entry] = old_limbs[entry], old_bits[entry]
    slot = np.uint64(path.slots[depth])
    for block in range(tests.first_ahead[group], tests.first_ahead[group + 1]):
        for place in range(BLOCK):
            test = tests.ahead[np.uint64(block), place]
            _aim(words, tests, path, place, test[2], _opposite(words, path, test[0], test[1], slot))
        kept = np.uint64(0)
        for entry in range(np.uint64(entries)):
            limb, left = old_limbs[entry], old_bits[entry]
            for place in range(BLOCK):
                left &= _far_words(words, tests, path, place, limb)
            limbs[kept], bits[kept] = limb, left
            kept += np.uint64(left != 0)  # a branch here would mostly be mispredicted
        spent += BLOCK * (entries + 2) // 2
        old_limbs, old_bits, entries = limbs, bits, np.int64(kept)
        if entries == 0:
            break
    path.entries[depth + 1, later] = entries
    return spent


@step
def _encode(words: Words, tests: Tests, path: _Path, depth: int) -> bool:
    """Work out the messages that end in this row. False if one that was not tested ahead is too light."""
    for message in range(tests.first_messages[depth], tests.first_messages[depth + 1]):
        parent, symbol, kind = tests.messages[message, 0], tests.messages[message, 1], tests.messages[message, 2]
        path.opposites[message] = _opposite(words, path, parent, symbol, path.slots[depth])
        if kind:
            _aim(words, tests, path, 0, kind, path.opposites[message])
            if not _far_words(words, tests, path, 0, np.uint32(0)) & np.uint64(1):
                return False
    return True
