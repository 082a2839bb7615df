"""Codes by local search on the whole graph."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from fcspc_exact._claims.code import WordList
from fcspc_exact._limits import MAX_WORDS
from fcspc_exact._problems.functions.cube import Cube
from fcspc_exact._problems.graph import Graph
from fcspc_exact._problems.matrix import MatrixProblem
from fcspc_exact._problems.problem import Instance
from fcspc_exact._search.board import Board
from fcspc_exact._search.finders.kinds_of_code import Wanted, kind_wanted
from fcspc_exact._search.finders.runs import MOST_EDGES, Outcome, SymbolRuns, WordRuns, longest_tabulated, patiences
from fcspc_exact._search.technique import SLICE, Fit, Technique, on_the_easiest
from fcspc_exact._spaces.words import Array

_MANY_MESSAGES = 2**13  # above this the quotients find every code for a function of a weight
_MANY_ROWS = 128  # with fewer, changing single symbols beats min-conflicts
_MOST_ENTRIES = 2**22  # in the balls that min-conflicts walks


def _attempt(board: Board, instance: Instance) -> Iterator[None]:
    graph = board.cube if board.problem.k else board.graph_of(instance)
    if graph is None:
        return
    if instance.length <= longest_tabulated(graph):
        if isinstance(graph, Graph) or graph.most_edges <= MOST_EDGES:
            yield from _by_words(board, graph, instance.length)
    elif graph.size <= MAX_WORDS and instance.length >= board.space.b:
        yield from _by_symbols(board, board.graph if isinstance(graph, Cube) else graph, instance.length)


def _by_words(board: Board, graph: Graph | Cube, length: int) -> Iterator[None]:
    runs = WordRuns(board, graph, length)
    for patience in patiences(graph.size):
        _report(board, length, (yield from runs.run(patience)))
        yield


def _by_symbols(board: Board, graph: Graph, length: int) -> Iterator[None]:
    """Two runs in three start from the best code."""
    runs = SymbolRuns(board, graph, length)
    for turn, patience in enumerate(patiences(graph.size)):
        start = _best_code_cut_to(length, board) if turn % 3 else None
        _report(board, length, (yield from runs.run(patience, start)))
        yield


def _best_code_cut_to(length: int, board: Board) -> Array | None:
    """Less some adjacent columns. None unless it is a list of longer words; another worker may just have cut it."""
    best, space = board.known.code, board.space
    if not isinstance(best, WordList) or best.length <= length:
        return None
    kept, cut = board.random.randint(0, length), best.length - length
    before, after = space.count(kept + cut), space.count(kept)
    return np.array([word // before * after + word % after for word in best.words], dtype=object)


def _report(board: Board, length: int, outcome: Outcome) -> None:
    if not outcome.broken:
        board.found(WordList(length, tuple(outcome.words.tolist()), "local search"))


def _min_conflicts(board: Board, instance: Instance) -> Iterator[None]:
    from fcspc_exact._search.kernels.conflicts import MinConflicts

    entries = board.space.count(instance.length) * len(board.graph.demands.needs)
    if instance.length <= longest_tabulated(board.graph) or entries > _MOST_ENTRIES:
        return
    search = MinConflicts(board.graph, instance.length, board.seed())
    while (words := search.run(4 * SLICE)) is None:
        yield
    board.found(WordList(instance.length, tuple(words), "min-conflicts search"))


def _fit(board: Board) -> Fit:
    if board.problem.reads_a_weight:
        return Fit.NONE if board.problem.all_k or board.graph_problem.size > _MANY_MESSAGES else Fit.FAIR
    return {Wanted.NONLINEAR: Fit.BEST, Wanted.EITHER: Fit.GOOD, Wanted.LINEAR: Fit.LONG_SHOT}[kind_wanted(board)]


def _fit_of_min_conflicts(board: Board) -> Fit:
    problem = board.problem
    is_large_matrix = isinstance(problem, MatrixProblem) and not problem.is_uniform and problem.size > _MANY_ROWS
    return Fit.GOOD if is_large_matrix and board.space.subtracts_by_xor else Fit.NONE


LOCAL = Technique("local", partial(on_the_easiest, _attempt), _fit, is_compiled=True)
CONFLICTS = Technique("conflicts", partial(on_the_easiest, _min_conflicts), _fit_of_min_conflicts, is_compiled=True)
