"""Section 3.3: bounds on N_p(D). Each takes a matrix, and is None where its hypotheses fail."""

from collections.abc import Iterable
from fractions import Fraction
from random import Random

from numpy.typing import ArrayLike

from fcspc_exact._bounds import formulas
from fcspc_exact._constructions.greedy import first_fit, random_fit
from fcspc_exact._errors import InputError
from fcspc_exact._limits import whole
from fcspc_exact._problems.matrix import MatrixProblem, matrix_problem, uniform
from fcspc_exact._solving.calls import shortest_code
from fcspc_exact._spaces.metrics import binary_space
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.window_space import PAIR
from fcspc_exact._spaces.words import to_text


def plotkin_bound(distances: ArrayLike, *, metric: str = "pair") -> Fraction:
    """Lemma 3.13: a lower bound, not rounded."""
    problem = matrix_problem(distances, binary_space(metric))
    return formulas.plotkin(problem.distances, problem.space)


def _greedy(problem: MatrixProblem, order: Iterable[int] | None) -> tuple[int, list[int]]:
    rows = None if order is None else [whole("a row in the order", row) for row in order]
    if rows is not None and sorted(rows) != list(range(problem.size)):
        raise InputError(f"the order must list each of the rows 0..{problem.size - 1} once")
    return formulas.gilbert_varshamov(problem.distances, problem.space, rows)


def gilbert_varshamov_bound(distances: ArrayLike, *, order: Iterable[int] | None = None, metric: str = "pair") -> int:
    """Lemma 3.15: an upper bound, for this order of the rows (from 0) or for the best one."""
    return _greedy(matrix_problem(distances, binary_space(metric)), order)[0]


def gilbert_varshamov_order(distances: ArrayLike, *, metric: str = "pair") -> list[int]:
    """An order of the rows that makes Lemma 3.15 least."""
    return _greedy(matrix_problem(distances, binary_space(metric)), None)[1]


def greedy_code(distances: ArrayLike, *, order: Iterable[int] | None = None, metric: str = "pair") -> list[str]:
    """The code in the proof of Lemma 3.15. Its length is `gilbert_varshamov_bound`."""
    problem, random = matrix_problem(distances, binary_space(metric)), Random(0)
    length, rows = _greedy(problem, order)
    words = first_fit(problem.graph(), length, rows) if problem.size**2 << length <= 2**26 else None
    while words is None:  # at this length, some word fits at every step
        words = random_fit(problem.distances, problem.space, length, rows, random, 10_000)
    return [to_text(word, length) for word in words]


def hamming_code_bound(distances: ArrayLike, *, time_limit: float | None = 60) -> int | None:
    """Lemmas 3.17 and 3.22: N(M, D_max - 1), or the best code found for it in time, as an upper bound on N_p(D)."""
    problem = matrix_problem(distances, PAIR)
    if problem.size <= 2 or problem.largest < 2:
        return None
    return shortest_code(uniform(problem.size, problem.largest - 1), metric="hamming", time_limit=time_limit).upper


def _through(distances: ArrayLike, distance: int | None, metric: str) -> tuple[int, int, WordSpace]:
    problem = matrix_problem(distances, binary_space(metric))
    largest = problem.largest if distance is None else whole("the distance", distance, problem.largest)
    return problem.size, largest, problem.space


def hadamard_bound(distances: ArrayLike, *, distance: int | None = None, metric: str = "pair") -> int | None:
    """Lemmas 2.2 and 3.19, and Corollary 3.23, with D = D_max or a larger `distance`: an upper bound."""
    return formulas.hadamard(*_through(distances, distance, metric))


def logarithmic_bound(distances: ArrayLike, *, distance: int | None = None, metric: str = "pair") -> int | None:
    """Lemmas 2.3 and 3.20, and Corollary 3.24, with D = D_max or a larger `distance`: an upper bound."""
    return formulas.logarithmic(*_through(distances, distance, metric))
