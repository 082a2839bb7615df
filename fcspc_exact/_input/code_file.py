"""A user's own code from a file. Leading zeros are part of a word, so nothing is read as a number unless it says so."""

import re
from collections.abc import Hashable, Iterator
from functools import partial
from itertools import pairwise

import numpy as np

from fcspc_exact._errors import InputError, brief
from fcspc_exact._files import PathLike
from fcspc_exact._input.cells import END_COMMENT, Rows
from fcspc_exact._input.code_numbers import numbers
from fcspc_exact._input.code_rows import block, spelt
from fcspc_exact._input.document import Document
from fcspc_exact._input.layouts import Found, Hints, Layout, Mismatch, Reading, choose, first_few, reading
from fcspc_exact._input.literals import VERILOG, counts_up, marked
from fcspc_exact._input.prose import DIRECTIVE, could_be_data, is_numeral, tokens, words_in
from fcspc_exact._input.text import naming
from fcspc_exact._problems.limits import MAX_MESSAGES
from fcspc_exact._problems.rings import ring_of
from fcspc_exact._problems.words import to_text

Words = list[str]

# Signs that the rows in a text are not the rows that it stands for: one list with commas or with a shape, and a matrix
# that is transposed.
_FLAT = re.compile(r"(?<![\[{])[\[{(]\s*[0-9]\s*,|\b[0-9]+\s*,\s*c?[\[{(]|\*|nrow|ncol|reshape")
_TRANSPOSED = re.compile(r"[\])]\.?'|\.T\b|(?i:transpose)\w*[(\[]|\bt\(")


def _joined(rows: Rows, hints: Hints) -> Words:
    words = []
    for row in rows:
        parts = [spelt(cell) for cell in row]
        if None in parts or not parts:
            raise Mismatch(f"the row {brief(' '.join(row))} is not a word")
        words.append("".join(map(str, parts)))
        if words[-1].strip("0123456789"[: hints.alphabet]):
            way_out = "give --alphabet, or --length for numbers"
            raise Mismatch(f"the word {brief(words[-1])} has a symbol above {hints.alphabet - 1}; {way_out}", 2)
    return words


def _require_true_rows(document: Document, rows: Rows) -> None:
    text = "\n".join(END_COMMENT.sub("", line) for line in document.lines)
    in_columns = all(len(spelt(cell) or "") == 1 for cell in rows[0]) and re.search(r"[\[{(]", text)
    if in_columns and len(rows) == 1 and _FLAT.search(text):
        raise Mismatch("the symbols stand in one list; put each row in brackets of its own, or on a line alone", 3)
    if in_columns and _TRANSPOSED.search(text):
        raise Mismatch("the matrix is transposed, and a file is never evaluated", 3)


def _numbered(rows: Rows, hints: Hints) -> bool:
    first = [row[0] for row in rows]
    as_messages = hints.k is None and first == [to_text(u, len(first[0]), hints.alphabet) for u in range(len(first))]
    return min(map(len, rows)) > 1 and (counts_up(first) or as_messages)


def _is_echelon(words: Words) -> bool:
    """Whether the words hold an identity matrix, as the rows of a generator mostly do."""
    columns = {"".join(column) for column in zip(*words, strict=False)}
    return len(words) < len(words[0]) and all(
        "0" * i + "1" + "0" * (len(words) - 1 - i) in columns for i in range(len(words))
    )


def _words(document: Document, hints: Hints) -> Iterator[Found[Words]]:
    """One word a row, whole or in pieces such as a message and its redundancy; or all words in one row."""
    header, rows = (found := block(document, hints))[:2]
    if not rows or (not hints.layout and header[:1] == [""] and _numbered(rows, hints)):
        return
    if len(rows) == 1 and any(len(spelt(cell) or "") > 1 for cell in rows[0]):
        rows = [[cell] for cell in rows[0]]
    pieces = len(rows[0]) > 1 and any(len(spelt(cell) or "") > 1 for cell in rows[0])
    if pieces and not hints.layout and (re.search("code ?word", header[-1].lower()) if header else False):
        return
    if pieces and not hints.layout and hints.k is None and counts_up([row[0] for row in rows]):
        return
    words = _joined(rows, hints)
    in_columns = len(rows[0]) > 1 and not pieces and not _numbered(rows, hints)
    called_one = any(re.search("(?i)generator|check matrix", " ".join(row)) for row in found.around[0])
    if not hints.layout and hints.size != len(words) > 1 and (called_one or (in_columns and _is_echelon(words))):
        raise Mismatch("these rows could be words or a generator matrix; give --generator or --layout words", 3)
    skipped = found.skipped(words, hints.alphabet)
    _require_true_rows(document, found.rows)
    yield Found(words, skipped)


def _beside_labels(document: Document, hints: Hints) -> Iterator[Found[Words]]:
    """A row number, a name or the message stands in front of each word."""
    header, rows = (found := block(document, hints))[:2]
    if not rows or (header and re.search("redundan|parity|check", header[-1].lower())):
        return
    labels = []
    if hints.k and all(len(row) == 2 and len(row[0]) == hints.k and row[1].startswith(row[0]) for row in rows):
        rows, labels = [row[1:] for row in rows], ["the messages"]
    elif _numbered(rows, hints) and (len(rows) > 1 or header[:1] == [""]):
        rows, labels = [row[1:] for row in rows], ["the row numbers"]
    if all(len(row) > 1 and _is_name(row[0]) for row in rows):
        rows, labels = [row[1:] for row in rows], [*labels, "the names"]
    if labels or (hints.layout and found.remarks):
        words = _joined(rows, hints)
        yield Found(words, found.skipped(words, hints.alphabet) + labels)


