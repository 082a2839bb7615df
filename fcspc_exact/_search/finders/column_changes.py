"""Local search on the columns of a generator. Its cost follows the number of messages, so it suits long codes.

A message falls short by the weight that its codeword lacks. Each step makes the change of one column that lowers the
total shortfall most, where a message counts by its priority. If no change does, the messages that fall short gain
priority (Morris's breakout method). One Fourier transform rates all the columns that could stand in a place.
"""

from functools import lru_cache

import numpy as np

from fcspc_exact._problems.characters import transform
from fcspc_exact._problems.limits import MAX_MESSAGES
from fcspc_exact._problems.linear_instance import LinearInstance
from fcspc_exact._problems.redundancy import FunctionProblem
from fcspc_exact._problems.rings import Ring
from fcspc_exact._problems.words import Array, all_digits, to_digits
from fcspc_exact._search.board import Board
from fcspc_exact._search.finders.generators import Proposals, from_generators
from fcspc_exact._search.row_searches import can_search
from fcspc_exact._search.technique import Fit, Steps, Technique

_RATED_AT_ONCE = 2**12  # columns, over all places; a step then takes a fraction of a millisecond
_FADING = 0.98  # of the priorities, each time that some rise
_FEW_MESSAGES = 2**10  # with more, the row search does better wherever it applies


@lru_cache(maxsize=2)
def _multiples(ring: Ring, k: int) -> Array:
    """[symbol, column]"""
    return np.asarray(ring.times[:, all_digits(k, ring.size)] @ ring.size ** np.arange(k - 1, -1, -1))


class _Search:
    def __init__(self, instance: LinearInstance, generator: Array, noise: np.random.Generator) -> None:
        self.instance, self.ring, self.generator, self.noise = instance, instance.space.ring, generator, noise
        self.needs = instance.all_needs()
        self.is_nonzero = np.ascontiguousarray(self.ring.span(generator).T != 0)  # [place, message]
        self.weights = np.zeros(len(self.needs), dtype=np.int16)
        for place in range(instance.length):
            self.weights += self.is_nonzero[(place + np.arange(instance.space.b)) % instance.length].any(axis=0)
        self.priorities = np.ones(len(self.needs))
        self.free_places = np.arange(instance.dimension if instance.is_systematic else 0, instance.length)

    @property
    def is_solved(self) -> bool:
        return bool((self.weights >= self.needs).all())

    def _windows_at_stake(self, places: Array) -> Array:
        """[place, message]: how many windows hold that place, and are zero elsewhere."""
        b, n = self.instance.space.b, self.instance.length
        at_stake = np.full((len(places), len(self.needs)), 2 - b, dtype=np.int16)
        for direction in (-1, 1):
            still_zero = np.ones(at_stake.shape, dtype=bool)
            for distance in range(1, b):
                still_zero &= ~self.is_nonzero[(places + direction * distance) % n]
                at_stake += still_zero
        return np.maximum(at_stake, 0)

    def step(self) -> None:
        k = self.instance.dimension
        places = self.noise.permutation(self.free_places)[: 1 + _RATED_AT_ONCE // len(self.needs)]
        at_stake, is_nonzero = self._windows_at_stake(places), self.is_nonzero[places]
        weights_with_zero = self.weights - at_stake * is_nonzero
        cost_of_zero = np.minimum(np.maximum(self.needs - weights_with_zero, 0), at_stake) * self.priorities
        # The mean of chi(c x) over all symbols c is 1 if x is zero, and otherwise 0.
        costs = transform(cost_of_zero, self.ring, k).real[:, _multiples(self.ring, k)].mean(axis=1)
        changes = costs - (cost_of_zero * ~is_nonzero).sum(axis=1)[:, None]
        index, column = np.unravel_index(changes.argmin(), changes.shape)
        if changes[index, column] > -1e-6:
            self.priorities *= _FADING
            self.priorities += (1 - _FADING) + (self.weights < self.needs)
            return
        place = places[index]
        self.generator[:, place] = to_digits([int(column)], k, self.ring.size)[0]
        self.is_nonzero[place] = self.ring.span(self.generator[:, [place]])[:, 0] != 0
        self.weights = weights_with_zero[index] + at_stake[index] * self.is_nonzero[place]


def find_by_columns(board: Board) -> Steps:
    noise = np.random.default_rng(board.seed())
    last_found = np.zeros((0, 0), dtype=np.uint8)

    def propose(board: Board, instance: LinearInstance) -> Proposals:
        """It starts from the last generator that it found, cut or filled up to fit."""
        nonlocal last_found
        k, n, space = instance.dimension, instance.length, instance.space
        most = _FEW_MESSAGES if can_search(instance) else MAX_MESSAGES
        if space.count(k) > most or n < space.b or n == k:
            return
        generator = noise.integers(space.q, size=(k, n), dtype=np.uint8)
        generator[: len(last_found), : last_found.shape[1]] = last_found[:, :n]
        if instance.is_systematic:
            generator[:, :k] = np.eye(k)
        search = _Search(instance, generator, noise)
        while not search.is_solved:
            search.step()
            yield None
        last_found = search.generator
        yield search.generator, "a local search on columns"

    return from_generators(board, propose)


def _fit(board: Board) -> Fit:
    problem = board.problem
    if problem.is_linear:
        return Fit.GOOD
    if isinstance(problem, FunctionProblem):  # a quotient does better for a function of a weight
        return Fit.NONE if problem.function.weight_window else Fit.LONG_SHOT
    return Fit.FAIR if problem.is_uniform else Fit.NONE


COLUMN_CHANGES = Technique("column changes", find_by_columns, _fit)
