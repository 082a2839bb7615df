"""A matrix file's rows of cells, less its title and its notes."""

import re
from typing import Any, NamedTuple

from fcspc_exact._errors import InputError
from fcspc_exact._input.cells import Rows, has_comments, json_cell, number, without_margin
from fcspc_exact._input.document import Document, once_per_document
from fcspc_exact._input.layouts import as_line, as_prose
from fcspc_exact._input.matrices.entries import NO_ENTRY, is_text
from fcspc_exact._input.prose import SPREADSHEET_ERROR, could_be_data, words_in
from fcspc_exact._limits import MAX_WORDS, whole


class Parts(NamedTuple):
    header: list[str]  # the last line of text above the numbers
    body: Rows
    skipped: list[str]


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


def is_prose(row: list[str]) -> bool:
    """A title, a note, or a header of names. A labelled row whose entries are all dashes is none of these."""
    has_text = any(map(is_text, row))
    return has_text and not could_be_data(as_line(row)) and (row[-1] not in NO_ENTRY or words_in(as_line(row)) > 1)


@once_per_document
def all_rows(document: Document) -> Rows:
    if document.json is not None:
        return _json_rows(document.json)
    text = document.text
    text = re.sub(rf"[ \t](?!{SPREADSHEET_ERROR})(#|%|//).*", "", text) if has_comments(text) else text
    text = re.sub(r"\[,(\d+)\]|\[(\d+),\]", r"v\1\2", text) if "[,1]" in text else text  # R's labels
    return document.split(text)[0]


def _is_title(row: list[str]) -> bool:
    """A name and one distance is the first row of a labelled triangle, or the last, and not a title."""
    line = as_line(row)
    return is_prose(row) and (all(number(cell) is None for cell in row) or words_in(line) > 1 or "=" in line)


@once_per_document
def header_and_body(document: Document) -> Parts:
    rows, above, below = list(all_rows(document)), list[list[str]](), list[list[str]]()
    while rows and _is_title(rows[0]):
        above.append(rows.pop(0))
    header = above[-1] if above else []
    while rows and _is_title(rows[-1]) and rows[-1] != header[-1:]:  # an upper triangle may end in a bare label
        below.insert(0, rows.pop())
    if len(rows) > 2 and is_prose(rows[0]) and len(rows[0]) <= 2 and not is_text(rows[-1][0]):
        above.append(rows.pop(0))  # such as "Table 1"
    return Parts([cell for cell in header if cell], without_margin(rows), as_prose(above + below))
