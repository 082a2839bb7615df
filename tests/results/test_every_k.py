"""Every weight, alphabet and metric, for every k at once and at one long k, as users meet them."""

import pickle
from random import Random

import pytest

import fcspc_exact as fx
from benchmarks.cases import known
from fcspc_exact import paper
from fcspc_exact._checker.rules import walk
from tests import oracle, weight_oracle

LEE = {"metric": "lee", "alphabet": 6}


@pytest.mark.parametrize("case", [case for case in known("every-k") if case["t"] <= 2], ids=lambda case: case["id"])
def test_the_known_cases_with_few_errors(case):
    result = fx.redundancy_for_all_k(case["function"], case["t"], metric=case["metric"], alphabet=case["alphabet"])
    assert result.status == "optimal"
    assert result.ranges[-1].upper <= case["rule"]
    assert all(lower <= result.at(int(k)).value <= upper for k, (lower, upper) in case["at_k"].items())
    assert fx.verify(result, strict=True)


@pytest.mark.parametrize(("metric", "q"), weight_oracle.SPACES)
def test_with_no_search_each_side_holds_at_each_k(metric, q):
    random = Random(metric + str(q))
    for _ in range(3):
        function, distance = weight_oracle.random_function(random), random.randint(2, 5)
        result = fx.redundancy_for_all_k(function, distance=distance, metric=metric, alphabet=q, time_limit=0)
        assert fx.verify(result, strict=True)
        assert fx.verify(result.at(random.randint(17, 99)), strict=True)
        for k in range(2, weight_oracle.longest_listed(q) + 1):
            at_k, values = result.at(k), weight_oracle.values(function, k, metric, q)
            apart = weight_oracle.all_distances([at_k.encode(u) for u in oracle.words(k, q)], metric, q)
            assert (apart[values[:, None] != values] >= distance).all(), (function, distance, k)


@pytest.mark.parametrize(
    ("function", "metric", "q"),
    [("lee-weight", "lee", 6), ("3-symbol-weight-mod:3", "pair", 3), ("parity", "3-symbol", 4), ("or", "hamming", 16)],
)
def test_a_long_message_is_encoded_and_its_value_decoded(function, metric, q, tmp_path):
    channel, random = {"metric": metric, "alphabet": q}, Random(0)
    fx.redundancy_for_all_k(function, 2, **channel).save(tmp_path / "every.json")
    result = pickle.loads(pickle.dumps(fx.load(tmp_path / "every.json").at(41)))
    assert result.value == fx.optimal_redundancy(function, 41, 2, **channel).value
    for seed in range(8):
        message = "".join(random.choices("0123456789abcdef"[:q], [4**seed] + [1] * (q - 1), k=41))
        read = paper.noisy_read(result.encode(message), 2, seed=seed, **channel)
        assert result.decode(read) == weight_oracle.value(function, message, metric, q)


def test_the_longest_messages_have_bounds_and_a_value():
    result = fx.optimal_redundancy("lee-weight", 1000, 3, metric="lee", alphabet=16)
    assert fx.verify(result, strict=True)
    for bound in fx.bounds("lee-weight", 1000, 3, metric="lee", alphabet=16):
        assert bound.value <= result.value if bound.side == "lower" else bound.value >= result.value


