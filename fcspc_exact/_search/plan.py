"""Which techniques a worker is offered. Each then says for itself whether it applies."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from fcspc_exact._problems.problem import Problem
from fcspc_exact._search.board import Board
from fcspc_exact._search.finders.column_changes import COLUMN_CHANGES
from fcspc_exact._search.finders.groups import GROUPS
from fcspc_exact._search.finders.linear import GRAY_IMAGES, LINEAR
from fcspc_exact._search.finders.local import CONFLICTS, LOCAL
from fcspc_exact._search.finders.quotients import QUOTIENTS
from fcspc_exact._search.finders.rows import ROWS, ROWS_FOR_A_WEIGHT
from fcspc_exact._search.refuters.backtracking import BACKTRACKING, SUBGRAPH_BACKTRACKING
from fcspc_exact._search.refuters.cliques import CLIQUES
from fcspc_exact._search.refuters.column_counts import COLUMN_COUNTS
from fcspc_exact._search.refuters.columns import COLUMNS
from fcspc_exact._search.refuters.delsarte import DELSARTE
from fcspc_exact._search.refuters.generators import ALL_GENERATORS, RESIDUAL_CODES
from fcspc_exact._search.refuters.pigeonhole import PIGEONHOLE
from fcspc_exact._search.refuters.plotkin import PLOTKIN
from fcspc_exact._search.refuters.proof import COLUMN_TREE, DRAT_PROOF
from fcspc_exact._search.refuters.sat import GENERATOR_SAT, SAT, sat_attempt
from fcspc_exact._search.technique import Attempt, Fit, Technique, on_the_easiest, on_the_hardest


def _as_a_good_fit(technique: Technique) -> Technique:
    return replace(technique, fit=lambda board: Fit.GOOD)


FINDING = (QUOTIENTS, LOCAL, LINEAR, GRAY_IMAGES, ROWS, ROWS_FOR_A_WEIGHT, COLUMN_CHANGES, CONFLICTS, GROUPS)
REFUTING = (CLIQUES, BACKTRACKING, SUBGRAPH_BACKTRACKING, DELSARTE, PIGEONHOLE, PLOTKIN, COLUMNS, SAT)
# For a linear problem. The last two refute all codes, and so the linear ones.
FINDING_LINEAR = (_as_a_good_fit(ROWS), LINEAR, _as_a_good_fit(COLUMN_CHANGES))
REFUTING_LINEAR = (ALL_GENERATORS, RESIDUAL_CODES, COLUMN_COUNTS, GENERATOR_SAT, DELSARTE, PLOTKIN)
# A count needs no proof file, so here the counts get a full share whatever their fit, and a head start on the proof.
_CERTIFYING = (_as_a_good_fit(PLOTKIN), _as_a_good_fit(DELSARTE), DRAT_PROOF, COLUMN_TREE)


class Plan(NamedTuple):
    own: Sequence[Technique]
    spare: Sequence[Technique] = ()  # the other side's, for when its own have nothing to do


def sides_for(problem: Problem) -> tuple[Sequence[Technique], Sequence[Technique]]:
    return (FINDING_LINEAR, REFUTING_LINEAR) if problem.is_linear else (FINDING, REFUTING)


def plan(board: Board) -> Plan:
    """Workers with even numbers look for codes, and those with odd numbers refute. One that is alone does both."""
    job = board.job
    if job.to_certify:
        return Plan(_CERTIFYING)
    if job.method == "auto":
        sides = sides_for(board.problem)
        finding, refuting = ([one for one in side if one.name not in job.without] for side in sides)
    else:
        finding, refuting = _one_solver(board)
    if job.workers == 1:
        return Plan([*finding, *refuting])
    return Plan(finding, refuting) if job.worker % 2 == 0 else Plan(refuting, finding)


def _one_solver(board: Board) -> tuple[list[Technique], list[Technique]]:
    """The whole problem in SAT or CP-SAT, from the hard end, and from the easy end too if there is a worker for it."""
    method = board.job.method
    attempt: Attempt = sat_attempt
    if method == "cpsat":
        from fcspc_exact._search.refuters.cpsat import cpsat_attempt  # it is slow to load

        attempt = cpsat_attempt
    finding = [Technique(method, partial(on_the_easiest, attempt))] if board.job.workers > 1 else []
    return finding, [Technique(method, partial(on_the_hardest, attempt))]
