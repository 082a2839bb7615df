"""Local search that changes one symbol at a time, for words too long to tabulate.

Its cost is the weighted missing distance.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from fcspc_exact._jit import kernel, step
from fcspc_exact._problems.graph import NO_NEED, Graph
from fcspc_exact._search.kernels.compile import below
from fcspc_exact._spaces.words import Array, from_digits, to_digits

_MEASURED, _BROKEN, _MOVES = range(3)  # the counters
_HALVING = 40  # moves for each vertex, after which all weights are halved


class _Edges(NamedTuple):
    """Each edge is listed from both its ends."""

    starts: Array  # [vertex]
    ends: Array
    twins: Array
    needs: Array
    befores: Array  # the two numbers of the edge's shape, or -1 for cyclic windows
    afters: Array
    b: int
    q: int
    symbol_weights: Array  # for a difference plus q; empty if a distance counts windows


class _State(NamedTuple):
    digits: Array  # [vertex, position]
    slacks: Array  # [edge]: its spare distance
    weights: Array  # [edge]
    broken: Array  # [vertex]: its edges with a negative slack
    free_from: Array  # [vertex, position]: the first move that may change it again
    counters: Array
    seed: Array


class _Scratch(NamedTuple):
    support: Array  # of one edge's words, with b - 1 places on each side
    sums: Array  # of the support, in each window
    swings: Array  # [position]: the windows whose only possible 1 is there
    changes: Array  # [what is added to a symbol less 1, position]: how the moving vertex's cost would change


class BitFlip:
    """One search at one length of at least b symbols."""

    def __init__(self, graph: Graph, length: int, seed: int) -> None:
        demands, b, q = graph.demands, graph.space.b, graph.space.q
        rows, ends, shapes = np.nonzero((demands.needs > NO_NEED)[graph.kinds])
        zeros = np.array([shape or (-1, -1) for shape in demands.shapes], dtype=np.int32)
        twins = np.argsort(ends.astype(np.uint16), kind="stable")
        ends, twins, needs, befores, afters = np.array(
            [ends, twins, demands.needs[graph.kinds[rows, ends], shapes], *zeros[shapes].T], dtype=np.int32
        )
        weights = np.array(() if graph.space.counts_windows else graph.space.symbol_weights * 3, dtype=np.int32)
        self.edges = _Edges(
            np.searchsorted(rows, np.arange(graph.size + 1)), ends, twins, needs, befores, afters, b, q, weights
        )
        self.state = _State(
            digits=np.empty((graph.size, length), dtype=np.int8),
            slacks=np.empty(len(ends), dtype=np.int32),
            weights=np.empty(len(ends), dtype=np.int32),
            broken=np.empty(graph.size, dtype=np.int32),
            free_from=np.empty((graph.size, length), dtype=np.int64),
            counters=np.empty(3, dtype=np.int64),
            seed=np.array([seed], dtype=np.int64),
        )

    def restart(self, words: Sequence[int]) -> None:
        state = self.state
        state.digits[:] = to_digits(words, state.digits.shape[1], self.edges.q)
        state.weights[:] = 1
        state.free_from[:] = state.broken[:] = state.counters[:] = 0

    @property
    def moves(self) -> int:
        return int(self.state.counters[_MOVES])

    def run(self, work: int) -> list[int] | None:
        return from_digits(self.state.digits, self.edges.q) if _search(self.edges, self.state, work) else None


@kernel
def _search(edges: _Edges, state: _State, work: int) -> bool:
    """First every edge is measured. After that, each move changes one symbol of a vertex with a broken edge."""
    size, length = state.digits.shape
    scratch = _Scratch(
        np.empty(length + 2 * edges.b - 2, dtype=np.int8),
        np.empty(length + edges.b - 1, dtype=np.int8),
        np.empty(length, dtype=np.int8),
        np.empty((edges.q - 1, length), dtype=np.int32),
    )
    work_of_an_edge = 30 + length * (edges.b + edges.q - 2) // 8
    while work > 0:
        v = state.counters[_MEASURED]
        if v < size:
            work -= 2 * _degree(edges, v) + work_of_an_edge * _measure(edges, state, scratch, v)
            state.counters[_MEASURED] += 1
            continue
        if state.counters[_BROKEN] == 0:
            return True
        state.counters[_MOVES] += 1
        v = below(state.seed, size)
        while state.broken[v] == 0:
            v = v + 1 if v + 1 < size else 0
        if len(edges.symbol_weights):
            tight = _weigh_changes_of_weight(edges, state, scratch, v)
        else:
            tight = _weigh_changes_of_windows(edges, state, scratch, v)
        work -= 2 * _degree(edges, v) + work_of_an_edge * tight
        position, symbol, change = _best_change(edges, state, scratch, v)
        _reweigh(edges, state, v, change >= 0)
        if change <= 0:
            _change(edges, state, v, position, symbol)
            state.free_from[v, position] = state.counters[_MOVES] + 2 + below(state.seed, 8)
            work -= 10 * _degree(edges, v) + length
    return False


@step
def _degree(edges: _Edges, v: int) -> Any:
    return edges.starts[v + 1] - edges.starts[v]


@step
def _read_windows(edges: _Edges, state: _State, scratch: _Scratch, v: int, e: int) -> None:
    """The support and its sums. On each side it is wrapped around, or has the shape's zeros and then ones."""
    support, sums, digits, b = scratch.support, scratch.sums, state.digits, edges.b
    u, before, after, length = edges.ends[e], edges.befores[e], edges.afters[e], digits.shape[1]
    for p in range(length):
        support[np.uint64(p + b - 1)] = digits[v, p] != digits[u, p]
    for i in range(b - 1):
        support[b - 2 - i] = support[b - 2 + length - i] if before < 0 else i >= before
        support[b - 1 + length + i] = support[b - 1 + i] if after < 0 else i >= after
    sums[:] = 0
    for i in range(b):
        for start in range(len(sums)):
            sums[start] += support[np.uint64(start + i)]


