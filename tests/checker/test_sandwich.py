"""The two sides of a sandwich are checked like any result, or are said not to be."""

import json

import pytest

import fcspc_exact as fx
from fcspc_exact._checker.claims import check_record
from fcspc_exact._checker.effort import until
from fcspc_exact._checker.sandwich import side_as_a_result
from fcspc_exact._problems.functions.matrices import on_all_messages
from fcspc_exact._problems.parsing import problem_from_record
from tests import oracle
from tests.helpers import DATA
from tests.records import GONE, changed, verified

PATH, WITHOUT_EVIDENCE = DATA / "format-4" / "sandwich.json", DATA / "format-1" / "sandwich.json"
RECORD = json.loads(PATH.read_text())


def test_the_sample_opens_whole_and_verifies():
    assert fx.load(PATH).to_dict() == RECORD
    assert "checked      sandwich, D^(2), lower bound 4: " in repr(report := fx.verify(PATH, strict=True))
    assert report


@pytest.mark.parametrize(
    ("changes", "fault"),
    [
        ({"sandwich.D1": {"lower": 0, "upper": 0}}, "D^(1), upper bound 0: the code has length 2"),
        ({"sandwich.D2": {"lower": 99, "upper": 99}}, "D^(2), lower bound 99: the evidence is not about"),
        ({"sandwich_evidence.D2.words.1": "0000"}, "D^(2), upper bound 4: words 1 and 2"),
        ({"sandwich_evidence.D2.lower_evidence": {"rule": "trivial", "length": 3}}, "it has no evidence"),
        ({"sandwich": GONE}, "there is evidence for a sandwich"),
        ({"problem.k": 12}, "k is too large for a sandwich"),
    ],
)
def test_an_edited_side_is_a_fault_and_is_not_loaded(changes, fault, tmp_path):
    assert fault in "\n".join(verified(changed(RECORD, changes), tmp_path).faults)
    with pytest.raises(fx.InputError):
        fx.load(tmp_path / "edited.json")


def test_a_sandwich_without_evidence_is_not_checked_and_says_so():
    result = fx.load(WITHOUT_EVIDENCE)
    assert result.to_dict() == json.loads(WITHOUT_EVIDENCE.read_text())
    assert "N_p(D^(2)) = 4 (not checked" in repr(result)
    report = fx.verify(result)
    assert report.ok
    assert [claim.partition(":")[0] for claim in report.unchecked] == ["sandwich"]
    assert not fx.verify(result, strict=True)


def test_the_checker_derives_the_matrices_that_are_solved(family):
    sides = {"D1": {}, "D2": {}}
    for case in (case for case in oracle.cases(family) if case.matrix is None):
        record = {"problem": case.record, "sandwich": sides, "sandwich_evidence": sides}
        for which in (1, 2):
            solved = on_all_messages(problem_from_record(case.record), which)
            assert side_as_a_result(record, f"D{which}")["problem"]["matrix"].tolist() == solved.tolist(), case


def test_theorem_3_6_is_cited_only_for_the_papers_problems(fcspc):
    run = fcspc("redundancy or -k 2 -t 1 --alphabet 3 --sandwich --verify")
    assert run.status == 0
    assert "  Sandwich: " in run.out


def test_a_time_out_on_the_matrices_leaves_the_sides_unchecked():
    with until(0):
        findings = [finding for finding in check_record(RECORD) if finding.text.startswith("sandwich")]
    assert [verdict for verdict, _ in findings] == ["not checked"] * 4
