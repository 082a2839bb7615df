"""The bound that the messages of a count give for every t."""

from math import floor, lcm

from fcspc_exact._claims.evidence import WeightedPlotkin
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._spaces.words import to_texts
from fcspc_exact._theorems.count import Formula, formula_of
from fcspc_exact._theorems.prose.notation import listed, symbol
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
    proof: list[Piece] = [f"Count as above, on the {len(messages)} messages of length ${problem.k}$."]
    if k < problem.k:
        before, after = word(problem.vertex_names(messages)[-1]), word(to_texts(shortest, k, problem.space.q)[-1])
        proof += [f" By Lemma 2 they have the needs of messages of length ${k}$ with fewer zeros, such as ", after]
        proof += [" for ", before, "."]
    page.say(*proof, _argument(formula, problem.space.overlap), lead="Proof")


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


def _argument(formula: Formula, overlap: int) -> str:
    x, pairs = formula.variable, formula.growth // 2 if formula.variable == "t" else formula.growth
    needs = f"{pairs} of the needs are" if pairs > 1 else "one need is"
    argument = (
        f" For any ${x}$, {needs} at least ${'2t' if x == 't' else x}$ plus a constant, so all add up to at least "
        f"${_linear(formula.growth, x, formula.demand)}$. Words of length $r$ add at most "
        f"${_linear(formula.per_symbol, 'r', formula.supply)}$"
    )
    argument += rf" if $r \ge {overlap}$, and by Lemma 1 shorter words do no better." if overlap else "."
    if formula.short:
        cases = listed(f"${x} = {value}$" for value in formula.short)
        argument += f" For {cases} the bound is about shorter words, and the same count is made with those."
    return argument
