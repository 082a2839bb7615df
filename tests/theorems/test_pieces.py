"""Each check that a script can hold, against brute force."""

from itertools import combinations, product
from random import Random

import pytest

from fcspc_exact._spaces.metrics import space_named
from fcspc_exact._theorems.script.assembly import Script
from tests import oracle
from tests.theorems.scripts import loaded

CLASSICAL = ("by_plotkin", "by_singleton", "by_packing", "by_search_of_sets")


def pieces(metric, q, *wanted, cases=(), **constants):
    space = space_named(metric, q)
    cases = {*cases, *["of_symbols"] * (not space.counts_windows), *["beyond_bits"] * (q > 2)}
    constants |= {"SYMBOLS": "".join(oracle.words(1, q)), "B": space.b, "WEIGHTS": space.symbol_weights}
    return loaded(Script(cases, constants, claims=list(wanted)).text(""))


def pieces_for(case, *wanted, cases=()):
    if case.matrix is not None:
        return pieces(case.metric, case.q, *wanted, cases=["of_a_matrix"], D=case.matrix)
    cases = ["by_table", "of_any_function", *cases]
    names = pieces(case.metric, case.q, *wanted, cases=cases, DISTANCE=case.distance, DATA_DISTANCE=case.data)
    names["VALUES"] = [names["DONT_CARE"] if value == oracle.DONT_CARE else value for value in case.values]
    return names


def vertices_of(case):
    return case.prefixes if case.matrix is None else list(range(len(case.matrix)))


def test_the_search_refutes_just_the_lengths_that_have_no_code(family):
    for case in oracle.cases(family)[::2]:
        by_search = pieces_for(case, "by_search")["by_search"]
        assert not by_search(vertices_of(case), case.optimum), case
        assert case.optimum == 0 or by_search(vertices_of(case), case.optimum - 1), case


def test_a_count_never_refutes_a_length_that_has_a_code(family):
    random, refuted = Random(family), 0
    for case in oracle.cases(family)[::2]:
        names = pieces_for(case, "by_count_with_parity")
        for check, size in product(("by_count", "by_count_with_parity"), (2, 2, 3, 4, 6)):
            witness = random.choices(vertices_of(case), k=size)
            assert not names[check](witness, case.optimum), (case, witness)
            refuted += case.optimum > 0 and names[check](witness, case.optimum - 1)
    assert refuted > 10


def test_both_checks_of_an_encoder_agree_with_the_definition(family):
    random, verdicts = Random(family), set()
    for case in [case for case in oracle.cases(family) if case.matrix is None][::2]:
        for cases in ([], ["of_many_messages"]):
            is_encoder = pieces_for(case, "is_encoder", cases=cases)["is_encoder"]
            for r in range(case.optimum, case.optimum + 8):
                words = {u: "".join(random.choices(oracle.words(1, case.q), k=r)) for u in case.prefixes}
                verdicts.add(is_right := case.accepts(words.values()))
                assert is_encoder(words.get, case.k, r) == is_right, (case, words)
    assert verdicts == {False, True}


@pytest.mark.parametrize(
    ("metric", "q", "longest"),
    [("hamming", 2, 5), ("pair", 2, 5), ("3-symbol", 2, 5), ("pair", 3, 3), ("lee", 5, 2), ("weights:0,1,4,1", 4, 2)],
)
def test_no_bound_refutes_a_classical_code_that_exists(metric, q, longest):
    names = pieces(metric, q, *CLASSICAL, "with_parity", "punctured", "shortened")
    checks = {name: names[name] for name in CLASSICAL}
    for name in ("by_plotkin", "by_packing"):
        checks[f"with_parity {name}"] = names["with_parity"](names[name])
        checks |= {f"{step} {name}": names[step](1, names[name]) for step in ("punctured", "shortened")}
    b, tight = oracle.rule_of(metric, q), set()
    for n in range(1, longest + 1):
        for d in range(3, max(oracle.weight(word, b) for word in oracle.words(n, q)) + 2):
            most = oracle.most_words(q, b, n, d)
            assert [name for name, refutes in checks.items() if refutes(n, most, d)] == [], (n, d)
            assert names["by_search_of_sets"](n, most + 1, d)
            tight |= {name for name, refutes in checks.items() if refutes(n, most + 1, d)}
    assert tight >= (set(checks) if metric == "hamming" else {"by_plotkin", "by_singleton"})


