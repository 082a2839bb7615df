import ast
import json
import shutil
import sys

import pytest

import fcspc_exact as fx
from fcspc_exact._checker import drat
from tests.helpers import DATA, ROOT, python

SAMPLES = DATA / "format-1"


@pytest.fixture
def copy_of(tmp_path):
    return lambda name: shutil.copytree(SAMPLES / name, tmp_path / name)


def edit(folder, change):
    record = json.loads((folder / "result.json").read_text())
    change(record)
    (folder / "result.json").write_text(json.dumps(record))


def assert_refused(fcspc, folder, fault):
    run = fcspc("verify", folder)
    assert run.status == 1
    assert fault in run.out


@pytest.mark.parametrize("method", ["auto", "sat", "cpsat"])
def test_a_proof_is_derived_whichever_method_found_the_bound(method, fcspc):
    assert fcspc(f"redundancy pair-weight -k 5 -t 2 --method {method} --proof p").status == 0
    assert "DRAT proof shows" in fcspc("verify --strict p").out
    assert len(fx.load("p").to_dict()["lower_evidence"]["vertices"]) < 32


@pytest.mark.parametrize(
    "problem",
    [
        "redundancy pair-weight -k 7 -t 3",
        "redundancy pair-weight -k 300 -t 2",
        "redundancy pair-weight -k all -t 3",
        "redundancy hamming-weight -k all -t 4 --metric hamming",
        "code --size 21 --distance 4 --metric hamming",
        "code --size 6 --distance 21 --metric hamming",
        "code --size 3 --distance 0",
    ],
)
def test_proofs_pass_strictly(problem, fcspc):
    assert fcspc(f"{problem} --proof p").status == 0
    assert fcspc("verify --strict p").status == 0


def test_a_result_remembers_its_proof_folder(tmp_path):
    result = fx.optimal_redundancy("pair-weight", 5, 2, proof=tmp_path / "p")
    assert fx.verify(result, strict=True)
    result.save(tmp_path / "alone.json")
    assert "kept elsewhere" in repr(fx.verify(tmp_path / "alone.json"))


@pytest.mark.parametrize("method", ["auto", "sat", "cpsat"])
def test_a_solvers_word_is_searched_again_or_is_not_checked(method, fcspc):
    fcspc(f"redundancy pair-weight -k 5 -t 2 --method {method} --out r.json")
    assert "the checker's own search shows" in fcspc("verify --strict r.json").out
    run = fcspc("verify r.json --time-limit 0")
    assert run.status == 0
    assert "not checked" in run.out
    assert "Verified" not in run.out
    assert fcspc("verify --strict r.json --time-limit 0").status == 1


def test_an_interval_is_not_called_a_value():
    report = repr(fx.verify(fx.optimal_redundancy("pair-weight", 12, 3, metric="hamming", time_limit=0)))
    assert report.endswith("Hamming metric); the value itself is not determined.")


def test_progress_is_shown_on_request(capsys):
    fx.verify(SAMPLES / "sweep.jsonl", progress=True)
    assert "checking result 17 of 17" in capsys.readouterr().err


def copy_a_word(record):
    words = record["encoder"]["words"]
    # Messages 0 and 1 differ in their last bit alone, so their words cannot be equal.
    words[1] = words[0]


def raise_both(record):
    record["encoder"]["words"] = [word + "0" for word in record["encoder"]["words"]]
    record.update(lower=5, upper=5)


def raise_with_evidence(record):
    raise_both(record)
    record["lower_evidence"]["length"] += 1


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (copy_a_word, "messages 00000 and 00001"),
        (lambda record: record.update(upper=3, lower=3), "the code has length 4"),
        (raise_both, "not about length 4"),
        (raise_with_evidence, "not the formula"),
        (lambda record: record.update(status="bounded"), "the status"),
        (lambda record: record["bounds"][0].update(value=9), "contradicts"),
        (lambda record: record["problem"].update(t=1), "not the formula"),
        (lambda record: record["problem"].update(function="or"), "not the formula"),
        (lambda record: record["lower_evidence"]["vertices"].append("000000"), "'000000' is not in the problem"),
    ],
)
def test_a_changed_result_is_refused(change, fault, copy_of, fcspc):
    edit(folder := copy_of("proof"), change)
    assert_refused(fcspc, folder, fault)


