"""Results narrow each other where that is sound, and each bettered one stands alone."""

from dataclasses import replace
from itertools import product
from random import Random

import fcspc_exact as fx
from fcspc_exact._claims.evidence import NOTHING_REFUTED
from fcspc_exact._problems.question import LEAST_LENGTH
from fcspc_exact._results.result import result_of
from fcspc_exact._results.sharing import helped, shared
from tests import oracle
from tests.helpers import padded


def blurred(record):
    """With a padded code and no lower bound."""
    return replace(record, code=padded(record.code), evidence=NOTHING_REFUTED)


def check(exact, values, random):
    """Half are blurred. What the other half gives back must be true, and must verify by itself."""
    given = [
        blurred(record) if record.problem.question == LEAST_LENGTH and random.random() < 0.5 else record
        for record in exact
    ]
    bettered = [
        (after, value) for before, after, value in zip(given, shared(given), values, strict=True) if after is not before
    ]
    for record, value in bettered:
        assert record.span.lower <= value <= record.span.upper
        assert fx.verify(result_of(record), strict=True), record
    assert sum(record.status == "optimal" for record, _ in bettered) > 2


def test_classical_codes_help_along_size_distance_and_length(metric):
    shapes = list(product(range(2, 7), range(1, 5)))
    exact = [fx.shortest_code(fx.uniform(size, d), metric=metric)._record for size, d in shapes]
    values = [oracle.Case(metric, fx.uniform(size, d).tolist()).optimum for size, d in shapes]
    packings = [(n, d, most) for q, n, d, most in oracle.packings(metric) if q == 2 and n > 3]
    exact += [fx.largest_code(n, d, metric=metric)._record for n, d, _ in packings]
    check(exact, values + [most for _, _, most in packings], Random(metric))


def test_a_function_helps_along_its_distances(metric):
    shapes = list(product(("or", "pair-weight", "identity"), (2, 3), (2, 3, 4), (0, 2, 3)))
    exact = [
        fx.optimal_redundancy(name, k, distance=d, data_distance=data, metric=metric)._record
        for name, k, d, data in shapes
    ]
    check(exact, [oracle.case_of(record.problem.to_record()).optimum for record in exact], Random(metric))


def test_an_even_hamming_distance_decides_the_odd_one():
    even, odd = (fx.shortest_code(fx.uniform(21, d), metric="hamming")._record for d in (4, 3))
    assert (helped(blurred(odd), [even]).span, helped(blurred(even), [odd]).span) == ((9, 9), (10, 10))


def test_nothing_passes_along_k():
    first, *others = (fx.optimal_redundancy("identity", k, 3)._record for k in (4, 3, 5, 6))
    assert helped(first := blurred(first), others) is first


def test_a_single_k_and_every_k_help_each_other():
    every, single = fx.redundancy_for_all_k("pair-weight", 3), fx.optimal_redundancy("pair-weight", 40, 3)
    from_every = helped(blurred(single._record), [every._record])
    assert from_every.span == (6, 6)
    assert fx.verify(result_of(from_every), strict=True).ok is True
    rough = fx.redundancy_for_all_k("pair-weight", 3, time_limit=0)
    from_single = result_of(helped(rough._record, [single._record]))
    assert fx.KRange(40, 40, 6, 6) in from_single.ranges
    assert fx.verify(from_single, strict=True).ok is True
    assert [row["value"] for row in fx.records([rough, single]) if row["k"] == 40] == [6, 6]
