"""One record for each guard, which only that guard stops. tests/mutate.py shows that none is missing."""

import json

import pytest

import fcspc_exact as fx
from tests import oracle
from tests.helpers import DATA
from tests.records import GONE, changed, claim, sample, stored, verified

TWO = {"metric": "hamming", "size": 2, "distance": 2}
THREE = {"metric": "hamming", "size": 3, "distance": 2}
LOOSE = {"metric": "hamming", "matrix": [[0, 0, 2], [0, 0, 2], [2, 2, 0]]}
OR = {"metric": "hamming", "function": "or", "k": 2, "t": 1}
IDENTITY = {"metric": "hamming", "function": "identity", "k": 1, "t": 1}
FAR = ["0000", "0011", "1100"]  # one bit longer than THREE needs
OR_WORDS = ["000", "111", "111", "111"]  # one bit longer than OR needs
RULE = {"weight": "hamming", "period": 3, "ends": False, "parity": False, "words": OR_WORDS[:3]}
ONE_K, EVERY_K = sample("proof"), sample("proof-all-k")
LARGEST = next(record for record in stored() if record["problem"] == {"metric": "pair", "length": 8, "distance": 5})
BEGUN = next(record for record in stored() if "progress" in record)
SANDWICH = {"D1": {"lower": 0, "upper": 9}, "D2": {"lower": 0, "upper": 9}}
WIDE = claim({"metric": "hamming", "length": 17, "distance": 17}, ["0" * 17, "1" * 17], 2) | {
    "status": "bounded",
    "lower_evidence": {"origin": "a test"},
}
PARITY_TAIL = claim(
    {"metric": "hamming", "function": "parity", "k": 1, "t": 1}, RULE | {"period": 2, "words": ["00", "11"]}, 2
)


def padded(size, distance, length, metric="hamming"):
    return {"metric": metric, "size": size, "distance": distance}, [(u * distance).zfill(length) for u in "01"]


def every_k(tail, **changes):
    """A result that has only this tail."""
    tail = changed(tail, changes)
    ranges = [{"k_from": 2, "k_to": None, "lower": tail["lower"], "upper": tail["upper"]}]
    problem = tail["problem"] | {"k": "all"}
    return {"format": 1, "problem": problem, "status": tail["status"], "ranges": ranges, "results": [], "tail": tail}


def parity_for_every_k(**evidence):
    return every_k(PARITY_TAIL, lower_evidence={"length": 1, "lengthen_at": 0, **evidence})


