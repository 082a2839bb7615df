"""Text to rows of cells, whatever program wrote it. Nothing is evaluated."""

import csv
import json
import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from fcspc_exact._caches import cache_short_texts
from fcspc_exact._errors import InputError
from fcspc_exact._input.brackets import NOT_EVALUATED, bracketed_rows
from fcspc_exact._input.prose import SPREADSHEET_ERROR

Rows = list[list[str]]

MOST_CELLS = 2**23
_LOOKALIKES = {0xA0: " ", 0x202F: " ", 0x200B: "", 0x2212: "-"} | {0xFF10 + digit: str(digit) for digit in range(10)}
_LOOKALIKES |= dict.fromkeys(range(0x23A1, 0x23A7), " ")  # the brackets that SymPy draws
_NUMBER = re.compile(r"[+-]?([0-9]+[.,]?[0-9]*|[.,][0-9]+)([eE][+-]?[0-9]{1,3})?")
_NUMBERS_AND_BLANKS = re.compile(r"[\s0-9.,+eE-]*[0-9] +[0-9][\s0-9.,+eE-]*")
_COMMENT = re.compile(rf"^[ \t]*(?!{SPREADSHEET_ERROR})(#|%|//).*", re.MULTILINE)
END_COMMENT = re.compile(rf"[ \t](?!{SPREADSHEET_ERROR})(#|//).*")
_MARKDOWN = re.compile(r"[|: ]*-{3}[-|: +]*|```[a-z]*")  # the rule under a heading, or a fence
_LATEX = re.compile(r"\\begin\{(\w*matrix\*?|array|tabular)\}(.*?)\\end\{\1\}", re.DOTALL)
_LATEX_ARITHMETIC = re.compile(
    r"(?:(?<![\w{])[0-9]+|\\frac\S*)[ ]*(?:\\cdot|\\times|\\left.|[ ])*\\begin\{(?:\w*matrix|array)"
    r"|\\end\{(?:\w*matrix\*?|array)\}\s*(?:\\right.)?\s*[\^+]"
)
_LATEX_DECOR = re.compile(r"\\(h|c|hdash)line(\{.*?\})?|\\(top|mid|bottom)rule|\\(math|text)(bf|rm|it)?|\\[,;! ]|[${}]")


@cache_short_texts
def number(cell: str) -> Decimal | None:
    """The value of 4, 4.0, 4,0 or 4e0; None for text."""
    return Decimal(cell.replace(",", ".")) if _NUMBER.fullmatch(cell) else None


def most(conditions: Iterable[object]) -> bool:
    """Whether more than half of them hold."""
    held = list(map(bool, conditions))
    return 2 * sum(held) > len(held)


def is_nearly_all(count: int, total: int) -> bool:
    return 4 * count >= 3 * total


