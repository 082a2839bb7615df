"""Linear results as users meet them: in Python, on the command line, in files, sweeps and tables."""

import json
import shutil
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from ortools.sat.python import cp_model
from pysat.formula import CNF
from pysat.solvers import Cadical195

import fcspc_exact as fx
from fcspc_exact._claims.evidence import Singleton
from fcspc_exact._claims.generator import code_of_generator
from fcspc_exact._problems.implications import derived_generator, derived_size
from fcspc_exact._problems.parsing import problem_from_record
from fcspc_exact._problems.problem import Goal
from fcspc_exact._results.record import Record
from fcspc_exact._results.sharing import helped
from fcspc_exact._spaces.rings import ring_of
from tests import linear_oracle, oracle
from tests.helpers import DATA, posed, solve


def test_an_encoder_is_its_generator_and_decodes(metric):
    for case in linear_oracle.function_cases(metric)[::3]:
        result = solve(case, linear=True)
        assert result.words is None
        for u, codeword, value in zip(
            case.prefixes, linear_oracle.span(result.generator, case.q), case.values, strict=True
        ):
            assert result.encode(u) == codeword
            read = fx.paper.noisy_read(codeword, min(case.t, len(codeword)), metric=metric, seed=1, alphabet=case.q)
            assert value == oracle.DONT_CARE or result.decode(read) == value


def test_a_size_is_rounded_up_and_only_a_small_code_is_listed():
    result = fx.shortest_code(fx.uniform(10, 3), metric="hamming", linear=True)
    assert (result.value, result.words) == (7, linear_oracle.span(result.generator, 2))
    assert fx.best_distance(7, 9, metric="hamming", linear=True).value == 3
    large = fx.largest_code(63, 3, metric="hamming", linear=True)
    assert (large.value, large.words, len(large.generator)) == (2**57, None, 57)
    assert large.encode("1" + "0" * 56) == large.generator[0]
    assert fx.verify(large, strict=True)
    assert fx.largest_code(8, 5).generator is None


def test_a_linear_optimum_never_passes_for_the_unrestricted_one(tmp_path):
    linear, free = (fx.largest_code(8, 5, linear=asked) for asked in (True, False))
    assert (linear.value, free.value) == (16, 20)
    assert repr(linear).startswith("linear A_p(8, 5) = 16, proved optimal among linear codes: [8, 4, 5]")
    assert "Verified: linear A_p(8, 5) = 16" in repr(fx.verify(linear))
    assert [(row["linear"], row["value"], row["griesmer"]) for row in fx.records([linear, free])] == [
        (False, 20, None),
        (True, 16, 256),
    ]
    for layout in ("grid", "rows"):
        assert "linear largest code" in fx.table([linear, free], layout=layout)
    fx.plot([linear, free], tmp_path / "both.svg")
    assert "Griesmer" in (tmp_path / "both.svg").read_text()


def test_a_linear_code_better_than_any_code_is_a_fault(tmp_path):
    linear, free = (fx.largest_code(8, 3, metric="hamming", linear=asked).to_dict() for asked in (True, False))
    free |= {"lower": 1, "upper": 15, "words": ["0" * 8], "status": "bounded", "bounds": []}
    free["upper_evidence"] = {"rule": "subgraph", "size": 16, "solver": "a test"}
    (tmp_path / "both.jsonl").write_text(f"{json.dumps(linear)}\n{json.dumps(free)}\n")
    with pytest.raises(fx.InputError, match="cross"):
        fx.load_sweep(tmp_path / "both.jsonl")


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: fx.shortest_code([[0, 1, 2], [1, 0, 2], [2, 2, 0]], linear=True), "unequal entries"),
        (lambda: fx.largest_code(5, 3, alphabet=6, linear=True), "needs a field"),
        (lambda: fx.optimal_redundancy("parity", 17, 1, linear=True), "above the limit of 16"),
        (lambda: fx.best_distance(30, 60000, alphabet=3, linear=True), "rounded up"),
        (lambda: fx.best_distance(3, 9, linear=True), "only 8 words"),
        (lambda: fx.largest_code(5, 3, linear="yes"), "True or False"),
        (lambda: fx.largest_code(5, 3, linear=True).decode(["00"] * 5), "no decoder"),
        (lambda: fx.largest_code(60, 9, linear=True, method="sat"), "above the limit"),
        (lambda: fx.export_model(fx.uniform(4, 3), length=4, format="lp", linear=True), "Hamming"),
    ],
)
def test_what_has_no_linear_form_is_refused(call, cause):
    with pytest.raises(fx.InputError, match=cause):
        call()


@pytest.mark.parametrize("q", [2, 3, 4, 6, 8, 9])
def test_the_printed_generator_reads_back(q, fcspc):
    problem = f"-k 2 -t 2 --metric hamming --alphabet {q}"
    printed = fcspc(f"redundancy identity {problem} --linear").out
    for text in (printed, printed[printed.index("  [[") :]):
        Path("g.txt").write_text(text)
        assert "Verified: r^f(2, 2) <=" in fcspc(f"verify g.txt --generator --function identity {problem}").out
    Path("g.txt").write_text(printed)
    assert f"--alphabet {q}" in fcspc("verify g.txt --generator --alphabet 5").err


def test_a_is_a_root_of_the_conway_polynomial():
    for q, coefficients in {4: (1, 1, 1), 8: (1, 0, 1, 1), 9: (1, 2, 2)}.items():
        ring, value = ring_of(q), 0
        for coefficient in coefficients:
            value = ring.add[ring.times[value, ring.names.index("a")], coefficient]
        assert (value, len(set(ring.names))) == (0, q)


