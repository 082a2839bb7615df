"""Plotkin's count on some messages or rows, with its numbers.

It is the checker's rule `weighted-plotkin`, which also covers a single pair and Lemma 3.13.
"""

from collections import Counter
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from fcspc_exact._checker.definition import Definition
from fcspc_exact._checker.effort import keep_time
from fcspc_exact._checker.windows import Window, open_windows
from fcspc_exact._claims.evidence import WeightedPlotkin
from fcspc_exact._problems.problem import Problem


class Supply(NamedTuple):
    """What one window can add to all the distances."""

    places: list[int]  # the positions of the message that it holds
    free: int  # the symbols of the word that it holds
    groups: list[int]  # how many of those counted agree in its places
    most: int


class Count:
    def __init__(self, problem: Problem, evidence: WeightedPlotkin) -> None:
        self.problem, self.evidence = problem, evidence
        self.definition = Definition(problem.to_record())
        self.needs, self._windows = open_windows(self.definition, evidence.to_record(problem), evidence.value)
        self.weights = np.array(evidence.weights, dtype=int if sum(evidence.weights) < 2**20 else object)

    @property
    def length(self) -> int:
        """Of the words, with the parity bit if there is one."""
        return self.evidence.value + self.evidence.even

    @property
    def demand(self) -> int:
        return int(self.weights @ self.needs @ self.weights) // 2

    def _groups(self, window: Window) -> list[int]:
        sizes = Counter[str]()
        for symbols, weight in zip(window.fixed, self.weights.tolist(), strict=True):
            sizes[symbols] += weight
        return sorted(sizes.values(), reverse=True)

    def _most(self, window: Window) -> int:
        return sum(self.definition.metric.most_apart(size, window.free) for size in self._groups(window))

    @property
    def supply(self) -> int:
        return sum(copies * self._most(window) for window, copies in self._kinds_of_window.items())

    @cached_property
    def _kinds_of_window(self) -> Counter[Window]:
        return Counter(self._windows)

    @property
    def supplies(self) -> list[Supply]:
        """Of each window that holds a symbol of the word."""
        k, n = self.problem.k, self.problem.k + self.length
        held = ({(start + i) % n for i in range(self.definition.b)} for start in range(n))
        places = [sorted(place for place in window if place < k) for window in held if max(window) >= k]
        windows = zip(places, self._windows, strict=True)
        return [Supply(fixed, window.free, self._groups(window), self._most(window)) for fixed, window in windows]

    @property
    def refutes(self) -> bool:
        return self.demand > self.supply

    def needs_every_vertex(self) -> bool:
        """Whether it fails without any one."""
        fails, weights = True, self.weights
        for i in range(len(weights)):
            self.weights = np.where(np.arange(len(weights)) == i, 0, weights)
            fails = fails and not self.refutes
        self.weights = weights
        return fails

    def least(self) -> WeightedPlotkin:
        """A count that refutes, cut down until no copy of any vertex can be dropped from it."""
        before = None
        while before != self.weights.sum():
            before = self.weights.sum()
            for i in np.argsort(self.needs @ self.weights, kind="stable"):  # those that need least go first
                self._drop_a_copy(i)
        kept = sorted((v, int(n)) for v, n in zip(self.evidence.vertices or (), self.weights, strict=True) if n)
        return replace(self.evidence, vertices=tuple(v for v, _ in kept), weights=[n for _, n in kept])

    def _drop_a_copy(self, i: int) -> None:
        """If the count still refutes without it."""
        keep_time()
        if self.weights[i]:
            self.weights[i] -= 1
            if not self.refutes:
                self.weights[i] += 1
