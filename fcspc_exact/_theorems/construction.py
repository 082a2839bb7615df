"""The simplest code that is as good as a result's own: a rule, else a word for each value, else a generator."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from fcspc_exact._checker.codes import check_code
from fcspc_exact._checker.definition import Definition, Fault
from fcspc_exact._checker.effort import Unchecked, keep_time, until
from fcspc_exact._claims.code import Code, WordList
from fcspc_exact._claims.evidence import NOTHING_REFUTED
from fcspc_exact._claims.generator import GeneratorMatrix
from fcspc_exact._claims.interval import Interval
from fcspc_exact._claims.known import Known
from fcspc_exact._claims.rule import RuleCode, WeightClasses, holds_from
from fcspc_exact._limits import MAX_MESSAGES
from fcspc_exact._options import Options
from fcspc_exact._problems.functions.every_k import long_problem
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.functions.weights import weight_named
from fcspc_exact._problems.linear import linear_problem
from fcspc_exact._problems.matrix import UniformProblem
from fcspc_exact._problems.problem import Problem
from fcspc_exact._problems.question import Span
from fcspc_exact._search.board import Board
from fcspc_exact._search.finders.quotient_choice import QUICK_TO_LIST, Quotient, quotient_by_value, quotients_by_rules
from fcspc_exact._search.finders.refinement import QuotientRuns
from fcspc_exact._search.finders.rule_choice import rules_for
from fcspc_exact._search.finders.runs import MOST_EDGES, least_patience
from fcspc_exact._solving.solve import solve
from fcspc_exact._spaces.words import length_for
from fcspc_exact._theorems.steps import board_for, finished, share_of

_MOST_WORDS = 256  # of a rule, or for the values; more are no easier to take in than a table
# For each round of local search: how many of the nearest misses are tried, and with how much of the usual patience.
_ROUNDS = (_MOST_WORDS * 4, 0.1), (16, 1), (6, 4), (2, 16)
_SECONDS_FOR_A_GENERATOR = 3


@dataclass(frozen=True)
class Construction:
    """A checked code. An encoder holds for every k from `k_from` to `k_to`, where None is no end."""

    problem: Problem
    code: Code
    value: int  # the length, the size or the distance that it reaches
    k_from: int = 0
    k_to: int | None = 0


def word_of_each_value(problem: Problem, code: Code) -> dict[object, int] | None:
    """None unless the code is a table that gives all messages of one value the same word, and values are few."""
    if not (isinstance(problem, FunctionProblem) and isinstance(code, WordList)):
        return None
    classes, first_messages = problem.function.table, np.unique(problem.function.table, return_index=True)[1].tolist()
    if len(first_messages) > min(_MOST_WORDS, problem.size - 1):
        return None
    if len(set(zip(classes.tolist(), code.words, strict=True))) > len(first_messages):
        return None
    return {problem.function(u): code.words[u] for u in sorted(first_messages)}


def is_right(problem: Problem, code: Code, every_larger_k: bool = False) -> bool:
    """Whether the checker passes an encoder that may have been made for another k."""
    try:
        check_code(Definition(problem.to_record()), code.to_record(problem), every_larger_k)
    except (Fault, Unchecked):
        return False
    return True


def simplest_code(problem: Problem, code: Code, deadline: float) -> Code:
    """Of the same length, for one k or for no messages. If nothing simpler is found in time, it is `code` itself."""
    if problem.is_linear or not code.length:
        return code
    best = code
    if isinstance(problem, FunctionProblem):
        if isinstance(code, RuleCode) and code.classes.size >= problem.size:
            best = WordList(code.length, tuple(code.word_for(u, problem) for u in range(problem.size)), code.origin)
        with suppress(Unchecked), until(share_of(deadline, 0.8)):
            for simpler in _ever_simpler(problem, best):
                best = _checked(problem, simpler)
    if isinstance(best, WordList) and not word_of_each_value(problem, best):
        with suppress(Unchecked):
            return _generator(problem, best, deadline) or best
    return best


def simplest_rule(problem: FunctionProblem, rule: Code, first_k: int, deadline: float) -> Code:
    """For every k from `first_k` on, as `rule` is."""
    long = long_problem(problem.function.name or "", None, problem.space, problem.distance)
    best = rule
    with suppress(Unchecked), until(deadline):
        for simpler in _ever_simpler(long, rule) if rule.length else ():
            if holds_from(long, _checked(long, simpler)) <= first_k:
                best = simpler
    return best


def _checked(problem: Problem, code: Code) -> Code:
    """An interval has the checker test each code that it is given."""
    return Interval(Known(problem, code, NOTHING_REFUTED)).known.code


def _ever_simpler(problem: FunctionProblem, code: Code) -> Iterator[Code]:
    """Local search on the quotients, the simplest first. After a success only simpler ones are tried again."""
    keep_time()
    board = board_for(Known(problem, code, NOTHING_REFUTED))
    runs, fewest_broken = QuotientRuns(board, code.length), dict[Quotient, float]()
    hopeful: Iterator[Quotient] | list[Quotient] = _quotients(board, problem, code)
    for most, patience in _ROUNDS:
        if fewest_broken:
            nearest = sorted(fewest_broken, key=fewest_broken.__getitem__)[:most]
            hopeful = [quotient for quotient in fewest_broken if quotient in nearest]
        missed = {}
        for quotient in hopeful:
            outcome = finished(runs.run(quotient, int(patience * least_patience(quotient.graph.size))))
            if not outcome.broken:
                yield quotient.lift(code.length, outcome.words.tolist())
                break
            missed[quotient] = min(outcome.broken, fewest_broken.get(quotient, outcome.broken))
        if not missed:
            return
        fewest_broken = missed


def _quotients(board: Board, problem: FunctionProblem, code: Code) -> Iterator[Quotient]:
    """Those that are simpler than the code, and may have a code of its length."""
    can_list = not problem.all_k and problem.size <= MAX_MESSAGES and board.cube.most_edges <= MOST_EDGES
    from_a_list = can_list and (problem.size <= QUICK_TO_LIST or not problem.reads_a_weight)
    most = min(code.size(problem) - 1, _MOST_WORDS)
    rules = [rule for rule in _rules(problem) if rule.size <= most] if from_a_list or problem.reads_a_weight else []
    seen = set[bytes]()
    for quotient in quotients_by_rules(board, rules, from_a_list, seen) if rules else ():
        keep_time()
        if quotient and quotient.least_length <= code.length:
            yield quotient
    if can_list and isinstance(code, WordList) and problem.function.image_size <= most:
        quotient = quotient_by_value(board, seen)
        if quotient and quotient.least_length <= code.length:
            yield quotient


def _rules(problem: FunctionProblem) -> list[WeightClasses]:
    """By the number of their words; among equals, those that read the weight alone come first."""
    space, own = problem.space, problem.function.weight
    weights = (
        [own] if own else list(dict.fromkeys(weight_named(name, space.q, space) for name in ("metric", "hamming")))
    )
    rules = dict.fromkeys(rules_for(problem) if own else ())
    for weight, ends, has_sum in product(weights, range(1 if space.columns_may_move else 2), (False, True)):
        periods = range(1, min(problem.k * weight.heaviest + 1, _MOST_WORDS) + 1)
        rules |= dict.fromkeys(WeightClasses(weight, period, ends, has_sum) for period in periods)
    return sorted(rules, key=lambda rule: (rule.size, rule.ends, rule.has_sum, rule.start))


def _generator(problem: Problem, code: Code, deadline: float) -> Code | None:
    """Of a linear code that does as well."""
    space, seconds = problem.space, min(deadline - time.monotonic(), _SECONDS_FOR_A_GENERATOR)
    if isinstance(problem, FunctionProblem):
        linear = linear_problem(problem)
    elif problem.is_uniform and space.ring.is_field and 2 * space.q < code.size(problem) <= MAX_MESSAGES:
        _, size, distance = problem.instance(code.value_in(problem)).goal
        linear = linear_problem(UniformProblem(space.count(length_for(size, space.q)), distance, space))
    else:
        return None
    if seconds <= 0:
        return None
    found = solve(linear, Options(time_limit=seconds), wanted=Span(code.length, code.length))._record.code
    if not isinstance(found, GeneratorMatrix) or found.length > code.length:
        return None
    padded = np.pad(found.rows, ((0, 0), (0, code.length - found.length)))
    return _checked(linear, replace(found, length=code.length, rows=padded))
