"""What the finders of linear codes share: each proposes generators, and this makes codes of them for any problem."""

from collections.abc import Callable, Iterator

from fcspc_exact._problems.limits import MAX_MESSAGES
from fcspc_exact._problems.linear import code_of_generator
from fcspc_exact._problems.linear_instance import LinearInstance, linear_instance
from fcspc_exact._problems.problem import Instance
from fcspc_exact._problems.words import Array
from fcspc_exact._search.board import Board
from fcspc_exact._search.technique import Steps, on_the_easiest

Proposals = Iterator[tuple[Array, str] | None]  # a generator that meets the instance, and its origin; or a pause


def from_generators(board: Board, propose: Callable[[Board, LinearInstance], Proposals]) -> Steps:
    begun: dict[object, Proposals] = {}  # one more word mostly asks for the same linear code

    def attempt(posed: Instance) -> Iterator[None]:
        instance = linear_instance(posed)
        if not 0 < instance.dimension <= instance.length or instance.distance > instance.length:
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

    return on_the_easiest(board, attempt)
