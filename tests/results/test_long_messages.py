from random import Random

import pytest

import fcspc_exact as fx
from tests import oracle


@pytest.mark.parametrize(
    ("t", "expected"),
    [
        (0, [(2, None, 0)]),
        (1, [(2, None, 1)]),
        (2, [(2, 4, 3), (5, None, 4)]),
        (3, [(2, 5, 5), (6, None, 6)]),
        (4, [(2, 4, 7), (5, None, 8)]),
    ],
)
def test_the_pair_weight_for_every_k(t, expected):
    result = fx.redundancy_for_all_k("pair-weight", t)
    assert result.ranges == [fx.KRange(first, last, value, value) for first, last, value in expected]
    assert fx.verify(result)


@pytest.mark.parametrize("name", ["hamming-weight", "pair-weight-distribution:3", "parity"])
def test_ranges_agree_with_single_k(name, metric):
    result = fx.redundancy_for_all_k(name, 2, metric=metric, time_limit=2)
    assert fx.verify(result)
    for k in (2, 3, 5, 6):
        (part,) = [part for part in result.ranges if part.k_from <= k <= (part.k_to or k)]
        assert part.lower <= fx.optimal_redundancy(name, k, 2, metric=metric).value <= part.upper


def test_a_rule_need_not_hold_for_short_messages():
    result = fx.redundancy_for_all_k("hamming-weight", 3)
    assert result.ranges == [fx.KRange(2, None, 5, 5)]
    assert fx.verify(result)


def test_with_no_time_the_ranges_are_intervals_that_still_cover_every_k():
    result = fx.redundancy_for_all_k("pair-weight", 5, time_limit=0)
    assert (result.status, result.ranges[0].k_from, result.ranges[-1].k_to) == ("bounded", 2, None)
    assert fx.verify(result, strict=True)


@pytest.mark.parametrize(("weight", "b"), [("pair", 2), ("hamming", 1)])
def test_a_users_weight_function_on_long_messages(weight, b):
    result, random = (
        fx.optimal_redundancy(fx.weight_function(lambda w: min(w, 9) // 2, weight=weight), 120, 2),
        Random(0),
    )
    assert result.status == "optimal"
    for _ in range(300):
        ones = set(random.sample([0, 1, 2, 50, 51, 53, 70, 118, 119], random.randint(0, 6)))
        u, v = (
            "".join("01"[i in chosen] for i in range(120))
            for chosen in (ones, ones ^ {random.choice([0, 51, 52, 119])})
        )
        if min(oracle.weight(u, b), 9) // 2 != min(oracle.weight(v, b), 9) // 2:
            assert oracle.distance(result.encode(u), result.encode(v), 2) >= 5
