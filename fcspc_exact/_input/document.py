"""A file as text, as JSON and as rows of cells, whichever a layout asks for."""

import io
import re
import warnings
from functools import cache, cached_property
from pathlib import Path
from typing import Any

import numpy as np

from fcspc_exact._errors import InputError, unknown
from fcspc_exact._files import PathLike
from fcspc_exact._input.cells import (
    Rows,
    number,
    parse_json,
    split_rows,
    trimmed,
    without_comments,
    without_lookalikes,
    without_margin,
)
from fcspc_exact._input.text import decode, read_bytes

_MOST_CELLS = 2**23


class Document:
    def __init__(self, path: PathLike, sheet: str | None, most_rows: int, limit: str) -> None:
        data, self.suffix, self._most_rows, self._limit = read_bytes(path), Path(path).suffix.lower(), most_rows, limit
        self.text, self.cells = "", None
        if data.startswith(b"\x93NUMPY"):
            self.cells = _array(data)
        elif data.startswith(b"PK\x03\x04"):
            self.cells = [row for row in map(trimmed, _workbook(data, sheet)) if row and not re.match("#( |$)", row[0])]
        else:
            self.text = decode(data)

    @cached_property
    def json(self) -> Any:
        return parse_json(self.text)

    @cached_property
    def lines(self) -> list[str]:
        """Stripped, with no empty ones and no comments."""
        return [line.strip() for line in without_comments(self.text).split("\n") if line.strip()]

    def split(self, text: str) -> tuple[Rows, bool]:
        """Rows, and whether blanks divided their cells. A workbook or an array has its own."""
        rows, blank_divided = (
            (self.cells, False) if self.cells is not None else split_rows(text, self._most_rows, self._limit)
        )
        return without_margin(rows), blank_divided


def _array(data: bytes) -> Rows:
    try:
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # NumPy's header parser raises many kinds
        pickled = "pickle" in str(error)
        raise InputError(
            "the array holds a pickle, which is never loaded" if pickled else "the array is damaged"
        ) from None
    if array.ndim not in (1, 2) or array.dtype.kind not in "biufU" or not 0 < array.size <= _MOST_CELLS:
        raise InputError(f"the array has shape {array.shape} and type {array.dtype}, not rows of numbers or text")
    spelt = cache(str)  # a large matrix has few values
    return [list(map(spelt, row.tolist())) for row in np.atleast_2d(array)]


def _workbook(data: bytes, sheet: str | None) -> Rows:
    import openpyxl

    sheets: dict[str, Rows] = {}
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which are not read
            books = [openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)]
            for values, formulas in zip(*(book.worksheets for book in books), strict=True):
                if rows := _sheet(values, formulas):
                    sheets[values.title] = rows
    except InputError:
        raise
    except Exception:  # a damaged archive can fail anywhere in the library
        raise InputError("this archive is not an .xlsx workbook, or is damaged; save it as CSV") from None
    if sheet is not None and sheet not in sheets:
        raise unknown("sheet", sheet, sheets)
    if sheet is None:  # a sheet of text alone explains the others
        sheets = {
            name: rows for name, rows in sheets.items() if any(number(cell) is not None for row in rows for cell in row)
        } or sheets
    if sheet is None and len(sheets) > 1:
        raise InputError(f"the workbook has the sheets {', '.join(sheets)}; choose one with --sheet")
    return sheets[sheet] if sheet else next(iter(sheets.values()), [])


def _sheet(values: Any, formulas: Any) -> Rows:
    rows, cells = [], 0
    for sheet in (values, formulas):
        sheet.reset_dimensions()  # some writers state them wrongly
    for row, written in zip(values.values, formulas.values, strict=True):
        if (cells := cells + len(row) + 1) > _MOST_CELLS:
            raise InputError(f"a sheet has more than the limit of {_MOST_CELLS} cells")
        # A formula that no spreadsheet has computed yet must not pass for an empty cell.
        texts = [
            ("" if formula is None else "#N/A") if cell is None else without_lookalikes(str(cell))
            for cell, formula in zip(row, written, strict=True)
        ]
        rows += [texts] if any(texts) else []
    return rows
