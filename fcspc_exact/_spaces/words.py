"""Words over q symbols. A word is an integer in base q whose highest digit is its first symbol."""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fcspc_exact._caches import cache_within
from fcspc_exact._errors import InputError, brief

Array = NDArray[Any]
Word = str | Sequence[int]

_divmod: Any = np.frompyfunc(divmod, 2, 2)  # for arrays of long integers
_MOST_DIGITS_AT_ONCE = 4000  # Python refuses to convert more than 4300
SYMBOLS = "0123456789abcdef"
_LETTER_OF: dict[object, str] = {key: letter for symbol, letter in enumerate(SYMBOLS) for key in (symbol, letter)}
_TO_LETTERS = bytes.maketrans(bytes(range(len(SYMBOLS))), SYMBOLS.encode())


def to_text(word: int, length: int, q: int = 2) -> str:
    return (format(word, "b") if q == 2 else np.base_repr(word, q).lower()).zfill(length) if length else ""


def from_text(text: str, q: int) -> int:
    if len(text) <= _MOST_DIGITS_AT_ONCE:
        return int(text or "0", q)
    head, tail = text[:-_MOST_DIGITS_AT_ONCE], text[-_MOST_DIGITS_AT_ONCE:]
    return int(from_text(head, q) * q ** len(tail) + int(tail, q))


def unit(q: int) -> str:
    return "bit" if q == 2 else "symbol"


def symbols_in_words(q: int) -> str:
    if q > 10:
        return f"the symbols {SYMBOLS[:q]}"
    return "0 and 1" if q == 2 else f"the digits 0 to {q - 1}"


def parse_word(word: Word, what: str = "word", length: int | None = None, q: int = 2) -> tuple[int, int]:
    """A user's string or sequence of symbols, as the word and its length."""
    try:
        text = word if isinstance(word, str) else "".join(_LETTER_OF[symbol] for symbol in word)
    except (TypeError, KeyError):
        text = "?"
    if text.strip(SYMBOLS[:q]):
        raise InputError(f"a {what} is made of {symbols_in_words(q)}, not {brief(word)}")
    if length is not None and len(text) != length:
        raise InputError(f"the {what} {brief(text)} has {len(text)} {unit(q)}s, not {length}")
    return int(text or "0", q), len(text)


def parse_texts(words: Any, what: str, q: int) -> list[str]:
    """A user's list of words, as strings."""
    if isinstance(words, str) or not isinstance(words, Iterable):
        raise InputError(f"expected a list of {what}s, not {brief(words)}")
    return [to_text(*parse_word(word, what, q=q), q) for word in words]


def to_digits(words: Sequence[int] | Array, length: int, q: int) -> Array:
    """[word, position]"""
    if q**length < 2**63:
        return _short_to_digits(np.asarray(words, dtype=np.int64), length, q)
    if q == 2:
        text = "".join(to_text(word, length) for word in words)
        return np.frombuffer(text.encode(), dtype=np.uint8).reshape(len(words), length) & 1
    piece = longest_within(2**63 - 1, q)
    low = piece * ((length + piece - 1) // piece // 2)  # about half, and whole machine words
    heads, tails = _divmod(np.asarray(words, dtype=object), q**low)
    return np.hstack([to_digits(heads, length - low, q), to_digits(tails, low, q)])


def _short_to_digits(words: Array, length: int, q: int) -> Array:
    if len(words) < 1024 or not length:
        return (words[:, None] // q ** np.arange(length)[::-1] % q).astype(np.uint8)
    # Division is slow, so for many words each one gives several digits, from a table.
    table, pieces = all_digits(longest_within(4096, q), q), []
    for _ in range(0, length, table.shape[1]):
        heads = words // len(table)
        pieces.append(table.take(words - heads * len(table), axis=0))
        words = heads
    return np.ascontiguousarray(np.hstack(pieces[::-1])[:, -length:])


def spelt_out(digits: Array) -> str:
    return digits.astype(np.uint8, copy=False).tobytes().translate(_TO_LETTERS).decode()


def to_texts(words: Sequence[int], length: int, q: int) -> list[str]:
    if q == 2 or not length:
        return [to_text(word, length) for word in words]
    text = spelt_out(to_digits(words, length, q))
    return [text[start : start + length] for start in range(0, len(text), length)]


def from_digits(digits: Array, q: int) -> list[int]:
    if q ** digits.shape[1] < 2**63:
        return list((digits @ q ** np.arange(digits.shape[1])[::-1]).tolist())
    return [int(spelt_out(row), q) for row in digits]


def length_for(size: int, q: int) -> int:
    """The least length with this many words."""
    length = 0
    while q**length < size:
        length += 1
    return length


@lru_cache(maxsize=256)
def longest_within(size: int, q: int) -> int:
    """The greatest length with at most this many words."""
    return length_for(size + 1, q) - 1


@cache_within(megabytes=64, entries=8)
def all_digits(length: int, q: int) -> Array:
    digits = np.indices((q,) * length, dtype=np.uint8).reshape(length, q**length).T.copy()
    digits.flags.writeable = False
    return digits


@cache_within(megabytes=8, entries=64)
def _table(radix: int, values: tuple[int, ...], base: int) -> tuple[Array, int]:
    """`valued_difference` for all pairs of very short words, and their length."""
    length = longest_within(256, radix)
    digits = all_digits(length, radix).astype(int)
    of_symbols = np.array(values)[(digits[:, None] - digits) % len(values)]
    return (of_symbols @ base ** np.arange(length)[::-1]).astype(np.int32), length


def valued_difference(one: Any, other: Any, radix: int, values: tuple[int, ...], base: int) -> Array:
    """For arrays of short words in base `radix`: the sum of values[x_i - y_i] base^i, where i counts from the last."""
    table, length = _table(radix, values, base)
    if np.max(one, initial=0) < len(table) and np.max(other, initial=0) < len(table):
        return np.asarray(table[one, other])
    total, scale = table[one % len(table), other % len(table)], 1
    while np.any(one := one // len(table)) | np.any(other := other // len(table)):
        scale *= base**length
        total = total + scale * table[one % len(table), other % len(table)]
    return np.asarray(total)


def differ(one: Any, other: Any, q: int) -> Any:
    """The support of the difference of arrays of short words: a binary word with a 1 wherever they differ."""
    return one ^ other if q == 2 else valued_difference(one, other, q, (0,) + (1,) * (q - 1), 2)


def minus_mod(one: Any, other: Any, q: int) -> Array:
    """The difference of arrays of short words, with each symbol mod q."""
    return valued_difference(one, other, q, tuple(range(q)), q)


def support(digits: Array) -> list[int]:
    return from_digits((digits != 0).astype(np.uint8), 2)
