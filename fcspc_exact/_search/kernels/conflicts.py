"""Min-conflicts search for many words whose edges each forbid few, and which are too long for bitsets of all words.

A move counts afresh what each word would cost one vertex, by walking the balls around its neighbours' words. Symbols
must be whole fields of bits, so that XOR moves a ball.
"""

from typing import NamedTuple

import numpy as np

from fcspc_exact._jit import kernel, step
from fcspc_exact._problems.graph import Graph
from fcspc_exact._search.kernels.compile import below
from fcspc_exact._spaces.words import Array

_PLACED, _CONFLICTS = range(2)  # the counters


class _Edges(NamedTuple):
    kinds: Array  # [vertex, vertex]
    forbidden: Array  # [kind, difference]: 1 or 0
    balls: Array  # the forbidden differences of each kind in turn
    starts: Array  # [kind]: where they start


class _State(NamedTuple):
    words: Array
    conflicts: Array  # [vertex]: its broken edges
    costs: Array  # [word], for the vertex that moves
    counters: Array
    seed: Array


class MinConflicts:
    def __init__(self, graph: Graph, length: int, seed: int) -> None:
        profiles = graph.space.profile(np.arange(graph.space.count(length)), 0)
        forbidden = np.ascontiguousarray(~graph.demands.allowed(length)[:, profiles], dtype=np.int8)
        kinds, balls = np.nonzero(forbidden)
        starts = np.searchsorted(kinds, np.arange(len(forbidden) + 1))
        self.edges = _Edges(np.ascontiguousarray(graph.kinds, np.uint16), forbidden, balls.astype(np.uint32), starts)
        self.state = _State(
            words=np.zeros(graph.size, dtype=np.uint32),
            conflicts=np.zeros(graph.size, dtype=np.uint32),
            costs=np.empty(len(profiles), dtype=np.int16),
            counters=np.zeros(2, dtype=np.int64),
            seed=np.array([seed], dtype=np.int64),
        )

    def run(self, work: int) -> list[int] | None:
        return self.state.words.tolist() if _search(self.edges, self.state, work) else None


@kernel
def _search(edges: _Edges, state: _State, work: int) -> bool:
    """First each vertex in turn gets its cheapest word. After that, each move gives a vertex in conflict another."""
    size = len(state.words)
    while work > 0:
        vertex = state.counters[_PLACED]
        is_building = vertex < size
        if not is_building:
            if state.counters[_CONFLICTS] == 0:
                return True
            vertex = below(state.seed, size)
            while state.conflicts[vertex] == 0:
                vertex = below(state.seed, size)
        work -= _count_costs(edges, state, vertex) + len(state.costs) // 4
        if not is_building:
            state.costs[state.words[vertex]] += 1  # so that it moves on a tie
        _move(edges, state, vertex, _cheapest_word(state))
        if is_building:
            state.counters[_PLACED] += 1
    return False


@step
def _count_costs(edges: _Edges, state: _State, vertex: int) -> int:
    """Returns the work that it took."""
    costs, balls, work = state.costs, edges.balls, 0
    costs[:] = 0
    for other in range(state.counters[_PLACED]):
        word, kind = state.words[other], edges.kinds[vertex, other]
        first, last = edges.starts[kind], edges.starts[kind + 1]
        for i in range(np.uint64(first), np.uint64(last)):
            costs[word ^ balls[i]] += 1
        work += last - first + 4
    return work


@step
def _cheapest_word(state: _State) -> int:
    """The first free word packs the code tightly, which leaves most room for the later ones. Otherwise a random one."""
    costs, least = state.costs, np.int16(32767)
    for word in range(len(costs)):
        least = min(least, costs[word])
    word = 0 if least == 0 else below(state.seed, len(costs))
    while costs[word] != least:
        word = word + 1 if word + 1 < len(costs) else 0
    return word


@step
def _move(edges: _Edges, state: _State, vertex: int, new: int) -> None:
    placed, old = state.counters[_PLACED], state.words[vertex]
    state.words[vertex] = new
    for other in range(placed):
        kind = edges.kinds[vertex, other]
        change = np.int64(edges.forbidden[kind, new ^ state.words[other]])
        if vertex < placed:
            change -= edges.forbidden[kind, old ^ state.words[other]]
        state.conflicts[other] += change
        state.conflicts[vertex] += change
        state.counters[_CONFLICTS] += change
