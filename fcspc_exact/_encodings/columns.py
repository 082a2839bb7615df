"""The column ILP: its size follows the number of words, not their length.

A column is a pattern of symbols, one a word. Only the least under the symmetries of a column is needed. If columns
may move, distances depend only on how often each pattern occurs. Pair distances depend on how often each two patterns
are neighbours: a code is a walk over patterns, closed for a matrix, and open when a message stands between its ends.
Step counts belong to a walk exactly if their degrees are even, the ends apart, and they are connected (Euler).
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from fcspc_exact._caches import cache_within
from fcspc_exact._problems.graph import Graph
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array, from_digits, spelt_out

_MOST_PATTERNS = {1: 4096, 2: 128}  # by b; the pair model has a variable for each two


@cache_within(megabytes=16, entries=64)
def _patterns(size: int, space: WordSpace) -> Array:
    """[pattern, word]"""
    if size == 1:
        return np.zeros((1, 1), dtype=int)
    shorter = _patterns(size - 1, space)
    used = np.bitwise_or.reduce(1 << shorter, axis=1)
    rows, symbols = np.nonzero(space.least_symbols()[used] == np.arange(space.q))
    return np.column_stack([shorter[rows], symbols])


def most_words(space: WordSpace) -> int:
    """0 if the model does not cover the metric."""
    size = 0
    while len(_patterns(size + 1, space)) <= _MOST_PATTERNS.get(space.b, 0):
        size += 1
    return size


@dataclass(frozen=True)
class Row:
    name: str
    variables: Array
    coefficients: Array
    sense: Literal[">=", "="]
    bound: int


class Columns:
    """Integer variables from 0 to `limits`, and linear rows. Variable 0 is the length, which is at least 1.

    Without `connected`, the pair model is a relaxation: its bounds hold, but a solution may be several walks.
    """

    def __init__(self, graph: Graph, longest: int, connected: bool) -> None:
        self.graph, self.longest = graph, longest
        self.names: list[str] = []
        self.limits: list[int] = []
        self.rows: list[Row] = []
        self.symbols = _patterns(graph.size, graph.space)
        self.patterns = np.arange(len(self.symbols))
        self.walks = not graph.space.columns_may_move
        self.open = self.walks and not graph.demands.cyclic
        self.one, self.other = np.triu_indices(len(self.patterns)) if self.walks else (self.patterns, self.patterns)
        length = self._variables(["length"], longest)
        self.steps = self._variables([f"x_{step}" for step in self._step_labels()], longest)
        self._row("count", "=", int(self.open), (length, 1), (self.steps, -1))
        if self.walks:
            self.first = self._choice("first")
            self.last = self._choice("last") if self.open else self.first
            self._degrees()
        self._distances()
        if self.walks and connected:
            self._connect()

    def _label(self, pattern: int) -> str:
        return spelt_out(self.symbols[pattern])

    def _step_labels(self) -> Iterator[str]:
        for one, other in zip(self.one.tolist(), self.other.tolist(), strict=True):
            yield f"{self._label(one)}_{self._label(other)}" if self.walks else self._label(one)

    def _variables(self, names: list[str], limit: int) -> Array:
        self.names += names
        self.limits += [limit] * len(names)
        return np.arange(len(self.names) - len(names), len(self.names))

    def _row(self, name: str, sense: Literal[">=", "="], bound: int, *terms: tuple[Array, int]) -> None:
        variables, where = np.unique(np.concatenate([np.ravel(part) for part, _ in terms]), return_inverse=True)
        sums = np.bincount(where, np.concatenate([np.full(np.size(part), factor) for part, factor in terms]))
        self.rows.append(Row(name, variables[sums != 0], sums[sums != 0].astype(int), sense, bound))

    def _choice(self, name: str) -> Array:
        chosen = self._variables([f"{name}_{self._label(pattern)}" for pattern in self.patterns.tolist()], 1)
        self._row(f"one_{name}", "=", 1, (chosen, 1))
        return chosen

    def _degrees(self) -> None:
        self.visits = self._variables(
            [f"visits_{self._label(pattern)}" for pattern in self.patterns.tolist()], self.longest
        )
        for pattern in self.patterns.tolist():
            ends = [(self.first[pattern], 1), (self.last[pattern], 1)] if self.open else []
            touching = (self.steps[self.one == pattern], 1), (self.steps[self.other == pattern], 1)
            self._row(f"degree_{self._label(pattern)}", "=", 0, *touching, *ends, (self.visits[pattern], -2))

    def _distances(self) -> None:
        for number, (i, j, shape, need) in enumerate(self.graph.edges()):
            apart = self.graph.space.distances(self.symbols[:, i], self.symbols[:, j], 1)
            of_steps = np.maximum(apart[self.one], apart[self.other])
            terms = [(self.steps[of_steps == weight], weight) for weight, _ in self.graph.space.weight_steps]
            if self.open and shape:  # the gain is the inner windows, plus 1, less each end window that stays zero
                need -= 1
                terms += [
                    (end[apart == 0], -1) for end, zeros in zip((self.first, self.last), shape, strict=True) if zeros
                ]
            self._row(f"apart_{i}_{j}_{number}", ">=", need, *terms)

    def _connect(self) -> None:
        """The first pattern sends a unit of flow to every visit, along steps that are taken."""
        labels = list(self._step_labels())
        forward = self._variables([f"forward_{label}" for label in labels], self.longest)
        backward = self._variables([f"backward_{label}" for label in labels], self.longest)
        for step, label in enumerate(labels):
            self._row(
                f"carry_{label}", ">=", 0, (self.steps[step], self.longest), (forward[step], -1), (backward[step], -1)
            )
        for pattern in self.patterns.tolist():
            leaves, enters = self.one == pattern, self.other == pattern
            flows = (forward[enters], 1), (backward[leaves], 1), (forward[leaves], -1), (backward[enters], -1)
            supply = (self.first[pattern], self.longest), (self.visits[pattern], -1)
            self._row(f"reach_{self._label(pattern)}", ">=", 0, *flows, *supply)

    def words(self, solution: Sequence[int]) -> list[int] | None:
        """The code of a solution, or None if its steps are not one walk."""
        values = np.array(solution)
        counts = values[self.steps]
        columns = np.repeat(self.one, counts).tolist()
        if self.walks:
            import networkx as nx

            walk = nx.MultiGraph(zip(columns, np.repeat(self.other, counts).tolist(), strict=True))
            start = int(values[self.first].argmax()) if self.open else columns[0]
            walk.add_node(start)
            if not nx.is_connected(walk):
                return None
            columns = [start, *(pattern for _, pattern in nx.eulerian_path(walk, start))][: solution[0]]
        return from_digits(self.symbols[columns].T, self.graph.space.q)
