"""The benchmark's problems."""

import json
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
        (_uniform(17, 8), 11),
        (_uniform(19, 9), 12),
        (_uniform(17, 10), 13),
        (_uniform(37, 5), 9),
        (_uniform(46, 7), 11),
        (_matrix(50, 0, 4, seed=1), 5),
    ]


def growth():
    tables = [_table(values, k, 2) for values in (4, 256) for k in (10, 13, 16)]
    return [_named("pair-weight", 100, 3), _named("pair-weight", 1000, 3), *tables]


def other_shapes():
    """Shapes that the known cases lack, so that every technique meets some that it is meant for."""
    return [
        _matrix(6, 70, 100),
        _matrix(5, 150, 200, "hamming"),
        _matrix(7, 150, 200, "hamming"),
        _matrix(9, 40, 100, "hamming"),
        _matrix(16, 30, 60, "hamming"),
        _matrix(40, 20, 60),
        _matrix(10, 12, 18),
        _matrix(9, 16, 24, "3-symbol"),
        _matrix(2048, 0, 400),
        _matrix(2000, 0, 6),
        _uniform(2048, 5),
        _uniform(128, 5, "hamming"),
        _named("hamming-weight", 4, 15, "hamming"),
        _named("identity", 12, 3),
    ]
