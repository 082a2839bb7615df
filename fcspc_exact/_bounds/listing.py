"""Every analytic bound whose hypotheses a problem meets."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import Literal

import numpy as np

from fcspc_exact._bounds import formulas
from fcspc_exact._problems import function_matrices as matrices
from fcspc_exact._problems.code import Evidence
from fcspc_exact._problems.functions import Function
from fcspc_exact._problems.locality import local_maxima
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._problems.metric import Array, all_weights, balls_by_length, rotate, weight
from fcspc_exact._problems.redundancy import FunctionProblem, Problem, vertex_names

_ALL_MESSAGES_K = 9  # up to here the bounds use matrices on all messages


@dataclass(frozen=True)
class Bound:
    """An analytic bound: the optimum is at least `value` if `side` is "lower", and at most `value` if "upper"."""

    name: str
    side: Literal["lower", "upper"]
    value: int


# A bound, with the evidence that lets the checker recompute it. Lower bounds without any follow from one with.
Listed = tuple[Bound, Evidence | None]


def list_bounds(problem: Problem) -> list[Listed]:
    found = _on_length(problem) if isinstance(problem, MatrixProblem) else _on_redundancy(problem)
    return sorted(found, key=lambda listed: listed[0].side)


def best_lower(listed: list[Listed]) -> tuple[int, Evidence]:
    lower = 0
    evidence: Evidence = {"rule": "trivial", "length": -1}
    for bound, reason in listed:
        if reason and bound.value > lower:
            lower, evidence = bound.value, {**reason, "length": bound.value - 1}
    return lower, evidence


def _lower(name: str, value: int | Fraction, evidence: Evidence | None = None) -> Listed:
    return Bound(name, "lower", max(ceil(value), 0)), evidence


def _upper(name: str, value: int) -> Listed:
    return Bound(name, "upper", value), None


def _cite(b: int, statement: str) -> str:
    """The paper states its results for the pair metric only."""
    return f" ({statement})" if b == 2 else ""


def _on_length(problem: MatrixProblem) -> Iterator[Listed]:
    distances, b, size, largest = problem.distances, problem.b, problem.size, problem.largest
    yield _lower("Plotkin" + _cite(b, "Lemma 3.13"), formulas.plotkin(distances, b), {"rule": "plotkin"})
    yield _lower("Largest distance", largest, {"rule": "edge", "vertices": list(divmod(int(distances.argmax()), size))})
    if size > 1 and (smallest := int((distances + np.diag(np.full(size, largest, dtype=np.int16))).min())):
        yield from _packing(size, smallest, b, 0, {})
    if problem.is_uniform:
        length = formulas.gilbert_varshamov_uniform(size, largest, b)
    else:
        length = formulas.gilbert_varshamov(distances, b)[0]
    yield _upper("Gilbert-Varshamov" + _cite(b, "Lemma 3.15"), length)
    yield from _through_largest(size, largest, b)


def _packing(size: int, distance: int, b: int, k: int, scope: Evidence) -> Iterator[Listed]:
    packed = formulas.sphere_packing(size, distance, b) - k
    yield _lower("Sphere packing" + _cite(b, "Lemma 2.10"), packed, {"rule": "sphere-packing", **scope})
    shortest = formulas.singleton(size, distance, b) - k
    yield _lower("Singleton" + _cite(b, "Lemma 2.11"), shortest, {"rule": "singleton", **scope})


def _through_largest(size: int, largest: int, b: int) -> Iterator[Listed]:
    """Bounds on a uniform code, which also meets every smaller requirement (Lemma 3.22)."""
    if size < 2 or largest < 1:
        return
    if b > 1 and size > 2 and largest > 1:
        length = formulas.gilbert_varshamov_uniform(size, largest - 1, 1)
        yield _upper("Through Hamming distance D-1" + _cite(b, "Lemma 3.17"), length)
    for name, statement, formula in (
        ("Hadamard", "3.23", formulas.hadamard),
        ("Logarithmic", "3.24", formulas.logarithmic),
    ):
        if (value := formula(size, largest, b)) is not None:
            yield _upper(name + _cite(b, f"Corollary {statement}"), value)


def _on_redundancy(problem: FunctionProblem) -> Iterator[Listed]:
    function, k, t, b = problem.function, problem.k, problem.t, problem.b
    pair = closest_pair(function)
    yield _plotkin_on_messages(problem, pair)
    yield _upper("Gilbert-Varshamov on D^(2)" + _cite(b, "Lemma 3.15"), _greedy_length(problem))
    if pair is None or t == 0:
        return
    flip = pair[0] ^ pair[1]
    evidence = {"rule": "edge", "vertices": vertex_names(problem, pair)}
    if b == 2:
        yield _lower("2t-2 (Corollary 3.8)", 2 * t - 2, evidence)
        if flip in (1, 1 << (k - 1)):
            yield _lower("2t-1, f reads an end bit (as Lemma 5.7)", 2 * t - 1, evidence)
    if b != 2 or k == 1:
        least = next(r for r in range(2 * t + 1) if weight((flip + 1 << r) - 1, k + r, b) > 2 * t)
        yield _lower("Two messages one bit apart", least, evidence)
    if function.image_size == 1 << k:
        yield from _packing(1 << k, problem.distance, b, k, {"codewords": True})
    yield from _through_largest(function.image_size, int(matrices.requirement(problem, 2, min(b, k))), b)
    if local_maxima(problem) is not None and k >= b:
        yield _upper("Locally binary construction" + _cite(b, "Lemma 4.3"), repetition_length(problem))
    if b == 2 and k >= 2:
        yield from _on_pair_weight(function, t)


def _on_pair_weight(function: Function, t: int) -> Iterator[Listed]:
    if function.name == "pair-weight":
        if function.k > t:
            yield _lower("Pair weight, cubic (Corollary 5.5)", Fraction(20 * t**3 - 20 * t, 9 * (t + 1) ** 2))
        if t <= 3:
            yield _upper("Pair weight construction (Lemma 5.8)", (2, 5, 7)[t - 1])
        else:
            length = formulas.gilbert_varshamov_uniform(2 * t + 1, 2 * t, 2)
            yield _upper("Pair weight construction (Construction 5.1)", length)
        if (value := formulas.logarithmic(function.k, 2 * t, 2)) is not None:
            yield _upper("Pair weight, logarithmic (Corollary 5.6)", value)
    elif has_distribution_construction(function, t):
        yield _upper("Distribution construction (Lemma 6.1)", 2 * t)


def has_distribution_construction(function: Function, t: int) -> bool:
    """The hypotheses of Lemma 6.1."""
    step = function.period or 0
    return str(function.name).startswith("pair-weight-") and step > 2 * t and (function.k + 1) % step == 0


def repetition_length(problem: FunctionProblem) -> int:
    """The fewest ones that lift every nonzero difference of messages to weight 2t + 1: 2t - 1 for pairs, if k > 1."""
    k, b = problem.k, problem.b
    return next(r for r in range(2 * problem.t + 1) if weight((2 << r) - 1, k + r, b) > 2 * problem.t)


def closest_pair(function: Function) -> tuple[int, int] | None:
    """Two messages that differ in one bit and in value, with that bit as near an end as can be."""
    k = function.k
    if function.weight_window:
        # The chain 1^i 0^(k-i) passes every weight, and rotation keeps the weight.
        messages = matrices.chain(k, k + 1)
        for i in np.flatnonzero(np.diff(function.classes_of(messages)))[:1].tolist():
            return rotate(messages[i], k, i + 1), rotate(messages[i + 1], k, i + 1)
        return None
    index = np.arange(1 << k)
    for bit in sorted(range(k), key=lambda bit: min(bit, k - 1 - bit)):
        for message in np.flatnonzero(function.table != function.table[index ^ 1 << bit])[:1].tolist():
            return message, message ^ 1 << bit
    return None


def _plotkin_on_messages(problem: FunctionProblem, pair: tuple[int, int] | None) -> Listed:
    """The best over all messages, the closest pair, and the chains that the paper uses for the pair weight."""
    k = problem.k
    subsets = [list(pair or [0])]
    if k <= _ALL_MESSAGES_K:
        subsets.append(list(range(1 << k)))
    matrix_of = [matrices.on_messages(problem, 1, subset) for subset in subsets]
    chain = matrices.chain(k, min(k, 2 * problem.t + 2))
    on_chain = matrices.on_messages(problem, 1, chain)
    for size in range(2, len(chain) + 1):
        subsets.append(chain[:size])
        matrix_of.append(on_chain[:size, :size])
    values = [ceil(formulas.plotkin(matrix, problem.b)) for matrix in matrix_of]
    best = int(np.argmax(values))
    evidence = {"rule": "plotkin", "vertices": vertex_names(problem, subsets[best])}
    return _lower("Plotkin on D^(1)" + _cite(problem.b, "Lemma 3.13"), values[best], evidence)


def _greedy_length(problem: FunctionProblem) -> int:
    """Lemma 3.15 on D^(2), for function values (Theorem 3.11) or all messages (Theorem 3.6), whichever is less."""
    function, k, b = problem.function, problem.k, problem.b
    candidates: list[Array] = []
    if k <= _ALL_MESSAGES_K:
        candidates.append(matrices.on_all_messages(problem, 2))
        candidates.append(matrices.on_values(problem, 2, matrices.value_distances(function, b)))
    elif function.weight_window:
        candidates.append(matrices.on_values(problem, 2, matrices.weight_gaps(function, b)))
    else:
        largest = int(matrices.requirement(problem, 2, min(b, k)))
        return min(formulas.gilbert_varshamov_uniform(function.image_size, largest, b), _greedy_on_cube(problem))
    return min(formulas.gilbert_varshamov(matrix, b)[0] for matrix in candidates)


def _greedy_on_cube(problem: FunctionProblem) -> int:
    """Lemma 3.15 on all messages as if every value differed, which needs no matrix."""
    entries = matrices.requirement(problem, 2, all_weights(problem.k, problem.b)[1:])
    counts = np.bincount(entries).astype(object)
    return next(n for n, balls in balls_by_length(len(counts) - 2, problem.b) if counts @ balls < 1 << n)
