"""Matrices laid out as they are printed: a square or one triangle, with or without labels."""

import re
from collections.abc import Iterator
from functools import partial

import numpy as np

from fcspc_exact._errors import InputError, brief
from fcspc_exact._input.cells import Rows, number
from fcspc_exact._input.document import Document
from fcspc_exact._input.layouts import Found, Hints, Likeness, Mismatch, either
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
        raise Mismatch(str(error), Likeness.FAIR) from None


def _mirrored(triangle: Array) -> Array:
    """From a square of which one half is empty or zero."""
    triangle = triangle.clip(0)
    return _checked(triangle + triangle.T - np.diag(triangle.diagonal()))


def _diagonal(rows: Rows) -> list[str]:
    return [row[i] if i < len(row) else "" for i, row in enumerate(rows)]


def _require_whole_rows(lengths: list[int]) -> None:
    size = len(lengths)
    for row, length in enumerate(lengths, 1):
        lacks_only_the_diagonal = row == size and length == size - 1
        if length != size and not lacks_only_the_diagonal:
            raise Mismatch(f"row {row} has {length} entries, but the matrix has {size} rows and must be square")


def _padded(rows: Rows) -> Array:
    """The entries as a square, if the rows are whole or make one triangle."""
    size, lengths = len(rows), [len(row) for row in rows]
    whole("the number of rows", size, 0, MAX_WORDS)
    if size > 1 and lengths == list(range(size, 0, -1)):  # an upper triangle, pushed to the left
        rows = [[""] * i + row for i, row in enumerate(rows)]
    grid = entries(rows)
    width, blank = grid.shape[1], grid == BLANK
    i, j = np.arange(size)[:, None], np.arange(width)
    lower, upper = blank[i < j].all(), blank[i > j].all()
    if not (lower or upper):
        _require_whole_rows(lengths)
    reaching = {length > i for i, length in enumerate(lengths)}
    if lower and size > 2 and len(reaching) > 1 and (grid.diagonal() != BLANK).any():
        raise Mismatch("some rows of the triangle reach the diagonal, and some do not", Likeness.FAIR)
    if (lower or upper) and size > 1 and size == width and (grid.diagonal() > 0).all():  # the diagonal was left out
        return np.pad(grid, ((1, 0), (0, 1)) if lower else ((0, 1), (1, 0)), constant_values=BLANK)
    if lower and size == width + 1:
        return np.pad(grid, ((0, 0), (0, 1)), constant_values=BLANK)
    if size != width:
        raise Mismatch(f"there are {size} rows of {width} entries, but the matrix must be square")
    return grid


def square(rows: Rows) -> Array:
    grid = _padded(rows)
    size = len(grid)
    lacks_only_the_corner = size > 1 and rows[0][:1] == [""] and all(_diagonal(rows)[1:])
    if lacks_only_the_corner and grid.diagonal().max() <= 0:
        cause = "row 1, column 1 is '': write 0 if row 1 holds distances, or put its labels in order"
        raise Mismatch(cause, Likeness.FAIR)
    grid[np.diag_indices(size)] = grid.diagonal().clip(0)
    for half, other in ((np.tril(grid, -1), np.triu(grid)), (np.triu(grid, 1), np.tril(grid))):
        if (half == BLANK).sum() == size * (size - 1) // 2 or (size > 2 and not half.any()):
            grid = other + other.T - np.diag(other.diagonal())
            break
    if (grid == BLANK).any():
        i, j = np.argwhere(grid == BLANK)[0]
        cause = f"row {i + 1}, column {j + 1} is empty; fill it in, or leave out a whole triangle"
        raise Mismatch(cause, Likeness.FAIR)
    return _checked(grid)


def _like_labels(names: list[str]) -> bool:
    """Any symmetric matrix with a damaged first cell has equal margins, so numbers must rise or be bit strings."""
    values = [number(name) or 0 for name in names]
    in_order = values == sorted(values) or all(re.fullmatch(f"[01]{{{len(names[0])}}}", name) for name in names)
    return in_order and len(set(names)) == len(names)


