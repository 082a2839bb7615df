"""Analytic and LP lower bounds, recomputed in integers. Each rule says whether it refutes a length."""

from collections import Counter, deque
from collections.abc import Callable
from math import comb

import numpy as np

from fcspc_exact._checker import columns, delsarte
from fcspc_exact._checker.definition import Array, Definition, Json, all_distances, require
from fcspc_exact._checker.effort import keep_time
from fcspc_exact._checker.linear import griesmer
from fcspc_exact._checker.windows import open_windows


def _edge(problem: Definition, evidence: Json, length: int) -> bool:
    """Two vertices are too close even when their words differ everywhere."""
    vertices = problem.vertices(evidence)
    first, second = problem.prefixes(vertices)
    farthest = all_distances([first + "0" * length, second + "1" * length], problem.b, problem.q)
    return bool(farthest[0, 1] < problem.required(vertices)[0, 1])


def _split(size: int, symbols: int) -> int:
    """The most pairs that differ among `size` items over this many symbols."""
    share, larger = divmod(size, symbols)
    return comb(size, 2) - larger * comb(share + 1, 2) - (symbols - larger) * comb(share, 2)


def _plotkin(problem: Definition, evidence: Json, length: int) -> bool:
    """Lemma 3.13, on D or on D^(1)."""
    if "vertices" not in evidence and not problem.k and problem.classical_distance:
        return problem.classical_distance * comb(problem.size, 2) > length * _split(problem.size, problem.q**problem.b)
    required = problem.required_of_words(problem.vertices(evidence))
    return int(required.sum()) > 2 * length * _split(len(required), problem.q**problem.b)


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
        capacity += sum(_split(size, problem.q**window.free) for size in groups.values())
    exact_weights = np.array(weights, dtype=object)
    demand = 0  # counts each pair twice
    for weight, row in zip(weights, missing, strict=False):
        keep_time()
        demand += weight * (row.astype(object) @ exact_weights)
    return demand > 2 * capacity


def _uniform_part(problem: Definition, evidence: Json, length: int) -> tuple[int, int, int]:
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
    """Two words that agree in n - d + b neighbouring places agree in more than n - d windows."""
    n, size, least = _uniform_part(problem, evidence, length)
    return n < least or size > problem.q ** min(n, n - least + problem.b)


def _sphere_packing(problem: Definition, evidence: Json, length: int) -> bool:
    n, size, least = _uniform_part(problem, evidence, length)
    return bool(size * _ball(n, (least - 1) // 2, problem.b, problem.q) > problem.q**n)


def _ball(n: int, radius: int, b: int, q: int) -> int:
    """The number of words of weight at most `radius`.

    A nonzero word is a ring of gaps. Each starts with a nonzero symbol, runs up to the next, and weighs min(its length,
    b). The gap that covers position 0 can lie there in as many ways as it is long, and a row of gaps fills the rest.
    """

    def with_one_more_gap(rows: Array, weight: int) -> Array:
        return np.concatenate([np.zeros(weight, dtype=object), (q - 1) * rows])[: radius + 1]

    # rows[-i][w] counts the rows of gaps that have weight w and are i shorter than the length that comes next.
    rows = deque([np.array([1] + [0] * radius, dtype=object)], maxlen=b)
    much_shorter = np.zeros(radius + 1, dtype=object)  # the same, summed over all that are shorter by b or more
    words = 1
    for rest in range(n):
        keep_time()
        if rest >= b:
            much_shorter = much_shorter + rows[-b]
        if rest > 0:
            ending_in_a_short_gap = (with_one_more_gap(rows[-gap], gap) for gap in range(1, min(b, rest + 1)))
            rows.append(sum(ending_in_a_short_gap, with_one_more_gap(much_shorter, b)))
        covering = n - rest
        words += covering * int(with_one_more_gap(rows[-1], min(covering, b)).sum())
    return words


def _delsarte(problem: Definition, evidence: Json, length: int) -> bool:
    n, size, least = _uniform_part(problem, evidence, length)
    return delsarte.refutes(problem, n, size, least, evidence["multipliers"])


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
