"""Brute force from the definitions, and seeded cases for it. It imports nothing from the package."""

from functools import cache
from itertools import combinations, count, product
from random import Random

METRICS = {"hamming": 1, "pair": 2, "3-symbol": 3}


@cache
def words(length):
    return ["".join(bits) for bits in product("01", repeat=length)]


def read(word, b):
    return [(word * (b + 1))[i : i + b] for i in range(len(word))]


@cache
def distance(x, y, b):
    return sum(p != q for p, q in zip(read(x, b), read(y, b), strict=True))


def weight(word, b):
    return distance(word, "0" * len(word), b)


def is_code(codewords, required, b):
    return all(
        distance(codewords[i], codewords[j], b) >= required[i][j] for i, j in combinations(range(len(required)), 2)
    )


def solvable(prefixes, required, b, length):
    def extend(options):
        if not options:
            return True
        i = min(options, key=lambda v: len(options[v]))
        return any(
            extend({j: [y for y in ys if distance(x, y, b) >= required[i][j]] for j, ys in options.items() if j != i})
            for x in options[i]
        )

    options = {i: [prefix + word for word in words(length)] for i, prefix in enumerate(prefixes)}
    options[0] = options[0][:1]  # adding one word to all changes no distance
    return extend(options)


class Case:
    """A matrix, or a function's values with k and t."""

    def __init__(self, metric, matrix=None, values=None, t=None):
        self.metric, self.b, self.matrix, self.values, self.t = metric, METRICS[metric], matrix, values, t
        if matrix is None:
            self.k = len(values).bit_length() - 1
            self.prefixes, self.required = words(self.k), [[(2 * t + 1) * (x != y) for y in values] for x in values]
            self.record = {"metric": metric, "table": values, "k": self.k, "t": t}
        else:
            self.prefixes, self.required = [""] * len(matrix), matrix
            self.record = {"metric": metric, "matrix": matrix}

    @property
    @cache  # noqa: B019
    def optimum(self):
        return next(length for length in count() if solvable(self.prefixes, self.required, self.b, length))

    def accepts(self, code):
        return is_code([prefix + word for prefix, word in zip(self.prefixes, code, strict=True)], self.required, self.b)

    def __repr__(self):
        return repr(self.record)


def random_matrix(random, size, least, largest):
    matrix = [[0] * size for _ in range(size)]
    for i, j in combinations(range(size), 2):
        matrix[i][j] = matrix[j][i] = random.randint(least, largest)
    return matrix


@cache
def matrix_cases(metric):
    random, top = Random(metric), 2 + min(METRICS[metric], 2) + (metric != "hamming")
    special = [[[0]], [[0] * 3] * 3, [[0, 1], [1, 0]], [[0, 0, 2], [0, 0, 2], [2, 2, 0]]]
    mixed = [random_matrix(random, random.randint(2, 6), random.choice((0, top - 1)), top) for _ in range(14)]
    uniform = [random_matrix(random, size, d, d) for size in (3, 4, 5, 6) for d in range(1, min(top, 4) + 1)]
    return [Case(metric, matrix) for matrix in special + mixed + uniform]


@cache
def function_cases(metric):
    random, top = Random(metric), 1 if metric == "hamming" else 2
    special = [([0, 1], 0), ([0, 1], 1), ([0, 1], 2), ([7] * 4, 2), ([0, 1, 2, 3], 0), ([0, 1, 2, 3], 2)]
    special += [(list(range(8)), top), ([0, 0, 1, 1] * 2, top), ([weight(u, 2) for u in words(4)], top)]
    sizes = [(2 ** random.randint(1, 4), random.randint(2, 6)) for _ in range(12)]
    mixed = [([random.randrange(most) for _ in range(size)], random.randint(1, top)) for size, most in sizes]
    return [Case(metric, values=values, t=t) for values, t in special + mixed]


def cases(metric):
    return matrix_cases(metric) + function_cases(metric)


NAMED = {
    "pair-weight": lambda u: weight(u, 2),
    "hamming-weight": lambda u: weight(u, 1),
    "parity": lambda u: u.count("1") % 2,
    "or": lambda u: "1" in u,
    "majority": lambda u: 2 * weight(u, 1) > len(u),
    "identity": lambda u: u,
}


def case_of(problem):
    """The case that a result file's problem poses."""
    if "k" in problem:
        values = problem.get("table") or list(map(NAMED[problem["function"]], words(problem["k"])))
        return Case(problem["metric"], values=values, t=problem["t"])
    uniform = "size" in problem and random_matrix(Random(0), problem["size"], *[problem["distance"]] * 2)
    return Case(problem["metric"], uniform or problem["matrix"])


def by_rule(rule, u):
    index = weight(u, METRICS[rule["weight"]]) % rule["period"]
    index = 4 * index + 2 * int(u[0]) + int(u[-1]) if rule["ends"] else index
    return rule["words"][2 * index + u.count("1") % 2 if rule["parity"] else index]
