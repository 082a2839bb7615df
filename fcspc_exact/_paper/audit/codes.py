"""Section 2, and the bounds on N_p of section 3.3."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import count, product
from math import comb

from fcspc_exact._constructions import channel
from fcspc_exact._paper import basics, length_bounds
from fcspc_exact._paper.audit.verdicts import Verdict, identity, inequality, length, uniform_length, words
from fcspc_exact._problems.matrix import random_matrix, uniform
from fcspc_exact._results.own_codes import verify_code
from fcspc_exact._results.result import Result

_UNIFORM = [(f"M = {size}, D = {d}", size, d) for size, d in product(range(2, 9), range(2, 8))]
_UNIFORM_RANGE = "M = 2..8, D = 2..7"


def _printed_ball(n: int, t: int) -> int:
    """B(n, t) as section 2.2 prints it, where D(n, l, L) is given for n > l >= L."""
    shapes = ((ones, i - ones) for i in range(1, t + 1) for ones in range((i + 1) // 2, min(i, n)))
    return 1 + sum(n * comb(ones - 1, runs - 1) * comb(n - ones - 1, runs - 1) // runs for ones, runs in shapes)


def _correctable(word: str, t: int) -> bool:
    """Whether no read is within t errors of both the word and zero, by trying every read."""
    vector = channel.read_vector(word)
    return not any(
        sum(symbol != "00" for symbol in read) <= t and sum(x != y for x, y in zip(read, vector, strict=True)) <= t
        for read in product(words(2), repeat=len(word))
    )


def _formula_cases(
    bound: Callable[..., int | None], metric: str, sizes: range, distances: range
) -> Iterator[tuple[str, Result, int]]:
    for size, d in product(sizes, distances):
        if (value := bound(uniform(size, d), metric=metric)) is not None:
            yield f"M = {size}, D = {d}", uniform_length(size, d, metric), value


def section_2() -> Iterator[Verdict]:
    cases = _formula_cases(length_bounds.hadamard_bound, "hamming", range(2, 17), range(1, 5))
    yield inequality("Lemma 2.2", "N(M,D) <= 2D", "D = 1, 2, 4, M = 2..4D", cases)
    cases = _formula_cases(length_bounds.logarithmic_bound, "hamming", range(2, 6), range(10, 13))
    yield inequality("Lemma 2.3", "N(M,D) <= (2D-2)/(1-2 sqrt(ln(D)/D))", "M = 2..5, D = 10..12", cases)
    mixed = [(x, x.count("1"), basics.weight(x)) for n in range(2, 9) for x in words(n)[1:-1]]
    tried = "every difference but 0 and all ones, n = 2..8"
    yield inequality("Lemma 2.8", "d_H + 1 <= d_p", tried, ((x, ones + 1, pairs) for x, ones, pairs in mixed))
    yield inequality("Lemma 2.8", "d_p <= 2 d_H", tried, ((x, pairs, 2 * ones) for x, ones, pairs in mixed))
    yield identity(
        "Lemma 2.9",
        "t pair errors are correctable exactly if d_p >= 2t+1",
        "every two words and every read, n = 2..5, t = 1, 2",
        (
            (f"{x}, t = {t}", basics.weight(x) > 2 * t, _correctable(x, t))
            for n in range(2, 6)
            for x in words(n)
            for t in (1, 2)
        ),
    )
    shortest = [(case, size, d, uniform_length(size, d).upper) for case, size, d in _UNIFORM]
    tried = f"shortest codes, {_UNIFORM_RANGE}"
    packed = ((case, size, basics.sphere_packing_bound(n, (d - 1) // 2)) for case, size, d, n in shortest)
    yield inequality("Lemma 2.10", "M B(n,t) <= 2^n", tried, packed)
    yield identity(
        "Section 2.2",
        "the formula for B(n,t)",
        "n = 2..10, t = 0..n, against a count of all words",
        (
            (f"n = {n}, t = {t}", _printed_ball(n, t), sum(weight <= t for weight in weights))
            for n in range(2, 11)
            for weights in [list(map(basics.weight, words(n)))]
            for t in range(n + 1)
        ),
    )
    yield inequality(
        "Lemma 2.11", "M <= 2^(n-d+2)", tried, ((c, size, basics.singleton_bound(n, d)) for c, size, d, n in shortest)
    )


def section_3_3() -> Iterator[Verdict]:
    tried = "48 random matrices, M = 3..8, entries up to 6"
    matrices = [
        (f"M = {size}, seed {seed}", random_matrix(size, 6, seed)) for size, seed in product(range(3, 9), range(8))
    ]
    exact = [(case, matrix, length(matrix)) for case, matrix in matrices]
    uniforms = [(case, size, d, uniform_length(size, d)) for case, size, d in _UNIFORM]
    yield inequality(
        "Lemma 3.13", "the Plotkin-style bound", tried, ((c, length_bounds.plotkin_bound(m), n) for c, m, n in exact)
    )
    variant = ((case, Fraction(4 * (size - 1) * d, 3 * size), n) for case, size, d, n in uniforms)
    yield inequality("Remark 3.14", "N_p(M,D) >= 4(M-1)D/(3M)", _UNIFORM_RANGE, variant)
    greedy = ((case, n, length_bounds.gilbert_varshamov_bound(matrix)) for case, matrix, n in exact)
    yield inequality("Lemma 3.15", "the Gilbert-Varshamov-style bound, in the best order", tried, greedy)
    built = ((case, True, verify_code(matrix, length_bounds.greedy_code(matrix)).ok) for case, matrix in matrices)
    yield identity("Lemma 3.15", "the greedy words of the proof are a code", tried, built)
    greedy = ((case, n, length_bounds.gilbert_varshamov_bound(uniform(size, d))) for case, size, d, n in uniforms)
    yield inequality("Remark 3.16", "N_p(M,D) <= min r with 2^r > (M-1)B(r,D-1)", _UNIFORM_RANGE, greedy)
    literal = (
        (case, n, next(r for r in count(1) if 2**r > (size - 1) * _printed_ball(r, d - 1)))
        for case, size, d, n in uniforms
    )
    yield inequality("Remark 3.16", "the same, with B from the printed formula", _UNIFORM_RANGE, literal)
    hamming = ((case, n, uniform_length(size, d - 1, "hamming")) for case, size, d, n in uniforms if size > 2)
    yield inequality("Lemma 3.17", "N_p(M,D) <= N(M,D-1)", "M = 3..8, D = 2..7", hamming)
    pairs = (
        (f"D = {d}", (d, d - 1), (uniform_length(2, d).value, uniform_length(2, d - 1, "hamming").value))
        for d in range(2, 13)
    )
    yield identity("Remark 3.18", "N_p(2,D) = D and N(2,D-1) = D-1", "D = 2..12", pairs)
    cases = _formula_cases(length_bounds.hadamard_bound, "pair", range(2, 17), range(2, 6))
    yield inequality("Lemma 3.19", "N_p(M,D) <= 2D-2", "D = 2, 3, 5, M = 2..4D-4", cases)
    cases = _formula_cases(length_bounds.logarithmic_bound, "pair", range(2, 6), range(11, 14))
    yield inequality("Lemma 3.20", "N_p(M,D) <= (2D-4)/(1-2 sqrt(ln(D-1)/(D-1)))", "M = 2..5, D = 11..13", cases)
    largest = ((case, n, uniform_length(len(matrix), int(matrix.max()))) for case, matrix, n in exact)
    yield inequality("Lemma 3.22", "N_p(D) <= N_p(M,D_max)", tried, largest)
    for statement, name, bound in (
        ("3.23", "Hadamard", length_bounds.hadamard_bound),
        ("3.24", "logarithmic", length_bounds.logarithmic_bound),
    ):
        through = (
            (case, n, next(value for d in count(int(matrix.max())) if (value := bound(matrix, distance=d)) is not None))
            for case, matrix, n in exact
        )
        yield inequality(
            f"Corollary {statement}", f"the {name} bound, at the first D >= D_max that it allows", tried, through
        )
