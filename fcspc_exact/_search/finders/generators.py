"""What the finders of linear codes share: each proposes generators, and this makes codes of them for any problem."""

from collections.abc import Callable, Iterator

from fcspc_exact._claims.generator import code_of_generator
from fcspc_exact._limits import MAX_MESSAGES
from fcspc_exact._problems.linear_instance import LinearInstance, linear_instance
from fcspc_exact._problems.problem import Instance
from fcspc_exact._problems.question import LEAST_LENGTH, Undecided
from fcspc_exact._search.board import Board
from fcspc_exact._search.technique import Steps, follow
from fcspc_exact._spaces.words import Array

Proposals = Iterator[tuple[Array, str] | None]  # a generator that meets the instance, and its origin; or a pause


def from_generators(
    propose: Callable[[Board, LinearInstance], Proposals],
    board: Board,
    is_in_reach: Callable[[LinearInstance], bool] = lambda instance: True,
) -> Steps:
    """On the easiest value; or if words are too long to be in reach there, on the greatest length that is."""
    begun: dict[object, Proposals] = {}  # one more word mostly asks for the same linear code

    def pick(undecided: Undecided) -> int | None:
        values = undecided if undecided.question == LEAST_LENGTH else [undecided.easiest]
        return next((value for value in values if is_in_reach(linear_instance(board.problem.instance(value)))), None)

    def attempt(board: Board, posed: Instance) -> Iterator[None]:
        instance = linear_instance(posed)
        if not 0 < instance.dimension <= instance.length or instance.distance > board.space.diameter(instance.length):
            return
        if instance.goal.size > MAX_MESSAGES and not board.problem.is_linear:  # its words would have to be listed
            return
        if instance.goal not in begun:
            begun.clear()
            begun[instance.goal] = propose(board, instance)
        for proposal in begun[instance.goal]:
            if proposal:
                board.found(code_of_generator(board.problem, *proposal))
            yield

    return follow(board, pick, attempt)
