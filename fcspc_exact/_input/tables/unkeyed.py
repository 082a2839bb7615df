"""Tables of values alone, in the order of the messages."""

import re
from collections.abc import Iterator
from itertools import chain

from fcspc_exact._input.cells import END_COMMENT, Rows, is_nearly_all, most, number
from fcspc_exact._input.document import Document
from fcspc_exact._input.layouts import Hints, Likeness, Mismatch, as_prose
from fcspc_exact._input.literals import counts_in_hex, counts_up, in_base, is_literal, truth
from fcspc_exact._input.tables.blocks import looks_keyed
from fcspc_exact._input.tables.rows import has_a_bar, symbol_in, table_rows
from fcspc_exact._input.tables.values import Table, column_values, is_mark, joined, k_of, row_values
from fcspc_exact._spaces.words import length_for, longest_within, to_texts

_DECLARATION = r"(?:[A-Za-z_][\w :<>,*]*(?:\[[^\]=]*\])*\s*(?:=|<-|:=)\s*)?(?:[A-Za-z_][\w.]*\(?)?"
_LIST = re.compile(rf"{_DECLARATION}[\[{{(](?P<items>.*?)[\]}})](?:,\s*dtype=[\w.<>']+)?\)?;?", re.DOTALL)
_IN_A_DICT = re.compile(r':|^\s*\{\s*"')
_HEX_TABLE = re.compile(r"(?i)0x[0-9a-f]*[2-9a-f][0-9a-f]*|[0-9]*[a-f][0-9a-f]*")
_NAME = re.compile(r"[^\W\d][\w\[\]() ]*")
_ITEM = re.compile(r"""'([^']*)'|"([^"]*)"|np\.\w+\(([^()]*)\)|np\.(True|False)_|([^\s,;\[\]{}]+)""")


def _is_atom(cell: str, hints: Hints) -> bool:
    return is_literal(cell) or in_base(cell, 16) is not None or is_mark(cell, hints)


def _is_listed(document: Document) -> re.Match[str] | None:
    return _LIST.fullmatch(re.sub(r"/\*.*?\*/", " ", END_COMMENT.sub("", "\n".join(document.lines))).strip())


def bracketed(document: Document, hints: Hints) -> Iterator[Table]:
    """A list as Python, NumPy, C, R or MATLAB writes it, flat or in rows."""
    if not (match := _is_listed(document)):
        return
    if isinstance(document.json, dict) or _IN_A_DICT.search(match["items"]):
        return
    nested = re.search(r"[\]};]", re.sub(r"""'[^']*'|"[^"]*\"""", "", match["items"]))
    if nested and not hints.layout and looks_keyed(document, hints):
        return
    found = list(_ITEM.finditer(match["items"]))
    for item in found:
        if item[5] and not _is_atom(item[5], hints):
            cause = f"the list holds {item[5][:24]!r}, which is not a number, a truth value or quoted text"
            raise Mismatch(cause, Likeness.FAIR)
    if re.search(r"[,\[{]\s*,", "[" + match["items"]):
        raise Mismatch("the list has an empty place", Likeness.FAIR)
    cells = [str(item[item.lastindex or 0]).strip() for item in found]
    k_of(len(cells), hints, Likeness.FAIR)
    yield Table(row_values(cells, hints) if all(item[5] for item in found) else column_values(cells, hints))


def _looks_structured(text: str) -> bool:
    """Whether a line of text is more likely a row of some other layout than one value."""
    unbalanced = any(text.count(one) != text.count(other) for one, other in ("()", "[]", "{}"))
    return unbalanced or bool(re.search(r"^\.[a-z]|^\W*[0-9][^A-Za-z]*[\s:=>|&]|->|=>|[0-9)]\s*[:=]|[;,]$", text))


def _count_headings(cells: list[str], q: int) -> int:
    """What is too many for a table, if it is one line of text, or two above numbers."""
    extra = len(cells) - q ** longest_within(len(cells), q)
    allowed = 2 if all(number(cell) is not None for cell in cells[extra:]) else 1
    are_headings = extra <= allowed and all(number(cell) is None and cells.count(cell) == 1 for cell in cells[:extra])
    return extra if are_headings else 0


