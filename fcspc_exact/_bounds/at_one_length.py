"""The analytic bounds on the size and on the distance of a code of one length."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from fcspc_exact._bounds.bound import Bound, Listed
from fcspc_exact._bounds.titles import Title
from fcspc_exact._claims.evidence import Evidence, Plotkin, Singleton, SpherePacking
from fcspc_exact._problems.fixed_length import BestDistance, LargestCode
from fcspc_exact._problems.implications import even_form
from fcspc_exact._problems.problem import Goal
from fcspc_exact._spaces.space import WordSpace

_PLOTKIN_SIZES = np.arange(2, 2050)


class Most(NamedTuple):
    words: int
    through: Goal | None = None  # the smaller code that is refuted, if it is not the same


def plotkin_size(space: WordSpace, n: int, d: int) -> Most | None:
    """Plotkin's count; if columns may move, also on the words that agree in some columns, with any parity bit."""
    n, _, d = even_form(Goal(n, 0, d), space)
    needed = d * _PLOTKIN_SIZES * (_PLOTKIN_SIZES - 1) // 2
    supplied = space.most_apart(_PLOTKIN_SIZES)
    found = []
    for length in range(min(space.windows_apart(d) - 1, n), n + 1) if space.columns_may_move else [n]:
        too_many = _PLOTKIN_SIZES[needed > length * supplied]
        if len(too_many):
            size = int(too_many[0])
            found.append(Most((size - 1) * space.count(n - length), Goal(length, size, d)))
    return min(found, default=None)


def _singleton(space: WordSpace, n: int, d: int) -> Most:
    windows = space.windows_apart(d)
    return Most(1 if windows > n else space.count(min(n, n - windows + space.b)))


def _sphere_packing(space: WordSpace, n: int, d: int) -> Most:
    return Most(space.count(n) // space.ball(n, space.packing_radius(d)))


def _gilbert_varshamov(space: WordSpace, n: int, d: int) -> int:
    return -(-space.count(n) // space.ball(n, d - 1))


_UPPER: dict[Title, tuple[type[Evidence], Callable[[WordSpace, int, int], Most | None]]] = {
    Title.PLOTKIN: (Plotkin, plotkin_size),
    Title.SPHERE_PACKING: (SpherePacking, _sphere_packing),
    Title.SINGLETON: (Singleton, _singleton),
}


def on_size(problem: LargestCode) -> Iterator[Listed]:
    space, n, d = problem.space, problem.length, problem.distance
    yield Listed(Bound(Title.GILBERT_VARSHAMOV.text, "lower", _gilbert_varshamov(space, n, d)))
    for title, (rule, formula) in _UPPER.items():
        if most := formula(space, n, d):
            yield Listed(Bound(title.text, "upper", most.words), rule(most.words + 1, through=most.through))


def on_distance(problem: BestDistance) -> Iterator[Listed]:
    space, n, size = problem.space, problem.length, problem.words
    distances = range(1, space.diameter(n) + 2)

    def rules_out(formula: Callable[[WordSpace, int, int], Most | None], d: int) -> bool:
        most = formula(space, n, d)
        return most is not None and most.words < size

    reached = bisect_left(distances, True, key=lambda d: _gilbert_varshamov(space, n, d) < size)
    yield Listed(Bound(Title.GILBERT_VARSHAMOV.text, "lower", reached))
    for title, (rule, formula) in _UPPER.items():
        best = bisect_left(distances, True, key=partial(rules_out, formula))
        if best <= space.diameter(n) and (most := formula(space, n, best + 1)):
            yield Listed(Bound(title.text, "upper", best), rule(best + 1, through=most.through))
