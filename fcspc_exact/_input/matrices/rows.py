"""A matrix file's rows of cells, less its title and its notes."""

import re
from functools import lru_cache
from typing import Any

from fcspc_exact._errors import InputError
from fcspc_exact._input.cells import SPREADSHEET_ERROR, Rows, has_comments, json_cell, number, without_margin
from fcspc_exact._input.document import Document
from fcspc_exact._input.matrices.entries import NO_ENTRY, is_text
from fcspc_exact._problems.limits import MAX_WORDS, whole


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
    """A title, a note, or a header of names. A row of numbers with a typing error in it is none of these."""
    texts = [cell for cell in row if is_text(cell) and not re.fullmatch(SPREADSHEET_ERROR, cell)]
    numbers = sum(number(cell) is not None for cell in row)
    sentence = len(texts) >= max(numbers, 2) and any(re.search(r"[^\W\d]{3}|=", cell) for cell in texts)
    return sentence or (bool(texts) and not numbers and (row[-1] not in NO_ENTRY))


@lru_cache(maxsize=1)
def all_rows(document: Document) -> Rows:
    if document.json is not None:
        return _json_rows(document.json)
    text = document.text
    text = re.sub(rf"[ \t](?!{SPREADSHEET_ERROR})(#|%|//).*", "", text) if has_comments(text) else text
    text = re.sub(r"\[,(\d+)\]|\[(\d+),\]", r"v\1\2", text) if "[,1]" in text else text  # R's labels
    return document.split(text)[0]


@lru_cache(maxsize=1)
def header_and_body(document: Document) -> tuple[list[str], Rows]:
    """The last line of text above the numbers, and the rows that hold numbers."""
    rows, header = list(all_rows(document)), []
    while rows and is_prose(rows[0]):
        header = rows.pop(0)
    while rows and is_prose(rows[-1]) and rows[-1] != header[-1:]:  # an upper triangle may end in a bare label
        rows.pop()
    rows = without_margin(rows)
    if len(rows) > 2 and len(rows[0]) <= 2 and is_text(rows[0][0]) and not is_text(rows[-1][0]):
        rows = rows[1:]  # a title such as "Table 1"
    return [cell for cell in header if cell], rows
