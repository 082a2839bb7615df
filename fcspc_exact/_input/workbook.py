"""One sheet of an .xlsx workbook, with its cells as they are shown."""

import io
import re
import warnings
import zipfile
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import Any

from fcspc_exact._errors import InputError, brief, unknown
from fcspc_exact._input.cells import MOST_CELLS, Rows, trimmed, without_lookalikes
from fcspc_exact._input.prose import could_be_data, words_in

SIGNATURE = b"PK\x03\x04"
_VALUE_IN_LETTERS = re.compile(r"(?i:true|false|yes|no)|[TF]|[ACGTUN]{3,}")
_KEPT_DIGITS = 15  # of a number, in a spreadsheet


@dataclass
class Sheet:
    name: str
    hidden: bool
    rows_and_gaps: Rows = field(default_factory=list)  # a gap is an empty row
    hides_cells: bool = False  # in hidden rows or columns, which are read like the others
    fault: str | None = None  # why it cannot be read

    @cached_property
    def rows(self) -> Rows:
        return [row for row in self.rows_and_gaps if row]

    @property
    def only_explains(self) -> bool:
        """Whether it is a few sentences about the other sheets. The rows of a table of text would start alike."""
        rows = [[cell for cell in row if cell] for row in self.rows]
        if len({row[0] for row in rows}) < len(rows) or any(could_be_data(" ".join(row)) for row in rows):
            return False
        has_a_value = any(_VALUE_IN_LETTERS.fullmatch(cell) for row in rows for cell in row)
        return not has_a_value and any(words_in(cell) > 2 for row in rows for cell in row)


def chosen_sheet(data: bytes, name: str | None) -> tuple[Sheet, list[str]]:
    """The sheet to read, and the others in words."""
    sheets = {sheet.name: sheet for sheet in filled_sheets(data)}
    if name is not None and name not in sheets:
        raise unknown("sheet", name, sheets)
    visible = [sheet for sheet in sheets.values() if not sheet.hidden]
    candidates = [sheets[name]] if name is not None else [one for one in visible if not one.only_explains] or visible
    if not candidates and not sheets:
        raise InputError("the workbook is empty")
    if len(candidates) != 1:
        names = ", ".join(sheet.name + (" (hidden)" if sheet.hidden else "") for sheet in sheets.values())
        raise InputError(f"the workbook has the sheets {names}; choose one with --sheet")
    (chosen,) = candidates
    if chosen.fault:
        raise InputError(f"in the sheet {brief(chosen.name)}, {chosen.fault}")
    others = (sheet for sheet in sheets.values() if sheet is not chosen)
    return chosen, [f"the {'hidden sheet' if sheet.hidden else 'sheet'} {brief(sheet.name)}" for sheet in others]


def filled_sheets(data: bytes) -> list[Sheet]:
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which are not read
            books = [openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only) for only in (True, False)]
            pairs = zip(*(book.worksheets for book in books), strict=True)
            awaits_computing = _awaits_computing(data)
            sheets = [_sheet(values, formulas, awaits_computing) for values, formulas in pairs]
    except InputError:
        raise
    except Exception:  # a damaged archive can fail anywhere in the library
        raise InputError("this archive is not an .xlsx workbook, or is damaged; save it as CSV") from None
    return [sheet for sheet in sheets if sheet.rows or sheet.fault]


def _awaits_computing(data: bytes) -> bool:
    """A program that cannot compute formulas sets this flag, and may store 0 for each. openpyxl cannot tell it."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive, archive.open("xl/workbook.xml") as part:
        return bool(re.search(rb"""fullCalcOnLoad=["'](1|true)""", part.read(2**24)))


def _sheet(values: Any, formulas: Any, awaits_computing: bool) -> Sheet:
    sheet, grid, count = Sheet(values.title, values.sheet_state != "visible"), list[list[str]](), 0
    long_numbers, spellings = [], dict[tuple[int, str], str]()
    for each in (values, formulas):
        each.reset_dimensions()  # some writers state them wrongly
    for row, written in zip(values.iter_rows(), formulas.iter_rows(), strict=True):
        if (count := count + len(row) + 1) > MOST_CELLS:
            raise InputError(f"a sheet has more than the limit of {MOST_CELLS} cells")
        for cell, source in zip(row, written, strict=True):
            if source.data_type == "f" and not _is_computed(cell, awaits_computing) and not sheet.fault:
                sheet.fault = (
                    f"{_place(cell)} has a formula that was never computed; recalculate the workbook and save it"
                )
            if type(cell.value) in (int, float) and abs(cell.value) >= 10**_KEPT_DIGITS:
                long_numbers.append(cell)
        # One number has one spelling in its column, however its cells are formatted.
        grid.append([spellings.setdefault((j, repr(cell.value)), _shown(cell)) for j, cell in enumerate(row)])
    if long_numbers and all(float(f"{cell.value:.{_KEPT_DIGITS}g}") == float(cell.value) for cell in long_numbers):
        sheet.fault = f"{_place(long_numbers[0])} was rounded to {_KEPT_DIGITS} digits; format the cells as text"
    with values._get_source() as source:  # a sheet that is read in a stream tells neither of these
        markup = source.read(2**30)
    _fill_merged(grid, re.findall(rb"""mergeCell\s+ref=["']([A-Z0-9:]+)""", markup))
    sheet.hides_cells = bool(re.search(rb"""[<:](?:row|col) [^>]*hidden=["'](?:1|true)""", markup))
    sheet.rows_and_gaps = list(map(trimmed, grid))
    return sheet


def _place(cell: Any) -> str:
    return f"row {cell.row}, column {cell.column}"


def _is_computed(cell: Any, awaits_computing: bool) -> bool:
    if cell.value is None:
        return bool(cell.data_type == "str")  # it gave the empty text
    return not (awaits_computing and cell.value in (0, "0"))


@lru_cache(maxsize=64)
def _padded_width(number_format: str) -> int:
    """The number of zeros, if the format has nothing else but literal text, spacing and a locale; or 0."""
    places = re.sub(r'"[^"]*"|\[[^\]]*\]|[\\_*].|[ -]', "", number_format).partition(";")[0]
    return 0 if places.strip("0") else len(places)


def _shown(cell: Any) -> str:
    """A format such as 000000 shows the leading zeros of a word."""
    if cell.value is None:
        return ""
    is_whole = type(cell.value) in (int, float) and cell.value >= 0 and cell.value % 1 == 0
    if is_whole and (width := _padded_width(cell.number_format)):
        return str(int(cell.value)).zfill(width)
    return without_lookalikes(str(cell.value))


def _fill_merged(grid: Rows, ranges: list[bytes]) -> None:
    """Each cell of a merged range has the range's value, unless that is a title across its row."""
    from openpyxl.utils import range_boundaries

    filled = 0
    for left, top, right, bottom in (range_boundaries(name.decode()) for name in ranges):
        first_row = grid[top - 1] if top <= len(grid) else []
        value = first_row[left - 1] if left <= len(first_row) else ""
        if not value or (top == bottom and sum(map(bool, first_row)) == 1 and not could_be_data(value)):
            continue
        if (filled := filled + right * (bottom - top + 1)) > MOST_CELLS:
            raise InputError(f"a sheet has more than the limit of {MOST_CELLS} cells")
        grid += [[] for _ in range(bottom - len(grid))]
        for row in grid[top - 1 : bottom]:
            row += [""] * (right - len(row))
            row[left - 1 : right] = [value] * (right - left + 1)