@step
def _set_slack(edges: _Edges, state: _State, v: int, e: int, slack: int, was_broken: bool) -> None:
    state.slacks[e] = state.slacks[edges.twins[e]] = slack
    turned = int(slack < 0) - int(was_broken)
    state.broken[v] += turned
    state.broken[edges.ends[e]] += turned
    state.counters[_BROKEN] += turned


@step
def _measure(edges: _Edges, state: _State, scratch: _Scratch, v: int) -> int:
    """The slacks of its edges to earlier vertices. Returns their number."""
    measured = 0
    for e in range(edges.starts[v], edges.starts[v + 1]):
        if edges.ends[e] <= v:
            _set_slack(edges, state, v, e, _gain(edges, state, scratch, v, e) - edges.needs[e], False)
            measured += 1
    return measured


@step
def _gain(edges: _Edges, state: _State, scratch: _Scratch, v: int, e: int) -> Any:
    length, gain = state.digits.shape[1], 0
    if len(edges.symbol_weights):
        for p in range(length):
            gain += _apart(edges, state.digits[v, p], state.digits[edges.ends[e], p])
        return gain
    _read_windows(edges, state, scratch, v, e)
    gain = length
    for start in range(length if edges.befores[e] < 0 else len(scratch.sums)):
        gain -= int(scratch.sums[start] == 0)
    return gain


@step
def _apart(edges: _Edges, symbol: int, other: int) -> Any:
    """The weight of their difference. The first may be up to q too high."""
    return edges.symbol_weights[np.uint64(symbol - other + edges.q)]


@step
def _weigh_changes_of_weight(edges: _Edges, state: _State, scratch: _Scratch, v: int) -> int:
    """Only an edge with less slack than the heaviest symbol can be broken by one change. Returns their number."""
    digits, changes, heaviest, tight = state.digits, scratch.changes, max(edges.symbol_weights), 0
    changes[:] = 0
    for e in range(edges.starts[v], edges.starts[v + 1]):
        u, slack, weight = edges.ends[e], state.slacks[e], state.weights[e]
        if slack >= heaviest:
            continue
        tight += 1
        for p in range(digits.shape[1]):
            without_it = slack - _apart(edges, digits[v, p], digits[u, p])
            for added in range(1, edges.q):
                after = without_it + _apart(edges, digits[v, p] + added, digits[u, p])
                changes[added - 1, p] += weight * (max(-after, 0) - max(-slack, 0))
    return tight


