"""A rule's quotient, against the list of all pairs of messages."""

from dataclasses import replace
from random import Random

import numpy as np
import pytest

from fcspc_exact._claims.rule import RuleCode, WeightClasses, safe_classes
from fcspc_exact._problems.functions.every_k import long_problem
from fcspc_exact._problems.functions.redundancy import function_problem
from fcspc_exact._search.finders import close_pairs as walk
from fcspc_exact._search.finders.quotients import QUOTIENTS
from fcspc_exact._search.finders.rule_quotient import rule_quotient
from fcspc_exact._spaces.metrics import space_named
from tests import oracle, weight_oracle
from tests.helpers import alone

SPACES = pytest.mark.parametrize(("metric", "q"), weight_oracle.SPACES)


def quotient(problem, classes):
    steps = walk.close_pairs(problem, classes.ends, classes.has_sum)
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return rule_quotient(problem, classes, end.value)


def random_classes(random, problem):
    q = problem.space.q
    rule = weight_oracle.random_rule(random, problem.function.weight.name, q, 2)
    if rule["ends"] and (q > 2 or problem.function.weight.window > 2):
        rule["parity"] = False
    return rule, WeightClasses(
        problem.function.weight, rule["period"], rule["ends"], rule["parity"], rule.get("start", 0)
    )


def asks_all_that_messages_ask(graph, rule, problem):
    labels = [weight_oracle.class_of(rule, u, problem.space.q) for u in oracle.words(problem.k, problem.space.q)]
    whole, are_one_class = problem.graph(), np.equal.outer(labels, labels)
    for length in range(graph.least_length, 4):
        allowed = graph.demands.allowed(length)[graph.kinds[labels][:, labels]]
        allowed[are_one_class, 1:] = False  # they have one word
        if (allowed > whole.demands.allowed(length)[whole.kinds]).any():
            return False
    return True


@SPACES
def test_the_quotient_at_one_k_asks_all_that_the_messages_ask(metric, q):
    random, space, built = Random(metric + str(q)), space_named(metric, q), 0
    for _ in range(25):
        function = random.choice([weight_oracle.random_function(random)] * 6 + ["majority"])
        k = random.randint(2, weight_oracle.longest_listed(q))
        problem = function_problem(function, k, None, space, random.randint(2, 3 + space.overlap))
        rule, classes = random_classes(random, problem)
        if graph := quotient(problem, classes):
            built += 1
            assert asks_all_that_messages_ask(graph, rule, problem), (problem.subject, classes)
    assert built > 3


@SPACES
def test_the_quotient_for_every_k_asks_all_that_long_messages_ask(metric, q):
    """Messages are long once they are longer than the distance allows them to differ all along."""
    random, space, built = Random(metric + str(q)), space_named(metric, q), 0
    for _ in range(12):
        function, k = weight_oracle.random_function(random), weight_oracle.longest_listed(q) + (q > 3)
        distance = random.randint(2, 3 + space.overlap)
        problem = long_problem(function, None, space, min(distance, k) if space.overlap else distance)
        rule, classes = random_classes(random, problem)
        is_long_enough = k >= problem.function.weight.window
        if is_long_enough and (graph := quotient(problem, classes)):
            built += 1
            at_k = function_problem(function, k, None, space, problem.distance)
            assert asks_all_that_messages_ask(graph, rule, at_k), (problem.subject, classes)
    assert built


@SPACES
def test_the_safe_classes_never_join_two_close_messages_with_different_values(metric, q):
    random, space = Random(metric + str(q)), space_named(metric, q)
    for _ in range(20):
        function, k = weight_oracle.random_function(random), random.randint(1, weight_oracle.longest_listed(q))
        problem = function_problem(function, k, None, space, random.randint(1, 6))
        messages, values = oracle.words(k, q), weight_oracle.values(function, k, metric, q)
        are_close = weight_oracle.all_distances(messages, metric, q) < problem.distance
        for posed in (problem, replace(problem, all_k=True)):
            labels = np.array([weight_oracle.class_of(safe_classes(posed).to_record(), u, q) for u in messages])
            assert not (are_close & np.equal.outer(labels, labels) & np.not_equal.outer(values, values)).any()


def test_short_messages_do_not_make_a_rule_for_long_ones_longer():
    problem = long_problem("pair-weight", 1, space_named("pair"))
    assert alone(QUOTIENTS, problem, lower=1, steps=200).upper == 1


def test_words_may_be_shorter_than_a_window():
    problem = long_problem("3-symbol-weight", 1, space_named("3-symbol"))
    assert alone(QUOTIENTS, problem, steps=200).upper == 0


def test_rules_with_too_many_states_are_passed_over(monkeypatch):
    monkeypatch.setattr(walk, "_MOST_STEPS", 3)
    assert alone(QUOTIENTS, long_problem("pair-weight", 2, space_named("pair"))).known.code.origin == "padding"


def test_a_rule_that_the_checker_cannot_follow_is_not_reported(monkeypatch):
    monkeypatch.setattr(RuleCode, "can_be_checked", lambda code, problem: False)
    assert alone(QUOTIENTS, long_problem("pair-weight", 2, space_named("pair"))).known.code.origin == "padding"
