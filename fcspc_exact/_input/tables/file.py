"""A function table from a file."""

from collections.abc import Hashable, Sequence

from fcspc_exact._files import PathLike
from fcspc_exact._input.document import Document
from fcspc_exact._input.layouts import Hints, Layout, Likeness, Mismatch, Reading, choose, first_few, reading
from fcspc_exact._input.tables import keyed, logic, unkeyed
from fcspc_exact._input.tables.values import check_lookalikes
from fcspc_exact._input.text import naming
from fcspc_exact._limits import MAX_ALPHABET, MAX_MESSAGES, MAX_TABLE_K, whole
from fcspc_exact._problems.functions.function import DONT_CARE
from fcspc_exact._spaces.words import length_for

Values = list[Hashable]

_SELF_DECLARING: dict[str, Layout[Values]] = {"pla": logic.pla, "logisim": logic.logisim}
_PLAIN: dict[str, Layout[Values]] = {
    "messages": keyed.message_rows,
    "symbol-columns": keyed.symbol_columns,
    "numbered": keyed.numbered_rows,
    "arrows": keyed.arrows,
    "two-rows": keyed.two_rows,
    "list": unkeyed.bracketed,
    "column": unkeyed.column,
    "grid": unkeyed.grid,
    "output-rows": unkeyed.output_rows,
    "digits": unkeyed.digit_string,
    "truth": logic.truth_lines,
}


def read_table(
    path: PathLike,
    *,
    k: int | None = None,
    alphabet: int = 2,
    layout: str | None = None,
    outputs: str | Sequence[str | int] | None = None,
    dont_care: str | None = None,
    sheet: str | None = None,
) -> list[Hashable]:
    """The values in a function table, in the order of the messages. The options settle a file that is in doubt.

    Args:
        k, alphabet: The messages' length and symbols.
        layout: The name of a layout in the manual.
        outputs: The output columns that make the value, by name or counted from 1.
        dont_care: The mark of a don't-care, such as "X", or "none" if every cell is a value.
        sheet: The sheet of a workbook.
    """
    q, k = whole("the alphabet", alphabet, 2, MAX_ALPHABET), None if k is None else whole("k", k, 1)
    return table_reading(path, Hints(layout, sheet, q, k, outputs, dont_care)).content


def table_reading(path: PathLike, hints: Hints) -> Reading[Values]:
    def k_of(values: Values) -> int:
        return length_for(len(values), hints.alphabet)

    def meaning(values: Values) -> Hashable:
        if hints.k not in (None, k_of(values)):
            raise Mismatch(f"-k is {hints.k}, but the table has k = {k_of(values)}", Likeness.READ)
        numbers: dict[Hashable, int] = {DONT_CARE: 0}
        return tuple(numbers.setdefault(value, len(numbers)) for value in values)

    with naming(path):
        document = Document(path, hints.sheet, MAX_MESSAGES + 1000, f"2^{MAX_TABLE_K} messages")
        layouts = _SELF_DECLARING | ({} if logic.declares_itself(document) and not hints.layout else _PLAIN)
        name, found = choose("table", layouts, document, hints, meaning, lambda values: f"k = {k_of(values)}", " or -k")
        check_lookalikes(values := found.content)
    free = values.count(DONT_CARE)
    parts = [f"k = {k_of(values)}", f"{len(set(values) - {DONT_CARE})} distinct values"]
    parts += [f"{free} don't-cares"] if free else []
    return reading(path, document, f"a table ({name})", found, f"{', '.join(parts)}; it starts {first_few(values)}")
