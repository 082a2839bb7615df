"""The benchmark's problems."""

import json
from itertools import product
from pathlib import Path
from random import Random

from fcspc_exact._problems.matrix import random_matrix

FOLDER = Path(__file__).parent


def known(*groups):
    """Cases whose value is known to lie in lower..upper. Each names its source."""
    cases = map(json.loads, (FOLDER / "cases.jsonl").read_text().splitlines())
    return [case for case in cases if case["group"] in groups]


def _named(function, k, t, metric="pair"):
    return {"id": f"{function}/k{k}/t{t}/{metric}", "metric": metric, "function": function, "k": k, "t": t}


def _table(values, k, t):
    table = Random(k).choices(range(values), k=2**k)
    return {"id": f"random-table{values}/k{k}/t{t}/pair", "metric": "pair", "table": table, "k": k, "t": t}


def _matrix(size, least, largest, metric="pair", seed=0):
    rows = random_matrix(size, largest - least, seed).tolist()
    matrix = [[(entry + least) * (i != j) for j, entry in enumerate(row)] for i, row in enumerate(rows)]
    return {"id": f"random-matrix/{size}x{least}..{largest}/{metric}", "metric": metric, "matrix": matrix}


def _uniform(size, distance, metric="pair"):
    return {"id": f"uniform/{size}x{distance}/{metric}", "metric": metric, "size": size, "distance": distance}


def _over(q, case):
    return case | {"id": f"q{q}/{case['id']}", "alphabet": q}


def _protected(data, case):
    return case | {"id": f"{case['id']}/data{data}", "data_distance": data}


def harder_alphabets():
    """Beyond the `alphabet` and `data` groups. The checker vouches for their values."""
    return [
        _over(3, _named("pair-weight", 5, 3)),
        _over(4, _named("pair-weight", 4, 4)),
        _over(3, _named("hamming-weight", 4, 2, "hamming")),
        _over(3, _named("identity", 4, 3)),
        _over(5, _named("identity", 3, 2)),
        _over(3, _uniform(11, 5, "hamming")),
        _over(3, _matrix(36, 3, 6)),
        _over(3, _matrix(24, 3, 6, "hamming")),
        _over(3, _protected(4, _named("or", 5, 2))),
        _protected(5, _named("pair-weight", 8, 3)),
    ]


def families_by_k():
    """Beyond k = 16 only a function of a weight can be posed."""
    ks = range(2, 17)
    return {
        "pair weight, t = 3": [_named("pair-weight", k, 3) for k in (*ks, 100, 1000)],
        "identity, t = 3": [_named("identity", k, 3) for k in ks],
        "random function with 4 values, t = 2": [_table(4, k, 2) for k in ks],
    }


def binary_for_every_k():
    """The checker vouches for their values."""
    functions = ("pair-weight", "hamming-weight", "pair-weight-distribution:5", "parity")
    posed = product(functions, (1, 2, 3, 4), ("pair", "hamming"))
    return [_named(function, "all", t, metric) | {"lower": 0, "upper": 99} for function, t, metric in posed]


def _linear(case):
    return case | {"id": f"linear/{case['id']}", "linear": True}


def linear_families():
    """By name: the linear encoders of the identity at one distance, with k rising."""
    distances = {"pair": range(8, 14), "hamming": range(5, 9), "3-symbol": range(11, 14)}
    return {
        f"{metric}, d = {d}": [
            _linear(
                {"id": f"identity/k{k}/d{d}/{metric}", "metric": metric, "function": "identity", "k": k, "distance": d}
            )
            for k in range(3, 15)
        ]
        for metric in distances
        for d in distances[metric]
    }


def lee_families():
    """By name: problems that grow in k, in t or in the number of words."""
    homogeneous, euclidean = "weights:0,1,1,1,2,1,1,1", "weights:0,1,3,4,3,1"

    def by_k(function, q, t):
        return [_over(q, _named(function, k, t, "lee")) for k in range(2, 6)]

    def by_t(function, q, k):
        return [_over(q, _named(function, k, t, "lee")) for t in range(1, 9)]

    def by_size(q, least, largest, metric="lee"):
        return [_over(q, _matrix(size, least, largest, metric)) for size in range(8, 41, 2)]

    return {
        "Lee weight, q = 4, t = 3": by_k("lee-weight", 4, 3),
        "Lee weight, q = 5, t = 3": by_k("lee-weight", 5, 3),
        "Lee weight, q = 6, k = 2": by_t("lee-weight", 6, 2),
        "Lee weight, q = 7, k = 2": by_t("lee-weight", 7, 2),
        "identity, q = 5, k = 2": by_t("identity", 5, 2),
        "random matrices, Lee, q = 5": by_size(5, 2, 7),
        "random matrices, Lee, q = 8": by_size(8, 2, 10),
        "random matrices, homogeneous": by_size(8, 1, 5, homogeneous),
        "random matrices, squared Euclidean": by_size(6, 2, 9, euclidean),
        "one distance, Lee, q = 5": [_over(5, _uniform(size, 5, "lee")) for size in range(4, 27, 2)],
        "one distance, Lee, q = 7": [_over(7, _uniform(size, 6, "lee")) for size in range(4, 27, 2)],
    }


