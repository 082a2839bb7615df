"""Words over more than ten symbols. Letters no longer tell a heading from a word, so every row must be a word."""

import re
from collections.abc import Iterator

from fcspc_exact._errors import brief
from fcspc_exact._input.cells import Rows
from fcspc_exact._input.document import Document
from fcspc_exact._input.layouts import Found, Hints, Mismatch, as_line
from fcspc_exact._input.literals import counts_up
from fcspc_exact._input.margins import could_number_the_columns, may_have_margins
from fcspc_exact._input.tables.rows import message_in, symbol_in, table_rows
from fcspc_exact._spaces.words import SYMBOLS, symbols_in_words


def lettered_list(document: Document, hints: Hints) -> Iterator[Found[list[str]]]:
    rows = [row for row in table_rows(document)[0] if any(row)]
    words = lettered_words(rows, hints)
    if not hints.layout and may_have_margins(document):
        way_out = "remove it, or give --layout words if it does not"
        if could_number_the_columns(rows, []) and hints.size != len(rows):
            raise Mismatch(f"the first row could number the columns; {way_out}")
        if len(rows) > 1 and len(rows[0]) > 1 and counts_up([row[0] for row in rows]):
            raise Mismatch(f"the first column could number the rows; {way_out}")
    yield Found(words)


def lettered_words(rows: Rows, hints: Hints) -> list[str]:
    """A row is a word in one cell, or has one symbol a cell, as a letter or a number."""
    if not rows:
        raise Mismatch("no words were found")
    if len({len(row) for row in rows}) > 1:
        raise Mismatch("the rows have different numbers of cells; start a line with # if it is a note")
    if _starts_with_a_heading(rows):
        raise Mismatch(f"{brief(as_line(rows[0]))} could be a heading or a word; remove it, or write it in numbers")
    return [_word(row, hints) for row in rows]


def _starts_with_a_heading(rows: Rows) -> bool:
    """Such as a, b, c, above rows that write the symbols above 9 as numbers."""
    is_in_numbers = any(re.match("1[0-5]", cell) for row in rows[1:] for cell in row)
    return len(rows[0]) > 1 and is_in_numbers and all(cell.isalpha() for cell in rows[0])


def _word(row: list[str], hints: Hints) -> str:
    parts = [message_in(row[0], hints)] if len(row) == 1 else [symbol_in(cell, hints) for cell in row]
    word = "".join(part or "?" for part in parts)
    if word.strip(SYMBOLS[: hints.alphabet]):
        raise Mismatch(
            f"{brief(as_line(row))} is not a word; write each on a line, in {symbols_in_words(hints.alphabet)}, "
            "and start a line with # if it is a note"
        )
    return word
