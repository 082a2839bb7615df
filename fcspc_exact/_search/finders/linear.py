"""Algebraic codes. Each meets the largest requirement between all its words, and so every smaller one."""

from collections.abc import Iterator
from functools import partial
from itertools import count

from fcspc_exact._claims.code import Code, WordList
from fcspc_exact._constructions import cyclic, linear
from fcspc_exact._limits import MAX_MESSAGES
from fcspc_exact._problems.implications import derived_size, derived_words, even_form
from fcspc_exact._problems.linear_instance import LinearInstance
from fcspc_exact._problems.problem import Goal, Instance
from fcspc_exact._search.board import Board
from fcspc_exact._search.finders.generators import Proposals, from_generators
from fcspc_exact._search.technique import Fit, Steps, Technique, on_the_easiest
from fcspc_exact._spaces.rings import integers_mod
from fcspc_exact._spaces.window_space import HAMMING
from fcspc_exact._spaces.words import from_digits, length_for

_MOST_Z4_DIMENSION = 6


def _algebraic(board: Board, instance: LinearInstance) -> Proposals:
    space, ring = instance.space, instance.space.ring
    length, dimension, distance = instance.length, instance.dimension, instance.distance
    if (generator := linear.greedy_checks(space, dimension, length, distance)) is not None:
        yield generator, "greedy parity checks"
    if space.count(dimension) > MAX_MESSAGES:  # the rest go through all words
        return
    for generator in cyclic.generators(ring, dimension, length):
        is_promising = linear.least_weight(ring.span(generator[-3:]), space) >= distance
        if is_promising and linear.least_weight(ring.span(generator), space) >= distance:
            yield linear.systematic(generator, ring), "a constacyclic code"
        yield None


def _over_z4(goal: Goal) -> Iterator[list[int] | None]:
    """Gray images are binary codes that can be larger than any linear one."""
    even = even_form(goal, HAMMING)
    for half in range((even.length + 1) // 2, (even.length + 1) // 2 + 3):
        needed = (
            k
            for k in count(1)
            if derived_size(Goal(2 * half, 4**k, even.distance), goal.length, goal.distance, HAMMING) >= goal.size
        )
        if (dimension := next(needed)) > min(half, _MOST_Z4_DIMENSION):
            continue
        for generator in cyclic.generators(integers_mod(4), dimension, half):
            words = cyclic.gray_image(integers_mod(4).span(generator))
            if words[1:].sum(axis=1).min() >= even.distance:
                known = Goal(2 * half, len(words), even.distance)
                yield derived_words(from_digits(words, 2), known, goal.length, goal.distance, HAMMING)
            yield None


def _as_code(codewords: list[int], instance: Instance) -> Code | None:
    """None if it is to be an encoder and is not systematic."""
    problem, origin = instance.problem, "a cyclic code over Z4"
    if not problem.k:
        return WordList(instance.length, tuple(codewords), origin)
    word_of_message = dict(divmod(codeword, 2**instance.length) for codeword in codewords)
    if len(word_of_message) < problem.size:
        return None
    return WordList(instance.length, tuple(word_of_message[u] for u in range(problem.size)), origin)


def gray_image_search(board: Board) -> Steps:
    tried = set()  # one more word mostly asks for the same codes

    def attempt(board: Board, instance: Instance) -> Iterator[None]:
        goal = instance.goal
        key = goal.length, length_for(goal.size, 2), goal.distance
        if key in tried or not 1 < goal.size <= MAX_MESSAGES or not 0 < goal.distance <= goal.length:
            return
        for codewords in _over_z4(goal):
            if codewords and (code := _as_code(codewords, instance)):
                board.found(code)
            yield
        tried.add(key)

    return on_the_easiest(attempt, board)


def _fit(board: Board) -> Fit:
    """It gives all codewords the largest distance, which wastes much unless they all need about that."""
    problem = board.problem
    if problem.reads_a_weight:
        return Fit.LONG_SHOT if board.graph_problem.size <= MAX_MESSAGES else Fit.NONE
    return Fit.GOOD if problem.is_uniform or problem.classical_distance else Fit.FAIR


def _fit_of_gray_images(board: Board) -> Fit:
    """They keep their distance in the binary Hamming metric."""
    return _fit(board) if board.space.has_parity_bit else Fit.NONE


LINEAR = Technique("linear", partial(from_generators, _algebraic), _fit)
GRAY_IMAGES = Technique("gray images", gray_image_search, _fit_of_gray_images)