def landmarks():
    golay = _named("identity", 12, 3, "hamming"), _uniform(2048, 8, "hamming"), _uniform(4096, 7, "hamming")
    return [*golay, _uniform(18, 9), _named("pair-weight", 7, 6)]


def for_cliquer():
    return [_uniform(9, 9), _uniform(9, 10), _uniform(21, 5), _uniform(21, 4, "hamming")]


def large_matrices():
    return [_matrix(200, 0, 6), _matrix(2000, 0, 6)]


def long_refutations():
    """Each with the length that has no code."""
    return [
        _uniform(73, 5) | {"refuted": 10},
        _uniform(39, 8) | {"refuted": 12},
        _linear(_uniform(4096, 8)) | {"refuted": 19},
    ]


def growth():
    tables = [_table(values, k, 2) for values in (4, 256) for k in (10, 13, 16)]
    many_words = _over(8, _at_length(6, "lee", distance=8))
    return [_named("pair-weight", 100, 3), _named("pair-weight", 1000, 3), *tables, many_words]


def _at_length(length, metric="pair", **given):
    ((name, value),) = given.items()
    return {"id": f"length{length}/{name}{value}/{metric}", "metric": metric, "length": length, **given}


def tiny():
    return [_matrix(10, 1, 5, seed=5), _matrix(12, 1, 4, "hamming", seed=5), _named("pair-weight", 4, 2)]


def for_techniques():
    """Problems that no other part times, in shapes that give every technique some that it is meant for."""
    small_matrices = [
        _matrix(14, 2, 7, seed=5),
        _matrix(22, 1, 5, "hamming", seed=5),
        _matrix(30, 0, 5, seed=5),
        _over(3, _matrix(28, 1, 5, seed=5)),
    ]
    large_matrices = [
        _matrix(1500, 0, 5, seed=5),
        _matrix(1000, 0, 5, "hamming", seed=5),
        _matrix(300, 0, 12, seed=5),
        _matrix(1200, 0, 300, seed=5),
    ]
    long_words = [
        _matrix(5, 150, 200, "hamming"),
        _matrix(6, 70, 100),
        _matrix(14, 20, 40, "hamming", seed=5),
        _matrix(14, 100, 200, "hamming", seed=1),
        _matrix(40, 20, 60, seed=5),
        _named("hamming-weight", 5, 9, "hamming"),
    ]
    one_distance = [_uniform(10, 7), _uniform(25, 6, "hamming"), _uniform(33, 6), _uniform(128, 5, "hamming")]
    one_length = [
        _at_length(10, "hamming", distance=4),
        _at_length(12, distance=9),
        _at_length(14, distance=11),
        _over(3, _at_length(6, "hamming", distance=3)),
    ]
    of_a_weight = [
        _named("pair-weight", 11, 4),
        _named("pair-weight", 7, 6),
        _named("hamming-weight", 8, 5),
        _named("pair-weight-distribution:2", 40, 3),
        _named("pair-weight", 7, 4, "3-symbol"),
    ]
    tables = [
        _table(6, 9, 2),
        _table(5, 7, 4),
        _named("identity", 8, 4),
        _named("identity", 12, 3),
        _named("identity", 9, 2),
        _named("identity", 10, 4),
        _named("identity", 5, 12),
        _named("identity", 8, 2, "hamming"),
        _protected(3, _named("hamming-weight", 7, 3)),
    ]
    linear = [
        _linear(_named("pair-weight", 7, 5)),
        _linear(_named("hamming-weight", 4, 12)),
        _linear(_named("parity", 12, 10)),
        _linear(_at_length(19, distance=10)),
        _linear(_at_length(26, "hamming", distance=12)),
        _linear(_over(5, _uniform(125, 13, "hamming"))),
        _linear(_over(3, _uniform(243, 22, "hamming"))),
        _linear(_over(3, _uniform(729, 15, "hamming"))),
        _linear(_over(5, _uniform(3125, 20, "hamming"))),
    ]
    hard_in_the_sweeps = [
        _at_length(11, distance=7),
        _at_length(12, distance=7),
        _at_length(12, distance=8),
        _over(5, _at_length(4, "lee", distance=3)),
        _over(6, _at_length(4, "lee", distance=5)),
        _named("identity", 12, 4),
        _protected(6, _named("or", 8, 3)),
    ]
    matrices = [*small_matrices, *large_matrices, *long_words]
    return [*matrices, *one_distance, *one_length, *of_a_weight, *tables, *linear, *hard_in_the_sweeps]
