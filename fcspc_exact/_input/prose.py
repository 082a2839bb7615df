"""What a reader may pass over. A title, a heading or a note is prose; a row of data is not, even if it is spoilt."""

import re
from itertools import groupby, pairwise

SPREADSHEET_ERROR = r"#(?:N/A|NV|DIV/0!|[A-Z]{3,10}[!?])"

_MISSING = re.compile(rf"{SPREADSHEET_ERROR}|(?<![\w/])(?:NA|N/A|n/a|NaN|nan|[iI]nf|NULL|N{{3,}})(?![\w/])")
DIRECTIVE = re.compile(r"\$[A-Za-z]+[^$]*")  # such as $BASE=16, which changes what the other lines mean
_RULE = re.compile(r"[-=~+_*|>: \t]{3,}|[\[\]{}();, ]+")
_NAMES_WITH_NUMBERS = (
    r"[\[(](?![01]\b)\d+(?:, ?\d+){1,2}[\])](?=[^\[\]]*[cC]ode)",  # [6, 3, 3] linear code
    r"\b[AN]\w*\(\d+, ?\d+\)",  # N_p(7, 6)
    r"\bGF\(\d+(?:\^\d)?\)",
    r"\[\d+:\d+\]",  # the width of a wire in Verilog
    r"\b\d{4}-\d\d-\d\d[ T]\d\d:[\d:]+",  # a date and a time
)
_PARAMETERS = re.compile("|".join(_NAMES_WITH_NUMBERS))
_TRUTHS = ("true", "false")
_TOKEN = re.compile(r"[^\s,;|&=()\[\]{}\"]+")
_WORD = re.compile(r"\W*[^\W\d]{2,}\W*")


def without_parameters(line: str) -> str:
    return _PARAMETERS.sub(" name ", line)


def tokens(line: str, most: int | None = 2000) -> list[str]:
    """Of the first `most` characters."""
    return _TOKEN.findall(without_parameters(line[:most]))


def words_in(line: str) -> int:
    return sum(bool(_WORD.fullmatch(token)) and not is_numeral(token) for token in tokens(line))


def is_numeral(token: str) -> bool:
    """A number or a word of symbols, perhaps mistyped or blotted out, as 11O11 and xxxxx are. The name x1 is not."""
    token = token.strip("'`*$")
    digits = sum(char.isdecimal() for char in token)
    mistyped = len(token) > 2 and (3 * digits > 2 * len(token) or not token.strip("01OolI") or not token.strip("xX?"))
    return bool(re.match(r"[-+.]?\d|\?+$", token)) or mistyped


def could_be_data(line: str) -> bool:
    line = line.strip()
    if not line or _RULE.fullmatch(line):
        return False
    if _MISSING.search(line[:2000]) or DIRECTIVE.fullmatch(line) or not re.search(r"[^\W\d_]", line[:2000]):
        return True
    found = tokens(line)
    if any(one.lower() in _TRUTHS and other.lower() in _TRUTHS for one, other in pairwise(found)):
        return True
    runs = [list(run) for numerals, run in groupby(found, is_numeral) if numerals]
    if any(len(run) > 1 or _is_spelt_out(run[0]) for run in runs):
        return True
    # A sentence may start with a count, as "8 words of length 6" and "3x3 matrix" do.
    starts_with_one = bool(found) and is_numeral(found[0])
    return starts_with_one and not (re.fullmatch(r"[1-9][0-9]*([-x\u00d7][\w-]+)?", found[0]) and words_in(line))


def _is_spelt_out(numeral: str) -> bool:
    """A word of bits or a literal, as no sentence has."""
    return bool(re.fullmatch(r"\W*(?:[01OolIxX?]{3,}|0[xXb]\w+|\d*'[bBhHdD]\w+)\W*", numeral))
