"""The weighted Plotkin bound: choose vertices, with repeats, whose distances add up to more than windows can supply.

Copies of a vertex ask nothing of each other, so any code of the problem is a code of the list. Local search picks the
list, and the count itself is in integers.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import cycle, islice, product

import numpy as np

from fcspc_exact._claims.evidence import WeightedPlotkin
from fcspc_exact._limits import MAX_WORDS
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.problem import GraphProblem
from fcspc_exact._search.board import Board
from fcspc_exact._search.subgraphs import subgraphs
from fcspc_exact._search.technique import Fit, Steps, Technique
from fcspc_exact._spaces.space import most_separated
from fcspc_exact._spaces.words import Array

_MOST_MESSAGES = 256  # in a subcube to choose from; of a matrix, all rows are taken
_LIST_SIZES = (3, 4, 5, 8, 6, 7, 12, 9, 16, 10, 11, 20, 24, 32, 48, 64)
_SUBGRAPHS, _LISTS_A_SUBGRAPH = 16, 11  # coprime, so that each subgraph starts with another size


def _straddling(board: Board, graph: Graph) -> Iterator[tuple[Array, int]]:
    """For each window across an end of the message: the message bits in it, and the symbols that it has left."""
    (b, q), k = (board.space.b, board.space.q), board.problem.k
    for inside in range(1, min(b, k + 1)):
        for shift in (0, k - inside):
            yield np.array([name // q**shift % q**inside for name in graph.names]), q ** (b - inside)


def _heavy_list(board: Board, missing: Array, size: int, windows: list[tuple[Array, int]]) -> list[int]:
    """A list of vertices with much missing distance: greedy, and then each is exchanged for the best there is."""
    noise = np.random.default_rng(board.seed()).random(len(missing)) / 2
    load = np.zeros(len(missing))
    counts = [np.zeros(int(groups.max()) + 1, dtype=int) for groups, _ in windows]
    chosen: list[int] = []

    def move(vertex: int, step: int) -> None:
        load[:] += step * missing[vertex]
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


def _with_parity_bits(missing: Array, graph: Graph, k: int) -> Array:
    """A parity bit makes the distance of two whole codewords even, so what is missing may grow by 1."""
    parity = np.array([name.bit_count() % 2 if k else 0 for name in graph.names], dtype=np.int16)
    messages_apart = parity[:, None] ^ parity  # mod 2
    return np.where(missing > 0, missing + (missing + messages_apart) % 2, 0)


def _refuted_length(board: Board, missing: Array, chosen: list[int], windows: list[tuple[Array, int]]) -> int:
    """The greatest length at which the windows cannot supply what the list misses."""
    total = int(missing[np.ix_(chosen, chosen)].sum()) // 2
    for groups, symbols in windows:
        total -= int(most_separated(np.bincount(groups[chosen]), symbols).sum())
    inner_windows: int = (total - 1) // board.space.most_apart(len(chosen))
    return inner_windows + board.space.overlap if board.problem.k else inner_windows


def weighted_plotkin(board: Board) -> Steps:
    b, k = board.space.b, board.problem.k
    if 0 < k < b:  # a window would then reach round the whole message
        return
    sizes = cycle(_LIST_SIZES)
    for graph in islice(subgraphs(board, _MOST_MESSAGES if k else MAX_WORDS), _SUBGRAPHS):
        windows = list(_straddling(board, graph))
        plain = graph.demands.excess[graph.kinds].astype(np.int16)
        variants = {False: plain}
        if board.space.has_parity_bit:
            variants[True] = _with_parity_bits(plain, graph, k)
        for size, (even, missing) in product(islice(sizes, _LISTS_A_SUBGRAPH), variants.items()):
            chosen = _heavy_list(board, missing, size, windows)
            length = _refuted_length(board, missing, chosen, windows)
            if even:
                length -= 1  # the parity bit
            if length >= b:
                weights = Counter(graph.names[vertex] for vertex in chosen)
                board.refuted(WeightedPlotkin(length, tuple(weights), weights=list(weights.values()), even=even))
            yield None


def _fit(board: Board) -> Fit:
    if board.problem.is_linear:  # with one distance, the Griesmer bound is never weaker
        return Fit.LONG_SHOT if board.problem.k else Fit.NONE
    return Fit.FAIR if isinstance(board.problem, GraphProblem) else Fit.NONE


PLOTKIN = Technique("plotkin", weighted_plotkin, _fit)
