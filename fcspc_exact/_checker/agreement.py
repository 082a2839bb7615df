"""Results that speak of one problem must leave it a value."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

from fcspc_exact._checker.definition import Definition, Json


class _Claim(NamedTuple):
    record: int
    first: int  # the k that it covers; 0 for a matrix
    last: float
    lower: int
    upper: int


def _claims(number: int, record: Json) -> Iterator[tuple[object, _Claim]]:
    tail = record.get("tail")
    for part in [*record["results"], tail] if tail else [record]:
        problem = Definition(part["problem"])
        last = math.inf if part is tail else problem.k
        yield problem.family, _Claim(number, problem.k, last, part["lower"], part["upper"])


def crossings(records: Sequence[Json]) -> Iterator[tuple[int, int, str]]:
    """The place of a record whose lower bound is above an upper bound, the place of that one, and both in words."""
    families = defaultdict(list)
    for number, record in enumerate(records):
        for family, claim in _claims(number, record):
            families[family].append(claim)
    for claims in families.values():
        for one, other in product(claims, repeat=2):
            k = max(one.first, other.first)
            if one.lower > other.upper and k <= min(one.last, other.last):
                where = f" at k = {k}" if k else ""
                yield one.record, other.record, f"at least {one.lower}, and at most {other.upper}{where}"
