"""Linear and cyclic codes. Each meets the largest requirement between all its words, and so every smaller one."""

from collections.abc import Iterator

from fcspc_exact._constructions import linear
from fcspc_exact._problems.code import Code
from fcspc_exact._problems.metric import Metric
from fcspc_exact._problems.words import Array, length_for
from fcspc_exact._search.board import Board, Steps, follow

_ROUNDS = 300


def _generators(
    metric: Metric, dimension: int, length: int, distance: int, board: Board
) -> Iterator[tuple[str, Array | None]]:
    random = board.random
    yield "greedy parity checks", linear.greedy_checks(metric, dimension, length, distance)
    # The top tap is set, as in every divisor of x^n - 1.
    taps = list(range(1 << (dimension - 1), 1 << dimension)) if metric.q == 2 and not board.problem.k else []
    random.shuffle(taps)
    for turn in range(max(_ROUNDS, len(taps))):
        if turn < len(taps):
            generator = linear.shift_register(taps[turn], dimension, length)
            yield "shortened cyclic code", generator if linear.has_distance(generator, distance, metric) else None
        if turn >= len(taps) or turn % 4 == 0:
            yield "random parity checks", linear.greedy_checks(metric, dimension, length, distance, random)
            yield "linear code", linear.random_generator(metric, dimension, length, distance, random, 256)


def _attempt(board: Board, level: int) -> Iterator[None]:
    metric, (length, size, distance) = board.metric, board.problem.goal(level)
    if not 0 < (dimension := length_for(size, metric.q)) <= length:
        return
    for origin, generator in _generators(metric, dimension, length, distance, board):
        if generator is not None:
            board.found(Code(level, linear.span(generator[:, board.problem.k :], metric.q)[:size], origin))
        yield


def linear_search(board: Board) -> Steps:
    return follow(board, lambda: board.upper - 1, lambda length: _attempt(board, length))
