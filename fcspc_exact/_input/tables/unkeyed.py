"""Tables of values alone, in the order of the messages."""

import re
from collections.abc import Iterator
from itertools import chain

from fcspc_exact._input.cells import END_COMMENT, Rows, number
from fcspc_exact._input.document import Document
from fcspc_exact._input.layouts import Hints, Mismatch, as_prose
from fcspc_exact._input.literals import counts_in_hex, counts_up, in_base, marked, truth
from fcspc_exact._input.tables.keyed import looks_keyed
from fcspc_exact._input.tables.rows import has_a_bar, symbol_in, table_rows
from fcspc_exact._input.tables.values import Table, column_values, is_mark, joined, k_of, row_values
from fcspc_exact._spaces.words import length_for, longest_within, to_texts

_DECLARATION = r"(?:[A-Za-z_][\w :<>,*]*(?:\[[^\]=]*\])*\s*(?:=|<-|:=)\s*)?(?:[A-Za-z_][\w.]*\(?)?"
_LIST = re.compile(rf"{_DECLARATION}[\[{{(](?P<items>.*?)[\]}})](?:,\s*dtype=[\w.<>']+)?\)?;?", re.DOTALL)
_NAME = re.compile(r"[^\W\d][\w\[\]() ]*")
_ITEM = re.compile(r"""'([^']*)'|"([^"]*)"|np\.\w+\(([^()]*)\)|np\.(True|False)_|([^\s,;\[\]{}]+)""")


def _is_atom(cell: str, hints: Hints) -> bool:
    spelt = number(cell), marked(cell), truth(cell), in_base(cell, 16)
    return any(value is not None for value in spelt) or is_mark(cell, hints)


def _is_listed(document: Document) -> re.Match[str] | None:
    return _LIST.fullmatch(re.sub(r"/\*.*?\*/", " ", END_COMMENT.sub("", "\n".join(document.lines))).strip())


def bracketed(document: Document, hints: Hints) -> Iterator[Table]:
    """A list as Python, NumPy, C, R or MATLAB writes it, flat or in rows."""
    if (
        not (match := _is_listed(document))
        or isinstance(document.json, dict)
        or re.search(r":|^\s*\{\s*\"", match["items"])
    ):
        return
    nested = re.search(r"[\]};]", re.sub(r"""'[^']*'|"[^"]*\"""", "", match["items"]))
    if nested and not hints.layout and looks_keyed(document, hints):
        return
    found = list(_ITEM.finditer(match["items"]))
    for item in found:
        if item[5] and not _is_atom(item[5], hints):
            raise Mismatch(f"the list holds {item[5][:24]!r}, which is not a number, a truth value or quoted text", 2)
    if re.search(r"[,\[{]\s*,", "[" + match["items"]):
        raise Mismatch("the list has an empty place", 2)
    cells = [str(item[item.lastindex or 0]).strip() for item in found]
    k_of(len(cells), hints, 2)
    yield Table(row_values(cells, hints) if all(item[5] for item in found) else column_values(cells, hints))


def _looks_structured(text: str) -> bool:
    """Whether a line of text is more likely a row of some other layout than one value."""
    unbalanced = any(text.count(one) != text.count(other) for one, other in ("()", "[]", "{}"))
    return unbalanced or bool(re.search(r"^\.[a-z]|^\W*[0-9][^A-Za-z]*[\s:=>|&]|->|=>|[0-9)]\s*[:=]|[;,]$", text))


def column(document: Document, hints: Hints) -> Iterator[Table]:
    rows, blank_divided = table_rows(document)
    if document.suffix in (".truth", ".pla") and not hints.layout:
        return
    if not rows or (not blank_divided and any(len(row) > 1 for row in rows[2:] or rows)):
        return
    cells = [" ".join(row) for row in rows]
    several = any(2 * sum(_is_atom(cell, hints) for cell in row) > len(row) > 1 for row in rows[len(rows) > 2 :])
    if not hints.layout and (several or any(map(_looks_structured, cells[-1:] + cells[1:]))):
        return
    heading, skipped = cells[0].lower(), []
    headings = len(cells) - hints.alphabet ** longest_within(len(cells), hints.alphabet)
    numeric = all(number(cell) is not None for cell in cells[headings:])
    if 0 < headings <= 1 + numeric and all(
        number(cell) is None and cells.count(cell) == 1 for cell in cells[:headings]
    ):
        cells, skipped = cells[headings:], rows[:headings]
    k = k_of(len(cells), hints)
    messages = to_texts(range(len(cells)), k, hints.alphabet)
    if heading in ("message", "u") or (k > 1 and cells in (messages, messages[::-1])):
        raise Mismatch("there are headings or messages, but no values; the function f(u) = u is named identity", 2)
    yield Table(column_values(cells, hints), as_prose(skipped))


def _is_values(row: list[str], hints: Hints) -> bool:
    """Single letters could be hex digits, but a few of them alone are a heading."""
    atoms = [cell for cell in row if _is_atom(cell, hints)]
    return (
        2 * sum(len(cell) > 1 or not cell.isalpha() or truth(cell) is not None for cell in atoms) > len(row)
        or len(atoms) == len(row) > 3
    )