def test_a_large_generator_is_checked_without_its_words(fcspc):
    Path("g.txt").write_text(printed := fcspc("code --length 31 --distance 3 --metric hamming --linear").out)
    assert "M = 2^26" in (out := fcspc("verify g.txt --generator").out)
    assert "Hamming metric: 3" in out
    rows = printed.splitlines()
    Path("g.txt").write_text("\n".join([*rows[:-1], rows[-2], rows[-1]]))
    assert "M = 2^26" in fcspc("verify g.txt --generator").out  # a repeated row adds nothing


def cpsat_solves(text):
    model = cp_model.CpModel()
    model.proto.parse_text_format(text)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers, solver.parameters.catch_sigint_signal = 1, False
    return solver.solve(model) == cp_model.OPTIMAL


def test_an_exported_model_has_a_solution_from_the_optimum_on(metric):
    for case in linear_oracle.function_cases(metric)[::5]:
        (arguments, keywords), least = posed(case), linear_oracle.least_redundancy(case)
        for length in range(max(least - 1, 0), least + 1):
            dimacs, cpsat = (
                fx.export_model(*arguments, **keywords, length=length, format=name, linear=True)
                for name in ("dimacs", "cpsat")
            )
            with Cadical195() as solver:
                for clause in CNF(from_string=dimacs).clauses:
                    solver.add_clause(clause)
                assert solver.solve() == cpsat_solves(cpsat) == (length == least), case


def test_the_exported_ilp_counts_the_columns(fcspc):
    text = " ".join(fcspc("export --size 4 --distance 4 --length 6 --metric hamming --linear --format lp").out.split())
    assert "checks: + x_01 + x_10 + x_11 = 4 weight_0: + x_01 + x_11 >= 3" in text
    assert "weight_2: + x_01 + x_10 >= 2" in text


def test_results_help_each_other_only_where_that_is_sound(metric, tmp_path):
    """Each problem with the loosest code and bound that it has, beside the solved ones of both kinds."""
    grid = {"metric": metric, "length": "5..7", "distance": "2..5", "linear": [False, True], "progress": False}
    solved, bettered = [result._record for result in fx.sweep(out=tmp_path / "s.jsonl", **grid)], set()
    for linear, n, d in product((True, False), range(4, 9), range(2, 6)):
        problem = problem_from_record({"metric": metric, "length": n, "distance": d, "linear": linear})
        one_word = code_of_generator(problem, np.zeros((0, n)), "one word")
        loose = Record(problem, one_word, Singleton(problem.question.better(2**n)), ())
        better = helped(loose, solved)
        assert fx.verify(fx.Result(better), strict=True), (linear, n, d)
        bettered |= {
            (linear, side) for side in ("code", "evidence") if getattr(better, side) is not getattr(loose, side)
        }
    assert len(bettered) == 4


def test_a_derived_generator_has_what_is_promised():
    for q, n, d in ((2, 7, 3), (3, 4, 3), (4, 6, 4)):
        record = fx.largest_code(n, d, metric="hamming", alphabet=q, linear=True)._record
        space, known = record.problem.space, Goal(n, record.span.lower, d)
        for length, distance in product(range(1, n + 3), range(1, d + 2)):
            if size := derived_size(known, length, distance, space):
                rows = derived_generator(record.code.rows, known, Goal(length, size, distance), space)
                posed = space.to_record() | {"length": length, "distance": distance}
                assert linear_oracle.accepts(posed, ["".join(map(str, row)) for row in rows], size)


def test_a_code_for_the_identity_serves_every_function():
    identity = fx.optimal_redundancy("identity", 8, 4, linear=True)
    unsearched = fx.optimal_redundancy(lambda u: u[1:], 8, 4, time_limit=0)
    assert unsearched.upper > 8
    assert [row["upper"] for row in fx.records([identity, unsearched])] == [8, 8]


@pytest.mark.filterwarnings("error")
def test_a_long_refutation_resumes_from_its_checkpoint(tmp_path):
    """A warning that its cases are done again means that the tree has changed: raise SPLITTING."""
    path = shutil.copy(DATA / "format-3" / "checkpoint", tmp_path)
    before = fx.largest_code(16, 11, linear=True, checkpoint=path, time_limit=0)
    assert "progress" in before.to_dict()
    assert fx.largest_code(16, 11, linear=True, checkpoint=path, time_limit=None).value == 32


def test_every_kind_of_output_says_linear(fcspc):
    assert "linear A_p(8, 5) from 16 to 16" in fcspc("bounds --length 8 --distance 5 --linear").out
    assert "(linear, pair metric)" in fcspc("sweep --length 8 --distance 4..5 --linear --out s.jsonl --verify").out
    assert fcspc("table s.jsonl --format csv").out.startswith('"linear largest code')
    assert fcspc("code --length 63 --distance 3 --metric hamming --linear").out.startswith("linear A(63, 3) = 2^57,")
    assert "sandwich" in fcspc("sweep --function or -k 2 -t 1 --linear --sandwich --out s.jsonl").err


def test_a_generator_that_is_cut_short_or_goes_on_is_refused(fcspc):
    printed = fcspc("code --size 16 --distance 5 --linear --verify").out
    Path("g.txt").write_text(printed)
    assert "M = 16" in fcspc("verify g.txt --generator").out
    cut = printed[: printed.rindex("\n   [")]
    for text in (cut, cut[cut.index("  [[") :], printed.replace("]]", "]]\n[1, 0, 0, 0, 0, 0, 0]")):
        Path("g.txt").write_text(text)
        assert fcspc("verify g.txt --generator").status == 2
