"""A distance matrix from a file."""

import numpy as np

from fcspc_exact._files import PathLike
from fcspc_exact._input.document import Document
from fcspc_exact._input.layouts import Hints, Layout, Reading, choose, first_few, reading
from fcspc_exact._input.matrices import grids, lists
from fcspc_exact._input.text import naming
from fcspc_exact._limits import MAX_WORDS
from fcspc_exact._spaces.words import Array

_LAYOUTS: dict[str, Layout[Array]] = {
    "plain": grids.plain,
    "labelled": grids.labelled,
    "r-dist": grids.r_dist,
    "phylip": grids.phylip,
    "flat": lists.flat,
    "condensed": lists.condensed,
    "pairs": lists.pairs,
}


def read_matrix(path: PathLike, *, layout: str | None = None, sheet: str | None = None) -> Array:
    """The distance matrix in a file, or on standard input for "-". The options settle a file that is in doubt."""
    return matrix_reading(path, Hints(layout, sheet)).content


def matrix_reading(path: PathLike, hints: Hints) -> Reading[Array]:
    with naming(path):
        document = Document(path, hints.sheet, MAX_WORDS**2 // 2, f"{MAX_WORDS} words")
        name, found = choose(
            "matrix", _LAYOUTS, document, hints, np.ndarray.tobytes, lambda matrix: f"M = {len(matrix)}"
        )
    matrix = found.content
    distinct = len(np.unique(matrix[np.triu_indices(len(matrix), 1)]))
    shown = f"M = {len(matrix)}, {distinct} distinct distances; row 1 is {first_few(matrix[0].tolist())}"
    return reading(path, document, f"a matrix ({name})", found, shown)
