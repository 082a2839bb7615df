"""The checker where symbols have weights: its lemmas against brute force, and a record for each guard."""

from itertools import combinations, combinations_with_replacement, product
from random import Random

import numpy as np
import pytest

from fcspc_exact._checker import delsarte
from fcspc_exact._checker.definition import Fault, metric_of
from fcspc_exact._checker.effort import NO_CODE, Effort
from fcspc_exact._checker.form import check_form
from fcspc_exact._checker.searches import cliques
from fcspc_exact._problems.problem import Goal
from fcspc_exact._search.refuters.delsarte import _refuted
from fcspc_exact._spaces.metrics import space_named
from tests import oracle
from tests.records import claim, verified

each_metric = pytest.mark.parametrize(("name", "q"), oracle.symbol_metrics())


def both(name, q):
    """The checker's metric and the search's word space."""
    return metric_of({"metric": name, "alphabet": q}), space_named(name, q)


@each_metric
def test_mean_weight_lemma(name, q):
    metric, space = both(name, q)
    b = oracle.rule_of(name, q)
    for size in range(1, 6):
        columns = combinations_with_replacement(range(q), size)
        most = max(sum(b[y - x] for x, y in combinations(column, 2)) for column in columns)
        assert most <= metric.most_apart(size, 1) == space.most_apart(size)


