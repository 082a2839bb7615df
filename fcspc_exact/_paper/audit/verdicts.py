"""How a statement is judged, and the exact values that it is judged by."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import product
from random import Random
from typing import Literal

from fcspc_exact._problems.matrix import uniform
from fcspc_exact._results.result import Result
from fcspc_exact._solving.calls import optimal_redundancy, shortest_code
from fcspc_exact._spaces.words import Array

_SECONDS = 10  # for one value, and enough to compile; a case that this leaves undecided is counted as such

Number = int | float | Fraction
Function = str | tuple[Hashable, ...]


@dataclass(frozen=True)
class Verdict:
    statement: str
    claim: str
    tried_on: str
    verdict: Literal["tight", "holds with a gap", "fails", "undecided"]
    detail: str


def _ends(side: Number | Result) -> tuple[Number, Number]:
    return (side.lower, side.upper) if isinstance(side, Result) else (side, side)


def _show(side: Number | Result) -> str:
    return "..".join(dict.fromkeys(f"{float(end):.4g}" for end in _ends(side)))


def inequality(
    statement: str, claim: str, tried_on: str, cases: Iterable[tuple[str, Number | Result, Number | Result]]
) -> Verdict:
    """Each case claims left <= right. It is met if no whole number could stand between them instead."""
    failures, gaps, undecided = [], [], 0
    for case, left, right in cases:
        (left_least, left_most), (right_least, right_most) = _ends(left), _ends(right)
        if left_least > right_most:
            failures.append(f"{case}: it claims {_show(left)} <= {_show(right)}")
        elif left_most > right_least or (int(right_least - left_most) == 0 and int(right_most - left_least) > 0):
            undecided += 1
        else:
            gaps.append(int(right_least - left_most))
    total = len(failures) + len(gaps) + undecided
    if failures:
        last = f"; last at {failures[-1].partition(':')[0]}" if len(failures) > 1 else ""
        return Verdict(statement, claim, tried_on, "fails", f"in {len(failures)} of {total} cases; {failures[0]}{last}")
    detail = f"met in {gaps.count(0)} of {total} cases" + (f", gaps up to {max(gaps)}" if any(gaps) else "")
    detail += f", {undecided} undecided" if undecided else ""
    return Verdict(
        statement, claim, tried_on, "holds with a gap" if any(gaps) else "undecided" if undecided else "tight", detail
    )


def identity(statement: str, claim: str, tried_on: str, cases: Iterable[tuple[str, object, object]]) -> Verdict:
    """Each case gives what the paper states and what is computed."""
    tried = list(cases)
    if wrong := [(case, stated, computed) for case, stated, computed in tried if stated != computed]:
        detail = "in {} of {} cases; {}: stated {}, computed {}".format(len(wrong), len(tried), *wrong[0])
        return Verdict(statement, claim, tried_on, "fails", detail)
    return Verdict(statement, claim, tried_on, "tight" if tried else "undecided", f"exact in all {len(tried)} cases")


def length(distances: Array, metric: str = "pair") -> Result:
    return _length(tuple(map(tuple, distances.tolist())), metric)


@cache
def _length(distances: tuple[tuple[int, ...], ...], metric: str) -> Result:
    return shortest_code(distances, metric=metric, time_limit=_SECONDS, progress=False)


def uniform_length(size: int, distance: int, metric: str = "pair") -> Result:
    return length(uniform(size, distance), metric)


@cache
def redundancy(function: Function, k: int, t: int) -> Result:
    return optimal_redundancy(function, k, t, time_limit=_SECONDS, progress=False)


def words(length: int) -> list[str]:
    return ["".join(bits) for bits in product("01", repeat=length)]


FUNCTIONS = "4 named functions and a random table, k = 2..5, t = 1..3"


def sample_functions() -> Iterator[tuple[str, Function, int, int]]:
    for k, t in product(range(2, 6), range(1, 4)):
        random = Random(k)
        table = (0, 1, *(random.randrange(3) for _ in range(2**k - 2)))
        for function in ("pair-weight", "hamming-weight", "or", "identity", table):
            yield f"{function if isinstance(function, str) else 'random table'}, k = {k}, t = {t}", function, k, t
