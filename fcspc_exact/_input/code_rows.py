"""The rows of a file that hold a code's words. Any number of words is a code, so a lost row would go unnoticed."""

import re
from collections import Counter
from itertools import groupby
from typing import NamedTuple

from fcspc_exact._caches import cache_short_texts
from fcspc_exact._errors import brief
from fcspc_exact._input.cells import END_COMMENT, Rows, most, without_margin
from fcspc_exact._input.document import Document, once_per_document
from fcspc_exact._input.layouts import Hints, Likeness, Mismatch, as_line, as_prose, not_skipped
from fcspc_exact._input.literals import VERILOG, counts_up, in_base
from fcspc_exact._input.prose import SPREADSHEET_ERROR, could_be_data, words_in
from fcspc_exact._input.tables.rows import digits, table_rows

_QUOTED = re.compile(r"""(?:\w+\s*=\s*)?[\w.]*\(?[\[{(]((?:\s*["']\w+["'],?)+)\s*[\]})](?:, dtype=\S+)?\)?""")
_BASES = str.maketrans("ACGTUacgtu", "0123301233")
_UNKNOWN_BASES = re.compile("[A-Z]*[RYSWKM][A-Z]*|[ACGTUNBDHV]+|[acgtun]+|[nbdhvryswkm]+")  # IUPAC's letters
# Signs that the rows in a text are not the rows that it stands for: one list with commas or with a shape, and a matrix
# that is transposed.
_FLAT = re.compile(r"(?<![\[{])[\[{(]\s*[0-9]\s*,|\b[0-9]+\s*,\s*c?[\[{(]|\*|nrow|ncol|reshape")
_TRANSPOSED = re.compile(r"[\])]\.?'|\.T\b|(?i:transpose)\w*[(\[]|\bt\(")
_PROMPT = re.compile(r"(?i)(end|sage|gap|julia)\W*$|[a-z] ?= ?[0-9]{1,2}\b")
_NEXT_MATRIX = re.compile(r"[0-9.](?:\]\]|\}\}|\)\))[^\[{(]*(?:\(\[|[\[{(])[\[{(][0-9]")


class Block(NamedTuple):
    header: list[str]
    rows: Rows
    around: tuple[Rows, Rows] = [], []  # the rows above and below
    remarks: tuple[str, ...] = ()  # what else was left out

    def skipped(self, words: list[str], alphabet: int) -> list[str]:
        """All that stands around these words, unless some of it could be one more."""
        above, below = self.around
        in_words = as_prose(above + below)
        label = re.sub("[0-9]+", "#", self.rows[0][0])
        for row in above + below:
            labelled_alike = "#" in label and label != "#" and re.sub("[0-9]+", "#", row[0]) == label
            if labelled_alike or _has_a_word(as_line(row), len(words[0]), alphabet):
                raise not_skipped(as_line(row))
        for line in map(as_line, below):  # a heading may be one word, but a note has more, unless it is a prompt
            if words_in(line) < 2 and re.search(r"\w", line) and not _PROMPT.match(line):
                raise not_skipped(line)
        return [*in_words, *self.remarks]


def _has_a_word(line: str, length: int, alphabet: int) -> bool:
    """Whole or in pieces, and perhaps mistyped."""

    def is_mostly_symbols(token: str) -> bool:
        return most(char in "0123456789"[:alphabet] for char in token)

    runs = ("".join(run) for symbols, run in groupby(re.findall(r"\w[\w-]*", line), is_mostly_symbols) if symbols)
    return any(len(run) == length or len(run) > max(length - 2, 2) for run in runs)


@cache_short_texts
def spelt(cell: str) -> str | None:
    """The symbols in a cell. A Verilog literal has its own layout."""
    return None if re.fullmatch(VERILOG, cell) else digits(cell)


def _holds_a_word(row: list[str]) -> bool:
    """Digits, with at most a name and a note beside them."""
    names = sum(not spelt(cell) for cell in row)
    between = len(row) == 3 and len(spelt(row[1]) or "") > 2
    return names < len(row) and (names <= 1 or 4 * names < len(row) or between)


