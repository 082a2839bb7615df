"""A user's own code from a file. Leading zeros are part of a word, so nothing is read as a number unless it says so."""

import re
from collections.abc import Hashable, Iterator
from functools import partial
from itertools import pairwise

from fcspc_exact._errors import InputError, brief
from fcspc_exact._files import PathLike
from fcspc_exact._input.cells import Rows
from fcspc_exact._input.code_numbers import numbers
from fcspc_exact._input.code_rows import Block, block, joined, require_true_rows, spelt
from fcspc_exact._input.document import Document
from fcspc_exact._input.generators.file import Unlisted, linear_code
from fcspc_exact._input.layouts import Found, Hints, Layout, Likeness, Mismatch, Reading, choose, first_few, reading
from fcspc_exact._input.lettered import lettered_list
from fcspc_exact._input.literals import VERILOG, counts_up, marked
from fcspc_exact._input.margins import could_number_the_columns, may_have_margins
from fcspc_exact._input.prose import DIRECTIVE, could_be_data, is_numeral, tokens, words_in
from fcspc_exact._input.tables.rows import table_rows
from fcspc_exact._input.text import naming
from fcspc_exact._limits import MAX_MESSAGES
from fcspc_exact._spaces.words import to_text

Words = list[str]

_MAKES_A_LINEAR_CODE = re.compile(r"\b(?:LinearCode|GeneratorMatCode|CheckMatCode)(?= ?[<(])")
_FEW_WORDS = 100  # in the whole space; among so few, a code may well start with 012


def _numbered(rows: Rows, hints: Hints) -> bool:
    first = [row[0] for row in rows]
    as_messages = hints.k is None and first == [to_text(u, len(first[0]), hints.alphabet) for u in range(len(first))]
    return min(map(len, rows)) > 1 and (counts_up(first) or as_messages)


def _is_echelon(words: Words) -> bool:
    """Whether the words hold an identity matrix, as the rows of a generator mostly do."""
    columns = {"".join(column) for column in zip(*words, strict=False)}
    units = ("0" * i + "1" + "0" * (len(words) - 1 - i) for i in range(len(words)))
    return len(words) < len(words[0]) and all(unit in columns for unit in units)


def _has_doubtful_top(document: Document, found: Block, hints: Hints) -> bool:
    has_many_words = hints.alphabet ** len(found.rows[0]) > _FEW_WORDS
    is_unlikely = has_many_words and could_number_the_columns(found.rows, found.header)
    is_dna = not any(cell.isdecimal() for row in table_rows(document)[0][-len(found.rows) :] for cell in row)
    return is_unlikely and not is_dna and may_have_margins(document)


def _words(document: Document, hints: Hints) -> Iterator[Found[Words]]:
    """One word a row, whole or in pieces such as a message and its redundancy; or all words in one row."""
    found = block(document, hints)
    header, rows = found.header, found.rows
    if not rows or (not hints.layout and header[:1] == [""] and _numbered(rows, hints)):
        return
    if len(rows) == 1 and any(len(spelt(cell) or "") > 1 for cell in rows[0]):
        rows = [[cell] for cell in rows[0]]
    pieces = len(rows[0]) > 1 and any(len(spelt(cell) or "") > 1 for cell in rows[0])
    if pieces and not hints.layout and header and re.search("code ?word", header[-1].lower()):
        return
    if pieces and not hints.layout and hints.k is None and counts_up([row[0] for row in rows]):
        return
    words = joined(rows, hints)
    in_columns = len(rows[0]) > 1 and not pieces and not _numbered(rows, hints)
    called_one = any(re.search("(?i)generator|check matrix", " ".join(row)) for row in found.around[0])
    is_settled = hints.layout or hints.size == len(words)
    if not is_settled and len(words) > 1 and (called_one or (in_columns and _is_echelon(words))):
        cause = "these rows could be words or a matrix; give --generator, --parity-check or --layout words"
        raise Mismatch(cause, Likeness.CLOSE)
    if not is_settled and in_columns and _has_doubtful_top(document, found, hints):
        raise InputError("the first row could number the columns; remove it, or give --layout words if it does not")
    skipped = found.skipped(words, hints.alphabet)
    require_true_rows(document, found.rows)
    yield Found(words, skipped)


