"""Branch and bound for a clique of a given size. A clique has at most one vertex of each colour of a colouring."""

from typing import Any

import numpy as np

from fcspc_exact._jit import kernel
from fcspc_exact._problems.words import Array
from fcspc_exact._search.kernels.compile import bitsets, lowest_bit

_UNDECIDED, _FOUND, _NONE = range(3)


class Clique:
    def __init__(self, adjacent: Array, size: int) -> None:
        self.order = np.argsort(-adjacent.sum(axis=1), kind="stable")
        self.rows = bitsets(adjacent[self.order][:, self.order])
        self.candidates = np.zeros((size + 1, self.rows.shape[1]), dtype=np.uint64)
        self.candidates[0] = bitsets(np.ones(len(adjacent), dtype=bool))
        self.branches = np.empty((size, len(adjacent)), dtype=np.int32)
        self.pending = np.full(size + 1, -1)  # branches left at each depth, or -1 before colouring
        self.depth = np.zeros(1, dtype=np.int64)

    def run(self, work: int) -> bool | None:
        status = _search(self.rows, self.candidates, self.branches, self.pending, self.depth, work)
        return None if status == _UNDECIDED else status == _FOUND

    def members(self) -> Array:
        return np.asarray(self.order[self.branches[np.arange(len(self.branches)), self.pending[:-1]]])


@kernel
def _search(rows: Any, candidates: Any, branches: Any, pending: Any, state: Any, work: int) -> int:
    size, limbs = len(branches), rows.shape[1]
    uncoloured, open_ = np.empty(limbs, dtype=np.uint64), np.empty(limbs, dtype=np.uint64)
    depth = state[0]
    while work > 0:
        if depth == size:
            return _FOUND
        if pending[depth] < 0:
            # The first colours hold too few for a clique, so every clique has a vertex among the rest.
            for x in range(limbs):
                uncoloured[x] = candidates[depth, x]
            for _ in range(size - depth - 1):
                left = False
                for x in range(limbs):
                    open_[x] = uncoloured[x]
                for limb in range(limbs):
                    while open_[limb]:
                        left = True
                        bit = lowest_bit(open_[limb])
                        uncoloured[limb] ^= np.uint64(1) << np.uint64(bit)
                        open_[limb] ^= np.uint64(1) << np.uint64(bit)
                        for x in range(limb, limbs):
                            open_[np.uint64(x)] &= ~rows[np.uint64(64 * limb + bit), np.uint64(x)]
                        work -= 4 + limbs // 2
                if not left:
                    break
            count = 0
            for limb in range(limbs):
                rest = uncoloured[limb]
                while rest:
                    branches[depth, count] = 64 * limb + lowest_bit(rest)
                    rest &= rest - np.uint64(1)
                    count += 1
            pending[depth] = count
        work -= 4 + limbs
        if pending[depth] == 0:
            depth -= 1
            if depth < 0:
                return _NONE
            continue
        pending[depth] -= 1
        vertex = branches[depth, pending[depth]]
        candidates[depth, vertex >> 6] ^= np.uint64(1) << np.uint64(vertex & 63)
        for x in range(limbs):
            candidates[depth + 1, x] = candidates[depth, x] & rows[vertex, x]
        depth += 1
        pending[depth] = -1
    state[0] = depth
    return _UNDECIDED
