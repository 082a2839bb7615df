"""Each technique of the plan has a problem that it says it fits, and on which it gains by itself."""

from itertools import chain, islice

import pytest

from benchmarks.cases import _matrix
from benchmarks.functions import tabulated
from fcspc_exact._options import Options
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._search import plan
from fcspc_exact._search.board import Board
from fcspc_exact._search.messages import Found, Job, Refuted
from fcspc_exact._search.technique import Fit
from fcspc_exact._solving.solve import Search


def function(name, k, t, metric="pair", **more):
    return {"metric": metric, "function": name, "k": k, "t": t, **more}


def uniform(size, distance, metric="pair", **more):
    return {"metric": metric, "size": size, "distance": distance, **more}


FINDERS = {
    "quotients": function("pair-weight", 40, 4),
    "local": _matrix(14, 20, 40, seed=5),
    "linear": uniform(128, 8, "hamming"),
    "gray images": uniform(256, 6, "hamming"),
    "rows": function("pair-weight", 7, 5, linear=True),
    "column changes": function("parity", 12, 10, linear=True),
    "conflicts": _matrix(200, 0, 9, seed=5),
    "groups": uniform(20, 3, "hamming"),
}
REFUTERS = {
    "cliques": uniform(26, 5),
    "backtracking": _matrix(22, 1, 5, "hamming", seed=5),
    "subgraph backtracking": function("pair-weight", 11, 4),
    "delsarte": uniform(21, 4, "hamming"),
    "pigeonhole": _matrix(600, 0, 5, seed=5),
    "plotkin": function("identity", 5, 12),
    "columns": _matrix(5, 15, 30, "hamming"),
    "sat": _matrix(8, 1, 5, "hamming", seed=5),
    "all generators": function("pair-weight", 6, 4, linear=True),
    "residual codes": uniform(3125, 20, "hamming", alphabet=5, linear=True),
    "column counts": uniform(125, 13, "hamming", alphabet=5, linear=True),
}


def spans_around_its_first(kind, name, record):
    """From the analytic bounds and the first code, up to its first reply of this kind. The checker sees that."""
    interval, sent = Search(problem_from_record(record), Options()).interval, []
    before, board = interval.known.span, Board(Job(interval.known), sent.append)
    offered = chain(*plan.sides_for(board.problem))
    (technique,) = (one for one in offered if one.name == name and one.fit(board) is not Fit.NONE)
    for _ in islice(technique.steps(board), 5000):
        if any(isinstance(reply, kind) for reply in sent):
            break
    interval.offer(*next(reply for reply in sent if isinstance(reply, kind)))
    return before, interval.known.span


def test_no_technique_is_missing_here():
    offered = chain(plan.FINDING, plan.REFUTING, plan.FINDING_LINEAR, plan.REFUTING_LINEAR)
    assert {technique.name for technique in offered} == {*FINDERS, *REFUTERS}


@pytest.mark.parametrize("name", FINDERS)
def test_a_finder_betters_the_first_code(name):
    before, after = spans_around_its_first(Found, name, FINDERS[name])
    assert after.upper < before.upper


@pytest.mark.parametrize("name", REFUTERS)
def test_a_refuter_betters_the_analytic_bounds(name):
    before, after = spans_around_its_first(Refuted, name, REFUTERS[name])
    assert after.lower > before.lower


@pytest.mark.parametrize(
    ("record", "of_local", "of_rows"),
    [
        (tabulated("tenths", 7, 3), Fit.GOOD, Fit.GOOD),
        (tabulated("tenths", 10, 3), Fit.BEST, Fit.FAIR),
        (tabulated("tenths", 10, 3) | {"data_distance": 3}, Fit.GOOD, Fit.GOOD),
        ({"metric": "pair", "table": [(u ^ u >> 4) & 63 for u in range(1024)], "k": 10, "t": 4}, Fit.GOOD, Fit.GOOD),
        (function("identity", 10, 4), Fit.LONG_SHOT, Fit.GOOD),
        ({"metric": "pair", "length": 18, "distance": 8}, Fit.LONG_SHOT, Fit.GOOD),
        ({"metric": "pair", "length": 12, "distance": 8}, Fit.GOOD, Fit.FAIR),
    ],
)
def test_many_words_go_to_local_search_or_to_linear_codes_by_what_they_need(record, of_local, of_rows):
    board = Board(Job(Search(problem_from_record(record), Options()).interval.known), print)
    assert (plan.LOCAL.fit(board), plan.ROWS.fit(board)) == (of_local, of_rows)
