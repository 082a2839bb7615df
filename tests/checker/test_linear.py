"""The checker on linear codes: its arithmetic, its two sides against brute force, and a record for each guard."""

from itertools import product
from random import Random

import numpy as np
import pytest

from fcspc_exact._checker import generators
from fcspc_exact._checker.arithmetic import field_or_modular, modular
from fcspc_exact._checker.codes import check_code
from fcspc_exact._checker.definition import Definition, Fault, dimension_of, instance_at, metric_of, next_better
from fcspc_exact._checker.effort import NO_CODE, Effort, Unchecked
from fcspc_exact._checker.implications import Parameters, would_give_linear
from fcspc_exact._checker.metric import digits_of
from fcspc_exact._checker.searches import counts, generator, placing
from fcspc_exact._checker.window_metric import window_metric
from fcspc_exact._spaces.rings import ring_of
from tests import linear_oracle, oracle
from tests.records import changed, claim, verified


@pytest.mark.parametrize("q", range(2, 17))
def test_symbols_form_a_ring_and_the_search_has_the_same(q):
    plus, times = field_or_modular(q).plus, field_or_modular(q).times
    for a, b, c in product(range(q), repeat=3):
        assert times[a, plus[b, c]] == plus[times[a, b], times[a, c]]
        assert times[a, times[b, c]] == times[times[a, b], c]
    assert field_or_modular(q).is_field == (q not in (6, 10, 12, 14, 15))
    assert np.array_equal(plus, ring_of(q).add)
    assert np.array_equal(times, ring_of(q).times)
    assert modular(q).times.tolist() == [[a * b % q for b in range(q)] for a in range(q)]


def test_both_ways_give_the_least_weight(family):
    random = Random(family)
    spaces = [(family, q) for q in (2, 3, 4, 5)] if family in oracle.METRICS else oracle.symbol_metrics()
    for (name, q), n, _ in product(spaces, range(1, 8), range(4)):
        metric, b = metric_of({"metric": name, "alphabet": q}), oracle.rule_of(name, q)
        k = random.randint(1, min(n, 4 if q < 4 else 3 if q < 6 else 2))
        rows = ["".join(random.choices(oracle.words(1, q), k=n)) for _ in range(k)]
        least = min(oracle.weight(word, b) for word in linear_oracle.span(rows, q, b=b)[1:])
        assert generators.by_codewords(digits_of(rows), metric) == least, rows
        if metric.ring.is_field:
            assert generators.by_syndromes(digits_of(rows), metric) == least, rows


def test_an_encoder_is_accepted_exactly_if_it_meets_the_definition(family):
    random, verdicts = Random(family), set()
    for case, _ in product(linear_oracle.function_cases(family), range(4)):
        record, length = case.record | {"linear": True}, linear_oracle.least_redundancy(case) + random.randint(0, 2)
        units = ["0" * i + "1" + "0" * (case.k - 1 - i) for i in range(case.k)]
        rows = [unit + "".join(random.choices(oracle.words(1, case.q), k=length)) for unit in units]
        try:
            accepted = check_code(Definition(record), {"generator": rows}) == length
        except Fault:
            accepted = False
        assert accepted == linear_oracle.accepts(record, rows, length), (case, rows)
        verdicts.add(accepted)
    assert verdicts == {True, False}


def searches(metric):
    for record, value in linear_oracle.answers(metric):
        for asked in (value, next_better(record, value)):
            problem, length = instance_at(record, asked)
            n, k = problem.k + length, dimension_of(problem.size, problem.q)
            if 0 < k <= n:
                yield record, problem, n, k, asked, asked == value


def spelt(matrix):
    return ["".join(map(str, row)) for row in matrix]


@pytest.mark.parametrize("in_cases", [False, True])
def test_the_row_search_is_complete_in_any_order(in_cases, family, monkeypatch):
    """This tests the echelon lemma and the least-generator lemma."""
    if in_cases:
        monkeypatch.setattr(generator, "_FIRST_RUN", 0)
    random = Random(family)
    for record, problem, n, k, value, has_code in searches(family):
        if not in_cases or k > 1:
            found = generator.by_rows(problem, n, random.sample(range(k), k), Effort())
            assert linear_oracle.accepts(record, spelt(found), value) if has_code else found is NO_CODE, record


