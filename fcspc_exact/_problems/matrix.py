"""N_p(D): the problem posed by a matrix of required distances."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from fcspc_exact._errors import InputError, brief
from fcspc_exact._problems.limits import MAX_DISTANCE, MAX_WORDS, whole
from fcspc_exact._problems.metric import Array, metric_name, window_size


@dataclass(frozen=True, eq=False)
class MatrixProblem:
    distances: Array
    b: int

    @property
    def size(self) -> int:
        return len(self.distances)

    @cached_property
    def largest(self) -> int:
        return int(self.distances.max())

    @cached_property
    def is_uniform(self) -> bool:
        return int(self.distances.sum()) == self.largest * self.size * (self.size - 1)

    def to_record(self) -> dict[str, Any]:
        if self.is_uniform:
            return {"metric": metric_name(self.b), "size": self.size, "distance": self.largest}
        return {"metric": metric_name(self.b), "matrix": self.distances.tolist()}


def matrix_problem(distances: ArrayLike, metric: str) -> MatrixProblem:
    b = window_size(metric)
    return MatrixProblem(distance_matrix(distances), b)


def uniform(size: int, distance: int) -> Array:
    """The matrix of N_p(M, d): `size` words, each two at least `distance` apart."""
    size = whole("the number of words", size, 1, MAX_WORDS)
    matrix = np.full((size, size), whole("the distance", distance, 0, MAX_DISTANCE))
    np.fill_diagonal(matrix, 0)
    return matrix


def distance_matrix(given: Any) -> Array:
    """A checked copy of a square, symmetric matrix of whole numbers with a zero diagonal."""
    if hasattr(given, "__array__"):
        given = np.asarray(given)
    if not _is_row(given):
        hint = "; read a file with read_matrix" if isinstance(given, str) or hasattr(given, "__fspath__") else ""
        raise InputError(f"a distance matrix is a list of rows or an array, not {brief(given)}{hint}")
    size = whole("the number of rows", len(given), 1, MAX_WORDS)
    for i, row in enumerate(given, 1):
        if not _is_row(row):
            raise InputError(f"row {i} is {brief(row)}, not a list of numbers")
        if len(row) != size:
            raise InputError(f"row {i} has {len(row)} entries, but the matrix has {size} rows and must be square")
    matrix = np.array([_entries(row, i) for i, row in enumerate(given, 1)], dtype=np.int16)
    for i in np.flatnonzero(matrix.diagonal())[:1]:
        raise InputError(f"row {i + 1}, column {i + 1} is {matrix[i, i]}, but the diagonal must be 0")
    for i, j in np.argwhere(matrix != matrix.T)[:1]:
        raise InputError(
            f"the matrix is not symmetric: row {i + 1}, column {j + 1} is {matrix[i, j]}, "
            f"but row {j + 1}, column {i + 1} is {matrix[j, i]}"
        )
    return matrix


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
