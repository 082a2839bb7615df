"""The analytic bounds on the size and on the distance of a code of one length."""

from bisect import bisect_left
from collections.abc import Callable, Iterator

import numpy as np

from fcspc_exact._bounds.bound import Bound, Listed
from fcspc_exact._bounds.formulas import most_separated
from fcspc_exact._problems.code import Evidence, Goal
from fcspc_exact._problems.fixed_length import BestDistance, LargestCode
from fcspc_exact._problems.implications import even_form
from fcspc_exact._problems.space import WordSpace

Most = tuple[int, Goal | None] | None  # the most words, and the smaller code that is refuted, if it is not the same
_PLOTKIN_SIZES = np.arange(2, 2050)


def plotkin_size(space: WordSpace, n: int, d: int) -> Most:
    """Plotkin's count; in the Hamming metric also on the words that agree in some columns, with a parity bit."""
    n, _, d = even_form(Goal(n, 0, d), space)
    needed, separated = (
        d * _PLOTKIN_SIZES * (_PLOTKIN_SIZES - 1) // 2,
        most_separated(_PLOTKIN_SIZES, space.window_values),
    )
    found = [
        (int(size - 1) * space.count(n - length), Goal(length, int(size), d))
        for length in (range(min(d - 1, n), n + 1) if space.columns_may_move else [n])
        for size in _PLOTKIN_SIZES[needed > length * separated][:1]
    ]
    return min(found, default=None)


def _singleton(space: WordSpace, n: int, d: int) -> Most:
    return 1 if d > n else space.count(min(n, n - d + space.b)), None


def _sphere_packing(space: WordSpace, n: int, d: int) -> Most:
    return space.count(n) // space.ball(n, (d - 1) // 2), None


def _gilbert_varshamov(space: WordSpace, n: int, d: int) -> int:
    return -(-space.count(n) // space.ball(n, d - 1))


_UPPER: dict[str, tuple[str, Callable[[WordSpace, int, int], Most]]] = {
    "Plotkin": ("plotkin", plotkin_size),
    "Sphere packing": ("sphere-packing", _sphere_packing),
    "Singleton": ("singleton", _singleton),
}


def on_size(problem: LargestCode) -> Iterator[Listed]:
    yield (
        Bound("Gilbert-Varshamov", "lower", _gilbert_varshamov(problem.space, problem.length, problem.distance)),
        None,
    )
    for name, (rule, formula) in _UPPER.items():
        if found := formula(problem.space, problem.length, problem.distance):
            yield Bound(name, "upper", found[0]), Evidence(rule, -found[0] - 1, through=found[1])


def on_distance(problem: BestDistance) -> Iterator[Listed]:
    space, n, size = problem.space, problem.length, problem.words
    distances = range(1, n + 2)
    reached = bisect_left(distances, True, key=lambda d: _gilbert_varshamov(space, n, d) < size)
    yield Bound("Gilbert-Varshamov", "lower", reached), None
    for name, (rule, formula) in _UPPER.items():
        most = bisect_left(distances, True, key=lambda d: (formula(space, n, d) or (size,))[0] < size)
        if most <= n and (found := formula(space, n, most + 1)):
            yield Bound(name, "upper", most), Evidence(rule, -most - 1, through=found[1])