@pytest.mark.parametrize(
    ("of_weight", "weight", "name"),
    [
        (lambda w: w % 3, "pair", "pair-weight-mod:3"),
        (lambda w: "abc"[w // 2 % 3], "hamming", "hamming-weight-distribution:2-mod:3"),
        (lambda w: w > 4, "lee", "lee-weight-at-least:5"),
        (lambda w: -min(w, 6), "3-symbol", "3-symbol-weight-capped:6"),
        (lambda w: w >= 4, "4-symbol", "4-symbol-weight-at-least:4"),
        (lambda w: w * w, "metric", "lee-weight"),
    ],
)
def test_a_function_of_ones_own_is_taken_for_the_named_one_that_it_is(of_weight, weight, name):
    result = fx.redundancy_for_all_k(fx.weight_function(of_weight, weight=weight), 1, time_limit=0, **LEE)
    assert result.to_dict()["problem"]["function"] == name


def test_a_function_of_ones_own_is_solved_at_one_long_k(tmp_path):
    function = fx.weight_function(lambda w: w.bit_length(), weight="lee")
    fx.optimal_redundancy(function, 50, 2, **LEE).save(tmp_path / "r.json")
    assert fx.verify(tmp_path / "r.json", strict=True)
    assert fx.verify_encoder(function, fx.load(tmp_path / "r.json").rule, 50, 2, **LEE)


def test_the_rule_of_a_result_passes_and_one_word_less_does_not():
    rule = fx.redundancy_for_all_k("lee-weight", 2, **LEE).rule
    for k in (3, 500, "all"):
        assert fx.verify_encoder("lee-weight", rule, k, 2, **LEE)
        (fault,) = fx.verify_encoder("lee-weight", fx.Rule(rule.words[:4], "lee"), k, 2, **LEE).faults
        assert "have codewords at distance" in fault


@pytest.mark.parametrize(
    ("function", "values"), [("pair-weight-capped:2-mod:2", [0]), ("3-symbol-weight-capped:3-mod:3", [1, 0])]
)
def test_a_function_may_be_constant_on_long_messages(function, values):
    result = fx.redundancy_for_all_k(function, 1)
    assert [(part.lower, part.upper) for part in result.ranges] == [(value, value) for value in values]
    assert fx.verify(result, strict=True)


def test_a_table_is_no_rule():
    assert fx.optimal_redundancy([0, 1, 2, 0], 2, 1).rule is None
    assert fx.shortest_code(fx.uniform(3, 2)).rule is None


def test_a_rule_may_read_the_ends_the_sum_and_light_weights():
    assert fx.verify_encoder("parity", fx.Rule(["00", "11", "22"], sum=True), "all", 1, alphabet=3)
    assert fx.verify_encoder("or", fx.Rule(["00", "11"], "hamming", start=1), "all", 1, metric="hamming")
    assert not fx.verify_encoder("or", fx.Rule(["00", "11"], "hamming"), "all", 1, metric="hamming")
    assert fx.verify_encoder("parity", fx.Rule(["00"] * 4 + ["11"] * 4, "hamming", ends=True), "all", 1)


def test_a_rule_is_claimed_only_from_the_k_at_which_it_holds():
    rule = fx.redundancy_for_all_k("3-symbol-weight", 1, metric="3-symbol").rule
    assert "for every k >= 3" in repr(fx.verify_encoder("3-symbol-weight", rule, "all", 1, metric="3-symbol"))
    assert not fx.verify_encoder("3-symbol-weight", rule, 2, 1, metric="3-symbol")


@pytest.mark.parametrize("k", ["all", "200"])
def test_the_command_checks_a_list_of_words_as_a_rule(k, fcspc, tmp_path):
    words = fx.redundancy_for_all_k("hamming-weight", 2, metric="hamming").rule.words
    line = f"verify words.txt --function hamming-weight --metric hamming -k {k} -t"
    (tmp_path / "words.txt").write_text("\n".join(words))
    assert "Verified" in fcspc(line, 2).out
    run = fcspc(line, 3)
    assert run.status == 1
    assert "have codewords at distance" in run.out


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: fx.redundancy_for_all_k("majority", 1), "majority changes with k"),
        (lambda: fx.redundancy_for_all_k("identity", 1), "no function of a weight"),
        (lambda: fx.redundancy_for_all_k(sum, 1), "a table or a callable has one k"),
        (lambda: fx.redundancy_for_all_k("parity", 1, data_distance=3), "ever more redundancy"),
        (lambda: fx.redundancy_for_all_k("parity", 1, linear=True), "every k"),
        (lambda: fx.redundancy_for_all_k(fx.weight_function(int.bit_length), 1), "only if it separates"),
        (lambda: fx.redundancy_for_all_k(fx.weight_function(lambda w: w % 3 + (w == 999)), 1), "only if it separates"),
        (lambda: fx.redundancy_for_all_k("pair-weight-distribution:33", 1), "above the limit of 32"),
        (lambda: fx.redundancy_for_all_k("pair-weight-capped:65", 1), "above the limit of 64"),
        (lambda: fx.redundancy_for_all_k("pair-weight", 21), "above the limit of 20"),
        (lambda: fx.redundancy_for_all_k("or", 1).at(1), "k must be at least 2"),
        (lambda: fx.bounds("pair-weight-mod:2-capped:3", 5, 1), "endings go in the order"),
        (lambda: fx.bounds("pair-weight-mod", 5, 1), "needs a whole number M"),
        (lambda: fx.verify_encoder("majority", fx.Rule(["0", "1"]), "all", 1), "changes with k"),
        (lambda: fx.verify_encoder("parity", ["00", "11"], "all", 1), "only a Rule"),
        (lambda: fx.verify_encoder("parity", fx.Rule(["0"] * 6, ends=1), 5, 1), "4 words for each weight"),
        (lambda: fx.verify_encoder("parity", fx.Rule(["0", "1"], start=2), 5, 1), "start must be less"),
        (lambda: fx.verify_encoder("parity", fx.Rule(["0", "2"]), 5, 1), "made of 0 and 1"),
        (lambda: fx.redundancy_for_all_k(fx.weight_function(lambda w: w in (2, 4), weight="5-symbol"), 1), "only if"),
        (lambda: fx.redundancy_for_all_k(fx.weight_function(lambda w: w or fx.DONT_CARE), 1), "only if it separates"),
        (lambda: fx.Rule({"0", "1"}), "not a set"),
        (lambda: fx.Rule(["0"], sum=[1, 0]), "True or False"),
        (lambda: fx.Rule(["0"], from_k=1), "at least 2"),
        (lambda: fx.Rule([]), "at least one word"),
        (lambda: fx.Rule(["0"], "ones"), "weight"),
    ],
)
def test_what_cannot_be_done_gets_one_line(call, cause):
    with pytest.raises(fx.InputError, match=cause) as caught:
        call()
    assert "\n" not in str(caught.value)


def test_too_many_states_are_refused(monkeypatch):
    monkeypatch.setattr(walk, "MOST_MOVES_A_PASS", 100)
    with pytest.raises(fx.InputError, match=r"out of reach: .* too many states"):
        fx.redundancy_for_all_k("pair-weight", 3)
    with pytest.raises(fx.InputError, match=r"cannot be checked: .* too many states"):
        fx.verify_encoder("pair-weight", fx.Rule(["0", "1"]), 100, 3)


@pytest.mark.parametrize(
    ("function", "options", "version"),
    [("pair-weight", {}, 1), ("or", {}, 5), ("pair-weight", {"alphabet": 3}, 5), ("pair-weight-mod:2", {}, 5)],
)
def test_a_result_is_written_in_the_oldest_format_that_holds_it(function, options, version):
    assert fx.redundancy_for_all_k(function, 1, **options).to_dict()["format"] == version
