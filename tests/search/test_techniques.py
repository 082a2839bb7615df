"""Each technique alone, from a trivial lower bound and a padded code, against brute force."""

from itertools import combinations, product
from random import Random

import numpy as np
import pytest

from fcspc_exact._checker.effort import Effort
from fcspc_exact._checker.searches.pigeonhole import is_crowded
from fcspc_exact._problems.functions.redundancy import function_problem
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._search.finders import local
from fcspc_exact._search.finders.groups import GROUPS
from fcspc_exact._search.finders.linear import LINEAR
from fcspc_exact._search.finders.quotients import QUOTIENTS
from fcspc_exact._search.kernels.bitflip import BitFlip
from fcspc_exact._search.refuters import backtracking, columns
from fcspc_exact._search.refuters.cliques import CLIQUES
from fcspc_exact._search.refuters.delsarte import DELSARTE
from fcspc_exact._search.refuters.pigeonhole import PIGEONHOLE
from fcspc_exact._search.refuters.plotkin import PLOTKIN
from fcspc_exact._spaces.metrics import space_named
from tests import oracle
from tests.helpers import alone, texts


def problems(cases):
    return [(case, problem_from_record(case.record)) for case in cases]


def uniform_cases(metric):
    return [
        (c, p)
        for c, p in problems(oracle.cases(metric))
        if p.is_uniform and p.size > 3 and (c.q == 2 or metric not in oracle.METRICS)
    ]


def test_backtracking_is_complete_and_its_cores_are_unsolvable(family):
    for case, problem in problems(oracle.cases(family)):
        interval = alone(backtracking.BACKTRACKING, problem, steps=10**6)
        assert interval.lower == interval.upper == case.optimum, case
        if case.optimum:
            core = interval.known.evidence.vertices
            required = [[case.required[i][j] for j in core] for i in core]
            assert not oracle.solvable([case.prefixes[v] for v in core], required, case.b, case.optimum - 1, case.q)


def test_clique_search_is_complete(family):
    for case, problem in uniform_cases(family):
        interval = alone(CLIQUES, problem, steps=10**6)
        assert interval.lower == interval.upper == case.optimum, case


def test_the_two_complete_searches_agree_beyond_brute_force(metric):
    for size, distance in product(range(4, 9), range(3, 8)):
        problem = problem_from_record({"metric": metric, "size": size, "distance": distance})
        first, second = (alone(search, problem, steps=300) for search in (CLIQUES, backtracking.BACKTRACKING))
        assert max(first.lower, second.lower) <= min(first.upper, second.upper)
        assert first.lower == first.upper or first.upper > 14


@pytest.mark.parametrize("technique", [PLOTKIN, DELSARTE])
def test_counting_never_passes_the_optimum_and_often_meets_it(technique, family):
    gaps = []
    for case, problem in problems(oracle.cases(family)):
        # The LP needs this length.
        start = problem.space.windows_apart(problem.goal(0).distance) if problem.is_uniform else 0
        gaps += [case.optimum - max(alone(technique, problem, start).lower, start)] if case.optimum else []
    assert min(gaps) == 0
    assert gaps.count(0) >= 5


@pytest.mark.parametrize(
    ("metric", "size", "distance", "lower"), [("pair", 26, 5, 9), ("pair", 13, 9, 12), ("hamming", 21, 4, 10)]
)
def test_the_lp_reaches_known_bounds_and_no_further(metric, size, distance, lower):
    def bound(size):
        problem = problem_from_record({"metric": metric, "size": size, "distance": distance})
        return alone(DELSARTE, problem, lower=distance).lower

    assert bound(size) == lower
    assert bound({26: 16, 13: 8, 21: 20}[size]) < lower


@pytest.mark.parametrize("family", ["hamming", "pair", oracle.SYMBOL_WEIGHTS])
def test_the_column_ilp_is_complete(family):
    for case, problem in problems(oracle.cases(family)):
        if len(case.required) <= (5 if case.q == 2 else 4) and case.optimum > 1:
            interval = alone(columns.COLUMNS, problem, lower=1)
            assert interval.lower == interval.upper == case.optimum, case


def test_local_search_finds_optimal_codes_and_refutes_nothing(family):
    for case, problem in problems(oracle.cases(family)):
        interval = alone(local.LOCAL, problem, lower=case.optimum)
        assert (interval.lower, interval.upper) == (0, case.optimum), case


def test_bit_flips_find_codes_only_where_there_are_some(family):
    for case, problem in problems(oracle.cases(family)):
        for length in range(max(case.optimum - 1, problem.space.b), case.optimum + 2):
            search = BitFlip(problem.graph(), length, 1)
            search.restart([0] * len(case.required))
            words = search.run(10**6)
            assert case.accepts(texts(words, length, case.q)) if words else length <= case.optimum, case


def test_the_pigeonhole_principle_refutes_just_where_too_few_rows_can_share():
    random, answers = Random(0), []
    for q, length, size in product((2, 3), (1, 2), range(2, 14)):
        case = oracle.Case("hamming", oracle.random_matrix(random, size, 0, random.randint(1, 3)), q=q)
        groups = combinations(range(size), -(-size // q**length))
        answers.append(all(any(case.matrix[i][j] for i, j in combinations(rows, 2)) for rows in groups))
        assert not (answers[-1] and oracle.solvable(case.prefixes, case.required, 1, length, q))
        assert is_crowded(np.array(case.matrix), q**length, Effort()) == answers[-1]
        assert (alone(PIGEONHOLE, problem_from_record(case.record), lower=length).lower > length) == answers[-1]
    assert 5 < sum(answers) < len(answers) - 5


def test_min_conflicts_finds_codes_and_refutes_nothing(metric, monkeypatch):
    monkeypatch.setattr(local, "longest_tabulated", lambda graph: -1)
    for case, problem in problems(oracle.cases(metric)):
        if case.matrix and case.q in (2, 4):
            interval = alone(local.CONFLICTS, problem, steps=8)
            assert interval.lower == 0
            assert case.optimum <= interval.upper
            assert interval.known.code.origin != "padding"


@pytest.mark.parametrize("technique", [LINEAR, GROUPS])
def test_structured_codes_shorten_the_start_and_refute_nothing(technique, family):
    for case, problem in uniform_cases(family):
        interval = alone(technique, problem)
        may_fail = technique is LINEAR and not problem.space.ring.is_field  # the best codes may not be free
        assert interval.lower == 0, case
        assert may_fail or interval.known.code.origin != "padding", case


def test_a_quotient_refutes_nothing(metric):
    for name in ("pair-weight", "hamming-weight"):
        for k in (3, 30):
            interval = alone(QUOTIENTS, function_problem(name, k, 2, space_named(metric)), steps=200)
            assert (interval.lower, interval.known.code.origin) == (0, "search on weight classes")
