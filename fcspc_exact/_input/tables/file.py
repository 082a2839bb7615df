"""A function table from a file: message and value, bit columns and a value, or values alone."""

import re
from collections.abc import Hashable
from typing import Any

from fcspc_exact._errors import InputError, brief
from fcspc_exact._files import PathLike
from fcspc_exact._input.cells import SPREADSHEET_ERROR, Rows, json_cell, number, parse_json, split_rows, without_margin
from fcspc_exact._input.text import naming, read_text
from fcspc_exact._problems.limits import MAX_TABLE_K, whole
from fcspc_exact._problems.words import to_text

_MOST_ROWS = 2**MAX_TABLE_K + 1000
_LIMIT = f"2^{MAX_TABLE_K} messages (k = {MAX_TABLE_K})"
_MESSAGE = re.compile(r"""(?:="|'|0b)?([01]+)(?:[.,]0+)?(?:[eE]\+?0+)?["']?""")  # with what spreadsheets and Python add


def read_table(path: PathLike) -> list[Hashable]:
    """The 2^k values in a function table, in the order of the messages 00..0 to 11..1."""
    with naming(path):
        cells = _table_cells(*file_rows(path))
        numeric = any(number(cell) is not None for cell in set(cells))
        for u, cell in enumerate(cells):
            if re.fullmatch(SPREADSHEET_ERROR, cell) or (numeric and cell.lower() in ("na", "n/a", "nan")):
                raise InputError(f"message {to_text(u, len(cells).bit_length() - 1)} has no value, but {cell}")
        return list(map(_value, cells))


def file_rows(path: PathLike) -> tuple[Rows, bool]:
    text = read_text(path)
    data = parse_json(text)
    return split_rows(text, _MOST_ROWS, _LIMIT) if data is None else (_json_rows(data), False)


def _json_rows(data: Any) -> Rows:
    if isinstance(data, dict):
        nested = [value for key, value in data.items() if isinstance(value, list | dict) and not _bits(key)]
        return _json_rows(nested[0]) if len(nested) == 1 else [[key, json_cell(value)] for key, value in data.items()]
    rows = [
        [row.get(key) for key in data[0]] if isinstance(row, dict) and isinstance(data[0], dict) else row
        for row in data
    ]
    return [list(map(json_cell, row)) if isinstance(row, list) and row else [json_cell(row)] for row in rows]


def _bits(cell: str) -> str | None:
    match = _MESSAGE.fullmatch(cell)
    return match[1] if match else None


def _value(cell: str) -> Hashable:
    value = None if re.match("0[0-9]", cell) or len(cell) > 400 else number(cell)  # 01 and 1 are different labels
    if value is None:
        return cell
    return int(value) if value == value.to_integral_value() else float(value)


def _is_power_of_two(count: int) -> bool:
    return count > 1 and count & (count - 1) == 0


def _table_cells(rows: Rows, blank_divided: bool) -> list[str]:
    """The text of each message's value."""
    rows = [row or [""] for row in without_margin(rows)]
    keyed = [i for i, row in enumerate(rows) if len(row) > 1 and (number(row[0]) is not None or _bits(row[0]))]
    if len(keyed) < 2:
        swapped = [row[::-1] for row in rows if len(row) == 2 and _bits(row[1])]
        if len(swapped) >= max(len(rows) - 2, 2) and not blank_divided:
            return _by_message(swapped)
        return _alone(rows, blank_divided)
    tail = [row for row in rows[keyed[-1] + 1 :] if _bits(row[0])]  # any other line after the table is a note
    rows = rows[keyed[0] : keyed[-1] + 1] + tail
    if _is_power_of_two(len(rows) - 1) and rows[0] == [str(i) for i in range(len(rows[0]))]:
        rows = rows[1:]  # the column numbers that pandas writes
    return _by_message(_pairs(rows, blank_divided))


