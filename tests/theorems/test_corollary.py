"""Each formula in t, against exact values."""

import re
from math import ceil
from random import Random

import pytest

import fcspc_exact as fx
from benchmarks.check import RESULTS
from fcspc_exact._claims.evidence import WeightedPlotkin
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._theorems.formula import formula_of
from tests import oracle
from tests.theorems.scripts import pair_weight

CLAIM = r">= ([-+/()0-9t ceil]+) for every t >= (\d+)(?: and every k >= (\d+))?"


def corollaries(result):
    """Each as a function of t, with the first t and the first k."""
    paragraphs = [" ".join(block.split()) for block in fx.explain(result, time_limit=None).split("\n\n")]
    found = re.findall(CLAIM, " ".join(block for block in paragraphs if block.startswith("Corollary")))
    return [(formula, int(t), int(k)) for formula, t, k in found]


def value_of(formula, t):
    return eval(re.sub(r"(\d)t", r"\1 * t", formula), {"ceil": ceil, "t": t})


def test_five_messages_give_2t_from_t_6_on():
    (formula, first_t, first_k), in_particular = corollaries(pair_weight(6).at(5))
    assert in_particular == ("2t", 6, 5)
    assert (first_t, first_k) == (1, 5)
    assert value_of(formula, 906) - value_of(formula, 6) == 2000


@pytest.mark.parametrize(
    ("sweep", "metric", "k", "t"),
    [("pair-weight", "pair", 5, 6), ("pair-weight", "pair", 8, 1), ("hamming-weight", "hamming", 6, 4)],
)
def test_a_printed_formula_is_met_at_its_own_t_and_is_below_every_stored_code(sweep, metric, k, t):
    results = [one for one in fx.load_sweep(RESULTS / f"{sweep}.jsonl") if isinstance(one, fx.Result)]
    by_place = {(p["k"], p["t"]): one for one in results if (p := one.to_dict()["problem"])["metric"] == metric}
    found = corollaries(by_place[k, t])
    assert found
    for formula, first_t, first_k in found:
        assert value_of(formula, t) == by_place[k, t].lower
        covered = [(k, t) for k, t in by_place if k >= first_k and t >= first_t]
        assert len(covered) > 3 or first_t > 5
        assert [place for place in covered if value_of(formula, place[1]) > by_place[place].upper] == []


def test_the_formula_of_any_messages_is_below_the_optimum_at_each_distance(family):
    random, tight = Random(family), 0
    for case in [case for case in oracle.cases(family) if case.matrix is None and len(case.values) <= 8][::2]:
        problem = problem_from_record(case.record)
        for _ in range(4):
            vertices = tuple(random.sample(range(problem.size), min(random.randint(2, 4), problem.size)))
            weights, even = (
                random.choices([1, 1, 2], k=len(vertices)),
                problem.space.has_parity_bit and random.random() < 0.5,
            )
            formula = formula_of(problem, WeightedPlotkin(case.optimum, vertices, weights=weights, even=even))
            for x in range(formula.first, 3 if formula.variable == "t" else 5) if formula else ():
                distance = 2 * x + 1 if formula.variable == "t" else x
                at_x = oracle.Case(case.metric, values=case.values, q=case.q, distance=distance, data=case.data)
                required = [[at_x.required[i][j] for j in vertices] for i in vertices]
                posed = [at_x.prefixes[i] for i in vertices], required, case.b
                if formula.at(x) > 0 and case.q ** formula.at(x) <= 256:
                    assert not oracle.solvable(*posed, formula.at(x) - 1, case.q), (case, vertices, x)
                    tight += oracle.solvable(*posed, formula.at(x), case.q)
    assert tight > 5
