"""The cells of a distance matrix."""

from functools import lru_cache

import numpy as np

from fcspc_exact._errors import InputError, brief
from fcspc_exact._input.cells import Rows, number
from fcspc_exact._input.layouts import Likeness, Mismatch
from fcspc_exact._limits import MAX_DISTANCE
from fcspc_exact._spaces.words import Array

BLANK, _BAD = -1, -2
NO_ENTRY = {"", "-", "--", "---", "\N{EN DASH}", "\N{EM DASH}", ".", "*", "\\cdot", "NA", "NaN", "nan"}


@lru_cache(maxsize=4096)
def is_text(cell: str) -> bool:
    return cell not in NO_ENTRY and number(cell) is None


@lru_cache(maxsize=4096)
def entry(cell: str) -> int:
    value = number(cell)
    if value is None or not 0 <= value <= MAX_DISTANCE or value % 1:
        return BLANK if cell in NO_ENTRY else _BAD
    return int(value)


def _why_no_entry(cell: str) -> str:
    value = number(cell)
    if value is None or 0 <= value <= MAX_DISTANCE:
        return f"{brief(cell)}, not a whole number"
    return f"{cell[:20]}, " + ("which is negative" if value < 0 else f"above the limit of {MAX_DISTANCE}")


def _refuse_thousands(rows: Rows, cells: set[str]) -> None:
    """1,000 is one among cells with three decimals, but may be a thousand among others."""
    if (doubtful := cells & {"1,000", "1.000"}) and any(cell.isdecimal() and int(cell) for cell in cells):
        i, j = next((i, j) for i, row in enumerate(rows, 1) for j, cell in enumerate(row, 1) if cell in doubtful)
        raise InputError(f"row {i}, column {j} is {rows[i - 1][j - 1]}, which could be 1 or 1000; write it plainly")


def entries(rows: Rows) -> Array:
    """The rows as numbers, filled out on the right with BLANK."""
    if not any(rows):
        raise Mismatch("no matrix was found", Likeness.NONE)
    grid = np.full((len(rows), max(map(len, rows))), BLANK, dtype=np.int16)
    cells = set().union(*rows)
    value_of = {cell: entry(cell) for cell in cells}
    for i, row in enumerate(rows):
        grid[i, : len(row)] = np.fromiter(map(value_of.__getitem__, row), np.int16, len(row))
    if (grid == _BAD).any():
        i, j = np.argwhere(grid == _BAD)[0]
        raise Mismatch(f"row {i + 1}, column {j + 1} is {_why_no_entry(rows[i][j])}", Likeness.FAIR)
    _refuse_thousands(rows, cells)
    return grid
