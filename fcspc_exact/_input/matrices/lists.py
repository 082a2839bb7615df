"""Matrices given as lists: of all entries, of those above the diagonal, or of pairs."""

import re
from collections.abc import Iterator
from math import isqrt

import numpy as np

from fcspc_exact._errors import brief
from fcspc_exact._input.cells import most, number
from fcspc_exact._input.document import Document
from fcspc_exact._input.layouts import Found, Hints, Likeness, Mismatch, as_prose
from fcspc_exact._input.literals import counts_up
from fcspc_exact._input.matrices.entries import BLANK, entries, entry, is_text
from fcspc_exact._input.matrices.grids import square
from fcspc_exact._input.matrices.rows import all_rows, header_and_body, is_prose
from fcspc_exact._input.prose import could_be_data
from fcspc_exact._limits import MAX_WORDS, whole
from fcspc_exact._problems.matrix import distance_matrix
from fcspc_exact._spaces.words import Array

_ONE_LIST = re.compile(r"(?:[\w.]+\s*(?:=|<-)\s*)?[\w.]*\(?[\[(]([^\[\]();]*)[\])](?:, dtype=\w+)?\)?;?")


def _vector(document: Document) -> tuple[list[str], bool, list[str]]:
    """The cells of a single row or column, whether they stand in brackets or in an array, and what was skipped."""
    if match := _ONE_LIST.fullmatch(" ".join(document.lines)):
        return match[1].replace(",", " ").split(), True, []
    _, rows, skipped = header_and_body(document)
    if len(rows) == 1:
        return rows[0], bool(re.search(r"[({\[]", document.text)) or document.cells is not None, skipped
    return [row[0] for row in rows] if all(len(row) == 1 for row in rows) else [], False, skipped


def flat(document: Document, hints: Hints) -> Iterator[Found[Array]]:
    """All entries in one list, as Sage and R take them."""
    cells, bracketed, skipped = _vector(document)
    if (side := isqrt(len(cells))) > 1 and side**2 == len(cells) and (bracketed or hints.layout):
        yield Found(square([cells[start : start + side] for start in range(0, len(cells), side)]), skipped)


def condensed(document: Document, hints: Hints) -> Iterator[Found[Array]]:
    """The upper triangle row by row, as SciPy's pdist gives it."""
    cells, bracketed, skipped = _vector(document)
    size = (1 + isqrt(1 + 8 * len(cells))) // 2
    if not cells or size * (size - 1) // 2 != len(cells) or (cells == ["0"] and not hints.layout):
        return
    if (vector := entries([cells])[0]).min() == BLANK:
        raise Mismatch(f"entry {vector.argmin() + 1} is empty", Likeness.FAIR)
    if not (bracketed or hints.layout or (vector[0] and len(cells) > 1)):
        cause = "this could be one row of a matrix; if it is a condensed vector, give --layout condensed"
        raise Mismatch(cause, Likeness.FAIR)
    yield Found(distance_matrix(vector), skipped)


def pairs(document: Document, hints: Hints) -> Iterator[Found[Array]]:
    """Two names and their distance on each line. If the layout is asked for, a pair left out needs nothing."""
    rows = [row for row in all_rows(document) if row]
    notes = [row[3] for row in rows if len(row) == 4 and number(row[2]) is not None]
    if all(is_text(row[-1]) for row in rows if len(row) > 3) and not any(map(could_be_data, notes)):
        rows = [row[:3] if len(row) == 4 and number(row[2]) is not None else row for row in rows]
    found = [i for i, row in enumerate(rows) if len(row) in (3, 4) and number(row[-1]) is not None]
    if not found or not all(map(is_prose, rows[: found[0]] + rows[found[-1] + 1 :])):
        return
    skipped = as_prose(rows[: found[0]] + rows[found[-1] + 1 :])
    rows = rows[found[0] : found[-1] + 1]
    if notes:
        skipped.append("the row numbers" if len(rows[0]) == 4 else "the notes")
    if all(len(row) == 4 for row in rows) and counts_up([row[0] for row in rows]):
        rows = [row[1:] for row in rows]  # the row numbers of pandas or R
    if not most(len(row) == 3 for row in rows):
        return
    names = list(dict.fromkeys(name for row in rows for name in row[:2]))
    if numeric := all(name.isdecimal() for name in names):
        names.sort(key=int)
    if not hints.layout and not (counts_up(names) if numeric else all(map(is_text, names))):
        return
    could_be_a_square = numeric and len(rows) <= 3
    if could_be_a_square and not hints.layout and len({frozenset(row[:2]) for row in rows if row[0] != row[1]}) < 3:
        return
    likeness = Likeness.NONE if could_be_a_square else Likeness.CLOSE
    places = {name: i for i, name in enumerate(names)}
    matrix = np.full((whole("the number of names", len(names), 1, MAX_WORDS),) * 2, BLANK, dtype=np.int16)
    np.fill_diagonal(matrix, 0)
    for row in rows:
        if len(row) != 3 or entry(row[2]) < 0:
            raise Mismatch(f"the line {brief(' '.join(row))} is not two names and a distance", likeness)
        i, j = places[row[0]], places[row[1]]
        if matrix[i, j] not in (BLANK, entry(row[2])):
            raise Mismatch(f"{row[0]} and {row[1]} have two distances, {matrix[i, j]} and {row[2]}", likeness)
        matrix[i, j] = matrix[j, i] = entry(row[2])
    if (matrix == BLANK).any() and not hints.layout:
        i, j = np.argwhere(matrix == BLANK)[0]
        raise Mismatch(f"{names[i]} and {names[j]} have no distance; to take that as 0, give --layout pairs", likeness)
    yield Found(matrix.clip(0), skipped)
