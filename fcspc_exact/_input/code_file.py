"""A user's own code from a file. Leading zeros are part of a word, so nothing is read as a number."""

from itertools import dropwhile

from fcspc_exact._errors import InputError
from fcspc_exact._files import PathLike
from fcspc_exact._input.cells import Rows
from fcspc_exact._input.tables.file import file_rows
from fcspc_exact._input.text import naming


def read_words(path: PathLike) -> list[str]:
    """One word a row. A row's cells are joined, so it may be bits in columns, or a message and its redundancy."""
    with naming(path):
        rows: Rows = list(dropwhile(lambda row: any(map(str.isalpha, "".join(row))), file_rows(path)[0]))
        if not rows:
            raise InputError("no word was found")
        if len(rows) == 1 and any(len(cell) > 1 for cell in rows[0]):
            return rows[0]
        return ["".join(row) for row in rows]
