"""Codes from quotients: messages of one class share a word. A quotient with no solution proves nothing."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count, product
from math import isqrt

import numpy as np

from fcspc_exact._constructions import linear
from fcspc_exact._problems.code import Code, Rule
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.redundancy import FunctionProblem
from fcspc_exact._problems.supports import all_weights
from fcspc_exact._problems.words import Array, differ
from fcspc_exact._search.board import Board, Steps, follow
from fcspc_exact._search.cases import Stopwatch
from fcspc_exact._search.finders.local import IMPLICIT_EDGES, Attempts
from fcspc_exact._search.finders.quotient_classes import WeightClasses, only_periodic
from fcspc_exact._search.refuters.backtracking import Restarts, most_vertices

_FEW_CLASSES = 100  # for backtracking
_MOST_CLASSES = 8100  # times b: the table of needs has (classes times b)^2 entries


@dataclass(frozen=True)
class Quotient:
    graph: Graph
    lift: Callable[[int, list[int]], Code]


def quotients(board: Board, most: int) -> Iterator[Quotient | None]:
    """The quotients with at most `most` classes, small ones first. None stands for one that cannot work."""
    problem = board.problem
    assert isinstance(problem, FunctionProblem)
    return (_by_rule if problem.function.weight_window else _by_value)(board, problem, most)


def _rules(problem: FunctionProblem, most: int) -> list[Rule]:
    function, k = problem.function, problem.k
    periods = {*range(1, 2 * problem.reach + 5), function.period or 1, 2 * (function.period or 1)}
    if k <= problem.reach + 6 and not problem.all_k:
        periods = {k + 1}  # as few classes as a period would give, and more freedom
    elif not only_periodic(problem):
        periods = {period for period in periods if period <= k} | {k + 1}
    # The Hamming weight already tells the parity, and the Hamming metric ignores the ends.
    choices = product(periods, {False, not problem.space.columns_may_move}, {False, function.weight_window == 2})
    rules = [Rule(function.weight_window, *choice) for choice in choices]
    fitting = (rule for rule in rules if rule.size <= most)
    # The paper's own period never joins two close messages, so it goes first.
    safe = Rule(function.weight_window, min(problem.reach, k) + 1)
    return sorted(fitting, key=lambda rule: (rule != safe, rule.size, rule.parity, rule.ends))


def _by_rule(board: Board, problem: FunctionProblem, most: int) -> Iterator[Quotient | None]:
    k = problem.k
    # Listing the messages is exact, where the classes may ask more than this k can. It is slow for many rules.
    listed = k <= 9 or (k <= min(problem.reach + 6, 12) and problem.distance > 7)
    classes = None if listed else WeightClasses(problem)
    for rule in _rules(problem, most):
        if classes:
            graph = classes.quotient(rule)
        else:
            u = np.arange(1 << k)
            labels = rule.index(all_weights(k, rule.weight_window), u >> (k - 1), u & 1, np.bitwise_count(u) & 1)
            graph = board.cube.quotient(labels, rule.size)
        yield Quotient(graph, partial(_rule_code, rule)) if graph else None


def _rule_code(rule: Rule, length: int, words: list[int]) -> Code:
    return Code(length, tuple(words), "search on weight classes", rule)


def _by_value(board: Board, problem: FunctionProblem, most: int) -> Iterator[Quotient | None]:
    cube, messages = board.cube, np.arange(board.size)
    if len(cube.steps) * cube.size > IMPLICIT_EDGES:
        return
    q, (first, last) = problem.space.q, (messages // problem.space.count(problem.k - 1), messages % problem.space.q)
    # Messages that the data distance keeps apart need a second trait: the check symbols of a linear code.
    own, seen = cube.classes + 1, set[int]()
    traits = [
        0 * messages,
        *([] if problem.space.columns_may_move else [2 * (first > 0) + (last > 0), q * first + last]),
    ]
    for checks, trait in product(_data_classes(problem), [*traits, differ(messages, 0, q)]):
        labels = np.unique(
            (own.astype(np.int64) * board.size + checks) * (board.size + q * q) + trait, return_inverse=True
        )[1]
        if (classes := int(labels.max()) + 1) <= min(most, board.size // 2) and classes not in seen:
            seen.add(classes)
            graph = cube.quotient(labels, classes)
            yield Quotient(graph, partial(_table_code, labels)) if graph else None


def _data_classes(problem: FunctionProblem) -> Iterator[Array | int]:
    k, space = problem.k, problem.space
    if not problem.data_distance:
        yield 0
    for checks in range(k if problem.data_distance else 0):
        if (generator := linear.greedy_checks(space, k, k + checks, problem.data_distance)) is not None:
            yield np.array(linear.span(generator[:, k:], space.q))


def _table_code(labels: Array, length: int, words: list[int]) -> Code:
    return Code(length, tuple(words[label] for label in labels.tolist()), "search on value classes")


class _Trial:
    """One quotient at one length."""

    def __init__(self, board: Board, quotient: Quotient, length: int) -> None:
        self.board, self.quotient, self.length = board, quotient, length
        self.tabu, self.size = Attempts(board, quotient.graph, length, quotient.lift), quotient.graph.size
        self.complete: Restarts | None = None
        self.watch, self.retired = Stopwatch(), False

    def backtrack(self, seconds: float) -> Iterator[None]:
        """It solves small tight graphs where tabu search fails, or else retires them."""
        if self.size > min(most_vertices(self.length, self.board.space) // 2, _FEW_CLASSES):
            return
        self.complete = self.complete or Restarts(self.quotient.graph, self.length)
        until = self.watch.seconds + seconds * 8 / (1 + self.watch.seconds) ** 1.5  # hope fades
        while self.watch.seconds < until and not self.retired:
            answer = yield from self.watch.timing(self.complete.run(2))
            if answer:
                self.board.found(self.quotient.lift(self.length, self.complete.search.words()))
            self.retired = answer is not None


def search_quotients(board: Board) -> Steps:
    fresh = quotients(board, _MOST_CLASSES // max(board.space.b, 2))
    known: list[Quotient] = []

    def attempt(length: int) -> Iterator[None]:
        if length < board.space.overlap:
            return
        trials: list[_Trial] = []
        for position in count():
            while position == len(known) and (quotient := next(fresh, False)) is not False:
                known.extend([quotient] if isinstance(quotient, Quotient) else [])
                yield
            if position == len(known):
                break
            trials.append(trial := _Trial(board, known[position], length))
            yield from trial.tabu.run(100 + 20 * trial.size)
            if board.upper <= length:  # the quotient that worked is the first to try at the next length
                known.insert(0, known.pop(position))
            trial.tabu.release()
            yield
        for round_ in count(1):
            if not (trials := [trial for trial in trials if not trial.retired]):
                return
            # The nearest misses get the most time. A coarse quotient breaks few edges only because it has few.
            for rank, trial in enumerate(sorted(trials, key=lambda one: one.tabu.fewest_conflicts / one.size), 1):
                if round_ % rank**2 == 0 and not trial.retired:
                    watch = Stopwatch()
                    yield from watch.timing(trial.tabu.run(isqrt(round_ & -round_) * (1000 + 100 * trial.size)))
                    if rank > 1:
                        trial.tabu.release()
                    yield
                    # Backtracking has no seed, so each worker takes another coarse quotient. The very coarsest
                    # seldom has a code, so it is not the first worker's.
                    coarsest = sorted(trials, key=lambda one: (one.retired, one.size))
                    yield from coarsest[(2 - 2 * board.job.lane) % len(coarsest)].backtrack(watch.seconds)

    return follow(board, lambda: board.upper - 1, attempt)
