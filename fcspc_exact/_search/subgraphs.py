"""Subgraphs to look for lower bounds in. What a subgraph cannot do, the whole problem cannot."""

from collections.abc import Iterator
from itertools import count, repeat

import numpy as np

from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.graph import Graph
from fcspc_exact._search.board import Board
from fcspc_exact._spaces.words import length_for, longest_within


def subgraphs(board: Board, most: int) -> Iterator[Graph]:
    """An endless supply with at most `most` vertices each, which tend to grow."""
    if board.graph_problem.size <= most:
        return repeat(board.graph)
    if not isinstance(board.graph_problem, FunctionProblem):
        return (_dense_part(board, min(most, 16 << turn % 6)) for turn in count())
    return _subcubes(board, board.graph_problem, most)


def _dense_part(board: Board, size: int) -> Graph:
    """Grown from a random vertex, always by the one that the chosen ones ask most of."""
    graph = board.graph
    chosen, load = [board.random.randrange(graph.size)], np.zeros(graph.size)
    while len(chosen) < size:
        load += graph.demands.excess[graph.kinds[chosen[-1]]].astype(float) ** 3
        load[chosen[-1]] = -np.inf
        chosen.append(int(load.argmax()))
    return graph.induced(chosen)


def _subcubes(board: Board, problem: FunctionProblem, most: int) -> Iterator[Graph]:
    """Messages that vary only near their ends, where they share windows with the redundancy and ask most of it."""
    k, q, weight, random = problem.k, problem.space.q, problem.function.weight, board.random
    changes = np.flatnonzero(np.diff(problem.function.classes)).tolist()
    for turn in count():
        radix = q if turn % 3 == 0 else random.randint(2, q)
        dimension = min(length_for(min(16 << turn // 2 % 7, most) // 2 + 1, radix), longest_within(most, radix), k)
        low = dimension // 2 if turn % 2 == 0 else random.randint(0, dimension)
        fixed = k - dimension
        if weight is None:
            base = random.randrange(problem.size) if turn else 0
        else:  # a run of heavy symbols brings the weight near one at which the value changes
            target = changes[0] if turn % 4 < 2 or problem.all_k else random.choice(changes)
            total = max(target - random.randint(0, dimension * weight.heaviest), 0)
            run = weight.symbols_adding_to(total, fixed)
            base = run * q ** (low + random.randint(0, min(fixed - length_for(run + 1, q), 2)))
        yield problem.cube([*range(low), *range(low + fixed, k)], base, radix).explicit()