@pytest.mark.parametrize("seed", range(24))
def test_the_walk_agrees_with_all_pairs_of_messages(seed):
    """Wrong rules of this size all fail by the last k that is listed."""
    random = Random(seed)
    metric, q = random.choice([("pair", 2), ("pair", 2), ("hamming", 2), ("3-symbol", 2), ("lee", 4), ("pair", 3)])
    window = random.choice([1, 2]) if q < 4 else 1
    values = (0, 1, 2, 1) if q == 4 else (0, *[1] * (q - 1))
    ending = {"STEP": random.choice([1, 1, 2]), "CAP": random.choice([0, 0, 2]), "MODULUS": random.choice([0, 0, 2])}
    constants = ending | {"WINDOW": window, "SYMBOL_VALUES": values, "DISTANCE": random.randint(2, 4)}
    wanted = "Rule", "is_encoder", "is_encoder_at", "is_encoder_from"
    names = pieces(metric, q, *wanted, cases=["with_an_ending", "of_another_weight"], **constants)
    period, start, sums = random.randint(2, 4), random.randint(0, 1), random.choice([1, q])
    ends = random.randint(0, 1) if q == 2 else 0
    keys = list(product(range(start + period), oracle.words(2 * ends, q), range(sums)))
    ks = range(2, {2: 8, 3: 5, 4: 4}[q])
    for r in (2, 7):
        words = {key: "".join(random.choices(oracle.words(1, q), k=r)) for key in keys}
        rule = names["Rule"](words, period, start, ends, sums)
        by_pairs = [names["is_encoder"](rule, k, r) for k in ks]
        assert [names["is_encoder_at"](rule, k, r) for k in ks] == by_pairs
        assert names["is_encoder_from"](rule, 3, r) == all(by_pairs[1:])


def test_the_walk_finds_a_fault_that_only_long_messages_show():
    names = pieces("hamming", 2, "Rule", "is_encoder_at", "is_encoder_from", cases=["on_the_weight_alone"], DISTANCE=2)
    rule = names["Rule"]({w: str(w % 2) for w in range(41)}, period=41)  # the weights 40 and 41 have one word
    assert names["is_encoder_at"](rule, 40, 1)
    assert not names["is_encoder_at"](rule, 41, 1)
    assert not names["is_encoder_from"](rule, 2, 1)


def test_a_witness_is_lengthened_only_in_a_run_that_covers_both_windows():
    constants = {"WINDOW": 2, "SYMBOL_VALUES": (0, 1), "DISTANCE": 5}
    names = pieces("hamming", 2, "no_encoder_from", "by_count", cases=["of_another_weight"], **constants)
    witness = ["011", "100"]
    assert names["no_encoder"](names["by_count"], witness, 3, 1)
    assert not names["no_encoder_from"](names["by_count"], witness, 3, 1)
    assert names["no_encoder_from"](names["by_count"], ["001", "000"], 3, 1)
    assert not names["no_encoder_from"](names["by_count"], ["001", "000"], 2, 1)


def test_all_codewords_are_one_code_at_the_least_distance_that_any_two_need():
    for case in [case for case in oracle.wider_cases("pair") if case.matrix is None]:
        least = min(case.required[i][j] for i, j in combinations(range(len(case.required)), 2))
        code = pieces_for(case, "as_one_code")["as_one_code"](lambda *numbers: numbers, case.k, 2)
        assert code == (case.k + 2, len(case.values), least), case
