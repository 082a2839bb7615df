from itertools import product

import numpy as np
import pytest

import fcspc_exact as fx
from fcspc_exact import paper
from fcspc_exact._bounds.hadamard_orders import constructible
from fcspc_exact._constructions.hadamard import hadamard_code, hadamard_matrix
from fcspc_exact._constructions.start import uniform_code
from fcspc_exact._spaces.window_space import window_space
from tests import oracle
from tests.helpers import texts


@pytest.mark.parametrize("order", list(filter(constructible, range(1, 80))))
def test_hadamard_rows_are_orthogonal(order):
    matrix = hadamard_matrix(order).astype(int)
    assert (matrix @ matrix.T == order * np.eye(order)).all()


def test_uniform_starting_codes_are_codes(metric):
    b = oracle.METRICS[metric]
    for size, distance in product((3, 4, 7, 12, 13, 24), (1, 2, 5, 6, 31, 70)):
        for code in (
            uniform_code(size, distance, window_space(b)),
            hadamard_code(size, distance, window_space(b), 10**4),
        ):
            assert oracle.is_code(texts(code.words, code.length), fx.uniform(size, distance), b)


def test_the_greedy_code_has_the_length_of_its_bound(metric):
    for matrix in [case.matrix for case in oracle.matrix_cases(metric)] + [fx.uniform(6, 40)]:
        for order in (None, range(len(matrix))):
            code = paper.greedy_code(matrix, order=order, metric=metric)
            assert len(code[0]) == paper.gilbert_varshamov_bound(matrix, order=order, metric=metric)
            assert oracle.is_code(code, matrix, oracle.METRICS[metric])


def protects(encoder, value):
    messages = oracle.words(encoder.k)
    case = oracle.Case("pair", values=[value(u) for u in messages], t=encoder.t)
    return case.accepts([encoder.encode(u)[encoder.k :] for u in messages])


@pytest.mark.parametrize(("t", "length"), [(1, 2), (2, 5), (3, 7), (4, 10)])
def test_the_pair_weight_encoder(t, length):
    assert protects(paper.pair_weight_encoder(6, t), lambda u: oracle.weight(u, 2))
    long = paper.pair_weight_encoder(500, t)
    assert long.redundancy == length
    assert fx.verify_encoder("pair-weight", long, 500, t)


@pytest.mark.parametrize(("k", "t", "step"), [(5, 1, 3), (7, 1, 4), (4, 2, 5), (5, 2, 6)])
def test_the_distribution_encoder(k, t, step):
    assert protects(paper.distribution_encoder(k, t, step), lambda u: oracle.weight(u, 2) // step)
    with pytest.raises(fx.InputError, match="divide"):
        paper.distribution_encoder(k + 1, t, step)


def test_the_locally_binary_encoder():
    indicator = paper.indicator_function(["0000000", "1110100", "0111011"])
    assert protects(paper.locally_binary_encoder(indicator, 7, 1), indicator)
    assert [paper.locally_binary_encoder("or", k, 2).redundancy for k in (1, 2, 900)] == [4, 3, 3]
    with pytest.raises(fx.InputError, match="not 4-pair-locally binary"):
        paper.locally_binary_encoder("pair-weight", 6, 2)


def test_the_locally_binary_encoder_takes_a_callable_on_long_messages():
    code = ["0" * 40, "1" * 40, "01" * 20]
    encoder = paper.locally_binary_encoder(paper.indicator_function(code), 40, 2)
    near = "1" + code[2][1:]
    assert oracle.distance(encoder.encode(near), encoder.encode(code[2]), 2) >= 5
    assert encoder.decode(paper.noisy_read(encoder.encode(code[2]), 2, seed=1)) == 3
    with pytest.raises(fx.InputError, match="around"):
        paper.locally_binary_encoder(sum, 40, 2).encode("0" * 40)
