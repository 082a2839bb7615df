"""The read channel, and decoding the function's value from a noisy read."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from random import Random

from fcspc_exact._errors import DecodingError, InputError, brief
from fcspc_exact._problems.code import Code
from fcspc_exact._problems.limits import whole
from fcspc_exact._problems.metric import Metric, metric_named
from fcspc_exact._problems.redundancy import FunctionProblem
from fcspc_exact._problems.supports import rotate
from fcspc_exact._problems.words import Word, parse_word, to_text


def read_vector(word: Word, *, metric: str = "pair") -> list[str]:
    """The cyclic windows of a word: what a read with no errors returns (Definition 2.5)."""
    text, b = to_text(*parse_word(word)), metric_named(metric).b
    return [(text * (b + 1))[start : start + b] for start in range(len(text))]


def is_consistent(read: Sequence[Word], *, metric: str = "pair") -> bool:
    """Whether some word has this read vector."""
    b = metric_named(metric).b
    symbols = [to_text(symbol, b) for symbol in _symbols(read, b)]
    return read_vector("".join(symbol[0] for symbol in symbols), metric=metric) == symbols


def noisy_read(word: Word, errors: int, *, metric: str = "pair", seed: int | None = None) -> list[str]:
    """The read vector with `errors` random positions changed to other symbols (Definition 2.6)."""
    read, b = read_vector(word, metric=metric), metric_named(metric).b
    random = Random(None if seed is None else whole("the seed", seed))
    for position in random.sample(range(len(read)), whole("the number of errors", errors, 0, len(read))):
        read[position] = to_text(int(read[position], 2) ^ random.randrange(1, 1 << b), b)
    return read


def _symbols(read: Sequence[Word], b: int) -> list[int]:
    if (isinstance(read, str) and b > 1) or not hasattr(read, "__len__"):
        raise InputError(f"a read is a list with one string of {b} bits a position, not {brief(read)}")
    return [parse_word(symbol, "read symbol", b)[0] for symbol in read]


@dataclass(frozen=True, eq=False)
class Encoder:
    """A systematic encoder u -> (u, p(u)) that protects a function's value against t errors."""

    k: int
    t: int
    redundancy: int
    _metric: Metric = field(repr=False)
    _value: Callable[[int], Hashable] = field(repr=False)
    _word: Callable[[int], int] = field(repr=False)
    _code: Code | None = field(default=None, repr=False)

    @property
    def metric(self) -> str:
        return self._metric.name

    def encode(self, message: Word) -> str:
        """The whole codeword of a message."""
        u = parse_word(message, "message", self.k)[0]
        return to_text(u << self.redundancy | self._word(u), self.k + self.redundancy)

    def decode(self, read: Sequence[Word]) -> Hashable:
        """f(u), from a read of u's codeword with at most t wrong positions."""
        b, length = self._metric.b, self.k + self.redundancy
        symbols = _symbols(read, b)
        if len(symbols) != length:
            raise InputError(f"the read has {len(symbols)} positions, but a codeword has {length}")
        planes = [int("".join(str(symbol >> (b - 1 - shift) & 1) for symbol in symbols), 2) for shift in range(b)]
        # Codewords within t of the read are within 2t of each other, so the first one has the right value.
        for message in _likely_messages(symbols, self.k, b, self.t):
            codeword = message << self.redundancy | self._word(message)
            wrong = 0
            for shift, plane in enumerate(planes):
                wrong |= rotate(codeword, length, shift) ^ plane
            if wrong.bit_count() <= self.t:
                return self._value(message)
        raise DecodingError(f"the read is more than t = {self.t} errors from every codeword")


def encoder_of(problem: FunctionProblem, code: Code) -> Encoder:
    k = problem.k
    return Encoder(k, problem.t, code.length, problem.metric, problem.function, lambda u: code.word_for(u, k), code)


def _likely_messages(symbols: list[int], k: int, b: int, t: int) -> Iterator[int]:
    """The messages that contradict at most t of the windows inside the message, fewest contradictions first.

    A backward Viterbi pass gives each trellis state its best ending. Every message is such an ending after a few
    detours, so the work follows the number of messages yielded.
    """
    states = 1 << (b - 1)
    # For the bits from a position on: the least cost, those bits, and the cheapest detour on their way.
    best = [[(0, 0, t + 1)] * states for _ in range(k + 1)]

    def cost(position: int, window: int) -> int:
        wrong = position >= b - 1 and symbols[position - b + 1] != window
        return wrong + best[position + 1][window % states][0]

    for position in reversed(range(k)):
        for state in range(states):
            zero, one = cost(position, 2 * state), cost(position, 2 * state + 1)
            bit = int(one < zero)
            _, ending, detour = best[position + 1][(2 * state + bit) % states]
            best[position][state] = min(zero, one), bit << (k - 1 - position) | ending, min(detour, abs(zero - one))

    def endings(start: int, state: int, prefix: int, spare: int) -> Iterator[int]:
        message = prefix | best[start][state][1]
        if spare == 0:
            yield message
        for position in range(start, k):
            if best[position][state][2] > spare:
                return
            shift = k - 1 - position
            window = 2 * state + (message >> shift & 1)
            if (extra := cost(position, window ^ 1) - best[position][state][0]) <= spare:
                yield from endings(position + 1, (window ^ 1) % states, (message >> shift ^ 1) << shift, spare - extra)
            state = window % states

    for spare in range(t - best[0][0][0] + 1):
        yield from endings(0, 0, 0, spare)