def column(document: Document, hints: Hints) -> Iterator[Table]:
    rows, blank_divided = table_rows(document)
    if document.suffix in (".truth", ".pla") and not hints.layout:
        return
    if not rows or (not blank_divided and any(len(row) > 1 for row in rows[2:] or rows)):
        return
    cells = [" ".join(row) for row in rows]
    below_a_heading = rows[1:] if len(rows) > 2 else rows
    has_several_a_row = any(len(row) > 1 and most(_is_atom(cell, hints) for cell in row) for row in below_a_heading)
    if not hints.layout and (has_several_a_row or any(map(_looks_structured, cells[1:] or cells))):
        return
    heading, headings = cells[0].lower(), _count_headings(cells, hints.alphabet)
    cells, skipped = cells[headings:], rows[:headings]
    k = k_of(len(cells), hints)
    messages = to_texts(range(len(cells)), k, hints.alphabet)
    if heading in ("message", "u") or (k > 1 and cells in (messages, messages[::-1])):
        cause = "there are headings or messages, but no values; the function f(u) = u is named identity"
        raise Mismatch(cause, Likeness.FAIR)
    yield Table(column_values(cells, hints), as_prose(skipped))


def _is_values(row: list[str], hints: Hints) -> bool:
    """Single letters could be hex digits, but a few of them alone are a heading."""
    letters = {cell for cell in row if len(cell) == 1 and cell.isalpha() and truth(cell) is None}
    are_all_atoms = len(row) > 3 and all(_is_atom(cell, hints) for cell in row)
    return are_all_atoms or most(_is_atom(cell, hints) and cell not in letters for cell in row)


def _block(document: Document, hints: Hints) -> tuple[Rows, Rows]:
    """The rows of plain values, and those above and below them. R's "[17]" in front of a row is dropped."""
    rows = [row[1:] if re.fullmatch(r"\[[0-9]+\]", row[0]) else row for row in table_rows(document)[0] if row]
    plain = [i for i, row in enumerate(rows) if _is_values(row, hints)]
    arrows = [line for line in document.lines if re.search(r"[0-9)]\s*(:|=|->)", line)]
    if not plain or len(arrows) > 2:
        return [], []
    width, around = len(rows[plain[0]]), rows[: plain[0]] + rows[plain[-1] + 1 :]
    for row in around:
        numbers = sum(number(cell) is not None for cell in row)
        if len(row) > 1 and abs(len(row) - width) <= 1 and 3 * numbers > len(row):
            return [], []  # that is a damaged row, and no note
    return rows[plain[0] : plain[-1] + 1], around


def _without_margins(rows: Rows) -> Rows | None:
    """The inside of a grid whose first row and column count, as an S-box's do."""
    top, side = rows[0][-(len(rows[-1]) - 1) :], [row[0] for row in rows[1:]]
    across = len(top) > 2 and len(side) > 1 and (counts_up(top, (0,)) or counts_in_hex(top))
    down = counts_up(side, (0,)) or counts_in_hex(side) or counts_in_hex(side, len(top))
    return [row[1:] for row in rows[1:]] if across and down and len(top) >= len(side) else None


def _may_be_keyed(rows: Rows, around: Rows, document: Document, hints: Hints) -> bool:
    """Whether messages seem to stand along the top or down the side. Those of a wide grid may do so by chance."""
    if _has_named_inputs(rows, around, hints) or (has_a_bar(document) and _starts_with_symbols(rows, hints)):
        return True
    top, side = rows[0], [row[0] for row in rows]
    if len(rows) == 2:
        counting = [i for i, cell in enumerate(top) if i in (in_base(cell.removeprefix("0x"), b) for b in (2, 10, 16))]
        could_be_one_bit = len(top) == 2 and not "".join(side).strip("01")
        if could_be_one_bit or is_nearly_all(len(counting), len(top)):
            return True
    is_narrow = len(top) < max(len(rows), 3)
    could_be_two_bits = len(rows) == 4 and len(side[0]) in (2, 3)
    is_numbered = len(rows) > 2 and counts_up(side)
    has_other_rows = len(table_rows(document)[0]) > len(rows)
    return (is_narrow or could_be_two_bits or is_numbered or has_other_rows) and looks_keyed(document, hints)


