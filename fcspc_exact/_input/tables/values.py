"""From the text of cells to a function's values."""

import re
import unicodedata
import warnings
from collections.abc import Callable, Hashable, Sequence

from fcspc_exact._errors import InputError, brief
from fcspc_exact._input.cells import is_nearly_all, number
from fcspc_exact._input.layouts import Found, Hints, Likeness, Mismatch
from fcspc_exact._input.literals import in_base, is_literal, marked, truth
from fcspc_exact._input.prose import SPREADSHEET_ERROR
from fcspc_exact._limits import MAX_MESSAGES
from fcspc_exact._problems.functions.function import DONT_CARE
from fcspc_exact._spaces.words import length_for, longest_within, to_text

_MARKS = {"x", "-", "--", "?", "*", "~", "d", "dc", "d/c", "don't care", "dont care"}
_MARKS |= {"\N{EN DASH}", "\N{EM DASH}", "\N{MULTIPLICATION SIGN}"}
_TRUTHS: dict[Hashable, Hashable] = {"True": True, "False": False}
# Cyrillic and Greek letters that are drawn like Latin ones, and typeset dashes and quotes.
_TWINS = str.maketrans(
    "\u0410\u0412\u0421\u0415\u041d\u0406\u0408\u041a\u041c\u041e\u0420\u0405\u0422\u0425"
    "\u0430\u0441\u0435\u0456\u0458\u043e\u0440\u0455\u0445\u0443"
    "\u0391\u0392\u0395\u0396\u0397\u0399\u039a\u039c\u039d\u039f\u03a1\u03a4\u03a5\u03a7\u03bf"
    "\u2010\u2012\u2013\u2014\u2212\u2018\u2019\u2032\u201c\u201d",
    "ABCEHIJKMOPSTX" + "aceijopsxy" + "ABEZHIKMNOPTYXo" + "-----'''\"\"",
)

Table = Found[list[Hashable]]


def k_of(count: int, hints: Hints, likeness: Likeness = Likeness.FAINT) -> int:
    q = hints.alphabet
    if count > MAX_MESSAGES:
        raise Mismatch(f"there are {count} values, above the limit of {MAX_MESSAGES}", likeness)
    if count < q or q ** length_for(count, q) != count:
        raise Mismatch(f"there are {count} values, but a table has {q}^k, for k of at least 1", likeness)
    return length_for(count, q)


def require_k(k: int, hints: Hints) -> None:
    if k > (most := longest_within(MAX_MESSAGES, hints.alphabet)):
        raise Mismatch(f"the messages have length {k}, above the limit of {most}", Likeness.CLOSE)


def is_mark(cell: str, hints: Hints) -> bool:
    return cell.lower() in _MARKS or cell == hints.dont_care


def value_of(cell: str) -> Hashable:
    if (value := marked(cell)) is not None:
        return value
    decimal = None if re.match("0[0-9]", cell) or len(cell) > 400 else number(cell)  # 01 and 1 are different labels
    if decimal is None:
        return cell.title() if cell.lower() in ("true", "false") else unicodedata.normalize("NFC", cell)
    return int(decimal) if decimal == decimal.to_integral_value() else float(decimal)


def column_values(cells: Sequence[str], hints: Hints) -> list[Hashable]:
    """One cell for each message, in their order."""
    mark, k = (hints.dont_care or "").lower(), length_for(len(cells), hints.alphabet)
    has_a_mark = mark not in ("", "none")
    meaning = {cell: value_of(cell) for cell in dict.fromkeys(cells)}
    meaning |= {cell: DONT_CARE for cell in meaning if has_a_mark and cell.lower() == mark}
    others = [cell for cell, value in meaning.items() if value is not DONT_CARE]
    plain = set(filter(is_literal, others))
    numbers, given = sum(cell in plain for cell in cells), sum(meaning[cell] is not DONT_CARE for cell in cells)
    mostly_plain = is_nearly_all(numbers, len(cells)) or (numbers > 1 and numbers == given - 1)
    all_truths = all(truth(cell) is not None for cell in plain)
    in_hex = all(in_base(cell, 16) is not None for cell in others) and len(others) > 10

    def refuse(cell: str, reason: str) -> Mismatch:
        return Mismatch(f"message {to_text(cells.index(cell), k, hints.alphabet)} {reason}", Likeness.FULL)

    for cell in (cell for cell in others if cell not in plain):
        options = f"--dont-care={cell} or --dont-care=none"
        if not cell or re.fullmatch(SPREADSHEET_ERROR, cell) or (plain and cell.lower() in ("na", "n/a", "nan")):
            raise refuse(cell, "has no value" + (f", but {cell}" if cell else ""))
        if mark != "none" and not cell.strip("?"):
            raise refuse(cell, f"has {brief(cell)}; say what it is with {options}")
        if mark == "none" or in_hex or not plain:
            continue
        if cell.lower() in _MARKS or re.fullmatch("[01]*[xX-][01xX-]*", cell):
            raise refuse(cell, f"has {brief(cell)} among numbers; say which it is with {options}")
        if mostly_plain and (all_truths or not re.fullmatch(r"[^\W\d][^\W\d]+([ '-][^\W\d]+)*\.?", cell)):
            raise refuse(cell, f"has {brief(cell)} among numbers; if that is a value, give --dont-care=none")
    if any(value in (0, 1) for value in meaning.values()):  # then true is 1, as it is to the solver and the checker
        meaning = {cell: _TRUTHS.get(value, value) for cell, value in meaning.items()}
    return [meaning[cell] for cell in cells]