def test_the_pivots_of_every_code_are_tried(metric):
    b = oracle.METRICS[metric]
    for n, k, d in ((6, 2, 4), (7, 3, 5), (7, 2, 6)):
        problem = Definition({"metric": metric, "size": 2**k, "distance": d, "linear": True})
        stated = {
            pivots: generator._stated(problem, n, pivots, list(range(k)), Effort())
            for pivots in generator.pivot_columns(problem, n, k)
        }
        found = {pivots for pivots, search in stated.items() if generator._decide(*search, Effort()) is not NO_CODE}
        expected = linear_oracle.pivots_with_a_code(n, k, d, b)
        assert found == (expected & {tuple(range(k))} if b == 1 else expected)


@pytest.mark.parametrize("family", ["hamming", oracle.SYMBOL_WEIGHTS])
def test_the_search_over_counts_is_complete(family):
    """This tests the copies lemma and the filling lemma."""
    for record, problem, n, k, value, has_code in searches(family):
        found = counts.find_counts(problem, n, k, Effort())
        assert linear_oracle.accepts(record, spelt(found), value) if has_code else found is NO_CODE, record


@pytest.mark.parametrize(
    ("metric", "shapes", "distances"),
    [("hamming", ((2, 4), (3, 3), (4, 3), (5, 2)), range(3, 8)), ("lee", ((5, 2), (7, 2)), range(6, 15))],
)
def test_the_two_searches_agree_beyond_brute_force(metric, shapes, distances):
    for (q, k), n, d in product(shapes, range(6, 10 if metric == "hamming" else 8), distances):
        problem = Definition({"metric": metric, "alphabet": q, "size": q**k, "distance": d, "linear": True})
        by_rows = generator.by_rows(problem, n, list(range(k)), Effort())
        assert (counts.find_counts(problem, n, k, Effort()) is NO_CODE) == (by_rows is NO_CODE), (q, n, k, d)


@pytest.mark.parametrize("name", [*oracle.METRICS, "lee"])
def test_a_code_gives_each_that_it_is_said_to_give(name):
    table = {(q, n, d): k for q, n, d, k in linear_oracle.packings(name)}
    for ((q, n, d), k), ((other_q, *smaller), most) in product(table.items(), repeat=2):
        if q == other_q:
            too_large = Parameters(smaller[0], q ** (most + 1), smaller[1])
            metric = metric_of({"metric": name, "alphabet": q})
            assert not would_give_linear(metric, Parameters(n, q**k, d), too_large), (q, n, k, d, too_large)


def linear(problem, rows, lower=0, **evidence):
    record = claim(problem | {"linear": True}, [row[problem.get("k", 0) :] for row in rows], lower, **evidence)
    return {name: held for name, held in record.items() if name not in ("words", "encoder")} | {"generator": rows}


