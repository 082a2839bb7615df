"""The walk through pairs of messages, against the list of all pairs."""

import re
from random import Random

import pytest

from fcspc_exact._checker.definition import Definition, Fault
from fcspc_exact._checker.rules import walk
from fcspc_exact._checker.rules.check import check_rule
from fcspc_exact._checker.rules.rule import rule_of
from tests import oracle, weight_oracle
from tests.records import claim, verified


def confused(problem, rule, every_larger_k=False):
    """The two messages that the checker shows, or None if it accepts the rule."""
    definition = Definition(problem)
    try:
        check_rule(definition, rule_of(definition, rule), every_larger_k)
    except Fault as fault:
        one, other, apart = re.match(r"messages (\w+) and (\w+) have codewords at distance (\d+)", str(fault)).groups()
        function, metric, q = problem["function"], problem["metric"], problem["alphabet"]
        codewords = [weight_oracle.codeword(rule, u, q) for u in (one, other)]
        assert weight_oracle.value(function, one, metric, q) != weight_oracle.value(function, other, metric, q)
        assert oracle.distance(*codewords, weight_oracle.window_or_weights(metric, q)) == int(apart)
        assert int(apart) < problem["distance"]
        return one, other
    return None


def random_cases(random, metric, q, count, functions=()):
    for _ in range(count):
        function = random.choice([weight_oracle.random_function(random)] * 6 + list(functions))
        k, name = random.randint(1, weight_oracle.longest_listed(q)), weight_oracle.weight_read_by(function, metric)
        name = random.choice([name] * 8 + ["hamming", "pair", "sum"] * (q <= 3))
        yield (
            {"metric": metric, "alphabet": q, "function": function, "k": k},
            weight_oracle.random_rule(random, name, q, k),
        )


@pytest.mark.parametrize(("metric", "q"), weight_oracle.SPACES)
def test_a_rule_passes_at_its_least_distance_and_fails_just_above(metric, q):
    for problem, rule in random_cases(Random(metric + str(q)), metric, q, 25, ["majority"]):
        least = weight_oracle.least_distance(problem["function"], rule, problem["k"], metric, q)
        assert not confused(problem | {"distance": least or 5}, rule), (problem, rule)
        if least:
            one, _ = confused(problem | {"distance": least + 1}, rule)
            assert len(one) == problem["k"]


@pytest.mark.parametrize(("metric", "q"), weight_oracle.SPACES)
def test_a_rule_passes_for_every_larger_k_only_if_it_does_at_each(metric, q):
    """A failure comes with its two messages, which `confused` checks. So only a pass could be wrong unseen."""
    for problem, rule in random_cases(Random(metric + str(q)), metric, q, 6):
        distance = 1
        while distance < 5 and not confused(problem | {"distance": distance + 1}, rule, every_larger_k=True):
            distance += 1
        for k in range(problem["k"], weight_oracle.longest_listed(q) + 2):
            least = weight_oracle.least_distance(problem["function"], rule, k, metric, q)
            assert (least or distance) >= distance, (problem, rule, k)
        assert not confused(problem | {"k": 13, "distance": distance}, rule)


def test_a_rule_that_fails_only_on_heavy_messages_is_caught():
    """The weights 40 and 41 are the first to share a word and not a value."""
    problem = {"metric": "hamming", "alphabet": 2, "function": "hamming-weight-distribution:41", "distance": 2}
    rule = {"weight": "hamming", "period": 1, "ends": False, "parity": False, "words": [""]}
    assert not confused(problem | {"k": 40}, rule)
    assert confused(problem | {"k": 41}, rule)
    assert len(confused(problem | {"k": 2}, rule, every_larger_k=True)[0]) == 41
    assert len(confused(problem | {"k": 1000}, rule)[0]) == 1000


PARITY = {"metric": "hamming", "function": "parity", "t": 1}
BY_PARITY = {"weight": "hamming", "period": 2, "ends": False, "parity": False, "words": ["00", "11"]}


@pytest.mark.parametrize(
    ("changes", "fault"),
    [({"data_distance": 3}, "cannot protect the data"), ({"function": "majority"}, "not the same at every k")],
)
def test_what_the_walk_does_not_cover_is_a_fault(changes, fault):
    problem = Definition(PARITY | {"k": 2} | changes)
    with pytest.raises(Fault, match=fault):
        check_rule(problem, rule_of(problem, BY_PARITY), every_larger_k=True)


def test_long_words_count_toward_the_limit(monkeypatch):
    monkeypatch.setattr(walk, "MOST_MOVES_A_PASS", 1000)
    problem = Definition(PARITY | {"k": 2})
    check_rule(problem, rule_of(problem, BY_PARITY), every_larger_k=True)
    with pytest.raises(walk.TooManyStates):
        check_rule(problem, rule_of(problem, BY_PARITY | {"words": ["0" * 10**6, "1" * 10**6]}), every_larger_k=True)


@pytest.mark.parametrize("limit", ["MOST_MOVES_A_PASS", "MOST_MOVES"])
def test_a_walk_that_is_too_long_gives_no_verdict_unless_the_messages_can_be_listed(limit, monkeypatch, tmp_path):
    monkeypatch.setattr(walk, limit, 3)
    assert verified(claim(PARITY | {"k": 11}, BY_PARITY), tmp_path)
    assert verified(claim(PARITY | {"k": 11}, BY_PARITY | {"words": ["00", "01"]}), tmp_path).faults
    report = verified(claim(PARITY | {"k": 17}, BY_PARITY), tmp_path)
    assert not report.faults
    assert "too many states" in report.unchecked[0]
