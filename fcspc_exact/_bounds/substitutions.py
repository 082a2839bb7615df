"""A bound that cites the paper has the paper's value, or its name ends by saying what was substituted.

A result from an earlier release lacks these endings, and gets them when it is read.
"""

from dataclasses import replace
from fractions import Fraction
from itertools import islice

from fcspc_exact._bounds.bound import Bound
from fcspc_exact._bounds.on_length import least_entry
from fcspc_exact._bounds.on_redundancy import FEW_MESSAGES
from fcspc_exact._bounds.titles import BEFORE_A_SUBSTITUTION, Title, title_named
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._problems.problem import Problem


def with_substitution_named(bound: Bound, problem: Problem) -> Bound:
    title = title_named(bound.name)
    cites_the_paper = title is not None and title.statement is not None and bound.name == title.shown(cited=True)
    if cites_the_paper and (substitution := _substitution(title, bound.value, problem.unrestricted)):
        return replace(bound, name=bound.name + BEFORE_A_SUBSTITUTION + substitution)
    return bound


def _substitution(title: Title | None, value: int, problem: Problem) -> str | None:
    match title, problem:
        case Title.THROUGH_HAMMING | Title.PAIR_WEIGHT_GREEDY, _:  # the shortest code would take a search
            return "on a Gilbert-Varshamov code"
        case Title.LOGARITHMIC, _:  # the paper allows any larger D, and that can give less
            return "at D = D_max"
        case Title.SINGLETON, _ if _is_an_extreme_code(problem):
            return "raised to max(d, log2 M)"
        case Title.PLOTKIN_ON_MESSAGES, FunctionProblem() as function if _all_messages_might_beat(value, function):
            return "on a few messages"
        case Title.GILBERT_VARSHAMOV_ON_MESSAGES, FunctionProblem() as function if _has_enlarged_entries(function):
            return "on larger entries"
    return None


def _is_an_extreme_code(problem: Problem) -> bool:
    """For two words, or at distance 1, Lemma 2.11 gives one less than the obvious bound."""
    if isinstance(problem, MatrixProblem):
        return problem.size == 2 or least_entry(problem) == 1
    return problem.k == 1


def _all_messages_might_beat(value: int, problem: FunctionProblem) -> bool:
    """Lemma 3.13 on all messages is too costly here, but it gives no more than it would if all values differed."""
    if problem.size <= FEW_MESSAGES or problem.t == 0:
        return False
    _, balls = next(islice(problem.space.balls_by_length(2 * problem.t - 1), problem.k, None))
    row_sum = sum(ball - 1 for ball in balls[1:])  # a message at distance d lies in 2t - d of these balls
    return Fraction(problem.size * row_sum, 2 * problem.space.most_apart(problem.size)) > value


def _has_enlarged_entries(problem: FunctionProblem) -> bool:
    """For the pair weight only the row of weight 0 is, and that changes nothing once the rest fill Lemma 5.1's band."""
    is_as_in_lemma = problem.function.name == "pair-weight" and problem.k >= 2 * problem.t + 3
    return problem.size > FEW_MESSAGES and not is_as_in_lemma
