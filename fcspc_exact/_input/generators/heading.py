"""Obeys what a file says of its ring, and checks what it says of its code."""

import re
from math import prod

from fcspc_exact._errors import brief
from fcspc_exact._input.generators import polynomials
from fcspc_exact._input.generators.statements import Statement
from fcspc_exact._input.layouts import Mismatch
from fcspc_exact._spaces.rings import Ring, integers_mod, ring_of
from fcspc_exact._spaces.words import Array, length_for

_SIZES = {"binary": 2, "ternary": 3, "quaternary": 4}
_OTHER_RING = re.compile(
    r"(?i:additive (?:code|self)|GaloisRing|Galois ring|\bGR\(|Integer Ring|Rational Field)|Z_?2 ?Z_?4|\+ ?u\b"
)
_SOME_RING = re.compile(r"\bover (?:the )?(?:[A-Z]\w*|(?:\w+ )?(?:ring|field))")
_SOME_RESIDUES = re.compile(
    r"(?i)\b(?:p?mod(?:ulo)?[0-9]*|zmod\w*|ring|Integer(?:s|Ring)(?=\()|z[ (]?(?:4|8|9|16)\w*)\b"
)
_SOME_POLYNOMIAL = re.compile(r"(?i)modulus|(?:irreducible|primitive|prim)[ _]?poly\w*|\bgf(?=\(\[[^()]*\], ?[0-9], )")
_OF_GALOIS = re.compile(r", ?order=|\bgalois\.")  # that package numbers the elements by the Conway polynomial
_CHECK_MATRIX = re.compile(r"(?i)check[ _-]?mat|parity[ _-]?check(?! code)")
_GENERATOR = re.compile(r"(?i)generator(?! polynomial|[a-z ]* of the dual)|basis|LinearCode ?[<(]")
_BUILT_OVER_A_FIELD = re.compile(r"(?:[Mm]atrix\(|Code<|One\() ?(?:GF|FiniteField)\(")
_ABOUT_THE_RING = ("field", "modulus", "alphabet")


def _number(statement: Statement) -> int:
    """Of 8, 2^3, Magma's 2, 3 for the same, or its 4^1 2^1."""
    if statement.value.lower() in _SIZES:
        return _SIZES[statement.value.lower()]
    powers = re.findall(r"([0-9]+)(?:[\^,] ?([0-9]+))?", statement.value)
    return prod(int(base) ** min(int(exponent or 1), 1000) for base, exponent in powers)


def require_its_kind(text: str, is_parity_check: bool) -> None:
    """A text that speaks of both kinds of matrix says nothing."""
    text = re.sub(r"defined by \w+ matrix", "", text)  # GUAVA says so of the code, whichever matrix follows
    says_checks, says_generator = bool(_CHECK_MATRIX.search(text)), bool(_GENERATOR.search(text))
    if says_checks and not says_generator and not is_parity_check:
        raise Mismatch("this is headed as a parity check matrix; give --parity-check")
    if says_generator and not says_checks and is_parity_check:
        raise Mismatch("this is headed as a generator matrix; give --generator")


def ring_named(text: str, statements: list[Statement], usual: Ring) -> Ring:
    """The `usual` ring is the metric's. Where windows are counted, any ring with as many symbols will do."""
    named = [statement for statement in statements if statement.about in _ABOUT_THE_RING]
    if other := _OTHER_RING.search(text) or (not named and _SOME_RING.search(text)):
        raise Mismatch(f"the file speaks of {brief(other[0])}, but only GF(q) and Zq are read; list the code's words")
    if not named:
        return usual
    q, largest = usual.size, max(named, key=_number)
    is_extended = _number(largest) == usual.characteristic and any(one.about == "polynomial" for one in statements)
    if _number(largest) != q and not is_extended:
        raise Mismatch(f"the file speaks of {brief(largest.text)}; give --alphabet {_number(largest)}")
    rings = {_ring(one, usual) for one in named if _number(one) == q and one.about != "alphabet"}
    strays = [one for one in named if _number(one) < 2 or q % _number(one)]
    if len(rings) > 1 or strays:
        raise Mismatch(f"the file speaks of several rings, {', '.join(dict.fromkeys(one.text for one in named))}")
    return rings.pop() if rings else usual


