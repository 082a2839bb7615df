"""One instance, asked of linear codes: is there a generator matrix whose every codeword is heavy enough?

Two codewords differ by the codeword of the difference of their messages. So each difference needs the most that any two
messages with that difference need, and nothing else matters.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations
from math import comb

import numpy as np

from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.problem import Goal, Instance
from fcspc_exact._spaces.characters import transform
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array, length_for


@dataclass(frozen=True, eq=False)
class LinearInstance:
    space: WordSpace
    length: int  # of a whole codeword
    dimension: int
    distance: int  # the most that a codeword needs
    is_systematic: bool  # the message stands in front
    needs: Array | None = None  # the weight that each message's codeword needs, unless all need `distance`

    @property
    def checks(self) -> int:
        return self.length - self.dimension

    @property
    def goal(self) -> Goal:
        return Goal(self.length, self.space.count(self.dimension), self.distance)

    def all_needs(self) -> Array:
        if self.needs is not None:
            return self.needs
        needs = np.full(self.space.count(self.dimension), self.distance, dtype=np.int16)
        needs[0] = 0
        return needs

    def information_sets(self) -> Iterator[tuple[int, ...]]:
        """The columns in which the rows of a generator in reduced echelon form may start."""
        return combinations(range(self._possible_starts), self.dimension)

    @property
    def information_set_count(self) -> int:
        return comb(self._possible_starts, self.dimension)

    @property
    def checks_among_the_pivots(self) -> int:
        """At most."""
        return max(self._possible_starts - self.dimension, 0)

    @property
    def _possible_starts(self) -> int:
        """A row that starts in one of the last d - b columns meets fewer than d windows."""
        if self.is_systematic:
            return min(self.dimension, self.length)
        return max(self.length - max(self.distance - self.space.b, 0), 0)


def classical_instance(goal: Goal, space: WordSpace) -> LinearInstance:
    """If columns may move, an information set can be moved to the front."""
    return LinearInstance(space, goal.length, length_for(goal.size, space.q), goal.distance, space.columns_may_move)


def linear_instance(instance: Instance) -> LinearInstance:
    """For a matrix, every word gets its largest distance."""
    problem = instance.problem
    if not isinstance(problem, FunctionProblem):
        return classical_instance(instance.goal, problem.space)
    needs = needs_of(problem)
    largest = max(int(needs.max()), 1)  # any message but zero has that by itself
    is_classical = needs[1:].min() == largest
    length = problem.k + instance.length
    return LinearInstance(problem.space, length, problem.k, largest, True, None if is_classical else needs)


@lru_cache(maxsize=4)
def needs_of(problem: FunctionProblem) -> Array:
    """For each difference of messages. One that has the function's distance by itself may as well need it."""
    near, far = problem.distances
    is_heavy = problem.space.weights(problem.k) >= far
    needs = np.where(is_heavy | _is_separating(problem), far, near).astype(np.int16)
    needs[0] = 0
    return needs


def _is_separating(problem: FunctionProblem) -> Array:
    """For each difference, whether two messages with that difference have different values.

    Write each bit of a value's number as 1 or -1, and 0 for a don't-care. Its autocorrelation falls short of that of
    the messages with a value, by 2 for each pair that the bit separates. Rounding errors stay below 1e-6.
    """
    function, ring, k = problem.function, problem.space.ring, problem.k
    if function.image_size == problem.size:
        return np.ones(problem.size, dtype=bool)
    has_value = function.table >= 0

    def power(values: Array) -> Array:
        return np.asarray(np.abs(transform(values.astype(float), ring, k)) ** 2)

    of_all, shortfall = power(has_value), np.zeros(problem.size)
    for bit in range(function.image_size.bit_length()):
        signs = 1 - 2 * (function.table >> bit & 1)
        shortfall += of_all - power(signs * has_value)
    return np.asarray(transform(shortfall, ring, k).real / problem.size > 1)
