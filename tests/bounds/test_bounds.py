import json
from itertools import permutations, product
from math import ceil, comb

import pytest

import fcspc_exact as fx
from fcspc_exact import paper
from fcspc_exact._bounds import hadamard_orders
from fcspc_exact._bounds.bound import kind_of
from fcspc_exact._bounds.titles import Kind, title_named
from fcspc_exact._problems.functions.function import NAMES
from tests import oracle
from tests.helpers import DATA, posed
from tests.records import stored, verified


def names(*problem, **options):
    return " / ".join(bound.name for bound in fx.bounds(*problem, **options))


def assert_brackets(bounds, lower, upper):
    assert any("Plotkin" in bound.name for bound in bounds)
    assert any("Gilbert-Varshamov" in bound.name for bound in bounds)
    for bound in bounds:
        assert bound.value <= lower if bound.side == "lower" else bound.value >= upper, bound


def test_every_bound_brackets_the_brute_force_value(family):
    for case in oracle.cases(family):
        arguments, keywords = posed(case)
        assert_brackets(bounds := fx.bounds(*arguments, **keywords), case.optimum, case.optimum)
        if case.q > 2 or {"data_distance", "distance"} & set(case.record):
            assert not any("Lemma" in bound.name or "Corollary" in bound.name for bound in bounds), case


@pytest.mark.parametrize(
    "name", [name.replace("T", step) for name in NAMES for step in (("3", "5") if "T" in name else "_")]
)
def test_every_bound_brackets_the_value_of_a_named_function(name, metric):
    for k, t in product((1, 2, 4, 5) if name.startswith(("identity", "lee")) else (1, 2, 4, 5, 14), (0, 1, 2)):
        result = fx.optimal_redundancy(name, k, t, metric=metric, time_limit=0.5)
        assert_brackets(result.bounds, result.lower, result.upper if result.value is not None else result.lower)


@pytest.mark.parametrize("name", oracle.NAMED)
def test_a_named_function_means_the_same_over_any_alphabet(name, metric):
    for q, k, options in ((3, 2, {"distance": 4}), (4, 1, {"t": 1}), (2, 3, {"t": 1, "data_distance": 2})):
        result = fx.optimal_redundancy(name, k, metric=metric, alphabet=q, **options)
        case = oracle.case_of(result.to_dict()["problem"])
        assert case.accepts([result.encode(u)[k:] for u in case.prefixes])
        assert_brackets(result.bounds, result.value, case.optimum)
        assert result.value == case.optimum


def test_bounds_are_left_out_where_their_hypotheses_fail():
    assert "Hadamard" in names(fx.uniform(8, 3))
    assert "Hadamard" not in names(fx.uniform(9, 3)) + names(fx.uniform(4, 4)) + names(fx.uniform(4, 335))
    assert "Logarithmic" in names(fx.uniform(100, 11))
    assert "Logarithmic" not in names(fx.uniform(101, 11)) + names(fx.uniform(4, 10))
    assert "3.17" not in names(fx.uniform(2, 5))
    assert "4.3" in names("or", 2, 2)
    assert "4.3" not in names("or", 1, 2) + names("pair-weight", 5, 2)
    assert "5.5" in names("pair-weight", 4, 3)
    assert "5.5" not in names("pair-weight", 3, 3)
    assert "5.6" in names("pair-weight", 121, 6)
    assert "5.6" not in names("pair-weight", 122, 6) + names("pair-weight", 9, 5)
    assert "6.1" in names("pair-weight-distribution:5", 9, 2)
    assert "6.1" not in names("pair-weight-distribution:5", 10, 2) + names("pair-weight-distribution:3", 8, 2)
    assert "2t-2" not in names("pair-weight-distribution:7", 6, 3)
    assert "2t-1" in names(lambda u: u[0], 3, 2)
    assert "2t-1" not in names(lambda u: u[1], 3, 2)


def test_a_function_of_a_middle_bit_meets_2t_minus_2():
    assert fx.optimal_redundancy(lambda u: u[1], 3, 3).value == 4


def greedy_length(matrix, order, b):
    def ball(n, radius):
        return sum(oracle.weight(word, b) <= radius for word in oracle.words(n))

    def fits(n):
        return all(sum(ball(n, matrix[i][j] - 1) for i in order[:place]) < 2**n for place, j in enumerate(order))

    return next(n for n in range(20) if fits(n))


def test_gilbert_varshamov_follows_its_formula_and_finds_the_best_order(metric):
    for case in (case for case in oracle.matrix_cases(metric) if len(case.matrix) <= 4):
        lengths = {order: greedy_length(case.matrix, order, case.b) for order in permutations(range(len(case.matrix)))}
        for order, length in lengths.items():
            assert paper.gilbert_varshamov_bound(case.matrix, order=order, metric=metric) == length
        best = lengths[tuple(paper.gilbert_varshamov_order(case.matrix, metric=metric))]
        assert best == min(lengths.values()) == paper.gilbert_varshamov_bound(case.matrix, metric=metric)


