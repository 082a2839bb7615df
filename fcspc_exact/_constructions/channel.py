"""The read channel, and decoding the function's value from a noisy read."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from numbers import Integral
from random import Random

import numpy as np

from fcspc_exact._claims.code import Code
from fcspc_exact._claims.rule import RuleCode
from fcspc_exact._constructions.nearby import nearby_messages
from fcspc_exact._errors import DecodingError, InputError, brief
from fcspc_exact._limits import MAX_MESSAGES, whole
from fcspc_exact._problems.functions.function import DONT_CARE
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._spaces.metrics import space_named
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array, Word, parse_word, to_digits, to_text, to_texts, unit


def read_vector(word: Word, *, metric: str = "pair", alphabet: int | None = None) -> list[str]:
    """The cyclic windows of a word: what a read with no errors returns (Definition 2.5)."""
    space = space_named(metric, alphabet)
    text = to_text(*parse_word(word, q=space.q), space.q)
    return [(text * (space.b + 1))[start : start + space.b] for start in range(len(text))]


def is_consistent(read: Sequence[Word], *, metric: str = "pair", alphabet: int | None = None) -> bool:
    """Whether some word has this read vector."""
    chosen = space_named(metric, alphabet)
    symbols = to_texts(_symbols(read, chosen), chosen.b, chosen.q)
    return read_vector("".join(symbol[0] for symbol in symbols), metric=metric, alphabet=alphabet) == symbols


def noisy_read(
    word: Word, errors: int, *, metric: str = "pair", seed: int | None = None, alphabet: int | None = None
) -> list[str]:
    """The read vector with `errors` random positions changed to other symbols (Definition 2.6).

    If symbols have weights, the changes weigh `errors` together, or less where no further change fits.
    """
    read, space = read_vector(word, metric=metric, alphabet=alphabet), space_named(metric, alphabet)
    random = Random(None if seed is None else whole("the seed", seed))
    errors = whole("the number of errors", errors, 0, space.diameter(len(read)))
    random_changes = _window_changes if space.counts_windows else _symbol_changes
    for position, change in random_changes(space, len(read), errors, random).items():
        read[position] = to_text(int(space.minus(int(read[position], space.q), change)), space.b, space.q)
    return read


def _window_changes(space: WordSpace, length: int, errors: int, random: Random) -> dict[int, int]:
    return {position: random.randrange(1, space.window_values) for position in random.sample(range(length), errors)}


def _symbol_changes(space: WordSpace, length: int, errors: int, random: Random) -> dict[int, int]:
    """One change after another is made heavier."""
    weights, changes = space.symbol_weights, dict.fromkeys(range(length), 0)
    unfinished = list(changes)
    while errors and unfinished:
        position = random.choice(unfinished)
        before = weights[changes[position]]
        heavier = [change for change, weight in enumerate(weights) if before < weight <= before + errors]
        if heavier:
            changes[position] = random.choice(heavier)
            errors -= weights[changes[position]] - before
        else:
            unfinished.remove(position)
    return changes


def _symbols(read: Sequence[Word], space: WordSpace) -> list[int]:
    b, q = space.b, space.q
    if (isinstance(read, str) and b > 1) or not hasattr(read, "__len__"):
        raise InputError(f"a read is a list with one string of {b} {unit(q)}s a position, not {brief(read)}")
    if b == 1:  # a read is then a word, and may be a list of numbers
        read = [[int(symbol)] if isinstance(symbol, Integral) else symbol for symbol in read]
    return [parse_word(symbol, "read symbol", b, q)[0] for symbol in read]


@dataclass(frozen=True, eq=False)
class Encoder:
    """A systematic encoder u -> (u, p(u)) that protects a function's value against t errors."""

    k: int
    t: int
    redundancy: int
    _space: WordSpace = field(repr=False)
    _value: Callable[[int], Hashable] = field(repr=False)
    _word: Callable[[int], int] = field(repr=False)
    _code: Code | None = field(default=None, repr=False)
    _data_distance: int = field(default=0, repr=False)

    @property
    def metric(self) -> str:
        return self._space.name

    def encode(self, message: Word) -> str:
        """The whole codeword of a message."""
        q = self._space.q
        u = parse_word(message, "message", self.k, q)[0]
        return to_text(u, self.k, q) + to_text(self._word(u), self.redundancy, q)

    def decode(self, read: Sequence[Word]) -> Hashable:
        """f(u), from a read of u's codeword with at most t errors. If u is a don't-care, it is anything."""
        # Codewords within t of the read are within 2t of each other, so all that have a value have the same one.
        value = missing = object()
        for message in self._within(read, self.t):
            if (value := self._value(message)) is not DONT_CARE:
                break
        if value is missing:
            raise DecodingError(f"the read is more than t = {self.t} errors from every codeword")
        return value

    def decode_message(self, read: Sequence[Word]) -> str:
        """u itself, from a read with fewer errors than half the data distance."""
        if not self._data_distance:
            raise InputError("the data is not protected: give a data_distance to decode the message")
        errors = (self._data_distance - 1) // 2
        if (message := next(self._within(read, errors), None)) is None:
            raise DecodingError(f"the read is more than {errors} errors from every codeword")
        return to_text(message, self.k, self._space.q)

    def _within(self, read: Sequence[Word], errors: int) -> Iterator[int]:
        """The messages whose codewords are this near."""
        b, q, length = self._space.b, self._space.q, self.k + self.redundancy
        if not self._space.has_triangle_inequality:
            raise InputError(f"the {self._space.title} lack the triangle inequality, so a read has no sure decoding")
        symbols = _symbols(read, self._space)
        if len(symbols) != length:
            raise InputError(f"the read has {len(symbols)} positions, but a codeword has {length}")
        windows, places = to_digits(symbols, b, q), (np.arange(length)[:, None] + np.arange(b)) % length
        # A rule on listed messages may protect the data too, and then each message counts.
        is_long = self._space.count(self.k) > MAX_MESSAGES
        classes = self._code.classes if isinstance(self._code, RuleCode) and is_long else None
        for message in nearby_messages(windows.tolist(), self.k, self._space, errors, classes):
            codeword = to_digits([message * q**self.redundancy + self._word(message)], length, q)[0]
            if self._errors_between(codeword[places], windows) <= errors:
                yield message

    def _errors_between(self, one: Array, other: Array) -> Array:
        """Of reads, as [..., position, place in the window]."""
        weights = np.array(self._space.symbol_weights, dtype=np.int8)[one.astype(np.int8) - other.astype(np.int8)]
        return np.asarray(weights.max(axis=-1).sum(axis=-1))


def encoder_of(problem: FunctionProblem, code: Code) -> Encoder:
    word, t = partial(code.word_for, problem=problem), (problem.distances[1] - 1) // 2
    return Encoder(problem.k, t, code.length, problem.space, problem.function, word, code, problem.classical_distance)