FAULTS = {
    "word 2 has a symbol that is not one of 01": claim(TWO, ["00", "13"]),
    "word 2 has length 3": claim(TWO, ["00", "110"]),
    "the code has 2 words": claim(THREE, FAR[:2]),
    "words 1 and 2 are at distance 1": claim(TWO, ["00", "01"]),
    "3 words for 4 messages": claim(OR, OR_WORDS[:3]),
    "messages 00 and 01 have codewords": claim(OR, ["0", "1", "1", "1"]),
    "too large to list": claim(OR | {"k": 17}, OR_WORDS),
    "3 words for 4 classes": claim(OR, RULE | {"period": 4}),
    "3 words for 2 classes": claim(OR | {"k": 9}, RULE | {"period": 2}),
    "00 have codewords at distance 2": claim(OR | {"k": 17}, RULE | {"words": ["0", "1", "1"]}),
    "at distance 2, but need 3": claim(OR, RULE | {"words": ["0", "1", "1"]}),
    "the code has length 4": changed(ONE_K, {"upper": 5, "status": "bounded"}),
    "not about length 3": changed(ONE_K, {"lower_evidence.length": 2}),
    "above the upper bound": claim(TWO, ["00", "11"], 3, rule="plotkin"),
    "it has no evidence": claim(THREE, FAR, 4),
    "the Plotkin bound does not rule out length 3": claim(THREE, FAR, 4, rule="plotkin"),
    "vertex -1 is not in the problem": claim(THREE, FAR, 2, rule="edge", vertices=[0, -1]),
    "vertex '000' is not in the problem": claim(OR, OR_WORDS, 2, rule="edge", vertices=["00", "000"]),
    "vertex '03' is not in the problem": claim(OR, OR_WORDS, 2, rule="edge", vertices=["00", "03"]),
    "too many to compare": claim(THREE, FAR, 1, rule="plotkin", vertices=[0, 1] * 2049),
    "'weights' is malformed": claim(LOOSE, ["000", "000", "111"], 3, rule="weighted-plotkin", weights=[-1, 0, -1]),
    "one weight for each vertex": claim(THREE, FAR, 4, rule="weighted-plotkin", weights=[1, 1]),
    "only binary Hamming distances even": claim(
        *padded(2, 3, 4, "pair"), 4, rule="weighted-plotkin", weights=[1, 1], even=True
    ),
    "makes only binary": claim(THREE | {"alphabet": 3}, FAR, 3, rule="weighted-plotkin", weights=[1, 1, 1], even=True),
    "at distance 1, but need 3": claim(
        OR | {"k": 9, "data_distance": 3}, RULE | {"period": 10, "words": ["000"] + ["111"] * 9}
    ),
    "at distance 1, but need 2": claim(OR | {"data_distance": 2}, OR_WORDS),
    "a matrix has no messages": claim(THREE, FAR, 1, rule="singleton", codewords=True),
    "the values are not all different": claim(OR, OR_WORDS, 3, rule="sphere-packing", codewords=True),
    "one vertex is no code": claim(THREE, FAR, 1, rule="singleton", vertices=[0]),
    "may share a word": claim(LOOSE, ["000", "000", "111"], 1, rule="singleton"),
    "the trivial character": claim(THREE, FAR, 4, rule="delsarte", multipliers=[[0, 1]]),
    "the length is too large": claim(*padded(2, 2, 300), 300, rule="delsarte", multipliers=[]),
    "the length or a character": claim(*padded(2, 2, 18, "pair"), 18, rule="delsarte", multipliers=[]),
    "a character is too large": claim(*padded(2, 2, 3, "pair"), 3, rule="delsarte", multipliers=[[4, 1]]),
    "kinds of column does not": claim(THREE, FAR, 4, rule="columns", tree=[{"pairs": [0], "most": 0}, [1, 0, 0, 1]]),
    "goes on after its last leaf": claim(THREE, FAR, 3, rule="columns", tree=[[1, 1, 1], [1, 1, 1]]),
    "a pair that is not there": claim(THREE, FAR, 3, rule="columns", tree=[{"pairs": [3], "most": 0}]),
    "a multiplier for each row": claim(THREE, FAR, 3, rule="columns", tree=[[1, 1, 1, 1]]),
    "too many vertices": claim(THREE, FAR, 2, rule="columns", vertices=[0, 1] * 8, tree=[[1] * 120]),
    "it is false: here is a code of length 3: 0:000": claim(THREE, FAR, 4, rule="subgraph", solver="a test"),
    "its evidence is false": claim(THREE, FAR, 3, rule="subgraph", solver="a test", vertices=[0, 1]),
    "the status is 'bounded'": changed(ONE_K, {"status": "bounded"}),
    "= 9 contradicts the result": changed(ONE_K, {"bounds.0.value": 9}),
    "no formula gives": changed(ONE_K, {"bounds.0.value": 3}),
    "D^(1) contradicts": ONE_K | {"sandwich": {"D1": {"lower": 5, "upper": 5}, "D2": {"lower": 5, "upper": 5}}},
    "D^(2) contradicts": ONE_K | {"sandwich": {"D1": {"lower": 3, "upper": 3}, "D2": {"lower": 3, "upper": 3}}},
    "the lower bound is above the upper one": changed(LARGEST, {"upper": 2, "upper_evidence.size": 3}),
    "would not give the one": claim(THREE, FAR, 4, rule="plotkin", through={"length": 2, "size": 3, "distance": 2}),
    "vertices are too many to list": WIDE
    | {"upper": 10**5, "upper_evidence": {"rule": "weighted-plotkin", "size": 10**5 + 1, "weights": [1]}},
    "not about size 21": changed(LARGEST, {"upper_evidence.size": 22}),
    "the code has 19 words": changed(LARGEST, {"words.19": GONE}),
    "the code has length 9": LARGEST | {"words": [word + "0" for word in LARGEST["words"]]},
    "about all codewords cannot": parity_for_every_k(rule="plotkin", through={"length": 1, "size": 2, "distance": 2}),
    "nothing to refute": claim(THREE, FAR, rule="edge", vertices=[-5, 99]),
    "names no vertices": claim(IDENTITY, ["00", "11"], 1, rule="singleton", codewords=True, vertices=["0"]),
    "vertex 7 is not in the problem": claim(THREE, FAR, 1, rule="singleton", codewords=True, vertices=[7]),
    "two multipliers": claim(THREE, FAR, 3, rule="delsarte", multipliers=[[1, 9], [1, 1]]),
    "rows cannot be lengthened": claim(THREE, FAR, 2, rule="edge", vertices=[0, 1], lengthen_at=0),
    "0 zeros at position 8": claim(OR, OR_WORDS, 2, rule="edge", vertices=["00", "01"], lengthen_at=8),
    "an empty interval": ONE_K | {"sandwich": {"D1": {"lower": 3, "upper": 1}, "D2": {"lower": 4, "upper": 4}}},
    "only a function has a sandwich": claim(THREE, FAR) | {"sandwich": SANDWICH},
    "a code's size is from 1 to 256": changed(LARGEST, {"lower": 0}),
    "size is from 1 to": changed(LARGEST, {"upper": 257}),
    "'solver' is malformed": claim(THREE, FAR, 3, rule="subgraph", solver="x\nVerified: anything"),
    "'words' is malformed in the result": claim(TWO, ["0" * 10001, "1" * 10001]),
    "'words' is malformed in the encoder": claim(IDENTITY, ["0" * 1001, "1" * 1001]),
    "progress: it has been changed": changed(BEGUN, {"progress.done": "1"}),
    # For every k.
    "above the limit of 32": changed(EVERY_K, {"problem.function": "pair-weight-distribution:33"}),
    "above the limit of 64": changed(EVERY_K, {"problem.function": "pair-weight-distribution:5-capped:13"}),
    "a part is not a plain result": changed(EVERY_K, {"results.0": claim(THREE, FAR)}),
    "not a plain result for one k": changed(EVERY_K, {"tail.sandwich": SANDWICH}),
    "values depend on k": every_k(claim(OR | {"function": "majority"}, RULE)),
    "covers one k only": every_k(claim(PARITY_TAIL["problem"], ["00", "11"])),
    "where to lengthen": changed(EVERY_K, {"tail.lower_evidence.lengthen_at": GONE}),
    "cannot be lengthened": parity_for_every_k(rule="singleton", codewords=True),
    "0 zeros at position 9": parity_for_every_k(rule="edge", vertices=["0", "1"], lengthen_at=9),
    "1 zeros at position 0": changed(EVERY_K, {"tail.lower_evidence.lengthen_at": 0}),
    "about another problem": changed(EVERY_K, {"results.0.problem.t": 1}),
    "a range starts at k = 5, not 4": changed(EVERY_K, {"ranges.0.k_to": 3}),
    "from k = 2 is empty": EVERY_K | {"ranges": [EVERY_K["ranges"][0] | {"k_to": 1}, *EVERY_K["ranges"]]},
    "nothing covers k = 3": changed(EVERY_K, {"results.1": GONE}),
    "k = 2 is shown to be 3..3": changed(EVERY_K, {"ranges.0.lower": 4, "ranges.0.upper": 4}),
    "k = 5 is shown to be 4..4": changed(EVERY_K, {"ranges.1.lower": 3, "ranges.1.upper": 3}),
    "no range covers k = 5": changed(EVERY_K, {"ranges.1": GONE}),
    "status does not match the ranges": changed(EVERY_K, {"status": "bounded"}),
    "the bounds for k = 8 cross": json.loads((DATA / "false-claims" / "crosses-tail.json").read_text()),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_guard_names_the_fault(fault, tmp_path):
    report = verified(FAULTS[fault], tmp_path)
    assert fault in "\n".join(report.faults)
    assert "Verified" not in repr(report)


def test_the_records_that_were_changed_are_sound(tmp_path):
    sound = claim(THREE, FAR), claim(OR, RULE), parity_for_every_k(rule="edge", vertices=["0", "1"]), EVERY_K, ONE_K
    assert all(verified(record, tmp_path) for record in sound)


@pytest.mark.parametrize(
    ("metric", "function", "zeros"), [("3-symbol", "parity", 2), ("hamming", "pair-weight", 1), ("pair", "parity", 1)]
)
def test_the_run_of_zeros_is_as_long_as_the_longer_window_needs(metric, function, zeros, tmp_path):
    record = fx.redundancy_for_all_k(function, 2, metric=metric, time_limit=0).to_dict()
    k = record["tail"]["problem"]["k"]
    ones = ["0" * (zeros - 1) + "1" * (k - zeros + 1), "0" * k]
    changes = {
        "tail.lower_evidence": {
            "rule": "edge",
            "length": record["tail"]["lower"] - 1,
            "vertices": ones,
            "lengthen_at": 0,
        }
    }
    assert f"do not share {zeros} zeros" in verified(changed(record, changes), tmp_path).faults[0]


def test_no_words_are_no_code():
    assert fx.verify_code(fx.uniform(2, 1), []).faults == ["the code: the code has no words"]


@pytest.mark.parametrize(
    ("record", "options", "reason"),
    [
        (ONE_K, {"time_limit": 0}, "the time limit came first"),
        (
            WIDE
            | {
                "upper": 4999,
                "upper_evidence": {"rule": "subgraph", "size": 5000, "solver": "a test"},
            },
            {},
            "too large",
        ),
        (claim(*padded(2, 22, 22), 22, rule="subgraph", solver="a test"), {}, "too large"),
        (
            claim(
                LOOSE | {"matrix": [[0, 0, 20], [0, 0, 20], [20, 20, 0]]},
                ["0" * 20] * 2 + ["1" * 20],
                20,
                rule="subgraph",
                solver="a test",
            ),
            {},
            "too large",
        ),
    ],
)
def test_what_the_search_cannot_reach_is_not_checked(record, options, reason, tmp_path):
    report = verified(record, tmp_path, **options)
    assert report.ok is False
    assert report.faults == []
    assert reason in report.unchecked[0]


def test_a_bound_that_needs_a_search_is_not_taken_as_checked_without_one():
    from fcspc_exact._checker.claims import check_record

    assert [verdict for verdict, _ in check_record(ONE_K)] == ["checked", "not checked"]


FALSE_CLAIMS = sorted((DATA / "false-claims").iterdir())


@pytest.mark.parametrize("path", FALSE_CLAIMS, ids=lambda path: path.name)
def test_the_false_claims_fail(path, fcspc):
    run = fcspc("verify", path)
    assert run.status == 1
    assert "FAULT" in run.out
    assert "Verified" not in run.out


def test_a_false_bound_comes_with_the_code_that_disproves_it():
    (fault,) = fx.verify(DATA / "false-claims" / "raised-bound.json").faults
    code = dict(pair.split(":") for pair in fault.partition("length 4: ")[2].split())
    case = oracle.Case("pair", values=[oracle.weight(u, 2) for u in oracle.words(5)], t=2)
    assert case.accepts([code[u] for u in oracle.words(5)])


def test_one_problem_written_in_two_ways_is_compared(tmp_path):
    spelt_out = {"metric": "hamming", "matrix": fx.uniform(3, 2).tolist()}
    records = claim(THREE, FAR, 4, rule="subgraph", solver="a test"), claim(spelt_out, ["000", "011", "101"])
    (tmp_path / "s.jsonl").write_text("".join(json.dumps(record) + "\n" for record in records))
    assert "those of line 2 cross" in fx.verify(tmp_path / "s.jsonl", time_limit=0).faults[0]


def test_one_function_with_two_names_is_compared(tmp_path):
    false = claim(OR, OR_WORDS, 3, rule="subgraph", solver="a test")
    true = claim(OR | {"function": "metric-weight-at-least:1"}, ["00", "11", "11", "11"])
    (tmp_path / "s.jsonl").write_text("".join(json.dumps(record) + "\n" for record in (false, true)))
    assert "those of line 2 cross" in fx.verify(tmp_path / "s.jsonl", time_limit=0).faults[0]


def test_the_metrics_run_of_zeros_alone_would_not_keep_the_pair_weights_apart():
    """The example in docs/proofs.md."""
    assert oracle.weight("0110", 2) != oracle.weight("1010", 2)
    assert oracle.weight("01010", 2) == oracle.weight("10010", 2)
