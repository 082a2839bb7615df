import json
import pickle
import shutil
from fractions import Fraction
from pathlib import Path

import pytest

import fcspc_exact as fx
from fcspc_exact import paper
from fcspc_exact._checker.counting import RULES
from fcspc_exact._problems.question import LEAST_LENGTH, Span
from fcspc_exact._results.describe import bound_lines
from fcspc_exact._results.load import is_torn
from tests import oracle
from tests.helpers import DATA
from tests.records import changed, sample, stored

SAMPLES = DATA / "format-1"


@pytest.mark.parametrize("name", ["proof", "proof-matrix", "proof-all-k"])
def test_format_1_proofs_open_whole_and_verify(name):
    result = fx.load(SAMPLES / name)
    assert result.to_dict() == json.loads((SAMPLES / name / "result.json").read_text())
    assert fx.verify(result, strict=True)


@pytest.mark.parametrize(("version", "name"), [(1, "sweep"), (2, "sweep"), (3, "sweep"), (3, "symbols"), (5, "sweep")])
def test_a_sweep_of_each_format_opens_whole_and_verifies(version, name):
    path = DATA / f"format-{version}" / f"{name}.jsonl"
    lines, results = [json.loads(line) for line in path.read_text().splitlines()], fx.load_sweep(path)
    assert sorted(json.dumps(result.to_dict()) for result in results) == sorted(map(json.dumps, lines))
    assert all(repr(result) for result in results)
    assert fx.verify(path, strict=True)
    assert {line["format"] for line in lines} == {version}


def test_the_samples_hold_every_rule():
    rules = {record.get(side, {}).get("rule") for record in stored() for side in ("lower_evidence", "upper_evidence")}
    assert rules == {None, "trivial", "subgraph", "no-generator", *RULES}


def test_a_format_2_proof_and_checkpoint_open(tmp_path):
    assert "a DRAT proof shows" in repr(fx.verify(DATA / "format-2" / "proof", strict=True))
    path = shutil.copy(DATA / "format-2" / "checkpoint", tmp_path)
    assert fx.shortest_code(fx.uniform(17, 8), checkpoint=path, time_limit=0).to_dict()["progress"]["done"] != "0"


def test_a_proof_in_the_lee_metric_opens():
    assert "a DRAT proof shows" in repr(fx.verify(DATA / "format-3" / "proof", strict=True))


def test_a_record_cut_anywhere_is_torn_and_a_whole_one_is_not():
    line = json.dumps(
        fx.load(SAMPLES / "proof-all-k").to_dict() | {"label": "é\\", "x": -1.5e-07}, separators=(",", ":")
    )
    assert [end for end in range(len(line) + 1) if not is_torn(line[:end])] == [len(line)]


@pytest.mark.parametrize(
    "function", ["identity", "majority", lambda u: (u[0], "ab"[u[1]], None), fx.weight_function(lambda w: w > 2)]
)
def test_a_saved_result_encodes_and_decodes_as_before(function, tmp_path):
    result = fx.optimal_redundancy(function, 4, 1)
    result.save(tmp_path / "r.json")
    for copy in (fx.load(tmp_path / "r.json"), pickle.loads(pickle.dumps(result))):
        for message in oracle.words(4):
            read = paper.noisy_read(result.encode(message), 1, seed=1)
            assert (copy.encode(message), copy.decode(read)) == (result.encode(message), result.decode(read))


def test_values_that_json_cannot_hold_stay_apart(tmp_path):
    result = fx.optimal_redundancy([Fraction(1, 2), frozenset(), "frozenset()", Fraction(1, 2)], 2, 1)
    assert result.decode(paper.read_vector(result.encode("01"))) == frozenset()
    result.save(tmp_path / "r.json")
    table = fx.load(tmp_path / "r.json").to_dict()["problem"]["table"]
    assert [table.index(value) for value in table] == [0, 1, 2, 0]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda record: record.update(format=6), "upgrade"),
        (lambda record: record.pop("upper"), "'upper' is missing"),
        (lambda record: record.update(lower="4"), "'lower' is malformed"),
        (lambda record: record["problem"].pop("k"), "is missing"),
        (lambda record: record["problem"].update(weight="hamming"), "does not belong"),
        (lambda record: record["problem"].update(function="evil.py:f"), "'function' is malformed"),
    ],
)
def test_a_malformed_file_is_refused(change, cause, tmp_path):
    change(record := fx.load(SAMPLES / "proof").to_dict())
    (tmp_path / "r.json").write_text(json.dumps(record))
    with pytest.raises(fx.InputError, match=cause):
        fx.load(tmp_path / "r.json")


@pytest.mark.parametrize("command", ["table", "plot --out p.png", "sweep --size 2 --distance 2 --out"])
@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"lower": 2, "upper": 2}, "the code has length 4"),
        ({"encoder.words.1": "0000"}, "have codewords"),
        ({"status": "bounded"}, "the status"),
        ({"lower": 3, "status": "bounded"}, "the evidence is not about length 2"),
        ({"lower_evidence": {"rule": "plotkin", "length": 3}}, "does not rule out"),
    ],
)
def test_whatever_reads_an_edited_result_names_its_line(changes, cause, command, fcspc):
    lines = sample("proof-matrix"), changed(sample("proof"), changes)
    Path("s.jsonl").write_text("".join(json.dumps(line) + "\n" for line in lines))
    run = fcspc(command, "s.jsonl")
    assert run.status == 2
    assert run.out == ""
    assert "line 2: " in run.err
    assert cause in run.err
    for read in (fx.load_sweep, fx.records):
        with pytest.raises(fx.InputError, match="line 2"):
            read("s.jsonl")


@pytest.mark.parametrize(
    "name", ["edited-value.jsonl", "two-codes.json", "zero-window.json", "crosses-tail.json", "crosses-all-k.jsonl"]
)
def test_false_claims_that_need_no_search_fail_load_and_table(name, fcspc):
    assert fcspc("table", DATA / "false-claims" / name).status in (1, 2)
    with pytest.raises(fx.InputError, match="line 1"):
        fx.load(DATA / "false-claims" / name)


def test_a_field_given_twice_is_refused(tmp_path):
    (tmp_path / "r.json").write_text('{"lower": 9,' + json.dumps(sample("proof"))[1:])
    with pytest.raises(fx.InputError, match="'lower' is given twice"):
        fx.verify(tmp_path / "r.json")


def test_a_result_reads_at_a_glance():
    proved, bounded = (
        fx.optimal_redundancy("pair-weight", 6, 3),
        fx.shortest_code(fx.uniform(73, 4), time_limit=0, metric="hamming"),
    )
    assert repr(proved).startswith("r_p^f(6, 3) = 6, proved optimal")
    assert "Gilbert-Varshamov" in proved._repr_html_()
    assert "gap 1" in repr(proved)
    assert "optimal" not in repr(bounded)
    assert repr(bounded).startswith(f"{bounded.lower} <= N(73, 4) <= {bounded.upper}")


def test_a_bound_inside_the_interval_may_have_no_gap():
    (line,) = bound_lines([fx.Bound("GV", "upper", 12)], LEAST_LENGTH, Span(10, 15))
    assert line.endswith("gap 0..3")


def test_a_failed_write_keeps_the_old_file(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    (path := tmp_path / "r.json").write_text("old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(fx.InputError, match="No space"):
        fx.shortest_code([[0]]).save(path)
    assert (list(tmp_path.iterdir()), path.read_text()) == ([path], "old")


def test_the_public_names():
    for module in (fx, paper):
        assert {name for name in vars(module) if not name.startswith("_")} == set(module.__all__) - {"__version__"}
