"""N_p(D): the problem posed by a matrix of required distances."""

from collections.abc import Sequence
from functools import cached_property
from math import isqrt
from random import Random
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fcspc_exact._errors import InputError, brief
from fcspc_exact._limits import MAX_DISTANCE, MAX_UNIFORM_WORDS, MAX_WORDS, whole
from fcspc_exact._problems.graph import NO_NEED, Demands, Graph
from fcspc_exact._problems.problem import Goal, GraphProblem, Json
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import Array


class MatrixProblem(GraphProblem):
    """Make one with `matrix_problem`, which knows a uniform matrix when it sees one."""

    def __init__(self, distances: Array, space: WordSpace) -> None:
        self._distances, self.space, self.largest = distances, space, int(distances.max())

    @property
    def distances(self) -> Array:
        return self._distances

    @property
    def size(self) -> int:
        return len(self.distances)

    @property
    def symbol(self) -> str:
        return f"N{self.space.mark}(D)"

    @property
    def subject(self) -> str:
        return f"{self.size} words, {self.space}"

    def to_record(self) -> Json:
        return {**self.space.to_record(), "matrix": self.distances.tolist()}

    def parameters(self, label: str | None) -> Json:
        return {"kind": "matrix", "name": label or "matrix", "size": self.size, "distance": self.largest}

    def place(self, label: str | None) -> tuple[object, ...]:
        return 1, self.size, label or "", self.space.name, self.space.q

    def graph(self, vertices: Sequence[int] | None = None) -> Graph:
        needs = np.arange(self.largest + 1, dtype=np.int16)[:, None]
        needs[0] = NO_NEED
        whole = Graph(Demands(self.space, (None,), needs), self.distances, range(self.size))
        return whole if vertices is None else whole.induced(vertices)

    def asked_of_words(self, vertices: Sequence[int]) -> Array:
        return self.graph(vertices).kinds

    def goal(self, length: int) -> Goal:
        return Goal(length, self.size, self.largest)


class UniformProblem(MatrixProblem):
    """N_p(M, d). Its matrix is built only if it is asked for."""

    def __init__(self, size: int, distance: int, space: WordSpace) -> None:
        self._size, self.largest, self.space = size, distance, space

    @cached_property
    def distances(self) -> Array:
        return self.largest * (1 - np.eye(self.size, dtype=np.int16))

    @property
    def size(self) -> int:
        return self._size

    @property
    def is_uniform(self) -> bool:
        return True

    @property
    def symbol(self) -> str:
        return f"N{self.space.mark}({self.size}, {self.largest})"

    def to_record(self) -> Json:
        return {**self.space.to_record(), "size": self.size, "distance": self.largest}

    def parameters(self, label: str | None) -> Json:
        return super().parameters("uniform") | {"kind": "uniform"}

    def place(self, label: str | None) -> tuple[object, ...]:
        return 1, 0, "", self.space.name, self.space.q, self.size, self.largest

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "distances"}


def uniform_problem(size: int, distance: int, space: WordSpace, most_words: int = MAX_UNIFORM_WORDS) -> UniformProblem:
    """From a user's numbers."""
    size = whole("the number of words", size, 1, most_words)
    distance = whole("the distance", distance, 0, MAX_DISTANCE)
    return UniformProblem(size, distance if size > 1 else 0, space)


def matrix_problem(distances: ArrayLike, space: WordSpace) -> MatrixProblem:
    if isinstance(distances, np.ndarray) and distances.ndim == 2 and MAX_WORDS < len(distances) <= MAX_UNIFORM_WORDS:
        large = uniform_problem(len(distances), distances[0, -1], space)
        if np.array_equal(distances, large.distances):
            return large
    problem = MatrixProblem(distance_matrix(distances), space)
    alike = int(problem.distances.sum()) == problem.largest * problem.size * (problem.size - 1)
    return UniformProblem(problem.size, problem.largest, space) if alike else problem


def uniform(size: int, distance: int) -> Array:
    """The matrix of N_p(M, d): `size` words, each two at least `distance` apart."""
    size = whole("the number of words", size, 1, MAX_UNIFORM_WORDS)
    matrix = np.full((size, size), whole("the distance", distance, 0, MAX_DISTANCE))
    np.fill_diagonal(matrix, 0)
    return matrix


def random_matrix(size: int, largest: int, seed: int) -> Array:
    """Entries uniform on 0..largest. `Random.random` is the one method whose values Python keeps across versions."""
    size, largest = whole("size", size, 1, MAX_WORDS), whole("distance", largest, 0, MAX_DISTANCE)
    random = Random(f"{size}/{largest}/{seed}")
    matrix = np.zeros((size, size), dtype=int)
    matrix[np.triu_indices(size, 1)] = [int(random.random() * (largest + 1)) for _ in range(size * (size - 1) // 2)]
    return matrix + matrix.T


def distance_matrix(given: Any) -> Array:
    """A checked copy of a square, symmetric matrix of whole numbers with a zero diagonal, or of its triangle."""
    if hasattr(given, "__array__"):
        given = np.asarray(given)
    if not _is_row(given):
        hint = "; read a file with read_matrix" if isinstance(given, str) or hasattr(given, "__fspath__") else ""
        raise InputError(f"a distance matrix is a list of rows or an array, not {brief(given)}{hint}")
    if len(given) and not any(map(_is_row, given[:1])):
        given = _from_condensed(given)
    size = whole("the number of rows", len(given), 1, MAX_WORDS)
    for i, row in enumerate(given, 1):
        if not _is_row(row):
            raise InputError(f"row {i} is {brief(row)}, not a list of numbers")
        if len(row) != size:
            raise InputError(f"row {i} has {len(row)} entries, but the matrix has {size} rows and must be square")
    matrix = np.array([_entries(row, i) for i, row in enumerate(given, 1)], dtype=np.int16)
    if matrix.diagonal().any():
        i = np.flatnonzero(matrix.diagonal())[0]
        raise InputError(f"row {i + 1}, column {i + 1} is {matrix[i, i]}, but the diagonal must be 0")
    if (matrix != matrix.T).any():
        i, j = np.argwhere(matrix != matrix.T)[0]
        raise InputError(
            f"the matrix is not symmetric: row {i + 1}, column {j + 1} is {matrix[i, j]}, "
            f"but row {j + 1}, column {i + 1} is {matrix[j, i]}"
        )
    return matrix


def _from_condensed(vector: Any) -> Array:
    """The upper triangle row by row, as SciPy's pdist gives it."""
    size = (1 + isqrt(1 + 8 * len(vector))) // 2
    if size * (size - 1) // 2 != len(vector):
        raise InputError(
            f"row 1 is {brief(vector[0])}, not a list of numbers, and {len(vector)} entries are no condensed matrix"
        )
    matrix = np.zeros((whole("the number of rows", size, 1, MAX_WORDS), size), dtype=np.int16)
    matrix[np.triu_indices(size, 1)] = _entries(vector, 1)
    return np.asarray(matrix + matrix.T)


def _is_row(value: object) -> bool:
    return isinstance(value, list | tuple | range) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _entries(row: Any, i: int) -> Any:
    numeric = row.ndim == 1 and row.dtype.kind in "iuf" if isinstance(row, np.ndarray) else set(map(type, row)) == {int}
    if numeric:
        cells = np.asarray(row)
        if ((cells >= 0) & (cells <= MAX_DISTANCE)).all() and not (cells % 1).any():
            return cells
    plain = row.tolist() if isinstance(row, np.ndarray) else row
    return [whole(f"row {i}, column {j}", cell, 0, MAX_DISTANCE) for j, cell in enumerate(plain, 1)]
