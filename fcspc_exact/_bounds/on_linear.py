"""The analytic bounds on a linear problem.

Whatever refutes all codes refutes the linear ones, and Griesmer's bound joins those. But a code that a bound promises
need not be linear, so on that side Varshamov's bound stands alone.
"""

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import islice
from math import comb, gcd

from fcspc_exact._bounds.at_one_length import on_distance, on_size
from fcspc_exact._bounds.bound import Bound, Listed, lower, upper
from fcspc_exact._bounds.on_length import packing
from fcspc_exact._bounds.on_redundancy import in_its_sharpest_form, lower_on_redundancy
from fcspc_exact._bounds.titles import Title
from fcspc_exact._claims.evidence import Griesmer, OnAClassicalCode, Plotkin
from fcspc_exact._problems.fixed_length import BestDistance, LargestCode
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.linear import LinearProblem
from fcspc_exact._problems.linear_instance import needs_of
from fcspc_exact._problems.matrix import UniformProblem
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import length_for, longest_within


def griesmer_length(dimension: int, distance: int, space: WordSpace) -> int:
    """Over a field. With each window written in the simplex code, the code is a linear one in the Hamming metric."""
    q, windows = space.q, space.windows_apart(distance)
    simplex_length, simplex_weight = (space.window_values - 1) // (q - 1), space.window_values // q
    needed = sum(-(-simplex_weight * windows // q**i) for i in range(dimension))
    return -(-needed // simplex_length)


def _leaves_room(pinned_balls: list[int], checks: int, space: WordSpace) -> bool:
    """Varshamov's argument: the rows are chosen in turn, and the light words that end in a row rule out too few for it.

    Over a field such a word may be scaled to end in a leader, and rules out one. Mod q, one that ends in c rules out at
    most gcd(c, q) symbols for each check.
    """
    if space.ring.is_field:
        return sum(pinned_balls[c - 1] for c in space.nonzero_leaders) < space.count(checks)
    return bool(sum(ball * gcd(c, space.q) ** checks for c, ball in enumerate(pinned_balls, 1)) < space.count(checks))


def varshamov_length(dimension: int, distance: int, space: WordSpace) -> int:
    if dimension == 0:
        return 0
    balls = islice(space.pinned_ball_sizes(max(distance - 1, 0)), dimension - 1, None)
    return next(n for n, ball in balls if _leaves_room(ball, n - dimension, space))


def _varshamov_dimension(length: int, distance: int, space: WordSpace) -> int:
    ball = next(ball for n, ball in space.pinned_ball_sizes(distance - 1) if n == length)
    return max(k for k in range(length + 1) if k == 0 or _leaves_room(ball, length - k, space))


def on_linear(problem: LinearProblem) -> Iterator[Listed]:
    match problem.unrestricted:
        case FunctionProblem() as function:
            return _on_redundancy(function, problem.classical_distance)
        case UniformProblem() as uniform:
            return _on_length(uniform)
        case LargestCode() as largest_code:
            return _on_size(largest_code)
        case BestDistance() as best_distance:
            return _on_distance(best_distance)
    raise NotImplementedError


def _on_redundancy(problem: FunctionProblem, least_need: int) -> Iterator[Listed]:
    space, k = problem.space, problem.k
    for listed in lower_on_redundancy(in_its_sharpest_form(problem)):
        if not isinstance(listed.evidence, OnAClassicalCode):  # those are made again, for the distance of a linear code
            yield listed
    if least_need:
        yield from packing(problem.size, least_need, space, k, cited=False)
    if least_need and space.ring.is_field:
        yield lower(Title.GRIESMER, griesmer_length(k, least_need, space) - k, Griesmer)
    yield upper(Title.VARSHAMOV, varshamov_length(k, int(needs_of(problem).max()), space) - k)


def _on_length(problem: UniformProblem) -> Iterator[Listed]:
    space, size, distance = problem.space, problem.size, problem.largest
    dimension = length_for(size, space.q)
    plotkin = Fraction(distance * comb(size, 2), space.most_apart(size) or 1)
    yield lower(Title.PLOTKIN, plotkin, Plotkin, cited=False)
    yield from packing(size, distance, space, 0, cited=False)
    yield lower(Title.GRIESMER, griesmer_length(dimension, distance, space), Griesmer)
    yield upper(Title.VARSHAMOV, varshamov_length(dimension, distance, space))


def _on_size(problem: LargestCode) -> Iterator[Listed]:
    space, n, d = problem.space, problem.length, problem.distance
    yield Listed(Bound(Title.VARSHAMOV.text, "lower", space.count(_varshamov_dimension(n, d, space))))
    for bound, evidence in on_size(problem):
        if evidence:
            most = space.count(longest_within(bound.value, space.q))
            yield Listed(replace(bound, value=most), replace(evidence, value=most * space.q))
    most = space.count(max(k for k in range(n + 1) if griesmer_length(k, d, space) <= n))
    yield Listed(Bound(Title.GRIESMER.text, "upper", most), Griesmer(most * space.q) if most < space.count(n) else None)


def _on_distance(problem: BestDistance) -> Iterator[Listed]:
    space, n = problem.space, problem.length
    k, distances = length_for(problem.words, space.q), range(1, space.diameter(n) + 2)
    reached = bisect_left(distances, True, key=lambda d: _varshamov_dimension(n, d, space) < k)
    yield Listed(Bound(Title.VARSHAMOV.text, "lower", reached))
    yield from (listed for listed in on_distance(problem) if listed.evidence)
    best = bisect_left(distances, n + 1, key=partial(griesmer_length, k, space=space))
    yield Listed(Bound(Title.GRIESMER.text, "upper", best), Griesmer(best + 1))
