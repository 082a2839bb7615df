"""What one classical code gives, by the package's rule and by the checker's, against brute force."""

from itertools import product

import pytest

import fcspc_exact as fx
from fcspc_exact._checker.definition import metric_of
from fcspc_exact._checker.implications import Parameters, would_give
from fcspc_exact._problems.implications import derived_size, derived_words
from fcspc_exact._problems.problem import Goal
from fcspc_exact._spaces.metrics import space_named
from tests import oracle
from tests.helpers import texts


@pytest.mark.parametrize("metric", [*oracle.METRICS, "lee", "weights:0,1,4,1"])
def test_derived_codes_have_the_size_that_was_promised(metric):
    for q, n, d, most in oracle.packings(metric):
        known, own = Goal(n, most, d), space_named(metric, q)
        words = [int(word, q) for word in fx.largest_code(n, d, metric=metric, alphabet=q).words]
        for length, distance in product(range(1, n + 3), range(1, own.diameter(n) + 3)):
            if size := derived_size(known, length, distance, own):
                code = texts(derived_words(words, known, length, distance, own), length, q)
                assert len(code) >= size
                assert {len(word) for word in code} == {length}
                assert oracle.least_distance(code, oracle.rule_of(metric, q)) >= distance, (known, length, distance)


def test_derivation_lemma(family):
    """The checker follows every step, and no false one."""
    for metric in oracle.named(family):
        for (q, n, d, most), (same, length, distance, truth) in product(oracle.packings(metric), repeat=2):
            if q == same and most > 1:
                own = space_named(metric, q)
                checkers, code = metric_of(own.to_record()), Parameters(n, most, d)
                assert not would_give(checkers, code, Parameters(length, truth + 1, distance))
                if (size := derived_size(Goal(n, most, d), length, distance, own)) > 1:
                    assert would_give(checkers, code, Parameters(length, size, distance))
