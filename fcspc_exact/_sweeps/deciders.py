"""Uniform problems that are open at one length and distance are all decided by the most words there, A_p(n, d)."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace

from fcspc_exact._problems.fixed_length import LargestCode
from fcspc_exact._problems.progress import Progress
from fcspc_exact._problems.question import Span
from fcspc_exact._results.record import Record
from fcspc_exact._sweeps.grid import Task

_SHORT_WORDS = 2**18  # where the search at one length is at home


def deciders(starts: Mapping[Task, Record]) -> dict[Task, list[Task]]:
    """Each search that would serve several of these problems, and those problems."""
    groups = defaultdict(list)
    for task, record in starts.items():
        space, distance = task.problem.space, task.problem.instance(0).goal.distance
        for length in range(max(record.span.lower, 1), record.span.upper):
            if space.count(min(length, 64)) <= _SHORT_WORDS:
                groups[LargestCode(space, length, distance).id, task.time_limit].append((task, length))
    found = {}
    for members in (members for members in groups.values() if len(members) > 1):
        (first, length), sizes = members[0], [task.problem.instance(0).goal.size for task, _ in members]
        problem = LargestCode(first.problem.space, length, first.problem.instance(0).goal.distance)
        found[replace(first, problem=problem, label=None, wanted=Span(min(sizes), max(sizes)))] = [
            task for task, _ in members
        ]
    return found


def passed_on(progress: Progress | None, source: Record, target: Record, value: int) -> Progress | None:
    """The cases of a clique search mean the same in either problem, if both ask for the same code."""
    same = (
        progress
        and progress.technique == "cliques"
        and source.problem.instance(progress.value).goal == target.problem.instance(value).goal
    )
    return replace(progress, value=value) if progress and same else None
