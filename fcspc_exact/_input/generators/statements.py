"""What a file says about its matrix, in a heading, in a comment or in the expression around the rows."""

import re
from typing import NamedTuple

from fcspc_exact._input.cells import split_comment
from fcspc_exact._input.generators.polynomials import ROOT, TERM
from fcspc_exact._input.prose import could_be_data

_N = r"[0-9]{1,6}"
_Q = r"[0-9]{1,4}(?:\^[0-9])?"
_FIELDS = (
    rf"\b(?:GF|FiniteField|GaloisField)(?:\( ?(?P<field>{_Q}|[0-9]+, ?[0-9](?= ?\)))(?:,[^()]*)?\))",
    rf"(?i:field)(?: in \w+)? (?:of size|of order|with) (?P<field>{_Q})",
    rf", ?order=(?P<field>{_Q})",
    rf"\b(?:GF|F)_?\{{?(?P<field>{_Q})\}}?(?!\w)",
    rf"(?<==) ?Z\((?P<field>{_Q})\)(?![\^,\]])",  # GAP's z = Z(4)
)
_RESIDUES = (
    rf"\b(?:Zmod|ZmodnZ|Integers|IntegerRing|IntegerModRing|ResidueClassRing)\( ?(?P<modulus>{_N}) ?\)",
    rf"\b(?:[Ii]ntegers )?mod(?:ulo)? (?P<modulus>{_N})\b",
    rf"\bZZ?(?:_?\{{?|/\(?)(?P<modulus>{_N})(?:\}}|\)|\*?ZZ?)?(?!\w)",
)
_A_RING = r"(?:\w+(?:\([^()]*\))?)"  # by any name
# Each group's name says what its number is. The first pattern to take some text keeps it from the later ones.
_ANYWHERE = (
    rf"(?<=\]) ?\* ?(?:One\(GF\((?P<field>{_Q})\)\))",
    rf"(?<=\]) ?\* ?Z\((?P<field>{_Q})\)(?:\^0)?",
    rf"(?<=\]) ?\* ?One\((?:Integers mod |ZmodnZ\()(?P<modulus>{_N})\)?\)",
    *_FIELDS,
    *_RESIDUES,
    r"\b(?P<alphabet>[Bb]inary|[Tt]ernary|[Qq]uaternary)\b",
    rf"\bq ?:?= ?(?P<alphabet>{_Q})",
    rf"(?<=[Mm]atrix\() *{_A_RING}?, ?(?P<rows>{_N}), ?(?P<length>{_N}),",
    rf"(?<=Code<) *{_A_RING}?, ?(?P<length>{_N}) ?(?=\|)",
    rf"(?<=\w)\[(?P<rows>{_N})\]\[(?P<length>{_N})\]",
    rf"\b(?P<rows>[1-9][0-9]*)[x\u00d7](?P<length>{_N})\b",
    rf"\b[nN] ?:?= ?(?P<length>{_N})",
    rf"\b[kK] ?:?= ?(?P<dimension>{_N})",
)
_AFTER_D = rf"(?:, ?{_N}(?:\.\.{_N})?)?"  # a distance may be in any metric, and is computed anyway
_PARAMETERS = rf"\[ ?(?P<length>{_N}), ?(?P<dimension>{_N}){_AFTER_D} ?\]"
_NO_ROW_BEFORE, _NO_ROW_AFTER = r"(?<![\[|=(])(?<![\[|=,] )(?<!\],)", r"(?! ?[\]>]|, ?\[)"
_IN_WORDS = (
    rf"{_NO_ROW_BEFORE}{_PARAMETERS}{_NO_ROW_AFTER}(?:_\{{?(?P<alphabet>{_N})\}}?)?",
    rf"\(\(?(?P<length>{_N}), ?(?P<size>{_N}\^{_N}(?: {_N}\^{_N})*){_AFTER_D}\)\)?",  # Magma's (6, 4^1 2^1, 4)
    rf"(?:^|(?<=[Aa] )|(?<=he )|(?<=# ))\((?P<length>{_N}), ?(?P<dimension_or_size>{_N}){_AFTER_D}\)(?! ?,)",
    rf"\b(?P<rows>{_N}) (?:x|\u00d7|by) (?P<length>{_N})\b",
    rf"(?i:\b(?:dimension|dim|message length))(?: is)?[ :=]+(?P<dimension>{_N})",
    rf"(?i:\b(?:length|space of degree|columns))(?: is)?[ :=]+(?P<length>{_N})\b(?! through)",
    rf"(?i:\brows) ?[:=] ?(?P<rows>{_N})",
    rf"\b(?P<rows>{_N}) rows\b",
    rf"\b(?P<length>{_N}) columns\b",
)
_SUM = rf"{TERM}(?:[+-]{TERM})*"
_POLYNOMIAL = rf"(?<![\w^])(?P<polynomial>{ROOT}\^[2-4](?=[+-]| ?=)(?:[+-]{_SUM})?(?: ?= ?-?{_SUM})?)(?!\w)"
_ABOUT_THE_FIELD = re.compile(r"(?i)modul|irreducible|primitive|root|poly|where|with|over|ext<|GF\(|^[^\[]*\^[^\[]*=")
_ABOUT_THE_CODE = re.compile(r"(?i)(?:generator|check) polynomial|\b[gh]\(x\)")
_NAMED_COLUMNS = re.compile(r"\b([FZ])_?[01]\b.*\b\1_?2\b")  # then F2 is no field


class Statement(NamedTuple):
    text: str
    about: str  # the name of a group above
    value: str


def taken_out(text: str) -> tuple[list[Statement], str]:
    """The statements, and the text without them. A comment or a line that says no more is left empty."""
    statements, lines = list[Statement](), []
    for line in text.split("\n"):
        line, comment = split_comment(line)
        if comment:
            statements += _in_one(comment, is_in_words=True)[0]
        found, rest = _in_one(line, bool(re.search(r"(?i)\b(?!alpha|omega)[a-z]{3,}\b(?![(<])", line)))
        statements += found
        lines.append("" if found and not _holds_rows(rest) else rest)
    return statements, "\n".join(lines)


def _in_one(line: str, is_in_words: bool) -> tuple[list[Statement], str]:
    statements = list[Statement]()

    def take(match: re.Match[str]) -> str:
        said = ((about, value) for about, value in match.groupdict().items() if value)
        statements.extend(Statement(match[0].strip(" ,*"), about, value) for about, value in said)
        return ""

    if not (is_in_words or re.search(r"[^\W\d]", line)) or _NAMED_COLUMNS.search(line):
        return [], line
    if _ABOUT_THE_FIELD.search(line) and not _ABOUT_THE_CODE.search(line):
        front, *rows = re.split(r"(?=\[ ?[\[0-9]+(?![^\[]*[Cc]ode))", line, maxsplit=1)
        line = re.sub(_POLYNOMIAL, take, front) + "".join(rows)
    for pattern in (*_ANYWHERE, *(_IN_WORDS if is_in_words else ())):
        line = re.sub(pattern, take, line)
    return statements, line


def _holds_rows(line: str) -> bool:
    """Or some of the brackets around them."""
    is_open = line.count("(") != line.count(")")
    has_brackets = bool(re.search(r"[\[\]{}]", line.replace("[x]", "")))
    return is_open or has_brackets or (could_be_data(line) and any(map(str.isdecimal, line)))
