"""Linear problems: each method, technique and bound against a brute force over all matrices."""

from fractions import Fraction
from itertools import cycle, islice, product

import numpy as np
import pytest

import fcspc_exact as fx
from fcspc_exact._bounds.listing import list_bounds
from fcspc_exact._checker.definition import Definition
from fcspc_exact._checker.effort import NO_CODE, Effort
from fcspc_exact._checker.searches.generator import by_rows
from fcspc_exact._claims.generator import code_of_generator
from fcspc_exact._claims.progress import ROOT
from fcspc_exact._constructions.start import starting_code
from fcspc_exact._options import Options
from fcspc_exact._problems.linear_instance import classical_instance, linear_instance, needs_of
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._problems.problem import Goal
from fcspc_exact._search import row_searches
from fcspc_exact._search.cases import Verdict, explore
from fcspc_exact._search.finders import column_changes, rows
from fcspc_exact._search.messages import Found
from fcspc_exact._search.refuters import column_counts, cpsat, generators, sat
from fcspc_exact._solving.solve import solve
from fcspc_exact._spaces.metrics import space_named
from tests import linear_oracle, oracle
from tests.helpers import board_with, interval_with


def finished(steps):
    while True:
        try:
            next(steps)
        except StopIteration as stop:
            return stop.value


def instances(metric):
    """Each problem at its optimum, which has a code, and at the next value, which has none."""
    for record, value in linear_oracle.answers(metric):
        problem = problem_from_record(record)
        for asked in (value, problem.question.better(value)):
            if asked >= 0 and linear_instance(problem.instance(asked)).dimension:
                yield record, problem, asked, asked == value


def replies(attempt, problem, value):
    """What one attempt on this value reports, if it is told that nothing is known."""
    board = board_with(problem, starting_code(problem, value), value, print)
    sent = []
    board.found = board.refuted = sent.append
    board.is_open = lambda value: not sent
    for _ in attempt(board, problem.instance(value)):
        if sent:
            break
    return sent


@pytest.mark.parametrize("method", ["auto", "sat", "cpsat"])
def test_every_method_gives_the_optimum(method, family):
    for record, value in linear_oracle.answers(family)[:: 1 if method == "auto" else 2]:
        result = solve(problem_from_record(record), Options(method))
        assert result.value == value, record
        assert linear_oracle.accepts(record, result.generator, value), record
        assert method != "auto" or fx.verify(result, strict=True), record


def test_every_bound_holds(family):
    names = set()
    for record, value in linear_oracle.answers(family):
        problem = problem_from_record(record)
        for bound, evidence in list_bounds(problem):
            names.add(bound.name)
            assert bound.value <= value if bound.side == "lower" else bound.value >= value, (record, bound)
            if evidence and evidence.value >= 0:  # the checker sees it here
                assert interval_with(problem, starting_code(problem, value), evidence).known.evidence is evidence
    assert {"Griesmer", "Varshamov", "Plotkin", "Singleton", "Sphere packing"} <= names


def test_pinned_balls_count_the_light_words_that_start_with_each_symbol(family):
    spaces = [(family, 2), (family, 3)] if family in oracle.METRICS else oracle.symbol_metrics()
    for (metric, q), radius in product(spaces, range(6)):
        b = oracle.rule_of(metric, q)
        for n, sizes in islice(space_named(metric, q).pinned_ball_sizes(radius), 6 if q < 4 else 3):
            firsts = [word[0] for word in oracle.words(n, q) if oracle.weight(word, b) <= radius]
            assert sizes == [firsts.count(symbol) for symbol in oracle.words(1, q)[1:]]


def test_a_difference_needs_what_its_pairs_need(family):
    for case in linear_oracle.function_cases(family):
        needs = needs_of(problem_from_record(case.record))
        assert needs.tolist() == Definition(case.record).linear_needs.tolist()
        for z, need in zip(case.prefixes[1:], needs[1:], strict=True):
            partners = (int(linear_oracle.plus_multiple(u, 1, z, case.q, case.b), case.q) for u in case.prefixes)
            most = max(case.required[u][v] for u, v in enumerate(partners))
            assert need == most or most < need <= oracle.weight(z, case.b), (case, z)


@pytest.mark.parametrize("name", ["sat", "cpsat", "counts", "rows"])
def test_each_complete_search_decides_each_instance(name, family, monkeypatch):
    monkeypatch.setattr(column_counts, "can_refute", lambda instance: False)
    attempt = {
        "sat": sat.sat_attempt,
        "cpsat": cpsat.cpsat_attempt,
        "counts": column_counts._counts_attempt,
        "rows": generators._whole,
    }[name]
    for record, problem, value, has_code in list(instances(family))[:: 5 if name == "cpsat" else 1]:
        sent = replies(attempt, problem, value)
        if not sent:
            assert linear_instance(problem.instance(value)).checks < 0 or (
                name == "counts" and not problem.space.columns_may_move
            )
        elif has_code:
            assert linear_oracle.accepts(record, sent[0].to_record(problem)["generator"], value), record
        else:
            assert sent[0].rule == "no-generator", record


