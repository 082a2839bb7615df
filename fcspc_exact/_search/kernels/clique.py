"""Branch and bound for a clique among short words. A clique has at most one vertex of each colour of a colouring."""

from typing import Any

import numpy as np

from fcspc_exact._jit import kernel, step
from fcspc_exact._search.cases import Verdict
from fcspc_exact._search.kernels.compile import lowest_bit, popcount
from fcspc_exact._spaces.words import Array

_UNDECIDED, _FOUND, _NONE = range(3)
_ONE = np.uint64(1)


def clique_with_quotas(rows: Array, ends: Array, quotas: Array, work: int) -> Array | Verdict:
    """A clique of quotas[-1] vertices. NO_CODE if none has quotas[j] of the first ends[j], for each j."""
    found = np.empty(quotas[-1], dtype=np.int64)
    status = _quota_search(rows, ends, quotas, found, work)
    if status == _FOUND:
        return found
    return Verdict.NO_CODE if status == _NONE else Verdict.TOO_HARD


def heavy_clique(rows: Array, weights: Array, least: int, work: int) -> Array:
    """Marks the heaviest clique found, if it has at least this weight. Weights must not rise."""
    best = np.zeros(len(rows), dtype=np.bool_)
    _weighted_search(rows, weights, least, best, work)
    return best


@step
def _take_colour(rows: Any, uncoloured: Any, free: Any) -> Any:
    """Remove a greedy independent set, and count it."""
    limbs, taken = len(free), 0
    for x in range(limbs):
        free[x] = uncoloured[x]
    for limb in range(limbs):
        while free[limb]:
            bit = lowest_bit(free[limb])
            uncoloured[limb] ^= _ONE << np.uint64(bit)
            free[limb] ^= _ONE << np.uint64(bit)
            for x in range(limb, limbs):
                free[np.uint64(x)] &= ~rows[np.uint64(64 * limb + bit), np.uint64(x)]
            taken += 1
    return taken


@step
def _descend(rows: Any, candidates: Any, branches: Any, depth: int) -> Any:
    """Take the last vertex to branch on, or give -1."""
    vertex = -1
    for limb in range(rows.shape[1] - 1, -1, -1):
        if branches[depth, limb]:
            vertex = 64 * limb + lowest_bit(branches[depth, limb])
            break
    if vertex >= 0:
        branches[depth, vertex >> 6] ^= _ONE << np.uint64(vertex & 63)
        candidates[depth, vertex >> 6] ^= _ONE << np.uint64(vertex & 63)
        for x in range(rows.shape[1]):
            candidates[depth + 1, x] = candidates[depth, x] & rows[vertex, x]
    return vertex


@kernel
def _quota_search(rows: Any, ends: Any, quotas: Any, found: Any, work: int) -> int:
    size, limbs = len(found), rows.shape[1]
    candidates, branches = np.zeros((size + 1, limbs), dtype=np.uint64), np.zeros((size + 1, limbs), dtype=np.uint64)
    zones, missing = np.zeros((len(ends), limbs), dtype=np.uint64), np.empty((size + 1, len(ends)), dtype=np.int64)
    uncoloured, free = np.empty(limbs, dtype=np.uint64), np.empty(limbs, dtype=np.uint64)
    for j in range(len(ends)):
        missing[0, j] = quotas[j]
        for x in range((ends[j] + 63) // 64):
            candidates[0, x] = zones[j, x] = ~np.uint64(0) >> np.uint64(max(64 * (x + 1) - ends[j], 0))
    depth = 0
    while work > 0 and depth < size:
        # A zone that misses m words has one outside any m - 1 colours. Zones are nested, so one colouring serves all.
        colours, fewest = 1, len(rows) + 1
        for x in range(limbs):
            uncoloured[x] = candidates[depth, x]
        for j in range(len(ends)):
            if missing[depth, j] > 0 and fewest:
                while colours < missing[depth, j]:
                    taken = _take_colour(rows, uncoloured, free)
                    colours += 1 if taken else size
                    work -= taken * (4 + limbs // 2)
                outside = 0
                for x in range(limbs):
                    outside += popcount(uncoloured[x] & zones[j, x])
                if outside < fewest:
                    fewest = outside
                    for x in range(limbs):
                        branches[depth, x] = uncoloured[x] & zones[j, x]
        work -= 10 + limbs
        vertex = _descend(rows, candidates, branches, depth)
        while vertex < 0:
            depth -= 1
            if depth < 0:
                return _NONE
            vertex = _descend(rows, candidates, branches, depth)
        found[depth] = vertex
        for j in range(len(ends)):
            missing[depth + 1, j] = missing[depth, j] - 1 if vertex < ends[j] else missing[depth, j]
        depth += 1
    return _FOUND if depth == size else _UNDECIDED


@kernel
def _weighted_search(rows: Any, weights: Any, least: int, best: Any, work: int) -> int:
    size, limbs = rows.shape
    candidates, branches = np.zeros((size + 1, limbs), dtype=np.uint64), np.zeros((size + 1, limbs), dtype=np.uint64)
    chosen, totals = np.empty(size, dtype=np.int64), np.zeros(size + 1, dtype=np.int64)
    uncoloured, free = np.empty(limbs, dtype=np.uint64), np.empty(limbs, dtype=np.uint64)
    for v in range(size):
        candidates[0, v >> 6] |= _ONE << np.uint64(v & 63)
    depth = 0
    while work > 0:
        if totals[depth] >= least:
            least = totals[depth] + 1
            best[:] = False
            for i in range(depth):
                best[chosen[i]] = True
        reach, limb = totals[depth], 0
        for x in range(limbs):
            uncoloured[x] = candidates[depth, x]
        while limb < limbs:  # a colour adds at most the weight of its first vertex
            if not uncoloured[limb]:
                limb += 1
                continue
            reach += weights[64 * limb + lowest_bit(uncoloured[limb])]
            if reach >= least:
                break
            work -= _take_colour(rows, uncoloured, free) * (4 + limbs // 2)
        for x in range(limbs):
            branches[depth, x] = uncoloured[x]
        work -= 10 + limbs
        vertex = _descend(rows, candidates, branches, depth)
        while vertex < 0:
            depth -= 1
            if depth < 0:
                return _NONE
            vertex = _descend(rows, candidates, branches, depth)
        chosen[depth], totals[depth + 1] = vertex, totals[depth] + weights[vertex]
        depth += 1
    return _UNDECIDED
