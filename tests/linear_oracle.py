"""Brute force over all generator matrices, and seeded cases for it. It imports nothing from the package."""

from functools import cache
from itertools import combinations, count
from random import Random

from tests.oracle import (
    DONT_CARE,
    METRICS,
    SYMBOL_WEIGHTS,
    Case,
    alphabets_of,
    distance,
    named,
    rule_of,
    symbol_metrics,
    weight,
    words,
)

GF4_TIMES = [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]]


@cache
def plus_multiple(word, symbol, row, q, b=1):
    """Over GF(4) if the metric counts windows, and otherwise mod q."""
    pairs, is_gf4 = [(int(x, q), int(y, q)) for x, y in zip(word, row, strict=True)], q == 4 and isinstance(b, int)
    return "".join(f"{x ^ GF4_TIMES[symbol][y] if is_gf4 else (x + symbol * y) % q:x}" for x, y in pairs)


def extended(code, row, q, b):
    return [plus_multiple(word, symbol, row, q, b) for symbol in range(q) for word in code]


def span(rows, q, length=0, b=1):
    """In the order of the messages."""
    code = ["0" * (len(rows[0]) if rows else length)]
    for row in reversed(rows):
        code = extended(code, row, q, b)
    return code


def has_encoder(case, length):
    """Every matrix, from the last row up. The messages on those rows are compared in pairs."""

    def grow(code, rows):
        if rows == case.k:
            return True
        unit = ("1" + "0" * rows).zfill(case.k)
        for word in words(length, case.q):
            more = extended(code, unit + word, case.q, case.b)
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
    """Every subspace with no light word, by its echelon basis from the last row up."""
    heavy = {word for word in words(n, q) if weight(word, b) >= d}

    def most_rows_above(code, pivot):
        most, rows = 0, {row for row in heavy if row[:pivot].strip("0")}
        while rows:
            row = rows.pop()
            new = set(extended(code, row, q, b)) - code
            rows -= new
            if new <= heavy:
                most = max(most, 1 + most_rows_above(code | new, n - len(row.lstrip("0"))))
        return most

    return most_rows_above({"0" * n}, n)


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
    if metric not in METRICS:
        shapes = [(q, n) for q in alphabets_of(metric) if q in (2, 5, 7) for n in (2, 3) if q**n <= 125]
        rules = [(q, n, rule_of(metric, q)) for q, n in shapes]
        return [(q, n, d, greatest_dimension(q, b, n, d)) for q, n, b in rules for d in range(1, n * max(b) + 2)]
    b = METRICS[metric]
    shapes = [(q, n) for q, longest in ((2, 7), (3, 5), (4, 4), (5, 3)) for n in range(1, longest + 1)]
    quick = [(q, n, d) for q, n in shapes for d in range(1, n + 2) if q**n <= 32 or d > b + 1 + (n == 7 and b == 1)]
    return [(q, n, d, greatest_dimension(q, b, n, d)) for q, n, d in quick]


def symbol_cases():
    random, found = Random("linear symbols"), []
    for metric, q in symbol_metrics():
        heaviest = max(rule_of(metric, q))
        for k, is_identity in ((1, True), (2, q < 7), (2, False)):
            values = list(range(q**k)) if is_identity else random.choices([0, 1, *[DONT_CARE] * q], k=q**k)
            least, data = random.randint(3, 3 + heaviest // k), 0 if is_identity else random.choice([0, 2, 3])
            found.append(Case(metric, values=values, q=q, distance=least, data=data))
    return found


@cache
def function_cases(metric):
    """Over 2 to 6 symbols, with protected data, don't-cares, and functions that have periods."""
    if metric == SYMBOL_WEIGHTS:
        return symbol_cases()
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


@cache
def answers(family):
    """Linear problems of all four kinds, as their records, each with its value."""
    found = [(case.record, least_redundancy(case)) for case in function_cases(family)]
    for metric in named(family):
        found += classical_answers(metric)
    return [(record | {"linear": True}, value) for record, value in found]


def classical_answers(metric):
    found = []
    table = {(q, n, d): k for q, n, d, k in packings(metric)}
    for (q, n, d), k in table.items():
        space = {"metric": metric} | ({"alphabet": q} if q > 2 else {})
        found.append((space | {"length": n, "distance": d}, q**k))
        if table.get((q, n, d + 1), k) < k:
            found.append((space | {"length": n, "size": q**k}, d))
        if table.get((q, n - 1, d), k) < k:
            found.append((space | {"size": q**k, "distance": d}, n))
    return found


def accepts(record, rows, value):
    """Whether these rows are a generator that reaches this value."""
    q = record.get("alphabet", 2)
    b = rule_of(record["metric"], q)
    code = span(rows, q, record.get("length", 0), b)
    if "k" in record:
        demand = record.get("t"), q, record.get("distance"), record.get("data_distance", 0)
        case = Case(record["metric"], None, record["table"], *demand)
        is_systematic = [word[: case.k] for word in code] == case.prefixes
        return is_systematic and len(code[0]) == case.k + value and case.accepts([word[case.k :] for word in code])
    length, size, least = (record.get(name, value) for name in ("length", "size", "distance"))
    return (len(code[0]), len(code)) == (length, size) and all(weight(word, b) >= least for word in code[1:])
