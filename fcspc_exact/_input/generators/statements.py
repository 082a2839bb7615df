"""What a file says about its matrix, in a heading, in a comment or in the expression around the rows.

In each pattern, a group's name says what its number is. The first pattern to take some text keeps it from the others.
"""

import re
from typing import NamedTuple

from fcspc_exact._input.cells import split_comment
from fcspc_exact._input.generators.polynomials import TERM
from fcspc_exact._input.prose import could_be_data

_N = r"[0-9]{1,6}"
_Q = r"[0-9]{1,4}(?:\^[0-9])?"


def _scaled_by(unit: str) -> tuple[str, str]:
    """GAP gives a list of whole numbers its ring by a factor, on either side."""
    return rf"(?<=\]) ?\* ?{unit}", rf"\b{unit} ?\* ?(?=\[)"


def _called(about: str, letter: str, words: str) -> str:
    """As in n = 7, "n": 7, length 7 or length of the code is 7; but not as in n = 2^3 - 1."""
    name = rf"""(?:\b{letter}["']? ?(?::=|[:=])|\b(?:{words})(?: of the code)?(?: is)?["']?[ :=-])"""
    return rf"(?i){name}[ :=]*(?P<{about}>{_Q if about != 'length' else _N})(?![\w^*/+-]|\.[0-9]| (?:to|through)\b)"


_RINGS = (
    *_scaled_by(rf"One\(GF\((?P<field>{_Q})\)\)"),
    *_scaled_by(rf"Z\((?P<field>{_Q})\)(?:\^0)?"),
    *_scaled_by(rf"One\((?:Integers mod |ZmodnZ\()(?P<modulus>{_N})\)?\)"),
    rf"\b(?:GF|gf|FiniteField|GaloisField)\( ?(?P<field>{_Q}|[0-9]+, ?[0-9](?= ?\)))(?:,[^()]*)?\)",
    rf"(?i:field)(?: in \w+)? (?:of size|of order|with|size) (?P<field>{_Q})",
    rf", ?order=(?P<field>{_Q})",
    rf"\b(?:GF ?|F(?!1\b))_?\{{?(?P<field>{_Q})\}}?(?!\w)",
    rf"(?<==) ?Z\((?P<field>{_Q})\)(?![\^,\]])",  # GAP's z = Z(4)
    rf"\b(?:Zmod|ZmodnZ|Integers|IntegerRing|IntegerModRing|ResidueClassRing)\( ?(?P<modulus>{_N}) ?\)",
    _called("modulus", "mod", "(?:integers )?(?:z?mod|modulo|modulus)"),
    rf"\bZZ?(?:_?\{{?|/\(?)(?P<modulus>{_Q})(?:\}}|\)|\*?ZZ?)?(?!\w)",
    r"(?i)\b(?P<alphabet>binary|ternary|quaternary|[0-9]+(?=-ary))(?:-ary)?\b",
    _called("alphabet", "q", "alphabet|alphabet size"),
)
_A_RING = r"(?:\w+(?:\([^()]*\))?)"  # by any name
_SIZES = (
    rf"(?:(?<=[Mm]atrix\()|(?<=MatrixSpace\()) *{_A_RING}?, ?(?P<rows>{_N}), ?(?P<length>{_N})(?:,|(?=\)))",
    rf"(?<=Code<) *{_A_RING}?, ?(?P<length>{_N}) ?(?=\|)",
    rf"(?<=\w)\[(?P<rows>{_N})\]\[(?P<length>{_N})\]",
    rf"\b(?P<rows>[1-9][0-9]*)[x\u00d7](?P<length>{_N})\b",
    rf"(?:\b\w ?= ?)?\b(?P<size>{_Q}) codewords",
    _called("dimension", "k", "dim|dimension|message length|information length"),
    _called("length", "n", "(?:block|code)?length|space of degree|columns|cols"),
)
_AND_A_DISTANCE = rf"(?:, ?{_N}(?:\.\.{_N})?)?"  # which may be in any metric, and is computed anyway
_PARAMETERS = rf"\[ ?(?P<length>{_N}), ?(?P<dimension>{_N}){_AND_A_DISTANCE} ?\](?:_\{{?(?P<alphabet>{_N})\}}?)?"
# Hamming(3, 2) and RM(1, 3) have other parameters, but seldom a first one above 4.
_IN_PARENTHESES = rf"\((?P<length>[5-9]|[0-9]{{2,3}}), ?(?P<dimension_or_size>{_N}){_AND_A_DISTANCE}\)"
_IS_NO_ROW = r"(?<![\[|=(])(?<![\[|=,] )(?<!\],)", r"(?! ?[\]>]|, ?\[)"  # by what is before it, and what is after
_IN_SENTENCES = (
    _PARAMETERS.join(_IS_NO_ROW),
    rf"\[(?P<length>{_N}) (?P<dimension>{_N}) {_N}\] (?i:linear )?(?i:code)\b",
    rf"\(\(?(?P<length>{_N}), ?(?P<size>{_N}\^{_N}(?: {_N}\^{_N})*){_AND_A_DISTANCE}\)\)?",  # Magma's (6, 4^1 2^1, 4)
    rf"{_IN_PARENTHESES}(?= (?i:code))",
    rf"shape\W*\((?P<rows>{_N}), ?(?P<length>{_N})\)",
    rf"(?:^|(?<=[Aa] )|(?<=he ))\((?P<length>{_N}), ?(?P<dimension_or_size>{_N}){_AND_A_DISTANCE}\)(?! ?,)",
    rf"\b(?P<rows>{_N}) ?(?:x|\u00d7|by|\\times) ?(?P<length>{_N})\b",
    rf"\b(?P<dimension>{_N})-dimensional code",
    rf"(?i:\brows) ?[:=] ?(?P<rows>{_N})",
    rf"\b(?P<rows>{_N}) rows\b",
    rf"\b(?P<length>{_N}) columns\b",
)
_IN_COMMENTS = (_PARAMETERS, _IN_PARENTHESES)  # where no row can stand
# What follows these words is about another code, or about a part of the matrix.
_OF_SOMETHING_ELSE = re.compile(
    r"(?:(?i:\b(?:(?:dual|image|subcode) of|from|see|roots in|first|last|redundancy|parity)(?: the| an?)?)"
    r"|\b[ABIP] is(?: an?)?|\w[-+/]) ?$"
)