def test_each_flipped_bit_of_a_tight_code_is_refused():
    words = fx.shortest_code(fx.uniform(4, 2), metric="hamming").words
    for p in range(3):
        flipped = words[0][:p] + "10"[int(words[0][p])] + words[0][p + 1 :]
        assert "words 1 and" in fx.verify_code(fx.uniform(4, 2), [flipped, *words[1:]], metric="hamming").faults[0]


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        (lambda text: "", "cut short"),
        (lambda text: text[: len(text) // 2], "cut short"),
        (lambda text: "0\n", "does not refute"),
        (lambda text: "".join(text.splitlines(True)[:20]) + "0\n", "does not refute"),
        (lambda text: "one 0\n0\n", "not a DRAT proof"),
    ],
)
def test_a_damaged_proof_is_refused(change, fault, copy_of, fcspc):
    proof = copy_of("proof") / "lower.drat"
    proof.write_text(change(proof.read_text()))
    assert_refused(fcspc, proof.parent, fault)


def test_a_missing_proof_is_refused(copy_of, fcspc):
    (copy_of("proof") / "lower.drat").unlink()
    assert_refused(fcspc, "proof", "lower.drat is missing")


@pytest.mark.parametrize(("endings", "fault"), [(["drat"], "does not refute"), (["drat", "cnf"], "not the formula")])
def test_a_valid_proof_of_another_formula_is_refused(endings, fault, copy_of, fcspc):
    folder = copy_of("proof")
    for ending in endings:
        shutil.copy(SAMPLES / "proof-matrix" / f"lower.{ending}", folder)
    assert_refused(fcspc, folder, fault)


def without_dratify(monkeypatch):
    monkeypatch.setitem(sys.modules, "dratify", None)


@pytest.mark.parametrize(
    ("hinder", "reason"),
    [
        (without_dratify, 'pip install ".[proof]"'),
        (lambda patch: patch.setattr(drat, "MOST_BYTES", 100), "it is too large"),
        (lambda patch: patch.setattr(drat, "_SCRIPT", "print('refuted'); raise SystemExit(9)"), "status 9"),
    ],
)
def test_a_proof_that_cannot_be_read_is_replaced_by_a_search(hinder, reason, fcspc, monkeypatch):
    hinder(monkeypatch)
    run = fcspc("verify --strict", SAMPLES / "proof")
    assert run.status == 0
    assert "own search" in run.out
    assert reason in run.out


def test_reading_a_proof_keeps_to_the_time_limit(monkeypatch):
    monkeypatch.setattr(drat, "_SCRIPT", "import time; time.sleep(600)")
    assert "time limit" in fx.verify(SAMPLES / "proof", time_limit=0.3).unchecked[0]


def test_the_checker_imports_nothing_from_the_search():
    for path in (ROOT / "fcspc_exact" / "_checker").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text())):
            if isinstance(node, ast.Import | ast.ImportFrom):
                for module in [node.module] if isinstance(node, ast.ImportFrom) else [a.name for a in node.names]:
                    own = module.startswith(("fcspc_exact._checker", "fcspc_exact._jit"))
                    assert own or module.partition(".")[0] in {*sys.stdlib_module_names, "numpy", "numba"}, (
                        path,
                        module,
                    )


def test_verifying_loads_no_solver_and_no_search():
    script = """
import sys
from fcspc_exact._cli.main import run
status = run(["verify", "--strict", sys.argv[1]])
print(status, [name for name in sys.modules if name.startswith(("pysat", "ortools", "numba", "fcspc_exact._search"))])
"""
    assert python(script, SAMPLES / "proof-all-k").stdout.endswith("0 []\n")
