"""A page as plain text, Markdown or LaTeX. The LaTeX needs no package, and keeps within the margins of `article`."""

import re
import textwrap
from collections.abc import Callable, Iterator
from itertools import zip_longest

from fcspc_exact._errors import printable
from fcspc_exact._reports.markup import column_groups, latex_text, markdown_text
from fcspc_exact._theorems.prose.page import Block, Grid, Paragraph, Piece, Verbatim

_WIDTH = 100  # of text, in characters
_LATEX_WIDTH = 60  # typewriter characters on a line of `article`, at any of its sizes
_LATEX_CELL, _LATEX_ROWS = 36, 24  # a longer cell goes on in the next row, and a longer grid in the next tabular
_TIE = "\0"  # stands for a space while lines are filled; no verbatim text has one
_IN_PLAIN_TEXT = {
    r"\\allowbreak ": "",
    r"\\mathrm\{(.*?)\}": r"\1",
    r"([_^])\{\\?(\w+|\(.\))\}": r"\1\2",
    r"\\lceil (.*?) \\rceil": r"ceil(\1)",
    r"\\lfloor (.*?) \\rfloor": r"floor(\1)",
    r"\\ge\b": ">=",
    r"\\le\b": "<=",
    r"\\ne\b": "!=",
    r"\\cdot\b": "*",
    r"\\bmod\b": "mod",
    r"\\(min|max|mu)\b": r"\1",
    r"\\ ": " ",
}


def as_text(piece: Piece) -> str:
    if isinstance(piece, Verbatim):
        return printable(piece.text)
    for pattern, plain in _IN_PLAIN_TEXT.items():
        piece = re.sub(pattern, plain, piece)
    return piece.replace("$", "")


def filled(pieces: list[Piece], width: int) -> str:
    """As lines of plain text. A short formula is not broken."""

    def tied(piece: Piece) -> str:
        if isinstance(piece, Verbatim):
            return as_text(piece)
        parts = [as_text(part) for part in piece.split("$")]
        return "".join(
            part.replace(" ", _TIE) if i % 2 and len(part) < width / 2 else part for i, part in enumerate(parts)
        )

    lines = textwrap.fill("".join(map(tied, pieces)), width, break_on_hyphens=False, break_long_words=False)
    return lines.replace(_TIE, " ")


def _narrow_grids(grid: Grid, width: int, width_of: Callable[[Piece], int]) -> Iterator[list[list[Piece]]]:
    """Its columns, cut into groups that fit beside the first."""
    widths = [max(map(width_of, column)) + 2.0 for column in zip(*grid.rows, strict=True)]
    groups = column_groups(widths, 1, width)
    return ([[row[column] for column in group] for row in grid.rows] for group in groups)


def _plain_width(piece: Piece) -> int:
    return len(as_text(piece))


def text(blocks: list[Block]) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Paragraph):
            parts.append(filled([f"{block.lead}. " if block.lead else "", *block.pieces], _WIDTH))
            continue
        for rows in _narrow_grids(block, _WIDTH, _plain_width):
            widths = [max(map(_plain_width, column)) for column in zip(*rows, strict=True)]
            lines = ("".join(f"  {as_text(cell):>{n}}" for cell, n in zip(row, widths, strict=True)) for row in rows)
            parts.append("\n".join(line.rstrip() for line in lines))
    return "\n\n".join(parts) + "\n"


def _as_markdown(piece: Piece) -> str:
    return markdown_text(printable(piece.text)) if isinstance(piece, Verbatim) else piece.replace(r"\allowbreak ", "")


def markdown(blocks: list[Block]) -> str:
    parts = []
    for block in blocks:
        if isinstance(block, Paragraph):
            parts.append((f"**{block.lead}.** " if block.lead else "") + "".join(map(_as_markdown, block.pieces)))
            continue
        for rows in _narrow_grids(block, _WIDTH, _plain_width):
            header, *body = ([_as_markdown(cell) for cell in row] for row in rows)
            parts.append("\n".join(f"| {' | '.join(row)} |" for row in (header, ["---:"] * len(header), *body)))
    return "\n\n".join(parts) + "\n"


def _typeset(piece: Verbatim) -> str:
    """With each character that LaTeX cannot set written as its code, so that its width is known."""
    return "".join(char if char.isascii() or latex_text(char) == char else latex_text(char) for char in as_text(piece))


def _typewriter(characters: str) -> str:
    return r"\texttt{" + "".join(latex_text(char) or " " for char in characters) + "}"


def _as_latex(piece: Piece) -> str:
    """A long verbatim piece may break after every 16 characters."""
    if not isinstance(piece, Verbatim):
        return piece
    return r"\allowbreak".join(map(_typewriter, re.findall(".{1,16}", _typeset(piece))))


def _latex_lines(piece: Piece, most: int) -> list[str]:
    if not isinstance(piece, Verbatim):
        return [piece]
    return [_typewriter(line) for line in re.findall(f".{{1,{most}}}", _typeset(piece))]


def _latex_width(piece: Piece) -> int:
    """A formula's signs are wider than letters."""
    if isinstance(piece, Verbatim):
        return min(len(_typeset(piece)), _LATEX_CELL)
    return _plain_width(piece) + len(re.findall("[=+<>]", piece))


def _tabulars(grid: Grid) -> Iterator[str]:
    for rows in _narrow_grids(grid, _LATEX_WIDTH, _latex_width):
        first = max(_latex_width(row[0]) for row in rows)
        most = [_LATEX_CELL, *[min(_LATEX_CELL, _LATEX_WIDTH - first - 4)] * (len(rows[0]) - 1)]
        header, *body = (
            [" & ".join(line) + r" \\" for line in zip_longest(*map(_latex_lines, row, most), fillvalue="")]
            for row in rows
        )
        lines = [line for row in body for line in row]
        for start in range(0, len(lines), _LATEX_ROWS):
            opening = rf"\begin{{center}}\begin{{tabular}}{{r|{'r' * (len(rows[0]) - 1)}}}"
            closing = r"\end{tabular}\end{center}"
            yield "\n".join([opening, *header, r"\hline", *lines[start : start + _LATEX_ROWS], closing])


def latex(blocks: list[Block]) -> str:
    parts = [
        "% Put this in a document of the class article. It needs no package.\n"
        r"\begingroup\setlength{\parindent}{0pt}\setlength{\parskip}{1ex}\setlength{\tabcolsep}{4pt}\sloppy"
    ]
    for block in blocks:
        if isinstance(block, Paragraph):
            parts.append((rf"\textbf{{{block.lead}.}} " if block.lead else "") + "".join(map(_as_latex, block.pieces)))
        else:
            parts += _tabulars(block)
    return "\n\n".join([*parts, r"\endgroup"]) + "\n"


WRITERS: dict[str, Callable[[list[Block]], str]] = {"text": text, "markdown": markdown, "latex": latex}
