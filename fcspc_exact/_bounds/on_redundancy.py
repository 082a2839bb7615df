"""The analytic bounds on r_p^f(k, t)."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from itertools import combinations
from math import ceil

import numpy as np

from fcspc_exact._bounds import formulas
from fcspc_exact._bounds.bound import Listed, lower, upper
from fcspc_exact._bounds.on_length import packing, through_largest
from fcspc_exact._bounds.titles import Title
from fcspc_exact._claims.evidence import Edge, Plotkin
from fcspc_exact._problems.functions import matrices as matrices
from fcspc_exact._problems.functions.cube import separated
from fcspc_exact._problems.functions.function import Function
from fcspc_exact._problems.functions.locality import local_maxima
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.window_space import PAIR, window_space
from fcspc_exact._spaces.words import Array, to_digits

FEW_MESSAGES = 512  # up to here the bounds use matrices on all messages
_FEW_WEIGHTS = 1001  # and up to here a matrix on all weights


def on_redundancy(problem: FunctionProblem) -> Iterator[Listed]:
    problem = in_its_sharpest_form(problem)
    yield from lower_on_redundancy(problem)
    yield from _upper_on_redundancy(problem)


def in_its_sharpest_form(problem: FunctionProblem) -> FunctionProblem:
    """The paper bounds the distances between the values of its own weights. Any other is better listed."""
    function = problem.function
    if not function.weight or not function.is_listable or (function.weight.is_of_the_paper and problem.space.is_binary):
        return problem
    return replace(problem, function=function.tabulated("the bounds"))


def _asks_nothing(problem: FunctionProblem) -> bool:
    near, far = problem.distances
    return not near and (far <= 1 or problem.function.image_size < 2)


def lower_on_redundancy(problem: FunctionProblem) -> Iterator[Listed]:
    function, k, t, space = problem.function, problem.k, problem.t, problem.space
    pair, cited, (near, far) = closest_pair(function, space), problem.is_as_in_paper, problem.distances
    yield _plotkin_on_messages(problem, pair, cited)
    if _asks_nothing(problem):
        return
    if near:
        yield lower(
            Title.DATA_DISTANCE, _length_needed(problem, space.symbol_weights[1], near), partial(Edge, vertices=(0, 1))
        )
    if pair and far > 1:
        first, second = to_digits(pair, k, space.q)
        (apart,) = space.profiles_of_digits(first[None], second)
        if cited:
            yield lower(Title.TWO_T_LESS_TWO, 2 * t - 2, partial(Edge, vertices=tuple(pair)))
            if apart in (1, 1 << (k - 1)):
                yield lower(Title.END_BIT, 2 * t - 1, partial(Edge, vertices=tuple(pair)))
        if not cited or k == 1:
            one_apart = Title.ONE_BIT_APART if space.is_binary else Title.ONE_SYMBOL_APART
            title = one_apart if (first != second).sum() == 1 else Title.TWO_MESSAGES
            yield lower(title, _length_needed(problem, apart, far), partial(Edge, vertices=tuple(pair)))
    if problem.classical_distance:
        yield from packing(problem.size, problem.classical_distance, space, k, cited)
    if cited and function.name == "pair-weight" and k > t:
        yield lower(Title.PAIR_WEIGHT_CUBIC, Fraction(20 * t**3 - 20 * t, 9 * (t + 1) ** 2))


def _upper_on_redundancy(problem: FunctionProblem) -> Iterator[Listed]:
    function, k, t, space = problem.function, problem.k, problem.t, problem.space
    cited, near = problem.is_as_in_paper, problem.data_distance
    yield upper(Title.GILBERT_VARSHAMOV_ON_MESSAGES, _greedy_length(problem), cited)
    if _asks_nothing(problem):
        return
    if not near:  # the rest give one word to all messages of a value
        yield from through_largest(function.image_size, int(problem.requirement(2, min(space.b, k))), space, cited)
    if local_maxima(problem) is not None and k >= space.b:
        yield upper(Title.LOCALLY_BINARY, repetition_length(problem), cited)
    if cited and k >= 2:
        yield from _on_pair_weight(function, t)


def _length_needed(problem: FunctionProblem, profile: int, distance: int) -> int:
    """The shortest words that part two messages with this profile. They are as far apart as words can be."""
    space = problem.space

    def weight(length: int) -> int:
        joined = profile * space.profile_base**length + space.profile_count(length) - 1
        return int(space.profile_weights(joined, problem.k + length))

    return next(length for length in range(distance + 1) if weight(length) >= distance)


def repetition_length(problem: FunctionProblem) -> int:
    """The fewest ones that lift every nonzero difference of messages to the distance: 2t - 1 for pairs, if k > 1."""
    assert problem.space.counts_windows  # so that 1 is the profile of the lightest difference
    return _length_needed(problem, 1, problem.distance)


def _on_pair_weight(function: Function, t: int) -> Iterator[Listed]:
    if function.name == "pair-weight":
        if t <= 3:
            yield upper(Title.PAIR_WEIGHT_LISTED, (2, 5, 7)[t - 1])
        else:
            length = formulas.gilbert_varshamov_uniform(2 * t + 1, 2 * t, PAIR)
            yield upper(Title.PAIR_WEIGHT_GREEDY, length)
        if (value := formulas.logarithmic(function.k, 2 * t, PAIR)) is not None:
            yield upper(Title.PAIR_WEIGHT_LOGARITHMIC, value)
    elif has_distribution_construction(function, t):
        yield upper(Title.DISTRIBUTION, 2 * t)


def has_distribution_construction(function: Function, t: int) -> bool:
    """The hypotheses of Lemma 6.1."""
    step = function.ending.step if function.ending else 0
    return function.name == f"pair-weight-distribution:{step}" and step > 2 * t and (function.k + 1) % step == 0


def closest_pair(function: Function, space: WordSpace) -> list[int] | None:
    """Two messages of different values that differ in one symbol, as near an end as can be, or else in few."""
    k, q = function.k, function.q
    symbol_pairs = sorted(combinations(range(q), 2), key=lambda pair: space.symbol_weights[pair[1] - pair[0]])
    if function.weight:
        return next(filter(None, (_apart_at_the_end(function, *symbols) for symbols in symbol_pairs)), None)
    table = function.table
    for position in sorted(range(k), key=lambda position: min(position, k - 1 - position)):
        lines = table.reshape(-1, q, q**position)
        for one, other in symbol_pairs:
            if (differ := separated(lines[:, one], lines[:, other])).any():
                head, tail = np.argwhere(differ)[0].tolist()
                return [(head * q + symbol) * q**position + tail for symbol in (one, other)]
    if function.image_size < 2:
        return None
    # Don't-cares stand between the values.
    first, others = np.flatnonzero(table == 0)[:32, None], np.flatnonzero(table > 0)
    apart = window_space(2, q).distances(first, others, k)
    row, column = np.unravel_index(apart.argmin(), apart.shape)
    return [int(first[row, 0]), int(others[column])]


def _apart_at_the_end(function: Function, one: int, other: int) -> list[int] | None:
    """Two light messages that end in these symbols, agree elsewhere, and have different values of their weights."""
    weight, k, q = function.weight, function.k, function.q
    assert weight
    if weight.window == 1:
        totals = np.flatnonzero(weight.is_attained(k - 1))
        weights: Array = totals[:, None] + [weight.values[one], weight.values[other]]
    else:  # the nonzero symbols stand in one run, which passes every weight as it grows
        totals = np.arange(k)
        runs = totals[:, None] + [weight.values[one], weight.values[other]]
        weights = np.minimum(runs + weight.window - 1, k) * (runs > 0)
    differing = np.flatnonzero(function.classes[weights[:, 0]] != function.classes[weights[:, 1]])
    if not len(differing):
        return None
    head = weight.symbols_adding_to(int(totals[differing[0]]), k - 1)
    return [head * q + one, head * q + other]


def _plotkin_on_messages(problem: FunctionProblem, pair: list[int] | None, cited: bool) -> Listed:
    """The best over all messages, the closest pair, and the chains that the paper uses for the pair weight."""
    subsets = [pair or [0]]
    if problem.size <= FEW_MESSAGES:
        subsets.append(list(range(problem.size)))
    matrix_of = [problem.on_messages(1, subset) for subset in subsets]
    top = int(np.argmax(problem.space.symbol_weights))
    chain = matrices.chain(problem.k, min(problem.k * top, problem.distance + 1), problem.space.q, top)
    on_chain = problem.on_messages(1, chain)
    for size in range(2, len(chain) + 1):
        subsets.append(chain[:size])
        matrix_of.append(on_chain[:size, :size])
    values = [ceil(formulas.plotkin(matrix, problem.space)) for matrix in matrix_of]
    best = int(np.argmax(values))
    return lower(Title.PLOTKIN_ON_MESSAGES, values[best], partial(Plotkin, vertices=tuple(subsets[best])), cited)


def _greedy_length(problem: FunctionProblem) -> int:
    """Lemma 3.15 on D^(2), for function values (Theorem 3.11) or all messages (Theorem 3.6), whichever is less."""
    function, space = problem.function, problem.space
    candidates: list[Array] = []
    if problem.size <= FEW_MESSAGES:
        candidates.append(matrices.on_all_messages(problem, 2))
        if not problem.data_distance and not function.is_partial:
            candidates.append(matrices.on_values(problem, 2, matrices.value_distances(function, space)))
    elif function.weight and len(function.values) <= _FEW_WEIGHTS:
        candidates.append(matrices.on_values(problem, 2, matrices.weight_gaps(function, space)))
    elif problem.data_distance:
        return _greedy_on_all(problem)
    else:
        largest = int(problem.requirement(2, min(space.b, problem.k)))
        return min(formulas.gilbert_varshamov_uniform(function.image_size, largest, space), _greedy_on_all(problem))
    return min(formulas.gilbert_varshamov(matrix, space)[0] for matrix in candidates)


def _greedy_on_all(problem: FunctionProblem) -> int:
    """Lemma 3.15 on all messages, or on all weights in rising order, as if every value differed. It needs no matrix."""
    function, space = problem.function, problem.space
    if function.weight:
        apart = matrices.distances_for_gaps(np.arange(1, len(function.values)), function, space)
    else:
        apart = space.weights(problem.k)[1:]
    counts = np.bincount(problem.requirement(2, apart)).astype(object)
    return next(n for n, balls in space.balls_by_length(len(counts) - 2) if counts @ balls < space.count(n))
