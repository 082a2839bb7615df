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


def _matrix(size, least, largest, metric="pair"):
    rows = random_matrix(size, largest - least, 0).tolist()
    matrix = [[(entry + least) * (i != j) for j, entry in enumerate(row)] for i, row in enumerate(rows)]
    return {"id": f"random-matrix/{size}x{least}..{largest}/{metric}", "metric": metric, "matrix": matrix}


def _uniform(size, distance, metric="pair"):
    return {"id": f"uniform/{size}x{distance}/{metric}", "metric": metric, "size": size, "distance": distance}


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
        _uniform(2048, 5),
        _uniform(128, 5, "hamming"),
        _named("hamming-weight", 4, 15, "hamming"),
        _named("identity", 12, 3),
    ]