_TERM = rf"(?:[0-9]?\*?[DX](?:\^[0-9])?|{TERM})"
_SUM = rf"{_TERM}(?:[+-]{_TERM})*"
_EQUATION = re.compile(rf"(?<![\w^]){_SUM}(?: ?= ?-?{_SUM})?(?![\w^])")
_ABOUT_THE_FIELD = re.compile(r"(?i)mod|irreducible|primitive|root|poly|where|with|over|ext<|GF\(|^[^\[]*\^[^\[]*=")
_ABOUT_THE_CODE = re.compile(r"(?i)(?:generator|check) polynomial|\b[gh]\(x\)")
_START_OF_THE_ROWS = re.compile(r"(?=\[ ?[\[0-9]+(?![^\[]*[Cc]ode))")
_NAMED_COLUMNS = re.compile(r"\b([FZ])_?[01]\b.*\b\1_?2\b")  # then F2 is no field
_A_WORD = re.compile(r"\b[A-Za-z]{3,}\b(?![(<])")


class Statement(NamedTuple):
    text: str
    about: str  # "polynomial", or the name of a group above
    value: str


def taken_out(text: str) -> tuple[list[Statement], str]:
    """The statements, and the text without them. A comment or a line that says no more is left empty."""
    statements, lines = list[Statement](), []
    for whole_line in text.split("\n"):
        line, comment = split_comment(whole_line)
        in_comment, _ = _taken_out_of(comment, (*_RINGS, *_SIZES, *_IN_SENTENCES, *_IN_COMMENTS))
        in_line, rest = _taken_out_of(line, (*_RINGS, *_SIZES, *(_IN_SENTENCES if _A_WORD.search(line) else ())))
        statements += in_line + in_comment
        lines.append("" if in_line and not _holds_rows(rest) else rest)
    return statements, "\n".join(lines)


def _taken_out_of(line: str, patterns: tuple[str, ...]) -> tuple[list[Statement], str]:
    statements = list[Statement]()

    def take(match: re.Match[str]) -> str:
        if not _OF_SOMETHING_ELSE.search(match.string[: match.start()][-40:]):
            said = ((about, value) for about, value in match.groupdict().items() if value)
            statements.extend(Statement(match[0].strip(" ,*"), about, value) for about, value in said)
        return ""

    def take_a_polynomial(match: re.Match[str]) -> str:
        if not re.search(r"[^\W\d]\^[2-4]", match[0]) or not re.search("[-+=]", match[0]):
            return match[0]
        statements.append(Statement(match[0], "polynomial", re.sub(r"[DX](?![\w.])", "x", match[0])))
        return ""

    if not re.search(r"[^\W\d]|[#%/]", line) or _NAMED_COLUMNS.search(line):
        return [], line
    if _ABOUT_THE_FIELD.search(line) and not _ABOUT_THE_CODE.search(line):
        front, *rows = _START_OF_THE_ROWS.split(line, maxsplit=1)
        line = _EQUATION.sub(take_a_polynomial, front) + "".join(rows)
    for pattern in patterns:
        line = re.sub(pattern, take, line)
    return statements, line


def _holds_rows(line: str) -> bool:
    """Or some of the brackets around them."""
    line = re.sub(r"\[x\]|\([0-9]+ decimal\)", "", line)  # of a polynomial
    is_open = line.count("(") != line.count(")")
    has_brackets = bool(re.search(r"[\[\]{}]", line))
    return is_open or has_brackets or (could_be_data(line) and any(map(str.isdecimal, line)))
