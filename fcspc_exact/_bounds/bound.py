"""An analytic bound, and what the checker needs to recompute it."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import Literal, NamedTuple

from fcspc_exact._problems.evidence import (
    Evidence,
)


@dataclass(frozen=True)
class Bound:
    """An analytic bound: the optimum is at least `value` if `side` is "lower", and at most `value` if "upper"."""

    name: str
    side: Literal["lower", "upper"]
    value: int


class Listed(NamedTuple):
    bound: Bound
    evidence: Evidence | None = None  # a bound without evidence follows from one with, or is on the code's side


def lower(name: str, value: int | Fraction, evidence: Callable[[int], Evidence] | None = None) -> Listed:
    """On a length. `evidence` is given the length that is refuted."""
    least = max(ceil(value), 0)
    return Listed(Bound(name, "lower", least), evidence(least - 1) if evidence else None)


def upper(name: str, value: int) -> Listed:
    return Listed(Bound(name, "upper", value))