FOUR = {"metric": "hamming", "size": 4, "distance": 2}
OR = {"metric": "hamming", "function": "or", "k": 2, "t": 1}
MOD_6 = {"metric": "hamming", "alphabet": 6, "function": "identity", "k": 1, "distance": 2}
LONG = ["1010", "0110"]  # one bit longer than FOUR needs
SEARCHED = {"rule": "no-generator", "solver": "a test"}
SMALLER = {"length": 2, "size": 4, "distance": 2}
LARGEST = changed(
    linear({"metric": "hamming", "length": 3, "distance": 2}, ["101", "011"]),
    {"status": "optimal", "lower": 4, "upper": 4, "lower_evidence": {"origin": "a test"}},
) | {"upper_evidence": {"rule": "griesmer", "size": 8}}
FAULTS = {
    "word 2 has a symbol": linear(FOUR, ["101", "012"]),
    "1 rows do not span 4 words": linear(FOUR, ["101"]),
    "not independent": linear(FOUR, ["101", "101"]),
    "at distance 1 or more": linear(FOUR | {"distance": 0}, ["10", "01"]),
    "too many syndromes": changed(LARGEST, {"problem.length": 66, "generator": ["0" * 66] * 33}),
    "its evidence is false": linear(OR, ["10110", "01101"], 3, rule="subgraph", solver="a test"),
    "a codeword has weight 1": linear(FOUR, ["101", "010"]),
    "does not start with the identity": linear(OR, ["01110", "10101"]),
    "messages that differ by 11 have codewords at distance 2": linear(OR, ["1011", "0111"]),
    "says nothing of the others": claim(FOUR, ["000", "011", "101", "110"], 3, rule="griesmer"),
    "the Griesmer bound does not rule out": linear(FOUR, LONG, 4, rule="griesmer"),
    "that argument needs a field": linear(MOD_6, ["11"], 1, rule="griesmer"),
    "the integers mod 6 are none": linear(
        MOD_6, ["11"], 1, **SEARCHED, through={"length": 1, "size": 6, "distance": 2}
    ),
    "would not give": linear(FOUR, LONG, 4, **SEARCHED, through=SMALLER),
    "no linear code has 3 words": linear(FOUR, LONG, 3, **SEARCHED, through=SMALLER | {"size": 3}),
    "the order is not": linear(FOUR, LONG, 3, **SEARCHED, order=[0, 0]),
    "here is a generator of a linear [3, 2, 2] code": linear(FOUR, LONG, 4, **SEARCHED),
    "not about size 8": changed(LARGEST, {"upper_evidence.size": 5}),
    "no linear code has 5 words": changed(LARGEST, {"upper": 5, "status": "bounded", "upper_evidence.size": 10}),
    "form: a linear code with no message in front needs a field": linear(FOUR | {"alphabet": 6, "size": 6}, ["11"]),
    "k is too large for a linear encoder": linear(OR | {"k": 17}, ["0" * 18]),
    "a matrix has no linear form": linear({"metric": "hamming", "matrix": [[0, 1], [1, 0]]}, ["1"]),
    "not for a linear encoder": linear(OR, ["10110", "01101"])
    | {"sandwich": {side: {"lower": 0, "upper": 9} for side in ("D1", "D2")}},
}


@pytest.mark.parametrize("cause", FAULTS)
def test_each_guard_stops_its_record(cause, tmp_path):
    (fault,) = verified(FAULTS[cause], tmp_path).faults
    assert cause in fault


def test_the_true_records_that_those_come_from_pass(tmp_path):
    true = [
        LARGEST,
        linear(FOUR, LONG, 3, **SEARCHED, order=[1, 0]),
        linear(OR, ["10110", "01101"], 3, rule="griesmer"),
    ]
    true.append(linear({"metric": "hamming", "alphabet": 3, "size": 3, "distance": 1}, ["1" * 5000]))
    true.append(changed(linear(FOUR | {"size": 1, "distance": 0}, [""]), {"generator": []}))
    assert all(verified(record, tmp_path) for record in true)


def test_what_is_too_large_is_not_checked(tmp_path, monkeypatch):
    long = linear({"metric": "pair", "size": 2, "distance": 30}, ["1" * 30], 30, **SEARCHED)
    assert "too large for the checker's search" in verified(long, tmp_path).unchecked[0]
    monkeypatch.setattr(generator, "_MOST_MESSAGES", 1)
    assert "too many light messages" in verified(linear(FOUR, LONG, 3, **SEARCHED), tmp_path).unchecked[0]
    monkeypatch.setattr(generators, "_MOST_WORDS", 2)
    monkeypatch.setattr(generators, "_MOST_STATES", 2)
    with pytest.raises(Unchecked, match="too many words"):
        generators.least_weight(LONG, window_metric(1))


def test_a_search_that_is_cut_short_refutes_nothing(monkeypatch):
    problem = Definition(FOUR | {"linear": True})
    monkeypatch.setattr(counts, "count_columns", lambda *arguments: placing.UNDECIDED)
    for search, rows in ((generator.by_rows, [0, 1]), (counts.find_counts, 2)):
        with pytest.raises(Unchecked):
            search(problem, 3, rows, Effort(deadline=0))
