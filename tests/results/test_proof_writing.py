import re
import shutil
from dataclasses import replace
from pathlib import Path

import pytest
from pysat.solvers import Cadical195

import fcspc_exact as fx
from fcspc_exact._checker.definition import Definition
from fcspc_exact._checker.formula import Formula
from fcspc_exact._claims.code import WordList
from fcspc_exact._claims.evidence import Subgraph
from fcspc_exact._options import Options
from fcspc_exact._problems.functions.every_k import long_problem
from fcspc_exact._problems.functions.redundancy import function_problem
from fcspc_exact._results import proof_folder
from fcspc_exact._results.record import parse_record
from fcspc_exact._search.refuters import proof_log
from fcspc_exact._solving.solve import Search
from fcspc_exact._spaces.metrics import space_named
from tests import oracle
from tests.helpers import board_with, python
from tests.records import SAMPLES, sample


@pytest.fixture
def solver():
    record = sample("proof")
    formula = Formula(Definition(record["problem"]), record["lower_evidence"]["vertices"], 3)
    with Cadical195(bootstrap_with=formula.clauses, with_proof=True) as solver:
        assert solver.solve() is False
        yield solver


def test_the_log_is_copied_in_pieces_as_pysat_reads_it_whole(solver, tmp_path, monkeypatch):
    monkeypatch.setattr(proof_log, "_PIECE", 7)
    steps = [step.split() for step in solver.get_proof()]
    list(proof_log.write_drat(solver, tmp_path / "p"))
    assert [line.split() for line in (tmp_path / "p").read_text().splitlines()] == steps[: steps.index(["0"]) + 1]


@pytest.mark.parametrize("at_a_step", [False, True])
def test_a_log_that_is_cut_short_is_no_proof(at_a_step, solver, tmp_path):
    solver.get_proof()
    solver.prfile.seek(0)
    solver.prfile.truncate(solver.prfile.read().index(b"\0", 500) + at_a_step)
    with pytest.raises(proof_log.BrokenProof):
        list(proof_log.write_drat(solver, tmp_path / "p"))


def test_a_proof_past_the_size_limit_is_given_up(solver, monkeypatch):
    monkeypatch.setattr(proof_log, "MOST_BYTES", 100)
    with pytest.raises(proof_log.BrokenProof):
        proof_log.require_whole(solver)


def test_a_full_disk_keeps_no_proof_and_says_so(tmp_path):
    fx.optimal_redundancy("pair-weight", 7, 3)  # fills the compile cache
    script = """
import resource, sys, fcspc_exact as fx
resource.setrlimit(resource.RLIMIT_FSIZE, (4000, 4000))
print(fx.optimal_redundancy("pair-weight", 7, 3, proof=sys.argv[1]).lower_reason)
"""
    assert "verify checks this by a search of its own" in python(script, tmp_path).stdout
    assert [path.name for path in tmp_path.iterdir()] == ["result.json"]


def test_a_reused_folder_keeps_nothing_of_the_earlier_problem(tmp_path):
    (tmp_path / "k70.cnf").write_text("the user's own")
    fx.redundancy_for_all_k("pair-weight", 2, proof=tmp_path)
    assert (tmp_path / "tail.drat").exists()
    fx.shortest_code(fx.uniform(7, 6), proof=tmp_path)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["k70.cnf", "result.json"]


def test_a_sweep_keeps_proofs_and_adds_them_to_finished_problems(fcspc):
    sweep = "sweep --function pair-weight -k 4..5 -t 2 --out s.jsonl"
    assert fcspc(sweep).status == fcspc(f"{sweep} --proof p").status == 0
    before = Path("s.jsonl").read_text()
    assert (fcspc(f"{sweep} --proof p").status, Path("s.jsonl").read_text()) == (0, before)
    assert "DRAT proof shows" in fcspc("verify", Path("p", fx.records("s.jsonl")[1]["id"])).out
    assert "Verified: 2 exact values and 0 intervals (pair metric)" in fcspc("verify --strict p").out


def test_for_every_k_a_bound_counts_only_if_its_messages_share_zeros():
    problem, sent = long_problem("pair-weight", 2, space_named("pair")), []
    interval = Search(problem, Options()).interval
    before = interval.lower
    board = board_with(problem, WordList(9, (), ""), before - 1, sent.append)
    for vertices in (None, (0, 2**problem.k - 1)):
        board.refuted(Subgraph(before, vertices, solver="a test"))
    interval.offer(Subgraph(before, (2**problem.k - 1,), solver="a test"))
    assert (board.undecided.hardest, interval.lower, sent) == (before, before, [])


def test_the_column_ilp_leaves_a_tree_that_integers_check():
    matrix = [[0, 181, 164, 199, 170], [0, 0, 157, 190, 188], [0, 0, 0, 151, 176], [0, 0, 0, 0, 163], [0] * 5]
    result = fx.shortest_code([[matrix[min(i, j)][max(i, j)] for j in range(5)] for i in range(5)], metric="hamming")
    assert fx.verify(result, strict=True, time_limit=0)


@pytest.mark.parametrize("q", [2, 3])
def test_the_legend_of_a_formula_says_which_variables_spell_each_word(q):
    problem = function_problem("pair-weight", 2, 2, space_named("pair", q))
    messages, length = oracle.words(2, q), 4
    legend = " ".join(proof_folder._legend(problem, messages, length))
    with Cadical195(bootstrap_with=Formula(Definition(problem.to_record()), messages, length).clauses) as solver:
        assert solver.solve()
        true = set(solver.get_model())
    words = []
    for first, last in re.findall(r"message \w+: variables (\d+) to (\d+)", legend):
        levels = [variable in true for variable in range(int(first), int(last) + 1)]
        words.append("".join(str(sum(levels[i : i + q - 1])) for i in range(0, len(levels), q - 1)))
    assert oracle.case_of(problem.to_record()).accepts(words)


def test_a_formula_opens_with_its_claim_and_is_otherwise_as_released(tmp_path):
    record = parse_record(sample("proof"))
    shutil.copy(SAMPLES / "proof" / "lower.drat", draft := tmp_path / "draft")
    proof_folder.write_proof_folder(tmp_path, replace(record, evidence=replace(record.evidence, draft=str(draft))))
    comments, header, rest = (tmp_path / "lower.cnf").read_text().partition("p cnf ")
    assert header + rest == (SAMPLES / "proof" / "lower.cnf").read_text()
    assert all(line.startswith("c ") for line in comments.splitlines())
    assert "r_p^f(5, 2) > 3" in comments.replace("\nc ", " ")
    assert "a DRAT proof shows" in repr(fx.verify(tmp_path, strict=True))
