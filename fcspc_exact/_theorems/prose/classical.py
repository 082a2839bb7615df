"""The bound that is about a classical code, with its numbers."""

from math import comb

from fcspc_exact._checker.definition import dimension_of, divided_up, metric_of
from fcspc_exact._claims.evidence import (
    Delsarte,
    Evidence,
    Griesmer,
    NoGenerator,
    OnAClassicalCode,
    Plotkin,
    Searched,
    Singleton,
    SpherePacking,
)
from fcspc_exact._problems.problem import Goal, Problem
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._theorems.classical import code_given, code_refuted, derivation
from fcspc_exact._theorems.prose.notation import code_in_words, counted, listed, number
from fcspc_exact._theorems.prose.page import Page, Piece, word
from fcspc_exact._theorems.prose.witnesses import why_a_window_adds_no_more


def show_the_classical_bound(page: Page, problem: Problem, evidence: Evidence, lead: str) -> None:
    space, is_linear = problem.space, isinstance(evidence, Griesmer | NoGenerator)
    if isinstance(evidence, NoGenerator) and problem.k and not evidence.through:
        search = "An exhaustive search by computer, through the generators, shows that no linear encoder has words"
        page.say(f"{search} of length ${evidence.value}$. This step is a search.", lead=lead)
        return
    given, refuted = code_given(problem, evidence), code_refuted(problem, evidence)
    steps = derivation(space, given, refuted, is_linear)
    derived = "".join(f" By {step.value}, we get {code_in_words(goal, space.q)}." for step, goal in steps)
    page.say(*_supposed(problem, evidence, given), derived, f" {_contradiction(space, evidence, refuted)}", lead=lead)


def _supposed(problem: Problem, evidence: Evidence, given: Goal) -> list[Piece]:
    code = code_in_words(given, problem.space.q)
    if problem.is_uniform:
        return [f"Suppose that there {'is a linear code of' if problem.is_linear else 'are'} {code}."]
    supposed = f"Suppose that words of length ${evidence.value}$ would do."
    if not isinstance(evidence, OnAClassicalCode) or evidence.codewords or evidence.through:
        is_by_linearity = given.distance > problem.unrestricted.classical_distance
        why = " Each codeword but zero is the difference of two whose values differ." if is_by_linearity else ""
        return [f"{supposed}{why} Then the codewords are {code}."]
    if not problem.k:
        rows = f"the rows {listed(row + 1 for row in evidence.vertices)}" if evidence.vertices else "all rows"
        return [f"{supposed} Then {rows} have {code}."]
    names = problem.vertex_names(evidence.vertices or ())
    messages: list[Piece] = [piece for name in names for piece in (word(name), ", ")] or ["of the problem, "]
    return [
        f"{supposed} Two codewords are no farther apart than their messages and their words together, plus "
        f"${problem.space.overlap}$. So the messages ",
        *messages,
        f"have {code}.",
    ]


def _contradiction(space: WordSpace, evidence: Evidence, code: Goal) -> str:
    (n, size, d), q, b, metric = code, space.q, space.b, metric_of(space.to_record())
    unit, windows = "window" if b > 1 else "position", metric.windows_apart(d)
    if isinstance(evidence, Plotkin):
        pairs, most = comb(size, 2), metric.most_apart(size, b)
        return (
            rf"Their distances add up to at least ${number(pairs)} \cdot {d} = {number(pairs * d)}$. "
            f"{why_a_window_adds_no_more(space, size, most)} "
            rf"So the distances add up to at most ${n} \cdot {number(most)} = {number(n * most)}$, which is less."
        )
    if isinstance(evidence, Singleton):
        if n < d and n < windows:
            return f"But two of them would differ in ${windows}$ {unit}s, and there are only ${n}$."
        kept = min(n, n - windows + b)
        return (
            f"Any two differ in at least ${windows}$ {unit}s, and so in their first ${kept}$ symbols. "
            f"That allows only ${q}^{{{kept}}}$ words, which is the Singleton bound."
        )
    if isinstance(evidence, SpherePacking):
        radius = metric.packing_radius(d)
        ball, factor = metric.ball(n, radius), metric.detour_factor
        detour = "" if factor == 1 else f", as no distance is more than ${factor}$ times that by way of a third word"
        return (
            f"The balls of radius ${radius}$ around them are disjoint{detour}, and each has {counted(ball, 'word')}. "
            rf"But ${number(size, q)} \cdot {number(ball)} > {q}^{{{n}}}$, which is the sphere-packing bound."
        )
    if isinstance(evidence, Griesmer):
        simplex, least = (q**b - 1) // (q - 1), q ** (b - 1) * windows
        terms = [divided_up(least, q**i) for i in range(dimension_of(size, q))]
        how = f"Write each window in the simplex code of length ${simplex}$. " if b > 1 else ""
        return (
            f"{how}This is a linear code of length ${n * simplex}$, dimension ${len(terms)}$ and Hamming distance "
            f"at least ${least}$. But Griesmer's bound asks for ${' + '.join(map(str, terms))} = {sum(terms)}$."
        )
    if isinstance(evidence, Searched):
        linear = " that is linear" if isinstance(evidence, NoGenerator) else ""
        return f"But an exhaustive search by computer shows that there is no such code{linear}. This step is a search."
    certificate = "multipliers" if isinstance(evidence, Delsarte) else "certificate"
    return (
        f"But {evidence.in_words} rules that out. The result file has its {certificate}, "
        "which a computer has checked in integers."
    )
