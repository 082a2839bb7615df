"""Local search over whole words. Each step mends a random broken edge, by a new word for one of its ends.

A move may not break more weight than it mends. If neither end has such a move, the edge gains weight, until it
outweighs what holds its ends in place. Weight is counted by listing an edge once more for each gain.

Two rules fit the search to the graph. Only the latest gains are remembered, two for each vertex, so that the pressure
on a vertex is the same in a graph of any size. And a vertex that has moved rests, for longer the more edges are broken,
since that is how long it takes until the edges that it broke have their turn.
"""

from typing import Any, NamedTuple

import numpy as np

from fcspc_exact._jit import kernel, step
from fcspc_exact._problems.functions.cube import Cube
from fcspc_exact._problems.graph import Graph
from fcspc_exact._search.kernels import tally as costs
from fcspc_exact._search.kernels.compile import below, equal_bits, lowest_bit, popcount
from fcspc_exact._search.kernels.lanes import LANES, aligned_zeros
from fcspc_exact._search.kernels.layout import layout
from fcspc_exact._search.kernels.neighbours import Neighbours, neighbours_in
from fcspc_exact._search.kernels.tally import AT_ONCE, UNCOUNTED, Tally
from fcspc_exact._spaces.words import Array

_GAINS_A_VERTEX = 2
_MOST_GAINS = 64  # that one vertex remembers; the tally counts no further
_STAY = -1  # in place of a slot
_RUNS, _PLACED, _GIVEN, _BROKEN, _STEPS, _GAINS, _FEWEST, _FEWEST_AT = range(8)  # the counters


class _State(NamedTuple):
    slots: Array  # [vertex]: of its word
    best: Array  # the slots that have broken the fewest edges
    rests_until: Array  # [vertex]: a step
    broken: Array  # one end, the other end and the kind of each broken edge, as three rows
    gains: Array  # [vertex, n mod _MOST_GAINS]: for its n-th gain the other end, the kind, and all gains before it
    gain_counts: Array  # [vertex]
    extra_edges: Array  # the other ends, and the kinds, of those that a tally takes second
    cheapest: Array  # [end of the edge in hand]: a bitset of slots
    counters: Array
    seed: Array


