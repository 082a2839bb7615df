"""A generator matrix from a file. It is read only on request, since its rows could be the words of a code."""

import re
from collections.abc import Iterator

import numpy as np

from fcspc_exact._errors import brief
from fcspc_exact._input.cells import END_COMMENT
from fcspc_exact._input.code_rows import block, joined, require_true_rows
from fcspc_exact._input.document import Document
from fcspc_exact._input.layouts import Found, Hints, Mismatch
from fcspc_exact._input.lettered import lettered_words
from fcspc_exact._problems.limits import MAX_FIXED_LENGTH, MAX_MESSAGES
from fcspc_exact._problems.rings import Ring, integers_mod, ring_of
from fcspc_exact._problems.words import SYMBOLS, Array, spelt_out

_HEADING = re.compile(r"^Generator over ((?:GF\(|Z)([0-9]{1,2})\)?)(?:, where a is [a-zA-Z ]*)?:[ \t]*$", re.MULTILINE)
_LIST_OF_ROWS = re.compile(r"\[\[[^\[\]]*\](,\[[^\[\]]*\])*\]")


class Unlisted(list[str]):
    """The rows of a generator whose code has too many words to list."""


def generator(document: Document, hints: Hints) -> Iterator[Found[list[str]]]:
    """The words of its code, or its `Unlisted` rows."""
    ring = hints.ring or ring_of(hints.alphabet)
    if not hints.layout or not (found := _as_printed(document, ring, hints) or _in_symbols(document, ring, hints)):
        return
    rows = found.content
    if len(set(map(len, rows))) != 1:
        raise Mismatch("a generator matrix has rows of one length", 2)
    matrix = np.array([[SYMBOLS.index(symbol) for symbol in row] for row in rows], dtype=np.uint8)
    if hints.alphabet ** len(rows) <= MAX_MESSAGES:
        code = [spelt_out(word) for word in ring.span(matrix)]
        are_independent = len(set(code)) == len(code)
    elif ring.is_field and max(matrix.shape) <= MAX_FIXED_LENGTH:
        code, are_independent = Unlisted(rows), _rank(matrix, ring) == len(rows)
    else:
        limit = f"or over a field has a length of at most {MAX_FIXED_LENGTH}"
        raise Mismatch(f"a generator matrix spans at most {MAX_MESSAGES} words, {limit}", 2)
    if not are_independent:
        way_out = "" if ring.is_field else f" over {ring}; for a code that is not free, list its words"
        raise Mismatch(f"the rows of the generator matrix are not independent{way_out}", 2)
    yield Found(code, found.skipped)


def _rank(matrix: Array, field: Ring) -> int:
    rank = 0
    while matrix.any():
        matrix, rank = field.starting_with_zero(matrix[:, matrix.any(axis=0).argmax() :]), rank + 1
    return rank


def _require_ring(size: int, ring_name: str, ring: Ring) -> None:
    if size != ring.size:
        raise Mismatch(f"the file speaks of {ring_name}; give --alphabet {size}", 3)
    if ring_name != str(ring) and ring_of(size) is not integers_mod(size):
        raise Mismatch(
            f"the file speaks of {ring_name}, but in this metric codes are linear over {ring}; see --metric", 3
        )


def _as_printed(document: Document, ring: Ring, hints: Hints) -> Found[list[str]] | None:
    """As a linear result prints it: after its heading, or alone if it has powers of a."""
    headings = list(_HEADING.finditer(document.text))
    if len(headings) > 1:
        raise Mismatch(f"the file holds {len(headings)} generators; keep one", 3)
    text, skipped = "".join(document.text.split()), []
    if headings:
        _require_ring(int(headings[0][2]), headings[0][1], ring)
        if not (whole := _LIST_OF_ROWS.match("".join(document.text[headings[0].end() :].split()))):
            raise Mismatch("no whole list of rows follows the heading of the generator", 3)
        if re.match(r"\W*[0-9\[\]]", whole.string[whole.end() :]):
            raise Mismatch("more numbers or brackets follow the end of the generator", 3)
        text, skipped = whole[0], ["the text around it"]
    elif not _LIST_OF_ROWS.fullmatch(text) or "a" not in text:
        return None
    elif hints.has_letters and "a" in ring.names and "^" not in text:
        raise Mismatch("a could be the symbol ten or a root; write the rows on lines of their own, with no brackets", 3)
    symbol_named = {name: SYMBOLS[symbol] for symbol, name in enumerate(ring.names)}
    if "a" not in ring.names:  # there is no root, so a letter is a symbol above 9
        symbol_named |= {symbol: symbol for symbol in SYMBOLS[: ring.size]}
    rows = [row.split(",") for row in text[2:-2].split("],[")]
    for entry in (entry for row in rows for entry in row if entry not in symbol_named):
        raise Mismatch(
            f"{brief(entry)} is not one of {', '.join(ring.names)}, the symbols of {ring}; see --alphabet", 3
        )
    return Found(["".join(symbol_named[entry] for entry in row) for row in rows], skipped)


def _in_symbols(document: Document, ring: Ring, hints: Hints) -> Found[list[str]] | None:
    if hints.has_letters:
        _require_every_row(document)
        return Found(lettered_words(document, hints))
    if not (found := block(document, hints)).rows:
        return None
    require_true_rows(document, found.rows)
    _require_every_row(document)
    if any(re.search("(?i)check matrix", " ".join(row)) for row in found.around[0][-1:]):
        raise Mismatch("this is headed as a parity check matrix; give a generator matrix", 3)
    for base, power in re.findall(r"\bGF\(([0-9]{1,3})(?:\^([0-9]))?\)", " ".join(document.lines)):
        size = int(base) ** int(power or 1)
        _require_ring(size, f"GF({size})", ring)
    rows = joined(found.rows, hints)
    return Found(rows, found.skipped(rows, hints.alphabet))


def _require_every_row(document: Document) -> None:
    text = "".join("".join(END_COMMENT.sub("", line) for line in document.lines).split())
    if "[[" in text and text.count("[") > text.count("]"):
        raise Mismatch("the list of rows is never closed, so some may be cut off", 3)
