"""Matrices laid out as they are printed: a square or one triangle, with or without labels."""

import re
from collections.abc import Iterator
from functools import partial

import numpy as np

from fcspc_exact._errors import InputError, brief
from fcspc_exact._input.cells import Rows, number
from fcspc_exact._input.document import Document
from fcspc_exact._input.layouts import Found, Hints, Mismatch, either
from fcspc_exact._input.literals import counts_up, natural
from fcspc_exact._input.matrices.entries import BLANK, entries, entry, is_text
from fcspc_exact._input.matrices.rows import all_rows, header_and_body
from fcspc_exact._input.prose import SPREADSHEET_ERROR, is_numeral
from fcspc_exact._limits import MAX_WORDS, whole
from fcspc_exact._problems.matrix import distance_matrix
from fcspc_exact._spaces.words import Array

# What stands in the first cell when a number has been spoilt, and never heads a column of labels.
_LOST_NUMBER = re.compile(rf"(?i){SPREADSHEET_ERROR}|n/?a|nan|-?inf(inity)?|null|o|\?+|\W*[0-9].*|.*\s[0-9.]+")


def _checked(grid: Array) -> Array:
    try:
        return distance_matrix(grid)
    except InputError as error:
        raise Mismatch(str(error), 2) from None


def _mirrored(triangle: Array) -> Array:
    """From a square of which one half is empty or zero."""
    triangle = triangle.clip(0)
    return _checked(triangle + triangle.T - np.diag(triangle.diagonal()))


def _padded(rows: Rows) -> Array:
    """The entries as a square, if the rows are whole or make one triangle."""
    size, lengths = len(rows), [len(row) for row in rows]
    whole("the number of rows", size, 0, MAX_WORDS)
    if size > 1 and lengths == list(range(size, 0, -1)):  # an upper triangle, pushed to the left
        rows = [[""] * i + row for i, row in enumerate(rows)]
    grid = entries(rows)
    width, blank = grid.shape[1], grid == BLANK
    lower = blank[np.arange(size)[:, None] < np.arange(width)].all()
    one_triangle = lower or blank[np.arange(size)[:, None] > np.arange(width)].all()
    for i in range(0 if one_triangle else size):
        if lengths[i] != size and not (lengths[i] == i == size - 1):
            raise Mismatch(f"row {i + 1} has {lengths[i]} entries, but the matrix has {size} rows and must be square")
    reaching = {length > i for i, length in enumerate(lengths)}
    if lower and size > 2 and len(reaching) > 1 and not grid.diagonal().clip(None, 0).all():
        raise Mismatch("some rows of the triangle reach the diagonal, and some do not", 2)
    if one_triangle and size == width > 1 and (grid.diagonal() > 0).all():  # the diagonal was left out
        return np.pad(grid, ((1, 0), (0, 1)) if lower else ((0, 1), (1, 0)), constant_values=BLANK)
    if lower and size == width + 1 > 1:
        return np.pad(grid, ((0, 0), (0, 1)), constant_values=BLANK)
    if size != width:
        raise Mismatch(f"there are {size} rows of {width} entries, but the matrix must be square")
    return grid


def square(rows: Rows) -> Array:
    grid = _padded(rows)
    size = len(grid)
    if (
        rows[0][:1] == [""]
        and size > 1
        and all(row[i : i + 1] not in ([], [""]) for i, row in enumerate(rows) if i)
        and grid.diagonal().max() <= 0
    ):
        raise Mismatch("row 1, column 1 is '': write 0 if row 1 holds distances, or put its labels in order", 2)
    grid[np.diag_indices(size)] = grid.diagonal().clip(0)
    for half, other in ((np.tril(grid, -1), np.triu(grid)), (np.triu(grid, 1), np.tril(grid))):
        if (half == BLANK).sum() == size * (size - 1) // 2 or (size > 2 and not half.any()):
            grid = other + other.T - np.diag(other.diagonal())
            break
    for i, j in np.argwhere(grid == BLANK)[:1].tolist():
        raise Mismatch(f"row {i + 1}, column {j + 1} is empty; fill it in, or leave out a whole triangle", 2)
    return _checked(grid)


def _like_labels(names: list[str]) -> bool:
    """Any symmetric matrix with a damaged first cell has equal margins, so numbers must rise or be bit strings."""
    values = [number(name) or 0 for name in names]
    in_order = values == sorted(values) or all(re.fullmatch(f"[01]{{{len(names[0])}}}", name) for name in names)
    return in_order and len(set(names)) == len(names)


