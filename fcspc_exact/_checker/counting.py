"""Analytic and LP lower bounds, recomputed in integers. Each rule says whether it refutes a length."""

from collections import Counter, deque
from collections.abc import Callable
from functools import cache
from math import comb

import numpy as np

from fcspc_exact._checker import columns
from fcspc_exact._checker.definition import Array, Definition, Record, all_distances, distance, reads, require
from fcspc_exact._checker.effort import keep_time
from fcspc_exact._checker.windows import open_windows


def _edge(problem: Definition, evidence: Record, length: int) -> bool:
    """Two vertices are too close even when their words differ everywhere."""
    vertices = problem.vertices(evidence)
    first, second = problem.prefixes(vertices)
    farthest = all_distances([first + "0" * length, second + "1" * length], problem.b, problem.q)
    return bool(farthest[0, 1] < problem.required(vertices)[0, 1])


def _split(size: int, symbols: int) -> int:
    """The most pairs that differ among `size` items over this many symbols."""
    share, larger = divmod(size, symbols)
    return comb(size, 2) - larger * comb(share + 1, 2) - (symbols - larger) * comb(share, 2)


def _plotkin(problem: Definition, evidence: Record, length: int) -> bool:
    """Lemma 3.13, on D or on D^(1)."""
    if "vertices" not in evidence and not problem.k and problem.classical_distance:
        return problem.classical_distance * comb(problem.size, 2) > length * _split(problem.size, problem.q**problem.b)
    required = problem.required_of_words(problem.vertices(evidence))
    return int(required.sum()) > 2 * length * _split(len(required), problem.q**problem.b)


def _weighted_plotkin(problem: Definition, evidence: Record, length: int) -> bool:
    """Plotkin's count with each vertex repeated. A window helps only the pairs that its fixed bits do not separate."""
    missing, windows = open_windows(problem, evidence, length)
    weights = evidence["weights"]
    require(len(weights) == len(missing), "there is not one weight for each vertex")
    capacity = 0
    for free, fixed in windows:
        keep_time()
        groups: Counter[str] = Counter()
        for bits, weight in zip(fixed, weights, strict=False):
            groups[bits] += weight
        capacity += sum(_split(size, problem.q**free) for size in groups.values())
    exact, demand = np.array(weights, dtype=object), 0
    for weight, row in zip(weights, missing, strict=False):
        keep_time()
        demand += weight * (row.astype(object) @ exact)
    return demand > 2 * capacity


def _uniform_part(problem: Definition, evidence: Record, length: int) -> tuple[int, int, int]:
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


def _singleton(problem: Definition, evidence: Record, length: int) -> bool:
    n, size, least = _uniform_part(problem, evidence, length)
    return n < least or size > problem.q ** min(n, n - least + problem.b)


def _sphere_packing(problem: Definition, evidence: Record, length: int) -> bool:
    n, size, least = _uniform_part(problem, evidence, length)
    return bool(size * _ball(n, (least - 1) // 2, problem.b, problem.q) > problem.q**n)


def _ball(n: int, radius: int, b: int, q: int) -> int:
    """Counts nonzero words by their gaps: the gap over position 0, placed in any of its ways, and then the rest."""

    def shifted(counts: Array, by: int) -> Array:
        return np.concatenate([np.zeros(by, dtype=object), (q - 1) * counts])[: radius + 1]

    runs = deque([np.array([1] + [0] * radius, dtype=object)], maxlen=b)  # for the last b total lengths, by weight
    long_gap, words = 0 * runs[0], 1
    for total in range(n):
        keep_time()
        if total >= b:
            long_gap = long_gap + runs[-b]
        if total:
            short_gaps = (shifted(runs[-gap], gap) for gap in range(1, min(b, total + 1)))
            runs.append(sum(short_gaps, shifted(long_gap, b)))
        first_gap = n - total
        words += first_gap * int(shifted(runs[-1], min(first_gap, b)).sum())
    return words


def _delsarte(problem: Definition, evidence: Record, length: int) -> bool:
    """For F a nonnegative sum of nontrivial characters, F(c - c') summed over a code is a sum of squares.

    Each square is at least 1 if the code is binary and its size is odd.
    One word's share is at most F(0) and the size - 1 best neighbours.
    """
    n, size, least = _uniform_part(problem, evidence, length)
    multipliers = dict(evidence["multipliers"])
    require(len(multipliers) == len(evidence["multipliers"]), "a character has two multipliers")
    require(0 not in multipliers, "the trivial character has a multiplier")
    transform = _by_hamming_weight if problem.b == 1 else _by_word
    at_zero, neighbours = transform(n, least, problem, multipliers)
    share, wanted = at_zero, size - 1
    for value, available in sorted(neighbours, reverse=True):
        taken = min(available, wanted)
        share, wanted = share + taken * value, wanted - taken
    return wanted > 0 or size * share < (problem.q == 2) * (size % 2) * at_zero


def _by_hamming_weight(
    n: int, least: int, problem: Definition, multipliers: dict[int, int]
) -> tuple[int, list[tuple[int, int]]]:
    """Characters go by weight. For bits, a parity bit, added or put in the last one's place, makes distances even."""
    if (q := problem.q) == 2:
        n, least = n + least % 2, least + least % 2

    @cache
    def johnson(n: int, w: int) -> int:
        """A bound on the words of weight w at distance `least`."""
        if 2 * min(w, n - w) < least:
            return 1
        return min(n * johnson(n - 1, w - 1) // w, n * johnson(n - 1, w) // (n - w))

    def value(w: int) -> int:
        keep_time()
        terms = ((y, j, i) for j, y in multipliers.items() if j <= n for i in range(min(j, w) + 1))
        return sum(y * (-1) ** (i % 2) * (q - 1) ** (j - i) * comb(w, i) * comb(n - w, j - i) for y, j, i in terms)

    require(n <= 200, "the length is too large for this rule")
    if q > 2:
        return value(0), [(value(w), comb(n, w) * (q - 1) ** w) for w in range(least, n + 1)]
    return value(0), [(value(w), johnson(n, w)) for w in range(least, n + 1, 2)]


def _by_word(n: int, least: int, problem: Definition, multipliers: dict[int, int]) -> tuple[int, list[tuple[int, int]]]:
    """A character is a support, read as a binary number, and stands for all with that or a rotated or reflected one."""
    require(n <= 16 and max(multipliers, default=0) < 2**n, "the length or a character is too large for this rule")
    values = np.zeros(2**n, dtype=object)
    for character, multiplier in multipliers.items():
        keep_time()
        text = format(character, f"0{n}b")
        for image in {side[i:] + side[:i] for side in (text, text[::-1]) for i in range(n)}:
            values[int(image, 2)] += multiplier
    for _ in range(n):  # the Walsh-Hadamard transform, or its like over q symbols
        keep_time()
        values = np.concatenate([values[::2] + (problem.q - 1) * values[1::2], values[::2] - values[1::2]])
    far = distance(reads([format(word, f"0{n}b") for word in range(2**n)], problem.b)) >= least
    return values[0], [(values[word], (problem.q - 1) ** word.bit_count()) for word in np.flatnonzero(far).tolist()]


RULES: dict[str, Callable[[Definition, Record, int], bool]] = {
    "edge": _edge,
    "plotkin": _plotkin,
    "weighted-plotkin": _weighted_plotkin,
    "singleton": _singleton,
    "sphere-packing": _sphere_packing,
    "delsarte": _delsarte,
    "columns": columns.refutes,
}