def joined(columns: Sequence[Sequence[Hashable]], hints: Hints) -> list[Hashable]:
    """Several outputs make one value."""
    if len(columns) == 1:
        return list(columns[0])
    values: list[Hashable] = []
    for u, parts in enumerate(zip(*columns, strict=True)):
        if 0 < (free := parts.count(DONT_CARE)) < len(parts):
            message = to_text(u, length_for(len(columns[0]), hints.alphabet), hints.alphabet)
            cause = f"only some outputs of message {message} are don't-cares; choose outputs with --outputs"
            raise Mismatch(cause, Likeness.FULL)
        values.append(DONT_CARE if free else parts)
    return values


def chosen_outputs(names: Sequence[str], hints: Hints) -> list[int]:
    """Places among these outputs, which the user gives by name or from 1. All, if none is given."""
    if hints.outputs is None:
        return list(range(len(names)))
    asked = hints.outputs.split(",") if isinstance(hints.outputs, str) else map(str, hints.outputs)
    places = []
    for given in map(str.strip, asked):
        if not (given and given in names) and given not in map(str, range(1, len(names) + 1)):
            listed = ", ".join(name or str(i) for i, name in enumerate(names, 1))
            raise Mismatch(f"there is no output {brief(given)}: choose from {listed}", Likeness.FULL)
        places.append(names.index(given) if given in names else int(given) - 1)
    if not places:
        raise InputError("outputs must name at least one")
    return places


def _as_seen(value: Hashable) -> str:
    """Equal for values that a person would take for one: a letter and its full-width form, or one with a comment."""
    text = unicodedata.normalize("NFKC", str(value)).translate(_TWINS)
    text = re.sub(r"\s(#|//) .*|[\ufe00-\ufe0f]", "", text)
    return " ".join("".join(char for char in text if unicodedata.category(char) != "Cf").split())


def check_lookalikes(values: Sequence[Hashable]) -> None:
    """Values that look the same are refused. Those that nearly do stay as they are, with a warning."""
    parts = [part for value in values for part in (value if isinstance(value, tuple) else [value])]
    if any(type(part) is bool for part in parts):
        warnings.warn("true and false stand among numbers, and are taken as 1 and 0", stacklevel=4)
    distinct = list(dict.fromkeys(part for part in parts if type(part) is not bool))
    if twins := _first_alike(distinct, _as_seen):
        raise InputError(f"{twins[0]!a:.60} and {twins[1]!a:.60} look like one value; spell them alike, or rename one")
    texts = [part for part in distinct if isinstance(part, str)]
    if twins := _first_alike(texts, lambda text: str(text).casefold().removesuffix(".")):
        cause = "differ only in letter case or a full stop, and are taken as two values"
        warnings.warn(f"{brief(twins[0])} and {brief(twins[1])} {cause}", stacklevel=4)


def _first_alike(distinct: Sequence[Hashable], look: Callable[[Hashable], str]) -> tuple[Hashable, Hashable] | None:
    seen: dict[str, Hashable] = {}
    for value in distinct:
        if (earlier := seen.setdefault(look(value), value)) != value:
            return earlier, value
    return None


def row_values(cells: list[str], hints: Hints) -> list[Hashable]:
    """Numbers in a row or a grid have one base, and their leading zeros are only padding."""
    real = {cell for cell in cells if not is_mark(cell, hints) or in_base(cell, 16) is not None}
    others = {cell for cell in real if number(cell) is None and marked(cell) is None and in_base(cell, 16) is None}
    strays = [cell for cell in cells if cell in others]
    could_be_a_slip = strays and re.search("[0-9#?]|^.$", strays[0])
    if could_be_a_slip and is_nearly_all(len(cells) - len(strays), len(cells)) and hints.dont_care != "none":
        cause = f"{brief(strays[0])} stands among numbers; if that is a value, give --dont-care=none"
        raise Mismatch(cause, Likeness.FULL)
    for base in (10, 16):
        if all(in_base(cell, base) is not None for cell in real) and any(re.search("[0-9]", cell) for cell in real):
            in_decimal = {cell: str(in_base(cell, base)) for cell in real - {hints.dont_care}}
            return column_values([in_decimal.get(cell, cell) for cell in cells], hints)
    return column_values(cells, hints)