def _block(document: Document, hints: Hints) -> tuple[Rows, Rows]:
    """The rows of plain values, and those above and below them. R's "[17]" in front of a row is dropped."""
    rows = [row[1:] if re.fullmatch(r"\[[0-9]+\]", row[0]) else row for row in table_rows(document)[0] if row]
    plain = [i for i, row in enumerate(rows) if _is_values(row, hints)]
    if not plain or sum(bool(re.search(r"[0-9)]\s*(:|=|->)", line)) for line in document.lines) > 2:
        return [], []
    width, around = len(rows[plain[0]]), rows[: plain[0]] + rows[plain[-1] + 1 :]
    if any(
        abs(len(row) - width) <= 1 and 3 * sum(number(cell) is not None for cell in row) > len(row) > 1
        for row in around
    ):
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
    counting = sum(
        i in (in_base(cell.removeprefix("0x"), base) for base in (2, 10, 16)) for i, cell in enumerate(rows[0])
    )
    if len(rows) == 2 and (
        4 * counting >= 3 * len(rows[0]) or (len(rows[0]) == 2 and not (rows[0][0] + rows[1][0]).strip("01"))
    ):
        return True
    narrow = (
        len(rows[0]) < max(len(rows), 3)
        or len(rows) == 4 > len(rows[0][0]) > 1
        or counts_up([row[0] for row in rows * (len(rows) > 2)])
    )
    return (narrow or len(table_rows(document)[0]) > len(rows)) and looks_keyed(document, hints)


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
        raise Mismatch("there are headings, but no values", 2)
    titled = len(rows) == 1 or len(rows[0]) != len(cells) or len(set(cells)) < len(cells)
    likely = (
        titled
        and (len(set(cells)) < len(cells) or len(cells) == 2)
        and not re.search("[0-9#]", "".join(rows[0][-1:] * (len(rows) > 1)))
    )
    likely = likely and all(number(cell) is None for cell in cells)
    return [cells] if (likely or hints.layout) and not any(map(_looks_structured, cells)) else []


def grid(document: Document, hints: Hints) -> Iterator[Table]:
    """One row, or rows of one width that wrap."""
    rows, around = ([], []) if _is_listed(document) else _block(document, hints)
    if not rows and not _is_listed(document) and 0 < len(every := table_rows(document)[0]) <= 2:
        rows, around = _line_of_text(every, hints), every[:-1]
    if not rows or max(map(len, rows)) < 2:
        return
    if inside := len(rows) > 2 and _without_margins(rows):
        rows = inside
    elif len(rows) > 1 and not hints.layout and _may_be_keyed(rows, around, document, hints):
        return
    for i in (
        i for i, row in enumerate(rows, 1) if len(row) != len(rows[0]) and (i < len(rows) or len(row) > len(rows[0]))
    ):
        raise Mismatch(f"row {i} has {len(rows[i - 1])} values, but row 1 has {len(rows[0])}")
    cells = [cell for row in rows for cell in row]
    strays = [cell for cell in cells if not _is_atom(cell, hints)] if _is_values(cells, hints) else []
    for cell in strays:
        raise Mismatch(f"the grid holds {cell[:24]!r}, which is not a number or a truth value")
    k_of(len(cells), hints)
    yield Table(row_values(cells, hints), as_prose(around) + (["the margins"] if inside else []))


def output_rows(document: Document, hints: Hints) -> Iterator[Table]:
    """One row of outputs for each message. Unless it is asked for, it only casts doubt on a narrow grid."""
    rows, around = _block(document, hints)
    if (
        len({len(row) for row in rows}) != 1
        or len(rows[0]) < 2
        or hints.alphabet ** length_for(len(rows), hints.alphabet) != len(rows)
    ):
        return
    bits = all(cell in ("0", "1") or truth(cell) is not None for row in rows for cell in row)
    narrow = len(rows) > len(rows[0]) and (bits or len(rows[0]) == 2) and not looks_keyed(document, hints)
    if hints.layout or (narrow and any(chain(grid(document, hints), bracketed(document, hints)))):
        yield Table(joined([column_values(cells, hints) for cells in zip(*rows, strict=True)], hints), as_prose(around))


def digit_string(document: Document, hints: Hints) -> Iterator[Table]:
    if len(document.lines) == 1 and re.fullmatch(
        r"(?i)0x[0-9a-f]*[2-9a-f][0-9a-f]*|[0-9]*[a-f][0-9a-f]*", document.lines[0]
    ):
        raise Mismatch("a truth table in hex is not read, as its order is in doubt; write out each value", 2)
    if (
        len(document.lines) == 1
        and re.fullmatch(r"[0-9][0-9xX-]+", document.lines[0])
        and (document.suffix != ".truth" or hints.layout)
    ):
        k_of(len(document.lines[0]), hints)
        could_be_hex = hints.alphabet == 2 and document.lines[0].isdecimal() and document.lines[0].strip("01")
        if could_be_hex and not hints.layout and hints.k is None:
            raise Mismatch("this could be a truth table in hex; if each digit is a value, give --layout digits", 2)
        yield Table(column_values(list(document.lines[0]), hints))
