"""Rewrites a matrix's entries as the numbers of our symbols, from the ways in which computer algebra prints them."""

import re
import unicodedata
from typing import NamedTuple

from fcspc_exact._errors import brief
from fcspc_exact._input.generators import polynomials
from fcspc_exact._input.generators.polynomials import ROOT, TERM
from fcspc_exact._input.layouts import Mismatch
from fcspc_exact._spaces.rings import Ring, ring_of
from fcspc_exact._spaces.words import SYMBOLS

_RESIDUE = re.compile(r"ZmodnZObj\(\s*([0-9]+),\s*([0-9]+)\s*\)")
_GREEK = re.compile(r"\\?\b(alpha|beta|gamma|zeta|theta|xi|omega)\b")
_CONJUGATE = re.compile(r"\\(?:bar|overline) ?(?:\{(\w)\}|(\w)\b)")
_PLAINER = (
    (r"\$(?!\.1)", ""),
    (r"\\(?:mathbb|mathbf|Bold|mathrm) ?\{?(GF|[FZ])\}?", r"\1"),
    (r"\bz_\{?([0-9])\}?", r"z\1"),
    (r"(?<=[\w)])\*\*(?=[0-9])", "^"),
    (r"\^\{([0-9]+)\}", r"^\1"),
    (r"(?<=\w) ?([*^]) ?(?=\w)", r"\1"),
    (r"(?<=\w) ([+-]) (?=[\w$])", r"\1"),
)
_GAP_ELEMENT = re.compile(
    r"(?P<zero>0\*)?\bZ\((?P<base>[0-9]{1,3})(?:\^(?P<degree>[0-9]))?\)(?:\^(?P<exponent>[0-9]{1,3}))?"
)
_ENTRY = re.compile(rf"{TERM}(?:\+{TERM})*|\.")
_CELL = re.compile(r"[^\s,|]+")
_BETWEEN_ROWS = re.compile(r"([\[\]{}();\n]|\\\\)")


class Numbers(NamedTuple):
    text: str
    root_name: str | None = None  # if the entries were written in a root


def plainer(text: str, q: int) -> str:
    """With one spelling for powers, sums and Greek letters. GAP's residues become numbers and a comment."""
    moduli = sorted({modulus for _, modulus in _RESIDUE.findall(text)})
    text = "".join(f"# mod {modulus}\n" for modulus in moduli) + _RESIDUE.sub(r"\1", text)
    if not text.isascii():
        text = unicodedata.normalize("NFKC", re.sub("[\u00b2\u00b3\u00b9\u2070\u2074-\u2079]+", r"^\g<0>", text))
    text = _GREEK.sub(lambda name: unicodedata.lookup(f"GREEK SMALL LETTER {name[1]}"), text)
    if q == 4:
        text = _CONJUGATE.sub(r"\1\2^2", text)
    for pattern, replacement in _PLAINER:
        text = re.sub(pattern, replacement, text)
    return text


def as_numbers(text: str, ring: Ring, root: int | None, has_named_field: bool) -> Numbers:
    """For a text without its statements. With no `root`, a letter is a root of the Conway polynomial."""
    if elements := list(_GAP_ELEMENT.finditer(text)):
        _require_a_field_of(max(elements, key=_field_size), ring)
        return Numbers(_GAP_ELEMENT.sub(lambda element: str(_of_gap(element, ring)), text), f"Z({ring.size})")
    pieces = list(map(_with_coefficients_joined, _BETWEEN_ROWS.split(text)))
    rows = {i: cells for i, piece in enumerate(pieces) if _is_a_row(cells := _CELL.findall(piece.replace("&", " ")))}
    entries = {entry for cells in rows.values() for entry in cells}
    is_in_brackets = any(i and pieces[i - 1] in "[{(" for i in rows)
    name = _root_name(list(rows.values()), ring, is_in_brackets, has_named_field)
    symbols = {".": 0} if "0" not in entries else {}  # as GAP displays a matrix
    if name:
        root = polynomials.conway_root(ring) if root is None else root
        symbols |= {entry: _in_the_root(entry, root, ring) for entry in sorted(entries - {"."})}
    elif is_in_brackets:
        symbols |= {letter: SYMBOLS.index(letter) for letter in SYMBOLS[10 : ring.size]}
    if symbols.keys() & entries:
        for i in rows:
            pieces[i] = re.sub(r"[^\s,|&]+", lambda cell: str(symbols.get(cell[0], cell[0])), pieces[i])
    return Numbers("".join(pieces), name)


