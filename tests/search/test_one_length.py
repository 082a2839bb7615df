"""The largest code and the best distance of a length, against brute force."""

import pytest

import fcspc_exact as fx
from tests import oracle


def holds(result, value):
    sides = (bound.value <= value if bound.side == "lower" else bound.value >= value for bound in result.bounds)
    return result.value == value and all(sides) and fx.verify(result, strict=True)


def packings(family):
    return [(metric, *packing) for metric in oracle.named(family) for packing in oracle.packings(metric)]


@pytest.mark.parametrize("method", ["auto", "sat", "cpsat"])
def test_the_largest_code(method, family):
    for metric, q, n, d, most in packings(family):
        if method == "auto" or most <= 5:
            result = fx.largest_code(n, d, metric=metric, alphabet=q, method=method)
            assert holds(result, most), (metric, q, n, d)
            assert (len(result.words), {len(word) for word in result.words}) == (most, {n})
            assert oracle.least_distance(result.words, oracle.rule_of(metric, q)) >= d


def test_the_best_distance(family):
    known = {(metric, q, n, d): most for metric, q, n, d, most in packings(family)}
    for (metric, q, n, d), most in known.items():
        fewer = known.get((metric, q, n, d + 1), most)
        for size in {fewer + 1, most} if fewer < most else ():
            result = fx.best_distance(n, size, metric=metric, alphabet=q)
            assert holds(result, d), (metric, q, n, size)
            assert (len(result.words), oracle.least_distance(result.words, oracle.rule_of(metric, q))) == (size, d)


@pytest.mark.parametrize(
    ("q", "n", "d", "most"), [(2, 23, 7, 4096), (2, 16, 6, 256), (2, 10, 4, 40), (3, 11, 5, 729), (4, 6, 4, 64)]
)
def test_the_codes_that_every_reader_knows(q, n, d, most):
    assert holds(fx.largest_code(n, d, metric="hamming", alphabet=q), most)


def test_they_save_sweep_and_tabulate_like_the_rest(fcspc):
    assert fcspc("code --length 8 --distance 5 --out r.json").out.startswith("A_p(8, 5) = 20, proved optimal")
    assert fcspc("verify --strict r.json").out.splitlines()[-1].startswith("Verified: A_p(8, 5) = 20")
    assert fcspc("code --length 8 --size 21").out.startswith("d_p(8, 21) = 4, proved optimal")
    assert fcspc("sweep --length 6..7 --distance 5..6 --out s.jsonl").status == 0
    assert fcspc("table s.jsonl --format csv").out.splitlines() == ["n,d = 5,d = 6", "6,8,4", "7,16,8"]
    assert fcspc("sweep --length 3..4 --size 4,16 --out s.jsonl").out.startswith("s.jsonl: 3 of 3")
    assert (fcspc("table s.jsonl --layout rows").status, fcspc("plot s.jsonl --out p.png").status) == (0, 0)


@pytest.mark.parametrize(
    ("length", "distance", "options", "words"),
    [
        (125, 1000, {"metric": "lee", "alphabet": 16}, 2),
        (100, 400, {"metric": "lee", "alphabet": 16}, 4),
        (100, 900, {"metric": "weights:0,1,9,9,1"}, 2),
        (100, 100, {"metric": "hamming", "alphabet": 16}, 16),
        (100, 100, {"metric": "hamming", "alphabet": 3, "linear": True}, 3),
    ],
)
def test_the_first_code_is_no_worse_than_repeating_symbols(length, distance, options, words):
    assert fx.largest_code(length, distance, time_limit=0, **options).lower >= words
    assert fx.best_distance(length, words, time_limit=0, **options).lower >= distance
