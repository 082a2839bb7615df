"""Which quotients of a function's messages are searched."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import product
from math import isqrt

import numpy as np

from fcspc_exact._claims.code import Code, WordList
from fcspc_exact._claims.rule import RuleCode, WeightClasses
from fcspc_exact._constructions import linear
from fcspc_exact._limits import MAX_MESSAGES
from fcspc_exact._problems.functions.cube import Cube
from fcspc_exact._problems.functions.redundancy import FunctionProblem
from fcspc_exact._problems.graph import Graph
from fcspc_exact._search.board import Board
from fcspc_exact._search.finders.close_pairs import close_pairs
from fcspc_exact._search.finders.rule_choice import has_few_weights, rules_for
from fcspc_exact._search.finders.rule_quotient import rule_quotient
from fcspc_exact._search.finders.runs import MOST_EDGES
from fcspc_exact._spaces.words import Array, all_digits

_MOST_CLASSES = 8100  # times b: the table of needs has (classes times b)^2 entries
QUICK_TO_LIST = 2**12  # messages
_PAIRS_OF_CLASSES = 2**22  # in all quotients by traits, which are kept; larger ones gain little on the messages


Lift = Callable[[int, list[int]], Code]  # from a length and a word for each class


@dataclass(frozen=True, eq=False)
class Quotient:
    graph: Graph | Cube
    lift: Lift
    labels: Array | None = None  # the class of each message, if the graph was made from a list of them

    @property
    def least_length(self) -> int:
        return self.graph.least_length if isinstance(self.graph, Graph) else 0


def quotients_of(board: Board) -> Iterator[Quotient | None]:
    """Rules first, since they are short to state. None stands for one that cannot work, or is passed over."""
    problem = board.problem
    assert isinstance(problem, FunctionProblem)
    most, seen = _MOST_CLASSES // max(board.space.b, 2), set[bytes]()
    if problem.reads_a_weight:
        rules = [rule for rule in rules_for(problem) if rule.size <= most]
        from_a_list = has_few_weights(problem) and problem.size <= QUICK_TO_LIST
        yield from quotients_by_rules(board, rules, from_a_list, seen)
    if not problem.all_k and problem.size <= MAX_MESSAGES and board.cube.most_edges <= MOST_EDGES:
        yield from _by_traits(board, problem, min(most, problem.size // 2), seen)


def all_messages(board: Board) -> Quotient:
    """Each is a class by itself."""
    labels = np.arange(board.cube.size)
    return Quotient(board.cube, partial(_table_code, labels, "refining a quotient"), labels)


def quotient_by_value(board: Board, seen: set[bytes]) -> Quotient | None:
    classes, labels = np.unique(board.cube.classes, return_inverse=True)
    return _listed(board.cube, labels, len(classes), partial(_table_code, labels, "search on value classes"), seen)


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


def quotients_by_rules(
    board: Board, rules: list[WeightClasses], from_a_list: bool, seen: set[bytes]
) -> Iterator[Quotient | None]:
    """The close pairs serve any k, but may ask more than a small k can. A list of the messages is exact."""
    problem = board.problem
    assert isinstance(problem, FunctionProblem)
    if from_a_list:
        messages = all_digits(problem.k, problem.space.q)
        for rule in rules:
            yield _listed(board.cube, rule.of(messages), rule.size, partial(_rule_code, rule), seen)
        return
    walks = {}
    for rule in rules:
        read = rule.ends, rule.has_sum
        if read not in walks:
            walks[read] = yield from close_pairs(problem, *read)
        pairs = walks[read]
        graph = None if pairs is None else rule_quotient(problem, rule, pairs)
        yield Quotient(graph, partial(_rule_code, rule)) if graph else None


def _rule_code(rule: WeightClasses, length: int, words: list[int]) -> Code:
    return RuleCode(length, tuple(words), "search on weight classes", rule)


def _by_traits(board: Board, problem: FunctionProblem, most: int, seen: set[bytes]) -> Iterator[Quotient | None]:
    """A class is a value, or a weight if the function reads one; a class of protected data; and some traits."""
    weight = problem.function.weight
    values = weight.of_all(problem.k) if weight and weight.name != "sum" else board.cube.classes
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
