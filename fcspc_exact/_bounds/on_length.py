"""The analytic bounds on N_p(D)."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from fcspc_exact._bounds import formulas
from fcspc_exact._bounds.bound import Listed, lower, upper
from fcspc_exact._problems.evidence import Edge, Plotkin, Singleton, SpherePacking
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._problems.space import WordSpace
from fcspc_exact._problems.window_space import HAMMING, PAIR


def cite(name: str, statement: str, as_in_paper: bool) -> str:
    return f"{name} ({statement})" if as_in_paper else name


def on_length(problem: MatrixProblem) -> Iterator[Listed]:
    distances, space, size, largest = problem.distances, problem.space, problem.size, problem.largest
    cited = space == PAIR
    yield lower(cite("Plotkin", "Lemma 3.13", cited), formulas.plotkin(distances, space), Plotkin)
    farthest_pair = divmod(int(distances.argmax()), size)
    yield lower("Largest distance", largest, partial(Edge, vertices=farthest_pair))
    if size > 1 and (smallest := int((distances + np.diag(np.full(size, largest, dtype=np.int16))).min())):
        yield from packing(size, smallest, space, 0, cited)
    if problem.is_uniform:
        length = formulas.gilbert_varshamov_uniform(size, largest, space)
    else:
        length = formulas.gilbert_varshamov(distances, space)[0]
    yield upper(cite("Gilbert-Varshamov", "Lemma 3.15", cited), length)
    yield from through_largest(size, largest, space, cited)


def packing(size: int, distance: int, space: WordSpace, k: int, cited: bool) -> Iterator[Listed]:
    """For a classical code whose first k symbols are the message."""
    packed = formulas.sphere_packing(size, distance, space) - k
    yield lower(cite("Sphere packing", "Lemma 2.10", cited), packed, partial(SpherePacking, codewords=k > 0))
    shortest = formulas.singleton(size, distance, space) - k
    yield lower(cite("Singleton", "Lemma 2.11", cited), shortest, partial(Singleton, codewords=k > 0))


def through_largest(size: int, largest: int, space: WordSpace, cited: bool) -> Iterator[Listed]:
    """Bounds on a uniform binary code, which also meets every smaller requirement (Lemma 3.22)."""
    if size < 2 or largest < 1 or not space.is_binary:
        return
    hamming = space.hamming_distance_for(largest)
    if 0 < hamming < largest and size > 2:
        length = formulas.gilbert_varshamov_uniform(size, hamming, HAMMING)
        yield upper(cite("Through Hamming distance D-1", "Lemma 3.17", cited), length)
    for name, statement, formula in (
        ("Hadamard", "3.23", formulas.hadamard),
        ("Logarithmic", "3.24", formulas.logarithmic),
    ):
        if (value := formula(size, largest, space)) is not None:
            yield upper(cite(name, f"Corollary {statement}", cited), value)
