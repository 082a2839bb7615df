"""The checker's own searches against brute force."""

from itertools import product
from random import Random

import pytest

from fcspc_exact._checker import cliques, exhaustive
from fcspc_exact._checker.definition import Definition
from fcspc_exact._checker.effort import Effort
from tests import oracle


def agrees(case, find):
    for length in range(max(case.optimum - 1, 0), case.optimum + 1):
        words = find(length)
        assert (words is not None) == (length == case.optimum), (case, length)
        assert words is None or case.accepts([oracle.words(length, case.q)[word] for word in words]), case


@pytest.mark.parametrize("in_cases", [False, True])
def test_the_exhaustive_search(in_cases, metric, monkeypatch):
    if in_cases:
        monkeypatch.setattr(exhaustive, "_RESTARTS", 0)
    for case in oracle.cases(metric)[:: 1 + 4 * in_cases]:
        problem = Definition(case.record)
        agrees(case, lambda length: exhaustive.find_words(problem, problem.vertices({}), length, Effort(workers=2)))  # noqa: B023


@pytest.mark.parametrize("few", [0, 512])
def test_the_clique_search(few, metric, monkeypatch):
    monkeypatch.setattr(cliques, "_FEW", few)
    for q, size, distance in [*product([2], range(2, 7), range(1, 5)), *product((3, 4), (3, 5, 6), (1, 2, 3))]:
        case = oracle.Case(metric, oracle.random_matrix(Random(0), size, distance, distance), q=q)
        agrees(case, lambda length: cliques.find_clique(q, case.b, length, size, distance, Effort(workers=2)))  # noqa: B023


@pytest.mark.parametrize(
    ("b", "length", "distance", "most"), [(1, 7, 3, 16), (1, 10, 5, 12), (2, 8, 5, 20), (2, 10, 8, 16)]
)
def test_the_quotas_lose_no_known_code(b, length, distance, most):
    found = [cliques.find_clique(2, b, length, size, distance, Effort()) for size in (most, most + 1)]
    assert (len(set(found[0])), found[1]) == (most, None)
