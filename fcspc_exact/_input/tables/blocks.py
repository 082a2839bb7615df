"""Finds the rows of a table that start with a message or a row number."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import dropwhile

from fcspc_exact._input.cells import Rows, is_nearly_all, most
from fcspc_exact._input.document import Document
from fcspc_exact._input.layouts import Hints, outside
from fcspc_exact._input.literals import counts_in_hex, counts_up, in_base, is_literal, natural
from fcspc_exact._input.tables.rows import digits, message_in, symbol_in, table_rows
from fcspc_exact._spaces.words import SYMBOLS, length_for

_RULE = re.compile(r"[-=~+_: ]{3,}")
_SHORT_HEX = re.compile("[0-9a-fA-F]{1,4}")


@dataclass(frozen=True)
class Block:
    """The rows that start with a message or a row number, and the heading above them."""

    rows: Rows
    header: list[str]
    blank_divided: bool
    others: Sequence[Sequence[str]] = ()  # the file's other rows
    name_before: str = ""  # the heading of the last column that was cut off

    def without_columns(self, count: int) -> "Block":
        rows = [row[count:] or [""] for row in self.rows]
        return replace(self, rows=rows, header=self.header[count:], name_before="".join(self.header[count - 1 : count]))


def is_key(cell: str) -> bool:
    return digits(cell) is not None or is_literal(cell)


def blocks(document: Document) -> Iterator[Block]:
    rows, blank_divided = table_rows(document)
    rows = [row or [""] for row in rows if not _RULE.fullmatch(" ".join(row))]
    keyed = [i for i, row in enumerate(rows) if len(row) > 1 and (is_key(row[0]) or _SHORT_HEX.fullmatch(row[0]))]
    keyed = list(dropwhile(lambda i: not is_key(rows[i][0]), keyed))  # a heading may look like hex
    if len(keyed) < 2 or most(rows[i][1] in (":", "=", "->", "=>") for i in keyed):
        return
    above, below = rows[: keyed[0]], rows[keyed[-1] + 1 :]
    body = rows[keyed[0] : keyed[-1] + 1] + [row for row in below if digits(row[0])]
    width = max(map(len, body))
    damaged = [row for row in above + below if len(row) == len(body[0]) and row[0][:1].isdecimal()]
    has_messages_along_the_top = len(body) == 2 and width > 3 and counts_in_hex(body[0][:2])
    if len(damaged) > 1 or has_messages_along_the_top:
        return
    header = above[-1] if above else []
    if blank_divided and len(header) < width:
        header = ["", *header] if len(header) == width - 1 else []  # pandas and R leave out the corner
    others = outside(rows, body)
    yield Block(body, header, blank_divided, others)
    if counts_up(body[0], (0,)) and len(body) > 2:  # the column numbers that pandas writes
        yield Block(body[1:], [], blank_divided, [*others, body[0]])


def is_numbered(rows: Rows) -> bool:
    """Whether the first column could be the row numbers of pandas or R."""
    first = sorted(row[0] for row in rows)
    return any(first == sorted(map(str, range(start, start + len(rows)))) for start in (0, 1))


def frames(document: Document) -> Iterator[Block]:
    """Each block, and also or instead the block without a first column that could number its rows."""
    for block in blocks(document):
        may_be_numbers = is_numbered(block.rows) and any(len(row) > 2 and digits(row[1]) for row in block.rows)
        repeats_the_next = all(row[0] == row[1] for row in block.rows if len(row) > 1)
        must_be_numbers = may_be_numbers and (block.header[:1] == [""] or repeats_the_next)
        if not must_be_numbers:
            yield block
        if may_be_numbers:
            yield block.without_columns(1)


def turned(document: Document, hints: Hints) -> list[Block]:
    """The rows with their last cell first, if it seems to be the message."""
    rows = table_rows(document)[0]
    body = [row for row in rows if len(row) in (2, 3) and message_in(row[-1], hints)]
    has_one_too_many = hints.alphabet == 2 and len(body) > 1 and len(body) % 2 == 1
    if has_one_too_many and counts_up(body[0], (0,)):  # the column numbers that pandas writes
        body = body[1:]
    if len(body) < max(len(rows) - 2, 2) or rows[-1] is not body[-1] or len(set(map(len, body))) > 1:
        return []
    block = Block([[row[-1], row[-2]] for row in body], [], False, outside(rows, body))
    if len(body) == 2:  # too few to tell, unless only the last column can hold the messages
        first, second = body
        is_likely = len(first) == 2 and first[1] != second[1] and bool((first[0] + second[0]).strip("01"))
    else:
        is_likely = len(body[0]) == 2 or is_numbered(body)
    return [block] if is_likely and holds_messages(block, hints) else []


def holds_messages(block: Block, hints: Hints) -> bool:
    """Whether most rows start with different messages and go on, as in a keyed table that may be damaged."""
    rows, symbols = block.rows, SYMBOLS[: hints.alphabet]
    k = length_for(len(rows) - 1 if len(rows) > 3 else len(rows), hints.alphabet)  # one row may be a heading
    first_cells = {message_in(row[0], hints) for row in rows if len(row) > 1}
    in_one_cell = [text for text in first_cells if text and not text.strip(symbols) and len(text) <= k + 1]
    starts = {tuple(symbol_in(cell, hints) for cell in row[:k]) for row in rows if len(row) > k}
    in_columns = [start for start in starts if all(start)]
    return is_nearly_all(max(len(in_one_cell), len(in_columns)), len(rows))


def looks_keyed(document: Document, hints: Hints) -> bool:
    """A layout of values alone must not take such a file, or it would read a damaged table as a longer one."""
    for block in blocks(document):
        counting = sum(i in (natural(row[0]), in_base(row[0], 16)) for i, row in enumerate(block.rows))
        if is_nearly_all(counting, len(block.rows)) or is_numbered(block.rows) or holds_messages(block, hints):
            return True
    return bool(turned(document, hints))
