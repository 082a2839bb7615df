"""The bound that the messages of a count give for every t."""

from math import comb, floor, lcm

from fcspc_exact._claims.evidence import WeightedPlotkin
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._spaces.words import to_texts
from fcspc_exact._theorems.formula import Formula, formula_of
from fcspc_exact._theorems.prose.notation import counted, symbol
from fcspc_exact._theorems.prose.page import Page, Piece, word
from fcspc_exact._theorems.theorem import Refutation


def _linear(factor: int, variable: str, constant: int) -> str:
    term = f"{factor}{variable}" if factor != 1 else variable
    return f"{term} {'+' if constant > 0 else '-'} {abs(constant)}" if constant else term


def _bound(formula: Formula) -> str:
    below = lcm(formula.slope.denominator, formula.offset.denominator)
    above = _linear(int(formula.slope * below), formula.variable, int(formula.offset * below))
    if formula.slope.denominator == 1:
        return _linear(int(formula.slope), formula.variable, formula.at(0))
    return rf"\lceil ({above}) / {below} \rceil"


def show_the_bound_for_every_t(page: Page, refutation: Refutation) -> None:
    problem, evidence = refutation.problem.unrestricted, refutation.evidence
    if not (isinstance(problem, FunctionProblem) and isinstance(evidence, WeightedPlotkin)):
        return
    formula = formula_of(problem, evidence) if refutation.is_on_vertices else None
    if formula is None:
        return
    is_onward, messages = evidence.lengthen_at is not None, evidence.vertices or ()
    k, shortest = problem.without_spare_zeros(messages, least_k=2) if is_onward else (problem.k, messages)
    if not page.say_once(_claim(problem, formula, k, is_onward), lead="Corollary"):
        return
    proof: list[Piece] = [f"Take again the count on {len(messages)} messages of length ${problem.k}$."]
    if k < problem.k:
        before, after = word(problem.vertex_names(messages)[-1]), word(to_texts(shortest, k, problem.space.q)[-1])
        proof += [f" By Lemma B it is the same for the messages of length ${k}$ that have fewer shared zeros, such as "]
        proof += [after, " for ", before, "."]
    proof += [_needs(formula, problem, evidence), _supply(formula, problem.space.overlap)]
    if is_onward:
        proof.append(" Lemma B carries this to every larger $k$.")
    if problem.is_as_in_paper:
        proof.append(f" This is the argument of the paper's Lemma {'5.7' if len(messages) == 2 else '3.13, refined'}.")
    page.say(*proof, lead="Proof")


def _claim(problem: FunctionProblem, formula: Formula, k: int, is_onward: bool) -> str:
    x = formula.variable
    own = problem.t if x == "t" else problem.distance
    name = symbol(problem, "k" if is_onward else k).replace(f", {own}" if x == "t" else f", d = {own}", f", {x}", 1)
    every_k = rf" and every $k \ge {k}$" if is_onward else ""
    claim = rf"${name} \ge {_bound(formula)}$ for every ${x} \ge {formula.first}${every_k}."
    whole, start = floor(formula.slope), max(own, formula.first)
    if 0 < whole < formula.slope:
        line = _linear(whole, x, formula.at(start) - whole * start)
        claim += rf" In particular ${name} \ge {line}$ for every ${x} \ge {start}${every_k}."
    return claim


def _needs(formula: Formula, problem: FunctionProblem, evidence: WeightedPlotkin) -> str:
    x, size = formula.variable, sum(evidence.weights)
    required, total = (
        _linear(formula.required[0], x, formula.required[1]),
        _linear(formula.needs[0], x, formula.needs[1]),
    )
    if size == 2:
        return f" For any ${x}$, their need is at least ${required}$ less ${formula.apart}$, which is ${total}$."
    which = f"all {counted(formula.pairs, 'pair')}"
    if formula.pairs < comb(size, 2):
        most = problem.distance + (formula.required[1] == 2)
        which = f"the {counted(formula.pairs, 'pair')} with different values that are then at most ${most}$ apart"
    repeats = ", counted with their repeats," if size > len(evidence.weights) else ""
    others = f" + {formula.other_needs}" if formula.other_needs else ""
    data = f", and the other needs add up to ${formula.other_needs}$" if others else ""
    return (
        f" If the words are equal, the distances of {which}{repeats} add up to ${formula.apart}${data}. So for any "
        rf"${x}$ the needs add up to at least ${formula.pairs} \cdot ({required}) - {formula.apart}{others} = {total}$."
    )


def _supply(formula: Formula, overlap: int) -> str:
    said = (
        f" Each further symbol of the words adds at most ${formula.per_symbol}$, so words of length $r$ add at most "
        f"${_linear(formula.per_symbol, 'r', formula.supply)}$"
    )
    said += rf" if $r \ge {overlap}$. By Lemma A shorter words do no better." if overlap else "."
    for x in formula.short:
        said += f" For ${formula.variable} = {x}$ the bound only rules out $r = {formula.at(x) - 1}$, "
        said += "for which the count is made directly."
    return said