def _frames(document: Document) -> Iterator[tuple[list[str], Rows]]:
    """Each way to take the column labels: as the text above, or as the first row of numbers."""
    header, rows, _ = header_and_body(document)
    if rows and all(rows):
        yield header, rows
    if len(rows) > 1 and all(rows):
        names, labels = rows[0][-(len(rows) - 1) :], [row[0] for row in rows[1:]]
        on_the_diagonal = rows[0][0] and all(row[i : i + 1] in ([], rows[0][:1]) for i, row in enumerate(rows))
        cornered = len(rows[0]) == len(rows) and not _LOST_NUMBER.fullmatch(rows[0][0]) and not on_the_diagonal
        if (
            rows[0][0] == ""
            and names == labels
            and counts_up(names)
            and not any(row[i : i + 1] not in ([], [""]) for i, row in enumerate(rows))
        ):
            raise InputError("row 1 could hold labels or distances; write 0 on the diagonal")
        fitting = (
            counts_up(names)
            or (sorted(names) == sorted(labels) and (_like_labels(names) or not cornered))
            or all(map(is_text, labels))
        )
        if fitting and len(set(names)) == len(names) and (cornered or len(rows[0]) == len(rows) - 1):
            yield names, rows[1:]


def _found(document: Document, rows: Rows, matrix: Array) -> Found[Array]:
    """For a matrix that was read from these rows of the body."""
    _, body, skipped = header_and_body(document)
    return Found(matrix, skipped if len(rows) == len(body) else [*skipped, "the column labels"])


def plain(document: Document, hints: Hints) -> Iterator[Found[Array]]:
    """No row has a label."""

    def read(rows: Rows) -> Found[Array]:
        return _found(document, rows, square(rows))

    body = header_and_body(document).body
    frames = [
        rows for names, rows in _frames(document) if rows is body or (max(map(len, rows)) <= len(names) == len(body[0]))
    ]
    return either(*(partial(read, rows) for rows in frames if not all(is_text(row[0]) for row in rows)))


def labelled(document: Document, hints: Hints) -> Iterator[Found[Array]]:
    def read(header: list[str], rows: Rows) -> Found[Array]:
        labels, header = [row[0] for row in rows], header[-len(rows) :]
        numbered = {len(row) for row in rows[:-1]} <= {len(rows) + 1} and max(map(len, rows)) == len(rows) + 1
        counted = counts_up(labels) and (numbered or (counts_up(header) and len(header) == len(rows)))
        if not (all(map(is_text, labels)) or counted or sorted(labels) == sorted(header)) or _is_dist(header, rows):
            raise Mismatch("the rows have no labels", 0)
        if len(set(header) & set(labels)) > len(rows) // 2 and set(header) != set(labels) and not counted:
            raise Mismatch("the row labels and the column labels are not the same names", 2)
        if header != labels and sorted(header) == sorted(labels):
            raise Mismatch("the row labels and the column labels are in different orders", 3)
        for label in (label for label in labels if is_text(label) and is_numeral(label) and label not in header):
            raise Mismatch(f"the row label {brief(label)} could be a spoilt distance", 2)
        return _found(document, rows, square([row[1:] for row in rows]))

    return either(*(partial(read, *frame) for frame in _frames(document)))


def _is_dist(header: list[str], rows: Rows) -> bool:
    """R heads the columns with all names but the last, and the rows with all but the first."""
    labels = [row[0] for row in rows]
    shifted = len(header) == len(rows) and header[1:] == labels[:-1] and len({*header, *labels}) == len(rows) + 1
    return shifted and (len(rows) > 1 or (len(rows[0]) == 2 and entry(rows[0][1]) > 0))


def r_dist(document: Document, hints: Hints) -> Iterator[Found[Array]]:
    header, rows, _ = header_and_body(document)
    for names, body in ((header, rows), (rows[0], rows[1:])) if rows and all(rows) else ():
        if (
            body
            and _is_dist(names, body)
            and (re.search(r"[^\W\d]", "".join(names)) or counts_up([*names, body[-1][0]], (1,)))
        ):
            grid = entries([row[1:] for row in body])
            if grid.shape[1] != len(body) or ((grid == BLANK) != np.triu(np.ones_like(grid), 1)).any():
                raise Mismatch("the labels are those of R's dist, but row i does not have i distances", 3)
            yield _found(document, body, _mirrored(np.pad(grid, ((1, 0), (0, 1)))))


def phylip(document: Document, hints: Hints) -> Iterator[Found[Array]]:
    """The number of rows, and then each row after its name."""
    first, *rows = all_rows(document) or [[]]
    if len(first) == 1 and natural(first[0]) == len(rows) > 1 and all(is_text(row[0]) for row in rows):
        yield Found(square([row[1:] for row in rows]))
