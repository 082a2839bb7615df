"""Tables that name each message beside its value. They match only if every message is there."""

import re
from collections.abc import Iterator
from functools import partial

from fcspc_exact._errors import brief
from fcspc_exact._input.cells import END_COMMENT, is_nearly_all, most
from fcspc_exact._input.document import Document
from fcspc_exact._input.layouts import Hints, Likeness, Mismatch, as_prose, either, outside
from fcspc_exact._input.literals import VERILOG, counts_in_hex, counts_up, in_base, natural
from fcspc_exact._input.tables.blocks import Block, blocks, frames, holds_messages, is_key, is_numbered, turned
from fcspc_exact._input.tables.outputs import table_of
from fcspc_exact._input.tables.rows import has_a_bar, message_in, symbol_in, table_rows
from fcspc_exact._input.tables.values import Table, k_of, row_values
from fcspc_exact._spaces.words import SYMBOLS, length_for, to_text

_KEY = rf"""{VERILOG}|0x\w+|["']?(?:0b)?[0-9]+["']?|[(\[][0-9, ]+[)\]]|[0-9](?:[ ,]+[0-9])+"""
_ARROW = re.compile(
    rf"(?:\w+(?=[(\[]))?[(\[]?(?P<key>{_KEY})[)\]]?\s*(?:\|?-+>|=>|:=|[:=\u2192\u21a6])\s*(?P<value>.*?)[,;]?"
)


def _by_message(block: Block, hints: Hints) -> Table:
    q, symbols = hints.alphabet, SYMBOLS[: hints.alphabet]
    spelt = [message_in(row[0], hints) or "" for row in block.rows]
    if wrong := [row[0] for row, text in zip(block.rows, spelt, strict=True) if not text or text.strip(symbols)]:
        have_one_length = len(wrong[0]) > 1 and len({len(text) for text in spelt if text}) == 1
        is_close = have_one_length or is_nearly_all(len(spelt) - len(wrong), len(spelt))
        raise Mismatch(_why_no_message(wrong[0], q), Likeness.CLOSE if is_close else Likeness.FAINT)
    k = max(map(len, spelt))
    if k == 1 and len(spelt) > q + 1:
        raise Mismatch("the messages repeat", Likeness.NONE)
    padded = [text for text in spelt if text.startswith("0") and text != "0"]  # the others may have lost their zeros
    if any(len(text) != k for text in padded):
        raise Mismatch("the messages have different lengths", Likeness.CLOSE)
    return table_of([int(text, q) for text in spelt], k, block.without_columns(1), hints)


def _why_no_message(cell: str, q: int) -> str:
    cause = f"the message {brief(cell)} is not made of " + ("0 and 1" if q == 2 else f"0 to {SYMBOLS[q - 1]}")
    if re.search(r"(?i)\dE\+?\d", cell):
        return f"{cause}; a spreadsheet rounded it, so format the column as text"
    return f"{cause}; for more symbols give --alphabet" if cell.isdecimal() else cause


def _by_columns(block: Block, hints: Hints) -> Table:
    rows, q = block.rows, hints.alphabet
    k = length_for(len(set(map(tuple, rows))), q)
    leading = [next((j for j, cell in enumerate(row) if not symbol_in(cell, hints)), len(row)) for row in rows]
    if k < 2 or not most(count >= k - 1 for count in leading):
        raise Mismatch("no columns hold the messages", Likeness.NONE)
    if not most(count >= k and len(row) > k for count, row in zip(leading, rows, strict=True)):
        k -= 1  # there are more rows than messages
    for count, row in zip(leading, rows, strict=True):
        if count < k:
            raise Mismatch(f"the row {brief(' '.join(row))} does not start with {k} symbols", Likeness.FAIR)
    if k < 2:
        raise Mismatch("no columns hold the messages", Likeness.NONE)
    messages = [int("".join(str(symbol_in(cell, hints)) for cell in row[:k]), q) for row in rows]
    return table_of(messages, k, block.without_columns(k), hints)


