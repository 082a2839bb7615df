"""The definitions, the theorem's statement, and what it adds to the analytic bounds."""

import re

import numpy as np

from fcspc_exact._bounds.bound import Bound, best_bound
from fcspc_exact._bounds.listing import analytic_bounds
from fcspc_exact._problems.functions.every_k import at_length
from fcspc_exact._problems.functions.function import Function, make_function
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._problems.problem import Problem
from fcspc_exact._problems.question import Span
from fcspc_exact._results.record import AllKRecord, AnyRecord
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._theorems.prose import notation
from fcspc_exact._theorems.prose.notation import distance_name, listed, number, scope, symbol, value_cell
from fcspc_exact._theorems.prose.page import Page, Piece, Verbatim

_WHICH_BOUNDS = (
    "These are the best of the formulas and greedy bounds that fcspc-exact lists. A statement with a number is from "
    "the paper by Xia, Liu and Chen, Function-Correcting Codes for Symbol-Pair Read Channels, arXiv:2312.16271."
)
_MOST_ROWS = 64  # of a matrix that is shown


def untabulated(problem: FunctionProblem) -> Function:
    """Protected data makes a table of a named function, but its name is the better definition."""
    function = problem.function
    return make_function(function.name, problem.k, problem.space.q, problem.space) if function.name else function


def _metric(space: WordSpace) -> str:
    symbols = "bits" if space.q == 2 else f"the symbols $0$ to ${space.q - 1}$"
    if space.q > 10:
        symbols += ", with letters for those from $10$ on"
    name = "pair distance" if space.b == 2 else "distance"
    if not space.counts_windows:
        weights = listed(space.symbol_weights)
        what = (
            f"adds up, over all positions, the weight of $x_i - y_i$ mod ${space.q}$; "
            f"the weights of the symbols are {weights} in their order"
        )
    elif space.b == 1:
        what = "is the number of positions in which $x$ and $y$ differ"
    else:
        what = (
            f"is the number of windows of {space.b} neighbouring symbols, taken cyclically, in which $x$ and $y$ differ"
        )
    vectors = f"Vectors are made of {symbols}, at positions counted from $1$."
    return f"{vectors} The {name} ${distance_name(space)}(x, y)$ {what}."


def _quantity(problem: Problem) -> str:
    own, mark, d = problem.unrestricted, problem.space.mark, distance_name(problem.space)
    if isinstance(own, FunctionProblem):
        needed, variables = ("2t + 1", "k, t") if "t" in own.to_record() else ("d", "k, d")
        differ = r"$f(u) \ne f(v)$" + (" and neither is a don't-care" if own.function.is_partial else "")
        data = r", and any two codewords are at least $d_{\mathrm{data}}$ apart" if own.data_distance else ""
        variables += r", d_{\mathrm{data}}" if own.data_distance else ""
        return (
            r"An encoder gives each message $u$ of length $k$ the codeword $\mathrm{Enc}(u) = (u, p(u))$. We call "
            "the redundancy vector $p(u)$ the word of $u$. All words have one length $r$. "
            rf"The optimal redundancy $r{mark}^f({variables})$ is the least $r$ for which "
            rf"some encoder has ${d}(\mathrm{{Enc}}(u), \mathrm{{Enc}}(v)) \ge {needed}$ whenever {differ}{data}."
        )
    if not own.is_uniform:
        return rf"$N{mark}(D)$ is the least length of vectors, or words, $p_i$ with all ${d}(p_i, p_j) \ge D_{{ij}}$."
    quantities = {
        "length": f"$N{mark}(M, d)$ is the least length of $M$ words that are at distance $d$",
        "size": f"$A{mark}(n, d)$ is the greatest number of words of length $n$ that are at distance $d$",
        "distance": f"$d{mark}(n, M)$ is the greatest $d$ for which $M$ words of length $n$ are at distance $d$",
    }
    return f"{quantities[problem.question.quantity]}, which means that each two are at least $d$ apart."


def ring_in_words(space: WordSpace) -> str:
    ring = space.ring
    if ring.characteristic == space.q:
        return f"the integers mod ${space.q}$"
    moduli = {4: "x^2 + x + 1", 8: "x^3 + x + 1", 9: "x^2 + 1", 16: "x^4 + x + 1"}
    return (
        rf"$\mathrm{{GF}}({space.q})$, in which a symbol's digits in base ${ring.characteristic}$ are the coefficients "
        f"of a polynomial mod ${moduli[space.q]}$"
    )


def definition_of(problem: Problem) -> str:
    linear = (
        f" With the word linear in front, it allows only codes that are linear over {ring_in_words(problem.space)}."
    )
    return f"{_metric(problem.space)} {_quantity(problem)}{linear if problem.is_linear else ''}"


