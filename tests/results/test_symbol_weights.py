"""The Lee metric, other weights on symbols, and alphabets above ten, as users meet them."""

from itertools import product
from random import Random

import pytest

import fcspc_exact as fx
from fcspc_exact import paper
from fcspc_exact._spaces.metrics import split_names
from tests import linear_oracle, oracle

SQUARED = "weights:0,1,3,4,3,1"


def test_lee_over_four_symbols_is_binary_hamming_at_twice_the_length():
    random = Random(0)
    for size in [3, 4, 5, 6, 7, 8] * 2:
        matrix = oracle.random_matrix(random, size, 0, 6)
        bits = fx.shortest_code(matrix, metric="hamming").value
        assert fx.shortest_code(matrix, metric="lee", alphabet=4).value == (bits + 1) // 2
    for n, d in ((2, 3), (3, 3), (3, 4), (4, 3), (4, 5), (5, 5), (6, 6)):
        assert (
            fx.largest_code(n, d, metric="lee", alphabet=4).value == fx.largest_code(2 * n, d, metric="hamming").value
        )


@pytest.mark.parametrize("q", [2, 3])
def test_lee_over_two_or_three_symbols_is_hamming(q):
    for k, t, linear in product((2, 3), (1, 2), (False, True)):
        lee = fx.optimal_redundancy("lee-weight", k, t, metric="lee", alphabet=q, linear=linear)
        assert (
            lee.value
            == fx.optimal_redundancy("hamming-weight", k, t, metric="hamming", alphabet=q, linear=linear).value
        )
        assert fx.verify(lee, strict=True)


@pytest.mark.parametrize("metric", ["lee", "pair"])
def test_the_named_functions_of_the_lee_weight(metric):
    for name, step in (("lee-weight", 1), ("lee-weight-distribution:2", 2)):
        result = fx.optimal_redundancy(name, 2, 1, metric=metric, alphabet=5)
        case = oracle.Case(metric, None, [oracle.NAMED["lee-weight"](u, 5) // step for u in oracle.words(2, 5)], 1, 5)
        assert case.accepts([result.encode(u)[2:] for u in case.prefixes])
        assert (result.value, result.to_dict()["format"]) == (case.optimum, 3)
        assert fx.verify(result, strict=True)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"metric": "weights:0,1,2"}, "not symmetric: the difference 1 weighs 1, but its negative 2 weighs 2"),
        ({"metric": "weights:0,1,0,1"}, "the difference 2 must be at least 1"),
        ({"metric": "weights:0,-1,-1"}, "the difference 1 must be at least 1"),
        ({"metric": "weights:1,1,1"}, "must be 0, not 1"),
        ({"metric": "weights:0,1,1", "alphabet": 2}, "3 weights, one for each symbol, but the alphabet is 2"),
        ({"metric": "weights:0,0.5,0.5"}, "whole numbers"),
        ({"metric": "weights"}, "whole numbers"),
        ({"metric": "weights:0"}, "number of weights must be at least 2"),
        ({"metric": "weights:0,101"}, "limit of 100"),
        ({"metric": "lee", "alphabet": 17}, "limit of 16"),
        ({"metric": "lee", "alphabet": 4, "linear": True}, "needs a field, and Z4 is none"),
    ],
)
def test_a_bad_metric_gets_one_line(options, cause):
    with pytest.raises(fx.InputError, match=cause):
        fx.shortest_code(fx.uniform(3, 2), **options)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: fx.optimal_redundancy("or", 1, 1, metric=SQUARED), "lack the triangle inequality"),
        (lambda: fx.optimal_redundancy("or", 1, distance=3, metric=SQUARED).decode("000"), "no sure decoding"),
        (lambda: fx.largest_code(11, 4, metric="weights:0,100"), "heaviest weight is 1100, above the limit of 1000"),
        (lambda: paper.singleton_bound(4, 3, metric="lee"), "only for windows of bits"),
    ],
)
def test_what_the_metric_does_not_allow_is_refused(call, cause):
    with pytest.raises(fx.InputError, match=cause):
        call()


def test_a_distance_may_pass_the_longest_length():
    result = fx.largest_code(3, 300, metric="weights:0,100,100")
    assert result.value == 3
    assert fx.verify(result, strict=True).ok is True


def test_two_words_start_from_the_heaviest_symbol():
    assert fx.best_distance(10, 2, metric="weights:0,1,100,1", time_limit=0).value == 1000


def test_an_answer_shows_an_alphabet_of_two():
    assert "Lee metric, q = 2" in repr(fx.shortest_code(fx.uniform(2, 2), metric="lee"))


def test_without_the_triangle_inequality_a_distance_is_never_shown_as_t():
    result = fx.optimal_redundancy("or", 1, distance=5, metric=SQUARED)
    assert "r_w^f(1, d = 5)" in repr(result)
    assert "t" not in result.to_dict()["problem"]


@pytest.mark.parametrize(("metric", "q", "linear"), [("lee", 5, False), ("lee", 4, True), ("lee", 12, False)])
def test_every_read_within_t_is_decoded(metric, q, linear):
    k = 2 if q < 6 else 1
    result = fx.optimal_redundancy("lee-weight", k, 2, data_distance=3, metric=metric, alphabet=q, linear=linear)
    b = oracle.rule_of(metric, q)
    errors = [error for error in oracle.words(k + result.value, q) if oracle.weight(error, b) <= 2]
    for u, error in product(oracle.words(k, q)[::3], errors):
        read = linear_oracle.plus_multiple(result.encode(u), 1, error, q, b)
        assert result.decode(read) == result.decode([int(symbol, q) for symbol in read]) == oracle.weight(u, b)
        assert oracle.weight(error, b) > 1 or result.decode_message(read) == u


