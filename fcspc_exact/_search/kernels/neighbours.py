"""A graph as lists of neighbours, and the quotients of such a graph."""

from dataclasses import replace
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np
from cachetools import cached

from fcspc_exact._jit import kernel
from fcspc_exact._problems.functions.cube import Cube
from fcspc_exact._problems.graph import NO_NEED, Graph, merged_graph
from fcspc_exact._spaces.words import Array

_PAIRS_AT_ONCE = 2**18


class Neighbours(NamedTuple):
    """Each edge is listed from both its ends."""

    starts: Array  # [vertex]: of its edges
    others: Array  # [edge]
    kinds: Array  # [edge]


def neighbours_in(graph: Graph | Cube, length: int) -> Neighbours:
    """Many edges ask something only of words with fewer than b - 1 symbols. For longer ones they are left out."""
    if length < graph.space.overlap:
        return _listed(graph, np.arange(len(graph.demands.needs)) > 0)
    return _for_longer_words(graph)


@cached(WeakKeyDictionary(), key=lambda graph: graph)  # for as long as the graph lives
def _for_longer_words(graph: Graph | Cube) -> Neighbours:
    return _listed(graph, graph.demands.excess > 0)


def _listed(graph: Graph | Cube, is_wanted: Array) -> Neighbours:
    """The edges of the wanted kinds."""
    if isinstance(graph, Cube):
        return _in_a_cube(graph, is_wanted)
    is_edge = is_wanted[graph.kinds]
    vertices = np.broadcast_to(np.arange(graph.size, dtype=np.uint16), is_edge.shape)
    starts = np.append(0, np.count_nonzero(is_edge, axis=1).cumsum())
    return Neighbours(starts, vertices[is_edge], graph.kinds[is_edge].astype(np.uint16))


def _in_a_cube(cube: Cube, is_wanted: Array) -> Neighbours:
    """The neighbours of a message are among those a step away, so no table of all pairs is made."""
    steps, vertices = cube.steps.astype(np.uint16), np.arange(cube.size, dtype=np.uint16)
    kinds = cube.kinds[:, cube.space.profile(cube.steps, 0)]
    near, far = np.ascontiguousarray(np.where(is_wanted[kinds], kinds, 0), dtype=np.uint16)
    room, classes = cube.most_edges, cube.classes.astype(np.int32)
    lists = Neighbours(np.zeros(cube.size + 1, dtype=np.int64), np.empty(room, np.uint16), np.empty(room, np.uint16))
    at_once = _PAIRS_AT_ONCE // (len(steps) + 1) + 1
    for first in range(0, cube.size, at_once):
        others = cube.space.minus(vertices[first : first + at_once, None], steps)
        _list_edges(lists, first, np.ascontiguousarray(others, dtype=np.uint16), classes, near, far)
    return lists


@kernel
def _list_edges(lists: Neighbours, first: int, others: Array, classes: Array, near: Array, far: Array) -> int:
    """For the vertices from `first` on. An edge's kind is `far` if the classes of its ends are separated."""
    listed = np.uint64(lists.starts[first])
    for i in range(len(others)):
        own = classes[first + i]
        for j in range(others.shape[1]):
            other = others[i, j]
            is_separated = (own != classes[other]) & ((own | classes[other]) >= 0)  # a don't-care has the class -1
            kind = far[j] if is_separated else near[j]
            lists.others[listed], lists.kinds[listed] = other, kind
            listed += np.uint64(kind != 0)
        lists.starts[first + i + 1] = listed
    return 0


def quotient_of(cube: Cube, labels: Array, count: int) -> Graph | None:
    """The graph left when messages with one label must share a word. None if two of them cannot."""
    asked = cube.demands.needs  # each kind of a cube asks something of one shape
    needs = np.full((count, count, asked.shape[1]), NO_NEED, dtype=np.int16)
    _raise_needs(
        _for_longer_words(cube),
        labels.astype(np.uint16),
        asked.argmax(axis=1).astype(np.uint16),
        asked.max(axis=1),
        needs,
    )
    graph = merged_graph(cube.space, needs)
    return graph and replace(graph, least_length=cube.space.overlap)  # it lacks the edges that bind only shorter words


@kernel
def _raise_needs(lists: Neighbours, labels: Array, shapes: Array, asked: Array, needs: Array) -> int:
    for vertex in range(len(labels)):
        row = needs[labels[vertex]]
        for edge in range(np.uint64(lists.starts[vertex]), np.uint64(lists.starts[vertex + 1])):
            other, kind = labels[lists.others[edge]], lists.kinds[edge]
            if asked[kind] > row[other, shapes[kind]]:
                row[other, shapes[kind]] = asked[kind]
    return 0