@step
def _weigh_changes_of_windows(edges: _Edges, state: _State, scratch: _Scratch, v: int) -> int:
    """Only an edge with a slack below b can be broken by one change. Returns the number of those."""
    support, sums, swings, changes = scratch
    digits, b, q, length, tight = state.digits, edges.b, edges.q, len(swings), 0
    changes[:] = 0
    for e in range(edges.starts[v], edges.starts[v + 1]):
        u, slack, weight = edges.ends[e], state.slacks[e], state.weights[e]
        if slack >= b:
            continue
        tight += 1
        _read_windows(edges, state, scratch, v, e)
        swings[:] = 0
        for i in range(b):
            for p in range(length):
                swings[p] += int(sums[np.uint64(p + i)] == support[np.uint64(p + b - 1)])
        for added in range(1, q):
            for p in range(length):
                apart = digits[u, p] - digits[v, p]
                were_equal, become_equal = apart == 0, (apart == added) | (apart == added - q)
                after = slack + swings[p] * (int(were_equal) - int(become_equal))
                changes[added - 1, p] += weight * (max(-after, 0) - max(-slack, 0))
    return tight


@step
def _best_change(edges: _Edges, state: _State, scratch: _Scratch, v: int) -> tuple[int, int, int]:
    """Its position, its new symbol and what it costs. Ties are broken at random."""
    position, symbol, least, ties = -1, 0, 2**40, 0
    for added in range(1, edges.q):
        for p in range(state.digits.shape[1]):
            change = scratch.changes[added - 1, p]
            if state.free_from[v, p] <= state.counters[_MOVES] and change <= least:
                ties = 1 if change < least else ties + 1
                if below(state.seed, ties) == 0:
                    position, symbol, least = p, (state.digits[v, p] + added) % edges.q, change
    return position, symbol, least


@step
def _reweigh(edges: _Edges, state: _State, v: int, is_stuck: bool) -> None:
    weights = state.weights
    if state.counters[_MOVES] % (_HALVING * len(state.broken)) == 0:
        for e in range(len(weights)):
            weights[e] = (weights[e] + 1) // 2
    if is_stuck:
        for e in range(edges.starts[v], edges.starts[v + 1]):
            if state.slacks[e] < 0:
                weights[e] += 1
                weights[edges.twins[e]] += 1


@step
def _zeros_beside(edges: _Edges, state: _State, v: int, e: int, position: int, side: int) -> int:
    """In the support, up to b - 1 of them, to the left (-1) or to the right (1) of a position."""
    length, u = state.digits.shape[1], edges.ends[e]
    zeros = 0
    while zeros < edges.b - 1:
        p = position + side * (zeros + 1)
        outside = -p - 1 if p < 0 else p - length
        if outside >= 0 and edges.befores[e] >= 0:
            if outside >= (edges.befores[e] if side < 0 else edges.afters[e]):
                break
        elif state.digits[v, p % length] != state.digits[u, p % length]:
            break
        zeros += 1
    return zeros


@step
def _change(edges: _Edges, state: _State, v: int, position: int, symbol: int) -> None:
    for e in range(edges.starts[v], edges.starts[v + 1]):
        own, theirs, slack = state.digits[v, position], state.digits[edges.ends[e], position], state.slacks[e]
        if len(edges.symbol_weights):
            gained = _apart(edges, symbol, theirs) - _apart(edges, own, theirs)
        else:
            zeros = _zeros_beside(edges, state, v, e, position, -1) + _zeros_beside(edges, state, v, e, position, 1)
            alone = max(zeros + 2 - edges.b, 0)  # the windows in which only this position can differ
            gained = alone * (int(own == theirs) - int(symbol == theirs))
        _set_slack(edges, state, v, e, slack + gained, slack < 0)
    state.digits[v, position] = symbol