def _frames(document: Document) -> Iterator[tuple[list[str], Rows]]:
    """Each way to take the column labels: as the text above, or as the first row of numbers."""
    header, rows, _ = header_and_body(document)
    if not rows or not all(rows):
        return
    yield header, rows
    if len(rows) == 1:
        return
    top, *below = rows
    corner, names, labels = top[0], top[-len(below) :], [row[0] for row in below]
    if names == labels and counts_up(names) and not any(_diagonal(rows)):
        raise InputError("row 1 could hold labels or distances; write 0 on the diagonal")
    is_on_the_diagonal = corner and all(row[i] == corner for i, row in enumerate(rows) if i < len(row))
    has_a_corner = len(top) == len(rows) and not _LOST_NUMBER.fullmatch(corner) and not is_on_the_diagonal
    are_the_rows_labels = sorted(names) == sorted(labels) and (_like_labels(names) or not has_a_corner)
    could_be_labels = counts_up(names) or are_the_rows_labels or all(map(is_text, labels))
    if could_be_labels and len(set(names)) == len(names) and (has_a_corner or len(top) == len(below)):
        yield names, below


def _found(document: Document, rows: Rows, matrix: Array) -> Found[Array]:
    """For a matrix that was read from these rows of the body."""
    _, body, skipped = header_and_body(document)
    return Found(matrix, skipped if len(rows) == len(body) else [*skipped, "the column labels"])


def plain(document: Document, hints: Hints) -> Iterator[Found[Array]]:
    """No row has a label."""

    def read(rows: Rows) -> Found[Array]:
        return _found(document, rows, square(rows))

    def fills_its_row(names: list[str], rows: Rows) -> bool:
        return len(names) == len(body[0]) and all(len(row) <= len(names) for row in rows)

    body = header_and_body(document).body
    frames = [rows for names, rows in _frames(document) if rows is body or fills_its_row(names, rows)]
    return either(*(partial(read, rows) for rows in frames if not all(is_text(row[0]) for row in rows)))


def labelled(document: Document, hints: Hints) -> Iterator[Found[Array]]:
    def read(header: list[str], rows: Rows) -> Found[Array]:
        labels, header = [row[0] for row in rows], header[-len(rows) :]
        numbered = {len(row) for row in rows[:-1]} <= {len(rows) + 1} and max(map(len, rows)) == len(rows) + 1
        counted = counts_up(labels) and (numbered or (counts_up(header) and len(header) == len(rows)))
        if not (all(map(is_text, labels)) or counted or sorted(labels) == sorted(header)) or _is_dist(header, rows):
            raise Mismatch("the rows have no labels", Likeness.NONE)
        if len(set(header) & set(labels)) > len(rows) // 2 and set(header) != set(labels) and not counted:
            raise Mismatch("the row labels and the column labels are not the same names", Likeness.FAIR)
        if header != labels and sorted(header) == sorted(labels):
            raise Mismatch("the row labels and the column labels are in different orders", Likeness.CLOSE)
        for label in labels:
            if is_text(label) and is_numeral(label) and label not in header:
                raise Mismatch(f"the row label {brief(label)} could be a spoilt distance", Likeness.FAIR)
        return _found(document, rows, square([row[1:] for row in rows]))

    return either(*(partial(read, *frame) for frame in _frames(document)))


def _is_dist(header: list[str], rows: Rows) -> bool:
    """R heads the columns with all names but the last, and the rows with all but the first."""
    labels = [row[0] for row in rows]
    shifted = len(header) == len(rows) and header[1:] == labels[:-1] and len({*header, *labels}) == len(rows) + 1
    return shifted and (len(rows) > 1 or (len(rows[0]) == 2 and entry(rows[0][1]) > 0))


def r_dist(document: Document, hints: Hints) -> Iterator[Found[Array]]:
    header, rows, _ = header_and_body(document)
    if not rows or not all(rows):
        return
    for names, body in ((header, rows), (rows[0], rows[1:])):
        if not body or not _is_dist(names, body):
            continue
        has_letters = re.search(r"[^\W\d]", "".join(names))
        if has_letters or counts_up([*names, body[-1][0]], (1,)):
            grid = entries([row[1:] for row in body])
            if grid.shape[1] != len(body) or ((grid == BLANK) != np.triu(np.ones_like(grid), 1)).any():
                raise Mismatch("the labels are those of R's dist, but row i does not have i distances", Likeness.CLOSE)
            yield _found(document, body, _mirrored(np.pad(grid, ((1, 0), (0, 1)))))


def phylip(document: Document, hints: Hints) -> Iterator[Found[Array]]:
    """The number of rows, and then each row after its name."""
    first, *rows = all_rows(document) or [[]]
    if len(first) == 1 and len(rows) > 1 and natural(first[0]) == len(rows) and all(is_text(row[0]) for row in rows):
        yield Found(square([row[1:] for row in rows]))