def _with_coefficients_joined(piece: str) -> str:
    """Where commas or ampersands part the entries, 2 a is one of them."""
    return re.sub(rf"(?<=\b[0-9]) (?={ROOT}\b)", "*", piece) if "," in piece or "&" in piece else piece


def _is_a_row(cells: list[str]) -> bool:
    """Letters that all differ are a heading, or the name of a variable."""
    are_names = len(set(cells)) == len(cells) and all(re.fullmatch(r"[^\W\d]\w*", cell) for cell in cells)
    return not are_names and all(map(_ENTRY.fullmatch, set(cells)))


def _root_name(rows: list[list[str]], ring: Ring, is_in_brackets: bool, has_named_field: bool) -> str | None:
    entries = sorted({entry for row in rows for entry in row})
    names: list[str] = sorted({name for entry in entries for name in re.findall(ROOT, entry)})
    if not names:
        return None
    has_arithmetic = any(sign in entry for entry in entries for sign in "^+*")
    could_be_symbols = not has_arithmetic and set(names) <= set(SYMBOLS[: ring.size])
    could_be_a_root = is_in_brackets and len(names) == 1 and ring.characteristic < ring.size
    if could_be_symbols and not could_be_a_root:
        return None
    if could_be_symbols and not has_named_field:
        raise Mismatch(f"{names[0]} could be a symbol above 9 or a root; name the field, or write the symbol's number")
    only_ends_rows = not any(re.search(ROOT, entry) for row in rows for entry in row[:-1])
    if only_ends_rows and not (has_arithmetic or is_in_brackets or has_named_field):
        raise Mismatch(f"{names[0]} could be an entry or a note; put each row in brackets, or name the field")
    if ring.characteristic == ring.size:
        raise Mismatch(f"{brief(names[0])} is not in {ring}; see --alphabet and --metric")
    if len(names) > 1:
        raise Mismatch(f"the entries have the letters {', '.join(names)}; write them all in one root")
    if names[0] in "uv" and not has_named_field:
        raise Mismatch(f"{names[0]} often belongs to a ring that is no field; if this is {ring}, say so in a heading")
    return names[0]


def _in_the_root(entry: str, root: int, field: Ring) -> int:
    if any(int(number) >= field.characteristic for number in re.findall(r"(?<![\w^.])[0-9]+", entry)):
        raise Mismatch(f"{brief(entry)} stands among powers of a root, but is not reduced mod {field.characteristic}")
    return polynomials.value_at(entry, root, field)


def _field_size(element: re.Match[str]) -> int:
    return int(int(element["base"]) ** int(element["degree"] or 1))


def _require_a_field_of(element: re.Match[str], ring: Ring) -> None:
    size = _field_size(element)
    subfields = [ring.characteristic**degree for degree in range(1, 5) if polynomials.degree_of(ring) % degree == 0]
    if not ring.is_field or size not in subfields:
        way_out = "see --metric" if size == ring.size and ring_of(size).is_field else f"give --alphabet {size}"
        raise Mismatch(f"{element[0]} is not in {ring}; {way_out}")


def _of_gap(element: re.Match[str], field: Ring) -> int:
    """Conway's polynomials are chosen so that the Z(s) of a subfield is Z(q) to the power (q - 1) / (s - 1)."""
    _require_a_field_of(element, field)
    if element["zero"]:
        return 0
    exponent = (field.size - 1) // (_field_size(element) - 1) * int(element["exponent"] or 1)
    return polynomials.power(polynomials.conway_root(field), exponent % (field.size - 1), field)
