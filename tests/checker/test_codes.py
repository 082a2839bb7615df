from random import Random

import numpy as np
import pytest

import fcspc_exact as fx
from fcspc_exact._checker.codes import check_code, is_affine, least_distance
from fcspc_exact._checker.definition import Definition, Fault
from fcspc_exact._checker.window_metric import window_metric
from fcspc_exact._spaces.rings import ring_of
from tests import oracle
from tests.helpers import solve


def passes(check, *arguments):
    try:
        check(*arguments)
    except Fault:
        return False
    return True


def mutated(random, words):
    words, i = list(words), random.randrange(len(words))
    if words[i]:
        p = random.randrange(len(words[i]))
        words[i] = words[i][:p] + "10"[words[i][p] != "0"] + words[i][p + 1 :]
    return words


def test_the_checker_and_brute_force_accept_the_same_codes(family):
    random, verdicts = Random(0), set()
    for case in oracle.cases(family):
        result = solve(case)
        code = result.words or [result.encode(u).removeprefix(u) for u in case.prefixes]
        for words in (code, *(mutated(random, code) for _ in range(6)), [word[1:] for word in code]):
            verdict = passes(check_code, Definition(case.record), {"words": words, "encoder": {"words": words}})
            assert verdict == case.accepts(words), (case, words)
            verdicts.add(verdict)
    assert verdicts == {True, False}


def test_a_users_own_words():
    assert fx.verify_code(fx.uniform(3, 2), ["00", [0, 1], "10"])
    assert "words 1 and 2 are at distance 1, but need 2" in str(
        fx.verify_code(fx.uniform(3, 2), ["00", "01", "10"], metric="hamming")
    )
    assert "2 words" in fx.verify_code(fx.uniform(3, 2), ["00", "11"]).faults[0]
    assert "word 2 has length 1" in fx.verify_code(fx.uniform(2, 1), ["00", "1"]).faults[0]


def test_a_users_own_encoder():
    def encode(u):
        return u + str(u.count("1") % 2) * 3

    assert fx.verify_encoder("parity", encode, 4, 2)
    assert fx.verify_encoder("parity", [encode(u) for u in reversed(oracle.words(4))], 4, 2)
    assert fx.verify_encoder("parity", {u: encode(u) for u in oracle.words(4)}, 4, 2)
    assert "messages 0000 and 0001" in fx.verify_encoder("parity", encode, 4, 3).faults[0]
    assert "starts with it" in fx.verify_encoder("parity", lambda u: encode(u)[::-1], 4, 2).faults[0]


@pytest.mark.parametrize("q", [2, 3, 4, 6, 9])
def test_the_least_distance_of_the_first_words_of_a_coset(q, metric):
    random, b = Random(q), oracle.METRICS[metric]
    for _ in range(40):
        generator = np.array([random.choices(range(q), k=7) for _ in range(5 if q == 2 else 2)], dtype=np.uint8)
        coset = ring_of(q).add[ring_of(q).span(generator), random.choices(range(q), k=7)]
        words = ["".join(map(str, word)) for word in coset[: random.randint(2, min(len(coset), 25))]]
        assert is_affine(words, window_metric(1, q).ring)
        for code in (words, mutated(random, words)):
            assert least_distance(code, window_metric(b, q)) == oracle.least_distance(code, b), code


def test_a_coset_that_is_cut_short_is_checked_from_its_last_word_too():
    words = [word + word for word in oracle.words(7)[:64]] + ["1000001" + "0000001"]
    assert fx.verify_code(fx.uniform(65, 2), words, metric="hamming").faults == [
        "the code: words 2 and 65 are at distance 1, but need 2"
    ]