def _cells(document: Document) -> Rows:
    """Without the marks that join a name to its word."""
    if quoted := _QUOTED.fullmatch(" ".join(END_COMMENT.sub("", line) for line in document.lines)):
        return [[word] for word in re.findall(r"\w+", quoted[1])]
    rows = [[cell for cell in row if cell not in ("=", ":", "->")] for row in table_rows(document)[0]]
    return [[*_first_cell(row), *row[1:]] for row in rows if row]


def _first_cell(row: list[str]) -> list[str]:
    """A label without its mark, or a word apart from a note that touches it."""
    if touching := re.fullmatch(r"([0-9]{2,})(?:[,;]([^\W\d].*)?|([#(].*))", row[0]):
        return [cell for cell in touching.groups() if cell]
    return [re.sub(r"^(\w+)[:)]$", r"\1", row[0]) if len(row) > 1 else row[0]]


def _with_bases_as_digits(rows: Rows, hints: Hints) -> Rows:
    """If the words are DNA. One with a wrong letter becomes a spoilt word, and never a heading."""

    def sequence(row: list[str]) -> str:
        cells = ["".join(row)] if all(len(cell) == 1 for cell in row) else row
        return max((cell for cell in cells if re.fullmatch("[ACGTU]{2,}|[acgtu]{2,}", cell)), key=len, default="")

    def has_digits_instead(row: list[str]) -> bool:
        return _holds_a_word(row) and len("".join(filter(None, map(spelt, row)))) >= max(len(sequence(row)), 1)

    found = [sequence(row) for row in rows if sequence(row) and (len(row[0]) == 1 or not has_digits_instead(row))]
    if not found or 2 * len(found) <= sum(bool(sequence(row)) or _holds_a_word(row) for row in rows):
        return rows
    if hints.alphabet != 4:
        cause = "these look like words of DNA; to read A, C, G and T as 0 to 3, give --alphabet 4"
        raise Mismatch(cause, Likeness.FAIR)
    usual = max(found, key=len)

    for row in rows:
        cells = ["".join(row)] if all(len(cell) == 1 for cell in row) else re.findall(r"\w+", as_line(row))
        if not sequence(row) and any(len(cell) == len(usual) and _UNKNOWN_BASES.fullmatch(cell) for cell in cells):
            raise not_skipped(as_line(row))

    def translated(cell: str, row: list[str]) -> str:
        if spelt(cell) and cell != "T" and sequence(row):
            return f"number {cell}"  # which makes it a name, and never a piece of the word
        in_pieces = len("".join(row)) == len(usual) or all(len(part) == 1 for part in row)
        in_place = len(row) == 1 or in_pieces or abs(len(cell) - len(usual)) <= 1
        mostly_bases = most(char in "ACGTUN" for char in cell.upper()) and cell != "NA"
        same_case = cell.isupper() == usual.isupper() or not cell.translate(_BASES).strip("0123")
        return cell.translate(_BASES) if in_place and mostly_bases and same_case else cell

    return [[translated(cell, row) for cell in row] for row in rows]


def _before_its_note(row: list[str]) -> list[str]:
    """The row up to the end of its first run of symbols, if what follows is a comment, prose or a name."""
    start = next((i for i, cell in enumerate(row) if spelt(cell)), len(row))
    end = next((i for i in range(start, len(row)) if not spelt(row[i])), len(row))
    if not (note := as_line(row[end:])):
        return row
    is_comment = re.match(rf"(?!{SPREADSHEET_ERROR})(#|//|% )", note)
    is_aside = note.startswith("(") and not _has_a_word(note, len("".join(row[start:end])), 10)
    is_prose = words_in(note) and (is_aside or not could_be_data(note))
    is_name = re.fullmatch(r"[^\W\d]\w*", note) and len(row[end - 1]) > 1 and not could_be_data(note)
    return row[:end] if is_comment or is_prose or is_name else row