def test_the_mean_weight_is_used_just_if_no_fourier_coefficient_is_positive():
    random, verdicts = Random(0), []
    for q in [*range(2, 17)] * 8:
        half = random.choices(range(2, 5), k=q // 2) if len(verdicts) > 15 else range(1, q)
        weights = [0, *(half[min(x, q - x) - 1] for x in range(1, q))]
        verdicts.append(bool(np.fft.fft(weights).real[1:].max() < 1e-9))
        metric, space = both("weights:" + ",".join(map(str, weights)), q)
        assert metric._mean_bounds_every_column == space._is_of_negative_type == verdicts[-1], weights
    assert 20 < sum(verdicts) < 100


@each_metric
def test_packing_lemma(name, q):
    metric, space = both(name, q)
    b = oracle.rule_of(name, q)
    assert space.has_triangle_inequality == oracle.meets_triangle_inequality(b)
    for x, y in product(oracle.words(2, q), repeat=2):
        if x != y:
            radius = metric.packing_radius(oracle.distance(x, y, b))
            assert radius == space.packing_radius(oracle.distance(x, y, b))
            assert max(oracle.weight(x, b), oracle.weight(y, b)) > radius


@each_metric
def test_a_symbol_is_lowered_only_by_a_map_that_keeps_distances_and_fixes_the_used_ones(name, q):
    metric, space = both(name, q)
    b, symbols = oracle.rule_of(name, q), range(q)
    maps = ([(u * x + c) % q for x in symbols] for u, c in product(symbols, repeat=2))
    isometries = [g for g in maps if all(b[g[x] - g[y]] == b[x - y] for x, y in combinations(symbols, 2))]
    for used in [0, *range(1, 2**q, 2)]:  # zero is the first symbol that is used
        fixing = [g for g in isometries if all(g[x] == x for x in symbols if used >> x & 1)]
        least = [min(g[x] for g in fixing) for x in symbols]
        assert metric.least_symbols[used].tolist() == space.least_symbols()[used].tolist() == least


@pytest.mark.parametrize("few", [0, 512])
def test_the_clique_search(few, monkeypatch):
    monkeypatch.setattr(cliques, "_FEW", few)
    for name in oracle.named(oracle.SYMBOL_WEIGHTS):
        for q, n, d, most in oracle.packings(name):
            if 1 < most <= 9:
                metric, _ = both(name, q)
                code = [oracle.words(n, q)[word] for word in cliques.find_clique(metric, n, most, d, Effort())]
                assert len(code) == most
                assert oracle.least_distance(code, oracle.rule_of(name, q)) >= d
                assert cliques.find_clique(metric, n, most + 1, d, Effort()) is NO_CODE, (name, q, n, d)


@pytest.mark.parametrize("q", range(2, 17))
def test_wave_lemma(q):
    for j in range(q // 2 + 1):
        wave = delsarte._wave(j, q)
        assert wave[1:] == wave[:0:-1]
        assert np.allclose([value / wave[0] for value in wave], np.cos(2 * np.pi * j * np.arange(q) / q), atol=1e-9)


def test_no_multipliers_refute_a_code_and_those_of_the_lp_often_refute_one_word_more():
    random, tight = Random(0), 0
    for name in oracle.named(oracle.SYMBOL_WEIGHTS):
        for q, n, d, most in oracle.packings(name):
            metric, space = both(name, q)
            found = _refuted(Goal(n, most + 1, d), space)
            tight += found is not None
            at_random = [(character, random.randint(0, 9)) for character in range(1, q**n)]
            for multipliers in (at_random, found.multipliers if found else []):
                assert not delsarte.refutes(metric, n, most, d, multipliers), (name, q, n, d)
    assert tight > 50


@pytest.mark.parametrize(("q", "n", "distance"), [(16, 12, 90), (2, 65, 60)])
def test_a_long_code_gets_no_table_of_compositions(q, n, distance):
    with pytest.raises(Fault, match="too large"):
        delsarte.refutes(both("lee", q)[0], n, 5, distance, [])


LEE = {"metric": "lee", "alphabet": 6, "size": 2, "distance": 3}
SQUARED = {"metric": "weights:0,1,4,1", "alphabet": 4}
ONE_SYMBOL = {"function": "identity", "k": 1}
OR = {"metric": "weights:0,2", "function": "or", "k": 1, "t": 1}
RULE = {"weight": "hamming", "period": 2, "ends": False, "parity": False, "words": ["0", "1"]}
FAULTS = {
    "words 1 and 2 are at distance 2": claim(LEE, ["0", "4"]),
    "not one of 012345": claim(LEE, ["0", "a"]),
    "the requirement on two words does not": claim(LEE, ["00", "30"], 2, rule="edge", vertices=[0, 1]),
    "the Singleton bound does not rule out": claim(LEE, ["00", "30"], 2, rule="singleton"),
    "the sphere-packing bound does not": claim(
        SQUARED | {"size": 2, "distance": 4}, ["00", "20"], 2, rule="sphere-packing"
    ),
    "the Plotkin bound does not rule out": claim(SQUARED | {"size": 2, "distance": 4}, ["00", "20"], 2, rule="plotkin"),
    "only binary Hamming distances even": claim(
        OR, ["00", "11"], 2, rule="weighted-plotkin", weights=[1, 1], even=True
    ),
    "there is not one weight": claim(OR, RULE | {"weight": "weights:0,1,1"}),
    "is not one weight for each": claim(
        {"metric": "hamming", "k": 1, "t": 0, "weight": "weights:0,1,1", "values": [0, 1]}, ["", ""]
    ),
    "not one weight for each symbol": claim(LEE | {"metric": "weights:0,3,3"}, ["0", "1"]),
    "not symmetric": claim(LEE | {"metric": "weights:0,3,3,3,3,1"}, ["0", "1"]),
    "'metric' is malformed": claim(LEE | {"metric": "weights:0,3,0,3,0,3"}, ["0", "1"]),
    "the problem has no t": claim(SQUARED | ONE_SYMBOL | {"t": 0}, [""] * 4),
    "an odd distance is written as t": claim({"metric": "lee", "alphabet": 4, "distance": 1} | ONE_SYMBOL, [""] * 4),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_each_guard_stops_its_record(cause, tmp_path):
    (fault,) = verified(FAULTS[cause], tmp_path).faults
    assert cause in fault


def test_the_checker_itself_refuses_weights_that_are_not_symmetric():
    """The package's own parser refuses them too, in the same words."""
    with pytest.raises(Fault, match="not symmetric"):
        check_form(FAULTS["not symmetric"])


def test_the_true_records_that_those_come_from_pass(tmp_path):
    true = [claim(LEE, ["0", "3"], 1, rule="edge", vertices=[0, 1]), claim(OR, ["0", "1"])]
    assert all(
        verified(record, tmp_path) for record in [*true, claim(SQUARED | ONE_SYMBOL | {"distance": 1}, [""] * 4)]
    )