def _ring(statement: Statement, usual: Ring) -> Ring:
    if statement.about == "modulus":
        return integers_mod(usual.size)
    if not ring_of(usual.size).is_field:
        raise Mismatch(f"the file speaks of {brief(statement.text)}, but no field has {usual.size} elements")
    if not usual.is_field:
        raise Mismatch(f"the file speaks of {brief(statement.text)}, but this metric is for {usual}; see --metric")
    return usual


def root_named(text: str, statements: list[Statement], field: Ring) -> int | None:
    """A root of the polynomial that the file gives for its field, if it gives one. Conjugates give equal distances."""
    degree = polynomials.degree_of(field)
    given = [one for one in statements if one.about == "polynomial" and _degree(one.value) == degree]
    if not given and "Conway" not in text and (word := _SOME_POLYNOMIAL.search(text)):
        raise Mismatch(f"the polynomial at {brief(word[0])} is not read; write it in a comment, as in modulo x^2 + 1")
    if not given:
        return polynomials.conway_root(field) if _OF_GALOIS.search(text) else None
    roots = [root for root in range(field.size) if all(_holds(one.value, root, field) for one in given)]
    if not roots or not polynomials.generates(roots[0], field):
        raise Mismatch(f"{' and '.join(one.text for one in given)} cannot define {field}; mend or remove that")
    return roots[0]


def _degree(equation: str) -> int:
    return max(map(int, re.findall(r"\^([0-9]+)", equation)))


def _holds(equation: str, root: int, field: Ring) -> bool:
    """A polynomial by itself is equal to 0."""
    left, _, right = equation.replace(" ", "").partition("=")
    return polynomials.value_at(left, root, field) == polynomials.value_at(right, root, field)


def refuse_doubtful_numbers(text: str, statements: list[Statement], largest: int, field: Ring) -> None:
    """For entries that are numbers, and are about to be taken for elements of GF(p^m)."""
    if largest >= field.characteristic and _BUILT_OVER_A_FIELD.search(text):  # a number is a sum of ones there
        cause = f"computer algebra would reduce the entry {largest} mod {field.characteristic}"
        raise Mismatch(f"{cause}; write the entries in a root, or keep only the rows")
    names_the_field = any(statement.about in ("field", "polynomial") for statement in statements)
    if not names_the_field and (word := _SOME_RESIDUES.search(text)):
        way_out = f"say Z{field.size} or {field} in a comment"
        raise Mismatch(f"the file speaks of {brief(word[0])}, so its ring is in doubt; {way_out}")


def stated(statements: list[Statement], *abouts: str) -> set[int]:
    return {_number(statement) for statement in statements if statement.about in abouts}


def check_statements(statements: list[Statement], matrix: Array, size: int, ring: Ring) -> None:
    """Against the file's matrix, and the size of its code."""
    rows, length = matrix.shape
    dimensions = {length_for(size, ring.size)} if ring.size ** length_for(size, ring.size) == size else set()
    of_the_size = f"the code has dimension {min(dimensions)}" if dimensions else f"the code has {size} words"
    if not ring.is_field:  # a code that is not free is known by its number of rows
        dimensions.add(rows)
    facts = {
        "rows": ({rows}, f"the matrix has {rows} rows"),
        "length": ({length}, f"the rows have length {length}"),
        "dimension": (dimensions, of_the_size),
        "size": ({size}, f"the code has {size} words"),
        "dimension_or_size": (dimensions | {size}, of_the_size),
    }
    for statement in statements:
        if statement.about in facts:
            true_values, fact = facts[statement.about]
            if _number(statement) not in true_values:
                raise Mismatch(f"the file says {brief(statement.text)}, but {fact}; mend or remove one of them")
