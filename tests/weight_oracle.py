"""Functions of a weight and rules, straight from their definitions. It imports nothing from the package."""

from functools import cache
from itertools import product

import numpy as np

from tests import oracle

SPACES = [
    *product(("hamming", "pair", "3-symbol"), (2, 3)),
    ("pair", 4),
    ("4-symbol", 2),
    ("lee", 4),
    ("lee", 5),
    ("lee", 7),
    ("weights:0,3,1,3", 4),
    ("weights:0,2,2", 3),
]
WEIGHTS = ["hamming", "pair", "3-symbol", "lee", "metric"]


def window_or_weights(metric, q):
    return int(metric[0]) if metric.endswith("-symbol") else oracle.rule_of(metric, q)


def weight(name, u, metric, q):
    if name == "sum":
        return sum(int(symbol, q) for symbol in u)
    return oracle.weight(u, window_or_weights(metric if name == "metric" else name, q))


def value(function, u, metric, q):
    if function in ("parity", "or", "majority"):
        return oracle.NAMED[function](u, q)
    name, _, endings = function.partition("-weight")
    w = weight(name, u, metric, q)
    for ending in filter(None, endings.replace("at-least", "least").split("-")):
        word, number = ending.split(":")
        n = int(number)
        w = {"distribution": w // n, "capped": min(w, n), "mod": w % n, "least": w >= n}[word]
    return w


def random_function(random):
    """One that is the same at every k."""
    if random.random() < 0.15:
        return random.choice(["parity", "or"])
    endings = [f"-{word}:{random.randint(2, 4)}" for word in ("distribution", "capped", "mod") if random.random() < 0.3]
    ending = f"-at-least:{random.randint(1, 5)}" if random.random() < 0.1 else "".join(endings)
    return f"{random.choice(WEIGHTS)}-weight{ending}"


def weight_read_by(function, metric):
    name = {"parity": "sum", "or": "hamming", "majority": "hamming"}.get(function, function.partition("-weight")[0])
    return metric if name == "metric" else name


def longest_listed(q):
    return {2: 7, 3: 4, 4: 3, 5: 3}.get(q, 2)


def random_rule(random, name, q, k):
    """As a file holds it. Its words are random, so it is mostly wrong."""
    ends = random.choice([0, 0, 1, 2][: 4 if q == 2 and k > 1 else 3 if q < 4 else 2])
    rule = {"weight": name, "period": random.randint(1, 7), "ends": ends, "parity": random.random() < 0.3 and q <= 5}
    rule |= {"start": random.randint(1, 4)} if random.random() < 0.3 else {}
    size = (rule.get("start", 0) + rule["period"]) * q ** (2 * ends) * (q if rule["parity"] else 1)
    length = random.randint(0, 5)
    return rule | {"words": ["".join(random.choices("0123456"[:q], k=length)) for _ in range(size)]}


def class_of(rule, u, q):
    index, start, ends = weight(rule["weight"], u, None, q), rule.get("start", 0), int(rule["ends"])
    while index >= start + rule["period"]:
        index -= rule["period"]
    for symbol in u[:ends] + u[len(u) - ends :]:
        index = index * q + int(symbol, q)
    return index * q + weight("sum", u, None, q) % q if rule["parity"] else index


def codeword(rule, u, q):
    return u + rule["words"][class_of(rule, u, q)]


@cache
def values(function, k, metric, q):
    return np.array([value(function, u, metric, q) for u in oracle.words(k, q)])


def all_distances(words, metric, q):
    symbols, b = np.array([[int(symbol, q) for symbol in word] for word in words]), window_or_weights(metric, q)
    differences = (symbols[:, None] - symbols) % q
    if isinstance(b, tuple):
        return np.array(b)[differences].sum(axis=2)
    return np.any([np.roll(differences, place, axis=2) for place in range(b)], axis=0).sum(axis=2)


def least_distance(function, rule, k, metric, q):
    """Between the codewords of messages with different values, or None if all have one value."""
    apart = all_distances([codeword(rule, u, q) for u in oracle.words(k, q)], metric, q)
    of_messages = values(function, k, metric, q)
    return min(apart[of_messages[:, None] != of_messages].tolist(), default=None)
