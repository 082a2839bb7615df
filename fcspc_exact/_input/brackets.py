"""Rows of numbers in brackets, as programs print them and as their source has them. Nothing is evaluated."""

import re
from itertools import takewhile

from fcspc_exact._errors import InputError
from fcspc_exact._input.prose import could_be_data, is_numeral, tokens, without_parameters

NOT_EVALUATED = "there is arithmetic around the numbers, and a file is never evaluated"

_GROUPS = [re.compile(rf"\{a}([^\{a}\{b}]*)\{b}") for a, b in ("[]", "{}", "()")]
_ARITHMETIC = re.compile(r"[\])}][ \t]*[*+/^-]\s*[\w(\[{]|[*+/-]\s*[\w.]*[(\[{]")
_ONLY_NUMBERS = re.compile(r"[\s,;.eE+'\"-]*[0-9][0-9\s,;.eE+'\"-]*")
_EXPRESSION = re.compile(r"(?:[\w.]+\s*(?:=|<-)\s*)?[\w.]*\(?[\[{(].*[\]})][,;]?")
_TYPED_NUMBER = re.compile(r"\b(?:np\.)?u?(?:int|float)\d+\(([^()]*)\)")
_DIMENSIONS = re.compile(r"(?<=\w)(?:\[[^\]\n]*\])+(?=\s*=)")  # as in int D[3][3] =
# What may stand around the numbers: matrix(GF(2), 3, 7, in front, and nrow = 3) behind.
_OPENING = re.compile(r"\A\s*[A-Za-z_][^\n]*?\w[(<](?:\w+(?:\(\w+\))?[\s,|]+)*")
_CLOSING = re.compile(r",\s*(?:\w+\s*=\s*(?:\([^()]*\)|[^,()]*)|\w+(?=\s*[,)]))")


def bracketed_rows(text: str) -> tuple[list[str], str, list[str]] | None:
    """The lines above, the rows with tabs between their cells, and the lines below; if brackets hold the numbers."""
    if not any(bracket in text for bracket in "[{("):
        return None
    lines = [line for line in text.split("\n") if line.strip()]
    above = list(takewhile(_is_apart, lines))
    below = list(takewhile(_is_apart, reversed(lines[len(above) :])))[::-1]
    if not (groups := _groups("\n".join(lines[len(above) : len(lines) - len(below)]))):
        return None
    # One group holds the whole matrix, as in MATLAB, or each holds a row, which may run over several lines.
    whole = len(groups) == 1 and (";" in groups[0] or not re.search(r",\s*\n", groups[0]))
    rows = re.split(r"[;\n]", re.sub(r"(?<=\s)\.\.\.[ \t]*\n", "", groups[0])) if whole else groups
    inside = "\n".join("\t".join(row.replace(",", " ").replace("'", "").split()) for row in rows)
    inside = re.sub(r"(?<=[0-9])\.(?!\S)", "", inside) if "." in inside else inside  # NumPy prints 1.0 as 1.
    return [line.strip() for line in above], inside, [line.strip() for line in below]


def _is_apart(line: str) -> bool:
    """Whether this is a title or a note, and no part of the expression."""
    if could_be_data(line) or _EXPRESSION.fullmatch(without_parameters(line[:2000]).strip()):
        return False
    return all(line.count(one) == line.count(other) for one, other in ("()", "[]", "{}"))


def _digits(text: str) -> int:
    return len(data := text.encode(errors="replace")) - len(data.translate(None, b"0123456789"))


def _groups(text: str) -> list[str]:
    """The innermost groups of the kind of bracket that holds the numbers, if one does."""
    text = _TYPED_NUMBER.sub(r"\1", text) if "(" in text else text
    text = _DIMENSIONS.sub("", text, count=1)
    for pattern in _GROUPS:
        groups = pattern.findall(text)
        held = "".join(group for group in groups if _ONLY_NUMBERS.fullmatch(group[:40]))
        if 2 * _digits(held) <= _digits(text):
            continue
        around = pattern.sub("[]", text).replace("<-", "=")
        around = re.sub(r"[ \t](?:#|//).*|/\*.*?\*/", "", around)
        if re.search(r"^\s*[0-9].*\[\]", around, re.MULTILINE) and "*" not in around:
            continue  # rows of a table whose values have brackets
        if _ARITHMETIC.search(around, around.rfind("\n", 0, around.find("[]")) + 1):
            raise InputError(NOT_EVALUATED)
        if _is_only_syntax(around):
            return groups
    return []


def _is_only_syntax(around: str) -> bool:
    """Whether no row can be hiding outside the groups, each of which is "[]" here."""
    before, _, rest = around.partition("[]")
    between, _, after = rest.rpartition("[]")
    outside = " ".join([_OPENING.sub("", before), between, _CLOSING.sub("", after)])
    whole_lines = between.split("\n")[1:-1]
    if any("[]" not in line and line.strip(" \t,;[]{}()") for line in whole_lines):
        return False
    return not any(is_numeral(token) or token in ("...", "\N{HORIZONTAL ELLIPSIS}") for token in tokens(outside, None))
