"""Algebraic codes. Each meets the largest requirement between all its words, and so every smaller one."""

from collections.abc import Iterator, Sequence
from itertools import count
from typing import NamedTuple

from fcspc_exact._constructions import cyclic, linear
from fcspc_exact._problems.code import Code, Goal
from fcspc_exact._problems.implications import derived_size, derived_words, even_form
from fcspc_exact._problems.limits import MAX_MESSAGES
from fcspc_exact._problems.problem import Instance
from fcspc_exact._problems.redundancy import FunctionProblem
from fcspc_exact._problems.rings import integers_mod, ring_of
from fcspc_exact._problems.window_space import HAMMING
from fcspc_exact._problems.words import Array, from_digits, length_for
from fcspc_exact._search.board import Board
from fcspc_exact._search.technique import Fit, Steps, Technique, on_the_easiest

_ROUNDS = 300


class _Candidate(NamedTuple):
    origin: str
    codewords: Sequence[int]


def _over_z4(goal: Goal) -> Iterator[_Candidate | None]:
    """Gray images are binary codes that can be larger than any linear one."""
    even = even_form(goal, HAMMING)
    for half in range((even.length + 1) // 2, (even.length + 1) // 2 + 3):
        needed = (
            k
            for k in count(1)
            if derived_size(Goal(2 * half, 4**k, even.distance), goal.length, goal.distance, HAMMING) >= goal.size
        )
        if (dimension := next(needed)) > min(half, 6):
            continue
        for generator in cyclic.generators(integers_mod(4), dimension, half):
            words = cyclic.gray_image(integers_mod(4).span(generator))
            if words[1:].sum(axis=1).min() >= even.distance:
                known = Goal(2 * half, len(words), even.distance)
                derived = derived_words(from_digits(words, 2), known, goal.length, goal.distance, HAMMING)
                yield _Candidate("a cyclic code over Z4", derived)
            yield None


def _candidates(board: Board, goal: Goal, dimension: int) -> Iterator[_Candidate | None]:
    space, random, ring, (length, _, distance) = board.space, board.random, ring_of(board.space.q), goal

    def spanned(origin: str, generator: Array | None) -> _Candidate | None:
        return None if generator is None else _Candidate(origin, linear.span(generator, space.q))

    yield spanned("greedy parity checks", linear.greedy_checks(space, dimension, length, distance))
    for generator in cyclic.generators(ring, dimension, length):
        promising = linear.least_weight(ring.span(generator[-3:]), space) >= distance
        good = promising and linear.least_weight(ring.span(generator), space) >= distance
        yield spanned("a constacyclic code", generator if good else None)
    if space.has_parity_bit:  # the binary Hamming metric, in which Gray images keep their distance
        yield from _over_z4(goal)
    # The top tap is set, as in every divisor of x^n - 1.
    taps = list(range(1 << (dimension - 1), 1 << dimension)) if space.is_binary and not board.problem.k else []
    random.shuffle(taps)
    for turn in range(max(_ROUNDS, len(taps))):
        if turn < len(taps):
            generator = linear.shift_register(taps[turn], dimension, length)
            yield spanned(
                "shortened cyclic code", generator if linear.has_distance(generator, distance, space) else None
            )
        if turn >= len(taps) or turn % 4 == 0:
            yield spanned("random parity checks", linear.greedy_checks(space, dimension, length, distance, random))
            yield spanned("linear code", linear.random_generator(space, dimension, length, distance, random, 256))


def _as_code(candidate: _Candidate, instance: Instance) -> Code | None:
    """None if it has too few words, or if it is to be an encoder and is not systematic."""
    problem = instance.problem
    if len(candidate.codewords) < problem.size:
        return None
    if not problem.k:
        return Code(instance.length, tuple(candidate.codewords), candidate.origin)
    word_of_message = dict(divmod(codeword, problem.space.count(instance.length)) for codeword in candidate.codewords)
    if len(word_of_message) < problem.size:
        return None
    return Code(instance.length, tuple(word_of_message[u] for u in range(problem.size)), candidate.origin)


def linear_search(board: Board) -> Steps:
    space = board.space
    started: dict[tuple[int, int, int], Iterator[_Candidate | None]] = {}  # one more word is mostly the same search

    def attempt(instance: Instance) -> Iterator[None]:
        goal = instance.goal
        dimension = length_for(goal.size, space.q)
        if not 0 < dimension <= goal.length or goal.distance > goal.length or space.count(dimension) > MAX_MESSAGES:
            return
        candidates = started.setdefault((goal.length, dimension, goal.distance), _candidates(board, goal, dimension))
        for candidate in candidates:
            if candidate and (code := _as_code(candidate, instance)):
                board.found(code)
            yield

    return on_the_easiest(board, attempt)


def _fit(board: Board) -> Fit:
    """It gives all codewords the largest distance, which wastes much unless they all need about that."""
    problem = board.problem
    if isinstance(problem, FunctionProblem) and problem.function.weight_window:
        return Fit.NONE
    return Fit.GOOD if problem.is_uniform or problem.classical_distance else Fit.FAIR


LINEAR = Technique("linear", linear_search, _fit)
