"""Problems N_p(M, d) that are open at one length n and distance d are all decided by the most words there, A_p(n, d).

That search is their decider: a task that runs before them, and is no line of the sweep file. Each problem that it
serves gets its own code and evidence by sharing, and an equal part of its time.
"""

from collections import defaultdict
from dataclasses import replace

from fcspc_exact._problems.fixed_length import LargestCode
from fcspc_exact._problems.matrix import UniformProblem
from fcspc_exact._problems.question import Span
from fcspc_exact._search.refuters.cliques import MOST_WORDS
from fcspc_exact._spaces.space import WordSpace
from fcspc_exact._spaces.words import longest_within
from fcspc_exact._sweeps.grid import Task
from fcspc_exact._sweeps.knowledge import Knowledge


def deciders_for(tasks: list[Task], knowledge: Knowledge) -> list[Task]:
    """Each search that would serve several of these problems. None gives a proof folder."""
    searched = [task for task in tasks if task.method == "auto" and not task.with_proof]
    uniform = {task: task.problem for task in searched if isinstance(task.problem, UniformProblem)}
    if len(uniform) < 2:
        return []
    begun = {task: knowledge.begin(task) for task in uniform}
    groups: dict[tuple[WordSpace, int, int, float | None], dict[Task, int]] = defaultdict(dict)
    for task, problem in uniform.items():
        lower, upper = knowledge.bettered(task, begun[task]).span
        searchable = longest_within(MOST_WORDS, problem.space.q)
        for length in range(max(lower, 1), min(upper, searchable + 1)):
            groups[problem.space, length, problem.largest, task.time_limit][task] = problem.size
    deciders = []
    for (space, length, distance, _), sizes in groups.items():
        if len(sizes) > 1:
            serves, wanted = tuple(sizes), Span(min(sizes.values()), max(sizes.values()))
            largest_code = LargestCode(space, length, distance)
            deciders.append(replace(serves[0], problem=largest_code, label=None, serves=serves, wanted=wanted))
    return deciders
