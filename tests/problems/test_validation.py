import numpy as np
import pytest

import fcspc_exact as fx


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ([[0, 1], [2, 0]], "row 1, column 2 is 1, but row 2, column 1 is 2"),
        ([[0, 1], [1]], "row 2 has 1 entries"),
        ([[0, 2.5], [2.5, 0]], "row 1, column 2 must be a whole number"),
        (np.array([[0, np.nan], [np.nan, 0]]), "whole number"),
        (np.array([[0, np.inf], [np.inf, 0]]), "whole number"),
        ([[0, -1], [-1, 0]], "at least 0"),
        ([[0, "3"], ["3", 0]], "whole number"),
        ([[0, True], [True, 0]], "whole number"),
        ([[1]], "diagonal"),
        ([[0, 10**30], [10**30, 0]], "limit of 1000"),
        (np.broadcast_to(0, (10**6, 10**6)), "limit of 2048"),
        ([], "at least 1"),
        ([1, 2], "row 1"),
        ("D.csv", "read_matrix"),
        (None, "list of rows"),
    ],
)
def test_a_bad_matrix_is_refused_in_one_line(matrix, cause):
    with pytest.raises(ValueError, match=cause) as caught:
        fx.shortest_code(matrix)
    assert "\n" not in str(caught.value)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("pair-wieght", 4, 1), "did you mean 'pair-weight'"),
        (("pair-weight-distribution", 4, 1), "needs a whole number T"),
        (("pair-weight-distribution:0", 4, 1), "T must be at least 1"),
        (("or", 0, 1), "k must be at least 1"),
        (("or", 1001, 1), "limit of 1000"),
        (("or", 4, -1), "t must be at least 0"),
        (("or", 4, 101), "limit of 100"),
        (("or", 17, 21), "limit of 20"),
        (("identity", 17, 1), "limit of 16"),
        ((sum, 40, 1), "limit of 16"),
        (([0, 1, 2], 2, 1), "has 4 values, not 3"),
        (([0, [1]], 1, 1), "message 1 .* hashable"),
        (([0, float("nan")], 1, 1), "NaN"),
        (({"0": 1}, 1, 1), "no value for message 1"),
        ((lambda u: 1 // u[1], 3, 1), "message 000: ZeroDivisionError"),
        ((5, 1, 1), "a name, a callable or a list"),
    ],
)
def test_a_bad_function_problem_is_refused(arguments, cause):
    with pytest.raises(fx.InputError, match=cause):
        fx.optimal_redundancy(*arguments)


@pytest.mark.parametrize(
    ("option", "cause"),
    [
        ({"metric": "haming"}, "did you mean 'hamming'"),
        ({"metric": "9-symbol"}, "limit of 8"),
        ({"method": "cp-sat"}, "did you mean 'cpsat'"),
        ({"time_limit": -1}, "time limit"),
        ({"time_limit": float("nan")}, "time limit"),
        ({"workers": 0}, "workers"),
        ({"seed": "x"}, "seed"),
        ({"progress": "yes"}, "progress"),
    ],
)
def test_a_bad_option_is_refused(option, cause):
    with pytest.raises(fx.InputError, match=cause):
        fx.shortest_code(fx.uniform(2, 2), **option)


def test_numpy_numbers_are_taken(tmp_path):
    two = np.int64(2)
    result = fx.optimal_redundancy(np.array([0, 1, 1, 2]), two, np.uint8(1), seed=two, time_limit=np.float32(9))
    result.save(tmp_path / "r.json")
    assert fx.load(tmp_path / "r.json").value == 1
    assert fx.shortest_code(fx.uniform(two, np.int32(3)).astype(float)).value == 3


@pytest.mark.parametrize("method", ["sat", "cpsat"])
@pytest.mark.parametrize(("k", "size"), [(12, "about [0-9,]+ "), (16, "edges"), (200, r"2\^200 words")])
def test_a_model_too_big_is_refused_with_its_size(method, k, size):
    with pytest.raises(fx.InputError, match=size):
        fx.optimal_redundancy("pair-weight", k, 4, method=method)


def of_weight(w):
    return fx.DONT_CARE if w == 3 else w


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: fx.bounds("or", 17, 1, data_distance=3), "limit of 16 for protected data$"),
        (lambda: fx.bounds(sum, 11, 1, alphabet=3), "limit of 10 over 3 symbols for a function that is neither"),
        (lambda: fx.bounds(fx.weight_function(of_weight), 17, 1), "limit of 16 for a function with don't-cares$"),
        (lambda: fx.bounds("identity", 17, 1), "limit of 16 for the identity$"),
        (lambda: fx.bounds("or", 4, distance=202), "a function's distance is 202, above the limit of 201"),
        (lambda: fx.bounds("or", 17, distance=42), "the distance is 42, above the limit of 41"),
        (lambda: fx.redundancy_for_all_k("parity", distance=42), "the distance is 42, above the limit of 41"),
        (lambda: fx.export_model(fx.uniform(3, 3), length=0, format="lp"), "the length must be at least 1"),
        (lambda: fx.export_model(fx.uniform(3, 3), length=4, format="lp", metric="3-symbol"), "not of 3$"),
        (lambda: fx.export_model(fx.uniform(4, 3), length=4, format="lp", linear=True), "not the pair metric$"),
        (
            lambda: fx.export_model(fx.uniform(8, 1), length=2, format="lp", linear=True, metric="hamming"),
            "the length must be at least 3",
        ),
        (lambda: fx.paper.distribution_encoder(10, 2, 5), "divide k . 1, but T = 5 and k = 10$"),
        (lambda: fx.paper.distribution_encoder(8, 2, 3), "needs T >= 2t . 1, but"),
    ],
)
def test_a_refusal_names_the_one_cause_that_applies(call, cause):
    with pytest.raises(fx.InputError, match=cause):
        call()
