import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fcspc_exact._problems import supports
from fcspc_exact._problems.window_space import WindowSpace, plane_weights, space_named, window_space
from fcspc_exact._problems.words import from_digits, minus, parse_word, to_digits, to_texts
from tests import oracle


@given(st.text("01", max_size=150), st.integers(1, 8))
def test_weight_is_the_number_of_nonzero_windows(word, b):
    value, length = parse_word(word)
    assert supports.weight(value, length, b) == oracle.weight(word, b)
    assert plane_weights(window_space(b).planes([value], length))[0] == oracle.weight(word, b)


@pytest.mark.parametrize("b", [1, 2, 3, 5])
def test_balls_and_light_words_match_a_count(b):
    for n in range(9):
        weights = [oracle.weight(word, b) for word in oracle.words(n)]
        assert window_space(b).weights(n).tolist() == weights
        for radius in range(-1, n + 2):
            inside = [word for word, weight in enumerate(weights) if weight <= radius]
            assert window_space(b).ball(n, radius) == len(inside)
            assert sorted(supports.light_words(n, radius, b)) == inside[1:]


@pytest.mark.parametrize("q", [3, 4, 6, 9, 10])
def test_distances_and_balls_over_more_symbols(q, metric):
    chosen = space_named(metric, q)
    for n in range(5 if q < 6 else 4):
        words, index = oracle.words(n, q), np.arange(q**n)
        apart = [oracle.distance(word, words[-2 % len(words)], chosen.b) for word in words]
        planes = chosen.planes(index, n)
        assert chosen.distances(index, -2 % len(words), n).tolist() == apart
        assert plane_weights(planes ^ planes[-2 % len(words)]).tolist() == apart
        assert chosen.weights(n)[minus(index, -2 % len(words), q)].tolist() == apart
        assert [chosen.ball(n, radius) for radius in range(n + 2)] == [
            sum(d <= radius for d in apart) for radius in range(n + 2)
        ]


@given(st.text("0123456", max_size=90))
def test_long_words_keep_their_digits(text):
    word, length = parse_word(text, q=7)
    assert (to_texts([word], length, 7), from_digits(to_digits([word], length, 7), 7)) == ([text], [word])


@pytest.mark.parametrize("b", [1, 2, 3])
def test_the_packed_space_answers_as_the_plain_one(b):
    packed, plain = window_space(b), WindowSpace(b, 2)
    for n in range(1, 8):
        words = np.arange(2**n)
        assert packed.weights(n).tolist() == plain.weights(n).tolist()
        assert sorted(packed.rotations(n).tolist()) == sorted(plain.rotations(n).tolist())
        assert plane_weights(packed.planes(range(2**n), n)).tolist() == plane_weights(plain.planes(words, n)).tolist()


@pytest.mark.parametrize("q", [2, 3])
def test_the_symmetries_that_a_space_names_keep_its_weights(q, metric):
    space, words = space_named(metric, q), oracle.words(5, q)
    weights = space.weights(5)

    def keeps_weights(move):
        return weights[[int(move(word), q) for word in words]].tolist() == weights.tolist()

    assert (weights[space.rotations(5)] == weights).all()
    assert keeps_weights(lambda word: word[1] + word[0] + word[2:]) == space.columns_may_move
    assert space.has_renamings == (q > 2 and keeps_weights(lambda word: "021"[int(word[0])] + word[1:]))
    extended = [oracle.weight(word + str(-sum(map(int, word)) % q), space.b) for word in words]
    assert (extended == (weights + weights % 2).tolist()) == space.has_parity_bit
