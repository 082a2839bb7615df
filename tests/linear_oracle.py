"""Brute force over all generator matrices, and seeded cases for it. It imports nothing from the package."""

from functools import cache
from itertools import combinations, count
from random import Random

from tests.oracle import DONT_CARE, METRICS, Case, distance, weight, words

GF4_TIMES = [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]]


@cache
def plus_multiple(word, symbol, row, q):
    """Over GF(4), or mod q."""
    pairs = [(int(x), int(y)) for x, y in zip(word, row, strict=True)]
    return "".join(str(x ^ GF4_TIMES[symbol][y] if q == 4 else (x + symbol * y) % q) for x, y in pairs)


def extended(code, row, q):
    return [plus_multiple(word, symbol, row, q) for symbol in range(q) for word in code]


def span(rows, q, length=0):
    """In the order of the messages."""
    code = ["0" * (len(rows[0]) if rows else length)]
    for row in reversed(rows):
        code = extended(code, row, q)
    return code


def has_encoder(case, length):
    """Every matrix, from the last row up. The messages on those rows are compared in pairs."""

    def grow(code, rows):
        if rows == case.k:
            return True
        unit = ("1" + "0" * rows).zfill(case.k)
        for word in words(length, case.q):
            more = extended(code, unit + word, case.q)
            pairs = ((i, j) for i in range(len(code), len(more)) for j in range(i))
            if all(distance(more[i], more[j], case.b) >= case.required[i][j] for i, j in pairs) and grow(
                more, rows + 1
            ):
                return True
        return False

    return grow(["0" * (case.k + length)], 0)


@cache
def least_redundancy(case):
    return next(length for length in count() if has_encoder(case, length))


@cache
def greatest_dimension(q, b, n, d):
    """Every subspace with no light word, one dimension after another."""
    heavy = {word for word in words(n, q) if weight(word, b) >= d}
    layer = {frozenset(["0" * n])}
    dimension = 0
    while True:
        larger = set()
        for code in layer:
            rows = set(heavy - code)
            while rows:
                more = frozenset(extended(code, rows.pop(), q))
                rows -= more
                if more - code <= heavy:
                    larger.add(more)
        if not larger:
            return dimension
        layer, dimension = larger, dimension + 1


def pivots_with_a_code(n, k, d, b):
    """The columns in which the rows of a binary [n, k, d] code can start."""
    heavy = [word for word in words(n) if weight(word, b) >= d]
    codes = (rows for rows in combinations(heavy, k) if len({row.index("1") for row in rows}) == k)
    return {
        tuple(sorted(row.index("1") for row in rows))
        for rows in codes
        if all(weight(word, b) >= d for word in span(rows, 2)[1:])
    }


def packings(metric):
    """q, n, d and the greatest dimension."""
    b = METRICS[metric]
    shapes = [(q, n) for q, longest in ((2, 7), (3, 5), (4, 4), (5, 3)) for n in range(1, longest + 1)]
    quick = [(q, n, d) for q, n in shapes for d in range(1, n + 2) if q**n <= 32 or d > b + 1 + (n == 7 and b == 1)]
    return [(q, n, d, greatest_dimension(q, b, n, d)) for q, n, d in quick]


@cache
def function_cases(metric):
    """Over 2 to 6 symbols, with protected data, don't-cares, and functions that have periods."""
    random, b, found = Random(f"linear {metric}"), METRICS[metric], []
    for q in (2, 3, 4, 5, 6):
        for turn in range(12 if q == 2 else 6):
            k = random.randint(2, 4) if q == 2 else 2 if turn or q == 3 else 1
            top = b + 2 + (q == 2 and (b > 1 or k < 4))
            values = [
                random.choices([0, 1, *[DONT_CARE] * 4], k=q**k),
                span(random.choices(words(1, q)[1:], k=k), q),
                [u // q % 2 for u in range(q**k)],
                list(range(q**k)),
                [u == q for u in range(q**k)],
                random.choices([0, 0, 1, DONT_CARE], k=q**k),
            ][turn % 6]
            data = random.choice([0, 0, 2, b + 1])
            found.append(Case(metric, values=values, q=q, distance=random.randint(top - 1, top), data=data))
    return [*found, Case(metric, values=[0] * 4, t=1), Case(metric, values=[0, 1], t=0)]


def answers(metric):
    """Linear problems of all four kinds, as their records, each with its value."""
    found = [(case.record, least_redundancy(case)) for case in function_cases(metric)]
    table = {(q, n, d): k for q, n, d, k in packings(metric)}
    for (q, n, d), k in table.items():
        space = {"metric": metric} | ({"alphabet": q} if q > 2 else {})
        found.append((space | {"length": n, "distance": d}, q**k))
        if table.get((q, n, d + 1), k) < k:
            found.append((space | {"length": n, "size": q**k}, d))
        if table.get((q, n - 1, d), k) < k:
            found.append((space | {"size": q**k, "distance": d}, n))
    return [(record | {"linear": True}, value) for record, value in found]


def accepts(record, rows, value):
    """Whether these rows are a generator that reaches this value."""
    q, b = record.get("alphabet", 2), METRICS[record["metric"]]
    code = span(rows, q, record.get("length", 0))
    if "k" in record:
        demand = record.get("t"), q, record.get("distance"), record.get("data_distance", 0)
        case = Case(record["metric"], None, record["table"], *demand)
        is_systematic = [word[: case.k] for word in code] == case.prefixes
        return is_systematic and len(code[0]) == case.k + value and case.accepts([word[case.k :] for word in code])
    length, size, least = (record.get(name, value) for name in ("length", "size", "distance"))
    return (len(code[0]), len(code)) == (length, size) and all(weight(word, b) >= least for word in code[1:])
