"""A file as text, as JSON and as rows of cells, whichever a layout asks for."""

import copy
import io
import re
from collections.abc import Callable, Hashable
from functools import cache, cached_property, wraps
from pathlib import Path
from typing import Any, Concatenate, ParamSpec, Self, TypeVar

import numpy as np

from fcspc_exact._errors import InputError, brief
from fcspc_exact._files import PathLike
from fcspc_exact._input import workbook
from fcspc_exact._input.cells import (
    MOST_CELLS,
    Rows,
    count_comments,
    parse_json,
    split_rows,
    without_comments,
    without_margin,
)
from fcspc_exact._input.text import decode, read_bytes

P = ParamSpec("P")
T = TypeVar("T")


class Document:
    def __init__(self, path: PathLike, sheet: str | None, most_rows: int, limit: str) -> None:
        data, self.suffix, self._most_rows, self._limit = read_bytes(path), Path(path).suffix.lower(), most_rows, limit
        self.text, self.cells, self.sheet = "", None, None
        self.skipped: list[str] = []  # whatever the layout
        self.worked_out: dict[Hashable, Any] = {}  # by `once_per_document`
        self.is_an_array = data.startswith(b"\x93NUMPY")
        comments, self._all_cells = 0, None
        if self.is_an_array:
            self.cells = self._all_cells = _array(data)
        elif data.startswith(workbook.SIGNATURE):
            chosen, self.skipped = workbook.chosen_sheet(data, sheet)
            self.sheet = brief(chosen.name) + (" with its hidden rows and columns" if chosen.hides_cells else "")
            self.cells = [row for row in chosen.rows if not re.match("#( |$)", row[0])]
            self._all_cells = [[f"# {chosen.name}"], *chosen.rows_and_gaps]
            comments = len(chosen.rows) - len(self.cells)
        else:
            self.text = decode(data)
            comments = count_comments(self.text)
        if self.text.lstrip().startswith("%%MatrixMarket"):  # it would pass for a comment above rows of numbers
            raise InputError("the MatrixMarket format is not read; save the matrix as CSV")
        if comments:
            self.skipped.append("1 comment" if comments == 1 else f"{comments} comments")

    @cached_property
    def json(self) -> Any:
        return parse_json(self.text)

    @cached_property
    def lines(self) -> list[str]:
        """Stripped, with no empty ones and no comments."""
        return [line.strip() for line in without_comments(self.text).split("\n") if line.strip()]

    @property
    def whole_text(self) -> str:
        """With its comments. A workbook or an array gives a line for each row, and a sheet's name is a comment."""
        return self.text if self._all_cells is None else "\n".join("\t".join(row) for row in self._all_cells)

    def with_text(self, text: str) -> Self:
        """As if the file held this text."""
        other = copy.copy(self)
        other.text, other.cells, other._all_cells, other.worked_out = text, None, None, {}
        for name in ("json", "lines"):
            vars(other).pop(name, None)
        return other

    def split(self, text: str) -> tuple[Rows, bool]:
        """Rows, and whether blanks divided their cells. A workbook or an array has its own."""
        if self.cells is not None:
            return without_margin(self.cells), False
        rows, blank_divided = split_rows(text, self._most_rows, self._limit)
        return without_margin(rows), blank_divided


def once_per_document(function: Callable[Concatenate[Document, P], T]) -> Callable[Concatenate[Document, P], T]:
    """The value is kept with the document, so a large file's rows are freed once it has been read."""

    @wraps(function)
    def remembering(document: Document, /, *arguments: P.args, **keywords: P.kwargs) -> T:
        key = function, arguments, *keywords.items()
        if key not in document.worked_out:
            document.worked_out[key] = function(document, *arguments, **keywords)
        value: T = document.worked_out[key]
        return value

    return remembering


def _array(data: bytes) -> Rows:
    try:
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # NumPy's header parser raises many kinds
        cause = "holds a pickle, which is never loaded" if "pickle" in str(error) else "is damaged"
        raise InputError(f"the array {cause}") from None
    if array.ndim not in (1, 2) or array.dtype.kind not in "biufU" or not array.size:
        raise InputError(f"the array has shape {array.shape} and type {array.dtype}, not rows of numbers or text")
    if array.size > MOST_CELLS:
        raise InputError(f"the array has more than the limit of {MOST_CELLS} cells")
    spelt = cache(str)  # a large matrix has few values
    return [list(map(spelt, row.tolist())) for row in np.atleast_2d(array)]
