"""The analytic bounds on N_p(D)."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from fcspc_exact._bounds import formulas
from fcspc_exact._bounds.bound import Listed, lower, upper
from fcspc_exact._bounds.titles import Title
from fcspc_exact._claims.evidence import Edge, Plotkin, Singleton, SpherePacking
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.window_space import HAMMING, PAIR


def on_length(problem: MatrixProblem) -> Iterator[Listed]:
    distances, space, size, largest = problem.distances, problem.space, problem.size, problem.largest
    cited = space == PAIR
    yield lower(Title.PLOTKIN, formulas.plotkin(distances, space), Plotkin, cited)
    farthest_pair = divmod(int(distances.argmax()), size)
    yield lower(Title.LARGEST_DISTANCE, space.windows_apart(largest), partial(Edge, vertices=farthest_pair))
    if (smallest := least_entry(problem)) > 0:
        yield from packing(size, smallest, space, 0, cited)
    if problem.is_uniform:
        length = formulas.gilbert_varshamov_uniform(size, largest, space)
    else:
        length = formulas.gilbert_varshamov(distances, space)[0]
    yield upper(Title.GILBERT_VARSHAMOV, length, cited)
    yield from through_largest(size, largest, space, cited)


def least_entry(problem: MatrixProblem) -> int:
    """Off the diagonal."""
    return int((problem.distances + np.diag(np.full(problem.size, problem.largest, dtype=np.int16))).min())


def packing(size: int, distance: int, space: WordSpace, k: int, cited: bool) -> Iterator[Listed]:
    """For a classical code whose first k symbols are the message."""
    packed = formulas.sphere_packing(size, distance, space) - k
    yield lower(Title.SPHERE_PACKING, packed, partial(SpherePacking, codewords=k > 0), cited)
    shortest = formulas.singleton(size, distance, space) - k
    yield lower(Title.SINGLETON, shortest, partial(Singleton, codewords=k > 0), cited)


def through_largest(size: int, largest: int, space: WordSpace, cited: bool) -> Iterator[Listed]:
    """Bounds on a uniform binary code, which also meets every smaller requirement (Lemma 3.22)."""
    if size < 2 or largest < 1 or not space.is_binary:
        return
    hamming = space.hamming_distance_for(largest)
    if 0 < hamming < largest and size > 2:
        length = formulas.gilbert_varshamov_uniform(size, hamming, HAMMING)
        yield upper(Title.THROUGH_HAMMING, length, cited)
    for title, formula in ((Title.HADAMARD, formulas.hadamard), (Title.LOGARITHMIC, formulas.logarithmic)):
        if (value := formula(size, largest, space)) is not None:
            yield upper(title, value, cited)
