"""An analytic bound, and what the checker needs to recompute it."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import Literal, NamedTuple

from fcspc_exact._bounds.titles import BEFORE_A_SUBSTITUTION, Kind, Title, title_named
from fcspc_exact._claims.evidence import Evidence


@dataclass(frozen=True)
class Bound:
    """An analytic bound: the optimum is at least `value` if `side` is "lower", and at most `value` if "upper"."""

    name: str
    side: Literal["lower", "upper"]
    value: int


class Listed(NamedTuple):
    bound: Bound
    evidence: Evidence | None = None  # a bound without evidence follows from one with, or is on the code's side


def lower(
    title: Title, value: int | Fraction, evidence: Callable[[int], Evidence] | None = None, cited: bool = True
) -> Listed:
    """On a length. `evidence` is given the length that is refuted."""
    least = max(ceil(value), 0)
    return Listed(Bound(title.shown(cited), "lower", least), evidence(least - 1) if evidence else None)


def upper(title: Title, value: int, cited: bool = True) -> Listed:
    return Listed(Bound(title.shown(cited), "upper", value))


def kind_of(bound: Bound) -> Kind:
    title = title_named(bound.name)
    return title.kind if title else Kind.OTHER


def best_bound(bounds: Iterable[Bound], side: str, kind: Kind | None = None) -> Bound | None:
    """Of one kind, or of all."""
    chosen = [bound for bound in bounds if bound.side == side and kind in (None, kind_of(bound))]
    best = max if side == "lower" else min
    return best(chosen, key=lambda bound: bound.value, default=None)


def substitution_in(bound: Bound) -> str:
    """What stands in the place of something of the paper's, or nothing."""
    return bound.name.partition(BEFORE_A_SUBSTITUTION)[2]
