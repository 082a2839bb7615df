import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from fcspc_exact._problems import supports
from fcspc_exact._problems.window_space import Metric, metric_named, plane_weights
from fcspc_exact._problems.words import from_digits, minus, parse_word, to_digits, to_texts
from tests import oracle


@given(st.text("01", max_size=150), st.integers(1, 8))
def test_weight_is_the_number_of_nonzero_windows(word, b):
    value, length = parse_word(word)
    assert supports.weight(value, length, b) == oracle.weight(word, b)
    assert plane_weights(Metric(b).planes([value], length))[0] == oracle.weight(word, b)


@pytest.mark.parametrize("b", [1, 2, 3, 5])
def test_balls_and_light_words_match_a_count(b):
    for n in range(9):
        weights = [oracle.weight(word, b) for word in oracle.words(n)]
        assert Metric(b).weights(n).tolist() == weights
        for radius in range(-1, n + 2):
            inside = [word for word, weight in enumerate(weights) if weight <= radius]
            assert Metric(b).ball(n, radius) == len(inside)
            assert sorted(supports.light_words(n, radius, b)) == inside[1:]


@pytest.mark.parametrize("q", [3, 4, 6, 9, 10])
def test_distances_and_balls_over_more_symbols(q, metric):
    chosen = metric_named(metric, q)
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
