"""A record is parsed strictly before anything in it is believed."""

import pytest

from fcspc_exact._checker.definition import Fault
from fcspc_exact._checker.form import check_form
from tests.records import GONE, at, changed, paths, sample, stored

OPTIONAL = {"run", "versions", "label", "sandwich", "vertices", "codewords", "even", "proof", "lengthen_at"}
OPTIONAL |= {"alphabet", "data_distance", "through", "progress", "order", "sandwich_evidence", "start"}
SPAN = {"lower": 0, "upper": 9}
TREE = {"rule": "columns", "length": 3, "even": False, "tree": [{"pairs": [0], "most": 1}, [1]]}
RECORDS = [*stored(), changed(sample("proof"), {"lower_evidence": TREE, "sandwich": {"D1": SPAN, "D2": dict(SPAN)}})]


def places():
    """Each field once for each kind of object that holds it."""
    seen = set()
    for record in RECORDS:
        for path in paths(record):
            holder = at(record, path[:-1])
            if "progress" in path[:-1]:  # it claims nothing, and has a seal of its own
                continue
            if (key := (path[-2:], path[0], tuple(holder) if isinstance(holder, dict) else None)) not in seen:
                seen.add(key)
                yield record, path, at(record, path)


def refusal(record):
    with pytest.raises(Fault) as caught:
        check_form(record)
    return str(caught.value)


def test_the_samples_have_the_form():
    assert [check_form(record) for record in RECORDS] == [None] * len(RECORDS)


def test_a_list_is_no_record():
    assert "not an object" in refusal(["ranges"])


def test_a_field_of_another_type_or_out_of_range_is_refused():
    for record, path, value in places():
        wrong = [[{"a": 1}] if isinstance(value, dict) else {"a": 1}, float("nan")]
        if not {"table", "values"} & set(path[:-1]) and "vertices" not in path[:-1]:
            wrong += {int: [True, -2, "1"], bool: [1, None], str: [1, None], list: ["01"]}.get(type(value), [])
            wrong += [float(value)] if type(value) is int and path[-1] not in ("time_limit", "seconds") else []
        for other in wrong:
            cause = refusal(changed(record, {path: other}))
            assert "is malformed" in cause or path[-1] == "problem" or "tree" in path[-2:], (path, other)


def test_a_missing_field_and_a_further_one_are_refused():
    for record, path, value in places():
        if isinstance(path[-1], str) and not OPTIONAL & {path[-1], *(set(path[-2:-1]) - {"through"})}:
            assert refusal(changed(record, {path: GONE})), path
        if isinstance(value, dict) and path[-1] not in ("versions", "progress") and "table" not in path:
            assert "does not belong" in refusal(changed(record, {(*path, "more"): 1})), path


@pytest.mark.parametrize(
    ("name", "changes", "cause"),
    [
        ("proof", {"words": ["0"]}, "'words' does not belong"),
        ("proof-matrix", {"encoder": {"words": ["0"]}}, "'encoder' does not belong"),
        ("proof", {"problem.metric": "0-symbol"}, "'metric'"),
        ("proof", {"problem.function": "pair-weight-distribution:0"}, "'function'"),
        ("proof", {"problem.k": 17, "problem.t": 21}, "too large"),
        ("proof", {"problem.function": GONE, "problem.table": [0] * 31}, "32 entries"),
        ("proof", {"lower_evidence.proof": "../lower"}, "'proof'"),
        ("proof", {"lower_evidence": TREE | {"tree": [[2**33]]}}, "'tree'"),
        ("proof-all-k", {"problem.metric": "0-symbol"}, "'metric'"),
        ("proof-all-k", {"problem.function": "none"}, "'function'"),
        ("proof-all-k", {"problem.k": 5}, "'k'"),
        ("proof-all-k", {"tail.encoder.weight": "0-symbol"}, "'weight'"),
        ("proof-all-k", {"tail.encoder.ends": 5}, "'ends'"),
        ("proof-all-k", {"tail.encoder.start": 0}, "'start'"),
        ("proof", {"problem.function": GONE, "problem.weight": "lee", "problem.values": [0] * 5}, "6 entries"),
        ("proof-all-k", {"tail.encoder.period": 0}, "'period'"),
        ("proof-matrix", {"problem.matrix.0.1": 99}, "symmetric"),
        ("proof-matrix", {"problem.matrix.15": GONE}, "square"),
        ("proof-matrix", {"problem.matrix.0.0": 1}, "diagonal"),
    ],
)
def test_what_could_be_read_in_two_ways_is_refused(name, changes, cause):
    assert cause in refusal(changed(sample(name), changes))
