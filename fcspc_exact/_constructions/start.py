"""A first code for any problem, built quickly and without compiled code."""

from collections.abc import Iterator
from dataclasses import replace
from functools import singledispatch
from random import Random

import numpy as np

from fcspc_exact._bounds import formulas
from fcspc_exact._bounds.on_redundancy import has_distribution_construction
from fcspc_exact._claims.code import Code, WordList
from fcspc_exact._claims.generator import code_of_generator
from fcspc_exact._claims.rule import RuleCode, WeightClasses, safe_classes
from fcspc_exact._constructions import encoders, linear
from fcspc_exact._constructions.greedy import first_fit, random_fit
from fcspc_exact._constructions.hadamard import hadamard_code
from fcspc_exact._limits import MAX_MESSAGES
from fcspc_exact._problems.fixed_length import BestDistance, LargestCode
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.linear import LinearProblem
from fcspc_exact._problems.linear_instance import linear_instance
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._problems.problem import GraphProblem, Problem
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array, length_for, longest_within

_GREEDY_WORK = 2**22  # vertices squared times words: a few milliseconds
_FEW_VALUES = 64  # the checker is quick on a big table that is linear or has few values


@singledispatch
def starting_code(problem: Problem, best_possible: int) -> Code:
    """No value better than `best_possible` need be tried."""
    raise NotImplementedError


@starting_code.register
def _for_a_matrix(problem: MatrixProblem, lower: int) -> Code:
    code: Code = uniform_code(problem.size, problem.largest, problem.space)
    if not problem.is_uniform and problem.space.count(code.length) > 2**16 and problem.size <= 64:
        code = _random_greedy(problem, lower, code)
    return _or_greedy(problem, lower, code)


@starting_code.register
def _for_a_function(problem: FunctionProblem, lower: int) -> Code:
    codes = []
    for code in _encoders(problem, lower):
        if code.length == lower:  # none of the rest could be shorter
            return code
        codes.append(code)
    return _or_greedy(problem, lower, min(codes, key=lambda code: code.length))


@starting_code.register
def _for_a_size(problem: LargestCode, most: int) -> Code:
    space, length, distance = problem.space, problem.length, problem.distance
    generator = _most_rows(space, min(longest_within(min(most, MAX_MESSAGES), space.q), length), length, distance)
    best = WordList(length, linear.span(generator, space.ring), "linear code" if len(generator) else "one word")
    for size in range(len(best.words) + 1, space.q + 1):  # random rows seldom hit the heaviest symbols
        symbols, least = _far_symbols(size, space)
        if least * length >= distance:
            best = _repeated(symbols, length, space)
    if space.is_binary:
        for size in range(min(most, 2 * length + 2), max(len(best.words), 2), -1):
            if code := hadamard_code(size, distance, space, length + 1):
                return replace(code, length=length)
    return best


@starting_code.register
def _for_a_distance(problem: BestDistance, most: int) -> Code:
    space, length, size = problem.space, problem.length, problem.words

    def attempt(slack: int) -> Code | None:
        distance = max(most - slack, 1)
        generator = _quick_generator(space, length_for(size, space.q), length, distance, Random(0))
        if generator is not None:
            return WordList(length, linear.span(generator, space.ring), "linear code")
        if not (space.is_binary and 2 < size <= 2 * length + 2):
            return None
        code = hadamard_code(size, distance, space, length + 1)
        return replace(code, length=length) if code else None

    codes = [linear.shortest_found(attempt, 0, 0)[1]]
    if size <= space.q and space.heaviest > 1:  # random rows seldom hit the heaviest symbols
        codes.append(_repeated(_far_symbols(size, space)[0], length, space))
    return max((code.fitted(problem) for code in codes), key=lambda code: code.distance)


@starting_code.register
def _for_a_linear_problem(problem: LinearProblem, best_possible: int) -> Code:
    space, posed = problem.space, problem.instance(best_possible)
    instance, random = linear_instance(posed), Random(0)
    length, dimension, distance = instance.length, instance.dimension, instance.distance
    if isinstance(problem.unrestricted, LargestCode):
        generator = _most_rows(space, dimension, length, distance)
    elif isinstance(problem.unrestricted, BestDistance):

        def with_less(slack: int) -> Array | None:
            return _quick_generator(space, dimension, length, max(distance - slack, 1), random)

        generator = linear.shortest_found(with_less, 0, 0)[1]
    elif distance <= 1 or (instance.needs is not None and (instance.needs <= space.weights(dimension)).all()):
        generator = np.eye(dimension, dtype=np.uint8)
    else:
        generator = _linear(dimension, distance, space, length)
    return code_of_generator(problem, generator, "greedy rows")


def _most_rows(space: WordSpace, most: int, length: int, distance: int) -> Array:
    for dimension in range(most, 0, -1):
        if space.count(dimension) <= MAX_MESSAGES:
            generator = _quick_generator(space, dimension, length, distance, Random(0))
        else:
            generator = linear.greedy_checks(space, dimension, length, distance)
        if generator is not None:
            return generator
    return np.zeros((0, length), dtype=np.uint8)


def _quick_generator(space: WordSpace, dimension: int, length: int, distance: int, random: Random) -> Array | None:
    if dimension == 1 and length * min(space.symbol_weights[1:]) >= distance:
        return np.ones((1, length), dtype=np.uint8)
    quick = dimension > 4 and space.count(length - dimension) <= 2**13
    greedy = linear.greedy_checks(space, dimension, length, distance) if quick else None
    return linear.random_generator(space, dimension, length, distance, random, 32) if greedy is None else greedy


