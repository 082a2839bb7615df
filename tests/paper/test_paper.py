import json
from itertools import product

import pytest

import fcspc_exact as fx
from fcspc_exact import paper
from fcspc_exact._paper.audit.verdicts import inequality
from tests import oracle


def test_basics():
    assert (paper.weight("0110"), paper.distance("0110", [1, 1, 1, 1], metric="hamming")) == (3, 2)
    assert [paper.sphere_size(5, i) for i in range(6)] == [1, 0, 5, 5, 10, 11]
    assert (paper.sphere_packing_bound(7, 1, metric="hamming"), paper.singleton_bound(7, 5)) == (16, 16)
    assert paper.function_ball("pair-weight", "01000", 2) == {0, 2, 3, 4}
    assert (
        paper.classical_estimate(13, 2),
        paper.classical_sphere_packing(6, 2),
        paper.classical_redundancy(6, 2).value,
    ) == (4, 4, 4)


def test_matrices_follow_their_definitions():
    for case, which in product(oracle.function_cases("pair"), (1, 2)):
        messages, image = case.prefixes, paper.image(case.values, case.k)
        value = dict(zip(messages, case.values, strict=True))

        def entry(apart, differ, case=case, which=which):
            return max(2 * case.t + 2 * (which - 1) - apart, 0) * differ

        expected = [[entry(oracle.distance(u, v, 2), value[u] != value[v]) for v in messages] for u in messages]
        assert paper.message_matrix(case.values, case.k, case.t, which).tolist() == expected
        assert paper.message_matrix(case.values, case.k, case.t, which, messages=messages[:2])[0, 1] == expected[0][1]
        for (i, x), (j, y) in product(enumerate(image), repeat=2):
            apart = min(oracle.distance(u, v, 2) for u in messages for v in messages if (value[u], value[v]) == (x, y))
            assert paper.value_distance(case.values, case.k, x, y) == apart
            assert paper.value_matrix(case.values, case.k, case.t, which)[i, j] == entry(apart, i != j)


def test_the_solved_bounds_bracket_the_brute_force_value(metric):
    for case in oracle.function_cases(metric):
        problem = case.values, case.k, case.t
        below, above = paper.sandwich(*problem, metric=metric)
        assert paper.subset_bound(*problem, case.prefixes[:3], metric=metric) <= below.value <= case.optimum
        assert case.optimum <= above.value <= paper.value_bound(*problem, metric=metric)


def test_bounds_through_the_largest_entry():
    for case in oracle.matrix_cases("pair"):
        found = paper.hamming_code_bound(case.matrix), paper.hadamard_bound(case.matrix, distance=5)
        assert all(bound is None or bound >= case.optimum for bound in found)
    assert paper.hamming_code_bound(fx.uniform(2, 5)) is None
    assert paper.logarithmic_bound(fx.uniform(9, 21)) == 168  # 38 / (1 - 2 sqrt(ln(20) / 20)) = 168.17


@pytest.mark.parametrize(("test", "b"), [(paper.is_locally_binary, 1), (paper.is_pair_locally_binary, 2)])
def test_locally_binary_follows_its_definition(test, b):
    for case, radius in product(oracle.function_cases("pair"), range(4)):
        balls = [
            {x for v, x in zip(case.prefixes, case.values, strict=True) if oracle.distance(u, v, b) <= radius}
            for u in case.prefixes
        ]
        assert test(case.values, case.k, radius) == (max(map(len, balls)) <= 2)


def test_an_open_interval_gives_no_verdict():
    bounded = fx.optimal_redundancy("pair-weight", 10, 5, time_limit=0)
    verdicts = [
        inequality("", "", "", [("", bound, bounded)]).verdict for bound in (0, bounded.lower, bounded.upper, 99)
    ]
    assert verdicts == ["holds with a gap", "undecided", "undecided", "fails"]


def test_the_audit_finds_exactly_the_known_errata(fcspc):
    run = fcspc("paper --json")
    verdicts = json.loads(run.out)
    failures = [(found["statement"], found["detail"]) for found in verdicts if found["verdict"] == "fails"]
    expected = [
        ("Section 2.2", "n = 2, t = 2"),
        ("Remark 3.16", "2 <= 1"),
        ("Lemma 4.3", "k = 1"),
        ("Example 5.4", "computed (0, 6, 5, 4, 3, 2)"),
        ("Lemma 6.1", "k = 4, t = 2, T = 5"),
        ("Section 7", "k = 2, t = 1"),
        ("Section 7", "45 of 45"),
        ("Section 7", "last at k = 27"),
    ]
    assert run.status == 0
    assert [statement for statement, _ in failures] == [statement for statement, _ in expected]
    assert all(part in detail for (_, detail), (_, part) in zip(failures, expected, strict=True))
