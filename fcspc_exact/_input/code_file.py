"""A user's own code from a file. Leading zeros are part of a word, so nothing is read as a number unless it says so."""

import re
from collections.abc import Hashable, Iterator
from functools import partial

import numpy as np

from fcspc_exact._constructions.rings import ring_of
from fcspc_exact._errors import brief
from fcspc_exact._files import PathLike
from fcspc_exact._input.cells import Rows
from fcspc_exact._input.document import Document
from fcspc_exact._input.layouts import Hints, Layout, Mismatch, Reading, choose, first_few
from fcspc_exact._input.literals import VERILOG, counts_up, in_base, marked
from fcspc_exact._input.tables.rows import digits, table_rows
from fcspc_exact._input.text import naming
from fcspc_exact._problems.limits import MAX_MESSAGES
from fcspc_exact._problems.words import to_text

Words = list[str]


def _holds_a_word(row: list[str]) -> bool:
    """Digits, with at most a name and a note beside them."""
    names = sum(not _spelt(cell) for cell in row)
    between = len(row) == 3 and len(_spelt(row[1]) or "") > 2
    return names < len(row) and (names <= 1 or 4 * names < len(row) or between)


def _block(document: Document, hints: Hints) -> tuple[list[str], Rows]:
    """The heading, and the rows from the first to the last that hold digits."""
    quoted = re.fullmatch(
        r"""(?:\w+\s*=\s*)?[\w.]*\(?[\[{(]((?:\s*["'][0-9]+["'],?)+)\s*[\]})](?:, dtype=\S+)?\)?""",
        " ".join(document.lines),
    )
    if quoted:
        return [], [[word] for word in re.findall("[0-9]+", quoted[1])]
    rows = [[cell for cell in row if cell not in ("=", ":", "->")] for row in table_rows(document)[0]]
    rows = [
        [cell.removesuffix(":").removesuffix(")") if i == 0 < len(row) - 1 else cell for i, cell in enumerate(row)]
        for row in rows
    ]
    rows = [row for row in rows if row and not re.match("(Name|dtype):", row[0])]
    held = [i for i, row in enumerate(rows) if _holds_a_word(row)]
    if not held:
        return [], []
    header, body = rows[held[0] - 1] if held[0] else [], rows[held[0] : held[-1] + 1]
    top = body[0][body[0][0] == "" :]  # pandas numbers the columns, and leaves the corner empty or out
    if len(body) > 1 and counts_up(top, (0,)):
        beyond_the_symbols = len(top) == len(body[1]) > max(hints.alphabet, 2)
        if len(top) == len(body[1]) - 1 or beyond_the_symbols:
            return [""] * (len(body[1]) - len(top)) + top, body[1:]
    if len(body) > 2 and len(body[0]) == 2 and not _spelt(body[0][0]) and len(body[-1]) != 2:  # such as "Table 1"
        return header, body[1:]
    return header, body


def _spelt(cell: str) -> str | None:
    """The symbols in a cell. A Verilog literal has its own layout."""
    return None if re.fullmatch(VERILOG, cell) else digits(cell)


def _joined(rows: Rows, hints: Hints) -> Words:
    words = []
    for row in rows:
        parts = [_spelt(cell) for cell in row]
        if None in parts or not parts:
            raise Mismatch(f"the row {brief(' '.join(row))} is not a word")
        words.append("".join(map(str, parts)))
        if words[-1].strip("0123456789"[: hints.alphabet]):
            way_out = "give --alphabet, or --length for numbers"
            raise Mismatch(f"the word {brief(words[-1])} has a symbol above {hints.alphabet - 1}; {way_out}", 2)
    return words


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


def _words(document: Document, hints: Hints) -> Iterator[Words]:
    """One word a row, whole or in pieces such as a message and its redundancy; or all words in one row."""
    header, rows = _block(document, hints)
    if not rows or (not hints.layout and header[:1] == [""] and _numbered(rows, hints)):
        return
    if len(rows) == 1 and any(len(_spelt(cell) or "") > 1 for cell in rows[0]):
        rows = [[cell] for cell in rows[0]]
    pieces = len(rows[0]) > 1 and any(len(_spelt(cell) or "") > 1 for cell in rows[0])
    if pieces and not hints.layout and (re.search("code ?word", header[-1].lower()) if header else False):
        return
    if pieces and not hints.layout and hints.k is None and counts_up([row[0] for row in rows]):
        return
    words = _joined(rows, hints)
    in_columns = len(rows[0]) > 1 and not pieces and not _numbered(rows, hints)
    if in_columns and not hints.layout and hints.size != len(words) > 1 and _is_echelon(words):
        raise Mismatch("these rows could be words or a generator matrix; give --generator or --layout words", 3)
    yield words


