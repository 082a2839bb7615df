"""Tables of text as Markdown and CSV, and text as LaTeX. Whatever a cell holds stays text."""

import csv
import io
import re
from typing import NamedTuple


class Table(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]
    needs_its_title: bool = False  # without it, its numbers could be taken for others
    labels: frozenset[str] = frozenset()  # the users', which are never set as mathematics
    keys: int = 1  # the first so many columns say what a row is about

    @property
    def numeric(self) -> list[bool]:
        return [all(re.fullmatch(r"[0-9.]*", row[i]) for row in self.rows) for i in range(len(self.header))]


def _one_line(text: str) -> str:
    return " ".join("".join(char if char.isprintable() else " " for char in text).split())


def markdown_text(text: str) -> str:
    text = re.sub(r"([\\`*_\[\]|$~#!&])", r"\\\1", _one_line(text))
    return re.sub(r"<(?![= ])", "&lt;", text)


def markdown(tables: list[Table]) -> str:
    blocks = []
    for table in tables:
        rule = ["---:" if numeric else "---" for numeric in table.numeric]
        lines = [list(map(markdown_text, table.header)), rule, *(list(map(markdown_text, row)) for row in table.rows)]
        heading = f"**{markdown_text(table.title)}**\n\n" if table.title else ""
        blocks.append(heading + "".join(f"| {' | '.join(line)} |\n" for line in lines))
    return "\n".join(blocks)


def comma_separated(tables: list[Table]) -> str:
    def inert(text: str) -> str:
        """A spreadsheet would run what starts a cell with one of these signs, and some start a cell at a semicolon."""
        return re.sub(r"""(^|;)(?=[ "]*[-=+@\uff0b\uff0d\uff1d\uff20])""", r"\1'", _one_line(text))

    output = io.StringIO()
    for number, table in enumerate(tables):
        heading: list[list[str]] = [[]] if number > 0 else []
        if len(tables) > 1 or table.needs_its_title:
            heading.append([table.title])
        csv.writer(output, lineterminator="\n").writerows(
            map(inert, row) for row in [*heading, table.header, *table.rows]
        )
    return output.getvalue()


_LATEX = {
    **{char: "\\" + char for char in "&%$#_{}"},
    **{char: f"{{{char}}}" for char in "[]*`"},
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "|": r"\textbar{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "<=": r"$\le$",
    ">=": r"$\ge$",
}
_ACCENTED = "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ"  # what pdfLaTeX sets with no further package


def latex_text(text: str) -> str:
    return "".join(
        _LATEX.get(piece) or (piece if piece.isascii() or piece in _ACCENTED else f"U+{ord(piece):04X}")
        for piece in re.findall(r"[<>]=|.", _one_line(text))
    )


def column_groups(widths: list[float], keys: int, room: float) -> list[list[int]]:
    """The columns of a wide table, cut into groups that fit. Each starts with the first `keys` columns."""
    groups = [list(range(keys))]
    for column in range(keys, len(widths)):
        is_full = sum(widths[other] for other in groups[-1]) + widths[column] > room
        if is_full and widths[column] and len(groups[-1]) > keys:
            groups.append(list(range(keys)))
        groups[-1].append(column)
    return groups
