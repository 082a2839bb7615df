"""Tabu search over whole words, on a table of what each word would cost each vertex.

When no move helps, the broken edges of the stuck vertex gain weight. Only the latest gains are remembered.
"""

from typing import Any, NamedTuple

import numpy as np

from fcspc_exact._jit import kernel, step
from fcspc_exact._problems.functions.cube import Cube
from fcspc_exact._problems.graph import Graph
from fcspc_exact._search.kernels.compile import BLOCK, add_block, below
from fcspc_exact._search.kernels.layout import layout
from fcspc_exact._spaces.words import Array, length_for

_BARRED = 16384  # added to a vertex's current word, and left on for a while after it moves
_QUEUE = 256  # moves; no word is barred for longer
_PLACED, _CONFLICTS, _MOVES, _FEWEST, _BUMPS = range(5)  # the counters


class Settings(NamedTuple):
    memory: int  # how many gains of weight are remembered; with none, edges have no weights
    tenure: int  # a word that is left stays barred for up to so many moves
    look: int  # how many vertices compete for a move


class _Edges(NamedTuple):
    """A graph lists each vertex's edges. A cube lists steps once, and a neighbour is the vertex less a step."""

    is_cube: bool
    starts: Array  # [vertex]: where its edges' weights start
    ends: Array  # [edge]: a neighbour, or a step
    far: Array  # [edge]: its kind if the labels of its ends are separated
    near: Array  # and if they are not
    twins: Array  # [edge]: the same from its other end
    labels: Array  # [vertex]
    differences: Array  # of half a vertex's digits, where XOR will not do


class _Forbidden(NamedTuple):
    rows: Array  # as `Layout.rows` gives them: 1 where a kind of edge forbids a word next to another
    route: Array
    tail_bits: int  # of a slot
    primes: int  # a multiple of every prime that divides the number of slots


class _State(NamedTuple):
    slots: Array  # [vertex]: of its word
    conflicts: Array  # [vertex]: its broken edges
    costs: Array  # [vertex, slot]: the weight of the edges that it would break there
    weights: Array
    barred: Array  # [move mod _QUEUE]: the vertex and the slot that this move frees, or -1
    bumps: Array  # the vertex and the edge of each remembered gain, or -1
    counters: Array
    seed: Array


