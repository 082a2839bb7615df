"""Local search on the columns of a generator. Its cost follows the number of messages, so it suits long codes.

A message falls short by the weight that its codeword lacks. Each step makes the change of one column that lowers the
total shortfall most, where a message counts by its priority. If no change does, the messages that fall short gain
priority (Morris's breakout method). One Fourier transform rates all the columns that could stand in a place.
"""

from functools import lru_cache

import numpy as np

from fcspc_exact._limits import MAX_MESSAGES
from fcspc_exact._problems.linear_instance import LinearInstance
from fcspc_exact._search.board import Board
from fcspc_exact._search.finders.generators import Proposals, from_generators
from fcspc_exact._search.row_searches import can_search
from fcspc_exact._search.technique import Fit, Steps, Technique
from fcspc_exact._spaces.characters import transform
from fcspc_exact._spaces.rings import Ring
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array, to_digits

_RATED_AT_ONCE = 2**12  # columns, over all places; a step then takes a fraction of a millisecond
_FADING = 0.98  # of the priorities, each time that some rise
_FEW_MESSAGES = 2**10  # with more, the row search does better wherever it applies


@lru_cache(maxsize=2)
def _multiples(ring: Ring, k: int) -> Array:
    """[symbol, column]"""
    return np.array([ring.multiples(symbol, k) for symbol in range(ring.size)])


@lru_cache(maxsize=32)
def _lighter_than(space: WordSpace, weight: int) -> Array:
    """The coefficients a for which the sum of a[c] chi(c x) is 1 if the symbol x is lighter, and otherwise 0."""
    return np.asarray(transform((space.weights(1) < weight).astype(float), space.ring, 1).real / space.q)


class _Search:
    def __init__(self, instance: LinearInstance, generator: Array, noise: np.random.Generator) -> None:
        self.instance, self.ring, self.generator, self.noise = instance, instance.space.ring, generator, noise
        self.needs = instance.all_needs()
        self.of_symbols = instance.space.weights(1).astype(np.int8)
        self.held = np.ascontiguousarray(self.of_symbols[self.ring.span(generator).T])  # [place, message]: a weight
        self.weights = np.zeros(len(self.needs), dtype=np.int16)
        for place in range(instance.length):
            self.weights += self.held[(place + np.arange(instance.space.b)) % instance.length].max(axis=0)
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
                still_zero &= self.held[(places + direction * distance) % n] == 0
                at_stake += still_zero
        return np.maximum(at_stake, 0)

    def step(self) -> None:
        k, space = self.instance.dimension, self.instance.space
        places = self.noise.permutation(self.free_places)[: 1 + _RATED_AT_ONCE // len(self.needs)]
        at_stake, held = self._windows_at_stake(places), self.held[places]
        weights_with_zero = self.weights - at_stake * held
        lacking, changes = self.needs - weights_with_zero, np.zeros(held.shape)  # by [place, column]
        for weight, rise in space.weight_steps:
            cost_if_lighter = np.minimum(np.maximum(lacking, 0), rise * at_stake) * self.priorities
            transformed = transform(cost_if_lighter, self.ring, k).real[:, _multiples(self.ring, k)]
            changes += _lighter_than(space, weight) @ transformed
            changes -= (cost_if_lighter * (held < weight)).sum(axis=1)[:, None]
            lacking -= rise * at_stake
        index, column = np.unravel_index(changes.argmin(), changes.shape)
        if changes[index, column] > -1e-6:
            self.priorities *= _FADING
            self.priorities += (1 - _FADING) + (self.weights < self.needs)
            return
        place = places[index]
        self.generator[:, place] = to_digits([int(column)], k, self.ring.size)[0]
        self.held[place] = self.of_symbols[self.ring.span(self.generator[:, [place]])[:, 0]]
        self.weights = weights_with_zero[index] + at_stake[index] * self.held[place]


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

    return from_generators(propose, board)


def _fit(board: Board) -> Fit:
    problem = board.problem
    if problem.k:  # a quotient does better for a function of a weight
        return Fit.NONE if problem.reads_a_weight else Fit.LONG_SHOT
    return Fit.FAIR if problem.is_uniform else Fit.NONE


COLUMN_CHANGES = Technique("column changes", find_by_columns, _fit)