def _by_number(block: Block, hints: Hints) -> Table:
    cells = [row[0] for row in block.rows]
    in_decimal, in_hex = list(map(natural, cells)), [in_base(cell, 16) for cell in cells]
    numbers = max(in_decimal, in_hex, key=lambda way: len(set(way) & set(range(len(cells)))))
    in_range = set(numbers) & set(range(len(cells) + 1))
    if len(cells) <= min(hints.alphabet, 10) or not is_nearly_all(len(in_range), len(cells)):
        raise Mismatch("no column counts the messages", Likeness.NONE)
    if None in numbers:
        raise Mismatch(f"the message {brief(cells[numbers.index(None)])} is not a number", Likeness.FAIR)
    messages, count = [n or 0 for n in numbers], len(set(numbers))
    k = length_for(count, hints.alphabet)
    if max(messages) >= hints.alphabet**k:
        raise Mismatch(f"there are {count} messages, counted from 0, but one is {max(messages)}", Likeness.FAIR)
    return table_of(messages, k, block.without_columns(1), hints)


def message_rows(document: Document, hints: Hints) -> Iterator[Table]:
    return either(*(partial(_by_message, block, hints) for block in [*frames(document), *turned(document, hints)]))


def symbol_columns(document: Document, hints: Hints) -> Iterator[Table]:
    inputs = len(document.lines[-1].partition("|")[0].split()) if has_a_bar(document) else 0
    for table in either(*(partial(_by_columns, block, hints) for block in frames(document))):
        unused = inputs - length_for(len(table.content), hints.alphabet)
        holds_row_numbers = unused == 1 and any(is_numbered(block.rows) for block in blocks(document))
        if unused > 0 and not holds_row_numbers and hints.k is None:
            cause = f"{inputs} inputs stand before the bar, so some messages are missing"
            raise Mismatch(f"{cause}; list them all", Likeness.DECLARED)
        yield table


def numbered_rows(document: Document, hints: Hints) -> Iterator[Table]:
    found = list(blocks(document))
    has_messages_next = any(holds_messages(block.without_columns(1), hints) for block in found)
    has_messages_last = any(len(block.rows[0]) > 2 for block in found) and turned(document, hints)
    if hints.layout or not (has_messages_next or has_messages_last):
        yield from either(*(partial(_by_number, block, hints) for block in found))


def two_rows(document: Document, hints: Hints) -> Iterator[Table]:
    rows = [row for row in table_rows(document)[0] if len(row) > 1]
    if len(rows) != 2:
        return
    top, values = rows if is_key(rows[0][0]) else [row[1:] for row in rows]  # each may start with a label
    spelt = [message_in(cell, hints) or "?" for cell in top]
    are_messages = spelt == [to_text(u, len(spelt[-1]), hints.alphabet) for u in range(len(top))]
    if top == ["0", "1"] or (len(top) > 2 and (are_messages or counts_up(top, (0,)) or counts_in_hex(top))):
        if len(values) != len(top):
            raise Mismatch(f"the two rows have {len(top)} messages and {len(values)} values", Likeness.CLOSE)
        k_of(len(top), hints, Likeness.CLOSE)
        yield Table(row_values(values, hints), as_prose(outside(table_rows(document)[0], rows)))


def _is_stray(line: str, match: re.Match[str] | None, inside: bool) -> bool:
    """A second key in a value means that a comma was lost. A default case hides messages."""
    return bool(re.search(r"""[0-9]["')]?\s*:\s""", match["value"])) if match else inside or line.startswith("default")


def arrows(document: Document, hints: Hints) -> Iterator[Table]:
    """Lines such as `010: 1`, `f(0,1,0) -> 1` and `3'd2: y = 1'b1;`, or a dict."""
    lines = [END_COMMENT.sub("", line).strip() for line in document.lines]
    if document.json is None and (held := re.fullmatch(r"(?:\w+\s*=\s*)?\{(.*)\}", " ".join(lines))):
        lines = re.split(r""",\s*(?=(?:["']?\w+["']?|\([0-9, ]+\))\s*:)""", held[1].strip())
    matches = [_ARROW.fullmatch(line) for line in lines]
    found = [i for i, match in enumerate(matches) if match]
    if len(found) < 2 or 2 * len(found) < len(lines) - 6:
        return
    for i, line in enumerate(lines):
        if _is_stray(line, matches[i], inside=found[0] < i < found[-1]):
            raise Mismatch(f"the line {brief(line)} is not a message and its value", Likeness.CLOSE)
    rows = []
    for match in filter(None, matches):
        key = match["key"] if "'" in match["key"][1:-1] else re.sub(r"[^\w]", "", match["key"])
        rows.append([key, re.sub(r"""^\w+\s*<?=\s*|^["'](.*)["']$""", r"\1", match["value"])])
    block = Block(rows, [], False, [[line] for line, match in zip(lines, matches, strict=True) if not match])
    yield from either(partial(_by_message, block, hints), partial(_by_number, block, hints))