def _edges_of(graph: Graph | Cube, binds: Array) -> _Edges:
    """`binds` says which kinds of edge forbid anything at this length."""
    space, differences = graph.space, np.zeros((0, 0))
    if isinstance(graph, Cube):
        near, far = np.where(binds[graph.kinds], graph.kinds, 0)[:, space.profile(graph.steps, 0)]
        ends, near, far = graph.steps[far > 0], near[far > 0], far[far > 0]
        twins, labels = np.searchsorted(ends, space.minus(0, ends)), graph.classes
        starts = np.arange(graph.size + 1) * len(ends)
        if not space.subtracts_by_xor:
            halves = np.arange(space.count((length_for(graph.size, space.q) + 1) // 2))
            differences = space.minus(halves[:, None], halves)
    else:
        rows, ends = np.nonzero(binds[graph.kinds])
        near = far = graph.kinds[rows, ends]
        twins, labels = np.argsort(ends.astype(np.uint16), kind="stable"), np.arange(graph.size)
        starts = np.searchsorted(rows, np.arange(graph.size + 1))
    parts = starts, ends, far, near, twins, labels, differences
    return _Edges(isinstance(graph, Cube), *(np.ascontiguousarray(part, dtype=np.int32) for part in parts))


class Tabu:
    """One search at one length. A degree and `memory` must together stay below _BARRED, as costs have 16 bits."""

    def __init__(self, graph: Graph | Cube, length: int, seed: int) -> None:
        self.layout = layout(graph.space, length, BLOCK)
        forbidden = ~graph.demands.allowed(length)
        self.edges = _edges_of(graph, np.asarray(forbidden.any(axis=1)))
        tail_bits = self.layout.stride.bit_length() - 1
        primes = 2 * 3 * 5 * 7 * (graph.space.q if graph.space.q in (11, 13) else 1)
        self.forbidden = _Forbidden(self.layout.rows(forbidden.astype(np.int16)), self.layout.route, tail_bits, primes)
        self.state = _State(
            slots=np.empty(graph.size, dtype=np.int32),
            conflicts=np.empty(graph.size, dtype=np.int32),
            costs=np.empty((graph.size, self.layout.width), dtype=np.int16),
            weights=np.empty(self.edges.starts[-1], dtype=np.int16),
            barred=np.empty((_QUEUE, 2), dtype=np.int32),
            bumps=np.empty((0, 2), dtype=np.int64),
            counters=np.zeros(5, dtype=np.int64),
            seed=np.array([seed], dtype=np.int64),
        )

    def restart(self, settings: Settings) -> None:
        """Start from a new greedy code."""
        self.settings = settings
        state = self.state = self.state._replace(bumps=np.full((settings.memory + 1, 2), -1))
        state.weights[:] = 1
        state.costs[:] = np.where(self.layout.filled, np.int16(0), np.int16(_BARRED))
        state.slots[:] = state.conflicts[:] = state.counters[:] = 0
        state.barred[:] = -1
        state.counters[_FEWEST] = 2**62

    @property
    def moves(self) -> int:
        return int(self.state.counters[_MOVES])

    @property
    def fewest_conflicts(self) -> int:
        return int(self.state.counters[_FEWEST])

    def run(self, work: int) -> list[int] | None:
        is_solved = _search(self.edges, self.forbidden, self.state, self.settings, work)
        return self.layout.words(self.state.slots) if is_solved else None


@kernel
def _search(edges: _Edges, forbidden: _Forbidden, state: _State, settings: Settings, work: int) -> bool:
    """First each vertex in turn gets its cheapest word. After that, each move gives a vertex in conflict another."""
    size, width = state.costs.shape
    counters = state.counters
    while work > 0:
        is_building = counters[_PLACED] < size
        vertex, change, looked = counters[_PLACED], 0, 0
        if not is_building:
            if counters[_CONFLICTS] == 0:
                return True
            counters[_MOVES] += 1
            _free_a_barred_word(state)
            vertex, change, looked = _best_mover(state, settings.look)
        work -= (looked + edges.starts[vertex + 1] - edges.starts[vertex]) * (width // BLOCK + 4) + 40
        if not is_building and settings.memory > 0 and change >= 0:
            _bump_broken_edges(edges, forbidden, state, vertex, settings.memory)
            if change > 0:
                continue
        least = _least(state.costs, vertex)
        if least >= _BARRED:
            continue
        new = _random_slot_costing(state, vertex, least, forbidden.primes)
        if not is_building:
            crowding = 0 if settings.memory > 0 else looked * 6 // 10  # without weights, many conflicts need more
            _keep_barred(state, vertex, 1 + below(state.seed, settings.tenure) + crowding)
        _move(edges, forbidden, state, vertex, new)
        if is_building:
            counters[_PLACED] += 1
        else:
            counters[_FEWEST] = min(counters[_FEWEST], counters[_CONFLICTS])
    return False


@step
def _free_a_barred_word(state: _State) -> None:
    turn = state.counters[_MOVES] % _QUEUE
    if state.barred[turn, 0] >= 0:
        state.costs[state.barred[turn, 0], state.barred[turn, 1]] -= _BARRED
        state.barred[turn, 0] = -1


@step
def _keep_barred(state: _State, vertex: int, moves: int) -> None:
    """The vertex's present word, for at least so many moves."""
    turn = (state.counters[_MOVES] + moves) % _QUEUE
    while state.barred[turn, 0] >= 0:
        turn = (turn + 1) % _QUEUE
    state.barred[turn, 0], state.barred[turn, 1] = vertex, state.slots[vertex]


@step
def _best_mover(state: _State, look: int) -> tuple[int, int, int]:
    """Among the next few vertices in conflict: the one whose best move costs least, that cost, and their number."""
    size = len(state.slots)
    best, least, ties, looked = size, 4 * _BARRED, 0, 0
    vertex = below(state.seed, size)
    for _ in range(size):
        vertex = vertex + 1 if vertex + 1 < size else 0
        if state.conflicts[vertex] > 0:
            change = _least(state.costs, vertex) - state.costs[vertex, state.slots[vertex]] + _BARRED
            if change <= least:
                ties = 1 if change < least else ties + 1
                if below(state.seed, ties) == 0:
                    best, least = vertex, change
            looked += 1
            if looked == look:
                break
    return best, least, looked


@step
def _least(costs: Array, vertex: int) -> Any:
    least = np.int16(32767)
    for slot in range(costs.shape[1]):
        least = min(least, costs[vertex, slot])
    return least


@step
def _random_slot_costing(state: _State, vertex: int, cost: int, primes: int) -> int:
    width = state.costs.shape[1]
    slot = below(state.seed, width)
    stride = (primes * below(state.seed, width) + 1) % width  # coprime to the width, so every slot is met
    while state.costs[vertex, slot] != cost:
        slot += stride if slot + stride < width else stride - width
    return slot


@step
def _bump_broken_edges(edges: _Edges, forbidden: _Forbidden, state: _State, vertex: int, memory: int) -> None:
    """The vertex is stuck, so its broken edges count for more. The oldest gain is withdrawn for each new one."""
    first, last = _edges_at(edges, vertex)
    for edge in range(first, last):
        other, kind = _across(edges, vertex, edge)
        if _forbids(forbidden, kind, state.slots[vertex], state.slots[other]):
            oldest = state.counters[_BUMPS] % memory
            _reweigh(edges, forbidden, state, vertex, edge, 1)
            if state.bumps[oldest, 0] >= 0:
                _reweigh(edges, forbidden, state, state.bumps[oldest, 0], state.bumps[oldest, 1], -1)
            state.bumps[oldest, 0], state.bumps[oldest, 1] = vertex, edge
            state.counters[_BUMPS] += 1


@step
def _reweigh(edges: _Edges, forbidden: _Forbidden, state: _State, vertex: int, edge: int, amount: int) -> None:
    other, kind = _across(edges, vertex, edge)
    state.weights[_weight_index(edges, vertex, edge)] += amount
    state.weights[_weight_index(edges, other, edges.twins[edge])] += amount
    _charge(forbidden, state.costs, vertex, kind, state.slots[other], amount)
    _charge(forbidden, state.costs, other, kind, state.slots[vertex], amount)


@step
def _move(edges: _Edges, forbidden: _Forbidden, state: _State, vertex: int, new: int) -> None:
    """Give the vertex a word, and bring its neighbours' costs and all counts of conflicts up to date."""
    placed, old = state.counters[_PLACED], state.slots[vertex]
    had_a_word = vertex < placed
    state.slots[vertex] = new
    state.costs[vertex, new] += _BARRED
    first, last = _edges_at(edges, vertex)
    for edge in range(first, last):
        other, kind = _across(edges, vertex, edge)
        if kind == 0:
            continue
        weight = state.weights[_weight_index(edges, vertex, edge)]
        _charge(forbidden, state.costs, other, kind, new, weight)
        change = _forbids(forbidden, kind, new, state.slots[other]) if other < placed else 0
        if had_a_word:
            _charge(forbidden, state.costs, other, kind, old, -weight)
            change -= _forbids(forbidden, kind, old, state.slots[other])
        if change:
            state.conflicts[other] += change
            state.conflicts[vertex] += change
            state.counters[_CONFLICTS] += change


@step
def _edges_at(edges: _Edges, vertex: int) -> tuple[int, int]:
    listed_at = 0 if edges.is_cube else vertex
    return edges.starts[listed_at], edges.starts[listed_at + 1]


@step
def _weight_index(edges: _Edges, vertex: int, edge: int) -> Any:
    return edges.starts[vertex] + edge if edges.is_cube else edge


@step
def _across(edges: _Edges, vertex: int, edge: int) -> tuple[int, int]:
    """The edge's other end, and its kind."""
    end, half = edges.ends[edge], len(edges.differences)
    other = vertex ^ end if edges.is_cube else end
    if half:
        other = edges.differences[vertex // half, end // half] * half + edges.differences[vertex % half, end % half]
    label, other_label = edges.labels[vertex], edges.labels[other]
    is_separated = (label != other_label) & ((label | other_label) >= 0)  # a don't-care has the label -1
    return other, edges.far[edge] if is_separated else edges.near[edge]


@step
def _forbids(forbidden: _Forbidden, kind: int, slot: int, other: int) -> Any:
    """1 or 0. The indices are unsigned, which spares Numba a test for negative ones."""
    head, tail = np.uint64(slot >> forbidden.tail_bits), np.uint64(slot & (1 << forbidden.tail_bits) - 1)
    block = np.uint64(forbidden.route[head, np.uint64(other) // np.uint64(BLOCK)])
    return forbidden.rows[np.uint64(kind), tail, block * np.uint64(BLOCK) + np.uint64(other & BLOCK - 1)]


@step
def _charge(forbidden: _Forbidden, costs: Array, vertex: int, kind: int, slot: int, amount: int) -> None:
    """Add `amount` to the vertex's cost of each word that this kind of edge forbids next to `slot`."""
    rows, route = forbidden.rows, forbidden.route
    head, tail = np.uint64(slot >> forbidden.tail_bits), slot & (1 << forbidden.tail_bits) - 1
    row = (kind * rows.shape[1] + tail) * rows.shape[2]
    for block in range(route.shape[1]):
        add_block(costs, vertex * costs.shape[1] + block * BLOCK, rows, row + route[head, block] * BLOCK, amount)
