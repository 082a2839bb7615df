"""The b-symbol metric. A word is an integer whose highest bit is its first."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import count
from typing import Any

import numpy as np
from numpy.typing import NDArray

from fcspc_exact._errors import InputError, brief, unknown
from fcspc_exact._problems.limits import MAX_WINDOW, whole

Array = NDArray[Any]
Word = str | Sequence[int]

_BITS: dict[object, str] = {0: "0", 1: "1", "0": "0", "1": "1"}


def window_size(metric: str) -> int:
    """b for a metric's name."""
    name = metric.strip().lower() if isinstance(metric, str) else ""
    if name in ("hamming", "pair"):
        return 1 if name == "hamming" else 2
    if match := re.fullmatch(r"([0-9]{1,9})-symbol", name):
        return whole("the metric's window", int(match[1]), 1, MAX_WINDOW)
    raise unknown("metric", metric, ["pair", "hamming", "3-symbol", "4-symbol"])


def metric_name(b: int) -> str:
    return {1: "hamming", 2: "pair"}.get(b, f"{b}-symbol")


def to_text(word: int, length: int) -> str:
    return format(word, f"0{length}b") if length else ""


def parse_word(word: Word, what: str = "word", length: int | None = None) -> tuple[int, int]:
    """A user's string or sequence of bits, as the word and its length."""
    try:
        text = word if isinstance(word, str) else "".join(_BITS[bit] for bit in word)
    except (TypeError, KeyError):
        text = "?"
    if text.strip("01"):
        raise InputError(f"a {what} is made of 0 and 1, not {brief(word)}")
    if length is not None and len(text) != length:
        raise InputError(f"the {what} {brief(text)} has {len(text)} bits, not {length}")
    return int(text or "0", 2), len(text)


def rotate(word: Any, length: int, shift: int) -> Any:
    """A cyclic shift to the left, of one word or of an array of them."""
    shift %= length or 1
    return (word << shift | word >> (length - shift)) & ((1 << length) - 1)


def _covered(word: Any, length: int, b: int) -> Any:
    covered = word
    for shift in range(1, min(b, length)):
        covered = covered | rotate(word, length, shift)
    return covered


def weight(word: int, length: int, b: int) -> int:
    """The number of cyclic windows of b bits that are not all zero."""
    return int(_covered(word, length, b).bit_count())


@lru_cache(maxsize=32)
def all_weights(length: int, b: int) -> Array:
    """The weight of every word of this length."""
    weights: Array = np.bitwise_count(_covered(np.arange(1 << length), length, b)).astype(np.int16)
    weights.flags.writeable = False
    return weights


def read_planes(words: Sequence[int], length: int, b: int) -> Array:
    """Words of any length as [word, shift, limb] arrays, which XOR as the words do."""
    limbs = length // 64 + 1
    raw = b"".join(rotate(word, length, shift).to_bytes(8 * limbs) for word in words for shift in range(b))
    return np.frombuffer(raw, dtype=np.uint64).reshape(len(words), b, limbs)


def plane_weights(planes: Array) -> Array:
    covered = planes[..., 0, :]
    for shift in range(1, planes.shape[-2]):
        covered = covered | planes[..., shift, :]
    return np.asarray(np.bitwise_count(covered).sum(axis=-1, dtype=np.int16))


def balls_by_length(radius: int, b: int) -> Iterator[tuple[int, Array]]:
    """For n = 0, 1, 2, ..., the exact sizes of the balls of radius -1 to `radius`, in that order.

    The weight enumerator W_n(y) is the trace of the n-th power of a transfer matrix, whose characteristic
    polynomial gives W_n = W_(n-1) + y W_(n-1) + sum over j = 2..b of (y^j - y^(j-1)) W_(n-j).
    Ball sizes are its running sums, so they obey the same recurrence.
    """
    size = radius + 2
    recent: list[Array] = []
    for n in count():
        if n <= b:
            balls = np.array([0] + [1 if d < n else 1 << n for d in range(radius + 1)], dtype=object)
        else:
            balls = recent[-1].copy()
            balls[1:] += recent[-1][:-1]
            for j in range(2, min(b, size) + 1):
                balls[j:] += recent[-j][: size - j]
                balls[j - 1 :] -= recent[-j][: size - j + 1]
        recent = [*recent[-b:], balls]
        yield n, balls


def ball(length: int, radius: int, b: int) -> int:
    if radius < 0:
        return 0
    return next(int(balls[-1]) for n, balls in balls_by_length(min(radius, length), b) if n == length)


def light_words(length: int, radius: int, b: int) -> Iterator[int]:
    """The nonzero words of weight at most `radius`, at a cost that follows their number."""
    stack = [(0, 0)]
    while stack:
        word, start = stack.pop()
        for position in range(start, length):
            heavier = word | 1 << position
            if weight(heavier, length, b) <= radius:
                yield heavier
                stack.append((heavier, position + 1))


@lru_cache(maxsize=8)
def cyclic_symmetries(length: int) -> Array:
    """The image of every word under each rotation and reflection, one symmetry a row."""
    words = np.arange(1 << length)
    mirrored = np.zeros_like(words)
    for bit in range(length):
        mirrored |= (words >> bit & 1) << (length - 1 - bit)
    images = [rotate(side, length, shift) for side in (words, mirrored) for shift in range(max(length, 1))]
    return np.array(images, dtype=np.int32)
