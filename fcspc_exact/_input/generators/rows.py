"""The rows of one matrix. Any rows make a generator, so a second matrix or a margin would go unnoticed."""

import re
from itertools import pairwise

from fcspc_exact._input.cells import Rows
from fcspc_exact._input.code_rows import block, joined, require_true_rows
from fcspc_exact._input.document import Document
from fcspc_exact._input.generators.heading import stated
from fcspc_exact._input.generators.statements import Statement
from fcspc_exact._input.layouts import Found, Hints, Mismatch, as_line, as_prose
from fcspc_exact._input.lettered import lettered_words
from fcspc_exact._input.literals import counts_up
from fcspc_exact._input.margins import could_number_the_columns, may_have_margins
from fcspc_exact._input.prose import could_be_data, words_in
from fcspc_exact._input.tables.rows import table_rows

_ROW_IN_BRACKETS = re.compile(r"[\[{(]\s*[0-9][0-9.]*[\s,]+[0-9][\s0-9.,]*[\]})]")
_EMPTY_LINE = re.compile(r"\n[-=+_ \t,;]*\n")  # or a rule, or what a comment has left
_INDEX_HEADING = re.compile(r"(?i)(row|index|id|no|nr|i|unnamed)\b|$")
_MARKED_NUMBER = re.compile(r"(?m)^\s*[0-9]+[:.)]\s")
_DERIVED = re.compile(r"(?:Dual|Exten|Punctur|Shorten)\w*\([^()]*\(?[^()]*\[")


def matrix_rows(document: Document, hints: Hints, statements: list[Statement]) -> Found[list[str]]:
    """What the file or the user states of the matrix's size settles any doubt that it can."""
    lengths, heights = stated(statements, "length") | {hints.length}, stated(statements, "rows", "dimension")
    if _DERIVED.search(document.text):
        raise Mismatch("the file derives another code from its matrix, and a file is never evaluated")
    if document.text.count("[") > document.text.count("]"):
        raise Mismatch("the list of rows is never closed, so some may be cut off")
    found = None if hints.has_letters else block(document, hints)
    rows, titles = (found.rows, []) if found else _between_sentences(table_rows(document)[0])
    if not rows:
        raise Mismatch("no matrix was found")
    header, margins = found.header if found else [], []
    if may_have_margins(document):
        if len(rows) not in heights and could_number_the_columns(rows, header):
            raise Mismatch("the first row could number the columns; remove it, or put each row in brackets")
        if _has_row_numbers(document, rows, header, lengths):
            rows, margins = [row[1:] for row in rows], ["the row numbers"]
    words = joined(rows, hints) if found else lettered_words(rows, hints)
    require_true_rows(document, rows, is_length_known=len(words[0]) in lengths)
    if len(rows) not in heights:
        _require_one_block(document.text, len(rows))
    return Found(words, (found.skipped(words, hints.alphabet) if found else as_prose(titles)) + margins)


def _between_sentences(rows: Rows) -> tuple[Rows, Rows]:
    """And those sentences. Over more than ten symbols a single word could be a row, so it is not passed over."""
    kept = [i for i, row in enumerate(rows) if not _is_a_sentence(as_line(row))]
    if not kept:
        return [], rows
    return rows[kept[0] : kept[-1] + 1], rows[: kept[0]] + rows[kept[-1] + 1 :]


def _is_a_sentence(line: str) -> bool:
    """Or what stands at a prompt."""
    return not could_be_data(line) and (words_in(line) > 1 or ":" in line or ">" in line)


def _has_row_numbers(document: Document, rows: Rows, header: list[str], lengths: set[int | None]) -> bool:
    """It refuses where that is in doubt."""
    if min(map(len, rows)) < 2 or not counts_up([row[0] for row in rows]):
        return False
    rest = ["".join(row[1:]) if len(row[1]) > 2 else row[1:] for row in rows]
    is_headed_so = len(header) == len(rows[0]) and _INDEX_HEADING.match(header[0])
    if is_headed_so or _MARKED_NUMBER.search(document.text) or len(rest[0]) in lengths:
        return True
    if len(rest[0]) + 1 in lengths or len(rows) == 1:
        return False
    # A quarter of all binary generators of two rows start with the column 0, 1. Few of them go on like the identity.
    if len(rows) == 2 and rows[0][0] == "0" and [list(row[:2]) for row in rest] != [["1", "0"], ["0", "1"]]:
        return False
    raise Mismatch("the first column could number the rows; give the code's --length, or put each row in brackets")


def _require_one_block(text: str, count: int) -> None:
    """The `count` rows of one matrix are all parted alike."""
    rows = list(_ROW_IN_BRACKETS.finditer(text))
    if len(rows) < 2:
        rows = [line for line in re.finditer(r".*\w.*", text) if _could_be_a_row(line[0])][-count:]
    gaps = [text[one.end() : other.start()] for one, other in pairwise(rows)]
    partings = {("," in gap.replace("\n,", ""), bool(_EMPTY_LINE.search(gap))) for gap in gaps}
    are_named_blocks = any("=" in gap for gap in gaps) and any("\n" in row[0] for row in rows)
    if len(partings) > 1 or are_named_blocks:
        raise Mismatch("these could be several matrices; keep one with no gap in it, or state its dimension")


def _could_be_a_row(line: str) -> bool:
    return could_be_data(line) or bool(re.fullmatch(r"[0-9a-fA-F\s,;]+", line))
