"""Analytic and LP lower bounds, recomputed in integers. Each rule says whether it refutes a length."""

from collections import Counter
from collections.abc import Callable
from math import comb

import numpy as np

from fcspc_exact._checker import columns, delsarte
from fcspc_exact._checker.definition import Definition, Json, require
from fcspc_exact._checker.effort import keep_time
from fcspc_exact._checker.linear import griesmer
from fcspc_exact._checker.windows import open_windows


def _edge(problem: Definition, evidence: Json, length: int) -> bool:
    """Two vertices are too close even when their words differ everywhere by the heaviest symbol."""
    vertices = problem.vertices(evidence)
    first, second = problem.prefixes(vertices)
    heaviest = problem.symbols[problem.metric.examples[-1]]
    farthest = problem.metric.all_distances([first + "0" * length, second + heaviest * length])
    return bool(farthest[0, 1] < problem.required(vertices)[0, 1])


def _plotkin(problem: Definition, evidence: Json, length: int) -> bool:
    """Lemma 3.13, on D or on D^(1)."""
    most_apart = problem.metric.most_apart
    if "vertices" not in evidence and not problem.k and problem.classical_distance:
        return problem.classical_distance * comb(problem.size, 2) > length * most_apart(problem.size, problem.b)
    required = problem.required_of_words(problem.vertices(evidence))
    return int(required.sum()) > 2 * length * most_apart(len(required), problem.b)


def _weighted_plotkin(problem: Definition, evidence: Json, length: int) -> bool:
    """Plotkin's count with each vertex repeated. A window helps only the pairs that its fixed bits do not separate."""
    missing, windows = open_windows(problem, evidence, length)
    weights = evidence["weights"]
    require(len(weights) == len(missing), "there is not one weight for each vertex")
    capacity = 0
    for window in windows:
        keep_time()
        groups: Counter[str] = Counter()
        for bits, weight in zip(window.fixed, weights, strict=False):
            groups[bits] += weight
        capacity += sum(problem.metric.most_apart(size, window.free) for size in groups.values())
    exact_weights = np.array(weights, dtype=object)
    demand = 0  # counts each pair twice
    for weight, row in zip(weights, missing, strict=False):
        keep_time()
        demand += weight * (row.astype(object) @ exact_weights)
    return demand > 2 * capacity


def uniform_part(problem: Definition, evidence: Json, length: int) -> tuple[int, int, int]:
    """The length, size and least distance of a classical code that any solution contains."""
    if evidence.get("codewords"):
        require("vertices" not in evidence, "evidence about all codewords names no vertices")
        require(problem.k, "a matrix has no messages")
        require(problem.classical_distance, "the values are not all different, and the data is not protected")
        return problem.k + length, problem.size, problem.classical_distance
    if "vertices" not in evidence and not problem.k and problem.classical_distance and problem.size > 1:
        return length, problem.size, problem.classical_distance
    required = problem.required_of_words(problem.vertices(evidence))
    require(len(required) > 1, "one vertex is no code")
    least = int(required[np.triu_indices(len(required), 1)].min())
    require(least > 0, "two of the vertices may share a word")
    return length, len(required), least


def _singleton(problem: Definition, evidence: Json, length: int) -> bool:
    """Two words that differ in d windows cannot agree in n - d + b neighbouring places."""
    n, size, least = uniform_part(problem, evidence, length)
    d = problem.metric.windows_apart(least)
    return n < d or size > problem.q ** min(n, n - d + problem.b)


def _sphere_packing(problem: Definition, evidence: Json, length: int) -> bool:
    n, size, least = uniform_part(problem, evidence, length)
    return bool(size * problem.metric.ball(n, problem.metric.packing_radius(least)) > problem.q**n)


def _delsarte(problem: Definition, evidence: Json, length: int) -> bool:
    n, size, least = uniform_part(problem, evidence, length)
    return delsarte.refutes(problem.metric, n, size, least, evidence["multipliers"])


RULES: dict[str, Callable[[Definition, Json, int], bool]] = {
    "edge": _edge,
    "plotkin": _plotkin,
    "weighted-plotkin": _weighted_plotkin,
    "singleton": _singleton,
    "sphere-packing": _sphere_packing,
    "delsarte": _delsarte,
    "columns": columns.refutes,
    "griesmer": griesmer,
}
IN_WORDS = {
    "edge": "the requirement on two words",
    "plotkin": "the Plotkin bound",
    "weighted-plotkin": "the weighted Plotkin bound",
    "singleton": "the Singleton bound",
    "sphere-packing": "the sphere-packing bound",
    "delsarte": "the Delsarte LP bound",
    "columns": "the count of the kinds of column",
    "griesmer": "the Griesmer bound",
}
