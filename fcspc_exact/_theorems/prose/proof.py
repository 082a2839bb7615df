"""Theorems and their proofs, in the order in which they are read."""

from fcspc_exact._claims.evidence import Trivial
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.problem import Problem
from fcspc_exact._problems.question import LEAST_LENGTH
from fcspc_exact._theorems.prose.classical import show_the_classical_bound
from fcspc_exact._theorems.prose.codes import show_the_code
from fcspc_exact._theorems.prose.corollary import show_the_bound_for_every_t
from fcspc_exact._theorems.prose.notation import number, scope, symbol
from fcspc_exact._theorems.prose.page import Block, Page
from fcspc_exact._theorems.prose.statement import definition_of, state
from fcspc_exact._theorems.prose.witnesses import show_the_witness
from fcspc_exact._theorems.theorem import Refutation, Theorem

_NEED = (
    "The need of two messages is what their words must add to the distance of their codewords. It is the distance that "
    "the codewords must have, less the one that they have if both words are the same. It is $0$ if that is negative, "
    "and so also if no distance is asked of them."
)
_HOW_A_RULE_IS_CHECKED = (
    "A rule that chooses $p(u)$ by a weight can be checked for every $k$ in finitely many steps. By Lemma A only close "
    "pairs of messages can fail. Whether one does depends on its state: the distance, the symbols at the ends, what "
    "the rule reads, and how the weights compare. The states are finitely many, and those at one length follow from "
    "those at the length before."
)


def page_of(theorems: list[Theorem]) -> list[Block]:
    page = Page()
    for theorem in theorems:
        _state_the_lemmas(page, theorem)
        state(page, theorem.record)
        _prove(page, theorem)
        for refutation in theorem.unchecked:
            _remark_on(page, refutation, theorem.record.problem.all_k)
        for refutation in theorem.refutations:
            show_the_bound_for_every_t(page, refutation)
        page.end_the_theorem()
    return page.with_runs_explained()


def _state_the_lemmas(page: Page, theorem: Theorem) -> None:
    problem = theorem.record.problem
    b, own = problem.space.b, problem.unrestricted
    page.say_once(definition_of(problem), lead="Notation", is_replaced=True)
    if problem.k and any(refutation.is_on_vertices for refutation in theorem.refutations):
        page.say_once(_NEED, lead="Definition")
    if problem.question == LEAST_LENGTH and theorem.refutations:
        page.say_once(_appending_lemma(b), lead="Lemma A", is_replaced=True)
    if isinstance(own, FunctionProblem) and any(one.evidence.lengthen_at is not None for one in theorem.refutations):
        page.say_once(_lengthening_lemma(own.zero_run), lead="Lemma B", is_replaced=True)
    if any(construction.k_to is None for construction in theorem.constructions):
        page.say_once(_HOW_A_RULE_IS_CHECKED, lead="Remark")


def _appending_lemma(b: int) -> str:
    lemma = (
        "Appending a symbol to each of two vectors never lowers their distance. "
        "So if words of one length will not do, neither will shorter ones."
    )
    why = (
        rf"Indeed, the distance is the sum of $\min(g, {b})$ over the gaps $g$ from each position where the vectors "
        "differ to the next, round the cycle, and appending only widens or splits one gap."
    )
    return f"{lemma} {why}" if b > 1 else lemma


def _lengthening_lemma(run: int) -> str:
    kept = (
        "changes no weight, and no distance between their codewords. "
        "So if the messages cannot be given words of length $r$, neither can the lengthened messages."
    )
    if not run:
        return f"Putting one more zero into each of some messages, at one position, {kept}"
    zeros = "a zero at one position" if run == 1 else f"a run of ${run}$ zeros at the same positions"
    return (
        f"Let some messages all have {zeros}. No window holds symbols from both sides of it, so one more zero there "
        f"only adds a window of zeros to each. That {kept}"
    )


def _bound(problem: Problem, value: int, is_of_the_code: bool, ks: tuple[int, int | None] | None) -> str:
    """`ks` are the first and the last, in a theorem for every k."""
    question = problem.question
    side = question.side_of_the_code if is_of_the_code else question.side_of_the_evidence
    sign = r"\ge" if side == "lower" else r"\le"
    name = symbol(problem, "k" if ks else None)
    return f"${name} {sign} {number(value, problem.space.q)}$" + (f" {scope(*ks)}" if ks else "")


def _refuted(refutation: Refutation, for_every_k: bool) -> str:
    problem, evidence = refutation.problem, refutation.evidence
    ks = problem.k, problem.k if evidence.lengthen_at is None else None
    return _bound(problem, problem.question.worse(evidence.value), False, ks if for_every_k else None)


def _prove(page: Page, theorem: Theorem) -> None:
    question, for_every_k = theorem.record.problem.question, theorem.record.problem.all_k
    for i, one in enumerate(theorem.constructions):
        bound = _bound(one.problem, one.value, True, (one.k_from, one.k_to) if for_every_k else None)
        show_the_code(page, one, f"{'' if i else 'Proof. '}{question.side_of_the_code.capitalize()} bound: {bound}")
    for refutation in theorem.refutations:
        lead = f"{question.side_of_the_evidence.capitalize()} bound: {_refuted(refutation, for_every_k)}"
        if isinstance(refutation.evidence, Trivial):
            page.say("No length is negative.", lead=lead)
        elif refutation.is_on_vertices:
            show_the_witness(page, refutation, lead, for_every_k and refutation.evidence.lengthen_at is not None)
        else:
            show_the_classical_bound(page, refutation.problem, refutation.evidence, lead)
            if for_every_k and refutation.evidence.lengthen_at is not None:
                page.say("Lemma B carries this to every larger $k$.")
    is_exact = theorem.record.status == "optimal"
    page.say(
        "This proves the theorem." if is_exact else "This proves the bounds. Where they differ, the value is open."
    )


def _remark_on(page: Page, refutation: Refutation, for_every_k: bool) -> None:
    page.say(
        f"The result also claims {_refuted(refutation, for_every_k)}. The checker did not confirm that within the time "
        "limit or its own limits, so it is no part of the theorem. A longer time limit may settle it.",
        lead="Not proved",
    )