def test_a_noisy_read_has_the_weight_asked_for():
    for errors, seed in product(range(17), range(3)):
        read = "".join(paper.noisy_read("0a3f", errors, metric="lee", alphabet=16, seed=seed))
        assert paper.distance(read, "0a3f", metric="lee", alphabet=16) == errors
    assert (paper.weight([1, 3, 5], metric=SQUARED), paper.ball_size(2, 2, metric="lee", alphabet=5)) == (6, 13)


@pytest.mark.parametrize("q", range(11, 17))
@pytest.mark.parametrize("name", ["pair", "hamming", "lee"])
def test_alphabets_above_ten(name, q, tmp_path):
    case = oracle.Case(name, oracle.random_matrix(Random(q), q + 2, 1, 2 if name == "hamming" else 3), q=q)
    result = fx.shortest_code(case.matrix, metric=name, alphabet=q)
    result.save(tmp_path / "r.json")
    assert case.accepts(fx.load(tmp_path / "r.json").words)
    assert result.status == "optimal"
    assert result.to_dict()["format"] == 3
    assert fx.verify(result, strict=True).ok is True


def test_a_reed_solomon_code_over_sixteen_symbols_prints_and_is_read_back(fcspc, tmp_path):
    printed = fcspc("code --length 6 --distance 5 --metric hamming --alphabet 16 --linear --verify").out
    assert "[6, 2, 5]" in printed
    (tmp_path / "g.txt").write_text(printed)
    assert "Hamming metric, q = 16: 5" in fcspc("verify g.txt --generator --alphabet 16").out


def test_a_generator_is_read_over_the_ring_that_its_heading_names(fcspc, tmp_path):
    (tmp_path / "g.txt").write_text(fcspc("redundancy identity -k 2 -t 2 --metric lee --alphabet 4 --linear").out)
    check = "verify g.txt --generator --function identity -k 2 -t 2 --alphabet 4"
    assert fcspc(check, "--metric", "lee").status == 0
    assert "combined over Z4" in fcspc(check).out


@pytest.mark.parametrize(
    "text",
    [
        "00\n1A\nb5\n",
        "# three words\n0 0\n1 10\n11 5\n",
        "0,0\n1,a\nb,5\n",
        "0.0 0.0\n1.0 1.0e+01\n11.0 5.0\n",
        '["00", "1a", "b5"]',
    ],
)
def test_a_code_in_letters_or_numbers(text, fcspc, tmp_path):
    (tmp_path / "c.txt").write_text(text)
    shown = fcspc("verify c.txt --alphabet 12 --metric lee").out
    assert "it starts 00, 1a, b5" in shown
    assert "Lee metric, q = 12: 3" in shown


@pytest.mark.parametrize("text", ["words\n00\n1a\n", "a,b\n0,0\n1,10\n", "00\n1c\n", "0 0\n1 12\n", "00 1a b5\n"])
def test_with_letters_a_doubtful_row_is_refused(text, fcspc, tmp_path):
    (tmp_path / "c.txt").write_text(text)
    assert fcspc("verify c.txt --alphabet 12").status == 2


@pytest.mark.parametrize(
    "row", ["{u},{value}", "{u[0]} {u[1]} {value}", "{x},{y},{value}", "{number},{value}", "{value},{u}"]
)
def test_a_table_over_twelve_symbols(row, tmp_path):
    values = Random(0).choices(range(20, 25), k=144)
    rows = [
        row.format(u=u, x=number // 12, y=number % 12, number=number, value=values[number])
        for number, u in enumerate(oracle.words(2, 12))
    ]
    (tmp_path / "f.csv").write_text("\n".join(rows))
    assert fx.read_table(tmp_path / "f.csv", alphabet=12) == values


def test_commas_part_metrics_but_not_weights():
    names = ["pair", "weights:0,1, 2,1", "3-symbol", "weights:0,-1,0.5", "lee"]
    assert split_names(",".join(names)) == names


def test_a_sweep_its_tables_and_its_plot(fcspc):
    assert fcspc(f"sweep --function or -k 1..2 --distance 3..5 --metric {SQUARED} --out s.jsonl --verify").status == 0
    assert fcspc("sweep --length 2..3 --distance 4..5 --metric lee,hamming --alphabet 5 --out s.jsonl").status == 0
    table = fcspc("table s.jsonl").out
    assert "largest code, Lee metric, q = 5" in table
    assert "or, weights 0,1,3,4,3,1, q = 6" in table
    assert {row["metric"] for row in fx.records("s.jsonl")} == {SQUARED, "lee", "hamming"}
    assert fcspc("plot s.jsonl --out p.png").status == 0


def test_a_proof_and_a_checkpoint(tmp_path):
    matrix, options = fx.uniform(5, 4), {"metric": "lee", "alphabet": 7, "checkpoint": tmp_path / "c"}
    assert fx.shortest_code(matrix, **options, proof=tmp_path / "p").value == 3
    assert "a DRAT proof shows" in repr(fx.verify(tmp_path / "p", strict=True))
    assert fx.shortest_code(matrix, **options, time_limit=0).value == 3
    with pytest.raises(fx.InputError, match=r"N_L\(5, 4\) with another alphabet"):
        fx.shortest_code(matrix, **options | {"alphabet": 8})
