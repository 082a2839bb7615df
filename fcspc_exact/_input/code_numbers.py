"""Binary words given as numbers. An index, a count or a byte is a number too, so each must be ruled out."""

import re
from collections.abc import Iterator
from itertools import takewhile
from typing import NamedTuple

from fcspc_exact._input.cells import END_COMMENT, Rows, most, number
from fcspc_exact._input.document import Document
from fcspc_exact._input.layouts import Found, Hints, Likeness, Mismatch, as_prose, not_skipped
from fcspc_exact._input.literals import counts_up, in_base, natural
from fcspc_exact._input.prose import could_be_data, is_numeral
from fcspc_exact._spaces.words import to_text

_DECLARATION = re.compile(r"(?m)^(?:[A-Za-z_][^=\n{(]*=\s*)?[\w.]*(?=\(?[\[{(])")
_TYPES = re.compile(r"U?INT\d+_C\((\w+)\)|,\s*dtype=[\w.]+")
_SUFFIX = re.compile(r"(?<=[0-9a-fA-F])(?:[uU]?[lL]{0,2}|[lL]{1,2}[uU]|_?[ui](?:8|16|32|64|128|size))$")
_NOTE = re.compile(r"(?m)[ \t]\([^()\d]*[a-z]{3}[^()]*\)$")
_IN_BRACKETS = re.compile(r"[\[{(]+[^\[\]{}()]*[\]})]+;?")


class _Numbers(NamedTuple):
    rows: Rows
    titles: Rows
    is_one_list: bool = False  # brackets or trailing commas say that its lines are only wrapped
    has_notes: bool = False


def _split(document: Document, hints: Hints) -> _Numbers:
    if document.cells is not None:
        rows = [[cell for cell in row if cell] for row in document.cells]
        titles = list(takewhile(lambda row: _is_title(" ".join(row)), rows))
        return _Numbers(rows[len(titles) :], titles, len(rows) - len(titles) == 1)
    text = re.sub(r"(?s)/\*.*?\*/", " ", "\n".join(END_COMMENT.sub("", line) for line in document.lines))
    text, notes = _NOTE.subn("", _DECLARATION.sub("", _TYPES.sub(r"\1", text), count=1))
    if len(re.findall(r"[\[{(][^\[\]{}()]*,[^\[\]{}()]*[\]})]", text)) > 1:
        cause = "each pair of brackets could hold one word in pieces; write one number for each word"
        raise Mismatch(cause, Likeness.FAIR if hints.length or "0x" in text else Likeness.NONE)
    lines = [line.strip() for line in text.split("\n") if line.strip()]
    above = list(takewhile(_is_title, lines))
    lines = lines[len(above) :]
    whole = " ".join(lines)
    wrapped = all(line.endswith(",") for line in lines[:-1])
    is_one_list = bool(_IN_BRACKETS.fullmatch(whole)) if re.search(r"[\[{(]", whole) else wrapped
    rows = [row for line in lines if (row := re.sub(r"[\[\]{}(),;\"]", " ", line).split())]
    return _Numbers(rows, [line.split() for line in above], is_one_list, notes > 0)


def _is_title(line: str) -> bool:
    """And not a number with O for 0 or l for 1. So it has a letter that no such number has, or is a plain word."""
    has_other_letter = re.match(r"[^\[{(]*[g-km-np-wyzG-HJ-NP-WYZ_]", line)
    is_a_word = re.fullmatch("[A-Za-z][a-z]{3,}", line) and in_base(line, 16) is None
    return bool(has_other_letter or is_a_word) and not could_be_data(line)


def _value(cell: str, base: int, prefixed: bool) -> int | None:
    digits = _SUFFIX.sub("", cell, count=1)
    if digits == "0" and prefixed:  # it is often written without the prefix
        return 0
    if prefixed:
        return in_base(digits[2:], 16) if digits[:2].lower() == "0x" else None
    if base == 16:
        return in_base(cell, 16)
    if digits.isdecimal():
        return in_base(digits, 10)
    # NumPy saves 31 as 3.1e+01. That is exact only if it shows every digit, and a float can hold them.
    written, value = number(cell), natural(cell)
    exact = written is not None and int(written.as_tuple().exponent) <= 0 and written < 2**53
    return value if exact else None


def numbers(base: int, document: Document, hints: Hints) -> Iterator[Found[list[str]]]:
    given = _split(document, hints)
    cells = [cell for row in given.rows for cell in row]
    prefixed = any(cell.lower().startswith("0x") for cell in cells)
    if not cells or (prefixed and base != 16):
        return
    values = [_value(cell, base, prefixed) for cell in cells]
    if None in values:
        cause = f"{cells[values.index(None)][:24]!r} is not a whole number like the others"
        is_a_slip = (prefixed or hints.length) and most(value is not None for value in values)
        raise Mismatch(cause, Likeness.FAIR if is_a_slip else Likeness.NONE)
    if hints.length is None or hints.alphabet != 2:
        cause = "these look like numbers; for binary words, give their --length"
        raise Mismatch(cause, Likeness.CLOSE if prefixed else Likeness.FAINT)
    words = [value or 0 for value in values]
    if not hints.layout and not prefixed:
        one_width = len(set(map(len, cells))) == 1
        spelt_out = not "".join(map(str, words if base == 10 else cells)).strip("01")
        if spelt_out or (base == 16 and "".join(cells).isdecimal() and not one_width):
            return
    if max(words) >> hints.length:
        raise Mismatch(f"a word does not fit in {hints.length} bits", Likeness.FAIR)
    if doubt := _other_meaning(given, words, hints):
        raise Mismatch(doubt, Likeness.CLOSE)
    for title in map(" ".join, given.titles):
        if any(map(is_numeral, re.split(r"[\s=]+", title))):
            raise not_skipped(title)
    skipped = as_prose(given.titles) + (["the notes"] if given.has_notes else [])
    yield Found([to_text(word, hints.length) for word in words], skipped)


def _other_meaning(given: _Numbers, words: list[int], hints: Hints) -> str | None:
    """Why these numbers may not be one word each."""
    rows, cells = given.rows, [cell for row in given.rows for cell in row]
    several_a_row = any(len(row) > 1 for row in rows)
    if several_a_row and len(rows[0]) == 1 and not given.is_one_list:
        return f"the row {rows[0][0][:24]!r} is shorter than the others; keep only the words"
    if hints.layout:
        return None
    way_out = "if each number is a word, give --layout hex or --layout decimal"
    if several_a_row and not (given.is_one_list and _fill_the_length(cells, words, hints.length or 0)):
        return f"a row's numbers could be pieces of one word, or a word and its index; {way_out}"
    if len(words) > 2 and counts_up([str(word) for word in words[::2]]):
        return f"every other number could count the words; {way_out}"
    if len(rows) > 1 and len(rows[0]) == 1 and words[0] == len(words) - 1:
        return f"the first number could be how many words there are; {way_out}"
    if given.is_one_list and any(re.fullmatch("0[0-7]+", cell) for cell in cells) and len(set(map(len, cells))) > 1:
        return f"a number with a leading zero could be octal; {way_out}"
    return None


def _fill_the_length(cells: list[str], words: list[int], length: int) -> bool:
    """Whether the numbers are wide enough to be whole words."""
    if all(cell.lower().startswith("0x") for cell in cells) and len(set(map(len, cells))) == 1:
        return 4 * len(_SUFFIX.sub("", cells[0], count=1)[2:]) >= length
    return 2 * max(words).bit_length() > length