def test_the_cases_of_the_tree_lose_no_code(family, monkeypatch):
    attempt = generators.RowTree.attempt

    def only_at_the_leaves(tree, path):
        k = instance.dimension
        return (yield from attempt(tree, path)) if len(path) == k + 2 else Verdict.TOO_HARD

    monkeypatch.setattr(generators.RowTree, "attempt", only_at_the_leaves)
    for record, problem, value, has_code in instances(family):
        if row_searches.can_refute(instance := linear_instance(problem.instance(value))):
            tree = generators.RowTree(problem, value, row_searches.order_of_rows(instance))
            report = finished(explore(tree, [ROOT], 1e9))
            assert (report.code is not None) == has_code, record
            assert not has_code or linear_oracle.accepts(record, report.code.to_record(problem)["generator"], value)
            assert report.done == Fraction(not has_code), record


def test_residual_codes_refute_only_what_has_no_code():
    """Against the row search, at sizes where a residual code says something."""
    refuted = 0
    for q, n, k, d in product((2, 3), range(9, 14), range(3, 6), range(5, 9)):
        problem = problem_from_record({"metric": "hamming", "alphabet": q, "length": n, "size": q**k, "linear": True})
        for evidence in replies(generators._through_smaller_codes, problem, d):
            assert finished(row_searches.search_all(linear_instance(problem.instance(d)), tuple(range(k)))) is None
            refuted += evidence.through.distance < d
    assert refuted > 10


@pytest.mark.parametrize(("q", "longest"), [(2, 12), (3, 8), (4, 7)])
def test_the_search_and_the_checker_agree_beyond_brute_force(q, longest, metric):
    space = space_named(metric, q)
    for k, d in product(range(2, 6), range(3, longest)):
        instance = classical_instance(Goal(longest, q**k, d), space)
        generator = finished(row_searches.search_all(instance, row_searches.order_of_rows(instance)))
        definition = Definition(space.to_record() | {"size": q**k, "distance": d, "linear": True})
        assert (generator is None) == (by_rows(definition, longest, list(range(k)), Effort()) is NO_CODE), (k, d)


def test_each_information_set_is_searched_by_itself(metric):
    """Against all matrices in reduced echelon form, as the first set alone mostly has a code if any does."""
    space = space_named(metric)
    for n, k, d in ((6, 2, 4), (7, 3, 4), (7, 3, 5), (7, 2, 6)):
        instance = classical_instance(Goal(n, 2**k, d), space)
        expected = linear_oracle.pivots_with_a_code(n, k, d, space.b)
        order = tuple(range(k))
        found = {
            pivots
            for pivots in instance.information_sets()
            if row_searches.row_search(instance, pivots, order).run(10**9)
        }
        assert found == (expected & {order} if instance.is_systematic else expected)


@pytest.mark.parametrize("finder", [rows.ROWS.steps, column_changes.COLUMN_CHANGES.steps])
def test_a_finder_reaches_the_linear_optimum_of_any_problem_and_refutes_nothing(finder, family):
    for case, linear in zip(linear_oracle.function_cases(family)[::2], cycle((True, False))):
        problem, least = problem_from_record(case.record | {"linear": linear}), linear_oracle.least_redundancy(case)
        copies = np.tile(np.eye(case.k, dtype=np.uint8), max(case.distance, case.data, problem.space.b + 1))
        interval = interval_with(problem, code_of_generator(problem, copies, "copies"))
        sent = []
        board = board_with(problem, interval.known.code, max(least, problem.space.b) - 1, sent.append)
        for _ in islice(finder(board), 5000):
            if board.is_over:
                break
        for reply in sent:
            assert isinstance(reply, Found)
            interval.offer(reply.code)
        assert interval.upper == max(least, problem.space.b), case


def test_a_function_gets_the_code_of_the_identity():
    values = [(u >> 4) + (u & 15) for u in range(256)]
    problem = problem_from_record({"metric": "pair", "table": values, "k": 8, "t": 4})
    board = board_with(problem, starting_code(problem, 0), 7, lambda reply: None)
    assert any(board.is_over for _ in islice(rows.ROWS.steps(board), 10**5))
    assert interval_with(problem, board.known.code).upper == 8