class Repair:
    """One search at one length."""

    def __init__(self, graph: Graph | Cube, length: int, seed: int) -> None:
        self.layout, self.neighbours = layout(graph.space, length, LANES), neighbours_in(graph, length)
        self.tally = costs.tally_for(graph.size, ~graph.demands.allowed(length), self.layout)
        self.state = _State(
            slots=np.zeros(graph.size, dtype=np.int32),
            best=np.zeros(graph.size, dtype=np.int32),
            rests_until=np.zeros(graph.size, dtype=np.int64),
            broken=np.empty((3, self.neighbours.starts[-1] // 2 + 64), dtype=np.uint16),
            gains=np.empty((graph.size, _MOST_GAINS, 3), dtype=np.int32),
            gain_counts=np.zeros(graph.size, dtype=np.int64),
            extra_edges=np.zeros((2, _MOST_GAINS + 2 * AT_ONCE), dtype=np.uint16),
            cheapest=aligned_zeros(2, len(self.tally.filled)),
            counters=np.zeros(8, dtype=np.int64),
            seed=np.array([seed], dtype=np.int64),
        )

    def restart(self, words: Array | None = None) -> None:
        """From these words, or else from a greedy code."""
        state = self.state
        state.rests_until[:] = state.gain_counts[:] = state.counters[_PLACED:] = self.tally.places[:] = 0
        state.counters[_RUNS] += 1
        state.counters[_FEWEST] = 2**62
        if words is not None:
            state.slots[:], state.counters[_GIVEN] = self.layout.slots[words], True

    def run(self, work: int, patience: int) -> bool:
        """Whether it has ended: with a code, or after `patience` steps in which it came no nearer to one."""
        return bool(_search(self.neighbours, self.tally, self.state, work, patience))

    @property
    def fewest_broken(self) -> int:
        return int(self.state.counters[_FEWEST])

    @property
    def best_words(self) -> list[int]:
        return self.layout.words(self.state.best)


@kernel
def _search(graph: Neighbours, tally: Tally, state: _State, work: int, patience: int) -> bool:
    """First each vertex in turn gets a word. After that, each step takes a broken edge."""
    size, counters = len(state.slots), state.counters
    while work > 0:
        is_building = counters[_PLACED] < size
        if is_building and counters[_GIVEN]:
            vertex = counters[_PLACED]
            slot, cost = state.slots[vertex], UNCOUNTED
        elif is_building:
            vertex = counters[_PLACED]
            slot, cost = _greedy_choice(graph, tally, state, vertex)
        else:
            vertex, slot, cost = _mend_an_edge(graph, tally, state)
        if slot != _STAY:
            _place(graph, tally, state, vertex, slot, cost)
        if is_building:
            counters[_PLACED] += 1
        if counters[_PLACED] == size:
            _keep_if_best(state)
            if counters[_FEWEST] == 0 or counters[_STEPS] - counters[_FEWEST_AT] >= patience:
                return True
        degree = graph.starts[vertex + 1] - graph.starts[vertex]
        work -= 100 + (degree + 30) * (len(tally.places) + 1) + counters[_BROKEN] // 32
    return False


@step
def _greedy_choice(graph: Neighbours, tally: Tally, state: _State, vertex: int) -> tuple[int, int]:
    """A cheapest slot, and its cost. Words that are in use come first, since they rule out little that was still free.

    The first free word packs a code tightly, but gives the same code each time. So every other run takes a random one.
    """
    cheapest = state.cheapest[0]
    _count_costs(graph, tally, state, vertex)
    costs.take_all(tally, cheapest)
    cost = costs.keep_the_cheapest(tally, cheapest)
    for earlier in range(vertex - 1, -1, -1):
        if costs.has_slot(cheapest, state.slots[earlier]):
            return state.slots[earlier], cost
    packs = cost == 0 and state.counters[_RUNS] % 2 == 1
    return _member(cheapest, 0) if packs else _random_member(cheapest, state.seed), cost


@step
def _mend_an_edge(graph: Neighbours, tally: Tally, state: _State) -> tuple[int, int, int]:
    """The vertex that is to move, with its new slot and the cost there. The first end that gains is taken."""
    counters = state.counters
    counters[_STEPS] += 1
    edge, first_end = state.broken[:, below(state.seed, counters[_BROKEN])], below(state.seed, 2)
    best_end, least_change, best_cost = 0, 1, 0
    for turn in range(2):
        end = first_end ^ turn
        vertex, cheapest = _end_of(edge, end), state.cheapest[end]
        if least_change < 0 or state.rests_until[vertex] >= counters[_STEPS]:
            continue
        _count_costs(graph, tally, state, vertex)
        costs.take_the_allowed(tally, edge[1 - end], edge[2], cheapest)
        cost = costs.keep_the_cheapest(tally, cheapest)
        change = cost - costs.cost_of(tally, state.slots[vertex])
        if change < least_change:
            best_end, least_change, best_cost = end, change, cost
    vertex = _end_of(edge, best_end)
    if least_change > 0:
        _add_weight(state, edge)
        return vertex, _STAY, 0
    state.rests_until[vertex] = counters[_STEPS] + 1 + below(state.seed, 1 + counters[_BROKEN] // 2)
    return vertex, _random_member(state.cheapest[best_end], state.seed), best_cost


@step
def _end_of(edge: Array, end: int) -> Any:
    """In the type that other vertices have, since a step is compiled anew for each type that it is given."""
    return np.int64(edge[end])


@step
def _count_costs(graph: Neighbours, tally: Tally, state: _State, vertex: int) -> None:
    """The tally takes edges in whole groups. Those left over join the gains, and edges of kind 0 fill them up."""
    first, last = graph.starts[vertex], graph.starts[vertex + 1]
    others, kinds, count = state.extra_edges[0], state.extra_edges[1], (last - first) % AT_ONCE
    last -= count
    for i in range(count):
        others[i], kinds[i] = graph.others[last + i], graph.kinds[last + i]
    oldest = state.counters[_GAINS] - _GAINS_A_VERTEX * len(state.slots)
    for age in range(1, min(state.gain_counts[vertex], _MOST_GAINS) + 1):
        gain = state.gains[vertex, (state.gain_counts[vertex] - age) % _MOST_GAINS]
        if gain[2] < oldest:
            break
        others[count], kinds[count] = gain[0], gain[1]
        count += 1
    for i in range(AT_ONCE):
        kinds[count + i] = 0
    count += -count % AT_ONCE
    costs.clear(tally)
    costs.add_balls(tally, graph.others[first:last], graph.kinds[first:last])
    costs.add_balls(tally, others[:count], kinds[:count])


@step
def _add_weight(state: _State, edge: Array) -> None:
    for end in range(2):
        vertex = edge[end]
        gain = state.gains[vertex, state.gain_counts[vertex] % _MOST_GAINS]
        gain[0], gain[1], gain[2] = edge[1 - end], edge[2], state.counters[_GAINS]
        state.gain_counts[vertex] += 1
    state.counters[_GAINS] += 1


@step
def _place(graph: Neighbours, tally: Tally, state: _State, vertex: int, slot: int, cost: int) -> None:
    """Give the vertex a word. The edges that this breaks, at most `cost` of them, replace those that it had broken."""
    state.slots[vertex] = slot
    costs.centre_balls(tally, vertex, slot)
    if vertex < state.counters[_PLACED]:
        _drop_broken_edges(state, vertex)
    if cost == 0:
        return
    for edge in range(np.uint64(graph.starts[vertex]), np.uint64(graph.starts[vertex + 1])):
        if costs.forbids(tally, graph.others[edge], graph.kinds[edge], slot):
            listed = state.broken[:, state.counters[_BROKEN]]
            listed[0], listed[1], listed[2] = vertex, graph.others[edge], graph.kinds[edge]
            state.counters[_BROKEN] += 1
            cost -= 1
            if cost == 0:
                return


@step
def _drop_broken_edges(state: _State, vertex: int) -> None:
    """The list is read 64 edges at a time. Its last edge takes the place of each one that goes."""
    broken, count, start = state.broken, state.counters[_BROKEN], 0
    while start < count:
        at_the_vertex = equal_bits(broken[0], start, vertex) | equal_bits(broken[1], start, vertex)
        i = start + lowest_bit(at_the_vertex)  # 64 further on, if there is none
        if at_the_vertex and i < count:
            count -= 1
            for row in range(3):
                broken[row, i] = broken[row, count]
        start = i
    state.counters[_BROKEN] = count


@step
def _keep_if_best(state: _State) -> None:
    counters = state.counters
    if counters[_BROKEN] < counters[_FEWEST]:
        counters[_FEWEST], counters[_FEWEST_AT] = counters[_BROKEN], counters[_STEPS]
        for vertex in range(len(state.slots)):
            state.best[vertex] = state.slots[vertex]


@step
def _random_member(bitset: Array, seed: Array) -> int:
    count = 0
    for limb in range(len(bitset)):
        count += popcount(bitset[limb])
    return _member(bitset, below(seed, count))


@step
def _member(bitset: Array, n: int) -> int:
    """The n-th, from 0. An edge that no two words can mend leaves none."""
    for limb in range(len(bitset)):
        bits = bitset[limb]
        if n < popcount(bits):
            for _ in range(n):
                bits &= bits - np.uint64(1)
            return 64 * limb + lowest_bit(bits)
        n -= popcount(bits)
    return _STAY
