"""Sections 2 and 7: the metric, its balls, and classical codes."""

import math
from functools import partial

from fcspc_exact._bounds import formulas
from fcspc_exact._limits import MAX_DISTANCE, MAX_T, MAX_WEIGHT_K, whole
from fcspc_exact._results.result import Result
from fcspc_exact._solving.calls import optimal_redundancy
from fcspc_exact._spaces.metrics import binary_space, space_named
from fcspc_exact._spaces.words import Word, parse_word


def weight(word: Word, *, metric: str = "pair", alphabet: int | None = None) -> int:
    """The number of cyclic windows that are not all zero, or the sum of the symbols' weights."""
    chosen = space_named(metric, alphabet)
    x, length = parse_word(word, q=chosen.q)
    return int(chosen.packed_distances(chosen.packed([x], length))[0])


def distance(first: Word, second: Word, *, metric: str = "pair", alphabet: int | None = None) -> int:
    """The number of positions at which two read vectors differ (Definition 2.7)."""
    chosen = space_named(metric, alphabet)
    x, length = parse_word(first, q=chosen.q)
    one, other = chosen.packed([x, parse_word(second, length=length, q=chosen.q)[0]], length)
    return int(chosen.packed_distances(one, other))


def ball_size(n: int, radius: int, *, metric: str = "pair", alphabet: int | None = None) -> int:
    """B(n, radius): the words of length n within the radius of a word. The all-ones word counts."""
    return space_named(metric, alphabet).ball(whole("n", n, 0, 4 * MAX_DISTANCE), whole("the radius", radius, -1))


def sphere_size(n: int, radius: int, *, metric: str = "pair", alphabet: int | None = None) -> int:
    """S(n, radius): the words of length n at exactly this distance from a word."""
    within = partial(ball_size, n, metric=metric, alphabet=alphabet)
    return within(whole("the radius", radius)) - within(radius - 1)


def sphere_packing_bound(n: int, t: int, *, metric: str = "pair") -> int:
    """Lemma 2.10: a bound on the size of a code of length n that corrects t errors."""
    volume = ball_size(n, whole("t", t), metric=binary_space(metric).name)
    return (1 << int(n)) // volume


def singleton_bound(n: int, d: int, *, metric: str = "pair") -> int:
    """Lemma 2.11: a bound on the size of a code of length n and distance d."""
    n, d = whole("n", n, 0, 4 * MAX_DISTANCE), whole("d", d, 1)
    b = binary_space(metric).b
    return 1 if d > n else 1 << min(n, n - d + b)


def classical_estimate(k: int, t: int) -> float:
    """Section 7's estimate of a classical symbol-pair code's redundancy. It is not a bound."""
    return whole("t", t, 1) // 2 * math.log2(whole("k", k, 1) + 2 * t - 1)


def classical_sphere_packing(k: int, t: int, *, metric: str = "pair") -> int:
    """The least redundancy that Lemma 2.10 allows a code with 2^k words that corrects t errors."""
    k, t = whole("k", k, 1, MAX_WEIGHT_K), whole("t", t, 0, MAX_T)
    return formulas.sphere_packing(1 << k, 2 * t + 1, binary_space(metric)) - k


def classical_redundancy(k: int, t: int, *, metric: str = "pair", time_limit: float | None = 60) -> Result:
    """The least redundancy of a systematic code that protects the whole message."""
    return optimal_redundancy("identity", k, t, metric=metric, time_limit=time_limit)
