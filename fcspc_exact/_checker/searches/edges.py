"""Which words a vertex may still have, once another vertex has its word.

By the support lemma, that depends only on where the two words differ. Pairs of vertices that allow the same supports
are one kind of edge.

A word is cut into a head and a tail, such that there are at most 64 tails. A set of words is then one limb for each
head, with one bit for each tail.
"""

from collections.abc import Sequence
from functools import cache
from typing import Any, NamedTuple

import numpy as np

from fcspc_exact._checker.definition import Array, Definition, distance, reads
from fcspc_exact._checker.effort import Effort, Unchecked
from fcspc_exact._checker.searches.bits import LIMB, all_supports

_MOST_LIMBS = 2**27  # in `Edges.tails`, which then takes 1 GB


class Edges(NamedTuple):
    kinds: Array  # [vertex, other vertex]
    head_supports: Array  # [head, other head]
    tails: Array  # [kind, one word's tail, support of the heads]: the tails that the other word may have, as a limb


def tail_length(q: int, length: int) -> int:
    return max(n for n in range(length + 1) if q**n <= LIMB)


def kinds_of_edge(problem: Definition, vertices: Sequence[Any], length: int, effort: Effort) -> tuple[Array, Array]:
    """allowed[kinds[i, j], s] says whether the words of vertices i and j may have the support s."""
    # If the prefixes have the support p, the distance is the weight of ps, which is the distance of p0...0 and 0...0s.
    supports = [format(s, "b").zfill(length)[:length] for s in range(2**length)]
    behind_zeros = reads(["0" * problem.k + support for support in supports], problem.b)
    kind_of_table: dict[bytes, int] = {}

    @cache
    def kind(prefix_support: str, needed: int) -> int:
        before_zeros = reads([prefix_support + "0" * length], problem.b)
        table = distance(behind_zeros, before_zeros) >= needed
        return kind_of_table.setdefault(table.tobytes(), len(kind_of_table))

    required = problem.required(vertices)
    prefixes = np.array([list(prefix.encode()) for prefix in problem.prefixes(vertices)])
    kinds = np.zeros_like(required, dtype=np.int32)
    for i, prefix in enumerate(prefixes):
        effort.stop_if_over()
        differs = np.where(prefixes == prefix, ord("0"), ord("1")).astype(np.uint8)
        for j, needed in enumerate(required[i, : i + 1].tolist()):
            kinds[i, j] = kinds[j, i] = kind(differs[j].tobytes().decode(), needed)
    allowed = np.array([np.frombuffer(table, dtype=bool) for table in kind_of_table])
    return kinds, allowed


def as_limbs(kinds: Array, allowed: Array, q: int, length: int, effort: Effort) -> Edges:
    tail = tail_length(q, length)
    head = length - tail
    if len(allowed) * LIMB * 2**head > _MOST_LIMBS:
        raise Unchecked("that has too many kinds of edge for the checker's search")
    tail_supports = all_supports(q, tail)
    as_bytes = np.zeros((len(allowed), q**tail, 2**head, LIMB // 8), dtype=np.uint8)
    for kind, table in enumerate(allowed):
        effort.stop_if_over()
        by_head_and_tail = table.reshape(2**head, 2**tail)
        is_allowed = by_head_and_tail.take(tail_supports, axis=1)  # [support of the heads, tail, other tail]
        packed = np.packbits(is_allowed, axis=2, bitorder="little")
        as_bytes[kind, :, :, : packed.shape[2]] = packed.swapaxes(0, 1)
    return Edges(kinds, all_supports(q, head), as_bytes.view(np.uint64)[..., 0])
