"""The Delsarte LP bound, for uniform problems and for uniform cliques inside others.

A code's distance distribution has a nonnegative Fourier transform, and a positive one if it is binary and its size is
odd. GLOP proposes multipliers; they are rounded to integers, and count only if the checker's rule accepts them.
"""

from collections.abc import Iterator
from functools import cache, lru_cache
from math import comb, inf

import numpy as np

from fcspc_exact._bounds import formulas
from fcspc_exact._checker.counting import RULES
from fcspc_exact._checker.definition import Definition
from fcspc_exact._problems.code import Goal
from fcspc_exact._problems.limits import MAX_WORDS
from fcspc_exact._problems.space import WordSpace
from fcspc_exact._problems.supports import all_weights, cyclic_symmetries
from fcspc_exact._problems.words import Array
from fcspc_exact._search.board import Board, Steps
from fcspc_exact._search.subgraphs import subgraphs


@cache
def _johnson(n: int, w: int, distance: int) -> int:
    if 2 * min(w, n - w) < distance:
        return 1
    return min(n * _johnson(n - 1, w - 1, distance) // w, n * _johnson(n - 1, w, distance) // (n - w))


def _hamming_program(n: int, distance: int, q: int) -> tuple[list[int], list[int], Array, list[int]]:
    """Characters, their orbits' sizes, their mean values on each class of neighbours, and each class's capacity."""
    if q == 2:
        n, distance = n + distance % 2, distance + distance % 2
    weights, characters = range(distance, n + 1, 2 if q == 2 else 1), list(range(1, (n // 2 if q == 2 else n) + 1))
    spheres = [comb(n, j) * (q - 1) ** j for j in range(n + 1)]

    def krawtchouk(j: int, w: int) -> int:
        return sum((-1) ** (i % 2) * (q - 1) ** (j - i) * comb(w, i) * comb(n - w, j - i) for i in range(j + 1))

    means = np.array([[krawtchouk(j, w) / spheres[j] for w in weights] for j in characters])
    capacities = [_johnson(n, w, distance) if q == 2 else spheres[w] for w in weights]
    return characters, [spheres[j] for j in characters], means, capacities


@lru_cache(maxsize=4)
def _orbit_means(n: int, q: int) -> tuple[Array, Array, Array]:
    """Words and characters both go by their supports, up to rotation and reflection."""
    images = cyclic_symmetries(n)
    orbits, sizes = np.unique(images.min(axis=0), return_counts=True)
    powers = (-1 / (q - 1)) ** np.arange(n + 1)
    means = np.mean([powers[np.bitwise_count(image[orbits, None] & orbits)] for image in images], axis=0)
    return orbits, sizes * (q - 1) ** np.bitwise_count(orbits).astype(np.int64), means


def _cyclic_program(n: int, distance: int, space: WordSpace) -> tuple[list[int], list[int], Array, list[int]]:
    orbits, sizes, means = _orbit_means(n, space.q)
    far = all_weights(n, space.b)[orbits] >= distance
    return orbits[1:].tolist(), sizes[1:].tolist(), means[1:, far], sizes[far].tolist()


def _solve(n: int, size: int, distance: int, space: WordSpace) -> tuple[float, list[list[int]]]:
    """The most words that the LP allows, and its dual solution. It may use that there are `size`."""
    from ortools.linear_solver import pywraplp

    program = _hamming_program(n, distance, space.q) if space.columns_may_move else _cyclic_program(n, distance, space)
    characters, orbits, means, capacities = program
    solver = pywraplp.Solver.CreateSolver("GLOP")
    solver.SetTimeLimit(1000)
    neighbours = [solver.NumVar(0, min(capacity, size), "") for capacity in capacities]
    rows = [solver.Constraint((space.is_binary) * (size % 2) / size - 1, solver.infinity()) for _ in characters]
    for row, values in zip(rows, means.tolist(), strict=True):
        for variable, value in zip(neighbours, values, strict=True):
            row.SetCoefficient(variable, value)
    solver.Maximize(solver.Sum(neighbours))
    if solver.Solve() != solver.OPTIMAL:
        return inf, []
    scale = 10**9 * max(orbits)
    scaled = [round(abs(row.dual_value()) * scale / orbit) for row, orbit in zip(rows, orbits, strict=True)]
    return 1 + solver.Objective().Value(), [
        [character, value] for character, value in zip(characters, scaled, strict=True) if value
    ]


def _uniform_cliques(board: Board) -> Iterator[tuple[int, list[int]]]:
    """Vertices whose words must all be some distance apart."""
    names = list(next(subgraphs(board, 256 if board.problem.k else MAX_WORDS)).names)
    asked = board.problem.asked_of_words(names)
    for distance in np.unique(asked)[:0:-1][:12].tolist():
        adjacent, clique = asked >= distance, []
        common = np.arange(len(asked))
        degrees = adjacent.sum(axis=1)
        while len(common):
            if len(common) <= 128:
                degrees[common] = adjacent[np.ix_(common, common)].sum(axis=1)
            clique.append(int(common[degrees[common].argmax()]))
            common = common[adjacent[clique[-1], common]]
        if len(clique) > 4:
            yield distance, [names[vertex] for vertex in clique]


def _refuted(goal: Goal, space: WordSpace, fewest: bool = False) -> tuple[Goal, list[list[int]]] | None:
    """The goal and its multipliers, if the LP rules it out. With `fewest`, the goal may come back with fewer words."""
    length, size, distance = goal
    if not distance <= length <= (64 if space.columns_may_move else 13):
        return None
    most, multipliers = _solve(length, size, distance, space)
    if most > size - 1e-7:
        return None
    for fewer in (int(most * (1 + 1e-8) + 1e-6) + 1, size) if fewest else (size,):
        definition = Definition({**space.to_record(), "size": fewer, "distance": distance})
        if fewer <= size and RULES["delsarte"](definition, {"multipliers": multipliers}, length):
            return Goal(length, fewer, distance), multipliers
    return None


def _on_all_codewords(board: Board) -> Steps:
    """In the Hamming metric, the words that agree in a few columns may be ruled out where the whole code is not."""
    problem, space, shortened = board.problem, board.space, 0
    while board.lower < board.upper and shortened <= (3 if space.columns_may_move else 0):
        level, goal = board.lower, problem.goal(board.lower)
        goal = goal._replace(distance=problem.classical_distance or goal.distance)
        part = Goal(goal.length - shortened, -(-goal.size // space.count(shortened)), goal.distance)
        yield None
        if part.size < 2 or not (found := _refuted(part, space, problem.quantity == "size")):
            shortened += 1
            continue
        if problem.quantity == "size":
            level = -((found[0].size - 1) * space.count(shortened) + 1)
        through = found[0] if shortened else None
        board.refuted(
            level, "delsarte", multipliers=found[1], through=through, codewords=(problem.k > 0 and not through) or None
        )
        shortened = 0


def delsarte(board: Board) -> Steps:
    problem, space = board.problem, board.space
    if problem.is_uniform or problem.classical_distance:
        yield from _on_all_codewords(board)
    for distance, vertices in () if problem.is_uniform else _uniform_cliques(board):
        board.refuted(formulas.singleton(len(vertices), distance, space) - 1, "singleton", vertices)
        board.refuted(formulas.sphere_packing(len(vertices), distance, space) - 1, "sphere-packing", vertices)
        while (length := board.lower) < board.upper and (
            found := _refuted(Goal(length, len(vertices), distance), space)
        ):
            board.refuted(length, "delsarte", vertices, multipliers=found[1])
            yield None
        yield None
