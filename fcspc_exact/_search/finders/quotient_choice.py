"""Which quotients of a function's messages are searched."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product
from math import isqrt

import numpy as np

from fcspc_exact._claims.code import Code, WordList
from fcspc_exact._claims.rule import Rule, WeightClasses
from fcspc_exact._constructions import linear
from fcspc_exact._limits import MAX_MESSAGES
from fcspc_exact._problems.functions.cube import Cube
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.graph import Graph
from fcspc_exact._search.board import Board
from fcspc_exact._search.finders.quotient_classes import ClosePairs, only_periodic
from fcspc_exact._search.finders.runs import MOST_EDGES
from fcspc_exact._spaces.supports import all_weights
from fcspc_exact._spaces.words import Array, all_digits

_MOST_CLASSES = 8100  # times b: the table of needs has (classes times b)^2 entries
_SPARE_WEIGHTS = 6  # if k is within this of the shortest useful period, every weight gets classes of its own
_QUICK_TO_LIST = 2**12  # messages
_PAIRS_OF_CLASSES = (
    2**22
)  # in all quotients by traits together, which are kept; larger ones gain little on the messages


Lift = Callable[[int, list[int]], Code]  # from a length and a word for each class


@dataclass(frozen=True, eq=False)
class Quotient:
    graph: Graph | Cube
    lift: Lift
    labels: Array | None = None  # the class of each message, if the graph was made from a list of them


def quotients_of(board: Board) -> Iterator[Quotient | None]:
    """Rules first, since they are short to state. None stands for one that cannot work, or is passed over."""
    problem = board.problem
    assert isinstance(problem, FunctionProblem)
    most, seen = _MOST_CLASSES // max(board.space.b, 2), set[bytes]()
    if problem.reads_a_weight:
        yield from _by_rule(board, problem, most, seen)
    if not problem.all_k and problem.size <= MAX_MESSAGES and board.cube.most_edges <= MOST_EDGES:
        yield from _by_traits(board, problem, min(most, problem.size // 2), seen)


def all_messages(board: Board) -> Quotient:
    """Each is a class by itself."""
    labels = np.arange(board.cube.size)
    return Quotient(board.cube, partial(_table_code, labels, "refining a quotient"), labels)


def _listed(cube: Cube, labels: Array, count: int, lift: Lift, seen: set[bytes]) -> Quotient | None:
    """None also if the same classes have been `seen` under other names."""
    from fcspc_exact._search.kernels.neighbours import quotient_of

    _, first_members, classes = np.unique(labels, return_index=True, return_inverse=True)
    partition = first_members[classes].tobytes()
    if partition in seen:
        return None
    seen.add(partition)
    graph = quotient_of(cube, labels, count)
    return Quotient(graph, lift, labels) if graph else None


def _has_few_weights(problem: FunctionProblem) -> bool:
    return problem.k <= problem.reach + _SPARE_WEIGHTS and not problem.all_k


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


def _by_rule(board: Board, problem: FunctionProblem, most: int, seen: set[bytes]) -> Iterator[Quotient | None]:
    """The close pairs of weights serve any k, but may ask more than a small k can. A list of the messages is exact."""
    k, rules = problem.k, _rules(problem, most)
    if _has_few_weights(problem) and problem.size <= _QUICK_TO_LIST:
        u = np.arange(problem.size)
        for rule in rules:
            labels = rule.index(all_weights(k, rule.weight_window), u >> (k - 1), u & 1, np.bitwise_count(u) & 1)
            yield _listed(board.cube, labels, rule.size, partial(_rule_code, rule), seen)
    else:
        pairs = ClosePairs(problem)
        for rule in rules:
            graph = pairs.quotient(rule)
            yield Quotient(graph, partial(_rule_code, rule)) if graph else None


def _rule_code(rule: WeightClasses, length: int, words: list[int]) -> Code:
    return Rule(length, tuple(words), "search on weight classes", rule)


def _by_traits(board: Board, problem: FunctionProblem, most: int, seen: set[bytes]) -> Iterator[Quotient | None]:
    """A class is a value, or a weight if the function reads one; a class of protected data; and some traits."""
    window = problem.function.weight_window
    values = all_weights(problem.k, window) if window else board.cube.classes
    pairs_left = _PAIRS_OF_CLASSES
    for checks, traits in product(_data_classes(problem), _traits(problem)):
        keys = values.astype(np.int64)
        for trait in (checks, *traits):
            keys = keys * (np.max(trait) + 1) + trait
        classes, labels = np.unique(keys, return_inverse=True)
        quotient = None
        if len(classes) <= min(most, isqrt(pairs_left)):
            lift = partial(_table_code, labels, "search on value classes")
            quotient = _listed(board.cube, labels, len(classes), lift, seen)
        if quotient:
            pairs_left -= len(classes) ** 2
        yield quotient


def _traits(problem: FunctionProblem) -> list[tuple[Array, ...]]:
    """What may tell messages of one value apart. The end symbols share windows with the word, and so count most."""
    space = problem.space
    symbols = all_digits(problem.k, space.q).astype(np.int64)
    nonzeros, profile = np.count_nonzero(symbols, axis=1), space.profile(np.arange(problem.size), 0)
    if space.columns_may_move:
        return [(), (nonzeros % 2,), (nonzeros,), (profile,)]
    first, last = symbols[:, 0], symbols[:, -1]
    second, last_but_one = symbols[:, 1 % problem.k], symbols[:, -2 % problem.k]
    further = [
        (),
        (nonzeros % 2,),
        (second,),
        (last_but_one,),
        (nonzeros,),
        (second, last_but_one),
        (second, last_but_one, nonzeros),
    ]
    return [(), (first > 0, last > 0), *((first, last, *traits) for traits in further), (profile,)]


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


def _table_code(labels: Array, origin: str, length: int, words: list[int]) -> Code:
    return WordList(length, tuple(words[label] for label in labels.tolist()), origin)
