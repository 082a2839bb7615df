from itertools import product

import numpy as np
import pytest

from fcspc_exact._constructions import cyclic, linear
from fcspc_exact._spaces.metrics import space_named
from fcspc_exact._spaces.rings import ring_of
from fcspc_exact._spaces.window_space import HAMMING
from tests import oracle
from tests.helpers import texts


@pytest.mark.parametrize("q", range(2, 11))
def test_the_symbols_form_a_ring_and_a_field_where_there_is_one(q):
    ring, (x, y, z) = ring_of(q), np.indices((q, q, q))
    add, times = ring.add, ring.times
    assert (times[x, add[y, z]] == add[times[x, y], times[x, z]]).all()
    assert all((op[x, op[y, z]] == op[op[x, y], z]).all() and (op == op.T).all() for op in (add, times))
    assert ring.is_field == (q not in (6, 10))


def test_greedy_checks_give_the_distance_asked(metric):
    found = 0
    for q, k, checks, d in product((2, 3, 4, 6), (1, 2), range(4), range(2, 6)):
        own = space_named(metric, q)
        if (generator := linear.greedy_checks(own, k, k + checks, d)) is not None:
            code, found = texts(linear.span(generator, own.ring), k + checks, q), found + 1
            assert [word[:k] for word in code] == oracle.words(k, q)
            assert oracle.least_distance(code, own.b) >= d
    assert found > 20


def test_the_golay_code_is_greedy_and_cyclic():
    ring = ring_of(2)
    for generator in (linear.greedy_checks(HAMMING, 12, 23, 7), next(cyclic.generators(ring, 12, 23))):
        assert linear.least_weight(ring.span(generator), HAMMING) == 7


@pytest.mark.parametrize(("q", "length", "degree"), [(2, 7, 3), (2, 7, 4), (3, 4, 2), (5, 6, 2), (5, 6, 4)])
def test_the_divisors_are_all_that_divide(q, length, degree):
    def divides(lower):
        rest = [1] + [0] * length
        for i in range(length - degree + 1):
            rest[i : i + degree + 1] = [(a - rest[i] * b) % q for a, b in zip(rest[i:], (1, *lower), strict=False)]
        return rest[-1] and not any(rest[:-1])

    expected = [[1, *lower] for lower in product(range(q), repeat=degree) if divides(lower)]
    assert sorted(cyclic.divisors(ring_of(q), length, degree).tolist()) == expected != []