def _alone(rows: Rows, blank_divided: bool) -> list[str]:
    if rows and len(rows[-1]) > 1 and len(rows) <= 3 and (len(rows) == 1 or number(rows[-1][0]) is not None):
        cells = rows[-1]
    elif blank_divided or all(len(row) == 1 for row in rows[2:]):
        cells = [" ".join(row) for row in rows]
    else:
        raise InputError("no column holds the messages")
    headings = len(cells) - (1 << max(len(cells).bit_length() - 1, 0))
    numeric = all(number(cell) is not None for cell in cells[headings:])
    if 0 < headings <= 1 + numeric and all(
        number(cell) is None and cells.count(cell) == 1 for cell in cells[:headings]
    ):
        cells = cells[headings:]
    if not _is_power_of_two(len(cells)):
        raise InputError(f"there are {len(cells)} values, but a table of values alone has 2^k, for k of at least 1")
    bits = whole("k", len(cells).bit_length() - 1, 1, MAX_TABLE_K)
    if cells[0].lower() in ("message", "u") or (
        bits > 1 and set(cells) == {to_text(u, bits) for u in range(len(cells))}
    ):
        raise InputError("there are headings or messages, but no values; the function f(u) = u is named identity")
    if "" in cells:
        raise InputError(f"value {cells.index('') + 1} is empty")
    return cells


def _pairs(rows: Rows, blank_divided: bool) -> Rows:
    """Each row as its message and its value."""
    width = min(map(len, rows)) if blank_divided else max(map(len, rows))
    first = [row[0] for row in rows]
    indexed = width > 2 and any(len(row) > 1 and _bits(row[1]) for row in rows)
    if indexed and any(sorted(first) == sorted(map(str, range(n, n + len(rows)))) for n in (0, 1)):
        rows, width = [row[1:] or [""] for row in rows], width - 1  # the row numbers of pandas or R
    elif width == 2 and len(rows) > 2 and set(first) == set(map(str, range(len(rows)))):
        rows = [[format(int(row[0]), "b"), *row[1:]] for row in rows]  # messages as decimal numbers
    elif width == 2 and not all(map(_bits, first)) and all(len(row) == 2 and _bits(row[1]) for row in rows):
        rows = [row[::-1] for row in rows] if len({row[1] for row in rows}) == len(rows) else rows
    columns = 1
    if all(len(_bits(row[0]) or "") <= 1 for row in rows):
        columns = width - 1
        if blank_divided:  # a value may be several words
            columns = next((i for i in range(1, columns) if not any(_bits(row[i]) for row in rows)), columns)
    pairs = []
    for row in rows:
        rest = row[columns:]
        if len(rest) > 1 and not (blank_divided and number(rest[0]) is None):
            raise InputError(f"the row {brief(' '.join(row))} has {len(rest)} cells after its message, not one value")
        message = (
            row[0]
            if columns <= 1
            else "".join(bit if (bit := _bits(cell) or "") in ("0", "1") else "?" for cell in row[:columns])
        )
        if columns > 1 and ("?" in message or len(message) < columns):
            raise InputError(f"the row {brief(' '.join(row))} does not start with {columns} bits")
        pairs.append([message, " ".join(rest)])
    return pairs


def _by_message(pairs: Rows) -> list[str]:
    for cell, _ in pairs:
        if not _bits(cell):
            hint = (
                "; a spreadsheet rounded it, so format the column as text" if re.search(r"\dE\+?\d", cell, re.I) else ""
            )
            raise InputError(f"the message {brief(cell)} is not made of 0 and 1{hint}")
    messages = [_bits(cell) or "" for cell, _ in pairs]
    longest = max(messages, key=len)
    k = whole(f"the length of message {longest[:40]}", len(longest), 1, MAX_TABLE_K)
    values: dict[int, str] = {}
    for message, (_, cell) in zip(messages, pairs, strict=True):
        known = values.setdefault(int(message, 2), cell)
        if not cell:
            raise InputError(f"message {message.zfill(k)} has no value")
        if known != cell and _value(known) != _value(cell):
            raise InputError(f"message {message.zfill(k)} has two values, {brief(known)} and {brief(cell)}")
    for u in range(1 << k):
        if u not in values:
            raise InputError(f"message {to_text(u, k)} is missing: there are {len(values)} of the {1 << k} for k = {k}")
    return [values[u] for u in range(1 << k)]