def _has_named_inputs(rows: Rows, around: Rows, hints: Hints) -> bool:
    """Whether each column has a name, and the first two hold symbols, as in a table with rows left out."""
    is_named = any(len(row) == len(rows[0]) and all(map(_NAME.fullmatch, row)) for row in around)
    return is_named and len(rows[0]) > 2 and _starts_with_symbols(rows, hints)


def _starts_with_symbols(rows: Rows, hints: Hints) -> bool:
    return all(symbol_in(cell, hints) for row in rows for cell in row[:2])


def _line_of_text(rows: Rows, hints: Hints) -> Rows:
    """Text values on one line, perhaps under a title. If they all differ, they may as well be a heading."""
    cells = rows[-1]
    if rows[0][:1] in (["message"], ["u"]):
        raise Mismatch("there are headings, but no values", Likeness.FAIR)
    has_repeats = len(set(cells)) < len(cells)
    is_a_lone_pair = len(cells) == 2 and (len(rows) == 1 or len(rows[0]) != 2)
    is_under_data = len(rows) > 1 and re.search("[0-9#]", "".join(rows[0][-1:]))
    is_likely = (has_repeats or is_a_lone_pair) and not is_under_data and all(number(cell) is None for cell in cells)
    return [cells] if (is_likely or hints.layout) and not any(map(_looks_structured, cells)) else []


def grid(document: Document, hints: Hints) -> Iterator[Table]:
    """One row, or rows of one width that wrap."""
    if _is_listed(document):
        return
    rows, around = _block(document, hints)
    if not rows and len(every := table_rows(document)[0]) in (1, 2):
        rows, around = _line_of_text(every, hints), every[:-1]
    if not rows or max(map(len, rows)) < 2:
        return
    if inside := len(rows) > 2 and _without_margins(rows):
        rows = inside
    elif len(rows) > 1 and not hints.layout and _may_be_keyed(rows, around, document, hints):
        return
    width = len(rows[0])
    for i, row in enumerate(rows, 1):
        if len(row) > width or (len(row) < width and i < len(rows)):  # the last may be short
            raise Mismatch(f"row {i} has {len(row)} values, but row 1 has {width}")
    cells = [cell for row in rows for cell in row]
    strays = [cell for cell in cells if not _is_atom(cell, hints)]
    if strays and _is_values(cells, hints):
        raise Mismatch(f"the grid holds {strays[0][:24]!r}, which is not a number or a truth value")
    k_of(len(cells), hints)
    yield Table(row_values(cells, hints), as_prose(around) + (["the margins"] if inside else []))


def output_rows(document: Document, hints: Hints) -> Iterator[Table]:
    """One row of outputs for each message. Unless it is asked for, it only casts doubt on a narrow grid."""
    rows, around = _block(document, hints)
    has_one_for_each_message = hints.alphabet ** length_for(len(rows), hints.alphabet) == len(rows)
    if len(set(map(len, rows))) != 1 or len(rows[0]) < 2 or not has_one_for_each_message:
        return
    bits = all(cell in ("0", "1") or truth(cell) is not None for row in rows for cell in row)
    narrow = len(rows) > len(rows[0]) and (bits or len(rows[0]) == 2) and not looks_keyed(document, hints)
    if hints.layout or (narrow and any(chain(grid(document, hints), bracketed(document, hints)))):
        yield Table(joined([column_values(cells, hints) for cells in zip(*rows, strict=True)], hints), as_prose(around))


def digit_string(document: Document, hints: Hints) -> Iterator[Table]:
    line = document.lines[0] if len(document.lines) == 1 else ""
    if _HEX_TABLE.fullmatch(line):
        cause = "a truth table in hex is not read, as its order is in doubt; write out each value"
        raise Mismatch(cause, Likeness.FAIR)
    if re.fullmatch(r"[0-9][0-9xX-]+", line) and (document.suffix != ".truth" or hints.layout):
        k_of(len(line), hints)
        could_be_hex = hints.alphabet == 2 and line.isdecimal() and line.strip("01")
        if could_be_hex and not hints.layout and hints.k is None:
            cause = "this could be a truth table in hex; if each digit is a value, give --layout digits"
            raise Mismatch(cause, Likeness.FAIR)
        yield Table(column_values(list(line), hints))