def parse_json(text: str) -> Any:
    """The value of a JSON array or object, or None for any other text."""

    def no_conflicts(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        seen: dict[str, Any] = {}
        for key, value in pairs:
            if seen.setdefault(key, value) != value:
                raise InputError(f"{key!r} is given two different values")
        return seen

    try:
        return json.loads(text, object_pairs_hook=no_conflicts) if text.lstrip()[:1] in ("[", "{") else None
    except InputError:
        raise
    except (ValueError, RecursionError):
        return None


def json_cell(value: Any) -> str:
    return "" if value is None else value.strip() if isinstance(value, str) else str(value)


def has_comments(text: str) -> bool:
    """A quick test that spares a large file the patterns."""
    return any(mark in text for mark in "#%/")


def count_comments(text: str) -> int:
    return len(re.findall(rf"(?m){_COMMENT.pattern}|[ \t](?:#|%|//) .*", text)) if has_comments(text) else 0


def split_comment(line: str) -> tuple[str, str]:
    """What stands before the comment, and the comment."""
    comment = _COMMENT.match(line) or END_COMMENT.search(line)
    return (line[: comment.start()], comment[0]) if comment else (line, "")


def without_lookalikes(text: str) -> str:
    return text if text.isascii() else text.translate(_LOOKALIKES)


def without_comments(text: str) -> str:
    text = without_lookalikes(text)
    return _COMMENT.sub("", text) if has_comments(text) else text


def split_rows(text: str, most_rows: int, limit: str) -> tuple[Rows, bool]:
    """The rows that are not empty, without trailing empty cells, and whether blanks were what divided the cells."""
    text, above, below = without_comments(text), list[str](), list[str]()
    if tables := _LATEX.findall(text):
        if len(tables) > 1:
            raise InputError(f"there are {len(tables)} LaTeX matrices; keep one")
        above, below = map(_beside_latex, _LATEX.split(text)[::3])
        if _LATEX_ARITHMETIC.search(text):
            raise InputError(NOT_EVALUATED)
        name, text = tables[0]
        if not name.endswith("matrix"):  # the column specification
            text = re.sub(r"^\s*(\[\w\])?\s*(\{([^{}]|\{[^{}]*\})*\})?", "", text)
    if "&" in text and (tables or "\\\\" in text or "\\cr" in text):
        rows = re.split(r"\\\\(?:\[.*?\])?|\\cr\b", re.sub(r"(?<!\\)%.*", "", text))
        text = "\n".join(" ".join(_LATEX_DECOR.sub("", row).split()).replace("&", "\t") for row in rows)
    elif bracketed := bracketed_rows(text):
        above, text, below = bracketed
    lines = [line for line in text.split("\n") if line.strip(" \t,;|") and not _MARKDOWN.fullmatch(line)]
    if len(lines) > most_rows:
        raise InputError(f"there are {len(lines)} rows, above the limit of {limit}")
    if lines and re.fullmatch(r'"?sep=."?', lines[0]):
        lines.pop(0)
    delimiter = _delimiter(lines)
    divided = [[line] for line in above] + _divided(lines, delimiter) + [[line] for line in below]
    return [row for row in divided if row], not delimiter


def _divided(lines: list[str], delimiter: str | None) -> Rows:
    if delimiter is None:
        return [trimmed(_words(line.rstrip().removesuffix(";"))) for line in lines]
    if delimiter == "|":
        lines = [line.strip().removeprefix("|") for line in lines]
    if delimiter != ";":
        lines = [line.removesuffix(";") for line in lines]
    try:
        return [trimmed(row) for row in csv.reader(lines, delimiter=delimiter, skipinitialspace=True)]
    except csv.Error as error:
        raise InputError(f"the text cannot be split into cells: {error}") from None


def _beside_latex(text: str) -> list[str]:
    """The lines that are not LaTeX's own."""
    return [line.strip() for line in text.split("\n") if line.strip() and not re.search(r"[\\$=]", line)]


def without_margin(rows: Rows) -> Rows:
    """The rows less the empty columns on their left."""
    margin = min((next((i for i, cell in enumerate(row) if cell), len(row)) for row in rows), default=0)
    return [row[margin:] for row in rows] if margin else rows


def _words(line: str) -> list[str]:
    return [quoted or bare for quoted, bare in re.findall(r'"([^"]*)"|(\S+)', line)] if '"' in line else line.split()


def trimmed(row: list[str]) -> list[str]:
    row = list(map(str.strip, row))
    while row and not row[-1]:
        row.pop()
    return row


def _delimiter(lines: list[str]) -> str | None:
    sample = [re.sub(r'"[^"]*"', "q", line[:2000]).rstrip(" ") for line in lines[-40:]]
    if not any(";" in line[:-1] for line in sample):
        sample = [line.removesuffix(";") for line in sample]
    best = max("\t;|,", key=lambda mark: sum(mark in line for line in sample))
    using = [line for line in sample if best in line]
    # Numbers that blanks divide, with decimal commas or a mix of tabs and spaces.
    blank_divided = best in "\t," and all(map(_NUMBERS_AND_BLANKS.fullmatch, using[-3:]))
    return best if 2 * len(using) >= len(sample) and not blank_divided else None