def _or_greedy(problem: GraphProblem, lower: int, code: Code) -> Code:
    longest = longest_within(min(_GREEDY_WORK // problem.size**2, 2**14), problem.space.q)
    lengths = range(lower, min(code.length, longest + 1))
    if not lengths:
        return code
    graph = problem.graph()
    order = np.argsort(-graph.demands.excess[graph.kinds].sum(axis=1), kind="stable").tolist()
    for length in lengths:
        if (words := first_fit(graph, length, order)) is not None:
            return WordList(length, tuple(words), "greedy code")
    return code


def _linear(dimension: int, distance: int, space: WordSpace, least: int) -> Array:
    """A short systematic generator."""
    random = Random(0)

    def attempt(length: int) -> Array | None:
        return _quick_generator(space, dimension, length, distance, random)

    # At this length two random words are far enough apart.
    typical = distance // space.mean_weight
    return linear.shortest_found(attempt, max(least, dimension), typical + dimension - space.b)[1]


def uniform_code(size: int, distance: int, space: WordSpace) -> WordList:
    q = space.q
    if size < 2 or distance < 1:
        return WordList(0, (0,) * size, "empty words")
    shortest, dimension = formulas.singleton(size, distance, space), length_for(size, q)
    repetition = _repetition_code(size, distance, space) if size <= q else None
    if repetition and repetition.length == shortest:
        return repetition
    generator = _linear(dimension, distance, space, shortest)
    code = WordList(generator.shape[1], linear.span(generator, space.ring)[:size], "linear code")
    if repetition and repetition.length < code.length:
        return repetition
    if space.is_binary:
        code = hadamard_code(size, distance, space, code.length) or code
        while dimension <= 4 and dimension < code.length <= 16:
            shorter = _cyclic(size, distance, space, code.length - 1)
            if shorter is None:
                break
            code = shorter
    return code


def _repetition_code(size: int, distance: int, space: WordSpace) -> WordList:
    symbols, least = _far_symbols(size, space)
    return _repeated(symbols, -(-distance // least), space)


def _far_symbols(size: int, space: WordSpace) -> tuple[list[int], int]:
    """Two or more symbols, and their least distance. Each is the one farthest from those before it."""
    symbols, room = [0], space.weights(1)
    while len(symbols) < size:
        symbols.append(int(room.argmax()))
        least = int(room.max())
        room = np.minimum(room, space.distances(np.arange(space.q), symbols[-1], 1))
    return symbols, least


def _repeated(symbols: list[int], length: int, space: WordSpace) -> WordList:
    ones = (space.count(length) - 1) // (space.q - 1)
    return WordList(length, tuple(symbol * ones for symbol in symbols), "repetition code")


def _cyclic(size: int, distance: int, space: WordSpace, length: int) -> WordList | None:
    dimension = (size - 1).bit_length()
    for taps in range(1 << (dimension - 1), 1 << dimension):
        generator = linear.shift_register(taps, dimension, length)
        if linear.least_weight(space.ring.span(generator), space) >= distance:
            return WordList(length, linear.span(generator, space.ring)[:size], "shortened cyclic code")
    return None


def _random_greedy(problem: MatrixProblem, lower: int, code: Code) -> Code:
    order, random = np.argsort(-problem.distances.sum(axis=1)).tolist(), Random(0)
    length, words = linear.shortest_found(
        lambda length: random_fit(problem.distances, problem.space, length, order, random, 50), lower, code.length
    )
    return WordList(length, tuple(words), "greedy code") if length < code.length else code


def _encoders(problem: FunctionProblem, lower: int) -> Iterator[Code]:
    function, k, space = problem.function, problem.k, problem.space
    weight, (near, far) = function.weight, problem.distances
    if max(near, far if function.image_size > 1 else 0) <= 1:
        if weight:
            yield RuleCode(0, (0,), "no redundancy", WeightClasses(weight, 1))
        else:
            yield WordList(0, (0,) * problem.size, "no redundancy")
        return
    if not problem.all_k and (code := encoders.locally_binary_code(problem)):
        yield code
    if problem.is_as_in_paper and k >= 2:
        if function.name == "pair-weight" and problem.t in encoders.PAIR_WEIGHT_WORDS:
            yield encoders.listed_pair_weight_code(problem.t)
        if function.ending and has_distribution_construction(function, problem.t):
            yield encoders.distribution_code(function.ending.step, problem.t)
    # Different values get words as far apart as the largest entry of D^(2) asks (Theorem 3.11).
    apart = int(problem.requirement(2, min(space.b, 2 if problem.all_k else k)))
    if weight:
        classes = safe_classes(problem)
        words = uniform_code(classes.size, apart, space)
        yield RuleCode(words.length, words.words, "weight construction", classes)
        if space.is_binary or not function.is_listable or problem.all_k:
            return
    if function.image_size <= _FEW_VALUES and not near:
        of_values = uniform_code(function.image_size, apart, space)
        of_messages = tuple(of_values.words[value] for value in function.table.tolist())
        yield WordList(of_values.length, of_messages, "one word for each value")
    checks = _linear(k, far if function.image_size > 1 else near, space, k + lower)[:, k:]
    yield WordList(checks.shape[1], linear.span(checks, space.ring), "linear encoder")
