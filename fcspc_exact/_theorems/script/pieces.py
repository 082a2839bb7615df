"""The pieces that scripts are made of. They use nothing but the standard library, and are copied but for their types.

A script gets only the pieces that its claims need, and its own values for the constants. A piece called name__case
takes the place of `name` in the script for such a case. A docstring is what a referee reads, so it proves what it uses.
"""

import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache, lru_cache
from itertools import combinations, combinations_with_replacement, product
from math import ceil, comb
from multiprocessing.pool import ThreadPool
from operator import ne
from typing import Any, NamedTuple

# The definitions.

SYMBOLS = "01"
Q = len(SYMBOLS)
B = 2  # the symbols in a window
WEIGHTS = (0, 1)  # what a position adds to the distance, by the difference of its two symbols mod Q
HEAVIEST = 1  # the most that one window adds to a distance
HEAVIEST__of_symbols = max(WEIGHTS)  # the most that one position adds to a distance
DISTANCE = 3  # 2t + 1, if t errors are to be corrected
DATA_DISTANCE = 0  # between any two codewords
DONT_CARE = object()  # as a value of f, it asks for no distance
WINDOW = 1  # the symbols in a window of the weight that f reads
SYMBOL_VALUES = (0, 1)  # what each symbol counts for in that weight
STEP = 1
CAP = 0  # 0 for none
MODULUS = 0  # 0 for none
OVERLAP = B - 1  # the symbols that a window shares with the next
OVERLAP__of_another_weight = max(B, WINDOW) - 1  # the most symbols that a window shares with the next
VALUES: Sequence[Any] = ()  # of f
D: Sequence[Sequence[int]] = ()  # the matrix
PLUS = ("01", "10")  # how two symbols add
TIMES = ("00", "01")  # how two symbols multiply


@lru_cache(maxsize=2**16)
def read(x: str, b: int = B) -> list[str]:
    """The read vector of x: its cyclic windows of b symbols."""
    return [(x * b)[i : i + b] for i in range(len(x))]


def distance(x: str, y: str) -> int:
    """The number of windows in which x and y differ.

    Lemma A. Appending symbols to x and y never lowers it. For it is the sum of min(gap, B) over the gaps from each
    place where they differ to the next, round the cycle, and appending only widens or splits one gap.
    """
    return sum(map(ne, read(x), read(y)))


def distance__of_symbols(x: str, y: str) -> int:
    """Lemma A. Appending symbols to x and y never lowers it, since no position adds less than 0."""
    return sum(WEIGHTS[(int(a, Q) - int(b, Q)) % Q] for a, b in zip(x, y, strict=True))


@lru_cache(maxsize=2**16)
def weight(u: str) -> int:
    return distance(u, "0" * len(u))


@lru_cache(maxsize=2**16)
def weight__of_another_weight(u: str) -> int:
    """Each window adds the greatest value of a symbol in it."""
    return sum(max(SYMBOL_VALUES[int(a, Q)] for a in window) for window in read(u, WINDOW))


def f(u: str) -> Any:
    return weight(u)


def f__with_an_ending(u: str) -> int:
    value = weight(u) // STEP
    if CAP:
        value = min(value, CAP)
    return value % MODULUS if MODULUS else value


def f__of_the_majority(u: str) -> int:
    return 1 if 2 * weight(u) > len(u) else 0


def f__of_the_identity(u: str) -> str:
    return u


def f__by_weight(u: str) -> Any:
    return VALUES[weight(u)]


def f__by_table(u: str) -> Any:
    return VALUES[int(u, Q)]


def required(u: Any, v: Any) -> int:
    """The distance that the codewords of two messages must have."""
    return DISTANCE if f(u) != f(v) else 0


def required__of_any_function(u: str, v: str) -> int:
    """The distance that the codewords of two messages must have."""
    if f(u) != f(v) and DONT_CARE not in (f(u), f(v)):
        return max(DISTANCE, DATA_DISTANCE)
    return DATA_DISTANCE if u != v else 0


