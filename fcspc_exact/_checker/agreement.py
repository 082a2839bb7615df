"""Results that speak of one problem must leave it a value."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from fcspc_exact._checker.definition import Definition, Json, sides


class _Claim(NamedTuple):
    record: int
    first: int  # the k that it covers; 0 for a matrix
    last: float
    lower: int
    upper: int
    lower_is_general: bool  # it holds for linear codes and for all codes alike
    upper_is_general: bool
    is_linear: bool


def _claims(number: int, record: Json) -> Iterator[tuple[object, _Claim]]:
    tail = record.get("tail")
    for part in [*record["results"], tail] if tail else [record]:
        problem = Definition(part["problem"])
        last = math.inf if part is tail else problem.k
        # A linear code is a code, and evidence about all codes covers the linear ones.
        general = sides(part["problem"])[0 if problem.is_linear else 1]
        bounds = part["lower"], part["upper"], general == "lower", general == "upper"
        yield problem.family, _Claim(number, problem.k, last, *bounds, problem.is_linear)


def crossings(records: Sequence[Json]) -> Iterator[tuple[int, int, str]]:
    """The place of a record whose lower bound is above an upper bound, the place of that one, and both in words."""
    families = defaultdict(list)
    for number, record in enumerate(records):
        for family, claim in _claims(number, record):
            families[family].append(claim)
    for claims in families.values():
        for one, other in product(claims, repeat=2):
            k = max(one.first, other.first)
            are_comparable = one.is_linear == other.is_linear or one.lower_is_general or other.upper_is_general
            if are_comparable and one.lower > other.upper and k <= min(one.last, other.last):
                where = f" at k = {k}" if k else ""
                yield one.record, other.record, f"at least {one.lower}, and at most {other.upper}{where}"