def _beside_labels(document: Document, hints: Hints) -> Iterator[Words]:
    """A row number, a name or the message stands in front of each word, or a name or a note behind it."""
    header, rows = _block(document, hints)
    if not rows or min(map(len, rows)) < 2 or (header and re.search("redundan|parity|check", header[-1].lower())):
        return
    if hints.k and all(len(row) == 2 and len(row[0]) == hints.k and row[1].startswith(row[0]) for row in rows):
        yield _joined([row[1:] for row in rows], hints)
        return
    labelled = _numbered(rows, hints) and (len(rows) > 1 or header[:1] == [""])
    inside = [row[labelled:] for row in rows]
    for side in (0, -1):
        if all(len(row) > 1 and not _spelt(row[side]) for row in inside):
            inside, labelled = [row[1:] if side == 0 else row[:-1] for row in inside], True
    if labelled:
        yield _joined(inside, hints)


def _verilog(document: Document, hints: Hints) -> Iterator[Words]:
    text = re.sub(r"//.*|(?s:/\*.*?\*/)", "", "\n".join(document.lines))
    if not (literals := list(re.finditer(VERILOG, text))):
        return
    members = re.search(r"enum[^{]*\{([^}]*)\}", text)
    items = re.split("[,;\n]", members[1] if members else text[literals[0].start() : literals[-1].end()])
    for item in (item.strip() for item in items if item.strip() and len(re.findall(VERILOG, item)) != 1):
        if members or "=" in item:
            raise Mismatch(f"{brief(item)} does not have one sized literal", 3)
    for literal in (literal for literal in literals if marked(literal[0]) is None or literal[1] != literals[0][1]):
        raise Mismatch(f"the literal {brief(literal[0])} is not a word of {literals[0][1]} bits", 3)
    yield [to_text(marked(literal[0]) or 0, int(literal[1])) for literal in literals]


def _numbers(base: int, document: Document, hints: Hints) -> Iterator[Words]:
    text = " ".join(document.lines) if document.cells is None else " ".join(" ".join(row) for row in document.cells)
    cells = re.sub(r"^(?:[^=]*=|[A-Za-z_]*[g-zG-Z_]\w*\s)|[\[\]{}(),;\"]", " ", text).split()
    prefixed = bool(cells) and all(cell.lower().startswith("0x") for cell in cells)
    values = [in_base(cell[2:] if prefixed else cell, base) for cell in cells]
    if not cells or None in values or (prefixed and base != 16):
        return
    if hints.length is None or hints.alphabet != 2:
        raise Mismatch("these look like numbers; for binary words, give their --length", 1 + 2 * prefixed)
    if not hints.layout and not prefixed:
        one_width, spelt_out = len(set(map(len, cells))) == 1, not "".join(cells).strip("01")
        if (
            spelt_out
            or (counts_up(cells[::2]) and len(cells) > 2)
            or (base == 16 and "".join(cells).isdecimal() and not one_width)
        ):
            return
    if max(value or 0 for value in values) >> hints.length:
        raise Mismatch(f"a word does not fit in {hints.length} bits", 2)
    yield [to_text(value or 0, hints.length) for value in values]


def _generator(document: Document, hints: Hints) -> Iterator[Words]:
    """Only on request, since its rows could be the words themselves."""
    if not hints.layout:
        return
    rows, ring = _joined(_block(document, hints)[1], hints), ring_of(hints.alphabet)
    if len(set(map(len, rows))) != 1 or hints.alphabet ** len(rows) > MAX_MESSAGES:
        raise Mismatch(f"a generator matrix has rows of one length, and spans at most {MAX_MESSAGES} words", 2)
    words = ring.span(np.array([list(map(int, row)) for row in rows], dtype=np.uint8)) + ord("0")
    if len(set(texts := [word.tobytes().decode() for word in words])) < len(texts):
        raise Mismatch("the rows of the generator matrix are not independent", 2)
    yield texts


_LAYOUTS: dict[str, Layout[Words]] = {
    "words": _words,
    "labelled": _beside_labels,
    "verilog": _verilog,
    "hex": partial(_numbers, 16),
    "decimal": partial(_numbers, 10),
    "generator": _generator,
}


def code_reading(path: PathLike, hints: Hints) -> Reading[Words]:
    def meaning(words: Words) -> Hashable:
        for word in (word for word in words if len(word) != (hints.length or len(words[0]))):
            raise Mismatch(f"the word {brief(word)} has length {len(word)}, not {hints.length or len(words[0])}", 2)
        return tuple(words)

    with naming(path):
        document = Document(path, hints.sheet, MAX_MESSAGES + 1000, f"{MAX_MESSAGES} words")
        name, words = choose(
            "code", _LAYOUTS, document, hints, meaning, lambda words: f"length {len(words[0])}", " or --length"
        )
    shown = f"M = {len(words)}, length {len(words[0])}, {len(set(words))} distinct words; it starts {first_few(words)}"
    return Reading(words, f"Read {path} as a code ({name}): {shown}")
