"""The statements on the optimal redundancy: sections 3.1, 3.2 and 4 to 7."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import combinations, product

from fcspc_exact._bounds.titles import Title, title_named
from fcspc_exact._paper import basics, functions, length_bounds, matrices
from fcspc_exact._paper.audit.verdicts import (
    FUNCTIONS,
    Verdict,
    identity,
    inequality,
    length,
    redundancy,
    sample_functions,
    uniform_length,
    words,
)
from fcspc_exact._problems.matrix import uniform
from fcspc_exact._results.own_codes import verify_encoder
from fcspc_exact._solving.calls import bounds

# The matrices of Example 5.4 as printed, each by its first row: both are constant along diagonals.
_PRINTED_D2, _PRINTED_D1 = (0, 6, 6, 5, 4, 3), (0, 4, 3, 2, 1, 0)


def _chain(k: int) -> list[str]:
    return ["1" * i + "0" * (k - i) for i in range(k)]


def section_3() -> Iterator[Verdict]:
    exact = [(case, f, k, t, redundancy(f, k, t)) for case, f, k, t in sample_functions()]
    below = ((case, length(matrices.message_matrix(f, k, t, 1)), r) for case, f, k, t, r in exact)
    yield inequality("Theorem 3.6", "N_p(D^(1)) <= r", FUNCTIONS, below)
    above = ((case, r, length(matrices.message_matrix(f, k, t, 2))) for case, f, k, t, r in exact)
    yield inequality("Theorem 3.6", "r <= N_p(D^(2))", FUNCTIONS, above)
    pieces = [word for n in range(1, 5) for word in words(n)]
    joins = (
        (f"{x}|{y}", abs(basics.weight(x + y) - basics.weight(x) - basics.weight(y)), 1)
        for x, y in product(pieces, pieces)
    )
    yield inequality(
        "Lemma 3.7", "joining two words moves the sum of distances by at most 1", "parts of 1 to 4 bits", joins
    )
    subsets = ((case, length(matrices.message_matrix(f, k, t, 1, messages=_chain(k))), r) for case, f, k, t, r in exact)
    yield inequality("Corollary 3.8", "r >= N_p(D^(1)) on the messages 1^i 0^(k-i)", FUNCTIONS, subsets)
    yield inequality(
        "Corollary 3.8", "r >= 2t-2 if f is not constant", FUNCTIONS, ((c, 2 * t - 2, r) for c, _, _, t, r in exact)
    )
    by_value = ((case, r, length(matrices.value_matrix(f, k, t, 2))) for case, f, k, t, r in exact)
    yield inequality("Theorem 3.11", "r <= N_p(D^(2)) on function values", FUNCTIONS, by_value)


def section_4() -> Iterator[Verdict]:
    def local(ks: range) -> list[tuple[str, str, int, int]]:
        named = product(("or", "parity", "majority", "hamming-weight-distribution:3"), ks, range(1, 4))
        binary = (
            (f, k, t)
            for f, k, t in named
            if len(matrices.image(f, k)) > 1 and functions.is_pair_locally_binary(f, k, 2 * t)
        )
        return [(f"{f}, k = {k}, t = {t}", f, k, t) for f, k, t in binary]

    every, longer = local(range(1, 7)), local(range(2, 7))
    tried = "2t-pair-locally binary named functions, t = 1..3, k = "
    yield inequality(
        "Lemma 4.3", "r >= 2t-2", tried + "1..6", ((c, 2 * t - 2, redundancy(f, k, t)) for c, f, k, t in every)
    )
    for cases, ks in ((every, "1..6"), (longer, "2..6")):
        yield inequality(
            "Lemma 4.3", "r <= 2t-1", tried + ks, ((c, redundancy(f, k, t), 2 * t - 1) for c, f, k, t in cases)
        )
    built = (
        (c, True, verify_encoder(f, functions.locally_binary_encoder(f, k, t).encode, k, t).ok) for c, f, k, t in longer
    )
    yield identity("Lemma 4.3", "the construction is a code", tried + "2..6", built)
    codes = ((size, d, uniform_length(size, d).words or []) for size, d in product(range(2, 6), range(3, 8)))
    indicators = (
        (
            f"M = {size}, d = {d}",
            True,
            functions.is_pair_locally_binary(functions.indicator_function(code), len(code[0]), (d - 1) // 2),
        )
        for size, d, code in codes
    )
    yield identity(
        "Example 4.4",
        "a code's indicator is (d-1)/2-pair-locally binary",
        "shortest codes, M = 2..5, d = 3..7",
        indicators,
    )
    candidates = product((f"hamming-weight-distribution:{step}" for step in range(1, 8)), range(3, 9), range(2, 8))
    implied = (
        (f"{f}, k = {k}, rho = {rho}", True, functions.is_pair_locally_binary(f, k, rho))
        for f, k, rho in candidates
        if rho < k and functions.is_locally_binary(f, k, rho - 1)
    )
    yield identity(
        "Lemma 4.5",
        "(rho-1)-locally binary implies rho-pair-locally binary",
        "Hamming weight distributions, k = 3..8",
        implied,
    )


def _has_ideal_representatives(k: int) -> bool:
    """Whether some message of each pair weight can be chosen with all distances as small as their values allow."""
    weights = matrices.image("pair-weight", k)
    least = {pair: matrices.value_distance("pair-weight", k, *pair) for pair in combinations(weights, 2)}
    choices: list[list[str]] = [[]]
    for weight in weights:
        choices = [
            [*chosen, u]
            for chosen, u in product(choices, (u for u in words(k) if basics.weight(u) == weight))
            if all(basics.distance(u, v) == least[basics.weight(v), weight] for v in chosen)
        ]
    return bool(choices)


def _pair_weight_matrices() -> Iterator[Verdict]:
    f, grid = "pair-weight", [(f"k = {k}, t = {t}", k, t) for k, t in product(range(2, 11), range(1, 5))]
    closed = (
        (c, matrices.pair_weight_value_matrix(k, t).tolist(), matrices.value_matrix(f, k, t, 2).tolist())
        for c, k, t in grid
    )
    yield identity("Lemma 5.1", "the closed form of D^(2), with i and j read as weights", "k = 2..10, t = 1..4", closed)
    closed = (
        (
            case,
            matrices.pair_weight_chain_matrix(k, t).tolist(),
            matrices.message_matrix(f, k, t, 1, messages=_chain(k)).tolist(),
        )
        for case, k, t in grid
    )
    yield identity("Lemma 5.2", "the closed form of D^(1)", "k = 2..10, t = 1..4", closed)
    ideal = ((f"k = {k}", False, _has_ideal_representatives(k)) for k in range(4, 8))
    yield identity("Remark 5.3", "no messages realise all distances between values, for k >= 4", "k = 4..7", ideal)
    computed = matrices.value_matrix(f, 6, 3, 2), matrices.message_matrix(f, 6, 3, 1, messages=_chain(6))
    for name, first, matrix in zip(("D^(2)", "D^(1)"), (_PRINTED_D2, _PRINTED_D1), computed, strict=True):
        rows = (
            (f"row {i + 1}", tuple(first[abs(i - j)] for j in range(6)), tuple(matrix[i].tolist())) for i in range(6)
        )
        yield identity("Example 5.4", f"the printed {name}", "k = 6, t = 3", rows)


def section_5() -> Iterator[Verdict]:
    yield from _pair_weight_matrices()
    f, tried = "pair-weight", "k = 2..7, t = 1..4"
    exact = [(f"k = {k}, t = {t}", k, t, redundancy(f, k, t)) for k, t in product(range(2, 8), range(1, 5))]
    by_value = ((case, r, length(matrices.pair_weight_value_matrix(k, t))) for case, k, t, r in exact)
    yield inequality("Lemma 5.1", "r <= N_p(D^(2))", tried, by_value)
    yield inequality(
        "Lemma 5.2",
        "r >= N_p(D^(1))",
        tried,
        ((c, length(matrices.pair_weight_chain_matrix(k, t)), r) for c, k, t, r in exact),
    )
    cubic = ((case, Fraction(20 * t**3 - 20 * t, 9 * (t + 1) ** 2), r) for case, k, t, r in exact if k > t)
    yield inequality("Corollary 5.5", "r >= (20t^3-20t)/(9(t+1)^2)", tried + ", k > t", cubic)
    logarithmic = (
        (f"k = {k}, t = 6", redundancy(f, k, 6), length_bounds.logarithmic_bound(uniform(k, 12)) or 0)
        for k in range(2, 6)
    )
    yield inequality("Corollary 5.6", "r <= (4t-4)/(1-2 sqrt(ln(2t-1)/(2t-1)))", "k = 2..5, t = 6", logarithmic)
    yield inequality("Lemma 5.7", "r >= 2t-1", tried, ((case, 2 * t - 1, r) for case, _, t, r in exact))
    ends = (
        (case, 2 * t - 1, redundancy(g, k, t))
        for case, g, k, t in sample_functions()
        if any(title_named(bound.name) is Title.END_BIT for bound in bounds(g, k, t))
    )
    yield inequality("Lemma 5.7", "its argument gives r >= 2t-1 for any f that reads an end bit", FUNCTIONS, ends)
    built = [
        (f"k = {k}, t = {t}", k, t, functions.pair_weight_encoder(k, t))
        for k, t in product((2, 5, 8, 100), range(1, 5))
    ]
    valid = ((case, True, verify_encoder(f, encoder, k, t).ok) for case, k, t, encoder in built)
    yield identity("Construction 5.1", "it is a code", "k = 2, 5, 8, 100, t = 1..4", valid)
    listed = ((case, r, functions.pair_weight_encoder(k, t).redundancy) for case, k, t, r in exact if t <= 3)
    yield inequality("Lemma 5.8", "r <= 2, 5, 7 for t = 1, 2, 3", "k = 2..7", listed)


def section_6() -> Iterator[Verdict]:
    grid = [
        (f"k = {k}, t = {t}, T = {step}", f"pair-weight-distribution:{step}", k, t, step)
        for t, k, step in product((1, 2, 3), range(2, 14), range(3, 15))
        if step > 2 * t and (k + 1) % step == 0
    ]
    tried = "k = 2..13, t = 1..3, each T allowed"
    lower = [(case, 2 * t - 2, redundancy(f, k, t), step <= k) for case, f, k, t, step in grid]
    yield inequality("Lemma 6.1", "r >= 2t-2", tried, (case[:3] for case in lower))
    yield inequality("Lemma 6.1", "r >= 2t-2", tried + " but k+1", (case[:3] for case in lower if case[3]))
    yield inequality("Lemma 6.1", "r <= 2t", tried, ((case, redundancy(f, k, t), 2 * t) for case, f, k, t, _ in grid))
    built = (
        (c, True, verify_encoder(f, functions.distribution_encoder(k, t, step), k, t).ok) for c, f, k, t, step in grid
    )
    yield identity("Lemma 6.1", "the construction is a code", tried, built)


def section_7() -> Iterator[Verdict]:
    tried = "the identity, k = 2..6, t = 1..3"
    exact = [(f"k = {k}, t = {t}", k, t, redundancy("identity", k, t)) for k, t in product(range(2, 7), range(1, 4))]
    packing = ((case, basics.classical_sphere_packing(k, t), r) for case, k, t, r in exact)
    yield inequality("Section 7", "n-k >= log2 B(n,t)", tried, packing)
    estimate = ((case, basics.classical_estimate(k, t), r) for case, k, t, r in exact)
    yield inequality("Section 7", "the estimate n-k >= floor(t/2) log2(k+2t-1)", tried, estimate)
    for sign, shift in (("+", 1), ("-", -1)):
        yield inequality(
            "Section 7", f"n >= k+2t{sign}1", tried, ((c, k + 2 * t + shift, k + r.upper) for c, k, t, r in exact)
        )
    for t in range(1, 5):
        # The estimate exceeds 2t-1 exactly when this power exceeds 2^(2t-1).
        exceeds = ((f"k = {k}", 2 ** (2 * t - 1) + 1, (k + 2 * t - 1) ** (t // 2)) for k in range(18 - 2 * t, 61))
        claim = "for k > 17-2t the estimate exceeds 2t-1: 2^(2t-1) + 1 <= (k+2t-1)^floor(t/2)"
        yield inequality("Section 7", claim, f"t = {t}, k = {18 - 2 * t}..60", exceeds)
