"""Uniform codes with a prescribed symmetry: a union of orbits of a random group of isometries."""

from collections.abc import Iterator
from random import Random

import numpy as np

from fcspc_exact._problems.code import Code
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._problems.metric import Metric
from fcspc_exact._problems.words import Array
from fcspc_exact._search.board import Board, Steps, follow

_LONGEST = 17


def _column_map(length: int, metric: Metric, random: Random) -> Array:
    if not metric.ignores_order:
        return np.asarray(metric.rotations(length)[random.randrange(2 * length)])
    order = random.randint(2, max(length, 2))
    divisors = [size for size in range(1, order + 1) if order % size == 0]
    words = np.arange(1 << length)
    image, start = np.zeros_like(words), 0
    while start < length:
        fitting = [size for size in divisors if start + size <= length]
        size = fitting[-1] if random.random() < 0.8 else random.choice(fitting)
        cycle = words >> start & ((1 << size) - 1)
        image |= (cycle >> 1 | (cycle & 1) << (size - 1)) << start
        start += size
    return image


def _orbit_labels(far: Array, length: int, metric: Metric, random: Random) -> Array:
    """Each word's least image under a column map with a translation, and under some translations."""
    words, columns = np.arange(1 << length), _column_map(length, metric, random)
    generators = [columns ^ random.getrandbits(length)]
    kernel = np.flatnonzero(far & (columns[columns] == words) if random.random() < 0.8 else far)
    for _ in range(random.choice((0, 0, 1, 1, 2, 3)) if len(kernel) else 0):
        generators.append(words ^ random.choice(kernel))
    labels = words
    while True:
        lowered = np.minimum.reduce([labels, *(labels[generator] for generator in generators)])
        lowered = lowered[lowered]
        if (lowered == labels).all():
            return labels
        labels = lowered


def _attempt(board: Board, problem: MatrixProblem, length: int) -> Iterator[None]:
    if length > _LONGEST:
        return
    words, far = np.arange(1 << length), problem.metric.weights(length) >= problem.largest
    noise = np.random.default_rng(board.seed())
    record = 0
    while True:
        yield
        labels = _orbit_labels(far, length, problem.metric, board.random)
        sizes = np.bincount(labels, minlength=len(words))
        sizes[labels[~far[words ^ labels] & (words != labels)]] = 0
        leaders = np.flatnonzero(sizes)
        if not len(leaders):
            continue
        # Tabu search for a heavy set of orbits: bring in the one that gains most, and drop those too near it.
        sizes = sizes[leaders]
        gain, free_from = sizes + noise.random(len(leaders)) / 2, np.zeros(len(leaders))
        chosen: dict[int, tuple[Array, Array]] = {}
        best = step = 0
        while step < 10 + 2 * len(chosen) + (200 if 10 * best >= 8 * record else 0):
            step += 1
            orbit = int(np.where(free_from <= step, gain, -np.inf).argmax())
            if free_from[orbit] > step:
                break
            members = np.flatnonzero(labels == leaders[orbit])
            near = ~far[members[:, None] ^ leaders].all(axis=0)
            for other in [other for other in chosen if near[other]]:
                gain += sizes[other] * chosen.pop(other)[1]
                free_from[other] = step + board.random.randint(3, 12)
            chosen[orbit], free_from[orbit] = (members, near), np.inf
            gain -= sizes[orbit] * near
            best = max(best, int(sizes[list(chosen)].sum()))
            if best >= problem.size:
                code = np.concatenate([members for members, _ in chosen.values()])[: problem.size]
                board.found(Code(length, tuple(code.tolist()), "search under a prescribed symmetry"))
                return
            if step % 16 == 0:
                yield
        record = max(record, best)


def group_search(board: Board) -> Steps:
    problem = board.problem
    assert isinstance(problem, MatrixProblem)
    return follow(board, lambda: board.upper - 1, lambda length: _attempt(board, problem, length))
