"""The numbers of rows and columns, which look like symbols."""

import re

from fcspc_exact._input.cells import Rows
from fcspc_exact._input.document import Document
from fcspc_exact._input.literals import counts_up

_OPENS_A_ROW = re.compile(r"[\[{(]\s*[0-9]+\.?[\s,]+[0-9]|\\begin\{\w*matrix")


def may_have_margins(document: Document) -> bool:
    """A table may, but neither an array nor rows in brackets."""
    return not document.is_an_array and not any(map(_OPENS_A_ROW.search, document.lines[-3:] + document.lines[:3]))


def could_number_the_columns(rows: Rows, header: list[str]) -> bool:
    """Whether the first row could, as no heading above it names them."""
    top = rows[0]
    return len(rows) > 1 and len(top) > 2 and len(header) != len(top) and counts_up(top)
