"""Linear and cyclic codes. Each meets the largest requirement between all its words, and so every smaller one."""

from collections.abc import Iterator

from fcspc_exact._constructions import linear
from fcspc_exact._problems.code import Code
from fcspc_exact._search.board import Board, Steps, follow

_ROUNDS = 300


def _attempt(board: Board, length: int) -> Iterator[None]:
    problem, random = board.problem, board.random
    systematic, (_, size, distance) = problem.k > 0, problem.goal(length)
    dimension = (size - 1).bit_length()
    # The top tap is set, as in every divisor of x^n - 1.
    taps = [] if systematic or length < dimension else list(range(1 << (dimension - 1), 1 << dimension))
    random.shuffle(taps)
    for turn in range(max(_ROUNDS, len(taps))):
        basis = linear.shift_register_basis(taps[turn], dimension, length) if turn < len(taps) else None
        origin = "shortened cyclic code"
        if not (basis and linear.has_distance(basis, length, distance, problem.metric)):
            origin, basis = "linear encoder" if systematic else "linear code", None
            if turn >= len(taps) or turn % 4 == 0:
                basis = linear.random_basis(dimension, length, distance, problem.metric, random, 256, systematic)
        if basis:
            board.found(Code(length, tuple(linear.span(basis)[: board.size]), origin))
        yield


def linear_search(board: Board) -> Steps:
    return follow(board, lambda: board.upper - 1, lambda length: _attempt(board, length))
