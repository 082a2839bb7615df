"""Uniform problems that are open at one length and distance are all decided by the most words there, A_p(n, d)."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from fcspc_exact._problems.fixed_length import LargestCode
from fcspc_exact._problems.progress import Progress
from fcspc_exact._results.record import Record
from fcspc_exact._sweeps.grid import Task

_SHORT_WORDS = 2**18  # where the search at one length is at home


def deciders(starts: Mapping[Task, Record]) -> dict[Task, list[Task]]:
    """Each search that would serve several of these problems, and those problems."""
    groups = defaultdict(list)
    for task, record in starts.items():
        space, distance = task.problem.space, task.problem.goal(0).distance
        for length in range(max(record.span.lower, 1), record.span.upper):
            if space.count(min(length, 64)) <= _SHORT_WORDS:
                groups[LargestCode(space, length, distance).id, task.time_limit].append((task, length))
    found = {}
    for members in (members for members in groups.values() if len(members) > 1):
        (first, length), sizes = members[0], [task.problem.size for task, _ in members]
        problem = LargestCode(first.problem.space, length, first.problem.goal(0).distance)
        found[replace(first, problem=problem, label=None, wanted=(-max(sizes), -min(sizes)))] = [
            task for task, _ in members
        ]
    return found


def passed_on(progress: Progress | None, source: Record, target: Record, level: int) -> Progress | None:
    """The cases of a clique search mean the same in either problem, if both ask for the same code."""
    same = (
        progress
        and progress.technique == "cliques"
        and source.problem.goal(progress.level) == target.problem.goal(level)
    )
    return replace(progress, level=level) if progress and same else None
