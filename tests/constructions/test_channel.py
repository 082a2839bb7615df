from dataclasses import replace
from itertools import combinations, product
from random import Random

import pytest

import fcspc_exact as fx
from fcspc_exact import paper
from tests import oracle
from tests.helpers import solve


def every_noisy_read(word, b, t):
    clean = oracle.read(word, b)
    for positions in combinations(range(len(word)), min(t, len(word))):
        for symbols in product(oracle.words(b), repeat=len(positions)):
            changes = dict(zip(positions, symbols, strict=True))
            yield [changes.get(i, symbol) for i, symbol in enumerate(clean)]


def test_every_error_pattern_is_decoded(metric):
    for case in oracle.function_cases(metric)[:8]:
        result = solve(case)
        for message, value in zip(case.prefixes, case.values, strict=True):
            reads = every_noisy_read(result.encode(message), case.b, case.t)
            assert {result.decode(read) for read in reads} == {value}


def test_values_and_messages_are_decoded_over_any_alphabet(metric):
    random = Random(0)
    for case in (case for case in oracle.wider_cases(metric) if case.values):
        result, channel = solve(case), {"metric": metric, "alphabet": case.q}
        for message, value in zip(case.prefixes, case.values, strict=True):
            word = result.encode(message)
            read = paper.noisy_read(word, min(case.t, len(word)), seed=random.randrange(99), **channel)
            assert value == oracle.DONT_CARE or result.decode(read) == value
            if case.data:
                read = paper.noisy_read(
                    word, min((case.data - 1) // 2, len(word)), seed=random.randrange(99), **channel
                )
                assert result.decode_message(read) == message


def test_an_unprotected_message_is_not_guessed():
    result = fx.optimal_redundancy([0, 1, fx.DONT_CARE, None], 2, 0)
    assert [result.decode(paper.read_vector(result.encode(u))) for u in ("10", "11")] == [fx.DONT_CARE, None]
    with pytest.raises(fx.InputError, match="data_distance"):
        result.decode_message(paper.read_vector(result.encode("01")))


def test_a_read_is_refused_exactly_when_no_codeword_is_near():
    result = fx.optimal_redundancy("pair-weight", 4, 1)
    near = {tuple(read) for u in oracle.words(4) for read in every_noisy_read(result.encode(u), 2, 1)}
    far = set(product(oracle.words(2), repeat=5)) - near
    assert far
    for read in far:
        with pytest.raises(fx.DecodingError, match="more than t = 1"):
            result.decode(read)


def test_decoding_looks_at_few_messages_when_k_is_large():
    encoder, tried, random = paper.pair_weight_encoder(300, 3), [], Random(1)
    counting = replace(encoder, _word=lambda u: tried.append(u) or encoder._word(u))
    for _ in range(5):
        message = "".join(random.choices("01", k=300))
        read = oracle.read(encoder.encode(message), 2)
        read[100:103] = ["".join(random.choices("01", k=2)) for _ in range(3)]
        assert counting.decode(read) == oracle.weight(message, 2)
    assert len(tried) < 5 * 3 * 300


@pytest.mark.parametrize("read", ["0101", ["01"], ["0"] * 5, ["02"] * 5, 7])
def test_a_malformed_read_is_refused(read):
    with pytest.raises(fx.InputError):
        paper.pair_weight_encoder(3, 1).decode(read)


def test_the_channel():
    assert paper.read_vector("0110") == ["01", "11", "10", "00"]
    assert sum(map(paper.is_consistent, product(oracle.words(2), repeat=4))) == 16
    noisy = paper.noisy_read("0110100", 3, seed=5)
    assert sum(x != y for x, y in zip(noisy, paper.read_vector("0110100"), strict=True)) == 3
