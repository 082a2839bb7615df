"""A first code for any problem, built quickly and without compiled code."""

from collections.abc import Iterator
from dataclasses import replace
from random import Random

import numpy as np

from fcspc_exact._bounds import formulas
from fcspc_exact._bounds.on_redundancy import has_distribution_construction
from fcspc_exact._constructions import encoders, linear
from fcspc_exact._constructions.greedy import first_fit, random_fit
from fcspc_exact._constructions.hadamard import hadamard_code
from fcspc_exact._problems.code import Code, Rule
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._problems.metric import PAIR, Metric
from fcspc_exact._problems.problem import Problem
from fcspc_exact._problems.redundancy import FunctionProblem

_GREEDY_WORK = 2**22  # vertices squared times words: a few milliseconds
_FEW_VALUES = 64  # the checker is quick on a big table that is linear or has few values


def starting_code(problem: Problem, lower: int) -> Code:
    if isinstance(problem, MatrixProblem):
        size = problem.size
        code = uniform_code(size, problem.largest, problem.metric)
        if not problem.is_uniform and code.length > 16 and size <= 64:
            code = _random_greedy(problem, lower, code)
    else:
        assert isinstance(problem, FunctionProblem)
        size = problem.size
        code = min(_encoders(problem, lower), key=lambda code: code.length)
    for length in range(lower, code.length):
        if size * size << length > _GREEDY_WORK or length > 14:
            break
        graph = problem.graph()
        order = np.argsort(-graph.demands.excess[graph.kinds].sum(axis=1), kind="stable").tolist()
        if (words := first_fit(graph, length, order)) is not None:
            return Code(length, tuple(words), "greedy code")
    return code


def uniform_code(size: int, distance: int, metric: Metric) -> Code:
    if size < 2 or distance < 1:
        return Code(0, (0,) * size, "empty words")
    if size == 2:
        return Code(distance, (0, (1 << distance) - 1), "repetition code")
    dimension, random = (size - 1).bit_length(), Random(0)
    length, basis = linear.shortest_found(
        lambda length: linear.random_basis(dimension, length, distance, metric, random, 32),
        formulas.singleton(size, distance, metric),
        _typical_length(distance, metric) + dimension,
    )
    code = hadamard_code(size, distance, metric, length) or Code(
        length, tuple(linear.span(basis)[:size]), "linear code"
    )
    while (
        dimension <= 4
        and dimension < code.length <= 16
        and (shorter := _cyclic(size, distance, metric, code.length - 1))
    ):
        code = shorter
    return code


def _cyclic(size: int, distance: int, metric: Metric, length: int) -> Code | None:
    dimension = (size - 1).bit_length()
    for taps in range(1 << (dimension - 1), 1 << dimension):
        basis = linear.shift_register_basis(taps, dimension, length)
        if linear.has_distance(basis, length, distance, metric):
            return Code(length, tuple(linear.span(basis)[:size]), "shortened cyclic code")
    return None


def _typical_length(distance: int, metric: Metric) -> int:
    """Where two random words are this far apart on average."""
    return distance * metric.window_values // (metric.window_values - 1)


def _random_greedy(problem: MatrixProblem, lower: int, code: Code) -> Code:
    order, random = np.argsort(-problem.distances.sum(axis=1)).tolist(), Random(0)
    length, words = linear.shortest_found(
        lambda length: random_fit(problem.distances, problem.metric, length, order, random, 50), lower, code.length
    )
    return Code(length, tuple(words), "greedy code") if length < code.length else code


def _encoders(problem: FunctionProblem, lower: int) -> Iterator[Code]:
    function, k, t, metric = problem.function, problem.k, problem.t, problem.metric
    window = function.weight_window
    if t == 0 or (function.image_size == 1 and not problem.all_k):
        yield Code(0, (0,), "no redundancy", Rule(window, 1)) if window else Code(0, (0,) * (1 << k), "no redundancy")
        return
    if not problem.all_k and (code := encoders.locally_binary_code(problem)):
        yield code
    if metric == PAIR and k >= 2:
        if function.name == "pair-weight" and t in encoders.PAIR_WEIGHT_WORDS:
            yield encoders.listed_pair_weight_code(t)
        if has_distribution_construction(function, t):
            yield encoders.distribution_code(function.period or 1, t)
    # Different values get words as far apart as the largest entry of D^(2) asks (Theorem 3.11).
    apart = int(problem.requirement(2, min(metric.b, 2 if problem.all_k else k)))
    if window:
        period = problem.reach + 1 if problem.all_k else min(problem.reach, k) + 1
        yield replace(uniform_code(period, apart, metric), origin="weight construction", rule=Rule(window, period))
        return
    if function.image_size <= _FEW_VALUES:
        code = uniform_code(function.image_size, apart, metric)
        yield Code(code.length, tuple(code.words[value] for value in function.table.tolist()), "one word a value")
    random = Random(0)
    length, basis = linear.shortest_found(
        lambda length: linear.random_basis(k, length, problem.distance, metric, random, 32, systematic=True),
        lower,
        _typical_length(apart, metric),
    )
    yield Code(length, tuple(linear.span(basis)), "linear encoder")
