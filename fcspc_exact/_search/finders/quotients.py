"""Codes from quotients: messages of one class share a word. A quotient with no solution proves nothing."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count, product
from math import isqrt

import numpy as np

from fcspc_exact._claims.code import Code, WordList
from fcspc_exact._claims.rule import Rule, WeightClasses
from fcspc_exact._constructions import linear
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.problem import Instance
from fcspc_exact._search.board import Board
from fcspc_exact._search.cases import Stopwatch
from fcspc_exact._search.finders.local import IMPLICIT_EDGES, Attempts
from fcspc_exact._search.finders.quotient_classes import ClosePairs, only_periodic
from fcspc_exact._search.refuters.backtracking import Restarts, most_vertices
from fcspc_exact._search.technique import Fit, Steps, Technique, on_the_easiest
from fcspc_exact._spaces.supports import all_weights
from fcspc_exact._spaces.words import Array

_FEW_CLASSES = 100  # for backtracking
_MOST_CLASSES = 8100  # times b: the table of needs has (classes times b)^2 entries
_SPARE_WEIGHTS = 6  # if k is within this of the shortest useful period, every weight gets classes of its own
_QUICK_TO_LIST, _WORTH_LISTING = 9, 12  # the greatest k
_LOOSE_DISTANCE = 7  # up to here the weight classes give optimal codes as they are


@dataclass(frozen=True)
class Quotient:
    graph: Graph
    lift: Callable[[int, list[int]], Code]


def _quotients(board: Board) -> Iterator[Quotient | None]:
    """Small ones first. None stands for one that cannot work."""
    problem = board.problem
    assert isinstance(problem, FunctionProblem)
    most = _MOST_CLASSES // max(board.space.b, 2)
    return _by_rule(board, problem, most) if problem.function.weight_window else _by_value(board, problem, most)


def _has_few_weights(problem: FunctionProblem) -> bool:
    return problem.k <= problem.reach + _SPARE_WEIGHTS and not problem.all_k


def _is_worth_listing(problem: FunctionProblem) -> bool:
    """A quotient made from the messages themselves is exact, but is slow to make for many rules.

    The weight classes may ask more than this k can. They lose the optimal code for the pair weight at k = 10, t = 5.
    """
    if problem.k <= _QUICK_TO_LIST:
        return True
    return problem.k <= _WORTH_LISTING and _has_few_weights(problem) and problem.distance > _LOOSE_DISTANCE


def _rules(problem: FunctionProblem, most: int) -> list[WeightClasses]:
    function, k = problem.function, problem.k
    periods = {*range(1, 2 * problem.reach + 5), function.period or 1, 2 * (function.period or 1)}
    if _has_few_weights(problem):
        periods = {k + 1}  # as few classes as a period would give, and more freedom
    elif not only_periodic(problem):
        periods = {period for period in periods if period <= k} | {k + 1}
    # The Hamming weight already tells the parity, and the Hamming metric ignores the ends.
    choices = product(periods, {False, not problem.space.columns_may_move}, {False, function.weight_window == 2})
    rules = [WeightClasses(function.weight_window, *choice) for choice in choices]
    fitting = (rule for rule in rules if rule.size <= most)
    # The paper's own period never joins two close messages, so it goes first.
    safe = WeightClasses(function.weight_window, min(problem.reach, k) + 1)
    return sorted(fitting, key=lambda rule: (rule != safe, rule.size, rule.parity, rule.ends))


def _by_rule(board: Board, problem: FunctionProblem, most: int) -> Iterator[Quotient | None]:
    k = problem.k
    pairs = None if _is_worth_listing(problem) else ClosePairs(problem)
    for rule in _rules(problem, most):
        if pairs:
            graph = pairs.quotient(rule)
        else:
            u = np.arange(1 << k)
            labels = rule.index(all_weights(k, rule.weight_window), u >> (k - 1), u & 1, np.bitwise_count(u) & 1)
            graph = board.cube.quotient(labels, rule.size)
        yield Quotient(graph, partial(_rule_code, rule)) if graph else None


def _rule_code(rule: WeightClasses, length: int, words: list[int]) -> Code:
    return Rule(length, tuple(words), "search on weight classes", rule)


def _by_value(board: Board, problem: FunctionProblem, most: int) -> Iterator[Quotient | None]:
    """A class is a value, a class of protected data, and some trait of the message."""
    cube, size = board.cube, problem.size
    if len(cube.steps) * size > IMPLICIT_EDGES:
        return
    values, sizes_seen = cube.classes.astype(np.int64) + 1, set[int]()
    for checks, trait in product(_data_classes(problem), _traits(problem)):
        keys = (values * size + checks) * (np.max(trait) + 1) + trait
        _, labels = np.unique(keys, return_inverse=True)
        classes = int(labels.max()) + 1
        if classes <= min(most, size // 2) and classes not in sizes_seen:
            sizes_seen.add(classes)
            graph = cube.quotient(labels, classes)
            yield Quotient(graph, partial(_table_code, labels)) if graph else None


def _traits(problem: FunctionProblem) -> Iterator[Array | int]:
    """Nothing; the end symbols, which share windows with the word; and the profile."""
    space, messages = problem.space, np.arange(problem.size)
    yield 0
    if not space.columns_may_move:
        first, last = messages // space.count(problem.k - 1), messages % space.q
        yield 2 * first.clip(max=1) + last.clip(max=1)
        yield space.q * first + last
    yield space.profile(messages, 0)


def _data_classes(problem: FunctionProblem) -> Iterator[Array | int]:
    """Messages that the data distance keeps apart must be in different classes: the check symbols of a linear code."""
    k, space = problem.k, problem.space
    if not problem.data_distance:
        yield 0
        return
    for checks in range(k):
        generator = linear.greedy_checks(space, k, k + checks, problem.data_distance)
        if generator is not None:
            yield np.array(linear.span(generator[:, k:], space.ring))


def _table_code(labels: Array, length: int, words: list[int]) -> Code:
    return WordList(length, tuple(words[label] for label in labels.tolist()), "search on value classes")


class _Trial:
    """One quotient at one length."""

    def __init__(self, board: Board, quotient: Quotient, length: int) -> None:
        self.board, self.quotient, self.length = board, quotient, length
        self.tabu, self.size = Attempts(board, quotient.graph, length, quotient.lift), quotient.graph.size
        self.complete: Restarts | None = None
        self.watch = Stopwatch()  # of the complete search
        self.is_decided = False

    @property
    def miss(self) -> float:
        """How near tabu search has come. A coarse quotient breaks few edges only because it has few."""
        return self.tabu.fewest_conflicts / self.size

    def backtrack(self, tabu_seconds: float) -> Iterator[None]:
        """It solves small tight graphs where tabu search fails, or else shows that they have no code."""
        if self.size > min(most_vertices(self.length, self.board.space) // 2, _FEW_CLASSES):
            return
        if self.complete is None:
            self.complete = Restarts(self.quotient.graph, self.length)
        # Its time for each second of tabu search. Mostly it ends soon or never.
        hope = 8 / (1 + self.watch.seconds) ** 1.5
        until = self.watch.seconds + hope * tabu_seconds
        while self.watch.seconds < until and not self.is_decided:
            is_solved = yield from self.watch.timing(self.complete.run(2))
            if is_solved:
                self.board.found(self.quotient.lift(self.length, self.complete.search.words()))
            self.is_decided = is_solved is not None


class _Search:
    def __init__(self, board: Board) -> None:
        self.board = board
        self.unbuilt = _quotients(board)
        self.built: list[Quotient] = []  # they serve every length

    def attempt(self, board: Board, instance: Instance) -> Iterator[None]:
        if instance.length >= board.space.overlap:  # a quotient's graph is right only from there
            trials = yield from self._try_each_briefly(instance.length)
            yield from self._try_the_nearest(trials)

    def _each(self) -> Iterator[Quotient | None]:
        yield from list(self.built)
        for quotient in self.unbuilt:
            if quotient:
                self.built.append(quotient)
            yield quotient

    def _try_each_briefly(self, length: int) -> Generator[None, None, list[_Trial]]:
        trials = []
        for quotient in self._each():
            if quotient:
                trial = _Trial(self.board, quotient, length)
                trials.append(trial)
                yield from trial.tabu.run(100 + 20 * trial.size)
                if not self.board.undecided.is_unreached(length):  # it is the first to try at the next length
                    self.built.sort(key=lambda other: other is not trial.quotient)
                trial.tabu.release()
            yield
        return trials

    def _try_the_nearest(self, trials: list[_Trial]) -> Iterator[None]:
        """In rounds. The one with the n-th nearest miss runs in every n^2-th round, and runs grow slowly longer."""
        for round_number in count(1):
            trials = [trial for trial in trials if not trial.is_decided]
            if not trials:
                return
            stretch = isqrt(round_number & -round_number)
            for rank, trial in enumerate(sorted(trials, key=lambda trial: trial.miss), 1):
                if round_number % rank**2 == 0 and not trial.is_decided:
                    watch = Stopwatch()
                    yield from watch.timing(trial.tabu.run(stretch * (1000 + 100 * trial.size)))
                    if rank > 1:
                        trial.tabu.release()
                    yield
                    yield from self._to_backtrack_on(trials).backtrack(watch.seconds)

    def _to_backtrack_on(self, trials: list[_Trial]) -> _Trial:
        """Backtracking has no seed, so the two workers take different coarse quotients, if there are three or more.

        The very coarsest seldom has a code. So worker 0, which has most time for this, takes the third, and worker 1
        the first. For the pair weight at t = 5 and 6 that finds codes which taking them in order does not find in time.
        """
        coarsest = sorted(trials, key=lambda trial: (trial.is_decided, trial.size))
        return coarsest[(2 - 2 * self.board.job.worker) % len(coarsest)]


def search_quotients(board: Board) -> Steps:
    return on_the_easiest(_Search(board).attempt, board)


def _fit(board: Board) -> Fit:
    if not board.problem.k:
        return Fit.NONE
    return Fit.GOOD if board.problem.reads_a_weight else Fit.FAIR


QUOTIENTS = Technique("quotients", search_quotients, _fit, is_compiled=True)
