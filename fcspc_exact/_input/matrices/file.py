"""A distance matrix from a file: strip titles and labels, complete a triangle, and refuse what is left in doubt."""

import re
from functools import lru_cache
from math import isqrt
from typing import Any

import numpy as np

from fcspc_exact._errors import InputError, brief
from fcspc_exact._files import PathLike
from fcspc_exact._input.cells import (
    SPREADSHEET_ERROR,
    Rows,
    has_comments,
    json_cell,
    number,
    parse_json,
    split_rows,
    without_margin,
)
from fcspc_exact._input.text import naming, read_text
from fcspc_exact._problems.limits import MAX_DISTANCE, MAX_WORDS, whole
from fcspc_exact._problems.matrix import distance_matrix
from fcspc_exact._problems.words import Array

_BLANK, _BAD = -1, -2
_NO_ENTRY = {
    "",
    "-",
    "--",
    "---",
    "\N{EN DASH}",
    "\N{EM DASH}",
    ".",
    "*",
    "\\cdot",
    "NA",
    "NaN",
    "nan",
}


def read_matrix(path: PathLike) -> Array:
    """The distance matrix in a text file, or on standard input for "-"."""
    with naming(path):
        text = read_text(path)
        if (data := parse_json(text)) is not None:
            rows = _json_rows(data)
        else:
            text = re.sub(rf"[ \t](?!{SPREADSHEET_ERROR})(#|%|//).*", "", text) if has_comments(text) else text
            text = re.sub(r"\[,(\d+)\]|\[(\d+),\]", r"v\1\2", text) if "[,1]" in text else text  # R's labels
            rows = split_rows(text, MAX_WORDS + 50, f"{MAX_WORDS} words")[0]
        if len(rows) == 1 and re.search(r"[({\[]", text) and isqrt(len(rows[0])) ** 2 == len(rows[0]):
            side = isqrt(len(rows[0]))  # one flat list, as Sage and R take it
            rows = [rows[0][start : start + side] for start in range(0, side * side, side)]
        return distance_matrix(_complete(_without_labels(rows)))


def _json_rows(data: Any) -> Rows:
    while isinstance(data, dict) and not all(isinstance(row, dict) for row in data.values()):
        tables = [value for value in data.values() if isinstance(value, list) and value and isinstance(value[0], list)]
        if len(tables) != 1:
            raise InputError(f"the JSON object holds {len(tables)} lists of rows, not one")
        data = tables[0]
    rows = list(data.values()) if isinstance(data, dict) else data
    whole("the number of rows", len(rows) if rows and isinstance(rows[0], list | dict) else 1, 0, MAX_WORDS)
    if rows and all(isinstance(row, dict) for row in rows):  # as pandas writes it
        rows = [[row.get(key) for key in rows[0]] + [row[key] for key in row if key not in rows[0]] for row in rows]
    return [list(map(json_cell, row)) for row in (rows if all(isinstance(row, list) for row in rows) else [rows])]


@lru_cache(maxsize=4096)
def _is_text(cell: str) -> bool:
    return cell not in _NO_ENTRY and number(cell) is None


def _counts_up(cells: list[str]) -> bool:
    values = [number(cell) for cell in cells]
    return any(values == list(range(start, start + len(cells))) for start in (0, 1))


def _is_prose(row: list[str]) -> bool:
    """A title, a note, or a header of names. A row of numbers with a typing error in it is none of these."""
    texts = [cell for cell in row if _is_text(cell)]
    numbers = sum(number(cell) is not None for cell in row)
    sentence = len(texts) >= max(numbers, 2) and any(re.search(r"[^\W\d]{3}|=", cell) for cell in texts)
    return sentence or (bool(texts) and not numbers and (row[-1] not in _NO_ENTRY))


def _without_labels(rows: Rows) -> Rows:
    header: list[str] = []
    while rows and _is_prose(rows[0]):
        header = rows.pop(0)
    while rows and _is_prose(rows[-1]) and rows[-1] != header[-1:]:  # an upper triangle may end in a bare label
        rows.pop()
    if not rows:
        raise InputError("no matrix was found")
    rows = without_margin(rows)
    if len(rows) > 2 and len(rows[0]) <= 2 and _is_text(rows[0][0]) and not _is_text(rows[-1][0]):
        rows = rows[1:]  # a title such as "Table 1"
    if _has_numeric_header(rows):
        header, rows = rows[0], rows[1:]
    labels = [row[0] for row in rows if row]
    width = max(map(len, rows))
    header = [cell for cell in header if cell][-len(rows) :]
    numbered = width == len(rows) + 1 and len({len(row) for row in rows[:-1]}) <= 1 and _counts_up(labels)
    if (
        all(map(_is_text, labels))
        or numbered
        or (sorted(labels) == sorted(header) and width >= len(rows) and _labelled(rows))
    ):
        if header != labels and sorted(header) == sorted(labels):
            raise InputError("the row labels and the column labels are in different orders")
        return [row[1:] for row in rows]
    return rows


def _labelled(rows: Rows) -> bool:
    """Whether the diagonal lies one column to the right."""
    return all(len(row) <= i + 1 or _entry(row[i + 1]) in (0, _BLANK) for i, row in enumerate(rows))


