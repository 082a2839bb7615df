"""A page of mathematics, before it has a format.

Our own text is a string with its formulas between dollar signs, in the little LaTeX that `writers.py` knows. Whatever
comes from a user or a file is `Verbatim`, and stays text in every format.
"""

import re
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

_MOST_IN_PLACE = 100  # cells; a larger table goes behind the proof
_RUNS = "In a long vector, a symbol with the exponent $n$ stands for $n$ of that symbol in a row."
_LONGEST_WORD = 40  # that is spelt out in full


class Verbatim(NamedTuple):
    text: str
    has_runs: bool = False  # written as powers


Piece = str | Verbatim


class Paragraph(NamedTuple):
    lead: str  # such as "Theorem"; it may be empty
    pieces: tuple[Piece, ...]


class Grid(NamedTuple):
    """Its first column names the rows, and is repeated if the grid is too wide for the page."""

    rows: list[list[Piece]]  # the first is the header


Block = Paragraph | Grid


def word(text: str) -> Verbatim:
    """In a long one, a run of n symbols s is written s^n."""
    if len(text) <= _LONGEST_WORD:
        return Verbatim(text)
    short = re.sub(r"(.)\1{7,}", lambda run: f" {run[1]}^{len(run[0])} ", text)
    return Verbatim(" ".join(short.split()), has_runs=short != text)


@dataclass
class Page:
    blocks: list[Block] = field(default_factory=list)
    _waiting: list[Block] = field(default_factory=list)
    _appendix: list[Block] = field(default_factory=list)
    _listings: int = 0

    def say(self, *pieces: Piece, lead: str = "") -> None:
        """A paragraph, and then the grids that it has placed."""
        self.blocks += [Paragraph(lead, pieces), *self._waiting]
        self._waiting = []

    def say_once(self, text: str, lead: str = "", is_replaced: bool = False) -> bool:
        """Unless it has been said, and tells which. What `is_replaced` holds only until the next with its lead."""
        said = [block.pieces for block in self.blocks if isinstance(block, Paragraph) and block.lead == lead]
        is_new = (text,) not in (said[-1:] if is_replaced else said)
        if is_new:
            self.say(text, lead=lead)
        return is_new

    def place(self, rows: list[list[Piece]], caption: str = "") -> str:
        """Puts a grid behind the next paragraph, or a large one at the end. It gives the words that say where."""
        if not caption or sum(map(len, rows)) <= _MOST_IN_PLACE:
            self._waiting.append(Grid(rows))
            return "below"
        self._listings += 1
        self._appendix += [Paragraph(f"Listing {self._listings}", (caption,)), Grid(rows)]
        return f"in Listing {self._listings}"

    def end_the_theorem(self) -> None:
        self.blocks += self._appendix
        self._appendix = []

    def with_runs_explained(self) -> list[Block]:
        """The blocks, with a note before the first that has a run."""
        for i, block in enumerate(self.blocks):
            pieces = block.pieces if isinstance(block, Paragraph) else chain(*block.rows)
            if any(isinstance(piece, Verbatim) and piece.has_runs for piece in pieces):
                return [*self.blocks[:i], Paragraph("", (_RUNS,)), *self.blocks[i:]]
        return self.blocks
