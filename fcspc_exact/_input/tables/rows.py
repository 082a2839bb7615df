"""A table's rows of cells, and its messages as they may be spelt."""

import re
from typing import Any

from fcspc_exact._caches import cache_short_texts
from fcspc_exact._input.cells import Rows, json_cell, number
from fcspc_exact._input.document import Document, once_per_document
from fcspc_exact._input.layouts import Hints
from fcspc_exact._input.literals import VERILOG, marked, truth
from fcspc_exact._spaces.words import SYMBOLS

# With what spreadsheets and Python add.
_MESSAGE = re.compile(r"""(?:="|'|0b)?([0-9]+)(?:[.,]0+)?(?:[eE]\+?0+)?["']?""")


@cache_short_texts
def digits(cell: str) -> str | None:
    """The symbols that a cell spells."""
    if match := _MESSAGE.fullmatch(cell):
        return match[1]
    if (match := re.fullmatch(VERILOG, cell)) and (value := marked(cell)) is not None:
        return format(value, f"0{int(match[1])}b")
    if re.fullmatch(r"[(\[]\s*[0-9](\s*[, ]\s*[0-9])*,?\s*[)\]]", cell):
        return re.sub("[^0-9]", "", cell)
    return None if truth(cell) is None else str(truth(cell))


def message_in(cell: str, hints: Hints) -> str | None:
    """As `digits`. With letters nothing may stand around the symbols, as 0b1 and 1e0 are then words themselves."""
    if not hints.has_letters:
        return digits(cell)
    return cell.lower() if re.fullmatch("[0-9a-fA-F]+", cell) else None


def symbol_in(cell: str, hints: Hints) -> str | None:
    """The one symbol that a cell holds. With letters it may also be written as a number."""
    text = message_in(cell, hints)
    may_be_a_number = text is None or re.fullmatch("1[0-5]", text)  # 01 and 1e0 are words, but 1.0 is not
    if hints.has_letters and may_be_a_number and (value := number(cell)) in range(hints.alphabet):
        text = SYMBOLS[int(value or 0)]
    return text if text in set(SYMBOLS[: hints.alphabet]) else None


@once_per_document
def table_rows(document: Document) -> tuple[Rows, bool]:
    """The rows, and whether blanks divided their cells."""
    if document.json is not None:
        return _json_rows(document.json), False
    return document.split(document.text.replace("|", " ") if has_a_bar(document) else document.text)


def has_a_bar(document: Document) -> bool:
    """In aligned text, one bar parts the inputs from the outputs."""
    last = document.lines[-2:]
    return bool(last) and all(line.count("|") == 1 and " " in line.partition("|")[0].strip() for line in last)


def _json_rows(data: Any) -> Rows:
    if isinstance(data, dict):
        nested = [value for key, value in data.items() if isinstance(value, list | dict) and not digits(key)]
        words = [value for value in data.values() if isinstance(value, str) and len(digits(value) or "") > 1]
        if len(nested) == 1 and not words and not any(map(digits, data)):  # the other fields describe it
            return _json_rows(nested[0])
        return [[key, json_cell(value)] for key, value in data.items()]
    if data and all(isinstance(row, dict) for row in data):
        keys = list(dict.fromkeys(key for row in data for key in row))
        return [keys, *([json_cell(row.get(key)) for key in keys] for row in data)]
    return [list(map(json_cell, row)) if isinstance(row, list) and row else [json_cell(row)] for row in data]