def _has_numeric_header(rows: Rows) -> bool:
    first, body = rows[0], rows[1:]
    if not body or not all(body):
        return False
    names, labels = first[-len(body) :], [row[0] for row in body]
    if len(first) == len(body):  # no corner cell
        width = max(map(len, body))
        return len(set(names)) == len(names) and (_counts_up(names) or (names == labels and width > len(body)))
    if len(first) != len(body) + 1 or number(first[0]) is not None or len(set(names)) < len(names):
        return False
    if first[0] in _NO_ENTRY and all(len(row) <= i or row[i] == first[0] for i, row in enumerate(rows)):
        if not first[0] and _counts_up(names) and names == labels:
            raise InputError("row 1 could hold labels or distances; write 0 on the diagonal")
        return False  # the corner is part of an empty diagonal
    if all(map(_is_text, labels)):
        return (
            not first[0]
            or not _labelled(rows)
            or (len(body[-1]) == len(rows) > 2 and _entry(body[-1][-1]) in (0, _BLANK))
        )
    if sorted(names) != sorted(labels):
        return not first[0] and _counts_up(names) and _counts_up(labels)
    # Any symmetric matrix with a damaged first cell looks like this, so the labels must look like labels.
    values = [number(name) or 0 for name in names]
    if values == sorted(values) or all(re.fullmatch(f"[01]{{{len(names[0])}}}", name) for name in names):
        return True
    if first[0] in _NO_ENTRY - {""}:
        return False
    raise InputError(
        f"row 1, column 1 is {brief(first[0])}: write 0 if row 1 holds distances, or put its labels in order"
    )


@lru_cache(maxsize=4096)
def _entry(cell: str) -> int:
    value = number(cell)
    if value is None or not 0 <= value <= MAX_DISTANCE or value % 1:
        return _BLANK if cell in _NO_ENTRY else _BAD
    return int(value)


def _refuse_cell(rows: Rows, i: int, j: int) -> None:
    cell, where = rows[i][j], f"row {i + 1}, column {j + 1}"
    value = number(cell)
    if value is None or (0 <= value <= MAX_DISTANCE):
        raise InputError(f"{where} is {brief(cell)}, not a whole number")
    raise InputError(
        f"{where} is {cell[:20]}, " + ("which is negative" if value < 0 else f"above the limit of {MAX_DISTANCE}")
    )


def _complete(rows: Rows) -> Array:
    size, lengths = len(rows), [len(row) for row in rows]
    width = whole("the number of columns", max(lengths), 1, MAX_WORDS)
    if size > 1 and lengths == list(range(size, 0, -1)):  # an upper triangle, pushed to the left
        rows = [[""] * i + row for i, row in enumerate(rows)]
    grid = np.full((size, width), _BLANK, dtype=np.int16)
    for i, row in enumerate(rows):
        grid[i, : len(row)] = list(map(_entry, row))
    for i, j in np.argwhere(grid == _BAD)[:1].tolist():
        _refuse_cell(rows, i, j)
    if any("1,000" in row or "1.000" in row for row in rows):
        _refuse_thousands(rows)
    blank = grid == _BLANK
    above = np.arange(size)[:, None] < np.arange(width)
    below = np.arange(size)[:, None] > np.arange(width)
    one_triangle = blank[above].all() or blank[below].all()
    for i in range(0 if one_triangle else size):
        if lengths[i] != size and not (lengths[i] == i == size - 1):
            raise InputError(f"row {i + 1} has {lengths[i]} entries, but the matrix has {size} rows and must be square")
    if one_triangle and abs(size - width) <= 1 and size > 1:
        lower = blank[above].all()
        if size == width and (grid.diagonal() > 0).all():  # the diagonal was left out
            grid = np.pad(grid, ((1, 0), (0, 1)) if lower else ((0, 1), (1, 0)), constant_values=_BLANK)
        elif lower and size > width:
            grid = np.pad(grid, ((0, 0), (0, 1)), constant_values=_BLANK)
    if grid.shape[0] != grid.shape[1]:
        raise InputError(f"there are {size} rows of {width} entries, but the matrix must be square")
    grid[np.diag_indices(len(grid))] = grid.diagonal().clip(0)
    for half, other in ((np.tril(grid, -1), np.triu(grid)), (np.triu(grid, 1), np.tril(grid))):
        cells = len(grid) * (len(grid) - 1) // 2
        if (half == _BLANK).sum() == cells or (len(grid) > 2 and not half.any()):
            grid = np.where(np.eye(len(grid), dtype=bool), other, other + other.T)
            break
    for i, j in np.argwhere(grid == _BLANK)[:1].tolist():
        raise InputError(f"row {i + 1}, column {j + 1} is empty; fill it in, or leave out a whole triangle")
    return grid


def _refuse_thousands(rows: Rows) -> None:
    """1,000 is one among cells with three decimals, but may be a thousand among others."""
    cells = set().union(*rows)
    if (doubtful := cells & {"1,000", "1.000"}) and any(cell.isdecimal() and int(cell) for cell in cells):
        i, j = next((i, j) for i, row in enumerate(rows, 1) for j, cell in enumerate(row, 1) if cell in doubtful)
        raise InputError(f"row {i}, column {j} is {rows[i - 1][j - 1]}, which could be 1 or 1000; write it plainly")