def test_gilbert_varshamov_is_exact_beyond_floating_point():
    expected = next(n for n in range(1200, 2000) if 4 * sum(comb(n, i) for i in range(600)) < 2**n)
    assert paper.gilbert_varshamov_bound(fx.uniform(5, 600), metric="hamming") == expected
    assert f"{expected}" in str(fx.bounds(fx.uniform(5, 600), metric="hamming"))


@pytest.mark.parametrize(("size", "denominator"), [(4, 48), (5, 72), (6, 104), (7, 144)])
def test_plotkin_is_the_papers_fraction(size, denominator):
    assert paper.plotkin_bound(fx.uniform(size, 5)) * denominator == 8 * 5 * comb(size, 2)


def test_hadamard_orders():
    assert [order for order in range(14) if hadamard_orders.known(order)] == [1, 2, 4, 8, 12]
    assert not hadamard_orders.known(668)


def test_a_name_in_a_file_gives_its_bound_a_kind():
    listed = [bound for record in stored() for part in record.get("results", [record]) for bound in part["bounds"]]
    assert {bound["name"] for bound in listed if title_named(bound["name"]) is None} == set()
    assert kind_of(fx.Bound("Plotkin on D^(1) (Lemma 3.13)", "lower", 1)) is Kind.PLOTKIN
    assert kind_of(fx.Bound("Not Plotkin's", "lower", 1)) is Kind.OTHER


def cited(statement, *problem):
    """The bound that cites this statement, and whether its name says that something was substituted."""
    (bound,) = (bound for bound in fx.bounds(*problem) if f"({statement})" in bound.name)
    return bound.value, "; " in bound.name


def test_construction_5_1_says_which_code_was_put_into_it_and_is_in_no_column():
    assert paper.pair_weight_encoder(8, 4).redundancy == 10
    assert cited("Construction 5.1", "pair-weight", 8, 4) == (14, True)
    (row,) = fx.records(fx.optimal_redundancy("pair-weight", 8, 4, time_limit=0))
    assert row["construction"] is None


def test_a_bound_that_cites_the_paper_has_its_value_or_says_otherwise():
    assert cited("Lemma 3.17", fx.uniform(4, 4))[1]
    assert cited("Corollary 3.24", fx.uniform(4, 11)) == (446, True)
    assert paper.logarithmic_bound(fx.uniform(4, 11), distance=22) < 446
    for size, distance in product((2, 3, 4, 9), (1, 2, 3)):
        value, is_substituted = cited("Lemma 2.11", fx.uniform(size, distance))
        as_printed = next(n for n in range(20) if size <= 2 ** (n - distance + 2))
        assert is_substituted == (value != as_printed)


@pytest.mark.parametrize(("t", "is_substituted"), [(3, False), (50, True)])
def test_plotkin_says_when_all_messages_might_give_more(t, is_substituted):
    value, says_so = cited("Lemma 3.13", "identity", 10, t)
    on_all_messages = ceil(paper.plotkin_bound(paper.message_matrix("identity", 10, t, 1)))
    assert says_so == is_substituted == (on_all_messages > value)


def test_gilbert_varshamov_on_many_messages_is_lemma_5_1s_or_says_otherwise():
    for k, t in product(range(10, 16), range(1, 8)):
        value, is_substituted = cited("Lemma 3.15", "pair-weight", k, t)
        assert is_substituted == (k < 2 * t + 3)
        assert is_substituted or value == paper.gilbert_varshamov_bound(paper.pair_weight_value_matrix(k, t))


def test_tables_and_plots_say_what_was_substituted(tmp_path):
    few, many = (fx.optimal_redundancy("identity", k, 1, time_limit=0) for k in (9, 10))
    assert "substituted" not in fx.table(few, layout="rows")
    lines = fx.table([few, many], layout="rows", format="csv").splitlines()
    assert [line.split(",")[-1] for line in lines] == ["substituted", "", "Gilbert-Varshamov on larger entries"]
    fx.plot([few, many], tmp_path / "p.svg")
    assert "Gilbert-Varshamov, in part on larger entries" in (tmp_path / "p.svg").read_text()


def test_an_earlier_releases_result_says_what_was_substituted_and_verifies():
    path = DATA / "format-1" / "construction.json"
    assert "on a Gilbert-Varshamov code" not in path.read_text()
    assert fx.load(path).to_dict() == json.loads(path.read_text())
    assert "(Construction 5.1); on a Gilbert-Varshamov code  <= 14" in repr(fx.load(path))
    assert fx.verify(path, strict=True)


def test_a_list_that_lacks_a_bound_is_not_verified(tmp_path):
    record = fx.optimal_redundancy("pair-weight", 2, 3).to_dict()
    record["bounds"] = [bound for bound in record["bounds"] if "4.3" not in bound["name"]]
    assert "lacks Locally binary construction" in verified(record, tmp_path).unchecked[0]
