"""The rows of one matrix. Any rows make a generator, so a second matrix or a margin would go unnoticed."""

import re
from itertools import pairwise

from fcspc_exact._input.cells import Rows
from fcspc_exact._input.code_rows import block, joined, require_true_rows, spelt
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
_EMPTY_LINE = re.compile(r"\n(?:[-=+_ \t,;]*|```\w*)(?=\n)")  # or a rule, a fence, or what a comment has left
_NAMES_A_MATRIX = re.compile(r"\b[A-Z]\w* ?:?=")
_INDEX_HEADING = re.compile(r"(?i)(row|index|id|no|nr|unnamed)\b|$")
_MARKED_NUMBER = re.compile(r"(?m)^\s*[\[(]?[0-9]+[:.)\]]\s+(?![0-9]+\.|\s)")  # and not NumPy's 0. 1. 1.
_DERIVES = r"(?i:dual|exten|punctur|shorten)\w*\("
_DERIVED = re.compile(rf"{_DERIVES}[^()]*\(?[^()]*\[|\][^\[\]]*{_DERIVES}")  # around the rows, or after them
_WIDEST_PIECE = 4  # of a row that is written in equal groups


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
    if found and "the notes" in found.remarks and "(" not in document.text:
        raise Mismatch("some rows end in text that is no entry; write entries in one root, and a # before a note")
    header, margins = found.header if found else [], []
    if may_have_margins(document):
        if len(rows) not in heights and could_number_the_columns(rows, header):
            raise Mismatch("the first row could number the columns; remove it, or put each row in brackets")
        if _has_row_numbers(document, rows, header, lengths):
            rows, margins = [row[1:] for row in rows], ["the row numbers"]
    words = joined(rows, hints) if found else lettered_words(rows, hints)
    is_length_known = len(words[0]) in lengths
    require_true_rows(document, rows, is_length_known)
    if not is_length_known and _could_be_whole_rows(rows[0]):
        raise Mismatch("a line could hold several rows; give the code's --length, or put each row on a line alone")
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


def _could_be_whole_rows(cells: list[str]) -> bool:
    widths = {len(spelt(cell) or "") for cell in cells}
    return len(cells) > 2 and len(widths) == 1 and min(widths) > _WIDEST_PIECE


def _has_row_numbers(document: Document, rows: Rows, header: list[str], lengths: set[int | None]) -> bool:
    """It refuses where that is in doubt."""
    if min(map(len, rows)) < 2 or not counts_up([spelt(row[0]) or "" for row in rows]):
        return False
    length_without = len(rows[0][1]) if len(rows[0]) == 2 else len(rows[0]) - 1
    is_headed_so = len(header) == len(rows[0]) and _INDEX_HEADING.match(header[0])
    if is_headed_so or _MARKED_NUMBER.search(document.text) or length_without in lengths:
        return True
    if length_without + 1 in lengths or len(rows) == 1:
        return False
    # A quarter of all binary generators of two rows start with the column 0, 1, and few are typed with an index.
    is_typed = not re.search("[,;\t]", document.text) and len(rows[0][1]) == 1
    goes_on_like_the_identity = [row[1:3] for row in rows] == [["1", "0"], ["0", "1"]]
    if len(rows) == 2 and rows[0][0] == "0" and is_typed and not goes_on_like_the_identity:
        return False
    raise Mismatch("the first column could number the rows; give the code's --length, or put each row in brackets")


def _require_one_block(text: str, count: int) -> None:
    """The `count` rows of one matrix are all parted alike."""
    rows = list(_ROW_IN_BRACKETS.finditer(text))
    if len(rows) < 2:
        rows = [line for line in re.finditer(r".*\w.*", text) if _could_be_a_row(line[0])][-count:]
    gaps = [text[one.end() : other.start()] for one, other in pairwise(rows)]
    has_named_blocks = any("=" in gap for gap in gaps) and any("\n" in row[0] for row in rows)
    names = _NAMES_A_MATRIX.findall(text, 0, rows[-1].start()) if any(map(_NAMES_A_MATRIX.search, gaps)) else []
    if len(set(map(_parting, gaps))) > 1 or has_named_blocks or len(names) > 1:
        raise Mismatch("these could be several matrices; keep one with no gap in it, or state its dimension")


def _parting(gap: str) -> tuple[bool, bool, int]:
    """After a comma, a program may wrap its line or not."""
    has_comma = "," in _EMPTY_LINE.sub("", gap)
    return has_comma, has_comma or "\n" in gap, len(_EMPTY_LINE.findall(gap))


def _could_be_a_row(line: str) -> bool:
    return could_be_data(line) or bool(re.fullmatch(r"[0-9a-fA-F\s,;]+", line))
