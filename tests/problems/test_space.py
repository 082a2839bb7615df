from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fcspc_exact._checker.definition import metric_of
from fcspc_exact._spaces import supports
from fcspc_exact._spaces.metrics import space_named
from fcspc_exact._spaces.window_space import WindowSpace, window_space
from fcspc_exact._spaces.words import from_digits, parse_word, to_digits, to_texts
from tests import oracle


@given(st.text("01", max_size=150), st.integers(1, 8))
def test_weight_is_the_number_of_nonzero_windows(word, b):
    value, length = parse_word(word)
    assert supports.weight(value, length, b) == oracle.weight(word, b)
    assert window_space(b).packed_distances(window_space(b).packed([value], length))[0] == oracle.weight(word, b)


@pytest.mark.parametrize("b", [1, 2, 3, 5])
def test_balls_and_light_words_match_a_count(b):
    for n in range(9):
        weights = [oracle.weight(word, b) for word in oracle.words(n)]
        assert window_space(b).weights(n).tolist() == weights
        for radius in range(-1, n + 2):
            inside = [word for word, weight in enumerate(weights) if weight <= radius]
            assert window_space(b).ball(n, radius) == len(inside)
            assert sorted(supports.light_words(n, radius, b)) == inside[1:]


@pytest.mark.parametrize(
    ("metric", "q"), [*product(oracle.METRICS, (3, 4, 6, 9, 10, 13, 16)), *oracle.symbol_metrics(), ("lee", 16)]
)
def test_distances_and_balls_over_more_symbols(metric, q):
    space = space_named(metric, q)
    for n in range(5 if q < 6 else 4):
        words, index, other = oracle.words(n, q), np.arange(q**n), -2 % q**n
        apart = [oracle.distance(word, words[other], oracle.rule_of(metric, q)) for word in words]
        packed, radii = space.packed(index, n), range(max(apart) + 2)
        assert space.distances(index, other, n).tolist() == apart
        assert space.packed_distances(packed, packed[other]).tolist() == apart
        assert space.weights(n)[space.minus(index, other)].tolist() == apart
        assert space.profile_weights(space.profile(index, other), n).tolist() == apart
        balls = [sum(d <= radius for d in apart) for radius in radii]
        assert [space.ball(n, radius) for radius in radii] == balls
        assert [metric_of(space.to_record()).ball(n, radius) for radius in radii] == balls


@given(st.text("0123456789abc", max_size=90))
def test_long_words_keep_their_symbols(text):
    word, length = parse_word(text, q=13)
    assert (to_texts([word], length, 13), from_digits(to_digits([word], length, 13), 13)) == ([text], [word])


@pytest.mark.parametrize("b", [1, 2, 3])
def test_the_packed_space_answers_as_the_plain_one(b):
    packed, plain = window_space(b), WindowSpace(b, (0, 1))
    for n in range(1, 8):
        words = np.arange(2**n)
        assert packed.weights(n).tolist() == plain.weights(n).tolist()
        assert (
            packed.packed_distances(packed.packed(range(2**n), n)).tolist()
            == plain.packed_distances(plain.packed(words, n)).tolist()
        )


@pytest.mark.parametrize("q", [2, 3])
@pytest.mark.parametrize("n", range(1, 8))
def test_rotations_are_all_turns_and_reflections(q, n):
    words = oracle.words(n, q)
    sides = words, [word[::-1] for word in words]
    images = [[int(word[shift:] + word[:shift], q) for word in side] for side in sides for shift in range(n)]
    assert sorted(window_space(2, q).rotations(n).tolist()) == sorted(images)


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