def required__of_a_matrix(u: int, v: int) -> int:
    """The distance that the words of two rows must have. Rows are counted from 0."""
    return D[u][v]


def are_apart(u: Any, x: str, v: Any, y: str) -> bool:
    """Whether the message u may have the word x while v has the word y."""
    return not required(u, v) or distance(u + x, v + y) >= required(u, v)


def are_apart__of_a_matrix(u: int, x: str, v: int, y: str) -> bool:
    """Whether the row u may have the word x while v has the word y."""
    return distance(x, y) >= required(u, v)


def codeword(u: Any, word: str) -> Any:
    return u + word


def codeword__of_a_matrix(u: int, word: str) -> str:
    return word


def all_words(n: int) -> list[str]:
    return ["".join(symbols) for symbols in product(SYMBOLS, repeat=n)]


def are_words(words: Any, n: int) -> bool:
    return all(len(word) == n and set(word) <= set(SYMBOLS) for word in words)


def plus(x: int, z: int) -> int:
    """Of two words, as numbers, bit by bit mod 2."""
    return x ^ z


@lru_cache(maxsize=2**20)
def plus__beyond_bits(x: int, z: int) -> int:
    """Of two words, as numbers, symbol by symbol mod Q."""
    return plus(x // Q, z // Q) * Q + (x + z) % Q if x or z else 0


# The codes.


def is_code(words: list[str], n: int, size: int, d: int) -> bool:
    return len(words) >= size and are_words(words, n) and all(distance(x, y) >= d for x, y in combinations(words, 2))


def meets_the_matrix(words: list[str], r: int) -> bool:
    return are_words(words, r) and all(are_apart(u, words[u], v, words[v]) for u, v in combinations(range(len(D)), 2))


def is_encoder(p: Callable[[str], str], k: int, r: int) -> bool:
    """Whether the words p(u) have length r and meet the definition, for all messages of length k."""
    words = {u: p(u) for u in all_words(k)}
    return are_words(words.values(), r) and all(are_apart(u, words[u], v, words[v]) for u, v in combinations(words, 2))


def is_encoder__of_many_messages(p: Callable[[str], str], k: int, r: int) -> bool:
    """Whether the words p(u) have length r and meet the definition, for all messages of length k.

    By Lemma A only close messages matter, and u + z is as far from u as z is from zero.
    """
    messages = all_words(k)
    words = [p(u) for u in messages]
    steps = [z for z, u in enumerate(messages) if distance(u, messages[0]) < max(DISTANCE, DATA_DISTANCE)]
    pairs = ((x, y) for x in range(Q**k) for z in steps if x < (y := plus(x, z)))
    return are_words(words, r) and all(are_apart(messages[x], words[x], messages[y], words[y]) for x, y in pairs)


def by_table(words: list[str]) -> Callable[[str], str]:
    """The words are in the order of their messages."""
    return lambda u: words[int(u, Q)]


def by_value(words: dict[Any, str]) -> Callable[[str], str]:
    return lambda u: words[f(u)]


def span(rows: list[str]) -> list[str]:
    """For each message in order, the sum of the rows, each times its symbol of the message."""
    words = ["0" * len(rows[0])]
    for row in reversed(rows):
        multiples = [[int(TIMES[c][int(a, Q)], Q) for a in row] for c in range(Q)]
        words = ["".join(PLUS[c][int(a, Q)] for c, a in zip(x, y, strict=True)) for x in multiples for y in words]
    return words


def is_generator(rows: list[str], n: int, size: int, d: int) -> bool:
    """Two codewords are as far apart as their difference is from zero, and the difference is a codeword too."""
    zero, *others = span(rows)
    return are_words(rows, n) and Q ** len(rows) >= size and all(distance(x, zero) >= d for x in others)


class Rule(NamedTuple):
    """An encoder that has a word for each class of messages."""

    words: dict[tuple[int, str, int], str]
    period: int
    start: int = 0
    ends: int = 0
    sums: int = 1

    def class_of(self, u: str) -> tuple[int, str, int]:
        """The weight, with a period from the start on; the symbols at the ends; and the sum of the symbols."""
        place = min(weight(u), self.start + (weight(u) - self.start) % self.period)
        return place, outer(u, self.ends), sum(int(a, Q) for a in u) % self.sums

    def __call__(self, u: str) -> str:
        return self.words[self.class_of(u)]


class Rule__on_the_weight_alone(NamedTuple):
    """An encoder that chooses the word by the weight mod the period."""

    words: dict[int, str]
    period: int

    def class_of(self, u: str) -> int:
        return weight(u) % self.period

    def __call__(self, u: str) -> str:
        return self.words[self.class_of(u)]


def outer(u: str, n: int) -> str:
    """The first n symbols and the last n."""
    return u[:n] + u[max(len(u) - n, 0) :]


def compared(u: str, v: str) -> Any:
    """It tells whether f(u) = f(v)."""
    return weight(u) - weight(v)


def compared__with_an_ending(u: str, v: str) -> Any:
    """It tells whether f(u) = f(v): by the weights up to the cap, or else by how far their quotients by STEP differ."""
    if CAP:
        return min(weight(u), STEP * CAP), min(weight(v), STEP * CAP)
    return weight(u) - weight(v), weight(u) % STEP


def compared__of_any_weights(u: str, v: str) -> Any:
    """At one length, it tells whether f(u) = f(v)."""
    return weight(u), weight(v)


def longer(p: Rule, layer: dict[Any, tuple[str, str]]) -> dict[Any, tuple[str, str]]:
    """From pairs of messages, those that are one symbol longer and closer than DISTANCE: one pair for each state.

    By Lemma A only such close pairs matter, and each comes from a shorter one. What appended symbols add to a weight or
    a distance is never negative, and depends only on them and on the OVERLAP symbols at each end. So the state of a
    pair decides whether its codewords are apart, and with the next two symbols it decides the next state.
    """
    pairs = [(u + a, v + b) for u, v in layer.values() for a, b in product(SYMBOLS, SYMBOLS)]
    return {state(p, u, v): (u, v) for u, v in pairs if distance(u, v) < DISTANCE}


def state(p: Rule, u: str, v: str) -> Any:
    return outer(u, OVERLAP), outer(v, OVERLAP), p.class_of(u), p.class_of(v), compared(u, v), distance(u, v)


def is_encoder_at(p: Rule, k: int, r: int) -> bool:
    """Whether the rule meets the definition for the messages of length k, which are too many to list."""
    layer = {"the empty pair": ("", "")}
    for _ in range(k):
        layer = longer(p, layer)
    return are_words(p.words.values(), r) and all(are_apart(u, p(u), v, p(v)) for u, v in layer.values())


def is_encoder_from(p: Rule, k: int, r: int) -> bool:
    """Whether the rule meets the definition at every length from k on. The states are finitely many, since close
    messages have close weights. When one more symbol gives no new state, all have been seen."""
    layer = {"the empty pair": ("", "")}
    for _ in range(k):
        layer = longer(p, layer)
    seen = dict(layer)
    while layer:
        layer = {key: pair for key, pair in longer(p, layer).items() if key not in seen}
        seen.update(layer)
    return are_words(p.words.values(), r) and all(are_apart(u, p(u), v, p(v)) for u, v in seen.values())


# That nothing better exists. By Lemma A, what rules out one length rules out all shorter ones.


def members(words: int) -> Iterator[int]:
    """A word is known by its number in all_words. A set of words is an integer, whose bit x is 1 if x is a member."""
    while words:
        x = words.bit_length() - 1
        words -= 2**x
        yield x


def by_search(witness: list[Any], r: int) -> bool:
    """Whether trying all words of length r finds none for the witness.

    Adding one word to all words, mod Q, changes no distance. So the first word may be zero, and v may have x + z while
    u has x exactly if it may have z while u has zero.
    """
    words = all_words(r)
    failures = Counter(witness)  # they only guide the order

    @cache
    def beside_zero(u: Any, v: Any) -> list[int]:
        return [z for z, word in enumerate(words) if are_apart(u, words[0], v, word)]

    @cache
    def beside(u: Any, x: int, v: Any) -> int:
        return sum(1 << plus(x, z) for z in beside_zero(u, v))

    def has_words(left: dict[Any, int]) -> bool:
        """`left` has the words that are still possible for each one that has none yet."""
        if not left:
            return True
        u = min(left, key=lambda v: left[v].bit_count() / failures[v])
        for x in members(left[u]):
            if has_words({v: left[v] & beside(u, x, v) for v in left if v != u}):
                return True
        failures[u] += 1
        return False

    return not has_words({v: beside(witness[0], 0, v) for v in witness[1:]})


def most_added(size: int, free: int) -> int:
    """The most pairs among `size` words that differ in a window of which `free` symbols can be chosen.

    The words are then spread evenly over its contents: moving one to a group that is smaller by 2 would gain a pair.
    """
    contents = int(Q**free)
    share, larger = divmod(size, contents)
    return comb(size, 2) - larger * comb(share + 1, 2) - (contents - larger) * comb(share, 2)


@cache
def most_added__of_symbols(size: int, free: int) -> int:
    """The most that one position adds to all the distances among `size` words, if it is free: every way is tried."""
    columns = (Counter(column) for column in combinations_with_replacement(SYMBOLS, size * free))
    return max(sum(n[a] * n[b] * distance(a, b) for a, b in combinations(n, 2)) for n in columns)


def by_count(witness: list[Any], r: int, required: Callable[[Any, Any], int] = required) -> bool:
    """Whether Plotkin's count shows that the witness has no words of length r. It may hold repeats.

    A pair's need is what its codewords lack if their words are equal. A window can make up for that only among
    codewords that agree in the fixed part of it, so all windows together supply no more than is added up here.
    """
    needs = supply = 0
    for u, v in combinations(witness, 2):
        needs += max(required(u, v) - distance(codeword(u, "0" * r), codeword(v, "0" * r)), 0)
    for windows in zip(*(read(codeword(u, "?" * r)) for u in witness), strict=True):
        supply += sum(most_added(size, window.count("?")) for window, size in Counter(windows).items())
    return needs > supply


def by_count_with_parity(witness: list[Any], r: int) -> bool:
    """For bits in the Hamming metric. One more bit makes every codeword's weight even, and so every distance."""
    return (Q, B, HEAVIEST) == (2, 1, 1) and by_count(witness, r + 1, lambda u, v: required(u, v) + required(u, v) % 2)


def no_encoder(refutes: Callable[[list[str], int], bool], witness: list[str], k: int, r: int) -> bool:
    """An encoder for all messages of length k would have words for those of the witness."""
    return are_words(witness, k) and refutes(witness, r)


def no_encoder_from(refutes: Callable[[list[str], int], bool], witness: list[str], k: int, r: int) -> bool:
    """The same for every length from k on, if the messages share a run of OVERLAP zeros.

    No window reaches across the run. So one more zero in it, in every message, only adds a window of zeros to each.
    That changes no weight, no value of f and no distance of codewords, and the longer messages have no words either.
    """
    has_a_run = any(all(u[i : i + OVERLAP] == "0" * OVERLAP for u in witness) for i in range(k))
    return has_a_run and no_encoder(refutes, witness, k, r)


def by_plotkin(n: int, size: int, d: int) -> bool:
    """Whether among some m of the words the distances would add up to more than n windows can supply."""
    return any(d * comb(m, 2) > n * most_added(m, B) for m in range(2, size + 1))


def by_singleton(n: int, size: int, d: int) -> bool:
    """Two words at the distance d > 0 differ in at least w windows, and so within their first n - w + B symbols."""
    w = ceil(d / HEAVIEST)
    return d > 0 and size > (int(Q ** min(n, n - w + B)) if n >= w else 1)


def by_packing(n: int, size: int, d: int) -> bool:
    """By the triangle inequality, balls of radius (d - 1) // 2 around the words are disjoint. All have one size.

    A distance is a sum over windows, so the inequality need only hold for single symbols.
    """
    is_metric = all(distance(a, c) <= distance(a, b) + distance(b, c) for a, b, c in product(SYMBOLS, repeat=3))
    ball = [""]
    for i in range(1, n + 1):  # by Lemma A, the start of a word in the ball is in the ball of its own length
        ball = [x + a for x in ball for a in SYMBOLS if 2 * distance(x + a, "0" * i) < d]
    return is_metric and size * len(ball) > len(SYMBOLS) ** n


def by_search_of_sets(n: int, size: int, d: int) -> bool:
    """Whether trying all sets of words finds no code. One word may be zero, as adding a word to all keeps distances."""
    words = all_words(n)

    @cache
    def far_from(x: int) -> int:
        return sum(1 << y for y, word in enumerate(words) if distance(words[x], word) >= d)

    def has_words(left: int, missing: int) -> bool:
        """Whether so many of the words that are left are far from each other."""
        for x in members(left):
            if left.bit_count() < missing:
                break
            left -= 1 << x
            if missing < 2 or has_words(left & far_from(x), missing - 1):
                return True
        return False

    return d > 0 and size > 1 and not has_words(far_from(0), size - 1)


def with_parity(refutes: Callable[[int, int, int], bool]) -> Callable[[int, int, int], bool]:
    """For bits in the Hamming metric. One more bit makes every word's weight even, and so every distance."""
    return lambda n, size, d: (Q, B, HEAVIEST) == (2, 1, 1) and refutes(n + 1, size, d + d % 2)


def punctured(m: int, refutes: Callable[[int, int, int], bool]) -> Callable[[int, int, int], bool]:
    """If windows are single symbols, deleting m positions takes at most m HEAVIEST from a distance."""
    return lambda n, size, d: B == 1 and 0 <= m <= n and refutes(n - m, size, d - m * HEAVIEST)


def shortened(m: int, refutes: Callable[[int, int, int], bool]) -> Callable[[int, int, int], bool]:
    """If windows are single symbols, the words with the commonest first m symbols keep their distances without them."""
    return lambda n, size, d: B == 1 and 0 <= m <= n and refutes(n - m, (size + Q**m - 1) // Q**m, d)


def as_one_code(refutes: Callable[[int, int, int], bool], k: int, r: int) -> bool:
    """All codewords together are a code with the least distance that any two must have."""
    values = {f(u) for u in all_words(k)} - {DONT_CARE}
    return refutes(k + r, Q**k, max(DISTANCE, DATA_DISTANCE) if len(values) == Q**k else DATA_DISTANCE)


def as_one_code__of_a_matrix(refutes: Callable[[int, int, int], bool], r: int) -> bool:
    """All words together are a code with the least distance that any two must have."""
    return refutes(r, len(D), min(required(u, v) for u, v in combinations(range(len(D)), 2)))


# The verdicts.


DEADLINE = time.monotonic() + 55  # seconds


def claim(text: str, check: Callable[..., bool], *data: Any, **numbers: int) -> bool:
    """Prints the verdict on a claim. The numbers that are printed are those that are checked."""
    more_seconds = float(sys.argv[1]) if len(sys.argv) > 1 else 0
    with ThreadPool(1) as pool:  # only so that the wait can end
        outcome = pool.apply_async(check, data, numbers)
        outcome.wait(DEADLINE + more_seconds - time.monotonic())
    if not outcome.ready():
        return not_checked(text.format(**numbers), "the time ran out; run it again with a number of seconds to add")
    print(f"{text.format(**numbers)}: {'checked' if outcome.get() else 'FAILED'}")
    return outcome.get()


def not_checked(text: str, reason: str) -> bool:
    print(f"{text}: not checked, as {reason}")
    return False