def _function(problem: FunctionProblem, where: str) -> str:
    function = untabulated(problem)
    weight, ending = function.weight, function.ending
    if weight is None:
        return "Let $f(u) = u$." if function.name else f"Let $f$ have the values that are given {where}."
    w, what = f"{notation.weight_name(weight)}(u)", notation.weight_in_words(weight)
    if not function.name:
        return f"Let ${w}$ be {what}, and let $f(u)$ be the value that is given for it {where}."
    if ending is None:
        return f"Let ${w}$ be {what}. Let $f(u)$ be $1$ if $2 {w} > k$, and $0$ otherwise."
    value = rf"\lfloor {w} / {ending.step} \rfloor" if ending.step > 1 else w
    value = rf"\min({value}, {ending.cap})" if ending.cap else value
    value = rf"{value} \bmod {ending.modulus}" if ending.modulus else value
    return f"Let $f(u) = {w}$ be {what}." if value == w else f"Let ${w}$ be {what}, and let $f(u) = {value}$."


def _bounds(name: str, span: Span, q: int) -> str:
    lower, upper = (number(end, q) for end in span)
    return f"${name} = {lower}$" if lower == upper else rf"${lower} \le {name} \le {upper}$"


def statement_of(record: AnyRecord, where: str) -> str:
    """`where` says where the function's values or the matrix stand."""
    problem, own, q = record.problem, record.problem.unrestricted, record.problem.space.q
    if isinstance(record, AllKRecord):
        name, ranges = symbol(problem), zip(record.ranges, record.spans, strict=True)
        claim = listed(f"{_bounds(name, span, q)} {scope(one.k_from, one.k_to)}" for one, span in ranges)
    else:
        claim = _bounds(symbol(problem), record.span, q)
    if isinstance(own, FunctionProblem):
        return f"{_function(own, where)} Then {claim}."
    if isinstance(own, MatrixProblem) and not own.is_uniform:
        return f"Let $D$ be the matrix of {own.size} rows that is given {where}. Then {claim}."
    return f"{claim}."


def _place_the_problem(page: Page, problem: Problem) -> str:
    if isinstance(problem, MatrixProblem) and not problem.is_uniform and problem.size <= _MOST_ROWS:
        grid = notation.matrix_grid("$D$", range(1, problem.size + 1), problem.distances.tolist())
        return page.place(grid, "The matrix $D$.")
    if not isinstance(problem, FunctionProblem) or problem.function.name:
        return notation.ELSEWHERE
    function = problem.function
    if len(function.values) > notation.MOST_LISTED:
        return notation.ELSEWHERE
    if function.weight:
        weights = np.flatnonzero(function.weight.is_attained(problem.k)).tolist()
        header: list[Piece] = [f"${notation.weight_name(function.weight)}(u)$", *map(str, weights)]
        grid = [header, ["$f(u)$", *(value_cell(function.values[w]) for w in weights)]]
    else:
        grid = notation.by_message(problem, [value_cell(value) for value in function.values])
    return page.place(grid, "The values $f(u)$.")


def state(page: Page, record: AnyRecord) -> None:
    label: tuple[Piece, ...] = ("(", Verbatim(record.label), ") ") if record.label else ()
    page.say(*label, statement_of(record, _place_the_problem(page, record.problem.unrestricted)), lead="Theorem")
    if isinstance(record, AllKRecord):  # the analytic bounds depend on k
        firsts = zip((one.k_from for one in record.ranges), record.spans, strict=True)
        comparisons = [_comparison(at_length(record.problem, k), span, f"At $k = {k}$, the") for k, span in firsts]
    else:
        comparisons = [_comparison(record.problem, record.span, "The")]
    page.say(" ".join(comparisons), lead="What it adds")
    page.say_once(_WHICH_BOUNDS)


def _name_of(bound: Bound) -> str:
    """It is our own, since the bounds are computed afresh."""
    name = bound.name.replace("2t-1, f reads an end bit", "a first or last bit that changes $f$")
    name = re.sub(r"D\^\((.)\)", r"$D^{(\1)}$", name).replace("D = D_max", r"$D = D_{\max}$")
    return f"[{name}]"


def _comparison(problem: Problem, span: Span, opening: str) -> str:
    bounds, q, best_ones, gains = analytic_bounds(problem), problem.space.q, [], []
    for side, verb in (("lower", "raises"), ("upper", "lowers")):
        bound = best_bound(bounds, side)
        if bound is None:
            continue
        best_ones.append(f"{side} bound is ${number(bound.value, q)}$ {_name_of(bound)}")
        gain = span.lower - bound.value if side == "lower" else bound.value - span.upper
        if gain > 0:
            gains.append(f"{verb} the {side} bound by ${number(gain, q)}$")
    verdict = f"The theorem {listed(gains)}." if gains else "The theorem does not improve on that."
    return f"{opening} best analytic {'; the best '.join(best_ones)}. {verdict}"