def _without_notes(rows: Rows) -> Rows:
    """Only a row that is then like the others loses its note. So a title with a number in it stays whole."""

    def shape(row: list[str]) -> tuple[int, int]:
        return len(row), len(spelt(row[-1]) or "")

    cut = list(map(_before_its_note, rows))
    usual = [common for common, _ in Counter(map(shape, filter(_holds_a_word, cut[::-1]))).most_common(1)]
    noted = [short for short, row in zip(cut, rows, strict=True) if shape(short) in usual and short != row]
    firsts = [short[0] for short in noted if len(short) == 1]
    if len(firsts) > 2 and (counts_up(firsts) or counts_up([str(in_base(first, 2)) for first in firsts])):
        return rows  # those are row numbers, and what follows them is the word, in symbols that are not read
    return [short if shape(short) in usual else row for short, row in zip(cut, rows, strict=True)]


@once_per_document
def block(document: Document, hints: Hints) -> Block:
    """From the first row that holds digits to the last."""
    whole_rows = _with_bases_as_digits(_cells(document), hints)
    rows = _without_notes(whole_rows)
    remarks = () if rows == whole_rows else ("the notes",)
    held = [i for i, row in enumerate(rows) if _holds_a_word(row)]
    if not held:
        for line in map(as_line, rows):
            if could_be_data(line):
                raise Mismatch(f"{brief(line)} is not a word; write each in the digits 0 to {hints.alphabet - 1}")
        return Block([], [])
    first, end = held[0], held[-1] + 1
    is_a_title = len(rows[first]) == 2 and len(rows[end - 1]) != 2 and not spelt(rows[first][0])  # such as "Table 1"
    if is_a_title and end - first > 2:
        first = held[1]
    above, body, below = rows[:first], without_margin(rows[first:end]), rows[end:]
    if numbers := _column_numbers(body, hints):
        return Block(numbers, body[1:], (above, below), (*remarks, "the column numbers"))
    return Block(above[-1] if above else [], body, (above, below), remarks)


def _column_numbers(body: Rows, hints: Hints) -> list[str] | None:
    """The first row as a heading, if it is the one that pandas writes and cannot be a word."""
    top = body[0] if body[0][0] else body[0][1:]
    if len(body) < 2 or not counts_up(top, (0,)):
        return None
    if len(top) == len(body[1]) - 1 and len(top) > 1:  # the corner above the rows' labels is empty, or left out
        labels = [row[0] for row in body[1:]]
        is_labelled = body[0][0] == "" or counts_up(labels) or not any(map(spelt, labels))
        return ["", *top] if is_labelled else None
    return top if len(top) == len(body[1]) and len(top) > max(hints.alphabet, 2) else None


def joined(rows: Rows, hints: Hints) -> list[str]:
    words = []
    for row in rows:
        parts = [spelt(cell) for cell in row]
        if None in parts or not parts:
            raise Mismatch(f"the row {brief(' '.join(row))} is not a word")
        words.append("".join(map(str, parts)))
        if words[-1].strip("0123456789"[: hints.alphabet]):
            way_out = "give --alphabet, or --length for numbers"
            cause = f"the word {brief(words[-1])} has a symbol above {hints.alphabet - 1}; {way_out}"
            raise Mismatch(cause, Likeness.FAIR)
    return words


def require_true_rows(document: Document, rows: Rows, is_length_known: bool = False) -> None:
    text = "\n".join(END_COMMENT.sub("", line) for line in document.lines)
    text = re.sub(r"(?<=[\[{(])\s+|\s+(?=[\]})])", "", text)
    in_columns = all(len(spelt(cell) or "") == 1 for cell in rows[0]) and re.search(r"[\[{(]", text)
    if in_columns and len(rows) == 1 and not is_length_known and _FLAT.search(text):
        cause = "the symbols stand in one list; put each row in brackets of its own, or on a line alone"
        raise Mismatch(cause, Likeness.CLOSE)
    has_equal_pieces = len({len(spelt(cell) or "") for cell in rows[0]}) == 1  # and not a message and its redundancy
    if has_equal_pieces and _NEXT_MATRIX.search(text):
        raise Mismatch("the file holds several matrices; keep one", Likeness.CLOSE)
    if in_columns and _TRANSPOSED.search(text):
        raise Mismatch("the matrix is transposed, and a file is never evaluated", Likeness.CLOSE)
