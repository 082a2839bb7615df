"""Tables of text as Markdown, CSV and LaTeX. Whatever a cell holds stays text."""

import csv
import io
import re
from collections.abc import Callable
from typing import NamedTuple


class Table(NamedTuple):
    title: str
    header: list[str]
    rows: list[list[str]]
    needs_its_title: bool = False  # without it, its numbers could be taken for others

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
_LATEX_ROWS = 40  # a tabular cannot break across pages


def latex_text(text: str) -> str:
    return "".join(
        _LATEX.get(piece) or (piece if piece.isascii() or piece in _ACCENTED else f"U+{ord(piece):04X}")
        for piece in re.findall(r"[<>]=|.", _one_line(text))
    )


def _latex_cell(text: str) -> str:
    if interval := re.fullmatch(r"([0-9]+)\.\.([0-9]+)", text):
        return f"$[{interval[1]}, {interval[2]}]$"
    if re.fullmatch(r"[ktMdnq]( = [0-9]+)?", text):
        return f"${text}$"
    return latex_text(text)


def latex(tables: list[Table]) -> str:
    def line(cells: list[str]) -> str:
        return " & ".join(map(_latex_cell, cells)) + r" \\"

    lines = [r"% Needs \usepackage{booktabs}. [a, b] is an interval: the value was not determined."]
    for table in tables:
        columns = "".join("r" if numeric else "l" for numeric in table.numeric)
        for start in range(0, len(table.rows), _LATEX_ROWS):
            lines += [rf"\begin{{tabular}}{{{columns}}}"]
            lines += [rf"\multicolumn{{{len(columns)}}}{{l}}{{{_latex_cell(table.title)}}} \\"] if table.title else []
            lines += [r"\toprule", line(table.header), r"\midrule", *map(line, table.rows[start : start + _LATEX_ROWS])]
            lines += [r"\bottomrule", r"\end{tabular}", ""]
    return "\n".join(lines) + "\n"  # the blank line keeps the next table off this one's line


WRITERS: dict[str, Callable[[list[Table]], str]] = {"markdown": markdown, "csv": comma_separated, "latex": latex}
