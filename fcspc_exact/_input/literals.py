"""Numbers and truth values as programs write them."""

import re

from fcspc_exact._input.cells import number

VERILOG = r"([0-9]{1,4})\s*'[sS]?([bBoOdDhH])\s*([0-9a-zA-Z_?]+)"
_BASES = {"b": 2, "o": 8, "d": 10, "h": 16, "x": 16}
_TRUTHS = {"false": 0, "true": 1, "F": 0, "T": 1}


def truth(cell: str) -> int | None:
    return _TRUTHS.get(cell.lower() if cell[1:] else cell)


def in_base(digits: str, base: int) -> int | None:
    try:
        return int(digits, base) if re.fullmatch(r"[0-9a-fA-F_]{1,4000}", digits) else None
    except ValueError:
        return None


def marked(cell: str) -> int | None:
    """The value of 0x1f, 0b11 or 5'd31."""
    if match := re.fullmatch(r"0([xXb])(\w+?)[uUlL]*", cell):
        return in_base(match[2], _BASES[match[1].lower()])
    if match := re.fullmatch(VERILOG, cell):
        value = in_base(match[3], _BASES[match[2].lower()])
        return value if value is not None and value.bit_length() <= int(match[1]) else None
    return None


def natural(cell: str) -> int | None:
    """The value of a decimal or a marked whole number."""
    value = number(cell)
    if value is None:
        return marked(cell)
    return int(value) if 0 <= value < 10**40 and value == value.to_integral_value() else None


def is_literal(cell: str) -> bool:
    return number(cell) is not None or marked(cell) is not None or truth(cell) is not None


def counts_up(cells: list[str], starts: tuple[int, ...] = (0, 1)) -> bool:
    first = natural(cells[0]) if cells else None
    return first in starts and all(natural(cell) == i for i, cell in enumerate(cells, first or 0))


def counts_in_hex(cells: list[str], step: int = 1) -> bool:
    """As the margins of an S-box do: 0 to f, x0 to xf, or 00 to f0."""
    return all(in_base(re.sub("^0x(?=.)|[x_*]", "", cell), 16) == i * step for i, cell in enumerate(cells))
