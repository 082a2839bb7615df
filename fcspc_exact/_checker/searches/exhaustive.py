"""Tries every way to give some vertices words. Placing a word strikes out the words that it forbids to the others.

A distance depends only on where two words differ. So the symbols of a column may be renamed, and a word need try only
the first of a column's unused symbols. In the Hamming metric, neighbouring columns that are equal so far may be
exchanged, so the word need not fall between them. With no message in front, the second word may be rotated and
reflected. Each of these maps a solution to a solution and keeps the words already placed.

The weights only choose which vertex is placed next, so they cannot change the answer.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from fcspc_exact._checker.definition import Array, Definition, distance, reads
from fcspc_exact._checker.effort import NO_CODE, Answer, Effort, Unchecked, keep_time
from fcspc_exact._checker.searches.bits import ONE, all_words, count, lowest, where_different
from fcspc_exact._jit import kernel

_UNDECIDED, _SOLVED, _REFUTED = range(3)
_SLICE = 2_000_000
_RESTARTS = 22  # then the order of the first three vertices is fixed, and the rest is split into cases
_CASES = 251
_MOST_LIMBS = 2**27  # in the tables of the edges


def _edges(problem: Definition, vertices: Sequence[Any], length: int, effort: Effort) -> tuple[Array, Array]:
    """allowed[kinds[i, j], m] says whether the words of i and j may differ exactly at the ones of m."""
    required = problem.required(vertices)
    marks = reads(["0" * problem.k + format(m, "b").zfill(length)[:length] for m in range(2**length)], problem.b)
    prefixes = np.array([list(prefix.encode()) for prefix in problem.prefixes(vertices)])
    kinds, by_pair, by_table = np.zeros_like(required, dtype=np.int32), dict[object, int](), dict[bytes, int]()
    for i, prefix in enumerate(prefixes):
        effort.seconds_left()
        differences = (prefixes != prefix).astype(np.uint8) + ord("0")
        for j, need in enumerate(required[i, : i + 1].tolist()):
            if (pair := (differences[j].tobytes().decode(), need)) not in by_pair:
                table = distance(marks, reads([pair[0] + "0" * length], problem.b)) >= need
                by_pair[pair] = by_table.setdefault(table.tobytes(), len(by_table))
            kinds[i, j] = kinds[j, i] = by_pair[pair]
    return kinds, np.array([np.frombuffer(table, dtype=bool) for table in by_table])


def _second_words(problem: Definition, digits: Array) -> Array:
    """Whether each word is the least of its rotations and reflections, where those are symmetries."""
    values = problem.q ** np.arange(digits.shape[1])[::-1]
    least = np.ones(len(digits), dtype=bool)
    for shift in range(digits.shape[1] if problem.b > 1 and not problem.k else 0):
        keep_time()
        for side in (values, values[::-1]):
            least &= digits @ np.roll(side, shift) >= np.arange(len(digits))
    return least


def find_words(problem: Definition, vertices: Sequence[Any], length: int, effort: Effort) -> Answer:
    q, size = problem.q, len(vertices)
    tail = max(n for n in range(length + 1) if q**n <= 64)  # words that agree before the tail share a limb
    limbs = q ** (length - tail)
    if length > 18 or limbs > 8192 or size * size * limbs * effort.workers > 2**28:
        raise Unchecked("that is too large for the checker's search")
    kinds, allowed = _edges(problem, vertices, length, effort)
    if len(allowed) * 64 * 2 ** (length - tail) > _MOST_LIMBS:
        raise Unchecked("that has too many kinds of edge for the checker's search")
    places, digits = where_different(q, tail), all_words(q, length)
    sets = np.zeros((len(allowed), q**tail, 2 ** (length - tail), 8), dtype=np.uint8)
    for kind, table in enumerate(allowed):
        effort.seconds_left()
        packed = np.packbits(table.reshape(-1, 2**tail).take(places, 1), axis=2, bitorder="little")
        sets[kind, :, :, : packed.shape[2]] = packed.swapaxes(0, 1)
    fixed = kinds, sets.view(np.uint64)[..., 0], where_different(q, length - tail), digits
    rules = _second_words(problem, digits), problem.b == 1

    def run(weights: Array, case: int, work: float) -> Answer | None:
        """None if the work runs out."""
        order = np.argsort(-weights, kind="stable")
        domains = np.empty((size + 1, size, limbs), dtype=np.uint64)
        domains[0] = 2 ** (q**tail) - 1
        columns = np.zeros((size + 1, 2, length), dtype=np.int8)  # symbols used, and whether unlike the next column
        words, depth, status = np.zeros(size, dtype=np.int64), np.zeros(1, dtype=np.int64), _UNDECIDED
        while status == _UNDECIDED and work > 0:
            effort.seconds_left()
            status = _search(
                *fixed, *rules, case, domains, columns, order, weights, words, depth, int(min(work, _SLICE))
            )
            work -= _SLICE
        if status == _REFUTED:
            return NO_CODE
        return words[np.argsort(order)].tolist() if status == _SOLVED else None

    def run_to_the_end(case: int) -> Answer:
        answer = run(weights.copy(), case, np.inf)
        assert answer is not None
        return answer

    load = (np.log(allowed.mean(axis=1).clip(1e-9)) ** 2)[kinds].sum(axis=1)
    weights = 1 + 20 * load / (load.max() + 1e-9) + 100 / np.arange(1, size + 1)  # evidence lists its hardest first
    for restart in range(_RESTARTS):
        if (answer := run(weights, -1, 50_000 * 1.5**restart)) is not None:
            return answer
        weights **= 0.8
    return effort.first_solution(run_to_the_end, range(_CASES))


@kernel
def _search(
    kinds: Any,
    sets: Any,
    heads: Any,
    digits: Any,
    seconds: Any,
    hamming: bool,
    case: int,
    domains: Any,
    columns: Any,
    order: Any,
    weights: Any,
    words: Any,
    state: Any,
    work: int,
) -> int:
    size, limbs, length = len(kinds), len(heads), digits.shape[1]
    depth = state[0]
    while work > 0:
        vertex, limb = order[depth], words[depth] // sets.shape[1]
        while limb < limbs and domains[depth, vertex, limb] == 0:
            limb += 1
        if limb == limbs:
            depth -= 1
            if depth < 0:
                return _REFUTED
            continue
        place = lowest(domains[depth, vertex, limb])
        domains[depth, vertex, limb] ^= ONE << np.uint64(place)
        word = words[depth] = limb * sets.shape[1] + place
        work -= length + 1
        skip = (depth == 1 and not seconds[word]) or (
            depth == 2 and case >= 0 and (7 * words[1] + word) % _CASES != case
        )
        for p in range(length):
            digit = digits[word, p]
            skip |= digit > columns[depth, 0, p]
            columns[depth + 1, 0, p] = max(columns[depth, 0, p], digit + 1)
            if hamming and p + 1 < length:
                skip |= digit > digits[word, p + 1] and not columns[depth, 1, p]
                columns[depth + 1, 1, p] = columns[depth, 1, p] or digit != digits[word, p + 1]
        if skip:
            continue
        if depth + 1 == size:
            return _SOLVED
        chosen, fewest = -1, np.inf
        for at in range(depth + 1, size):
            other, left = order[at], 0
            kind = kinds[vertex, other]
            for x in range(limbs):
                kept = domains[depth, other, x] & sets[kind, place, heads[limb, x]]
                domains[depth + 1, other, x] = kept
                left += count(kept)
            work -= limbs + 4
            if left == 0:
                weights[vertex] += 1
                weights[other] += 1
                chosen = -1
                break
            if left < fewest * weights[other]:
                chosen, fewest = at, left / weights[other]
        if chosen >= 0:
            depth += 1
            if case < 0 or depth > 2:  # all cases must agree on the first three vertices
                order[chosen], order[depth] = order[depth], order[chosen]
            words[depth] = 0
    state[0] = depth
    return _UNDECIDED
