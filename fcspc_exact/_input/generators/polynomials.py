"""Elements of GF(p^m) as polynomials in a root, such as 2*a + 1 or w^2."""

import re
from itertools import product

from fcspc_exact._spaces.rings import Ring
from fcspc_exact._spaces.words import length_for

# The e of 1e+00 is no root, and neither is a letter that is typed for 0 or 1.
ROOT = r"(?:[A-Z$]\w{0,9}\.1|z[0-9]|[a-df-kmnp-z\u03b1-\u03c9])"
TERM = rf"(?:(?:[0-9]{{1,2}}\*?)?{ROOT}(?:\^[0-9]{{1,3}})?|[0-9]{{1,2}})"
_PARTS_OF_A_TERM = re.compile(rf"([+-]?)([0-9]*)\*?({ROOT})?(?:\^([0-9]+))?")


def degree_of(field: Ring) -> int:
    return length_for(field.size, field.characteristic)


def conway_root(field: Ring) -> int:
    """What GAP calls Z(q). In a prime field that is the least primitive root."""
    if degree_of(field) > 1:
        return field.names.index("a")
    units = range(1, field.size)
    return next(x for x in units if len({power(x, exponent, field) for exponent in units}) == len(units))


def power(symbol: int, exponent: int, field: Ring) -> int:
    result = 1
    for _ in range(exponent):
        result = int(field.times[result, symbol])
    return result


def value_at(polynomial: str, root: int, field: Ring) -> int:
    """Of terms between plus and minus signs, with no blanks."""
    total = 0
    for term in re.findall(r"[+-]?[^+-]+", polynomial):
        parts = _PARTS_OF_A_TERM.fullmatch(term)
        assert parts is not None
        sign, coefficient, letter, exponent = parts.groups()
        factor = int(sign + (coefficient or "1")) % field.characteristic
        value = power(root, int(exponent or 1), field) if letter else 1
        total = int(field.add[total, field.times[factor, value]])
    return total


def symbols_by_number(root: int, field: Ring) -> list[int]:
    """For each number, the symbol whose coefficients in this root are the number's digits in base p."""
    digits = product(range(field.characteristic), repeat=degree_of(field))
    return [value_at(_written(coefficients).replace(" ", ""), root, field) for coefficients in digits]


def generates(root: int, field: Ring) -> bool:
    """Whether it lies in no smaller field."""
    return len(set(symbols_by_number(root, field))) == field.size


def minimal_polynomial(root: int, field: Ring) -> str:
    """Of a root that generates the field."""
    monic = (_written((1, *rest)) for rest in product(range(field.characteristic), repeat=degree_of(field)))
    return next(polynomial for polynomial in monic if value_at(polynomial.replace(" ", ""), root, field) == 0)


def _written(coefficients: tuple[int, ...]) -> str:
    """They start with the highest power."""
    terms = []
    for exponent, coefficient in enumerate(reversed(coefficients)):
        monomial = {0: "", 1: "x"}.get(exponent, f"x^{exponent}")
        if coefficient:
            terms.append(monomial if coefficient == 1 and monomial else f"{coefficient}{monomial}")
    return " + ".join(reversed(terms)) or "0"
