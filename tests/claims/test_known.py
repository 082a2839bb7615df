"""Two values of what is known meet in the best of each part, whatever their order."""

from fractions import Fraction
from itertools import product

import pytest

from fcspc_exact._claims.code import WordList
from fcspc_exact._claims.evidence import Edge
from fcspc_exact._claims.known import BoundsCross, Known
from fcspc_exact._claims.progress import Progress
from fcspc_exact._problems.fixed_length import LargestCode
from fcspc_exact._problems.matrix import UniformProblem
from fcspc_exact._spaces.window_space import PAIR

SHORTEST, LARGEST = UniformProblem(4, 4, PAIR), LargestCode(PAIR, 9, 4)


def known(problem, lower, upper, progress=None):
    """Its code and its evidence only stand for their values."""
    if problem is SHORTEST:
        return Known(problem, WordList(upper, (), "a test"), Edge(lower - 1), progress=progress)
    return Known(problem, WordList(9, (0,) * lower, "a test"), Edge(upper + 1), progress=progress)


@pytest.mark.parametrize("problem", [SHORTEST, LARGEST])
def test_the_meet_is_the_intersection_or_an_error(problem):
    spans = [(lower, upper) for lower in range(1, 6) for upper in range(lower, 6)]
    for one, other in product(spans, spans):
        first, second = known(problem, *one), known(problem, *other)
        lower, upper = max(one[0], other[0]), min(one[1], other[1])
        if lower > upper:
            with pytest.raises(BoundsCross):
                first.meet(second)
        else:
            assert first.meet(second).span == (lower, upper)
            assert (first.meet(second) is first) == (one == (lower, upper))


def test_the_furthest_progress_is_kept_while_its_value_is_undecided():
    less, more = (known(SHORTEST, 3, 6, Progress("cliques", 3, done=Fraction(part, 3))) for part in (1, 2))
    assert less.meet(more).progress is more.meet(less).progress is more.progress
    assert more.meet(known(SHORTEST, 1, 4)).progress is more.progress
    assert more.meet(known(SHORTEST, 4, 6)).progress is None
    assert more.meet(known(SHORTEST, 1, 3)).progress is None
