import pytest
from hypothesis import given
from hypothesis import strategies as st

from fcspc_exact._problems import supports
from fcspc_exact._problems.metric import Metric, plane_weights
from fcspc_exact._problems.words import parse_word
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
