"""Everyday functions of a number x of k bits, as tables. The search knows none of them by name."""

from itertools import groupby
from math import gcd, isqrt


def _bits(x, k):
    return f"{x:0{k}b}"


def _fields(x, k, count):
    """The numbers that x holds, if its bits are cut into so many fields of nearly equal width."""
    bits = _bits(x, k)
    return [int(bits[i * k // count : (i + 1) * k // count], 2) for i in range(count)]


def _runs(x, k):
    return [(bit, len(list(run))) for bit, run in groupby(_bits(x, k))]


def _comparison(x, k):
    a, b = _fields(x, k, 2)
    return (a > b) - (a < b) + 1


def _min_max(x, k):
    """Which of three fields is least, and which is greatest."""
    fields = _fields(x, k, 3)
    return 3 * fields.index(min(fields)) + fields.index(max(fields))


def _order(x, k):
    a, b, c = _fields(x, k, 3)
    return 2 * (a < b) + (b < c)


def _ring(x, k):
    """Which of four rings around the origin holds the point whose coordinates are the two halves."""
    a, b = _fields(x, k, 2)
    return min(4 * isqrt(a * a + b * b) >> (k + 1) // 2, 3)


def _companded(x, k):
    """The sign and half the exponent of x, read in offset binary."""
    signed = x - 2 ** (k - 1)
    return 2 * (abs(signed).bit_length() // 2) + (signed < 0)


FUNCTIONS = {
    "thirds": lambda x, k: 3 * x >> k,
    "fifths": lambda x, k: 5 * x >> k,
    "tenths": lambda x, k: 10 * x >> k,
    "decimal-digits": lambda x, k: len(str(x)),
    "square-root": lambda x, k: isqrt(x) // 4,
    "companded": _companded,
    "clipped": lambda x, k: min(x, 20),
    "ring": _ring,
    "comparison": _comparison,
    "order": _order,
    "argmin": lambda x, k: _fields(x, k, 4).index(min(_fields(x, k, 4))),
    "min-max": _min_max,
    "median": lambda x, k: sorted(_fields(x, k, 3))[1] // 2,
    "carry": lambda x, k: sum(_fields(x, k, 2)) >> (k + 1) // 2,
    "longest-run": lambda x, k: max(length for _, length in _runs(x, k)),
    "longest-ones": lambda x, k: max(length * int(bit) for bit, length in _runs(x, k)),
    "runs": lambda x, k: len(_runs(x, k)),
    "leading-ones": lambda x, k: k - len(_bits(x, k).lstrip("1")),
    "has-1011": lambda x, k: int("1011" in _bits(x, k)),
    "gcd-with-12": lambda x, k: gcd(x, 12),
}


def tabulated(name, k, t, metric="pair"):
    table = [FUNCTIONS[name](x, k) for x in range(2**k)]
    return {"id": f"{name}/k{k}/t{t}/{metric}", "metric": metric, "table": table, "k": k, "t": t}
