"""The Lee metric and its kin: the sum, over all positions, of the weight of the two symbols' difference mod q."""

from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import product

import numpy as np

from fcspc_exact._checker.arithmetic import Arithmetic, Array, modular
from fcspc_exact._checker.effort import keep_time
from fcspc_exact._checker.metric import Metric, split


class SymbolMetric(Metric):
    counts_windows = False

    @property
    def ring(self) -> Arithmetic:
        return modular(self.q)

    def digit_reads(self, digits: Array) -> Array:
        return digits.astype(np.int8)

    def distance(self, first: Array, second: Array | int = 0) -> Array:
        keep_time()
        differences: Array = first - second  # as an index, a negative one counts from the end, which takes it mod q
        return np.asarray(np.array(self.weights, dtype=np.int8)[differences].sum(axis=-1, dtype=np.int64))

    def most_apart(self, size: int, places: int) -> int:
        """The mean-weight lemma, where it applies. In any case only pairs that differ add anything."""
        most = self.heaviest * split(size, self.q)
        if self._mean_bounds_every_column:
            most = min(most, size * size * sum(self.weights) // (2 * self.q))
        return most

    @cached_property
    def _mean_bounds_every_column(self) -> bool:
        """Whether the matrix of the mean weight less w(x - y) is positive semidefinite, by exact elimination."""
        matrix = Fraction(sum(self.weights), self.q) - self.symbol_distances.astype(object)
        while len(matrix):
            pivot, row = matrix[0, 0], matrix[0, 1:]
            if pivot < 0 or (pivot == 0 and row.any()):
                return False
            matrix = matrix[1:, 1:] - np.outer(row, row) / (pivot or 1)
        return True

    @cached_property
    def detour_factor(self) -> Fraction:
        weights, q = self.weights, self.q
        return max(Fraction(weights[(x + y) % q], weights[x] + weights[y]) for x, y in product(range(q), range(1, q)))

    def ball(self, n: int, radius: int) -> int:
        of_weight = np.array([1] + [0] * radius, dtype=object)  # the words of each weight, at the length so far
        for _ in range(n):
            keep_time()
            longer = np.zeros_like(of_weight)
            for weight in self.weights:
                longer[weight:] += of_weight[: max(radius + 1 - weight, 0)]
            of_weight = longer
        return int(of_weight.sum())

    @cached_property
    def least_symbols(self) -> Array:
        """A column may be scaled. If no symbol need stay fixed, it may be shifted."""
        symbols, sets = np.arange(self.q), np.arange(2**self.q)
        least = np.tile(symbols.astype(np.int8), (len(sets), 1))
        for images in self.scalings.astype(np.int8):
            moved = sum(2 ** symbols[images != symbols])
            fixes_the_set = sets & moved == 0
            least[fixes_the_set] = np.minimum(least[fixes_the_set], images)
        least[0] = 0
        return least


@lru_cache(maxsize=16)
def symbol_metric(weights: tuple[int, ...]) -> Metric:
    return SymbolMetric(1, weights)


def lee_metric(q: int) -> Metric:
    return symbol_metric(tuple(min(x, q - x) for x in range(q)))
