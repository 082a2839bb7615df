import json

import pytest
from pysat.solvers import Cadical195

import fcspc_exact as fx
from fcspc_exact._encodings import graph
from fcspc_exact._encodings.cnf import clauses_of
from fcspc_exact._encodings.size import model_for
from fcspc_exact._options import Options
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._solving.solve import solve as solve_problem
from tests import oracle
from tests.helpers import ROOT, python, solve

CASES = [json.loads(line) for line in (ROOT / "benchmarks" / "cases.jsonl").read_text().splitlines()]


@pytest.mark.parametrize("method", ["auto", "sat", "cpsat"])
def test_each_method_agrees_with_brute_force(method, family):
    for number, case in enumerate(oracle.cases(family)):
        result = solve(case, method=method, workers=1 + number % 2)
        assert (result.status, result.value) == ("optimal", case.optimum), case
        code = result.words or [result.encode(u).removeprefix(u) for u in case.prefixes]
        assert case.accepts(code)
        assert {len(word) for word in code} == {case.optimum}


@pytest.mark.parametrize("group", ["core", "hard", "reach", "published", "alphabet", "data", "lee"])
def test_known_values(group):
    for case in (case for case in CASES if case["group"] == group):
        result = solve_problem(problem_from_record(case), Options())
        assert result.status == "optimal" and case["lower"] <= result.value <= case["upper"], case["id"]
        assert fx.verify(result, strict=True), case["id"]


def test_trap_1_the_redundancy_is_not_the_length_for_either_matrix():
    below, above = fx.paper.sandwich("pair-weight", 4, 2)
    assert below.value < fx.optimal_redundancy("pair-weight", 4, 2).value < above.value


def test_trap_2_words_repeat_and_length_zero_is_an_answer():
    assert fx.shortest_code([[0, 0, 1], [0, 0, 1], [1, 1, 0]]).words in (["0", "0", "1"], ["1", "1", "0"])
    assert fx.shortest_code(fx.uniform(3, 0)).words == ["", "", ""]


def test_trap_3_the_redundancy_is_not_monotone_in_k():
    assert [fx.optimal_redundancy("identity", k, 3).value for k in range(3, 7)] == [6, 5, 5, 6]


def sorted_columns(size, length):
    return [[((v, p), (v, p + 1)) for v in range(size)] for p in range(length - 1)]


def rotated_second_word(size, length):
    return [[((1, p), (1, (p + shift) % length)) for p in range(length)] for shift in range(1, length)]


def sorted_rows(size, length):
    return [[((v, p), (v + 1, p)) for p in range(length)] for v in range(size - 1)]


@pytest.mark.parametrize(
    ("unsound", "case"),
    [
        (sorted_columns, oracle.Case("pair", [[0, 4, 4, 4], [4, 0, 4, 4], [4, 4, 0, 4], [4, 4, 4, 0]])),
        (rotated_second_word, oracle.Case("pair", values=[0, 0, 0, 0, 3, 4, 1, 1], t=3)),
        (sorted_rows, oracle.Case("pair", [[0, 1, 0], [1, 0, 1], [0, 1, 0]])),
    ],
)
def test_trap_4_a_symmetry_that_does_not_hold_would_lose_the_optimum(unsound, case, monkeypatch):
    def solvable():
        model = model_for(problem_from_record(case.record), case.optimum, as_cnf=True)
        with Cadical195(bootstrap_with=list(clauses_of(model))) as solver:
            return solver.solve()

    assert solvable()
    monkeypatch.setattr(graph, "lex_orders", lambda given, length: unsound(given.size, length))
    assert not solvable()


def test_trap_5_the_ball_holds_the_all_ones_word():
    assert [fx.paper.ball_size(4, radius) for radius in (-1, 0, 4, 9)] == [0, 1, 16, 16]
    assert fx.paper.gilbert_varshamov_bound(fx.uniform(2, 5)) == 5


def test_a_time_limit_leaves_an_interval_with_a_code():
    result = fx.optimal_redundancy("pair-weight", 10, 5, time_limit=0)
    assert (result.status, result.value) == ("bounded", None)
    assert result.lower < result.upper
    assert fx.verify(result, strict=True)


def test_a_table_at_the_limit_gets_a_checked_code():
    result = fx.optimal_redundancy(lambda u: (sum(u[::3]) + 2 * u[1]) % 5, 16, 2, time_limit=1)
    assert 3 <= result.lower <= result.upper <= 8
    assert fx.verify(result)


def test_a_script_needs_no_main_guard(tmp_path):
    (tmp_path / "queue.py").write_text("raise SystemExit('a file in the working folder was imported')")
    script = """
import sys
del sys.path[0]
import fcspc_exact as fx
print(fx.optimal_redundancy(lambda u: sum(u), 7, 4).value)
"""
    run = python(script, cwd=tmp_path)
    assert (run.stdout, run.stderr) == ("8\n", "")


def test_an_easy_question_starts_no_worker_and_loads_no_compiled_code():
    script = """
import sys, psutil, fcspc_exact as fx
print(fx.shortest_code(fx.uniform(7, 6)).value, psutil.Process().children(), {"numba", "ortools"} & set(sys.modules))
"""
    assert python(script).stdout == "7 [] set()\n"


def test_progress_reports_a_narrowing_interval():
    seen = []
    fx.optimal_redundancy("pair-weight", 8, 4, progress=lambda *interval: seen.append(interval))
    lowers, uppers = zip(*seen, strict=True)
    assert (list(lowers), list(uppers), seen[-1]) == (sorted(lowers), sorted(uppers, reverse=True), (8, 8))
    assert seen[0] != seen[-1]
