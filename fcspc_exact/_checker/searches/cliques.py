"""Looks for M words that are all a distance apart, in rising order.

Rename the first column so that 0 is its commonest symbol, then the second among those words, and so on. Then the zero
word is in the code, and at least M / q^j words start with j zeros: its quota for j. Of all codes that meet every quota,
take the first in lexicographic order. No symmetry that fixes its first words and keeps the quotas can map a later word
below the next one. Such symmetries are renaming a column's unused symbols, and in the Hamming metric exchanging two
neighbouring columns that are equal so far, if the quota between them is already met.

A binary Hamming code may have a parity bit added, or put in the place of its last bit if its distance is even. So only
even distances and words of even weight need be tried.

The last words are found by branch and bound: a clique has at most one word of each colour of a colouring.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from fcspc_exact._checker.definition import Array, digit_reads, distance
from fcspc_exact._checker.effort import NO_CODE, Answer, Effort, Unchecked
from fcspc_exact._checker.searches.bits import ONE, all_words, count, lowest
from fcspc_exact._jit import kernel

_UNDECIDED, _FOUND, _NONE = range(3)
_FEW = 2048  # candidates; a case with more, or one that takes more than _NODES, is split by its next word
_NODES = 20_000
_MOST_HELD = 2**24  # candidates, in all the cases that wait or that are on one thread's path

Case = tuple[list[int], Array]  # the first words, and the candidates for the others


def find_clique(q: int, b: int, length: int, size: int, least: int, effort: Effort) -> Answer:
    if q**length > 2**20:
        raise Unchecked("that is too large for the checker's search")
    if (parity := q == 2 and b == 1) and least % 2:
        answer = find_clique(q, b, length + 1, size, least + 1, effort)
        return NO_CODE if answer is NO_CODE else [word // 2 for word in answer]
    digits, bits = all_words(q, length), 2 ** np.arange(length)[::-1]
    far = distance(digit_reads(all_words(2, length), b)) >= least
    planes = np.stack([(digits >> bit & 1) @ bits for bit in range((q - 1).bit_length())], axis=1)
    quotas = np.array([-(-size // q**j) for j in range(length, -1, -1)])
    limits = q ** np.arange(length + 1)  # quotas[i] of the words are below limits[i]

    hard: Counter[int] = Counter()

    def split(case: Case) -> Iterator[Case]:
        first, rest = case
        placed = digits[first]
        tied = (placed[:, 1:] == placed[:, :-1]).all(axis=0) & (quotas[-2:0:-1] <= len(first)) & (b == 1)
        runs = q * np.cumsum([0, *~tied])[:length]
        lowered = np.minimum(digits[rest], placed.max(axis=0) + 1)
        images = (np.sort(lowered + runs) - runs if tied.any() else lowered) @ limits[-2::-1]
        for word in rest[(images == rest) & (rest < limits[quotas > len(first)][0])]:
            effort.seconds_left()
            apart = far[np.bitwise_or.reduce(planes[rest] ^ planes[word], axis=1)]
            yield [*first, int(word)], rest[apart & (images >= word)]

    def attempt(case: Case) -> Answer | None:
        """None if the case must be split."""
        first, rest = case
        effort.seconds_left()
        hard[len(first)] += 1  # at a depth where that keeps failing, the kernel is seldom tried
        promising = len(rest) <= _FEW and (hard[len(first)] < 4 or hard[len(first)] % 32 == 0)
        if len(first) == size:
            return first
        if not promising and len(rest) >= 64:
            return None
        found, unmet = np.zeros(size - len(first), dtype=np.int64), quotas > len(first)
        status = _search(planes[rest], far, np.searchsorted(rest, limits[unmet]), quotas[unmet] - len(first), found)
        if status == _NONE:
            hard[len(first)] = 0
            return NO_CODE
        return first + rest[found].tolist() if status == _FOUND else None

    def solve(case: Case) -> Answer:
        """Depth first. For each case on the path: its children to come, and the candidates held down to it."""
        path: list[tuple[Iterator[Case], int]] = [(iter([case]), 0)]
        while path:
            children, held = path[-1]
            for child in children:
                answer = attempt(child)
                if answer is None:
                    if held + len(child[1]) > _MOST_HELD:
                        raise Unchecked("that takes too much memory in the checker's search")
                    path.append((split(child), held + len(child[1])))
                    break
                if answer is not NO_CODE:
                    return answer
            else:
                path.pop()
        return NO_CODE

    supports = np.bitwise_or.reduce(planes, axis=1)
    root = [0], np.flatnonzero(far[supports] & (np.bitwise_count(supports) % (1 + parity) == 0))
    return effort.first_solution(solve, _for_the_threads(root, split, min(size, 5)))


def _for_the_threads(root: Case, split: Callable[[Case], Iterator[Case]], deepest: int) -> list[Case]:
    """All the cases of one depth: the first that has enough of them, or the last that fits in memory."""
    cases = [root]
    while 0 < len(cases) < 32 and len(cases[0][0]) < deepest:
        deeper, held = [], 0
        for part in (part for case in cases for part in split(case)):
            deeper.append(part)
            held += len(part[1]) + 256  # a case and its task take about that much room themselves
            if held > _MOST_HELD:
                return cases
        cases = deeper
    return cases


@kernel
def _search(planes: Any, far: Any, ends: Any, wanted: Any, found: Any) -> int:
    """Fills `found` with a clique. Only cliques with wanted[j] of the first ends[j] candidates need be tried."""
    size, limbs = len(found), len(planes) // 64 + 1
    rows = np.zeros((len(planes), limbs), dtype=np.uint64)
    zones = np.zeros((len(ends), limbs), dtype=np.uint64)
    candidates = np.zeros((size + 1, limbs), dtype=np.uint64)
    branches = np.zeros((size + 3, limbs), dtype=np.uint64)
    uncoloured, free = branches[size + 1], branches[size + 2]
    for v in range(len(planes)):
        candidates[0, v >> 6] |= ONE << np.uint64(v & 63)
        for j in range(len(ends)):
            zones[j, v >> 6] |= np.uint64(v < ends[j]) << np.uint64(v & 63)
        for u in range(v):
            marks = 0
            for plane in range(planes.shape[1]):
                marks |= planes[u, plane] ^ planes[v, plane]
            rows[v, u >> 6] |= np.uint64(far[marks]) << np.uint64(u & 63)
            rows[u, v >> 6] |= np.uint64(far[marks]) << np.uint64(v & 63)
    depth = 0
    for _ in range(_NODES):
        # If m more words must lie in a zone, one of them is outside any m - 1 colours. Take the zone with fewest such.
        colours, fewest = 0, len(planes) + 1
        for x in range(limbs):
            uncoloured[x] = candidates[depth, x]
        for j in range(len(ends)):
            missing, left = wanted[j], 0
            for i in range(depth):
                missing -= found[i] < ends[j]
            if missing <= 0 or fewest == 0:
                continue
            while colours < missing - 1:  # zones are nested, so what a smaller one misses, this one misses too
                colours += 1
                for x in range(limbs):
                    free[x] = uncoloured[x]
                for x in range(limbs):
                    while free[x]:
                        bit = lowest(free[x])
                        free[x] ^= ONE << np.uint64(bit)
                        uncoloured[x] ^= ONE << np.uint64(bit)
                        for y in range(x, limbs):
                            free[y] &= ~rows[64 * x + bit, y]
            for x in range(limbs):
                left += count(uncoloured[x] & zones[j, x])
            if left < fewest:
                fewest = left
                for x in range(limbs):
                    branches[depth, x] = uncoloured[x] & zones[j, x]
        x = limbs - 1
        while branches[depth, x] == 0:
            depth, x = (depth, x - 1) if x else (depth - 1, limbs - 1)
            if depth < 0:
                return _NONE
        bit = lowest(branches[depth, x])
        branches[depth, x] ^= ONE << np.uint64(bit)
        candidates[depth, x] ^= ONE << np.uint64(bit)
        found[depth] = 64 * x + bit
        for y in range(limbs):
            candidates[depth + 1, y] = candidates[depth, y] & rows[64 * x + bit, y]
        depth += 1
        if depth == size:
            return _FOUND
    return _UNDECIDED
