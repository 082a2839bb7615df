"""Tables that name each message beside its value. They match only if every message is there."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain
from string import ascii_lowercase

from fcspc_exact._errors import brief
from fcspc_exact._input.cells import END_COMMENT, Rows, number
from fcspc_exact._input.document import Document
from fcspc_exact._input.layouts import Hints, Mismatch, as_prose, either, outside
from fcspc_exact._input.literals import VERILOG, counts_in_hex, counts_up, in_base, marked, natural, truth
from fcspc_exact._input.prose import words_in
from fcspc_exact._input.tables.rows import digits, has_a_bar, message_in, symbol_in, table_rows
from fcspc_exact._input.tables.values import (
    Table,
    chosen_outputs,
    column_values,
    is_mark,
    joined,
    k_of,
    require_k,
    row_values,
    value_of,
)
from fcspc_exact._spaces.words import SYMBOLS, length_for, to_text

_NOTES = re.compile(
    r"(notes?|comments?|remarks?|descriptions?|explanations?|reasons?|why|meaning|source)\b", re.IGNORECASE
)
_INPUT = re.compile(r"(?i:^(?:in|input|sel)(?![a-z])|^c_?in$|[_ ]in$)")
_THE_OUTPUT = re.compile(r"(?i)out|output|result|value|[fyz]|f\(.*\)")
_KEY = rf"""{VERILOG}|0x\w+|["']?(?:0b)?[0-9]+["']?|[(\[][0-9, ]+[)\]]|[0-9](?:[ ,]+[0-9])+"""
_ARROW = re.compile(
    rf"(?:\w+(?=[(\[]))?[(\[]?(?P<key>{_KEY})[)\]]?\s*(?:\|?-+>|=>|:=|[:=\u2192\u21a6])\s*(?P<value>.*?)[,;]?"
)


@dataclass(frozen=True)
class _Block:
    """The rows that start with a message or a row number, and the heading above them."""

    rows: Rows
    header: list[str]
    blank_divided: bool
    others: Sequence[Sequence[str]] = ()  # the file's other rows
    name_before: str = ""  # the heading of the last column that was cut off

    def without_columns(self, count: int) -> "_Block":
        rows = [row[count:] or [""] for row in self.rows]
        return replace(self, rows=rows, header=self.header[count:], name_before="".join(self.header[count - 1 : count]))


def _is_key(cell: str) -> bool:
    return digits(cell) is not None or number(cell) is not None or marked(cell) is not None


def _blocks(document: Document) -> Iterator[_Block]:
    rows, blank_divided = table_rows(document)
    rows = [row or [""] for row in rows if not re.fullmatch(r"[-=~+_: ]{3,}", " ".join(row))]
    keyed = [
        i
        for i, row in enumerate(rows)
        if len(row) > 1 and (_is_key(row[0]) or re.fullmatch("[0-9a-fA-F]{1,4}", row[0]))
    ]
    while keyed and not _is_key(rows[keyed[0]][0]):
        keyed.pop(0)
    if len(keyed) < 2 or 2 * sum(rows[i][1] in (":", "=", "->", "=>") for i in keyed) > len(keyed):
        return
    body = rows[keyed[0] : keyed[-1] + 1] + [
        row for row in rows[keyed[-1] + 1 :] if digits(row[0])
    ]  # the rest are notes
    if sum(len(row) == len(body[0]) and row[0][:1].isdecimal() for row in rows[: keyed[0]] + rows[keyed[-1] + 1 :]) > 1:
        return  # those are damaged rows, and no title or note
    header = rows[keyed[0] - 1] if keyed[0] else []
    if (width := max(map(len, body))) > 3 and len(body) == 2 and counts_in_hex(body[0][:2]):
        return  # the messages are along the top
    header = [""] * (len(header) == width - 1 and blank_divided) + header  # pandas and R leave out the corner
    others = outside(rows, body)
    yield _Block(body, header if len(header) >= width or not blank_divided else [], blank_divided, others)
    if counts_up(body[0], (0,)) and len(body) > 2:  # the column numbers that pandas writes
        yield _Block(body[1:], [], blank_divided, [*others, body[0]])


def _numbered(block: _Block) -> bool:
    """Whether the first column could be the row numbers of pandas or R."""
    first = [row[0] for row in block.rows]
    return any(sorted(first) == sorted(map(str, range(n, n + len(first)))) for n in (0, 1))


def _frames(document: Document) -> Iterator[_Block]:
    for block in _blocks(document):
        numbered = _numbered(block) and any(len(row) > 2 and digits(row[1]) for row in block.rows)
        if not numbered or not (block.header[:1] == [""] or all(row[0] == row[1] for row in block.rows if row[1:])):
            yield block
        if numbered:
            yield block.without_columns(1)


def _is_plain(cell: str, hints: Hints) -> bool:
    return natural(cell) is not None or number(cell) is not None or truth(cell) is not None or is_mark(cell, hints)


def _output_cells(rest: _Block, hints: Hints) -> Rows:
    if not rest.blank_divided:
        return rest.rows
    # Blanks also stand inside text, so whatever follows the leading numbers is one cell.
    cuts = [next((i for i, cell in enumerate(row) if not _is_plain(cell, hints)), len(row)) for row in rest.rows]
    cut = sorted(cuts)[len(cuts) // 2 if len(cuts) > 2 or min(cuts) else 0]
    if cut == 0 and len(rest.header) > 1 and all(len(row) == len(rest.header) for row in rest.rows):
        return rest.rows
    return [[*row[:cut], " ".join(row[cut:])] if row[cut:] else row for row in rest.rows]


def _table(messages: list[int], k: int, rest: _Block, hints: Hints) -> Table:
    """`rest` is what stands beside the messages."""
    q, rows = hints.alphabet, _output_cells(rest, hints)
    require_k(k, hints)
    names = (rest.header + [""] * (width := max(map(len, rows))))[:width]
    columns = [[row[j] if j < len(row) else "" for row in rows] for j in range(width)]
    if (
        len(rows) <= q
        and any(sum(_is_plain(cell, hints) for cell in row) > 2 for row in rest.rows)
        and not rest.header
        and not hints.layout
    ):
        raise Mismatch("so few and such long rows are a grid", 0)
    is_settled = hints.k is not None or hints.outputs is not None
    if width > 1 and not is_settled and all(symbol_in(cell, hints) for cell in columns[0]):
        _refuse_an_input_as_an_output(rest.name_before, names, k)
    outputs, doubtful = chosen_outputs(names, hints), []
    for j in outputs[1:] if hints.outputs is None else ():
        if _holds_notes(names[j], columns[j], hints):
            outputs.remove(j)
        elif "" in columns[j]:
            row = max(rows, key=len) if 2 * columns[j].count("") > len(rows) else rows[columns[j].index("")]
            raise Mismatch(
                f"a row has {len(row)} cells after its message, {brief(' '.join(row))}, unlike the others; if one is "
                "a note, list the values with --outputs",
                3,
            )
        elif _NOTES.match(names[j]) or not any(_is_plain(cell, hints) for cell in columns[j]):
            doubtful.append(j)
    places: dict[int, int] = {}
    for i, u in enumerate(messages):
        for j in outputs if places.setdefault(u, i) != i else ():
            if value_of(known := columns[j][places[u]]) != value_of(columns[j][i]):
                raise Mismatch(
                    f"message {to_text(u, k, q)} has two values, {brief(known)} and {brief(columns[j][i])}", 3
                )
    for u in (u for u in range(q**k) if u not in places):
        counted = f"there are {len(places)} of the {q**k} for k = {k}"
        raise Mismatch(f"message {to_text(u, k, q)} is missing: {counted}", 3 if 2 * len(places) > q**k else 1)
    values = {j: column_values([columns[j][places[u]] for u in range(q**k)], hints) for j in outputs}
    sure = joined([values[j] for j in outputs if j not in doubtful], hints)
    for j in doubtful:  # if the other outputs decide it, it changes nothing
        if len(set(zip(sure, values[j], strict=True))) > len(set(sure)):
            raise Mismatch(f"output {names[j] or j + 1} could be values or notes; list the values with --outputs", 4)
    unused = [j for j in range(width) if j not in outputs or j in doubtful]
    return Table(sure, _skipped(rest.others) + [f"the column {brief(names[j] or j + 1)}" for j in unused])


def _refuse_an_input_as_an_output(last_input: str, outputs: list[str], k: int) -> None:
    """A table with rows left out can be a whole one for a smaller k. Only its heading tells."""
    first, last = outputs[0], outputs[-1]
    is_named_an_input = _INPUT.search(first) and not _INPUT.search(last)
    goes_on_from_the_inputs = _stem(first) == _stem(last_input) != _stem(last) and first != _stem(first)
    is_the_next_letter = _is_in_a_series([last_input, first])
    is_named_like_the_inputs = (len(first) == 1) == (len(last_input) == 1) and not _is_in_a_series(outputs)
    precedes_the_output = _THE_OUTPUT.fullmatch(last) and is_named_like_the_inputs
    if first and (is_named_an_input or goes_on_from_the_inputs or is_the_next_letter or precedes_the_output):
        cause = f"the column {brief(first)} is headed like an input, and then some messages are missing"
        raise Mismatch(f"{cause}; list them all, or give -k {k} if it is an output", 5)


def _stem(name: str) -> str:
    """Of x1, x[1] or in_a."""
    return re.sub(r"[\W_]*[0-9]+\W*$|[_ ][A-Za-z]$", "", name)


def _is_in_a_series(names: list[str]) -> bool:
    """As x, y, z are."""
    return all(len(name) == 1 for name in names) and "".join(names).lower() in ascii_lowercase


def _holds_notes(name: str, cells: list[str], hints: Hints) -> bool:
    """Text that is headed or marked as notes, or that is sentences. Short or repeated labels may be values."""
    filled = [cell for cell in cells if cell]
    texts = [cell for cell in filled if not _is_plain(cell, hints)]
    marked_as_notes = _NOTES.match(name) or all(re.match(r"[#%]|//|--|\(.*[^\W\d]{2}", cell) for cell in texts)
    sentences = 2 * sum(words_in(cell) > 1 for cell in texts) > len(texts)
    one_for_each = 2 * len(set(texts)) > len(texts) or 2 * len(filled) <= len(cells)
    return not filled or (2 * len(texts) > len(filled) and bool(marked_as_notes or (sentences and one_for_each)))


def _skipped(rows: Sequence[Sequence[str]]) -> list[str]:
    """Every message has been found, so a row that counts the columns is not one more."""
    counting = [row for row in rows if len(row) > 1 and counts_up([cell for cell in row if cell], (0,))]
    return as_prose(outside(rows, counting[:1])) + ["the column numbers"] * len(counting)


def _by_message(block: _Block, hints: Hints) -> Table:
    q, spelt = hints.alphabet, [message_in(row[0], hints) for row in block.rows]
    symbols = SYMBOLS[:q]
    if wrong := [row[0] for row, text in zip(block.rows, spelt, strict=True) if text is None or text.strip(symbols)]:
        hint = "; for more symbols give --alphabet" if wrong[0].isdecimal() else ""
        hint = (
            "; a spreadsheet rounded it, so format the column as text"
            if re.search(r"\dE\+?\d", wrong[0], re.I)
            else hint
        )
        made_of = "0 and 1" if q == 2 else f"0 to {symbols[-1]}"
        wide = len(wrong[0]) > 1 and len(set(map(len, filter(None, spelt)))) == 1
        raise Mismatch(
            f"the message {brief(wrong[0])} is not made of {made_of}{hint}",
            3 if wide or 4 * len(wrong) <= len(spelt) else 1,
        )
    k = max(len(text or "") for text in spelt)
    if k == 1 and len(spelt) > q + 1:
        raise Mismatch("the messages repeat", 0)
    if len({len(text or "") for text in spelt if text != "0" and str(text).startswith("0")} | {k}) > 1:
        raise Mismatch("the messages have different lengths", 3)
    return _table([int(text or "", q) for text in spelt], k, block.without_columns(1), hints)


def _by_columns(block: _Block, hints: Hints) -> Table:
    q = hints.alphabet
    k = length_for(len({tuple(row) for row in block.rows}), q)
    leading = [next((j for j, cell in enumerate(row) if not symbol_in(cell, hints)), len(row)) for row in block.rows]
    if k < 2 or 2 * sum(count >= k - 1 > 0 for count in leading) <= len(leading):
        raise Mismatch("no columns hold the messages", 0)
    k -= 2 * sum(count >= k and len(row) > k for count, row in zip(leading, block.rows, strict=True)) <= len(leading)
    for row in (row for count, row in zip(leading, block.rows, strict=True) if count < k):
        raise Mismatch(f"the row {brief(' '.join(row))} does not start with {k} symbols", 2)
    if k < 2:
        raise Mismatch("no columns hold the messages", 0)
    return _table(
        [int("".join(str(symbol_in(cell, hints)) for cell in row[:k]), q) for row in block.rows],
        k,
        block.without_columns(k),
        hints,
    )


def _by_number(block: _Block, hints: Hints) -> Table:
    cells = [row[0] for row in block.rows]
    ways: list[list[int | None]] = [list(map(natural, cells)), [in_base(cell, 16) for cell in cells]]
    numbers = max(ways, key=lambda way: len(set(way) & set(range(len(cells)))))
    if len(cells) <= min(hints.alphabet, 10) or 4 * len(set(numbers) & set(range(len(cells) + 1))) < 3 * len(cells):
        raise Mismatch("no column counts the messages", 0)
    if None in numbers:
        raise Mismatch(f"the message {brief(cells[numbers.index(None)])} is not a number", 2)
    messages, k = [n or 0 for n in numbers], length_for(len(set(numbers)), hints.alphabet)
    if max(messages) >= hints.alphabet**k:
        raise Mismatch(f"there are {len(set(numbers))} messages, counted from 0, but one is {max(messages)}", 2)
    return _table(messages, k, block.without_columns(1), hints)


def message_rows(document: Document, hints: Hints) -> Iterator[Table]:
    return either(*(partial(_by_message, block, hints) for block in chain(_frames(document), _turned(document, hints))))


def _turned(document: Document, hints: Hints) -> Iterator[_Block]:
    """The rows with their last cell first, if it seems to be the message."""
    rows = table_rows(document)[0]
    ending = [row for row in rows if len(row) in (2, 3) and message_in(row[-1], hints)]
    ending = ending[len(ending) % 2 == 1 < len(ending) and counts_up(ending[0], (0,)) and hints.alphabet == 2 :]
    if len(ending) < max(len(rows) - 2, 2) or rows[-1] is not ending[-1] or len({len(row) for row in ending}) > 1:
        return
    block = _Block([[row[-1], row[-2]] for row in ending], [], False, outside(rows, ending))
    alone = len(ending[0]) == 2 or (len(ending) > 2 and _numbered(_Block(ending, [], False)))
    if (
        alone
        and _holds_messages(block, hints)
        and (len(ending) > 2 or (ending[0][-1] != ending[1][-1] and any(row[0].strip("01") for row in ending)))
    ):
        yield block


def symbol_columns(document: Document, hints: Hints) -> Iterator[Table]:
    inputs = len(document.lines[-1].partition("|")[0].split()) if has_a_bar(document) else 0
    for table in either(*(partial(_by_columns, block, hints) for block in _frames(document))):
        k = length_for(len(table.content), hints.alphabet)
        if inputs > k + any(map(_numbered, _blocks(document))) and hints.k is None:
            raise Mismatch(f"{inputs} inputs stand before the bar, so some messages are missing; list them all", 5)
        yield table


def numbered_rows(document: Document, hints: Hints) -> Iterator[Table]:
    blocks = list(_blocks(document))
    further = any(_holds_messages(block.without_columns(1), hints) for block in blocks)
    if hints.layout or not (further or (any(_turned(document, hints)) and any(len(b.rows[0]) > 2 for b in blocks))):
        yield from either(*(partial(_by_number, block, hints) for block in blocks))


def _holds_messages(block: _Block, hints: Hints) -> bool:
    """Whether most rows start with different messages and go on, as in a keyed table that may be damaged."""
    rows, symbols = block.rows, SYMBOLS[: hints.alphabet]
    k = length_for(len(rows) - (len(rows) > 3), hints.alphabet)
    in_one = {
        text
        for row in rows
        if len(row) > 1 and (text := message_in(row[0], hints)) and not text.strip(symbols) and len(text) <= k + 1
    }
    in_columns = {
        tuple(symbol_in(cell, hints) for cell in row[:k])
        for row in rows
        if len(row) > k and all(symbol_in(cell, hints) for cell in row[:k])
    }
    return 4 * max(len(in_one), len(in_columns)) >= 3 * len(rows)


def looks_keyed(document: Document, hints: Hints) -> bool:
    """A layout of values alone must not take such a file, or it would read a damaged table as a longer one."""
    for block in _blocks(document):
        rows = block.rows
        counting = sum(natural(row[0]) == i or in_base(row[0], 16) == i for i, row in enumerate(rows))
        if 4 * counting >= 3 * len(rows) or _numbered(block) or _holds_messages(block, hints):
            return True
    return any(_turned(document, hints))


def two_rows(document: Document, hints: Hints) -> Iterator[Table]:
    rows = [row for row in table_rows(document)[0] if len(row) > 1]
    for label in (0, 1) if len(rows) >= 2 else ():
        top, *below = (row[label:] for row in rows)
        if (not label and not _is_key(top[0])) or (label and _is_key(rows[0][0])):
            continue
        spelt = [message_in(cell, hints) or "?" for cell in top]
        as_messages = len(top) > 2 and spelt == [to_text(u, len(spelt[-1]), hints.alphabet) for u in range(len(top))]
        counting = top == ["0", "1"] or (len(top) > 2 and (counts_up(top, (0,)) or counts_in_hex(top)))
        if len(below) == 1 and (counting or as_messages):
            if len(below[0]) != len(top):
                raise Mismatch(f"the two rows have {len(top)} messages and {len(below[0])} values", 3)
            k_of(len(top), hints, 3)
            yield Table(row_values(below[0], hints), as_prose(outside(table_rows(document)[0], rows)))


def _is_stray(line: str, match: re.Match[str] | None, inside: bool) -> bool:
    """A second key in a value means that a comma was lost. A default case hides messages."""
    return bool(re.search(r"""[0-9]["')]?\s*:\s""", match["value"])) if match else inside or line.startswith("default")


def arrows(document: Document, hints: Hints) -> Iterator[Table]:
    """Lines such as `010: 1`, `f(0,1,0) -> 1` and `3'd2: y = 1'b1;`, or a dict."""
    lines = [END_COMMENT.sub("", line).strip() for line in document.lines]
    if document.json is None and (held := re.fullmatch(r"(?:\w+\s*=\s*)?\{(.*)\}", " ".join(lines))):
        lines = re.split(r""",\s*(?=(?:["']?\w+["']?|\([0-9, ]+\))\s*:)""", held[1].strip())
    matches = [_ARROW.fullmatch(line) for line in lines]
    found = [i for i, match in enumerate(matches) if match]
    if len(found) < 2 or 2 * len(found) < len(lines) - 6:
        return
    for i in (i for i, line in enumerate(lines) if _is_stray(line, matches[i], found[0] < i < found[-1])):
        raise Mismatch(f"the line {brief(lines[i])} is not a message and its value", 3)
    rows = []
    for match in filter(None, matches):
        key = match["key"] if "'" in match["key"][1:-1] else re.sub(r"[^\w]", "", match["key"])
        rows.append([key, re.sub(r"""^\w+\s*<?=\s*|^["'](.*)["']$""", r"\1", match["value"])])
    block = _Block(rows, [], False, [[line] for line, match in zip(lines, matches, strict=True) if not match])
    yield from either(partial(_by_message, block, hints), partial(_by_number, block, hints))