def _is_name(cell: str) -> bool:
    """And not a piece of the word that is spoilt, or is in other symbols."""
    return not spelt(cell) and not (is_numeral(cell) and not re.search(r"[^\W\dOolIxX]", cell)) and cell not in "-."


def _verilog(document: Document, hints: Hints) -> Iterator[Found[Words]]:
    text = re.sub(r"//.*|(?s:/\*.*?\*/)", "", "\n".join(document.lines))
    if not (literals := list(re.finditer(VERILOG, text))):
        return
    members = re.search(r"enum[^{]*\{([^}]*)\}", text)
    for item in filter(None, map(str.strip, re.split("[,;\n]", members[1] if members else ""))):
        if len(re.findall(VERILOG, item)) != 1:
            raise Mismatch(f"{brief(item)} does not have one sized literal", 3)
    for item in map(str.strip, re.split("[,;\n]", text)):
        if _is_a_stray_word(item):
            raise Mismatch(f"{brief(item)} does not have one sized literal", 3)
    for literal in (literal for literal in literals if marked(literal[0]) is None or literal[1] != literals[0][1]):
        raise Mismatch(f"the literal {brief(literal[0])} is not a word of {literals[0][1]} bits", 3)
    yield Found([to_text(marked(literal[0]) or 0, int(literal[1])) for literal in literals])


def _is_a_stray_word(item: str) -> bool:
    """In Verilog: whether a statement has a value beside its sized literal, or in its place."""
    if re.search(r"(?i)(width|bits|size|len|length|\b[nkw])\s*=\s*[0-9]+\W*$", item):
        return False
    rest = re.sub(VERILOG, " ", re.sub(r"\[[^\]]*\]", " ", item))
    has_value = "'" in rest or any(map(is_numeral, tokens(rest)))
    return has_value if re.search(VERILOG, item) else "=" in item or "'" in rest or (has_value and could_be_data(rest))


def _generator(document: Document, hints: Hints) -> Iterator[Found[Words]]:
    """Only on request, since its rows could be the words themselves."""
    if not hints.layout or not (found := block(document, hints)).rows:
        return
    _require_true_rows(document, found.rows)
    if any(re.search("(?i)check matrix", " ".join(row)) for row in found.around[0][-1:]):
        raise Mismatch("this is headed as a parity check matrix; give a generator matrix", 3)
    for base, power in re.findall(r"\bGF\(([0-9]{1,3})(?:\^([0-9]))?\)", " ".join(document.lines)):
        if (size := int(base) ** int(power or 1)) != hints.alphabet:
            raise Mismatch(f"the file speaks of GF({size}); give --alphabet {size}", 3)
    rows, ring = _joined(found.rows, hints), ring_of(hints.alphabet)
    skipped = found.skipped(rows, hints.alphabet)
    if len(set(map(len, rows))) != 1 or hints.alphabet ** len(rows) > MAX_MESSAGES:
        raise Mismatch(f"a generator matrix has rows of one length, and spans at most {MAX_MESSAGES} words", 2)
    words = ring.span(np.array([list(map(int, row)) for row in rows], dtype=np.uint8)) + ord("0")
    if len(set(texts := [word.tobytes().decode() for word in words])) < len(texts):
        raise Mismatch("the rows of the generator matrix are not independent", 2)
    yield Found(texts, skipped)


_LAYOUTS: dict[str, Layout[Words]] = {
    "words": _words,
    "labelled": _beside_labels,
    "verilog": _verilog,
    "hex": partial(numbers, 16),
    "decimal": partial(numbers, 10),
    "generator": _generator,
}


def _refuse_blotted_words(document: Document, length: int) -> None:
    """A row of dashes or of # is otherwise a rule or a comment. One that underlines a heading still is."""
    for before, line in pairwise(["", *map(str.strip, document.text.split("\n"))]):
        if len(line) == length > 2 and re.fullmatch(r"-+|#+|_+|\*+", line) and not words_in(before):
            raise InputError(f"{brief(line)} could be a word that is blotted out; mend or remove that line")


def code_reading(path: PathLike, hints: Hints) -> Reading[Words]:
    def meaning(words: Words) -> Hashable:
        for word in (word for word in words if len(word) != (hints.length or len(words[0]))):
            raise Mismatch(f"the word {brief(word)} has length {len(word)}, not {hints.length or len(words[0])}", 2)
        return tuple(words)

    with naming(path):
        document = Document(path, hints.sheet, MAX_MESSAGES + 1000, f"{MAX_MESSAGES} words")
        for line in filter(DIRECTIVE.fullmatch, document.lines):
            raise InputError(f"the directive {brief(line)} is not followed; list every word, and remove that line")
        name, found = choose(
            "code", _LAYOUTS, document, hints, meaning, lambda words: f"length {len(words[0])}", " or --length"
        )
        words = found.content
        _refuse_blotted_words(document, len(words[0]))
    shown = f"M = {len(words)}, length {len(words[0])}, {len(set(words))} distinct words; it starts {first_few(words)}"
    return reading(path, document, f"a code ({name})", found, shown)
