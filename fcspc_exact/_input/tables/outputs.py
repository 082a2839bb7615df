"""From the cells beside the messages to the function's values. Some columns may be notes."""

import re
from collections.abc import Sequence
from statistics import median_high
from string import ascii_lowercase

from fcspc_exact._errors import brief
from fcspc_exact._input.cells import Rows, most
from fcspc_exact._input.layouts import Hints, Likeness, Mismatch, as_prose, outside
from fcspc_exact._input.literals import counts_up, is_literal
from fcspc_exact._input.prose import words_in
from fcspc_exact._input.tables.blocks import Block
from fcspc_exact._input.tables.rows import symbol_in
from fcspc_exact._input.tables.values import Table, chosen_outputs, column_values, is_mark, joined, require_k, value_of
from fcspc_exact._spaces.words import to_text

_NOTES = re.compile(r"(?i)(notes?|comments?|remarks?|descriptions?|explanations?|reasons?|why|meaning|source)\b")
_INPUT = re.compile(r"(?i:^(?:in|input|sel)(?![a-z])|^c_?in$|[_ ]in$)")
_THE_OUTPUT = re.compile(r"(?i)out|output|result|value|[fyz]|f\(.*\)")
_WAY_OUT = "list the values with --outputs"


def table_of(messages: list[int], k: int, beside: Block, hints: Hints) -> Table:
    require_k(k, hints)
    rows = _output_cells(beside, hints)
    width = max(map(len, rows))
    names = (beside.header + [""] * width)[:width]
    columns = [[row[j] if j < len(row) else "" for row in rows] for j in range(width)]
    could_be_a_grid = len(rows) <= hints.alphabet and not beside.header and not hints.layout
    if could_be_a_grid and any(sum(_is_plain(cell, hints) for cell in row) > 2 for row in beside.rows):
        raise Mismatch("so few and such long rows are a grid", Likeness.NONE)
    is_settled = hints.k is not None or hints.outputs is not None
    if width > 1 and not is_settled and all(symbol_in(cell, hints) for cell in columns[0]):
        _refuse_an_input_as_an_output(beside.name_before, names, k)
    outputs, doubtful = chosen_outputs(names, hints), []
    if hints.outputs is None:
        outputs = [j for j in outputs if j == 0 or not _holds_notes(names[j], columns[j], hints)]
        for j in outputs[1:]:
            _require_filled(columns[j], rows)
            if _NOTES.match(names[j]) or not any(_is_plain(cell, hints) for cell in columns[j]):
                doubtful.append(j)
    order = _row_of_each_message(messages, k, [columns[j] for j in outputs], hints.alphabet)
    values = {j: column_values([columns[j][i] for i in order], hints) for j in outputs}
    sure = joined([values[j] for j in outputs if j not in doubtful], hints)
    for j in doubtful:  # if the other outputs decide it, it changes nothing
        if len(set(zip(sure, values[j], strict=True))) > len(set(sure)):
            raise Mismatch(f"output {names[j] or j + 1} could be values or notes; {_WAY_OUT}", Likeness.FULL)
    unused = [j for j in range(width) if j not in outputs or j in doubtful]
    return Table(sure, _skipped(beside.others) + [f"the column {brief(names[j] or j + 1)}" for j in unused])


def _is_plain(cell: str, hints: Hints) -> bool:
    return is_literal(cell) or is_mark(cell, hints)


def _output_cells(beside: Block, hints: Hints) -> Rows:
    """Blanks also stand inside text, so where they divide the cells, whatever follows the leading numbers is one."""
    rows = beside.rows
    if not beside.blank_divided:
        return rows
    leading = [next((i for i, cell in enumerate(row) if not _is_plain(cell, hints)), len(row)) for row in rows]
    cut = 0 if len(rows) <= 2 and 0 in leading else median_high(leading)
    each_cell_has_a_heading = len(beside.header) > 1 and all(len(row) == len(beside.header) for row in rows)
    if cut == 0 and each_cell_has_a_heading:
        return rows
    return [[*row[:cut], " ".join(row[cut:])] if row[cut:] else row for row in rows]


def _require_filled(column: list[str], rows: Rows) -> None:
    if "" in column:
        odd_one = max(rows, key=len) if most(cell == "" for cell in column) else rows[column.index("")]
        cause = f"a row has {len(odd_one)} cells after its message, {brief(' '.join(odd_one))}, unlike the others"
        raise Mismatch(f"{cause}; if one is a note, {_WAY_OUT}", Likeness.CLOSE)


def _row_of_each_message(messages: list[int], k: int, columns: Rows, q: int) -> list[int]:
    """A message may stand twice if it has the same values."""
    first_row: dict[int, int] = {}
    for i, u in enumerate(messages):
        if first_row.setdefault(u, i) == i:
            continue
        for column in columns:
            if value_of(earlier := column[first_row[u]]) != value_of(column[i]):
                both = f"{brief(earlier)} and {brief(column[i])}"
                raise Mismatch(f"message {to_text(u, k, q)} has two values, {both}", Likeness.CLOSE)
    for u in range(q**k):
        if u not in first_row:
            cause = f"message {to_text(u, k, q)} is missing: there are {len(first_row)} of the {q**k} for k = {k}"
            raise Mismatch(cause, Likeness.CLOSE if 2 * len(first_row) > q**k else Likeness.FAINT)
    return [first_row[u] for u in range(q**k)]


def _refuse_an_input_as_an_output(last_input: str, outputs: list[str], k: int) -> None:
    """A table with rows left out can be a whole one for a smaller k. Only its heading tells."""
    first, last = outputs[0], outputs[-1]
    is_named_an_input = _INPUT.search(first) and not _INPUT.search(last)
    goes_on_from_the_inputs = _stem(first) == _stem(last_input) and _stem(first) not in (first, _stem(last))
    is_the_next_letter = _is_in_a_series([last_input, first])
    is_named_like_the_inputs = (len(first) == 1) == (len(last_input) == 1) and not _is_in_a_series(outputs)
    precedes_the_output = _THE_OUTPUT.fullmatch(last) and is_named_like_the_inputs
    if first and (is_named_an_input or goes_on_from_the_inputs or is_the_next_letter or precedes_the_output):
        cause = f"the column {brief(first)} is headed like an input, and then some messages are missing"
        raise Mismatch(f"{cause}; list them all, or give -k {k} if it is an output", Likeness.DECLARED)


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
    if 2 * len(texts) <= len(filled):
        return not filled
    if _NOTES.match(name) or all(re.match(r"[#%]|//|--|\(.*[^\W\d]{2}", cell) for cell in texts):
        return True
    are_varied_or_few = 2 * len(set(texts)) > len(texts) or not most(cells)
    return are_varied_or_few and most(words_in(cell) > 1 for cell in texts)


def _skipped(rows: Sequence[Sequence[str]]) -> list[str]:
    """Every message has been found, so a row that counts the columns is not one more."""
    counting = [row for row in rows if len(row) > 1 and counts_up([cell for cell in row if cell], (0,))]
    return as_prose(outside(rows, counting[:1])) + ["the column numbers"] * len(counting)
