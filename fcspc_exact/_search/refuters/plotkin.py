"""The weighted Plotkin bound: choose vertices, with repeats, whose distances add up to more than windows can supply.

Copies of a vertex ask nothing of each other, so any code of the problem is a code of the list. Local search picks the
list, and the count itself is in integers.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import cycle, islice

import numpy as np

from fcspc_exact._bounds.formulas import most_separated
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.words import Array
from fcspc_exact._search.board import Board, Steps
from fcspc_exact._search.subgraphs import subgraphs


def _straddling(board: Board, graph: Graph) -> Iterator[tuple[Array, int]]:
    """For each window across an end of the message: the message bits in it, and the symbols that it has left."""
    (b, q), k = (board.space.b, board.space.q), board.problem.k
    for inside in range(1, b if k else 0):
        for shift in (0, k - inside):
            yield np.array([name // q**shift % q**inside for name in graph.names]), q ** (b - inside)


def heavy_list(board: Board, missing: Array, size: int, windows: list[tuple[Array, int]], repeats: bool) -> list[int]:
    """A list of vertices with much missing distance: greedy, and then each is exchanged for the best there is."""
    noise = np.random.default_rng(board.seed()).random(len(missing)) / 2
    load = np.zeros(len(missing))
    counts = [np.zeros(int(groups.max()) + 1, dtype=int) for groups, _ in windows]
    chosen: list[int] = []

    def move(vertex: int, step: int) -> None:
        load[:] += step * missing[vertex]
        load[vertex] -= 0 if repeats else step * 1e9
        for (groups, _), count in zip(windows, counts, strict=True):
            count[groups[vertex]] += step

    for turn in range(3 * size):
        if turn >= size:
            move(chosen.pop(0), -1)
        score = load + noise
        for (groups, symbols), count in zip(windows, counts, strict=True):
            score -= (count - count // symbols)[groups]
        chosen.append(int(score.argmax()))
        move(chosen[-1], 1)
    return chosen


def weighted_plotkin(board: Board) -> Steps:
    b, k = board.space.b, board.problem.k
    if 0 < k < b:
        return
    sizes = cycle((3, 4, 5, 8, 6, 7, 12, 9, 16, 10, 11, 20, 24, 32, 48, 64))
    for graph in islice(subgraphs(board, 256 if k else 2048), 16):
        windows = list(_straddling(board, graph))
        missing = graph.demands.excess[graph.kinds].astype(np.int16)
        variants = [(missing, False)]
        if board.space.has_parity_bit:  # a parity bit makes the distances of whole codewords even
            parity = np.array([name.bit_count() % 2 if k else 0 for name in graph.names], dtype=np.int16)
            apart = parity[:, None] ^ parity
            variants.append((missing + (missing > 0) * ((missing + apart) % 2), True))
        for size in islice(sizes, 11):
            for asked, even in variants:
                chosen = heavy_list(board, asked, size, windows, repeats=True)
                total = int(asked[np.ix_(chosen, chosen)].sum()) // 2
                total -= sum(
                    int(most_separated(np.bincount(groups[chosen]), symbols).sum()) for groups, symbols in windows
                )
                inner_windows = (total - 1) // most_separated(size, board.space.window_values)
                length = inner_windows - even + (b - 1 if k else 0)
                if length >= b:
                    weights = Counter(graph.names[vertex] for vertex in chosen)
                    board.refuted(length, "weighted-plotkin", list(weights), weights=list(weights.values()), even=even)
                yield None
