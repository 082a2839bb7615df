"""The Delsarte LP bound, for uniform problems and for uniform cliques inside others.

A code's distance distribution has a nonnegative Fourier transform, and a positive one if it is binary and its size is
odd. GLOP proposes multipliers; they are rounded to integers, and count only if the checker's rule accepts them.
"""

from collections.abc import Iterator
from math import inf
from typing import NamedTuple

import numpy as np

from fcspc_exact._bounds import formulas
from fcspc_exact._checker.counting import RULES
from fcspc_exact._checker.definition import Definition
from fcspc_exact._claims.evidence import Delsarte, Singleton, SpherePacking
from fcspc_exact._limits import MAX_WORDS
from fcspc_exact._problems.problem import Goal
from fcspc_exact._problems.question import MOST_WORDS
from fcspc_exact._search.board import Board
from fcspc_exact._search.refuters.delsarte_programs import Program, program_for
from fcspc_exact._search.subgraphs import subgraphs
from fcspc_exact._search.technique import Fit, Steps, Technique
from fcspc_exact._spaces.space import WordSpace

_MOST_SHORTENINGS = 3


class _Refutation(NamedTuple):
    goal: Goal
    multipliers: list[list[int]]


def _solve(program: Program, size: int, space: WordSpace) -> tuple[float, list[list[int]]]:
    """The most words that the LP allows, and its dual solution. It may use that there are `size`."""
    from ortools.linear_solver import pywraplp

    characters, orbits, means, capacities = program
    solver = pywraplp.Solver.CreateSolver("GLOP")
    solver.SetTimeLimit(1000)
    neighbours = [solver.NumVar(0, min(capacity, size), "") for capacity in capacities]
    least_square = 1 if space.is_binary and size % 2 == 1 else 0
    rows = [solver.Constraint(least_square / size - 1, solver.infinity()) for _ in characters]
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
    asked = board.graph_problem.asked_of_words(names)
    for distance in sorted(np.unique(asked[asked > 0]).tolist(), reverse=True)[:12]:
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


def _refuted(goal: Goal, space: WordSpace, fewest: bool = False) -> _Refutation | None:
    """None unless the LP rules the goal out. With `fewest`, the goal may come back with fewer words."""
    length, size, distance = goal
    if size < 2 or distance > space.diameter(length):
        return None
    program = program_for(length, distance, space)
    if program is None:
        return None
    most, multipliers = _solve(program, size, space)
    if most > size - 1e-7:
        return None
    just_too_many = int(most * (1 + 1e-8) + 1e-6) + 1
    for fewer in (just_too_many, size) if fewest else (size,):
        definition = Definition({**space.to_record(), "size": fewer, "distance": distance})
        if fewer <= size and RULES["delsarte"](definition, {"multipliers": multipliers}, length):
            return _Refutation(Goal(length, fewer, distance), multipliers)
    return None


def _on_all_codewords(board: Board) -> Steps:
    """If columns may move, the words that agree in a few columns may be ruled out where the whole code is not."""
    problem, space = board.problem, board.space
    asks_for_size = problem.question == MOST_WORDS
    shortened = 0  # columns
    while board.undecided and shortened <= (_MOST_SHORTENINGS if space.columns_may_move else 0):
        instance = problem.instance(board.undecided.hardest)
        length, size, distance = instance.goal
        if problem.k:
            distance = problem.classical_distance
        yield None
        found = _refuted(Goal(length - shortened, -(-size // space.count(shortened)), distance), space, asks_for_size)
        if found is None:
            shortened += 1
            continue
        value = instance.value
        if asks_for_size:  # the LP has also ruled out smaller sizes: the least of them is reported
            value = (found.goal.size - 1) * space.count(shortened) + 1
        if shortened:
            board.refuted(Delsarte(value, multipliers=found.multipliers, through=found.goal))
        else:
            board.refuted(Delsarte(value, multipliers=found.multipliers, codewords=problem.k > 0))
        shortened = 0


def _on_a_clique(board: Board, vertices: tuple[int, ...], distance: int) -> Steps:
    space, size = board.space, len(vertices)
    board.refuted(Singleton(formulas.singleton(size, distance, space) - 1, vertices))
    board.refuted(SpherePacking(formulas.sphere_packing(size, distance, space) - 1, vertices))
    while board.undecided:
        length = board.undecided.hardest
        found = _refuted(Goal(length, size, distance), space)
        if found is None:
            break
        board.refuted(Delsarte(length, vertices, multipliers=found.multipliers))
        yield None
    yield None


def delsarte(board: Board) -> Steps:
    if board.problem.is_uniform or board.problem.classical_distance:
        yield from _on_all_codewords(board)
    if not board.problem.is_uniform:
        for distance, vertices in _uniform_cliques(board):
            yield from _on_a_clique(board, tuple(vertices), distance)


def _fit(board: Board) -> Fit:
    return Fit.GOOD if board.problem.is_uniform and not board.problem.is_linear else Fit.LONG_SHOT


# One LP takes about this long and does not pause, so an easy problem is left to the others.
DELSARTE = Technique("delsarte", delsarte, _fit, head_start=0.02)