def _beside_labels(document: Document, hints: Hints) -> Iterator[Found[Words]]:
    """A row number, a name or the message stands in front of each word."""
    found = block(document, hints)
    header, rows = found.header, found.rows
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
        words = joined(rows, hints)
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
            raise Mismatch(f"{brief(item)} does not have one sized literal", Likeness.CLOSE)
    for item in map(str.strip, re.split("[,;\n]", text)):
        if _is_a_stray_word(item):
            raise Mismatch(f"{brief(item)} does not have one sized literal", Likeness.CLOSE)
    for literal in literals:
        if marked(literal[0]) is None or literal[1] != literals[0][1]:
            raise Mismatch(f"the literal {brief(literal[0])} is not a word of {literals[0][1]} bits", Likeness.CLOSE)
    yield Found([to_text(marked(literal[0]) or 0, int(literal[1])) for literal in literals])


def _is_a_stray_word(item: str) -> bool:
    """In Verilog: whether a statement has a value beside its sized literal, or in its place."""
    if re.search(r"(?i)(width|bits|size|len|length|\b[nkw])\s*=\s*[0-9]+\W*$", item):
        return False
    rest = re.sub(VERILOG, " ", re.sub(r"\[[^\]]*\]", " ", item))
    has_value = "'" in rest or any(map(is_numeral, tokens(rest)))
    if re.search(VERILOG, item):
        return has_value
    return "=" in item or "'" in rest or (has_value and could_be_data(rest))


_LINEAR_LAYOUTS: dict[str, Layout[Words]] = {
    "generator": partial(linear_code, False),
    "parity-check": partial(linear_code, True),
}
_LAYOUTS: dict[str, Layout[Words]] = {
    "words": _words,
    "labelled": _beside_labels,
    "verilog": _verilog,
    "hex": partial(numbers, 16),
    "decimal": partial(numbers, 10),
    **_LINEAR_LAYOUTS,
}
_LETTERED_LAYOUTS: dict[str, Layout[Words]] = {"words": lettered_list, **_LINEAR_LAYOUTS}


def _is_an_alist(document: Document) -> bool:
    """MacKay's format starts with the numbers of columns and rows, their greatest weights, and then all weights."""
    lines = [line.split() for line in document.lines[:4]]
    has_its_start = len(lines) == 4 and len(lines[1]) == 2 and lines[0] == [str(len(lines[2])), str(len(lines[3]))]
    return document.suffix == ".alist" or (has_its_start and lines[0] != ["2", "2"])


def _refuse_blotted_words(document: Document, length: int) -> None:
    """A row of dashes or of # is otherwise a rule or a comment. One that underlines a heading still is."""
    for before, line in pairwise(["", *map(str.strip, document.text.split("\n"))]):
        if length > 2 and len(line) == length and re.fullmatch(r"-+|#+|_+|\*+", line) and not words_in(before):
            raise InputError(f"{brief(line)} could be a word that is blotted out; mend or remove that line")


def code_reading(path: PathLike, hints: Hints) -> Reading[Words]:
    def meaning(words: Words) -> Hashable:
        length = hints.length or len(words[0])
        for word in words:
            if len(word) != length:
                raise Mismatch(f"the word {brief(word)} has length {len(word)}, not {length}", Likeness.FAIR)
        return tuple(words)

    with naming(path):
        document = Document(path, hints.sheet, MAX_MESSAGES + 1000, f"{MAX_MESSAGES} words")
        for line in document.lines:
            if DIRECTIVE.fullmatch(line):
                raise InputError(f"the directive {brief(line)} is not followed; list every word, and remove that line")
        if _is_an_alist(document):
            raise InputError("the alist format is not read; write the parity check matrix out, one row a line")
        if not hints.layout and (call := _MAKES_A_LINEAR_CODE.search(document.text)):
            raise InputError(f"{call[0]} takes a matrix; give --generator, --parity-check or --layout words")
        layouts = _LETTERED_LAYOUTS if hints.has_letters else _LAYOUTS
        name, found = choose(
            "code", layouts, document, hints, meaning, lambda words: f"length {len(words[0])}", " or --length"
        )
        words = found.content
        _refuse_blotted_words(document, len(words[0]))
    shown = f"M = {len(words)}, length {len(words[0])}, {len(set(words))} distinct words; it starts {first_few(words)}"
    if isinstance(words, Unlisted):
        shown = f"M = {hints.alphabet}^{len(words)}, length {len(words[0])}; its rows start {first_few(words)}"
    return reading(path, document, f"a code ({name})", found, shown)
