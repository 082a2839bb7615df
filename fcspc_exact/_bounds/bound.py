"""An analytic bound, and what the checker needs to recompute it."""

from dataclasses import dataclass, replace
from fractions import Fraction
from math import ceil
from typing import Literal

from fcspc_exact._problems.code import Evidence


@dataclass(frozen=True)
class Bound:
    """An analytic bound: the optimum is at least `value` if `side` is "lower", and at most `value` if "upper"."""

    name: str
    side: Literal["lower", "upper"]
    value: int


Listed = tuple[Bound, Evidence | None]  # a lower bound without evidence follows from one with


def lower(
    name: str, value: int | Fraction, rule: str = "", vertices: list[int] | None = None, codewords: bool = False
) -> Listed:
    least = max(ceil(value), 0)
    evidence = Evidence(rule, least - 1, None if vertices is None else tuple(vertices))
    return Bound(name, "lower", least), replace(evidence, codewords=codewords or None) if rule else None


def upper(name: str, value: int) -> Listed:
    return Bound(name, "upper", value), None
